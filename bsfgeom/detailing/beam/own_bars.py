"""The supported beam's own long bars: the user's, the host model's, or a set that we assume."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.detailing.beam.strands import low, strand_options, upper_strands
from bsfgeom.detailing.routing.cage import FAR, BarPosition, Cage, host_bars
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.shapes import straight_bars
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.bars import Bar, bar_area
from bsfgeom.model.section import Section
from bsfgeom.model.site import Site
from bsfgeom.model.space import Array, X
from bsfgeom.model.strands import STRANDS, strand_area

STRAND_WITHIN = 60.0  # of the end face, for a host's strand to count
THINNEST_TOP = 8
WIDE = 450  # from this width, a beam's top bars are taken as Ø16, not Ø12
EASY_PITCH = 90  # of main bars, across the beam
BESIDE_SADDLES = 40  # beyond the half-round, for a plumb leg and its clear space
HOST_FROM, HOST_TO = 250.0, 1200.0  # a host's bar counts as a long bar where it runs straight over this stretch


@dataclass(frozen=True)
class OwnBars:
    ours: Sequence[BarPosition]  # placed by us, and drawn
    hosts: Sequence[BarPosition] = ()
    start: float = 0.0  # of the host's: the latest start, and the earliest end
    end: float = FAR
    assumed: bool = False

    @property
    def all(self) -> list[BarPosition]:
        return [*self.hosts, *self.ours]

    def wires(self, name: str, start: float) -> list[tuple[str, Array, float]]:
        return [
            (STRANDS if s.strand else name, np.array([(start * (not s.strand), s.u, s.z), (FAR, s.u, s.z)]), s.diameter)
            for s in self.ours
        ]

    def drawn(self, name: str, grade: str, start: float, end: float) -> list[Bar]:
        """Strands run from the end face."""
        bars = [((start, s.u, s.z), s.diameter) for s in self.ours if not s.strand]
        strands = [((0.0, s.u, s.z), s.diameter) for s in self.ours if s.strand]
        found = straight_bars("", name, "beam", grade, bars, X, end - start)
        return found + straight_bars("", STRANDS, "beam", "strand", strands, X, end)

    @property
    def mirrored(self) -> OwnBars:
        """As the beam's other end sees them."""
        return replace(self, ours=[spot.mirrored for spot in self.ours], hosts=[spot.mirrored for spot in self.hosts])

    def __str__(self) -> str:
        return str(BarSet.of(spot.diameter for spot in self.all if not spot.strand)) or "none"


def assumed_diameters(cage: Cage) -> list[int]:
    return [d for d in (16, 20, 25, 32) if cage.materials.least_cover(d) <= cage.cover + cage.link] or [12]


def in_host(site: Site, section: Section, *, top: bool) -> OwnBars:
    right, left = section.edges
    runs = [
        (line, d, strand)
        for line, d, strand in host_bars(site, 0, HOST_FROM, HOST_TO)
        if right < line.start[1] < left
        and (
            -section.height / 3 < line.start[2] < 0
            if top
            else -section.height < line.start[2] and low(section, line.start[2])
        )
        # A strand that starts further in is debonded or another beam's, and one that is too thin is a wire.
        and not (strand and (min(line.start[0], line.end[0]) > STRAND_WITHIN or not strand_area(d)))
    ]
    spans = [sorted((line.start[0], line.end[0])) for line, *_ in runs]
    spots = [BarPosition(line.start[1], line.start[2], d, strand) for line, d, strand in runs]
    return OwnBars((), spots, max((s[0] for s in spans), default=0), min((s[1] for s in spans), default=FAR))


def top_bars(design: BeamEndDesign, cage: Cage, site: Site, *, thin: bool = False) -> OwnBars | None:
    """With any strands that are no bottom steel. With `thin`, assumed bars are the thinnest that hold a link."""
    found, given = in_host(site, cage.section, top=True), design.spec.top_bars
    if found.hosts:
        return found
    diameters = given.diameters if given else (THINNEST_TOP if thin else 12 if cage.width < WIDE else 16,) * 2
    spots = cage.spread(diameters, top=True) or cage.pack(diameters, top=True)
    strands = upper_strands(cage, spots or ())
    return OwnBars([*spots, *strands]) if spots and strands is not None else None


def _with_strands(design: BeamEndDesign, cage: Cage) -> Iterator[list[BarPosition]]:
    """No bars are assumed beside strands. Given ones go where the strands leave room."""
    given, middle = design.spec.main_bars, design.unit.front_diameter / 2 + BESIDE_SADDLES
    for strands in strand_options(cage):
        for free in (min(middle, cage.side - 20), 0):
            if (
                bars := cage.pack(given.diameters, top=False, free_middle=free, taken=strands) if given else []
            ) is not None:
                yield strands + bars


def _likely_sets(area: float, cage: Cage) -> list[tuple[int, ...]]:
    """The thinnest that lie comfortably in one layer first, since they lap shortest; and then the fewest."""
    sets = [(d,) * max(2, math.ceil(area / bar_area(d))) for d in assumed_diameters(cage)]
    comfortable = max(2, cage.width // EASY_PITCH)
    return sorted(sets, key=lambda s: (max(len(s), comfortable), s[0]))[:3]


def main_bar_options(
    design: BeamEndDesign, cage: Cage, site: Site, room: Obstacles, blockers: list[str]
) -> Iterator[OwnBars]:
    """Bars to lay the saddles round: evenly spread first, and then out of their way.

    Assumed bars are added to afterwards, so the two in the corners are tried first, and then sets that take R_VO.
    Given bars are last tried in that way too, as two assumed bars that stand in for them.
    """

    def clear(bars: OwnBars) -> bool:
        cut = [room.blocker(points, d, ribs=False) for _, points, d in bars.wires("", design.spec.end_cover + 20)]
        blockers.extend(filter(None, cut))
        return not any(cut)

    found, given = in_host(site, cage.section, top=False), design.spec.main_bars
    if found.hosts:
        yield found
        return
    if any(low(cage.section, row.height - cage.height) for row in cage.section.strands):
        options = dict.fromkeys(tuple(sorted(spots, key=str)) for spots in _with_strands(design, cage))
        blockers += ["the links and each other, at the strands' given heights"] * (not options)
        yield from filter(clear, map(OwnBars, options))
        return
    corners = (assumed_diameters(cage)[:3][-1],) * 2
    sets = [given.diameters, corners] if given else [corners, *_likely_sets(design.forces.front_steel.value, cage)]
    middle = design.unit.front_diameter / 2 + BESIDE_SADDLES
    seen: list[list[BarPosition]] = []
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
            yield from filter(clear, [OwnBars(spots, assumed=assumed)])
