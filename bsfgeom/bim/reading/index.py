"""A spatial index: which boxes overlap."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from bsfgeom.model.space import Array

Indices = NDArray[np.int64]
MOST_CELLS = 400  # a box that covers more is compared with all the others instead
BATCH = 1_000_000  # pairs at a time


def counting(counts: Indices) -> tuple[Indices, Indices]:
    """Each i repeated counts[i] times, and beside it 0, 1, 2..."""
    which = np.repeat(np.arange(len(counts)), counts)
    return which, np.arange(len(which)) - (np.cumsum(counts) - counts)[which]


def batches(counts: Indices, size: int = BATCH) -> list[slice]:
    """Runs of `counts` that add up to about `size`."""
    edges = [0, *(np.flatnonzero(np.diff(np.cumsum(counts) // size)) + 1).tolist(), len(counts)]
    return [slice(a, b) for a, b in pairwise(edges)]


def meet(low: Array, high: Array, a: Indices, b: Indices) -> tuple[Indices, Indices]:
    """The pairs whose boxes overlap."""
    for axis in range(3):
        lo, hi = low[:, axis], high[:, axis]
        keep = (lo[a] <= hi[b]) & (lo[b] <= hi[a])
        a, b = a[keep], b[keep]
    return a, b


def overlapping(low: Array, high: Array, owner: Indices, cell: float) -> tuple[Indices, Indices]:
    """Each overlapping pair of boxes with different owners, once. Boxes are hashed into a grid of cubes."""
    first = np.floor(low / cell).astype(np.int64)
    spans = np.floor(high / cell).astype(np.int64) - first + 1
    large = spans.astype(float).prod(axis=1) > MOST_CELLS
    box, k = counting(np.where(large, 0, spans.prod(axis=1)))
    cells = first[box] + np.column_stack(
        [k % spans[box, 0], k // spans[box, 0] % spans[box, 1], k // (spans[box, 0] * spans[box, 1])]
    )
    keys = cells @ np.array([73_856_093_123_457, 19_349_663_987, 1], dtype=np.int64)  # a collision only costs time
    order = np.argsort(keys, kind="stable")
    box, keys = box[order], keys[order]
    later = np.searchsorted(keys, keys, side="right") - np.arange(len(keys)) - 1
    found = [np.empty(0, dtype=np.int64)]

    def keep(a: Indices, b: Indices) -> None:
        apart = owner[a] != owner[b]
        a, b = meet(low, high, a[apart], b[apart])
        found.append(np.minimum(a, b) * len(low) + np.maximum(a, b))

    for batch in batches(later):
        entry, step = counting(later[batch])
        keep(box[entry + batch.start], box[entry + batch.start + step + 1])
    for i in np.flatnonzero(large):
        keep(np.full(len(low), i), np.arange(len(low)))
    pairs = np.unique(np.concatenate(found))
    return pairs // max(len(low), 1), pairs % max(len(low), 1)
