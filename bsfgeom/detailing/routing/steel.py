"""The two kinds of obstacle, each held in arrays that a bar is measured against at once: wires and prisms."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from bsfgeom.catalog import over_ribs
from bsfgeom.detailing.routing.bounds import (
    Probe,
    boxes_of_bodies,
    boxes_of_pieces,
    corners_of,
    limits_of_body,
    within,
)
from bsfgeom.model.bodies import Extrusion
from bsfgeom.model.distance import TOUCH, box_overlap, lengths, nearest_points, to_prism
from bsfgeom.model.space import Array

SAMPLE_STEP = 1.5  # a bar is tested against a plate or a box at points this far apart

# The columns of `Wires.pieces`.
_START = slice(0, 3)
_END = slice(3, 6)
_RADIUS = 6
_RADIUS_OVER_RIBS = 7
_WIRE = 8  # the index of the wire that the piece belongs to
_COLUMNS = 9


class Hit(NamedTuple):
    """A place where one piece of steel cuts another."""

    name: str  # of what is cut
    gap: float  # between the two surfaces, and so negative
    point: Array


@dataclass(frozen=True, eq=False)
class Wires:
    """Bars and ropes, each cut into the straight pieces of its polyline."""

    names: tuple[str, ...] = ()
    pieces: Array = field(default_factory=lambda: np.empty((0, _COLUMNS)))  # a row for each
    boxes: Array = field(default_factory=lambda: np.empty((6, 0)))  # a column for each piece, over its ribs

    def plus(self, wires: Sequence[tuple[str, Array, float]]) -> Wires:
        """Return these and the further `wires`, each of which is a name, a polyline and a diameter."""
        if not wires:
            return self
        names = list(self.names)
        blocks = []
        for name, points, diameter in wires:
            block = np.empty((len(points) - 1, _COLUMNS))
            block[:, _START] = points[:-1]
            block[:, _END] = points[1:]
            block[:, _RADIUS] = diameter / 2
            block[:, _RADIUS_OVER_RIBS] = over_ribs(diameter) / 2
            block[:, _WIRE] = len(names)
            blocks.append(block)
            names.append(name)
        added = np.concatenate(blocks)
        boxes = boxes_of_pieces(added[:, _START], added[:, _END], added[:, _RADIUS_OVER_RIBS])
        return Wires(tuple(names), np.concatenate([self.pieces, added]), np.hstack([self.boxes, boxes]))

    def bar_hits(self, bar: Probe, ribs: bool, ignore: Collection[str]) -> Iterator[Hit]:
        """Yield the deepest cut of `bar` into the wires of each name, the deepest first."""
        in_bar, in_wires = bar.overlapping(self.boxes)
        if not len(in_bar):
            return
        pieces = self.pieces.take(in_wires, 0)
        starts = bar.points.take(in_bar, 0)
        ends = bar.points[1:].take(in_bar, 0)
        on_bar, on_wire = nearest_points(starts, ends, pieces[:, _START], pieces[:, _END])
        radii = pieces[:, _RADIUS_OVER_RIBS if ribs else _RADIUS]
        gaps = lengths(on_bar - on_wire) - bar.radius - radii
        cut = (gaps < -TOUCH).nonzero()[0]
        if not len(cut):
            return
        seen = set()
        for pair in cut[gaps[cut].argsort(kind="stable")]:
            name = self.names[int(pieces[pair, _WIRE])]
            if name not in seen and name not in ignore:
                seen.add(name)
                yield Hit(name, float(gaps[pair]), (on_bar[pair] + on_wire[pair]) / 2)

    def body_hits(self, body: Extrusion) -> Iterator[Hit]:
        """Yield a hit for each straight piece of a wire that `body` cuts, without its ribs."""
        near = self.pieces[within(self.boxes, limits_of_body(*body.bounds()))]
        if not len(near):
            return
        only_body = Prisms().plus([("", body)])
        for piece in near:
            probe = Probe.along(np.array([piece[_START], piece[_END]]), piece[_RADIUS])
            for hit in only_body.bar_hits(probe, ignore=()):
                yield Hit(self.names[int(piece[_WIRE])], hit.gap, hit.point)

    def surely_near(self, points: Array, reach: float, limits: Array) -> np.ndarray:
        """Say for each of the `points` whether a wire surely lies within `reach`. The `limits` enclose that space."""
        near = self.pieces[within(self.boxes, limits)]
        if not len(near):
            return np.zeros(len(points), bool)
        # There is a row for each pair of a point and a piece.
        paired_points = np.repeat(points, len(near), axis=0)
        pieces = np.tile(near, (len(points), 1))
        _, on_wire = nearest_points(paired_points, paired_points, pieces[:, _START], pieces[:, _END])
        gaps = lengths(paired_points - on_wire) - pieces[:, _RADIUS]
        return np.asarray(gaps.reshape(len(points), -1).min(axis=1) < reach - TOUCH)


@dataclass(frozen=True, eq=False)
class Prisms:
    """Plates, blocks, rods and boxes. Their voids count as solid."""

    named: tuple[tuple[str, Extrusion], ...] = ()
    boxes: Array = field(default_factory=lambda: np.empty((6, 0)))  # a column for each

    def plus(self, named: Sequence[tuple[str, Extrusion]]) -> Prisms:
        """Return these and the further `named` bodies."""
        if not named:
            return self
        boxes = boxes_of_bodies(body.bounds() for _, body in named)
        return Prisms((*self.named, *named), np.hstack([self.boxes, boxes]))

    def bar_hits(self, bar: Probe, ignore: Collection[str]) -> Iterator[Hit]:
        """Yield the deepest cut of `bar` into each prism, in the order in which they were added."""
        in_bar, in_prisms = bar.overlapping(self.boxes)
        for index in sorted(set(in_prisms.tolist())):
            name, prism = self.named[index]
            if name in ignore:
                continue
            near_pieces = in_bar[in_prisms == index]
            first_point = near_pieces[0]
            last_point = near_pieces[-1] + 1
            box = self.boxes[:, index, None] - bar.radius
            samples = _samples_in(box, bar.points[first_point : last_point + 1])
            if not len(samples):
                continue
            gaps = _distances(prism, samples) - bar.radius
            deepest = gaps.argmin()
            if gaps[deepest] < -TOUCH:
                yield Hit(name, float(gaps[deepest]), samples[deepest])

    def body_hits(self, body: Extrusion) -> Iterator[Hit]:
        """Yield a hit for each prism that `body` cuts, where both count as the boxes round them in their own axes."""
        low, high = body.bounds()
        for index in within(self.boxes, limits_of_body(low, high)).tolist():
            name, prism = self.named[index]
            depth = box_overlap(body, prism)
            if depth > TOUCH:
                prism_low, prism_high = corners_of(self.boxes[:, index])
                middle = (np.maximum(low, prism_low) + np.minimum(high, prism_high)) / 2
                yield Hit(name, -depth, middle)

    def surely_near(self, points: Array, reach: float, limits: Array) -> np.ndarray:
        """Say for each of the `points` whether a prism surely lies within `reach`. The `limits` enclose that space.

        It leaves out what is so near the edge of `reach` that the samples of `bar_hits` could miss it.
        """
        found = np.zeros(len(points), bool)
        for index in within(self.boxes, limits).tolist():
            _, prism = self.named[index]
            found |= _distances(prism, points) < reach - SAMPLE_STEP / 2
        return found


def _distances(prism: Extrusion, points: Array) -> Array:
    """Return the distance from each of the `points` to the prism. It is negative inside."""
    return to_prism(prism.frame.to_local(points), prism.ring, prism.depth)


def _samples_in(box: Array, points: Array) -> Array:
    """Return those of the evenly spaced samples along the polyline `points` that lie inside the `box`."""
    along = np.zeros(len(points))
    along[1:] = lengths(points[1:] - points[:-1]).cumsum()
    steps = max(math.ceil(along[-1] / SAMPLE_STEP), 1)
    stations = np.arange(steps + 1) * (along[-1] / steps)
    samples = np.array([np.interp(stations, along, values) for values in points.T])  # a column for each
    low, high = corners_of(box)
    inside = np.logical_and.reduce((samples > low) & (samples < high))
    return samples.compress(inside, axis=1).T
