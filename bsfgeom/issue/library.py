"""Write a library of the BSF units: each knife and box as STEP, IFC and DXF."""

from __future__ import annotations

import datetime as dt
import tempfile
from collections.abc import Iterable
from pathlib import Path

from bsfgeom.catalog import BsfUnit
from bsfgeom.export.blocks import as_views
from bsfgeom.export.groups import of_library_part
from bsfgeom.export.ifc.piece import as_ifc
from bsfgeom.export.step import write_step
from bsfgeom.issue.clock import now
from bsfgeom.issue.single_files import refuse_existing, save
from bsfgeom.model.library_part import LibraryPart
from bsfgeom.products.bsf.library import MARKS, editions, library_part


def export(units: Iterable[BsfUnit], folder: Path, *, replace: bool) -> list[Path]:
    """Write the files, and return their paths. All of them are made before any is written."""
    made = now()
    files: dict[Path, bytes] = {}
    for unit in units:
        for name, part in _parts(unit).items():
            stem = folder / unit.name / name
            files[stem.with_suffix(".step")] = _as_step(part, made)
            files[stem.with_suffix(".ifc")] = as_ifc(part, made)
            files[stem.with_suffix(".dxf")] = as_views(part, made).encode("utf-8")
    if not replace:
        for path in files:
            refuse_existing(path)
    for path, data in files.items():
        save(path, data)
    return list(files)


def _parts(unit: BsfUnit) -> dict[str, LibraryPart]:
    """Return the unit's parts, by the name of their files."""
    _, *older_editions = editions(unit)
    current = {which: library_part(unit, which) for which in MARKS}
    return current | {f"column_box_{edition}": library_part(unit, "column_box", edition) for edition in older_editions}


def _as_step(part: LibraryPart, made: dt.datetime) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "piece.step")
        write_step(of_library_part(part), path, made)
        return path.read_bytes()
