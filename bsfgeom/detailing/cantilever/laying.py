"""Lay out a cantilever round a BB box in its end. The hangers, top bars and links are laid as a beam end's."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from bsfgeom.design.cantilever import Cantilever
from bsfgeom.design.saddles import Group
from bsfgeom.detailing.beam.assumed_bars import AssumedBars
from bsfgeom.detailing.beam.bottoms import BottomSearch
from bsfgeom.detailing.beam.groups import MOST_GROUPS, front_options
from bsfgeom.detailing.beam.laying import EFFORT, given_bar_faults
from bsfgeom.detailing.beam.layout import Bottom
from bsfgeom.detailing.beam.links import lay_links, link_options
from bsfgeom.detailing.beam.own_bars import OwnBars
from bsfgeom.detailing.beam.refusals import cramped_bends
from bsfgeom.detailing.beam.saddles import Saddles
from bsfgeom.detailing.beam.seeds import Freedom, Seeds, freedoms
from bsfgeom.detailing.beam.top_bars import top_bars
from bsfgeom.detailing.cantilever.bars import lay_ties, lay_u_bars
from bsfgeom.detailing.cantilever.checking import check, ties_of
from bsfgeom.detailing.cantilever.layout import CantileverLayout, upside_down
from bsfgeom.detailing.results import Refusal, no_room
from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.search import Effort
from bsfgeom.detailing.routing.seat import Seat
from bsfgeom.detailing.support.box import BbBox
from bsfgeom.detailing.support.laying import UNDER_BOX
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.bodies import Body
from bsfgeom.model.site import Site
from bsfgeom.model.space import Frame


def lay_out(design: Cantilever, site: Site, floor: float) -> CantileverLayout | Refusal:
    """Return the first layout that passes, or else the first that was tried.

    `floor` is the level of the knife's underside.
    """
    end = design.upside_down
    search = _Search(design, site, BbBox(design.support.unit, -design.support.spec.gap, floor))
    if face := search.face_in_the_way():
        return Refusal([no_room("support", "the box at the knife's level", face)])
    hangers = front_options(end, search.seat)
    if faults := [*hangers.faults, *given_bar_faults(end)]:
        return Refusal(faults)

    first_failure = None
    for freedom in freedoms(end, search.site_upside_down):
        effort = Effort(EFFORT)
        for found in search.layouts(hangers.groups[:MOST_GROUPS], freedom, effort):
            if isinstance(found, CantileverLayout) and check(found, design).ok:
                return found
            first_failure = first_failure or found
    if first_failure:
        return first_failure
    what = f"the hangers H1 ({BarSet(hangers.groups[0].diameters)})"
    return Refusal([no_room("support", what, effort.in_the_way(cramped_bends(end.terms)))])


@dataclass(frozen=True)
class _Search:
    """The search round one box. Its fields are in the connection's axes, and it works upside down, in `_axes`."""

    design: Cantilever
    site: Site
    box: BbBox

    def face_in_the_way(self) -> str:
        """Return the face of the cantilever that leaves the box too little room, or "" where it fits."""
        spec = self.design.support.spec
        box = self.box
        too_high = box.roof + box.unit.box_wall > spec.support_rise - spec.cover
        too_low = box.floor - box.unit.bb_height - self._soffit < spec.cover + UNDER_BOX
        if not too_high and not too_low:
            return ""
        in_upper_half = box.floor - self._soffit > spec.support_height / 2
        return "the top" if in_upper_half else "the soffit"

    @cached_property
    def seat(self) -> Seat:
        """Return the box's half-round, upside down."""
        unit = self.box.unit
        flat_z = self._soffit - self.box.floor
        return Seat(self.box.seat.name, 0, unit.bb_length, flat_z, unit.bb_diameter, unit.bb_height, 1)

    @cached_property
    def site_upside_down(self) -> Site:
        return Site(tuple(obstacle.placed(self._axes.inverse()) for obstacle in self.site.obstacles))

    def layouts(
        self, hangers: Sequence[Group], freedom: Freedom, effort: Effort
    ) -> Iterator[CantileverLayout | Refusal]:
        """Yield each layout, unchecked and the simplest first, until `effort` is spent."""
        end = self.design.upside_down
        spec = end.spec
        site = self.site_upside_down
        steel = self._bought_steel()
        unit_reach = max(float(body.bounds()[1][1]) for name, body in steel if name != self.seat.name)
        for link, group in product(link_options(end), hangers):
            if effort.left <= 0:
                return
            cage = Cage(spec.section, spec.cover, link, end.materials)
            bottom_bars = top_bars(end, cage, site)
            if not bottom_bars:
                continue
            wires = bottom_bars.wires(end.terms.top_bars_name, spec.end_cover)
            obstacles = Obstacles(site.obstacles).with_bodies(steel).with_wires(wires)
            saddles = Saddles(end, cage, effort, strict=True, rounded=True)
            bottoms = BottomSearch(saddles, self.seat, group, obstacles, bottom_bars, unit_reach)
            for seed in Seeds(end, cage, site, obstacles, AssumedBars(end, cage, site)).options(freedom):
                if effort.left <= 0:
                    return
                for hung in bottoms.options(seed):
                    yield self._finish(cage, hung, bottom_bars, obstacles)

    @property
    def _soffit(self) -> float:
        spec = self.design.support.spec
        return spec.support_rise - spec.support_height

    @cached_property
    def _axes(self) -> Frame:
        return upside_down(self.box, self._soffit)

    def _bought_steel(self) -> list[tuple[str, Body]]:
        """Return the box and its rods as named bodies, upside down."""
        kit = self.box.kit(self.box.unit.bb_rod_length)
        return [(part.name, part.body.placed(self._axes.inverse())) for part in kit.parts]

    def _finish(
        self, cage: Cage, hung: Bottom, bottom_bars: OwnBars, obstacles: Obstacles
    ) -> CantileverLayout | Refusal:
        """Lay the corner bars, U-bars, links and ties round these hangers and long bars."""
        end = self.design.upside_down
        end_cover = end.spec.end_cover
        corners = hung.inner_corner_bars(bottom_bars)
        wires = [
            *hung.mains.wires(end.terms.main_bars_name, end_cover),
            *corners.wires(end.terms.corner_bars_name, end_cover),
        ]
        obstacles = obstacles.with_wires(wires).with_bars(hung.front.bars)

        u_bars = lay_u_bars(self.design, cage, self.seat, obstacles)
        if not u_bars:
            return Refusal([no_room("support", "the U-bars H6 under the box", "the soffit")])
        obstacles = obstacles.with_bars([u_bars])

        links = lay_links(end, hung, obstacles)
        if links.refusal:
            return Refusal(links.refusal)
        obstacles = obstacles.with_bars(links.bars)

        rod = self.box.unit.bb_rod_length
        needs = replace(ties_of(self.design, self.box, rod), frame=self._axes.inverse())
        ties = lay_ties(needs, cage, self._axes.origin[2], obstacles)
        return CantileverLayout(
            box=self.box,
            axes=self._axes,
            cage=cage,
            end_cover=end_cover,
            hung=hung,
            bottom_bars=bottom_bars,
            corners=corners,
            links=links,
            rod=rod,
            u_bars=u_bars.placed(self._axes),
            ties=ties.placed(self._axes) if ties else None,
        )
