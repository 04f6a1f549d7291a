"""Chains of dimensions, and the directions that views look in.

An axis is named "x", "y" or "z". The side of a view on which a chain stands is named by a sign and an axis, so that
"-z" is below the member. Of the two sides of a member, `left` has the greater y, and `right` the smaller.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from bsfgeom.model.bars import Bar
from bsfgeom.model.bodies import Tube
from bsfgeom.model.detail import Detail
from bsfgeom.model.space import Vec, X, Y, Z, dot, scale, unit
from bsfgeom.model.views import Dimension

FROM_ABOVE = scale(Z, -1)
FROM_THE_JOINT = unit((1.0, 1.25, -0.8))  # an isometric that shows a beam's end face
FROM_THE_SPAN = unit((-1.0, 1.25, -0.8))  # an isometric that shows a support's face
_AXES = {"x": X, "y": Y, "z": Z}


@dataclass(frozen=True)
class _Run:
    """Equal spaces in a row of bars, which one figure dimensions."""

    mark: str  # empty for a space that begins or ends at the row's datum
    pitch: float
    count: int
    end: float  # the station of its last bar


def _towards(side: str) -> Vec:
    """Return the direction that a name such as "-z" stands for."""
    sign, axis = side[0], side[1]
    return scale(_AXES[axis], 1 if sign == "+" else -1)


def chain(axis: str, side: str, *points: Vec, names: Sequence[str] = ()) -> Dimension:
    """Return the distances between `points` along `axis`, to be drawn on `side` of the view.

    The points may come in any order. Of those at one station, the first is kept. `names` are the words before the
    figures, in rising order along the axis.
    """
    along = _AXES[axis]
    by_station: dict[float, Vec] = {}
    for point in points:
        station = round(dot(point, along), 1)
        if station not in by_station:
            by_station[station] = point
    rising = tuple(by_station[station] for station in sorted(by_station))
    return Dimension(rising, along, _towards(side), names=tuple(names))


def level_chain(side: str, top: Vec, marked_points: Iterable[tuple[str, Vec]], foot: Vec) -> Dimension:
    """Return the chain from `top` down to `foot`, through points that each have a bar's mark.

    Each figure says what it lies between, since two levels may lie close together.
    """
    point_at: dict[int, Vec] = {}
    marks_at: dict[int, list[str]] = {}
    for mark, point in marked_points:
        level = math.floor(point[2] - top[2] + 0.5 + 1e-6)  # to the nearest mm, with a half always rounded up
        if level not in point_at:
            point_at[level] = point
            marks_at[level] = []
        if mark not in marks_at[level]:
            marks_at[level].append(mark)

    rising = sorted(point_at)
    labels = [", ".join(marks_at[level]) for level in rising]
    names = [""]  # the figure next to the foot has no name
    for lower, upper in pairwise(labels):
        names.append(lower if upper == lower else f"{upper} to {lower}")
    if labels:
        names.append(f"to {labels[-1]}")
    return chain("z", side, foot, *(point_at[level] for level in rising), top, names=names)


def row_chain(axis: str, side: str, datum: Vec, bars: Iterable[Bar]) -> Dimension:
    """Return the chain from `datum` through rows of links. An even run of one mark is one figure."""
    index = "xyz".index(axis)
    mark_at: dict[float, str] = {}
    for bar in bars:
        for frame in bar.frames:
            mark_at[round(frame.origin[index], 1)] = bar.mark
    mark_at[datum[index]] = ""
    runs = _runs(mark_at)

    points = []
    for station in (min(mark_at), *(run.end for run in runs)):
        point = list(datum)
        point[index] = station
        points.append((point[0], point[1], point[2]))
    counts = tuple(run.count for run in runs)
    names = tuple(run.mark if run.count > 1 else "" for run in runs)
    return Dimension(tuple(points), _AXES[axis], _towards(side), runs=counts, names=names)


def _runs(mark_at: dict[float, str]) -> list[_Run]:
    """Return the spaces between stations as runs. A space has the mark of the bar at its end."""
    runs: list[_Run] = []
    for start, end in pairwise(sorted(mark_at)):
        pitch = round(end - start, 1)
        mark = mark_at[end] if mark_at[start] else ""
        if mark and runs and runs[-1].mark == mark and runs[-1].pitch == pitch:
            runs[-1] = _Run(mark, pitch, runs[-1].count + 1, end)
        else:
            runs.append(_Run(mark, pitch, 1, end))
    return runs


def extents(detail: Detail) -> tuple[Vec, Vec]:
    """Return the lowest and the highest corner of the concrete that is modelled round a detail."""
    assert detail.stub
    low, high = detail.stub.body.bounds()
    x0, y0, z0 = low.tolist()
    x1, y1, z1 = high.tolist()
    return (x0, y0, z0), (x1, y1, z1)


def outer_edges(tube: Tube, axis: str) -> tuple[int, int]:
    """Return where the outside of one bar begins and ends along `axis`, in whole mm."""
    index = "xyz".index(axis)
    low, high = tube.bounds()
    return round(float(low[index])), round(float(high[index]))


def origins(bars: Iterable[Bar]) -> list[Vec]:
    """Return the point at which each piece of these bars is placed."""
    return [frame.origin for bar in bars for frame in bar.frames]
