"""A beam's own long bars, which we do not schedule: the user's, the host model's, or a set that we assume."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.detailing.beam.strands import in_bottom_third, upper_strands
from bsfgeom.detailing.routing.cage import FAR, BarPosition, Cage, host_bars
from bsfgeom.detailing.routing.shapes import straight_bars
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.bars import Bar
from bsfgeom.model.section import Section
from bsfgeom.model.site import Site
from bsfgeom.model.space import Array, X
from bsfgeom.model.strands import STRANDS, strand_area

STRAND_WITHIN = 60.0  # of the end face, for a host's strand to count
THINNEST_TOP = 8
WIDE = 450  # from this width, a beam's top bars are taken as Ø16, not Ø12
# A host's bar counts as a long bar where it runs straight over this stretch.
HOST_FROM = 250.0
HOST_TO = 1200.0


@dataclass(frozen=True)
class OwnBars:
    """A set of long bars and strands in the beam's section."""

    ours: Sequence[BarPosition]  # placed by us, and drawn
    hosts: Sequence[BarPosition] = ()
    start: float = 0.0  # the latest start of the host's bars
    end: float = FAR  # their earliest end
    assumed: bool = False

    @property
    def all(self) -> list[BarPosition]:
        """Return the host's bars and ours together."""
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

    @property
    def mirrored(self) -> OwnBars:
        """Return the bars as the beam's other end sees them."""
        return replace(self, ours=[bar.mirrored for bar in self.ours], hosts=[bar.mirrored for bar in self.hosts])

    def __str__(self) -> str:
        return str(BarSet.of(bar.diameter for bar in self.all if not bar.strand)) or "none"


def assumed_diameters(cage: Cage) -> list[int]:
    """Return the diameters that main bars may be assumed to have with this cover, the thinnest first."""
    cover = cage.cover + cage.link
    covered = [diameter for diameter in (16, 20, 25, 32) if cage.materials.least_cover(diameter) <= cover]
    return covered or [12]


def in_host(site: Site, section: Section, *, top: bool) -> OwnBars:
    """Return the long bars that the host model has in the top third of the section, or else in its bottom third."""
    bars = []
    starts = []
    ends = []
    for line, diameter, strand in host_bars(site, 0, HOST_FROM, HOST_TO):
        bar = BarPosition(line.start[1], line.start[2], diameter, strand)
        if not _in_third(section, bar, top=top):
            continue
        start, end = sorted((line.start[0], line.end[0]))
        # A strand that starts further in is debonded or another beam's, and one that is too thin is a wire.
        if strand and (start > STRAND_WITHIN or not strand_area(diameter)):
            continue
        bars.append(bar)
        starts.append(start)
        ends.append(end)
    return OwnBars((), bars, max(starts, default=0), min(ends, default=FAR))


def _in_third(section: Section, bar: BarPosition, *, top: bool) -> bool:
    right, left = section.edges
    if not right < bar.u < left:
        return False
    if top:
        return -section.height / 3 < bar.z < 0
    return -section.height < bar.z and in_bottom_third(section, bar.z)


def top_bars(design: BeamEndDesign, cage: Cage, site: Site, *, thin: bool = False) -> OwnBars | None:
    """Return the top bars with any strands that are no bottom steel, or None where they do not fit.

    With `thin`, assumed bars are the thinnest that hold a link.
    """
    hosts = in_host(site, cage.section, top=True)
    if hosts.hosts:
        return hosts
    diameters = _top_diameters(design, cage, thin=thin)
    bars = cage.spread(diameters, top=True) or cage.pack(diameters, top=True)
    if not bars:
        return None
    strands = upper_strands(cage, bars)
    if strands is None:
        return None
    return OwnBars([*bars, *strands])


def _top_diameters(design: BeamEndDesign, cage: Cage, *, thin: bool) -> tuple[int, ...]:
    if design.spec.top_bars:
        return design.spec.top_bars.diameters
    if thin:
        return (THINNEST_TOP, THINNEST_TOP)
    return (12, 12) if cage.width < WIDE else (16, 16)
