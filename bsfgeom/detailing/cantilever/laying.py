"""Lay out a cantilever round a BB box in its end."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice, product

from bsfgeom.design.cantilever import Cantilever, Rewording, reworded
from bsfgeom.detailing.beam.bottoms import bottoms
from bsfgeom.detailing.beam.laps import tails_of
from bsfgeom.detailing.beam.laying import EFFORT, MOST_GROUPS, bar_groups
from bsfgeom.detailing.beam.layout import CORNERS, MAINS, TOPS, Bottom
from bsfgeom.detailing.beam.links import lay_links, link_options
from bsfgeom.detailing.beam.own_bars import OwnBars, main_bar_options, top_bars
from bsfgeom.detailing.beam.saddles import Saddles
from bsfgeom.detailing.cantilever.checking import TIES_RISE, check, ties_of
from bsfgeom.detailing.cantilever.layout import CantileverLayout, upside_down
from bsfgeom.detailing.results import Refusal, failing, no_room
from bsfgeom.detailing.rod_ties import Ties, suffice, tie_diameters, upright_ties
from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.search import Effort
from bsfgeom.detailing.routing.seat import Seat
from bsfgeom.detailing.routing.shapes import narrowest_u, u_bar, up_to
from bsfgeom.detailing.support.box import BbBox
from bsfgeom.detailing.support.laying import UNDER_BOX
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.bars import Bar, bar_area
from bsfgeom.model.calculation import passes
from bsfgeom.model.site import Site
from bsfgeom.model.space import Frame, X

BEHIND_BOX = 20  # from the half-round to the ties
UNDER_CROWN = 5  # from the hangers' crowns to the first U-bar
FURTHEST_IN = 120  # how far a U-bar may move from the end face to clear something


def lay_out(design: Cantilever, site: Site, floor: float) -> CantileverLayout | Refusal:
    """`floor` is the level of the knife's underside."""
    spec, unit, end, words = design.support.spec, design.support.unit, design.upside_down, Rewording()
    box, soffit = BbBox(unit, -spec.gap, floor), spec.support_rise - spec.support_height
    if (
        box.roof + unit.box_wall > spec.support_rise - spec.cover
        or floor - unit.bb_height - soffit < spec.cover + UNDER_BOX
    ):
        side = "the top" if floor - soffit > spec.support_height / 2 else "the soffit"
        return Refusal([no_room("support", "the box at the knife's level", side)])
    axes = upside_down(box, soffit)
    seat = Seat(box.seat.name, 0, unit.bb_length, soffit - floor, unit.bb_diameter, unit.bb_height, 1)
    groups, faults = bar_groups(end, end.front_group, seat, unit.load_point, None)
    if faults := faults + (failing(end.main_bar_check(given.diameters)) if (given := spec.support_top_bars) else []):
        return Refusal(list(map(words.check, faults)))
    turned_site = Site(tuple(obstacle.placed(axes.inverse()) for obstacle in site.obstacles))
    steel = [(part.name, part.body.placed(axes.inverse())) for part in box.kit(unit.bb_rod_length).parts]
    half, effort, failed = (
        max(float(body.bounds()[1][1]) for name, body in steel if name != seat.name),
        Effort(EFFORT),
        None,
    )
    for link, group in product(link_options(end), groups[:MOST_GROUPS]):
        cage = Cage(end.spec.section, spec.cover, link, end.materials)
        if effort.left <= 0 or not (lowest := top_bars(end, cage, turned_site)):
            continue
        room = Obstacles(turned_site.obstacles).with_bodies(steel).with_wires(lowest.wires(TOPS, spec.end_cover))
        for seed in main_bar_options(end, cage, turned_site, room, []):
            for hung in bottoms(Saddles(end, cage, effort, True, rounded=True), seat, group, room, seed, lowest, half):
                found = _finish(design, box, axes, hung, lowest, room)
                if isinstance(found, CantileverLayout) and check(found, design).ok:
                    return found
                failed = failed or found
    in_the_way = reworded(
        effort.in_the_way("the links and the soffit, which leave too little room for the bends and tails")
    )
    return failed or Refusal([no_room("support", f"the hangers H1 ({BarSet(groups[0].diameters)})", in_the_way)])


