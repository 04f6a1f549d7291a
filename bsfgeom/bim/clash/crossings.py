"""Find the bars that run through themselves, and so cannot be bent as they are drawn."""

from __future__ import annotations

import math

import numpy as np
from manifold3d import CrossSection, JoinType

from bsfgeom.bim.clash import convex
from bsfgeom.bim.clash.gaps import CHUNK, Gap, bar_stretch, chunked, ends_of, is_at_an_end, least_gap
from bsfgeom.bim.clash.index import Indices, overlapping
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
    directions = steps / lengths(steps)[:, None]
    cosines = (directions[:-1] * directions[1:]).sum(axis=1)
    return float(np.degrees(np.arccos(cosines.clip(-1, 1))).sum())


def _near_segments(wire: Wire) -> tuple[Array, Indices, Indices]:
    """Return a bar's points, close together, and the pairs of its segments that come near each other."""
    points = chunked(wire).points
    low = np.minimum(points[:-1], points[1:]) - wire.radius
    high = np.maximum(points[:-1], points[1:]) + wire.radius
    return points, *overlapping(low, high, np.arange(len(low)), CHUNK)


def own_overlap(wire: Wire) -> Gap | None:
    """Return the deepest overlap of a bar with itself, and where it is in the bar's own axes."""
    if _turning(wire.points) < HAIRPIN:
        return None
    points, one, other = _near_segments(wire)
    round_gaps, on_one, on_other = gaps_to_itself(points, 2 * wire.radius, one, other)
    ends = ends_of(points)

    def at_an_end(row: int) -> bool:
        return is_at_an_end(on_one[row], ends, wire.radius) or is_at_an_end(on_other[row], ends, wire.radius)

    def stretch(segment: int) -> convex.Piece:
        return bar_stretch(points[segment : segment + 2], ends, wire.radius)

    def with_flat_ends(row: int) -> float:
        return convex.gap(stretch(one[row]), stretch(other[row]), on_other[row] - on_one[row])

    least = least_gap(round_gaps, at_an_end, with_flat_ends, -TOUCH)
    if least is None:
        return None
    distance, row = least
    return Gap(distance, (on_one[row] + on_other[row]) / 2)


def _overlaps_only_at_its_ends(wire: Wire) -> bool:
    """Say whether the bar is one ring, whose two ends turn in or lie along it."""
    points, one, other = _near_segments(wire)
    gaps, on_one, on_other = gaps_to_itself(points, 2 * wire.radius, one, other)
    length_between = apart_along(points, one, other, on_one, on_other)
    return bool((length_between[gaps < -TOUCH] > (1 - LONGEST_LAP) * wire.length).all())


def _ends_lie_within(flat: Array, radius: float) -> bool:
    """Say whether both ends of a bar in a plane lie within the outline of its bends."""
    outline = CrossSection.hull_points(flat[1:-1]).offset(2 * radius, JoinType.Miter)
    with_ends = CrossSection.hull_points(np.vstack([*outline.to_polygons(), ends_of(flat)]))
    return bool(with_ends.area() - outline.area() < 1)


def is_flat_link(wire: Wire) -> bool:
    """Say whether a bar is a closed link that is drawn in one plane.

    Many programs draw links so. Their two ends overlap in the model, and spring past each other in the mould.
    """
    about_centre = wire.points - wire.points.mean(axis=0)
    _, _, principal_axes = np.linalg.svd(about_centre, full_matrices=False)  # the last is square to its plane
    in_its_plane = about_centre @ principal_axes.T
    if np.abs(in_its_plane[:, 2]).max() > FLAT or not _overlaps_only_at_its_ends(wire):
        return False
    if math.dist(wire.points[0], wire.points[-1]) <= 2 * wire.radius:
        return _turning(wire.points) >= THREE_CORNERS
    return _turning(wire.points) >= FOUR_CORNERS and _ends_lie_within(in_its_plane[:, :2], wire.radius)
