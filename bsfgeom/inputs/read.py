"""From a file or a dict to validated input, with every problem told at once."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from bsfgeom.errors import InputError
from bsfgeom.inputs.documents import parse_toml, read_document
from bsfgeom.inputs.files import File
from bsfgeom.inputs.grids import TEXT_TABLES, WORKBOOKS
from bsfgeom.inputs.records import Raw
from bsfgeom.inputs.specs import Input
from bsfgeom.inputs.tables import read_table
from bsfgeom.inputs.validate import validate

Source = str | os.PathLike[str] | Mapping[str, Any]
TABLES = TEXT_TABLES + WORKBOOKS


def read_input(source: Source | File, *, settings: Source | None = None, encoding: str | None = None) -> Input:
    """`settings` holds project data and defaults, which override those of `source`."""
    raw = Raw()
    name = _read(source, raw, encoding)
    if settings is None and isinstance(source, str | os.PathLike) and Path(source).suffix.lower() in TABLES:
        beside = Path(source).with_suffix(".toml")
        if beside.is_file() and "connection" not in parse_toml(File.at(beside), []):
            settings = beside
            raw.warnings.append(f"Project data and defaults are taken from {beside}.")
    if settings is not None:
        count = len(raw.connections)
        if (other := _read(settings, raw, None)) and len(raw.connections) > count:
            raw.problems.append(f"{other}: settings may hold only [project] and [defaults]. Move the connections.")
    given = validate(name, raw)
    # Warnings go into the outputs, which have no business with this machine's folders.
    folder = f"{Path(name).parent}{os.sep}" if Path(name).parent.name else "\0"
    return replace(given, warnings=tuple(warning.replace(folder, "") for warning in given.warnings))


def _read(source: Source | File, raw: Raw, encoding: str | None) -> str:
    if isinstance(source, Mapping):
        read_document("input", source, raw)
        return "input"
    if not isinstance(source, File | str | os.PathLike):
        raise InputError(
            f"input: a {type(source).__name__} cannot be read. Give a path, or a dict shaped like the TOML file."
        )
    file = source if isinstance(source, File) else File.at(Path(source), encoding)
    if file.suffix == ".toml":
        read_document(file.name, parse_toml(file, raw.warnings), raw)
    elif file.suffix in TABLES:
        read_table(file, raw)
    else:
        scan = " For an IFC model, run 'bsfgeom scan' first." if file.suffix.startswith(".ifc") else ""
        raise InputError(f"{file.name}: its ending is not known. Use .toml, {', '.join(TABLES)}.{scan}")
    return file.name
