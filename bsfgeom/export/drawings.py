"""The shop drawings of one connection type."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Sequence

from bsfgeom.export.display import STAYS_EUROCODE, Display
from bsfgeom.export.paper import fonts
from bsfgeom.export.paper.canvas import LARGE, SMALL, Box, Canvas, Page, Text
from bsfgeom.export.paper.frame import ROOM, Column, heading_row, row, title_blocks
from bsfgeom.export.paper.layout import lay_out
from bsfgeom.export.paper.linework import linework
from bsfgeom.export.schedule.sheets import schedule_pages
from bsfgeom.model.job import ConnectionType, Job, ScheduleRow
from bsfgeom.model.text import some

PANEL = 116.0
_MOST_IDS, _MOST_CUTS = 40, 4


def drawing_pages(job: Job, kind: ConnectionType) -> list[Page]:
    detail, display = kind.detail, Display(job.units == "imperial")
    pages = []
    for sheet in detail.sheets:
        canvas, (left, foot, right, top) = Canvas(), ROOM
        if sheet.lists:
            right -= PANEL
            _panel(canvas, (right, foot, right + PANEL, top), job, kind, sheet.members, display)
        works = [linework(detail, sheet.members, view) for view in sheet.views]
        sections = [v for other in detail.sheets if other.members == sheet.members for v in other.views if v.letter]
        pages.append(Page(sheet.title, canvas, lay_out(canvas, (left, foot, right, top), works, display, sections)))
    bars = [ScheduleRow(job.mark_of(bar), bar.shape, bar.grade, bar.count, (("", bar.mark),)) for bar in detail.bars]
    pages += schedule_pages(bars, display, "Bars of one connection")
    subject = f"{detail.title}, {detail.unit}. {display.lengths_in}"
    title_blocks(pages, job, subject, kind.name, str(kind.quantity))
    return pages


def _panel(
    canvas: Canvas, box: Box, job: Job, kind: ConnectionType, members: Collection[str], display: Display
) -> None:
    left, foot, right, top = box
    detail, mm = kind.detail, display.unit("mm")
    canvas.line("TABLE", (left, foot), (left, top))
    canvas.write(Text(left + 2, top - 6, "Parts and bars of one connection", LARGE))
    columns = [
        Column("Mark", 11),
        Column("Count", 11, "right"),
        Column("Description", 76),
        Column(f"Mass, {display.unit('kg')}", 18, "right"),
    ]
    lines = [
        (a.mark, a.count, a.name, a.count * a.mass)
        for a in detail.articles + detail.guests.articles
        if a.member in members
    ]
    for bar in (bar for bar in detail.bars if bar.member in members):
        cut = display.length(bar.shape.cut_length)
        words = f"{bar.name} Ø{bar.diameter:g}, {cut} {mm}, schedule mark {job.mark_of(bar)}"
        lines.append((bar.mark, bar.count, words, bar.count * bar.shape.mass))
    level = heading_row(canvas, columns, left, top - 9)
    for mark, count, words, mass in lines:
        level = row(canvas, columns, left, level, 4.4, [mark, str(count), words, display.mass(mass)])
    level = row(canvas, columns, left, level, 4.4, ["", "", "All", display.mass(sum(line[3] for line in lines))])

    warnings = dict.fromkeys(line for c in kind.connections for line in c.detail.calculation.warnings)
    own = [f"{bar.name}: {bar.count} Ø{bar.diameter:g}." for bar in detail.context if bar.member in members]
    notes = [
        *(words for member, words in detail.notes if member in ("", *members)),
        *([" ".join(own)] if own else []),
        *warnings,
        *_node_notes(kind, members),
        *_cut_notes(kind, members),
    ]
    notes = [*[STAYS_EUROCODE] * display.imperial, *map(display.sentence, notes)]
    notes.append("Do not cast before a qualified engineer has checked the calculation.")
    ids = [c.id for c in kind.connections]
    shown = max(1, sum(sum(map(len, ids[:n])) < 300 for n in range(1, min(len(ids), _MOST_IDS) + 1)))
    more = f" and {len(ids) - shown} more, listed in schedule.xlsx" if len(ids) > shown else ""
    terms = [display.sentence(c.text) for c in kind.conditions if c.member in ("", *members)]
    lists = [
        ("Conditions on which the design holds", terms),
        ("Notes", [*notes, f"Connections of this type:\n{', '.join(ids[:shown])}{more}"]),
    ]
    _numbered(canvas, (left, foot, right, level), [entry for entry in lists if entry[1]])


def _numbered(canvas: Canvas, box: Box, lists: Sequence[tuple[str, Sequence[str]]]) -> None:
    """Titled lists, numbered through, in the largest lettering that fits."""
    left, foot, right, level = box
    size = SMALL

    def lines(entry: str) -> list[str]:
        return [line for part in entry.split("\n") for line in fonts.wrapped(part, size, right - left - 12)]

    entries = [entry for _, listed in lists for entry in listed]
    while sum(1.6 * len(lines(entry)) + 0.5 for entry in entries) * size > level - foot - 2 - 8.5 * len(lists):
        size *= 0.95
    numbers = itertools.count(1)
    for title, listed in lists:
        canvas.write(Text(left + 2, level - 6.5, title, LARGE))
        level -= 8.5
        for entry, number in zip(listed, numbers, strict=False):
            canvas.write(Text(left + 6.5, level - 1.6 * size, f"{number}.", size, "right"))
            for line in lines(entry):
                level -= 1.6 * size
                canvas.write(Text(left + 7.8, level, line, size))
            level -= 0.5 * size


def _node_notes(kind: ConnectionType, members: Collection[str]) -> list[str]:
    if kind.detail.guests.parts and "column" in members:
        return ["The boxes with a letter are ordered with their own connections."]
    boxes = sorted({f"{c.node.box} of {c.node.lead_type}" for c in kind.connections if c.node and c.node.lead != c.id})
    return [f"The column is drawn with its node. This connection's box is {', or '.join(boxes)}."] * bool(boxes)


def _cut_notes(kind: ConnectionType, members: Collection[str]) -> list[str]:
    cuts: dict[tuple[float, float], list[str]] = {}
    for c in kind.connections:
        if c.placement and c.placement.cut_back and "beam" in members:
            cuts.setdefault((c.placement.beam_length, c.placement.cut_back), []).append(c.id)
    return [
        f"The beam is {long:.0f} mm long, with {cut:.0f} mm taken off the modelled one at this end: {some(ids, 4)}."
        for (long, cut), ids in sorted(cuts.items())[:_MOST_CUTS]
    ] + ["The lengths of the other beams are in schedule.xlsx."] * (len(cuts) > _MOST_CUTS)
