"""A model's members as they will be cast: cut back at their joints, and with their ends and openings."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from manifold3d import Manifold

from bsfgeom.bim.joints.joint import Joint
from bsfgeom.bim.reading.boxes import box_round, solid_box
from bsfgeom.bim.reading.members import Member
from bsfgeom.bim.reading.meshes import lumps_thicker_than
from bsfgeom.bim.reading.sections import POCKET_REACH, SAME
from bsfgeom.model.site import Opening
from bsfgeom.model.space import Array, Frame, dot
from bsfgeom.model.stretch import FAR, MemberEnd, OtherBox, Stretch

SLIVER = 0.5  # mm. Facets and rounding leave lumps that are thinner than this
CHAMFER = 20.0  # mm along each face of a support, in which missing concrete is neither an end nor an opening
AT_AN_END = 1200.0  # mm. What lies wholly within this of a beam's end belongs to its joint, and not to its span
ROUNDING_NOISE = 0.01  # mm


@dataclass(frozen=True, eq=False)
class Void:
    """A lump of space in which a member has no concrete: past an end, or in an opening."""

    solid: Manifold
    end_cover: float | None  # where it lies past a grouted joint face
    is_pocket: bool  # the model has it for a box, which fills it

    @cached_property
    def box(self) -> Array:
        return box_round(self.solid)


@dataclass(frozen=True, eq=False)
class CastMember:
    """A member with those of its joints that have a row."""

    member: Member
    own_ends: Mapping[Joint, float]  # each with its end cover
    carried: Sequence[Joint]

    def seen_from(self, frame: Frame) -> Manifold:
        """Return its concrete in the axes of a frame of the world, less what is cut off its ends."""
        concrete = self.member.seen_from(frame)
        for joint in self.own_ends:
            if joint.cut:
                face = frame.inverse().place(joint.frame)
                concrete = concrete.trim_by_plane(face.x, dot(face.x, face.origin))
        return concrete

    def voids(self, frame: Frame, space: Manifold) -> list[Void]:
        """Return the lumps of a `space` that its concrete does not fill. All are in the axes of the `frame`."""
        lumps = lumps_thicker_than(space - self.seen_from(frame), SLIVER)
        return [self._void(lump, frame) for lump in lumps]

    def _void(self, lump: Manifold, frame: Frame) -> Void:
        def box_at(joint: Joint) -> Array:
            return joint.frame.inverse().place(frame).box(*box_round(lump))

        end_covers = (cover for joint, cover in self.own_ends.items() if box_at(joint)[1, 0] < SAME)
        is_pocket = any(lies_in(box_at(joint), _pocket_in_support(joint)) for joint in self.carried)
        return Void(lump, next(end_covers, None), is_pocket)

    def stretch(self, joint: Joint) -> Stretch:
        """Return what this beam has on each side of the box that a joint puts in its side."""
        sizes = joint.sizes
        top = sizes["support_rise"]
        low = np.array([-joint.gap - joint.depth + CHAMFER, -FAR, top - sizes["support_height"] + CHAMFER])
        high = np.array([-joint.gap - CHAMFER, FAR, top - CHAMFER])
        voids = [void for void in self.voids(joint.frame, solid_box(low, high)) if not void.is_pocket]
        (right_end, right_opening), (left_end, left_opening) = (_towards(side, voids) for side in (-1, 1))
        return Stretch((right_end, left_end), (right_opening, left_opening), self._other_boxes(joint))

    def openings_in_span(self, joint: Joint, length: float) -> list[Array]:
        """Return the box round each opening in the span of this beam's web, as the joint at one of its ends sees it."""
        half_width = joint.section.width / 2 - CHAMFER
        web = solid_box(
            np.array([0, -half_width, CHAMFER - joint.section.height]), np.array([length, half_width, -CHAMFER])
        )
        boxes = [void.box for void in self.voids(joint.frame, web) if not void.is_pocket]
        return [box for box in boxes if box[1, 0] > AT_AN_END and box[0, 0] < length - AT_AN_END]

    def _other_boxes(self, joint: Joint) -> tuple[OtherBox, ...]:
        boxes = []
        for other in self.carried:
            _, y, _ = joint.frame.to_local(np.array(other.frame.origin)).tolist()
            back_to_back = joint.opposite(other) and other.opposite(joint)
            if other is not joint and not back_to_back and abs(y) < 2 * FAR:
                boxes.append(OtherBox(round(y), same_face=dot(joint.frame.x, other.frame.x) > 0))
        return tuple(sorted(boxes))

    def openings_near(self, joint: Joint) -> tuple[Opening, ...]:
        """Return the openings in this column that the rods' cone of a joint's box could meet."""
        middle = joint.sizes["column_offset"]
        half_width = joint.sizes["column_width"] / 2
        section = np.array([(-joint.gap - joint.depth, middle - half_width), (-joint.gap, middle + half_width)])
        inside = section + np.array([[CHAMFER], [-CHAMFER]])
        low = np.array([*inside[0], max(self.foot(joint) + SAME, -FAR)])
        high = np.array([*inside[1], min(joint.support_top - SAME, FAR)])
        openings = []
        for void in self.voids(joint.frame, solid_box(low, high)):
            plan = np.where(abs(void.box[:, :2] - inside) < SAME, section, void.box[:, :2])  # right out to a face
            foot, top = void.box[:, 2].round(1).tolist()
            if not void.is_pocket:
                openings.append(Opening(foot, top, round(float(np.prod(plan[1] - plan[0])))))
        return tuple(sorted(openings))

    def foot(self, joint: Joint) -> float:
        """Return the level of this column's foot, against the top of a joint's beam."""
        return self.member.foot - joint.frame.origin[2]


def cast_members(end_covers: Mapping[Joint, float]) -> dict[Member, CastMember]:
    """Return the beams and the supports of these joints."""
    own_ends: dict[Member, dict[Joint, float]] = defaultdict(dict)
    carried: dict[Member, list[Joint]] = defaultdict(list)
    for joint, end_cover in end_covers.items():
        own_ends[joint.beam][joint] = end_cover
        carried[joint.support].append(joint)
    return {member: CastMember(member, own_ends[member], carried[member]) for member in (*own_ends, *carried)}


def lies_in(box: Array, outer: Array) -> bool:
    """Say whether one box lies wholly in another."""
    return bool((box[0] >= outer[0]).all() and (box[1] <= outer[1]).all())


def _pocket_in_support(joint: Joint) -> Array:
    """Return the box within which a void is taken for the pocket of a joint's box."""
    face = -joint.gap
    return np.array(
        [(face - 2 * POCKET_REACH, -POCKET_REACH, -joint.section.height), (face + SAME, POCKET_REACH, SAME)]
    )


def _towards(side: int, voids: Sequence[Void]) -> tuple[MemberEnd, float]:
    """Return a beam's end towards -y (-1) or +y (1), and the distance to the nearest opening on that side."""
    end = MemberEnd()
    opening = FAR
    for void in voids:
        starts, stops = sorted((side * void.box[:, 1]).tolist())
        distance = float(max(math.floor(starts + ROUNDING_NOISE), 0))
        if stops > FAR - SAME and distance < end.distance:
            end = MemberEnd(distance, void.end_cover)
        elif stops > 0:
            opening = min(opening, distance)
    return end, opening
