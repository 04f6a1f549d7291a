"""How far the rods of a node's boxes run: past each other where their levels allow, and else stopping short."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from bsfgeom.detailing.column.layout import Seated
from bsfgeom.model.space import Array

CLEAR = 10.0  # between the steel of two boxes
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


def _meet(a: Array, b: Array, clear: float) -> bool:
    return bool(((a[:, None, 0] < b[:, 1] + clear) & (a[:, None, 1] > b[:, 0] - clear)).all(axis=2).any())


def meeting(boxes: Sequence[Seated]) -> tuple[int, int] | None:
    """Two that cut each other."""
    steel = [_Reach(seated).boxes for seated in boxes]
    return next(((a, b) for a, b in combinations(range(len(boxes)), 2) if _meet(steel[a], steel[b], 0)), None)


def grown(boxes: Sequence[Seated], longest: Sequence[float], turns: Iterable[Sequence[int]]) -> list[Seated]:
    """From their least lengths. The rods of each of the `turns` grow together, until they meet others."""
    reaches, rods = [_Reach(seated) for seated in boxes], [seated.rod for seated in boxes]

    def free(i: int, trial: Sequence[float]) -> bool:
        others = (reach.at(rod) for j, (reach, rod) in enumerate(zip(reaches, trial, strict=True)) if j != i)
        return trial[i] <= longest[i] and not any(_meet(reaches[i].at(trial[i]), other, CLEAR) for other in others)

    for growing in turns:
        while growing:
            trial = [rod + STEP * (i in growing) for i, rod in enumerate(rods)]
            if len(able := [i for i in growing if free(i, trial)]) == len(growing):
                rods = trial
            growing = able
    return [replace(seated, rod=rod) for seated, rod in zip(boxes, rods, strict=True)]
