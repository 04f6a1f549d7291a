"""The rods of a box in a supporting beam, whose concrete stops at an opening or is shared with other boxes."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property

from bsfgeom.design.anchorage import Anchors
from bsfgeom.design.working import length, work
from bsfgeom.ec2.fastenings import CONE_SPREAD
from bsfgeom.model.calculation import Check, Step
from bsfgeom.model.stretch import Stretch

BLOW_OUT_SPREAD = 2  # to each side of the rods, over their distance to the face
OWN_RULE = (
    "Boxes whose rods' cones overlap are a group, and its concrete is parted half way between them. Each box is "
    "checked on its own part, whatever the others carry. No concrete counts beyond an opening."
)


@dataclass(frozen=True)
class SharedAnchors(Anchors):
    """Where the parts of a group's concrete each hold their own box, the group holds under any of their loads."""

    stretch: Stretch = field(kw_only=True)

    def _limit(self, side: int) -> float:
        """Return how far the rods' own concrete reaches from the box's centre, towards -y (-1) or +y (1).

        The cone of a box in the other face opens the other way, so it overlaps only if its rods end inside this one.
        """
        within_cone = CONE_SPREAD * self.depth + self.spacing
        sharing = [box for box in self.stretch.boxes if box.same_face or abs(box.y) < within_cone]
        half_ways = [side * box.y / 2 for box in sharing if side * box.y >= 0]
        return min([self.stretch.openings[side > 0], *half_ways])

    def _widths(self, spread: float) -> tuple[float, float]:
        """Return the width of concrete that is the rods' own and its whole width, where it spreads so far from them."""
        whole = [self.spacing / 2 + min(edge, spread) for edge in self.sides]
        own = [min(reach, self._limit(side)) for side, reach in zip((-1, 1), whole, strict=True)]
        return sum(own), sum(whole)

    def _own_part(self, resistance: Step, spread: float) -> Step:
        own, whole = self._widths(spread)
        if own == whole:
            return resistance
        return work(
            f"{resistance.symbol}_g",
            "N",
            f"{resistance.symbol} * b_own / b_all",
            resistance,
            length("b_own", own, "the box's own width, to any opening and half way to the next box"),
            length("b_all", whole, "width of the concrete that would break out"),
            note="this box's part",
        )

    @property
    def is_shared(self) -> bool:
        own, whole = self._widths(CONE_SPREAD * self.depth)
        return own < whole

    @cached_property
    def cones(self) -> tuple[Step, ...]:
        (whole,) = super().cones
        return (whole, self._own_part(whole, CONE_SPREAD * self.depth)) if self.is_shared else (whole,)

    def head_checks(self) -> list[Check]:
        """Return the failures at the plates. The concrete that blows out at the top or the soffit is shared too."""
        spread = BLOW_OUT_SPREAD * min(self.levels)
        return [
            replace(check, capacity=self._own_part(check.capacity, spread)) if check.id.endswith("blow_out") else check
            for check in super().head_checks()
        ]
