"""From a file or a dict to validated input, with every problem told at once."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from bsfgeom.errors import InputError
from bsfgeom.inputs.documents import parse_toml, read_document
from bsfgeom.inputs.entries import Entry, Raw
from bsfgeom.inputs.files import File
from bsfgeom.inputs.keys.specs import Input
from bsfgeom.inputs.tables.grids import TEXT_TABLES, WORKBOOKS
from bsfgeom.inputs.tables.headings import Headings
from bsfgeom.inputs.tables.reactions import join
from bsfgeom.inputs.tables.reading import read_table
from bsfgeom.inputs.validate import validate

Source = str | os.PathLike[str] | Mapping[str, Any]
TABLES = TEXT_TABLES + WORKBOOKS


def read_input(
    source: Source | File,
    *,
    settings: Source | None = None,
    encoding: str | None = None,
    loads: Source | File | None = None,
) -> Input:
    """`settings` holds project data, defaults and headings, which override those of `source`."""
    name, raw = read_raw(source, settings=settings, encoding=encoding, loads=loads)
    given = validate(name, raw)
    # Warnings go into the outputs, which have no business with this machine's folders.
    paths = (Path(path) for path in (source, settings, loads) if isinstance(path, str | os.PathLike))
    warnings = given.warnings
    for folder in sorted({f"{path.parent}{os.sep}" for path in paths if path.parent.name}, key=len, reverse=True):
        warnings = tuple(warning.replace(folder, "") for warning in warnings)
    return replace(given, warnings=warnings)


def read_raw(
    source: Source | File,
    *,
    settings: Source | None = None,
    encoding: str | None = None,
    loads: Source | File | None = None,
    partly: bool = False,
) -> tuple[str, Raw]:
    """With the source's name. Nothing is validated yet. With `partly`, a row that the `loads` lack is no problem."""
    raw, overriding, tables = Raw(), Raw(), list[Headings]()
    if settings is None and isinstance(source, str | os.PathLike) and Path(source).suffix.lower() in TABLES:
        beside = Path(source).with_suffix(".toml")
        if beside.is_file() and "connection" not in parse_toml(File.at(beside), []):
            settings = beside
            overriding.warnings.append(f"Project data and defaults are taken from {beside}.")
    if settings is not None and (other := _read(settings, overriding, None, (), [])) and overriding.connections:
        raw.problems.append(
            f"{other}: settings may hold only [project], [defaults] and [columns]. Move the connections."
        )
    name = _read(source, raw, encoding, overriding.columns, tables)
    for part in ("project", "defaults", "columns", "problems", "warnings"):
        getattr(raw, part).extend(getattr(overriding, part))
    if loads is not None:
        reactions = Raw()
        join(raw, _read(loads, reactions, encoding, raw.columns, tables), reactions, partly=partly)
    raw.warnings += [line for line in tables[0].unmet if all(line in each.unmet for each in tables)] if tables else []
    return name, raw


def _read(
    source: Source | File, raw: Raw, encoding: str | None, columns: Sequence[Entry], tables: list[Headings]
) -> str:
    """A table's headings are added to `tables`."""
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
        tables.append(read_table(file, raw, columns))
    else:
        scan = " For an IFC model, run 'bsfgeom scan' first." if file.suffix.startswith(".ifc") else ""
        raise InputError(f"{file.name}: its ending is not known. Use .toml, {', '.join(TABLES)}.{scan}")
    return file.name
