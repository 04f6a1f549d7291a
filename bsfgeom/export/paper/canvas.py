"""Marks on paper, in mm from the lower left, and the room that their lettering has taken."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from bsfgeom.export.paper import fonts
from bsfgeom.export.paper.lines import Lines

Point = tuple[float, float]
Box = tuple[float, float, float, float]
# Each layer's line weight in mm, and its colour.
LAYERS = {
    "FRAME": (0.5, "#000000"),
    "TABLE": (0.18, "#000000"),
    "TEXT": (0.25, "#000000"),
    "CONCRETE": (0.35, "#000000"),
    "HATCH": (0.09, "#a8a8a8"),
    "UNIT": (0.25, "#1c2833"),
    "BARS": (0.35, "#000000"),
    "LINKS": (0.25, "#000000"),
    "OWN-BARS": (0.13, "#80868d"),
    "SKETCH": (0.5, "#000000"),
    "DIMENSIONS": (0.13, "#000000"),
    "LEADERS": (0.13, "#000000"),
    "CUTS": (0.5, "#000000"),
}
SMALL, NORMAL, LARGE = 2.0, 2.5, 3.5
SPACE = 1.0  # more before and behind a text, or 10 beside 30 would read as 1030


def _moved(points: Iterable[Point], dx: float, dy: float) -> list[Point]:
    return [(x + dx, y + dy) for x, y in points]


class Stroke(NamedTuple):
    points: Sequence[Point]
    layer: str
    colour: str = ""

    def moved(self, dx: float, dy: float) -> Stroke:
        return Stroke(_moved(self.points, dx, dy), self.layer, self.colour)


@dataclass(frozen=True)
class Curve:
    """An arc, anticlockwise through `sweep` from the angle `start`, in radians."""

    centre: Point
    radius: float
    start: float
    sweep: float
    layer: str
    colour: str = ""

    def at(self, share: float) -> Point:
        angle = self.start + share * self.sweep
        return self.centre[0] + self.radius * math.cos(angle), self.centre[1] + self.radius * math.sin(angle)

    def moved(self, dx: float, dy: float) -> Curve:
        centre = self.centre[0] + dx, self.centre[1] + dy
        return Curve(centre, self.radius, self.start, self.sweep, self.layer, self.colour)


@dataclass(frozen=True)
class Fill:
    rings: Sequence[Sequence[Point]]  # even-odd
    layer: str  # HATCH is hatched, and any other is solid
    colour: str = ""

    def moved(self, dx: float, dy: float) -> Fill:
        return replace(self, rings=[_moved(ring, dx, dy) for ring in self.rings])


@dataclass(frozen=True)
class Text:
    """`x` and `y` are on the baseline. Upright text reads upwards."""

    x: float
    y: float
    words: str
    height: float = NORMAL
    align: Literal["left", "centre", "right"] = "left"
    upright: bool = False
    layer: str = "TEXT"

    @property
    def box(self) -> Box:
        width = fonts.width(self.words, self.height)
        back, below, above = (
            width * {"left": 0, "centre": 0.5, "right": 1}[self.align],
            0.25 * self.height,
            1.1 * self.height,
        )
        if self.upright:
            return self.x - above, self.y - back, self.x + below, self.y - back + width
        return self.x - back, self.y - below, self.x - back + width, self.y + above

    def moved(self, dx: float, dy: float) -> Text:
        return Text(self.x + dx, self.y + dy, self.words, self.height, self.align, self.upright, self.layer)


@dataclass(frozen=True)
class Measure:
    """A level or upright dimension between two points, with its line through `base`."""

    start: Point
    end: Point
    base: Point
    text: Text
    prefix: str  # the text is this and the figure
    factor: float  # from mm of paper to the figure
    places: int
    strokes: Sequence[Stroke]

    @property
    def pieces(self) -> list[Stroke | Text]:
        return [*self.strokes, self.text]

    def moved(self, dx: float, dy: float) -> Measure:
        start, end, base = _moved((self.start, self.end, self.base), dx, dy)
        strokes = [stroke.moved(dx, dy) for stroke in self.strokes]
        return replace(self, start=start, end=end, base=base, text=self.text.moved(dx, dy), strokes=strokes)


Mark = Stroke | Lines | Curve | Fill | Text | Measure


def overlap(a: Box, b: Box, margin: float = 0.0) -> bool:
    return a[0] < b[2] + margin and b[0] < a[2] + margin and a[1] < b[3] + margin and b[1] < a[3] + margin


def around(points: Iterable[Point]) -> Box:
    listed = list(points)
    xs, ys = [x for x, _ in listed], [y for _, y in listed]
    return min(xs), min(ys), max(xs), max(ys)


@dataclass
class Canvas:
    marks: list[Mark] = field(default_factory=list)
    taken: list[Box] = field(default_factory=list)  # by lettering

    def line(self, layer: str, *points: Point) -> None:
        self.marks.append(Stroke(points, layer))

    def rectangle(self, layer: str, box: Box) -> None:
        x0, y0, x1, y1 = box
        self.line(layer, (x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0))

    def write(self, text: Text) -> None:
        if text.words:
            self.marks.append(text)
            self.taken.append(text.box)

    def first_free(self, choices: Iterable[Text], lines: Sequence[Box] = ()) -> Text:
        """The first that is on no lettering and on none of the `lines`; or else on no lettering."""
        clear, tried = [], []
        for text in choices:
            x0, y0, x1, y1 = box = text.box
            spaced = (x0, y0 - SPACE, x1, y1 + SPACE) if text.upright else (x0 - SPACE, y0, x1 + SPACE, y1)
            tried.append(text)
            if not any(overlap(spaced, other, 0.3) for other in self.taken):
                if not any(overlap(box, line, 0.15) for line in lines):
                    return text
                clear.append(text)
        return (clear or tried)[0]

    def fitted(
        self, words: str, box: Box, height: float = NORMAL, align: Literal["left", "centre", "right"] = "left"
    ) -> None:
        """In the middle of a cell: wrapped, and smaller where it has to be."""
        x0, y0, x1, y1 = box
        while (len(lines := fonts.wrapped(words, height, x1 - x0 - 2)) * 1.5 - 0.2) * height > y1 - y0 - 0.4:
            height *= 0.92
        x = {"left": x0 + 1, "centre": (x0 + x1) / 2, "right": x1 - 1}[align]
        top = (y0 + y1) / 2 + (len(lines) * 1.5 - 0.5) * height / 2
        for i, line in enumerate(lines):
            self.write(Text(x, top - height * (1 + 1.5 * i), line, height, align))

    def paste(self, other: Canvas, dx: float, dy: float) -> None:
        self.marks += [mark.moved(dx, dy) for mark in other.marks]
        self.taken += [(x0 + dx, y0 + dy, x1 + dx, y1 + dy) for x0, y0, x1, y1 in other.taken]

    def bounds(self) -> Box:
        points, curves = [corner for box in self.taken for corner in (box[:2], box[2:])], list[Curve]()
        for mark in self.marks:
            if isinstance(mark, Stroke):
                points += mark.points
            elif isinstance(mark, Lines):
                points += [mark.points.min(axis=0).tolist(), mark.points.max(axis=0).tolist()]
            elif isinstance(mark, Curve):
                curves.append(mark)
            elif isinstance(mark, Measure):
                points += [point for stroke in mark.strokes for point in stroke.points]
        x0, y0, x1, y1 = around(points or [curves[0].at(0)])
        near_an_edge = (
            c for c in curves if min(c.centre[0] - x0, x1 - c.centre[0], c.centre[1] - y0, y1 - c.centre[1]) < c.radius
        )
        return around([(x0, y0), (x1, y1), *(curve.at(k / 8) for curve in near_an_edge for k in range(9))])


@dataclass(frozen=True)
class Page:
    name: str
    canvas: Canvas
    scale: float = 1.0  # of its views, which a DXF holds at full size
    size: Point = (420.0, 297.0)
