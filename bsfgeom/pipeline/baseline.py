"""The state that a build's changes are counted from. Nobody tells us which build of a revision was issued."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from bsfgeom.pipeline.ledger import Ledger

State = dict[str, dict[str, Any]]  # the types' sheets, the marks' counts and the connections, each by name


@dataclass(frozen=True)
class Baseline:
    revision: str
    state: State
    redrafted: Sequence[str] = ()  # types that changed between the builds of that revision, which `state` does not show


def _note_drafts(drafts: State, last: State, now: State) -> None:
    """Keep for each name that has changed an earlier value that is not the present one; None where it had none."""
    for table, rows in now.items():
        for name in last[table] | rows:
            was, kept = last[table].get(name), drafts.get(table, {})
            if was != rows.get(name) and kept.get(name, rows.get(name)) == rows.get(name):
                drafts.setdefault(table, {})[name] = was


def baseline(ledger: Ledger, revision: str, last: State, now: State) -> Baseline:
    """The last build of the revision before; or in a first revision, the last build. It is entered in the `ledger`.

    A new revision that changes nothing else was given for what changed under the old one, so it takes that over.
    """
    if revision == ledger.revision:
        _note_drafts(ledger.drafts, last, now)
        if not ledger.issued:
            return Baseline(revision, last)
        return Baseline(ledger.issued_revision, ledger.issued, ledger.redrafted)
    drafts, ledger.drafts = ledger.drafts, {}
    if last == now:
        earlier = {table: rows | drafts.get(table, {}) for table, rows in last.items()}
        last, drafts = {table: {n: v for n, v in rows.items() if v is not None} for table, rows in earlier.items()}, {}
    ledger.issued_revision, ledger.issued, ledger.issued_counts = ledger.revision, last, last["marks"]
    ledger.redrafted = list(drafts.get("types", ()))
    return Baseline(ledger.revision, last, ledger.redrafted)
