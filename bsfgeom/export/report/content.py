"""What the report says, as plain data for its template."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from bsfgeom.export.display import STAYS_EUROCODE, Display
from bsfgeom.export.paper.typeset import forget
from bsfgeom.export.report import formulas, pictures
from bsfgeom.export.report.binding import Binder
from bsfgeom.export.report.document import a4
from bsfgeom.export.report.forces import add_forces
from bsfgeom.export.report.lines import Lines
from bsfgeom.model.calculation import GREATEST_SPAN, Check, Setting, Step, hardest, working
from bsfgeom.model.job import Connection, Job
from bsfgeom.model.text import some
from bsfgeom.model.verdict import up_to_for_all

_WARNINGS = "Warnings"
SHORT_NAME = 20  # letters. With a longer name of a combination, the column of loads has to wrap
MOST_FIGURES = 3  # of requirements and departures, in the table of a type's connections
LONGEST_IN_A_CELL = 30  # letters. A longer input, such as a shear diagram, stands under the tables
_LISTED = ("id", "others", "type", "unit", "quantity", "governing", "most", "ok", "span", "terms_count")
_BASIS = {"standard": "Eurocode", "maker": "maker", "ours": "our rule"}


def cases(job: Job) -> list[list[Connection]]:
    """The failures by their reasons, and then the types. Each group is led by its heaviest."""
    failures: dict[str, list[Connection]] = {}
    for connection in job.failed:
        failures.setdefault(connection.design.reason, []).append(connection)
    groups = [*failures.values(), *(kind.connections for kind in job.types)]
    return [sorted(group, key=lambda connection: connection.design.loading, reverse=True) for group in groups]


def _used(check: Check) -> str:
    return "" if check.yes_or_no else f"{check.utilisation:.2f}"


def _runs(values: Iterable[Step]) -> list[list[Step]]:
    """Split the values where a calculation starts over, so that its given figures stand just above it."""
    runs, meant = [list[Step]()], dict[str, float]()
    for value in values:
        own = {step.symbol: step.value for step in working(value)}
        if any(meant.get(symbol, figure) != figure for symbol, figure in own.items()):
            runs, meant = [*runs, []], {}
        runs[-1].append(value)
        meant |= own
    return runs


class _Case:
    def __init__(self, display: Display) -> None:
        self.display, self.lines = display, Lines(display)

    def check(self, check: Check) -> dict[str, object]:
        told: dict[str, object] = {
            "name": check.name[0].upper() + check.name[1:],
            "source": check.source,
            "basis": _BASIS[check.basis],
            "ok": check.ok,
            "utilisation": _used(check),
            "cure": "" if check.ok else self.display.sentence(check.remedy),
        }
        if check.yes_or_no:
            return told
        compared = (check.demand, check.capacity)
        steps = self.lines.block(compared)
        sides = [[formulas.symbol(self.lines.name(step)), self.display.step(step)] for step in compared]
        return told | {"steps": steps, "sides": sides}

    def setting(self, setting: Setting) -> list[str]:
        if isinstance(setting.value, str):
            return [setting.key, setting.value]
        metric = f"{setting.value:g} {setting.unit}".strip()
        converted = self.display.imperial and setting.unit
        return [
            setting.key,
            f"{self.display.quantity(setting.value, setting.unit)} ({metric})" if converted else metric,
        ]

    def settings(self, settings: Sequence[Setting]) -> dict[str, list[list[str]]]:
        """Return the inputs that were given, those that were taken, and those that are too long for either table."""
        lists: dict[str, list[list[str]]] = {"given": [], "taken": [], "long": []}
        for setting in settings:
            key, value = self.setting(setting)
            if len(value) > LONGEST_IN_A_CELL:
                lists["long"].append([key if setting.given else f"{key}, as taken", value])
            else:
                lists["given" if setting.given else "taken"].append([key, value])
        return lists

    def others(self, group: Sequence[Connection]) -> dict[str, object]:
        """Each connection at its own load, with the figures of those requirements and departures that differ most."""
        display = self.display
        terms_of = [[*each.design.requirements, *each.design.departures] for each in group]
        figures = [{term.id: term.value for term in own} for own in terms_of]
        names = {term.id: term.name for own in terms_of for term in own}
        shown = [id for id in names if len({str(each.get(id)) for each in figures}) > 1]
        # First the greatest span, and then those that only some have.
        shown.sort(key=lambda id: (id != GREATEST_SPAN, all(id in each for each in figures)))
        shown = shown[:MOST_FIGURES]
        rows: dict[tuple[str, ...], list[str]] = {}
        for connection, own in zip(group, figures, strict=True):
            design = connection.design
            loads = " / ".join(display.quantity(float(s.value), "kN") for s in design.loads)
            if connection.load_given is not None:
                loads = display.quantity(connection.load_given, "kN") + ", rounded up"
            if connection.combination:
                loads += f" ({connection.combination})"
            span = next(
                (display.quantity(float(s.value), "mm") for s in design.calculation.settings if s.key == "span"), ""
            )
            terms = (display.step(own[id]) if id in own else "" for id in shown)
            rows.setdefault((loads, span, design.governing.name, _used(design.governing), *terms), []).append(
                connection.id
            )
        heads = ["Connections", "Load", "Span", "Governing check", "Used", *(names[id].capitalize() for id in shown)]
        table = [heads, *([", ".join(ids), *cells] for cells, ids in rows.items())]
        filled = list(zip(*(column for column in zip(*table, strict=True) if any(column[1:])), strict=True))
        wordy = any(len(connection.combination) > SHORT_NAME for connection in group)
        return {"heads": filled[0], "rows": filled[1:], "wordy": wordy}

    def content(self, group: Sequence[Connection]) -> dict[str, object]:
        lead, display = group[0], self.display
        design, calculation = lead.design, lead.design.calculation

        materials = self.lines.materials(calculation.materials)
        requirements = hardest(each for connection in group for each in connection.design.requirements)
        departures = hardest(each for connection in group for each in connection.design.departures)
        spans = [span for connection in group if (span := connection.design.greatest_span)]
        lists = (
            (_WARNINGS, list(dict.fromkeys(str(w) for each in group for w in each.design.calculation.warnings))),
            ("Assumptions", calculation.assumptions),
            ("Our own rules, which are not the maker's", calculation.own_rules),
            ("Not checked", calculation.not_checked),
        )
        return {
            "id": lead.id,
            "others": len(group) - 1,
            "covers": self.others(group) if len(group) > 1 or lead.load_given or lead.combination else None,
            "title": design.title,
            "type": lead.type or "",
            "unit": design.unit,
            "quantity": sum(connection.quantity for connection in group),
            "ok": design.ok,
            "reason": display.sentence(design.reason),
            "up_to": display.sentence(up_to_for_all(group)),
            "span": display.step(min(spans, key=lambda span: span.value)) if spans else "",
            "requirements": [display.condition(requirement) for requirement in requirements],
            "departures": [departure.name for departure in departures],
            "terms_count": len(requirements) + len(departures),
            "governing": design.governing.name,
            "utilisation": _used(design.governing),
            **self.settings(calculation.settings),
            "plots": [[plot.title, pictures.plot(plot, display)] for plot in calculation.plots],
            "materials": materials,
            "values": self.lines.section(_runs(calculation.values)),
            "checks": [self.check(check) for check in calculation.checks],
            "lists": [[title, [display.sentence(line) for line in lines]] for title, lines in lists if lines],
            "most": _used(max((each.design.governing for each in group), key=lambda check: check.utilisation)),
        }


def _shared(worked: Sequence[dict[str, Any]]) -> list[list[object]]:
    """Take the lines that several cases have out of them, to stand once. Each then says which cases it holds for."""
    having: dict[tuple[str, str], list[str]] = {}
    for case in worked:
        for title, line in (
            (title, line) for title, lines in case["lists"][::-1] if title != _WARNINGS for line in lines
        ):
            having.setdefault((title, line), []).append(case["type"] or case["id"])
    shared: dict[str, list[list[str]]] = {}
    for (title, line), names in having.items():
        if len(names) > 1:
            shared.setdefault(title, []).append([line, "" if len(names) == len(worked) else some(names, 30)])
    for case in worked:
        own = (
            (title, [line for line in lines if len(having.get((title, line), ())) < 2])
            for title, lines in case["lists"]
        )
        case["lists"] = [[title, lines] for title, lines in own if lines]
    return [[title, lines] for title, lines in reversed(shared.items())]


def _part(job: Job, case: dict[str, object], lead: Connection, display: Display) -> bytes:
    drawn = [pictures.isometric(lead.design), pictures.force_diagram(lead.design, display)]
    forget()
    data = {"case": case | {"pictures": drawn}, "part": lead.type or "Failure"}
    return a4("case", "calculation", job, data, headed=False)


def report(job: Job, earlier: Path | None = None) -> bytes:
    """`earlier` is a report that we wrote, and that has not been edited."""
    display = Display(job.units == "imperial")
    groups = cases(job)
    worked = [_Case(display).content(group) for group in groups]
    shared, binder, listed = _shared(worked), Binder(earlier), []
    for case, (lead, *_) in zip(worked, groups, strict=True):
        listed.append({key: case[key] for key in _LISTED} | {"after": binder.pages})
        binder.add([job.version, job.units, case, lead.type_key], partial(_part, job, case, lead, display))
    forces_after = binder.pages
    add_forces(binder, job, display)
    failing = ", ".join(c.id for c in job.failed[:8])
    if len(job.failed) > 8:
        failing += " and more"
    data = {
        "shared": shared,
        "part": "Summary",
        "units": STAYS_EUROCODE if display.imperial else "",
        "failed": len(job.failed),
        "failing": failing,
        "input_warnings": job.input_warnings,
        "ends_without_row": len(job.ends_without_row or ()),
        "not_designed": job.not_designed,
        "count": len(job.connections),
        "passing": len(job.built),
        "up_to": display.sentence(up_to_for_all(job.built)),
        "requirements": [display.condition(each.governing) | {"where": each.where} for each in job.requirements],
        "departures": [display.departure(departure) for departure in job.departures],
        "forces_after": forces_after if binder.pages > forces_after else None,
        "cases": listed,
    }
    return binder.bound(
        a4("report", "calculation", job, data, headed=False), lambda count: a4("head", "", job, {"pages": count})
    )
