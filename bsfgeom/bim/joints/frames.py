"""A model's frame: its beams and columns, and the joint at each beam's end."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from bsfgeom.bim.joints.contacts import Contacts, contacts_of, rests_on_anything
from bsfgeom.bim.joints.ends import CAMBERED, OffLevel, PassedOver, end_face, is_cambered, require_square_end
from bsfgeom.bim.joints.joint import ENDS, LEAST_GAP, USUAL_GAP, Joint, to_a_tenth
from bsfgeom.bim.joints.supports import WIDEST_GAP, bears_on, find_support, splice_depth, support_sizes
from bsfgeom.bim.reading.boxes import solid_box
from bsfgeom.bim.reading.concrete_members import Concrete, NoMember, read_concrete
from bsfgeom.bim.reading.materials import is_lightweight
from bsfgeom.bim.reading.members import LEAST_LENGTH, Member, Neighbours
from bsfgeom.bim.reading.sections import SAME
from bsfgeom.bim.reading.source import Source, named
from bsfgeom.bim.reading.structural import Structural, read_structural
from bsfgeom.model.host import global_id_in
from bsfgeom.model.space import Array, Frame
from bsfgeom.model.text import some
from bsfgeom.progress import Progress

LOAD_POINT = 60.0  # inside the support. The units up to BSF450 have 55 to 62.5
SHORTEST_SPAN = 1000
LONGEST_SPAN = 60_000
SPAN_STEP = 10  # mm that a span is rounded up to
# A support is looked for within these mm of a beam's end.
BEYOND_THE_END = 1000
INTO_THE_SPAN = 300
UNDER_THE_SOFFIT = 100
# A beam's core, which a column that it runs through has to meet.
CORE_WIDTH = 50
CORE_COVER = 50  # from the top and from the soffit


class Frames:
    """The frame of one model. A joint is measured when it is first asked for."""

    def __init__(self, source: Source, concrete: Concrete) -> None:
        self.source = source
        self.concrete = concrete
        self.members = {member.key: member for member in concrete.members}
        self._neighbours = Neighbours(concrete.members)
        self._joints: dict[tuple[str, str], Joint | str] = {}  # by a member's key and its end

    @classmethod
    def read(cls, source: Source, tell: Progress) -> Frames:
        """Read the beams and columns of a model."""
        return cls(source, read_concrete(source, tell))

    def near(self, box: Array) -> list[Member]:
        """Return the members whose extents meet this box of the world."""
        return self._neighbours.near(box)

    @cached_property
    def structural(self) -> Structural:
        """Return all of the model that could load a beam or hold it up, of any material."""
        return read_structural(self.source, self.concrete)

    @cached_property
    def _by_global_id(self) -> dict[str, list[Member]]:
        found = defaultdict(list)
        for member in self.members.values():
            for guid in {global_id_in(key) for key in member.keys}:
                found[guid].append(member)
        return dict(found)

    def called(self, key: str) -> list[Member]:
        """Return the members that a row can mean by this key. Raise PassedOver where there is none."""
        if key in self.members:
            return [self.members[key]]
        if found := [member for member in self._by_global_id.get(global_id_in(key), ()) if member.answers_to(key)]:
            return found
        for other in self.concrete.others:
            if other.key == key:
                raise PassedOver(other.reason)
        for item in self.concrete.unread:
            if item.global_id == key:
                raise PassedOver(f"unread: {item.reason}")
        raise PassedOver("not in the model")

    def ends(self) -> Iterator[tuple[Member | NoMember, str, Joint | str]]:
        """Yield each end of all that was read but the columns, with its joint or the reason that it has none."""
        for member in self.members.values():
            if member.element.is_a("IfcBeam") or not member.is_column:
                for end in ENDS:
                    yield member, end, self.joint(member.key, end)
        for other in self.concrete.others:
            for end in ENDS:
                yield other, end, other.reason

    @cached_property
    def warnings(self) -> list[str]:
        """Return what a user has to know about how the frame was read."""
        warnings = list(self.concrete.warnings)
        beams = (member for member in self.members.values() if member.is_beam)
        if through := [named(beam.element) for beam in beams if self._runs_through_a_column(beam)]:
            warnings.append(
                f"Read as one beam, though it runs right through a column and has no joint there: {some(through, 5)}. "
                "If it is cast in pieces, split it in the model."
            )
        return warnings

    def _runs_through_a_column(self, beam: Member) -> bool:
        start, _, soffit = beam.extents.low
        end, _, top = beam.extents.high
        _, middle, _ = beam.extents.middle
        core = solid_box(
            np.array([start, middle - CORE_WIDTH / 2, soffit + CORE_COVER]),
            np.array([end, middle + CORE_WIDTH / 2, top - CORE_COVER]),
        )
        columns = [member for member in self.near(beam.body.bounds) if member.is_column]
        for column in columns:
            shared = column.seen_from(beam.extents.frame) ^ core
            if shared.is_empty():
                continue
            enters, _, _, leaves, _, _ = shared.bounding_box()
            if start + LEAST_LENGTH < enters and leaves < end - LEAST_LENGTH:
                return True
        return False

    def joint(self, key: str, end: str) -> Joint | str:
        """Return the joint at a member's end, with the cut that we propose; or else why there is none."""
        if (key, end) not in self._joints:
            self._joints[key, end] = self._joint_or_reason(self.members[key], end)
        return self._joints[key, end]

    def _joint_or_reason(self, beam: Member, end: str) -> Joint | str:
        try:
            return self._measure_joint(beam, end)
        except OffLevel as reason:
            return CAMBERED if is_cambered(beam) else str(reason)
        except PassedOver as reason:
            return str(reason)

    def _measure_joint(self, beam: Member, end: str) -> Joint:
        frame, section = end_face(beam, end)
        zone = frame.box(
            np.array([-BEYOND_THE_END, -section.width, -section.height - UNDER_THE_SOFFIT]),
            np.array([INTO_THE_SPAN, section.width, 0]),
        )
        others = [member for member in self.near(zone) if member is not beam]
        support, crossing_beams = find_support(frame, section, others)
        _require_normal_weight(beam, "it")
        _require_normal_weight(support.member, "its support")
        gap = to_a_tenth(support.gap)
        cut = round(USUAL_GAP - gap, 1) if gap < LEAST_GAP else 0.0
        if cut > beam.length / 2:
            raise PassedOver("it lies mostly inside another member")
        require_square_end(beam, frame.place(Frame((cut, 0, 0))), section, cut)
        return Joint(
            beam=beam,
            end=end,
            support=support.member,
            modelled=frame,
            modelled_gap=gap,
            section=section,
            support_sizes=support_sizes(support),
            support_top=round(support.top, 1),
            proud=round(support.gap - crossing_beams[0].gap, 1) if crossing_beams else 0.0,
            seat=bears_on(support.solid, section, cut),
            cut=cut,
            splice=splice_depth(support, section, others),
        )

    def far_joint(self, joint: Joint) -> Joint | None:
        """Return the joint at the other end of this joint's beam, if that end has one."""
        found = self.joint(joint.beam.key, next(end for end in ENDS if end != joint.end))
        return found if isinstance(found, Joint) else None

    def contacts(self, joint: Joint, building: Structural) -> Contacts:
        """Return what holds and what loads this joint's beam. A beam on one of the same columns does not load it."""
        supports = [each.support for each in (joint, self.far_joint(joint)) if each]
        near = self._touching(joint.beam)
        on_its_columns = [beam for beam in near if any(column in supports for column in self._columns_carrying(beam))]
        return contacts_of(joint, building, on_its_columns)

    def is_carried(self, joint: Joint, building: Structural) -> bool:
        """Say whether the joint's support stands. An edge beam on the tips of cantilevers has nothing else under it."""
        carrier = joint.support
        if carrier.upright or self._columns_carrying(carrier):
            return True
        its_beams = [
            beam for beam in self._touching(carrier) if any(each.support is carrier for each in self._joints_of(beam))
        ]
        return rests_on_anything(carrier, building, its_beams)

    def span(self, key: str) -> float | None:
        """Return a beam's span between its points of support, if it spans between two joints under a uniform load."""
        start, end = (self.joint(key, each) for each in ENDS)
        if isinstance(start, str) or isinstance(end, str):
            return None
        contacts = self.contacts(start, self.structural)
        if contacts.point_loads or any(not support.may_not_bear for support in contacts.part_way):
            return None
        length = start.beam.length - start.cut - end.cut
        beyond_the_ends = _to_point_of_support(start) + _to_point_of_support(end)
        span = SPAN_STEP * math.ceil((length + beyond_the_ends - SAME) / SPAN_STEP)
        return span if SHORTEST_SPAN <= span <= LONGEST_SPAN else None

    def _touching(self, member: Member) -> list[Member]:
        return self.near(member.body.bounds + np.array([[-WIDEST_GAP - SAME], [WIDEST_GAP + SAME]]))

    def _joints_of(self, member: Member) -> list[Joint]:
        found = [] if member.upright else [self.joint(member.key, end) for end in ENDS]
        return [joint for joint in found if isinstance(joint, Joint)]

    def _columns_carrying(self, member: Member) -> list[Member]:
        return [joint.support for joint in self._joints_of(member) if joint.support.upright]


def _require_normal_weight(member: Member, subject: str) -> None:
    elements = (member.element, *(part.element for part in member.parts))
    if any(is_lightweight(element) for element in elements):
        raise PassedOver(f"{subject} is of lightweight concrete, which the design does not cover")


def _to_point_of_support(joint: Joint) -> float:
    """Return how far beyond the beam's end it is supported: just inside a column, or in the middle of a beam."""
    inside = LOAD_POINT if joint.support.upright else joint.depth / 2
    return joint.gap + inside
