"""The sheets of a beam end. Its end face lies at x = 0 and its top at z = 0, and x runs into the span."""

from __future__ import annotations

from collections.abc import Sequence

from bsfgeom.detailing.beam.layout import MAINS, BeamLayout
from bsfgeom.detailing.results import Refusal
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.model.calculation import Check
from bsfgeom.model.detail import Detail
from bsfgeom.model.space import Vec, X, Y, scale
from bsfgeom.model.strands import STRANDS
from bsfgeom.model.views import Drawing, Sheet, View
from bsfgeom.views.dimensions import FROM_ABOVE, FROM_THE_JOINT, chain, extents, origins, outer_edges, row_chain
from bsfgeom.views.notes import RODS_IN, layer_notes, poker_notes

NOTES = (
    "The unit lies on the web's centre. Steel that is symmetric is dimensioned on one side.",
    "Saddles bear on their half-rounds, rib to rib, lettered from the end face. Set their centroids within ±5 mm.",
)
_WEB_LINKS = ("P1", "P2", "P6")
_ALL_LINKS = (*_WEB_LINKS, "P7", "P8")


def describe(layout: BeamLayout | Refusal) -> Drawing:
    """Return the sheet and the notes of a beam end. One that has no rear saddles gets no sheet."""
    if isinstance(layout, Refusal) or isinstance(layout.rear, Check):
        return Drawing((), NOTES)
    views = (
        _elevation(layout),
        _front_section(layout),
        _rear_section(layout, layout.rear.legs),
        _plan(layout),
        _end_view(layout),
        View("Isometric", FROM_THE_JOINT, marks=(), optional=True),
    )
    sheet = Sheet("Beam end", ("beam",), views, about="beam", steps=_steps(layout.detail))
    return Drawing([sheet], _notes(layout))


def _notes(layout: BeamLayout) -> list[str]:
    detail = layout.detail
    notes = [*NOTES, *poker_notes(detail)]
    notes += layer_notes(detail, (MAINS, STRANDS), "soffit", -layout.cage.height)
    if detail.marked("P8"):
        notes.append("Tie each ledge link P8 to the web link beside it.")
    if not _is_symmetric(layout):
        notes.append("Plus is to the left, seen from the end face into the span.")
    if layout.links.beyond:
        notes.append(
            f"The links of the beam's other end follow, from {layout.links.beyond[0]:.0f} mm. Its tails may pass these."
        )
    return notes


def _steps(detail: Detail) -> tuple[str, ...]:
    links = ", ".join(dict.fromkeys(bar.mark[:2] for bar in detail.marked(*_ALL_LINKS)))
    threaded = "the long bars and P5" if detail.marked("P5") else "the long bars"
    steps = [
        RODS_IN,
        "Tie the saddles P3 over the front half-round, and P4 under the rear one.",
        f"Slide the links {links} on from the span, and then thread {threaded}.",
    ]
    if _has_strands(detail):
        steps.append(
            "Thread the strands through all the links, and stress them. Tie the links at their places only then."
        )
    steps.append("Slide the knife in, fix the box to the end form, and seal it against the concrete.")
    return tuple(steps)


def _elevation(layout: BeamLayout) -> View:
    detail = layout.detail
    unit = layout.placed.unit
    roof = -layout.placed.depth
    floor = layout.placed.box_bottom
    top_corner = (0, 0, 0)
    bottom_corner = (0, 0, _soffit(layout))

    along_box = (top_corner, (unit.front_x, 0, roof), (unit.rear_x, 0, floor), (unit.box_length, 0, roof))
    dimensions = [
        chain("x", "+z", *along_box, names=("to P3", "P3 to P4")),
        row_chain("x", "-z", bottom_corner, detail.marked(*_WEB_LINKS)),
    ]
    for inner_links in detail.marked("P7"):
        dimensions.append(row_chain("x", "-z", bottom_corner, [inner_links]))
    if ledge_links := detail.marked("P8"):
        dimensions.append(row_chain("x", "-z", bottom_corner, ledge_links))
    furthest_tail = max((leg.x + leg.run, 0.0, leg.z) for leg in layout.bottom.front.legs)
    dimensions += [
        chain("x", "-z", bottom_corner, furthest_tail),
        chain("z", "-x", top_corner, (0, 0, roof), (0, 0, floor), bottom_corner),
        chain("z", "-x", top_corner, *origins(detail.marked("P5")), bottom_corner),
    ]
    return View(
        "Elevation",
        Y,
        dimensions=tuple(dimensions),
        marks=("U", "R", "P1", "P2", "P5", "P6", "P7", "P8"),
        plain=_beyond_the_rods(layout),
    )


def _front_section(layout: BeamLayout) -> View:
    """Look into the span at the front saddles. Their tails are dimensioned from the soffit, the links from the top."""
    legs = layout.bottom.front.legs
    cover = layout.cage.cover
    y = layout.cage.section.width / 2
    soffit = _soffit(layout)
    x = min(leg.x - leg.diameter / 2 - 1 for leg in legs)  # the cut lies just before the first saddle
    tails = [(x, -leg.y, leg.z) for leg in legs]
    link_corners = [(0, cover - y, -cover), (0, y - cover, -cover)]
    dimensions = (
        chain("y", "-z", (x, -y, soffit), (x, 0, soffit), *tails, (x, y, soffit)),
        chain("z", "-y", (x, -y, soffit), *tails, (x, -y, 0.0)),
        chain("y", "+z", (x, -y, 0.0), *link_corners, (x, y, 0.0)),
        chain("z", "+y", (x, y, 0), (x, y, -cover), (x, y, soffit)),
    )
    return View(
        "Section A-A: front saddles",
        X,
        cut=(x, 0, 0),
        depth=_depth_to_show(legs, x),
        letter="A",
        marks=("P1", "P3", "P7", "P8"),
        dimensions=dimensions,
    )


