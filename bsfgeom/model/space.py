"""Points, directions and rigid placements."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

Vec = tuple[float, float, float]
Array = NDArray[np.float64]

ORIGIN: Vec = (0.0, 0.0, 0.0)
X: Vec = (1.0, 0.0, 0.0)
Y: Vec = (0.0, 1.0, 0.0)
Z: Vec = (0.0, 0.0, 1.0)


def add(a: Vec, b: Vec, times: float = 1.0) -> Vec:
    """a + times × b."""
    return (a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2])


def sub(a: Vec, b: Vec) -> Vec:
    return (a[0] - b[0], a[1] - b[1], a[2] - b[2])


def scale(a: Vec, factor: float) -> Vec:
    return (a[0] * factor, a[1] * factor, a[2] * factor)


def dot(a: Vec, b: Vec) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vec, b: Vec) -> Vec:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


def unit(a: Vec) -> Vec:
    return scale(a, 1 / math.hypot(*a))


def angle_between(a: Vec, b: Vec) -> float:
    return math.atan2(math.hypot(*cross(a, b)), dot(a, b))


@lru_cache(maxsize=256)
def _axes(x: Vec, z: Vec) -> Array:
    return np.array([x, cross(z, x), z], dtype=float)


@dataclass(frozen=True)
class Frame:
    """A right-handed placement. `x` and `z` are perpendicular unit vectors, so it never mirrors."""

    origin: Vec = ORIGIN
    x: Vec = X
    z: Vec = Z

    @property
    def y(self) -> Vec:
        return cross(self.z, self.x)

    def direction(self, v: Vec) -> Vec:
        (a, b, c), x, z = v, self.x, self.z
        return (
            x[0] * a + b * (z[1] * x[2] - z[2] * x[1]) + c * z[0],
            x[1] * a + b * (z[2] * x[0] - z[0] * x[2]) + c * z[1],
            x[2] * a + b * (z[0] * x[1] - z[1] * x[0]) + c * z[2],
        )

    def point(self, p: Vec) -> Vec:
        return add(self.origin, self.direction(p))

    def points(self, local: Array) -> Array:
        return np.asarray(local @ _axes(self.x, self.z) + self.origin)

    def to_local(self, points: Array) -> Array:
        return np.asarray((points - self.origin) @ _axes(self.x, self.z).T)

    def place(self, inner: Frame) -> Frame:
        """`inner`, which is given in this frame, in this frame's parent."""
        return Frame(self.point(inner.origin), self.direction(inner.x), self.direction(inner.z))

    def box(self, low: Array, high: Array) -> Array:
        """The least and the greatest corner, in the parent, of a box that is given in this frame."""
        corners = self.points(np.array([[(low, high)[k >> axis & 1][axis] for axis in range(3)] for k in range(8)]))
        return np.array([corners.min(axis=0), corners.max(axis=0)])

    def inverse(self) -> Frame:
        x, y, z = self.x, self.y, self.z
        origin = (-dot(self.origin, x), -dot(self.origin, y), -dot(self.origin, z))
        return Frame(origin, (x[0], y[0], z[0]), (x[2], y[2], z[2]))
