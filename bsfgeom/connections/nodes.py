"""Lay out and check one column round all the boxes that meet it."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from bsfgeom.connections.bsf import Laid, Loaded, candidates
from bsfgeom.connections.carriers import InColumn
from bsfgeom.connections.unit_levels import ShutOut, column_of, floors_of, shut_out, staggered, with_room_for_links
from bsfgeom.design.beam_column import FIRST_LINK_WITHIN, ColumnDesign
from bsfgeom.design.materials import Materials
from bsfgeom.design.node import Face, NodeDesign
from bsfgeom.detailing.column.checking import check, opposite_check
from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.detailing.column.node_laying import lay_out, shortest
from bsfgeom.detailing.column.node_rods import meeting
from bsfgeom.detailing.results import Refusal, failing
from bsfgeom.detailing.routing.shapes import down_to
from bsfgeom.inputs.keys.notation import cylinder_strength, yield_strength
from bsfgeom.inputs.keys.specs import BeamColumn, BsfSpec
from bsfgeom.model.calculation import Check
from bsfgeom.model.site import Obstacle, Site

STEP, MOST_STEPS = 50, 10  # by which a column grows
MOST_LEVELLINGS = 4  # ways to make room for the links C1 that are tried
LOW_WITHIN = 50  # of the maker's least height
Sizes = tuple[float, float]  # the column's width and depth, at the first box


def arranged(specs: Sequence[BeamColumn]) -> tuple[list[int], list[Face]]:
    """The order of the boxes, and their faces. Nodes that differ only in how they are turned come out alike."""

    def seen_from(lead: BeamColumn) -> list[tuple[Face, int]]:
        faces = (
            Face(
                ((s.column_face or 0) - (lead.column_face or 0)) % 4,
                (s.beam_top_level or 0) - (lead.beam_top_level or 0),
            )
            for s in specs
        )
        order = zip(faces, range(len(specs)), strict=True)
        return sorted(
            order, key=lambda at: (specs[at[1]] is not lead, at[0].quarter, -at[0].rise, specs[at[1]].column_offset)
        )

    def pattern(order: Sequence[tuple[Face, int]]) -> object:
        ranks = [
            (f.rise, -specs[i].beam_height, -specs[i].beam_width, f.quarter, specs[i].column_offset) for f, i in order
        ]
        return max(f.rise for f, _ in order), ranks, specs[order[0][1]].column_face

    best = min(map(seen_from, specs), key=pattern)  # type: ignore[arg-type]
    return [i for _, i in best], [face for face, _ in best]


def _turned(sizes: Sizes, face: Face) -> dict[str, float]:
    return dict(zip(("column_width", "column_depth"), sizes[:: -1 if face.quarter % 2 else 1], strict=True))


def node_of(rows: Sequence[Loaded], faces: Sequence[Face], sizes: Sizes) -> NodeDesign:
    """The column takes the least favourable materials of its rows."""
    specs = [row.design.spec for row in rows if isinstance(row.design.spec, BeamColumn)]
    shared: dict[str, object] = {
        key: max(getattr(s, key) for s in specs) for key in ("cover", "cover_allowance", "aggregate")
    }
    shared["steel_grade"] = min((s.steel_grade for s in specs), key=yield_strength)
    concrete = min((s.column_concrete or s.concrete for s in specs), key=cylinder_strength)
    columns = []
    for row, spec, face in zip(rows, specs, faces, strict=True):
        spec = spec.changed(shared | _turned(sizes, face))
        columns.append(ColumnDesign(spec, row.design.unit, Materials.of(spec, concrete), row.design.forces))
    return NodeDesign(columns, faces)


def _site(rows: Sequence[Laid], node: NodeDesign) -> Site:
    """All that any of the rows has round it, once, in the node's axes."""
    found: dict[bytes, Obstacle] = {}
    for row, frame in zip(rows, node.frames, strict=True):
        for obstacle in (each.placed(frame) for each in row.loaded.site.obstacles):
            found.setdefault(np.round(obstacle.body.bounds()).astype(int).tobytes(), obstacle)
    return Site(tuple(found.values()))


def _passes(layout: ColumnLayout | Refusal, node: NodeDesign) -> bool:
    return isinstance(layout, ColumnLayout) and all(check(layout, node, i).ok for i in range(len(node.columns)))


