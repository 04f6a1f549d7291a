"""Break a stretch out of a long view."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from manifold3d import CrossSection

from bsfgeom.export.paper.canvas import Curve, Fill, Point
from bsfgeom.export.paper.lines import Lines
from bsfgeom.model.space import Array

OPEN = 30.0  # between the two pieces, at full size
ZIGZAG = 12.0
Drawn = Lines | Curve | Fill


def _clipped(pieces: Array, low: float, high: float) -> Array:
    pieces = pieces[(pieces[..., 0].max(axis=1) >= low) & (pieces[..., 0].min(axis=1) <= high)]
    (xs, ys), (dx, dy) = pieces.T, (pieces[:, 1] - pieces[:, 0]).T
    inside = xs.clip(low, high)
    return np.array([inside, ys + (inside - xs) * dy / np.where(dx, dx, 1)]).T


@dataclass(frozen=True)
class Gap:
    """What lies between `start` and `end`, from left to right, is left out, and the rest closes up."""

    start: float = math.inf
    end: float = math.inf

    def point(self, point: Point) -> Point:
        return (point[0] - (self.end - self.start - OPEN), point[1]) if point[0] >= self.end - 1e-6 else point

    def points(self, points: Array) -> Array:
        return np.where(points[..., :1] >= self.end - 1e-6, points - (self.end - self.start - OPEN, 0), points)

    def pieces(self, mark: Drawn) -> list[Drawn]:
        if isinstance(mark, Lines):
            whole = mark.pieces
            left = np.concatenate([_clipped(whole, -math.inf, self.start), _clipped(whole, self.end, math.inf)])
            return [Lines.joined(self.points(left), mark.layer, mark.colour)] if len(left) else []
        if isinstance(mark, Curve):
            if self.start < mark.centre[0] < self.end:
                return []
            return [replace(mark, centre=self.point(mark.centre))]
        shape, far = CrossSection([list(ring) for ring in mark.rings]), 1e6
        kept = shape - CrossSection.square((self.end - self.start, 2 * far)).translate((self.start, -far))
        return [replace(mark, rings=[[self.point((x, y)) for x, y in ring.tolist()] for ring in kept.to_polygons()])]

    def edges(self, foot: float, top: float) -> Lines:
        middle = (foot + top) / 2
        path = [
            (0, foot - 25),
            (0, middle - 25),
            (-ZIGZAG, middle - 10),
            (ZIGZAG, middle + 10),
            (0, middle + 25),
            (0, top + 25),
        ]
        points = [(x + dx, y) for x in (self.start, self.start + OPEN) for dx, y in path]
        return Lines(np.array(points), np.array([len(path)] * 2), "LEADERS")
