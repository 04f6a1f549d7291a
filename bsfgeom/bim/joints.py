"""Find where a concrete beam's end faces a column or another beam's side, and measure the joint."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from manifold3d import CrossSection, Manifold

from bsfgeom.bim.clash import Tell
from bsfgeom.bim.members import LEAST_HEIGHT, Member, other_material
from bsfgeom.bim.shapes import Shapes, Unread, unread
from bsfgeom.bim.source import FAULTS, Entity, Source
from bsfgeom.model.space import Array, Frame, Z

WIDEST_GAP = 100.0
SQUARE = math.radians(0.1)  # beyond this a beam slopes, or is skew to its support
SAME = 1.0  # mm
END_ZONE = 800.0  # over which the section has to stay the same
POCKET_REACH = 90.0  # a recess for a box reaches less than this to each side
FACE_ONE = 44.63  # degrees. Not 45, where a building is likely to lie and rounding would part its faces
ENDS = ("start", "end")
SMALL = "too small for a frame beam"
_TO_SECTION = {0: [[0, 1, 0, 0], [0, 0, 1, 0], [1, 0, 0, 0]], 1: [[1, 0, 0, 0], [0, 0, 1, 0], [0, -1, 0, 0]]}


class PassedOver(Exception):
    """Why a beam's end is no joint for us."""


