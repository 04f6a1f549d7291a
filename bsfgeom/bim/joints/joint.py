"""A model's frame, and the joints where its beams' ends meet columns or other beams."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np
from manifold3d import Manifold

from bsfgeom.bim.clash.search import Tell
from bsfgeom.bim.joints.ends import CAMBERED, OffLevel, PassedOver, end_face, is_cambered, require_square_end
from bsfgeom.bim.joints.supports import WIDEST_GAP, bears_on, find_support, splice_depth, support_sizes
from bsfgeom.bim.reading.concrete import weakest
from bsfgeom.bim.reading.concrete_members import NoMember, read_concrete
from bsfgeom.bim.reading.materials import is_lightweight
from bsfgeom.bim.reading.members import LEAST_LENGTH, Member, Neighbours
from bsfgeom.bim.reading.pieces import NODE_DEPTH
from bsfgeom.bim.reading.sections import SAME
from bsfgeom.bim.reading.source import Entity, Source, named
from bsfgeom.model.host import global_id_in
from bsfgeom.model.section import Section
from bsfgeom.model.space import Frame, dot
from bsfgeom.model.text import some

USUAL_GAP, LEAST_GAP = 20.0, 10.0
LOAD_POINT = 60.0  # inside the support. The units up to BSF450 have 55 to 62.5
FACE_ONE = 44.63  # degrees. Not 45, where a building is likely to lie and rounding would part its faces
ENDS = ("start", "end")


@dataclass(frozen=True, eq=False)
class Joint:
    beam: Member
    end: str
    support: Member
    modelled: Frame  # a connection's axes at the beam's end as it is modelled, in the world
    modelled_gap: float  # negative where the beam enters its support
    section: Section
    support_sizes: Mapping[str, float]  # by input key
    support_top: float  # above the beam's
    proud: float  # how far a crossing beam stands in front of the column's face
    seat: bool  # the support has one under the beam
    cut: float = 0.0  # that is taken off the beam
    splice: float | None = None  # under the beam's top, where the column ends and another goes on from it

    @property
    def kind(self) -> str:
        return "beam-column" if self.support.upright else "beam-beam"

    @property
    def gap(self) -> float:
        return round(self.modelled_gap + self.cut, 1)

    @cached_property
    def frame(self) -> Frame:
        """The connection's axes in the world."""
        return self.modelled.place(Frame((self.cut, 0, 0)))

    @cached_property
    def sizes(self) -> dict[str, float]:
        """By input key."""
        s = self.section
        ledge = {"ledge_width": max(s.left, s.right), "ledge_height": s.ledge_height} if s.ledges else {}
        own = {"beam_width": s.width, "beam_height": s.height, **ledge, "beam_top_level": self.modelled.origin[2]}
        return {key: round(value, 1) + 0.0 for key, value in {**own, **self.support_sizes}.items()}

    @property
    def crossing_beam(self) -> str:
        """Return what has to be done about a beam that stands in front of the column, if one does."""
        words = f"A crossing beam stands {self.proud:g} mm proud of the column's face, and has to be cut away here."
        return words if self.proud else ""

    @property
    def warnings(self) -> list[str]:
        found = []
        if self.seat:
            found.append("The beam has a seat or a corbel under it already. Check that it needs a unit at all.")
        if self.splice is not None:
            found.append(
                f"The model has a splice in the column, {self.splice:g} mm under the beam's top. The box and its steel "
                "have to lie wholly on one side of it, so the unit may be lower than usual, or not fit. "
                "If the column is cast in one piece there, model it with no gap and one section."
            )
        return found

    @property
    def ledges(self) -> str:
        return (("none", "right"), ("left", "both"))[self.section.left > 0][self.section.right > 0]

    @property
    def depth(self) -> float:
        """Of the support, along the beam."""
        return self.sizes.get("column_depth") or self.sizes["support_width"]

    @cached_property
    def concretes(self) -> dict[str, Entity]:
        """Return the element that has each member's weakest concrete here, by the input key of its class."""
        held_by = "column_concrete" if self.kind == "beam-column" else "support_concrete"
        top, weakest_of = self.frame.origin[2], {}
        for key, member in (("concrete", self.beam), (held_by, self.support)):
            near = [part.element for part in member.parts if part.bounds[0, 2] < top < part.bounds[1, 2] + NODE_DEPTH]
            weakest_of[key] = weakest(near if member.splits else [member.element, *near])
        return weakest_of

    @property
    def place(self) -> dict[str, str | int]:
        """On its support, by input key. A column's face 1 is the one that looks most nearly along the world's x."""
        heading = math.degrees(math.atan2(self.frame.x[1], self.frame.x[0]))
        face = {"column_face": int((heading + FACE_ONE) // 90) % 4 + 1} if self.kind == "beam-column" else {}
        return {"support_guid": self.support.key, **face}

    def opposite(self, other: Joint) -> bool:
        """Whether the other comes into the same support from behind, with its box at about the same place."""
        if other.support is not self.support or dot(self.frame.x, other.frame.x) > -0.99:
            return False
        _, y, z = self.frame.to_local(np.array(other.frame.origin))
        return bool(abs(y) < 250 and -self.section.height < z < other.section.height)


class Frames:
    """The frame of one model."""

    def __init__(self, source: Source, tell: Tell) -> None:
        self.source, self.concrete = source, read_concrete(source, tell)
        self.members = {member.key: member for member in self.concrete.members}
        self.near = Neighbours(self.concrete.members).near
        self._joints: dict[tuple[str, str], Joint | str] = {}

    @cached_property
    def _by_global_id(self) -> dict[str, list[Member]]:
        found: dict[str, list[Member]] = {}
        for member in self.members.values():
            for guid in {global_id_in(key) for key in (member.key, *(part.key for part in member.parts))}:
                found.setdefault(guid, []).append(member)
        return found

    def called(self, key: str) -> list[Member]:
        """Return the members that a row can mean by this key. Raises PassedOver where there is none."""
        if key in self.members:
            return [self.members[key]]
        if found := [member for member in self._by_global_id.get(global_id_in(key), ()) if member.answers_to(key)]:
            return found
        refused = (other.reason for other in self.concrete.others if other.key == key)
        missed = (f"unread: {item.reason}" for item in self.concrete.unread if item.global_id == key)
        raise PassedOver(next(chain(refused, missed), "not in the model"))

    def ends(self) -> Iterator[tuple[Member | NoMember, str, Joint | str]]:
        """Yield each end of all that was read but the columns, with its joint or the reason that it has none."""
        for member in self.members.values():
            if member.element.is_a("IfcBeam") or member.panel or not member.upright:
                yield from ((member, end, self.joint(member.key, end)) for end in ENDS)
        yield from ((other, end, other.reason) for other in self.concrete.others for end in ENDS)

    @cached_property
    def warnings(self) -> list[str]:
        """Return what a user has to know about how the frame was read."""
        beams = (member for member in self.members.values() if member.is_beam)
        through = [named(beam.element) for beam in beams if self._runs_through_a_column(beam)]
        told = (
            f"Read as one beam, though it runs right through a column and has no joint there: {some(through, 5)}. "
            "If it is cast in pieces, split it in the model."
        )
        return [*self.concrete.warnings, *([told] if through else [])]

    def _runs_through_a_column(self, beam: Member) -> bool:
        frame, low, high = beam.extents
        middle_y, (soffit, top) = (low[1] + high[1]) / 2, (low[2] + 50, high[2] - 50)
        core_low, core_high = np.array([low[0], middle_y - 25, soffit]), np.array([high[0], middle_y + 25, top])
        core = Manifold.cube(core_high - core_low).translate(core_low)
        for column in (member for member in self.near(beam.body.bounds) if member.is_column):
            if not (shared := column.seen_from(frame) ^ core).is_empty():
                start, _, _, end, _, _ = shared.bounding_box()
                if low[0] + LEAST_LENGTH < start and end < high[0] - LEAST_LENGTH:
                    return True
        return False

    def joint(self, key: str, end: str) -> Joint | str:
        """Return the joint at a member's end, with the cut that we propose; or else why there is none."""
        if (key, end) not in self._joints:
            beam = self.members[key]
            try:
                self._joints[key, end] = self._joint(beam, end)
            except OffLevel as reason:
                self._joints[key, end] = CAMBERED if is_cambered(beam) else str(reason)
            except PassedOver as reason:
                self._joints[key, end] = str(reason)
        return self._joints[key, end]

    def _joint(self, beam: Member, end: str) -> Joint:
        frame, section = end_face(beam, end)
        zone = frame.box(np.array([-1000, -section.width, -section.height - 100]), np.array([300, section.width, 0]))
        others = [member for member in self.near(zone) if member is not beam]
        support, proud = find_support(frame, section, others)
        for member, role in ((beam, "it"), (support.member, "its support")):
            if any(map(is_lightweight, (member.element, *(part.element for part in member.parts)))):
                raise PassedOver(f"{role} is of lightweight concrete, which the design does not cover")
        gap = round(support.gap, 1) + 0.0
        cut = round(USUAL_GAP - gap, 1) if gap < LEAST_GAP else 0.0
        if cut > beam.length / 2:
            raise PassedOver("it lies mostly inside another member")
        require_square_end(beam, frame.place(Frame((cut, 0, 0))), section, cut)
        stands = round(support.gap - proud[0].gap, 1) if proud else 0.0
        seat, top = bears_on(support.solid, section, cut), round(support.solid.bounding_box()[5], 1)
        sizes, splice = support_sizes(support), splice_depth(support, section, others)
        return Joint(beam, end, support.member, frame, gap, section, sizes, top, stands, seat, cut, splice)

    def span(self, key: str) -> float | None:
        """Between the points of support, of a beam that has a joint at each end and meets nothing in between."""
        a, b = (self.joint(key, end) for end in ENDS)
        if isinstance(a, str) or isinstance(b, str):
            return None
        clear, (right, left) = a.beam.length - a.cut - b.cut, a.section.edges
        low, high = (
            np.array([USUAL_GAP, right - WIDEST_GAP, -a.section.height - 50]),
            np.array([clear - USUAL_GAP, left + WIDEST_GAP, 50]),
        )
        zone = Manifold.cube(high - low).translate(low)
        for member in self.near(a.frame.box(low, high)):
            ends = () if member.upright else (self.joint(member.key, end) for end in ENDS)
            beside = any(
                isinstance(j, Joint) and j.support.upright and j.support in (a.support, b.support) for j in ends
            )
            if (
                member not in (a.beam, a.support, b.support)
                and not beside
                and (member.seen_from(a.frame) ^ zone).volume() > 1
            ):
                return None
        inside = sum(j.gap + (LOAD_POINT if j.support.upright else j.depth / 2) for j in (a, b))
        span = 10 * math.ceil((clear + inside - SAME) / 10)
        return span if 1000 <= span <= 60_000 else None
