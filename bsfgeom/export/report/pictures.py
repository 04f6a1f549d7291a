"""A connection's isometric and its force diagram, as SVG."""

from __future__ import annotations

import math
from dataclasses import replace

from bsfgeom.export.display import Display
from bsfgeom.export.paper.annotate import annotated
from bsfgeom.export.paper.canvas import NORMAL, SMALL, Canvas, Fill, Point, Stroke, Text
from bsfgeom.export.paper.linework import Linework, linework, scaled
from bsfgeom.export.paper.measures import measure
from bsfgeom.export.paper.svg import as_svg
from bsfgeom.model.calculation import Plot
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.shares import Share
from bsfgeom.model.space import Y
from bsfgeom.model.views import View

ARROW, RED = 11.0, "#b3261e"
_CURVES = (RED, "#17324d", "#d98200", "#2672b5", "#5f9130")


def _scale(work: Linework, width: float, height: float) -> float:
    x0, y0, x1, y1 = work.box
    return max((x1 - x0) / width, (y1 - y0) / height)


def isometric(design: ConnectionDesign) -> str:
    views = [(sheet.members, view) for sheet in design.sheets for view in sheet.views if not view.square_on]
    if not views:
        return ""
    members, view = max(views, key=lambda found: len(found[0]))
    work = linework(design.share, members, replace(view, marks=("",)))
    return as_svg(annotated(work, _scale(work, 90, 68), Display(), (), ""))


def force_diagram(design: ConnectionDesign, display: Display) -> str:
    """The forces on the part that slides, where there is one, and otherwise on the concrete."""
    free = tuple(replace(part, retracts=None) for part in design.parts if part.retracts)
    if not design.calculation.forces or not (free or design.stubs):
        return ""
    alone = Share(parts=free) if free else Share(stubs=design.stubs)
    work = linework(alone, [p.member for p in free] or [m.name for m in design.stubs], View("", Y))
    scale = _scale(work, 52, 55)
    canvas, upright = scaled(work.marks, scale), []
    lines = [(work.box[0] / scale, work.box[1] / scale, work.box[2] / scale, work.box[3] / scale)]
    arrows = []
    for force in design.calculation.forces:
        (x, y), (dx, dy) = (force.point[0] / scale, force.point[2] / scale), (force.direction[0], force.direction[2])
        if dy:
            upright.append((x, y))
        else:
            # A force along a face is drawn beside it, starting at its point.
            x, y = x + dx * (ARROW + 1), y + math.copysign(1.8, y - (lines[0][1] + lines[0][3]) / 2)
        tail = (x - dx * ARROW, y - dy * ARROW)
        canvas.marks.append(Stroke([tail, (x - dx, y - dy)], "SKETCH", RED))
        canvas.marks.append(
            Fill([[(x, y), *((x - 2.6 * dx + s * dy, y - 2.6 * dy + s * dx) for s in (-0.9, 0.9))]], "SKETCH", RED)
        )
        lines.append((min(x, tail[0]), min(y, tail[1]), max(x, tail[0]), max(y, tail[1])))
        arrows.append((force.value, tail if dy else (x, y), dx, dy))
    for step, (x, y), dx, dy in arrows:
        words = f"{step.symbol.replace('_', '', 1).replace('_', ',')} = {display.step(step)}"
        spots = (
            [(x, y - 1.2 - dy * k) for k in (2.5, 6)]
            if dy
            else [(x + dx * 1.2, y - 1.2 + k) for k in (0, -2, 2, -4, 4)]
        )
        align = "centre" if dy else "left" if dx > 0 else "right"
        canvas.write(canvas.first_free([Text(u, v, words, NORMAL * 0.85, align) for u, v in spots], lines))  # type: ignore[arg-type]
    if len(upright) > 1:
        foot = canvas.bounds()[1]
        measure(canvas, [(x, foot) for x, _ in sorted(upright)], foot - 5, False, scale, display)
    return as_svg(canvas)


def _ticks(most: float) -> list[float]:
    """Round figures from 0, the last at or past `most`."""
    size = 10 ** math.floor(math.log10(most / 6))
    step = next(k * size for k in (1, 2, 5, 10) if most / (k * size) <= 8)
    return [step * i for i in range(math.ceil(most / step) + 1)]


def plot(shown: Plot, display: Display) -> str:
    canvas, (width, height) = Canvas(), (135.0, 55.0)
    xs = [display.value(x, "mm") for x in (*shown.xs, shown.governing)]
    curves = [(name, [display.value(force / 1e3, "kN") for force in forces]) for name, forces in shown.curves]
    along, up = _ticks(max(xs)), _ticks(max(max(forces) for _, forces in curves))

    def at(x: float, force: float) -> Point:
        return width * x / along[-1], height * force / up[-1]

    for x in along:
        canvas.marks.append(Stroke([at(x, 0), at(x, up[-1])], "LEADERS", "#c9d1d9"))
        canvas.write(Text(at(x, 0)[0], -4, f"{x:g}", SMALL, "centre"))
    for force in up:
        canvas.marks.append(Stroke([at(0, force), at(along[-1], force)], "LEADERS", "#c9d1d9"))
        canvas.write(Text(-1.5, at(0, force)[1] - 1, f"{force:g}", SMALL, "right"))
    canvas.write(Text(width / 2, -9, f"From the end face, {display.unit('mm')}", SMALL, "centre"))
    canvas.write(Text(-1.5, height + 3, display.unit("kN"), SMALL, "right"))
    for i, ((name, forces), colour) in enumerate(zip(curves, _CURVES, strict=False)):
        layer, level = "SKETCH" if i < 2 else "LEADERS", height - 3 - 5 * i
        canvas.marks.append(Stroke([at(x, force) for x, force in zip(xs, forces, strict=False)], layer, colour))
        canvas.marks.append(Stroke([(width + 4, level + 1), (width + 11, level + 1)], layer, colour))
        canvas.write(Text(width + 12.5, level, name, SMALL))
    canvas.line("LEADERS", at(xs[-1], 0), (at(xs[-1], 0)[0], height + 2))
    most_used = f"Most used, at {display.quantity(round(shown.governing), 'mm')}"
    canvas.write(Text(at(xs[-1], 0)[0] + 1, height + 3, most_used, SMALL))
    return as_svg(canvas)
