"""Seeds: the sets of bottom steel that the front saddles are laid round."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import islice

from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.detailing.beam.assumed_bars import AssumedBars
from bsfgeom.detailing.beam.own_bars import OwnBars, in_host
from bsfgeom.detailing.beam.places import as_given, misplaced, other_places, usual_places
from bsfgeom.detailing.beam.strands import other_strands, usual_strands
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.site import Site

BESIDE_SADDLES = 40  # beyond the half-round, for a plumb leg and its clear space
LEFT_AT_SIDE = 20  # inside each link leg, however wide a middle the saddles would like
PAST_END_COVER = 20  # a seed is tested against the obstacles from this far behind the end cover
MOST_MOVED = 2  # sets of assumed bars that are tried out of their even places too


class Freedom(Enum):
    """What a search may do with the beam's own steel. Each is tried only where those before it give no layout."""

    NONE = auto()  # it lies where it is given, evenly spaced, or on the bed's grid
    MOVE = auto()  # what has no given place may move
    FALL_SHORT = auto()  # assumed bars may be too few. The pass then holds up to a span, if that is not known


def freedoms(design: BeamEndDesign, site: Site) -> list[Freedom]:
    """Return those that can give a beam other steel, in the order in which they are tried."""
    spec = design.spec
    if in_host(site, spec.section, top=False).hosts:
        return [Freedom.NONE]
    if not spec.main_bars and not spec.section.bottom_strands:
        return list(Freedom)
    rows = [*spec.steel_rows.get("main_bars", ()), *spec.section.bottom_strands]
    has_free_bars = spec.main_bars and not spec.main_bars.rows
    if has_free_bars or not all(row.places for row in rows):
        return [Freedom.NONE, Freedom.MOVE]
    return [Freedom.NONE]


@dataclass
class Seeds:
    """The seeds for one cage. What was wrong with those that were left out is kept."""

    design: BeamEndDesign
    cage: Cage
    site: Site
    obstacles: Obstacles
    assumed: AssumedBars
    blockers: list[str] = field(default_factory=list, init=False)  # what they ran into
    misplacements: list[str] = field(default_factory=list, init=False)  # sentences on their own places
    any_had_room: bool = field(default=False, init=False)

    def options(self, freedom: Freedom) -> Iterator[OwnBars]:
        """Yield each seed that has room, the preferred first. A host's bars are the only choice."""
        spec = self.design.spec
        hosts = in_host(self.site, self.cage.section, top=False)
        if hosts.hosts:
            seeds = iter([hosts])
        elif spec.main_bars or spec.section.bottom_strands:
            seeds = self._of_given_steel(freedom)
        else:
            seeds = self._of_assumed_bars(freedom)
        for seed in seeds:
            self.any_had_room = True
            yield seed

    def _of_given_steel(self, freedom: Freedom) -> Iterator[OwnBars]:
        usual = list(self._with_room(self._usual()))
        if freedom is Freedom.NONE:
            yield from (OwnBars(bars) for bars in usual)
        else:
            yield from (OwnBars(bars, moved=True) for bars in self._with_room(self._moved()) if bars not in usual)

    def _of_assumed_bars(self, freedom: Freedom) -> Iterator[OwnBars]:
        if freedom is Freedom.NONE:
            yield from (OwnBars(bars, assumed=True) for bars in self._with_room(self.assumed.sufficient))
        elif freedom is Freedom.MOVE:
            for even in self.assumed.sufficient[:MOST_MOVED]:
                yield from self._assumed_and_moved(even)
        else:
            for even in self.assumed.strongest:
                if self._has_room(even):
                    yield OwnBars(tuple(sorted(even)), assumed=True)
                else:
                    yield from islice(self._assumed_and_moved(even), 1)

    def _assumed_and_moved(self, even: Sequence[BarPosition]) -> Iterator[OwnBars]:
        wanted = BarSet.of(bar.diameter for bar in even)
        for bars in self._with_room(other_places(wanted, self.cage, self._free_middle, ())):
            if set(bars) != set(even):
                yield OwnBars(bars, assumed=True, moved=True)

    def _usual(self) -> Iterator[list[BarPosition]]:
        spec = self.design.spec
        strands = usual_strands(spec.section.bottom_strands, spec, self.cage, self._placed_bars)
        bars = usual_places(spec.main_bars, self.cage, top=False) if spec.main_bars else []
        if strands is not None and bars is not None:
            yield [*strands, *bars]

    def _moved(self) -> Iterator[list[BarPosition]]:
        spec = self.design.spec
        rows = spec.section.bottom_strands
        usual = usual_strands(rows, spec, self.cage, self._placed_bars)
        strand_options = list(other_strands(rows, spec, self.cage, self._placed_bars))
        if usual is not None:
            strand_options.insert(0, usual)
        for strands in strand_options:
            if not spec.main_bars:
                yield strands
                continue
            even = usual_places(spec.main_bars, self.cage, top=False)
            for bars in (even, *other_places(spec.main_bars, self.cage, self._free_middle, strands)):
                if bars:
                    yield [*strands, *bars]

    @property
    def _placed_bars(self) -> list[BarPosition]:
        """Return the main bars whose places are given. Strands that have none keep clear of them."""
        return as_given(self.design.spec.steel_rows.get("main_bars", ()), self.cage.section)

    @property
    def _free_middle(self) -> float:
        """Return how far to each side of the centre the saddles would like to have the section to themselves."""
        return min(self.design.unit.front_diameter / 2 + BESIDE_SADDLES, self.cage.side - LEFT_AT_SIDE)

    def _with_room(self, options: Iterable[Sequence[BarPosition]]) -> Iterator[tuple[BarPosition, ...]]:
        """Yield each distinct set that can lie where it does. It is sorted, so that equal sets compare equal."""
        seen = set()
        for option in options:
            bars = tuple(sorted(option))
            if bars not in seen and self._has_room(bars):
                yield bars
            seen.add(bars)

    def _has_room(self, bars: Sequence[BarPosition]) -> bool:
        if fault := misplaced(bars, self.cage):
            self.misplacements.append(fault)
            return False
        wires = OwnBars(bars).wires("", self.design.spec.end_cover + PAST_END_COVER)
        blockers = [self.obstacles.blocker(points, diameter, ribs=False) for _, points, diameter in wires]
        self.blockers += filter(None, blockers)
        return not any(blockers)
