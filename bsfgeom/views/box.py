"""The sheets that every member with a box has, and that of the assembled joint.

The box opens in the member's `face`, which has the greatest x. Its `back` has the least.
"""

from __future__ import annotations

from collections.abc import Sequence

from bsfgeom.detailing.beam.unit import BeamUnit
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.support.box import BbBox
from bsfgeom.model.detail import Detail
from bsfgeom.model.space import Vec, X, Y, scale
from bsfgeom.model.views import Dimension, Sheet, View
from bsfgeom.views.dimensions import FROM_ABOVE, FROM_THE_SPAN, chain, extents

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
    *,
    rod_length: float,
    side_dimensions: Sequence[Dimension],
    face_dimensions: Sequence[Dimension],
    steps: Sequence[str],
    runs_along_x: bool = False,
) -> list[Sheet]:
    """Return the sheet of a member with one box: its side, its face, a plan and an isometric.

    The box and its rods are dimensioned here, and the caller gives the dimensions of the member's bars.
    A member that `runs_along_x` has the box in its end, as a cantilever does.

    Only a member's real faces are measured from, and not those where its stub is cut off. So a column's levels start
    from the top of the beam that it carries, and only a column is dimensioned across its width here.
    """
    assert detail.stub
    rod_end = (box.rods.end(rod_length), 0, box.rods.z)

    # A view's `plain` is a stretch of x in which nothing changes, so that a part of it may be left out to save paper.
    plain = None
    if runs_along_x:
        (back, _, _), _ = extents(detail)
        plain = (back, rod_end[0])

    # Links are labelled where they are seen side by side. For a beam with the box in its side, that is the face.
    links_show_in_side = runs_along_x or _is_column(detail)
    side_marks = [bar.mark for bar in detail.bars if links_show_in_side or not bar.sprung]
    face_marks = [bar.mark for bar in detail.bars if bar.mark not in side_marks]

    views = (
        _side_view(detail, box, rod_end, side_dimensions, side_marks, plain),
        _face_view(detail, box, face_dimensions, face_marks),
        _plan_view(detail, box, rod_end, plain),
        View("Isometric", FROM_THE_SPAN, marks=(), optional=True),
    )
    member = detail.stub.name
    return [Sheet(title, (member,), views, about=member, steps=tuple(steps))]


def _is_column(detail: Detail) -> bool:
    assert detail.stub
    return detail.stub.form == "column"


def _side_view(
    detail: Detail,
    box: ColumnBox | BbBox,
    rod_end: Vec,
    bar_dimensions: Sequence[Dimension],
    bar_marks: Sequence[str],
    plain: tuple[float, float] | None,
) -> View:
    """Show how far the box and its rods reach into the member, and the box's level."""
    (back, _, bottom), (face, left, top) = extents(detail)
    pocket_back = (face - box.unit.pocket_depth, 0, box.roof)
    depths = chain("x", "+z", (back, 0, top), rod_end, pocket_back, (face, 0, top))

    roof = (face, 0.0, box.roof)
    floor = (face, 0.0, box.floor)
    labels = []
    if _is_column(detail):
        levels = chain("z", "+x", (face, 0.0, 0.0), roof, floor, names=("box",))
        labels.append(("Beam top", (face, left, 0.0)))
    else:
        levels = chain("z", "+x", (face, 0.0, top), roof, floor, (face, 0.0, bottom), names=("", "box"))
    return View(
        "Side",
        Y,
        dimensions=(depths, levels, *bar_dimensions),
        labels=tuple(labels),
        marks=("U", "R", *bar_marks),
        plain=plain,
    )


def _face_view(
    detail: Detail, box: ColumnBox | BbBox, bar_dimensions: Sequence[Dimension], bar_marks: Sequence[str]
) -> View:
    """Look into the box, and show its width."""
    (_, right, _), (face, left, top) = extents(detail)
    half_width = box.unit.pocket_width / 2
    across = [(face, -half_width, box.roof), (face, half_width, box.roof)]
    if _is_column(detail):
        across = [(face, right, top), *across, (face, left, top)]
    widths = chain("y", "+z", *across)
    return View("Face", scale(X, -1), dimensions=(widths, *bar_dimensions), marks=tuple(bar_marks))


def _plan_view(detail: Detail, box: ColumnBox | BbBox, rod_end: Vec, plain: tuple[float, float] | None) -> View:
    """Cut just under the box's roof, and show how far apart the rods lie. Only a column needs this view."""
    (back, right, _), (face, left, _) = extents(detail)
    is_column = _is_column(detail)

    dimensions = [chain("x", "-y", (back, right, 0), (face, right, 0))]
    if is_column:
        dimensions.append(chain("y", "+x", (face, right, 0), (face, 0, 0), (face, left, 0)))
    rod_ends = []
    for part in detail.parts:
        if part.form == "rod":
            low, high = part.body.bounds()
            centre_y = float(low[1] + high[1]) / 2
            rod_ends.append((rod_end[0], centre_y, 0))
    dimensions.append(chain("y", "-x", *rod_ends))

    # A beam lies with its longer side across the paper.
    x_runs_across = is_column or face - back > left - right
    return View(
        "Section C-C" if is_column else "Plan, cut through the box",
        FROM_ABOVE,
        up=Y if x_runs_across else scale(X, -1),
        cut=(0, 0, box.roof - 20),
        dimensions=tuple(dimensions),
        letter="C" if is_column else "",
        marks=("A", "N"),
        plain=plain,
        optional=not is_column,
    )


def joint(beam: Detail, held_by: Detail, placed: BeamUnit) -> Sheet:
    """Return the sheet for the site, of the beam on its support with the knife slid out."""
    assert held_by.stub
    (_, beam_right, soffit), (beam_end, beam_left, _) = extents(beam)
    (back, right, _), (face, left, top) = extents(held_by)
    knife_tip = (face - placed.unit.pocket_depth, 0, placed.floor)
    elevation = (
        chain("x", "+z", (back, 0, top), knife_tip, (face, 0, top), (0, 0, 0)),
        chain("z", "+x", (beam_end, 0, 0), (beam_end, 0, soffit)),
        chain("z", "-x", (0, 0, 0), knife_tip),
    )
    column_sides = [(back, right, 0.0), (back, left, 0.0)] if _is_column(held_by) else []
    plan = (
        chain("y", "+x", (beam_end, beam_right, 0), (beam_end, 0, 0), (beam_end, beam_left, 0)),
        chain("y", "-x", (back, 0, 0), *column_sides),
    )
    beyond_the_rods = (placed.unit.front_length + placed.unit.front_rod_length + 200, beam_end)
    views = (
        View("Elevation, knife deployed", Y, dimensions=elevation, marks=("U",), plain=beyond_the_rods),
        View("Plan", FROM_ABOVE, up=Y, dimensions=plan, marks=(), plain=beyond_the_rods),
        View("Isometric", FROM_THE_SPAN, marks=(), optional=True),
    )
    return Sheet("Assembled joint", ("beam", held_by.stub.name), views, about=ERECTION, steps=_ON_SITE, lists=False)
