"""The supported beam's own long bars: the user's, the host model's, or a set that we assume."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bsfgeom.design.beam_end import BeamEnd
from bsfgeom.detailing.cage import Cage, Spot, host_bars
from bsfgeom.detailing.room import Room
from bsfgeom.model.bars import bar_area
from bsfgeom.model.calculation import passes
from bsfgeom.model.site import Site
from bsfgeom.model.space import Array

FAR = 6000.0  # beyond any lap
HOST_FROM, HOST_TO = 250.0, 1200.0  # a host's bar counts as a long bar where it runs straight over this stretch


@dataclass(frozen=True)
class OwnBars:
    ours: Sequence[Spot]  # placed by us, and drawn
    hosts: Sequence[Spot] = ()
    start: float = 0.0  # of the host's: the latest start, and the earliest end
    end: float = FAR

    @property
    def all(self) -> list[Spot]:
        return [*self.hosts, *self.ours]

    def wires(self, name: str, start: float) -> list[tuple[str, Array, float]]:
        return [(name, np.array([(start, s.u, s.z), (FAR, s.u, s.z)]), s.diameter) for s in self.ours]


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
    diameters = given.diameters if given else (12 if cage.width < 450 else 16,) * 2
    spots = cage.spread(diameters, top=True) or cage.pack(diameters, top=True)
    return OwnBars(spots) if spots else None


def _likely_sets(area: float, width: float) -> list[tuple[int, ...]]:
    """The thinnest that lie comfortably in one layer first, since they lap shortest; and then the fewest."""
    sets = [(d,) * max(2, math.ceil(area / bar_area(d))) for d in (16, 20, 25, 32)]
    comfortable = max(2, width // 90)
    return sorted(sets, key=lambda s: (max(len(s), comfortable), s[0]))[:3]


def main_bar_options(design: BeamEnd, cage: Cage, site: Site, room: Room, blockers: list[str]) -> Iterator[OwnBars]:
    """Evenly spread first, and then out of the saddles' way. Bars that a host lacks are added to its own."""
    found, given = _in_host(site, cage, top=False), design.spec.main_bars
    required, present = design.forces.front_steel.value, sum(bar_area(s.diameter) for s in found.hosts)
    if found.hosts and (given or passes(required / present)):
        yield found
        return
    sets = [given.diameters] if given else _likely_sets(required - present, cage.width)
    middle = design.unit.front_diameter / 2 + 40
    seen: list[list[Spot]] = []
    for diameters in sets:
        even = diameters + diameters[: len(diameters) % 2]
        for spots in (
            None if found.hosts else cage.spread(diameters, top=False),
            cage.pack(diameters, top=False, taken=found.hosts),
            cage.pack(
                diameters if given else even, top=False, taken=found.hosts, free_middle=min(middle, cage.side - 20)
            ),
        ):
            if not spots or sorted(spots, key=str) in seen:
                continue
            seen.append(sorted(spots, key=str))
            bars = OwnBars(spots, found.hosts, found.start, found.end)
            cut = [room.blocker(points, d, ribs=False) for _, points, d in bars.wires("", design.spec.end_cover + 20)]
            blockers += filter(None, cut)
            if not any(cut):
                yield bars
