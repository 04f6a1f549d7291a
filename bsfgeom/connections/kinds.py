"""Design and detail one connection of any kind."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from bsfgeom.connections import bsf, wall
from bsfgeom.inputs.keys.specs import BeamBeam, BeamColumn, Spec, WallJoint
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.site import Site

_CONNECT: dict[type[Spec], Callable[[Any, Site], ConnectionDesign]] = {
    BeamColumn: bsf.connect,
    BeamBeam: bsf.connect,
    WallJoint: wall.connect,
}


def design(spec: Spec, site: Site | None = None) -> ConnectionDesign:
    return _CONNECT[type(spec)](spec, site or Site())
