"""A bar's centre line: straight lines and circular arcs, end to end."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from bsfgeom.model.space import Array, Frame, Vec, add, angle_between, cross, sub, unit

SHORTEST = 1e-3  # a straight shorter than this is left out
FINE = 0.02  # chords this close to their arcs keep a distance between two bars within 0.04 mm


@dataclass(frozen=True)
class Line:
    start: Vec
    end: Vec

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    def placed(self, frame: Frame) -> Line:
        return Line(frame.point(self.start), frame.point(self.end))


@dataclass(frozen=True)
class Arc:
    """The shorter way round `centre` from `start` to `end`: always less than 180°."""

    start: Vec
    end: Vec
    centre: Vec

    @property
    def radius(self) -> float:
        return math.dist(self.start, self.centre)

    @property
    def angle(self) -> float:
        return angle_between(sub(self.start, self.centre), sub(self.end, self.centre))

    @property
    def length(self) -> float:
        return self.radius * self.angle

    @property
    def normal(self) -> Vec:
        """The arc turns anticlockwise about this."""
        return unit(cross(sub(self.start, self.centre), sub(self.end, self.centre)))

    @property
    def middle(self) -> Vec:
        return self.divided(2)[0]

    def divided(self, pieces: int) -> list[Vec]:
        """The far end of each of `pieces` equal parts."""
        (x, y, z), u, step = self.centre, sub(self.start, self.centre), self.angle / pieces
        (ux, uy, uz), (vx, vy, vz) = u, cross(self.normal, u)
        turns = [(math.cos(i * step), math.sin(i * step)) for i in range(1, pieces)]
        inner = [(x + ux * c + vx * s, y + uy * c + vy * s, z + uz * c + vz * s) for c, s in turns]
        return [*inner, self.end]

    def placed(self, frame: Frame) -> Arc:
        return Arc(frame.point(self.start), frame.point(self.end), frame.point(self.centre))


@dataclass(frozen=True)
class CentreLine:
    segments: tuple[Line | Arc, ...]

    @staticmethod
    def through(corners: Sequence[Vec], radii: Sequence[float] = ()) -> CentreLine:
        """Round each inner corner with its centre-line radius. Bends are tangent to their legs."""
        segments: list[Line | Arc] = []
        here = corners[0]
        for before, corner, after, radius in zip(corners, corners[1:-1], corners[2:], radii, strict=False):
            incoming, outgoing = unit(sub(corner, before)), unit(sub(after, corner))
            half = angle_between(incoming, outgoing) / 2
            reach = radius * math.tan(half)
            straight = math.dist(here, corner) - reach
            if straight < -SHORTEST or math.dist(corner, after) < reach - SHORTEST:
                raise ValueError("a leg is too short for its bends")
            if straight > SHORTEST:
                segments.append(Line(here, add(corner, incoming, -reach)))
                here = segments[-1].end
            centre = add(corner, unit(sub(outgoing, incoming)), radius / math.cos(half))
            segments.append(Arc(here, add(corner, outgoing, reach), centre))
            here = segments[-1].end
        if math.dist(here, corners[-1]) > SHORTEST:
            segments.append(Line(here, corners[-1]))
        return CentreLine(tuple(segments))

    @staticmethod
    def straights(points: Sequence[Vec]) -> CentreLine:
        return CentreLine(tuple(Line(a, b) for a, b in pairwise(points)))

    @property
    def length(self) -> float:
        return sum(segment.length for segment in self.segments)

    def placed(self, frame: Frame) -> CentreLine:
        return CentreLine(tuple(segment.placed(frame) for segment in self.segments))

    def stations(self, pieces: Callable[[Arc], int]) -> tuple[list[Vec], list[Vec]]:
        """Points on the line, with each arc cut into `pieces`, and the tangent at each point."""
        centres: list[Vec] = []
        tangents: list[Vec] = []
        for segment in self.segments:
            first = [] if centres else [segment.start]
            if isinstance(segment, Arc):
                points, normal = first + segment.divided(pieces(segment)), segment.normal
                tangents += [unit(cross(normal, sub(point, segment.centre))) for point in points]
            else:
                points = [*first, segment.end]
                tangents += [unit(sub(segment.end, segment.start))] * len(points)
            centres += points
        return centres, tangents

    def polyline(self, tolerance: float) -> Array:
        """Points on the line, whose chords stray from it by at most `tolerance`."""
        points = [self.segments[0].start]
        for segment in self.segments:
            if isinstance(segment, Arc):
                step = math.sqrt(8 * tolerance / segment.radius)
                points += segment.divided(max(1, math.ceil(segment.angle / step)))
            else:
                points.append(segment.end)
        return np.array(points, dtype=float)


@lru_cache(maxsize=1024)
def fine(line: CentreLine) -> Array:
    """Its points, which all who ask for them share."""
    points = line.polyline(FINE)
    points.flags.writeable = False
    return points
