"""The front saddles with the bottom steel that they lap: each way to lay them, the best first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bsfgeom.design.beam_end import P5_ABOVE
from bsfgeom.design.saddles import Group
from bsfgeom.detailing.beam.front_saddles import FrontSearch
from bsfgeom.detailing.beam.inner_links import InnerLinks, inner_links
from bsfgeom.detailing.beam.laps import Lapper, Laps, tail_depth, tails_of
from bsfgeom.detailing.beam.layout import Bottom, Saddled
from bsfgeom.detailing.beam.main_bars import Filler, preference
from bsfgeom.detailing.beam.own_bars import OwnBars
from bsfgeom.detailing.beam.saddles import Saddles
from bsfgeom.detailing.routing.cage import BarPosition
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.seat import Seat
from bsfgeom.model.calculation import passes

MOST_LAYERS = 3  # of main bars
MOST_LAYERS_UNDER_U_BARS = 2


@dataclass(frozen=True)
class BottomSearch:
    """Lays one group of front saddles, and then the inner links and the main bars round their tails."""

    saddles: Saddles
    seat: Seat
    front: Group
    obstacles: Obstacles
    tops: OwnBars
    unit_reach: float  # how far from the centre the inner links have to leave room for the bought steel
    keep: OwnBars | None = None  # the main bars have to be these, whatever seed the tails are laid round

    def options(self, seed: OwnBars) -> Iterator[Bottom]:
        """Yield each way to lay the bottom round `seed`. Enough steel comes before roomy laps."""
        design = self.saddles.design
        with_seed = self.obstacles.with_wires(seed.wires(design.terms.main_bars_name, design.spec.end_cover))
        tried_tails: list[list[BarPosition]] = []
        falling_short: list[tuple[Laps, InnerLinks]] = []
        for roomy in (True, False):
            legs = FrontSearch(self.saddles, self.front, self.seat, seed, roomy).lay(with_seed)
            if not legs or tails_of(legs) in tried_tails:
                continue
            tried_tails.append(tails_of(legs))
            with_saddles = self.obstacles.with_bars(self._saddled(legs).bars)
            inner = self._inner_links(legs, seed, with_saddles)
            if not inner:
                self.saddles.effort.blockers[f"the inner links {design.terms.inner_link_mark}"] += 1
                continue
            laps = self._laps(legs, seed, inner, with_saddles)
            if not laps:
                continue
            if passes(laps.steel.used):
                yield self._bottom(laps, inner)
            else:
                falling_short.append((laps, inner))
        for laps, inner in sorted(falling_short, key=lambda option: preference(option[0])):
            yield self._bottom(laps, inner)

    def _inner_links(self, legs: Sequence[Leg], seed: OwnBars, obstacles: Obstacles) -> InnerLinks | None:
        depth = tail_depth(legs, self.saddles.design.terms).value
        own_bars = [*seed.all, *self.tops.all]
        return inner_links(self.saddles.cage, depth, tails_of(legs), own_bars, obstacles, self.unit_reach)

    def _laps(self, legs: Sequence[Leg], seed: OwnBars, inner: InnerLinks, obstacles: Obstacles) -> Laps | None:
        """Return the final main bars, lapped with these legs. Only an assumed seed gives way to other bars."""
        design = self.saddles.design
        cage = self.saddles.cage
        lapper = Lapper(design, self.front)
        has_u_bars = cage.height > P5_ABOVE or design.spec.p5
        most_layers = MOST_LAYERS_UNDER_U_BARS if has_u_bars else MOST_LAYERS
        filler = Filler(lapper, cage, legs, inner, obstacles, most_layers)
        if self.keep and self.keep is not seed:
            return filler.kept(self.keep)
        if self.keep or not seed.assumed:
            return lapper.lap(legs, seed)
        if design.spec.main_bars:
            return filler.given(design.spec.main_bars.diameters)
        return filler.best(seed.ours)

    def _saddled(self, legs: Sequence[Leg]) -> Saddled:
        terms = self.saddles.design.terms
        cage = self.saddles.cage
        return Saddled(terms.front_saddle_mark, terms.front_saddle_name, self.front.diameters, legs, cage, terms)

    def _bottom(self, laps: Laps, inner: InnerLinks) -> Bottom:
        return Bottom(self._saddled(laps.legs), laps.mains, laps.lapped, inner)
