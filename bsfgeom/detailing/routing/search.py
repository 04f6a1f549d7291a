"""Choose one leg for each bar of a group, so that all of them keep clear of each other and of the room."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field
from itertools import tee

import numpy as np

from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.course import Course, cut
from bsfgeom.detailing.routing.legs import Leg
from bsfgeom.detailing.routing.obstacles import Obstacles

SHARE = 260  # tests for one set of choices, so that a hopeless radius leaves effort for the next
MIRROR = np.array([1.0, -1.0, 1.0])


@dataclass
class Effort:
    """Bounds a search by its count of tests, not by the clock, so that a result never depends on the machine."""

    left: int
    blockers: Counter[str] = field(default_factory=Counter)

    def in_the_way(self, otherwise: str) -> str:
        return ", ".join(name for name, _ in self.blockers.most_common(3)) or otherwise


class Choices:
    """Legs that are made only when a search comes to them. It mostly takes one of the first few."""

    def __init__(self, legs: Iterable[Leg | None]) -> None:
        (self._legs,) = tee(filter(None, legs), 1)

    def __iter__(self) -> Iterator[Leg]:
        return copy(self._legs)

    def __bool__(self) -> bool:
        return next(iter(self), None) is not None


class Search:
    """Depth first, in the order of preference. A test is made only when the search comes to it."""

    def __init__(
        self,
        room: Obstacles,
        cage: Cage,
        effort: Effort,
        faces: Callable[[Leg], tuple[float, float]],
        *,
        bends: bool = True,
        touching: Collection[str] = (),
    ) -> None:
        self.room, self.cage, self.effort, self.faces = room, cage, effort, faces
        self.bends, self.touching = bends, touching
        self._blockers: dict[Course, str] = {}

    def fit(
        self,
        choices: Sequence[Choices | Sequence[Leg]],
        promising: Callable[[list[Leg]], bool],
        *,
        ordered: bool = True,
    ) -> list[Leg] | None:
        """With `ordered`, each bar takes a later rank than the one before, so that they nest."""
        if not all(choices):
            return None
        stop = max(self.effort.left - SHARE, 0)
        free: dict[Leg, bool] = {}
        pairs: dict[tuple[Leg, Leg], bool] = {}

        def usable(leg: Leg, chosen: list[Leg]) -> bool:
            if not all(o.sideways != leg.sideways or self.cage.apart(leg.spot, o.spot) for o in chosen):
                return False
            if not promising([*chosen, leg]):
                return False
            if leg not in free:
                free[leg] = self._free(leg)
            if not free[leg]:
                return False
            for other in reversed(chosen):
                if (leg, other) not in pairs:
                    pairs[leg, other] = self._clear(leg, other)
                if not pairs[leg, other]:
                    return False
            return True

        def extend(chosen: list[Leg]) -> list[Leg] | None:
            if len(chosen) == len(choices):
                return chosen
            self.effort.left -= 1
            for leg in choices[len(chosen)]:
                if self.effort.left <= stop:
                    break
                in_order = not (ordered and chosen) or leg.rank > chosen[-1].rank
                if in_order and free.get(leg, True) and usable(leg, chosen) and (found := extend([*chosen, leg])):
                    return found
            return None

        return extend([])

    def _free(self, leg: Leg) -> bool:
        self.effort.left -= 1
        if not leg.clear_of_itself:
            self.effort.blockers["its own other end"] += 1
            return False
        needs = zip(leg.course.bend_middles, leg.least_a_b, strict=True)
        if self.bends and any(leg.own_a_b(middle, self.faces(leg)) < least for middle, least in needs):
            return False
        if leg.course not in self._blockers:
            self._blockers[leg.course] = self._blocker(leg)
        if blocker := self._blockers[leg.course]:
            self.effort.blockers[blocker] += 1
        return not blocker

    def _blocker(self, leg: Leg) -> str:
        points, ignore = leg.course.points, (leg.seat.name, *self.touching)
        blocker = self.room.blocker(points, leg.diameter, ignore=ignore)
        blocker = blocker or self.room.blocker(points * MIRROR, leg.diameter, ignore=ignore)
        if self.touching and not blocker:
            blocker = self.room.blocker(points, leg.diameter, ribs=False, ignore=ignore[:1])
        return blocker

    def _clear(self, a: Leg, b: Leg) -> bool:
        self.effort.left -= 1
        for one, other in ((a, b), (b, a)) if self.bends else ():
            for middle, least in zip(one.course.bend_middles, one.least_a_b, strict=True):
                if least and other.course.distance(middle) < 2 * least:
                    return False
        return not cut(a.course, b.course)
