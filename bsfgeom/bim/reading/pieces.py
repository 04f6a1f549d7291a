"""Find the pieces that are cast, where a model's elements are not: several beams in one, or one beam in several."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from manifold3d import Manifold

from bsfgeom.bim.reading.boxes import box_round
from bsfgeom.bim.reading.materials import is_concrete, material_names
from bsfgeom.bim.reading.matrices import as_matrix, matrix_into
from bsfgeom.bim.reading.members import Member, Neighbours
from bsfgeom.bim.reading.sections import LEAST_LEDGE, SAME, area_unlike
from bsfgeom.bim.reading.shapes import Placed, Solid
from bsfgeom.model.space import Array

PARALLEL = 0.9999  # the cosine between two axes
SOLID = 0.4  # of the box round it, which a corbel fills and a pipe does not
STANDS_OUT = 0.2  # of its own volume, by which a part adds to its member. A duct or an anchor lies inside it
NODE_DEPTH = 1500.0  # mm under a beam's top, within which a split in its column matters to the box and its node
AT_A_COLUMN = 150.0  # mm from a beam's extents
SAME_SECTION = 0.005  # of its area, by which the section of a column may change at a split
HAIR = 0.01  # mm by which one solid is grown into another
_ALONG = 0  # the index of the axis along a member


def _with_solid(member: Member, solid: Manifold) -> Member:
    """Return the member with another solid, which is given in the axes of its extents. It keeps its direction."""
    to_own_axes = np.linalg.inv(member.body.matrix) @ as_matrix(member.extents.frame)
    body = Placed(member.body.element, Solid(solid.transform(to_own_axes[:3])), member.body.matrix)
    return replace(member, body=body, heading=member.axis)


def _gaps(boxes: Array, axis: int, least: float) -> Iterator[float]:
    """Yield the middle of each gap between these boxes along an axis. With `least` below 0, boxes may just touch."""
    spans = sorted(boxes[:, :, axis].tolist())
    _, reached = spans[0]
    for start, end in spans[1:]:
        if start - reached > least:
            yield (start + reached) / 2
        reached = max(reached, end)


def _cut_up(member: Member, axis: int, cuts: Sequence[float]) -> list[Member]:
    rest = member.seen_from(member.extents.frame)
    pieces = []
    for cut in cuts:
        rest, piece = rest.split_by_plane(np.eye(3)[axis], cut)
        pieces.append(piece)
    return [_with_solid(member, solid) for solid in (*pieces, rest)]


def separate_pieces(member: Member) -> list[Member]:
    """Return the pieces of an element that do not touch each other, from its start on."""
    lumps = member.seen_from(member.extents.frame).decompose()
    if len(lumps) == 1:
        return [member]
    boxes = np.reshape([box_round(lump) for lump in lumps], (-1, 2, 3))
    for axis in range(3):
        if cuts := list(_gaps(boxes, axis, SAME)):
            pieces = _cut_up(member, axis, cuts)
            # A cut often leaves a sliver beyond a beam's end. It is no part of the beam.
            sized = [piece for piece in pieces if piece.frame_sized]
            if sized and (axis == _ALONG or len(sized) == len(pieces)):
                return [each for piece in sized for each in separate_pieces(piece)]
    return [member]


def parted_at_columns(beam: Member, solids: Sequence[Placed], columns: Neighbours) -> list[Member]:
    """Part a beam where two of its `solids` meet end to end inside a column, as those drawn to centres do."""
    extents = beam.extents
    into_beam = matrix_into(extents.frame)
    boxes = np.array([box_round(placed.solid_in(into_beam)) for placed in solids])
    _, y, z = extents.middle
    seams = []
    for x in _gaps(boxes, _ALONG, -SAME):
        point = np.array(extents.frame.point((x, y, z)))
        is_within_beam = extents.low[0] + SAME < x < extents.high[0] - SAME
        if is_within_beam and columns.near(np.array([point - SAME, point + SAME])):
            seams.append(x)
    return _cut_up(beam, _ALONG, seams) if seams else [beam]


def _joined(member: Member, other: Member) -> Member:
    frame = member.extents.frame
    own = member.seen_from(frame)
    # Closing over a hair's gap makes one solid of two that only meet to within rounding.
    solid = own + _grown_towards(other.seen_from(frame), own)
    return replace(_with_solid(member, solid), parts=(*member.parts, *other.parts))


def _grown_towards(solid: Manifold, target: Manifold) -> Manifold:
    """Stretch a solid a little way into one that its box only touches, on the side where they meet."""
    low, high = box_round(solid)
    target_low, target_high = box_round(target)
    gaps = np.maximum(target_low - high, low - target_high)
    axis = int(gaps.argmax())
    if gaps[axis] < -SAME:
        return solid
    fixed_corner = low if target_low[axis] > low[axis] else high
    scales = np.ones(3)
    scales[axis] += (max(gaps[axis], 0) + HAIR) / (high - low)[axis]
    return solid.translate(-fixed_corner).scale(scales).translate(fixed_corner)


def _could_be_concrete(part: Member, member: Member) -> bool:
    """Say whether a part is concrete. Exporters give pipes and pads the classes of beams, and often concrete too."""
    size = part.extents.size
    bulky = size.min() >= LEAST_LEDGE - SAME and part.volume > SOLID * size.prod()
    material = material_names(part.element)
    return bool(bulky and (is_concrete(part.element) or material in ("", material_names(member.element))))


def _is_part_of(part: Member, member: Member) -> bool:
    """Say whether `part`, which is in the same assembly, is a ledge, a corbel or the like on `member`."""
    if not member.meets(part):
        return False
    if part.key == member.key:  # they are layers of one beam or column
        return True
    if not member.frame_sized or member.panel or part.panel or not _could_be_concrete(part, member):
        return False
    solid = part.seen_from(member.extents.frame)
    if not _lies_as_a_part(part, member, box_round(solid)):
        return False
    whole = member.seen_from(member.extents.frame)
    touches = solid.min_gap(whole, 2 * SAME) <= SAME
    return bool(touches and (solid - whole).volume() > STANDS_OUT * solid.volume())


def _lies_as_a_part(part: Member, member: Member, box: Array) -> bool:
    """Say whether a part, which has this box in the member's axes, is a ledge or a corbel and no member of its own."""
    extents = member.extents
    low, high = box
    shared_length = min(extents.high[0], high[0]) - max(extents.low[0], low[0])
    runs_along = abs(part.axis @ member.axis) > PARALLEL and shared_length > member.length / 2
    if part.frame_sized:
        is_a_twin = abs(high[2] - extents.high[2]) <= SAME and abs(low[2] - extents.low[2]) <= SAME
        return bool(runs_along and not member.upright and not is_a_twin)
    return bool(runs_along or material_names(part.element) == material_names(member.element))


