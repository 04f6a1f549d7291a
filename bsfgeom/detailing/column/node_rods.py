"""How far the rods of a node's boxes run: past each other, stopping short, or on into the opposite box's.

Each part is taken here as its bounds: its least and its greatest corner, in the node's axes.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from bsfgeom.detailing.column.layout import SeatedBox
from bsfgeom.detailing.hardware import ROD_STEP
from bsfgeom.detailing.routing.shapes import up_to
from bsfgeom.model.detail import Part
from bsfgeom.model.space import Array, dot

CLEARANCES = (10.0, 1.0)  # between the steel of two boxes: as we would like it, and at the least
BUTT = 2.0  # between two rods in their coupling nut
BUTT_STEP = 5  # between the places that are tried for it
IN_LINE_WITHIN = 0.01  # for two rods that are coupled


def clashing_pair(boxes: Sequence[SeatedBox], *, rods: bool = True) -> tuple[int, int] | None:
    """Return the numbers of two boxes that cut each other, with their `rods` or without, if any do."""
    steel = [_bounds(seated.parts if rods else seated.unit_parts) for seated in boxes]
    for one, other in combinations(range(len(boxes)), 2):
        if boxes[one].coupled_to != other and _gap(steel[one], steel[other]) < 0:
            return one, other
    return None


def rod_options(
    boxes: Sequence[SeatedBox], longest: Sequence[float], heavier: Sequence[int], lighter: Sequence[int]
) -> Iterator[list[SeatedBox]]:
    """Yield the boxes with sets of rods that keep clear of each other, the preferred first.

    The `boxes` come with their shortest rods, and `longest` has the limit of each. `heavier` and `lighter` are the
    numbers of the boxes on each of the column's two axes. Rods are coupled only once all else has been tried.
    """
    own = {index: _own_rods(index, seated, longest[index]) for index, seated in enumerate(boxes)}
    yield from _RodSearch(own).arrangements(heavier, lighter)

    if pairs := _pairs_in_line(boxes):
        coupled = {index for pair in pairs for index in pair}
        options = {index: rods for index, rods in own.items() if index not in coupled}
        for one, other in pairs:
            options[one] = _shared_rods(boxes, one, other)
        yield from _RodSearch(options).arrangements(heavier, lighter)


def _bounds(parts: Iterable[Part]) -> Array:
    return np.array([part.body.bounds() for part in parts])


def _gap(one: Array, other: Array) -> float:
    """Return the least gap between two sets of bounds, each pair along the axis on which it lies furthest apart."""
    beyond = one[:, None, 0] - other[:, 1]
    before = other[:, 0] - one[:, None, 1]
    return float(np.maximum(beyond, before).max(axis=2).min())


@dataclass(frozen=True, eq=False)
class _Option:
    """One length for the rods of a box, or for those of two boxes that share them."""

    boxes: Mapping[int, SeatedBox]  # by their numbers
    steel: Array  # the bounds of all their parts
    depth: float  # that the rods reach; the greater, the better. Shared rods reach any depth

    @property
    def shared(self) -> bool:
        return len(self.boxes) > 1


def _own_rods(index: int, seated: SeatedBox, longest: float) -> list[_Option]:
    """Return an option for each length of the box's own rods, the longest first.

    The bounds are moved from those with the shortest rods, which is far quicker than making the parts for each length.
    """
    with_shortest = _bounds(seated.parts)
    movement = _movement(seated)
    options = []
    for rod in range(int(longest), int(seated.rod) - 1, -ROD_STEP):
        steel = with_shortest + (rod - seated.rod) * movement
        options.append(_Option({index: replace(seated, rod=rod)}, steel, seated.box.unit.plate_length + rod))
    return options


def _movement(seated: SeatedBox) -> Array:
    """Return how the bounds of each of the box's parts move as its rods grow by 1 mm."""
    inwards = -np.array(seated.frame.x)
    far_corner = 1 if inwards.sum() > 0 else 0
    movement = np.zeros((len(seated.parts), 2, 3))
    for index, part in enumerate(seated.parts):
        if part.form in ("plate", "nut"):
            movement[index] = inwards
        elif part.form == "rod":
            movement[index, far_corner] = inwards
    return movement


def _shared_rods(boxes: Sequence[SeatedBox], one: int, other: int) -> list[_Option]:
    """Return an option for each place of the butt between two opposite boxes' rods, the nearest the middle first."""
    near = boxes[one]
    far = boxes[other]
    thread = near.box.rods.thread
    far_inserts = np.array(far.frame.point((far.box.rods.face, 0, 0)))
    between_inserts = near.box.rods.face - float(near.frame.to_local(far_inserts)[0])
    both_rods = math.floor(between_inserts + 2 * thread.thread_depth - BUTT)
    shortest = up_to(thread.thread_depth + thread.coupler_length, ROD_STEP)
    lengths = range(int(shortest), int(both_rods - shortest) + 1, BUTT_STEP)
    options = []
    for rod in sorted(lengths, key=lambda rod: abs(2 * rod - both_rods)):
        pair = {
            one: replace(near, rod=rod, coupled_to=other, couplers=True),
            other: replace(far, rod=both_rods - rod, coupled_to=one),
        }
        options.append(_Option(pair, _bounds([*pair[one].parts, *pair[other].parts]), math.inf))
    return options


