"""result.json. Figures are in kN, kNm, mm, mm², MPa and kg."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping

from bsfgeom.model.calculation import Check, Condition, by_id
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.job import Job, steel_by_diameter

FORMAT = 1


def _tidy(value: float) -> float:
    return int(value) if float(value).is_integer() else round(value, 6)


def _check(id: str, check: Check) -> dict[str, object]:
    (demand, unit), (capacity, _) = check.demand.shown, check.capacity.shown
    return {
        "id": id,
        "name": check.name,
        "source": check.source,
        "basis": check.basis,
        "demand": _tidy(demand),
        "capacity": _tidy(capacity),
        "unit": unit,
        "utilisation": round(check.utilisation, 2),
        "ok": check.ok,
    }


def _condition(id: str, condition: Condition) -> dict[str, object]:
    value, unit = condition.value.shown
    return {
        "id": id,
        "kind": condition.kind,
        "name": condition.name,
        "text": condition.text,
        "value": _tidy(value),
        "unit": unit,
        "member": condition.member or None,
        "reader": condition.addressed_to,
    }


def _design(job: Job, design: ConnectionDesign) -> dict[str, object]:
    calculation, governing = design.calculation, design.governing
    return {
        "ok": design.ok,
        "reason": design.reason,
        "governing": governing.name,
        "utilisation": round(governing.utilisation, 2),
        "conditions": [_condition(id, condition) for id, condition in by_id(design.conditions).items()],
        "inputs": {s.key: s.value for s in calculation.settings},
        "defaults_taken": [s.key for s in calculation.settings if not s.given],
        "values": {step.symbol: _tidy(step.shown[0]) for step in calculation.values},
        "checks": [_check(id, check) for id, check in by_id(calculation.checks).items()],
        "bars": [
            {
                "mark": bar.mark,
                "schedule_mark": job.mark_of(bar),
                "member": bar.member,
                "count": bar.count,
                "diameter": _tidy(bar.diameter),
                "grade": bar.grade,
                "shape_code": bar.shape.code,
                "cut_length": _tidy(bar.shape.cut_length),
                "mass": _tidy(bar.shape.mass),
                "mandrels": [_tidy(mandrel) for mandrel in bar.shape.mandrels],
            }
            for bar in design.bars
            if design.ok
        ],
        "parts": [
            {"mark": a.mark, "name": a.name, "member": a.member, "count": a.count, "mass": round(a.mass, 3)}
            for a in design.articles
            if design.ok
        ],
        "clashes": [
            {"a": c.a, "b": c.b, "distance": round(c.distance, 1), "point": [round(v, 1) for v in c.point]}
            for c in design.clashes
        ],
        "warnings": [str(warning) for warning in calculation.warnings],
        "assumptions": calculation.assumptions,
        "own_rules": calculation.own_rules,
        "not_checked": calculation.not_checked,
    }


def _lines(values: Mapping[str, object], indent: str) -> str:
    """A line for each key, and for each record of a list."""

    def written(value: object) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return f"[\n{indent}  " + f",\n{indent}  ".join(map(json.dumps, value)) + "]"
        return json.dumps(value)

    return ",\n".join(f'{indent}"{key}": {written(value)}' for key, value in values.items())


def result_text(job: Job) -> Iterator[str]:
    """In pieces, since a large job's text would fill the memory. ASCII, so that any reader's encoding will do."""
    head = {
        "format": FORMAT,
        "ok": not job.failed,
        "version": job.version,
        "project": {"name": job.name, "revision": job.revision, "units": job.units},
        "input_warnings": job.input_warnings,
        "types": [
            {"type": t.name, "unit": t.design.unit, "quantity": t.quantity, "revision": job.revision_of(t.name).letter}
            for t in job.types
        ],
        "order": [{"name": name, "count": count, "mass": round(mass, 3)} for name, count, mass in job.order],
        "steel": [
            {"diameter": d, "length": round(long, 1), "mass": round(mass, 3)}
            for d, long, mass in steel_by_diameter(job.schedule)
        ],
    }
    if job.ends_without_row is not None:
        head["ends_without_row"] = [vars(end) for end in job.ends_without_row]
    if saving := job.saving:
        figures = {"extra_steel": round(saving.extra_steel, 3), "percent": round(saving.percent, 2)}
        head["standardising"] = {
            "types_before": saving.types_before,
            **figures,
            "estimated": saving.types_before is None,
        }
    if changes := job.changes:
        kinds = {"types": changes.types, "marks": changes.marks, "connections": changes.connections}
        head["changes"] = {
            kind: {how: list(names) for how, names in vars(changed).items()} for kind, changed in kinds.items()
        }
    if job.grouping_steel is not None:
        head["grouping_steel"] = round(job.grouping_steel, 3)
    yield "{\n" + _lines(head, " ") + ',\n "connections": ['
    known: dict[int, str] = {}
    for i, c in enumerate(job.connections):
        if id(c.design) not in known:
            known[id(c.design)] = _lines(_design(job, c.design), "   ")
        own = {"id": c.id, "kind": c.design.kind, "type": c.type, "unit": c.design.unit, "quantity": c.quantity}
        extra: dict[str, object] = {} if c.load_given is None else {"load_given": c.load_given}
        if c.combination:
            extra["combination"] = c.combination
        if c.placement:
            frame = c.placement.frame
            extra["placement"] = {"origin": [round(v, 3) for v in frame.origin], "x": [round(v, 9) for v in frame.x]}
            extra |= {"cut_back": _tidy(c.placement.cut_back), "beam_length": _tidy(c.placement.beam_length)}
        if c.node:
            extra["node"] = {"lead": c.node.lead, "box": c.node.box}
        comma = "," if i else ""
        yield f"{comma}\n  {json.dumps(own | extra)[:-1]},\n{known[id(c.design)]}}}"
    yield "]\n}\n"
