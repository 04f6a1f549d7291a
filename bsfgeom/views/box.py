"""The sheets that every member with a box has, and that of the assembled joint."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from bsfgeom.detailing.beam.unit import BeamUnit
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.support.box import BbBox
from bsfgeom.model.detail import Detail
from bsfgeom.model.space import Vec, X, Y, Z, scale
from bsfgeom.model.views import Dimension, Sheet, View
from bsfgeom.views.dimensions import FROM_THE_SPAN, chain, extents

ERECTION = "erection"  # stands for a member, among the notes
_ON_SITE = (
    "See that the boxes are clean, and lower the beam between its supports with its knives slid in.",
    "Slide each knife out until it meets the back of the box in the support, and set the beam down on it.",
    "Hold the beam against turning until it is fixed, and grout the joint.",
)


def box_sheets(
    detail: Detail,
    title: str,
    box: ColumnBox | BbBox,
    rod_end: Vec,
    side: Sequence[Dimension],
    face: Sequence[Dimension],
    steps: Sequence[str],
    plain: tuple[float, float] | None = None,
) -> list[Sheet]:
    """`side` and `face` are the member's own dimensions, for the section and for the view of its face."""
    (back, y0, z0), (x, y1, z1) = extents(detail)
    assert detail.stub
    bsf, floor, roof, name = box.unit, box.floor, box.roof, detail.stub.name
    across = [(x, sign * bsf.pocket_width / 2, roof) for sign in (-1, 1)]
    levels = [(x, 0.0, z1), (x, 0.0, roof), (x, 0.0, floor), (x, 0.0, z0)]
    plan = [chain("x", "-y", (back, y0, 0), (x, y0, 0))]
    # Only the member's real faces are measured from: the other two are where its stub is cut off.
    if upright := detail.stub.form == "column":
        across, levels = [(x, y0, z1), *across, (x, y1, z1)], [(x, 0.0, 0.0), *levels[1:3]]
        plan.append(chain("y", "+x", (x, y0, 0), (x, 0, 0), (x, y1, 0)))
    rods = [np.mean(part.body.bounds(), axis=0) for part in detail.parts if part.form == "rod"]
    plan.append(chain("y", "-x", *((rod_end[0], float(middle[1]), 0) for middle in rods)))
    datum = (("Beam top", (x, y1, 0.0)),) if upright else ()
    depths = chain("x", "+z", (back, 0, z1), rod_end, (x - bsf.pocket_depth, 0, roof), (x, 0, z1))
    # Links are labelled where they are seen side by side.
    flat = tuple(bar.mark for bar in detail.bars if not bar.sprung or upright or plain)
    up = Y if upright or x - back > y1 - y0 else scale(X, -1)
    views = (
        View(
            "Side",
            Y,
            dimensions=(depths, chain("z", "+x", *levels, names=("box",) if upright else ("", "box")), *side),
            labels=datum,
            marks=("U", "R", *flat),
            plain=plain,
        ),
        View(
            "Face",
            scale(X, -1),
            dimensions=(chain("y", "+z", *across), *face),
            marks=tuple(b.mark for b in detail.bars if b.mark not in flat),
        ),
        View(
            "Section C-C" if upright else "Plan, cut through the box",
            scale(Z, -1),
            up,
            (0, 0, roof - 20),
            dimensions=tuple(plan),
            letter="C" * upright,
            marks=("A", "N"),
            plain=plain,
            optional=not upright,
        ),
        View("Isometric", FROM_THE_SPAN, marks=(), optional=True),
    )
    return [Sheet(title, (name,), views, name, tuple(steps))]


def joint(beam: Detail, held_by: Detail, placed: BeamUnit) -> Sheet:
    (_, y0, bottom), (end, y1, _) = extents(beam)
    (back, s0, _), (face, s1, top) = extents(held_by)
    assert held_by.stub
    tip = face - placed.unit.pocket_depth
    elevation = (
        chain("x", "+z", (back, 0, top), (tip, 0, placed.floor), (face, 0, top), (0, 0, 0)),
        chain("z", "+x", (end, 0, 0), (end, 0, bottom)),
        chain("z", "-x", (0, 0, 0), (tip, 0, placed.floor)),
    )
    faces = [(back, s0, 0.0), (back, s1, 0.0)] if held_by.stub.form == "column" else []
    plan = (chain("y", "+x", (end, y0, 0), (end, 0, 0), (end, y1, 0)), chain("y", "-x", (back, 0, 0), *faces))
    plain = (placed.unit.front_length + placed.unit.front_rod_length + 200, end)
    views = (
        View("Elevation, knife deployed", Y, dimensions=elevation, marks=("U",), plain=plain),
        View("Plan", scale(Z, -1), Y, dimensions=plan, marks=(), plain=plain),
        View("Isometric", FROM_THE_SPAN, marks=(), optional=True),
    )
    return Sheet("Assembled joint", ("beam", held_by.stub.name), views, ERECTION, _ON_SITE, lists=False)