def cast_units(parts: Sequence[Member]) -> list[Member]:
    """Join the concrete parts of one assembly to the beams and columns that they stand out from."""
    units: list[Member] = []
    for part in sorted(parts, key=lambda part: -part.volume):
        host = next((i for i, unit in enumerate(units) if _is_part_of(part, unit)), None)
        if host is None:
            units.append(part)
        else:
            units[host] = _joined(units[host], part)
    return units


def _continues(upper: Member, lower: Member) -> bool:
    """Say whether a column has the same section just above the top of another as that has just below it."""
    frame = lower.world_axes
    height = lower.top - frame.origin[2]
    foot = upper.seen_from(frame).slice(height + 2 * SAME)
    head = lower.seen_from(frame).slice(height - 2 * SAME)
    return bool(head.area() and area_unlike(foot, head) < SAME_SECTION * head.area())


def _ends_in_a_node(column: Member, beams: Neighbours) -> bool:
    level = column.top
    zone = column.body.bounds + np.array([[-AT_A_COLUMN], [AT_A_COLUMN]])
    zone[:, 2] = level, level + NODE_DEPTH
    return any(level + SAME < beam.top < level + NODE_DEPTH for beam in beams.near(zone))


def _columns_above(columns: Sequence[Member], beams: Neighbours) -> dict[Member, Member]:
    """Return, for each column that is split off in a node, the one that goes on from it."""
    neighbours = Neighbours(columns)
    above = {}
    for lower in columns:
        level = lower.top
        zone = lower.body.bounds.copy()
        zone[:, 2] = level - SAME, level + 2 * SAME
        for upper in neighbours.near(zone):
            stands_on_it = lower.foot + SAME < upper.foot <= level + SAME < upper.top  # or reaches down into it
            if stands_on_it and _ends_in_a_node(lower, beams) and _continues(upper, lower):
                above[lower] = upper
    return above


def whole_columns(columns: Sequence[Member], beams: Neighbours) -> list[Member]:
    """Join the elements of a column that the model splits just under a beam's top. Other splits stay as they are."""
    above = _columns_above(columns, beams)
    carried = set(above.values())
    found = []
    for lowest in columns:
        if lowest in carried:
            continue
        whole = lower = lowest
        while lower in above:
            upper = above[lower]
            whole = replace(_joined(whole, upper), splits=(*whole.splits, lower.top))
            lower = upper
        found.append(whole)
    return found
