"""What a host model already has at a joint, and whether our steel stays inside its concrete."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from manifold3d import Manifold, Mesh64

from bsfgeom.bim.clash import Tell
from bsfgeom.bim.curves import corners_of
from bsfgeom.bim.joints import Frames, Joint
from bsfgeom.bim.members import as_matrix
from bsfgeom.bim.shapes import BARS, PARTS, Placed, Shapes, Wire, has_body, unread
from bsfgeom.bim.source import FAULTS, moved, named
from bsfgeom.model.bodies import Body, Tube, cuboid
from bsfgeom.model.centreline import CentreLine
from bsfgeom.model.detail import Detail
from bsfgeom.model.site import Obstacle
from bsfgeom.model.space import Array
from bsfgeom.solids.mesh import mesh_of

# Exporters give ducts, anchors and starter bars these classes too.
LOOSE = ("IfcBeam", "IfcColumn", "IfcMember", "IfcBuildingElementProxy", "IfcBuildingElementPart", "IfcFlowSegment")
ALONG_BEAM, ALONG_SUPPORT = 4500.0, 2500.0  # beyond any of our bars
OUTSIDE = 0.5  # mm that steel may stand proud, for facets and rounding


class Surroundings:
    def __init__(self, frames: Frames, tell: Tell) -> None:
        source, shapes = frames.source, Shapes(frames.source, 0.2)
        ours = {
            part.id() for whole in source.our_assemblies() for r in whole.IsDecomposedBy for part in r.RelatedObjects
        }
        self.items: list[Placed] = []
        self.unread = list(frames.unread)
        done = {item.global_id for item in self.unread} | {
            g for g, member in frames.members.items() if member.frame_sized
        }
        elements = {
            e.id(): e for e in source.elements(*BARS, *PARTS, *LOOSE) if e.id() not in ours and e.GlobalId not in done
        }
        for i, element in enumerate(elements.values()):
            tell("Reading bars and parts", i, len(elements))
            try:
                if has_body(element):
                    self.items += shapes.of(element)
            except FAULTS as error:
                self.unread.append(unread(element, error))
        self._boxes = np.array([item.bounds for item in self.items]).reshape(-1, 2, 3)

    def obstacles(self, joint: Joint) -> tuple[Obstacle, ...]:
        """In the connection's axes. A part that is no bar is taken as the boxes that enclose it."""
        zones, inward = _zones(joint), as_matrix(joint.frame.inverse())
        corners = joint.frame.points(np.array([[z[k >> a & 1, a] for a in range(3)] for z in zones for k in range(8)]))
        near = ((self._boxes[:, 0] < corners.max(axis=0)) & (self._boxes[:, 1] > corners.min(axis=0))).all(axis=1)
        found = []
        for item in (self.items[i] for i in np.flatnonzero(near)):
            if item.element in (joint.beam.element, joint.support.element):
                continue
            name, matrix, shape = f"the model's {named(item.element)}", inward @ item.matrix, item.shape
            if isinstance(shape, Wire):
                points = moved(matrix, shape.points).round(3)
                low, high = np.minimum(points[:-1], points[1:]), np.maximum(points[:-1], points[1:])
                if any(
                    ((low < zone[1] + shape.radius) & (high > zone[0] - shape.radius)).all(axis=1).any()
                    for zone in zones
                ):
                    strand = item.element.is_a("IfcTendon") and item.element.PredefinedType not in (
                        "COATED",
                        "BAR",
                        "WIRE",
                    )
                    tube = Tube(CentreLine.straights(corners_of(points)), round(2 * shape.radius, 2))
                    found.append(Obstacle(name, tube, strand or item.element.is_a("IfcReinforcingBar"), strand))
                continue
            solid = shape.manifold.transform(matrix[:3])
            for zone in zones:
                inside = solid ^ Manifold.cube(zone[1] - zone[0]).translate(zone[0])
                found += [Obstacle(name, cuboid(tuple(box[:3]), tuple(box[3:]))) for box in _boxes(inside, 6)]  # type: ignore[arg-type]
        return tuple(found)


def _zones(joint: Joint) -> list[Array]:
    """The boxes in which our steel can lie: in the beam with the gap, and in the support."""
    s, (_, low, high) = joint.sizes, joint.beam.extents
    y, back = s["beam_width"] / 2, -s["gap"] - joint.depth
    beam = [(-s["gap"], -y, -s["beam_height"]), (min(ALONG_BEAM, high[0] - low[0]), y, 0)]
    if joint.kind == "beam-column":
        y, centre = s["column_width"] / 2, s["column_offset"]
        support = [(back, centre - y, -s["beam_height"] - 1000), (-s["gap"], centre + y, 100)]
    else:
        support = [
            (back, -ALONG_SUPPORT, s["support_rise"] - s["support_height"]),
            (-s["gap"], ALONG_SUPPORT, s["support_rise"]),
        ]
    return [np.array(beam), np.array(support)]


def _boxes(solid: Manifold, splits: int) -> Iterator[list[float]]:
    """Halve a solid until each piece fills most of its box."""
    if solid.volume() < 1:
        return
    low, high = np.reshape(solid.bounding_box(), (2, 3))
    if (high - low).min() < 0.2:
        return
    if not splits or solid.volume() > 0.6 * (high - low).prod() or (high - low).max() < 25:
        yield [*low.round(2).tolist(), *high.round(2).tolist()]
        return
    axis = int((high - low).argmax())
    for half in solid.split_by_plane(np.eye(3)[axis], (low[axis] + high[axis]) / 2):
        yield from _boxes(half, splits - 1)


def outside_concrete(joint: Joint, detail: Detail) -> list[str]:
    """Our steel that leaves its member. A sheet box may lie in a pocket that the model has for it."""
    solids = {"beam": joint.beam.seen_from(joint.frame)}
    solids[detail.members[1].name] = joint.support.seen_from(joint.frame)

    def leaves(body: Body, concrete: Manifold) -> bool:
        mesh = mesh_of(body)
        rest = Manifold(Mesh64(mesh.points, mesh.triangles.astype(np.uint64))) - concrete
        return any(2 * piece.volume() > OUTSIDE * piece.surface_area() for piece in rest.decompose())

    bars = [bar.mark for bar in detail.bars if any(leaves(tube, solids[bar.member]) for tube in bar.tubes)]
    hulls = {name: solid.hull() for name, solid in solids.items()}
    parts = (p for p in detail.parts if not p.retracts)
    return bars + [p.name for p in parts if leaves(p.body, (hulls if p.sheet else solids)[p.member])]
