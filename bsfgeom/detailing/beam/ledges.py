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

MARK = "P8"
THICKEST = 10  # P8 is as thick as the web's links, up to this
THINNEST = 8
BESIDE = (15, 20, 25, -15, -20)  # from a web link to the ledge link that is tied to it
ROUND_CORNER = 50  # a short link reaches at least this far inside the web's links, to take in their corner bar
NEAREST_CENTRE = 30  # a short link stops at least this far short of the beam's centre


def is_ledge_link(bar: Bar) -> bool:
    """Say whether a bar is a ledge link, whole or short."""
    return bar.mark.startswith(MARK)


def ledge_diameter(cage: Cage) -> float:
    """Return the diameter of the ledge links: that of the web's links, if it can be bent within a ledge's height."""
    diameter = min(cage.link, THICKEST)
    if link(cage.width, _link_height(cage), diameter, True, cage.materials.bender):
        return diameter
    return THINNEST


def _link_height(cage: Cage) -> float:
    return cage.section.ledge_height - 2 * cage.cover


def _ledge_cage(cage: Cage) -> Cage:
    """Return the place inside a whole ledge link. It is measured from the middle of that, and from the ledges' top."""
    right, left = cage.section.edges
    return replace(cage, section=Section(left - right, cage.section.ledge_height), link=ledge_diameter(cage))


def in_ledge_links(cage: Cage, bar: BarPosition) -> bool:
    """Say whether a long bar lies inside the ledge links."""
    section = cage.section
    if not section.ledges:
        return False
    u = bar.u - sum(section.edges) / 2
    z = bar.z + section.height - section.ledge_height
    return _ledge_cage(cage).holds(bar._replace(u=u, z=z))


def corner_bars(cage: Cage, bars: Sequence[BarPosition], obstacles: Obstacles, *, in_web: bool) -> list[BarPosition]:
    """Return a bar for each corner that none of the `bars` is near, where it has room.

    The corners are those of the ledge links, and with `in_web` those of the web's links too.
    """
    corners = _toe_corners(cage)
    if in_web:
        corners = _web_corners(cage) + corners
    added: list[BarPosition] = []
    for corner in corners:
        if all(cage.apart(corner, bar) for bar in (*bars, *added)) and passes_through(obstacles, corner):
            added.append(corner)
    return added


def _web_corners(cage: Cage) -> list[BarPosition]:
    inset = cage.inset(CORNER_BAR)
    levels = (cage.bottom + inset, cage.top - inset)
    return [BarPosition(sign * (cage.side - inset), z, CORNER_BAR) for z in levels for sign in (-1, 1)]


def _toe_corners(cage: Cage) -> list[BarPosition]:
    section = cage.section
    corners = []
    for sign, toe in section.ledges:
        ledge = _ledge_cage(cage)
        from_face = cage.cover + ledge.link + ledge.inset(CORNER_BAR)
        u = toe - sign * from_face
        corners.append(BarPosition(u, from_face - section.height, CORNER_BAR))
        corners.append(BarPosition(u, section.ledge_height - section.height - from_face, CORNER_BAR))
    return corners


@dataclass(frozen=True)
class _LinkSet:
    """The links at one place along the beam: a whole one across web and ledges, or a short one for each ledge."""

    width: float  # outer, of each
    centres: tuple[float, ...]
    short: bool


def _whole_link(cage: Cage) -> _LinkSet:
    right_face, left_face = cage.section.edges
    right = right_face + cage.cover
    left = left_face - cage.cover
    return _LinkSet(left - right, ((right + left) / 2,), short=False)


def _short_links(cage: Cage, from_centre: int) -> _LinkSet:
    """Return links that run from each toe until they are `from_centre` short of the beam's centre."""
    widths = []
    centres = []
    for sign, toe in cage.section.ledges:
        inner = sign * from_centre
        outer = toe - sign * cage.cover
        widths.append(abs(outer - inner))
        centres.append((inner + outer) / 2)
    return _LinkSet(widths[0], tuple(centres), short=True)  # two ledges are always equally wide


@dataclass(frozen=True)
class _Tied:
    """A set of links in its place."""

    links: _LinkSet
    station: float  # the x of the web link that it is tied to
    frames: Sequence[Frame]

    @property
    def x(self) -> float:
        return self.frames[0].origin[0]


