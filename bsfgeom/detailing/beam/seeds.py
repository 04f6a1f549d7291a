"""Seeds: the first main bars, which the front saddles are laid round before the bottom steel is filled in."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.detailing.beam.own_bars import OwnBars, assumed_diameters, in_host
from bsfgeom.detailing.beam.strands import is_bottom_row, strand_options
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.model.bars import bar_area
from bsfgeom.model.site import Site

EASY_PITCH = 90  # of main bars, across the beam
BESIDE_SADDLES = 40  # beyond the half-round, for a plumb leg and its clear space
LEFT_AT_SIDE = 20  # inside each link leg, however wide a middle the saddles would like
PAST_END_COVER = 20  # a seed is tested against the obstacles from this far behind the end cover
THICKEST_IN_CORNERS = 25  # of the two assumed bars that are tried first
MOST_LIKELY_SETS = 3


@dataclass
class Seeds:
    """The seeds for one cage. `blockers` gathers what was in the way of those that were passed over."""

    design: BeamEndDesign
    cage: Cage
    site: Site
    obstacles: Obstacles
    blockers: list[str] = field(default_factory=list, init=False)

    def options(self) -> Iterator[OwnBars]:
        """Yield each seed that is clear of the obstacles, the preferred first. A host's bars are the only choice."""
        hosts = in_host(self.site, self.cage.section, top=False)
        if hosts.hosts:
            yield hosts
            return
        pretensioned = any(is_bottom_row(self.cage, row) for row in self.cage.section.strands)
        for seed in self._with_strands() if pretensioned else self._of_bars():
            blockers = self._blockers_of(seed)
            self.blockers += blockers
            if not blockers:
                yield seed

    def _blockers_of(self, seed: OwnBars) -> list[str]:
        blockers = []
        for _, points, diameter in seed.wires("", self.design.spec.end_cover + PAST_END_COVER):
            if blocker := self.obstacles.blocker(points, diameter, ribs=False):
                blockers.append(blocker)
        return blockers

    @property
    def _free_middle(self) -> float:
        """Return how far to each side of the centre the saddles would like to have the section to themselves."""
        return min(self.design.unit.front_diameter / 2 + BESIDE_SADDLES, self.cage.side - LEFT_AT_SIDE)

    def _with_strands(self) -> list[OwnBars]:
        """Return the seeds of a pretensioned beam. No bars are assumed, and given ones go where strands leave room."""
        given = self.design.spec.main_bars
        layouts = []
        for strands in strand_options(self.cage):
            if not given:
                layouts.append(_in_fixed_order(strands))
                continue
            for free_middle in (self._free_middle, 0):
                bars = self.cage.pack(given.diameters, top=False, free_middle=free_middle, taken=strands)
                if bars is not None:
                    layouts.append(_in_fixed_order(strands + bars))
        if not layouts:
            self.blockers.append("the links and each other, at the strands' given heights")
        return [OwnBars(layout) for layout in dict.fromkeys(layouts)]

    def _of_bars(self) -> Iterator[OwnBars]:
        """Yield each distinct seed of a beam without bottom strands."""
        seen = set()
        for diameters, assumed in self._sets():
            for bars in self._arrangements(diameters, assumed=assumed):
                layout = _in_fixed_order(bars)
                if layout not in seen:
                    seen.add(layout)
                    yield OwnBars(bars, assumed=assumed)

    def _sets(self) -> list[tuple[tuple[int, ...], bool]]:
        """Return each set of diameters to try, and whether it is assumed.

        Assumed bars are added to afterwards, so the two in the corners are tried first, and then sets that take R_VO.
        Given bars are last tried in that way too, as two assumed bars that stand in for them.
        """
        corner = max(diameter for diameter in assumed_diameters(self.cage) if diameter <= THICKEST_IN_CORNERS)
        corners = (corner, corner)
        if given := self.design.spec.main_bars:
            return [(given.diameters, False), (corners, True)]
        return [(diameters, True) for diameters in (corners, *self._likely_sets())]

    def _likely_sets(self) -> list[tuple[int, ...]]:
        """Return sets that take R_VO. The thinnest that lie comfortably in one layer lead, since they lap shortest.

        After those come the sets with the fewest bars.
        """
        sets = []
        for diameter in assumed_diameters(self.cage):
            count = max(2, math.ceil(self.design.forces.front_steel.value / bar_area(diameter)))
            sets.append((diameter,) * count)
        comfortable = max(2, self.cage.width // EASY_PITCH)
        sets.sort(key=lambda diameters: (max(len(diameters), comfortable), diameters[0]))
        return sets[:MOST_LIKELY_SETS]

    def _arrangements(self, diameters: tuple[int, ...], *, assumed: bool) -> list[list[BarPosition]]:
        """Return those that fit of: evenly spread, packed from the corners, and packed out of the saddles' way."""
        beside_saddles = diameters
        if assumed and len(diameters) % 2:
            beside_saddles = (*diameters, diameters[0])  # with no bar in the middle, only an even number is symmetric
        arrangements = (
            self.cage.spread(diameters, top=False),
            self.cage.pack(diameters, top=False),
            self.cage.pack(beside_saddles, top=False, free_middle=self._free_middle),
        )
        return [bars for bars in arrangements if bars]


def _in_fixed_order(bars: Sequence[BarPosition]) -> tuple[BarPosition, ...]:
    """Return the bars sorted, so that equal layouts compare equal. Strands are drawn in this order."""
    return tuple(sorted(bars, key=str))
