"""Write input files: TOML and tables to start from, and a form's or a scan's values."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

from bsfgeom.inputs.keys.groups import MODEL
from bsfgeom.inputs.keys.key import Key
from bsfgeom.inputs.keys.project import Project
from bsfgeom.inputs.keys.record import Record, keys_of, required
from bsfgeom.inputs.keys.specs import KINDS, BeamColumn, WallJoint, all_keys
from bsfgeom.inputs.tables.headings import NOTES, measure_of
from bsfgeom.model.text import inert

# The keys that an example fills in, though they are not required.
_OPTIONAL_IN_EXAMPLE = {WallJoint.kind: ("tension", "shear_parallel", "shear_perpendicular")}
_EXAMPLE_IDS = {BeamColumn.kind: "B1-A", WallJoint.kind: "W1"}
_OTHER_EXAMPLE_ID = "B2-A"
_NAMES = ("id", "name", "revision", "beam_mark", "column_mark", "combination")  # in quotes, even if all digits
_BARE_NUMBER = re.compile(r"[1-9][0-9]*(\.[0-9]+)?")
_ON_SHEET_DEFAULTS = ("concrete", "cover", "aggregate", "steel_grade", "bond", "annex")
_ROWS_WITH_LISTS = 5000  # how far down a workbook offers the choices of a key


def example(kind: str) -> dict[str, str]:
    """Return the keys to start from, with values that pass."""
    spec = KINDS[kind]
    values = {"id": _EXAMPLE_IDS.get(kind, _OTHER_EXAMPLE_ID), "kind": kind}
    for name, key in keys_of(spec).items():
        wanted = required(spec, name) or name in _OPTIONAL_IN_EXAMPLE.get(kind, ())
        if wanted and name not in values:
            values[name] = key.example
    return values


def default_of(record: type[Record], name: str) -> str:
    """Return a key's default as it would be typed. It is empty where there is none, or where the engine chooses."""
    value = getattr(record, name, None)
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    return str(value)


def _described(key: Key) -> str:
    words = key.help
    if key.measure:
        words += f", {key.measure}"
    if key.choices:
        words += f": {' | '.join(key.choices)}"
    return words


def as_toml(project: Mapping[str, object], connections: Sequence[Mapping[str, object]]) -> str:
    """Return a TOML file that holds these values, and no comments."""
    sections = []
    if project:
        sections.append(_section("[project]", project))
    sections += [_section("[[connection]]", values) for values in connections]
    return "\n".join(sections)


def _section(heading: str, values: Mapping[str, object]) -> str:
    lines = [_assignment(name, value) for name, value in values.items()]
    return "\n".join([heading, *lines, ""])


def _assignment(name: str, value: object) -> str:
    text = str(value)
    is_number = text == "0" or (name not in _NAMES and _BARE_NUMBER.fullmatch(text))
    is_flag = name == "torsion_lock" and text in ("true", "false")
    if is_number or is_flag:
        return f"{name} = {text}"
    return f"{name} = {json.dumps(text, ensure_ascii=False)}"


def toml_template(kind: str) -> str:
    """Return a TOML file with one connection that passes, and its other keys as comments."""
    lines = [
        f'# {KINDS[kind].title}. Bare numbers are mm and kN; a value in quotes may carry a unit: "157 kip".',
        "",
        "[project]",
        *_template_lines(Project, {"name": "My project"}),
        "",
        "# Keys under [defaults] hold for every connection that does not give them.",
        "[defaults]",
        "",
        "[[connection]]",
        *_template_lines(KINDS[kind], example(kind)),
        "",
    ]
    return "\n".join(lines)


