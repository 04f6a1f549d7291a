"""What meets a modelled beam along its length: what may hold it up, and what loads it at a point."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from manifold3d import Manifold

from bsfgeom.bim.joints.ends import rough_axes
from bsfgeom.bim.joints.joint import ENDS, Joint
from bsfgeom.bim.joints.supports import WIDEST_GAP
from bsfgeom.bim.reading.boxes import box_round, solid_box
from bsfgeom.bim.reading.matrices import matrix_into
from bsfgeom.bim.reading.members import LEAST_LENGTH, Member
from bsfgeom.bim.reading.sections import SAME
from bsfgeom.bim.reading.source import named
from bsfgeom.bim.reading.structural import Body, Role, Structural
from bsfgeom.model.space import Array, Frame

# All in mm.
NEAR_END = 1000.0  # from the joint. What holds the beam no further out is part of the same support
AT_A_NODE = 600.0  # from a beam's end, within which what touches its support rests on that, and not on the beam
THICKEST_FLOOR = 600.0  # through which a post or a wall may load the beam under it
STANDS_OUT = 200.0  # from the beam. What reaches no further is cast in
SPREAD_OVER = 2000.0  # along the beam, or half its length. A load that is spread so far is no point load
ON_A_PAD = 25.0  # between a pad or a corbel and what carries it, for grout
LEAST_VOLUME = 1.0  # mm³


@dataclass(frozen=True)
class Meeting:
    """An element, and the stretch of the beam that it meets, in mm from the joint's end of the beam."""

    name: str
    start: float
    end: float
    may_not_bear: bool = False  # under a beam, a wall may be a partition and a slab may hang from it

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2


@dataclass(frozen=True)
class Contacts:
    """What meets a beam, in the order from one of its joints."""

    length: float  # from that joint to the beam's far end as it is modelled
    supports: Sequence[Meeting]  # all that may hold it up, besides that joint
    point_loads: Sequence[Meeting]

    @property
    def part_way(self) -> list[Meeting]:
        """Return the supports that stop short of the far end."""
        return [support for support in self.supports if support.end < self.length - AT_A_NODE]


def contacts_of(joint: Joint, building: Structural, on_its_columns: Collection[Member]) -> Contacts:
    """Return what meets the joint's beam. The beams that are known to be `on_its_columns` do not load it."""
    beam = _Beam(joint.beam, joint.frame, building)
    holding = [each for each in beam.neighbours if beam.may_rest_on(each)]
    supports = [each.meeting for each in holding if each.end > min(NEAR_END, beam.length / 2)]
    at_the_ends = [box_round(joint.support.seen_from(joint.frame))]
    at_the_ends += [each.box for each in holding if beam.is_at_an_end(each)]
    loading = [
        each
        for each in beam.neighbours
        if each.body.member not in on_its_columns and beam.may_carry(each) and not beam.is_at_a_node(each, at_the_ends)
    ]
    point_loads = [each.meeting for each in _concentrated(loading, beam.length)]
    return Contacts(beam.length, supports, point_loads)


def rests_on_anything(beam: Member, building: Structural, carried: Collection[Member]) -> bool:
    """Say whether anything could hold a beam up, besides the beams that are `carried` by it."""
    for end in ENDS:
        seen = _Beam(beam, rough_axes(beam, end), building)
        if any(seen.may_rest_on(each) for each in seen.neighbours if each.body.member not in carried):
            return True
    return False


@dataclass(frozen=True, eq=False)
class _Neighbour:
    """A body that is close to a beam, in the axes of one of the beam's ends."""

    body: Body
    solid: Manifold
    close_part: Array  # the box round the part of it that is close

    @cached_property
    def box(self) -> Array:
        return box_round(self.solid)

    @property
    def start(self) -> float:
        return float(self.close_part[0, 0])

    @property
    def end(self) -> float:
        return float(self.close_part[1, 0])

    @property
    def stands(self) -> bool:
        """Say whether it is a wall, a column or a post, and no beam."""
        along, across, height = np.ptp(self.box, axis=0)
        is_post = self.body.element.is_a("IfcColumn") or height > max(along, across)
        return bool(is_post or self.body.role in (Role.WALL, Role.FOUNDATION))

    @property
    def meeting(self) -> Meeting:
        return Meeting(named(self.body.element), self.start, self.end, self.body.role in (Role.WALL, Role.FLOOR))

    def within(self, low: Sequence[float], high: Sequence[float]) -> Array | None:
        """Return the box round the part of it that lies in this box, if any does."""
        return _part_within(self.solid, np.array(low), np.array(high))


def _part_within(solid: Manifold, low: Array, high: Array) -> Array | None:
    part = solid ^ solid_box(low, high)
    return box_round(part) if part.volume() > LEAST_VOLUME else None


def _touch(box: Array, other: Array) -> bool:
    """Say whether two boxes are no more than a joint's gap apart."""
    return bool((box[0] < other[1] + WIDEST_GAP).all() and (box[1] > other[0] - WIDEST_GAP).all())


