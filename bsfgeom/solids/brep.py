"""Exact solids of bodies. Importing this module loads cadquery, which takes seconds."""

from __future__ import annotations

from functools import lru_cache

import cadquery as cq

from bsfgeom.model.bodies import Body, Extrusion, Tube
from bsfgeom.model.centreline import Arc, CentreLine
from bsfgeom.model.space import Frame


def location(frame: Frame) -> cq.Location:
    return cq.Location(cq.Plane(frame.origin, frame.x, frame.z))


def _wire(line: CentreLine) -> cq.Wire:
    return cq.Wire.assembleEdges(
        cq.Edge.makeThreePointArc(s.start, s.middle, s.end) if isinstance(s, Arc) else cq.Edge.makeLine(s.start, s.end)
        for s in line.segments
    )


def solid_of(body: Body) -> cq.Shape:
    if isinstance(body, Tube):
        return _tube(body)
    return _prism(body.at_origin).translate(cq.Vector(body.frame.origin))


@lru_cache(maxsize=64)
def _tube(body: Tube) -> cq.Shape:
    path = _wire(body.line)
    disk = cq.Wire.makeCircle(body.diameter / 2, body.line.segments[0].start, path.tangentAt(0))
    return cq.Solid.sweep(disk, [], path, transitionMode="transformed")


@lru_cache(maxsize=256)
def _prism(body: Extrusion) -> cq.Shape:
    solid: cq.Shape = cq.Solid.extrudeLinear(
        _wire(body.profile.placed(body.frame)), [], cq.Vector(body.frame.z) * body.depth
    )
    return solid.cut(*map(solid_of, body.voids)) if body.voids else solid
