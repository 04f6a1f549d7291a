"""Remove hidden lines, and join what is left into lines and arcs."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from bsfgeom.export.paper.canvas import Curve, Point, Stroke
from bsfgeom.model.space import Array

BEHIND = 0.4  # an edge is hidden where it lies this much deeper than a triangle
SEAM = 0.02  # triangles overlap by this, so that nothing shows between two of them
SHORTEST = 0.3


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
        self._planes = np.zeros((len(triangles), 4, 4))
        self._planes[:, :3, :2], self._planes[:, :3, 3] = inward, SEAM - (inward * corners).sum(axis=2)
        normal /= normal[:, 2:]
        self._planes[:, 3, :3], self._planes[:, 3, 3] = normal, -(normal * triangles[:, 0]).sum(axis=1) - BEHIND
        self._low, self._high = (triangles.min(axis=1) - SEAM).T.copy(), (triangles.max(axis=1) + SEAM).T.copy()

    def _pairs(self, low: Array, high: Array, among: np.ndarray | slice) -> np.ndarray:
        lo, hi = self._low[:, among], self._high[:, among]
        meets = (low[:, :1] <= hi[0]) & (high[:, :1] >= lo[0]) & (low[:, 1:2] <= hi[1]) & (high[:, 1:2] >= lo[1])
        return np.asarray(meets & (high[:, 2:] > lo[2] + BEHIND))

    def visible(self, edges: Array) -> Array:
        """The parts of one body's edges that can be seen, in their order, as n × 2 × 2."""
        low, high = edges.min(axis=1), edges.max(axis=1)
        near = np.flatnonzero(self._pairs(low.min(axis=0)[None], high.max(axis=0)[None], slice(None)))
        edge, triangle = np.nonzero(self._pairs(low, high, near))
        planes = self._planes[near[triangle]]
        values = planes[..., :3] @ edges[edge].transpose(0, 2, 1) + planes[..., 3:]
        first, last = values[..., 0], values[..., 1]
        crossing = first / np.where(first == last, 1, first - last)
        enters = np.where(first < 0, np.where(last > 0, crossing, 1), 0).max(axis=1, initial=0)
        leaves = np.where(last < 0, np.where(first > 0, crossing, 0), 1).min(axis=1, initial=1)
        # Lay the edges end to end on one line of numbers, edge i from 2i to 2i + 1, with the gaps hidden.
        hides, gaps = enters < leaves, 2.0 * np.arange(len(edges) + 1)
        starts = np.concatenate([2 * edge[hides] + enters[hides], gaps - 1])
        ends = np.concatenate([2 * edge[hides] + leaves[hides], gaps])
        order = np.argsort(starts, kind="stable")
        spans = np.column_stack([np.maximum.accumulate(ends[order])[:-1], starts[order][1:]])
        spans = spans[spans[:, 1] > spans[:, 0] + 1e-9]
        index = (spans[:, 0] // 2).astype(int)
        start, along = edges[index, :1, :2], edges[index, 1:, :2] - edges[index, :1, :2]
        pieces = start + along * (spans - 2 * index[:, None])[..., None]
        return np.asarray(pieces[np.abs(pieces[:, 1] - pieces[:, 0]).sum(axis=1) > 0.05])


def joined(
    pieces: Array, circles: Sequence[tuple[float, float, float]], layer: str, colour: str
) -> Iterator[Stroke | Curve]:
    on = np.full(len(pieces), -1)
    length = np.linalg.norm(pieces[:, 1] - pieces[:, 0], axis=1)
    if circles and len(pieces):
        table = np.array(circles)
        off = np.abs(np.linalg.norm(pieces[:, :, None] - table[:, :2], axis=3) - table[:, 2])
        # A chord's ends are on its circle, save where it is partly hidden.
        fits = (off.min(axis=1) < 0.05) & (off.max(axis=1) < 0.45) & (length[:, None] < 0.6 * table[:, 2])
        on = np.where(fits.any(axis=1), fits.argmax(axis=1), -1)
    for i in np.unique(on[on >= 0]):
        yield from _arcs(pieces[on == i], circles[i], layer, colour)
    run: list[Point] = []
    for start, end in pieces[on < 0].tolist():
        if not run or math.dist(run[-1], start) > 0.05:
            yield from _stroke(run, layer, colour)
            run = [(start[0], start[1])]
        elif _straight_on(run[-2], run[-1], end):
            run.pop()
        run.append((end[0], end[1]))
    yield from _stroke(run, layer, colour)


def _stroke(run: list[Point], layer: str, colour: str) -> Iterator[Stroke]:
    if len(run) > 2 or (run and math.dist(*run) > SHORTEST):
        yield Stroke(run, layer, colour)


def _straight_on(a: Point, b: Point, c: Sequence[float]) -> bool:
    (ux, uy), (vx, vy) = (b[0] - a[0], b[1] - a[1]), (c[0] - b[0], c[1] - b[1])
    return abs(ux * vy - uy * vx) < 1e-3 * (ux * vx + uy * vy)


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
