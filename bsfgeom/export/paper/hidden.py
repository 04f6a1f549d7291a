"""Remove hidden lines, and find the arcs in what is left."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from bsfgeom.export.paper.canvas import Curve
from bsfgeom.model.space import Array

BEHIND = 0.4  # an edge is hidden where it lies this much deeper than a triangle
SEAM = 0.02  # triangles overlap by this, so that nothing shows between two of them
SHORTEST = 0.3
RUN = 128  # edges that look for triangles together


def _extents(shapes: Array, margin: float) -> tuple[Array, Array]:
    """The least and the greatest of each coordinate, as 3 × n."""
    corners = shapes.transpose(1, 2, 0).astype(np.float32, order="C")
    return corners.min(axis=0) - margin, corners.max(axis=0) + margin


def _meet(low: Array, high: Array, least: Array, most: Array) -> np.ndarray:
    """Edges by triangles: whether their extents overlap, with the edge reaching behind."""
    (u0, v0, _), (u1, v1, depth) = low[..., None], high[..., None]
    meets: np.ndarray = u0 <= most[0]
    meets &= u1 >= least[0]
    meets &= v0 <= most[1]
    meets &= v1 >= least[1]
    meets &= depth - BEHIND > least[2]
    return meets


class Screen:
    """The triangles that hide, each as four half-spaces: inside its three sides, and behind its plane."""

    def __init__(self, triangles: Array) -> None:
        normal = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
        seen = np.abs(normal[:, 2]) > 0.05
        triangles, normal = triangles[seen], normal[seen]
        self.triangles = np.where(normal[:, 2, None, None] > 0, triangles, triangles[:, ::-1])
        corners = self.triangles[..., :2]
        sides = np.roll(corners, -1, axis=1) - corners
        inward = np.stack([-sides[..., 1], sides[..., 0]], axis=2) / np.linalg.norm(sides, axis=2, keepdims=True)
        normal /= normal[:, 2:]
        planes = np.zeros((len(triangles), 4, 3))  # the factors of u and v, and the constant
        planes[:, :3, :2], planes[:, :3, 2] = inward, SEAM - (inward * corners).sum(axis=2)
        planes[:, 3, :2], planes[:, 3, 2] = normal[:, :2], -(normal * triangles[:, 0]).sum(axis=1) - BEHIND
        self._planes = planes.transpose(1, 2, 0).copy()
        self._low, self._high = _extents(self.triangles, SEAM)

    def _pairs(self, edges: Array, bodies: Sequence[int]) -> tuple[np.ndarray, np.ndarray]:
        """Each edge with each triangle whose extents meet its own. `bodies` are the ends of runs of near edges."""
        (low, high), found = _extents(edges, 0), [(np.empty(0, int), np.empty(0, int))]
        starts = np.unique(np.concatenate([np.arange(a, b, RUN) for a, b in pairwise([0, *bodies])]))
        runs = _meet(np.minimum.reduceat(low, starts, 1), np.maximum.reduceat(high, starts, 1), self._low, self._high)
        for (a, b), row in zip(pairwise([*starts.tolist(), len(edges)]), runs, strict=True):
            if len(near := row.nonzero()[0]):
                meets = _meet(low[:, a:b], high[:, a:b], self._low.take(near, 1), self._high.take(near, 1))
                edge, triangle = np.divmod(meets.ravel().nonzero()[0], len(near))
                found.append((edge + a, near[triangle]))
        return np.concatenate([edge for edge, _ in found]), np.concatenate([triangle for _, triangle in found])

    def _hidden(self, edges: Array, edge: np.ndarray, triangle: np.ndarray) -> tuple[np.ndarray, Array, Array]:
        """Of the pairs that hide anything: the edge, and the shares of its length at which it enters and leaves."""
        ends, enters, leaves = edges.transpose(1, 2, 0).copy(), np.zeros(len(edge)), np.ones(len(edge))
        for k in (3, 0, 1, 2):
            a, b, c = self._planes[k].take(triangle, 1)
            first, last = (a * u[edge] + b * v[edge] + c + (depth[edge] if k == 3 else 0) for u, v, depth in ends)
            crossing = first / np.where(first == last, 1, first - last)
            enters = np.maximum(enters, np.where(first < 0, crossing, 0))
            leaves = np.minimum(leaves, np.where(last < 0, crossing, 1))
            left = (((first > 0) | (last > 0)) & (enters < leaves)).nonzero()[0]
            edge, triangle, enters, leaves = edge[left], triangle[left], enters[left], leaves[left]
        return edge, enters, leaves

    def visible(self, bodies: Sequence[Array]) -> list[Array]:
        """For each body's edges, the parts that can be seen, in their order, as n × 2 × 2."""
        edges, counts = np.concatenate(bodies), np.cumsum([len(body) for body in bodies]).tolist()
        edge, enters, leaves = self._hidden(edges, *self._pairs(edges, counts))
        # Lay the edges end to end on one line of numbers, edge i from 2i to 2i + 1, with the gaps hidden.
        gaps = 2.0 * np.arange(len(edges) + 1)
        starts, ends = np.concatenate([2 * edge + enters, gaps - 1]), np.concatenate([2 * edge + leaves, gaps])
        order = np.argsort(starts, kind="stable")
        spans = np.column_stack([np.maximum.accumulate(ends[order])[:-1], starts[order][1:]])
        spans = spans[spans[:, 1] > spans[:, 0] + 1e-9]
        index = (spans[:, 0] // 2).astype(int)
        start, along = edges[index, :1, :2], edges[index, 1:, :2] - edges[index, :1, :2]
        pieces = start + along * (spans - 2 * index[:, None])[..., None]
        kept = np.abs(pieces[:, 1] - pieces[:, 0]).sum(axis=1) > 0.05
        return np.split(pieces[kept], np.searchsorted(index[kept], counts[:-1]))


def on_circles(
    pieces: Array, circles: Sequence[tuple[float, float, float]], layer: str, colour: str
) -> tuple[list[Curve], Array]:
    """The arcs that the chords of these circles make, and the other pieces."""
    if not (circles and len(pieces)):
        return [], pieces
    (u, v, radius), (x, y) = np.array(circles).T, pieces.T[..., None]
    off = np.abs(np.hypot(x - u, y - v) - radius)
    # A chord's ends are on its circle, save where it is partly hidden.
    fits = (np.minimum(*off) < 0.05) & (np.maximum(*off) < 0.45) & (np.hypot(x[1] - x[0], y[1] - y[0]) < 0.6 * radius)
    on = np.where(fits.any(axis=1), fits.argmax(axis=1), -1)
    used = sorted(set(on.tolist()) - {-1})
    return [arc for i in used for arc in _arcs(pieces[on == i], circles[i], layer, colour)], pieces[on < 0]


def _arcs(chords: Array, circle: tuple[float, float, float], layer: str, colour: str) -> Iterator[Curve]:
    u, v, radius = circle
    angles = np.arctan2(chords[..., 1] - v, chords[..., 0] - u)
    turns = (angles[:, 1] - angles[:, 0] + math.pi) % (2 * math.pi) - math.pi
    starts = (np.where(turns > 0, angles[:, 0], angles[:, 1]) + 1e-6) % (2 * math.pi) - 1e-6
    spans: list[list[float]] = []
    for start, turn in sorted(zip(starts.tolist(), np.abs(turns).tolist(), strict=True)):
        if spans and start <= spans[-1][1] + 0.01:
            spans[-1][1] = max(spans[-1][1], start + turn)
        else:
            spans.append([start, start + turn])
    for start, end in spans:
        if (end - start) * radius > SHORTEST:
            yield Curve((u, v), radius, start, min(end - start, 2 * math.pi), layer, colour)
