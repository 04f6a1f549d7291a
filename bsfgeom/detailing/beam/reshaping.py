"""Give a finished beam end other saddles, so that it can use shapes that a project has already."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, product

from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.detailing.beam.laps import tails_of
from bsfgeom.detailing.beam.layout import CORNERS, HOLDERS, MAINS, TOPS, BeamLayout, Saddled
from bsfgeom.detailing.beam.links import lay_links
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.model.bars import Bar
from bsfgeom.model.site import Site


def _tails_fit(legs: Sequence[Leg], cage: Cage, beside: Sequence[BarPosition]) -> bool:
    spots = [leg.spot for leg in legs]
    apart = all(cage.apart(a, b) for a, b in (*combinations(spots, 2), *product(tails_of(legs), beside)))
    return apart and all(leg.gripped and cage.holds(leg.spot) for leg in legs)


def reshaped(
    layout: BeamLayout, design: BeamEndDesign, site: Site, front: Sequence[Leg], rear: Sequence[Leg]
) -> BeamLayout | None:
    """With these legs, and links that suit them. None where they break a rule of spacing; the rest is to be checked."""
    cage, bottom, start = layout.cage, layout.bottom, layout.end_cover
    assert isinstance(layout.rear, Saddled)
    were, lap_end = [*bottom.front.bars, *layout.rear.bars], bottom.lap_end
    at_top = [*layout.tops.all, *(spot for spot in layout.corners.ours if spot.z > -cage.height / 2)]
    if not _tails_fit(rear, cage, at_top):
        return None
    if [leg.spot for leg in front] != [leg.spot for leg in bottom.front.legs]:
        # A tail may lie against the one bar that it laps with, so only those that it was apart from have to stay so.
        for old, new in zip(bottom.front.legs, front, strict=True):
            others = [*bottom.mains.all, *layout.corners.all, *layout.holders.all]
            if not _tails_fit([new], cage, [s for s in others if all(cage.apart(t, s) for t in tails_of([old]))]):
                return None
        if not _tails_fit(front, cage, ()) or not all(map(bottom.inner.clears, tails_of(front))):
            return None
        front = [
            replace(leg, lap_gap=max(min(map(tail.gap, bottom.lapped)) for tail in tails_of([leg]))) for leg in front
        ]
    bottom = replace(bottom, front=replace(bottom.front, legs=front))
    layout = replace(layout, bottom=bottom, rear=replace(layout.rear, legs=rear))
    assert isinstance(layout.rear, Saddled)
    own = ((MAINS, bottom.mains), (TOPS, layout.tops), (CORNERS, layout.corners), (HOLDERS, layout.holders))
    room = Obstacles(site.obstacles).with_wires(wire for name, bars in own for wire in bars.wires(name, start))
    room = room.with_parts(layout.placed.kit.parts).with_bars([layout.u_bars] if isinstance(layout.u_bars, Bar) else [])
    saddles = [*bottom.front.bars, *layout.rear.bars]
    moved = [bar for bar in saddles if bar not in were]
    if any(room.with_bars(b for b in saddles if b is not bar).bar_blocker(bar, ribs=False) for bar in moved):
        return None
    linked = Obstacles().with_bars(layout.links.bars)
    if bottom.lap_end == lap_end and not any(linked.bar_blocker(bar, ribs=False) for bar in moved):
        return layout
    return replace(layout, links=lay_links(design, bottom, room.with_bars(saddles)))
