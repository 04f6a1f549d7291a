"""The sheets of a column round one box."""

from __future__ import annotations

from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.model.views import Dimension, Drawing
from bsfgeom.views.box import box_sheets
from bsfgeom.views.column_notes import column_notes, first_step
from bsfgeom.views.dimensions import chain, extents, outer_edges, row_chain
from bsfgeom.views.notes import RODS_IN

LEVELS = (
    "The box's level is measured from the top of the beam that it carries. The chains of C1, C2 and C3 start from "
    "the box's floor, on which the knife rests."
)
LATER_STEPS = (
    RODS_IN,
    "Set the box with its welded bars inside C1, and tie C1, C2 and C3 at their levels.",
    "Fix the box to the form, and seal it against the concrete.",
)


def describe(layout: ColumnLayout) -> Drawing:
    """Return the sheet and the notes of a column that has one box."""
    seated = layout.boxes[0]
    sheets = box_sheets(
        layout.detail,
        "Column",
        seated.box,
        rod_length=seated.rod,
        side_dimensions=_side_dimensions(layout),
        face_dimensions=_face_dimensions(layout),
        steps=(first_step(layout), *LATER_STEPS),
    )
    return Drawing(sheets, [LEVELS, *column_notes(layout)])


def _side_dimensions(layout: ColumnLayout) -> list[Dimension]:
    """Return the levels of the links and ties, and the column's depth with its covers."""
    (back, _, foot), (face, _, _) = extents(layout.detail)
    cage = layout.cage
    floor = (back, 0, layout.boxes[0].box.floor)
    rows = [layout.detail.marked(mark) for mark in ("C1", "C2", "C3")]
    dimensions = [row_chain("z", "-x", floor, bars) for bars in rows if bars]

    depths = (0, cage.cover, cage.height - cage.cover, cage.height)
    dimensions.append(chain("x", "-z", *((face - depth, 0, foot) for depth in depths)))
    return dimensions


def _face_dimensions(layout: ColumnLayout) -> list[Dimension]:
    """Return the place of the box's plate and welded bars, and of any link that is narrower than the cage."""
    (_, right, foot), (face, left, _) = extents(layout.detail)
    box = layout.boxes[0].box
    right_corner = (face, right, foot)
    left_corner = (face, left, foot)
    plate_side = box.plate_width / 2
    plate_right = (face, -plate_side, box.under)
    plate_left = (face, plate_side, box.under)
    welded_bars_end = (face, 0, box.under - box.unit.welded_length)
    dimensions = [
        chain("y", "-z", right_corner, plate_right, plate_left, left_corner),
        chain("z", "+y", (face, left, 0), (face, plate_side, box.floor), plate_left, welded_bars_end),
    ]

    cage_width = layout.cage.width - 2 * layout.cage.cover
    for bar in layout.detail.marked("C1", "C2"):
        y0, y1 = outer_edges(bar.tubes[0], "y")
        if y1 - y0 < cage_width - 1:
            edges = [(face, y0, foot), (face, y1, foot)]
            dimensions.append(chain("y", "-z", right_corner, *edges, left_corner, names=("", bar.mark)))
    return dimensions