@dataclass(frozen=True, eq=False)
class Joint:
    beam: Member
    end: str
    support: Member
    frame: Frame  # the connection's axes in the world
    kind: str
    sizes: dict[str, float]  # by input key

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
    def length(self) -> float:
        """Of the beam."""
        _, low, high = self.beam.extents
        return round(float(high[0] - low[0]), 1)

    @property
    def place(self) -> dict[str, str | int]:
        """On its support, by input key. A column's face 1 is the one that looks most nearly along the world's x."""
        heading = math.degrees(math.atan2(self.frame.x[1], self.frame.x[0]))
        face = {"column_face": int((heading + FACE_ONE) // 90) % 4 + 1} if self.kind == "beam-column" else {}
        return {"support_guid": self.support.element.GlobalId, **face}

    def opposite(self, other: Joint) -> bool:
        """Whether the other comes into the same support from behind, with its box at about the same place."""
        _, y, z = self.frame.to_local(np.array(other.frame.origin))
        overlap = abs(y) < 250 and -self.sizes["beam_height"] < z < other.sizes["beam_height"]
        return other.support is self.support and np.dot(self.frame.x, other.frame.x) < -0.99 and bool(overlap)


def _outlines(solid: Manifold, axis: int, at: float) -> list[Array]:
    """Outer rings of the section square to an axis, in the two other coordinates."""
    turned = solid.transform(_TO_SECTION[axis]) if axis in _TO_SECTION else solid
    rings = [np.array(ring) for ring in turned.slice(-at if axis == 1 else at).to_polygons()]
    return [ring for ring in rings if _area(ring) > 0]


def _area(ring: Array) -> float:
    x, y = (ring - ring[0]).T
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def _rectangle(rings: list[Array]) -> Array | None:
    """Its least and greatest corner. Chamfers, grooves and ducts are allowed for."""
    if len(rings) != 1:
        return None
    low, high = rings[0].min(axis=0), rings[0].max(axis=0)
    return np.array([low, high]) if _area(rings[0]) >= 0.965 * (high - low).prod() else None


def _without_pocket(ring: Array) -> Array:
    """The model may have a recess for the box already, on the beam's centre line."""
    hull = np.array(CrossSection.hull_points(ring).to_polygons()[0])
    filled = (CrossSection([hull]) - CrossSection([ring])).decompose()
    pockets = [piece.bounds() for piece in filled if piece.area() > 100]
    small = all(max(-y0, y1) < POCKET_REACH and x1 - x0 < 2 * POCKET_REACH for x0, y0, x1, y1 in pockets)
    return hull if pockets and small else ring


def _face(ring: Array, across: float) -> tuple[float, Array] | None:
    """Where the line at `across` meets the ring, coming from +x, and the edge that it meets."""
    a, b = ring, np.roll(ring, -1, axis=0)
    crosses = (a[:, 1] > across) != (b[:, 1] > across)
    if not crosses.any():
        return None
    a, edge = a[crosses], (b - a)[crosses]
    xs = a[:, 0] + edge[:, 0] * (across - a[:, 1]) / edge[:, 1]
    return float(xs.max()), edge[int(xs.argmax())]


class Frames:
    """The frame of one model."""

    def __init__(self, source: Source, tell: Tell) -> None:
        self.source, self.shapes = source, Shapes(source, 0.5)
        self.members: dict[str, Member] = {}
        self.refused: dict[str, str] = {}  # why an element is no member
        self.unread: list[Unread] = []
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

    def ends(self) -> Iterator[tuple[Entity, str, Joint | str]]:
        """Each end of each beam that was read, with its joint or the reason that it has none."""
        missed = {item.global_id for item in self.unread}
        for element in self.source.elements("IfcBeam"):
            for end in ENDS if str(element.GlobalId) not in missed else ():
                try:
                    yield element, end, self.joint(element.GlobalId, end)
                except PassedOver as reason:
                    yield element, end, str(reason)

    def joint(self, guid: str, end: str) -> Joint:
        if guid not in self.members:
            missed = next(
                (f"unread: {item.reason}" for item in self.unread if item.global_id == guid), "not in the model"
            )
            raise PassedOver(self.refused.get(guid, missed))
        beam = self.members[guid]
        if beam.panel:
            raise PassedOver("a wall or a slab, by its shape")
        frame, width, height = _end_face(beam, end)
        centre, reach = np.array(frame.origin), WIDEST_GAP + width + height
        near = ((self._boxes[:, 0] < centre + reach) & (self._boxes[:, 1] > centre - reach)).all(axis=1)
        others = [
            (m, m.seen_from(frame))
            for m, close in zip(self.members.values(), near, strict=True)
            if close and m is not beam
        ]
        level = -min(height / 2, 300)
        faces = [
            (-face[0], face[1], ring, member, solid)
            for member, solid in others
            for ring in map(_without_pocket, _outlines(solid, 2, level))
            if (face := _face(ring, 0.0)) and face[0] >= -WIDEST_GAP and ring[:, 0].min() < 0
        ]
        under = Manifold.cube((300, width, 60)).translate((0, -width / 2, -height - 60))

        def no_support(otherwise: str) -> PassedOver:
            resting = any((solid ^ under).volume() > 1000 for _, solid in others)
            return PassedOver("resting on top of its support" if resting else otherwise)

        if not faces:
            raise no_support("no concrete column or beam faces it")
        gap, edge, ring, support, solid = min(faces, key=lambda face: face[0])
        if gap < SAME:
            raise PassedOver("no joint gap: it touches or enters its support")
        if support.panel:
            raise no_support("it faces a wall")
        upright = abs(support.axis[2]) > 0.99 or support.element.is_a("IfcColumn")
        if not upright and abs(support.axis @ frame.x) > 0.99:
            raise no_support("it faces another beam's end")
        if math.atan2(abs(edge[0]), abs(edge[1])) > SQUARE:
            raise PassedOver("skew to its support" if math.hypot(*edge) > 100 else "its support is not rectangular")
        section = _rectangle([ring] if upright else _outlines(solid, 1, POCKET_REACH))
        if section is None or abs(section[1, 0] + gap) > SAME:
            raise PassedOver("its support is not rectangular")
        if not upright and abs(support.axis[2]) > SQUARE:
            raise PassedOver("its support is sloping")
        (back, low), (front, high) = section.tolist()
        sizes = {"beam_width": width, "beam_height": height, "gap": gap}
        if upright:
            sizes |= {"column_width": high - low, "column_depth": front - back, "column_offset": (low + high) / 2}
        else:
            sizes |= {"support_width": front - back, "support_height": high - low, "support_rise": high}
        sizes = {key: round(value, 1) + 0.0 for key, value in (sizes | {"beam_top_level": frame.origin[2]}).items()}
        return Joint(beam, end, support, frame, "beam-column" if upright else "beam-beam", sizes)


def _end_face(beam: Member, end: str) -> tuple[Frame, float, float]:
    """The connection's axes, and the beam's width and height."""
    if abs(beam.axis[2]) > SQUARE:
        raise PassedOver("upright" if abs(beam.axis[2]) > 0.99 else "sloping")
    along, low, high = beam.extents
    sign = 1 if end == "start" else -1
    x, y = sign * beam.axis[:2] / math.hypot(*beam.axis[:2])
    rough = Frame(along.point((float(low[0] if sign > 0 else high[0]), 0, 0)), (float(x), float(y), 0.0), Z)
    solid, zone = beam.seen_from(rough), min(END_ZONE, (high[0] - low[0]) / 2)
    sections = [_rectangle(_outlines(solid, 0, at)) for at in (zone, zone / 2, zone / 4, 25.0)]
    if sections[0] is None or sections[1] is None:
        raise PassedOver("not rectangular")
    (left, bottom), (right, top) = sections[0].tolist()
    if top - bottom < LEAST_HEIGHT:
        raise PassedOver(SMALL)
    plan = _outlines(solid.mirror((1, 0, 0)), 2, top - min((top - bottom) / 2, 300))
    edges = [face[1] for ring in plan if (face := _face(ring, left + (right - left) / 4))]
    if any(math.atan2(abs(edge[0]), abs(edge[1])) > SQUARE for edge in edges):
        raise PassedOver("skew: its end is not cut square")
    if any(section is None or np.abs(section - sections[0]).max() > SAME for section in sections):
        raise PassedOver("not rectangular: its end is notched or tapered")
    return Frame(rough.point((0, (left + right) / 2, top)), rough.x, Z), right - left, top - bottom
