"""A bar's dimensioned sketch, fitted to a cell. A saddle gets two views."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from bsfgeom.export.bending import dimensions
from bsfgeom.export.display import Display
from bsfgeom.export.paper.canvas import SMALL, Box, Canvas, Point, Text
from bsfgeom.export.paper.hidden import on_circles
from bsfgeom.export.paper.lines import Lines
from bsfgeom.export.paper.linework import scaled
from bsfgeom.export.paper.measures import measure
from bsfgeom.model.bars import LINK_CODE, SADDLE_CODE, Shape
from bsfgeom.model.centreline import Arc
from bsfgeom.model.space import add, sub, unit

WIDTH = 150.0


def height_of(shape: Shape) -> float:
    return {SADDLE_CODE: 42.0, "00": 13.0}.get(shape.code, 31.0)


class _View:
    """The centre line, seen along one of the shape's axes. `axes` picks those that run right and up."""

    def __init__(self, canvas: Canvas, shape: Shape, axes: tuple[int, int], box: Box, display: Display) -> None:
        self.canvas, self.display, self.axes = canvas, display, list(axes)
        points = shape.line.polyline(0.1)[:, self.axes]
        self.low, self.high = points.min(axis=0), points.max(axis=0)
        size = np.maximum(self.high - self.low, 1)
        self.scale = float(max(size[0] / (box[2] - box[0]), size[1] / (box[3] - box[1])))
        self.shift = np.array([box[0] + box[2], box[1] + box[3]]) / 2 - (self.low + self.high) / 2 / self.scale
        arcs = [s for s in shape.line.segments if isinstance(s, Arc) and abs(s.normal[3 - sum(axes)]) > 1 - 1e-9]
        circles = sorted({(a.centre[axes[0]], a.centre[axes[1]], a.radius) for a in arcs})
        pieces = np.stack([points[:-1], points[1:]], axis=1)
        pieces = pieces[np.abs(pieces[:, 1] - pieces[:, 0]).sum(axis=1) > 0.05]
        bends, straight = on_circles(pieces, circles, "SKETCH", "")
        canvas.paste(scaled([*bends, Lines.joined(straight, "SKETCH", "")], self.scale), *self.shift.tolist())
        on_paper = pieces / self.scale + self.shift
        self.lines: list[Box] = list(map(tuple, np.hstack([on_paper.min(axis=1), on_paper.max(axis=1)]).tolist()))

    def at(self, u: float, v: float) -> Point:
        return float(u / self.scale + self.shift[0]), float(v / self.scale + self.shift[1])

    def across(self, letter: str, start: float, size: float, v: float, below: float = 5, true: float = 0) -> None:
        """`true` is the size where the bar is drawn shortened."""
        level = self.at(0, self.low[1])[1] - below
        measure(
            self.canvas,
            [self.at(start, v), self.at(start + size, v)],
            level,
            False,
            self.scale,
            self.display,
            [f"{letter}="],
            0,
            lengths=[true or size],
        )

    def upright(self, letter: str, start: float, size: float, u: tuple[float, float]) -> None:
        level = self.at(self.low[0], 0)[0] - 4
        measure(
            self.canvas,
            [self.at(u[0], start), self.at(u[1], start + size)],
            level,
            True,
            self.scale,
            self.display,
            [f"{letter}="],
            0,
        )

    def label(self, letters: str, sizes: Mapping[str, float], point: tuple[float, ...], *, left: bool = False) -> None:
        """Beside a point of the bar, with a line to it."""
        (x, y), sign = self.at(*(point[i] for i in self.axes)), -1 if left else 1
        words = f"{letters}={self.display.length(sizes[letters.split('=')[0]], 1 if letters[0] == 'r' else 0)}"
        choices = [
            Text(x + sign * dx, y + dy - SMALL / 2, words, SMALL, "right" if left else "left")
            for dx in (3, 6, 10, 15, 22, 30)
            for dy in (2.5, 0, -2.5)
        ]
        text = self.canvas.first_free(choices, self.lines)
        self.canvas.write(text)
        self.canvas.line("LEADERS", (x, y), (text.x - sign * 0.5, text.y + SMALL / 2))


