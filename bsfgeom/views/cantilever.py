"""The sheets of a cantilever with a BB box in its end."""

from __future__ import annotations

from bsfgeom.detailing.cantilever.layout import CantileverLayout
from bsfgeom.model.bars import Bar
from bsfgeom.model.space import Vec
from bsfgeom.model.views import Dimension, Drawing
from bsfgeom.views.box import box_sheets
from bsfgeom.views.dimensions import chain, extents, level_chain, origins, row_chain
from bsfgeom.views.notes import RODS_IN, layer_notes, poker_notes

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
    """Return the sheet and the notes of a cantilever's end."""
    detail = layout.detail
    sheets = box_sheets(
        detail,
        "Cantilever",
        layout.box,
        rod_length=layout.rod,
        side_dimensions=_side_dimensions(layout),
        face_dimensions=_face_dimensions(layout),
        steps=STEPS,
        runs_along_x=True,
    )
    _, (_, _, top) = extents(detail)
    long_bar_names = dict.fromkeys(bar.name for bar in detail.own_bars)
    notes = [*NOTES, *layer_notes(detail, long_bar_names, "top", top), *poker_notes(detail)]
    return Drawing(sheets, notes)


def _tail_ends(layout: CantileverLayout) -> list[Vec]:
    """Return where the hangers' tails end, on one side of the beam and in the connection's axes."""
    return [layout.axes.point((leg.x + leg.run, -leg.y, leg.z)) for leg in layout.hung.front.legs]


def _side_dimensions(layout: CantileverLayout) -> list[Dimension]:
    (back, _, soffit), (face, _, top) = extents(layout.detail)
    top_corner = (face, 0, top)
    bottom_corner = (face, 0, soffit)

    centroid = (face - layout.box.unit.load_point, 0, layout.box.floor)
    dimensions = [chain("x", "-z", centroid, bottom_corner, names=("hanger centroid",))]
    for mark in ("H3", "H8"):
        if links := layout.detail.marked(mark):
            dimensions.append(row_chain("x", "-z", bottom_corner, links))

    tail_ends = _tail_ends(layout)
    hangers = [("H1", point) for point in tail_ends]
    u_bars = [("H6", point) for point in origins([layout.u_bars])]
    dimensions += [
        chain("x", "+z", min(tail_ends), top_corner),
        level_chain("-x", (back, 0, top), hangers, (back, 0, soffit)),
        level_chain("+x", top_corner, u_bars, bottom_corner),
    ]
    if layout.ties:
        (x0, _, z0), (x1, _, _) = _tie_corners(layout.ties)
        dimensions.append(chain("x", "-z", (x0, 0, z0), (x1, 0, z0), bottom_corner, names=("H7",)))
    return dimensions


def _face_dimensions(layout: CantileverLayout) -> list[Dimension]:
    (_, right, soffit), (face, left, top) = extents(layout.detail)
    tails = [(face, y, z) for _, y, z in _tail_ends(layout)]
    dimensions = [
        chain("y", "+z", (face, right, top), *tails, (face, 0, top), (face, left, top)),
        chain("z", "-y", (face, right, top), (face, right, soffit)),
    ]
    if layout.ties:
        (_, _, z0), (_, _, z1) = _tie_corners(layout.ties)
        dimensions.append(chain("z", "+y", (face, left, top), (face, left, z1), (face, left, z0), names=("H7",)))
        ties = origins([layout.ties])
        names = ["to H7"] + ["H7"] * (len(ties) - 1)
        dimensions.append(chain("y", "-z", (face, right, soffit), *ties, (face, left, soffit), names=names))
    return dimensions


def _tie_corners(ties: Bar) -> tuple[list[float], list[float]]:
    """Return the lowest and the highest outer corner of the first tie, in whole mm."""
    low, high = ties.tubes[0].bounds()
    return low.round().tolist(), high.round().tolist()
