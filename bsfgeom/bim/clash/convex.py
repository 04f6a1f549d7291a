"""The distance between two convex pieces. It is needed at a bar's end, which is flat and not round."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from bsfgeom.model.space import Array


@dataclass(frozen=True)
class Piece:
    """A triangle; or a stretch of bar, with round or `flat` ends."""

    corners: Array
    radius: float = 0.0
    flat: bool = False

    @property
    def axis(self) -> Array:
        """Along a bar, and square to a triangle."""
        c = self.corners
        axis = c[1] - c[0] if len(c) == 2 else np.cross(c[1] - c[0], c[2] - c[0])
        return np.asarray(axis / max(math.hypot(*axis), 1e-300))

    def furthest(self, direction: Array, axis: Array) -> Array:
        out = direction - (direction @ axis) * axis if self.flat else direction
        size = math.hypot(*out)
        corner = self.corners[int(np.argmax(self.corners @ direction))]
        return np.asarray(corner + out * (self.radius / size) if size > 1e-9 * math.hypot(*direction) else corner)


def gap(a: Piece, b: Piece, between: Array) -> float:
    """Negative for an overlap: the least of the moves along a few natural directions that would end it.

    `between` runs from one's centre line to the other's, where they are nearest.
    """
    u, v = a.axis, b.axis

    def support(direction: Array) -> Array:
        return a.furthest(direction, u) - b.furthest(-direction, v)

    any_side = np.cross(u, np.eye(3)[int(np.argmin(np.abs(u)))])
    ways = [u, v, np.cross(u, v), between, between - (between @ u) * u, between - (between @ v) * v, any_side]
    units = [sign * way / size for way in ways if (size := math.hypot(*way)) > 1e-9 for sign in (1, -1)]
    least = max(-float(support(way) @ way) for way in units)

    # Wolfe's method for the point of a - b that is nearest the origin.
    points, weights = support(u)[None], np.ones(1)
    for _ in range(80):
        nearest = weights @ points
        if (distance := math.hypot(*nearest)) < 1e-3:
            return min(least, 0.0)
        new = support(-nearest)
        least = max(least, float(new @ nearest) / distance)
        if distance - least < 2e-3:
            break
        points, weights = np.vstack([points, new]), np.append(weights, 0.0)
        while True:
            rest = np.linalg.lstsq((points[1:] - points[0]).T, -points[0], rcond=1e-12)[0]
            affine = np.concatenate([[1 - rest.sum()], rest])
            if (affine > 0).all():
                weights = affine
                break
            steps = np.where(affine <= 0, weights / np.maximum(weights - affine, 1e-300), np.inf)
            weights += steps.min() * (affine - weights)
            points, weights = np.delete(points, steps.argmin(), axis=0), np.delete(weights, steps.argmin())
    return least
