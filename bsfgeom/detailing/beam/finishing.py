"""Lay the rest of a beam end round its unit and bottom steel: corner bars, rear saddles, U-bars and links."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

from bsfgeom.design.saddles import Group
from bsfgeom.detailing.beam.laps import tails_of
from bsfgeom.detailing.beam.layout import CORNERS, HOLDERS, MAINS, BeamLayout, Bottom, OtherEnd, Saddled, upper_bars
from bsfgeom.detailing.beam.ledges import corner_bars
from bsfgeom.detailing.beam.links import lay_links
from bsfgeom.detailing.beam.own_bars import OwnBars
from bsfgeom.detailing.beam.rear_saddles import RearSearch
from bsfgeom.detailing.beam.saddles import Saddles
from bsfgeom.detailing.beam.u_bars import lay_u_bars
from bsfgeom.detailing.beam.unit import BeamUnit, unit_depths
from bsfgeom.detailing.results import no_room
from bsfgeom.detailing.routing.cage import BarPosition
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.bars import Bar
from bsfgeom.model.calculation import Check

BEHIND_FRONT = 30  # from the front saddles to a rear tail that turns down behind them


@dataclass(frozen=True)
class Finisher:
    """What stays the same for each bottom that is tried with one unit in its place."""

    saddles: Saddles
    placed: BeamUnit
    obstacles: Obstacles  # the site, the top bars and the unit
    rears: Sequence[Group]  # the preferred first. The unit was placed for that one
    tops: OwnBars
    other: OtherEnd | None

    def finish(self, bottom: Bottom) -> BeamLayout:
        """Return the whole beam end with this bottom, as far as its pieces have room. It is not checked."""
        design = self.saddles.design
        cage = self.saddles.cage
        end_cover = design.spec.end_cover

        corners = bottom.inner_corner_bars(self.tops)
        wires = [*bottom.mains.wires(MAINS, end_cover), *corners.wires(CORNERS, end_cover)]
        obstacles = self.obstacles.with_wires(wires).with_bars(bottom.front.bars)

        long_bars = [*bottom.mains.all, *self.tops.all, *corners.all, *tails_of(bottom.front.legs)]
        may_leave_corners = bool(design.spec.steel_rows) or any(bar.strand for bar in long_bars)
        holders = OwnBars(corner_bars(cage, long_bars, obstacles, in_web=may_leave_corners))
        obstacles = obstacles.with_wires(holders.wires(HOLDERS, end_cover))

        rear = self._lay_rear(bottom, obstacles, upper_bars(cage, self.tops, corners))
        layout = BeamLayout(cage, end_cover, self.placed, bottom, self.tops, corners, holders, rear)
        if isinstance(rear, Check):
            return layout
        obstacles = obstacles.with_bars(rear.bars)

        u_bars = lay_u_bars(design, cage, obstacles, self.placed.box_bottom)
        if isinstance(u_bars, Bar):
            obstacles = obstacles.with_bars([u_bars])
        return replace(layout, u_bars=u_bars, links=lay_links(design, bottom, obstacles, self.other))

    def _lay_rear(self, bottom: Bottom, obstacles: Obstacles, upper: Sequence[BarPosition]) -> Saddled | Check:
        """Return the rear saddles, or the check that says what is in their way."""
        saddles = self.saddles
        saddles.effort.blockers.clear()
        with_lanes = obstacles.with_bodies(bottom.inner.lanes())
        behind_front = max(leg.x + leg.diameter for leg in bottom.front.legs) + BEHIND_FRONT
        # More steel with straight tails is simpler than tails that turn down.
        straight = [(rear, None) for rear in self.rears]
        turned_down = product(self.rears, (saddles.design.spec.end_cover, behind_front))
        for rear, turn_down_at in (*straight, *turned_down):
            if rear is not self.rears[0] and not self._crown_has_room(rear, bottom, obstacles):
                continue
            if legs := RearSearch(saddles, rear, self.placed.rear, upper, turn_down_at).lay(with_lanes):
                return Saddled("P4", "Rear saddle", rear.diameters, legs, saddles.cage, saddles.design.terms)
        in_the_way = saddles.effort.in_the_way("the links and the end face, which leave too little room for the tails")
        return no_room("beam", f"the rear saddles P4 ({BarSet(self.rears[0].diameters)})", in_the_way)

    def _crown_has_room(self, rear: Group, bottom: Bottom, obstacles: Obstacles) -> bool:
        """Say whether the hairpins of these bars fit under the unit where it lies."""
        design = self.saddles.design
        front = design.front_group(bottom.front.diameters)
        if self.placed.depth > unit_depths(design.unit, self.saddles.cage, front, rear).most:
            return False
        crown = self.placed.rear.crown(rear.diameters, design.unit.rear_x)
        return all(name in self.placed.round_rear_crown for name, _, _ in obstacles.body_hits(crown))
