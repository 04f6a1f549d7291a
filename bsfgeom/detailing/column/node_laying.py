"""Lay out a column round several boxes."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bsfgeom.design.node import NodeDesign
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.column.checking import box_findings, check, opposite_check
from bsfgeom.detailing.column.laying import link_diameters, longest_rod
from bsfgeom.detailing.column.layout import ColumnLayout, Seated, upright
from bsfgeom.detailing.column.node_bars import lay_closed_ties, lay_node_links, own_bars
from bsfgeom.detailing.column.node_rods import STEP, in_line, meeting, rod_options
from bsfgeom.detailing.results import Refusal, failing, no_room
from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.shapes import up_to
from bsfgeom.model.section import Section
from bsfgeom.model.site import Site

FEW_TIES = 8


def shortest(node: NodeDesign, floors: Sequence[float]) -> list[Seated]:
    """The boxes, with their shortest rods."""
    boxes = zip(map(ColumnBox.of, node.columns, floors), node.frames, node.letters, strict=True)
    return [Seated(box, up_to(box.rods.shortest, 10), frame, letter) for box, frame, letter in boxes]


def lay_out(node: NodeDesign, site: Site, floors: Sequence[float], *, quick: bool = False) -> ColumnLayout | Refusal:
    """`floors` are the levels of the knives' undersides, each in its own connection's axes.

    A `quick` search tries only the first few ties of the full one, so whatever passes it passes that too.
    """
    boxes = shortest(node, floors)
    if faults := failing(node.beams_check(), *(c for design in node.columns for c in box_findings(design).checks)):
        return Refusal(faults[:1])
    if meeting(boxes, rods=False):
        return _crowded(node, boxes)
    required, failed = sum(design.splitting_steel().value for design in node.columns), None
    for link in dict.fromkeys(min(link_diameters(d, steel)[0] for d in node.columns) for steel in (required, math.inf)):
        for found in _attempts(node, site, boxes, link, FEW_TIES if quick else None):
            if isinstance(found, ColumnLayout) and all(check(found, node, i).ok for i in range(len(boxes))):
                return found
            failed = failed or found
    assert failed
    return failed


def _attempts(
    node: NodeDesign, site: Site, boxes: Sequence[Seated], link: int, most_ties: int | None
) -> Iterator[ColumnLayout | Refusal]:
    """Rods of one length first, and then the longest on each axis in turn."""
    lead, offset = node.columns[0], node.columns[0].spec.column_offset
    cage = Cage(Section(lead.width, lead.depth), lead.spec.cover, link, lead.materials)
    if (own := own_bars(node, cage, site, boxes[0].box.floor)) is None:
        yield Refusal([no_room("column", "the column's own bars", "each other")])
        return
    room = Obstacles(site.obstacles).with_bars(upright("Column bars", own, cage, boxes[0].box.face, offset))
    least = [part for seated in boxes for part in seated.parts if part.form == "unit"]
    if cut := room.part_blocker(least):
        yield Refusal([no_room("column", "the column boxes", cut)])
        return
    if isinstance(links := lay_node_links(node, boxes, link, room.with_parts(least)), str):
        yield Refusal([no_room("column", "the splitting links C1", links)])
        return
    room, longest = room.with_bars([links]), list(map(longest_rod, node.columns, (s.box for s in boxes)))
    axes = [[i for i, face in enumerate(node.faces) if face.quarter % 2 == axis] for axis in (0, 1)]
    axes.sort(key=lambda axis: -max((node.columns[i].forces.load.value for i in axis), default=0))
    tried, pairs = [], in_line(boxes)
    for shared in ([], *[pairs] * bool(pairs)):
        for option in rod_options(boxes, longest, axes, shared):
            seated = [_clear_of(room, each, least.rod) for each, least in zip(option, boxes, strict=True)]
            steel = [part for each in seated for part in each.parts]
            if seated not in tried and not meeting(seated) and not room.part_blocker(steel):
                tried.append(seated)
                ties = lay_closed_ties(node, seated, cage, room.with_parts(steel), most_ties)
                yield ColumnLayout(cage, offset, seated, own, links, ties)
    if not tried:
        yield _crowded(node, boxes, room.part_blocker(part for seated in boxes for part in seated.parts))


def _crowded(node: NodeDesign, boxes: Sequence[Seated], otherwise: str = "") -> Refusal:
    if not (pair := meeting(boxes)):
        return Refusal([no_room("column", "the rods", otherwise or "each other")])
    shallow = failing(opposite_check(*(node.columns[i] for i in pair))) if node.turn(*pair) == 2 else []
    what = " and ".join(node.letters[i] for i in pair)
    return Refusal(shallow or [no_room("column", f"the boxes {what} with their rods", "each other")])


def _clear_of(room: Obstacles, seated: Seated, least: float) -> Seated:
    """With its own rods as much shorter as it takes."""
    while seated.coupled_to is None and seated.rod > least and room.part_blocker(seated.parts):
        seated = replace(seated, rod=seated.rod - STEP)
    return seated
