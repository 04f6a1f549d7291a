"""What the report says, as plain data for its template."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path

from bsfgeom.export.display import STAYS_EUROCODE, Display
from bsfgeom.export.paper.typeset import typeset
from bsfgeom.export.report import formulas, pictures
from bsfgeom.model.calculation import Check, Setting, Step, hardest, working
from bsfgeom.model.job import Connection, Job

_BASIS = {"standard": "Eurocode", "maker": "maker", "ours": "our rule"}


def _covers(heavier: Connection, other: Connection) -> bool:
    """The same thing is made from the same input but for its loads, and no check of the other is used more."""
    a, b = heavier.detail.calculation, other.detail.calculation
    if a is b:
        return True
    alike = heavier.type and heavier.type == other.type and len(a.checks) == len(b.checks)
    return bool(
        alike
        and hardest((*a.conditions, *b.conditions)) == list(a.conditions)
        and [s for s in a.settings if s.unit != "kN"] == [s for s in b.settings if s.unit != "kN"]
        and all(x.name == y.name and x.utilisation >= y.utilisation for x, y in zip(a.checks, b.checks, strict=True))
    )


def cases(job: Job) -> list[list[Connection]]:
    """Connections that one calculation covers, each group led by its heaviest. Failures come first."""
    groups: dict[object, list[list[Connection]]] = {}
    order = {connection.id: i for i, connection in enumerate(job.connections)}

    def heaviness(connection: Connection) -> float:
        return sum(float(s.value) for s in connection.detail.calculation.settings if s.unit == "kN")

    for connection in sorted(job.connections, key=heaviness, reverse=True):
        known = groups.setdefault(connection.type or id(connection.detail), [])
        if group := next((g for g in known if _covers(g[0], connection)), None):
            group.append(connection)
        else:
            known.append([connection])
    found = [group for known in groups.values() for group in known]
    return sorted(found, key=lambda group: (group[0].type is not None, min(order[c.id] for c in group)))


class _Case:
    def __init__(self, display: Display) -> None:
        self.display, self.shown = display, set[Step]()
        self.materials: list[dict[str, str]] = []  # each member has its own steps for them, mostly alike

    def result(self, step: Step) -> str:
        converted = self.display.step(step)
        return f"{converted} ({step})" if self.display.imperial and step.unit not in ("", "deg") else converted

    def steps(self, steps: Iterable[Step]) -> dict[str, list[dict[str, str]]]:
        """Those that have not been shown yet: the given values, and then the working."""
        new = [step for step in working(*steps) if step not in self.shown]
        self.shown.update(new)
        lines = [
            {"symbol": formulas.symbol(step.symbol), "result": self.result(step), "note": step.note}
            | ({"formula": formulas.in_symbols(step), "numbers": formulas.in_numbers(step)} if step.formula else {})
            for step in new
        ]
        lines = [line for i, line in enumerate(lines) if line not in lines[:i] and line not in self.materials]
        return {"given": [s for s in lines if "formula" not in s], "worked": [s for s in lines if "formula" in s]}

    def check(self, check: Check) -> dict[str, object]:
        told: dict[str, object] = {
            "name": check.name[0].upper() + check.name[1:],
            "source": check.source,
            "basis": _BASIS[check.basis],
            "ok": check.ok,
            "utilisation": "" if check.yes_or_no else f"{check.utilisation:.2f}",
            "cure": "" if check.ok else self.display.sentence(check.cure),
        }
        if check.yes_or_no:
            return told
        sides = [[formulas.symbol(step.symbol), self.display.step(step)] for step in (check.demand, check.capacity)]
        return told | {"steps": self.steps((check.demand, check.capacity)), "sides": sides}

    def setting(self, setting: Setting) -> list[str]:
        if isinstance(setting.value, str):
            return [setting.key, setting.value]
        metric = f"{setting.value:g} {setting.unit}".strip()
        converted = self.display.imperial and setting.unit
        return [
            setting.key,
            f"{self.display.quantity(setting.value, setting.unit)} ({metric})" if converted else metric,
        ]

    def content(self, group: Sequence[Connection]) -> dict[str, object]:
        lead, display = group[0], self.display
        detail, calculation = lead.detail, lead.detail.calculation

        def loads(connection: Connection) -> str:
            if connection.load_given is not None:
                return display.quantity(connection.load_given, "kN") + ", rounded up"
            settings = connection.detail.calculation.settings
            return " / ".join(display.quantity(float(s.value), "kN") for s in settings if s.unit == "kN")

        materials = self.steps(calculation.materials)
        self.materials = materials["given"] + materials["worked"]
        by_load: dict[str, list[str]] = {}
        for connection in group:
            by_load.setdefault(loads(connection), []).append(connection.id)
        lists = (
            ("Warnings", calculation.warnings),
            ("Assumptions", calculation.assumptions),
            ("Our own rules, which are not the maker's", calculation.own_rules),
            ("Not checked", calculation.not_checked),
        )
        return {
            "id": lead.id,
            "others": len(group) - 1,
            "covers": [[load, ", ".join(ids)] for load, ids in by_load.items()]
            if len(group) > 1 or lead.load_given
            else [],
            "title": detail.title,
            "type": lead.type or "",
            "unit": detail.unit,
            "quantity": sum(connection.quantity for connection in group),
            "ok": detail.ok,
            "reason": display.sentence(detail.reason),
            "conditions": [display.condition(condition) for condition in detail.conditions],
            "governing": detail.governing.name,
            "utilisation": "" if detail.governing.yes_or_no else f"{detail.governing.utilisation:.2f}",
            "given": [self.setting(s) for s in calculation.settings if s.given],
            "taken": [self.setting(s) for s in calculation.settings if not s.given],
            "pictures": [pictures.isometric(detail), pictures.force_diagram(detail, display)],
            "plots": [[plot.title, pictures.plot(plot, display)] for plot in calculation.plots],
            "materials": materials,
            "values": self.steps(calculation.values),
            "checks": [self.check(check) for check in calculation.checks],
            "lists": [[title, [display.sentence(line) for line in lines]] for title, lines in lists if lines],
        }


def report(job: Job) -> bytes:
    display = Display(job.units == "imperial")
    data = {
        "project": job.name,
        "revision": job.revision,
        "date": job.made.strftime("%Y-%m-%d"),
        "version": job.version,
        "units": STAYS_EUROCODE if display.imperial else "",
        "failed": len(job.failed),
        "failing": ", ".join(c.id for c in job.failed[:8]) + " and more" * (len(job.failed) > 8),
        "input_warnings": job.input_warnings,
        "count": len(job.connections),
        "conditions": [display.condition(condition) | {"where": where} for condition, where in job.conditions],
        "cases": [_Case(display).content(group) for group in cases(job)],
    }
    return bytes(typeset((Path(__file__).parent / "report.typ").read_bytes(), data, job.made))
