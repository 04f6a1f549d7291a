"""The host's bars, as they are once its beams are cut back to leave their gaps."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

import numpy as np

from bsfgeom.bim.joints.joint import Joint
from bsfgeom.bim.reading.members import as_matrix
from bsfgeom.bim.reading.shapes import Placed, Wire
from bsfgeom.bim.reading.source import moved
from bsfgeom.model.space import Array


def _outside(points: Array, low: Array, high: Array) -> list[Array]:
    """The pieces of a line that lie outside a box."""
    pieces, piece = list[Array](), list[Array]()
    for a, b in pairwise(points):
        step = np.where(np.abs(b - a) < 1e-9, 1e-9, b - a)
        ts = np.sort([(low - a) / step, (high - a) / step], axis=0)
        enters, leaves = max(float(ts[0].max()), 0), min(float(ts[1].min()), 1)
        if enters >= leaves:
            piece += [b] if piece else [a, b]
            continue
        if enters > 0:
            piece += [*([] if piece else [a]), a + enters * (b - a)]
        pieces += [np.array(piece)] * bool(piece)
        piece = [a + leaves * (b - a), b] if leaves < 1 else []
    return [each for each in (*pieces, np.array(piece)) if len(each) > 1 and np.ptp(each, axis=0).max() > 1]


def stopped_short(item: Placed, joint: Joint, cover: float) -> list[Placed] | None:
    """What is left of a bar of the beam that reaches the new joint. None for any other."""
    if not isinstance(item.shape, Wire):
        return None
    inward, section = as_matrix(joint.frame.inverse()), joint.section
    points, (right, left) = moved(inward @ item.matrix, item.shape.points), section.edges
    end, back = 0.0 if item.element.is_a("IfcTendon") else cover, -joint.gap - joint.depth
    low, high = np.array([-joint.cut - 1, right, -section.height]), np.array([end, left, 0])
    cut_off = not _outside(points, low, high)
    beside = ((points[:, 1:] > low[1:]) & (points[:, 1:] < high[1:])).all(axis=1)
    runs_in = (points[beside, 0] > end).any() and (points[:, 0] < min(end, 0) - 0.5).any()
    if not (cut_off or runs_in):
        return None
    # A bar that runs on through the support is left as it is beyond it.
    low[0] = back
    pieces = (piece for piece in _outside(points, low, high) if piece[:, 0].max() > end or piece[:, 0].min() < back - 1)
    return [replace(item, shape=Wire(piece, item.shape.radius), matrix=as_matrix(joint.frame)) for piece in pieces]
