"""Write STEP files through cadquery. Importing this module loads no CAD kernel; writing a file does."""

from __future__ import annotations

import datetime as dt
import importlib
from pathlib import Path

from bsfgeom.errors import InputError
from bsfgeom.export.groups import Group
from bsfgeom.export.step_text import is_whole, tidied

_MISSING = (
    "The CAD kernel cannot start ({error}). On Debian or Ubuntu run 'apt-get install libgl1 libglib2.0-0 "
    "libxrender1'; on Fedora 'dnf install mesa-libGL'. Or leave step out with --only."
)


def load_kernel() -> None:
    """Load cadquery, or raise an `InputError` that names the system packages which its kernel needs."""
    try:
        importlib.import_module("cadquery")
    except ImportError as error:
        raise InputError(_MISSING.format(error=error)) from None


def write_step(whole: Group, path: Path, made: dt.datetime) -> None:
    """Write `whole` in mm, dated `made`. The same group and date always give the same bytes."""
    load_kernel()
    from bsfgeom.export.assemblies import as_assembly

    # The kernel keeps one unit for the whole process, which a user's script may have changed, so it is stated here.
    # A second copy of each edge, as a curve on its surface (a "pcurve"), would double the file.
    as_assembly(whole).export(str(path), "STEP", unit="MM", write_pcurves=False)

    # cadquery does not say whether the kernel could write the file.
    text = path.read_text("ascii") if path.exists() else ""
    if not is_whole(text):
        raise OSError(None, "the STEP file could not be written whole; the disk may be full", str(path))
    path.write_bytes(tidied(text, made).encode("ascii"))
