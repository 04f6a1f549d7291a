"""The sheets of a column with several boxes."""

from __future__ import annotations

from bsfgeom.design.node import LETTERS
from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.model.bars import Bar
from bsfgeom.model.space import Vec, X, Y, dot, scale
from bsfgeom.model.views import Dimension, Drawing, Sheet, View
from bsfgeom.views.column_notes import column_notes, first_step
from bsfgeom.views.dimensions import FROM_ABOVE, FROM_THE_SPAN, chain, extents, outer_edges, row_chain
from bsfgeom.views.notes import RODS_IN

NOTE = (
    "The boxes are lettered by their faces, anticlockwise from above. A mark with no letter is of box A. Levels are "
    "measured from the top of the beam at A."
)


def describe(layout: ColumnLayout) -> Drawing:
    """Return the sheet and the notes of a column that has several boxes."""
    views = (
        _face_a(layout),
        _face_b(layout),
        _plan(layout),
        View("Isometric", FROM_THE_SPAN, marks=(), optional=True),
    )
    sheet = Sheet("Column node", ("column",), views, about="column", steps=_steps(layout))

    floors = []
    for seated in layout.boxes:
        _, _, level = seated.frame.point((0, 0, seated.box.floor))
        floors.append(f"{seated.letter} {-level:.0f} mm")
    notes = [f"{NOTE} The boxes' floors lie below that by: {', '.join(floors)}.", *column_notes(layout)]
    return Drawing([sheet], notes)


def _face_a(layout: ColumnLayout) -> View:
    """Look at face A, and dimension the boxes on it and opposite it, and the links."""
    (back, right, _), _ = extents(layout.detail)
    rows = [bars for bars in ([layout.links], layout.corner_ties) if bars]
    levels = [row_chain("z", "-y", (back, right, 0), bars) for bars in rows]
    return View(
        f"Face {LETTERS[0]}",
        scale(X, -1),
        dimensions=(*_box_dimensions(layout, X, across="y"), *levels),
        labels=(_datum(layout),),
        marks=("C1", "C2", "C3"),
    )


def _face_b(layout: ColumnLayout) -> View:
    """Look at face B, and dimension the boxes on it and opposite it."""
    return View(
        f"Face {LETTERS[1]}",
        scale(Y, -1),
        dimensions=tuple(_box_dimensions(layout, Y, across="x")),
        labels=(_datum(layout),),
        marks=("C2",),
    )


def _datum(layout: ColumnLayout) -> tuple[str, Vec]:
    """Return the label of the level from which all others are measured."""
    _, (face, left, _) = extents(layout.detail)
    return "Beam top at A", (face, left, 0.0)


def _box_dimensions(layout: ColumnLayout, normal: Vec, across: str) -> list[Dimension]:
    """Return the places of the boxes and their ties on the two faces square to `normal`.

    `across` names the axis that runs along those faces.
    """
    (back, right, foot), (face, left, top) = extents(layout.detail)
    floors = []
    ties: list[Bar] = []
    for seated, tie in zip(layout.boxes, layout.ties, strict=True):
        if dot(seated.frame.x, normal) == 0:
            continue
        floors.append(seated.frame.point((seated.box.face, 0, seated.box.floor)))
        if tie and tie not in ties:
            ties.append(tie)

    beam_top = (face, left, 0)
    beside = f"+{across}"
    dimensions = [
        chain(across, "+z", (face, left, top), *floors, (back, right, top)),
        chain("z", beside, beam_top, *floors),
    ]
    for tie in ties:
        dimensions.append(row_chain(across, "-z", (back, right, foot), [tie]))
    for tie in ties:
        edges = [(face, left, z) for z in outer_edges(tie.tubes[0], "z")]
        dimensions.append(chain("z", beside, beam_top, *edges, names=(tie.mark, "")))
    return dimensions


def _plan(layout: ColumnLayout) -> View:
    """Look down on the boxes. The rods of each face end on a chain of their own, along one side of the column."""
    (back, right, _), (face, left, top) = extents(layout.detail)
    face_left = (face, left, 0.0)
    face_right = (face, right, 0.0)
    back_left = (back, left, 0.0)
    back_right = (back, right, 0.0)
    dimensions = (
        chain("x", "+y", face_left, *_rod_ends(layout, X), back_left),
        chain("x", "-y", back_right, *_rod_ends(layout, scale(X, -1)), face_right),
        chain("y", "+x", face_left, *_rod_ends(layout, Y), face_right),
        chain("y", "-x", back_right, *_rod_ends(layout, scale(Y, -1)), back_left),
    )
    labels = []
    for seated in layout.boxes:
        load_point = seated.frame.point((seated.box.face - seated.box.unit.load_point, 0, 0))
        labels.append((f"Box {seated.letter}", load_point))
    return View(
        "Plan, with the rods' ends",
        FROM_ABOVE,
        up=Y,
        cut=(0, 0, top - 1),
        dimensions=dimensions,
        labels=tuple(labels),
        marks=("R", "C3"),
    )


def _rod_ends(layout: ColumnLayout, outwards: Vec) -> list[Vec]:
    """Return where the rods end, of the boxes on the face that looks `outwards`."""
    ends = []
    for seated in layout.boxes:
        if dot(seated.frame.x, outwards) > 0:
            rods = seated.box.rods
            ends.append(seated.frame.point((rods.end(seated.rod), 0, rods.z)))
    return ends


def _steps(layout: ColumnLayout) -> tuple[str, ...]:
    steps = [first_step(layout)]
    if any(layout.ties):
        steps.append("Slide the lower ties C2 through the higher ones, and hang them in the cage.")
    steps.append(RODS_IN)
    steps.append(
        "Set the boxes with their welded bars inside C1, those with the lowest rods first, and tie all the bars."
    )
    if any(seated.couplers for seated in layout.boxes):
        steps.append(
            "Shared rods: run each coupling nut right onto one rod. Once both boxes are fixed, run it back until it is "
            "centred on the butt."
        )
    steps.append("Fix the boxes to the form, and seal them against the concrete.")
    return tuple(steps)
