"""A bar that wraps a half-round. It is symmetric, so one leg describes it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from bsfgeom.catalog import over_ribs
from bsfgeom.design.saddles import BendFacts, Group, LegFacts, force_left
from bsfgeom.detailing.routing.cage import BarPosition
from bsfgeom.detailing.routing.course import Course, course_through
from bsfgeom.detailing.routing.shapes import down_to, up_to
from bsfgeom.model.bars import Bar, Shape, bar_area
from bsfgeom.model.bodies import Extrusion, along_x, circular_segment
from bsfgeom.model.space import Frame, Vec, add

SHORTEST_TAIL = 5  # diameters past a bend (Figure 8.1)
ROUND = 5  # a bar's dimensions are multiples of this, where there is room
TAIL_STEP = 25  # anchored tails are cut to multiples of this
NESTED_A_B = 1.2  # diameters: the a_b that a second bend can count on, among tails that nest
FINE_WITHIN = 120  # a tail that can move no further than this is tried every 5 mm, and otherwise every 10
LEAST_GRIP, GOOD_GRIP = 1, 4  # diameters of straight bar between two bends, for the bender to hold


@dataclass(frozen=True)
class Seat:
    """A half-round. `sign` is 1 where the legs hang from it and turn to +x, -1 where they rise and turn to -x."""

    name: str  # of the part
    start: float
    end: float
    flat_z: float
    diameter: float
    height: float
    sign: int

    @property
    def axis_z(self) -> float:
        return self.flat_z + self.sign * (self.height - self.diameter / 2)

    def round_level(self, z: float, diameter: float) -> float:
        """The nearest level towards the block at which a tail gives its bar a round height."""
        height = diameter + (self.diameter + diameter) / 2 + self.sign * (self.axis_z - z)
        return z + self.sign * (height - down_to(height, ROUND))

    def places(self, diameters: Sequence[int], centroid: float) -> list[tuple[float, int]]:
        """Each bar's x and diameter, rising in x: rib to rib, the thickest outermost."""
        order = [*diameters[::2], *diameters[1::2][::-1]]
        xs = [0.0]
        for before, after in pairwise(order):
            xs.append(xs[-1] + (over_ribs(before) + over_ribs(after)) / 2)
        middle = sum(x * bar_area(d) for x, d in zip(xs, order, strict=True)) / sum(map(bar_area, order))
        return [(round(centroid + x - middle, 3), d) for x, d in zip(xs, order, strict=True)]

    def bears(self, places: Sequence[tuple[float, int]], face: float, cover: float) -> bool:
        """Each bar has to bear well inside the block's ends, and keep its cover to the face at x = `face`."""
        return all(
            self.start + d / 4 <= x <= self.end - d / 4 and abs(x - face) - d / 2 >= max(cover, d) - 1e-6
            for x, d in places
        )

    def crown(self, diameters: Sequence[int], centroid: float) -> Extrusion:
        """The space that the bars' hairpins take round the block."""
        places, ribs = self.places(diameters, centroid), over_ribs(max(diameters))
        thick = (ribs + max(diameters)) / 2
        profile = circular_segment(self.diameter + 2 * thick, self.diameter / 2 + thick, self.sign)
        return along_x(profile, places[0][0] - ribs / 2, places[-1][0] + ribs / 2, 0, self.axis_z)


