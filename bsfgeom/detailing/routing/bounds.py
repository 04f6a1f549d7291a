"""Bounding boxes in arrays, which pick out the few pieces of steel that are worth measuring.

A search makes thousands of tests, so the boxes are laid out for a single comparison. A box is a column of six figures,
in one of two forms:

- An obstacle has `boxes`: its least x, y and z, and then its greatest, negated.
- What is tested has `limits`: its greatest x, y and z, and then its least, negated.

The two overlap exactly where all six figures of the box are under those of the limits.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from bsfgeom.model.space import Array


def boxes_of_bodies(bounds: Iterable[tuple[Array, Array]]) -> Array:
    """Return a box for each of the `bounds`, which are a body's least and greatest corners."""
    return np.column_stack([np.concatenate([low, -high]) for low, high in bounds])


def boxes_of_pieces(starts: Array, ends: Array, radii: Array) -> Array:
    """Return a box for each straight piece of a bar."""
    boxes = np.empty((6, len(starts)))
    boxes[:3] = np.minimum(starts, ends).T
    boxes[3:] = -np.maximum(starts, ends).T
    return boxes - radii


def corners_of(box: Array) -> tuple[Array, Array]:
    """Return the least and the greatest corner of one box."""
    return box[:3], -box[3:]


def limits_of_body(low: Array, high: Array) -> Array:
    """Return one column of limits, for a body with these least and greatest corners."""
    return np.concatenate([high, -low])[:, None]


def within(boxes: Array, limits: Array) -> np.ndarray:
    """Return the indices of the `boxes` that overlap one column of `limits`."""
    return np.logical_and.reduce(boxes < limits).nonzero()[0]  # type: ignore[no-any-return]


class Probe(NamedTuple):
    """A bar that is tested against obstacles."""

    points: Array
    radius: float
    limits: Array  # a column for each of its straight pieces
    overall: Array  # the one column that encloses those

    @staticmethod
    def along(points: Array, radius: float) -> Probe:
        """Return the probe for a bar of this `radius` along the polyline `points`."""
        signed = np.concatenate([points.T, -points.T])
        limits = np.maximum(signed[:, :-1], signed[:, 1:]) + radius
        return Probe(points, radius, limits, np.maximum.reduce(limits, axis=1, keepdims=True))

    def overlapping(self, boxes: Array) -> tuple[np.ndarray, np.ndarray]:
        """Return the index of the piece and the index of the box for each pair that overlaps, piece by piece."""
        near = within(boxes, self.overall)
        if not len(near):
            return near, near
        overlaps = np.logical_and.reduce(boxes.take(near, 1)[:, None] < self.limits[:, :, None])  # pieces by boxes
        pieces, among_near = np.divmod(overlaps.ravel().nonzero()[0], len(near))
        return pieces, near[among_near]
