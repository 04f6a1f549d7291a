"""A beam's cross-section inside its links, and where its own long bars lie."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bsfgeom.design.materials import Materials
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.shapes import ROUND, side_by_side, up_to
from bsfgeom.ec2.bond import clear_spacing, lap_spacing
from bsfgeom.model.bodies import Tube
from bsfgeom.model.centreline import Line
from bsfgeom.model.section import Section
from bsfgeom.model.site import Site

FAR = 6000.0  # beyond any lap
CORNER_BAR = 12  # holds a corner of a link where the member has no bar of its own
MOST_LAYERS = 3  # of bars that are packed from the corners
PACKING_STEP = 5  # between the positions that are tried across a layer
PARALLEL = 0.9999  # the least cosine between a host's bar and the axis that it counts as lying along


class BarPosition(NamedTuple):
    """A long bar in the section: `u` across from the centre, `z` from the top."""

    u: float
    z: float
    diameter: float
    strand: bool = False

    @property
    def mirrored(self) -> BarPosition:
        """The same bar on the other side of the centre."""
        return BarPosition(-self.u, self.z, self.diameter, self.strand)

    @property
    def folded(self) -> BarPosition:
        """The bar or its mirror image, whichever lies on the +u side."""
        return self.mirrored if self.u < 0 else self

    def gap(self, other: BarPosition) -> float:
        """Return the clear distance between the two bars, without their ribs."""
        return math.hypot(self.u - other.u, self.z - other.z) - (self.diameter + other.diameter) / 2


@lru_cache(maxsize=1024)
def _least_gap(diameter: float, other_diameter: float, aggregate: float, laps: bool) -> float:
    thicker = max(diameter, other_diameter)
    between_bars = clear_spacing(thicker, aggregate) - 1e-6
    if laps:
        return max(between_bars, lap_spacing(thicker))
    return between_bars


@dataclass(frozen=True)
class Cage:
    """The place inside the links of a section's web."""

    section: Section
    cover: float
    link: float  # its diameter
    materials: Materials

    @cached_property
    def width(self) -> float:
        """The width of the web's concrete."""
        return self.section.width

    @cached_property
    def height(self) -> float:
        """The height of the concrete."""
        return self.section.height

    @cached_property
    def side(self) -> float:
        """The u of the inner face of the links' upright leg."""
        return self.width / 2 - self.cover - self.link

    @cached_property
    def top(self) -> float:
        """The z of the inner face of the links' top leg."""
        return -self.cover - self.link

    @cached_property
    def bottom(self) -> float:
        """The z of the inner face of the links' bottom leg."""
        return -self.height + self.cover + self.link

    @cached_property
    def _bend_radius(self) -> float:
        """The links' inner radius."""
        return self.materials.bender.least(self.link) / 2

    def inset(self, diameter: float) -> float:
        """Return the distance from the link's inner faces to the centre of a bar that sits in its bend."""
        return max(diameter / 2, self._bend_radius - (self._bend_radius - diameter / 2) / math.sqrt(2))

    def holds(self, position: BarPosition) -> bool:
        """Say whether the bar is inside the links, bends included."""
        radius = position.diameter / 2
        gap_across = self.side - abs(position.u) - radius
        gap_upright = min(self.top - position.z, position.z - self.bottom) - radius
        # In a corner, the bar's centre has to stay within `play` of the centre of the link's bend.
        play = max(self._bend_radius - radius, 0)
        into_bend = math.hypot(max(play - gap_across, 0), max(play - gap_upright, 0))
        return min(gap_across, gap_upright) > -1e-6 and into_bend <= play + 1e-6

    def apart(self, a: BarPosition, b: BarPosition, *, laps: bool = False) -> bool:
        """Say whether two bars keep their clear spacing; with `laps`, that which two laps have to keep."""
        return a.gap(b) >= _least_gap(a.diameter, b.diameter, self.materials.aggregate.value, laps)

    def _position(self, u: float, from_links: float, diameter: float, top: bool) -> BarPosition:
        """Return the bar whose centre lies `from_links` inside the links' top leg, or else their bottom leg."""
        z = self.top - from_links if top else self.bottom + from_links
        return BarPosition(u, z, diameter)

    def spread(self, diameters: Sequence[int], *, top: bool) -> list[BarPosition] | None:
        """Place two or more bars evenly over one layer, the first outermost. Return None where they do not fit."""
        order = side_by_side(diameters)
        corner_u = self.side - self.inset(order[0])
        last = len(order) - 1
        positions = []
        for index, diameter in enumerate(order):
            in_corner = index in (0, last)
            from_links = self.inset(diameter) if in_corner else diameter / 2
            u = corner_u * (2 * index / last - 1)
            positions.append(self._position(u, from_links, diameter, top))
        if not all(self.apart(a, b) for a, b in pairwise(positions)):
            return None
        if not all(self.holds(position) for position in positions):
            return None
        return positions

    def pack(
        self, diameters: Sequence[int], *, top: bool, free_middle: float = 0, taken: Sequence[BarPosition] = ()
    ) -> list[BarPosition] | None:
        """Place bars from the two corners inwards, and then a layer further in. Return None where they do not fit.

        They stay `free_middle` or more from the centre, and keep their spacing from the bars that are `taken`.
        """
        placed: list[BarPosition] = []
        layer_pitch = up_to(diameters[0] + self.materials.clear_spacing(diameters[0]), ROUND)
        for index, diameter in enumerate(diameters):
            first_of_pair = index % 2 == 0
            sign = 1 if first_of_pair else -1
            candidates = list(self._from_corner(diameter, sign, layer_pitch, free_middle, top))
            odd_one_out = first_of_pair and index == len(diameters) - 1
            if odd_one_out and not free_middle:
                candidates.insert(0, self._position(0, diameter / 2, diameter, top))
            position = self._first_free(candidates, [*placed, *taken])
            if position is None:
                return None
            placed.append(position)
        return placed

    def _from_corner(
        self, diameter: int, sign: int, layer_pitch: float, free_middle: float, top: bool
    ) -> Iterator[BarPosition]:
        """Yield the positions for a bar on the side `sign`, from the corner inwards and layer by layer."""
        inset = self.inset(diameter)
        corner_u = self.side - inset
        steps = int((corner_u - free_middle) / PACKING_STEP) + 1
        for layer in range(MOST_LAYERS):
            for step in range(steps):
                on_straight_leg = layer == 0 and step > 0
                first_layer = diameter / 2 if on_straight_leg else inset
                u = corner_u - PACKING_STEP * step
                yield self._position(sign * u, first_layer + layer * layer_pitch, diameter, top)

    def _first_free(self, candidates: Sequence[BarPosition], others: Sequence[BarPosition]) -> BarPosition | None:
        for candidate in candidates:
            if self.holds(candidate) and all(self.apart(candidate, other) for other in others):
                return candidate
        return None


class HostBar(NamedTuple):
    """A straight run of one of the bars in the user's model."""

    line: Line
    diameter: float
    strand: bool


def host_bars(site: Site, axis: int, start: float, end: float) -> list[HostBar]:
    """Return the straight runs of the host's bars that lie along `axis` all the way from `start` to `end`."""
    found = []
    for obstacle in site.obstacles:
        body = obstacle.body
        if not obstacle.reinforcement or not isinstance(body, Tube):
            continue
        for segment in body.line.segments:
            if isinstance(segment, Line) and _runs_along(segment, axis, start, end):
                found.append(HostBar(segment, obstacle.nominal_diameter or body.diameter, obstacle.strand))
    return found


def _runs_along(line: Line, axis: int, start: float, end: float) -> bool:
    low = min(line.start[axis], line.end[axis])
    high = max(line.start[axis], line.end[axis])
    return high - low > PARALLEL * line.length and low <= start and high >= end


def passes_through(obstacles: Obstacles, position: BarPosition) -> bool:
    """Say whether a long bar has room in this position, all the way from the end face."""
    points = np.array([(0.0, position.u, position.z), (FAR, position.u, position.z)])
    return not obstacles.blocker(points, position.diameter)
