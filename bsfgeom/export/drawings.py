"""The shop drawings of one connection type: a sheet for each member, and one of the joint."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from bsfgeom.export.bending import dimensions
from bsfgeom.export.display import Display
from bsfgeom.export.panel import WIDTH, panel
from bsfgeom.export.paper.canvas import NORMAL, SMALL, Canvas, Page, Text
from bsfgeom.export.paper.frame import ROOM, title_blocks
from bsfgeom.export.paper.layout import lay_out
from bsfgeom.export.paper.linework import Linework, linework
from bsfgeom.export.schedule.sketch import sketch
from bsfgeom.model.bars import Bar
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.job import ConnectionType, Job
from bsfgeom.model.views import Sheet


def _label(bar: Bar, mark: str, display: Display) -> str:
    sizes = dict.fromkeys(display.length(pitch) for pitch in (*sorted(bar.pitches)[:1], *sorted(bar.pitches)[-1:]))
    pitch = f" c{'–'.join(sizes)}" if len(bar.pitches) > 1 or (bar.pitches and bar.sprung) else ""
    return f"{bar.count}Ø{bar.diameter:g}{pitch} ({mark})"


def _pulled_out(bars: Sequence[Bar], mark: str, display: Display) -> Canvas:
    """The sketch of bars that share a schedule `mark`, under its heading."""
    shape, canvas = bars[0].shape, sketch(bars[0].shape, display, small=True)
    sizes, (left, _, _, top) = dimensions(shape), canvas.bounds()
    bend = next((f", {key}={display.length(sizes[key], 1)}" for key in ("r", "r1") if key in sizes), "")
    bend += {"51": ", 90° ends", "52": ", 135° hooks"}.get(shape.code, "")
    canvas.write(Text(left, top + 1.2, f"Cut {display.length(shape.cut_length)}{bend}", SMALL))
    count = f"{sum(bar.count for bar in bars)}Ø{shape.diameter:g} ({mark})"
    canvas.write(Text(left, top + 4.4, f"{', '.join(bar.mark for bar in bars)}  {count}", NORMAL))
    x0, y0, x1, y1 = canvas.bounds()
    canvas.rectangle("LEADERS", (x0 - 1, y0 - 0.8, x1 + 1, y1 + 0.6))
    return canvas


def _with_every_label(design: ConnectionDesign, sheet: Sheet) -> list[Linework]:
    """The views that the sheet needs. A bar that is hidden where it should be labelled gets that where it shows."""
    works = [linework(design.share, sheet.members, view) for view in sheet.views if not view.optional]
    lacking = {bar.mark for bar in design.bars if bar.member in sheet.members and sheet.lists}
    lacking = lacking.difference(*(work.anchors for work in works))
    for i, work in enumerate(works):
        if lacking:
            works[i] = linework(
                design.share, sheet.members, replace(work.view, marks=(*work.view.marks, *sorted(lacking)))
            )
            lacking -= works[i].anchors.keys()
    return works


def drawing_pages(job: Job, kind: ConnectionType) -> list[Page]:
    design, display = kind.design, Display(job.units == "imperial")
    about = {bar.mark: _label(bar, job.mark_of(bar), display) for bar in design.bars}
    pages = []
    for sheet in design.sheets:
        canvas, (left, foot, right, top) = Canvas(), ROOM
        right -= WIDTH
        panel(canvas, (right, foot, right + WIDTH, top), job, kind, sheet, display)
        alike: dict[str, list[Bar]] = {}
        for bar in sorted(
            (b for b in design.bars if b.member in sheet.members and sheet.lists), key=lambda b: b.shape.code != "99"
        ):
            alike.setdefault(job.mark_of(bar), []).append(bar)
        sketches = [_pulled_out(bars, mark, display) for mark, bars in alike.items()]
        needed, work_of = _with_every_label(design, sheet), partial(linework, design.share, sheet.members)
        scale = lay_out(canvas, (left, foot, right, top), sheet.views, needed, work_of, sketches, display, about)
        pages.append(Page(sheet.title, canvas, scale))
    title_blocks(pages, job, f"{design.title}, {design.unit}. {display.lengths_in}", kind.name, str(kind.quantity))
    return pages
