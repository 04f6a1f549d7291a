"""A model's frame, and the joints where its beams' ends meet columns or other beams."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping

import numpy as np
from manifold3d import Manifold

from bsfgeom.bim.clash import Tell
from bsfgeom.bim.ends import SMALL, PassedOver, end_face, require_square_end
from bsfgeom.bim.members import Member, other_material
from bsfgeom.bim.sections import SAME
from bsfgeom.bim.shapes import Shapes, Unread, unread
from bsfgeom.bim.source import FAULTS, Entity, Source
from bsfgeom.bim.supports import WIDEST_GAP, bears_on, find_support, support_sizes
from bsfgeom.model.section import Section
from bsfgeom.model.space import Array, Frame, dot
from bsfgeom.values import cached_property, frozen

USUAL_GAP, LEAST_GAP = 20.0, 10.0
LOAD_POINT = 60.0  # inside the support. The units up to BSF450 have 55 to 62.5
FACE_ONE = 44.63  # degrees. Not 45, where a building is likely to lie and rounding would part its faces
ENDS = ("start", "end")


@frozen(eq=False)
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
    def notes(self) -> list[str]:
        proud = f"A crossing beam stands {self.proud:g} mm proud of the column's face, and has to be cut away here."
        seat = "The beam has a seat or a corbel under it already. Check that it needs a unit at all."
        return [proud] * bool(self.proud) + [seat] * self.seat

    @property
    def ledges(self) -> str:
        return (("none", "right"), ("left", "both"))[self.section.left > 0][self.section.right > 0]

    @property
    def depth(self) -> float:
        """Of the support, along the beam."""
        return self.sizes.get("column_depth") or self.sizes["support_width"]

    @property
    def concretes(self) -> dict[str, Entity]:
        """Each member, by the input key of its strength class."""
        held_by = "column_concrete" if self.kind == "beam-column" else "support_concrete"
        return {"concrete": self.beam.element, held_by: self.support.element}

    @property
    def place(self) -> dict[str, str | int]:
        """On its support, by input key. A column's face 1 is the one that looks most nearly along the world's x."""
        heading = math.degrees(math.atan2(self.frame.x[1], self.frame.x[0]))
        face = {"column_face": int((heading + FACE_ONE) // 90) % 4 + 1} if self.kind == "beam-column" else {}
        return {"support_guid": self.support.element.GlobalId, **face}

    def opposite(self, other: Joint) -> bool:
        """Whether the other comes into the same support from behind, with its box at about the same place."""
        if other.support is not self.support or dot(self.frame.x, other.frame.x) > -0.99:
            return False
        _, y, z = self.frame.to_local(np.array(other.frame.origin))
        return bool(abs(y) < 250 and -self.section.height < z < other.section.height)


class Frames:
    """The frame of one model."""

    def __init__(self, source: Source, tell: Tell) -> None:
        self.source, self.shapes = source, Shapes(source, 0.5)
        self.members: dict[str, Member] = {}
        self.refused: dict[str, str] = {}  # why an element is no member
        self.unread: list[Unread] = []
        self._joints: dict[tuple[str, str], Joint | str] = {}
        elements = source.elements("IfcBeam", "IfcColumn")
        for done, element in enumerate(elements):
            tell("Reading beams and columns", done, len(elements))
            try:
                if material := other_material(element):
                    self.refused[element.GlobalId] = material
                elif not (member := Member(self.shapes.whole(element))).frame_sized and element.is_a("IfcBeam"):
                    self.refused[element.GlobalId] = SMALL
                else:
                    self.members[element.GlobalId] = member
            except FAULTS as error:
                self.unread.append(unread(element, error))

    @cached_property
    def _boxes(self) -> Array:
        return np.array([member.body.bounds for member in self.members.values()]).reshape(-1, 2, 3)

    @cached_property
    def _listed(self) -> list[Member]:
        return list(self.members.values())

    def near(self, box: Array) -> list[Member]:
        """Those whose extents meet this box of the world."""
        meets = ((self._boxes[:, 0] < box[1]) & (self._boxes[:, 1] > box[0])).all(axis=1)
        return [self._listed[i] for i in np.flatnonzero(meets)]

    def ends(self) -> Iterator[tuple[Entity, str, Joint | str]]:
        """Each end of each beam that was read, with its joint or the reason that it has none."""
        missed = {item.global_id for item in self.unread}
        for element in self.source.elements("IfcBeam"):
            for end in ENDS if str(element.GlobalId) not in missed else ():
                yield element, end, self.joint(element.GlobalId, end)

    def joint(self, guid: str, end: str) -> Joint | str:
        """With the cut that we propose; or else why there is none."""
        if (guid, end) not in self._joints:
            try:
                self._joints[guid, end] = self._joint(guid, end)
            except PassedOver as reason:
                self._joints[guid, end] = str(reason)
        return self._joints[guid, end]

    def _joint(self, guid: str, end: str) -> Joint:
        if guid not in self.members:
            missed = (f"unread: {item.reason}" for item in self.unread if item.global_id == guid)
            raise PassedOver(self.refused.get(guid) or next(missed, "not in the model"))
        beam = self.members[guid]
        frame, section = end_face(beam, end)
        zone = frame.box(np.array([-1000, -section.width, -section.height - 100]), np.array([300, section.width, 0]))
        support, proud = find_support(frame, section, [member for member in self.near(zone) if member is not beam])
        gap = round(support.gap, 1) + 0.0
        cut = round(USUAL_GAP - gap, 1) if gap < LEAST_GAP else 0.0
        if cut > beam.length / 2:
            raise PassedOver("it lies mostly inside another member")
        require_square_end(beam, frame.place(Frame((cut, 0, 0))), section, cut)
        stands = round(support.gap - proud[0].gap, 1) if proud else 0.0
        seat, top = bears_on(support.solid, section, cut), round(support.solid.bounding_box()[5], 1)
        return Joint(beam, end, support.member, frame, gap, section, support_sizes(support), top, stands, seat, cut)

    def span(self, guid: str) -> float | None:
        """Between the points of support, of a beam that has a joint at each end and meets nothing in between."""
        a, b = (self.joint(guid, end) for end in ENDS)
        if isinstance(a, str) or isinstance(b, str):
            return None
        clear, (right, left) = a.beam.length - a.cut - b.cut, a.section.edges
        low, high = (
            np.array([USUAL_GAP, right - WIDEST_GAP, -a.section.height - 50]),
            np.array([clear - USUAL_GAP, left + WIDEST_GAP, 50]),
        )
        zone = Manifold.cube(high - low).translate(low)
        for member in self.near(a.frame.box(low, high)):
            ends = (self.joint(member.element.GlobalId, end) for end in ENDS * (not member.upright))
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
