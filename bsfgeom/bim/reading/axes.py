"""The way that a model says a member runs: its representation that is called Axis."""

from __future__ import annotations

import numpy as np

from bsfgeom.bim.reading.curves import outline
from bsfgeom.bim.reading.source import FAULTS, Entity, Source
from bsfgeom.model.space import Array


def axis_shapes(element: Entity) -> list[Entity]:
    """Return the element's representations that are called Axis."""
    shapes = element.Representation.Representations if element.Representation else ()
    return [shape for shape in shapes if shape.RepresentationIdentifier == "Axis"]


def _start_to_end(source: Source, item: Entity) -> Array:
    """Return the way from the item's start to its end, in the axes that it is given in."""
    if item.is_a("IfcMappedItem"):
        matrix = source.mapping_matrix(item)
        mapped = item.MappingSource.MappedRepresentation.Items[0]
        return np.asarray(matrix[:3, :3] @ _start_to_end(source, mapped))
    if item.is_a("IfcGeometricSet"):
        return _start_to_end(source, item.Elements[0])
    if item.is_a("IfcEdge"):
        return source.point(item.EdgeEnd.VertexGeometry) - source.point(item.EdgeStart.VertexGeometry)
    if item.is_a("IfcBSplineCurve"):
        return source.point(item.ControlPointsList[-1]) - source.point(item.ControlPointsList[0])
    points = outline(source, item)
    return np.asarray(points[-1] - points[0])


def drawn_axis(source: Source, element: Entity) -> Array | None:
    """Return the way from the start to the end of the element's Axis, in the world, if it has one that can be read."""
    for shape in axis_shapes(element):
        try:
            return np.asarray(source.matrix(element.ObjectPlacement)[:3, :3] @ _start_to_end(source, shape.Items[0]))
        except FAULTS:
            continue
    return None
