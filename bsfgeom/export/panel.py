"""The panel of a shop drawing: the load, the parts and bars, the conditions, the notes and the revisions."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence

from bsfgeom.export.display import STAYS_EUROCODE, Display
from bsfgeom.export.paper import fonts
from bsfgeom.export.paper.canvas import LARGE, NORMAL, Box, Canvas, Text
from bsfgeom.export.paper.frame import Column, heading_row, row
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.job import ConnectionType, Job, Revision
from bsfgeom.model.text import some
from bsfgeom.model.views import Sheet

WIDTH = 100.0
ROW = 3.7
_MOST_IDS, _MOST_CUTS, _MOST_REVISIONS = 40, 4, 4
_LABELS = (
    "A label gives the count, the diameter, any pitch c, and the (schedule mark). "
    "Where c is a range, follow the dimensions. "
    "Bars' sizes are outer, and radii inner."
)


def panel(canvas: Canvas, box: Box, job: Job, kind: ConnectionType, sheet: Sheet, display: Display) -> None:
    left, foot, right, top = box
    design, members = kind.design, sheet.members
    canvas.line("TABLE", (left, foot), (left, top))
    loads = ", ".join(f"{key.replace('_', ' ')} {display.quantity(load, 'kN')}" for key, load in kind.loads.items())
    together = list(kind.loads.values()) in ([float(s.value) for s in c.design.loads] for c in kind.connections)
    canvas.fitted(
        f"{design.unit}. Design {loads} (ULS{'' if together else '; each the greatest, not together'})",
        (left + 1, top - 8, right, top),
        LARGE,
    )
    level = _parts(canvas, left, top - 8, job, kind, members, display) if sheet.lists else top - 8
    foot = _revisions(canvas, left, foot, job.revisions.get(kind.name) or [job.revision_of(kind.name)])

    own = [f"{bar.name} {bar.count}Ø{bar.diameter:g}" for bar in design.own_bars if bar.member in members]
    marks = {bar.mark for bar in design.bars if bar.member in members and sheet.lists}
    warnings = dict.fromkeys(line for c in kind.connections for line in c.design.calculation.warnings)
    notes = [words for member, words in design.notes if member in ("", sheet.about)]
    if own and sheet.lists:
        notes.append(f"Not scheduled, and drawn with thin lines: {', '.join(own)}. The layout relies on their places.")
    notes += _own_warnings(warnings if sheet.lists else (), marks, design)
    notes = [display.sentence(note) for note in notes]
    if display.imperial:
        notes.insert(0, STAYS_EUROCODE)
    if marks:
        notes.append(_LABELS)
    notes += _node_notes(kind, sheet)
    if sheet.lists:
        notes += _cut_notes(kind, members)
        notes.append("Do not cast before a qualified engineer has checked the calculation.")
    ids = [c.id for c in kind.connections]
    shown = max(1, sum(sum(map(len, ids[:n])) < 300 for n in range(1, min(len(ids), _MOST_IDS) + 1)))
    more = f" and {len(ids) - shown} more, listed in schedule.xlsx" if len(ids) > shown else ""
    terms = [display.sentence(c.text) for c in kind.conditions if c.member in ("", *members)]
    lists = [
        ("Order of assembly", sheet.steps),
        ("Notes", [*notes, f"Connections of this type: {', '.join(ids[:shown])}{more}"]),
        ("Conditions on which the design holds", terms),
    ]
    _numbered(canvas, (left, foot, right, level), [entry for entry in lists if entry[1]])


def _own_warnings(warnings: Iterable[str], marks: Collection[str], design: ConnectionDesign) -> Iterator[str]:
    """One that starts with the marks of bars names only those of this sheet, and is left out where it has none."""
    for warning in warnings:
        head, _, words = warning.partition(":")
        if not {bar.mark for bar in design.bars} & set(named := head.split(", ")):
            yield warning
        elif own := [mark for mark in named if mark in marks]:
            yield f"{', '.join(own)}:{words}"


def _parts(
    canvas: Canvas, left: float, top: float, job: Job, kind: ConnectionType, members: Collection[str], display: Display
) -> float:
    design, mm = kind.design, display.unit("mm")
    columns = [
        Column("Mark", 10),
        Column("Count", 10, "right"),
        Column("Parts and bars of one connection", 66),
        Column(display.unit("kg"), 14, "right"),
    ]
    boxes = (article for article in design.share.guest_articles if article.mark[0] in "URA")
    lines = [(a.mark, a.count, a.name, a.count * a.mass) for a in design.articles if a.member in members]
    lines += [(a.mark, a.count, a.name, 0) for a in boxes if a.member in members]
    for bar in (bar for bar in design.bars if bar.member in members):
        cut = display.length(bar.shape.cut_length)
        words = f"{bar.name} Ø{bar.diameter:g}, {cut} {mm}, schedule mark {job.mark_of(bar)}"
        lines.append((bar.mark, bar.count, words, bar.count * bar.shape.mass))
    level = heading_row(canvas, columns, left, top, ROW + 0.5)
    for mark, count, words, mass in lines:
        level = row(canvas, columns, left, level, ROW, [mark, str(count), words, display.mass(mass) if mass else ""])
    return row(canvas, columns, left, level, ROW, ["", "", "All", display.mass(sum(line[3] for line in lines))])


def _revisions(canvas: Canvas, left: float, foot: float, revisions: Sequence[Revision]) -> float:
    """The newest ones, standing on the title block. Gives the table's top."""
    columns, shown = [Column("Revision", 15), Column("Date", 18), Column("Change", 67)], revisions[-_MOST_REVISIONS:]
    top = foot + (ROW + 1) * (len(shown) + 1)
    level = heading_row(canvas, columns, left, top, ROW + 1)
    for revision in shown:
        level = row(canvas, columns, left, level, ROW + 1, [revision.letter, revision.date, revision.what])
    return top