@dataclass
class _Fitter:
    """Ties ledge links to the web's links, which stand at the `stations`."""

    cage: Cage
    obstacles: Obstacles
    stations: Sequence[float]
    _tied: dict[tuple[_LinkSet, float], _Tied | None] = field(default_factory=dict, init=False)

    def row(self, options: Sequence[_LinkSet]) -> list[Bar] | None:
        """Return links along all the stations, or None where a gap cannot be closed.

        Each lies as far from the last as the pitch allows, and is of the first of the `options` that fits there.
        """
        row: list[_Tied] = []
        last_station = -math.inf
        last_x = 0.0
        while last_station < self.stations[-1]:
            limit = last_x + LEDGE_PITCH
            ahead = [station for station in self.stations if last_station < station <= limit]
            if row:  # only the first link is to be as near the end face as it can
                ahead.reverse()
            tied = self._first_that_fits(ahead, options, limit)
            if not tied:
                return None
            row.append(tied)
            last_station = tied.station
            last_x = tied.x
        return self._bars(row, options)

    def _first_that_fits(self, stations: Sequence[float], options: Sequence[_LinkSet], limit: float) -> _Tied | None:
        for station, links in product(stations, options):
            if (links, station) not in self._tied:
                self._tied[links, station] = self._tie(links, station)
            tied = self._tied[links, station]
            if tied and tied.x <= limit:
                return tied
        return None

    def _tie(self, links: _LinkSet, station: float) -> _Tied | None:
        """Return the `links` beside the web link at `station`, or None where they have no room."""
        bent = self._bent(links)
        if not bent:
            return None
        shape, line = bent
        points = line.polyline(FINE)
        z = self.cage.cover + _link_height(self.cage) / 2 - self.cage.height
        for offset in BESIDE:
            x = station + offset
            if x < self.stations[0]:
                continue
            frames = [Frame((x, y, z)) for y in links.centres]
            if not any(self.obstacles.blocker(frame.points(points), shape.diameter, ribs=False) for frame in frames):
                return _Tied(links, station, frames)
        return None

    def _bent(self, links: _LinkSet) -> tuple[Shape, CentreLine] | None:
        cage = self.cage
        return link(links.width, _link_height(cage), ledge_diameter(cage), True, cage.materials.bender)

    def _bars(self, row: Sequence[_Tied], options: Sequence[_LinkSet]) -> list[Bar]:
        """Return one `Bar` for each of the `options` that the row uses."""
        any_short = any(tied.links.short for tied in row)
        bars = []
        for links in options:
            frames: list[Frame] = []
            for tied in row:
                if tied.links == links:
                    frames += tied.frames
            if not frames:
                continue
            if links.short:
                mark = f"{MARK}b"
                name = "Short ledge link"
            else:
                mark = f"{MARK}a" if any_short else MARK
                name = "Ledge link"
            bent = self._bent(links)
            assert bent
            shape, line = bent
            bars.append(Bar(mark, name, "beam", self.cage.materials.grade, shape, tuple(frames), line))
        return bars


def lay_ledge_links(cage: Cage, obstacles: Obstacles, stations: Sequence[float]) -> list[Bar] | Check:
    """Return the ledge links along the web's links at `stations`, or the check that says why they have no room.

    They run across web and ledges. Where the unit or a saddle is in the way, each ledge gets a short one instead,
    which reaches as far into the web as it can.
    """
    right, left = cage.section.edges
    if not link(left - right, _link_height(cage), ledge_diameter(cage), True, cage.materials.bender):
        return no_room("beam", "the ledge links P8", "their own bends, which need a higher ledge or less cover")
    fitter = _Fitter(cage, obstacles, stations)
    whole = _whole_link(cage)
    if bars := fitter.row([whole]):
        return bars
    for from_centre in range(NEAREST_CENTRE, int(cage.side - ROUND_CORNER) + 1, 10):
        if bars := fitter.row([whole, _short_links(cage, from_centre)]):
            return bars
    return no_room("beam", "the ledge links P8", "the unit, the saddles and the long bars")
