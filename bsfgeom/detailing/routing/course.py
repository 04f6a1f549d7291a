"""Where one leg of a saddle runs. A search meets the same legs again and again, so what is measured is kept."""

from __future__ import annotations

from functools import cached_property, lru_cache

import numpy as np

from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.model.centreline import Arc, CentreLine
from bsfgeom.model.distance import to_polyline
from bsfgeom.model.space import ORIGIN, Array, Frame, Vec

COARSE = 0.25  # the ribs' allowance covers chords that stray so far
SPARE = 1  # between the cores of two legs


class Course:
    """The centre line of a leg on the +y side. It starts past the hairpin, whose place no search can change."""

    def __init__(self, line: CentreLine, diameter: float) -> None:
        self._line = line
        self.diameter = diameter
        self._distances: dict[Vec, float] = {}

    @cached_property
    def bend_middles(self) -> list[Vec]:
        """The middle of each bend, from the hairpin outwards."""
        return [segment.middle for segment in self._line.segments if isinstance(segment, Arc)]

    @cached_property
    def points(self) -> Array:
        """The centre line as a polyline."""
        return self._line.polyline(COARSE)

    def distance(self, point: Vec) -> float:
        """Return the distance from `point` to the centre line."""
        if point not in self._distances:
            self._distances[point] = to_polyline(np.array(point), self.points)
        return self._distances[point]

    @cached_property
    def core(self) -> Obstacles:
        """The leg as an obstacle to another: without its ribs, and with `SPARE` all round it."""
        return Obstacles().with_wires([("leg", self.points, self.diameter + 2 * SPARE)])


@lru_cache(maxsize=4096)
def cut(a: Course, b: Course) -> bool:
    """Say whether two legs cut each other. On the block they lie rib to rib, so only their cores are kept apart."""
    return bool(b.core.blocker(a.points, a.diameter, ribs=False))


@lru_cache(maxsize=2048)
def course_through(frame: Frame, corners: tuple[Vec, ...], radii: tuple[float, ...], diameter: float) -> Course:
    """Return the course through the `corners`, which run from the crown outwards in the `frame`.

    The `radii` are inner ones. Legs that run alike get the same object, and so share what has been measured on it.
    """
    from_crown = CentreLine.through([ORIGIN, *corners], [radius + diameter / 2 for radius in radii])
    past_hairpin = CentreLine(from_crown.segments[1:])
    return Course(past_hairpin.placed(frame), diameter)
