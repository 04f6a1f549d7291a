"""Chains of dimensions, and the directions that views look in."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from itertools import groupby, pairwise

from bsfgeom.model.bars import Bar
from bsfgeom.model.detail import Detail
from bsfgeom.model.space import Vec, X, Y, Z, dot, scale, unit
from bsfgeom.model.views import Dimension

POKER = 60
RODS_IN = "Screw each rod right home. Lock its plate between two nuts, with 5 mm of thread left at the end."
_AXES = {"x": X, "y": Y, "z": Z}
FROM_THE_JOINT, FROM_THE_SPAN = unit((1.0, 1.25, -0.8)), unit((-1.0, 1.25, -0.8))


def towards(side: str) -> Vec:
    """The direction that a name such as "-z" stands for."""
    return scale(_AXES[side[1]], 1 if side[0] == "+" else -1)


def chain(axis: str, side: str, *points: Vec, names: Sequence[str] = ()) -> Dimension:
    along = _AXES[axis]
    by_station = {round(dot(point, along), 1): point for point in reversed(points)}
    return Dimension(tuple(by_station[s] for s in sorted(by_station)), along, towards(side), names=tuple(names))


def levels(side: str, top: Vec, named: Iterable[tuple[str, Vec]], foot: Vec) -> Dimension:
    """Downwards from `top`. Each figure says what it lies between, since two levels may lie close together."""
    at: dict[int, tuple[Vec, list[str]]] = {}
    for name, point in named:
        at.setdefault(math.floor(point[2] - top[2] + 0.5 + 1e-6), (point, []))[1].append(name)
    rising = [at[level] for level in sorted(at)]
    marks = [", ".join(dict.fromkeys(names)) for _, names in rising]
    names = (f"{upper} to {lower}".strip() if upper != lower else lower for lower, upper in pairwise([*marks, ""]))
    return chain("z", side, foot, *(point for point, _ in rising), top, names=("", *names))


def row_chain(axis: str, side: str, start: Vec, bars: Iterable[Bar]) -> Dimension:
    """From `start` through rows of links. An even run of one mark is one figure."""
    i = "xyz".index(axis)
    marks = {round(frame.origin[i], 1): bar.mark for bar in bars for frame in bar.frames} | {start[i]: ""}
    stations = sorted(marks)
    spans = [(round(b - a, 1), marks[a] and marks[b], b) for a, b in pairwise(stations)]
    runs = [(mark, list(run)) for (_, mark), run in groupby(spans, lambda span: (span[0], span[1] or span[2]))]

    def at(station: float) -> Vec:
        x, y, z = (station if j == i else start[j] for j in range(3))
        return x, y, z

    points = (at(stations[0]), *(at(run[-1][2]) for _, run in runs))
    names = tuple(run[0][1] if len(run) > 1 else "" for _, run in runs)
    return Dimension(points, _AXES[axis], towards(side), tuple(len(run) for _, run in runs), names)


def extents(detail: Detail) -> tuple[Vec, Vec]:
    assert detail.stub
    (x0, y0, z0), (x1, y1, z1) = (corner.tolist() for corner in detail.stub.body.bounds())
    return (x0, y0, z0), (x1, y1, z1)


def poker_notes(detail: Detail) -> list[str]:
    """For links that lie too close for a poker."""
    dense = [bar.mark for bar in detail.bars if bar.sprung and bar.pitches and min(bar.pitches) - bar.diameter < POKER]
    words = (
        f"The links {', '.join(dense)} leave less than {POKER} mm for a poker. Do not move them: use self-compacting "
        "concrete, a form vibrator, or a 25 mm needle from beside them."
    )
    return [words] * bool(dense)


def layer_notes(detail: Detail, names: Collection[str], face: str, level: float) -> list[str]:
    """Where the member's own long bars lie. A chain of dimensions cannot tell one layer from another."""
    notes = []
    for name in names:
        layers: dict[tuple[int, float], list[int]] = {}
        for bar in (bar for bar in detail.own_bars if bar.name == name):
            for _, y, z in (frame.origin for frame in bar.frames):
                layers.setdefault((round(abs(z - level)), bar.diameter), []).append(round(y))
        told = [
            f"Ø{d:g} at {height} mm: "
            + ", ".join(
                f"±{y}" if y and -y in ys else f"{y:+}" if y else "0" for y in sorted(ys) if y >= 0 or -y not in ys
            )
            for (height, d), ys in sorted(layers.items())
        ]
        notes += [f"{name}, by layer from the {face}, and in mm from the centre. {'; '.join(told)}."] * bool(told)
    return notes
