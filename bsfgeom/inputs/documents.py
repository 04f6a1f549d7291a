"""The sections of a TOML file, or of a dict that is shaped like one."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Mapping
from typing import Any

from bsfgeom.errors import InputError
from bsfgeom.inputs.entries import Entry, Raw, limit_rows
from bsfgeom.inputs.files import File
from bsfgeom.inputs.keys.key import nearest
from bsfgeom.inputs.keys.quantities import shown

SECTIONS = ("project", "defaults", "columns", "connection")


def _hint(line: str) -> str:
    if re.search("[“”‘’]", line):
        return 'Use straight quotes (").'
    if re.search(r"=\s*-?[0-9]+,[0-9]", line):
        return "Write a number with a decimal point and no comma."
    if "\xa0" in line:
        return "The line holds a no-break space: type it again."
    return 'Write each line as key = value, once, with text and units in quotes: concrete = "C35/45".'


def parse_toml(file: File, warnings: list[str]) -> dict[str, Any]:
    text = file.text(warnings)
    try:
        # Decimals stay as they were typed, so that 1.050 can be questioned and an id of 1.10 keeps its zero.
        return tomllib.loads(text, parse_float=lambda typed: typed.replace("_", ""))
    except (ValueError, RecursionError) as error:
        lines, found = text.split("\n"), re.search(r"line ([0-9]+)", str(error))
        number = int(found[1]) if found else len(lines)
        cause = re.sub(r" \(at .*", "", str(error))[:100]
        line = lines[number - 1]
        raise InputError(
            f"{file.name}, line {number}: not valid TOML ({cause}) in {shown(line.strip())}. {_hint(line)}"
        ) from None


def read_document(name: str, data: Mapping[str, Any], raw: Raw) -> None:
    for section, content in data.items():
        if section not in SECTIONS:
            near = nearest(str(section), SECTIONS)
            remedy = (
                f"Did you mean {near}?"
                if near
                else "Put keys under [project], [defaults], [columns] or [[connection]]."
            )
            raw.problems.append(f"{name}, {shown(section)}: not a section. {remedy}")
            continue
        listed = section == "connection" and isinstance(content, list | tuple)
        limit_rows(name, len(content) if listed else 0)
        for i, table in enumerate(content if listed else [content], 1):
            place = f"{name}, connection {i}" if section == "connection" else f"{name}, [{section}]"
            if not isinstance(table, Mapping):
                heading = "[[connection]]" if section == "connection" else f"[{section}]"
                raw.problems.append(f"{place}: has to hold keys and values. Write them under {heading}.")
                continue
            if section == "connection" and "id" in table:
                place += f" ({shown(table['id'])})"
            entry = Entry(place, {str(key): value for key, value in table.items() if value is not None})
            (raw.connections if section == "connection" else getattr(raw, section)).append(entry)
