"""How far the rods of a node's boxes run: past each other, stopping short, or on into the opposite box's."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations

import numpy as np

from bsfgeom.detailing.column.layout import Seated
from bsfgeom.detailing.routing.shapes import up_to
from bsfgeom.model.space import Array, dot

CLEARS = (10.0, 1.0)  # between the steel of two boxes: as we would like it, and at the least
BUTT = 2.0  # between two rods in their coupling nut
STEP = 10


class _Reach:
    """The boxes round one column box's steel, in the node's axes, for any length of its rods."""

    def __init__(self, seated: Seated) -> None:
        self.least, parts = seated.rod, seated.parts
        self.boxes, self.moves = np.array([part.body.bounds() for part in parts]), np.zeros((len(parts), 2, 3))
        inwards = -np.array(seated.frame.x)
        for move, part in zip(self.moves, parts, strict=True):
            if part.form in ("plate", "nut"):
                move[:] = inwards
            elif part.form == "rod":
                move[int(inwards.sum() > 0)] = inwards

    def at(self, rod: float) -> Array:
        return np.asarray(self.boxes + (rod - self.least) * self.moves)


def _gap(a: Array, b: Array) -> float:
    """The least, between any two of their boxes, along the axis on which those lie furthest apart."""
    return float(np.maximum(a[:, None, 0] - b[:, 1], b[:, 0] - a[:, None, 1]).max(axis=2).min())


def meeting(boxes: Sequence[Seated], *, rods: bool = True) -> tuple[int, int] | None:
    """Two that cut each other, with their `rods` or without."""
    steel = [np.array([p.body.bounds() for p in seated.parts if rods or p.form == "unit"]) for seated in boxes]
    pairs = (pair for pair in combinations(range(len(boxes)), 2) if boxes[pair[0]].coupled_to != pair[1])
    return next(((a, b) for a, b in pairs if _gap(steel[a], steel[b]) < 0), None)


@dataclass(frozen=True, eq=False)
class _Option:
    """For one box, or for two that share their rods."""

    seated: Mapping[int, Seated]
    steel: Array
    depth: float  # that the rods reach; the greater, the better
    gaps: dict[_Option, float] = field(default_factory=dict)

    def gap(self, other: _Option) -> float:
        if other not in self.gaps:
            self.gaps[other] = other.gaps[self] = _gap(self.steel, other.steel)
        return self.gaps[other]


def _own_rods(index: int, seated: Seated, longest: float) -> list[_Option]:
    reach, past = _Reach(seated), seated.box.unit.plate_length
    lengths = range(int(longest), int(seated.rod) - 1, -STEP)
    return [_Option({index: replace(seated, rod=rod)}, reach.at(rod), past + rod) for rod in lengths]


def _shared_rods(boxes: Sequence[Seated], a: int, b: int) -> list[_Option]:
    """With the butt nearest the middle first."""
    one, other, t = boxes[a], boxes[b], boxes[a].box.rods.thread
    between = one.box.rods.face - float(one.frame.to_local(np.array(other.frame.point((other.box.rods.face, 0, 0))))[0])
    whole, least = math.floor(between + 2 * t.thread_depth - BUTT), up_to(t.thread_depth + t.coupler_length, STEP)
    options = []
    for rod in sorted(range(int(least), int(whole - least) + 1, STEP // 2), key=lambda rod: abs(2 * rod - whole)):
        pair = {a: replace(one, rod=rod, coupled_to=b, couplers=True), b: replace(other, rod=whole - rod, coupled_to=a)}
        steel = np.array([part.body.bounds() for seated in pair.values() for part in seated.parts])
        options.append(_Option(pair, steel, math.inf))
    return options


def in_line(boxes: Sequence[Seated]) -> list[tuple[int, int]]:
    """The pairs of opposite boxes whose rods are alike, and point at each other."""

    def ends(seated: Seated, seen_from: Seated) -> Array:
        rods = seated.box.rods
        points = seen_from.frame.to_local(seated.frame.points(np.array([(0, y, rods.z) for y in rods.ys])))
        return np.sort(points[:, 1:], axis=0)

    return [
        (a, b)
        for (a, one), (b, other) in combinations(enumerate(boxes), 2)
        if dot(one.frame.x, other.frame.x) < 0
        and one.box.rods.thread.name == other.box.rods.thread.name
        and np.abs(ends(one, one) - ends(other, one)).max() < 0.01
    ]


def _chosen(groups: Sequence[Sequence[_Option]], clear: float) -> list[_Option] | None:
    """The first option of each group that leaves one for every later group."""
    if not groups:
        return []
    for option in groups[0]:
        rest = [[other for other in group if option.gap(other) >= clear] for group in groups[1:]]
        if all(rest) and (found := _chosen(rest, clear)) is not None:
            return [option, *found]
    return None


def rod_options(
    boxes: Sequence[Seated], longest: Sequence[float], axes: Sequence[Sequence[int]], shared: Sequence[tuple[int, int]]
) -> Iterator[list[Seated]]:
    """The `boxes` have their least rods. First all reach as far as all can, and then each of the `axes` goes first."""
    groups = {i: _own_rods(i, boxes[i], longest[i]) for i in range(len(boxes)) if not any(i in pair for pair in shared)}
    groups |= {a: _shared_rods(boxes, a, b) for a, b in shared}

    def evenly(fixed: Sequence[_Option], rows: Sequence[int], clear: float, way: int) -> list[_Option] | None:
        """The `rows`' least depth is made greatest, with the `fixed` as they are and any others at any length.

        With a `way` of -1 they then stop at that depth, and with 1 each goes as much further as it can.
        """
        mine = [groups[i] for i in rows if i in groups]
        rest = [g for i, g in groups.items() if i not in rows and not any(i in option.seated for option in fixed)]

        def reaching(depth: float) -> list[_Option] | None:
            long = (
                [option for option in group if option.depth >= depth][:: way if group[0].depth < math.inf else 1]
                for group in mine
            )
            return _chosen([*([option] for option in fixed), *long, *(group[::-1] for group in rest)], clear)

        depths = sorted({option.depth for group in mine for option in group}) or [0]
        best = bisect_left(depths, True, key=lambda depth: reaching(depth) is None)
        found = reaching(depths[best - 1]) if best else None
        return found and found[: len(fixed) + len(mine)]

    if not all(groups.values()):
        return
    for turns, way in (([[*axes[0], *axes[1]]], -1), (axes, -1), (axes[::-1], -1), (axes, 1)):
        for clear in CLEARS:
            fixed: list[_Option] | None = []
            for rows in turns:
                fixed = None if fixed is None else evenly(fixed, rows, clear, way)
            if fixed:
                seated = {i: each for option in fixed for i, each in option.seated.items()}
                yield [seated[i] for i in range(len(boxes))]
                break
        else:
            return
