"""Lay out and check one column round all the boxes that meet it."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, product, takewhile

import numpy as np

from bsfgeom.connections.beams import End
from bsfgeom.connections.bsf import Laid, Loaded, candidates
from bsfgeom.connections.carriers import InColumn
from bsfgeom.design.beam_column import Column
from bsfgeom.design.materials import Materials
from bsfgeom.design.node import Face, Node
from bsfgeom.detailing.beam.layout import BeamLayout
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.column.checking import check, opposite_check
from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.detailing.column.node_laying import lay_out, shortest
from bsfgeom.detailing.column.node_rods import meeting
from bsfgeom.detailing.results import Refusal, failing
from bsfgeom.detailing.routing.shapes import down_to
from bsfgeom.inputs.notation import cylinder_strength, yield_strength
from bsfgeom.inputs.specs import BeamColumn, BsfSpec
from bsfgeom.model.calculation import Check
from bsfgeom.model.site import Obstacle, Site

STEP, MOST_STEPS = 50, 10  # by which a column grows
LOWER_BY = (80, 160)  # below the units of the square faces, for rods that have to pass theirs
RODS_APART, RAISE_BY = 2, (0, 6, 4, 8, 2)
LOW_WITHIN = 50  # of the maker's least height
MOST_KEPT = 200
_MOVED: dict[object, BeamLayout | Refusal] = {}  # the same beam end meets many kinds of node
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


def _column(laid: Laid) -> Column:
    assert isinstance(laid.loaded.carrier, InColumn)
    return laid.loaded.carrier.design


def _turned(sizes: Sizes, face: Face) -> dict[str, float]:
    return dict(zip(("column_width", "column_depth"), sizes[:: -1 if face.quarter % 2 else 1], strict=True))


def node_of(rows: Sequence[Loaded], faces: Sequence[Face], sizes: Sizes) -> Node:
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
        columns.append(Column(spec, row.design.unit, Materials.of(spec, concrete), row.design.forces))
    return Node(columns, faces)


def _site(rows: Sequence[Laid], node: Node) -> Site:
    """All that any of the rows has round it, once, in the node's axes."""
    found: dict[bytes, Obstacle] = {}
    for row, frame in zip(rows, node.frames, strict=True):
        for obstacle in (each.placed(frame) for each in row.loaded.site.obstacles):
            found.setdefault(np.round(obstacle.body.bounds()).astype(int).tobytes(), obstacle)
    return Site(tuple(found.values()))


def _passes(layout: ColumnLayout | Refusal, node: Node) -> bool:
    return isinstance(layout, ColumnLayout) and all(check(layout, node, i).ok for i in range(len(node.columns)))


def _floors(rows: Sequence[Laid]) -> list[float]:
    return [row.beam.placed.floor for row in rows if isinstance(row.beam, BeamLayout)]


def _moved(row: Laid, down: float) -> Laid | None:
    """With its unit so much lower, if the beam end passes like that."""
    assert isinstance(row.beam, BeamLayout)
    spec, depth = row.loaded.design.spec, row.beam.placed.depth + down
    if not down:
        return row
    if row.meets or spec.unit_depth:
        return None
    key = (
        str(End(spec).beam_side),
        row.loaded.design.unit.name,
        row.loaded.site,
        str((row.other, row.beam.chosen)),
        depth,
    )
    if key not in _MOVED:
        if len(_MOVED) > MOST_KEPT:
            _MOVED.clear()
        _MOVED[key] = row.loaded.move_unit(row.beam, row.other, depth)
    beam = _MOVED[key]
    return replace(row, beam=beam) if isinstance(beam, BeamLayout) and row.loaded.findings(beam).ok else None