def _pairs_in_line(boxes: Sequence[SeatedBox]) -> list[tuple[int, int]]:
    """Return the pairs of opposite boxes whose rods are alike, and point at each other."""
    return [(one, other) for one, other in combinations(range(len(boxes)), 2) if _in_line(boxes[one], boxes[other])]


def _in_line(one: SeatedBox, other: SeatedBox) -> bool:
    def rod_axes(seated: SeatedBox) -> Array:
        """Return the y and z of each rod, as the box `one` sees them."""
        rods = seated.box.rods
        in_node = seated.frame.points(np.array([(0, y, rods.z) for y in rods.ys]))
        return np.sort(one.frame.to_local(in_node)[:, 1:], axis=0)

    opposite = dot(one.frame.x, other.frame.x) < 0
    if not opposite or one.box.rods.thread.name != other.box.rods.thread.name:
        return False
    return bool(np.abs(rod_axes(one) - rod_axes(other)).max() < IN_LINE_WITHIN)


@dataclass(frozen=True)
class _Strategy:
    """An order in which the boxes take the room that there is."""

    turns: Sequence[Sequence[int]]  # the boxes of one turn all reach as deep as they all can
    go_further: bool = False  # each then goes on as far as it can, in place of stopping at that depth


class _RodSearch:
    """Chooses one option for each box, so that no two come too close. It keeps the gaps that it has measured."""

    def __init__(self, options: Mapping[int, Sequence[_Option]]) -> None:
        self._options = options  # by the box's number. Two that share their rods are listed under the first
        self._gaps: defaultdict[_Option, dict[_Option, float]] = defaultdict(dict)

    def arrangements(self, heavier: Sequence[int], lighter: Sequence[int]) -> Iterator[list[SeatedBox]]:
        """Yield the boxes with their rods: first all reach as far as all can, and then each axis goes first."""
        if not all(self._options.values()):
            return
        strategies = (
            _Strategy([[*heavier, *lighter]]),
            _Strategy([heavier, lighter]),
            _Strategy([lighter, heavier]),
            _Strategy([heavier, lighter], go_further=True),
        )
        for strategy in strategies:
            chosen = self._follow(strategy)
            if not chosen:
                return
            boxes: dict[int, SeatedBox] = {}
            for option in chosen:
                boxes.update(option.boxes)
            yield [boxes[index] for index in sorted(boxes)]

    def _follow(self, strategy: _Strategy) -> list[_Option] | None:
        """Return an option for each box, at the greatest clearance that leaves one."""
        for clearance in CLEARANCES:
            fixed: list[_Option] = []
            for turn in strategy.turns:
                chosen = self._deepest(fixed, turn, clearance, go_further=strategy.go_further)
                if chosen is None:
                    break
                fixed = chosen
            else:
                return fixed
        return None

    def _deepest(
        self, fixed: Sequence[_Option], turn: Sequence[int], clearance: float, *, go_further: bool
    ) -> list[_Option] | None:
        """Return the `fixed` options, and then those that make the least depth of the boxes in this `turn` greatest.

        The boxes of a later turn have to be left room for rods of some length.
        """
        settled = {index for option in fixed for index in option.boxes}
        now = [self._options[index] for index in turn if index in self._options]
        later = [options for index, options in self._options.items() if index not in turn and index not in settled]

        def reaching(depth: float) -> list[_Option] | None:
            choices = [[option] for option in fixed]
            for options in now:
                deep_enough = [option for option in options if option.depth >= depth]
                if not go_further and not options[0].shared:
                    deep_enough.reverse()  # the shortest first
                choices.append(deep_enough)
            choices += [list(reversed(options)) for options in later]
            return self._first_fit(choices, clearance)

        depths = sorted({option.depth for options in now for option in options})
        if not depths:
            depths = [0]  # this axis has no box
        # Whatever reaches a depth reaches every lesser one, so the first that is out of reach is found by halving.
        out_of_reach = bisect_left(depths, True, key=lambda depth: reaching(depth) is None)
        if out_of_reach == 0:
            return None
        chosen = reaching(depths[out_of_reach - 1])
        assert chosen is not None
        return chosen[: len(fixed) + len(now)]

    def _first_fit(self, choices: Sequence[Sequence[_Option]], clearance: float) -> list[_Option] | None:
        """Return the first option of each of the `choices` that leaves one for each of those after it."""
        if not choices:
            return []
        first, *later = choices
        for option in first:
            remaining = [self._clear_of(option, others, clearance) for others in later]
            if not all(remaining):
                continue
            rest = self._first_fit(remaining, clearance)
            if rest is not None:
                return [option, *rest]
        return None

    def _clear_of(self, option: _Option, others: Sequence[_Option], clearance: float) -> list[_Option]:
        """Return those of the `others` that keep the `clearance` from the `option`."""
        gaps = self._gaps[option]
        for other in others:
            if other not in gaps:
                gaps[other] = _gap(option.steel, other.steel)
                self._gaps[other][option] = gaps[other]
        return [other for other in others if gaps[other] >= clearance]
