"""The panel of a shop drawing: the load, the parts and bars, the notes, the requirements and the revisions."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from bsfgeom.export.display import Display
from bsfgeom.export.panel_notes import sheet_notes, sheet_requirements
from bsfgeom.export.paper import fonts
from bsfgeom.export.paper.canvas import LARGE, NORMAL, Box, Canvas, Text
from bsfgeom.export.paper.frame import Column, heading_row, row
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.job import ConnectionType, Job, Revision
from bsfgeom.model.views import Sheet

# Lengths on paper, in mm
WIDTH = 100.0
ROW = 3.7
_HEADLINE_HEIGHT = 8
_TITLE_HEIGHT = 5.6  # of a numbered list

# In heights of the lettering
_LINE_PITCH = 1.5
_BETWEEN_ENTRIES = 0.3

_MOST_REVISIONS = 4
_GUEST_MARKS = ("U", "R", "A")  # of another connection's box, the table lists the unit, the rods and their plates


@dataclass(frozen=True)
class _Item:
    """A row of the table of parts and bars."""

    mark: str
    count: int
    description: str
    mass: float  # of all its pieces, in kg; 0 where another connection orders them


def panel(canvas: Canvas, box: Box, job: Job, connection_type: ConnectionType, sheet: Sheet, display: Display) -> None:
    """Draw the panel in `box`. The numbered lists take the room that the two tables leave between them."""
    left, foot, right, top = box
    canvas.line("TABLE", (left, foot), (left, top))

    level = top - _HEADLINE_HEIGHT
    canvas.fitted(_headline(connection_type, display), (left + 1, level, right, top), LARGE)
    if sheet.lists:
        items = _items(job, connection_type.design, sheet.members, display)
        level = _item_table(canvas, left, level, items, display)

    revisions = job.revisions.get(connection_type.name) or [job.revision_of(connection_type.name)]
    revisions_top = _revision_table(canvas, left, foot, revisions)

    lists = {
        "Order of assembly": sheet.steps,
        "Notes": sheet_notes(connection_type, sheet, display),
        "Requirements for the factory": sheet_requirements(connection_type, sheet, "factory", display),
        "Requirements for the erector": sheet_requirements(connection_type, sheet, "erector", display),
    }
    filled = {title: entries for title, entries in lists.items() if entries}
    _numbered_lists(canvas, (left, revisions_top, right, level), filled)


def _headline(connection_type: ConnectionType, display: Display) -> str:
    """Return the unit and the greatest of each load."""
    loads = [f"{key.replace('_', ' ')} {display.quantity(load, 'kN')}" for key, load in connection_type.loads.items()]
    remark = "ULS" if _loads_act_together(connection_type) else "ULS; each the greatest, not together"
    return f"{connection_type.design.unit}. Design {', '.join(loads)} ({remark})"


def _loads_act_together(connection_type: ConnectionType) -> bool:
    """Return whether one connection of the type has the greatest of every load."""
    greatest = list(connection_type.loads.values())
    for connection in connection_type.connections:
        own = [float(load.value) for load in connection.design.loads]
        if own == greatest:
            return True
    return False


def _items(job: Job, design: ConnectionDesign, members: Collection[str], display: Display) -> list[_Item]:
    """Return what goes into the members: the bought parts, the other boxes of a node, and the bars."""
    items = []
    for article in design.articles:
        if article.member in members:
            items.append(_Item(article.mark, article.count, article.name, article.count * article.mass))
    for article in design.share.guest_articles:
        if article.member in members and article.mark.startswith(_GUEST_MARKS):
            items.append(_Item(article.mark, article.count, article.name, mass=0))
    for bar in design.bars:
        if bar.member in members:
            cut_length = f"{display.length(bar.shape.cut_length)} {display.unit('mm')}"
            description = f"{bar.name} Ø{bar.diameter:g}, {cut_length}, schedule mark {job.mark_of(bar)}"
            items.append(_Item(bar.mark, bar.count, description, bar.count * bar.shape.mass))
    return items


def _item_table(canvas: Canvas, left: float, top: float, items: Sequence[_Item], display: Display) -> float:
    """Draw the table of parts and bars down from `top`, and return the level of its foot."""
    columns = [
        Column("Mark", 10),
        Column("Count", 10, "right"),
        Column("Parts and bars of one connection", 66),
        Column(display.unit("kg"), 14, "right"),
    ]
    level = heading_row(canvas, columns, left, top, ROW + 0.5)
    for item in items:
        mass = display.mass(item.mass) if item.mass else ""
        level = row(canvas, columns, left, level, ROW, [item.mark, str(item.count), item.description, mass])
    total = display.mass(sum(item.mass for item in items))
    return row(canvas, columns, left, level, ROW, ["", "", "All", total])


def _revision_table(canvas: Canvas, left: float, foot: float, revisions: Sequence[Revision]) -> float:
    """Draw the newest revisions, standing on the title block, and return the level of the table's top."""
    columns = [Column("Revision", 15), Column("Date", 18), Column("Change", 67)]
    shown = revisions[-_MOST_REVISIONS:]
    row_height = ROW + 1
    top = foot + row_height * (len(shown) + 1)
    level = heading_row(canvas, columns, left, top, row_height)
    for revision in shown:
        level = row(canvas, columns, left, level, row_height, [revision.letter, revision.date, revision.what])
    return top


def _numbered_lists(canvas: Canvas, box: Box, lists: Mapping[str, Sequence[str]]) -> None:
    """Draw each list under its title, with its entries numbered, in the largest lettering that fits."""
    left, foot, right, level = box
    width = right - left - 9.5  # less the numbers and the margins
    height = level - foot - 2 - _TITLE_HEIGHT * len(lists)
    all_entries = [entry for entries in lists.values() for entry in entries]
    size = NORMAL
    while _height_of(all_entries, size, width) > height:
        size *= 0.93

    for title, entries in lists.items():
        canvas.write(Text(left + 2, level - 4.6, title, NORMAL))
        level -= _TITLE_HEIGHT
        for number, entry in enumerate(entries, 1):
            canvas.write(Text(left + 6.5, level - _LINE_PITCH * size, f"{number}.", size, "right"))
            for line in _lines(entry, size, width):
                level -= _LINE_PITCH * size
                canvas.write(Text(left + 7.8, level, line, size))
            level -= _BETWEEN_ENTRIES * size


def _height_of(entries: Sequence[str], size: float, width: float) -> float:
    return sum(_LINE_PITCH * len(_lines(entry, size, width)) + _BETWEEN_ENTRIES for entry in entries) * size


def _lines(entry: str, size: float, width: float) -> list[str]:
    lines: list[str] = []
    for paragraph in entry.split("\n"):
        lines += fonts.wrapped(paragraph, size, width)
    return lines
