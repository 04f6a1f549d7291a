"""Find the bars that run through themselves, and so cannot be bent as they are drawn."""

from __future__ import annotations

import math

import numpy as np
from manifold3d import CrossSection, JoinType

from bsfgeom.bim.clash import convex
from bsfgeom.bim.clash.gaps import CHUNK, Gap, bar_stretch, least_gap, short_pieces
from bsfgeom.bim.reading.index import Indices, overlapping
from bsfgeom.bim.reading.shapes import Wire
from bsfgeom.model.distance import TOUCH, apart_along, gaps_to_itself, lengths
from bsfgeom.model.space import Array

FLAT = 1.0  # mm that a flat bar may stray from its plane
# Sums of a bar's bends, in degrees, with some to spare.
HAIRPIN = 150  # with less, a bar never comes back to itself
THREE_CORNERS = 265  # a link whose two ends meet at its fourth corner
FOUR_CORNERS = 350
LONGEST_LAP = 0.45  # of a link's length, which its two hooks or a side that is doubled take up


def _turning(points: Array) -> float:
    """Return the sum of a bar's bends, in degrees."""
    steps = np.diff(points, axis=0)
    ways = steps / lengths(steps)[:, None]
    cosines = (ways[:-1] * ways[1:]).sum(axis=1)
    return float(np.degrees(np.arccos(cosines.clip(-1, 1))).sum())


def _near_pieces(wire: Wire) -> tuple[Array, Indices, Indices]:
    """Return a bar's points, close together, and the pairs of its pieces that come near each other."""
    points = short_pieces(wire)[0]
    low = np.minimum(points[:-1], points[1:]) - wire.radius
    high = np.maximum(points[:-1], points[1:]) + wire.radius
    return points, *overlapping(low, high, np.arange(len(low)), CHUNK)


def own_overlap(wire: Wire) -> Gap | None:
    """Return the deepest overlap of a bar with itself, and where it is in the bar's own axes."""
    if _turning(wire.points) < HAIRPIN:
        return None
    (points, i, j), radius = _near_pieces(wire), wire.radius
    gaps, p, q = gaps_to_itself(points, 2 * radius, i, j)
    ends = points[[0, -1]]

    def at_an_end(n: int) -> bool:
        return any(math.dist(point, end) < radius for point in (p[n], q[n]) for end in ends)

    def with_flat_ends(n: int) -> float:
        one, other = (bar_stretch(points[k : k + 2], ends, radius) for k in (i[n], j[n]))
        return convex.gap(one, other, q[n] - p[n])

    if not (found := least_gap(gaps, at_an_end, with_flat_ends, -TOUCH)):
        return None
    distance, n = found
    return distance, (p[n] + q[n]) / 2


def _overlaps_only_at_its_ends(wire: Wire) -> bool:
    """Say whether the bar is one ring, whose two ends turn in or lie along it."""
    points, i, j = _near_pieces(wire)
    gaps, p, q = gaps_to_itself(points, 2 * wire.radius, i, j)
    ring = apart_along(points, i, j, p, q)
    return bool((ring[gaps < -TOUCH] > (1 - LONGEST_LAP) * wire.length).all())


def _ends_lie_within(flat: Array, radius: float) -> bool:
    """Say whether both ends of a bar in a plane lie within the outline of its bends."""
    outline = CrossSection.hull_points(flat[1:-1]).offset(2 * radius, JoinType.Miter)
    with_ends = CrossSection.hull_points(np.vstack([*outline.to_polygons(), flat[[0, -1]]]))
    return bool(with_ends.area() - outline.area() < 1)


def is_flat_link(wire: Wire) -> bool:
    """Say whether a bar is a closed link that is drawn in one plane.

    Many programs draw links so. Their two ends overlap in the model, and spring past each other in the mould.
    """
    about_centre = wire.points - wire.points.mean(axis=0)
    in_its_plane = about_centre @ np.linalg.svd(about_centre, full_matrices=False)[2].T
    if np.abs(in_its_plane[:, 2]).max() > FLAT or not _overlaps_only_at_its_ends(wire):
        return False
    if math.dist(wire.points[0], wire.points[-1]) <= 2 * wire.radius:
        return _turning(wire.points) >= THREE_CORNERS
    return _turning(wire.points) >= FOUR_CORNERS and _ends_lie_within(in_its_plane[:, :2], wire.radius)
