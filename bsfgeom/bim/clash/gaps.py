"""What the searches for gaps have in common. A gap is from surface to surface, and below zero for an overlap.

A wire is a chain of straight segments. Gaps are first found for whole arrays of segments, as if each had round ends.
That is right but for a bar's two ends, which are flat. There the few gaps that matter are measured again, one by one.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bsfgeom.bim.clash import convex
from bsfgeom.bim.clash.index import Indices, counting
from bsfgeom.bim.reading.matrices import moved
from bsfgeom.bim.reading.shapes import Wire
from bsfgeom.model.distance import TOUCH
from bsfgeom.model.space import Array

CHUNK = 160.0  # mm. A chunk is a run of segments that the index holds as one box
MOST_IN_A_CHUNK = 24  # segments
MOST_LENGTHS = 2000  # that a wire is cut into, so a very long one has longer chunks
MOST_EXACT = 60  # tests with flat ends for one pair; beyond them the ends count as round, which errs to a clash
ENOUGH_EXACT = 2  # once an overlap is found


@dataclass(frozen=True, eq=False)
class Gap:
    """The least distance between two shapes, and where it is."""

    distance: float
    point: Array

    def placed(self, matrix: Array) -> Gap:
        return Gap(self.distance, moved(matrix, self.point))


@dataclass(frozen=True, eq=False)
class Chunked:
    """A wire's centre line, cut into segments that are no longer than a chunk."""

    points: Array
    chunk_starts: Indices  # the first segment of each chunk


@lru_cache(maxsize=4096)
def chunked(wire: Wire) -> Chunked:
    """Cut a wire up, so that the boxes round its chunks are small even where it runs aslant."""
    steps = np.diff(wire.points, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    longest = max(CHUNK, lengths.sum() / MOST_LENGTHS)
    counts = np.ceil(lengths / longest).astype(np.int64)  # of the segments that each step is cut into
    step, k = counting(counts)
    starts = wire.points[step] + steps[step] * (k / counts[step])[:, None]

    # A new chunk starts after each `longest` mm, and after each `MOST_IN_A_CHUNK` segments.
    segment_lengths = (lengths / counts)[step]
    to_middles = np.cumsum(segment_lengths) - segment_lengths / 2
    chunk = to_middles // longest + np.arange(len(step)) // MOST_IN_A_CHUNK
    return Chunked(np.vstack([starts, wire.points[-1]]), np.flatnonzero(np.diff(chunk, prepend=-1)))


def ends_of(points: Array) -> Array:
    """Return the first and the last point of a centre line."""
    return points[[0, -1]]


def is_at_an_end(point: Array, wire_ends: Array, radius: float) -> bool:
    """Say whether a point of a wire's centre line is so near one of its ends that the end's shape matters."""
    return any(math.dist(point, end) < radius for end in wire_ends)


def bar_stretch(segment: Array, wire_ends: Array, radius: float) -> convex.Piece:
    """Return the convex piece round a segment, given by its two points. It is flat if it is at an end of its wire."""
    to_nearest_end = np.linalg.norm(segment[:, None] - wire_ends, axis=2).min()
    return convex.Piece(segment, radius, flat=bool(to_nearest_end < radius))


def least_gap(
    round_gaps: Array, at_an_end: Callable[[int], bool], with_flat_ends: Callable[[int], float], reach: float
) -> tuple[float, int] | None:
    """Return the least gap below `reach`, and its index.

    `round_gaps` take every segment to have round ends, so they are too small where a bar ends. The two functions say
    of an index whether that is so, and what the gap then is.
    """
    least = (reach, -1)  # of two equal gaps, the one with the lower index is the lesser
    exact_tests = 0
    for i in np.argsort(round_gaps, kind="stable").tolist():
        distance, _ = least
        if round_gaps[i] >= distance or (exact_tests >= ENOUGH_EXACT and distance < -TOUCH):
            break
        if exact_tests < MOST_EXACT and at_an_end(i):
            exact_tests += 1
            gap = with_flat_ends(i)
        else:
            gap = float(round_gaps[i])
        least = min(least, (gap, i))
    _, index = least
    return least if index >= 0 else None
