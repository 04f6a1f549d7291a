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
from bsfgeom.pipeline.ledger import Ledger, digest

T = TypeVar("T")
MOST_WORDS = 120  # letters, in a line of a revision table
_Rows = Mapping[str, Mapping[str, str]]
_FIGURES = ("quantity", "design load")


def _connections(job: Job) -> dict[str, dict[str, str]]:
    digests: dict[int, str] = {}
    found = {}
    for c in job.connections:
        if id(c.detail) not in digests:
            digests[id(c.detail)] = digest([(s.key, s.value) for s in c.detail.calculation.settings])
        place = [round(v, 1) for v in (*c.placement.frame.origin, *c.placement.frame.x)] if c.placement else ""
        found[c.id] = {
            "type": c.type or "failing",
            "quantity": str(c.quantity),
            "input": digests[id(c.detail)] + str(c.load_given or ""),
            "place": str(place),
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
    warnings = sorted({line for c in kind.connections for line in c.detail.calculation.warnings})
    return {
        "quantity": str(kind.quantity),
        "connections": digest(sorted(places, key=lambda place: place[0])),
        "design load": " / ".join(f"{setting.value:g}" for setting in kind.heaviest.detail.loads),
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


def revised(job: Job, ledger: Ledger, result: Path) -> tuple[Job, list[str]]:
    """The job with its revisions and changes, and any warning. They are entered in the `ledger`.

    `result` is the folder's earlier result.json.
    """
    connections, sheets = _connections(job), {kind.name: _sheet(job, kind) for kind in job.types}
    counts, rebuilt = {row.mark: row.count for row in job.schedule}, bool(ledger.connections)
    if rebuilt and not ledger.revision:
        ledger.sheets = {c["type"]: {} for c in ledger.connections.values() if c.get("type", "failing") != "failing"}
        ledger.counts, ledger.revision = _earlier_counts(result), _earlier_revision(result)
    types = _compared(ledger.sheets, sheets, _of_a_type)
    told = {name: _with_ids(name, what, ledger.connections, connections) for name, what in types.changed.items()}
    changes = Changes(
        ledger.revision,
        replace(types, changed=told),
        _compared(ledger.counts, counts, _of_a_mark),
        _compared(ledger.connections, connections, _of_a_connection),
    )
    for name, what in {**changes.types.new, **changes.types.changed}.items():
        rows = ledger.revisions.setdefault(name, [])
        if name in changes.types.new and rows:
            what = "In use again"
        if rows and rows[-1][0] == job.revision:
            earlier = rows.pop()[2]
            what = earlier if not rows or earlier == what else f"{earlier}; {what}"[-MOST_WORDS:]
        rows.append([job.revision, f"{job.made:%Y-%m-%d}", what])
    if rebuilt and job.revision != ledger.revision:
        ledger.issued_counts = ledger.counts
    since = ledger.issued_counts
    flags = (
        {}
        if since is None
        else {m: f"The count was {since[m]}" if m in since else "New" for m, n in counts.items() if since.get(m) != n}
    )
    if since is None and rebuilt:
        flags = dict.fromkeys(changes.marks.new, "New") | {
            m: f"The count was {ledger.counts[m]}" for m in changes.marks.changed
        }
    warnings = [
        f"The bars have changed, but the revision is still {job.revision}. If that was issued, give a new one."
    ] * (
        rebuilt
        and job.revision == ledger.revision
        and bool(changes.marks or changes.types.new or changes.types.withdrawn)
    )
    ledger.connections, ledger.sheets, ledger.counts = connections, sheets, counts
    ledger.project, ledger.revision = job.name, job.revision
    revisions = {name: [Revision(*row) for row in ledger.revisions.get(name, ())] for name in sheets}
    return replace(job, revisions=revisions, changes=changes if rebuilt else None, flags=flags), warnings


def _earlier_revision(result: Path) -> str:
    with contextlib.suppress(OSError, ValueError, LookupError, TypeError):
        return str(json.loads(result.read_text("utf-8"))["project"]["revision"])
    return "?"
