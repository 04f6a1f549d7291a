"""A bar that wraps a half-round. It is symmetric, so one leg describes it.

From its crown on the block, a leg follows the hairpin round the block, runs straight at its splay, and turns through
the large bend into its level tail. The tail may turn back, through a second bend, towards the level of the block.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from bsfgeom.catalog import over_ribs
from bsfgeom.design.saddles import BendFacts, LegFacts
from bsfgeom.detailing.routing.cage import BarPosition
from bsfgeom.detailing.routing.course import Course, course_through
from bsfgeom.detailing.routing.seat import Seat
from bsfgeom.model.bars import SADDLE_CODE, Bar, Shape
from bsfgeom.model.lean import Lean
from bsfgeom.model.space import Frame, Vec, X, Y, add

LEAST_GRIP = 1  # diameters of straight bar between two bends, without which the bender cannot hold it
GOOD_GRIP = 4  # the same, as a bender would have it


@dataclass(frozen=True, eq=False)
class Leg(Lean):
    """The leg on the +y side of a saddle or a hanger. Lengths are along its centre line."""

    seat: Seat
    x: float  # of the hairpin
    diameter: int
    y: float  # of the tail
    z: float  # of the tail
    radius: float  # inner, of the large bend
    rank: int = 0  # a lower one is preferred
    sideways: bool = False  # the tail runs along y, and the bar is flat
    run: float = 0.0  # from the corner of the large bend to the tail's end, or to its own corner
    back: float = 0.0  # a tail that turns back towards the block: from its corner to its end
    back_radius: float = 0.0
    good_bond: bool = True
    anchored: float = 0.0  # its lap or its anchorage
    before_back: float = 0.0  # of that, before the second bend
    least_a_b: tuple[float, ...] = (0.0,)  # that Eq. 8.1 needs at each bend; 0 where it does not apply
    lap_gap: float = 0.0  # the clear distance to the bar that it laps with

    @property
    def wrap(self) -> float:
        """The radius of the hairpin's centre line."""
        return (self.seat.diameter + self.diameter) / 2

    @property
    def drop(self) -> float:
        """How far the tail lies under the block's axis, or over it where the legs rise."""
        return self.seat.sign * (self.seat.axis_z - self.z)

    @cached_property
    def angle(self) -> float:
        """The splay in radians: how far the tangent from the hairpin to the large bend's corner leans out."""
        drop = self.drop
        to_corner = math.hypot(self.y, drop)
        # These two are angles at the block's axis.
        tangent_point_to_corner = math.acos(min(1, self.wrap / to_corner))
        level_to_corner = math.atan2(drop, self.y)
        return max(0.0, tangent_point_to_corner - level_to_corner)

    @property
    def splay(self) -> float:
        """The splay in degrees."""
        return math.degrees(self.angle)

    @property
    def turn(self) -> float:
        """The angle of the large bend, in radians."""
        if self.sideways:
            return math.pi / 2 - self.angle
        return math.pi / 2

    @property
    def arc(self) -> float:
        """The length of the large bend."""
        return (self.radius + self.diameter / 2) * self.turn

    @cached_property
    def reach(self) -> float:
        """The distance from the corner of the large bend to each of its ends."""
        return (self.radius + self.diameter / 2) * math.tan(self.turn / 2)

    @property
    def straight(self) -> float:
        """The length between the hairpin and the large bend. It is negative where the bend does not fit."""
        drop = self.drop
        if drop <= 0:
            return -1
        return drop / math.cos(self.angle) + self.wrap * math.tan(self.angle) - self.reach

    @property
    def gripped(self) -> bool:
        """Whether the bender can hold the bar between the hairpin and the large bend."""
        return self.straight >= LEAST_GRIP * self.diameter

    @property
    def clear_of_itself(self) -> bool:
        """Whether the bar's two ends keep apart. Ends that turn back follow the splay, and so lean together."""
        between_ends = 2 * (self.y - self.back * math.sin(self.angle))
        return between_ends >= over_ribs(self.diameter)

    @cached_property
    def position(self) -> BarPosition:
        """The position of the tail in a section across it."""
        across = self.x if self.sideways else self.y
        return BarPosition(across, self.z, self.diameter)

    @property
    def frame(self) -> Frame:
        """The shape's axes. Their origin is the crown, and the legs run towards their -z."""
        sign = self.seat.sign
        crown = (self.x, 0.0, self.seat.axis_z + sign * self.wrap)
        return Frame(crown, (sign, 0.0, 0.0), (0.0, 0.0, sign))

    @property
    def _corners(self) -> tuple[Vec, ...]:
        """The corners and the end of the centre line, from the crown outwards, in the shape's axes."""
        hairpin = (0.0, self.wrap * math.tan((math.pi / 2 - self.angle) / 2), 0.0)
        large_bend = (0.0, self.y, -self.wrap - self.drop)
        along_tail = Y if self.sideways else X
        tail_end = add(large_bend, along_tail, self.run)
        if not self.back:
            return (hairpin, large_bend, tail_end)
        along_splay = (0, -math.sin(self.angle), math.cos(self.angle))
        return (hairpin, large_bend, tail_end, add(tail_end, along_splay, self.back))

    @property
    def _bend_radii(self) -> tuple[float, ...]:
        """The inner radii of the bends that lie in the concrete: the large one, and any second one."""
        if self.back:
            return (self.radius, self.back_radius)
        return (self.radius,)

    @property
    def _radii(self) -> tuple[float, ...]:
        """The inner radius at each corner, from the hairpin outwards."""
        return (self.seat.diameter / 2, *self._bend_radii)

    @cached_property
    def course(self) -> Course:
        """Where the leg runs, for measuring it against other steel."""
        return course_through(self.frame, self._corners, self._radii, self.diameter)

    def bar(self, mark: str, name: str, member: str, grade: str) -> Bar:
        """Return the whole bar, with both of its legs."""
        other_leg = [(x, -y, z) for x, y, z in reversed(self._corners)]
        radii = (*reversed(self._radii), *self._radii)
        shape = Shape(SADDLE_CODE, self.diameter, (*other_leg, *self._corners), radii)
        return Bar(mark, name, member, grade, shape, (self.frame,))

    def own_a_b(self, middle: Vec, faces: tuple[float, float]) -> float:
        """Return a_b at the `middle` of a bend, from the bar's other leg and the two `faces` along its plane."""
        x, y, _ = middle
        low_face, high_face = faces
        across = x if self.sideways else y
        return min(y, across - low_face, high_face - across)

    def _half_way_square(self, middle: Vec, other: Leg) -> float:
        """Return half the distance from the plane of a bend to the nearest bend of another leg.

        Bends that nest in one plane are taken as if they lay side by side and touched.
        """
        if other.sideways != self.sideways:
            return math.inf
        normal = X if self.sideways else (0.0, math.cos(self.angle), self.seat.sign * math.sin(self.angle))
        nearest = min(other.course.bend_middles, key=lambda point: math.dist(point, middle))
        offset = sum(n * (there - here) for n, there, here in zip(normal, nearest, middle, strict=True))
        return max(abs(offset), (self.diameter + other.diameter) / 2) / 2

    def facts(self, mark: str, others: Sequence[Leg], faces: tuple[float, float], *, waive: bool = True) -> LegFacts:
        """Measure the leg among the `others`, for its checks.

        With `waive`, bends to which Eq. 8.1 was not applied are left out.
        """
        bends = []
        for index, middle in enumerate(self.course.bend_middles):
            if waive and not self.least_a_b[index]:
                continue
            half_ways = [other.course.distance(middle) / 2 for other in others if other is not self]
            a_b = min([self.own_a_b(middle, faces), *half_ways])
            anchored_before = self.before_back if index > 0 else 0.0
            square = min([a_b, *(self._half_way_square(middle, other) for other in others if other is not self)])
            bends.append(BendFacts(2 * self._bend_radii[index], a_b, anchored_before, square))
        return LegFacts(mark, self.diameter, self.splay, self.good_bond, self.anchored, tuple(bends), self.lap_gap)
