"""Exact solids of bodies. Importing this module loads OpenCascade.

It does without cadquery, which would add a second and 170 MB to every build.
"""

from __future__ import annotations

from functools import lru_cache

from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut
from OCP.BRepBuilderAPI import (
    BRepBuilderAPI_MakeEdge,
    BRepBuilderAPI_MakeFace,
    BRepBuilderAPI_MakeWire,
    BRepBuilderAPI_Transform,
)
from OCP.BRepOffsetAPI import BRepOffsetAPI_MakePipeShell
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCP.GC import GC_MakeArcOfCircle
from OCP.gp import gp_Ax2, gp_Ax3, gp_Circ, gp_Dir, gp_Pln, gp_Pnt, gp_Trsf, gp_Vec
from OCP.TopoDS import TopoDS_Shape, TopoDS_Wire
from OCP.TopTools import TopTools_ListOfShape

from bsfgeom.model.bodies import Body, Extrusion, Tube
from bsfgeom.model.centreline import Arc, CentreLine
from bsfgeom.model.space import Frame, scale


def _axes(frame: Frame) -> gp_Ax3:
    return gp_Ax3(gp_Pnt(*frame.origin), gp_Dir(*frame.z), gp_Dir(*frame.x))


def motion(frame: Frame) -> gp_Trsf:
    found = gp_Trsf()
    found.SetDisplacement(gp_Ax3(), _axes(frame))
    return found


def _wire(line: CentreLine) -> TopoDS_Wire:
    wire = BRepBuilderAPI_MakeWire()
    for segment in line.segments:
        start, end = gp_Pnt(*segment.start), gp_Pnt(*segment.end)
        if isinstance(segment, Arc):
            wire.Add(BRepBuilderAPI_MakeEdge(GC_MakeArcOfCircle(start, gp_Pnt(*segment.middle), end).Value()).Edge())
        else:
            wire.Add(BRepBuilderAPI_MakeEdge(start, end).Edge())
    return wire.Wire()


def _listed(*shapes: TopoDS_Shape) -> TopTools_ListOfShape:
    listed = TopTools_ListOfShape()
    for shape in shapes:
        listed.Append(shape)
    return listed


def solid_of(body: Body) -> TopoDS_Shape:
    if isinstance(body, Tube):
        return _tube(body)
    return BRepBuilderAPI_Transform(_prism(body.at_origin), motion(Frame(body.frame.origin)), True).Shape()


@lru_cache(maxsize=256)
def _tube(body: Tube) -> TopoDS_Shape:
    (start, *_), (heading, *_) = body.line.stations(lambda _: 1)
    rim = BRepBuilderAPI_MakeEdge(gp_Circ(gp_Ax2(gp_Pnt(*start), gp_Dir(*heading)), body.diameter / 2)).Edge()
    pipe = BRepOffsetAPI_MakePipeShell(_wire(body.line))
    pipe.SetMode(False)  # the disk does not twist where the bar leaves a plane
    pipe.Add(BRepBuilderAPI_MakeWire(rim).Wire())
    pipe.Build()
    pipe.MakeSolid()
    return pipe.Shape()


@lru_cache(maxsize=256)
def _prism(body: Extrusion) -> TopoDS_Shape:
    face = BRepBuilderAPI_MakeFace(gp_Pln(_axes(body.frame)), _wire(body.profile.placed(body.frame))).Face()
    solid = BRepPrimAPI_MakePrism(face, gp_Vec(*scale(body.frame.z, body.depth)), True).Shape()
    if not body.voids:
        return solid
    cut = BRepAlgoAPI_Cut()
    cut.SetArguments(_listed(solid))
    cut.SetTools(_listed(*map(solid_of, body.voids)))
    cut.Build()
    return cut.Shape()
