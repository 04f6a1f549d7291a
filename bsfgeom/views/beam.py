"""The sheets of a beam end."""

from __future__ import annotations

from collections.abc import Sequence

from bsfgeom.detailing.beam.layout import MAINS, BeamLayout
from bsfgeom.detailing.results import Refusal
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.model.calculation import Check
from bsfgeom.model.detail import Detail
from bsfgeom.model.space import Vec, X, Y, Z, scale
from bsfgeom.model.strands import STRANDS
from bsfgeom.model.views import Drawing, Sheet, View
from bsfgeom.views.dimensions import (
    FROM_THE_JOINT,
    RODS_IN,
    chain,
    extents,
    layer_notes,
    poker_notes,
    row_chain,
    towards,
)

NOTES = (
    "The unit lies on the web's centre. Saddles and main bars are symmetric, and are dimensioned on one side.",
    "Saddles bear on their half-rounds, rib to rib, lettered from the end face. Set their centroids within ±5 mm.",
)


def _saddle_section(letter: str, legs: Sequence[Leg], width: float, height: float, others: Sequence[Vec]) -> View:
    """The saddles' tails are dimensioned on two sides, and the `others` on the other two."""
    sign, y = legs[0].seat.sign, width / 2
    x = sign * min(sign * leg.x - leg.diameter / 2 - 1 for leg in legs)
    far = max(abs(leg.x - x) + leg.reach for leg in legs) + 30
    side, face = ("-z", -height) if sign > 0 else ("+z", 0.0)
    right = "-y" if sign > 0 else "+y"
    edge = y * towards(right)[1]
    tails = [(x, leg.y * edge / y, leg.z) for leg in legs]
    return View(
        f"Section {letter}-{letter}: {'front' if sign > 0 else 'rear'} saddles",
        scale(X, sign),
        cut=(x, 0, 0),
        depth=far,
        letter=letter,
        marks=("P1", "P3", "P7", "P8") if sign > 0 else ("P3", "P4"),
        dimensions=(
            chain("y", side, (x, -y, face), (x, 0, face), *tails, (x, y, face)),
            chain("z", right, (x, edge, face), *tails, (x, edge, -height - face)),
            chain("y", "+z" if sign > 0 else "-z", (x, -y, -height - face), *others, (x, y, -height - face)),
            chain(
                "z",
                "+y" if sign > 0 else "-y",
                (x, -edge, 0),
                *((x, -edge, z) for *_, z in others),
                (x, -edge, -height),
            ),
        ),
    )


def describe(layout: BeamLayout | Refusal) -> Drawing:
    if isinstance(layout, Refusal) or isinstance(layout.rear, Check):
        return Drawing((), NOTES)
    notes, detail = [*NOTES, *poker_notes(layout.detail)], layout.detail
    notes += layer_notes(detail, (MAINS, STRANDS), "soffit", -layout.cage.height)
    if detail.marked("P8"):
        notes.append("Tie each ledge link P8 to the web link beside it.")
    if len(layout.cage.section.ledges) == 1:
        notes.append("Plus is to the left, seen from the end face into the span.")
    if any(bar.name == STRANDS for bar in detail.own_bars):
        notes.append(
            "The strands' places across the beam leave room for the saddles. Do not move them towards the centre."
        )
    if layout.links.beyond:
        notes.append(
            f"The links of the beam's other end follow, from {layout.links.beyond[0]:.0f} mm. Its tails may pass these."
        )
    return Drawing(_sheets(layout, layout.rear.legs), notes)


