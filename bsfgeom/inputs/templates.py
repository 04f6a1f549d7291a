"""Write input files: TOML and tables to start from, and a form's or a scan's values."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Mapping, Sequence
from typing import Any

from bsfgeom.inputs.keys.key import Key
from bsfgeom.inputs.keys.record import Record, keys_of, required
from bsfgeom.inputs.keys.specs import DEFAULT_KIND, KINDS, MODEL, Project, WallJoint, all_keys
from bsfgeom.inputs.tables.headings import NOTES
from bsfgeom.model.text import inert

_LOADS = {WallJoint.kind: ("tension", "shear_parallel", "shear_perpendicular")}


def example(kind: str) -> dict[str, str]:
    """The keys to start from, with values that pass."""
    spec = KINDS[kind]
    wanted = [name for name in keys_of(spec) if required(spec, name) or name in _LOADS.get(kind, ())]
    values = {"id": "", "kind": kind} | {name: keys_of(spec)[name].example for name in wanted}
    return values | {"id": "W1" if kind == WallJoint.kind else "B1-A" if kind == DEFAULT_KIND else "B2-A"}


def default_of(record: type[Record], name: str) -> str:
    """As it would be typed; empty where there is none, or where the engine chooses."""
    value = getattr(record, name, None)
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def described(key: Key) -> str:
    return (
        key.help + (f", {key.measure}" if key.measure else "") + (f": {' | '.join(key.choices)}" if key.choices else "")
    )


def _line(name: str, value: object) -> str:
    text = str(value)
    bare = text.isascii() and text.replace(".", "", 1).isdigit() and text[0] not in "0." and text[-1] != "."
    if (
        (bare and name not in ("id", "name", "revision", "beam_mark", "column_mark", "combination"))
        or text == "0"
        or (name == "torsion_lock" and text in ("true", "false"))
    ):
        return f"{name} = {text}"
    return f"{name} = {json.dumps(text, ensure_ascii=False)}"


def as_toml(project: Mapping[str, object], connections: Sequence[Mapping[str, object]]) -> str:
    tables = [("[project]", project)] * bool(project) + [("[[connection]]", values) for values in connections]
    return "\n".join("\n".join([head, *(_line(k, v) for k, v in values.items()), ""]) for head, values in tables)


def toml_template(kind: str) -> str:
    def block(record: type[Record], filled: Mapping[str, str]) -> list[str]:
        keys, lines, group = keys_of(record), [], ""
        lines += [f"{_line(n, v):<32}# {described((keys | all_keys())[n])}" for n, v in filled.items()]
        for name, key in sorted(keys.items(), key=lambda item: item[1].group):
            if name in filled or key.group == MODEL:
                continue
            if key.group != group and record is not Project:
                lines += ["", f"# {(group := key.group)}"]
            default = default_of(record, name)
            note = described(key) + ("" if default else " (an example; may be left out)")
            lines.append(f"{'# ' + _line(name, default or key.example):<32}# {note}")
        return lines

    head = [f'# {KINDS[kind].title}. Bare numbers are mm and kN; a value in quotes may carry a unit: "157 kip".', ""]
    project = ["[project]", *block(Project, {"name": "My project"}), ""]
    shared = ["# Keys under [defaults] hold for every connection that does not give them.", "[defaults]", ""]
    return "\n".join([*head, *project, *shared, "[[connection]]", *block(KINDS[kind], example(kind)), ""])


def table_template(kinds: Sequence[str], suffix: str) -> bytes:
    rows = [example(kind) for kind in kinds]
    optional = [n for kind in kinds for n, key in keys_of(KINDS[kind]).items() if key.group != MODEL]
    return as_table(rows, list(dict.fromkeys([*(name for row in rows for name in row), *optional])), suffix)


def as_table(rows: Sequence[Mapping[str, object]], columns: Sequence[str], suffix: str) -> bytes:
    """`suffix` is .csv or .xlsx."""
    keys = all_keys()
    if suffix == ".csv":
        text = io.StringIO()
        cells = ([inert(v) if isinstance(v := row.get(name, ""), str) else v for name in columns] for row in rows)
        csv.writer(text).writerows([columns, *cells])
        return text.getvalue().encode("utf-8-sig")

    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        bold, as_text = book.add_format({"bold": True, "bg_color": "#DDE5EE"}), book.add_format({"num_format": "@"})
        sheet = book.add_worksheet("Connections")
        sheet.freeze_panes(1, 1)
        for j, name in enumerate(columns):
            measure, choices = ("", ()) if name in NOTES else (keys[name].measure, keys[name].choices)
            numeric = bool(measure) and name != "p3_radius"
            heading = f"{name} [{measure}]" if measure else name
            width = max(len(heading), *(len(str(row.get(name, ""))) for row in rows), 6) + 2
            sheet.set_column(j, j, min(width, 40), None if numeric or name == "quantity" else as_text)
            sheet.write_string(0, j, heading, bold)
            if choices:
                sheet.data_validation(1, j, 5000, j, {"validate": "list", "source": list(choices)})
            for i, row in enumerate(rows, 1):
                if name in row:
                    sheet.write_number(i, j, float(str(row[name]))) if numeric else sheet.write_string(
                        i, j, str(row[name])
                    )
        _key_sheets(book, bold)
    return data.getvalue()


def _key_sheets(book: Any, bold: Any) -> None:
    shared = {name: all_keys()[name] for name in ("concrete", "cover", "aggregate", "steel_grade", "bond", "annex")}
    for title, keys in (("Project", keys_of(Project)), ("Defaults", shared), ("Help", all_keys())):
        sheet = book.add_worksheet(title)
        sheet.set_column(0, 1, 24)
        sheet.set_column(2, 2, 90)
        sheet.write_row(0, 0, ["Key", "Example" if title == "Help" else "Value", "Meaning"], bold)
        for i, (name, key) in enumerate(keys.items(), 1):
            sheet.write_row(i, 0, [name, key.example if title == "Help" else None, described(key)])
