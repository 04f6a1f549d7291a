"""What the terminal shows of a job."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from bsfgeom.cli.terminal import say, table
from bsfgeom.export.bvbs import for_the_bender
from bsfgeom.jobs import Outcome
from bsfgeom.model.calculation import Check
from bsfgeom.model.job import Changes, Connection, Job, JobCondition, steel_by_diameter
from bsfgeom.model.piece_forces import force_tables
from bsfgeom.model.text import counted, some
from bsfgeom.model.verdict import terms, up_to, up_to_for_all

MOST_ROWS, MOST_CAUSES = 15, 40
MOST_FORCES = 30  # of more, only the greatest of each kind is shown


def _used(check: Check) -> str:
    return "" if check.yes_or_no else f"{check.utilisation:.2f}"


def _one(connection: Connection) -> None:
    design = connection.design
    governing = f"{design.governing.name} {_used(design.governing)}".strip()
    what = f"{design.unit}, {design.title.lower()}"
    if design.greatest_span:
        what += f", passes{up_to(design.greatest_span)}"
    say(f"{connection.id}: {what}. Governing check: {governing}", "bold")
    rows = [
        (
            c.name,
            *(("", "") if c.yes_or_no else (str(c.demand), str(c.capacity))),
            _used(c),
            "ok" if c.ok else "FAILS",
            c.source,
        )
        for c in design.calculation.checks
    ]
    table("", ("Check", ">Demand", ">Capacity", ">Utilisation", "Result", "Source"), rows)
    if design.ok:
        say("\nBars: " + ", ".join(f"{bar.mark} {bar.count}Ø{bar.diameter:g}" for bar in design.bars))
    taken = [
        f"{s.key} = {s.value if isinstance(s.value, str) else format(s.value, 'g')}"
        for s in design.calculation.settings
        if not s.given
    ]
    say(f"Taken by default or chosen: {', '.join(taken)}")


def _result(connection: Connection) -> str:
    if not connection.type:
        return "FAILS"
    span = connection.design.greatest_span
    return f"ok up to a span of {span}" if span else "ok"


def _many(job: Job) -> None:
    ranked = sorted(job.connections, key=lambda c: (c.design.ok, -c.design.governing.utilisation))
    rows = [
        (
            c.id,
            c.type or "",
            c.design.unit,
            str(c.quantity),
            c.design.governing.name,
            _used(c.design.governing),
            _result(c),
            str(c.design.terms_count or ""),
        )
        for c in ranked[:MOST_ROWS]
    ]
    title = "Connections" if len(ranked) <= MOST_ROWS else f"Highest utilisations, of {len(ranked)} connections"
    table(title, ("Id", "Type", "Unit", ">Quantity", "Governing check", ">Utilisation", "Result", ">Conditions"), rows)


def _forces(job: Job) -> None:
    """Show each piece's table of forces, or for a large job the greatest of each kind."""
    tables = force_tables(job.built)
    if sum(len(each.rows) for each in tables) > MOST_FORCES:
        heading = f"The greatest forces on the {len(tables)} pieces (the report and the workbook have a table for each)"
        _listed(job, heading, job.conditions("force"), "")
        return
    if tables:
        say("Forces on the pieces, for their designers:", "bold")
    for each in tables:
        say(each.title)
        for row in each.rows:
            where = f" ({row.where})" if len(job.connections) > 1 else ""
            say(f"- {row.force.name}{where}: {row.force.text}")
    if tables:
        say()


def _listed(job: Job, heading: str, conditions: Sequence[JobCondition], colour: str) -> None:
    if not conditions:
        return
    say(f"{heading}:", f"bold {colour}".strip())
    for each in conditions:
        where = f" ({each.where})" if len(job.connections) > 1 else ""
        say(f"- {each.governing.name}{where}: {each.governing.text}", colour)
    say()


def _failures(job: Job) -> None:
    """One cause is told once. Where its figures differ, the commonest stand for all."""
    causes: dict[tuple[tuple[str, str], ...], list[Connection]] = {}
    for connection in job.failed:
        # A yes-or-no rule has no figures, and its words say what is wrong. Each such sentence is shown.
        cause = tuple((check.id, check.remedy if check.yes_or_no else "") for check in connection.design.failures)
        causes.setdefault(cause, []).append(connection)
    for alike in sorted(causes.values(), key=len, reverse=True)[:MOST_CAUSES]:
        reasons = Counter(connection.design.reason for connection in alike)
        reason, ids = reasons.most_common(1)[0][0], [connection.id for connection in alike]
        example = next(connection.id for connection in alike if connection.design.reason == reason)
        who = ids[0] if len(ids) == 1 else f"{len(ids)} connections ({some(ids, 4)})"
        if len(reasons) > 1:
            reason = f"For {example}: {reason}"
        say(f"FAILS {who}: {reason}", "red")
    if len(causes) > MOST_CAUSES:
        say(f"And {len(causes) - MOST_CAUSES} more causes, which --json lists.", "red")


