"""Make one shear diagram of several: their sum, or one that covers them all. Figures are in mm and kN."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bsfgeom.model.shear_diagram import ShearDiagram, Station
from bsfgeom.model.space import Array

STRAIGHT_WITHIN = 0.001  # of the greatest shear, by which a station that is dropped may lie off the line
SAME_MOMENT = 1e-4  # of a moment, by which another may exceed it and still count as covered
STEPS = 2000  # along the span, at which diagrams are compared
TENTHS_ABOVE = 100  # kN. A diagram with a greater shear is rounded to tenths, and any other to hundredths


@dataclass(frozen=True, eq=False)
class _Sampled:
    """A diagram's shear at the start and at the end of each step between some places, which include its stations."""

    places: Array
    starts: Array
    ends: Array

    @staticmethod
    def of(diagram: ShearDiagram, places: Array) -> _Sampled:
        x, shear, line_load = np.array([(*each.start, each.line_load) for each in diagram.stretches]).T
        within = np.searchsorted(x, places[:-1], side="right") - 1
        starts = shear[within] - line_load[within] * (places[:-1] - x[within])
        return _Sampled(places, starts, starts - line_load[within] * np.diff(places))

    @property
    def moments(self) -> Array:
        """The moment at each place."""
        return np.concatenate([[0.0], np.cumsum((self.starts + self.ends) / 2 * np.diff(self.places))])

    @property
    def diagram(self) -> ShearDiagram:
        places = np.column_stack([self.places[:-1], self.places[1:]]).ravel()
        return _straightened(places, np.column_stack([self.starts, self.ends]).ravel())


def greatest_shear(diagram: ShearDiagram) -> float:
    """Return the size of the greatest shear, of either sign."""
    return max(abs(station.shear) for station in diagram.stations)


def closed(diagram: ShearDiagram) -> ShearDiagram:
    """Return the diagram of the same loads between two pins. End moments add one shear all along a beam."""
    from_end_moments = diagram.left_over / diagram.span
    return ShearDiagram(tuple(Station(x, shear - from_end_moments) for x, shear in diagram.stations))


def added(diagrams: Sequence[ShearDiagram]) -> ShearDiagram:
    """Return the sum of diagrams that have one span."""
    places = np.unique([station.x for diagram in diagrams for station in diagram.stations])
    sampled = [_Sampled.of(diagram, places) for diagram in diagrams]
    starts = np.sum([each.starts for each in sampled], axis=0)
    ends = np.sum([each.ends for each in sampled], axis=0)
    return _Sampled(places, starts, ends).diagram


def covering(diagrams: Sequence[ShearDiagram]) -> ShearDiagram:
    """Return a diagram whose moment is nowhere less than that of any of these.

    One of them that governs everywhere is returned as it is. Otherwise the moment is the least concave curve over all
    of theirs. Its slope starts at the greatest reaction, ends at the greatest reaction, and closes.
    """
    span = max(diagram.span for diagram in diagrams)
    diagrams = [_stretched(diagram, span) for diagram in diagrams]
    stations = [station.x for diagram in diagrams for station in diagram.stations]
    places = np.unique([*stations, *np.linspace(0, span, STEPS, endpoint=False).round()])
    sampled = [_Sampled.of(closed(diagram), places) for diagram in diagrams]
    moments = np.array([each.moments for each in sampled])
    greatest = moments.max(axis=0)
    governs = (moments >= greatest - SAME_MOMENT * np.abs(greatest))[:, 1:-1]
    if governs.all(axis=1).any():
        return diagrams[int(governs.all(axis=1).argmax())]

    corners = _upper_hull(places.tolist(), greatest.tolist())
    chords = np.diff(greatest[corners]) / np.diff(places[corners])
    starts = chords.copy()
    ends = chords.copy()
    # Where the curve follows one diagram, it has that diagram's own shear.
    on_top = np.argmax(moments[:, :-1] + moments[:, 1:], axis=0)
    for edge, (first, last) in enumerate(pairwise(corners)):
        if last == first + 1:
            starts[edge] = sampled[on_top[first]].starts[first]
            ends[edge] = sampled[on_top[first]].ends[first]
    return _Sampled(places[corners], starts, ends).diagram


def starting_within(diagram: ShearDiagram, load: float) -> ShearDiagram:
    """Return a diagram with the same greatest moment, whose first shear is no more than the load.

    What is cut off the shear is made up for by a support that lies a little further out.
    """
    if diagram.reaction <= load:
        return diagram
    stretch = next(each for each in diagram.stretches if each.end.shear <= load)
    reached = stretch.start.x
    if stretch.start.shear > load:
        reached += (stretch.start.shear - load) / stretch.line_load
    further_out = stretch.moment_at(reached) / load - reached
    level = [Station(0, load), Station(reached + further_out, load)]
    rest = [Station(reached, min(stretch.start.shear, load)), *diagram.stations[diagram.stations.index(stretch.end) :]]
    return ShearDiagram((*level, *(Station(x + further_out, shear) for x, shear in rest)))


def tidied(diagram: ShearDiagram) -> ShearDiagram:
    """Return the diagram as one would write it: in round figures, and with no station on a straight line."""
    places, shears = np.array(diagram.stations, dtype=float).T
    decimals = 1 if greatest_shear(diagram) > TENTHS_ABOVE else 2
    stations = _straightened(places.round(), shears).stations
    return ShearDiagram(tuple(Station(x, round(shear, decimals) + 0.0) for x, shear in stations))  # never -0.0


def _stretched(diagram: ShearDiagram, span: float) -> ShearDiagram:
    """Return the same shears over a span that is no shorter. Under downward loads that lowers no moment."""
    if diagram.span == span:
        return diagram
    return ShearDiagram(tuple(Station(span * (x / diagram.span), shear) for x, shear in diagram.stations))


def _upper_hull(x: Sequence[float], y: Sequence[float]) -> list[int]:
    """Return the indices of the points at which a string that is pulled tight over all of them bends."""
    corners: list[int] = []
    for new in range(len(x)):
        while len(corners) > 1:
            before, last = corners[-2:]
            if (y[last] - y[before]) * (x[new] - x[before]) > (y[new] - y[before]) * (x[last] - x[before]):
                break
            corners.pop()
        corners.append(new)
    return corners


def _straightened(places: Array, shears: Array) -> ShearDiagram:
    """Return the diagram through these points, without those that lie on a straight line (Douglas and Peucker)."""
    tolerance = STRAIGHT_WITHIN * float(np.abs(shears).max())

    def bends(first: int, last: int) -> Iterator[int]:
        if last - first < 2 or places[first] == places[last]:
            return
        between = slice(first + 1, last)
        line = np.interp(places[between], places[[first, last]], shears[[first, last]])
        off = np.abs(shears[between] - line)
        if off.max() > tolerance:
            furthest = first + 1 + int(off.argmax())
            yield from bends(first, furthest)
            yield furthest
            yield from bends(furthest, last)

    last = len(places) - 1
    return ShearDiagram(tuple(Station(float(places[i]), float(shears[i])) for i in (0, *bends(0, last), last)))
