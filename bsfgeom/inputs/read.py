"""Read a file or a dict into validated input, with every problem told at once.

The readers of tables are loaded only for a table, so that a job in a TOML file starts sooner.
"""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from bsfgeom.errors import InputError
from bsfgeom.inputs.documents import parse_toml, read_document
from bsfgeom.inputs.entries import Entry, Raw
from bsfgeom.inputs.files import TEXT_TABLES, WORKBOOKS, File
from bsfgeom.inputs.keys.specs import Input
from bsfgeom.inputs.tables.headings import Headings, unused_headings
from bsfgeom.inputs.validate import validate

Source = str | os.PathLike[str] | Mapping[str, Any]
TABLES = TEXT_TABLES + WORKBOOKS


@dataclass(frozen=True)
class _Contents:
    """What one source holds."""

    name: str
    raw: Raw
    headings: Headings | None = None  # those that it was read with, if it is a table


def read_input(
    source: Source | File,
    *,
    settings: Source | None = None,
    encoding: str | None = None,
    loads: Source | File | None = None,
) -> Input:
    """Return the validated input, or raise InputError with every problem.

    `settings` holds project data, defaults and headings, which override those of `source`. `loads` is a table of
    reactions, which gives the rows their loads.
    """
    name, raw = read_raw(source, settings=settings, encoding=encoding, loads=loads)
    given = validate(name, raw)
    paths = [Path(each) for each in (source, settings, loads) if isinstance(each, str | os.PathLike)]
    return replace(given, warnings=_without_folders(given.warnings, paths))


def _without_folders(warnings: tuple[str, ...], paths: Sequence[Path]) -> tuple[str, ...]:
    """Cut the paths down to file names. Warnings go into the outputs, which have no business with users' folders."""
    folders = {f"{path.parent}{os.sep}" for path in paths if path.parent.name}
    for folder in sorted(folders, key=len, reverse=True):  # one folder may lie in another
        warnings = tuple(warning.replace(folder, "") for warning in warnings)
    return warnings


def read_raw(
    source: Source | File,
    *,
    settings: Source | None = None,
    encoding: str | None = None,
    loads: Source | File | None = None,
    partly: bool = False,
) -> tuple[str, Raw]:
    """Return the source's name and its entries, which are not validated yet.

    With `partly`, a row that the `loads` lack is no problem.
    """
    overrides = _settings_beside(source) if settings is None else _read(settings)
    own_headings = overrides.raw.columns if overrides else []
    job = _read(source, encoding, own_headings)
    raw = job.raw
    if overrides:
        if overrides.raw.connections:
            only_settings = "settings may hold only [project], [defaults] and [columns]. Move the connections."
            raw.problems.insert(0, f"{overrides.name}: {only_settings}")
        raw.override_with(overrides.raw)

    sources = [job]
    if loads is not None:
        from bsfgeom.inputs.tables.reactions import join

        reactions = _read(loads, encoding, raw.columns)
        join(raw, reactions.name, reactions.raw, partly=partly)
        sources.append(reactions)
    raw.warnings += unused_headings([each.headings for each in sources if each.headings])
    return job.name, raw


def _settings_beside(source: Source | File) -> _Contents | None:
    """Read the TOML file that has a table's name and folder, unless it is a job of its own."""
    if not isinstance(source, str | os.PathLike) or Path(source).suffix.lower() not in TABLES:
        return None
    beside = Path(source).with_suffix(".toml")
    if not beside.is_file() or "connection" in parse_toml(File.at(beside), []):
        return None
    settings = _read(beside)
    settings.raw.warnings.insert(0, f"Project data and defaults are taken from {beside}.")
    return settings


def _read(source: Source | File, encoding: str | None = None, own_headings: Sequence[Entry] = ()) -> _Contents:
    """Read one source, as its type or its ending says."""
    raw = Raw()
    if isinstance(source, Mapping):
        read_document("input", source, raw)
        return _Contents("input", raw)
    if not isinstance(source, File | str | os.PathLike):
        raise InputError(
            f"input: a {type(source).__name__} cannot be read. Give a path, or a dict shaped like the TOML file."
        )
    file = source if isinstance(source, File) else File.at(Path(source), encoding)
    if file.suffix == ".toml":
        read_document(file.name, parse_toml(file, raw.warnings), raw)
        return _Contents(file.name, raw)
    if file.suffix in TABLES:
        from bsfgeom.inputs.tables.reading import read_table

        headings = read_table(file, raw, own_headings)
        return _Contents(file.name, raw, headings)
    scan = " For an IFC model, run 'bsfgeom scan' first." if file.suffix.startswith(".ifc") else ""
    raise InputError(f"{file.name}: its ending is not known. Use .toml, {', '.join(TABLES)}.{scan}")
