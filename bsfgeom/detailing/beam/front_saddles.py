"""Lay the front saddles P3: over the front half-round, down, and along the main bars."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from bsfgeom.design.saddles import Group
from bsfgeom.detailing.beam.laps import lap_gap, over_tails, tail_depth, tails_of, with_lap
from bsfgeom.detailing.beam.own_bars import OwnBars
from bsfgeom.detailing.beam.saddles import Saddles
from bsfgeom.detailing.routing.cage import BarPosition
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.search import Choices
from bsfgeom.detailing.routing.seat import Seat
from bsfgeom.ec2.bond import lap_spacing

ROOMY_RADII = 3  # tried with 2Ø between the laps, before the tails are let closer
MOST_TAILS_AT_A_BAR = 2


@dataclass(frozen=True)
class _Beside:
    """The main bars round the two tails of one saddle."""

    close: Sequence[BarPosition]  # those that a tail does not keep apart from
    lap_gap: float


@dataclass
class FrontSearch:
    """One search for the front saddles, round main bars that stay where they are."""

    saddles: Saddles
    group: Group
    seat: Seat
    mains: OwnBars
    roomy: bool  # the laps keep 2Ø clear
    _beside: dict[BarPosition, _Beside] = field(default_factory=dict, init=False)  # by the tail
    _crushing: dict[tuple[float, float], bool] = field(default_factory=dict, init=False)  # by the tails' depth, width

    def lay(self, obstacles: Obstacles) -> list[Leg] | None:
        """Return a leg for each bar, or None. The tails get their own lap, and may be made longer afterwards."""
        saddles = self.saddles
        thickest = max(self.group.diameters)
        clear = lap_spacing(thickest) if self.roomy else 0
        levels = saddles.levels(self.seat, thickest, self.mains.all, top=False, clear=clear)
        places = self.seat.places(self.group.diameters, saddles.design.unit.front_x)
        for radii in self._radii_to_try():
            if saddles.effort.left <= 0:
                break
            choices = []
            for (x, diameter), radius in zip(places, radii, strict=True):
                bare_legs = saddles.legs(self.group, self.seat, x, diameter, radius, levels)
                choices.append(Choices(self._lapped(leg) for leg in bare_legs))
            if legs := saddles.search(obstacles).fit(choices, self._promising):
                return legs
        return None

    @cached_property
    def _bar_count(self) -> int:
        return len(self.group.diameters)

    def _radii_to_try(self) -> list[tuple[float, ...]]:
        """Return a radius for each bar, for each try. An override gives one radius for all, or one for each."""
        design = self.saddles.design
        if given := design.spec.p3_radius:
            return [given * (self._bar_count // len(given))]
        radii = self.saddles.radii(self.group, design.forces.front)
        if self.roomy:
            radii = radii[:ROOMY_RADII]
        return [(radius,) * self._bar_count for radius in radii]

    def _apart(self, one: BarPosition, other: BarPosition) -> bool:
        return self.saddles.cage.apart(one, other, laps=self.roomy)

    def _bars_beside(self, leg: Leg) -> _Beside:
        if leg.position not in self._beside:
            bars = self.mains.all
            close: list[BarPosition] = []
            for tail in tails_of([leg]):
                close += [bar for bar in bars if not self._apart(tail, bar)]
            self._beside[leg.position] = _Beside(close, lap_gap(leg, bars))
        return self._beside[leg.position]

    def _lapped(self, leg: Leg) -> Leg | None:
        """Return the leg with a tail that is long enough for its lap, or None where no tail may lie there."""
        beside = self._bars_beside(leg)
        gap = beside.lap_gap
        if gap < 0 or any(bar.strand for bar in beside.close):
            return None
        # A tail may lie against the one bar that it laps with. Between two it would dam the concrete.
        if len({(abs(bar.u), bar.z) for bar in beside.close}) > 1:
            return None
        if not all(self.saddles.cage.apart(leg.position, tail) for tail in self.saddles.passing):
            return None
        lap = self.group.lap(leg.diameter, leg.splay, leg.good_bond, gap, 0)
        # A tail that is made longer afterwards has to clear the rear saddles too.
        unit = self.saddles.design.unit
        past_rear = unit.rear_x + unit.rear_length / 2 - leg.x - leg.reach
        return with_lap(leg, max(lap, past_rear), gap, self.mains.start)

    def _promising(self, legs: list[Leg]) -> bool:
        """Say whether these legs, of which the last is new, may still lead to a full set that passes."""
        tails_at_bar = Counter(bar for leg in legs for bar in self._bars_beside(leg).close)
        if max(tails_at_bar.values(), default=0) > MOST_TAILS_AT_A_BAR:
            return False
        *earlier, newest = legs
        if not all(self._apart(newest.position, leg.position) for leg in earlier):
            return False
        if self.saddles.strict and self._crushes(legs):
            return False
        return len(legs) < self._bar_count or self.saddles.strut_holds(self.saddles.design.forces.front, legs)

    def _crushes(self, legs: list[Leg]) -> bool:
        """Say whether the strut crushes, even with the missing tails as low as the last and as wide as can be."""
        design = self.saddles.design
        missing = self._bar_count - len(legs)
        depth = tail_depth(legs + [legs[-1]] * missing, design.terms)
        width = math.inf if missing else over_tails(legs)
        if (depth.value, width) not in self._crushing:
            self._crushing[depth.value, width] = not design.crushing_check(depth, width).ok
        return self._crushing[depth.value, width]
