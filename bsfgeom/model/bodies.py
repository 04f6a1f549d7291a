"""Solids described without a CAD kernel: extruded profiles, less voids, and tubes."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bsfgeom.model.centreline import FINE, Arc, CentreLine, Line, fine
from bsfgeom.model.lean import Lean
from bsfgeom.model.space import Array, Frame, Vec, X, Y, Z


@dataclass(frozen=True)
class Extrusion(Lean):
    """A closed anticlockwise `profile` in the frame's x-y plane, pushed `depth` along its z."""

    frame: Frame
    profile: CentreLine
    depth: float
    voids: tuple[Extrusion, ...] = ()

    def less(self, *voids: Extrusion) -> Extrusion:
        return replace(self, voids=self.voids + voids)

    def placed(self, frame: Frame) -> Extrusion:
        voids = tuple(void.placed(frame) for void in self.voids)
        return Extrusion(frame.place(self.frame), self.profile, self.depth, voids)

    @cached_property
    def at_origin(self) -> Extrusion:
        """Moved so that its frame starts at the origin. It is equal for bodies that differ only in their place."""

        def moved(body: Extrusion) -> Extrusion:
            x, y, z = (round(a - b, 9) + 0.0 for a, b in zip(body.frame.origin, self.frame.origin, strict=True))
            frame = Frame((x, y, z), body.frame.x, body.frame.z)
            return Extrusion(frame, body.profile, body.depth, tuple(map(moved, body.voids)))

        return moved(self)

    @cached_property
    def ring(self) -> Array:
        return fine(self.profile)

    def bounds(self) -> tuple[Array, Array]:
        return self._bounds

    @cached_property
    def _bounds(self) -> tuple[Array, Array]:
        points = self.frame.points(np.vstack([self.ring, self.ring + np.array([0, 0, self.depth])]))
        return points.min(axis=0), points.max(axis=0)

    @property
    def gross_volume(self) -> float:
        """The volume with the voids filled."""
        x, y, _ = self.ring.T
        return float(np.sum(x[:-1] * y[1:] - x[1:] * y[:-1])) / 2 * self.depth


@dataclass(frozen=True)
class Tube:
    """A disk swept along a centre line: a bar, a strand or a rope."""

    line: CentreLine
    diameter: float

    def placed(self, frame: Frame) -> Tube:
        return Tube(self.line.placed(frame), self.diameter)

    def bounds(self) -> tuple[Array, Array]:
        return wire_bounds(self.line.polyline(FINE), self.diameter)


def wire_bounds(points: Array, diameter: float) -> tuple[Array, Array]:
    """The extents of a round bar along `points`, whose ends are cut square."""
    columns = np.ascontiguousarray(points.T)
    starts, ends = columns[:, :-1], columns[:, 1:]
    squares = np.square(ends - starts)
    reach = diameter / 2 * np.sqrt(1 - squares / squares.sum(axis=0))
    return (np.minimum(starts, ends) - reach).min(axis=1), (np.maximum(starts, ends) + reach).max(axis=1)


Body = Extrusion | Tube


def polygon(*points: tuple[float, float]) -> CentreLine:
    return CentreLine.straights([(u, v, 0.0) for u, v in (*points, points[0])])


def circle(diameter: float) -> CentreLine:
    r = diameter / 2
    points: list[Vec] = [(r, 0, 0), (0, r, 0), (-r, 0, 0), (0, -r, 0)]
    return CentreLine(tuple(Arc(points[i - 1], points[i], (0, 0, 0)) for i in range(4)))


def hexagon(across_flats: float) -> CentreLine:
    r = across_flats / math.sqrt(3)
    return polygon(*((r * math.cos(i * math.pi / 3), r * math.sin(i * math.pi / 3)) for i in range(6)))


def circular_segment(diameter: float, height: float, side: int) -> CentreLine:
    """A half-round with its flat face on v = 0, bulging towards `side` × v."""
    r = diameter / 2
    half = side * math.sqrt(height * (diameter - height))
    centre, crown = (0.0, side * (height - r), 0.0), (0.0, side * height, 0.0)
    right, left = (half, 0.0, 0.0), (-half, 0.0, 0.0)
    return CentreLine((Line(left, right), Arc(right, crown, centre), Arc(crown, left, centre)))


def cuboid(a: Vec, b: Vec) -> Extrusion:
    """The box between two opposite corners."""
    (x0, x1), (y0, y1), (z0, z1) = (sorted(pair) for pair in zip(a, b, strict=True))
    dx, dy = x1 - x0, y1 - y0
    return Extrusion(Frame((x0, y0, z0), X, Z), polygon((0, 0), (dx, 0), (dx, dy), (0, dy)), z1 - z0)


def along_x(profile: CentreLine, x0: float, x1: float, y: float, z: float) -> Extrusion:
    """A profile drawn in (y, z) about the given point, between two values of x."""
    return Extrusion(Frame((min(x0, x1), y, z), Y, X), profile, abs(x1 - x0))
