"""Break a stretch out of a long view."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from manifold3d import CrossSection

from bsfgeom.export.paper.canvas import Curve, Fill, Point, Stroke
from bsfgeom.values import frozen

OPEN = 30.0  # between the two pieces, at full size
ZIGZAG = 12.0


@frozen
class Gap:
    """What lies between `start` and `end`, from left to right, is left out, and the rest closes up."""

    start: float = math.inf
    end: float = math.inf

    def point(self, point: Point) -> Point:
        return (point[0] - (self.end - self.start - OPEN), point[1]) if point[0] >= self.end - 1e-6 else point

    def _clipped(self, points: Sequence[Point], low: float, high: float) -> Iterator[list[Point]]:
        run: list[Point] = []
        for a, b in pairwise(points):
            if max(a[0], b[0]) < low or min(a[0], b[0]) > high:
                continue
            slope = (b[1] - a[1]) / (b[0] - a[0] or 1)
            first, last = ((x, p[1] + slope * (x - p[0])) for p in (a, b) for x in [min(max(p[0], low), high)])
            if run and run[-1] != first:
                yield run
                run = []
            run += [last] if run else [first, last]
        yield from [run] * bool(run)

    def pieces(self, mark: Stroke | Curve | Fill) -> list[Stroke | Curve | Fill]:
        sides = ((-math.inf, self.start), (self.end, math.inf))
        if isinstance(mark, Stroke):
            if max(mark.points)[0] < self.start:
                return [mark]
            return [
                mark._replace(points=list(map(self.point, run)))
                for side in sides
                for run in self._clipped(mark.points, *side)
            ]
        if isinstance(mark, Curve):
            return [replace(mark, centre=self.point(mark.centre))] * (not self.start < mark.centre[0] < self.end)
        shape, far = CrossSection([list(ring) for ring in mark.rings]), 1e6
        kept = shape - CrossSection.square((self.end - self.start, 2 * far)).translate((self.start, -far))
        return [replace(mark, rings=[[self.point((x, y)) for x, y in ring.tolist()] for ring in kept.to_polygons()])]

    def edges(self, foot: float, top: float) -> list[Stroke]:
        middle = (foot + top) / 2
        path = [
            (0, foot - 25),
            (0, middle - 25),
            (-ZIGZAG, middle - 10),
            (ZIGZAG, middle + 10),
            (0, middle + 25),
            (0, top + 25),
        ]
        return [Stroke([(x + dx, y) for dx, y in path], "LEADERS") for x in (self.start, self.start + OPEN)]
