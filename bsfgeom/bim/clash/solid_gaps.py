"""The gap between a solid and a wire or another solid. It is below zero for an overlap, and None beyond a reach."""

from __future__ import annotations

import numpy as np

from bsfgeom.bim.clash import convex
from bsfgeom.bim.clash.gaps import Gap, bar_stretch, ends_of, is_at_an_end, least_gap
from bsfgeom.bim.clash.index import Indices
from bsfgeom.bim.reading.boxes import box_round
from bsfgeom.bim.reading.matrices import moved
from bsfgeom.bim.reading.meshes import lumps_thicker_than
from bsfgeom.bim.reading.shapes import Placed, Solid, Wire
from bsfgeom.model.distance import nearest_points
from bsfgeom.model.space import Array

SLIVER = 0.15  # facets alone leave thinner overlaps than this between solids that touch
_ODD_DIRECTION = (0.3141, 0.5926, 0.7418)  # for a ray that is unlikely to graze a face or an edge


class SolidGaps:
    """Measures gaps to solids. Models repeat the same two shapes in the same position, and those are measured once."""

    def __init__(self, reach: float) -> None:
        self._reach = reach
        self._known: dict[tuple[Wire | Solid, Solid, bytes], Gap | None] = {}  # by two shapes and their position

    def between(self, item: Placed, fixed: Placed) -> Gap | None:
        """Return the gap between any item and one that is a solid, in the world."""
        assert isinstance(fixed.shape, Solid)
        turn_back = fixed.matrix[:3, :3].T
        offset = item.matrix[:3, 3] - fixed.matrix[:3, 3]
        into_fixed = np.column_stack([turn_back @ item.matrix[:3, :3], turn_back @ offset])
        position = (into_fixed.round(6) + 0.0).tobytes()  # adding 0.0 turns -0.0 into 0.0
        key = (item.shape, fixed.shape, position)
        if key not in self._known:
            self._known[key] = self._measured(item.shape, into_fixed, fixed.shape)
        gap = self._known[key]
        return gap.placed(fixed.matrix) if gap else None

    def _measured(self, shape: Wire | Solid, matrix: Array, fixed: Solid) -> Gap | None:
        if isinstance(shape, Wire):
            return wire_to_solid(moved(matrix, shape.points), shape.radius, fixed, self._reach)
        return solid_to_solid(shape, matrix, fixed, self._reach)


def solid_to_solid(moving: Solid, matrix: Array, fixed: Solid, reach: float) -> Gap | None:
    """Return the gap in the fixed solid's axes. An overlap's depth is the least extent of what the two share."""
    placed = moving.manifold.transform(matrix[:3])
    boxes = np.array([box_round(placed), fixed.box])
    last_start = boxes[:, 0].max(axis=0)
    first_end = boxes[:, 1].min(axis=0)
    if (last_start - first_end).max() >= reach:
        return None
    if shared := lumps_thicker_than(placed ^ fixed.manifold, SLIVER):
        low, high = box_round(max(shared, key=lambda lump: lump.volume()))
        return Gap(-float((high - low).min()), (low + high) / 2)
    if reach <= 0:
        return None
    distance = placed.min_gap(fixed.manifold, reach)
    if distance >= reach:
        return None
    return Gap(float(distance), (last_start + first_end) / 2)


def wire_to_solid(points: Array, radius: float, solid: Solid, reach: float) -> Gap | None:
    """Return the gap in the solid's axes, which the wire's points are given in.

    A centre line that enters the solid gives minus the radius, however deep it goes.
    """
    # A wire that lies wholly inside the solid meets none of its faces, so one of its points is tried.
    middle = (points[0] + points[1]) / 2
    if solid.is_closed and _holds(solid, middle):
        return Gap(-radius, middle)
    segment, face = _near_pairs(points, max(radius + reach, 1e-3), solid)
    if not len(face):
        return None
    start, end = points[segment], points[segment + 1]
    triangles = solid.triangles[face]
    distances, on_wire, on_solid = _nearest_to_triangles(start, end, triangles, solid.faces.normals[face])
    wire_ends = ends_of(points)

    def at_an_end(row: int) -> bool:
        return is_at_an_end(on_wire[row], wire_ends, radius)

    def with_flat_ends(row: int) -> float:
        stretch = bar_stretch(np.array([start[row], end[row]]), wire_ends, radius)
        return convex.gap(stretch, convex.Piece(triangles[row]), on_solid[row] - on_wire[row])

    least = least_gap(distances - radius, at_an_end, with_flat_ends, reach)
    if least is None:
        return None
    distance, row = least
    return Gap(distance, on_solid[row])


def _holds(solid: Solid, point: Array) -> bool:
    """Say whether a point is inside a closed solid: a ray from it then crosses an odd number of faces."""
    low, high = solid.box
    if not ((point > low) & (point < high)).all():
        return False
    shares = _crossings(point, np.array(_ODD_DIRECTION), solid.triangles)
    crossed = ((shares > 0) & (shares < np.inf)).sum()
    return bool(crossed % 2)


