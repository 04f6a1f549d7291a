"""Element sheets: which type goes at which end of each beam, and at which level and face of each column."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import groupby

from bsfgeom.export.display import Display
from bsfgeom.export.paper.canvas import LARGE, NORMAL, Canvas, Page, Text
from bsfgeom.export.paper.frame import ROOM, Column, heading_row, row, title_blocks
from bsfgeom.model.job import Connection, Job

ROW = 5.2
KEY = 44.0  # the height that is left for the key on each sheet
_NOTE = (
    "A connection's beam half goes into the beam, and its other half into the support. A level is that of the beam's "
    "top. Take lengths and levels that are not given here from the element's own drawing."
)
_NODES = "In a node, the links C1 and C2 are those of the type at box A, whose sheet shows all the boxes."


def _order(text: str) -> list[tuple[int, str]]:
    """B2 comes before B10."""
    return [(len(part), part) if part.isdigit() else (99, part) for part in re.findall(r"\d+|\D+", text)]


def _grouped(connections: Iterable[Connection], key: Callable[[Connection], str]) -> dict[str, list[Connection]]:
    found: dict[str, list[Connection]] = {}
    for connection in connections:
        found.setdefault(key(connection), []).append(connection)
    return {name: found[name] for name in sorted(filter(None, found), key=_order)}


def _level(connection: Connection, display: Display) -> str:
    return "" if connection.on.level is None else display.length(connection.on.level)


def _beams(job: Job, display: Display) -> tuple[list[Column], list[list[str]]]:
    mm = display.unit("mm")
    end = [
        Column("Connection", 36),
        Column("Type", 14, "centre"),
        Column("Unit", 16),
        Column("On", 40),
        Column(f"Cut back, {mm}", 22, "right"),
    ]
    columns = [
        Column("Beam", 40),
        Column("Count", 14, "right"),
        Column(f"Web, {mm}", 28),
        Column(f"Length, {mm}", 28, "right"),
        Column(f"Level, {mm}", 24, "right"),
    ]
    columns += [
        replace(c, heading=f"{which}: {c.heading.lower()}") if not i else c
        for which in ("Start", "End")
        for i, c in enumerate(end)
    ]
    rows = []
    for name, ends in _grouped(job.connections, lambda c: c.on.beam).items():
        ends.sort(key=lambda c: ("start", "", "end").index(c.on.end))
        first, sizes = ends[0], {s.key: s.value for s in ends[0].design.calculation.settings}
        web = "×".join(display.length(float(sizes[key])) for key in ("beam_width", "beam_height") if key in sizes)
        long = display.length(first.placement.beam_length) if first.placement else ""
        no_start = len(ends) == 1 and first.on.end == "end"
        cells = [""] * len(end) if no_start else []
        for c in ends[:2]:
            on = c.on.support
            if c.on.face and c.on.support:
                on += f", face {c.on.face}"
            cells += [
                c.id,
                c.type or "FAILS",
                c.design.unit,
                on,
                display.length(c.placement.cut_back) if c.placement else "",
            ]
        rows.append(
            [name, str(first.quantity), web, long, _level(first, display), *cells, *[""] * (2 * len(end) - len(cells))]
        )
    return columns, rows


def _columns(job: Job, display: Display) -> tuple[list[Column], list[list[str]]]:
    columns = [Column("Column", 40), Column("Count", 14, "right"), Column(f"Level, {display.unit('mm')}", 24, "right")]
    columns += [Column(f"Face {face}: type (box), connection", 70) for face in (1, 2, 3, 4)] + [
        Column("Links of", 32, "centre")
    ]
    rows = []
    for name, boxes in _grouped(
        (c for c in job.connections if c.design.kind == "beam-column"), lambda c: c.on.support
    ).items():
        for _, level in groupby(sorted(boxes, key=lambda c: c.on.level or 0), lambda c: c.on.level):
            here = list(level)
            faces = [
                "; ".join(
                    f"{c.type or 'FAILS'}{f' ({c.node.box})' if c.node else ''}, {c.id}"
                    for c in here
                    if (c.on.face or 1) == face
                )
                for face in (1, 2, 3, 4)
            ]
            links = dict.fromkeys(c.node.lead_type if c.node else c.type for c in here if c.type)
            rows.append([name, str(here[0].quantity), _level(here[0], display), *faces, ", ".join(filter(None, links))])
    return columns, rows


def _filled(columns: list[Column], rows: list[list[str]]) -> tuple[list[Column], list[list[str]]]:
    """Less the columns of which the input says nothing."""
    kept = [j for j in range(len(columns)) if any(cells[j] for cells in rows)]
    return [columns[j] for j in kept], [[cells[j] for j in kept] for cells in rows]


def _key(canvas: Canvas, job: Job, *, columns: bool) -> None:
    left, foot, right, _ = ROOM
    if not columns:
        canvas.fitted(_NOTE, (left + 2, foot, right - 120, foot + KEY - 4), NORMAL)
        return
    x, y = left + 30, foot + KEY / 2 - 2
    canvas.rectangle("CONCRETE", (x - 8, y - 8, x + 8, y + 8))
    for face, (dx, dy) in enumerate(((1, 0), (0, 1), (-1, 0), (0, -1)), 1):
        canvas.write(Text(x + 17 * dx, y + 11.5 * dy - 1.2, f"Face {face}", NORMAL, "centre"))
    seen = "A column from above."
    if job.picture:
        seen += " Face 1 looks most nearly along the model's x."
    canvas.fitted(f"{seen} {_NODES} {_NOTE}", (left + 62, foot, right - 120, foot + KEY - 4), NORMAL)


def element_pages(job: Job) -> list[Page]:
    display, pages, (left, foot, _, top) = Display(job.units == "imperial"), list[Page](), ROOM
    level = foot
    tables = {"Beams": _filled(*_beams(job, display)), "Columns": _filled(*_columns(job, display))}
    for title, (columns, rows) in tables.items():
        for i, cells in enumerate(rows):
            full = level - ROW - 16 * (not i) < foot + KEY
            if full:
                pages.append(Page("Elements", Canvas()))
                _key(pages[-1].canvas, job, columns=bool(tables["Columns"][1]))
                level = top
            if full or not i:
                pages[-1].canvas.write(Text(left + 2, level - 6.5, title, LARGE))
                level = heading_row(pages[-1].canvas, columns, left, level - 9, 6)
            level = row(pages[-1].canvas, columns, left, level, ROW, cells, NORMAL)
    title_blocks(
        pages, job, f"Which type goes where. {display.lengths_in}", "All", str(sum(t.quantity for t in job.types))
    )
    return pages
