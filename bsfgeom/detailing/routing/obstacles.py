"""The steel that is in place so far, and whether another piece would cut it."""

from __future__ import annotations

import copy
import math
from collections.abc import Collection, Iterable, Iterator

import numpy as np

from bsfgeom.catalog import over_ribs
from bsfgeom.model.bars import Bar
from bsfgeom.model.bodies import Body, Extrusion, Tube
from bsfgeom.model.centreline import FINE
from bsfgeom.model.detail import Part
from bsfgeom.model.distance import TOUCH, box_overlap, lengths, nearest_points, on_polyline, to_prism
from bsfgeom.model.site import Obstacle
from bsfgeom.model.space import Array

_SAMPLE = 1.5  # a bar is tested against a plate or a box at points this far apart
FLAT = 3  # diameters: the thickness of a link whose ends lie side by side
_SIGNS = np.repeat([[1.0], [-1.0]], 3, axis=0)
Hit = tuple[str, float, Array]  # what is cut, the distance between the surfaces, and where


class Obstacles:
    """Never changes: each `with_` gives a new room."""

    def __init__(self, obstacles: Iterable[Obstacle] = ()) -> None:
        self._names: list[str] = []
        self._pieces = np.empty((0, 9))  # start, end, radius, radius over the ribs, index of the name
        self._prisms: list[tuple[str, Extrusion]] = []
        self._boxes, self._prism_boxes = np.empty((6, 0)), np.empty((6, 0))  # as `_boxes` gives them
        listed = list(obstacles)
        self._add_bodies((obstacle.name, obstacle.body) for obstacle in listed)
        bars = (
            (o.name, o.body.diameter, np.array(o.body.bounds()))
            for o in listed
            if o.reinforcement and isinstance(o.body, Tube)
        )
        # The host's links: bars that are flat along one axis, and along no other.
        self._links = [(name, box) for name, d, box in bars if (np.ptp(box, axis=0) < FLAT * d).sum() == 1]

    def with_bodies(self, bodies: Iterable[tuple[str, Body]]) -> Obstacles:
        room = copy.copy(self)
        room._add_bodies(bodies)
        return room

    def with_parts(self, parts: Iterable[Part]) -> Obstacles:
        return self.with_bodies((part.name, part.body) for part in parts)

    def with_wires(self, wires: Iterable[tuple[str, Array, float]]) -> Obstacles:
        room = copy.copy(self)
        room._add_wires(wires)
        return room

    def with_bars(self, bars: Iterable[Bar]) -> Obstacles:
        return self.with_wires((label(bar), points, bar.diameter) for bar in bars for points in bar.polylines)

    def _add_bodies(self, bodies: Iterable[tuple[str, Body]]) -> None:
        named = list(bodies)
        self._add_wires((name, b.line.polyline(FINE), b.diameter) for name, b in named if isinstance(b, Tube))
        prisms = [(name, body) for name, body in named if isinstance(body, Extrusion)]
        self._prisms = self._prisms + prisms
        if prisms:
            bounds = np.array([body.bounds() for _, body in prisms]).reshape(-1, 6)
            self._prism_boxes = np.hstack([self._prism_boxes, bounds.T * _SIGNS])

    def _add_wires(self, wires: Iterable[tuple[str, Array, float]]) -> None:
        if not (listed := list(wires)):
            return
        about = [(d / 2, over_ribs(d) / 2, len(self._names) + i) for i, (_, _, d) in enumerate(listed)]
        starts, ends = (np.concatenate([points[part] for _, points, _ in listed]) for part in (np.s_[:-1], np.s_[1:]))
        rows = np.hstack([starts, ends, np.repeat(about, [len(points) - 1 for _, points, _ in listed], axis=0)])
        self._names = [*self._names, *(name for name, _, _ in listed)]
        self._pieces = np.concatenate([self._pieces, rows])
        self._boxes = np.hstack([self._boxes, _boxes(starts, ends, rows[:, 7])])

    def hits(self, points: Array, diameter: float, *, ribs: bool, ignore: Collection[str] = ()) -> Iterator[Hit]:
        """What a bar along `points` cuts. Bars that only pass each other leave room for their `ribs`."""
        radius = (over_ribs(diameter) if ribs else diameter) / 2
        signed = np.concatenate([points.T, -points.T])
        limits = np.maximum(signed[:, :-1], signed[:, 1:]) + radius  # the greatest x, y and z, and the least, negated
        widest = np.maximum.reduce(limits, axis=1, keepdims=True)
        mine, theirs = _meeting(limits, widest, self._boxes)
        if len(mine):
            pieces, ends = self._pieces.take(theirs, 0), points[1:].take(mine, 0)
            p, q = nearest_points(points.take(mine, 0), ends, pieces[:, :3], pieces[:, 3:6])
            gaps = lengths(p - q) - radius - pieces[:, 7 if ribs else 6]
            cut, seen = (gaps < -TOUCH).nonzero()[0], set()
            for i in cut[gaps[cut].argsort(kind="stable")] if len(cut) else ():
                name = self._names[int(pieces[i, 8])]
                if name not in seen and name not in ignore:
                    seen.add(name)
                    yield name, float(gaps[i]), (p[i] + q[i]) / 2

        mine, theirs = _meeting(limits, widest, self._prism_boxes)
        for index in sorted(set(theirs.tolist())):
            name, prism = self._prisms[index]
            if name in ignore:
                continue
            first, last = mine[theirs == index][[0, -1]]
            samples = _sampled(points[first : last + 2])
            box = self._prism_boxes[:, index, None] - radius
            samples = samples.compress(np.logical_and.reduce((samples > box[:3]) & (samples < -box[3:])), axis=1).T
            if len(samples):
                gaps = to_prism(prism.frame.to_local(samples), prism.ring, prism.depth) - radius
                if gaps.min() < -TOUCH:
                    yield name, float(gaps.min()), samples[gaps.argmin()]

    def _prism_bounds(self, index: int) -> tuple[Array, Array]:
        return self._prism_boxes[:3, index], -self._prism_boxes[3:, index]

    def blocker(self, points: Array, diameter: float, *, ribs: bool = True, ignore: Collection[str] = ()) -> str:
        """The name of something in the way, or "" where there is room."""
        return next((hit[0] for hit in self.hits(points, diameter, ribs=ribs, ignore=ignore)), "")

    def cut_when_moved(self, points: Array, diameter: float, shifts: Array) -> np.ndarray | None:
        """None where a bar has room, without its ribs. Else some of the `shifts` that would not give it any.

        Only the point at which it is cut is moved, so this is far quicker than trying each shift.
        """
        if not (hit := next(self.hits(points, diameter, ribs=False), None)):
            return None
        probes, reach = on_polyline(hit[2], points) + shifts, diameter / 2 - TOUCH
        limits = np.concatenate([probes.max(axis=0), -probes.min(axis=0)])[:, None] + reach
        cut = np.zeros(len(probes), bool)
        for index in np.flatnonzero((self._prism_boxes < limits).all(axis=0)).tolist():
            prism = self._prisms[index][1]
            cut |= to_prism(prism.frame.to_local(probes), prism.ring, prism.depth) < reach - _SAMPLE / 2
        if len(near := self._pieces[(self._boxes < limits).all(axis=0)]):
            at, pieces = np.repeat(probes, len(near), axis=0), np.tile(near, (len(probes), 1))
            gaps = lengths(at - nearest_points(at, at, pieces[:, :3], pieces[:, 3:6])[1]) - pieces[:, 6]
            cut |= gaps.reshape(len(probes), -1).min(axis=1) < reach - TOUCH
        return cut

    def link_blocker(self, points: Array, diameter: float, clear: float) -> str:
        """As `blocker`, for a link. It keeps `clear` of the host's links that lie beside it."""
        if self._links:
            low, high = points.min(axis=0), points.max(axis=0)
            axis = int((high - low).argmin())
            middle = (low[axis] + high[axis]) / 2
            low[axis], high[axis] = middle - diameter / 2 - clear + TOUCH, middle + diameter / 2 + clear - TOUCH
            for name, box in self._links:
                if np.ptp(box, axis=0).argmin() == axis and (box[0] < high).all() and (box[1] > low).all():
                    return f"{name}, from which a link keeps {clear:g} mm"
        return self.blocker(points, diameter, ribs=False)

    def bar_blocker(self, bar: Bar, *, ribs: bool = True) -> str:
        return next(filter(None, (self.blocker(p, bar.diameter, ribs=ribs) for p in bar.polylines)), "")

    def body_hits(self, body: Body) -> Iterator[Hit]:
        if isinstance(body, Tube):
            yield from self.hits(body.line.polyline(FINE), body.diameter, ribs=False)
            return
        low, high = body.bounds()
        limits = np.concatenate([high, -low])[:, None]
        near = self._pieces[(self._boxes < limits).all(axis=0)]
        alone = Obstacles([Obstacle("", body)] if len(near) else [])
        for piece in near:
            for _, gap, point in alone.hits(piece[:6].reshape(2, 3), 2 * piece[6], ribs=False):
                yield self._names[int(piece[8])], gap, point
        for index in np.flatnonzero((self._prism_boxes < limits).all(axis=0)).tolist():
            (name, prism), box = self._prisms[index], self._prism_bounds(index)
            if (depth := box_overlap(body, prism)) > TOUCH:
                yield name, -depth, (np.maximum(low, box[0]) + np.minimum(high, box[1])) / 2

    def body_blocker(self, body: Body) -> str:
        return next((hit[0] for hit in self.body_hits(body)), "")

    def part_blocker(self, parts: Iterable[Part]) -> str:
        return next(filter(None, (self.body_blocker(part.body) for part in parts)), "")


