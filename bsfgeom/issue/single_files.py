"""Write one file whole, or not at all."""

from __future__ import annotations

import os
from pathlib import Path

from bsfgeom.errors import InputError, told


def refuse_existing(path: Path) -> None:
    """Raise InputError where something has this name already."""
    if os.path.lexists(path):
        raise InputError(f"{path}: it exists already, and may hold your work. Give another name, or add --force.")


def table_ending(path: Path, *, replace: bool) -> str:
    """Return the ending of a table that is to be written, once it is clear that it may be."""
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{path}: its ending is not known. Use .csv or .xlsx.")
    if not replace:
        refuse_existing(path)
    return path.suffix.lower()


def save(path: Path, data: bytes) -> None:
    """Write under another name first, so that an error leaves any earlier file as it was."""
    partial = path.with_name(f".bsfgeom-{os.getpid()}.part")
    with told(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(data)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