def _totals(job: Job) -> None:
    units = {a.name for t in job.types for a in t.design.articles if a.mark.startswith("U")}
    table(
        "Units to order", ("Article", ">Count"), [(name, str(count)) for name, count, _ in job.order if name in units]
    )
    steel = steel_by_diameter(job.schedule)
    rows = [(f"Ø{d:g}", f"{long / 1000:.1f}", f"{mass:.1f}") for d, long, mass in steel]
    table("Steel", ("Size", ">Length, m", ">Mass, kg"), [*rows, ("All", "", f"{sum(line[2] for line in steel):.1f}")])
    if saving := job.saving:
        instead = "" if saving.types_before is None else f" instead of {saving.types_before}"
        about = "about " if saving.types_before is None else ""
        say(
            f"\nStandard types: {len(job.types)}{instead}, with {len(job.schedule)} bar marks. They take {about}"
            f"{saving.extra_steel:.0f} kg ({saving.percent:.1f} %) more bars than laying out each connection "
            "for its own load."
        )
    if job.grouping_steel is not None:
        say(f"\nRounding the loads up into groups costs {job.grouping_steel:.1f} kg of bars.")


def _changes(changes: Changes, revision: str) -> None:
    types, marks, connections = changes.types, changes.marks, changes.connections
    lists = (
        ("Added", list(connections.new)),
        ("Changed", [f"{name} ({what})" for name, what in connections.changed.items()]),
        ("Removed", list(connections.withdrawn)),
        ("Issue the sheets of", [*types.changed, *types.new]),
        ("Withdraw the sheets of", list(types.withdrawn)),
        ("New marks", list(marks.new)),
        ("Marks with a new count", [f"{mark} ({what})" for mark, what in marks.changed.items()]),
        ("Withdrawn marks", list(marks.withdrawn)),
    )
    since = "the last build" if changes.since == revision else f"revision {changes.since}"
    say(f"Since {since}:" if types or marks or connections else f"No connection has changed since {since}.")
    for title, names in (*lists, (f"Also changed between the builds of {since}", changes.redrafted)):
        if names:
            say(f"{title}: {some(names, 40)}")


def _verdict(job: Job, *, written: bool) -> None:
    count, without_row = len(job.connections), len(job.ends_without_row or ())
    limit = up_to_for_all(job.built)
    on = terms(job.requirements, job.departures)
    on_terms = f", on the {on} above" if on else ""
    open_ends = f" The model has {counted(without_row, 'more beam end')} with no row." if without_row else ""
    if job.failed:
        left_out = " They are left out of the model, the schedules and the machine file." if written else ""
        rest = f" The others pass{limit}{on_terms}." if limit or on else ""
        say(f"{len(job.failed)} of {count} connections fail.{left_out}{rest}{open_ends}", "bold red")
        return
    if count == 1:
        passing = f"The connection passes{limit}"
    else:
        passing = f"{'The' if without_row else 'All'} {count} connections pass (types: {len(job.types)}){limit}"
    review = "A qualified engineer must review the calculation."
    say(f"{passing}{on_terms}.{open_ends} {review}", "bold yellow" if without_row else "bold green")


def show(outcome: Outcome, out: Path | None) -> None:
    job = outcome.job
    _one(job.connections[0]) if len(job.connections) == 1 else _many(job)
    if job.built:
        _totals(job)
    say()
    warned: dict[str, list[str]] = {}
    for connection in job.built:
        for caution in connection.design.calculation.warnings:
            warned.setdefault(str(caution), []).append(connection.id)
    for warning, ids in list(warned.items())[:MOST_ROWS]:
        say(f"Note on {some(ids, 3)}: {warning}", "yellow")
    if len(warned) > MOST_ROWS:
        say(f"{len(warned) - MOST_ROWS} more notes are in result.json and the report.", "yellow")
    _forces(job)
    _listed(job, "Departures from the standard, for the checker to sign", job.departures, "magenta")
    _listed(job, "Requirements, which others have to meet", job.requirements, "yellow")
    _failures(job)
    if job.not_designed:
        say("Beam ends of the model that have no row, and are not designed:", "bold yellow")
        say("\n".join(f"- {line}" for line in job.not_designed), "yellow")
    if job.input_warnings:
        say("Left out of the input, or guessed:", "bold yellow")
        for warning in job.input_warnings[: 2 * MOST_ROWS]:
            say(f"- {warning}", "yellow")
        if (more := len(job.input_warnings) - 2 * MOST_ROWS) > 0:
            say(f"- and {more} more, which --json lists.", "yellow")
    if job.changes:
        _changes(job.changes, job.revision)
    if out:
        names = dict.fromkeys(path.relative_to(out).parts[0] for path in outcome.files)
        if "bars.abs" in names and job.schedule:
            say(for_the_bender(job))
        say(f"Written to {out}: {', '.join(names)}")
    _verdict(job, written=bool(out))
