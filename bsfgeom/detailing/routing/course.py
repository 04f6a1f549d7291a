"""Where one leg of a saddle runs. A search meets the same legs again and again, so what is measured is kept."""

from __future__ import annotations

from functools import cached_property, lru_cache

import numpy as np

from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.model.centreline import Arc, CentreLine
from bsfgeom.model.distance import to_polyline
from bsfgeom.model.space import ORIGIN, Array, Frame, Vec

COARSE = 0.25  # the ribs' allowance covers chords that stray so far


class Course:
    """On the +y side, and past the hairpin, whose place no search can change."""

    def __init__(self, line: CentreLine, diameter: float) -> None:
        self._line, self.diameter = line, diameter
        self.bend_middles = [segment.middle for segment in line.segments if isinstance(segment, Arc)]
        self._distances: dict[Vec, float] = {}

    @cached_property
    def points(self) -> Array:
        return self._line.polyline(COARSE)

    def distance(self, point: Vec) -> float:
        if point not in self._distances:
            self._distances[point] = to_polyline(np.array(point), self.points)
        return self._distances[point]

    @cached_property
    def core(self) -> Obstacles:
        return Obstacles().with_wires([("leg", self.points, self.diameter + 2)])


@lru_cache(maxsize=4096)
def cut(a: Course, b: Course) -> bool:
    """On the block they lie rib to rib, so only their cores are kept apart, with 1 mm to spare."""
    return bool(b.core.blocker(a.points, a.diameter, ribs=False))


@lru_cache(maxsize=2048)
def course_through(frame: Frame, corners: tuple[Vec, ...], radii: tuple[float, ...], diameter: float) -> Course:
    """The `corners` run from the crown outwards, in the `frame`. The `radii` are inner ones."""
    line = CentreLine.through([ORIGIN, *corners], [radius + diameter / 2 for radius in radii])
    return Course(CentreLine(line.segments[1:]).placed(frame), diameter)