def _staggered(rows: Sequence[Laid], faces: Sequence[Face]) -> Iterator[list[Laid]]:
    """With the rods of one axis below those of the other: just enough to cross, and then by more than their plates."""
    rods = [ColumnBox.of(_column(row), floor).rods for row, floor in zip(rows, _floors(rows), strict=True)]
    levels = [each.z + face.rise for each, face in zip(rods, faces, strict=True)]
    crossing = max(each.thread.diameter for each in rods) + RODS_APART
    for by, axis in product((crossing, *LOWER_BY), (1, 0)):
        lower = [face.quarter % 2 == axis for face in faces]
        upper = min((level for level, low in zip(levels, lower, strict=True) if not low), default=math.inf)
        # A low beam has too little room below its unit, so the others go up.
        for up in RAISE_BY if by == crossing else (0,):
            needs = (
                math.ceil(level - upper - up + by) if low else -up for level, low in zip(levels, lower, strict=True)
            )
            downs = (
                [down * (not low or 0 < down <= 2 * by) for down, low in zip(needs, lower, strict=True)]
                if upper < math.inf
                else []
            )
            if any(down > 0 for down in downs):
                moved = list(takewhile(bool, map(_moved, rows, downs)))
                if len(moved) == len(rows):
                    yield list(filter(None, moved))
                    break


def _larger(least: Sizes, free: Sequence[bool]) -> list[Sizes]:
    """The smaller side grows first."""
    found = [least]
    for _ in range(2 * MOST_STEPS * any(free) // (3 - sum(free))):
        width, depth = found[-1]
        wider = free[0] and (width <= depth or not free[1])
        found.append((down_to(width, STEP) + STEP, depth) if wider else (width, down_to(depth, STEP) + STEP))
    return found


def at_node(rows: Sequence[Laid], node: Node, layout: ColumnLayout | Refusal) -> list[Laid]:
    """The rows, with this column in place of their own."""
    return [
        replace(row, loaded=replace(row.loaded, carrier=InColumn(node, row.loaded.site, i)), support=layout)
        for i, row in enumerate(rows)
    ]


def lay_node(rows: Sequence[Laid], faces: Sequence[Face], *, cure: bool = True) -> tuple[list[Laid], list[str]]:
    """The `rows` pass on their own. A column whose size is not given grows until it passes. With each row's cure."""
    each = [(c.width, c.depth)[:: -1 if f.quarter % 2 else 1] for c, f in zip(map(_column, rows), faces, strict=True)]
    least, spec = (max(w for w, _ in each), max(d for _, d in each)), _column(rows[0]).spec

    first = None
    for sizes in _larger(least, (not spec.column_width, not spec.column_depth)):
        for placed in chain([rows], _staggered(rows, faces) if sizes == least else ()):
            node = node_of([row.loaded for row in placed], faces, sizes)
            layout = lay_out(node, _site(placed, node), _floors(placed))
            layout = Refusal(layout.checks) if isinstance(layout, Refusal) else layout
            if _passes(layout, node):
                return at_node(placed, node, layout), [""] * len(rows)
            first = first or at_node(placed, node, layout)
    assert first
    if not (cure and (enough := _sizes_that_pass(rows, faces, least))):
        return first, [""] * len(rows)
    told = (" and ".join(f"{key} = {size:g}" for key, size in _turned(enough, face).items()) for face in faces)
    return first, [f"The node passes with {words}." for words in told]


def _sizes_that_pass(rows: Sequence[Laid], faces: Sequence[Face], least: Sizes) -> Sizes | None:
    """Found by halving, so a smaller column may pass too."""
    # Beams that were laid out with play for a cramped node would not have it in a larger one.
    placings = [rows, *(() if any(row.loaded.site.thin_links for row in rows) else _staggered(rows, faces))]

    def passes(sizes: Sizes) -> bool:
        nodes = ((node_of([row.loaded for row in placed], faces, sizes), _floors(placed)) for placed in placings)
        return any(_passes(lay_out(node, Site(), floors, quick=True), node) for node, floors in nodes)

    larger = _larger(least, (True, True))[1:]
    return next(iter(larger[bisect_left(larger, True, key=passes) :]), None)


def too_shallow(a: Laid, b: Laid) -> list[Check]:
    """Of two boxes that lie back to back, whatever else is wrong with their connections."""
    one, other = _column(a), _column(b)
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
