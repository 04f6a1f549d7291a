"""The keys of version 1, which releases 1.0.0 and 1.1.0 stored. What these functions return may never change.

Those keys had no prefix. A type's rested on the notes of its sheets too, word for word, and a family's on which keys
were typed. So the notes stand here as those releases worded them, whatever the sheets say today.

Release 1.0.0 cut the tails of its saddles to other lengths, so of its types only the wall joints can come again.
"""

from __future__ import annotations

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields

from bsfgeom import catalog
from bsfgeom.design.terms import BEAM_END
from bsfgeom.identity import digest
from bsfgeom.inputs.keys.specs import OCCURRENCE_KEYS, BeamBeam, BeamColumn, BsfSpec, WallJoint
from bsfgeom.model.bodies import Body
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.detail import Detail
from bsfgeom.model.saddles import SaddleRoom
from bsfgeom.model.strands import STRANDS

_Specified = Mapping[str, str | float]
_GROUT = (
    "Grout: grain at most 8 mm; expansion at least +0.1 vol-% after 24 hours; shrinkage after 91 days at most "
    "1.5 ‰ (mean) and 2.0 ‰ (single)"
)
_MORTARS = {
    "flowable": "Flowable: F5, or a slump flow of 550 mm.",
    "thixotropic": "Thixotropic: a slump diameter of 130 mm, placed by instructed workers.",
}
_PROPS = "The loops carry nothing until the grout has its strength. Prop the walls until then."
_FIRE = (
    "Fire: the rope's critical temperature is 350 °C. Load-bearing walls follow EN 1992-1-2 5.4. The boxes may "
    "not be used in fire walls that have to resist impact (criterion M)."
)


def family_key(row: BsfSpec) -> str:
    own_to_a_row = ("load", "other_load", "span", "column_offset", "ledges")
    given = [(key, str(value)) for key, value in _typed(row) if key not in own_to_a_row]
    mirrored = abs(getattr(row, "column_offset", 0)), len(row.section.ledges)
    return digest([row.kind, given, mirrored, min(row.span or 0, 4501.0)])


def order_key(row: BsfSpec) -> str:
    """Return what decided which of a beam's two ends was laid out first, where both had one load."""
    return repr((row.kind, *_typed(row)))


def _typed(row: BsfSpec) -> list[tuple[str, object]]:
    typed = row.given - OCCURRENCE_KEYS
    return [(field.name, getattr(row, field.name)) for field in fields(row) if field.name in typed]


def saddle_key(room: SaddleRoom) -> str:
    return digest((room.forms, room.width, room.height, dict(room.bars), room.unit))


def type_keys(design: ConnectionDesign) -> list[str]:
    """Return the key that each release would have given a design that passes, the newer release first."""
    if design.kind == WallJoint.kind:
        return [_type_key(design, notes) for notes in _wall_notes(design.specified[-1])]
    if design.kind in (BeamColumn.kind, BeamBeam.kind):
        return [_type_key(design, _bsf_notes(design))]
    return []


def _type_key(design: ConnectionDesign, notes: Iterable[str]) -> str:
    def rounded(*values: float) -> str:
        return ",".join(str(round(value * 10 + 1e-3)) for value in values)

    def box(body: Body) -> str:
        low, high = body.bounds()
        return rounded(*low, *high)

    facts = [design.kind, design.unit, *notes]
    facts += [f"{stub.name}|{stub.concrete}|{box(stub.body)}" for stub in design.stubs]
    facts += [f"{part.name}|{box(part.body)}" for part in design.drawn_parts]
    for bar in design.bars + design.own_bars:
        facts += [bar.mark, bar.key, *(rounded(*frame.origin, *frame.x, *frame.z) for frame in bar.frames)]
    return hashlib.sha256("\n".join(facts).encode()).hexdigest()[:20]


def _wall_notes(joint: _Specified) -> tuple[list[str], list[str]]:
    """Return those of 1.1.0, and those of 1.0.0."""
    both = [
        f"Walls {joint['concrete']}. Grout {joint['grout']}, {joint['mortar']}. Joint bar {joint['steel_grade']}.",
        "Levels are to the boxes' centres, and are the same in wall A (U1) and wall B (U2).",
        "Opposite loops may differ by at most 20 mm in height.",
        "Fold the loops out square to the edge, and thread J1 through all of them before grouting.",
        "Assumed, not printed in the manual's text: the gap, the recess, the sheet's thickness and the rope's path.",
    ]
    its_grout = f"{_GROUT}. {_MORTARS[str(joint['mortar'])]}"
    any_grout = f"{_GROUT}; cube strength at least 40 MPa and that of its class. {' '.join(_MORTARS.values())}"
    cracks = "Restraint cracks have to be limited to 0.3 mm by the design of the walls."
    return [*both, its_grout, _PROPS, _FIRE], [*both, any_grout, _PROPS, cracks, _FIRE]


