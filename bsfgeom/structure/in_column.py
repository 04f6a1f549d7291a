"""Tell each end on a column what only the whole column can: how its bars are turned, and where the next nodes lie."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from bsfgeom.ec2.fastenings import CONE_SPREAD
from bsfgeom.inputs.keys.specs import BeamColumn, Spec
from bsfgeom.inputs.members.box_reach import beam_top, deepest_anchorage, likely_unit, usual_floor
from bsfgeom.inputs.members.columns import ColumnRows
from bsfgeom.inputs.members.rows import Row
from bsfgeom.model.site import ColumnShare
from bsfgeom.structure.ends import BeamEnd
from bsfgeom.structure.node_order import column_row

UNDER_THE_SOFFIT = 1000  # mm. No steel of a box lies further than this under its beam
NEAR_THE_TOP = 300  # mm. No tie lies above the beam, so none is in the top of the pour of a column that runs on further
NodeRows = Sequence[BeamColumn]


def set_in_column(column: ColumnRows, ends: Mapping[Row[Spec], BeamEnd]) -> dict[Row[Spec], BeamEnd]:
    """Return the ends of the `column`, each with its own view of the long bars and its share of the concrete."""
    nodes = [[column_row(ends[row]) for row in node] for node in column.nodes]
    main_face = _main_face([box for node in nodes for box in node])
    belows = [[], *nodes[:-1]]
    aboves = [*nodes[1:], []]
    found: dict[Row[Spec], BeamEnd] = {}
    for rows, below, node, above in zip(column.nodes, belows, nodes, aboves, strict=True):
        for row, box in zip(rows, node, strict=True):
            site = ends[row].site
            share = _share(box, below, node, above)
            site = replace(site, share=replace(share, column_top=_near_top(ends[row]), openings=site.share.openings))
            found[row] = replace(ends[row], row=_with_bars_turned(box, main_face), site=site)
    return found


def _face(box: BeamColumn) -> int:
    return box.column_face or 1


def _main_face(boxes: Sequence[BeamColumn]) -> int:
    """Return the face that needs its room most: that of the widest base plate, then of the largest beam."""

    def claim(box: BeamColumn) -> tuple[float, float, float, int]:
        beam_area = box.beam_width * box.beam_height
        return likely_unit(box).plate_width, beam_area, -(box.column_width or 0), -_face(box)

    return _face(max(boxes, key=claim))


def _with_bars_turned(box: BeamColumn, main_face: int) -> BeamColumn:
    """Given places are set out from face 1, and bars that gather at the corners from the column's main face."""
    bars = box.column_bars
    if not bars:
        return box
    set_out_from = 1 if bars.placed else main_face
    return replace(box, column_bars=bars.seen_after(_face(box) - set_out_from))


def _share(box: BeamColumn, below: NodeRows, node: NodeRows, above: NodeRows) -> ColumnShare:
    """Return the part of the column that a box of the `node` has. A node that is too far away to matter is left out."""
    cone_top = _between_cones(node, above)
    cone_foot = _between_cones(below, node)
    next_beam = max((beam_top(other) for other in below), default=-math.inf)
    if all(beam_top(own) - own.beam_height - UNDER_THE_SOFFIT >= next_beam for own in node):
        next_beam = -math.inf
    level = beam_top(box)
    return ColumnShare(
        cone_top=math.inf if cone_top is None else cone_top - level,
        cone_foot=-math.inf if cone_foot is None else cone_foot - level,
        next_beam=next_beam - level,
    )


def _near_top(end: BeamEnd) -> float:
    """Return the level of the top of a column that is cast upright, where a model has it near the beam's."""
    if not end.host or column_row(end).column_cast != "upright":
        return math.inf
    _, top = end.host.support_levels
    above_beam = round(top - end.host.placement.frame.origin[2], 1)
    return above_beam if above_beam < NEAR_THE_TOP else math.inf


def _between_cones(lower: NodeRows, upper: NodeRows) -> float | None:
    """Return the level midway between two nodes' rods, where their cones could overlap."""
    if not lower or not upper:
        return None
    cones_up_to = max(beam_top(box) + CONE_SPREAD * deepest_anchorage(box) for box in lower)
    cones_down_to = min(beam_top(box) - box.beam_height - CONE_SPREAD * deepest_anchorage(box) for box in upper)
    if cones_up_to <= cones_down_to:
        return None
    return (max(map(usual_floor, lower)) + min(map(usual_floor, upper))) / 2
