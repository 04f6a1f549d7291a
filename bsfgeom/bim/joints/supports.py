"""Find the column or the beam that a beam's end faces, touches or enters, and measure it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from manifold3d import Manifold

from bsfgeom.bim.joints.ends import SQUARE, PassedOver
from bsfgeom.bim.reading.members import Member
from bsfgeom.bim.reading.sections import POCKET_REACH, SAME, beam_section, face_of, outlines, rectangle, without_pocket
from bsfgeom.model.section import Section
from bsfgeom.model.space import Array, Frame

WIDEST_GAP = 100.0
PAST_FAR_FACE = 25.0  # a beam that runs further than this past a member does not end in it
SEAT = 1000.0  # mm³ of the support, just under the beam


@dataclass(frozen=True)
class Facing:
    """A member in the axes of a beam's modelled end, with its outline at the beam's level."""

    member: Member
    solid: Manifold
    ring: Array
    gap: float  # negative where the beam enters it
    edge: Array


def _facing(member: Member, frame: Frame, height: float) -> Facing | None:
    """A column may stop below the beam's middle."""
    solid = member.seen_from(frame)
    for level in (-min(height / 2, 300), -height / 2, -0.75 * height, 50 - height):
        for ring in map(without_pocket, outlines(solid, 2, level)):
            far = face_of(ring * (-1, 1), 0.0)
            if (face := face_of(ring, 0.0)) and far and -far[0] < PAST_FAR_FACE:
                return Facing(member, solid, ring, -face[0], face[1])
    return None


def bears_on(solid: Manifold, section: Section, start: float = 0.0) -> bool:
    under = Manifold.cube((300, section.width, 60)).translate((start, -section.width / 2, -section.height - 60))
    return bool((solid ^ under).volume() > SEAT)


def find_support(frame: Frame, section: Section, others: Sequence[Member]) -> tuple[Facing, list[Facing]]:
    """With any beams that stand in front of it. A column wins over a beam that runs through it."""
    found = sorted(filter(None, (_facing(member, frame, section.height) for member in others)), key=lambda f: f.gap)
    near = [f for f in found if f.gap <= WIDEST_GAP]
    across = [f for f in near if f.member.is_beam and abs(f.member.axis @ frame.x) <= 0.99]
    behind = max((-f.ring[:, 0].min() for f in across), default=0)
    if columns := [f for f in found if f.member.is_column and f.gap <= max(WIDEST_GAP, behind)]:
        return columns[0], [f for f in across if f.gap < columns[0].gap - SAME]
    if across:
        return across[0], []
    if any(bears_on(member.seen_from(frame), section) for member in others):
        raise PassedOver("resting on top of its support")
    if near:
        raise PassedOver("it faces a wall" if near[0].member.panel else "it faces another beam's end")
    raise PassedOver("no concrete column or beam faces it")


def splice_depth(support: Facing, section: Section, others: Sequence[Member]) -> float | None:
    """Return how far under the beam's top a column ends, where that is beside the beam and another goes on from it."""
    if not support.member.upright:
        return None
    _, _, foot, _, _, head = support.solid.bounding_box()
    reach = np.array([[0, 0, -WIDEST_GAP], [0, 0, WIDEST_GAP]]) + np.array([[SAME], [-SAME]])
    low, high = support.member.body.bounds + reach
    for other in (member for member in others if member.upright and member is not support.member):
        other_low, other_high = other.body.bounds
        if (low < other_high).all() and (high > other_low).all():
            level = head if other_high[2] > high[2] else foot
            if -section.height < level < -SAME:
                return round(-float(level), 1)
    return None


def support_sizes(support: Facing) -> dict[str, float]:
    """By input key."""
    upright, edge = support.member.upright, support.edge
    if math.atan2(abs(edge[0]), abs(edge[1])) > SQUARE:
        raise PassedOver(
            "skew to its support" if math.hypot(*edge) > 100 else "its support is round, or not rectangular"
        )
    if not upright and abs(support.member.axis[2]) > SQUARE:
        raise PassedOver("its support is sloping")
    cuts = [[support.ring]] if upright else [outlines(support.solid, 1, y) for y in (POCKET_REACH, -POCKET_REACH)]
    section = next((found for rings in cuts if (found := rectangle(rings)) is not None), None)
    if section is None or abs(section[1, 0] + support.gap) > SAME:
        ledged = not upright and beam_section(cuts[0])
        raise PassedOver("its support has a ledge" if ledged else "its support is not rectangular")
    (back, low), (front, high) = section.tolist()
    if upright:
        return {"column_width": high - low, "column_depth": front - back, "column_offset": (low + high) / 2}
    return {"support_width": front - back, "support_height": high - low, "support_rise": high}
