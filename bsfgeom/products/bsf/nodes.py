"""Lay out and check one column round all the boxes that meet it."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from bsfgeom.design.beam_column import FIRST_LINK_WITHIN, ColumnDesign
from bsfgeom.design.materials import Materials
from bsfgeom.design.node import NodeDesign
from bsfgeom.detailing.column import node_laying
from bsfgeom.detailing.column.checking import opposite_check, passes_at_every_box
from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.detailing.column.node_rods import clashing_pair
from bsfgeom.detailing.results import Refusal, failing
from bsfgeom.detailing.routing.shapes import down_to
from bsfgeom.inputs.keys.notation import cylinder_strength, yield_strength
from bsfgeom.inputs.keys.specs import BeamColumn, BsfSpec
from bsfgeom.model.calculation import Check
from bsfgeom.model.faces import Face
from bsfgeom.model.site import Obstacle, Site
from bsfgeom.products.bsf.connection import BsfConnection
from bsfgeom.products.bsf.in_column import InColumn
from bsfgeom.products.bsf.layout import BsfLayout
from bsfgeom.products.bsf.unit_levels import Boxes, ShutOut, floors_of, shut_out, staggered, with_room_for_links
from bsfgeom.products.bsf.units import candidates

STEP = 50  # mm by which a column grows
MOST_STEPS = 10  # of each side
MOST_LEVELLINGS = 4  # ways to make room for the links C1 that are tried
LOW_WITHIN = 50  # mm of the maker's least height, within which a beam counts as low
BACK_TO_BACK = 50  # mm, across and in level, within which two opposite boxes face each other


class Sizes(NamedTuple):
    """A column's section, as one box sees it."""

    width: float
    depth: float

    def seen_from(self, face: Face) -> Sizes:
        """Turn them between the first box's view and that of a box on this face. It is the same turn both ways."""
        if face.quarter % 2:
            return Sizes(self.depth, self.width)
        return self


@dataclass(frozen=True)
class LaidNode:
    layouts: Sequence[BsfLayout]  # of its connections, which share one layout of the column
    remedies: Sequence[str]  # for each, the sizes with which a node that fails would pass; or else empty


def lay_out_node(boxes: Boxes, faces: Sequence[Face], *, with_remedy: bool) -> LaidNode:
    """Lay out the column of connections that pass by themselves. A side that is not given grows until it passes."""
    no_remedies = [""] * len(boxes)
    least = _least_sizes(boxes, faces)
    levellings = list(islice(with_room_for_links(boxes, faces), MOST_LEVELLINGS))
    if not levellings and (pair := shut_out(boxes, faces)):
        node = _node_of(boxes, faces, least)
        return LaidNode(_at_node(boxes, node, Refusal([_no_first_link(node, pair)])), no_remedies)

    first_box = boxes[0].column.spec
    first_failure = None
    for sizes in _growing(least, wider=not first_box.column_width, deeper=not first_box.column_depth):
        # Units are moved to let rods cross only to save the least column. A larger one has room for that.
        for placed in _placings(levellings, faces) if sizes == least else levellings:
            node = _node_of(placed, faces, sizes)
            layout = node_laying.lay_out(node, _site_of(placed, node), floors_of(placed))
            if isinstance(layout, Refusal):
                layout = Refusal(layout.checks)  # its steel is in the first box's axes, and would mislead the others
            if _passes(layout, node):
                return LaidNode(_at_node(placed, node, layout), no_remedies)
            if first_failure is None:
                first_failure = _at_node(placed, node, layout)
    assert first_failure

    enough = _sizes_that_pass(levellings, faces, least) if with_remedy else None
    if enough is None:
        return LaidNode(first_failure, no_remedies)
    return LaidNode(first_failure, [_remedy(enough.seen_from(face)) for face in faces])


def node_under(boxes: Boxes, rows: Sequence[BsfSpec]) -> list[BsfLayout]:
    """Return a node that has been laid out, checked for other loads."""
    first = boxes[0]
    assert isinstance(first.support, ColumnLayout | Refusal)
    reloaded = [box.under(row) for box, row in zip(boxes, rows, strict=True)]
    node = _node_of(reloaded, first.in_column.node.faces, Sizes(first.column.width, first.column.depth))
    return _at_node(reloaded, node, first.support)


def too_shallow(one: BsfLayout, other: BsfLayout) -> list[Check]:
    """Return the failure of two boxes that lie back to back, in a column whose given depth cannot hold both."""
    row = one.column.spec
    other_row = other.column.spec
    opposite = abs((row.column_face or 0) - (other_row.column_face or 0)) == 2
    in_line = abs(row.column_offset + other_row.column_offset) < BACK_TO_BACK
    level = abs((row.beam_top_level or 0) - (other_row.beam_top_level or 0)) < BACK_TO_BACK
    if opposite and in_line and level and row.column_depth:
        return failing(opposite_check(one.column, other.column))
    return []


def is_cramped(rows: Sequence[BeamColumn], faces: Sequence[Face]) -> bool:
    """Say whether a node's rods would cut each other at their usual levels, in beams with little room to move."""
    width = rows[0].column_width
    depth = rows[0].column_depth
    if not width or not depth:
        return False  # the column can grow instead
    units = [candidates(row)[0] for row in rows]
    if all(row.beam_height >= unit.least_height + LOW_WITHIN for row, unit in zip(rows, units, strict=True)):
        return False
    connections = [BsfConnection.of(row, unit, Site()) for row, unit in zip(rows, units, strict=True)]
    node = _node_design(connections, faces, Sizes(width, depth))
    usual_floors = [-unit.unit_depth - unit.knife_height for unit in units]
    return bool(clashing_pair(node_laying.with_shortest_rods(node, usual_floors)))


