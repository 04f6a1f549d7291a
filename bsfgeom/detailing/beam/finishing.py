"""Lay the rest of a beam end round its unit and bottom steel: corner bars, rear saddles, U-bars and links."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from bsfgeom.design.saddles import Group
from bsfgeom.detailing.beam.laps import tails_of
from bsfgeom.detailing.beam.layout import CORNERS, HOLDERS, MAINS, BeamLayout, Bottom, OtherEnd, Saddled
from bsfgeom.detailing.beam.ledges import corner_bars
from bsfgeom.detailing.beam.links import lay_links, lay_u_bars
from bsfgeom.detailing.beam.own_bars import OwnBars
from bsfgeom.detailing.beam.saddles import Saddles
from bsfgeom.detailing.beam.unit import BeamUnit, unit_depths
from bsfgeom.detailing.results import no_room
from bsfgeom.detailing.routing.cage import BarPosition
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.bars import Bar
from bsfgeom.model.calculation import Check

BEHIND_FRONT = 30  # from the front saddles to a rear tail that turns down behind them
_ROUND_THE_CROWN = ("Rear half-round", "Beam box", "Rear rod 1", "Knife")


def _rear(
    saddles: Saddles, placed: BeamUnit, room: Obstacles, bottom: Bottom, rears: list[Group], tops: Sequence[BarPosition]
) -> Saddled | Check:
    """More steel with straight tails is simpler than tails that turn down."""
    design, cage, front = saddles.design, saddles.cage, bottom.front
    saddles.effort.blockers.clear()
    in_lanes = room.with_bodies(bottom.inner.lanes())
    stops = (design.spec.end_cover, max(leg.x + leg.diameter for leg in front.legs) + BEHIND_FRONT)
    for rear, stop in (*product(rears, [None]), *product(rears, stops)):
        if rear is not rears[0]:
            crown = placed.rear.crown(rear.diameters, design.unit.rear_x)
            if placed.depth > unit_depths(design.unit, cage, design.front_group(front.diameters), rear)[1] or any(
                hit[0] not in _ROUND_THE_CROWN for hit in room.body_hits(crown)
            ):
                continue
        if legs := saddles.rear(rear, placed.rear, in_lanes, tops, stop):
            return Saddled("P4", "Rear saddle", rear.diameters, legs, cage)
    in_the_way = saddles.effort.in_the_way("the links and the end face, which leave too little room for the tails")
    return no_room("beam", f"the rear saddles P4 ({BarSet(rears[0].diameters)})", in_the_way)


def finish(
    saddles: Saddles,
    placed: BeamUnit,
    room: Obstacles,
    bottom: Bottom,
    rears: list[Group],
    tops: OwnBars,
    other: OtherEnd | None,
) -> BeamLayout:
    design, cage, start, mains = saddles.design, saddles.cage, saddles.design.spec.end_cover, bottom.mains
    corners = OwnBars(bottom.inner.corner_bars([*tails_of(bottom.front.legs), *mains.all, *tops.all]) or ())
    room = room.with_wires([*mains.wires(MAINS, start), *corners.wires(CORNERS, start)]).with_bars(bottom.front.bars)
    holders = OwnBars(corner_bars(cage, [*mains.all, *tops.all, *corners.all, *tails_of(bottom.front.legs)], room))
    room = room.with_wires(holders.wires(HOLDERS, start))
    at_top = [*tops.all, *(spot for spot in corners.ours if spot.z > -cage.height / 2)]
    rear = _rear(saddles, placed, room, bottom, rears, at_top)
    layout = BeamLayout(cage, start, placed, bottom, tops, corners, holders, rear)
    if isinstance(rear, Check):
        return layout
    room = room.with_bars(rear.bars)
    u_bars = lay_u_bars(design, cage, room, placed.box_bottom)
    links = lay_links(design, bottom, room.with_bars([u_bars] if isinstance(u_bars, Bar) else []), other)
    return replace(layout, u_bars=u_bars, links=links)