@dataclass(frozen=True, eq=False)
class Leg:
    seat: Seat
    x: float
    diameter: int
    y: float  # of the tail
    z: float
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
    lap_gap: float = 0.0

    def with_tail(self, **changes: float | tuple[float, ...]) -> Leg:
        """As `replace` for the fields from `run` on. A search makes thousands, so this keeps what is known."""
        leg = object.__new__(Leg)
        vars(leg).update(vars(self), **changes)
        vars(leg).pop("course", None)
        return leg

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in vars(self).items() if name != "course"}

    @property
    def wrap(self) -> float:
        return (self.seat.diameter + self.diameter) / 2

    @property
    def drop(self) -> float:
        return self.seat.sign * (self.seat.axis_z - self.z)

    @cached_property
    def angle(self) -> float:
        """The splay in radians."""
        drop = self.drop
        return max(0.0, math.acos(min(1, self.wrap / math.hypot(self.y, drop))) - math.atan2(drop, self.y))

    @property
    def splay(self) -> float:
        return math.degrees(self.angle)

    @property
    def turn(self) -> float:
        return math.pi / 2 - self.angle * self.sideways

    @property
    def arc(self) -> float:
        return (self.radius + self.diameter / 2) * self.turn

    @cached_property
    def reach(self) -> float:
        """From the corner of the large bend to each of its ends."""
        return (self.radius + self.diameter / 2) * math.tan(self.turn / 2)

    @property
    def straight(self) -> float:
        """Between the hairpin and the large bend; negative where the bend does not fit."""
        if (drop := self.drop) <= 0:
            return -1
        return drop / math.cos(self.angle) + self.wrap * math.tan(self.angle) - self.reach

    @property
    def gripped(self) -> bool:
        return self.straight >= LEAST_GRIP * self.diameter

    @property
    def clear_of_itself(self) -> bool:
        """Say whether the bar's two ends keep apart. Ends that turn back follow the splay, and so lean together."""
        between_ends = 2 * (self.y - self.back * math.sin(self.angle))
        return between_ends >= over_ribs(self.diameter)

    @cached_property
    def spot(self) -> BarPosition:
        return BarPosition(self.x if self.sideways else self.y, self.z, self.diameter)

    @property
    def frame(self) -> Frame:
        sign = self.seat.sign
        return Frame((self.x, 0.0, self.seat.axis_z + sign * self.wrap), (sign, 0.0, 0.0), (0.0, 0.0, sign))

    @property
    def _corners(self) -> list[Vec]:
        """From the crown outwards, in the shape's axes."""
        corner = (0.0, self.y, -self.wrap - self.drop)
        corners = [(0.0, self.wrap * math.tan((math.pi / 2 - self.angle) / 2), 0.0), corner]
        corners.append(add(corner, (0, 1, 0) if self.sideways else (1, 0, 0), self.run))
        if self.back:
            corners.append(add(corners[-1], (0, -math.sin(self.angle), math.cos(self.angle)), self.back))
        return corners

    @property
    def _radii(self) -> list[float]:
        return [self.seat.diameter / 2, self.radius, *([self.back_radius] if self.back else [])]

    @cached_property
    def course(self) -> Course:
        return course_through(self.frame, tuple(self._corners), tuple(self._radii), self.diameter)

    def bar(self, mark: str, name: str, member: str, grade: str) -> Bar:
        mirrored = [(x, -y, z) for x, y, z in reversed(self._corners)]
        radii = (*self._radii[::-1], *self._radii)
        shape = Shape("99", self.diameter, (*mirrored, *self._corners), radii)
        return Bar(mark, name, member, grade, shape, (self.frame,))

    def own_a_b(self, middle: Vec, faces: tuple[float, float]) -> float:
        """a_b from its own other leg, and from the two faces that lie along the bend's plane."""
        across = middle[0 if self.sideways else 1]
        return min(middle[1], across - faces[0], faces[1] - across)

    def facts(self, mark: str, others: Sequence[Leg], faces: tuple[float, float], *, waive: bool = True) -> LegFacts:
        """With `waive`, bends to which Eq. 8.1 was not applied are left out."""
        bends = []
        for i, middle in enumerate(self.course.bend_middles):
            if self.least_a_b[i] or not waive:
                halves = [other.course.distance(middle) / 2 for other in others if other is not self]
                a_b = min([self.own_a_b(middle, faces), *halves])
                bends.append(BendFacts(2 * self._radii[i + 1], a_b, self.before_back if i else 0.0))
        return LegFacts(mark, self.diameter, self.splay, self.good_bond, self.anchored, tuple(bends), self.lap_gap)


def tail_places(
    seat: Seat,
    x: float,
    d: int,
    radius: float,
    levels: Sequence[float],
    most_splay: float,
    widest: float,
    first: int = 0,
) -> Iterator[Leg]:
    """Each place for a tail, layer by layer and outwards, on round outer widths."""
    wrap = (seat.diameter + d) / 2
    for layer, z in enumerate(levels, first):
        reach = min(widest, wrap + abs(z - seat.axis_z) * math.tan(math.radians(most_splay)) + 10) - wrap
        step = 5 if reach < FINE_WITHIN else 10
        nearest = up_to(wrap + d / 2 + 1, step) - d / 2
        for y in (wrap, *(nearest + step * k for k in range(int(reach / step) + 1))):
            leg = Leg(seat, x, d, y, z, radius, 10_000 * layer + round(y))
            if leg.gripped and leg.splay <= most_splay + 1e-6:
                yield leg


def anchored(leg: Leg, group: Group, longest: float, *, bend_counts: bool, turn_back: bool) -> Leg | None:
    """The leg with a tail that anchors it, whose outside lies at most `longest` from the leg's corner."""
    d = leg.diameter
    needed = group.anchorage(d, leg.splay, leg.good_bond)
    in_bend = leg.arc * bend_counts
    if not turn_back:
        least = leg.reach + max(needed - in_bend, SHORTEST_TAIL * d)
        run = min(up_to(least + d / 2, TAIL_STEP) - d / 2, down_to(longest + d / 2, ROUND) - d / 2)
        return leg.with_tail(run=run, anchored=in_bend + run - leg.reach) if run >= least else None

    run = down_to(longest + d / 2, ROUND) - d
    stress = group.stress(leg.splay)
    for radius in group.materials.bender.radii(0, d):
        centre = radius + d / 2
        straight = run - leg.reach - centre
        if straight < LEAST_GRIP * d:
            break
        left = force_left(stress, d, in_bend + straight, needed)
        least_a_b = group.least_a_b(left, d, 2 * radius)
        if least_a_b <= NESTED_A_B * d:
            past = in_bend + straight + centre * math.pi / 2
            back = up_to(centre + max(needed - past, SHORTEST_TAIL * d) + d / 2, TAIL_STEP) - d / 2
            return leg.with_tail(
                run=run,
                back=back,
                back_radius=radius,
                anchored=past + back - centre,
                before_back=in_bend + straight,
                least_a_b=(leg.least_a_b[0], least_a_b),
            )
    return None
