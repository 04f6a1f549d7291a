"""An IFC file that our elements are to be added to, as the IFC writer needs to know it."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from bsfgeom.model.space import Frame, Vec

CONNECTION_SET = "bsfgeom_Connection"  # the property set by which our assemblies are known again
SHAPE_CODES = "BS 8666 shape codes, as bsfgeom uses them"  # the name of our document reference
OPENING = "Cut by bsfgeom"  # the description of our own openings
STUB = "Stub of the member"  # the description of our own concrete, and of the long bars that we show in it
DEGREE = math.pi / 180  # in radians
OUR_HISTORY = b"#\0"  # stands in a host's lines where our own owner history is to be named


@dataclass(frozen=True)
class Container:
    """A storey or a member, by its entity numbers."""

    global_id: str
    entity: int
    placement: int | None
    frame: Frame  # of that placement, in world mm


@dataclass(frozen=True)
class HostElement:
    """An element that a merge may cut, with the box round it in world mm."""

    container: Container
    low: Vec
    high: Vec


@dataclass(frozen=True)
class IfcBase:
    schema: str  # IFC2X3, IFC4 or IFC4X3
    head: bytes  # the file's entities; for a merge, with all that stands before them
    merged: bool
    last_id: int
    context: int  # for bodies
    project: int
    containers: Mapping[str, Container]  # by the key of a member in it; "" for any other
    length: float = 1.0  # mm in one of the file's units
    area: float = 1e6  # mm²
    mass: float = 1.0  # kg
    angle: float = 1.0  # radians
    members: Mapping[str, Sequence[HostElement]] = field(default_factory=dict)  # the elements of each, by its key


def numbered(global_id: str, number: int) -> str:
    """Return the key of one of several members that have the same GlobalId. Any other member's key is its GlobalId."""
    return f"{global_id}#{number}"


def global_id_in(key: str) -> str:
    return re.sub(r"(#[0-9]+)+$", "", key)
