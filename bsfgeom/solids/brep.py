"""Exact solids of bodies. Importing this module loads cadquery, which takes seconds."""

from __future__ import annotations

from functools import lru_cache

import cadquery as cq

from bsfgeom.model.bodies import Body, Extrusion, Tube
from bsfgeom.model.centreline import Arc, CentreLine, Line
from bsfgeom.model.space import Frame, scale


def solid_of(body: Body) -> cq.Shape:
    """Return a new solid of `body`, which the caller may move or mesh.

    A job repeats the same bars, nuts and plates many times, so each form is built once and then copied.
    """
    if isinstance(body, Tube):
        return _swept(body).copy()
    return _extruded(body.at_origin).translate(cq.Vector(body.frame.origin))


def location_of(frame: Frame) -> cq.Location:
    """Return the location that takes a solid from its own axes to `frame`."""
    return cq.Location(cq.Plane(frame.origin, frame.x, frame.z))


@lru_cache(maxsize=256)
def _swept(tube: Tube) -> cq.Shape:
    path = _wire(tube.line)
    first_edge = _edge(tube.line.segments[0])
    rim = cq.Wire.makeCircle(tube.diameter / 2, first_edge.startPoint(), first_edge.tangentAt(0))
    # In a Frenet frame the disk would twist where the bar leaves a plane.
    return cq.Solid.sweep(rim, [], path, isFrenet=False)


@lru_cache(maxsize=256)
def _extruded(body: Extrusion) -> cq.Shape:
    face = cq.Face.makeFromWires(_wire(body.profile.placed(body.frame)))
    solid: cq.Shape = cq.Solid.extrudeLinear(face, cq.Vector(scale(body.frame.z, body.depth)))
    if not body.voids:
        return solid
    voids = [solid_of(void) for void in body.voids]
    return solid.cut(*voids)


def _wire(line: CentreLine) -> cq.Wire:
    return cq.Wire.assembleEdges(_edge(segment) for segment in line.segments)


def _edge(segment: Line | Arc) -> cq.Edge:
    if isinstance(segment, Arc):
        return cq.Edge.makeThreePointArc(segment.start, segment.middle, segment.end)
    return cq.Edge.makeLine(segment.start, segment.end)
