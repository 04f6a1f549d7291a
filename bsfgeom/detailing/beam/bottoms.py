"""The front saddles with the bottom steel that they lap: each way to lay them, the best first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bsfgeom.design.compression_zone import TopBar
from bsfgeom.design.saddles import Group
from bsfgeom.detailing.beam.front_saddles import FrontSearch
from bsfgeom.detailing.beam.inner_links import InnerLinks, inner_links
from bsfgeom.detailing.beam.laps import Lapper, Laps, tail_depth, tails_of
from bsfgeom.detailing.beam.layout import Bottom, Saddled
from bsfgeom.detailing.beam.own_bars import OwnBars
from bsfgeom.detailing.beam.saddles import Saddles
from bsfgeom.detailing.beam.top_bars import in_compression
from bsfgeom.detailing.routing.cage import BarPosition
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.seat import Seat
from bsfgeom.model.calculation import passes

EFFORT_OF_A_SEED = 150  # tests. Making the legs to choose from takes about as long


@dataclass(frozen=True)
class BottomSearch:
    """Lays one group of front saddles round the beam's own steel, and then the inner links round both."""

    saddles: Saddles
    seat: Seat
    front: Group
    obstacles: Obstacles
    tops: OwnBars
    unit_reach: float  # how far from the centre the inner links have to leave room for the bought steel

    def options(self, seed: OwnBars) -> Iterator[Bottom]:
        """Yield each way to lay the bottom round `seed`. Enough steel comes before roomy laps."""
        design = self.saddles.design
        self.saddles.effort.left -= EFFORT_OF_A_SEED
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
            laps = Lapper(design, self.front, self._top_bars).lap(legs, seed)
            if passes(laps.steel.utilisation):
                yield self._bottom(laps, inner)
            else:
                falling_short.append((laps, inner))
        for laps, inner in sorted(falling_short, key=lambda option: option[0].steel.utilisation):
            yield self._bottom(laps, inner)

    @property
    def _top_bars(self) -> list[TopBar]:
        return in_compression(self.tops, self.saddles.design)

    def _inner_links(self, legs: Sequence[Leg], seed: OwnBars, obstacles: Obstacles) -> InnerLinks | None:
        depth = tail_depth(legs, self.saddles.design.terms).value
        own_bars = [*seed.all, *self.tops.all]
        return inner_links(self.saddles.cage, depth, tails_of(legs), own_bars, obstacles, self.unit_reach)

    def _saddled(self, legs: Sequence[Leg]) -> Saddled:
        terms = self.saddles.design.terms
        cage = self.saddles.cage
        return Saddled(terms.front_saddle_mark, terms.front_saddle_name, self.front.diameters, legs, cage, terms)

    def _bottom(self, laps: Laps, inner: InnerLinks) -> Bottom:
        return Bottom(self._saddled(laps.legs), laps.mains, laps.lapped, inner, self._top_bars)