def _numbered(canvas: Canvas, box: Box, lists: Sequence[tuple[str, Sequence[str]]]) -> None:
    """Titled lists, each numbered, in the largest lettering that fits."""
    left, foot, right, level = box
    size = NORMAL

    def lines(entry: str) -> list[str]:
        return [line for part in entry.split("\n") for line in fonts.wrapped(part, size, right - left - 9.5)]

    entries = [entry for _, listed in lists for entry in listed]
    while sum(1.5 * len(lines(entry)) + 0.3 for entry in entries) * size > level - foot - 2 - 5.6 * len(lists):
        size *= 0.93
    for title, listed in lists:
        canvas.write(Text(left + 2, level - 4.6, title, NORMAL))
        level -= 5.6
        for number, entry in enumerate(listed, 1):
            canvas.write(Text(left + 6.5, level - 1.5 * size, f"{number}.", size, "right"))
            for line in lines(entry):
                level -= 1.5 * size
                canvas.write(Text(left + 7.8, level, line, size))
            level -= 0.3 * size


def _node_notes(kind: ConnectionType, sheet: Sheet) -> list[str]:
    if kind.design.share.guest_parts and "column" in sheet.members:
        if not sheet.lists:
            return []
        return ["The boxes with a letter are ordered with their own connections, with two nuts to a rod."]
    boxes = sorted({f"{c.node.box} of {c.node.lead_type}" for c in kind.connections if c.node and c.node.lead != c.id})
    if not boxes:
        return []
    return [f"The column is drawn with its node. This connection's box is {', or '.join(boxes)}."]


def _cut_notes(kind: ConnectionType, members: Collection[str]) -> list[str]:
    cuts: dict[tuple[float, float], list[str]] = {}
    for c in kind.connections:
        if c.placement and c.placement.cut_back and "beam" in members:
            cuts.setdefault((c.placement.beam_length, c.placement.cut_back), []).append(c.id)
    notes = [
        f"The beam is {long:.0f} mm long, with {cut:.0f} mm taken off the modelled one at this end: {some(ids, 4)}."
        for (long, cut), ids in sorted(cuts.items())[:_MOST_CUTS]
    ]
    if len(cuts) > _MOST_CUTS:
        notes.append("The lengths of the other beams are in schedule.xlsx.")
    return notes
