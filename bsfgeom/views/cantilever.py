"""The sheets of a cantilever with a BB box in its end."""

from __future__ import annotations

from bsfgeom.detailing.cantilever.layout import CantileverLayout
from bsfgeom.model.views import Drawing
from bsfgeom.views.box import box_sheets
from bsfgeom.views.dimensions import RODS_IN, chain, extents, layer_notes, levels, poker_notes, row_chain

NOTES = (
    "Hangers: rib to rib on the half-round, lettered from the end face, with their centroid within ±2 mm.",
    "Hangers are symmetric about the beam's centre, and are dimensioned on one side.",
)
STEPS = (
    RODS_IN,
    "Tie the hangers H1 under the half-round, and any ties H7 beside the rods.",
    "Slide the links on from the root, and then thread the long bars and H6.",
    "Fix the box to the end form, and seal it against the concrete.",
)


def describe(layout: CantileverLayout) -> Drawing:
    detail, box = layout.detail, layout.box
    (back, right, soffit), (face, left, top) = extents(detail)
    tails = [layout.axes.point((leg.x + leg.run, -leg.y, leg.z)) for leg in layout.hung.front.legs]
    u_bars = [frame.origin for frame in layout.u_bars.frames]
    side = [
        chain("x", "-z", (face - box.unit.load_point, 0, box.floor), (face, 0, soffit), names=("hanger centroid",)),
        *(row_chain("x", "-z", (face, 0, soffit), bars) for bars in (detail.marked("H3"), detail.marked("H8")) if bars),
        chain("x", "+z", min(tails), (face, 0, top)),
        levels("-x", (back, 0, top), [("H1", tail) for tail in tails], (back, 0, soffit)),
        levels("+x", (face, 0, top), [("H6", point) for point in u_bars], (face, 0, soffit)),
    ]
    front = [
        chain("y", "+z", (face, right, top), *((face, y, z) for _, y, z in tails), (face, 0, top), (face, left, top)),
        chain("z", "-y", (face, right, top), (face, right, soffit)),
    ]
    if ties := layout.ties:
        (x0, _, z0), (x1, _, z1) = (corner.round().tolist() for corner in ties.tubes[0].bounds())
        side.append(chain("x", "-z", (x0, 0, z0), (x1, 0, z0), (face, 0, soffit), names=("H7",)))
        front.append(chain("z", "+y", (face, left, top), (face, left, z1), (face, left, z0), names=("H7",)))
        legs = [frame.origin for frame in ties.frames]
        names = ("to H7", *["H7"] * (len(legs) - 1))
        front.append(chain("y", "-z", (face, right, soffit), *legs, (face, left, soffit), names=names))
    rod_end = (box.rods.end(layout.rod), 0, box.rods.z)
    sheets = box_sheets(detail, "Cantilever", box, rod_end, side, front, STEPS, (back, rod_end[0]))
    return Drawing(
        sheets,
        [
            *NOTES,
            *layer_notes(detail, dict.fromkeys(b.name for b in detail.own_bars), "top", top),
            *poker_notes(detail),
        ],
    )
