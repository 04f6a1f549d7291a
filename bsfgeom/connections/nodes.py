"""Lay out and check one column round all the boxes that meet it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, product

import numpy as np

from bsfgeom.connections.bsf import Laid, Loaded
from bsfgeom.connections.carriers import InColumn
from bsfgeom.design.beam_column import Column
from bsfgeom.design.materials import Materials
from bsfgeom.design.node import Face, Node
from bsfgeom.detailing.beam.layout import BeamLayout
from bsfgeom.detailing.column.checking import check
from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.detailing.column.node_laying import lay_out
from bsfgeom.detailing.results import Refusal
from bsfgeom.detailing.routing.shapes import down_to, up_to
from bsfgeom.inputs.notation import cylinder_strength, yield_strength
from bsfgeom.inputs.specs import BeamColumn
from bsfgeom.model.site import Obstacle, Site

STEP, MOST_STEPS = 50, 10  # by which a column grows
LOWER_BY = (80, 160)  # below the units of the square faces, for rods that have to pass theirs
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
        spec = spec.model_copy(update=shared | _turned(sizes, face))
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


def _lowered(rows: Sequence[Laid], faces: Sequence[Face]) -> Iterator[list[Laid]]:
    """With the units of one axis below those of the other."""
    levels = [floor + face.rise for floor, face in zip(_floors(rows), faces, strict=True)]
    for by, axis in product(LOWER_BY, (1, 0)):
        others = [level for level, face in zip(levels, faces, strict=True) if face.quarter % 2 != axis]
        moved: list[Laid] = []
        for row, level, face in zip(rows, levels, faces, strict=True):
            assert isinstance(row.beam, BeamLayout)
            if face.quarter % 2 == axis and others and 0 < (down := level - min(others) + by) <= 2 * by:
                if row.meets or row.loaded.design.spec.unit_depth:
                    break
                row = replace(row, beam=row.loaded.lay_beam(row.other, up_to(row.beam.placed.depth + down, 5)))
                if not isinstance(row.beam, BeamLayout) or not row.loaded.findings(row.beam).ok:
                    break
            moved.append(row)
        else:
            yield from [moved] * (moved != list(rows))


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

    def attempt(rows: Sequence[Laid], sizes: Sizes, *, bare: bool = False) -> tuple[Node, ColumnLayout | Refusal]:
        node = node_of([row.loaded for row in rows], faces, sizes)
        layout = lay_out(node, Site() if bare else _site(rows, node), _floors(rows))
        return node, Refusal(layout.checks) if isinstance(layout, Refusal) else layout

    first = None
    for sizes in _larger(least, (not spec.column_width, not spec.column_depth)):
        for placed in chain([rows], _lowered(rows, faces) if sizes == least else ()):
            node, layout = attempt(placed, sizes)
            if _passes(layout, node):
                return at_node(placed, node, layout), [""] * len(rows)
            first = first or at_node(placed, node, layout)
    assert first
    for sizes in _larger(least, (True, True))[1:] if cure else ():
        node, layout = attempt(rows, sizes, bare=True)
        if _passes(layout, node):
            told = (" and ".join(f"{key} = {size:g}" for key, size in _turned(sizes, f).items()) for f in faces)
            return first, [f"The node passes with {words}." for words in told]
    return first, [""] * len(rows)
