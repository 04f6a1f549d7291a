"""A saddle or a hanger as its bender sees it, and a leg in another form."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.legs import Leg


class SaddleForm(NamedTuple):
    """What a saddle or a hanger is to its bender. Sizes are outer, and radii inner."""

    diameter: float
    block: float
    flat: bool
    height: float
    width: float
    tail: float
    back: float  # 0 where the tail does not turn back
    radius: float
    back_radius: float

    @staticmethod
    def of(leg: Leg) -> SaddleForm:
        d = leg.diameter
        sizes = (
            d + leg.wrap + leg.drop,
            2 * leg.y + d,
            leg.run + (d if leg.back else d / 2),
            leg.back and leg.back + d / 2,
        )
        height, width, tail, back = (round(size, 3) for size in sizes)
        return SaddleForm(d, leg.seat.diameter, leg.sideways, height, width, tail, back, leg.radius, leg.back_radius)

    def kin(self, other: SaddleForm) -> bool:
        """Whether one could take the other's place, if there were room."""
        return self[:3] == other[:3] and self.back_radius == other.back_radius

    def unlike(self, other: SaddleForm) -> float:
        """The greatest difference that a tape shows. It is infinite for bars that nobody would mix up."""
        if (self.diameter, self.flat, bool(self.back)) != (other.diameter, other.flat, bool(other.back)):
            return math.inf
        return max(abs(a - b) for a, b in zip(self[3:7], other[3:7], strict=True))

    def put_on(self, leg: Leg, cage: Cage, top: float = 0.0) -> Leg:
        """The leg in this form. `top` is the level of its member's top."""
        d, z = leg.diameter, leg.z + leg.seat.sign * (SaddleForm.of(leg).height - self.height)
        run, back = self.tail - (d if self.back else d / 2), self.back and self.back - d / 2
        new = replace(
            leg, y=(self.width - d) / 2, z=z, radius=self.radius, run=run, back=back, back_radius=self.back_radius
        )
        # A larger bend takes from the straight tail. Its arc counts in a rear saddle; a hanger's stays as it is.
        longer = (run - new.reach) - (leg.run - leg.reach) + (new.arc - leg.arc) * (leg.seat.sign < 0)
        good = leg.good_bond and cage.materials.good_bond(cage.height, cage.height + z - top)
        before = leg.before_back and leg.before_back + longer
        return replace(new, anchored=leg.anchored + longer + back - leg.back, before_back=before, good_bond=good)
