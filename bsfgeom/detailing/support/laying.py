"""Lay out a supporting beam round a BB box in its side."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from bsfgeom.design.beam_beam import Support
from bsfgeom.design.materials import Materials
from bsfgeom.design.saddles import bar_sets
from bsfgeom.detailing.results import Refusal, no_room
from bsfgeom.detailing.routing.cage import BarPosition, Cage, host_bars
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.rows import closest_pitch, half_thickness, open_pitch
from bsfgeom.detailing.routing.search import Effort
from bsfgeom.detailing.routing.shapes import rib
from bsfgeom.detailing.support.bars import FAR, SupportBars, link_count
from bsfgeom.detailing.support.box import BbBox
from bsfgeom.detailing.support.checking import check
from bsfgeom.detailing.support.hangers import Hangers, cross_bar_radius
from bsfgeom.detailing.support.layout import SupportLayout, along_y
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.calculation import Check, passes
from bsfgeom.model.section import Section
from bsfgeom.model.site import Site

EFFORT = 2500  # for each set of hangers
MOST_SETS, MOST_LAYOUTS = 4, 3  # of hangers that are tried, and of the layouts of each
UNDER_BOX = 100  # the least concrete, inside the cover, for the hangers' crowns and the steel under them
TO_FIRST_LINK = 50  # from the half-round, past the hangers
EASY_COUNT = 6  # of H3 on each side. With more, the next diameter is taken


@dataclass(frozen=True)
class SupportSearch:
    design: Support
    site: Site

    def _link_options(self, under: float) -> list[int]:
        """The thinnest whose row is short enough comes first."""
        design = self.design
        room = (
            design.link_reach(under).value + design.unit.pocket_width / 2 - design.unit.bb_diameter / 2 - TO_FIRST_LINK
        )

        def too_long(d: int, pitch: Callable[[float, Materials], float]) -> bool:
            return (link_count(design, d) - 1) * pitch(d, design.materials) > room

        covered = [d for d in (10, 12, 16, 20) if design.materials.least_cover(d) <= design.spec.cover] or [10]
        fitting = [d for d in covered if not too_long(d, closest_pitch)] or covered[:-3:-1]
        return sorted(fitting, key=lambda d: (d == 20, too_long(d, open_pitch), link_count(design, d) > EASY_COUNT))[:3]

    def _too_long(self, link: int, under: float, hanger: int) -> bool:
        """Whether the row of H3 would reach too far however the hangers lay."""
        design, unit = self.design, self.design.unit
        first = unit.bb_diameter / 2 + hanger + half_thickness(link)
        last = first + (link_count(design, link) - 1) * closest_pitch(link, design.materials)
        return not passes((last - unit.pocket_width / 2 - unit.box_wall) / design.link_reach(under).value)

    def _own_bars(self, cage: Cage) -> tuple[list[BarPosition], list[BarPosition], list[BarPosition]] | None:
        """The top and the bottom bars that we place, and the host's top bars. A BarPosition's `u` is its x."""
        spec = self.design.spec
        centre, top = -spec.gap - cage.width / 2, spec.support_rise
        runs = [
            BarPosition(line.start[0], line.start[2], d)
            for line, d, strand in host_bars(self.site, 1, -200, 200)
            if not strand
        ]
        if hosts := [s for s in runs if abs(s.u - centre) < cage.width / 2 and top - cage.height / 3 < s.z < top]:
            return [], [], hosts
        given = spec.support_top_bars.diameters if spec.support_top_bars else (16, 16)
        tops, bottoms = cage.spread(given, top=True) or cage.pack(given, top=True), cage.spread((20, 20), top=False)
        if not tops or not bottoms:
            return None
        tops, bottoms = ([BarPosition(centre + s.u, top + s.z, s.diameter) for s in spots] for spots in (tops, bottoms))
        return tops, bottoms, []

    def _top_layouts(
        self, tops: list[BarPosition], x: float, d: int, cage: Cage
    ) -> Iterator[tuple[list[BarPosition], bool]]:
        """First with an inner one of the user's top bars moved into the bend of the hanger at `x`."""
        inner = sorted(tops, key=lambda s: -s.u)[1:-1]
        if self.design.spec.support_top_bars and inner and inner[0].diameter >= d:
            bar, radius = inner[0], cross_bar_radius(d, cage.materials.bender)
            # The hanger's tail passes under the other top bars, and this one lies half way round its bend.
            tail = math.floor(max(s.z - s.diameter / 2 - rib(s.diameter) for s in tops) - d / 2 - rib(d)) - 3
            inside = d / 2 + radius - (radius - bar.diameter / 2 - 1) / math.sqrt(2)
            moved = BarPosition(x - inside, tail - inside, bar.diameter)
            others = [s for s in tops if s is not bar]
            if all(cage.apart(moved, s) for s in others):
                yield [*others, moved], True
        yield tops, False

    def lay_out(self, floor: float) -> SupportLayout | Refusal:
        """`floor` is the level of the knife's underside."""
        design, spec, unit = self.design, self.design.spec, self.design.unit
        box = BbBox(unit, -spec.gap, floor)
        seat, centroid = box.seat, box.face - unit.load_point
        under = floor - unit.bb_height - spec.support_rise + spec.support_height
        if box.roof + unit.box_wall > spec.support_rise - spec.cover or under < spec.cover + UNDER_BOX:
            side = "the top" if under > spec.support_height / 2 else "the soffit"
            return Refusal([no_room("support", "the box at the knife's level", side)])
        sets = bar_sets(design.hanger_steel.value, seat.diameter)
        bearing = [s for s in sets if seat.bears(seat.places(s, centroid), seat.end, spec.end_cover)]
        if not bearing:
            in_the_way = "the end cover and the length of the half-round"
            return Refusal([no_room("support", f"hangers of {design.hanger_steel}", in_the_way)])
        effort, failed = Effort(0), None
        for diameters in bearing[:MOST_SETS]:
            effort.left, places = EFFORT, seat.places(diameters, centroid)
            for link in self._link_options(under):
                cage = Cage(Section(spec.support_width, spec.support_height), spec.cover, link, design.materials)
                if not (own := self._own_bars(cage)):
                    return Refusal([no_room("support", "the support's own bars", "the links")])
                if failed and self._too_long(link, under, min(diameters)):
                    continue
                ours, bottoms, hosts = own
                for tops, cross_bar in (
                    [(ours, True), (ours, False)] if hosts else self._top_layouts(ours, *places[0], cage)
                ):
                    room = Obstacles(self.site.obstacles).with_bars(along_y(spec.steel_grade, FAR, tops, bottoms))
                    if cut := room.part_blocker(box.parts):
                        effort.blockers[cut] += 1000  # it is named before whatever stops a single leg
                        continue
                    hangers = Hangers(
                        design.group(diameters), seat, places, cage, spec.support_rise, tops + hosts, effort
                    )
                    for legs in islice(
                        hangers.layouts(room.with_parts(box.least_steel), cross_bar=cross_bar), MOST_LAYOUTS
                    ):
                        hung = SupportLayout(
                            cage, spec.support_rise, spec.end_cover, box, tops, hosts, bottoms, diameters, legs
                        )
                        if check(layout := self._finish(hung, room), design).ok:
                            return layout
                        failed = failed or layout
        in_the_way = effort.in_the_way("the top and the far side, which leave too little room for the bends and tails")
        return failed or Refusal([no_room("support", f"the hangers H1 and H2 ({BarSet(bearing[0])})", in_the_way)])

    def _finish(self, layout: SupportLayout, room: Obstacles) -> SupportLayout:
        design, spec, box = self.design, self.design.spec, layout.box
        bars, beside = SupportBars(design, layout.cage, box.seat, layout.legs), room.with_parts(box.least_steel)
        if isinstance(links := bars.links(beside.with_bars(layout.bars)), list):
            return replace(layout, refusal=links)
        if not check(layout := replace(layout, links=links), design).ok:
            return layout
        if isinstance(u_bars := bars.u_bars(beside.with_bars(layout.bars)), Check):
            return replace(layout, refusal=[u_bars])
        layout = replace(layout, u_bars=u_bars)
        if isinstance(under := bars.under_the_box(beside.with_bars(layout.bars)), Check):
            return replace(layout, refusal=[under])
        if not check(layout := replace(layout, under=under), design).ok:
            return layout
        reach = min(spec.support_width - spec.cover, self.site.reach or math.inf)
        longest, room = (
            min(box.rods.length_to(box.face - reach), design.unit.bb_rod_length),
            room.with_bars(layout.bars),
        )
        if isinstance(rod := box.rods.longest_clear(longest, room), str):
            return replace(layout, refusal=[no_room("support", "the rods", rod)])
        own = [*layout.tops, *layout.host_tops, *layout.bottoms]
        ties, corners = bars.rod_ties(box, rod, room.with_parts(box.kit(rod).parts), own)
        return replace(layout, rod=rod, ties=ties, corners=corners)
