"""Read the sections of a TOML file, or of a dict that is shaped like one."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Mapping
from typing import Any

from bsfgeom.errors import InputError
from bsfgeom.inputs.entries import SETTINGS, Entry, Raw, limit_rows
from bsfgeom.inputs.files import File
from bsfgeom.inputs.keys.key import nearest
from bsfgeom.inputs.keys.quantities import shown

SECTIONS = (*SETTINGS, "connection")


def parse_toml(file: File, warnings: list[str]) -> dict[str, Any]:
    """Return the file's sections, or raise InputError with the line that is at fault."""
    text = file.text(warnings)
    try:
        # Decimals stay as they were typed, so that 1.050 can be questioned and an id of 1.10 keeps its zero.
        return tomllib.loads(text, parse_float=lambda typed: typed.replace("_", ""))
    except (ValueError, RecursionError) as error:
        raise _not_toml(file.name, text, str(error)) from None


def _not_toml(name: str, text: str, complaint: str) -> InputError:
    """Return the error for tomllib's complaint. Before Python 3.14, only its words tell the line."""
    lines = text.split("\n")
    named_line = re.search(r"line ([0-9]+)", complaint)
    number = int(named_line[1]) if named_line else len(lines)
    line = lines[number - 1]
    cause = re.sub(r" \(at .*", "", complaint)[:100]
    return InputError(f"{name}, line {number}: not valid TOML ({cause}) in {shown(line.strip())}. {_remedy(line)}")


def _remedy(line: str) -> str:
    if re.search("[“”‘’]", line):
        return 'Use straight quotes (").'
    if re.search(r"=\s*-?[0-9]+,[0-9]", line):
        return "Write a number with a decimal point and no comma."
    if "\xa0" in line:
        return "The line holds a no-break space: type it again."
    return 'Write each line as key = value, once, with text and units in quotes: concrete = "C35/45".'


def read_document(name: str, data: Mapping[str, Any], raw: Raw) -> None:
    """Add the document's settings and connections to `raw`, with any problems in its structure."""
    for section, content in data.items():
        if section == "connection":
            _read_connections(name, content, raw)
        elif section in SETTINGS:
            _read_settings(name, section, content, raw)
        else:
            raw.problems.append(_not_a_section(name, section))


def _read_connections(name: str, content: object, raw: Raw) -> None:
    tables = content if isinstance(content, list | tuple) else [content]
    limit_rows(name, len(tables))
    for number, table in enumerate(tables, 1):
        place = f"{name}, connection {number}"
        if not isinstance(table, Mapping):
            raw.problems.append(_not_a_table(place, "[[connection]]"))
            continue
        if "id" in table:
            place += f" ({shown(table['id'])})"
        raw.connections.append(_entry(place, table))


def _read_settings(name: str, section: str, content: object, raw: Raw) -> None:
    place = f"{name}, [{section}]"
    if isinstance(content, Mapping):
        raw.add_setting(section, _entry(place, content))
    else:
        raw.problems.append(_not_a_table(place, f"[{section}]"))


def _entry(place: str, table: Mapping[object, object]) -> Entry:
    """Return the table as an entry. In a dict, None stands for a key that is left out."""
    return Entry(place, {str(key): value for key, value in table.items() if value is not None})


def _not_a_table(place: str, heading: str) -> str:
    return f"{place}: has to hold keys and values. Write them under {heading}."


def _not_a_section(name: str, section: object) -> str:
    if near := nearest(str(section), SECTIONS):
        remedy = f"Did you mean {near}?"
    else:
        remedy = "Put keys under [project], [defaults], [columns] or [[connection]]."
    return f"{name}, {shown(section)}: not a section. {remedy}"
