"""Chains of dimensions whose figures find a free place."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise, tee

from bsfgeom.export.display import Display
from bsfgeom.export.paper import fonts
from bsfgeom.export.paper.canvas import SMALL, Box, Canvas, Measure, Point, Stroke, Text, around

TICK = 0.8


def _point(along: float, across: float, upright: bool) -> Point:
    return (across, along) if upright else (along, across)


def witness_lines(points: Sequence[Point], level: float, upright: bool) -> list[Box]:
    return [around([p, _point(p[upright], level, upright)]) for p in points]


def measure(
    canvas: Canvas,
    points: Sequence[Point],
    level: float,
    upright: bool,
    scale: float,
    display: Display,
    prefixes: Sequence[str] = (),
    places: int = 1,
    avoid: Sequence[Box] = (),
    lengths: Sequence[float] = (),
) -> float:
    """Draw a chain on the line x or y = `level`, and give the furthest level that its figures reach.

    `lengths` are the true ones, where the picture is shortened.
    """
    outwards = 1 if level > points[0][not upright] else -1
    above = -1 if upright else 1
    lines = [*avoid, *(around([_point(p[upright], level + side, upright) for side in (-2.5, 2.5)]) for p in points)]
    furthest = outwards * level
    spans = sorted(enumerate(pairwise(points)), key=lambda span: span[1][0][upright] - span[1][1][upright])
    for i, (start, end) in spans:
        a, b = start[upright], end[upright]
        prefix = prefixes[i] if prefixes else ""
        true = lengths[i] / (b - a) if lengths and abs(lengths[i] - (b - a) * scale) > 0.01 else scale
        words = prefix + display.length((b - a) * true, places)
        half = fonts.width(words, SMALL) / 2
        # Over the line; past an end of the chain; and then in tiers further out, with a line to it.
        spots = [(a + k * (b - a), 0.0) for k in (0.5, 0.3, 0.7) if half + 0.3 <= min(k, 1 - k) * (b - a)]
        if i == 0:
            spots.append((a - half - 1.2, 0.0))
        if i == len(points) - 2:
            spots.append((b + half + 1.2, 0.0))
        first = 3.4 if outwards == above else 5.4
        spots += [
            ((a + b) / 2 + shift * (half + 0.8), first + 3.2 * tier) for tier in range(12) for shift in (0, -1, 1)
        ]
        choices = (
            Text(
                *_point(along, level + above * 0.8 + outwards * out, upright),
                words,
                SMALL,
                "centre",
                upright,
                "DIMENSIONS",
            )
            for along, out in spots
        )
        offered, again = tee(choices)
        text = canvas.first_free(offered, lines)
        along, out = next(spot for spot, choice in zip(spots, again, strict=True) if choice is text)
        reach = (min(a, along - half), max(b, along + half)) if not out else (a, b)
        strokes = [[_point(reach[0], level, upright), _point(reach[1], level, upright)]]
        if out:
            near = level + outwards * (out + (0.3 if outwards == above else -3.2))
            strokes.append([_point((a + b) / 2, level, upright), _point(along, near, upright)])
        for p in (start, end):
            at, origin = p[upright], p[not upright]
            strokes.append([_point(at, origin + outwards * 0.8, upright), _point(at, level + outwards * 1.2, upright)])
            strokes.append([_point(at - TICK, level - TICK, upright), _point(at + TICK, level + TICK, upright)])
        factor, base = display.value(true, "mm"), _point(b, level, upright)
        drawn = [Stroke(stroke, "DIMENSIONS") for stroke in strokes]
        canvas.marks.append(Measure(start, end, base, text, prefix, factor, display.places(places), drawn))
        canvas.taken.append(text.box)
        furthest = max(furthest, *(outwards * edge for edge in text.box[not upright :: 2]))
    return outwards * furthest