def _near_pairs(points: Array, within: float, solid: Solid) -> tuple[Indices, Indices]:
    """Return the pairs of a segment of the line and a face of the solid that may come `within` each other."""
    low = np.minimum(points[:-1], points[1:]) - within
    high = np.maximum(points[:-1], points[1:]) + within
    solid_low, solid_high = solid.box
    segments = np.flatnonzero(_boxes_meet(low, high, solid_low, solid_high))
    if not len(segments):
        return segments, segments
    all_faces = solid.faces
    faces = np.flatnonzero(
        _boxes_meet(all_faces.low, all_faces.high, low[segments].min(axis=0), high[segments].max(axis=0))
    )

    # A segment that stays on one side of a face's plane, and out of reach of it, is out of the face's reach.
    # These heights over the planes have a row for each segment and a column for each face.
    normals = all_faces.normals[faces]
    planes = (normals * solid.triangles[faces, 0]).sum(axis=1)
    start_heights = points[segments] @ normals.T - planes
    end_heights = points[segments + 1] @ normals.T - planes
    lowest = np.minimum(start_heights, end_heights)
    highest = np.maximum(start_heights, end_heights)
    rows, columns = np.nonzero((lowest < within) & (highest > -within))

    segment, face = segments[rows], faces[columns]
    meets = _boxes_meet(low[segment], high[segment], all_faces.low[face], all_faces.high[face])
    return segment[meets], face[meets]


def _boxes_meet(low: Array, high: Array, other_low: Array, other_high: Array) -> np.ndarray:
    """Say for each row whether its box overlaps or touches the other."""
    return np.asarray(((low <= other_high) & (high >= other_low)).all(axis=1))


def _nearest_to_triangles(start: Array, end: Array, triangles: Array, normals: Array) -> tuple[Array, Array, Array]:
    """Return for each row the distance between its segment and its triangle, and the nearest point of each.

    Those points are at one of six places: on one of the triangle's three edges, under one of the segment's two ends,
    or where the segment crosses the triangle. All six are tried at once, in arrays that are indexed by place and row.
    """
    near_edges, on_edges = _nearest_to_edges(start, end, triangles)
    near_faces, on_faces, misses = _nearest_to_faces(start, end, triangles, normals)
    on_segment = np.concatenate([near_edges, near_faces])
    on_triangle = np.concatenate([on_edges, on_faces])
    distances = np.linalg.norm(on_segment - on_triangle, axis=2)
    distances[len(on_edges) :][misses] = np.inf
    place = distances.argmin(axis=0)
    row = np.arange(len(triangles))
    return distances[place, row], on_segment[place, row], on_triangle[place, row]


def _nearest_to_edges(start: Array, end: Array, triangles: Array) -> tuple[Array, Array]:
    """Return, by edge and row, the points of the segment and of the triangle's edge that are nearest each other."""
    a, b, c = triangles[:, 0], triangles[:, 1], triangles[:, 2]
    on_segment, on_edge = nearest_points(
        np.tile(start, (3, 1)), np.tile(end, (3, 1)), np.vstack([c, a, b]), np.vstack([a, b, c])
    )
    return on_segment.reshape(3, -1, 3), on_edge.reshape(3, -1, 3)


def _nearest_to_faces(start: Array, end: Array, triangles: Array, normals: Array) -> tuple[Array, Array, np.ndarray]:
    """Follow three lines to each triangle: square to it from the segment's start and from its end, and the segment.

    Return, by line and row, the point of the segment, the point of the triangle, and whether the line misses.
    """
    origins = np.vstack([start, end, start])
    directions = np.vstack([normals, normals, end - start])
    shares = _crossings(origins, directions, np.tile(triangles, (3, 1, 1))).reshape(3, -1)
    itself = 2  # the line that is the segment
    beyond_its_ends = (shares[itself] < 0) | (shares[itself] > 1)
    shares[itself, beyond_its_ends] = np.inf
    misses = np.isinf(shares)

    finite_shares = shares.clip(-1e9, 1e9).reshape(-1, 1)
    on_triangle = (origins + directions * finite_shares).reshape(3, -1, 3)
    crossing = np.where(misses[itself, :, None], start, on_triangle[itself])
    return np.stack([start, end, crossing]), on_triangle, misses


def _crossings(origins: Array, directions: Array, triangles: Array) -> Array:
    """Return for each row how many times its direction the line runs to meet its triangle; inf where it does not."""
    a, b, c = (triangles[:, corner] - origins for corner in range(3))
    # Each edge spans a plane with the origin. The line meets the triangle if it is on the same side of all three.
    planes = np.cross(np.stack([a, b, c]), np.stack([b, c, a]))
    sides = (planes * directions).sum(axis=2)
    total = sides.sum(axis=0)  # which is zero where the line is parallel to the triangle
    meets = ((sides >= 0).all(axis=0) | (sides <= 0).all(axis=0)) & (np.abs(total) > 1e-9)
    volume = (planes[1] * a).sum(axis=1)
    return np.asarray(np.where(meets, volume / np.where(meets, total, 1), np.inf))
