"""The steel that is in place so far, and whether another piece would cut it."""

from __future__ import annotations

import copy
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bsfgeom.catalog import over_ribs
from bsfgeom.detailing.routing.bounds import Probe, limits_of_body
from bsfgeom.detailing.routing.steel import Hit, Prisms, Wires
from bsfgeom.model.bars import Bar
from bsfgeom.model.bodies import Body, Extrusion, Tube
from bsfgeom.model.centreline import FINE
from bsfgeom.model.detail import Part
from bsfgeom.model.distance import TOUCH, on_polyline
from bsfgeom.model.site import Obstacle
from bsfgeom.model.space import Array

FLAT = 3  # diameters: the thickness of a link whose ends lie side by side


@dataclass(frozen=True, eq=False)
class _HostLink:
    """A link in the user's model, as the box round it."""

    name: str
    low: Array
    high: Array
    axis: int  # the one along which it is flat


class Obstacles:
    """The steel that a further piece has to keep clear of. It never changes: each `with_` returns a new one.

    Each method that is called a blocker returns the name of something in the way, or "" where there is room.
    """

    def __init__(self, obstacles: Iterable[Obstacle] = ()) -> None:
        on_site = list(obstacles)
        bodies = [(obstacle.name, obstacle.body) for obstacle in on_site]
        self._wires = Wires().plus(_wires_among(bodies))
        self._prisms = Prisms().plus(_prisms_among(bodies))
        self._host_links = _links_among(on_site)

    def _with(self, wires: Wires, prisms: Prisms) -> Obstacles:
        changed = copy.copy(self)
        changed._wires = wires
        changed._prisms = prisms
        return changed

    def with_bodies(self, bodies: Iterable[tuple[str, Body]]) -> Obstacles:
        """Return these obstacles and the `bodies`, each of which comes after its name."""
        named = list(bodies)
        return self._with(self._wires.plus(_wires_among(named)), self._prisms.plus(_prisms_among(named)))

    def with_parts(self, parts: Iterable[Part]) -> Obstacles:
        """Return these obstacles and the `parts`."""
        return self.with_bodies((part.name, part.body) for part in parts)

    def with_wires(self, wires: Iterable[tuple[str, Array, float]]) -> Obstacles:
        """Return these obstacles and the `wires`, each of which is a bar's name, polyline and diameter."""
        return self._with(self._wires.plus(list(wires)), self._prisms)

    def with_bars(self, bars: Iterable[Bar]) -> Obstacles:
        """Return these obstacles and the `bars`."""
        return self.with_wires((label(bar), points, bar.diameter) for bar in bars for points in bar.polylines)

    def hits(self, points: Array, diameter: float, *, ribs: bool, ignore: Collection[str] = ()) -> Iterator[Hit]:
        """Yield what a bar along `points` cuts, other than the obstacles that are named in `ignore`.

        Bars that only pass each other leave room for their `ribs`.
        """
        thickness = over_ribs(diameter) if ribs else diameter
        bar = Probe.along(points, thickness / 2)
        yield from self._wires.bar_hits(bar, ribs, ignore)
        yield from self._prisms.bar_hits(bar, ignore)

    def body_hits(self, body: Body) -> Iterator[Hit]:
        """Yield what `body` cuts. No room is left for ribs."""
        if isinstance(body, Tube):
            yield from self.hits(body.line.polyline(FINE), body.diameter, ribs=False)
        else:
            yield from self._wires.body_hits(body)
            yield from self._prisms.body_hits(body)

    def blocker(self, points: Array, diameter: float, *, ribs: bool = True, ignore: Collection[str] = ()) -> str:
        """Name what is in the way of a bar along `points`."""
        return _first_name(self.hits(points, diameter, ribs=ribs, ignore=ignore))

    def bar_blocker(self, bar: Bar, *, ribs: bool = True) -> str:
        """Name what is in the way of any of the bars of one mark."""
        for points in bar.polylines:
            if blocker := self.blocker(points, bar.diameter, ribs=ribs):
                return blocker
        return ""

    def link_blocker(self, points: Array, diameter: float, clear: float) -> str:
        """Name what is in the way of a link, which also has to keep `clear` of the host's links beside it."""
        if host_link := self._host_link_beside(points, diameter, clear):
            return f"{host_link.name}, from which a link keeps {clear:g} mm"
        return self.blocker(points, diameter, ribs=False)

    def body_blocker(self, body: Body) -> str:
        """Name what is in the way of `body`."""
        return _first_name(self.body_hits(body))

    def part_blocker(self, parts: Iterable[Part]) -> str:
        """Name what is in the way of any of the `parts`."""
        for part in parts:
            if blocker := self.body_blocker(part.body):
                return blocker
        return ""

    def cut_when_moved(self, points: Array, diameter: float, shifts: Array) -> np.ndarray | None:
        """Return None where a bar has room, without its ribs. Else mark some of the `shifts` that would give it none.

        Only the point at which it is cut is moved, so this is far quicker than trying each shift.
        """
        hit = next(self.hits(points, diameter, ribs=False), None)
        if hit is None:
            return None
        moved = on_polyline(hit.point, points) + shifts
        reach = diameter / 2 - TOUCH
        limits = limits_of_body(moved.min(axis=0), moved.max(axis=0)) + reach
        by_prisms = self._prisms.surely_near(moved, reach, limits)
        by_wires = self._wires.surely_near(moved, reach, limits)
        return np.asarray(by_prisms | by_wires)

    def _host_link_beside(self, points: Array, diameter: float, clear: float) -> _HostLink | None:
        """Return a link of the host that is parallel to a link along `points`, and less than `clear` from it."""
        if not self._host_links:
            return None
        low = points.min(axis=0)
        high = points.max(axis=0)
        axis = int((high - low).argmin())
        middle = (low[axis] + high[axis]) / 2
        low[axis] = middle - diameter / 2 - clear + TOUCH
        high[axis] = middle + diameter / 2 + clear - TOUCH
        for host_link in self._host_links:
            if host_link.axis == axis and (host_link.low < high).all() and (host_link.high > low).all():
                return host_link
        return None


def label(bar: Bar) -> str:
    """Return what a message calls the bar: its name, and its mark if it has one."""
    return f"{bar.name} {bar.mark}".strip()


def _first_name(hits: Iterator[Hit]) -> str:
    hit = next(hits, None)
    return "" if hit is None else hit.name


def _wires_among(bodies: Sequence[tuple[str, Body]]) -> list[tuple[str, Array, float]]:
    return [(name, body.line.polyline(FINE), body.diameter) for name, body in bodies if isinstance(body, Tube)]


def _prisms_among(bodies: Sequence[tuple[str, Body]]) -> list[tuple[str, Extrusion]]:
    return [(name, body) for name, body in bodies if isinstance(body, Extrusion)]


def _links_among(obstacles: Sequence[Obstacle]) -> list[_HostLink]:
    """Return the host's links: the bars that are flat along one axis, and along no other."""
    links = []
    for obstacle in obstacles:
        if not obstacle.reinforcement or not isinstance(obstacle.body, Tube):
            continue
        low, high = obstacle.body.bounds()
        sizes = high - low
        if np.count_nonzero(sizes < FLAT * obstacle.body.diameter) == 1:
            links.append(_HostLink(obstacle.name, low, high, int(sizes.argmin())))
    return links