class _Beam:
    """The box round a beam in the axes of one of its ends, and the bodies that are close to it."""

    def __init__(self, member: Member, frame: Frame, building: Structural) -> None:
        self._member = member
        self._frame = frame
        self._building = building
        self.box = box_round(member.seen_from(frame))
        (_, self.right, self.soffit), (self.length, self.left, self.top) = self.box.tolist()
        reach = WIDEST_GAP + SAME
        low = np.array([SAME, self.right - reach, self.soffit - reach])
        high = np.array([self.length + reach, self.left + reach, self.top + THICKEST_FLOOR])
        self.neighbours = sorted(self._meeting(low, high), key=lambda each: each.start)

    def _meeting(self, low: Array, high: Array) -> Iterator[_Neighbour]:
        """Yield the other bodies that reach into this box."""
        into_own_axes = matrix_into(self._frame)
        for body in self._building.near(self._frame.box(low, high)):
            if body.member is not self._member:
                solid = body.placed.solid_in(into_own_axes)
                if (close_part := _part_within(solid, low, high)) is not None:
                    yield _Neighbour(body, solid, close_part)

    def may_rest_on(self, other: _Neighbour) -> bool:
        """Say whether it could hold the beam up. A model does not say that it does."""
        if other.body.role is Role.STAIR:
            return False
        if other.body.role is Role.FLOOR:
            return self._has_part_under(other) and other.box[1, 2] < self.soffit + SAME
        if other.body.role is Role.PAD:
            return self._is_under(other) and self._is_held(other)
        if other.body.role is Role.WALL:  # one that only passes by, as a facade does, holds nothing
            return self._has_part_under(other) or self._faces_the_far_end(other)
        if other.stands:
            return self._rises_to_it(other) or self._faces_the_far_end(other)
        return self._is_under(other) or self._crosses(other) or self._faces_the_far_end(other)

    def _is_under(self, other: _Neighbour) -> bool:
        """A deeper beam that ends in its side reaches under it too, and is carried by it."""
        return self._has_part_under(other) and other.box[1, 2] < (self.soffit + self.top) / 2

    def _has_part_under(self, other: _Neighbour) -> bool:
        low = (0, self.right + SAME, self.soffit - WIDEST_GAP - SAME)
        return other.within(low, (self.length, self.left - SAME, self.soffit - SAME)) is not None

    def _is_held(self, pad: _Neighbour) -> bool:
        """Say whether a pad or a corbel touches anything that could carry it, besides the beam."""
        around = self._meeting(pad.box[0] - ON_A_PAD, pad.box[1] + ON_A_PAD)
        return any(each.body.role in (Role.MEMBER, Role.WALL, Role.FOUNDATION) for each in around)

    def _rises_to_it(self, other: _Neighbour) -> bool:
        return bool(other.box[0, 2] < self.soffit - WIDEST_GAP)

    def _crosses(self, other: _Neighbour) -> bool:
        """Say whether another beam takes up its whole width. One that ends at its centre line does not."""
        inside = other.within((0, self.right, self.soffit), (self.length, self.left, (self.soffit + self.top) / 2))
        if inside is None:
            return False
        along, across, _ = np.ptp(inside, axis=0)
        return bool(across > self.left - self.right - SAME and along < self.length / 2)

    def _faces_the_far_end(self, other: _Neighbour) -> bool:
        """What stands on the beam, or on a floor that it carries, does not reach so low."""
        low = (self.length + SAME, self.right + SAME, self.soffit)
        high = (self.length + WIDEST_GAP + SAME, self.left - SAME, self.soffit + 0.75 * (self.top - self.soffit))
        return other.within(low, high) is not None

    def may_carry(self, other: _Neighbour) -> bool:
        """Say whether it could load the beam, other than as a slab does."""
        element = other.body.element
        is_pad = other.body.role is Role.PAD and not element.is_a("IfcColumn")
        if is_pad or element.is_a("IfcSlab") or other.body.role is Role.FOUNDATION:
            return False
        is_cast_in = (other.box[0] > self.box[0] - STANDS_OUT).all() and (other.box[1] < self.box[1] + STANDS_OUT).all()
        if is_cast_in or other.start > self.length - SAME or (other.stands and self._rises_to_it(other)):
            return False
        foot, top = other.close_part[:, 2].tolist()
        if top < self.soffit + SAME:
            return False
        return foot <= self.top + WIDEST_GAP or self._stands_on_its_floor(other)

    def _stands_on_its_floor(self, other: _Neighbour) -> bool:
        (start, _, foot), (end, _, _) = other.close_part.tolist()
        under_it = ((start, self.right - WIDEST_GAP, foot - WIDEST_GAP), (end, self.left + WIDEST_GAP, foot))
        floors = (each for each in self.neighbours if each is not other and not each.stands)
        return any(floor.within(*under_it) is not None for floor in floors)

    def is_at_an_end(self, other: _Neighbour) -> bool:
        return other.end < AT_A_NODE or other.start > self.length - AT_A_NODE

    def is_at_a_node(self, other: _Neighbour, supports: Sequence[Array]) -> bool:
        """Say whether it meets the beam only at one of these supports, which carries it instead."""
        return self.is_at_an_end(other) and any(_touch(other.box, support) for support in supports)


def _concentrated(loads: Sequence[_Neighbour], length: float) -> list[_Neighbour]:
    """Return the loads but those that lie along the beam, alone or side by side as planks and wall panels do."""
    runs: list[list[_Neighbour]] = []
    for load in loads:
        if load.end - load.start < LEAST_LENGTH or load.body.element.is_a("IfcColumn"):
            continue
        if runs and load.start < max(each.end for each in runs[-1]) + WIDEST_GAP:
            runs[-1].append(load)
        else:
            runs.append([load])
    far_enough = min(SPREAD_OVER, length / 2)
    spread = [load for run in runs if max(each.end for each in run) - run[0].start >= far_enough for load in run]
    return [load for load in loads if load not in spread and load.body.role is not Role.FLOOR]