def _larger(least: Sizes, free: Sequence[bool]) -> list[Sizes]:
    """The smaller side grows first."""
    found = [least]
    for _ in range(2 * MOST_STEPS * any(free) // (3 - sum(free))):
        width, depth = found[-1]
        wider = free[0] and (width <= depth or not free[1])
        found.append((down_to(width, STEP) + STEP, depth) if wider else (width, down_to(depth, STEP) + STEP))
    return found


def at_node(rows: Sequence[Laid], node: NodeDesign, layout: ColumnLayout | Refusal) -> list[Laid]:
    """The rows, with this column in place of their own."""
    return [
        replace(row, loaded=replace(row.loaded, carrier=InColumn(node, row.loaded.site, i)), support=layout)
        for i, row in enumerate(rows)
    ]


def _placings(levelled: Sequence[Sequence[Laid]], faces: Sequence[Face]) -> Iterator[Sequence[Laid]]:
    """Yield the units' levels to try: first as they are, and then with the rods of one axis below the others."""
    yield from levelled
    for rows in levelled:
        yield from (placed for placed in staggered(rows, faces) if not shut_out(placed, faces))


def _no_first_link(node: NodeDesign, pair: ShutOut) -> Check:
    upper, lower = node.letters[pair.upper], node.letters[pair.lower]
    remedy = (
        f"No link C1 can lie within {FIRST_LINK_WITHIN} mm under the box {upper}, since the box {lower} is in the way, "
        f"{pair.between_plates:g} mm lower. Lower the unit at {upper} by {pair.to_share_a_link:g} mm, or that at "
        f"{lower} by {pair.to_pass_between:g} mm. That takes a higher beam, or another level or unit_depth."
    )
    return Check.rule(
        "room for the first splitting link", "the 3D model", "ours", "detailing", holds=False, remedy=remedy
    )


def lay_node(rows: Sequence[Laid], faces: Sequence[Face], *, remedy: bool = True) -> tuple[list[Laid], list[str]]:
    """The `rows` pass on their own. A column whose size is not given grows until it passes. With each row's remedy."""
    each = [(c.width, c.depth)[:: -1 if f.quarter % 2 else 1] for c, f in zip(map(column_of, rows), faces, strict=True)]
    least, spec = (max(w for w, _ in each), max(d for _, d in each)), column_of(rows[0]).spec

    levelled = list(islice(with_room_for_links(rows, faces), MOST_LEVELLINGS))
    if not levelled and (pair := shut_out(rows, faces)):
        node = node_of([row.loaded for row in rows], faces, least)
        return at_node(rows, node, Refusal([_no_first_link(node, pair)])), [""] * len(rows)

    first = None
    for sizes in _larger(least, (not spec.column_width, not spec.column_depth)):
        for placed in _placings(levelled, faces) if sizes == least else levelled:
            node = node_of([row.loaded for row in placed], faces, sizes)
            layout = lay_out(node, _site(placed, node), floors_of(placed))
            layout = Refusal(layout.checks) if isinstance(layout, Refusal) else layout
            if _passes(layout, node):
                return at_node(placed, node, layout), [""] * len(rows)
            first = first or at_node(placed, node, layout)
    assert first
    if not (remedy and (enough := _sizes_that_pass(levelled, faces, least))):
        return first, [""] * len(rows)
    told = (" and ".join(f"{key} = {size:g}" for key, size in _turned(enough, face).items()) for face in faces)
    return first, [f"The node passes with {words}." for words in told]


def _sizes_that_pass(levelled: Sequence[Sequence[Laid]], faces: Sequence[Face], least: Sizes) -> Sizes | None:
    """Found by halving, so a smaller column may pass too."""
    # Beams that were laid out with play for a cramped node would not have it in a larger one.
    has_play = any(row.loaded.site.thin_links for row in levelled[0])
    placings = levelled if has_play else list(_placings(levelled, faces))

    def passes(sizes: Sizes) -> bool:
        nodes = ((node_of([row.loaded for row in placed], faces, sizes), floors_of(placed)) for placed in placings)
        return any(_passes(lay_out(node, Site(), floors, quick=True), node) for node, floors in nodes)

    larger = _larger(least, (True, True))[1:]
    return next(iter(larger[bisect_left(larger, True, key=passes) :]), None)


def too_shallow(a: Laid, b: Laid) -> list[Check]:
    """Of two boxes that lie back to back, whatever else is wrong with their connections."""
    one, other = column_of(a), column_of(b)
    p, q = one.spec, other.spec
    opposite = abs((p.column_face or 0) - (q.column_face or 0)) == 2 and abs(p.column_offset + q.column_offset) < STEP
    level = abs((p.beam_top_level or 0) - (q.beam_top_level or 0)) < STEP
    return failing(opposite_check(one, other)) if opposite and level and p.column_depth else []


def cramped(specs: Sequence[BeamColumn]) -> bool:
    """Whether the rods of a node would cut each other at their usual levels, in beams with little room to move."""
    order, faces = arranged(specs)
    units = [candidates(specs[i])[0] for i in order]
    sized = specs[order[0]].column_width, specs[order[0]].column_depth
    if not (sized[0] and sized[1]) or all(
        specs[i].beam_height >= u.least_height + LOW_WITHIN for i, u in zip(order, units, strict=True)
    ):
        return False
    node = node_of(
        [Loaded.of(specs[i], unit, Site()) for i, unit in zip(order, units, strict=True)], faces, (sized[0], sized[1])
    )
    return bool(meeting(shortest(node, [-unit.unit_depth - unit.knife_height for unit in units])))


def node_under(rows: Sequence[Laid], specs: Sequence[BsfSpec]) -> list[Laid]:
    """A node that is laid out, checked for other loads."""
    carrier, layout = rows[0].loaded.carrier, rows[0].support
    assert isinstance(carrier, InColumn) and isinstance(layout, ColumnLayout | Refusal)
    own, sizes = list(map(Laid.under, rows, specs)), (carrier.design.width, carrier.design.depth)
    return at_node(own, node_of([row.loaded for row in own], carrier.node.faces, sizes), layout)
