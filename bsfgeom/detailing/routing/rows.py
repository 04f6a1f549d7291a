"""Rows of closed links, each link moved as little as it takes to clear what is in its way."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from bsfgeom.catalog import over_ribs
from bsfgeom.design.materials import Materials
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.shapes import ROUND, Link, link, up_to
from bsfgeom.model.bars import Bar
from bsfgeom.model.calculation import Caution
from bsfgeom.model.centreline import fine
from bsfgeom.model.space import Array, Frame

FURTHEST_ON = 120  # how far a link may move past its place, where no place before it is free
SHIFT_STEP = 5  # a link is moved by multiples of this
BETWEEN_CLOSURES = 5  # the least gap between the ends of two links, over their ribs
UNCOUNTED = 10_000  # more links than any row has


def closest_pitch(diameter: float, materials: Materials) -> float:
    """Return the least round pitch that keeps 8.2 between the legs, with room for the two ends side by side."""
    for_legs = diameter + materials.clear_spacing(diameter)
    for_closures = 2 * over_ribs(diameter) + BETWEEN_CLOSURES
    return up_to(max(for_legs, for_closures), ROUND)


def open_pitch(diameter: float, materials: Materials) -> float:
    """Return the least pitch at which 8.2 holds between the closures too."""
    return diameter + over_ribs(diameter) + materials.clear_spacing(diameter)


def half_thickness(diameter: float) -> float:
    """Return how far a link reaches to each side of its place, at the closure where its ends lie side by side."""
    return (diameter + over_ribs(diameter)) / 2


def crowding(bars: Sequence[Bar], materials: Materials) -> list[Caution]:
    """Return a warning that names the links among `bars` whose closures lie too close, if there are any."""
    marks = [bar.mark for bar in bars if bar.sprung and _closures_crowd(bar, materials)]
    if not marks:
        return []
    words = "at their closures the links are closer than EN 1992-1-1 8.2 asks. Spread the closures round the corners."
    return [Caution(words, tuple(marks))]


def _closures_crowd(links: Bar, materials: Materials) -> bool:
    least = open_pitch(links.diameter, materials)
    return any(math.dist(a.origin, b.origin) < least for a, b in pairwise(links.frames))


class LaidRow(NamedTuple):
    """The links of a row, as they came to lie."""

    bar: Bar
    places: list[float]  # their distances along the row


@dataclass(frozen=True)
class _Spacing:
    """Where the links of a row are wanted. `Row.lay` says what the figures mean."""

    start: float
    pitch: float
    closest: float  # the least pitch
    until: float
    count: int
    after: float
    limit: float

    def wants_more(self, places: Sequence[float]) -> bool:
        """Say whether the row needs a link after those at `places`, and has room for one within its limit."""
        if not places:
            return True
        return places[-1] < self.until and len(places) < self.count and self.earliest(places) <= self.limit

    def target(self, places: Sequence[float]) -> float:
        """Return where the next link should lie."""
        evenly = places[-1] + self.pitch if places else self.start
        return min(evenly, self.limit)

    def earliest(self, places: Sequence[float]) -> float:
        """Return how far back the next link may be moved."""
        if places:
            return places[-1] + self.closest
        if self.after > -math.inf:
            return self.after + self.closest
        return self.start

    def candidates(self, places: Sequence[float]) -> list[float]:
        """Return the places to try for a next link that may move: its target, back from it, and then on from it."""
        target = self.target(places)
        furthest_back = int(self.earliest(places) - target)
        back = range(0, furthest_back - 1, -SHIFT_STEP)
        on = range(SHIFT_STEP, FURTHEST_ON + 1, SHIFT_STEP)
        return [target + shift for shift in (*back, *on)]


@dataclass(frozen=True)
class Row:
    """A row of like links that is still to be laid."""

    mark: str
    name: str
    member: str
    materials: Materials
    width: float  # outer
    height: float  # outer
    diameter: float
    frame: Callable[[float], Frame]  # of a link at this distance along the row

    def lay(
        self,
        obstacles: Obstacles,
        start: float,
        pitch: float,
        *,
        until: float = math.inf,
        count: int = UNCOUNTED,
        after: float = -math.inf,
        limit: float = math.inf,
        hooks: Sequence[bool] = (True, False),
    ) -> LaidRow | str:
        """Lay links from `start` until one has reached `until`, or there are `count`; or else name what is in the way.

        `after` is the place of the link before the row, and no link is aimed past `limit`. `hooks` lists the kinds of
        closure that may be used, the preferred first: True for 135° hooks, and False for 90° bends. An even row with
        any closure is preferred to an uneven one, and an uneven row is tried with 90° bends first.
        """
        spacing = _Spacing(start, pitch, closest_pitch(self.diameter, self.materials), until, count, after, limit)
        blocker = "the link's own bends, which need a larger section"
        for may_move in (False, True):
            closures = sorted(hooks) if may_move else hooks
            for hooked in closures:
                one_link = self._link(hooked)
                if one_link is None:
                    continue
                laid = self._lay_links(obstacles, one_link, spacing, may_move=may_move)
                if isinstance(laid, LaidRow):
                    return laid
                blocker = laid
        return blocker

    def _lay_links(self, obstacles: Obstacles, one_link: Link, spacing: _Spacing, *, may_move: bool) -> LaidRow | str:
        """Lay the row with one kind of link, or else name what is in the way."""
        points = fine(one_link.sprung)
        places: list[float] = []
        while spacing.wants_more(places):
            candidates = spacing.candidates(places) if may_move else [spacing.target(places)]
            place = self._first_free(obstacles, points, candidates)
            if isinstance(place, str):
                return place
            places.append(place)
        return LaidRow(self._bar(one_link, [self.frame(place) for place in places]), places)

    def _first_free(self, obstacles: Obstacles, points: Array, candidates: Sequence[float]) -> float | str:
        """Return the first of the `candidates` at which a link has room, or else what is in the way of the last."""
        clear = self.materials.clear_spacing(self.diameter)
        blocker = ""
        for place in candidates:
            blocker = obstacles.link_blocker(self.frame(place).points(points), self.diameter, clear)
            if not blocker:
                return place
        return blocker

    def between(self, obstacles: Obstacles, stations: Sequence[float], sideways: Sequence[float]) -> LaidRow | None:
        """Lay a set of links, one at each of the offsets `sideways`, in each gap of the `stations` that has room.

        They get 135° hooks only where that fills more gaps than 90° bends do. Return None where no gap has room.
        """
        best: LaidRow | None = None
        for hooked in (False, True):
            one_link = self._link(hooked)
            if one_link is None:
                continue
            laid = self._fill_gaps(obstacles, one_link, stations, sideways)
            most_so_far = len(best.places) if best else 0
            if len(laid.places) > most_so_far:
                best = laid
            if len(laid.places) == len(stations) - 1:
                break
        return best

    def _fill_gaps(
        self, obstacles: Obstacles, one_link: Link, stations: Sequence[float], sideways: Sequence[float]
    ) -> LaidRow:
        points = fine(one_link.sprung)
        places: list[float] = []
        frames: list[Frame] = []
        for before, after in pairwise(stations):
            for place in self._places_in_gap(before, after):
                centre = self.frame(place)
                across = [replace(centre, origin=centre.point((0, y, 0))) for y in sideways]
                if not any(obstacles.blocker(frame.points(points), self.diameter, ribs=False) for frame in across):
                    places.append(place)
                    frames += across
                    break
        return LaidRow(self._bar(one_link, frames), places)

    def _places_in_gap(self, before: float, after: float) -> list[float]:
        """Return the places to try between two other links, from the middle outwards."""
        middle = round((before + after) / 2)
        play = int((after - before) / 2 - 2 * half_thickness(self.diameter))
        shifts = [shift for shift in range(-play + 1, play + 1) if shift % SHIFT_STEP == 0]
        if not shifts:
            return [middle]
        return [middle + shift for shift in sorted(shifts, key=abs)]

    def _link(self, hooked: bool) -> Link | None:
        return link(self.width, self.height, self.diameter, hooked, self.materials.bender)

    def _bar(self, one_link: Link, frames: Sequence[Frame]) -> Bar:
        grade = self.materials.grade
        return Bar(self.mark, self.name, self.member, grade, one_link.shape, tuple(frames), one_link.sprung)