def _shortened(shape: Shape) -> Shape:
    """A saddle whose tails are no longer than it takes to show them."""
    half, sizes = len(shape.corners) // 2, dimensions(shape)
    cut = sizes["C"] - max(sizes["A"], 1.6 * (sizes["r2"] + sizes.get("r3", 0)) + 4 * shape.diameter)
    back = unit(sub(shape.corners[half + 1], shape.corners[half + 2]))
    outer = [add(corner, back, max(cut, 0)) for corner in shape.corners[half + 2 :]]
    side = [*shape.corners[half : half + 2], *outer]
    return replace(shape, corners=(*((x, -y, z) for x, y, z in side[::-1]), *side))


def sketch(shape: Shape, display: Display, *, small: bool = False) -> Canvas:
    """In a cell of `WIDTH` by `height_of`, from its lower left corner. A `small` one is for a shop drawing."""
    canvas, sizes, d, top = Canvas(), dimensions(shape), shape.diameter, height_of(shape)
    if small and shape.code == SADDLE_CODE:
        top = min(top, 31)
        shape = _shortened(shape)
    elif small:
        top = min(top, 31) - 4
    arcs, width = [s for s in shape.line.segments if isinstance(s, Arc)], 18 if small else 70
    if shape.code == "00":
        _View(canvas, shape, (1, 2), (25, 8, 60 if small else 125, 10), display).across("A", 0, sizes["A"], 0)
    elif shape.code == "21":
        view = _View(canvas, shape, (2, 1), (35, 8, 35 + width, top - 5), display)
        view.across("A", -d / 2, sizes["A"], view.low[1])
        view.upright("B", -sizes["B"] / 2, sizes["B"], (0, 0))
        view.label("C", sizes, shape.corners[-1])
    elif shape.code != SADDLE_CODE:
        view = _View(canvas, shape, (1, 2), (35, 7.5, 35 + width, top - 5.5), display)
        view.across("A", -sizes["A"] / 2, sizes["A"], view.low[1])
        view.upright("B", -sizes["B"] / 2, sizes["B"], (view.low[0],) * 2)
        if shape.code == LINK_CODE:
            # Its two ends lie on each other, so one is drawn just inside.
            (x, y), end = view.at(*view.high), sizes["C"] / view.scale
            canvas.line("SKETCH", (x - end, y - 1.1), (x - 1.1, y - 1.1), (x - 1.1, y - end))
        view.label("C=D", sizes, arcs[0].middle)
    else:
        bend, *rest = arcs[len(arcs) // 2 + 1 :]
        foot, ends = d / 2 - sizes["A"], (26, 31, 51, 57) if small else (48, 66, 130, 135)
        if not shape.flat:
            box = (12, 8, ends[0], top - 5.5)
        elif small:
            box = (12, 12, ends[3], top - 1.5)
        else:
            box = (12, 12, ends[3], top - 5.5)
        front = _View(canvas, shape, (1, 2), box, display)
        front.upright("A", foot, sizes["A"], (front.low[0], 0))
        front.across("B", -sizes["B"] / 2, sizes["B"], foot + d / 2)
        side = front if shape.flat else _View(canvas, shape, (0, 2), (ends[1], 8, ends[2], top - 5.5), display)
        start = sizes["B"] / 2 - d if shape.flat else -d / 2
        side.across("C", start, dimensions(shape)["C"], foot + d / 2, 10 if shape.flat else 5, sizes["C"])
        if not small:
            front.label("r1", sizes, arcs[len(arcs) // 2].middle)
        side.label("r2", sizes, bend.middle)
        if rest:
            side.label("r3", sizes, rest[0].middle)
            side.label("D", sizes, shape.corners[-1])
    return canvas


def splay(shape: Shape) -> float:
    """Degrees that a saddle's legs lean out."""
    crown, bend, *_ = shape.corners[len(shape.corners) // 2 :]
    return math.degrees(math.atan2(bend[1] - crown[1], crown[2] - bend[2]))
