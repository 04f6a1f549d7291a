"""changes.pdf: which sheets to issue again or withdraw, and which marks and counts have changed."""

from __future__ import annotations

from bsfgeom.export.report.document import a4
from bsfgeom.export.schedule.sheets import uses
from bsfgeom.model.job import Job
from bsfgeom.model.text import some


def changes(job: Job) -> bytes:
    assert job.changes
    types, marks, connections = job.changes.types, job.changes.marks, job.changes.connections
    rows, issue = {row.mark: row for row in job.schedule}, {**types.changed, **types.new}
    untouched = [kind.name for kind in job.types if kind.name not in (*issue, *job.changes.redrafted)]

    def bar(mark: str, what: str) -> list[str]:
        return [
            mark,
            what,
            f"Ø{rows[mark].shape.diameter:g}",
            f"{rows[mark].shape.cut_length:.0f}",
            uses(rows[mark], 12),
        ]

    about = ("Mark", "Count", "Size", "Cut length, mm", "Used as")
    moved = {**{name: f"new, {kind}" for name, kind in connections.new.items()}, **connections.changed}
    moved |= {name: f"removed, was {kind}" for name, kind in connections.withdrawn.items()}
    sheets = [[name, job.revision_of(name).letter, f"drawings/{name}.pdf, .dxf", what] for name, what in issue.items()]
    if marks:
        sheets.append(["Bar schedule", job.revision, "schedule.*, bars.abs", "The marks below"])
    if job.has_elements and connections:
        sheets.append(["Elements", job.revision, "elements.pdf, .dxf", "The connections below"])
    replaced = {name: job.revisions[name][-2:] for name in types.changed}
    withdraw = [[name, "All", why] for name, why in types.withdrawn.items()]
    withdraw += [[name, r[0].letter, f"Replaced by revision {r[1].letter}"] for name, r in replaced.items() if r[1:]]
    tables = [
        ("Sheets to issue", ("Sheets", "Revision", "Files", "Change"), sheets),
        ("Sheets to withdraw", ("Sheets", "Revision", "Why"), withdraw),
        ("New bar marks", about, [bar(mark, count) for mark, count in marks.new.items()]),
        ("Bar marks with a new count", about, [bar(mark, counts) for mark, counts in marks.changed.items()]),
        ("Withdrawn bar marks: do not bend these", ("Mark", "Earlier count"), list(map(list, marks.withdrawn.items()))),
        ("Connections", ("Id", "Change"), list(map(list, moved.items()))),
    ]
    data = {
        "since": job.changes.since,
        "tables": tables,
        "redrafted": some(job.changes.redrafted, 30),
        "untouched": f"The sheets of {some(untouched, 30)} stay as they were issued." if untouched else "",
    }
    return a4("changes", "changes", job, data)
