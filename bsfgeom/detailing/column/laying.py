"""Lay out a column round one box."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from itertools import product

from bsfgeom.design.beam_column import ColumnDesign
from bsfgeom.design.node import NodeDesign
from bsfgeom.detailing.column.bars import as_obstacles, lay_links, preferred_link
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.column.checking import check, ties_of
from bsfgeom.detailing.column.corner_ties import with_all_ties
from bsfgeom.detailing.column.layout import COLUMN_BARS, ColumnLayout, SeatedBox, long_bars, stub_ends
from bsfgeom.detailing.column.own_bars import (
    THINNEST_LINK,
    cage_of,
    links_round_bars,
    modelled_bars,
    modelled_links,
    own_bars,
)
from bsfgeom.detailing.column.ties import tie_options
from bsfgeom.detailing.hardware import ROD_STEP
from bsfgeom.detailing.results import Refusal, no_room
from bsfgeom.detailing.rod_ties import suffice, tie_diameters
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.shapes import down_to
from bsfgeom.model.detail import Detail
from bsfgeom.model.site import Site


def lay_out(node: NodeDesign, site: Site, floor: float) -> ColumnLayout | Refusal:
    """Return the first layout that passes, or else one that shows what is wrong, or else the first refusal.

    The `node` has one box. `floor` is the level of the knife's underside.
    """
    (design,) = node.columns
    box = ColumnBox.of(design, floor)
    links = _link_diameters(design)
    failures = []
    for link, tie in product(links, _tie_diameters(node, box)):
        attempt = _attempt(node, site, box, link, tie)
        if isinstance(attempt, ColumnLayout) and check(attempt, node).ok:
            return attempt
        failures.append(attempt)
    if not failures:  # the cone needs ties, and no tie has its cover
        return _attempt(node, site, box, links[0], tie=None)
    return next((failure for failure in failures if isinstance(failure, ColumnLayout)), failures[0])


def longest_rod(design: ColumnDesign, box: ColumnBox) -> float:
    """Return the maker's length of rod, or as much of it as keeps the cover at the far face."""
    to_far_cover = box.rods.length_to(box.face - design.depth + design.spec.cover)
    return down_to(min(to_far_cover, design.unit.column_rod_length), ROD_STEP)


def _link_diameters(design: ColumnDesign) -> list[int]:
    """Return the diameters to try for C1: the preferred one, and then the thinnest."""
    preferred = preferred_link(design, design.splitting_steel().value)
    return links_round_bars(design, [preferred, THINNEST_LINK])


def _tie_diameters(node: NodeDesign, box: ColumnBox) -> list[int | None]:
    """Return the diameters to try for C2. None is for no ties, and comes first where the longest rods need none."""
    (design,) = node.columns
    materials = design.materials
    anchors = ties_of(node, [SeatedBox(box, longest_rod(design, box))]).anchors
    diameters: list[int | None] = [None] if anchors.cone_holds else []
    for diameter in tie_diameters(design.forces.friction.value, materials.f_yd.value):
        if materials.least_cover(diameter) <= design.spec.cover:
            diameters.append(diameter)
    return diameters


def _attempt(node: NodeDesign, site: Site, box: ColumnBox, link: int, tie: int | None) -> ColumnLayout | Refusal:
    """Lay the column's own bars, the box, the links C1, the rods and the ties, each clear of those before."""
    (design,) = node.columns
    offset = design.spec.column_offset
    longest = longest_rod(design, box)
    thickest = link if tie is None else max(link, tie)
    cage = cage_of(design, thickest)

    own = own_bars(design, cage, site, box.floor)
    if own is None:
        return Refusal([no_room("column", "the column's own bars", "each other")])
    shown = Detail(own_bars=long_bars(COLUMN_BARS, own, cage, box.face, offset, stub_ends([SeatedBox(box, longest)])))
    modelled = modelled_bars(design, site, box.floor)
    obstacles = Obstacles(site.obstacles).with_bars(as_obstacles(design, own, cage))

    if blocker := obstacles.part_blocker(box.parts):
        return Refusal([no_room("column", "the column box", blocker)], shown)

    to_pass = as_obstacles(design, [*own, *modelled], cage)
    links = lay_links(design, box, link, to_pass, obstacles.with_parts(box.parts))
    if isinstance(links, str):
        return Refusal([no_room("column", "the splitting links C1", links)], shown)
    obstacles = obstacles.with_bars([links])

    rod = box.rods.longest_clear(longest, obstacles)
    if isinstance(rod, str):
        return Refusal([no_room("column", "the rods", rod)], shown)
    seated = SeatedBox(box, rod)

    layout = ColumnLayout(
        cage, offset, [seated], own, links, modelled=modelled, modelled_links=modelled_links(design, site, box.floor)
    )
    return with_all_ties(node, layout, obstacles.with_parts(seated.kit.parts), partial(_with_ties, node, tie))


def _with_ties(node: NodeDesign, diameter: int | None, layout: ColumnLayout, obstacles: Obstacles) -> ColumnLayout:
    """Return the layout with the first ties that suffice, or else with the first that fit, to show the shortfall."""
    if diameter is None:
        return layout
    (design,) = node.columns
    ties = ties_of(node, layout.boxes)
    too_weak = None
    for option in tie_options(design, layout, ties, diameter, obstacles):
        if not option.bar.frames:
            continue
        corner_bars = long_bars("", option.corners, layout.cage, ties.face, layout.offset)
        if any(obstacles.with_bars([option.bar]).bar_blocker(bar, ribs=False) for bar in corner_bars):
            continue
        if suffice([ties], option.bar):
            return replace(layout, ties=[option.bar], corners=option.corners)
        if too_weak is None:
            too_weak = option.bar
    return layout if too_weak is None else replace(layout, ties=[too_weak])
