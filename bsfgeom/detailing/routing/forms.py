"""A saddle or a hanger as its bender sees it, and a leg in another form."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.leg import Leg


class SaddleForm(NamedTuple):
    """What a saddle or a hanger is to its bender. Sizes are outer, and radii inner.

    Users' folders store a form as a list, so its fields and their order have to stay.
    """

    diameter: float
    block: float  # the diameter of the half-round that it wraps
    flat: bool
    height: float
    width: float
    tail: float
    back: float  # 0 where the tail does not turn back
    radius: float
    back_radius: float

    @staticmethod
    def of(leg: Leg) -> SaddleForm:
        """Return the form of the bar that `leg` describes."""
        diameter = leg.diameter
        if leg.back:
            tail = leg.run + diameter
            back = leg.back + diameter / 2
        else:
            tail = leg.run + diameter / 2
            back = 0.0
        return SaddleForm(
            diameter=diameter,
            block=leg.seat.diameter,
            flat=leg.sideways,
            height=round(diameter + leg.wrap + leg.drop, 3),
            width=round(2 * leg.y + diameter, 3),
            tail=round(tail, 3),
            back=round(back, 3),
            radius=leg.radius,
            back_radius=leg.back_radius,
        )

    @property
    def turns_back(self) -> bool:
        """Whether the tail has a second bend."""
        return self.back != 0

    def kin(self, other: SaddleForm) -> bool:
        """Say whether one could take the other's place, if there were room."""
        return (
            self.diameter == other.diameter
            and self.block == other.block
            and self.flat == other.flat
            and self.back_radius == other.back_radius
        )

    def unlike(self, other: SaddleForm) -> float:
        """Return the greatest difference that a tape shows. It is infinite for bars that nobody would mix up."""
        if self.diameter != other.diameter or self.flat != other.flat or self.turns_back != other.turns_back:
            return math.inf
        return max(
            abs(self.height - other.height),
            abs(self.width - other.width),
            abs(self.tail - other.tail),
            abs(self.back - other.back),
        )

    def put_on(self, leg: Leg, cage: Cage, top: float = 0.0) -> Leg:
        """Return the leg in this form, with the anchorage and bond that it then has.

        `top` is the level of its member's top.
        """
        bent = self._bent(leg)
        # A larger bend takes from the straight tail. Its arc counts in a rear saddle; a hanger's stays as it is.
        gained = (bent.run - bent.reach) - (leg.run - leg.reach)
        if leg.seat.sign < 0:
            gained += bent.arc - leg.arc
        above_soffit = cage.height + bent.z - top
        return bent.with_tail(
            anchored=leg.anchored + gained + bent.back - leg.back,
            before_back=leg.before_back + gained if leg.before_back else 0.0,
            good_bond=leg.good_bond and cage.materials.good_bond(cage.height, above_soffit),
        )

    def _bent(self, leg: Leg) -> Leg:
        """Return the leg with the sizes and radii of this form, and all else as it is."""
        diameter = leg.diameter
        if self.turns_back:
            run = self.tail - diameter
            back = self.back - diameter / 2
        else:
            run = self.tail - diameter / 2
            back = 0.0
        return replace(
            leg,
            y=(self.width - diameter) / 2,
            z=leg.z + leg.seat.sign * (SaddleForm.of(leg).height - self.height),
            radius=self.radius,
            run=run,
            back=back,
            back_radius=self.back_radius,
        )
