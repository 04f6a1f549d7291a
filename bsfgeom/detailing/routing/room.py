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
from bsfgeom.model.distance import TOUCH, box_overlap, nearest_points, to_prism
from bsfgeom.model.site import Obstacle
from bsfgeom.model.space import Array

_SAMPLE = 1.5  # a bar is tested against a plate or a box at points this far apart
FLAT = 3  # diameters: the thickness of a link whose ends lie side by side
Hit = tuple[str, float, Array]  # what is cut, the distance between the surfaces, and where


class Room:
    """Never changes: each `with_` gives a new room."""

    def __init__(self, obstacles: Iterable[Obstacle] = ()) -> None:
        self._names: list[str] = []
        self._pieces = np.empty((0, 9))  # start, end, radius, radius over the ribs, index of the name
        self._prisms: list[tuple[str, Extrusion]] = []
        self._prism_bounds = np.empty((0, 2, 3))
        listed = list(obstacles)
        self._add_bodies((obstacle.name, obstacle.body) for obstacle in listed)
        bars = (
            (o.name, o.body.diameter, np.array(o.body.bounds()))
            for o in listed
            if o.reinforcement and isinstance(o.body, Tube)
        )
        # The host's links: bars that are flat along one axis, and along no other.
        self._links = [(name, box) for name, d, box in bars if (np.ptp(box, axis=0) < FLAT * d).sum() == 1]

    def with_bodies(self, bodies: Iterable[tuple[str, Body]]) -> Room:
        room = copy.copy(self)
        room._add_bodies(bodies)
        return room

    def with_parts(self, parts: Iterable[Part]) -> Room:
        return self.with_bodies((part.name, part.body) for part in parts)

    def with_wires(self, wires: Iterable[tuple[str, Array, float]]) -> Room:
        room = copy.copy(self)
        room._add_wires(wires)
        return room

    def with_bars(self, bars: Iterable[Bar]) -> Room:
        return self.with_wires((label(bar), points, bar.diameter) for bar in bars for points in bar.polylines)

    def _add_bodies(self, bodies: Iterable[tuple[str, Body]]) -> None:
        named = list(bodies)
        self._add_wires((name, b.line.polyline(FINE), b.diameter) for name, b in named if isinstance(b, Tube))
        prisms = [(name, body) for name, body in named if isinstance(body, Extrusion)]
        self._prisms = self._prisms + prisms
        self._prism_bounds = np.concatenate([self._prism_bounds, *([body.bounds()] for _, body in prisms)])

    def _add_wires(self, wires: Iterable[tuple[str, Array, float]]) -> None:
        self._names, rows = list(self._names), [self._pieces]
        for name, points, diameter in wires:
            row = np.empty((len(points) - 1, 9))
            row[:, :3], row[:, 3:6] = points[:-1], points[1:]
            row[:, 6:] = diameter / 2, over_ribs(diameter) / 2, len(self._names)
            rows.append(row)
            self._names.append(name)
        self._pieces = np.vstack(rows)
        ends = self._pieces[:, :6].reshape(-1, 2, 3)
        self._low, self._high = ends.min(axis=1) - self._pieces[:, 7:8], ends.max(axis=1) + self._pieces[:, 7:8]

    def hits(self, points: Array, diameter: float, *, ribs: bool, ignore: Collection[str] = ()) -> Iterator[Hit]:
        """What a bar along `points` cuts. Bars that only pass each other leave room for their `ribs`."""
        radius = (over_ribs(diameter) if ribs else diameter) / 2
        low = np.minimum(points[:-1], points[1:]) - radius
        high = np.maximum(points[:-1], points[1:]) + radius
        near = np.flatnonzero(((self._low < high.max(axis=0)) & (self._high > low.min(axis=0))).all(axis=1))
        mine, theirs = np.nonzero(_meet(low, high, self._low[near], self._high[near]))
        if len(mine):
            pieces = self._pieces[near[theirs]]
            p, q = nearest_points(points[mine], points[mine + 1], pieces[:, :3], pieces[:, 3:6])
            gaps = np.linalg.norm(p - q, axis=1) - radius - pieces[:, 7 if ribs else 6]
            cut = np.flatnonzero(gaps < -TOUCH)
            seen = set()
            for i in cut[np.argsort(gaps[cut], kind="stable")]:
                name = self._names[int(pieces[i, 8])]
                if name not in seen and name not in ignore:
                    seen.add(name)
                    yield name, float(gaps[i]), (p[i] + q[i]) / 2

        meets = _meet(low, high, self._prism_bounds[:, 0], self._prism_bounds[:, 1])
        for index in np.flatnonzero(meets.any(axis=0)):
            name, prism = self._prisms[index]
            if name in ignore:
                continue
            first, last = np.flatnonzero(meets[:, index])[[0, -1]]
            samples = _sampled(points[first : last + 2])
            box = self._prism_bounds[index]
            samples = samples[((samples > box[0] - radius) & (samples < box[1] + radius)).all(axis=1)]
            if len(samples):
                gaps = to_prism(prism.frame.to_local(samples), prism.ring, prism.depth) - radius
                if gaps.min() < -TOUCH:
                    yield name, float(gaps.min()), samples[gaps.argmin()]

    def blocker(self, points: Array, diameter: float, *, ribs: bool = True, ignore: Collection[str] = ()) -> str:
        """The name of something in the way, or "" where there is room."""
        return next((hit[0] for hit in self.hits(points, diameter, ribs=ribs, ignore=ignore)), "")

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
        alone = Room([Obstacle("", body)])
        for piece in self._pieces[((self._low < high) & (self._high > low)).all(axis=1)]:
            for _, gap, point in alone.hits(piece[:6].reshape(2, 3), 2 * piece[6], ribs=False):
                yield self._names[int(piece[8])], gap, point
        for (name, prism), box in zip(self._prisms, self._prism_bounds, strict=True):
            if (box[0] < high).all() and (box[1] > low).all() and (depth := box_overlap(body, prism)) > TOUCH:
                yield name, -depth, (np.maximum(low, box[0]) + np.minimum(high, box[1])) / 2

    def body_blocker(self, body: Body) -> str:
        return next((hit[0] for hit in self.body_hits(body)), "")

    def part_blocker(self, parts: Iterable[Part]) -> str:
        return next(filter(None, (self.body_blocker(part.body) for part in parts)), "")


def label(bar: Bar) -> str:
    return f"{bar.name} {bar.mark}".strip()


def _meet(low: Array, high: Array, other_low: Array, other_high: Array) -> np.ndarray:
    """Which of the first boxes (rows) overlap which of the others (columns)."""
    meets = np.ones((len(low), len(other_low)), dtype=bool)
    for axis in range(3):
        meets &= (low[:, axis, None] < other_high[:, axis]) & (high[:, axis, None] > other_low[:, axis])
    return meets


def _sampled(points: Array) -> Array:
    along = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))])
    at = np.linspace(0, along[-1], math.ceil(along[-1] / _SAMPLE) + 1)
    return np.column_stack([np.interp(at, along, points[:, axis]) for axis in range(3)])
