"""Lay out a column round several boxes."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from bsfgeom.design.node import OPPOSITE_FACES, NodeDesign
from bsfgeom.detailing.column.bars import as_obstacles, preferred_link
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.column.checking import box_findings, opposite_check, passes_at_every_box
from bsfgeom.detailing.column.corner_ties import with_all_ties
from bsfgeom.detailing.column.laying import longest_rod
from bsfgeom.detailing.column.layout import ColumnLayout, SeatedBox
from bsfgeom.detailing.column.node_bars import lay_node_links
from bsfgeom.detailing.column.node_rods import clashing_pair, rod_options
from bsfgeom.detailing.column.node_ties import with_closed_ties
from bsfgeom.detailing.column.own_bars import cage_of, links_round_bars, modelled_bars, modelled_links, own_bars
from bsfgeom.detailing.hardware import ROD_STEP
from bsfgeom.detailing.results import Refusal, failing, no_room
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.model.detail import Part
from bsfgeom.model.site import Site

FEW_TIES = 8  # the sets of ties that a quick search tries


def with_shortest_rods(node: NodeDesign, floors: Sequence[float]) -> list[SeatedBox]:
    """Return the node's boxes, with their shortest rods."""
    boxes = []
    for design, floor, frame, letter in zip(node.columns, floors, node.frames, node.letters, strict=True):
        box = ColumnBox.of(design, floor)
        boxes.append(SeatedBox(box, box.rods.shortest_cut, frame, letter))
    return boxes


def lay_out(node: NodeDesign, site: Site, floors: Sequence[float], *, quick: bool = False) -> ColumnLayout | Refusal:
    """Return the first layout that passes at every box, or else the first attempt, which shows what is wrong.

    `floors` are the levels of the knives' undersides, each in its own connection's axes.
    A `quick` search tries only the first few ties of the full one, so whatever passes it passes that too.
    """
    faults = failing(node.beams_check())
    for design in node.columns:
        faults += box_findings(design).failures
    if faults:
        return Refusal([faults[0]])
    boxes = with_shortest_rods(node, floors)
    if clashing_pair(boxes, rods=False):
        return _crowded(node, boxes)

    most_ties = FEW_TIES if quick else None
    first_failure = None
    for link in _link_diameters(node):
        for attempt in _attempts(node, site, boxes, link, most_ties):
            if isinstance(attempt, ColumnLayout) and passes_at_every_box(attempt, node):
                return attempt
            if first_failure is None:
                first_failure = attempt
    assert first_failure is not None
    return first_failure


def _link_diameters(node: NodeDesign) -> list[int]:
    """Return the diameters to try for C1: the one that suits the sum of the loads, and then the thickest that fits."""
    required = sum(design.splitting_steel().value for design in node.columns)
    preferred = min(preferred_link(design, required) for design in node.columns)
    thickest = min(preferred_link(design, math.inf) for design in node.columns)
    return links_round_bars(node.columns[0], [preferred, thickest])


def _attempts(
    node: NodeDesign, site: Site, boxes: Sequence[SeatedBox], link: int, most_ties: int | None
) -> Iterator[ColumnLayout | Refusal]:
    """Yield a layout for each way that the rods can run, with links C1 of the diameter `link`; or else one refusal."""
    first = node.columns[0]
    first_box = boxes[0].box
    offset = first.spec.column_offset
    cage = cage_of(first, link)

    own = own_bars(first, cage, site, first_box.floor)
    if own is None:
        yield Refusal([no_room("column", "the column's own bars", "each other")])
        return
    modelled = modelled_bars(first, site, first_box.floor)
    link_levels = modelled_links(first, site, first_box.floor)
    obstacles = Obstacles(site.obstacles).with_bars(as_obstacles(first, own, cage))

    without_rods = [part for seated in boxes for part in seated.unit_parts]
    if blocker := obstacles.part_blocker(without_rods):
        yield Refusal([no_room("column", "the column boxes", blocker)])
        return

    to_pass = as_obstacles(first, [*own, *modelled], cage)
    links = lay_node_links(node, boxes, link, to_pass, obstacles.with_parts(without_rods))
    if isinstance(links, str):
        yield Refusal([no_room("column", "the splitting links C1", links)])
        return
    obstacles = obstacles.with_bars([links])

    rods_fit = False
    for with_rods in _rods_that_fit(node, boxes, obstacles):
        rods_fit = True
        layout = ColumnLayout(
            cage, offset, with_rods, own, links, ties=[None] * len(boxes), modelled=modelled, modelled_links=link_levels
        )
        add_rod_ties = partial(with_closed_ties, node, most_ties)
        yield with_all_ties(node, layout, obstacles.with_parts(_steel(with_rods)), add_rod_ties)
    if not rods_fit:
        yield _crowded(node, boxes, obstacles.part_blocker(_steel(boxes)))


def _steel(boxes: Sequence[SeatedBox]) -> list[Part]:
    return [part for seated in boxes for part in seated.parts]


def _rods_that_fit(node: NodeDesign, boxes: Sequence[SeatedBox], obstacles: Obstacles) -> Iterator[list[SeatedBox]]:
    """Yield the boxes with each distinct set of rods that clears both the other boxes and the `obstacles`."""
    longest = [longest_rod(design, seated.box) for design, seated in zip(node.columns, boxes, strict=True)]
    heavier, lighter = _boxes_by_axis(node)
    tried = []
    for option in rod_options(boxes, longest, heavier, lighter):
        shortened = [_clear_of(obstacles, seated) for seated in option]
        if shortened in tried or clashing_pair(shortened) or obstacles.part_blocker(_steel(shortened)):
            continue
        tried.append(shortened)
        yield shortened


def _boxes_by_axis(node: NodeDesign) -> tuple[list[int], list[int]]:
    """Return the boxes whose rods run along the axis with the greatest load, and then those of the other axis."""

    def greatest_load(indices: Sequence[int]) -> float:
        return max((node.columns[index].forces.load.value for index in indices), default=0)

    along_x = [index for index, face in enumerate(node.faces) if face.quarter % 2 == 0]
    along_y = [index for index, face in enumerate(node.faces) if face.quarter % 2 == 1]
    if greatest_load(along_y) > greatest_load(along_x):
        return along_y, along_x
    return along_x, along_y


def _clear_of(obstacles: Obstacles, seated: SeatedBox) -> SeatedBox:
    """Return the box with its own rods as much shorter as it takes to clear the `obstacles`, down to the shortest."""
    if seated.coupled_to is not None:
        return seated
    while seated.rod > seated.box.rods.shortest_cut and obstacles.part_blocker(seated.parts):
        seated = replace(seated, rod=seated.rod - ROD_STEP)
    return seated


def _crowded(node: NodeDesign, boxes: Sequence[SeatedBox], blocker: str = "") -> Refusal:
    """Say why there is no room for the boxes' rods. The `blocker` is named where no two boxes cut each other."""
    pair = clashing_pair(boxes)
    if pair is None:
        return Refusal([no_room("column", "the rods", blocker or "each other")])
    one, other = pair
    if node.turn(one, other) == OPPOSITE_FACES:
        depth_check = opposite_check(node.columns[one], node.columns[other])
        if not depth_check.ok:
            return Refusal([depth_check])
    what = f"the boxes {node.letters[one]} and {node.letters[other]} with their rods"
    return Refusal([no_room("column", what, "each other")])
