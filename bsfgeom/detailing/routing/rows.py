"""Rows of closed links, each link moved as little as it takes to clear what is in its way."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from bsfgeom.catalog import over_ribs
from bsfgeom.design.materials import Materials
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.shapes import link, up_to
from bsfgeom.model.bars import Bar
from bsfgeom.model.centreline import fine
from bsfgeom.model.space import Frame

FURTHEST_ON = 120  # how far a link may move past its place, where no place before it is free
UNCOUNTED = 10_000  # more links than any row has


def closest_pitch(diameter: float, materials: Materials) -> float:
    """8.2 between the legs, and room for the two ends that lie side by side."""
    return up_to(max(diameter + materials.clear_spacing(diameter), 2 * over_ribs(diameter) + 5), 5)


def open_pitch(diameter: float, materials: Materials) -> float:
    """8.2 holds between the closures too."""
    return diameter + over_ribs(diameter) + materials.clear_spacing(diameter)


def crowding(bars: Sequence[Bar], materials: Materials) -> list[str]:
    tight = [
        bar.mark
        for bar in bars
        if bar.sprung
        and any(math.dist(a.origin, b.origin) < open_pitch(bar.diameter, materials) for a, b in pairwise(bar.frames))
    ]
    words = "at their closures the links are closer than EN 1992-1-1 8.2 asks. Spread the closures round the corners."
    return [f"{', '.join(tight)}: {words}"] if tight else []


def half_thickness(diameter: float) -> float:
    return (diameter + over_ribs(diameter)) / 2


@dataclass(frozen=True)
class Row:
    mark: str
    name: str
    member: str
    materials: Materials
    width: float  # outer
    height: float
    diameter: float
    frame: Callable[[float], Frame]  # of a link at this distance along the row

    def lay(
        self,
        room: Obstacles,
        start: float,
        pitch: float,
        *,
        until: float = math.inf,
        count: int = UNCOUNTED,
        after: float = -math.inf,
        limit: float = math.inf,
        hooks: Sequence[bool] = (True, False),
    ) -> tuple[Bar, list[float]] | str:
        """Links from `start` until one has reached `until`, or there are `count`; or else what is in the way.

        An even row is preferred to the preferred kind of closure. `after` is the link before the row, and no link is
        aimed past `limit`.
        """
        blocker = "the link's own bends, which need a larger section"
        closest, clear = closest_pitch(self.diameter, self.materials), self.materials.clear_spacing(self.diameter)
        for moving in (False, True):
            for hooked in sorted(hooks) if moving else hooks:
                if not (made := link(self.width, self.height, self.diameter, hooked, self.materials.bender)):
                    continue
                points = fine(made[1])
                places: list[float] = []
                while not places or (places[-1] < until and len(places) < count):
                    target = min(places[-1] + pitch if places else start, limit)
                    least = places[-1] + closest if places else after + closest if after > -math.inf else start
                    if places and limit < least:
                        until = places[-1]
                        continue
                    shifts = [*range(0, int(least - target) - 1, -5), *range(5, FURTHEST_ON + 1, 5)] if moving else [0]
                    for shift in shifts:
                        cut = room.link_blocker(self.frame(target + shift).points(points), self.diameter, clear)
                        if not cut:
                            places.append(target + shift)
                            break
                        blocker = cut
                    else:
                        break
                else:
                    frames = tuple(map(self.frame, places))
                    return Bar(
                        self.mark, self.name, self.member, self.materials.grade, made[0], frames, made[1]
                    ), places
        return blocker

    def between(
        self, room: Obstacles, stations: Sequence[float], sideways: Sequence[float]
    ) -> tuple[Bar, list[float]] | None:
        """A set of links, one at each of the offsets `sideways`, in each gap of the `stations` that has room."""
        best: tuple[Bar, list[float]] | None = None
        for made in filter(
            None,
            (link(self.width, self.height, self.diameter, hooked, self.materials.bender) for hooked in (False, True)),
        ):
            points, places, frames = fine(made[1]), list[float](), list[Frame]()
            for before, after in pairwise(stations):
                middle, play = (
                    round((before + after) / 2),
                    int((after - before) / 2 - 2 * half_thickness(self.diameter)),
                )
                for shift in sorted(range(-play // 5 * 5 + 5, play + 1, 5), key=abs) or [0]:
                    at = self.frame(middle + shift)
                    across = [replace(at, origin=at.point((0, y, 0))) for y in sideways]
                    if not any(room.blocker(frame.points(points), self.diameter, ribs=False) for frame in across):
                        places.append(middle + shift)
                        frames += across
                        break
            if places and (not best or len(places) > len(best[1])):
                best = (
                    Bar(self.mark, self.name, self.member, self.materials.grade, made[0], tuple(frames), made[1]),
                    places,
                )
            if len(places) == len(stations) - 1:
                break
        return best
