"""Find the column or the beam that a beam's end faces, touches or enters, and measure it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from manifold3d import Manifold

from bsfgeom.bim.joints.ends import SQUARE, PassedOver, is_skew, plan_level
from bsfgeom.bim.reading.boxes import box_round
from bsfgeom.bim.reading.members import IN_LINE, Member
from bsfgeom.bim.reading.sections import (
    POCKET_REACH,
    SAME,
    Face,
    beam_section,
    face_of,
    rectangle,
    rings_at_y,
    rings_at_z,
    without_pocket,
)
from bsfgeom.model.section import Section
from bsfgeom.model.space import Array, Frame

WIDEST_GAP = 100.0
PAST_FAR_FACE = 25.0  # a beam that runs further than this past a member does not end in it
ABOVE_THE_SOFFIT = 50  # mm to the lowest level at which a support is looked for
LONGEST_FACET = 100  # mm. A face that is no wider is taken for a facet of a round support
# A seat is this much of the support, in a box just under the beam's end.
SEAT = 1000.0  # mm³
SEAT_LENGTH = 300
SEAT_DEPTH = 60
_NOT_RECTANGULAR = "its support is not rectangular"


@dataclass(frozen=True)
class Facing:
    """A member in the axes of a beam's modelled end, with its outline at the beam's level."""

    member: Member
    solid: Manifold
    ring: Array
    face: Face  # that looks at the beam

    @property
    def gap(self) -> float:
        """Return how far it is from the beam's end, which is negative where the beam enters it."""
        return -self.face.x

    @property
    def to_back(self) -> float:
        """Return how far its back is from the beam's end."""
        return -float(self.ring[:, 0].min())

    @property
    def foot(self) -> float:
        return float(box_round(self.solid)[0, 2])

    @property
    def top(self) -> float:
        return float(box_round(self.solid)[1, 2])


def _facing(member: Member, frame: Frame, height: float) -> Facing | None:
    """Return a member as it faces a beam of this height. Lower levels are tried too, since a column may stop low."""
    solid = member.seen_from(frame)
    for level in (plan_level(height), -height / 2, -0.75 * height, ABOVE_THE_SOFFIT - height):
        for modelled_ring in rings_at_z(solid, level):
            ring = without_pocket(modelled_ring)
            face = face_of(ring, 0.0)
            mirrored_far_face = face_of(ring * (-1, 1), 0.0)
            if face and mirrored_far_face and -mirrored_far_face.x < PAST_FAR_FACE:
                return Facing(member, solid, ring, face)
    return None


def bears_on(solid: Manifold, section: Section, start: float = 0.0) -> bool:
    """Say whether a solid lies just under a beam that starts at x = `start`."""
    corner = (start, -section.width / 2, -section.height - SEAT_DEPTH)
    under = Manifold.cube((SEAT_LENGTH, section.width, SEAT_DEPTH)).translate(corner)
    return bool((solid ^ under).volume() > SEAT)


def find_support(frame: Frame, section: Section, others: Sequence[Member]) -> tuple[Facing, list[Facing]]:
    """Return the support of a beam's end and any beams that stand in front of it, or raise PassedOver.

    A column wins over a beam that runs through it.
    """
    seen = [_facing(member, frame, section.height) for member in others]
    facing = sorted((each for each in seen if each), key=lambda each: each.gap)
    near = [each for each in facing if each.gap <= WIDEST_GAP]
    crossing = [each for each in near if each.member.is_beam and abs(each.member.axis @ frame.x) <= IN_LINE]
    column_reach = max([WIDEST_GAP, *(beam.to_back for beam in crossing)])
    if columns := [each for each in facing if each.member.is_column and each.gap <= column_reach]:
        return columns[0], [beam for beam in crossing if beam.gap < columns[0].gap - SAME]
    if crossing:
        return crossing[0], []
    if any(bears_on(member.seen_from(frame), section) for member in others):
        raise PassedOver("resting on top of its support")
    if near:
        raise PassedOver("it faces a wall" if near[0].member.panel else "it faces another beam's end")
    raise PassedOver("no concrete column or beam faces it")


def splice_depth(support: Facing, section: Section, others: Sequence[Member]) -> float | None:
    """Return how far under the beam's top a column ends, where that is beside the beam and another goes on from it."""
    if not support.member.upright:
        return None
    # A column that goes on from it meets this box, which is a little narrower than it and reaches past both its ends.
    margin = np.array([-SAME, -SAME, WIDEST_GAP - SAME])
    low = support.member.body.bounds[0] - margin
    high = support.member.body.bounds[1] + margin
    columns = [member for member in others if member.upright and member is not support.member]
    for other in columns:
        other_low, other_high = other.body.bounds
        if (low < other_high).all() and (high > other_low).all():
            level = support.top if other.top > high[2] else support.foot
            if -section.height < level < -SAME:
                return round(-level, 1)
    return None


def support_sizes(support: Facing) -> dict[str, float]:
    """Return the support's sizes by input key. Raise PassedOver where it is not square, level and rectangular."""
    if is_skew(support.face):
        is_flat = math.hypot(*support.face.edge) > LONGEST_FACET
        raise PassedOver("skew to its support" if is_flat else "its support is round, or not rectangular")
    return _column_sizes(support) if support.member.upright else _beam_sizes(support)


def _column_sizes(column: Facing) -> dict[str, float]:
    plan = rectangle([column.ring])
    if plan is None or not _fronts_the_beam(plan, column):
        raise PassedOver(_NOT_RECTANGULAR)
    (back, right), (front, left) = plan.tolist()
    return {"column_width": left - right, "column_depth": front - back, "column_offset": (right + left) / 2}


def _beam_sizes(beam: Facing) -> dict[str, float]:
    if abs(beam.member.axis[2]) > SQUARE:
        raise PassedOver("its support is sloping")
    # It is cut beside any recess for the box: to the left, or else to the right.
    left_cut = rings_at_y(beam.solid, POCKET_REACH)
    section = rectangle(left_cut)
    if section is None:
        section = rectangle(rings_at_y(beam.solid, -POCKET_REACH))
    if section is None or not _fronts_the_beam(section, beam):
        raise PassedOver("its support has a ledge" if beam_section(left_cut) else _NOT_RECTANGULAR)
    (back, soffit), (front, top) = section.tolist()
    return {"support_width": front - back, "support_height": top - soffit, "support_rise": top}


def _fronts_the_beam(corners: Array, support: Facing) -> bool:
    """Say whether the front of a support's rectangle is the face that the beam meets."""
    return bool(abs(corners[1, 0] - support.face.x) <= SAME)
