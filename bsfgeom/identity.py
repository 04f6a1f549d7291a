"""The keys by which an output folder knows its types, its families and its saddles again."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable

from bsfgeom.inputs.keys.specs import OCCURRENCE_KEYS, BsfSpec
from bsfgeom.model.bodies import Body
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.saddles import SaddleRoom

SHORT = 4500.0
_OWN_TO_A_ROW = ("load", "other_load", "span", "column_offset", "ledges")


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:16]


def family_key(spec: BsfSpec) -> str:
    given = [
        (key, str(value))
        for key, value in vars(spec).items()
        if key in spec.given - OCCURRENCE_KEYS and key not in _OWN_TO_A_ROW
    ]
    mirrored = abs(getattr(spec, "column_offset", 0)), len(spec.section.ledges)
    return digest([spec.kind, given, mirrored, min(spec.span or 0, SHORT + 1)])


def saddle_key(room: SaddleRoom) -> str:
    return digest((room.forms, room.width, room.height, dict(room.bars), room.unit))


def type_key(design: ConnectionDesign) -> str:
    return key_with_notes(design, (note.text for note in design.notes))


def key_with_notes(design: ConnectionDesign, notes: Iterable[str]) -> str:
    def rounded(*values: float) -> str:
        return ",".join(str(round(v * 10 + 1e-3)) for v in values)

    def box(body: Body) -> str:
        low, high = body.bounds()
        return rounded(*low, *high)

    facts = [design.kind, design.unit, *notes]
    facts += [f"{m.name}|{m.concrete}|{box(m.body)}" for m in design.stubs]
    facts += [f"{p.name}|{box(p.body)}" for p in design.drawn_parts]
    for bar in design.bars + design.own_bars:
        facts += [bar.mark, bar.key, *(rounded(*f.origin, *f.x, *f.z) for f in bar.frames)]
    return hashlib.sha256("\n".join(facts).encode()).hexdigest()[:20]
