"""Lay out a column round one box."""

from __future__ import annotations

from dataclasses import replace
from itertools import product

from bsfgeom.design.beam_column import ColumnDesign
from bsfgeom.design.node import NodeDesign
from bsfgeom.detailing.column.bars import ColumnBars
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.column.checking import THINNEST_LINK, check, ties_of
from bsfgeom.detailing.column.layout import ColumnLayout, Seated, stub_ends, upright
from bsfgeom.detailing.results import Refusal, failing, no_room
from bsfgeom.detailing.rod_ties import tie_diameters
from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.shapes import down_to
from bsfgeom.model.bars import bar_area
from bsfgeom.model.detail import Detail
from bsfgeom.model.section import Section
from bsfgeom.model.site import Site

EASY_LEGS = 8  # of C1. With more, the next diameter is taken


def link_diameters(design: ColumnDesign, required: float) -> list[int]:
    """For C1: the preferred one, and then the thinnest."""
    preferred = next((d for d in (8, 10) if EASY_LEGS * bar_area(d) >= required), 12)
    covered = (d for d in (12, 10) if d <= preferred and design.materials.least_cover(d) <= design.spec.cover)
    return list(
        dict.fromkeys(
            [next((d for d in covered if design.front_leg_check(d).utilisation <= 1), THINNEST_LINK), THINNEST_LINK]
        )
    )


def longest_rod(design: ColumnDesign, box: ColumnBox) -> float:
    return down_to(
        min(box.rods.length_to(box.face - design.depth + design.spec.cover), design.unit.column_rod_length), 10
    )


def lay_out(design: ColumnDesign, site: Site, floor: float) -> ColumnLayout | Refusal:
    """`floor` is the level of the knife's underside."""
    spec, m, box = design.spec, design.materials, ColumnBox.of(design, floor)
    longest = longest_rod(design, box)
    links = link_diameters(design, design.splitting_steel().value)
    ties = [d for d in tie_diameters(design.forces.friction.value, m.f_yd.value) if m.least_cover(d) <= spec.cover]
    node = NodeDesign([design])
    plain, failed = ties_of(node, [Seated(box, longest)]).anchors.cone_check("").ok, None
    for link, tie in product(links, [0] * plain + ties):
        found = _attempt(design, site, box, longest, link, tie)
        if isinstance(found, ColumnLayout) and check(found, node).ok:
            return found
        failed = failed or found
    return failed or _attempt(design, site, box, longest, links[0], 0)


def _attempt(
    design: ColumnDesign, site: Site, box: ColumnBox, longest: float, link: int, tie: int
) -> ColumnLayout | Refusal:
    """With no ties where `tie` is 0."""
    bars, offset = ColumnBars(design, site, box.floor), design.spec.column_offset
    cage = Cage(Section(design.width, design.depth), design.spec.cover, max(link, tie), design.materials)
    if (own := bars.own(cage)) is None:
        return Refusal([no_room("column", "the column's own bars", "each other")])
    drawn = Detail(own_bars=upright("Column bars", own, cage, box.face, offset, stub_ends([Seated(box, longest)])))
    room = Obstacles(site.obstacles).with_bars(upright("Column bars", own, cage, box.face, offset))
    if cut := room.part_blocker(box.parts):
        return Refusal([no_room("column", "the column box", cut)], drawn)
    if isinstance(links := bars.links(room.with_parts(box.parts), link), str):
        return Refusal([no_room("column", "the splitting links C1", links)], drawn)
    room = room.with_bars([links])
    if isinstance(rod := box.rods.longest_clear(longest, room), str):
        return Refusal([no_room("column", "the rods", rod)], drawn)
    boxes = [Seated(box, rod)]
    layout, ties = ColumnLayout(cage, offset, boxes, own, links), ties_of(NodeDesign([design]), boxes)
    room = room.with_parts(boxes[0].kit.parts)
    for option, corners in bars.ties(ties, cage, tie, links, room) if tie else ():
        held = upright("", corners, cage, box.face, offset)
        if option.frames and not any(room.with_bars([option]).bar_blocker(bar, ribs=False) for bar in held):
            if not failing(*ties.checks(option)):
                return replace(layout, ties=[option], corners=corners)
            layout = replace(layout, ties=[layout.ties[0] or option])
    return layout
