"""Write a library of the BSF units: each knife and box as STEP, IFC and DXF."""

from __future__ import annotations

import tempfile
from collections.abc import Iterable
from pathlib import Path

from bsfgeom.catalog import BsfUnit
from bsfgeom.connections.pieces import PIECES, editions, piece
from bsfgeom.export.blocks import as_views
from bsfgeom.export.groups import of_library_part
from bsfgeom.export.ifc.piece import as_ifc
from bsfgeom.export.step import write_step
from bsfgeom.model.library_part import LibraryPart
from bsfgeom.pipeline.clock import now
from bsfgeom.pipeline.saving import refuse_existing, save


def export(units: Iterable[BsfUnit], folder: Path, *, replace: bool) -> list[Path]:
    """All is made before anything is written."""
    pieces: dict[Path, LibraryPart] = {}
    for unit in units:
        pieces |= {folder / unit.name / which: piece(unit, which) for which in PIECES}
        pieces |= {
            folder / unit.name / f"column_box_{old}": piece(unit, "column_box", old) for old in editions(unit)[1:]
        }
    made, files = now(), dict[Path, bytes]()
    with tempfile.TemporaryDirectory() as scratch:
        for stem, each in pieces.items():
            write_step(of_library_part(each), step := Path(scratch, "piece.step"), made)
            files[stem.with_suffix(".step")] = step.read_bytes()
            files[stem.with_suffix(".ifc")] = as_ifc(each, made)
            files[stem.with_suffix(".dxf")] = as_views(each, made).encode("utf-8")
    for path in () if replace else files:
        refuse_existing(path)
    for path, data in files.items():
        save(path, data)
    return list(files)
