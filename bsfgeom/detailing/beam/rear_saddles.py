"""Lay the rear saddles P4: under the rear half-round, up, and towards the end face."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from bsfgeom.design.saddles import Group
from bsfgeom.detailing.beam.saddles import Saddles
from bsfgeom.detailing.routing.cage import BarPosition
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.search import Choices
from bsfgeom.detailing.routing.seat import Seat
from bsfgeom.detailing.routing.tails import anchored


@dataclass
class RearSearch:
    """One search for the rear saddles, under the beam's upper long bars."""

    saddles: Saddles
    group: Group
    seat: Seat
    upper_bars: Sequence[BarPosition]
    turn_down_at: float | None  # the x at which the tails turn down; with None they run straight
    _clear: dict[BarPosition, bool] = field(default_factory=dict, init=False)  # by the tail

    def lay(self, obstacles: Obstacles) -> list[Leg] | None:
        """Return a leg for each bar, from the span towards the end face, or None where they have no room."""
        saddles = self.saddles
        places = self.seat.places(self.group.diameters, saddles.design.unit.rear_x)
        levels = saddles.levels(self.seat, max(self.group.diameters), self.upper_bars, top=True)
        for radius in saddles.radii(self.group, saddles.design.forces.rear):
            if saddles.effort.left <= 0:
                break
            choices = self._choices(places, radius, levels)
            if not choices:
                continue
            if legs := saddles.search(obstacles).fit(choices, self._promising):
                return legs
        return None

    def _choices(
        self, places: Sequence[tuple[float, int]], radius: float, levels: tuple[float, ...]
    ) -> list[Choices] | None:
        """Return each bar's choice of legs, from the span towards the end face, or None where a bar has none."""
        choices = []
        # The bar that is nearest the end face has the least room, so it is the first to have no choice.
        for x, diameter in places:
            bare_legs = self.saddles.legs(self.group, self.seat, x, diameter, radius, levels)
            legs = Choices(self._with_tail(leg) for leg in bare_legs)
            if not legs:
                return None
            choices.append(legs)
        choices.reverse()
        return choices

    def _with_tail(self, leg: Leg) -> Leg | None:
        """Return the leg with a tail that anchors it, or None where there is no room for one."""
        if not self._clears_upper_bars(leg.position):
            return None
        if self.turn_down_at is not None:
            return anchored(leg, self.group, leg.x - self.turn_down_at, bend_counts=True, turn_back=True)
        longest = leg.x - self.saddles.design.spec.end_cover
        straight = anchored(leg, self.group, longest, bend_counts=True, turn_back=False)
        if straight or self.saddles.strict or longest < leg.reach + leg.diameter:
            return straight
        # Only room is sought: the longest tail that fits lets the check say how much is lacking.
        return replace(leg, run=longest, anchored=leg.arc + longest - leg.reach)

    def _clears_upper_bars(self, tail: BarPosition) -> bool:
        if tail not in self._clear:
            self._clear[tail] = all(self.saddles.cage.apart(tail, bar.folded) for bar in self.upper_bars)
        return self._clear[tail]

    def _promising(self, legs: list[Leg]) -> bool:
        """Say whether these legs may still lead to a full set that passes."""
        if len(legs) < len(self.group.diameters):
            return True
        return self.saddles.strut_holds(self.saddles.design.forces.rear, legs)
