"""Compare a job with the last build into its folder: what has changed, and what that means for each type's revision."""

from __future__ import annotations

import contextlib
import json
import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from bsfgeom.model.job import Changed, Changes, ConnectionType, Job, Revision
from bsfgeom.model.text import some
from bsfgeom.pipeline.baseline import Baseline, State, baseline
from bsfgeom.pipeline.ledger import Ledger, digest

T = TypeVar("T")
MOST_WORDS = 120  # letters, in a line of a revision table
_Rows = Mapping[str, Mapping[str, str]]
_FIGURES = ("quantity", "design load")


def _connections(job: Job) -> dict[str, dict[str, str]]:
    digests: dict[int, str] = {}
    found = {}
    for c in job.connections:
        if id(c.design) not in digests:
            digests[id(c.design)] = digest([(s.key, s.value) for s in c.design.calculation.settings])
        place = [round(v, 1) for v in (*c.placement.frame.origin, *c.placement.frame.x)] if c.placement else ""
        found[c.id] = {
            "type": c.type or "failing",
            "quantity": str(c.quantity),
            "input": digests[id(c.design)] + str(c.load_given or ""),
            "place": str(place),
            "on": digest(vars(c.on)),
        }
    return found


def _sheet(job: Job, kind: ConnectionType) -> dict[str, str]:
    """All that its drawings say beyond its steel. Each key names that to a reader."""
    places = [
        (
            c.id,
            c.node and (c.node.box, c.node.lead_type),
            c.placement and c.placement.beam_length,
            c.placement and c.placement.cut_back,
        )
        for c in kind.connections
    ]
    warnings = sorted({line for c in kind.connections for line in c.design.calculation.warnings})
    return {
        "quantity": str(kind.quantity),
        "connections": digest(sorted(places, key=lambda place: place[0])),
        "design load": " / ".join(f"{load:g}" for load in kind.loads.values()),
        "conditions": digest(sorted(condition.text for condition in kind.conditions)),
        "notes": digest(warnings),
        "title block": digest([job.name, job.units, job.drawn, job.checked]),
    }


def _compared(before: Mapping[str, T], now: Mapping[str, T], told: Callable[[T | None, T | None], str]) -> Changed:
    return Changed(
        {name: told(None, new) for name, new in now.items() if name not in before},
        {name: told(before[name], new) for name, new in now.items() if before.get(name, new) != new},
        {name: told(old, None) for name, old in before.items() if name not in now},
    )


def _of_a_connection(old: Mapping[str, str] | None, new: Mapping[str, str] | None) -> str:
    if not (old and new):
        return (old or new or {}).get("type", "")
    told = [f"{key} {old.get(key)} to {new[key]}" for key in ("type", "quantity") if old.get(key) != new[key]]
    told += ["on another element, end, face or level"] * (old.get("on") != new["on"])
    return ", ".join(told + ["moved"] * (old.get("place") != new["place"])) or "input changed, same type"


def _of_a_type(old: Mapping[str, str] | None, new: Mapping[str, str] | None) -> str:
    if old is None or new is None:
        return "First issue" if new else "No longer used"
    if not old:
        return "Drawn anew"
    differing = (key for key in new if old.get(key) != new[key])
    return ", ".join(
        f"{key} {old.get(key)} to {new[key]}" if key in _FIGURES else key for key in differing
    ).capitalize()


def _with_ids(kind: str, what: str, before: _Rows, now: _Rows) -> str:
    """Says which connections a type has gained and lost."""
    old, new = ([name for name, row in rows.items() if row.get("type") == kind] for rows in (before, now))
    moves = {"gains": [name for name in new if name not in old], "loses": [name for name in old if name not in new]}
    told = ", ".join(f"{how} {some(names, 2)}" for how, names in moves.items() if names)
    words = re.sub("[Cc]onnections", lambda _: told, what) if 0 < len(told) <= MOST_WORDS // 2 else what
    return words[:1].upper() + words[1:]