def _finish(
    design: Cantilever, box: BbBox, axes: Frame, hung: Bottom, lowest: OwnBars, room: Obstacles
) -> CantileverLayout | Refusal:
    end, cage, start, rod = design.upside_down, hung.inner.outer, design.support.spec.end_cover, box.unit.bb_rod_length
    corners = OwnBars(hung.inner.corner_bars([*tails_of(hung.front.legs), *hung.mains.all, *lowest.all]) or ())
    own = ((MAINS, hung.mains), (TOPS, lowest), (CORNERS, corners))
    room = room.with_wires([*hung.mains.wires(MAINS, start), *corners.wires(CORNERS, start)]).with_bars(hung.front.bars)
    if not (u_bars := _u_bars(design, box, hung, room)):
        return Refusal([no_room("support", "the U-bars H6 under the box", "the soffit")])
    links = lay_links(end, hung, room := room.with_bars([u_bars]))
    if links.refusal:
        return Refusal(list(map(Rewording().check, links.refusal)))
    ties = _ties(replace(ties_of(design, box, rod), frame=axes.inverse()), cage, axes, room.with_bars(links.bars))
    placed = (u_bars.placed(axes), ties and ties.placed(axes))
    return CantileverLayout(box, axes, cage, start, hung, own, links, rod, *placed)


def _u_bars(design: Cantilever, box: BbBox, hung: Bottom, room: Obstacles) -> Bar | None:
    """Level, with their bases across the end face. Upside down, they lie over the half-round."""
    cage, seat, start = hung.inner.outer, hung.front.legs[0].seat, design.support.spec.end_cover
    crown, m = seat.flat_z + seat.height, cage.materials
    for d in (d for d in (10, 12, 16) if 2 * cage.side >= narrowest_u(d, cage.materials.bender)):
        count = next(n for n in range(1, 100) if passes(design.splitting_steel.value / (n * bar_area(d))))
        shape, frames = (
            u_bar(2 * cage.side, up_to(m.full_anchorage(d, True) + 3 * d, 50), d, cage.materials.bender),
            list[Frame](),
        )
        points = shape.line.polyline(0.1)
        for z in range(int(up_to(crown + d / 2 + UNDER_CROWN, 5)), int(cage.top - d), 5):
            if len(frames) < count and (not frames or z - frames[-1].origin[2] >= d + m.clear_spacing(d)):
                places = (Frame((start + d / 2 + x, 0, z), (0, 0, -1), X) for x in range(0, FURTHEST_IN, 10))
                within = (f for f in places if design.support.splits_at(f.origin[0], z - crown))
                frames += islice((f for f in within if not room.blocker(f.points(points), d)), 1)
        if len(frames) == count:
            return Bar("H6", "U-bar", "support", m.grade, shape, tuple(frames))
    return None


def _ties(ties: Ties, cage: Cage, axes: Frame, room: Obstacles) -> Bar | None:
    """From behind the half-round to an anchorage length past the plates."""
    if ties.anchors.cone_check("").ok:
        return None
    m, soffit = ties.anchors.materials, axes.origin[2]

    def fits(foot: float, top: float) -> bool:
        return -cage.top <= foot - soffit and top - soffit <= -cage.bottom and top <= ties.rods.z + TIES_RISE

    for d in tie_diameters(2 * ties.anchors.force.value / 3, m.f_yd.value):
        near = ties.rods.face - BEHIND_BOX
        far = near - up_to(near - ties.face + ties.anchors.depth + m.full_anchorage(d, ties.good_bond), 50)
        for bar in upright_ties([ties], "H7", d, (near, far), room, fits, cage.cover + cage.link):
            if suffice([ties], bar):
                return bar
    return None
