"""The A3 frame with its title block, and ruled tables."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Literal

from bsfgeom.export.paper.canvas import LARGE, NORMAL, SMALL, Box, Canvas, Page, Text
from bsfgeom.model.job import Job

FRAME: Box = (20.0, 10.0, 410.0, 287.0)
TITLE_HEIGHT = 17.0
ROOM: Box = (FRAME[0], FRAME[1] + TITLE_HEIGHT, FRAME[2], FRAME[3])


@dataclass(frozen=True)
class Column:
    heading: str
    width: float
    align: Literal["left", "centre", "right"] = "left"


def row(
    canvas: Canvas,
    columns: Sequence[Column],
    left: float,
    top: float,
    height: float,
    cells: Sequence[str],
    size: float = SMALL,
) -> float:
    """Draw a row with its rules, and give the level of its foot."""
    edges = list(accumulate((column.width for column in columns), initial=left))
    foot = top - height
    for column, (x0, x1), words in zip(columns, pairwise(edges), cells, strict=True):
        canvas.fitted(words, (x0, foot, x1, top), size, column.align)
    for x in edges:
        canvas.line("TABLE", (x, top), (x, foot))
    canvas.line("TABLE", (left, foot), (edges[-1], foot))
    return foot


def heading_row(canvas: Canvas, columns: Sequence[Column], left: float, top: float, height: float = 5.0) -> float:
    canvas.line("TABLE", (left, top), (left + sum(column.width for column in columns), top))
    return row(canvas, columns, left, top, height, [column.heading for column in columns])


def title_blocks(pages: Sequence[Page], job: Job, subject: str, mark: str, quantity: str) -> None:
    """A type has its own revision, and any other `mark` the project's."""
    revision = job.revision_of(mark)
    for number, page in enumerate(pages, 1):
        fields = (
            ("Project", 100, job.name, LARGE),
            (subject, 98, page.name, LARGE),
            ("Mark", 20, mark, 5.0),
            ("Quantity", 20, quantity, LARGE),
            ("Scale (A3)", 20, f"1:{page.scale:g}" if page.scale != 1 else "none", LARGE),
            ("Revision", 20, revision.letter, LARGE),
            ("Date", 26, revision.date, NORMAL),
            ("Drawn", 33, job.drawn, NORMAL),
            ("Checked", 33, job.checked, NORMAL),
            ("Sheet", 20, f"{number} of {len(pages)}", NORMAL),
        )
        canvas, (x, foot, right, _), top = page.canvas, FRAME, ROOM[1]
        canvas.rectangle("FRAME", FRAME)
        canvas.line("FRAME", (x, top), (right, top))
        for label, width, words, size in fields:
            canvas.write(Text(x + 1, top - 3.2, label, 1.8))
            canvas.fitted(words, (x, foot + 0.5, x + width, top - 4.2), size)
            x += width
            canvas.line("TABLE", (x, foot), (x, top))
