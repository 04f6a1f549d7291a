"""Get the text out of an .ifc or .ifczip file, and parse it."""

from __future__ import annotations

import re
import tempfile
import zipfile
import zlib
from pathlib import Path
from typing import Any

import ifcopenshell

from bsfgeom.errors import InputError

MOST_BYTES = 500_000_000
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"
_HEADER_BYTES = 100_000  # the schema is named within so many


def ifc_text(path: Path) -> bytes:
    """Return the text of an IFC file. Raise InputError where it is not one, or is not whole."""
    data = _content(path).removeprefix(_BYTE_ORDER_MARK)
    starts_as_ifc = data[:2000].lstrip().startswith((b"ISO-10303-21", b"/*"))
    if not starts_as_ifc or b"FILE_SCHEMA" not in data[:_HEADER_BYTES]:
        raise InputError(f"{path}: this is not an IFC file. Give an .ifc or .ifczip, as a BIM program exports it.")
    if b"END-ISO-10303-21" not in data[-2000:]:
        raise InputError(f"{path}: the file is truncated: its end is missing. Export or copy it again.")
    return data


def _content(path: Path) -> bytes:
    try:
        _require_within_limit(path, path.stat().st_size)
        if zipfile.is_zipfile(path):
            return _unzipped(path)
        with path.open("rb") as stream:
            return stream.read(MOST_BYTES)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the name.") from None
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError):
        raise InputError(f"{path}: the archive is damaged or has a password. Export the model again.") from None


def _unzipped(path: Path) -> bytes:
    with zipfile.ZipFile(path) as archive:
        models = [item for item in archive.infolist() if item.filename.lower().endswith(".ifc")]
        if len(models) != 1:
            raise InputError(f"{path}: the archive holds {len(models)} .ifc files. Give one that holds one.")
        _require_within_limit(path, models[0].file_size)
        return archive.read(models[0])


def _require_within_limit(path: Path, size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(f"{path}: larger than the limit of {MOST_BYTES // 10**6} MB. Export a part of the model.")


def parsed(path: Path, data: bytes) -> Any:
    """Return ifcopenshell's file for `data`, which is the text of `path`.

    ifcopenshell knows one edition of IFC4X3, and drops letters that are not ASCII, so it may need an edited copy.
    """
    older_edition = re.search(rb"'IFC4X3(_ADD1|_TC1)?'", data[:_HEADER_BYTES])
    is_as_on_disk = path.suffix.lower() == ".ifc" and path.stat().st_size == len(data)
    if is_as_on_disk and not older_edition and data.isascii():
        return ifcopenshell.open(path)
    if older_edition:
        data = data.replace(older_edition[0], b"'IFC4X3_ADD2'", 1)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "model.ifc"
        copy.write_bytes(re.sub(rb"[\x80-\xff]+", _escaped, data))
        return ifcopenshell.open(copy)


def _escaped(letters: re.Match[bytes]) -> bytes:
    """Return raw letters, which may be in UTF-8 or in Latin-1, as IFC escapes them."""
    text = letters[0].decode("utf-8", "replace")
    if "\ufffd" in text:
        text = letters[0].decode("latin-1")
    return b"\\X2\\" + text.encode("utf-16-be").hex().upper().encode() + b"\\X0\\"
