"""The report's tables of the forces on each piece."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from bsfgeom.export.display import Display
from bsfgeom.export.report.binding import Binder
from bsfgeom.export.report.document import a4
from bsfgeom.model.job import Job
from bsfgeom.model.piece_forces import force_tables

ROWS_IN_A_PART = 600  # some twenty pages. The typesetter's memory grows with the pages that it sets at once


def add_forces(binder: Binder, job: Job, display: Display) -> None:
    """Bind the tables after what the `binder` has."""
    for number, pieces in enumerate(_in_parts(job, display)):
        data = {"pieces": pieces, "first": number == 0, "part": "Forces"}
        binder.add([job.version, data], partial(a4, "forces", "calculation", job, data, headed=False))


def _in_parts(job: Job, display: Display) -> Iterator[list[dict[str, object]]]:
    """Yield as many tables at a time as make one part of the report."""
    part: list[dict[str, object]] = []
    count = 0
    for table in force_tables(job.built):
        rows = [display.condition(row.force) | {"where": row.where} for row in table.rows]
        part.append({"title": table.title, "rows": rows})
        count += len(rows)
        if count >= ROWS_IN_A_PART:
            yield part
            part = []
            count = 0
    if part:
        yield part
