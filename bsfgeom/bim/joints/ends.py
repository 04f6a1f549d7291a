"""Measure a beam's end as it is modelled: its axes and its section."""

from __future__ import annotations

import math

import numpy as np

from bsfgeom.bim.reading.members import LEAST_HEIGHT, SMALL, Member
from bsfgeom.bim.reading.sections import SAME, beam_section, face_of, outlines
from bsfgeom.model.section import Section
from bsfgeom.model.space import Array, Frame, Z

SQUARE = math.radians(0.1)  # beyond this a beam slopes, or is skew to its support
END_ZONE = 800.0  # over which the section has to stay the same
WALL_OR_SLAB = "a wall or a slab, by its shape"
CAMBERED = "cambered: export the model without its camber"


class PassedOver(Exception):
    """Why a beam's end is no joint for us."""


class OffLevel(PassedOver):
    """A reason that rests on a level that changes along the beam, so that a camber would give it too."""


def rough_axes(beam: Member, end: str) -> Frame:
    """At the end, and level with the beam's top, with x into the span."""
    along, low, high = beam.extents
    sign = 1 if end == "start" else -1
    origin = along.point((float(low[0] if sign > 0 else high[0]), float(low[1] + high[1]) / 2, float(high[2])))
    x, y = sign * beam.axis[:2] / (math.hypot(*beam.axis[:2]) or 1)
    return Frame(origin, (float(x), float(y), 0.0), Z)


def _flat(found: tuple[Section, float, float] | None) -> Array:
    section, centre, top = found or (Section(0, 0), 0, 0)
    return np.array([section.width, section.height, section.left, section.right, section.ledge_height, centre, top])


def is_cambered(beam: Member) -> bool:
    """Say whether its top and its soffit both bow upwards between its ends."""
    _, low, high = beam.extents
    solid, levels = beam.seen_from(beam.extents[0]), []
    for share in (0.1, 0.5, 0.9):
        if not (rings := outlines(solid, 0, low[0] + share * (high[0] - low[0]))):
            return False
        heights = np.concatenate(rings)[:, 1]
        levels.append(np.array([heights.min(), heights.max()]))
    soffit, top = levels[1] - (levels[0] + levels[2]) / 2
    return bool(soffit > SAME / 2 and abs(top - soffit) < SAME)


def end_face(beam: Member, end: str) -> tuple[Frame, Section]:
    """The axes are a connection's, at the modelled end."""
    if abs(beam.axis[2]) > 0.99:
        raise PassedOver("upright" if beam.element.is_a("IfcBeam") else WALL_OR_SLAB)
    if abs(beam.axis[2]) > SQUARE:
        raise OffLevel("sloping")
    if not beam.straight:
        raise PassedOver("not straight")
    if beam.panel:
        raise PassedOver(WALL_OR_SLAB)
    rough = rough_axes(beam, end)
    solid, zone = beam.seen_from(rough), min(END_ZONE, beam.length / 2)
    far, near = (beam_section(outlines(solid, 0, at)) for at in (zone, 0.9 * zone))
    if not far:
        raise PassedOver("not rectangular, L-shaped or an inverted T")
    section, centre, top = far
    if section.height < LEAST_HEIGHT:
        raise PassedOver(SMALL)
    if section.left and section.right and abs(section.left - section.right) > SAME:
        raise PassedOver("its two ledges differ in width")
    if (moved := np.abs(_flat(far) - _flat(near)))[:5].max() <= SAME < moved[5:].max():
        raise OffLevel("not straight")
    return Frame(rough.point((0, centre, top)), rough.x, Z), section


def require_square_end(beam: Member, frame: Frame, section: Section, cut: float) -> None:
    """Of what is left of the beam, once `cut` is taken off. `frame` is at its new end."""
    solid, zone = beam.seen_from(frame), min(END_ZONE, (beam.length - cut) / 2)
    plan = outlines(solid.mirror((1, 0, 0)), 2, -min(section.height / 2, 300))
    faces = [face for ring in plan if (face := face_of(ring, -section.width / 4))]
    if any(x < SAME and math.atan2(abs(edge[0]), abs(edge[1])) > SQUARE for x, edge in faces):
        raise PassedOver("skew: its end is not cut square")
    for at in (zone / 2, zone / 4, 25.0):
        if np.abs(_flat(beam_section(outlines(solid, 0, at))) - _flat((section, 0, 0))).max() > SAME:
            raise OffLevel("not rectangular: its end is notched or tapered")