def _bsf_notes(design: ConnectionDesign) -> Iterator[str]:
    beam, support = design.details
    of_beam, of_support, _ = design.specified
    within = f"±10 mm in level and ±{catalog.units()[design.unit].tolerance_across:g} mm across"
    yield f"Tolerances (Memo 504): gap as built 10 mm to 30 mm; unit to unit {within}."
    for member in (of_beam, of_support):
        at_joint = f"; {member['end_cover']:g} mm at the grouted joint face" if "end_cover" in member else ""
        yield (
            f"Concrete {member['concrete']}, largest aggregate {member['aggregate']:g} mm. "
            f"Bars {member['steel_grade']}. Cover {member['cover']:g} mm{at_joint}."
        )
        yield f"The box has to meet the other member's within {within} (Memo 504)."
        yield (
            "Assumed, not printed by the maker: the places of rods, inserts and welded bars, and the inside of "
            "some boxes. Check them against the delivered unit."
        )
    if "release" in of_beam:
        yield (
            f"Strands: {of_beam['strand_stress']:g} MPa at a {of_beam['release']} release into "
            f"{of_beam['release_strength']:g} MPa, {of_beam['strand_final_stress']:g} MPa after losses, "
            f"proof stress {of_beam['strand_proof_stress']:g} MPa."
        )

    used = {setting.key: setting.value for setting in design.calculation.settings}
    yield from _beam_notes(beam, of_beam, used)
    if support.boxes:
        yield from _column_notes(support, design.box)
    elif used["support_face"] == "end":
        yield from _cantilever_notes(support)
    else:
        yield from _side_notes(support, of_support)


def _beam_notes(beam: Detail, specified: _Specified, used: _Specified) -> Iterator[str]:
    yield "The unit lies on the web's centre. Saddles and main bars are symmetric, and are dimensioned on one side."
    yield "Saddles bear on their half-rounds, rib to rib, lettered from the end face. Set their centroids within ±5 mm."
    yield from _poker_notes(beam)
    yield from _layer_notes(beam, (BEAM_END.main_bars_name, STRANDS), "soffit", -float(used["beam_height"]))
    if beam.marked("P8"):
        yield "Tie each ledge link P8 to the web link beside it."
    if used["ledges"] in ("left", "right"):
        yield "Plus is to the left, seen from the end face into the span."
    if "release" in specified:
        yield "The strands' places across the beam leave room for the saddles. Do not move them towards the centre."
    if "other_links_from" in specified:
        start = specified["other_links_from"]
        yield f"The links of the beam's other end follow, from {start:.0f} mm. Its tails may pass these."


def _column_notes(node: Detail, box: int) -> Iterator[str]:
    if box > 0:
        return
    if len(node.boxes) == 1:
        yield (
            "The box's level is measured from the top of the beam that it carries. The chains of C1 and C2 start from "
            "the box's floor, on which the knife rests."
        )
    else:
        floors = []
        for each in node.boxes:
            base_plate = each.parts[1]
            floors.append(f"{each.letter} {-each.frame.origin[2] - base_plate.body.bounds()[1][2]:.0f} mm")
        yield (
            "The boxes are lettered by their faces, anticlockwise from above. A mark with no letter is of box A. "
            "Levels are measured from the top of the beam at A. "
            f"The boxes' floors lie below that by: {', '.join(floors)}."
        )
    yield from _poker_notes(node)


def _side_notes(support: Detail, specified: _Specified) -> Iterator[str]:
    assert support.stub
    inside_cover = support.stub.body.bounds()[1][0] - float(specified["cover"])
    if any(bar.frames[0].origin[0] + bar.diameter / 2 > inside_cover for bar in support.marked("H1", "H2")):
        yield f"The hangers have {specified['end_cover']:g} mm of cover only where the joint is grouted."
    yield "Hangers: rib to rib on the half-round, with their centroid within ±2 mm."
    yield "All these bars are centred on the box. Its place along the beam is on the beam's own drawing."
    yield from _poker_notes(support)


def _cantilever_notes(support: Detail) -> Iterator[str]:
    assert support.stub
    yield "Hangers: rib to rib on the half-round, lettered from the end face, with their centroid within ±2 mm."
    yield "Hangers are symmetric about the beam's centre, and are dimensioned on one side."
    names = dict.fromkeys(bar.name for bar in support.own_bars)
    yield from _layer_notes(support, names, "top", float(support.stub.body.bounds()[1][2]))
    yield from _poker_notes(support)


def _poker_notes(detail: Detail) -> Iterator[str]:
    dense = [bar.mark for bar in detail.bars if bar.sprung and bar.pitches and min(bar.pitches) - bar.diameter < 60]
    if dense:
        yield (
            f"The links {', '.join(dense)} leave less than 60 mm for a poker. Do not move them: use self-compacting "
            "concrete, a form vibrator, or a 25 mm needle from beside them."
        )


def _layer_notes(detail: Detail, names: Iterable[str], face: str, level: float) -> Iterator[str]:
    for name in names:
        layers: dict[tuple[int, float], list[int]] = defaultdict(list)  # by height and diameter
        for bar in detail.own_bars:
            if bar.name == name:
                for _, y, z in (frame.origin for frame in bar.frames):
                    layers[round(abs(z - level)), bar.diameter].append(round(y))
        told = [f"Ø{diameter:g} at {height} mm: {_across(ys)}" for (height, diameter), ys in sorted(layers.items())]
        if told:
            yield f"{name}, by layer from the {face}, and in mm from the centre. {'; '.join(told)}."


def _across(ys: list[int]) -> str:
    places = []
    for y in sorted(ys):
        if y == 0:
            places.append("0")
        elif -y not in ys:
            places.append(f"{y:+}")
        elif y > 0:
            places.append(f"±{y}")
    return ", ".join(places)
