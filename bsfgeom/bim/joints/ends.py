"""Measure a beam's end as it is modelled: its axes and its section."""

from __future__ import annotations

import math

import numpy as np
from manifold3d import Manifold

from bsfgeom.bim.reading.members import LEAST_HEIGHT, SMALL, Member
from bsfgeom.bim.reading.sections import SAME, Face, FoundSection, beam_section, face_of, rings_at_x, rings_at_z
from bsfgeom.model.section import Section
from bsfgeom.model.space import Frame, Z

SQUARE = math.radians(0.1)  # beyond this a beam slopes, or is skew to its support
END_ZONE = 800.0  # over which the section has to stay the same
JUST_INSIDE = 25.0  # mm from the end face to the first section that is looked at
DEEPEST_PLAN = 300  # mm under a beam's top
WALL_OR_SLAB = "a wall or a slab, by its shape"
CAMBERED = "cambered: export the model without its camber"
_NO_SECTION = FoundSection(Section(0, 0), 0, 0)  # stands for a cut of any other shape, and is unlike every beam's


class PassedOver(Exception):
    """Why a beam's end is no joint for us."""


class OffLevel(PassedOver):
    """A reason that rests on a level that changes along the beam, so that a camber would give it too."""


def plan_level(beam_height: float) -> float:
    """Return the level, from a beam's top, at which its joint is looked at from above."""
    return -min(beam_height / 2, DEEPEST_PLAN)


def is_skew(face: Face) -> bool:
    """Say whether a face, seen from above in the axes of a beam's end, is not square to the beam."""
    along, across = face.edge
    return math.atan2(abs(along), abs(across)) > SQUARE


def rough_axes(beam: Member, end: str) -> Frame:
    """Return axes at the end of a beam's extents, level with its top, with x into the span."""
    extents = beam.extents
    if end == "start":
        at = extents.low[0]
        inward = beam.axis[:2]
    else:
        at = extents.high[0]
        inward = -beam.axis[:2]
    _, middle, _ = extents.middle
    origin = extents.frame.point((float(at), middle, float(extents.high[2])))
    x, y = inward / (math.hypot(*inward) or 1)
    return Frame(origin, (float(x), float(y), 0.0), Z)


def is_cambered(beam: Member) -> bool:
    """Say whether its top and its soffit both bow upwards between its ends."""
    extents = beam.extents
    solid = beam.seen_from(extents.frame)
    levels = []
    for share in (0.1, 0.5, 0.9):
        rings = rings_at_x(solid, extents.low[0] + share * beam.length)
        if not rings:
            return False
        heights = np.concatenate(rings)[:, 1]
        levels.append(np.array([heights.min(), heights.max()]))
    near_start, middle, near_end = levels
    soffit_rise, top_rise = middle - (near_start + near_end) / 2
    return bool(soffit_rise > SAME / 2 and abs(top_rise - soffit_rise) < SAME)


def end_face(beam: Member, end: str) -> tuple[Frame, Section]:
    """Return a connection's axes at the modelled end, and the section. Raise PassedOver where it can have no unit."""
    if beam.plumb:
        raise PassedOver("upright" if beam.element.is_a("IfcBeam") else WALL_OR_SLAB)
    if abs(beam.axis[2]) > SQUARE:
        raise OffLevel("sloping")
    if not beam.straight:
        raise PassedOver("not straight")
    if beam.panel:
        raise PassedOver(WALL_OR_SLAB)
    rough = rough_axes(beam, end)
    solid = beam.seen_from(rough)
    zone = min(END_ZONE, beam.length / 2)
    far = beam_section(rings_at_x(solid, zone))
    if not far:
        raise PassedOver("not rectangular, L-shaped or an inverted T")
    section = far.section
    if section.height < LEAST_HEIGHT:
        raise PassedOver(SMALL)
    if section.left and section.right and abs(section.left - section.right) > SAME:
        raise PassedOver("its two ledges differ in width")
    nearer = _section_at(solid, 0.9 * zone)
    if _same_size(far, nearer) and not _same_place(far, nearer):
        raise OffLevel("not straight")
    return Frame(rough.point((0, far.centre, far.top)), rough.x, Z), section


def require_square_end(beam: Member, frame: Frame, section: Section, cut: float) -> None:
    """Raise PassedOver unless the beam ends square and whole once `cut` is taken off. `frame` is at its new end."""
    solid = beam.seen_from(frame)
    # Mirrored, the end looks towards +x, where `face_of` comes from.
    for ring in rings_at_z(solid.mirror((1, 0, 0)), plan_level(section.height)):
        face = face_of(ring, -section.width / 4)
        if face and face.x < SAME and is_skew(face):
            raise PassedOver("skew: its end is not cut square")
    zone = min(END_ZONE, (beam.length - cut) / 2)
    expected = FoundSection(section, centre=0, top=0)
    for x in (zone / 2, zone / 4, JUST_INSIDE):
        found = _section_at(solid, x)
        if not (_same_size(found, expected) and _same_place(found, expected)):
            raise OffLevel("not rectangular: its end is notched or tapered")


def _section_at(solid: Manifold, x: float) -> FoundSection:
    return beam_section(rings_at_x(solid, x)) or _NO_SECTION


def _same_size(one: FoundSection, other: FoundSection) -> bool:
    pairs = zip(_sizes(one.section), _sizes(other.section), strict=True)
    return all(abs(size - other_size) <= SAME for size, other_size in pairs)


def _sizes(section: Section) -> tuple[float, ...]:
    return section.width, section.height, section.left, section.right, section.ledge_height


def _same_place(one: FoundSection, other: FoundSection) -> bool:
    return abs(one.centre - other.centre) <= SAME and abs(one.top - other.top) <= SAME
