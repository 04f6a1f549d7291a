"""A beam's own long bars, which we do not schedule: the user's, the host model's, or a set that we assume."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from bsfgeom.detailing.routing.cage import FAR, BarPosition, host_bars
from bsfgeom.detailing.routing.shapes import straight_bars
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.bars import Bar
from bsfgeom.model.section import Section
from bsfgeom.model.site import SHORTEST_LONG_BAR, Site
from bsfgeom.model.space import Array, X
from bsfgeom.model.strands import STRANDS, strand_area

STRAND_WITHIN = 60.0  # of the end face, for a host's strand to count
AT_THE_OTHER_END = 100.0  # a host's bar that ends within this of the other end face runs the whole length
# A host's bar lies in the end zone where it runs straight over this stretch.
HOST_FROM = 250.0
HOST_TO = 1200.0


class HostRun(NamedTuple):
    """A straight long bar or strand of the host model."""

    position: BarPosition
    start: float
    end: float

    @property
    def is_in_end_zone(self) -> bool:
        return self.start <= HOST_FROM and self.end >= HOST_TO

    def reaches_other_end(self, beam_length: float | None) -> bool:
        return beam_length is not None and self.end >= beam_length - AT_THE_OTHER_END


@dataclass(frozen=True)
class OwnBars:
    """A set of long bars and strands in the beam's section."""

    ours: Sequence[BarPosition]  # drawn by us. They run the whole length
    runs: Sequence[HostRun] = ()  # the host model's, anywhere along the beam
    assumed: bool = False
    moved: bool = False  # some of ours do not lie in their usual places

    @property
    def hosts(self) -> list[BarPosition]:
        """Return the places of the host's bars in the end zone."""
        return list(dict.fromkeys(run.position for run in self.runs if run.is_in_end_zone))

    @property
    def start(self) -> float:
        """Return the latest start of the host's bars in the end zone."""
        return max((run.start for run in self.runs if run.is_in_end_zone), default=0.0)

    def reaches(self, bar: BarPosition, x: float) -> bool:
        """Say whether a bar of the end zone runs as far as x."""
        return bar in self.ours or any(run.position == bar and run.is_in_end_zone and run.end >= x for run in self.runs)

    @property
    def all(self) -> list[BarPosition]:
        """Return the host's bars and ours together, as they lie in the end zone."""
        return [*self.hosts, *self.ours]

    def wires(self, name: str, start: float) -> list[tuple[str, Array, float]]:
        """Return our bars as obstacles, from x = `start`. Strands keep their own name, and run from the end face."""
        wires = []
        for bar in self.ours:
            x = 0.0 if bar.strand else start
            points = np.array([(x, bar.u, bar.z), (FAR, bar.u, bar.z)])
            wires.append((STRANDS if bar.strand else name, points, bar.diameter))
        return wires

    def drawn(self, name: str, member: str, grade: str, start: float, end: float) -> list[Bar]:
        """Return our bars for the model, from x = `start` to `end`. Strands run from the end face."""
        bars = [((start, bar.u, bar.z), bar.diameter) for bar in self.ours if not bar.strand]
        strands = [((0.0, bar.u, bar.z), bar.diameter) for bar in self.ours if bar.strand]
        return [
            *straight_bars("", name, member, grade, bars, X, end - start),
            *straight_bars("", STRANDS, member, "strand", strands, X, end),
        ]

    def in_the_model(self, name: str, member: str) -> list[Bar]:
        """Return the host's bars with their real ends. Their grade is not known."""
        bars = []
        for (u, z, diameter, strand), start, end in self.runs:
            first_point = [((start, u, z), diameter)]
            bars += straight_bars("", STRANDS if strand else name, member, "", first_point, X, end - start)
        return bars

    @property
    def mirrored(self) -> OwnBars:
        """Return our bars as the beam's other end sees them. That end finds the host's bars for itself."""
        return replace(self, ours=[bar.mirrored for bar in self.ours], runs=())

    def __str__(self) -> str:
        return str(BarSet.of(bar.diameter for bar in self.all if not bar.strand)) or "none"


def in_host(site: Site, section: Section, *, top: bool) -> OwnBars:
    """Return the long bars that the host model has in the top third of the section, or else in its bottom third."""
    right, left = section.edges
    in_their_third = section.in_top_third if top else section.in_bottom_third
    runs = []
    for line, diameter, strand in host_bars(site, 0, math.inf, HOST_TO):
        bar = BarPosition(line.start[1], line.start[2], diameter, strand)
        start, end = sorted((line.start[0], line.end[0]))
        if not (right < bar.u < left and in_their_third(bar.z)) or end - start < SHORTEST_LONG_BAR:
            continue
        # A strand that starts further in is debonded or another beam's, and one that is too thin is a wire.
        if strand and (start > STRAND_WITHIN or not strand_area(diameter)):
            continue
        runs.append(HostRun(bar, max(start, 0.0), end))
    return OwnBars((), list(dict.fromkeys(runs)))
