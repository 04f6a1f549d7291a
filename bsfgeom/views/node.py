"""The sheets of a column with several boxes."""

from __future__ import annotations

from bsfgeom.design.node import LETTERS
from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.model.space import X, Y, Z, scale
from bsfgeom.model.views import Drawing, Sheet, View
from bsfgeom.views.dimensions import FROM_THE_SPAN, RODS_IN, chain, extents, poker_notes, row_chain

NOTE = (
    "The boxes are lettered by their faces, anticlockwise from above. A mark with no letter is of box A. Levels are "
    "measured from the top of the beam at A."
)


def _elevation(layout: ColumnLayout, axis: int) -> View:
    """Looking at face A or B. It dimensions the boxes on that face and the opposite one."""
    detail, name = layout.detail, "yx"[axis]
    (back, right, foot), (face, left, top) = extents(detail)
    near, far = (face, left), (back, right)
    boxes = [s for s in layout.boxes if s.frame.x[axis]]
    floors = [s.frame.point((s.box.face, 0, s.box.floor)) for s in boxes]
    ties = list(dict.fromkeys(bar for s, bar in zip(layout.boxes, layout.ties, strict=True) if bar and s in boxes))
    dimensions = [
        chain(name, "+z", (*near, top), *floors, (*far, top)),
        chain("z", f"+{name}", (*near, 0), *floors),
        *(row_chain(name, "-z", (*far, foot), [bar]) for bar in ties),
    ]
    for bar in ties:
        levels = [(*near, round(float(corner[2]))) for corner in bar.tubes[0].bounds()]
        dimensions.append(chain("z", f"+{name}", (*near, 0), *levels, names=("", bar.mark)[::-1]))
    if not axis:
        dimensions.append(row_chain("z", "-y", (*far, 0), [layout.links]))
    labels = (("Beam top at A", (*near, 0.0)),)
    return View(
        f"Face {LETTERS[axis]}",
        scale((X, Y)[axis], -1),
        dimensions=tuple(dimensions),
        labels=labels,
        marks=("C2",) if axis else ("C1", "C2"),
    )


def _plan(layout: ColumnLayout) -> View:
    (back, right, _), (face, left, top) = extents(layout.detail)
    ends = [(s, s.frame.point((s.box.rods.end(s.rod), 0, s.box.rods.z))) for s in layout.boxes]
    dimensions = []
    for axis, (name, other) in enumerate((("x", "y"), ("y", "x"))):
        for sign, way in ((1, "+"), (-1, "-")):
            at = ((back, right, 0.0), (face, left, 0.0))[sign > 0]
            rods = [end for s, end in ends if s.frame.x[axis] * sign > 0]
            corner = (at[0], (left, right)[sign > 0], 0.0) if axis else ((face, back)[sign > 0], at[1], 0.0)
            dimensions.append(chain(name, way + other, at, *rods, corner))
    labels = tuple((f"Box {s.letter}", s.frame.point((s.box.face - s.box.unit.load_point, 0, 0))) for s in layout.boxes)
    return View(
        "Plan, with the rods' ends",
        scale(Z, -1),
        Y,
        (0, 0, top - 1),
        dimensions=tuple(dimensions),
        labels=labels,
        marks=("R",),
    )


def _steps(layout: ColumnLayout) -> tuple[str, ...]:
    coupled = (
        "Shared rods: run each coupling nut right onto one rod. Once both boxes are fixed, run it back until it is "
        "centred on the butt."
    )
    return (
        "Thread the links C1 onto the column's bars, and leave them loose.",
        *["Slide the lower ties C2 through the higher ones, and hang them in the cage."] * any(layout.ties),
        RODS_IN,
        "Set the boxes with their welded bars inside C1, those with the lowest rods first, and tie all the bars.",
        *[coupled] * any(seated.couplers for seated in layout.boxes),
        "Fix the boxes to the form, and seal them against the concrete.",
    )


def describe(layout: ColumnLayout) -> Drawing:
    views = (
        _elevation(layout, 0),
        _elevation(layout, 1),
        _plan(layout),
        View("Isometric", FROM_THE_SPAN, marks=(), optional=True),
    )
    floors = (f"{s.letter} {-s.frame.point((0, 0, s.box.floor))[2]:.0f} mm" for s in layout.boxes)
    notes = [
        f"{NOTE} The boxes' floors lie below that by: {', '.join(floors)}.",
        *poker_notes(layout.detail),
    ]
    return Drawing([Sheet("Column node", ("column",), views, "column", _steps(layout))], notes)
