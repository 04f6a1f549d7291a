"""The ledge links P8, and the long bars in the corners of links that have none."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from bsfgeom.design.ledges import LEDGE_PITCH
from bsfgeom.detailing.results import no_room
from bsfgeom.detailing.routing.cage import CORNER_BAR, BarPosition, Cage, passes_through
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.shapes import link
from bsfgeom.model.bars import Bar, Shape
from bsfgeom.model.calculation import Check
from bsfgeom.model.centreline import FINE, CentreLine
from bsfgeom.model.section import Section
from bsfgeom.model.space import Frame

THICKEST = 10  # P8 is as thick as the web's links, up to this
BESIDE = (15, 20, 25, -15, -20)  # from a web link to the ledge link that is tied to it
ROUND_CORNER = 50  # a short link reaches at least this far inside the web's links, to take in their corner bar


def ledge_diameter(cage: Cage) -> float:
    height = cage.section.ledge_height - 2 * cage.cover
    return next(
        (d for d in (min(cage.link, THICKEST), 8) if link(cage.width, height, d, True, cage.materials.bender)), 8
    )


def _ledge_cage(cage: Cage) -> Cage:
    """About the middle of the ledges' width, and from their top."""
    right, left = cage.section.edges
    return replace(cage, section=Section(left - right, cage.section.ledge_height), link=ledge_diameter(cage))


def in_ledge_links(cage: Cage, spot: BarPosition) -> bool:
    section = cage.section
    local = spot._replace(u=spot.u - sum(section.edges) / 2, z=spot.z + section.height - section.ledge_height)
    return bool(section.ledges) and _ledge_cage(cage).holds(local)


def corner_bars(cage: Cage, bars: Sequence[BarPosition], room: Obstacles) -> list[BarPosition]:
    """For each corner of the ledge links, and each bottom corner of the web's, that no bar or strand is near."""
    section, inset = cage.section, cage.inset(CORNER_BAR)
    corners = [BarPosition(sign * (cage.side - inset), cage.bottom + inset, CORNER_BAR) for sign in (-1, 1)]
    corners *= any(bar.strand for bar in bars)
    for sign, toe in section.ledges:
        ledge = _ledge_cage(cage)
        edge = cage.cover + ledge.link + ledge.inset(CORNER_BAR)
        levels = (edge - section.height, section.ledge_height - section.height - edge)
        corners += [BarPosition(toe - sign * edge, z, CORNER_BAR) for z in levels]
    added: list[BarPosition] = []
    for corner in corners:
        if all(cage.apart(corner, bar) for bar in (*bars, *added)) and passes_through(room, corner):
            added.append(corner)
    return added


@dataclass
class _Fitter:
    cage: Cage
    room: Obstacles
    stations: Sequence[float]
    height: float
    known: dict[tuple[tuple[tuple[float, float], ...], float], list[Frame]] = field(default_factory=dict)

    def made(self, right: float, left: float) -> tuple[Shape, CentreLine] | None:
        return link(left - right, self.height, ledge_diameter(self.cage), True, self.cage.materials.bender)

    def frames(self, edges: tuple[tuple[float, float], ...], station: float) -> list[Frame]:
        """Of a link between each pair of `edges`, tied to the web link at `station`. Empty where they have no room."""
        if (edges, station) not in self.known:
            self.known[edges, station] = next(filter(None, (self._free(edges, station + d) for d in BESIDE)), [])
        return self.known[edges, station]

    def _free(self, edges: Sequence[tuple[float, float]], x: float) -> list[Frame]:
        if not (made := self.made(*edges[0])) or x < self.stations[0]:
            return []
        z, points = self.cage.cover + self.height / 2 - self.cage.height, made[1].polyline(FINE)
        frames = [Frame((x, (right + left) / 2, z)) for right, left in edges]
        return [] if any(self.room.blocker(f.points(points), made[0].diameter, ribs=False) for f in frames) else frames

    def row(self, options: Sequence[tuple[tuple[float, float], ...]]) -> list[Bar] | None:
        """Each link as far from the last as the pitch allows, and of the first of the `options` that fits."""
        laid: dict[tuple[tuple[float, float], ...], list[Frame]] = {}
        last, furthest = -math.inf, 0.0
        while last < self.stations[-1]:
            ahead = [x for x in self.stations if last < x <= furthest + LEDGE_PITCH]
            tries = ((edges, x) for x, edges in product(ahead[::-1] if laid else ahead, options))
            fitting = ((edges, x, frames) for edges, x in tries if (frames := self.frames(edges, x)))
            found = next((f for f in fitting if f[2][0].origin[0] <= furthest + LEDGE_PITCH), None)
            if not found:
                return None
            edges, last, frames = found
            laid[edges], furthest = laid.get(edges, []) + frames, frames[0].origin[0]
        bars = []
        for edges in (edges for edges in options if edges in laid):
            made, short = self.made(*edges[0]), edges is not options[0]
            assert made
            mark, name = ("P8b", "Short ledge link") if short else ("P8a" if len(laid) > 1 else "P8", "Ledge link")
            bars.append(Bar(mark, name, "beam", self.cage.materials.grade, made[0], tuple(laid[edges]), made[1]))
        return bars


def lay_ledge_links(cage: Cage, room: Obstacles, stations: Sequence[float]) -> list[Bar] | Check:
    """Across web and ledges. Where the unit or a saddle is in the way, a short one for each ledge, as deep as fits."""
    section, (right, left) = cage.section, cage.section.edges
    whole, full = ((right + cage.cover, left - cage.cover),), section.ledge_height - 2 * cage.cover
    if not link(left - right, full, ledge_diameter(cage), True, cage.materials.bender):
        return no_room("beam", "the ledge links P8", "their own bends, which need a higher ledge or less cover")
    fitter = _Fitter(cage, room, stations, full)
    for inner in (None, *range(30, int(cage.side - ROUND_CORNER) + 1, 10)):
        short = (
            [
                tuple(
                    (inner, toe - cage.cover) if sign > 0 else (toe + cage.cover, -inner)
                    for sign, toe in section.ledges
                )
            ]
            if inner
            else []
        )
        if bars := fitter.row([whole, *short]):
            return bars
    return no_room("beam", "the ledge links P8", "the unit, the saddles and the long bars")
