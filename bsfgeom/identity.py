"""The keys by which an output folder knows its types, its families and its saddles again.

A key rests on figures alone: on the steel, and on the input's values once they are resolved. No sentence goes into
one, nor whether a value was typed, nor the order of anything.

Users' folders store the keys. So whatever changes what goes into a key raises `VERSION`, and needs a migration: see
"Stored keys" in docs/architecture.md.
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Mapping
from functools import lru_cache

from bsfgeom.inputs.keys.specs import BeamColumn, BsfSpec
from bsfgeom.model.bars import Bar
from bsfgeom.model.bodies import Body
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.detail import Detail, Stub
from bsfgeom.model.saddles import SaddleRoom
from bsfgeom.model.shares import share_of

VERSION = 2
SHORT_SPAN = 4500.0  # mm. A span up to this may govern the layout, so it is not made alike with other spans
ANY_LONG_SPAN = SHORT_SPAN + 1  # stands for all the longer ones in a family's key
# Rows of one family may differ in their forces. Their offset and their ledges may only be mirrored.
_FORCES = ("load", "other_load", "span", "shear_diagram", "other_end_has_diagram")
_FREE_IN_A_FAMILY = (*_FORCES, "column_offset", "ledges")


def digest(value: object) -> str:
    """Return a short digest of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:16]


def is_current(key: str) -> bool:
    """Say whether a stored key was made in the way that this module makes them."""
    return key.startswith(f"{VERSION}:")


def type_key(design: ConnectionDesign) -> str:
    """Return the key of connections that are made alike, whatever their loads."""
    steel = _steel_digest((*design.details, design.infill), design.box)
    return _key([design.kind, design.unit, steel, [_by_name(specified) for specified in design.specified]])


def family_key(row: BsfSpec) -> str:
    """Return the key of rows with the same members or their mirror images, which can share a standard loading."""
    members = {name: value for name, value in row.resolved().items() if name not in _FREE_IN_A_FAMILY}
    offset = abs(row.column_offset) if isinstance(row, BeamColumn) else 0
    if row.shear_diagram and not row.shear_diagram.is_like_uniform:
        members["fullness"] = round(row.shear_diagram.fullness, 1)
    span = min(row.loaded_span or 0, ANY_LONG_SPAN)
    return _key([row.kind, _by_name(members), _plain(offset), len(row.section.ledges), _plain(span)])


def saddle_key(room: SaddleRoom) -> str:
    """Return the key of layouts whose saddles have the same room, and so can take the same forms."""
    forms = [[_plain(size) for size in form] for form in room.forms]
    return _key([room.unit, _plain(room.width), _plain(room.height), forms, _by_name(dict(room.bars))])


def _key(figures: object) -> str:
    return f"{VERSION}:{digest(figures)}"


def _plain(value: object) -> object:
    """Return a value in one spelling: 30 and 30.0 are the same figure, and bars are as they are typed."""
    if isinstance(value, int | float):
        return round(float(value), 6) + 0.0  # the sum turns -0.0 into 0.0
    if isinstance(value, tuple):
        return [_plain(each) for each in value]
    return str(value)


def _by_name(values: Mapping[str, object]) -> list[tuple[str, object]]:
    return [(name, _plain(values[name])) for name in sorted(values)]


@lru_cache(maxsize=256)  # all the connections of a type are checked on the very same details
def _steel_digest(details: tuple[Detail, ...], box: int) -> str:
    share = share_of(details, box)
    stubs = [_of_stub(stub) for stub in share.stubs]
    parts = sorted((part.member, part.mark, _bounds(part.body)) for part in share.drawn_parts)
    bars = sorted(place for bar in (*share.bars, *share.own_bars) for place in _places(bar))
    return digest([stubs, parts, bars])


def _of_stub(stub: Stub) -> tuple[str, str, list[int], list[list[int]]]:
    outline = sorted(_tenths(stub.body.frame.point(segment.start)) for segment in stub.body.profile.segments)
    return stub.form, stub.concrete, _bounds(stub.body), outline


def _places(bar: Bar) -> list[tuple[str, str, str, list[int]]]:
    return [(bar.member, bar.mark, bar.key, _tenths((*frame.origin, *frame.x, *frame.z))) for frame in bar.frames]


def _bounds(body: Body) -> list[int]:
    low, high = body.bounds()
    return _tenths((*low, *high))


def _tenths(figures: Iterable[float]) -> list[int]:
    """Round to tenths of a mm. The nudge keeps a figure such as 12.25 from falling to either side by chance."""
    return [round(figure * 10 + 1e-3) for figure in figures]