def _node_of(boxes: Boxes, faces: Sequence[Face], sizes: Sizes) -> NodeDesign:
    return _node_design([box.connection for box in boxes], faces, sizes)


def _node_design(connections: Sequence[BsfConnection], faces: Sequence[Face], sizes: Sizes) -> NodeDesign:
    """Return the column as each box sees it. It takes the least favourable materials of all their rows."""
    rows = [connection.row for connection in connections if isinstance(connection.row, BeamColumn)]
    materials = {
        "cover": max(row.cover for row in rows),
        "cover_allowance": max(row.cover_allowance for row in rows),
        "aggregate": max(row.aggregate for row in rows),
        "steel_grade": min((row.steel_grade for row in rows), key=yield_strength),
    }
    concrete = min((row.column_concrete or row.concrete for row in rows), key=cylinder_strength)
    columns = []
    for connection, row, face in zip(connections, rows, faces, strict=True):
        width, depth = sizes.seen_from(face)
        at_node = row.changed({**materials, "column_width": width, "column_depth": depth})
        forces = connection.beam_end.forces
        columns.append(ColumnDesign(at_node, connection.unit, Materials.of(at_node, concrete), forces))
    return NodeDesign(columns, faces, connections[0].site.share)


def _at_node(boxes: Boxes, node: NodeDesign, column: ColumnLayout | Refusal) -> list[BsfLayout]:
    """Return the connections with this column in place of their own."""
    layouts = []
    for number, box in enumerate(boxes):
        carrier = InColumn(node, box.connection.site, number)
        layouts.append(replace(box, connection=replace(box.connection, carrier=carrier), support=column))
    return layouts


def _least_sizes(boxes: Boxes, faces: Sequence[Face]) -> Sizes:
    """Return the smallest column that holds the column of each box by itself."""
    own = [Sizes(box.column.width, box.column.depth).seen_from(face) for box, face in zip(boxes, faces, strict=True)]
    return Sizes(max(sizes.width for sizes in own), max(sizes.depth for sizes in own))


def _growing(least: Sizes, *, wider: bool, deeper: bool) -> list[Sizes]:
    """Return the sizes to try, from the least. Of two sides that may grow, the smaller grows first."""
    found = [least]
    growing_sides = [wider, deeper].count(True)
    for _ in range(MOST_STEPS * growing_sides):
        width, depth = found[-1]
        if wider and (width <= depth or not deeper):
            found.append(Sizes(down_to(width, STEP) + STEP, depth))
        else:
            found.append(Sizes(width, down_to(depth, STEP) + STEP))
    return found


def _placings(levellings: Sequence[Boxes], faces: Sequence[Face]) -> Iterator[Boxes]:
    """Yield the units' levels to try: first as they are, and then with the rods of one axis below the others."""
    yield from levellings
    for boxes in levellings:
        yield from (placed for placed in staggered(boxes, faces) if not shut_out(placed, faces))


def _site_of(boxes: Boxes, node: NodeDesign) -> Site:
    """Return all that any of the connections has round it, each obstacle once, in the node's axes."""
    by_place: dict[bytes, Obstacle] = {}
    for box, frame in zip(boxes, node.frames, strict=True):
        for obstacle in box.connection.site.obstacles:
            placed = obstacle.placed(frame)
            place = np.round(placed.body.bounds()).astype(int).tobytes()
            if place not in by_place:
                by_place[place] = placed
    return Site(tuple(by_place.values()))


def _passes(layout: ColumnLayout | Refusal, node: NodeDesign) -> bool:
    return isinstance(layout, ColumnLayout) and passes_at_every_box(layout, node)


def _sizes_that_pass(levellings: Sequence[Boxes], faces: Sequence[Face], least: Sizes) -> Sizes | None:
    """Find a larger column in which the node passes. It is found by halving, so a smaller one may pass too."""
    # Beams that were laid out with play for a cramped node would not have it in a larger one.
    has_play = any(box.connection.site.thin_links for box in levellings[0])
    placings = levellings if has_play else list(_placings(levellings, faces))

    def passes(sizes: Sizes) -> bool:
        for placed in placings:
            node = _node_of(placed, faces, sizes)
            if _passes(node_laying.lay_out(node, Site(), floors_of(placed), quick=True), node):
                return True
        return False

    larger = _growing(least, wider=True, deeper=True)[1:]
    first_passing = bisect_left(larger, True, key=passes)
    return larger[first_passing] if first_passing < len(larger) else None


def _remedy(sizes: Sizes) -> str:
    return f"The node passes with column_width = {sizes.width:g} and column_depth = {sizes.depth:g}."


def _no_first_link(node: NodeDesign, pair: ShutOut) -> Check:
    upper = node.letters[pair.upper]
    lower = node.letters[pair.lower]
    remedy = (
        f"No link C1 can lie within {FIRST_LINK_WITHIN} mm under the box {upper}, since the box {lower} is in the way, "
        f"{pair.between_plates:g} mm lower. Lower the unit at {upper} by {pair.to_share_a_link:g} mm, or that at "
        f"{lower} by {pair.to_pass_between:g} mm. That takes a higher beam, or another level or unit_depth."
    )
    name = "room for the first splitting link"
    return Check.rule(
        name, "the 3D model", "ours", "detailing", holds=False, remedy=remedy, id="room_for_the_first_splitting_link"
    )
