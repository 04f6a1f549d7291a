"""The schedule on A3 sheets."""

from __future__ import annotations

from bsfgeom.export.bending import dimensions, look_alikes
from bsfgeom.export.bvbs import for_the_bender
from bsfgeom.export.display import STAYS_EUROCODE, Display
from bsfgeom.export.paper import fonts
from bsfgeom.export.paper.canvas import NORMAL, SMALL, Canvas, Fill, Page, Text
from bsfgeom.export.paper.frame import ROOM, Column, heading_row, row, title_blocks
from bsfgeom.export.schedule.sketch import WIDTH, height_of, sketch, splay
from bsfgeom.model.bars import LARGE_MANDREL, SADDLE_CODE, Shape
from bsfgeom.model.job import Job, ScheduleRow, steel_by_diameter

BORROWED = (
    "The shape codes' numbers are those of BS 8666, and nothing else is: hooks follow EN 1992-1-1 and are shorter than "
    "in BS 8666:2020, and lengths are not rounded as it asks."
)
LEGEND = (
    f"{BORROWED} Dimensions are outer, radii r and mandrels inner, and the cut length is the centre line. Sketches are "
    "not to scale. Code 99 is symmetric; its legs leave the crown's bend r1 on a tangent, and D runs back parallel to "
    "them. Unless it is flat, it has no geometry in bars.abs."
)
_MOST_USES = 12


def remarks_of(job: Job) -> dict[str, str]:
    """By schedule mark."""
    alike = look_alikes(job)
    by_mark = {}
    for entry in job.schedule:
        remarks = []
        if entry.mark in job.flags:
            remarks.append(f"Revision {job.revision}: {job.flags[entry.mark].lower()}.")
        remarks += _remarks(entry.shape)
        if entry.mark in alike:
            remarks.append(f"Nearly like {', '.join(alike[entry.mark])}: tag it.")
        by_mark[entry.mark] = " ".join(remarks)
    return by_mark


def _remarks(shape: Shape) -> list[str]:
    said = ["Flat."] if shape.code == SADDLE_CODE and shape.flat else []
    if shape.code == SADDLE_CODE and splay(shape) > 0.05:
        said.append(f"Legs splay {splay(shape):.1f}°.")
    if max(shape.mandrels, default=0) > LARGE_MANDREL:
        said.append("Large mandrel.")
    return said


def uses(entry: ScheduleRow, most: int | None = None) -> str:
    names = [f"{kind} {role}".strip() for kind, role in entry.uses]
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if most and len(names) > most else "")


def _cells(entry: ScheduleRow, remarks: str, display: Display) -> list[str]:
    shape = entry.shape
    sizes = ", ".join(f"{k}={display.length(v, 1 if k[0] == 'r' else 0)}" for k, v in dimensions(shape).items())
    return [
        entry.mark,
        uses(entry, _MOST_USES),
        str(entry.count),
        f"Ø{shape.diameter:g}",
        entry.grade,
        display.length(shape.cut_length),
        display.mass(shape.mass),
        display.mass(entry.mass),
        shape.code,
        "/".join(dict.fromkeys(display.length(m) for m in shape.mandrels[len(shape.mandrels) // 2 :])),
        f"{sizes}. {remarks}".strip(),
        "",
    ]


def _pages(job: Job, display: Display, title: str, notice: str) -> list[Page]:
    entries, remarks = job.schedule, remarks_of(job)
    mm, kg = display.unit("mm"), display.unit("kg")
    columns = [
        Column("Mark", 13, "centre"),
        Column("Used as", 34),
        Column("Count", 15, "right"),
        Column("Size", 13, "centre"),
        Column("Grade", 17, "centre"),
        Column(f"Cut length, {mm}", 18, "right"),
        Column(f"Mass of one, {kg}", 17, "right"),
        Column(f"Mass of all, {kg}", 21, "right"),
        Column("Shape code", 13, "centre"),
        Column(f"Mandrels, {mm}", 27, "centre"),
        Column(f"Dimensions, {mm}", 52),
        Column("Sketch", WIDTH, "centre"),
    ]
    left, foot, right, top = ROOM
    notes = [LEGEND]
    if display.imperial:
        notes.append(STAYS_EUROCODE)
    notes.append(notice)
    if job.flags:
        notes.append(f"A black triangle flags a mark that is new in revision {job.revision}, or has a new count.")
    legend = [line for note in notes for line in fonts.wrapped(note, SMALL, right - left - 4)]
    pages: list[Page] = []
    level = foot

    def room_for(height: float, headed: bool) -> Canvas:
        nonlocal level
        if level - height < foot + 3.2 * len(legend) + 2:
            pages.append(Page(title, Canvas()))
            level = heading_row(pages[-1].canvas, columns, left, top, 8) if headed else top
            for i, line in enumerate(reversed(legend)):
                pages[-1].canvas.write(Text(left + 2, foot + 2 + 3.2 * i, line, SMALL))
        return pages[-1].canvas

    for entry in entries:
        canvas = room_for(height_of(entry.shape), headed=True)
        level = row(
            canvas, columns, left, level, height_of(entry.shape), _cells(entry, remarks[entry.mark], display), NORMAL
        )
        if entry.mark in job.flags:
            canvas.marks.append(Fill([[(left + 1, level + 1), (left + 6, level + 1), (left + 3.5, level + 5)]], "CUTS"))
        canvas.paste(sketch(entry.shape, display), right - WIDTH, level)

    steel = steel_by_diameter(entries)
    totals = [
        Column("Totals by size", 47),
        Column(f"Length, {display.unit('m')}", 45, "right"),
        Column(f"Mass, {kg}", 56, "right"),
    ]
    lines = [(f"Ø{d:g}", long, mass) for d, long, mass in steel]
    lines.append(("All", sum(line[1] for line in lines), sum(line[2] for line in lines)))
    canvas = room_for(5 * len(lines) + 8, headed=False)
    level = heading_row(canvas, totals, left, level - 3)
    for name, long, mass in lines:
        level = row(
            canvas, totals, left, level, 5, [name, f"{display.value(long / 1000, 'm'):.2f}", display.mass(mass)]
        )
    return pages


def project_pages(job: Job) -> list[Page]:
    display = Display(job.units == "imperial")
    pages = _pages(job, display, "Bar schedule", f"{for_the_bender(job)} {job.left_out}".strip())
    title_blocks(pages, job, f"All types. {display.lengths_in}", "All", str(sum(t.quantity for t in job.types)))
    return pages
