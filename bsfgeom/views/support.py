"""The sheets of a supporting beam with a BB box in its side."""

from __future__ import annotations

from dataclasses import replace

from bsfgeom.detailing.support.layout import SupportLayout
from bsfgeom.model.bars import Bar
from bsfgeom.model.views import Dimension, Drawing
from bsfgeom.views.box import box_sheets
from bsfgeom.views.dimensions import chain, level_chain, origins, outer_edges, row_chain
from bsfgeom.views.notes import RODS_IN, poker_notes

STEPS = (
    RODS_IN,
    "Tie the hangers under the half-round.",
    "Slide the links on from both sides, and then thread the long bars and the rest.",
    "Fix the box to the form, and seal it against the concrete.",
)


def describe(layout: SupportLayout) -> Drawing:
    """Return the sheet and the notes of a supporting beam. A layout that ended before its rods gets neither."""
    if layout.rod is None:
        return Drawing()
    sheets = box_sheets(
        layout.detail,
        "Supporting beam",
        layout.box,
        rod_length=layout.rod,
        side_dimensions=_side_dimensions(layout),
        face_dimensions=_face_dimensions(layout),
        steps=STEPS,
    )
    return Drawing(sheets, _notes(layout))


def _notes(layout: SupportLayout) -> list[str]:
    notes = []
    full_cover_x = layout.box.face - layout.cage.cover
    if any(leg.x + leg.diameter / 2 > full_cover_x for leg in layout.legs):
        notes.append(f"The hangers have {layout.end_cover:g} mm of cover only where the joint is grouted.")
    notes.append("Hangers: rib to rib on the half-round, with their centroid within ±2 mm.")
    notes.append("All these bars are centred on the box. Its place along the beam is on the beam's own drawing.")
    return notes + poker_notes(layout.detail)


def _side_dimensions(layout: SupportLayout) -> list[Dimension]:
    """Return the dimensions of the beam's cross-section, which is what one sees from the side of the box."""
    detail = layout.detail
    top = layout.top
    soffit = top - layout.cage.height
    face = layout.box.face
    back = face - layout.cage.width
    face_top = (face, 0, top)
    face_foot = (face, 0, soffit)
    back_top = (back, 0, top)
    back_foot = (back, 0, soffit)

    back_cover = (back + layout.cage.cover, 0, soffit)
    centroid = (face - layout.box.unit.load_point, 0, layout.box.floor)
    splitting_bars = origins(detail.marked("H5"))
    lower_u_bars = [bar.frames[0].origin for bar in detail.marked("H6")]
    marked_points = [(mark, (leg.x, 0.0, leg.z)) for mark, leg in layout.marked_legs]
    marked_points += [("H5", point) for point in splitting_bars]
    dimensions = [
        chain("x", "-z", back_foot, back_cover, face_foot, centroid, names=("", "", "hanger centroid")),
        chain("x", "-z", *splitting_bars, *lower_u_bars, face_foot),
        level_chain("+x", face_top, marked_points, face_foot),
    ]

    for mark in ("H6", "H7"):
        for bar in reversed(detail.marked(mark)):
            edges = [(back, 0.0, z) for z in outer_edges(bar.tubes[0], "z")]
            dimensions.append(chain("z", "-x", back_top, *edges, back_foot, names=("", mark)))
    dimensions.append(chain("z", "-x", back_top, back_foot))

    if len(layout.tops) > 2:  # two top bars lie in the links' corners, and need no dimension
        top_bars = [(round(position.u), 0, position.z) for position in layout.tops]
        dimensions.append(chain("x", "+z", back_top, *top_bars, face_top))
    if u_bars := detail.marked("H4"):
        dimensions.append(row_chain("x", "+z", face_top, [_seen_edge_on(bar) for bar in u_bars]))
    return dimensions


def _seen_edge_on(bar: Bar) -> Bar:
    """Return those pieces of a flat bar whose plane is square to x, so that each has one x to dimension."""
    return replace(bar, frames=tuple(frame for frame in bar.frames if frame.x[0] != 0))


def _face_dimensions(layout: SupportLayout) -> list[Dimension]:
    """Return the places of the links and ties from the box's centre, and the beam's height with its covers."""
    face = layout.box.face
    cover = layout.cage.cover
    top = layout.top
    soffit = top - layout.cage.height
    under_box = (face, 0, soffit)

    dimensions = [row_chain("y", "-z", under_box, layout.detail.marked("H3"))]
    for ties in reversed(layout.detail.marked("H7")):
        dimensions.append(row_chain("y", "-z", under_box, [ties]))
    levels = (top, top - cover, soffit + cover, soffit)
    dimensions.append(chain("z", "-y", *((face, -layout.reach, z) for z in levels)))
    return dimensions
