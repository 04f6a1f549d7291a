"""The host's bars, as they are once its beams are cut back to leave their gaps."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

import numpy as np

from bsfgeom.bim.joints.joint import Joint
from bsfgeom.bim.reading.matrices import as_matrix, matrix_into, moved
from bsfgeom.bim.reading.shapes import Placed, Wire
from bsfgeom.model.space import Array

SLACK = 1  # mm. A piece of bar that is no longer is nothing, and one that is no further past a face ends at it
REACHES_OUT = 0.5  # mm past the beam's new end


def stopped_short(item: Placed, joint: Joint, cover: float) -> list[Placed] | None:
    """Return what is left of a bar of the beam that reaches the new joint, and None for any other item."""
    if not isinstance(item.shape, Wire):
        return None
    points = moved(matrix_into(joint.frame) @ item.matrix, item.shape.points)
    new_end = 0.0 if item.element.is_a("IfcTendon") else cover  # a strand is cut flush
    lies_in_the_off_cut = not _outside(points, *in_line_with_beam(joint, -joint.cut - SLACK, new_end))
    if not (lies_in_the_off_cut or _runs_out_of_the_beam(points, joint, new_end)):
        return None

    # A bar that runs on through the support is left as it is beyond it.
    support_back = -joint.gap - joint.depth
    left_over = []
    for piece in _outside(points, *in_line_with_beam(joint, support_back, new_end)):
        xs = piece[:, 0]
        if xs.max() > new_end or xs.min() < support_back - SLACK:
            left_over.append(replace(item, shape=Wire(piece, item.shape.radius), matrix=as_matrix(joint.frame)))
    return left_over


def in_line_with_beam(joint: Joint, start: float, end: float) -> tuple[Array, Array]:
    """Return the corners of the box that has the beam's width and height, between two values of x."""
    right, left = joint.section.edges
    return np.array([start, right, -joint.section.height]), np.array([end, left, 0])


def _runs_out_of_the_beam(points: Array, joint: Joint, new_end: float) -> bool:
    """Say whether a bar lies in the beam and reaches out past its new end face."""
    right, left = joint.section.edges
    x, y, z = points.T
    in_the_beam = (x > new_end) & (right < y) & (y < left) & (-joint.section.height < z) & (z < 0)
    return bool(in_the_beam.any() and (x < min(new_end, 0) - REACHES_OUT).any())


def _outside(points: Array, low: Array, high: Array) -> list[Array]:
    """Return the pieces of a line that lie outside a box."""
    pieces: list[list[Array]] = [[points[0]]]  # the last of them is still being followed
    for start, end in pairwise(points):
        enters, leaves = _shares_in_box(start, end, low, high)
        if not pieces[-1]:
            pieces[-1].append(start)
        if enters >= leaves:  # it misses the box
            pieces[-1].append(end)
            continue
        if enters > 0:
            pieces[-1].append(start + enters * (end - start))
        pieces.append([start + leaves * (end - start), end] if leaves < 1 else [])
    lines = [np.array(piece) for piece in pieces if len(piece) > 1]
    return [line for line in lines if np.ptp(line, axis=0).max() > SLACK]


def _shares_in_box(start: Array, end: Array, low: Array, high: Array) -> tuple[float, float]:
    """Return the shares of a segment's length at which it enters a box and leaves it."""
    step = np.where(np.abs(end - start) < 1e-9, 1e-9, end - start)
    # On each axis, it passes the nearer of the box's two planes and then the further.
    nearer, further = np.sort([(low - start) / step, (high - start) / step], axis=0)
    return max(float(nearer.max()), 0), min(float(further.min()), 1)
