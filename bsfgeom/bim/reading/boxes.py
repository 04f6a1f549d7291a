"""Boxes that lie along the axes. A box is an array of two rows: its least corner and its greatest."""

from __future__ import annotations

import numpy as np
from manifold3d import Manifold

from bsfgeom.model.space import Array


def box_round(solid: Manifold) -> Array:
    """Return the least box that holds a solid."""
    return np.reshape(solid.bounding_box(), (2, 3))


def solid_box(low: Array, high: Array) -> Manifold:
    """Return the solid that fills a box."""
    return Manifold.cube(high - low).translate(low)


def boxes_meeting(boxes: Array, box: Array) -> list[int]:
    """Return the index of each of the `boxes` that overlaps `box`. To touch it is not enough."""
    overlaps = ((boxes[:, 0] < box[1]) & (boxes[:, 1] > box[0])).all(axis=1)
    return list(np.flatnonzero(overlaps).tolist())
