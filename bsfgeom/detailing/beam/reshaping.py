"""Give a finished beam end other saddles, so that it can use shapes that a project has already."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, product

from bsfgeom.design.beam_end import BeamEndDesign
from bsfgeom.detailing.beam.laps import lap_gap, tails_of
from bsfgeom.detailing.beam.layout import BeamLayout, Saddled, upper_bars
from bsfgeom.detailing.beam.links import lay_links
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.model.bars import Bar
from bsfgeom.model.site import Site


def reshaped(
    layout: BeamLayout, design: BeamEndDesign, site: Site, front: Sequence[Leg], rear: Sequence[Leg]
) -> BeamLayout | None:
    """Return the layout with these legs, and with links that suit them.

    None means that they break a rule of spacing or cut something. The caller has to check all the rest.
    """
    assert isinstance(layout.rear, Saddled)
    if not _tails_fit(rear, layout.cage, upper_bars(layout.cage, layout.tops, layout.corners)):
        return None
    if [leg.position for leg in front] != [leg.position for leg in layout.bottom.front.legs]:
        if not _front_tails_fit(layout, front):
            return None
        front = [replace(leg, lap_gap=lap_gap(leg, layout.bottom.lapped)) for leg in front]
    new_bottom = replace(layout.bottom, front=replace(layout.bottom.front, legs=front))
    new_rear = replace(layout.rear, legs=rear)

    old_saddles = [*layout.bottom.front.bars, *layout.rear.bars]
    saddles = [*new_bottom.front.bars, *new_rear.bars]
    changed = [bar for bar in saddles if bar not in old_saddles]
    obstacles = _fixed_steel(layout, site)
    for bar in changed:
        others = [other for other in saddles if other is not bar]
        if obstacles.with_bars(others).bar_blocker(bar, ribs=False):
            return None

    links = layout.links
    if new_bottom.lap_end != layout.bottom.lap_end or _any_cuts(changed, links.bars):
        links = lay_links(design, new_bottom, obstacles.with_bars(saddles))
    return replace(layout, bottom=new_bottom, rear=new_rear, links=links)


def _tails_fit(legs: Sequence[Leg], cage: Cage, beside: Sequence[BarPosition]) -> bool:
    """Say whether the legs can be bent, and their tails lie inside the links and apart from each other and `beside`."""
    tails = [leg.position for leg in legs]
    pairs = [*combinations(tails, 2), *product(tails_of(legs), beside)]
    if not all(cage.apart(one, other) for one, other in pairs):
        return False
    return all(leg.gripped and cage.holds(leg.position) for leg in legs)


def _front_tails_fit(layout: BeamLayout, front: Sequence[Leg]) -> bool:
    """Say whether front tails that have moved in the section still keep their distances."""
    cage = layout.cage
    bottom = layout.bottom
    long_bars = [*bottom.mains.all, *layout.corners.all, *layout.holders.all]
    for old, new in zip(bottom.front.legs, front, strict=True):
        # A tail may lie against the one bar that it laps with, so only those that it was apart from have to stay so.
        old_tails = tails_of([old])
        were_apart = [bar for bar in long_bars if all(cage.apart(tail, bar) for tail in old_tails)]
        if not _tails_fit([new], cage, were_apart):
            return False
    return _tails_fit(front, cage, ()) and all(bottom.inner.clears(tail) for tail in tails_of(front))


def _fixed_steel(layout: BeamLayout, site: Site) -> Obstacles:
    """Return all that stays where it is: everything but the saddles and the links."""
    wires = []
    for name, bars in layout.long_bars:
        wires += bars.wires(name, layout.end_cover)
    obstacles = Obstacles(site.obstacles).with_wires(wires).with_parts(layout.placed.kit.parts)
    if isinstance(layout.u_bars, Bar):
        return obstacles.with_bars([layout.u_bars])
    return obstacles


def _any_cuts(saddles: Sequence[Bar], links: Sequence[Bar]) -> bool:
    obstacles = Obstacles().with_bars(links)
    return any(obstacles.bar_blocker(bar, ribs=False) for bar in saddles)
