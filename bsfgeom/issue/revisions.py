"""Compare a job with its folder's earlier builds, and bring each type's table of revisions up to date."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from bsfgeom.issue.baseline import Baseline, baseline
from bsfgeom.issue.changes import LONGEST_LINE, changes_since
from bsfgeom.issue.ledger import Ledger
from bsfgeom.issue.old_conditions import with_current_conditions
from bsfgeom.issue.state import last_state, state_of, with_first_state
from bsfgeom.model.job import Changed, Changes, Job, Revision


@dataclass(frozen=True)
class Revised:
    job: Job  # with its revisions and its changes
    ledger: Ledger  # with this build as its last
    warnings: list[str]


def enter_revision(job: Job, ledger: Ledger, result: Path) -> Revised:
    """Return the job and the ledger after this build. `result` is the folder's earlier result.json."""
    ledger = with_first_state(ledger, result)
    ledger = with_current_conditions(ledger, job, result)
    now = state_of(job)
    last = last_state(ledger, now)
    is_rebuild = bool(ledger.connections)
    is_new_revision = job.revision != ledger.revision

    since_last_build = changes_since(Baseline(ledger.revision, last), now)
    since_issue = since_last_build
    if is_rebuild:
        issued, ledger = baseline(ledger, job.revision, last, now)
        since_issue = changes_since(issued, now)

    # Within one revision, its line in a type's table has told the earlier changes already.
    tables = _revision_tables(job, ledger, since_issue.types if is_new_revision else since_last_build.types)
    flags = _flags(last["marks"] if ledger.issued_counts is None else ledger.issued_counts, now["marks"])
    warnings = []
    if is_rebuild and not is_new_revision and _bars_differ(since_last_build):
        warnings.append(
            f"The bars have changed, but the revision is still {job.revision}. If that was issued, give a new one."
        )

    revised = replace(
        job,
        revisions={name: [Revision(*row) for row in tables.get(name, ())] for name in now["types"]},
        changes=since_issue if is_rebuild else None,
        flags=flags if is_rebuild or ledger.issued_counts is not None else {},
    )
    entered = replace(
        ledger,
        project=job.name,
        revision=job.revision,
        connections=now["connections"],
        sheets=now["types"],
        counts=now["marks"],
        revisions=tables,
    )
    return Revised(revised, entered, warnings)


def _bars_differ(changes: Changes) -> bool:
    return bool(changes.marks or changes.types.new or changes.types.withdrawn)


def _revision_tables(job: Job, ledger: Ledger, types: Changed) -> dict[str, list[list[str]]]:
    """Return each type's rows of letter, date and words. A type has one row for each revision that changes it."""
    tables = dict(ledger.revisions)
    for name, what in {**types.new, **types.changed}.items():
        rows = list(tables.get(name, []))
        if name in types.new and rows:
            what = f"New since an earlier build of {ledger.revision}" if name in ledger.sheets else "In use again"
        if rows and Revision(*rows[-1]).letter == job.revision:
            earlier = Revision(*rows.pop()).what
            is_first_issue = not rows
            what = earlier if is_first_issue or earlier == what else f"{earlier}; {what}"[-LONGEST_LINE:]
        tables[name] = [*rows, [job.revision, f"{job.made:%Y-%m-%d}", what]]
    return tables


def _flags(issued: Mapping[str, int], counts: Mapping[str, int]) -> dict[str, str]:
    """Return what the schedule says beside each mark that is new, or whose count has changed."""
    flags = {}
    for mark, count in counts.items():
        if mark not in issued:
            flags[mark] = "New"
        elif issued[mark] != count:
            flags[mark] = f"The count was {issued[mark]}"
    return flags
