"""What the page gets of a table, a model or a table of loads."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from bsfgeom.errors import InputError
from bsfgeom.inputs.entries import Raw
from bsfgeom.inputs.files import File
from bsfgeom.inputs.read import read_raw
from bsfgeom.inputs.validate import validate
from bsfgeom.model.text import some
from bsfgeom.progress import silent
from bsfgeom.web import form

_STAND_IN = "1 kN"  # for a load that is not known yet, so that the rest of its row can be validated


def _rows(name: str, raw: Raw) -> dict[str, object]:
    """A table may have empty loads, which are typed or joined later."""
    if not any("load" in entry.values for entry in raw.defaults):
        raw.connections = [
            replace(e, values={"load": _STAND_IN} | e.values)
            if "load" in e.columns and "wall_thickness" not in e.values
            else e
            for e in raw.connections
        ]
    given = validate(name, raw)
    rows = [
        {
            key: value
            for key, value in form.typed(spec).items()
            if key != "load" or entry.values.get("load") is not _STAND_IN
        }
        for spec, entry in zip(given.connections, raw.connections, strict=True)
    ]
    return {"project": form.typed(given.project), "connections": rows, "warnings": given.warnings}


def table(file: File, mapping: Mapping[str, str]) -> dict[str, object]:
    """With how its columns were read, even where it has problems."""
    name, raw = read_raw(file, settings={"columns": dict(mapping)})
    columns: dict[str, object] = {
        "columns": [vars(reading) for reading in {r.heading: r for r in raw.readings}.values()]
    }
    try:
        if raw.advice:
            raw.advice = ["Choose what each column is, below."]
        return _rows(name, raw) | columns
    except InputError as error:
        return {"problems": error.problems, **columns}


def with_loads(job: Mapping[str, object], loads: File) -> dict[str, object]:
    """Rows that find no reaction stay as they are."""
    name, raw = read_raw(job, loads=loads, partly=True)
    raw.connections = [replace(entry, columns={"load": "load", **entry.columns}) for entry in raw.connections]
    return _rows(name, raw)


def model(path: Path) -> dict[str, object]:
    from bsfgeom.export.page.building import building
    from bsfgeom.structure.host.scan import scan

    found = scan(path, silent, pictured=True)
    assert found.picture
    if not found.rows:
        reasons = list(dict.fromkeys(item["reason"] for item in found.passed_over))
        raise InputError(
            f"{path}: no beam end in it can take a BSF unit. Passed over: {some(reasons, 4) or 'nothing'}."
        )
    unread = [f"{each.what} {each.global_id} was not read: {each.reason}." for each in found.unread]
    return {
        "connections": [{key: str(value) for key, value in row.items()} for row in found.rows],
        "warnings": [*found.warnings, *unread],
        "building": building(found.picture, found.axes),
    }
