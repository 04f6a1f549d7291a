"""Lay out a supporting beam round a BB box in its side."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import TypeGuard

from bsfgeom.design.beam_beam import Support
from bsfgeom.design.saddles import bar_sets
from bsfgeom.detailing.results import Refusal, no_room
from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.search import Effort
from bsfgeom.detailing.support.box import BbBox
from bsfgeom.detailing.support.checking import check
from bsfgeom.detailing.support.hangers import HangerSearch
from bsfgeom.detailing.support.layout import BOTTOM_BARS, TOP_BARS, SupportLayout, long_bars
from bsfgeom.detailing.support.links import ROUND_OWN_BARS, height_under, lay_links, link_diameters, row_cannot_fit
from bsfgeom.detailing.support.own_bars import OwnBars, arrangements, own_bars
from bsfgeom.detailing.support.ties import with_ties
from bsfgeom.detailing.support.u_bars import lay_u_bars
from bsfgeom.detailing.support.under_box import lay_under_box
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.calculation import Check
from bsfgeom.model.section import Section
from bsfgeom.model.site import Site
from bsfgeom.model.stretch import FAR

EFFORT = 2500  # for each set of hangers
MOST_SETS = 4  # of hangers that are tried
MOST_LAYOUTS = 3  # of a set's legs, for each arrangement of the long bars
UNDER_BOX = 100  # the least concrete, inside the cover, for the hangers' crowns and the steel under them
MOVE_STEP = 25  # between the distances from the support's end that are tried, for a box that lies too near it
BOX_BLOCKED = 1000  # what cuts the box counts so many times, and is named before whatever stops a single leg


@dataclass(frozen=True)
class SupportSearch:
    """Tries sets of hangers and diameters of the extra links, until all the steel round the box passes."""

    design: Support
    site: Site

    @property
    def _packs_links(self) -> bool:
        return self.site.sharing != "usual"

    def lay_out(self, floor: float) -> SupportLayout | Refusal:
        """Return the first layout that passes, or else the first that was laid, which shows what is wrong.

        `floor` is the level of the knife's underside. A box that lies too near an end of the beam gets the layout that
        would pass nearest to that end, so that its check tells how far it has to move.
        """
        layout = self._first_that_passes(floor)
        stretch = self.design.stretch
        if not stretch or stretch.to_nearer_end == FAR or self._passes(layout):
            return layout
        if self.site.hairpins:  # a move would change its place among its neighbours too, so no figure would hold
            return layout
        shortest = self._running_on(FAR, floor)
        if shortest is None:
            return layout
        too_near, far_enough = stretch.to_nearer_end, shortest.reach
        if far_enough <= too_near:  # its steel fits, so the fault is in the rods' concrete
            return layout
        while far_enough - too_near > MOVE_STEP:
            distance = round((too_near + far_enough) / 2)
            if shorter := self._running_on(distance, floor):
                shortest, far_enough = shorter, distance
            else:
                too_near = distance
        return shortest

    def _passes(self, layout: SupportLayout | Refusal) -> TypeGuard[SupportLayout]:
        return isinstance(layout, SupportLayout) and check(layout, self.design).ok

    def _running_on(self, distance: float, floor: float) -> SupportLayout | None:
        """Return a layout that would pass if the beam ran on for this distance to each side of the box."""
        assert self.design.stretch
        longer = replace(self, design=replace(self.design, stretch=self.design.stretch.running_on(distance)))
        layout = longer._first_that_passes(floor)
        return layout if longer._passes(layout) else None

    def _first_that_passes(self, floor: float) -> SupportLayout | Refusal:
        design = self.design
        spec = design.spec
        box = BbBox(design.unit, -spec.gap, floor)
        if too_near := self._face_too_near(box):
            return Refusal([no_room("support", "the box at the knife's level", too_near)])
        hanger_sets = self._hanger_sets(box)
        if not hanger_sets:
            in_the_way = "the end cover and the length of the half-round"
            return Refusal([no_room("support", f"hangers of {design.hanger_steel}", in_the_way)])

        effort = Effort(0)  # one for the whole search, so that it counts all that was in the way
        first_failure = None
        for diameters in hanger_sets[:MOST_SETS]:
            effort.left = EFFORT
            for link in self._link_diameters(box):
                cage = Cage(Section(spec.support_width, spec.support_height), spec.cover, link, design.materials)
                own = own_bars(spec, cage, self.site)
                if own is None:
                    return Refusal([no_room("support", "the support's own bars", "the links")])
                if first_failure is not None and row_cannot_fit(design, box, link, min(diameters)):
                    continue
                for layout in self._attempts(box, diameters, cage, own, effort):
                    if check(layout, design).ok:
                        return layout
                    if first_failure is None:
                        first_failure = layout
        if first_failure is not None:
            return first_failure
        in_the_way = effort.in_the_way("the top and the far side, which leave too little room for the bends and tails")
        return Refusal([no_room("support", f"the hangers H1 and H2 ({BarSet(hanger_sets[0])})", in_the_way)])

    def _link_diameters(self, box: BbBox) -> list[int]:
        usual = link_diameters(self.design, box, packed=self._packs_links)
        has_fixed_bars = any(obstacle.reinforcement for obstacle in self.site.obstacles)
        return [*usual, ROUND_OWN_BARS] if has_fixed_bars else usual

    def _face_too_near(self, box: BbBox) -> str | None:
        """Return the support's top or its soffit, in words, where the box lies too high or too low in it."""
        spec = self.design.spec
        under = height_under(self.design, box)
        too_high = box.roof + box.unit.box_wall > spec.support_rise - spec.cover
        too_low = under < spec.cover + UNDER_BOX
        if not too_high and not too_low:
            return None
        return "the top" if under > spec.support_height / 2 else "the soffit"

    def _hanger_sets(self, box: BbBox) -> list[tuple[int, ...]]:
        """Return the diameters of each set of hangers that has the steel and bears on the half-round."""
        return [
            diameters
            for diameters in bar_sets(self.design.hanger_steel.value, box.seat.diameter)
            if box.seat.bears(_hanger_places(box, diameters), box.face, self.design.spec.end_cover)
        ]

    def _attempts(
        self, box: BbBox, diameters: tuple[int, ...], cage: Cage, own: OwnBars, effort: Effort
    ) -> Iterator[SupportLayout]:
        """Yield a layout for each way that one set of hangers fits. The search is charged to `effort`."""
        spec = self.design.spec
        places = _hanger_places(box, diameters)
        innermost_x, innermost_diameter = places[0]
        for bars in arrangements(spec, cage, own, innermost_x, innermost_diameter):
            top_bars = long_bars(TOP_BARS, bars.tops, spec.steel_grade)
            bottom_bars = long_bars(BOTTOM_BARS, bars.bottoms, spec.steel_grade)
            obstacles = Obstacles(self.site.obstacles).with_bars([*top_bars, *bottom_bars])
            if blocker := obstacles.part_blocker(box.parts):
                effort.blockers[blocker] += BOX_BLOCKED
                continue
            search = HangerSearch(
                group=self.design.group(diameters),
                seat=box.seat,
                places=places,
                cage=cage,
                top=spec.support_rise,
                tops=[*bars.tops, *bars.host_tops],
                effort=effort,
                room_along=self.design.room_along(max(diameters)),
                beside=self.site.hairpins,
                sharing=self.site.sharing,
            )
            leg_sets = search.layouts(obstacles.with_parts(box.least_steel), cross_bar=bars.cross_bar)
            for legs in islice(leg_sets, MOST_LAYOUTS):
                with_hangers = SupportLayout(
                    cage=cage,
                    top=spec.support_rise,
                    end_cover=spec.end_cover,
                    box=box,
                    tops=bars.tops,
                    host_tops=bars.host_tops,
                    bottoms=bars.bottoms,
                    diameters=diameters,
                    legs=legs,
                )
                yield self._finished(with_hangers, obstacles)

    def _finished(self, layout: SupportLayout, obstacles: Obstacles) -> SupportLayout:
        """Return the layout with the rest of the steel round its hangers, as far as the first piece that fails.

        The `obstacles` are the site's steel and the support's long bars.
        """
        design = self.design
        with_box = obstacles.with_parts(layout.box.least_steel)

        links = lay_links(design, layout, with_box.with_bars(layout.bars), packed=self._packs_links)
        if isinstance(links, list):
            return replace(layout, refusal=links)
        layout = replace(layout, links=links)
        if not check(layout, design).ok:
            return layout

        u_bars = lay_u_bars(layout.inward_legs, design.materials, with_box.with_bars(layout.bars))
        if isinstance(u_bars, Check):
            return replace(layout, refusal=[u_bars])
        layout = replace(layout, u_bars=u_bars)

        under = lay_under_box(design, layout, with_box.with_bars(layout.bars))
        if isinstance(under, Check):
            return replace(layout, refusal=[under])
        layout = replace(layout, under=under)
        if not check(layout, design).ok:
            return layout

        with_bars = obstacles.with_bars(layout.bars)
        rod = layout.box.rods.longest_clear(self._longest_rod(layout.box), with_bars)
        if isinstance(rod, str):
            return replace(layout, refusal=[no_room("support", "the rods", rod)])
        return with_ties(design, replace(layout, rod=rod), with_bars.with_parts(layout.box.kit(rod).parts))

    def _longest_rod(self, box: BbBox) -> float:
        """Return the maker's length of rod, or as much of it as the far side's cover and the site allow."""
        spec = self.design.spec
        reach = min(spec.support_width - spec.cover, self.site.reach or math.inf)
        return min(box.rods.length_to(box.face - reach), box.unit.bb_rod_length)


def _hanger_places(box: BbBox, diameters: tuple[int, ...]) -> list[tuple[float, int]]:
    """Return each hanger's x and diameter, the innermost first, with their centroid under the load."""
    return box.seat.places(diameters, box.face - box.unit.load_point)