def _of_a_mark(old: int | None, new: int | None) -> str:
    return f"{old} to {new}" if old and new else str(old or new)


def _earlier_counts(result: Path) -> dict[str, int]:
    """Of a folder whose ledger does not have them."""
    counts = Counter[str]()
    with contextlib.suppress(OSError, ValueError, LookupError, TypeError):
        for connection in json.loads(result.read_text("utf-8"))["connections"]:
            for bar in connection["bars"]:
                counts[str(bar["schedule_mark"])] += int(bar["count"]) * int(connection["quantity"])
    return dict(counts)


def _changes(since: Baseline, now: State) -> Changes:
    before, rows = since.state, (since.state["connections"], now["connections"])
    types = _compared(before["types"], now["types"], _of_a_type)
    return Changes(
        since.revision,
        replace(types, changed={name: _with_ids(name, what, *rows) for name, what in types.changed.items()}),
        _compared(before["marks"], now["marks"], _of_a_mark),
        _compared(*rows, _of_a_connection),
        since.redrafted,
    )


def _enter_revisions(job: Job, ledger: Ledger, types: Changed) -> None:
    for name, what in {**types.new, **types.changed}.items():
        rows = ledger.revisions.setdefault(name, [])
        if name in types.new and rows:
            what = f"New since an earlier build of {ledger.revision}" if name in ledger.sheets else "In use again"
        if rows and rows[-1][0] == job.revision:
            earlier = rows.pop()[2]
            what = earlier if not rows or earlier == what else f"{earlier}; {what}"[-MOST_WORDS:]
        rows.append([job.revision, f"{job.made:%Y-%m-%d}", what])


def _last_state(ledger: Ledger, connections: _Rows, result: Path) -> State:
    """With what a folder of an earlier release lacks."""
    if ledger.connections and not ledger.revision:
        ledger.sheets = {c["type"]: {} for c in ledger.connections.values() if c.get("type", "failing") != "failing"}
        ledger.counts, ledger.revision = _earlier_counts(result), _earlier_revision(result)
    rows = {name: {"on": connections.get(name, {}).get("on", "")} | row for name, row in ledger.connections.items()}
    return {"types": ledger.sheets, "marks": ledger.counts, "connections": rows}


def revised(job: Job, ledger: Ledger, result: Path) -> tuple[Job, list[str]]:
    """The job with its revisions and changes, and any warning. They are entered in the `ledger`.

    `result` is the folder's earlier result.json.
    """
    connections, sheets = _connections(job), {kind.name: _sheet(job, kind) for kind in job.types}
    counts, rebuilt = {row.mark: row.count for row in job.schedule}, bool(ledger.connections)
    now: State = {"types": sheets, "marks": counts, "connections": connections}
    last = _last_state(ledger, connections, result)
    same, latest = job.revision == ledger.revision, _changes(Baseline(ledger.revision, last), now)
    changes = _changes(baseline(ledger, job.revision, last, now), now) if rebuilt else latest
    _enter_revisions(job, ledger, (latest if same else changes).types)
    was = (last["marks"] if rebuilt else counts) if ledger.issued_counts is None else ledger.issued_counts
    flags = {m: f"The count was {was[m]}" if m in was else "New" for m, n in counts.items() if was.get(m) != n}
    warnings = [
        f"The bars have changed, but the revision is still {job.revision}. If that was issued, give a new one."
    ] * (rebuilt and same and bool(latest.marks or latest.types.new or latest.types.withdrawn))
    ledger.connections, ledger.sheets, ledger.counts = connections, sheets, counts
    ledger.project, ledger.revision = job.name, job.revision
    revisions = {name: [Revision(*row) for row in ledger.revisions.get(name, ())] for name in sheets}
    return replace(job, revisions=revisions, changes=changes if rebuilt else None, flags=flags), warnings


def _earlier_revision(result: Path) -> str:
    with contextlib.suppress(OSError, ValueError, LookupError, TypeError):
        return str(json.loads(result.read_text("utf-8"))["project"]["revision"])
    return "?"
