"""Choose one leg for each bar of a group, so that all of them keep clear of each other and of the obstacles."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.course import Course, cut
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.detailing.routing.obstacles import Obstacles

SHARE = 260  # tests for one set of choices, so that a hopeless radius leaves effort for the next
MOST_NAMED = 3  # of the things that were in the way
MIRROR = np.array([1.0, -1.0, 1.0])  # turns a leg's points into those of the bar's other leg


@dataclass
class Effort:
    """Bounds a search by its count of tests, not by the clock, so that a result never depends on the machine."""

    left: int
    blockers: Counter[str] = field(default_factory=Counter)  # how many legs each thing was in the way of

    def in_the_way(self, otherwise: str) -> str:
        """Name the things that were most often in the way, or return `otherwise` where nothing was."""
        names = [name for name, _ in self.blockers.most_common(MOST_NAMED)]
        return ", ".join(names) or otherwise


class Choices:
    """The legs that one bar can have, which can be gone through any number of times. Each None is skipped.

    A leg is made only when a search first comes to it, since the search mostly takes one of the first few.
    """

    def __init__(self, legs: Iterable[Leg | None]) -> None:
        self._made: list[Leg] = []
        self._to_come = iter(legs)

    def __iter__(self) -> Iterator[Leg]:
        index = 0
        while index < len(self._made) or self._make_next():
            yield self._made[index]
            index += 1

    def __bool__(self) -> bool:
        return bool(self._made) or self._make_next()

    def _make_next(self) -> bool:
        """Make one more leg, and say whether there was one."""
        for leg in self._to_come:
            if leg is not None:
                self._made.append(leg)
                return True
        return False


class Search:
    """Tests legs against the obstacles and against each other, and charges each test to the `effort`.

    `faces` gives the two faces of the concrete that lie along the plane of a leg's bend. With `bends`, each bend has
    to have the a_b that it needs. A leg may lie against the obstacles that are named in `touching`.
    """

    def __init__(
        self,
        obstacles: Obstacles,
        cage: Cage,
        effort: Effort,
        faces: Callable[[Leg], tuple[float, float]],
        *,
        bends: bool = True,
        touching: Collection[str] = (),
    ) -> None:
        self.obstacles = obstacles
        self.cage = cage
        self.effort = effort
        self.faces = faces
        self.bends = bends
        self.touching = touching
        self._blockers: dict[Course, str] = {}

    def fit(
        self,
        choices: Sequence[Choices | Sequence[Leg]],
        promising: Callable[[list[Leg]], bool],
        *,
        ordered: bool = True,
    ) -> list[Leg] | None:
        """Return one leg from each of the `choices`, or None where this call's share of the effort finds no such set.

        `promising` says whether the legs that are chosen so far are worth going on with. With `ordered`, each bar
        takes a later rank than the one before, so that they nest.
        """
        if not all(choices):
            return None
        stop_at = max(self.effort.left - SHARE, 0)
        return _DepthFirst(self, choices, promising, ordered, stop_at).complete([])

    def has_room(self, leg: Leg) -> bool:
        """Say whether the bar would have room if it were alone. What is in its way is noted in the effort."""
        self.effort.left -= 1
        if not leg.clear_of_itself:
            self.effort.blockers["its own other end"] += 1
            return False
        if self.bends and not self._bends_hold_alone(leg):
            return False
        if leg.course not in self._blockers:
            self._blockers[leg.course] = self._blocker(leg)
        blocker = self._blockers[leg.course]
        if blocker:
            self.effort.blockers[blocker] += 1
        return not blocker

    def clear_each_other(self, leg: Leg, other: Leg) -> bool:
        """Say whether two legs neither cut each other nor crowd each other's bends."""
        self.effort.left -= 1
        if self.bends and (_crowds_a_bend(other, leg) or _crowds_a_bend(leg, other)):
            return False
        return not cut(leg.course, other.course)

    def _bends_hold_alone(self, leg: Leg) -> bool:
        for middle, least_a_b in zip(leg.course.bend_middles, leg.least_a_b, strict=True):
            if leg.own_a_b(middle, self.faces(leg)) < least_a_b:
                return False
        return True

    def _blocker(self, leg: Leg) -> str:
        """Return the name of an obstacle that either of the bar's legs cuts, or "" where there is none."""
        points = leg.course.points
        may_touch = (leg.seat.name, *self.touching)
        blocker = self.obstacles.blocker(points, leg.diameter, ignore=may_touch)
        if not blocker:
            blocker = self.obstacles.blocker(points * MIRROR, leg.diameter, ignore=may_touch)
        if not blocker and self.touching:
            # What a leg lies against leaves no room for the ribs, but the leg's core must not cut it.
            blocker = self.obstacles.blocker(points, leg.diameter, ribs=False, ignore=(leg.seat.name,))
        return blocker


def _crowds_a_bend(neighbour: Leg, leg: Leg) -> bool:
    """Say whether `neighbour` leaves a bend of `leg` too small an a_b, which is half the way between them."""
    for middle, least_a_b in zip(leg.course.bend_middles, leg.least_a_b, strict=True):
        if least_a_b and neighbour.course.distance(middle) < 2 * least_a_b:
            return True
    return False


@dataclass
class _DepthFirst:
    """One search through a set of choices, in their order of preference.

    A test is made only when the search comes to it, and only once. The order of the tests decides where the effort
    runs out, and so which steel is found.
    """

    search: Search
    choices: Sequence[Choices | Sequence[Leg]]
    promising: Callable[[list[Leg]], bool]
    ordered: bool
    stop_at: int  # the effort that is left when the search gives up
    _has_room: dict[Leg, bool] = field(default_factory=dict)
    _clear_pairs: dict[tuple[Leg, Leg], bool] = field(default_factory=dict)

    def complete(self, chosen: list[Leg]) -> list[Leg] | None:
        """Return the `chosen` legs and one for each further bar, or None where no such set is found."""
        if len(chosen) == len(self.choices):
            return chosen
        effort = self.search.effort
        effort.left -= 1
        for leg in self.choices[len(chosen)]:
            if effort.left <= self.stop_at:
                break
            if self.ordered and chosen and leg.rank <= chosen[-1].rank:
                continue
            if self._can_join(leg, chosen):
                found = self.complete([*chosen, leg])
                if found:
                    return found
        return None

    def _can_join(self, leg: Leg, chosen: list[Leg]) -> bool:
        """Say whether `leg` can lie with the `chosen` ones. The tests that cost no effort come first."""
        known_to_be_blocked = leg in self._has_room and not self._has_room[leg]
        if known_to_be_blocked:
            return False
        for other in chosen:
            parallel = other.sideways == leg.sideways
            if parallel and not self.search.cage.apart(leg.position, other.position):
                return False
        if not self.promising([*chosen, leg]):
            return False
        if leg not in self._has_room:
            self._has_room[leg] = self.search.has_room(leg)
        if not self._has_room[leg]:
            return False
        for other in reversed(chosen):
            if (leg, other) not in self._clear_pairs:
                self._clear_pairs[leg, other] = self.search.clear_each_other(leg, other)
            if not self._clear_pairs[leg, other]:
                return False
        return True
