"""The front saddles with the bottom steel that they lap: each way to lay them, the best first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from bsfgeom.design.beam_end import P5_ABOVE
from bsfgeom.design.saddles import Group
from bsfgeom.detailing.beam.inner_links import InnerLinks, inner_links
from bsfgeom.detailing.beam.laps import Lapper, Laps, tail_depth, tails_of
from bsfgeom.detailing.beam.layout import MAINS, Bottom, Saddled
from bsfgeom.detailing.beam.main_bars import Filler, preference
from bsfgeom.detailing.beam.own_bars import OwnBars
from bsfgeom.detailing.beam.saddles import Saddles
from bsfgeom.detailing.routing.cage import BarPosition
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.seat import Seat
from bsfgeom.model.calculation import passes


def bottoms(
    saddles: Saddles,
    seat: Seat,
    front: Group,
    room: Obstacles,
    seed: OwnBars,
    tops: OwnBars,
    unit: float,
    *,
    keep: OwnBars | None = None,
) -> Iterator[Bottom]:
    """Enough steel comes before roomy laps. `unit` is how far the bought steel reaches from the centre.

    With `keep`, the main bars are those, whatever `seed` the tails are laid round.
    """
    design, cage = saddles.design, saddles.cage
    lapper, short, tried = Lapper(design, front), list[tuple[Laps, InnerLinks]](), list[list[BarPosition]]()

    def saddled(legs: Sequence[Leg]) -> Saddled:
        return Saddled("P3", "Front saddle", front.diameters, legs, cage)

    for roomy in (True, False):
        beside = room.with_wires(seed.wires(MAINS, design.spec.end_cover))
        legs = saddles.front(front, seat, beside, seed, roomy=roomy)
        if not legs or tails_of(legs) in tried:
            continue
        tried.append(tails := tails_of(legs))
        around = room.with_bars(saddled(legs).bars)
        inner = inner_links(cage, tail_depth(legs).value, tails, [*seed.all, *tops.all], around, unit)
        if not inner:
            saddles.effort.blockers["the inner links P7"] += 1
            continue
        filler = Filler(lapper, cage, legs, inner, around, 2 if cage.height > P5_ABOVE or design.spec.p5 else 3)
        if keep and keep is not seed:
            laps = filler.kept(keep)
        elif seed.assumed and not keep:
            laps = filler.given(given.diameters) if (given := design.spec.main_bars) else filler.best(seed.ours)
        else:
            laps = lapper.lap(legs, seed)
        if laps and passes(laps.steel.used):
            yield Bottom(saddled(laps.legs), laps.mains, laps.lapped, inner)
        elif laps:
            short.append((laps, inner))
    for laps, inner in sorted(short, key=lambda option: preference(option[0])):
        yield Bottom(saddled(laps.legs), laps.mains, laps.lapped, inner)
