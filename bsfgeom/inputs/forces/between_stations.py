"""What the shear may do between an analysis's stations. Figures are in mm and kN.

The stations tell how much load lies between two of them, and not where. The least line load that the beam shows
anywhere is taken to lie all along it. Whatever a bay holds besides may be one point load, which is put where it gives
the greatest moment that the analysis allows.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from bsfgeom.model.shear_diagram import Station

MM = 1000  # in a metre
SHORTEST_LEVER = 1000  # mm, over which the rounding of a shear stands for that of a moment


class Side(NamedTuple):
    """The forces just to one side of a station."""

    shear: float
    moment: float  # kN·mm, sagging


class Reading(NamedTuple):
    """One station. Its two sides differ at a point load."""

    x: float
    before: Side
    after: Side


@dataclass(frozen=True)
class _Bay:
    """The length between two stations."""

    start: Station
    end: Station
    point_load: float = 0.0  # the share of its load that is not known to be spread evenly

    @property
    def length(self) -> float:
        return self.end.x - self.start.x

    @property
    def load(self) -> float:
        return self.start.shear - self.end.shear

    @property
    def least_gain(self) -> float:
        """What the moment gains along it with the point load at its start."""
        return (self.start.shear + self.end.shear - self.point_load) / 2 * self.length

    @property
    def play(self) -> float:
        """What the moment gains besides, with the point load at its end."""
        return self.point_load * self.length

    def beside(self, line_load: float, rounding: float) -> _Bay:
        """Return it with all that it holds besides this line load as its point load."""
        point_load = self.load - line_load * self.length
        return replace(self, point_load=point_load if point_load > 2 * rounding else 0.0)

    def allows(self, gain: float, rounding: float) -> bool:
        slack = rounding * (self.length + SHORTEST_LEVER)
        return self.least_gain - slack <= gain <= self.least_gain + self.play + slack

    def stations(self, more_gain: float) -> list[Station]:
        """Return its stations, with the point load where the moment gains this much more than the least."""
        if not self.point_load:
            return [self.start, self.end]
        share = min(max(more_gain / self.play, 0.0), 1.0)
        x = self.start.x + round(share * self.length)
        shear = self.start.shear - share * (self.load - self.point_load)
        return [self.start, Station(x, shear), Station(x, shear - self.point_load), self.end]


def by_moments(readings: Sequence[Reading], rounding: float) -> list[Station] | None:
    """Return the stations that give the analysis's moments, or None where those do not go with its shears.

    `rounding` is the shear in kN that the table's figures may be out by.
    """
    stations = []
    bays = _bays(readings, rounding, witnesses=1)  # its moments are the second
    for bay, (first, second) in zip(bays, pairwise(readings), strict=True):
        gain = second.before.moment - first.after.moment
        if not bay.allows(gain, rounding):
            bay = bay.beside(0.0, rounding)  # then none of its load is known to be spread evenly
        if not bay.allows(gain, rounding):
            return None
        stations += bay.stations(gain - bay.least_gain)
    return stations


def by_shears(readings: Sequence[Reading], gain: float, rounding: float) -> list[Station]:
    """Return the stations with the greatest moments that the shears allow, where the last is `gain` above the first.

    Point loads lie as late as they can, until those that follow have to lie as early as they can.
    """
    bays = _bays(readings, rounding, witnesses=2)
    still_to_gain = gain - sum(bay.least_gain for bay in bays)
    stations = []
    for bay in bays:
        stations += bay.stations(still_to_gain)
        still_to_gain -= bay.play
    return stations


def _bays(readings: Sequence[Reading], rounding: float, *, witnesses: int) -> list[_Bay]:
    """Return the bays with their point loads. The least line load counts only if so many bays show it."""
    bays = [
        _Bay(Station(first.x, first.after.shear), Station(second.x, second.before.shear))
        for first, second in pairwise(readings)
    ]
    # A very short bay's line load is mostly rounding, so that is counted against it.
    lightest = min(bays, key=lambda bay: (bay.load + rounding) / bay.length)
    line_load = max(lightest.load / lightest.length, 0.0)
    loaded = [bay.beside(line_load, rounding) for bay in bays]
    if sum(not bay.point_load for bay in loaded) >= witnesses:
        return loaded
    return [bay.beside(0.0, rounding) for bay in bays]
