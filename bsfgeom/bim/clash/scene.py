"""Find the shapes of a model that are near each other, and the gaps between its wires.

A model has too many segments to compare one by one, so they are narrowed down on whole arrays: to the chunks whose
boxes overlap, then to those chunks' segments whose boxes overlap, and then to the segments that are within reach.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from bsfgeom.bim.clash import convex
from bsfgeom.bim.clash.gaps import CHUNK, Gap, bar_stretch, chunked, ends_of, is_at_an_end, least_gap
from bsfgeom.bim.clash.index import Indices, batches, counting, meeting, overlapping
from bsfgeom.bim.reading.matrices import moved
from bsfgeom.bim.reading.shapes import Placed, Solid, Wire
from bsfgeom.model.distance import nearest_points
from bsfgeom.model.space import Array


@dataclass(frozen=True, eq=False)
class ItemGap:
    """The gap between two items, by their indices. `first` is never the higher."""

    first: int
    second: int
    gap: Gap


@dataclass(frozen=True, eq=False)
class Near:
    """The pairs whose boxes are within reach of each other."""

    chunks: Indices
    other_chunks: Indices  # each pairs with the one in the same row of `chunks`
    with_solids: list[tuple[int, int]]  # pairs of items, of which the second is a solid


@dataclass(frozen=True, eq=False)
class _SegmentPairs:
    """A row for each pair of segments."""

    one: Indices
    other: Indices
    on_one: Array  # the point of its centre line that is nearest the other's
    on_other: Array
    round_gaps: Array

    def rows(self, chosen: np.ndarray) -> _SegmentPairs:
        return _SegmentPairs(
            self.one[chosen], self.other[chosen], self.on_one[chosen], self.on_other[chosen], self.round_gaps[chosen]
        )

    @classmethod
    def joined(cls, parts: Sequence[_SegmentPairs]) -> _SegmentPairs:
        return cls(
            np.concatenate([part.one for part in parts]),
            np.concatenate([part.other for part in parts]),
            np.concatenate([part.on_one for part in parts]),
            np.concatenate([part.on_other for part in parts]),
            np.concatenate([part.round_gaps for part in parts]),
        )


@dataclass(frozen=True, eq=False)
class Scene:
    """The items of a search, with the segments of all their wires in one set of arrays, in the world."""

    items: Sequence[Placed]
    reach: float  # only gaps below this are wanted
    wire_ends: Mapping[int, Array]  # by the item's index
    # A row for each segment:
    start: Array
    end: Array
    owner: Indices  # the index of its item
    radius: Array
    low: Array  # its box, which is grown by half the reach
    high: Array
    # A row for each chunk:
    chunk_start: Indices  # its first segment
    chunk_size: Indices  # how many segments it has

    @classmethod
    def of(cls, items: Sequence[Placed], reach: float) -> Scene:
        """Cut the wires among these items into segments and chunks."""
        lines = {}
        radii = []
        chunk_starts = [np.empty(0, dtype=np.int64)]  # numpy cannot join no arrays at all
        segments_so_far = 0
        for i, item in enumerate(items):
            if isinstance(item.shape, Wire):
                cut_up = chunked(item.shape)
                lines[i] = moved(item.matrix, cut_up.points)
                radii.append(item.shape.radius)
                chunk_starts.append(cut_up.chunk_starts + segments_so_far)
                segments_so_far += len(cut_up.points) - 1

        counts = np.array([len(line) - 1 for line in lines.values()], dtype=np.int64)
        start = np.concatenate([np.empty((0, 3)), *(line[:-1] for line in lines.values())])
        end = np.concatenate([np.empty((0, 3)), *(line[1:] for line in lines.values())])
        radius = np.repeat(radii, counts)
        grown = (radius + reach / 2)[:, None]
        chunk_start = np.concatenate(chunk_starts)
        return cls(
            items,
            reach,
            wire_ends={i: ends_of(line) for i, line in lines.items()},
            start=start,
            end=end,
            owner=np.repeat(np.array(list(lines), dtype=np.int64), counts),
            radius=radius,
            low=np.minimum(start, end) - grown,
            high=np.maximum(start, end) + grown,
            chunk_start=chunk_start,
            chunk_size=np.diff(chunk_start, append=len(start)),
        )

    def near(self, groups: Indices) -> Near:
        """Return the pairs that may be within reach. `groups` has a number for each item, and equals are left out."""
        solids, solid_low, solid_high = self._solid_boxes()
        # The index gets a box for each chunk, and after those one for each solid.
        low = np.vstack([np.minimum.reduceat(self.low, self.chunk_start), solid_low])
        high = np.vstack([np.maximum.reduceat(self.high, self.chunk_start), solid_high])
        owner = np.concatenate([self.owner[self.chunk_start], solids])
        one, other = overlapping(low, high, owner, CHUNK + self.reach)
        wanted = groups[owner[one]] != groups[owner[other]]
        one, other = one[wanted], other[wanted]

        has_solid = other >= len(self.chunk_start)  # `other` is the higher of each pair
        with_solids = zip(owner[one[has_solid]].tolist(), owner[other[has_solid]].tolist(), strict=True)
        return Near(one[~has_solid], other[~has_solid], sorted(set(with_solids)))

    def _solid_boxes(self) -> tuple[Indices, Array, Array]:
        """Return the index of each solid item, and the corners of its box, which is grown by half the reach."""
        solids = {i: item.shape for i, item in enumerate(self.items) if isinstance(item.shape, Solid)}
        matrices = np.array([self.items[i].matrix for i in solids]).reshape(-1, 4, 4)
        own_corners = np.array([solid.corners for solid in solids.values()]).reshape(-1, 8, 3)
        corners = own_corners @ matrices[:, :3, :3].swapaxes(1, 2) + matrices[:, None, :3, 3]  # `moved`, for them all
        indices = np.array(list(solids), dtype=np.int64)
        return indices, corners.min(axis=1) - self.reach / 2, corners.max(axis=1) + self.reach / 2

    def wire_gaps(self, near: Near) -> Iterator[ItemGap]:
        """Yield the least gap between each two wires, where it is within reach."""
        counts = self.chunk_size[near.chunks] * self.chunk_size[near.other_chunks]
        found = [self._within_reach(near.chunks[batch], near.other_chunks[batch]) for batch in batches(counts)]
        pairs = _SegmentPairs.joined(found)
        two_wires = self.owner[pairs.one] * len(self.items) + self.owner[pairs.other]  # as one number
        for rows in _rows_by_key(two_wires):
            if gap := self._least_gap(pairs.rows(rows)):
                yield gap

    def _within_reach(self, chunks: Indices, other_chunks: Indices) -> _SegmentPairs:
        """Pair each segment of a chunk with each of the other chunk's, and return the pairs that are within reach."""
        pair, k = counting(self.chunk_size[chunks] * self.chunk_size[other_chunks])
        chunk, other_chunk = chunks[pair], other_chunks[pair]
        one = self.chunk_start[chunk] + k // self.chunk_size[other_chunk]
        other = self.chunk_start[other_chunk] + k % self.chunk_size[other_chunk]
        one, other = meeting(self.low, self.high, one, other)
        on_one, on_other = nearest_points(self.start[one], self.end[one], self.start[other], self.end[other])
        round_gaps = np.linalg.norm(on_one - on_other, axis=1) - self.radius[one] - self.radius[other]
        return _SegmentPairs(one, other, on_one, on_other, round_gaps).rows(round_gaps < self.reach)

    def _least_gap(self, pairs: _SegmentPairs) -> ItemGap | None:
        """Return the least gap among pairs of segments that are all of the same two wires."""

        def at_an_end(row: int) -> bool:
            if self._is_at_an_end(pairs.one[row], pairs.on_one[row]):
                return True
            return self._is_at_an_end(pairs.other[row], pairs.on_other[row])

        def with_flat_ends(row: int) -> float:
            origin = pairs.on_one[row]  # the world's may be far away, which would cost digits
            one = self._stretch(pairs.one[row], origin)
            other = self._stretch(pairs.other[row], origin)
            return convex.gap(one, other, pairs.on_other[row] - origin)

        least = least_gap(pairs.round_gaps, at_an_end, with_flat_ends, self.reach)
        if least is None:
            return None
        distance, row = least
        gap = Gap(distance, (pairs.on_one[row] + pairs.on_other[row]) / 2)
        return ItemGap(int(self.owner[pairs.one[row]]), int(self.owner[pairs.other[row]]), gap)

    def _is_at_an_end(self, segment: int, point: Array) -> bool:
        return is_at_an_end(point, self.wire_ends[int(self.owner[segment])], float(self.radius[segment]))

    def _stretch(self, segment: int, origin: Array) -> convex.Piece:
        points = np.array([self.start[segment], self.end[segment]])
        wire_ends = self.wire_ends[int(self.owner[segment])]
        return bar_stretch(points - origin, wire_ends - origin, float(self.radius[segment]))


def _rows_by_key(keys: Indices) -> list[Indices]:
    """Return, for each distinct key, the rows that have it."""
    if not len(keys):
        return []
    order = np.argsort(keys, kind="stable")
    changes = np.flatnonzero(np.diff(keys[order])) + 1
    return np.split(order, changes)