def _rear_section(layout: BeamLayout, legs: Sequence[Leg]) -> View:
    """Look back at the rear saddles. Their tails are dimensioned from the top, and the main bars from the soffit."""
    y = layout.cage.section.width / 2
    soffit = _soffit(layout)
    x = max(leg.x + leg.diameter / 2 + 1 for leg in legs)  # the cut lies just beyond the last saddle
    tails = [(x, leg.y, leg.z) for leg in legs]
    mains = _main_bar_points(layout)
    main_levels = [(x, -y, z) for _, _, z in mains]
    dimensions = (
        chain("y", "+z", (x, -y, 0.0), (x, 0, 0.0), *tails, (x, y, 0.0)),
        chain("z", "+y", (x, y, 0.0), *tails, (x, y, soffit)),
        chain("y", "-z", (x, -y, soffit), *mains, (x, y, soffit)),
        chain("z", "-y", (x, -y, 0), *main_levels, (x, -y, soffit)),
    )
    return View(
        "Section B-B: rear saddles",
        scale(X, -1),
        cut=(x, 0, 0),
        depth=_depth_to_show(legs, x),
        letter="B",
        marks=("P3", "P4"),
        dimensions=dimensions,
    )


def _depth_to_show(legs: Sequence[Leg], cut_x: float) -> float:
    """Return how far a section has to look behind its cut, to show the bends of all these saddles."""
    return max(abs(leg.x - cut_x) + leg.reach for leg in legs) + 30


def _main_bar_points(layout: BeamLayout) -> list[Vec]:
    """Return the centres of the main bars and strands in whole mm, and then a point on the web's centre line.

    One side stands for both, unless a single ledge or given places make the beam unsymmetric.
    """
    soffit = _soffit(layout)
    mains = [bar for bar in layout.detail.own_bars if bar.name in (MAINS, STRANDS)]
    points: list[Vec] = []
    for _, y, z in origins(mains):
        if y >= 0 or not _is_symmetric(layout):
            points.append((0.0, round(y), round(z - soffit) + soffit))
    level = points[0][2] if points else soffit
    return [*points, (0.0, 0.0, level)]


def _plan(layout: BeamLayout) -> View:
    y = layout.cage.section.width / 2
    _, (end, _, _) = extents(layout.detail)
    inner_links = layout.detail.marked("P7")
    u_bars = origins(layout.detail.marked("P5"))

    dimensions = [chain("y", "-x", (0, -y, 0), (0, 0, 0), (0, y, 0), *_toes(layout))]
    for bar in reversed(inner_links):
        edges: list[Vec] = []
        for tube in bar.tubes:
            edges += [(end, edge, 0.0) for edge in outer_edges(tube, "y")]
        dimensions.append(chain("y", "+x", (end, -y, 0), *edges, (end, y, 0)))
    dimensions.append(chain("y", "+x", (end, -y, 0), (end, y, 0)))
    if u_bars:
        dimensions.append(chain("x", "-y", (0, -y, 0), *((x, -y, 0) for x, _, _ in u_bars)))
    return View(
        "Plan",
        FROM_ABOVE,
        up=Y,
        dimensions=tuple(dimensions),
        marks=("P5", "P7", "A", "N"),
        plain=_beyond_the_rods(layout),
        optional=not (u_bars or inner_links),
    )


def _end_view(layout: BeamLayout) -> View:
    """Show the end face with the mouth of the box. Only a beam with a ledge needs this view."""
    y = layout.cage.section.width / 2
    soffit = _soffit(layout)
    toes = _toes(layout)
    box_side = layout.placed.unit.box_width / 2
    roof = -layout.placed.depth
    floor = layout.placed.box_bottom

    dimensions = [
        chain("y", "+z", (0, -y, 0), (0, -box_side, roof), (0, box_side, roof), (0, y, 0)),
        chain("z", "+y", (0, y, 0), (0, box_side, roof), (0, box_side, floor), (0, y, soffit)),
        chain("y", "-z", (0, -y, soffit), (0, y, soffit), *toes),
    ]
    if toes:
        dimensions.append(chain("z", "-y", (0, -y, 0), toes[0], (0, -y, soffit)))
    dimensions.append(chain("z", "-y", (0, -y, 0), (0, -y, soffit)))
    return View("End view", X, cut=(-1, 0, 0), depth=6, dimensions=tuple(dimensions), marks=(), optional=not toes)


def _soffit(layout: BeamLayout) -> float:
    (_, _, soffit), _ = extents(layout.detail)
    return soffit


def _toes(layout: BeamLayout) -> list[Vec]:
    """Return the upper outer corner of each ledge, in the end face."""
    section = layout.cage.section
    return [(0.0, toe, section.ledge_height + _soffit(layout)) for _, toe in section.ledges]


def _beyond_the_rods(layout: BeamLayout) -> tuple[float, float]:
    """Return the stretch of x past the unit's rods, of which a view may leave a part out."""
    unit = layout.placed.unit
    _, (end, _, _) = extents(layout.detail)
    front_rods_end = unit.front_length + unit.front_rod_length
    rear_rods_end = unit.rear_x + unit.rear_rod_length
    return max(front_rods_end, rear_rods_end + 50), end


def _is_symmetric(layout: BeamLayout) -> bool:
    places = {(round(bar.u), round(bar.z)) for bar in (*layout.bottom.mains.ours, *layout.tops.ours)}
    return len(layout.cage.section.ledges) != 1 and places == {(-u, z) for u, z in places}


def _has_strands(detail: Detail) -> bool:
    return any(bar.name == STRANDS for bar in detail.own_bars)
