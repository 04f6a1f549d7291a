"""The state that a build's changes are counted from. Nobody tells us which build of a revision was issued."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from bsfgeom.issue.ledger import Ledger, State


@dataclass(frozen=True)
class Baseline:
    revision: str
    state: State
    redrafted: Sequence[str] = ()  # types that changed between the builds of that revision, which `state` does not show


def baseline(ledger: Ledger, revision: str, last: State, now: State) -> tuple[Baseline, Ledger]:
    """Return the baseline for a build of this `revision`, and the ledger that remembers it.

    It is the last build of the revision before. In a first revision there is none, and it is the `last` build.
    """
    if revision == ledger.revision:
        ledger = replace(ledger, drafts=_with_changes(ledger.drafts, last, now))
        if not ledger.issued:
            return Baseline(revision, last), ledger
        return Baseline(ledger.issued_revision, ledger.issued, ledger.redrafted), ledger

    issued = last
    redrafted = list(ledger.drafts.get("types", ()))
    if last == now:
        # A new revision that changes nothing else was given for what changed under the old one, so it takes that over.
        issued = _before_drafts(last, ledger.drafts)
        redrafted = []
    entered = replace(
        ledger,
        issued_revision=ledger.revision,
        issued=issued,
        issued_counts=issued["marks"],
        redrafted=redrafted,
        drafts={},
    )
    return Baseline(ledger.revision, issued, redrafted), entered


def _with_changes(drafts: State, last: State, now: State) -> State:
    """Keep for each name that has changed an earlier value that is not the present one; None where it had none."""
    noted = {table: dict(kept) for table, kept in drafts.items()}
    for table, rows in now.items():
        kept = drafts.get(table, {})
        for name in last[table] | rows:
            was = last[table].get(name)
            present = rows.get(name)
            has_another_value = name in kept and kept[name] != present
            if was != present and not has_another_value:
                noted.setdefault(table, {})[name] = was
    return noted


def _before_drafts(last: State, drafts: State) -> State:
    """Return the state as it was before the `drafts` changed it."""
    earlier = {}
    for table, rows in last.items():
        with_old_values = rows | drafts.get(table, {})
        earlier[table] = {name: value for name, value in with_old_values.items() if value is not None}
    return earlier