def label(bar: Bar) -> str:
    return f"{bar.name} {bar.mark}".strip()


def _boxes(starts: Array, ends: Array, radius: Array | float) -> Array:
    """A column for each piece: its least x, y and z, and its greatest, negated. So one comparison tests all six."""
    boxes = np.empty((6, len(starts)))
    boxes[:3], boxes[3:] = np.minimum(starts, ends).T, -np.maximum(starts, ends).T
    return boxes - radius


def _meeting(limits: Array, widest: Array, boxes: Array) -> tuple[np.ndarray, np.ndarray]:
    """The pairs of a column of `limits` and a box that stays under it. `widest` is the greatest of each limit."""
    near = np.logical_and.reduce(boxes < widest).nonzero()[0]
    if not len(near):
        return near, near
    meets = np.logical_and.reduce(boxes.take(near, 1)[:, None] < limits[:, :, None])
    mine, theirs = np.divmod(meets.ravel().nonzero()[0], len(near))
    return mine, near[theirs]


def _sampled(points: Array) -> Array:
    """A column for each sample."""
    along = np.zeros(len(points))
    lengths(points[1:] - points[:-1]).cumsum(out=along[1:])
    steps = max(math.ceil(along[-1] / _SAMPLE), 1)
    at = np.arange(steps + 1) * (along[-1] / steps)
    return np.array([np.interp(at, along, values) for values in points.T])
