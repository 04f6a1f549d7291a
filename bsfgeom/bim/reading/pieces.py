"""Find the pieces that are cast, where a model's elements are not: several beams in one, or one beam in several."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from manifold3d import Manifold

from bsfgeom.bim.reading.materials import is_concrete, material_names
from bsfgeom.bim.reading.members import Member, Neighbours, as_matrix
from bsfgeom.bim.reading.sections import LEAST_LEDGE, SAME
from bsfgeom.bim.reading.shapes import Placed, Solid
from bsfgeom.model.space import Array

PARALLEL = 0.9999  # the cosine between two axes
SOLID = 0.4  # of the box round it, which a corbel fills and a pipe does not
STANDS_OUT = 0.2  # of its own volume, by which a part adds to its member. A duct or an anchor lies inside it
NODE_DEPTH = 1500.0  # mm under a beam's top, within which a split in its column matters to the box and its node
AT_A_COLUMN = 150.0  # mm from a beam's extents


def _with_solid(member: Member, solid: Manifold) -> Member:
    """Return the member with another solid, which is given in the axes of its extents."""
    to_own_axes = np.linalg.inv(member.body.matrix) @ as_matrix(member.extents[0])
    body = Placed(member.body.element, Solid(solid.transform(to_own_axes[:3])), member.body.matrix)
    return replace(member, body=body)


def _gaps(boxes: Array, axis: int, least: float) -> Iterator[float]:
    """Yield the middle of each gap between these boxes along an axis. With `least` below 0, boxes may just touch."""
    spans = sorted(boxes[:, :, axis].tolist())
    reached = spans[0][1]
    for start, end in spans[1:]:
        if start - reached > least:
            yield (start + reached) / 2
        reached = max(reached, end)


def _cut_up(member: Member, axis: int, cuts: Sequence[float]) -> list[Member]:
    rest, pieces = member.seen_from(member.extents[0]), []
    for cut in cuts:
        rest, piece = rest.split_by_plane(np.eye(3)[axis], cut)
        pieces.append(piece)
    return [replace(_with_solid(member, solid), heading=member.axis) for solid in (*pieces, rest)]


def separate_pieces(member: Member) -> list[Member]:
    """Return the pieces of an element that do not touch each other, from its start on."""
    lumps = member.seen_from(member.extents[0]).decompose()
    if len(lumps) == 1:
        return [member]
    boxes = np.reshape([lump.bounding_box() for lump in lumps], (-1, 2, 3))
    for axis in range(3):
        if cuts := list(_gaps(boxes, axis, SAME)):
            pieces = _cut_up(member, axis, cuts)
            # A cut often leaves a sliver beyond a beam's end. It is no part of the beam.
            sized = [piece for piece in pieces if piece.frame_sized]
            if sized and (axis == 0 or len(sized) == len(pieces)):
                return [each for piece in sized for each in separate_pieces(piece)]
    return [member]


def parted_at_columns(beam: Member, solids: Sequence[Placed], columns: Neighbours) -> list[Member]:
    """Part a beam where two of its `solids` meet end to end inside a column, as those drawn to centres do."""
    frame, low, high = beam.extents
    inward, boxes = as_matrix(frame.inverse()), []
    for placed in solids:
        assert isinstance(placed.shape, Solid)
        boxes.append(placed.shape.manifold.transform((inward @ placed.matrix)[:3]).bounding_box())
    seams = []
    for x in _gaps(np.reshape(boxes, (-1, 2, 3)), 0, -SAME):
        _, y, z = (low + high) / 2
        point = np.array(frame.point((x, y, z)))
        if low[0] + SAME < x < high[0] - SAME and columns.near(np.array([point - SAME, point + SAME])):
            seams.append(x)
    return _cut_up(beam, 0, seams) if seams else [beam]


def _joined(member: Member, other: Member) -> Member:
    frame = member.extents[0]
    own = member.seen_from(frame)
    # Closing over a hair's gap makes one solid of two that only meet to within rounding.
    solid = own + _grown_towards(other.seen_from(frame), own)
    return replace(_with_solid(member, solid), parts=(*member.parts, *other.parts), heading=member.axis)


def _grown_towards(solid: Manifold, target: Manifold) -> Manifold:
    """Stretch a solid a little way into one that its box only touches, on the side where they meet."""
    (low, high), (target_low, target_high) = (np.reshape(each.bounding_box(), (2, 3)) for each in (solid, target))
    gaps = np.maximum(target_low - high, low - target_high)
    axis = int(gaps.argmax())
    if gaps[axis] < -SAME:
        return solid
    size, fixed = np.ones(3), low if target_low[axis] > low[axis] else high
    size[axis] += (max(gaps[axis], 0) + 0.01) / (high - low)[axis]
    return solid.translate(-fixed).scale(size).translate(fixed)


def _could_be_concrete(part: Member, member: Member) -> bool:
    """Exporters give pipes and pads the classes of beams too, and often a material of concrete."""
    _, low, high = part.extents
    bulky = (high - low).min() >= LEAST_LEDGE - SAME and part.volume > SOLID * (high - low).prod()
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
    frame, low, high = member.extents
    solid, whole = part.seen_from(frame), member.seen_from(frame)
    box_low, box_high = np.reshape(solid.bounding_box(), (2, 3))
    shared_length = min(high[0], box_high[0]) - max(low[0], box_low[0])
    runs_along = abs(part.axis @ member.axis) > PARALLEL and shared_length > member.length / 2
    if part.frame_sized:
        is_a_twin = abs(box_high[2] - high[2]) <= SAME and abs(box_low[2] - low[2]) <= SAME
        if member.upright or is_a_twin or not runs_along:
            return False
    elif not runs_along and material_names(part.element) != material_names(member.element):
        return False
    return bool(solid.min_gap(whole, 2 * SAME) <= SAME and (solid - whole).volume() > STANDS_OUT * solid.volume())


def cast_units(parts: Sequence[Member]) -> list[Member]:
    """Join the concrete parts of one assembly to the beams and columns that they stand out from."""
    units: list[Member] = []
    for part in sorted(parts, key=lambda part: -part.volume):
        hosts = (i for i, unit in enumerate(units) if _is_part_of(part, unit))
        if (host := next(hosts, None)) is None:
            units.append(part)
        else:
            units[host] = _joined(units[host], part)
    return units


def _continues(upper: Member, lower: Member, level: float) -> bool:
    """Say whether a column stands on another at this level, with the same section."""
    frame = lower.world_axes
    below, above = lower.seen_from(frame), upper.seen_from(frame)
    height = level - frame.origin[2]
    foot, head = above.slice(height + 2 * SAME), below.slice(height - 2 * SAME)
    return bool(head.area() and (foot - head).area() + (head - foot).area() < 0.005 * head.area())


def _split_at_a_node(column: Member, level: float, beams: Neighbours) -> bool:
    zone = column.body.bounds + np.array([[-AT_A_COLUMN], [AT_A_COLUMN]])
    zone[:, 2] = level, level + NODE_DEPTH
    return any(level + SAME < beam.body.bounds[1, 2] < level + NODE_DEPTH for beam in beams.near(zone))


def whole_columns(columns: Sequence[Member], beams: Neighbours) -> list[Member]:
    """Join the elements of a column that the model splits just under a beam's top. Other splits stay as they are."""
    around, above = Neighbours(columns), dict[Member, Member]()
    for lower in columns:
        top = lower.body.bounds.copy()
        level = float(top[1, 2])
        top[:, 2] = level - SAME, level + 2 * SAME
        for upper in around.near(top):
            foot, head = upper.body.bounds[:, 2]
            stands_on_it = lower.body.bounds[0, 2] + SAME < foot <= level + SAME < head  # or reaches down into it
            if stands_on_it and _split_at_a_node(lower, level, beams) and _continues(upper, lower, level):
                above[lower] = upper
    whole, carried = [], set(above.values())
    for column in (column for column in columns if column not in carried):
        stack = [column]
        while stack[-1] in above:
            stack.append(above[stack[-1]])
        for lower, upper in pairwise(stack):
            column = replace(_joined(column, upper), splits=(*column.splits, float(lower.body.bounds[1, 2])))
        whole.append(column)
    return whole
