"""Surface-to-surface distances of wires and solids: negative for an overlap, and None beyond a reach."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

import numpy as np

from bsfgeom.bim.clash import convex
from bsfgeom.bim.reading.index import Indices, batches, counting, meet, overlapping
from bsfgeom.bim.reading.shapes import Placed, Solid, Wire
from bsfgeom.bim.reading.source import moved
from bsfgeom.model.distance import TOUCH, nearest_points
from bsfgeom.model.space import Array

Gap = tuple[float, Array]  # and where it is
CHUNK = 160.0  # length of a run of pieces that the index holds as one box
MOST_EXACT = 60  # tests with flat ends for one pair; beyond them the ends count as round, which errs to a clash
SLIVER = 0.15  # facets alone leave thinner overlaps than this between solids that touch


@lru_cache(maxsize=4096)
def short_pieces(wire: Wire) -> tuple[Array, Indices]:
    """Points with no long step between them, and the piece with which each chunk starts."""
    lengths = np.linalg.norm(np.diff(wire.points, axis=0), axis=1)
    longest = max(CHUNK, lengths.sum() / 2000)
    counts = np.ceil(lengths / longest).astype(np.int64)
    piece, k = counting(counts)
    starts = wire.points[piece] + np.diff(wire.points, axis=0)[piece] * (k / counts[piece])[:, None]
    steps = (lengths / counts)[piece]
    chunk = (np.cumsum(steps) - steps / 2) // longest + np.arange(len(steps)) // 24
    return np.vstack([starts, wire.points[-1]]), np.flatnonzero(np.diff(chunk, prepend=-1))


def bar_stretch(ends: Array, wire_ends: Array, radius: float) -> convex.Piece:
    return convex.Piece(ends, radius, bool(np.linalg.norm(ends[:, None] - wire_ends, axis=2).min() < radius))


def least_gap(
    gaps: Array, at_end: Callable[[int], bool], exact: Callable[[int], float], reach: float
) -> tuple[float, int] | None:
    """`gaps` take every piece to have round ends, so they are too small where a bar ends."""
    best, tries = (reach, -1), 0
    for i in np.argsort(gaps, kind="stable").tolist():
        if gaps[i] >= best[0] or (tries >= 2 and best[0] < -TOUCH):
            break
        tries += (flat := at_end(i) and tries < MOST_EXACT)
        best = min(best, (exact(i) if flat else float(gaps[i]), i))
    return best if best[1] >= 0 else None


class Scene:
    """All the pieces of all the wires in one array, and a box for each chunk of them and for each solid."""

    def __init__(self, items: Sequence[Placed], reach: float) -> None:
        self.items, self.reach = items, reach
        wires = [(i, item.matrix, item.shape) for i, item in enumerate(items) if isinstance(item.shape, Wire)]
        paths = [moved(matrix, short_pieces(wire)[0]) for _, matrix, wire in wires]
        counts = np.array([len(path) - 1 for path in paths], dtype=np.int64)
        self.start = np.concatenate([np.empty((0, 3)), *(path[:-1] for path in paths)])
        self.end = np.concatenate([np.empty((0, 3)), *(path[1:] for path in paths)])
        self.owner = np.repeat(np.array([i for i, *_ in wires], dtype=np.int64), counts)
        self.radius = np.repeat([wire.radius for *_, wire in wires], counts)
        self.ends = {i: path[:: len(path) - 1] for (i, *_), path in zip(wires, paths, strict=True)}
        grown = (self.radius + reach / 2)[:, None]
        self.low, self.high = np.minimum(self.start, self.end) - grown, np.maximum(self.start, self.end) + grown
        offsets = np.cumsum(counts) - counts
        self.first = np.concatenate(
            [counts[:0], *(short_pieces(w)[1] + o for (*_, w), o in zip(wires, offsets, strict=True))]
        )
        self.sizes = np.diff(self.first, append=len(self.start))

    def near(
        self, wanted: Callable[[Indices, Indices], np.ndarray]
    ) -> tuple[tuple[Indices, Indices], list[tuple[int, int]]]:
        """Among the `wanted` pairs of items: the near pairs of chunks, and the near pairs with a solid."""
        solids = [i for i, item in enumerate(self.items) if isinstance(item.shape, Solid)]
        matrices = np.array([self.items[i].matrix for i in solids]).reshape(-1, 4, 4)
        corners = np.array([item.shape.corners for item in self.items if isinstance(item.shape, Solid)]).reshape(
            -1, 8, 3
        )
        corners = corners @ matrices[:, :3, :3].swapaxes(1, 2) + matrices[:, None, :3, 3]
        low = np.vstack([np.minimum.reduceat(self.low, self.first), corners.min(axis=1) - self.reach / 2])
        high = np.vstack([np.maximum.reduceat(self.high, self.first), corners.max(axis=1) + self.reach / 2])
        owner = np.concatenate([self.owner[self.first], np.array(solids, dtype=np.int64)])
        a, b = overlapping(low, high, owner, CHUNK + self.reach)
        keep = wanted(owner[a], owner[b])
        a, b = a[keep], b[keep]
        both = b < len(self.first)
        return (a[both], b[both]), sorted(set(zip(owner[a[~both]].tolist(), owner[b[~both]].tolist(), strict=True)))

    def wire_gaps(self, a: Indices, b: Indices) -> Iterator[tuple[int, int, Gap]]:
        """Between the wires of these pairs of chunks."""
        counts, rows = self.sizes[a] * self.sizes[b], []
        for batch in batches(counts):
            pair, k = counting(counts[batch])
            one, other = a[batch][pair], b[batch][pair]
            i, j = meet(
                self.low, self.high, self.first[one] + k // self.sizes[other], self.first[other] + k % self.sizes[other]
            )
            p, q = nearest_points(self.start[i], self.end[i], self.start[j], self.end[j])
            gaps = np.linalg.norm(p - q, axis=1) - self.radius[i] - self.radius[j]
            rows.append([column[gaps < self.reach] for column in (i, j, p, q, gaps)])
        i, j, p, q, gaps = (np.concatenate(column) for column in zip(*rows, strict=True))
        keys = self.owner[i] * len(self.items) + self.owner[j]
        order = np.argsort(keys, kind="stable")
        for group in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if len(order) else ():
            if found := self._wire_gap(i[group], j[group], p[group], q[group], gaps[group]):
                yield int(self.owner[i[group[0]]]), int(self.owner[j[group[0]]]), found

    def _wire_gap(self, i: Indices, j: Indices, p: Array, q: Array, gaps: Array) -> Gap | None:
        sides = [
            (k, points, self.ends[int(self.owner[k[0]])], float(self.radius[k[0]])) for k, points in ((i, p), (j, q))
        ]

        def at_end(n: int) -> bool:
            return any(math.dist(points[n], end) < radius for _, points, ends, radius in sides for end in ends)

        def exact(n: int) -> float:
            a, b = (
                bar_stretch(np.array([self.start[k[n]], self.end[k[n]]]) - p[n], ends - p[n], r)
                for k, _, ends, r in sides
            )
            return convex.gap(a, b, q[n] - p[n])

        found = least_gap(gaps, at_end, exact, self.reach)
        return found and (found[0], (p[found[1]] + q[found[1]]) / 2)


def _crossings(start: Array, along: Array, triangles: Array) -> Array:
    """For each row, how far along the line it meets its triangle; inf where it does not."""
    a = triangles[:, 0] - start
    b, c = triangles[:, 1] - start, triangles[:, 2] - start
    spans = np.cross(np.stack([a, b, c]), np.stack([b, c, a]))
    sides = (spans * along).sum(axis=2)
    total = sides.sum(axis=0)
    through = ((sides >= 0).all(axis=0) | (sides <= 0).all(axis=0)) & (np.abs(total) > 1e-9)
    return np.asarray(np.where(through, (spans[1] * a).sum(axis=1) / np.where(through, total, 1), np.inf))


def wire_to_solid(points: Array, radius: float, solid: Solid, reach: float) -> Gap | None:
    """In the solid's axes. A centre line that enters the solid gives minus the radius, however deep it goes."""
    triangles, grown = solid.triangles, max(radius + reach, 1e-3)
    low, high = np.minimum(points[:-1], points[1:]) - grown, np.maximum(points[:-1], points[1:]) + grown
    close = np.flatnonzero(((low <= solid.corners[7]) & (high >= solid.corners[0])).all(axis=1))
    if not len(close):
        return None
    middle = (points[0] + points[1]) / 2
    if solid.surface is None and ((middle > solid.corners[0]) & (middle < solid.corners[7])).all():
        ray = _crossings(middle, np.array([0.3141, 0.5926, 0.7418]), triangles)
        if ((ray > 0) & (ray < np.inf)).sum() % 2:
            return -radius, middle
    least, most, normals = solid.faces
    near = np.flatnonzero(((least <= high[close].max(axis=0)) & (most >= low[close].min(axis=0))).all(axis=1))
    # A piece that stays on one side of a triangle's plane, and out of reach of it, is out of the triangle's reach.
    levels = (normals[near] * triangles[near, 0]).sum(axis=1)
    first, last = (points[close + k] @ normals[near].T - levels for k in (0, 1))
    piece, face = np.nonzero((np.minimum(first, last) < grown) & (np.maximum(first, last) > -grown))
    piece, face = close[piece], near[face]
    meets = ((low[piece] <= most[face]) & (high[piece] >= least[face])).all(axis=1)
    piece, face = piece[meets], face[meets]
    if not len(face):
        return None
    start, end, corners, normal = points[piece], points[piece + 1], triangles[face], normals[face]
    # The nearest points lie on one of the triangle's edges, or under one of the piece's ends, or where it crosses.
    starts, stops, tripled = np.tile(start, (3, 1)), np.tile(end, (3, 1)), np.tile(corners, (3, 1, 1))
    edges = corners.transpose(1, 0, 2)
    on_edges = np.reshape(
        nearest_points(starts, stops, edges[[2, 0, 1]].reshape(-1, 3), edges.reshape(-1, 3)), (2, 3, -1, 3)
    )
    origins, ways = np.vstack([start, end, start]), np.vstack([normal, normal, end - start])
    shares = _crossings(origins, ways, tripled).reshape(3, -1)
    shares[2, (shares[2] < 0) | (shares[2] > 1)] = np.inf
    origins, met = origins.reshape(3, -1, 3), (origins + ways * shares.clip(-1e9, 1e9).reshape(-1, 1)).reshape(3, -1, 3)
    origins[2] = np.where(np.isfinite(shares[2])[:, None], met[2], origins[2])
    pairs = np.concatenate([on_edges.swapaxes(0, 1), np.stack([origins, met], axis=1)])
    distances = np.linalg.norm(pairs[:, 0] - pairs[:, 1], axis=2)
    distances[3:][np.isinf(shares)] = np.inf
    p, q = pairs[distances.argmin(axis=0), :, np.arange(len(face))].transpose(1, 0, 2)
    ends = points[[0, -1]]
    found = least_gap(
        distances.min(axis=0) - radius,
        lambda n: min(math.dist(p[n], end) for end in ends) < radius,
        lambda n: convex.gap(
            bar_stretch(np.array([start[n], end[n]]), ends, radius), convex.Piece(corners[n]), q[n] - p[n]
        ),
        reach,
    )
    return found and (found[0], q[found[1]])


def solid_to_solid(moving: Solid, matrix: Array, fixed: Solid, reach: float) -> Gap | None:
    """In the fixed one's axes. An overlap's depth is the least extent of what the two share."""
    placed = moving.manifold.transform(matrix[:3])
    boxes = np.reshape([placed.bounding_box(), fixed.manifold.bounding_box()], (2, 2, 3))
    if (boxes[:, 0].max(axis=0) - boxes[:, 1].min(axis=0)).max() >= reach:
        return None
    shared = [p for p in (placed ^ fixed.manifold).decompose() if 2 * p.volume() > SLIVER * p.surface_area()]
    if shared:
        low, high = np.reshape(max(shared, key=lambda piece: piece.volume()).bounding_box(), (2, 3))
        return -float((high - low).min()), (low + high) / 2
    if reach <= 0 or (distance := placed.min_gap(fixed.manifold, reach)) >= reach:
        return None
    return float(distance), (boxes[:, 0].max(axis=0) + boxes[:, 1].min(axis=0)) / 2
