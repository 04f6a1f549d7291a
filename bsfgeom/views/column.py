"""The sheets of a column round one box."""

from __future__ import annotations

from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.model.views import Drawing
from bsfgeom.views.box import box_sheets
from bsfgeom.views.dimensions import RODS_IN, chain, extents, poker_notes, row_chain

LEVELS = (
    "The box's level is measured from the top of the beam that it carries. The chains of C1 and C2 start from the "
    "box's floor, on which the knife rests."
)
STEPS = (
    "Thread the links C1 onto the column's bars, and leave them loose.",
    RODS_IN,
    "Set the box with its welded bars inside C1, and tie C1 and any C2 at their levels.",
    "Fix the box to the form, and seal it against the concrete.",
)


def describe(layout: ColumnLayout) -> Drawing:
    detail, cage, box, rod = layout.detail, layout.cage, layout.boxes[0].box, layout.boxes[0].rod
    (back, right, foot), (face, left, _) = extents(detail)
    floor, under, plate = box.floor, box.under, box.plate_width / 2
    side = [
        *(row_chain("z", "-x", (back, 0, floor), [bar]) for bar in detail.bars),
        chain("x", "-z", *((face - u, 0, foot) for u in (0, cage.cover, cage.height - cage.cover, cage.height))),
    ]
    levels = [(face, left, 0), (face, plate, floor), (face, plate, under), (face, 0, under - box.unit.welded_length)]
    front = [
        chain("y", "-z", (face, right, foot), (face, -plate, under), (face, plate, under), (face, left, foot)),
        chain("z", "+y", *levels),
    ]
    for bar in detail.bars:
        edges = [(face, round(float(corner[1])), foot) for corner in bar.tubes[0].bounds()]
        if edges[1][1] - edges[0][1] < cage.width - 2 * cage.cover - 1:
            front.append(chain("y", "-z", (face, right, foot), *edges, (face, left, foot), names=("", bar.mark)))
    sheets = box_sheets(detail, "Column", box, (box.rods.end(rod), 0, box.rods.z), side, front, STEPS)
    return Drawing(sheets, [LEVELS, *poker_notes(detail)])