def _sheets(layout: BeamLayout, rear: Sequence[Leg]) -> list[Sheet]:
    detail, placed, front, cover = layout.detail, layout.placed, layout.bottom.front.legs, layout.cage.cover
    section, (_, _, bottom), (end, _, _) = layout.cage.section, *extents(detail)
    y, toes = section.width / 2, [(0.0, toe, section.ledge_height + bottom) for _, toe in section.ledges]
    bsf, top, floor, box = placed.unit, -placed.depth, placed.box_bottom, placed.unit.box_width / 2
    u_bars = [frame.origin for bar in detail.marked("P5") for frame in bar.frames]
    elevation = [
        chain(
            "x",
            "+z",
            (0, 0, 0),
            (bsf.front_x, 0, top),
            (bsf.rear_x, 0, floor),
            (bsf.box_length, 0, top),
            names=("to P3", "P3 to P4"),
        ),
        row_chain("x", "-z", (0, 0, bottom), detail.marked("P1", "P2", "P6")),
        *(row_chain("x", "-z", (0, 0, bottom), [bar]) for bar in detail.marked("P7")),
        *([row_chain("x", "-z", (0, 0, bottom), detail.marked("P8"))] if detail.marked("P8") else []),
        chain("x", "-z", (0, 0, bottom), max((leg.x + leg.run, 0.0, leg.z) for leg in front)),
        chain("z", "-x", (0, 0, 0), (0, 0, top), (0, 0, floor), (0, 0, bottom)),
        chain("z", "-x", (0, 0, 0), *u_bars, (0, 0, bottom)),
    ]
    plan = [chain("y", "-x", (0, -y, 0), (0, 0, 0), (0, y, 0), *toes), chain("y", "+x", (end, -y, 0), (end, y, 0))]
    for bar in detail.marked("P7"):
        edges = [(end, round(float(corner[1])), 0.0) for tube in bar.tubes for corner in tube.bounds()]
        plan.insert(1, chain("y", "+x", (end, -y, 0), *edges, (end, y, 0)))
    if u_bars:
        plan.append(chain("x", "-y", (0, -y, 0), *((x, -y, 0) for x, _, _ in u_bars)))
    face = (
        chain("y", "+z", (0, -y, 0), (0, -box, top), (0, box, top), (0, y, 0)),
        chain("z", "+y", (0, y, 0), (0, box, top), (0, box, floor), (0, y, bottom)),
        chain("y", "-z", (0, -y, bottom), (0, y, bottom), *toes),
        *[chain("z", "-y", (0, -y, 0), *toes[:1], (0, -y, bottom))] * bool(toes),
        chain("z", "-y", (0, -y, 0), (0, -y, bottom)),
    )
    own = (frame.origin for bar in detail.own_bars if bar.name in (MAINS, STRANDS) for frame in bar.frames)
    mains: list[Vec] = [(0.0, round(u), round(z - bottom) + bottom) for _, u, z in own if u >= 0 or len(toes) == 1]
    mains.append((0.0, 0.0, mains[0][2]) if mains else (0.0, 0.0, bottom))
    plain = (max(bsf.front_length + bsf.front_rod_length, bsf.rear_x + bsf.rear_rod_length + 50), end)
    along = ("U", "R", "P1", "P2", "P5", "P6", "P7", "P8")
    views = (
        View("Elevation", Y, dimensions=tuple(elevation), marks=along, plain=plain),
        _saddle_section("A", front, 2 * y, -bottom, [(0, cover - y, -cover), (0, y - cover, -cover)]),
        _saddle_section("B", rear, 2 * y, -bottom, mains),
        View(
            "Plan",
            scale(Z, -1),
            Y,
            dimensions=tuple(plan),
            marks=("P5", "P7", "A", "N"),
            plain=plain,
            optional=not (u_bars or detail.marked("P7")),
        ),
        View("End view", X, cut=(-1, 0, 0), depth=6, dimensions=face, marks=(), optional=not toes),
        View("Isometric", FROM_THE_JOINT, marks=(), optional=True),
    )
    return [Sheet("Beam end", ("beam",), views, "beam", _steps(detail))]


def _steps(detail: Detail) -> tuple[str, ...]:
    links = ", ".join(dict.fromkeys(bar.mark[:2] for bar in detail.marked("P1", "P2", "P6", "P7", "P8")))
    threaded = "the long bars" + " and P5" * bool(detail.marked("P5"))
    return (
        RODS_IN,
        "Tie the saddles P3 over the front half-round, and P4 under the rear one.",
        f"Slide the links {links} on from the span, and then thread {threaded}.",
        *["Thread the strands through all the links, and stress them. Tie the links at their places only then."]
        * any(bar.name == STRANDS for bar in detail.own_bars),
        "Slide the knife in, fix the box to the end form, and seal it against the concrete.",
    )
