"""The shear along a pinned beam, from one point of support to the other."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

MOST_UNCLOSED = 0.02  # of the greatest moment: so much may be left at the far support


class Station(NamedTuple):
    x: float  # mm from the point of support
    shear: float  # kN, and positive where the support pushes up


class Stretch(NamedTuple):
    """A length of the beam along which the shear changes evenly."""

    start: Station
    end: Station
    start_moment: float  # kN·mm

    @property
    def length(self) -> float:
        return self.end.x - self.start.x

    @property
    def line_load(self) -> float:
        """The downward load along it, in kN for each mm."""
        return (self.start.shear - self.end.shear) / self.length

    def moment_at(self, x: float) -> float:
        run = x - self.start.x
        return self.start_moment + self.start.shear * run - self.line_load * run**2 / 2


class Peak(NamedTuple):
    x: float
    moment: float  # kN·mm


@dataclass(frozen=True)
class ShearDiagram:
    """The shear is straight between the stations. Two stations at one x are the two sides of a point load."""

    stations: tuple[Station, ...]

    def __str__(self) -> str:
        return " / ".join(f"{x:g}:{shear:g}" for x, shear in self.stations)

    @property
    def span(self) -> float:
        return self.stations[-1].x

    @property
    def reaction(self) -> float:
        """What the near support carries, in kN."""
        return self.stations[0].shear

    @cached_property
    def stretches(self) -> tuple[Stretch, ...]:
        stretches = []
        moment = 0.0
        for start, end in pairwise(self.stations):
            if end.x > start.x:
                stretches.append(Stretch(start, end, moment))
                moment = stretches[-1].moment_at(end.x)
        return tuple(stretches)

    def moment_at(self, x: float) -> float:
        """Return the sagging moment in kN·mm."""
        reached = [stretch for stretch in self.stretches if stretch.start.x <= x]
        return reached[-1].moment_at(min(x, self.span))

    @cached_property
    def peak(self) -> Peak:
        """The greatest moment, and the furthest place that has it."""
        return max(self._turning_points, key=lambda peak: (round(peak.moment, 3), peak.x))

    @property
    def hogging(self) -> Peak | None:
        """The least moment, where that hogs by more than a diagram may leave unclosed."""
        least = min(self._turning_points, key=lambda peak: peak.moment)
        return least if least.moment < -MOST_UNCLOSED * self.peak.moment else None

    @property
    def _turning_points(self) -> list[Peak]:
        return [Peak(x, self.moment_at(x)) for x in self._where_moment_may_turn()]

    def _where_moment_may_turn(self) -> Iterator[float]:
        for stretch in self.stretches:
            yield stretch.end.x
            if stretch.start.shear * stretch.end.shear < 0:
                yield stretch.start.x + stretch.start.shear / stretch.line_load

    @property
    def left_over(self) -> float:
        """The moment at the far support, in kN·mm. A pinned beam has none."""
        return self.moment_at(self.span)

    @property
    def closes(self) -> bool:
        return abs(self.left_over) <= MOST_UNCLOSED * self.peak.moment

    @property
    def fullness(self) -> float:
        """The greatest moment, over that of a uniform load with the same reaction. A load at mid-span has 2."""
        return self.peak.moment / (self.reaction * self.span / 4)

    def scaled_to(self, load: float) -> ShearDiagram:
        """Return it with all its shears raised alike, so that the near support carries at least `load`."""
        factor = max(load / self.reaction, 1.0)
        return ShearDiagram(tuple(Station(x, factor * shear) for x, shear in self.stations))

    def covers(self, other: ShearDiagram) -> bool:
        """Say whether its moment is nowhere less than the other's, as closely as a diagram has to close."""
        places = {*self._where_moment_may_turn(), *other._where_moment_may_turn()}
        places |= {other.span * tenth / 10 for tenth in range(1, 10)}
        allowance = MOST_UNCLOSED * other.peak.moment
        return all(self.moment_at(x) + allowance >= other.moment_at(x) for x in places)

    @cached_property
    def is_like_uniform(self) -> bool:
        """Whether a uniform load with the same reaction and span gives at least its moments."""
        uniform = ShearDiagram((Station(0, self.reaction), Station(self.span, -self.reaction)))
        return uniform.covers(self)

    @property
    def from_far_end(self) -> ShearDiagram:
        """The same beam's diagram, as its other end sees it."""
        stations = [Station(round(self.span - x, 6), 0.0 - shear) for x, shear in reversed(self.stations)]
        return ShearDiagram(tuple(stations))
