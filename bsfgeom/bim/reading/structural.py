"""Read all that could load a beam or hold it up, whatever it is made of: members, walls, floors and foundations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

import numpy as np

from bsfgeom.bim.reading.bodies import BodyReader, needs_body
from bsfgeom.bim.reading.boxes import boxes_meeting
from bsfgeom.bim.reading.candidates import LAYER
from bsfgeom.bim.reading.concrete_members import Concrete
from bsfgeom.bim.reading.materials import is_glazing
from bsfgeom.bim.reading.members import LEAST_LENGTH, SLENDEREST, Member
from bsfgeom.bim.reading.shapes import Placed, Solid, Wire, bounds_of
from bsfgeom.bim.reading.source import FAULTS, PROXY, Entity, Source, by_number, whole_of
from bsfgeom.model.host import STUB
from bsfgeom.model.space import Array

DEFLECTION = 5.0  # mm that a facet may stray from a curved face. Only the place of these bodies matters
THINNEST = 40.0  # mm. Anything thinner is a bar, an anchor or a sheet
LOWEST_WALL = 2000.0  # mm. A lower panel that is not called a wall is taken for a deep beam
_MEMBERS = ("IfcBeam", "IfcColumn", "IfcMember", PROXY)
_FOUNDATIONS = ("IfcFooting", "IfcPile")
_STAIRS = ("IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight")
_CLASSES = (*_MEMBERS, "IfcWall", "IfcSlab", *_FOUNDATIONS, *_STAIRS, LAYER)


class Role(Enum):
    """What a body is to the beam that it meets."""

    MEMBER = auto()  # a beam, a post or a brace, or anything that is not known better
    WALL = auto()
    FLOOR = auto()  # it loads a beam evenly
    STAIR = auto()  # it may load a beam, and does not hold it up
    FOUNDATION = auto()
    PAD = auto()  # too short for a member: a bearing or a corbel, if something holds it in turn


@dataclass(frozen=True, eq=False)
class Body:
    """One solid of the building."""

    placed: Placed
    element: Entity  # that names it
    role: Role
    member: Member | None = None  # where it is one of the concrete frame


@dataclass(frozen=True, eq=False)
class Structural:
    """The solids of a building, by where they are."""

    bodies: Sequence[Body]
    unread: int  # elements

    @cached_property
    def _boxes(self) -> Array:
        return bounds_of([body.placed for body in self.bodies])

    def near(self, box: Array) -> list[Body]:
        """Return those whose extents meet this box of the world."""
        return [self.bodies[i] for i in boxes_meeting(self._boxes, box)]


def read_structural(source: Source, concrete: Concrete) -> Structural:
    """Return a model's solids. Its `concrete` members have been read already, and are not read again."""
    members = [*concrete.members, *(other.shape for other in concrete.others if other.shape)]
    bodies = [
        Body(member.body, member.element, _role(member.element, member.body, member.extents.size), member)
        for member in members
        if member.extents.size.min() >= THINNEST
    ]
    left_out = {part.element.id() for member in members for part in member.parts}
    reader = BodyReader(source, DEFLECTION)
    unread = 0
    for number, element in by_number(source.elements(*_CLASSES)).items():
        try:
            if number not in left_out and _may_bear_or_load(element):
                bodies += list(_bodies_of(reader, element))
        except FAULTS:
            unread += 1
    return Structural(bodies, unread)


def _may_bear_or_load(element: Entity) -> bool:
    """Rafters are of a roof, as glazing may be."""
    whole = whole_of(element)
    is_of_a_roof = whole is not None and whole.is_a("IfcRoof")
    return element.Description != STUB and needs_body(element) and (is_of_a_roof or not is_glazing(element))


def _bodies_of(reader: BodyReader, element: Entity) -> Iterator[Body]:
    shapes = reader.shapes(element)
    if any(isinstance(each.shape, Wire) and 2 * each.shape.radius >= THINNEST for each in shapes):
        shapes = reader.shapes(element, wires=False)  # it is a round post, and no bar
    owner = (whole_of(element) if element.is_a(LAYER) else None) or element
    for placed in shapes:
        if isinstance(placed.shape, Solid):
            size = np.ptp(placed.shape.box, axis=0)
            if _is_substantial(size):
                yield Body(placed, owner, _role(owner, placed, size))


def _is_substantial(size: Array) -> bool:
    """A member may be modelled as its plates, which are thin one way only."""
    _, middle, _ = np.sort(size)
    return bool(middle >= THINNEST)


def _role(element: Entity, placed: Placed, size: Array) -> Role:
    """Go by the element's class, and then by the `size` of the body in its own axes."""
    is_base_slab = element.is_a("IfcSlab") and element.PredefinedType == "BASESLAB"
    if is_base_slab or any(element.is_a(name) for name in _FOUNDATIONS):
        return Role.FOUNDATION
    if element.is_a("IfcSlab"):
        return Role.FLOOR
    if element.is_a("IfcWall"):
        return Role.WALL
    if any(element.is_a(name) for name in _STAIRS):
        return Role.STAIR
    thickness, breadth, length = np.sort(size).tolist()
    if length < LEAST_LENGTH:
        return Role.PAD
    is_panel = breadth > max(SLENDEREST * thickness, LEAST_LENGTH) and not element.is_a("IfcColumn")
    _, _, height = np.ptp(placed.bounds, axis=0)
    if is_panel and height < breadth / 2:
        return Role.FLOOR
    return Role.WALL if is_panel and height > LOWEST_WALL else Role.MEMBER
