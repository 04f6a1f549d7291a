"""A beam's cross-section inside its links, and where its own long bars lie."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bsfgeom.design.materials import Materials
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.shapes import up_to
from bsfgeom.ec2.bond import clear_spacing, lap_spacing
from bsfgeom.model.bodies import Tube
from bsfgeom.model.centreline import Line
from bsfgeom.model.section import Section
from bsfgeom.model.site import Site

FAR = 6000.0  # beyond any lap
CORNER_BAR = 12  # holds a corner of a link where the member has no bar of its own


class BarPosition(NamedTuple):
    """A long bar in the section: `u` across from the centre, `z` from the top."""

    u: float
    z: float
    diameter: float
    strand: bool = False

    @property
    def mirrored(self) -> BarPosition:
        return BarPosition(-self.u, self.z, self.diameter, self.strand)

    @property
    def folded(self) -> BarPosition:
        """On the +u side."""
        return self.mirrored if self.u < 0 else self

    def gap(self, other: BarPosition) -> float:
        return math.hypot(self.u - other.u, self.z - other.z) - (self.diameter + other.diameter) / 2


@lru_cache(maxsize=1024)
def _least_gap(a: float, b: float, aggregate: float, laps: bool) -> float:
    return max(clear_spacing(max(a, b), aggregate) - 1e-6, lap_spacing(max(a, b)) * laps)


@dataclass(frozen=True)
class Cage:
    """The place inside the links of a section's web."""

    section: Section
    cover: float
    link: float
    materials: Materials

    @cached_property
    def width(self) -> float:
        return self.section.width

    @cached_property
    def height(self) -> float:
        return self.section.height

    @cached_property
    def side(self) -> float:
        return self.width / 2 - self.cover - self.link

    @cached_property
    def top(self) -> float:
        return -self.cover - self.link

    @cached_property
    def bottom(self) -> float:
        return -self.height + self.cover + self.link

    @cached_property
    def _bend(self) -> float:
        """The links' inner radius."""
        return self.materials.bender.least(self.link) / 2

    def inset(self, diameter: float) -> float:
        """From the link's inner faces to the centre of a bar that sits in its bend."""
        return max(diameter / 2, self._bend - (self._bend - diameter / 2) / math.sqrt(2))

    def holds(self, spot: BarPosition) -> bool:
        """Whether the bar is inside the links, bends included."""
        radius = spot.diameter / 2
        free = max(self._bend - radius, 0)
        across = self.side - abs(spot.u) - radius
        upright = min(self.top - spot.z, spot.z - self.bottom) - radius
        in_bend = math.hypot(max(free - across, 0), max(free - upright, 0))
        return min(across, upright) > -1e-6 and in_bend <= free + 1e-6

    def apart(self, a: BarPosition, b: BarPosition, *, laps: bool = False) -> bool:
        """With `laps`, as far as two laps have to be."""
        return a.gap(b) >= _least_gap(a.diameter, b.diameter, self.materials.aggregate.value, laps)

    def _spot(self, u: float, above: float, diameter: float, top: bool) -> BarPosition:
        return BarPosition(u, self.top - above if top else self.bottom + above, diameter)

    def spread(self, diameters: Sequence[int], *, top: bool) -> list[BarPosition] | None:
        """Evenly over one layer, the thickest outermost; None where they do not fit."""
        order = [*diameters[::2], *diameters[1::2][::-1]]
        reach, last = self.side - self.inset(order[0]), len(order) - 1
        spots = [
            self._spot(reach * (2 * i / last - 1), self.inset(d) if i in (0, last) else d / 2, d, top)
            for i, d in enumerate(order)
        ]
        fits = all(self.apart(a, b) for a, b in pairwise(spots)) and all(map(self.holds, spots))
        return spots if fits else None

    def pack(
        self, diameters: Sequence[int], *, top: bool, free_middle: float = 0, taken: Sequence[BarPosition] = ()
    ) -> list[BarPosition] | None:
        """From the two corners inwards, and then a layer further in."""
        spots: list[BarPosition] = []
        pitch = up_to(diameters[0] + self.materials.clear_spacing(diameters[0]), 5)
        for i, d in enumerate(diameters):
            sign, corner = (1, -1)[i % 2], self.inset(d)
            across = [self.side - corner - 5 * k for k in range(int((self.side - corner - free_middle) / 5) + 1)]
            places = [
                self._spot(sign * u, (corner if layer or u == across[0] else d / 2) + layer * pitch, d, top)
                for layer in range(3)
                for u in across
            ]
            if i == len(diameters) - 1 and i % 2 == 0 and not free_middle:
                places.insert(0, self._spot(0, d / 2, d, top))
            spot = next((p for p in places if self.holds(p) and all(self.apart(p, s) for s in (*spots, *taken))), None)
            if spot is None:
                return None
            spots.append(spot)
        return spots


def host_bars(site: Site, axis: int, start: float, end: float) -> list[tuple[Line, float, bool]]:
    """The straight runs of the host's bars that lie along `axis` all the way from `start` to `end`.

    Each comes with its diameter, and with whether it is a strand.
    """
    return [
        (segment, obstacle.body.diameter, obstacle.strand)
        for obstacle in site.obstacles
        if obstacle.reinforcement and isinstance(obstacle.body, Tube)
        for segment in obstacle.body.line.segments
        if isinstance(segment, Line)
        and abs(segment.end[axis] - segment.start[axis]) > 0.9999 * segment.length
        and min(segment.start[axis], segment.end[axis]) <= start
        and max(segment.start[axis], segment.end[axis]) >= end
    ]


def passes_through(room: Obstacles, spot: BarPosition) -> bool:
    """Whether a long bar has room there, from just behind the end face."""
    return not room.blocker(np.array([(0.0, spot.u, spot.z), (FAR, spot.u, spot.z)]), spot.diameter)
