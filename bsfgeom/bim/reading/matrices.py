"""Directions, and the 4×4 matrices that place a model's shapes. Unlike a `Frame`, a matrix may mirror and scale."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from bsfgeom.model.space import Array, Frame, Vec, add, cross, dot, unit


def in_3d(values: Any) -> Any:
    """Return three coordinates. A point or a direction in a plane gets a z of 0."""
    return (*values, 0.0)[:3]


def _direction(values: Any) -> Vec:
    x, y, z = in_3d(values)
    if not 1e-12 < math.hypot(x, y, z) < 1e300:
        raise ValueError("a direction has no length")
    return unit((x, y, z))


def unit_vector(values: Any) -> Array:
    """Return the unit vector along two or three ratios. Raise ValueError where they give no direction."""
    return np.array(_direction(values), dtype=float)


def matrix_of_axes(origin: Array, z_ratios: Any, x_ratios: Any) -> Array:
    """Return the matrix of a set of axes, with IFC's default for each direction that is None.

    It works in plain numbers and not in numpy, since a model has thousands of these.
    """
    z = _direction((0, 0, 1) if z_ratios is None else z_ratios)
    if x_ratios is None:
        x_ratios = (1, 0, 0) if abs(z[0]) < 1 - 1e-9 else (0, 1, 0)
    rough_x = _direction(x_ratios)
    x = _direction(add(rough_x, z, -dot(rough_x, z)))
    y = cross(z, x)
    rows = zip(x, y, z, origin.tolist(), strict=True)
    return np.array([*rows, (0, 0, 0, 1)], dtype=float)


def moved(matrix: Array, points: Array) -> Array:
    """Return one point, or rows of points, as the matrix places them."""
    return np.asarray(points @ matrix[:3, :3].T + matrix[:3, 3])


def as_matrix(frame: Frame) -> Array:
    """Return the matrix that takes points from the frame's axes into its parent's."""
    columns = np.array([frame.x, frame.y, frame.z, frame.origin], dtype=float).T
    return np.vstack([columns, [0, 0, 0, 1]])


def matrix_into(frame: Frame) -> Array:
    """Return the matrix that takes points from the parent's axes into the frame's."""
    return as_matrix(frame.inverse())


def as_frame(matrix: Array) -> Frame:
    """Return the frame of a rigid matrix."""
    x, _, z, origin = matrix[:3].T.tolist()
    return Frame(tuple(origin), tuple(x), tuple(z))
