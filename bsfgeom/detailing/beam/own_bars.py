"""The supported beam's own long bars: the user's, the host model's, or a set that we assume."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bsfgeom.design.beam_end import BeamEnd
from bsfgeom.detailing.routing.cage import Cage, Spot, host_bars
from bsfgeom.detailing.routing.room import Room
from bsfgeom.detailing.routing.shapes import straight_bars
from bsfgeom.inputs.notation import BarSet
from bsfgeom.model.bars import Bar, bar_area
from bsfgeom.model.site import Site
from bsfgeom.model.space import Array, X

WIDE = 450  # from this width, a beam's top bars are taken as Ø16, not Ø12
EASY_PITCH = 90  # of main bars, across the beam
BESIDE_SADDLES = 40  # beyond the half-round, for a plumb leg and its clear space
FAR = 6000.0  # beyond any lap
HOST_FROM, HOST_TO = 250.0, 1200.0  # a host's bar counts as a long bar where it runs straight over this stretch


@dataclass(frozen=True)
class OwnBars:
    ours: Sequence[Spot]  # placed by us, and drawn
    hosts: Sequence[Spot] = ()
    start: float = 0.0  # of the host's: the latest start, and the earliest end
    end: float = FAR
    assumed: bool = False

    @property
    def all(self) -> list[Spot]:
        return [*self.hosts, *self.ours]

    def wires(self, name: str, start: float) -> list[tuple[str, Array, float]]:
        return [(name, np.array([(start, s.u, s.z), (FAR, s.u, s.z)]), s.diameter) for s in self.ours]

    def drawn(self, name: str, grade: str, start: float, end: float) -> list[Bar]:
        starts = [((start, s.u, s.z), s.diameter) for s in self.ours]
        return straight_bars("", name, "beam", grade, starts, X, end - start)

    def __str__(self) -> str:
        return str(BarSet.of(spot.diameter for spot in self.all))


def passes_through(room: Room, spot: Spot) -> bool:
    """Whether a long bar has room there, from just behind the end face."""
    return not room.blocker(np.array([(0.0, spot.u, spot.z), (FAR, spot.u, spot.z)]), spot.diameter)


def assumed_diameters(cage: Cage) -> list[int]:
    return [d for d in (16, 20, 25, 32) if cage.materials.least_cover(d) <= cage.cover + cage.link] or [12]


def _in_host(site: Site, cage: Cage, *, top: bool) -> OwnBars:
    low, high = (-cage.height / 3, 0) if top else (-cage.height, -cage.height * 2 / 3)
    runs = [
        (line, d)
        for line, d in host_bars(site, 0, HOST_FROM, HOST_TO)
        if abs(line.start[1]) < cage.width / 2 and low < line.start[2] < high
    ]
    spans = [sorted((line.start[0], line.end[0])) for line, _ in runs]
    spots = [Spot(line.start[1], line.start[2], d) for line, d in runs]
    return OwnBars((), spots, max((s[0] for s in spans), default=0), min((s[1] for s in spans), default=FAR))


def top_bars(design: BeamEnd, cage: Cage, site: Site) -> OwnBars | None:
    found, given = _in_host(site, cage, top=True), design.spec.top_bars
    if found.hosts:
        return found
    diameters = given.diameters if given else (12 if cage.width < WIDE else 16,) * 2
    spots = cage.spread(diameters, top=True) or cage.pack(diameters, top=True)
    return OwnBars(spots) if spots else None


def _likely_sets(area: float, cage: Cage) -> list[tuple[int, ...]]:
    """The thinnest that lie comfortably in one layer first, since they lap shortest; and then the fewest."""
    sets = [(d,) * max(2, math.ceil(area / bar_area(d))) for d in assumed_diameters(cage)]
    comfortable = max(2, cage.width // EASY_PITCH)
    return sorted(sets, key=lambda s: (max(len(s), comfortable), s[0]))[:3]


def main_bar_options(design: BeamEnd, cage: Cage, site: Site, room: Room, blockers: list[str]) -> Iterator[OwnBars]:
    """Bars to lay the saddles round: evenly spread first, and then out of their way.

    Assumed bars are added to afterwards, so the two in the corners are tried first, and then sets that take R_VO.
    Given bars are last tried in that way too, as two assumed bars that stand in for them.
    """
    found, given = _in_host(site, cage, top=False), design.spec.main_bars
    if found.hosts:
        yield found
        return
    corners = (assumed_diameters(cage)[:3][-1],) * 2
    sets = [given.diameters, corners] if given else [corners, *_likely_sets(design.forces.front_steel.value, cage)]
    middle = design.unit.front_diameter / 2 + BESIDE_SADDLES
    seen: list[list[Spot]] = []
    for i, diameters in enumerate(sets):
        assumed = not given or i > 0
        even = diameters + diameters[: len(diameters) % 2]
        for spots in (
            cage.spread(diameters, top=False),
            cage.pack(diameters, top=False),
            cage.pack(even if assumed else diameters, top=False, free_middle=min(middle, cage.side - 20)),
        ):
            if not spots or sorted(spots, key=str) in seen:
                continue
            seen.append(sorted(spots, key=str))
            bars = OwnBars(spots, assumed=assumed)
            cut = [room.blocker(points, d, ribs=False) for _, points, d in bars.wires("", design.spec.end_cover + 20)]
            blockers += filter(None, cut)
            if not any(cut):
                yield bars