def _template_lines(record: type[Record], filled: Mapping[str, str]) -> list[str]:
    """Return a line for each key that is `filled`, and then the record's other keys, commented out and by group."""
    keys = keys_of(record)
    with_kind = keys | all_keys()
    lines = [_with_comment(_assignment(name, value), _described(with_kind[name])) for name, value in filled.items()]

    optional = [name for name, key in keys.items() if name not in filled and key.group != MODEL]
    group = ""
    for name in sorted(optional, key=lambda name: keys[name].group):
        key = keys[name]
        if key.group != group and record is not Project:  # the project's keys are one group
            group = key.group
            lines += ["", f"# {group}"]
        value = default_of(record, name)
        comment = _described(key)
        if not value:
            value = key.example
            comment += " (an example; may be left out)"
        lines.append(_with_comment(f"# {_assignment(name, value)}", comment))
    return lines


def _with_comment(line: str, comment: str) -> str:
    return f"{line:<32}# {comment}"


def table_template(kinds: Sequence[str], suffix: str) -> bytes:
    """Return a table with one row that passes for each kind. The columns that are filled in come first."""
    rows = [example(kind) for kind in kinds]
    columns: list[str] = []
    for row in rows:
        columns += row.keys()
    for kind in kinds:
        columns += [name for name, key in keys_of(KINDS[kind]).items() if key.group != MODEL]
    return as_table(rows, list(dict.fromkeys(columns)), suffix)


def as_table(rows: Sequence[Mapping[str, object]], columns: Sequence[str], suffix: str) -> bytes:
    """Return a file with these columns of the rows. `suffix` is .csv or .xlsx."""
    if suffix == ".csv":
        return _as_csv(rows, columns)
    return _as_workbook(rows, columns)


def _as_csv(rows: Sequence[Mapping[str, object]], columns: Sequence[str]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    for row in rows:
        cells = [row.get(name, "") for name in columns]
        writer.writerow([inert(cell) if isinstance(cell, str) else cell for cell in cells])
    return text.getvalue().encode("utf-8-sig")


def _as_workbook(rows: Sequence[Mapping[str, object]], columns: Sequence[str]) -> bytes:
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True, "bg_color": "#DDE5EE"})
        _add_connections_sheet(book, rows, columns, bold)
        defaults = {name: all_keys()[name] for name in _ON_SHEET_DEFAULTS}
        _add_keys_sheet(book, "Project", keys_of(Project), bold)
        _add_keys_sheet(book, "Defaults", defaults, bold)
        _add_keys_sheet(book, "Help", all_keys(), bold, with_examples=True)
    return data.getvalue()


def _add_connections_sheet(book: Any, rows: Sequence[Mapping[str, object]], columns: Sequence[str], bold: Any) -> None:
    text_format = book.add_format({"num_format": "@"})
    sheet = book.add_worksheet("Connections")
    sheet.freeze_panes(1, 1)
    for column, name in enumerate(columns):
        measure = measure_of(name)
        heading = f"{name} [{measure}]" if measure else name
        numeric = measure != "" and name != "p3_radius"  # which may be 225/330/225
        cells = {number: str(row[name]) for number, row in enumerate(rows, 1) if name in row}

        longest = max(len(text) for text in (heading, *cells.values()))
        width = min(max(longest, 6) + 2, 40)
        cell_format = None if numeric or name == "quantity" else text_format
        sheet.set_column(column, column, width, cell_format)
        sheet.write_string(0, column, heading, bold)
        if name not in NOTES and (choices := all_keys()[name].choices):
            sheet.data_validation(1, column, _ROWS_WITH_LISTS, column, {"validate": "list", "source": list(choices)})
        for number, text in cells.items():
            if numeric:
                sheet.write_number(number, column, float(text))
            else:
                sheet.write_string(number, column, text)


def _add_keys_sheet(book: Any, title: str, keys: Mapping[str, Key], bold: Any, *, with_examples: bool = False) -> None:
    """Add a sheet with a row for each key. Without examples, its second column is for the user to fill in."""
    sheet = book.add_worksheet(title)
    sheet.set_column(0, 1, 24)
    sheet.set_column(2, 2, 90)
    sheet.write_row(0, 0, ["Key", "Example" if with_examples else "Value", "Meaning"], bold)
    for number, (name, key) in enumerate(keys.items(), 1):
        value = key.example if with_examples else None
        sheet.write_row(number, 0, [name, value, _described(key)])
