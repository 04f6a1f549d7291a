"""A spatial index: which boxes overlap.

All is done on whole arrays. Boxes are rows of `low` and `high`, and pairs of them are two arrays of indices.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from bsfgeom.model.space import Array

Indices = NDArray[np.int64]
MOST_CELLS = 400  # a box that covers more is compared with all the others instead
BATCH = 1_000_000  # pairs at a time, which bounds the memory
_CELL_HASH = np.array([73_856_093_123_457, 19_349_663_987, 1], dtype=np.int64)  # a collision only costs time


def counting(counts: Indices) -> tuple[Indices, Indices]:
    """Return every i and k of the loops `for i in range(len(counts)): for k in range(counts[i])`.

    So counts of [2, 0, 3] give [0, 0, 2, 2, 2] and [0, 1, 0, 1, 2].
    """
    i = np.repeat(np.arange(len(counts)), counts)
    before = np.cumsum(counts) - counts
    return i, np.arange(len(i)) - before[i]


def batches(counts: Indices) -> list[slice]:
    """Return runs of `counts` that each add up to about `BATCH`. There is always at least one."""
    batch_of_each = np.cumsum(counts) // BATCH
    starts = np.flatnonzero(np.diff(batch_of_each)) + 1
    return [slice(start, stop) for start, stop in pairwise([0, *starts.tolist(), len(counts)])]


def meeting(low: Array, high: Array, one: Indices, other: Indices) -> tuple[Indices, Indices]:
    """Return those of the pairs whose boxes overlap or touch. Each axis leaves fewer for the next."""
    for axis in range(3):
        starts, ends = low[:, axis], high[:, axis]
        meets = (starts[one] <= ends[other]) & (starts[other] <= ends[one])
        one, other = one[meets], other[meets]
    return one, other


def overlapping(low: Array, high: Array, owner: Indices, cell: float) -> tuple[Indices, Indices]:
    """Return each overlapping pair of boxes with different owners, once, in order, and with the lower index first.

    Only boxes that share a cube of a grid are compared. `cell` is the cube's size, and should be that of most boxes.
    """
    count = max(len(low), 1)
    codes = []  # each pair as one number, so that numpy can sort them and drop the repeats
    for one, other in _candidates(low, high, cell):
        apart = owner[one] != owner[other]
        one, other = meeting(low, high, one[apart], other[apart])
        codes.append(np.minimum(one, other) * count + np.maximum(one, other))
    unique = np.unique(np.concatenate(codes))
    return unique // count, unique % count


def _candidates(low: Array, high: Array, cell: float) -> Iterator[tuple[Indices, Indices]]:
    """Yield batches of the pairs of boxes that may overlap. A pair may come more than once."""
    first_cell = np.floor(low / cell).astype(np.int64)
    spans = np.floor(high / cell).astype(np.int64) - first_cell + 1  # in cells, along each axis
    is_large = spans.astype(float).prod(axis=1) > MOST_CELLS

    # Make an entry for each cell that each box covers. `k` counts through a box's cells, along x first.
    box, k = counting(np.where(is_large, 0, spans.prod(axis=1)))
    along_x, along_y = spans[box, 0], spans[box, 1]
    cells = first_cell[box] + np.column_stack([k % along_x, k // along_x % along_y, k // (along_x * along_y)])

    # Sorting brings the entries of one cell together. Pair each with all that follow it there.
    keys = cells @ _CELL_HASH
    order = np.argsort(keys, kind="stable")
    box, keys = box[order], keys[order]
    followers = np.searchsorted(keys, keys, side="right") - np.arange(len(keys)) - 1
    for batch in batches(followers):
        entry, step = counting(followers[batch])
        entry += batch.start
        yield box[entry], box[entry + step + 1]

    for large in np.flatnonzero(is_large):
        yield np.full(len(low), large), np.arange(len(low))
