"""The supporting beam's own long bars, and a top bar that lies in a hanger's bend.

Positions are in the connection's axes: a position's `u` is its x.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from bsfgeom.design.bender import Bender
from bsfgeom.detailing.routing.cage import BarPosition, Cage, host_bars
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.detailing.routing.shapes import rib
from bsfgeom.inputs.keys.specs import BeamBeam
from bsfgeom.model.site import Site

USUAL_TOP_BARS = (16, 16)
USUAL_BOTTOM_BARS = (20, 20)
HOST_BARS_PAST = 200  # a host's bar counts where it runs this far to each side of the box
CROSS_BAR_GAP = 5.0  # a cross bar counts where it lies this close to the inside of the bend
CROSS_BAR_OVERLAP = 0.05  # and cuts it by no more than this
TAIL_PLAY = 3  # under the other top bars, for the tail of a hanger that is bent round one of them


@dataclass(frozen=True)
class OwnBars:
    """The long bars that the hangers have to keep clear of."""

    tops: Sequence[BarPosition]  # that we place
    bottoms: Sequence[BarPosition]  # likewise
    host_tops: Sequence[BarPosition]  # where the user's model has top bars, we place none
    cross_bar: bool = False  # the innermost hanger is to be bent round a top bar


def own_bars(spec: BeamBeam, cage: Cage, site: Site) -> OwnBars | None:
    """Return the host's top bars, or else the given or the usual long bars; None where those do not fit."""
    centre = -spec.gap - cage.width / 2
    top = spec.support_rise
    if host_tops := _host_tops(site, cage, centre, top):
        return OwnBars(tops=[], bottoms=[], host_tops=host_tops)

    def placed(in_cage: Sequence[BarPosition]) -> list[BarPosition]:
        return [BarPosition(centre + position.u, top + position.z, position.diameter) for position in in_cage]

    diameters = spec.support_top_bars.diameters if spec.support_top_bars else USUAL_TOP_BARS
    tops = cage.spread(diameters, top=True)
    if not tops:
        tops = cage.pack(diameters, top=True)
    bottoms = cage.spread(USUAL_BOTTOM_BARS, top=False)
    if not tops or not bottoms:
        return None
    return OwnBars(placed(tops), placed(bottoms), host_tops=[])


def _host_tops(site: Site, cage: Cage, centre: float, top: float) -> list[BarPosition]:
    """Return the host's bars that pass the box in the top third of the support. Strands do not count."""
    found = []
    for line, diameter, strand in host_bars(site, 1, -HOST_BARS_PAST, HOST_BARS_PAST):
        x, _, z = line.start
        if not strand and abs(x - centre) < cage.width / 2 and top - cage.height / 3 < z < top:
            found.append(BarPosition(x, z, diameter))
    return found


def arrangements(spec: BeamBeam, cage: Cage, own: OwnBars, x: float, diameter: int) -> list[OwnBars]:
    """Return the ways to try the bars, first with one in the bend of the innermost hanger, which lies at `x`.

    The host's bars stay where they are. Of those that the user has given, one may be moved into the bend.
    """
    if own.host_tops:
        return [replace(own, cross_bar=True), own]
    if spec.support_top_bars and (tops := _with_one_in_bend(own.tops, cage, x, diameter)):
        return [replace(own, tops=tops, cross_bar=True), own]
    return [own]


def _with_one_in_bend(tops: Sequence[BarPosition], cage: Cage, x: float, diameter: int) -> list[BarPosition] | None:
    """Return the top bars, with the inner one nearest the face moved into the bend of the hanger at `x`.

    Return None where there is no such bar as thick as the hanger, or where it would crowd the others.
    """
    from_face = sorted(tops, key=lambda position: -position.u)
    if len(from_face) < 3 or from_face[1].diameter < diameter:
        return None
    bar = from_face[1]
    radius = cross_bar_radius(diameter, cage.materials.bender)
    # The hanger's tail passes under the other top bars, and this one lies half way round its bend.
    under_tops = max(underside(position) for position in tops)
    tail = math.floor(under_tops - diameter / 2 - rib(diameter)) - TAIL_PLAY
    from_bend_centre = radius - bar.diameter / 2 - 1  # it lies 1 mm off the hanger
    inside = diameter / 2 + radius - from_bend_centre / math.sqrt(2)
    moved = BarPosition(x - inside, tail - inside, bar.diameter)
    others = [position for position in tops if position is not bar]
    if all(cage.apart(moved, other) for other in others):
        return [*others, moved]
    return None


def underside(bar: BarPosition) -> float:
    """Return the level of the lowest of a long bar's ribs."""
    return bar.z - bar.diameter / 2 - rib(bar.diameter)


def cross_bar_radius(diameter: float, bender: Bender) -> float:
    """Return the inner radius of a hanger's bend round a top bar. Memo 526 bends Ø16 on a mandrel of 80.

    Where the bender has no mandrel that large, a usual one is taken, and the check of its mandrels then fails.
    """
    mandrel = 5 * diameter
    radii = bender.radii(mandrel, diameter)
    if not radii:
        radii = Bender().radii(mandrel, diameter)
    return radii[0]


def bent_round(leg: Leg, bar: BarPosition) -> bool:
    """Say whether a `bar` at least as thick as the hanger lies inside its bend, and against it (8.3(3))."""
    along = bar.u - (leg.x - leg.reach)  # from the bend's centre
    up = bar.z - (leg.z - leg.reach)
    gap = leg.radius - math.hypot(along, up) - bar.diameter / 2
    return bar.diameter >= leg.diameter and min(along, up) >= 0 and -CROSS_BAR_OVERLAP <= gap <= CROSS_BAR_GAP
