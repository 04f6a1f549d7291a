"""The shop drawings of one connection type: a sheet for each member, and one of the joint."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

from bsfgeom.export.bending import dimensions
from bsfgeom.export.display import Display
from bsfgeom.export.panel import WIDTH, panel
from bsfgeom.export.panel_notes import listed_bars
from bsfgeom.export.paper.canvas import NORMAL, SMALL, Canvas, Page, Text
from bsfgeom.export.paper.frame import ROOM, title_blocks
from bsfgeom.export.paper.layout import lay_out
from bsfgeom.export.paper.linework import Linework, linework
from bsfgeom.export.schedule.sketch import sketch
from bsfgeom.model.bars import HOOKED_LINK_CODE, LINK_CODE, SADDLE_CODE, Bar, Shape
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.job import ConnectionType, Job
from bsfgeom.model.views import Sheet

_LINK_ENDS = {LINK_CODE: "90° ends", HOOKED_LINK_CODE: "135° hooks"}


def drawing_pages(job: Job, connection_type: ConnectionType) -> list[Page]:
    """Return a page for each sheet of a type, with its title block."""
    design = connection_type.design
    display = Display(job.units == "imperial")
    pages = [_page(job, connection_type, sheet, display) for sheet in design.sheets]
    subject = f"{design.title}, {design.unit}. {display.lengths_in}"
    title_blocks(pages, job, subject, connection_type.name, str(connection_type.quantity))
    return pages


def _page(job: Job, connection_type: ConnectionType, sheet: Sheet, display: Display) -> Page:
    """Draw one sheet: the panel on the right, and the views and the bars' sketches in the rest."""
    design = connection_type.design
    left, foot, right, top = ROOM
    panel_left = right - WIDTH
    canvas = Canvas()
    panel(canvas, (panel_left, foot, right, top), job, connection_type, sheet, display)

    bars = listed_bars(design, sheet)
    sketches = _sketches(job, bars, display)
    needed = _needed_views(design, sheet, {bar.mark for bar in bars})
    linework_of = partial(linework, design.share, sheet.members)
    labels = {bar.mark: _label(bar, job.mark_of(bar), display) for bar in design.bars}
    scale = lay_out(canvas, (left, foot, panel_left, top), sheet.views, needed, linework_of, sketches, display, labels)
    return Page(sheet.title, canvas, scale)


def _label(bar: Bar, schedule_mark: str, display: Display) -> str:
    """Return what stands under a bar's mark in a view, such as "6Ø10 c50–75 (12)"."""
    count = f"{bar.count}Ø{bar.diameter:g}"
    least_pitches = 1 if bar.sprung else 2  # two links make a row, but two other bars do not
    if len(bar.pitches) < least_pitches:
        return f"{count} ({schedule_mark})"
    closest = display.length(min(bar.pitches))
    widest = display.length(max(bar.pitches))
    pitch = closest if closest == widest else f"{closest}–{widest}"
    return f"{count} c{pitch} ({schedule_mark})"


def _sketches(job: Job, bars: Sequence[Bar], display: Display) -> list[Canvas]:
    """Return one sketch for each schedule mark among `bars`, with the saddles first."""
    saddles = [bar for bar in bars if bar.shape.code == SADDLE_CODE]
    others = [bar for bar in bars if bar.shape.code != SADDLE_CODE]
    by_schedule_mark: defaultdict[str, list[Bar]] = defaultdict(list)
    for bar in saddles + others:
        by_schedule_mark[job.mark_of(bar)].append(bar)
    return [_framed_sketch(alike, schedule_mark, display) for schedule_mark, alike in by_schedule_mark.items()]


def _framed_sketch(bars: Sequence[Bar], schedule_mark: str, display: Display) -> Canvas:
    """Return the sketch of bars that share a schedule mark, under its heading and in a frame."""
    shape = bars[0].shape
    canvas = sketch(shape, display, small=True)
    left, _, _, top = canvas.bounds()
    canvas.write(Text(left, top + 1.2, _cut_and_bend(shape, display), SMALL))

    marks = ", ".join(bar.mark for bar in bars)
    count = sum(bar.count for bar in bars)
    canvas.write(Text(left, top + 4.4, f"{marks}  {count}Ø{shape.diameter:g} ({schedule_mark})", NORMAL))

    x0, y0, x1, y1 = canvas.bounds()
    canvas.rectangle("LEADERS", (x0 - 1, y0 - 0.8, x1 + 1, y1 + 0.6))
    return canvas


def _cut_and_bend(shape: Shape, display: Display) -> str:
    """Return the cut length, the first radius and the kind of a link's ends, which the sketch does not show."""
    sizes = dimensions(shape)
    words = [f"Cut {display.length(shape.cut_length)}"]
    radius = "r1" if shape.code == SADDLE_CODE else "r"
    if radius in sizes:
        words.append(f"{radius}={display.length(sizes[radius], 1)}")
    if shape.code in _LINK_ENDS:
        words.append(_LINK_ENDS[shape.code])
    return ", ".join(words)


def _needed_views(design: ConnectionDesign, sheet: Sheet, marks: Collection[str]) -> list[Linework]:
    """Return the lines of the views that are not optional, with a label somewhere for each of `marks`.

    A bar that is hidden in the view that should label it is labelled in the first view that shows it.
    """
    views = [linework(design.share, sheet.members, view) for view in sheet.views if not view.optional]
    unlabelled = set(marks)
    for drawn in views:
        unlabelled -= drawn.anchors.keys()

    for index, drawn in enumerate(views):
        if not unlabelled:
            break
        with_more_marks = replace(drawn.view, marks=(*drawn.view.marks, *sorted(unlabelled)))
        views[index] = linework(design.share, sheet.members, with_more_marks)
        unlabelled -= views[index].anchors.keys()
    return views
