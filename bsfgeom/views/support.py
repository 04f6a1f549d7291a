"""The sheets of a supporting beam with a BB box in its side."""

from __future__ import annotations

from dataclasses import replace

from bsfgeom.detailing.support.layout import SupportLayout
from bsfgeom.model.views import Drawing
from bsfgeom.views.box import box_sheets
from bsfgeom.views.dimensions import RODS_IN, chain, levels, poker_notes, row_chain

STEPS = (
    RODS_IN,
    "Tie the hangers under the half-round.",
    "Slide the links on from both sides, and then thread the long bars and the rest.",
    "Fix the box to the form, and seal it against the concrete.",
)


def describe(layout: SupportLayout) -> Drawing:
    if layout.rod is None:
        return Drawing()
    detail, box, cover, top, y = layout.detail, layout.box, layout.cage.cover, layout.top, layout.reach
    face, back, bottom = box.face, box.face - layout.cage.width, top - layout.cage.height
    under = [frame.origin for bar in detail.marked("H5") for frame in bar.frames]
    tails = [(mark, (leg.x, 0.0, leg.z)) for mark, leg in layout.marked_legs]
    centroid = (face - box.unit.load_point, 0, box.floor)
    side = [
        chain(
            "x",
            "-z",
            *((x, 0, bottom) for x in (back, back + cover, face)),
            centroid,
            names=("", "", "hanger centroid"),
        ),
        chain("x", "-z", *under, *(bar.frames[0].origin for bar in detail.marked("H6")), (face, 0, bottom)),
        levels("+x", (face, 0, top), [*tails, *(("H5", point) for point in under)], (face, 0, bottom)),
        chain("z", "-x", (back, 0, top), (back, 0, bottom)),
    ]
    if len(layout.tops) > 2:
        side.append(chain("x", "+z", (back, 0, top), *((round(s.u), 0, s.z) for s in layout.tops), (face, 0, top)))
    if across := detail.marked("H4"):
        astride = [replace(bar, frames=tuple(f for f in bar.frames if f.x[0])) for bar in across]
        side.append(row_chain("x", "+z", (face, 0, top), astride))
    front = [
        row_chain("y", "-z", (face, 0, bottom), detail.marked("H3")),
        chain("z", "-y", *((face, -y, z) for z in (top, top - cover, bottom + cover, bottom))),
    ]
    for bar in detail.marked("H7"):
        front.insert(1, row_chain("y", "-z", (face, 0, bottom), [bar]))
        edges = [(back, 0.0, round(float(corner[2]))) for corner in bar.tubes[0].bounds()]
        side.insert(3, chain("z", "-x", (back, 0, top), *edges, (back, 0, bottom), names=("", "H7")))
    for bar in detail.marked("H6"):
        edges = [(back, 0.0, round(float(corner[2]))) for corner in bar.tubes[0].bounds()]
        side.insert(3, chain("z", "-x", (back, 0, top), *edges, (back, 0, bottom), names=("", "H6")))
    notes = ["Hangers: rib to rib on the half-round, with their centroid within ±2 mm."]
    notes.append("All these bars are centred on the box. Its place along the beam is on the beam's own drawing.")
    if any(leg.x + leg.diameter / 2 > face - cover for leg in layout.legs):
        notes.insert(0, f"The hangers have {layout.end_cover:g} mm of cover only where the joint is grouted.")
    return Drawing(
        box_sheets(detail, "Supporting beam", box, (box.rods.end(layout.rod), 0, box.rods.z), side, front, STEPS),
        notes + poker_notes(detail),
    )
