"""The distance between two convex pieces. It is needed at a bar's end, which is flat and not round.

The method works on the set of all differences between a point of one piece and a point of the other. That set is
convex, and the distance between the pieces is the distance from the origin to it.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bsfgeom.model.space import Array

MOST_STEPS = 80
CONTACT = 1e-3  # mm, within which the pieces touch or overlap
ACCURACY = 2e-3  # mm


@dataclass(frozen=True)
class Piece:
    """A triangle; or a stretch of bar, with round or `flat` ends."""

    corners: Array  # three of a triangle, or the two ends of a centre line
    radius: float = 0.0
    flat: bool = False

    @cached_property
    def axis(self) -> Array:
        """Return the unit vector along a bar, or square to a triangle."""
        axis = self.corners[1] - self.corners[0]
        if len(self.corners) == 3:
            axis = np.cross(axis, self.corners[2] - self.corners[0])
        return np.asarray(axis / max(math.hypot(*axis), 1e-300))

    def furthest(self, direction: Array) -> Array:
        """Return its point that lies furthest in a direction."""
        corner = self.corners[int(np.argmax(self.corners @ direction))]
        # A round end reaches out in any direction, and a flat one only across the bar.
        outward = direction - (direction @ self.axis) * self.axis if self.flat else direction
        size = math.hypot(*outward)
        if size > 1e-9 * math.hypot(*direction):
            return np.asarray(corner + outward * (self.radius / size))
        return np.asarray(corner)


def gap(one: Piece, other: Piece, between: Array) -> float:
    """Return the distance between two pieces, which is below zero for an overlap.

    An overlap's depth is the least of the moves along a few natural directions that would end it. `between` runs from
    one's centre line to the other's, where they are nearest.
    """

    def furthest_difference(direction: Array) -> Array:
        return one.furthest(direction) - other.furthest(-direction)

    # The clear distance along any one direction is a lower bound.
    directions = _natural_directions(one.axis, other.axis, between)
    lower_bound = max(-float(furthest_difference(direction) @ direction) for direction in directions)

    # Wolfe's method closes in from above. It holds a few differences, and the weights of their nearest blend.
    points = np.array([furthest_difference(one.axis)])
    weights = np.ones(1)
    for _ in range(MOST_STEPS):
        nearest = weights @ points
        upper_bound = math.hypot(*nearest)
        if upper_bound < CONTACT:
            return min(lower_bound, 0.0)
        new = furthest_difference(-nearest)
        lower_bound = max(lower_bound, float(new @ nearest) / upper_bound)
        if upper_bound - lower_bound < ACCURACY:
            break
        points, weights = _nearest_blend(np.vstack([points, new]), np.append(weights, 0.0))
    return lower_bound


def _natural_directions(u: Array, v: Array, between: Array) -> Iterator[Array]:
    """Yield the unit vectors along which two pieces with the axes `u` and `v` are likeliest to part."""
    across_u = between - (between @ u) * u
    across_v = between - (between @ v) * v
    any_side = np.cross(u, np.eye(3)[int(np.argmin(np.abs(u)))])  # for two bars on one line
    for direction in (u, v, np.cross(u, v), between, across_u, across_v, any_side):
        size = math.hypot(*direction)
        if size > 1e-9:
            yield direction / size
            yield -direction / size


def _nearest_blend(points: Array, weights: Array) -> tuple[Array, Array]:
    """Return the points and the weights, all above zero, of a blend that is nearest the origin.

    It starts from the blend that `weights` give, and drops the points that are not needed.
    """
    while True:
        # These weights give the nearest point of the whole line, plane or space through the points.
        others = np.linalg.lstsq((points[1:] - points[0]).T, -points[0], rcond=1e-12)[0]
        target = np.concatenate([[1 - others.sum()], others])
        if (target > 0).all():
            return points, target
        # That point lies outside them. Go towards it until a weight falls to zero, and drop that point.
        shares = np.where(target <= 0, weights / np.maximum(weights - target, 1e-300), np.inf)
        weights = weights + shares.min() * (target - weights)
        points = np.delete(points, shares.argmin(), axis=0)
        weights = np.delete(weights, shares.argmin())
