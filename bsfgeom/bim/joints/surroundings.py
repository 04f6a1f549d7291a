"""What a host model already has at a joint, which our steel has to avoid."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from manifold3d import Manifold

from bsfgeom.bim.joints.contents import Contents, read_contents
from bsfgeom.bim.joints.cuts import in_line_with_beam, stopped_short
from bsfgeom.bim.joints.ends import END_ZONE
from bsfgeom.bim.joints.frames import Frames
from bsfgeom.bim.joints.joint import Joint
from bsfgeom.bim.reading.bar_steel import nominal_diameter, yield_strength
from bsfgeom.bim.reading.boxes import box_round, boxes_meeting, solid_box
from bsfgeom.bim.reading.curves import corners_of
from bsfgeom.bim.reading.matrices import matrix_into, moved
from bsfgeom.bim.reading.shapes import Placed, Solid, Wire, bounds_of
from bsfgeom.bim.reading.source import Entity, named
from bsfgeom.model.bodies import Extrusion, Tube, cuboid
from bsfgeom.model.centreline import CentreLine
from bsfgeom.model.site import SHORTEST_LONG_BAR, Obstacle
from bsfgeom.model.space import Array
from bsfgeom.progress import Progress

# No bar of ours lies beyond these mm.
ALONG_BEAM = 4500.0
ALONG_SUPPORT = 2500.0
DOWN_THE_COLUMN = 1000.0  # from the beam's soffit
UP_THE_COLUMN = 300.0  # from the beam's top. The column's first link above a box lies no higher
# A part is taken as boxes.
MOST_HALVINGS = 6
FILLS_ITS_BOX = 0.6  # of the volume
SMALL_BOX = 25  # mm. One that is smaller is not halved again
THINNEST_BOX = 0.2  # mm
LEAST_VOLUME = 1  # mm³
_NOT_STRANDS = ("COATED", "BAR", "WIRE")  # types of IfcTendon


@dataclass(frozen=True, eq=False)
class Surroundings:
    """The bars, cast-in parts and glazing round a frame."""

    contents: Contents
    cast_in: Sequence[Placed]  # as modelled, or as they are once the beams are cut back

    @classmethod
    def read(cls, frames: Frames, others: Sequence[Frames], tell: Progress) -> Surroundings:
        """Read them from the frame's model, and from the `others`, which are brought into the frame's coordinates."""
        contents = read_contents(frames, others, tell)
        return cls(contents, contents.cast_in)

    @cached_property
    def _cast_in_boxes(self) -> Array:
        return bounds_of(self.cast_in)

    @cached_property
    def _glazing_boxes(self) -> Array:
        return bounds_of(self.contents.glazing)

    def cut_back(self, joints: Iterable[tuple[Joint, float]]) -> tuple[Surroundings, dict[Joint, list[str]]]:
        """Return them with the beams' bars stopped at these joints, each of which comes with its end cover.

        Also return the names of the bars that are stopped, for each joint where a beam is cut.
        """
        pieces = [[item] for item in self.cast_in]  # what is left of each
        stopped = {}
        for joint, cover in joints:
            if not joint.cut:
                continue
            zone = joint.frame.box(*in_line_with_beam(joint, -joint.cut, cover))
            names = []
            for i in boxes_meeting(self._cast_in_boxes, zone):
                left_over = _all_stopped_short(pieces[i], joint, cover)
                if left_over is not None:
                    pieces[i] = left_over
                    names.append(named(self.cast_in[i].element))
            stopped[joint] = names
        return replace(self, cast_in=[piece for of_one_item in pieces for piece in of_one_item]), stopped

    def glazing(self, joint: Joint) -> list[str]:
        """Return the names of the glazing that cuts the beam near this end."""
        low, high = _zone_in_beam(joint)
        low[0] = 0
        high[0] = min(high[0], END_ZONE * 2)
        zone = solid_box(low, high)
        into_joint = matrix_into(joint.frame)
        names = []
        for i in boxes_meeting(self._glazing_boxes, joint.frame.box(low, high)):
            item = self.contents.glazing[i]
            if isinstance(item.shape, Solid) and (item.solid_in(into_joint) ^ zone).volume() > LEAST_VOLUME:
                names.append(named(item.element))
        return names

    def obstacles(self, joint: Joint) -> tuple[Obstacle, ...]:
        """Return what lies where our steel may, and all the beam's long bars, in the connection's axes.

        A part is taken as boxes that enclose it.
        """
        zones = [_zone_in_beam(joint), _zone_in_support(joint)]
        whole_beam = _zone_in_beam(joint, joint.beam.length)
        into_joint = matrix_into(joint.frame)
        near = {i for zone in (whole_beam, *zones) for i in boxes_meeting(self._cast_in_boxes, joint.frame.box(*zone))}
        # A small column is a support and is among the parts too.
        own_concrete = [part.element for part in (*joint.beam.parts, *joint.support.parts)]
        found = []
        for i in sorted(near):
            item = self.cast_in[i]
            name = f"the model's {named(item.element)}"
            if isinstance(item.shape, Wire):
                points = moved(into_joint @ item.matrix, item.shape.points).round(3)
                is_long = np.ptp(points[:, 0]) >= SHORTEST_LONG_BAR
                if _enters_a_zone(points, item.shape.radius, [whole_beam, *zones] if is_long else zones):
                    found.append(self._bar_obstacle(name, item.element, points, item.shape.radius))
            elif item.element not in own_concrete:
                solid = item.solid_in(into_joint)
                for zone in zones:
                    boxes = _enclosing_boxes(solid ^ solid_box(*zone), MOST_HALVINGS)
                    found += [Obstacle(name, box) for box in boxes]
        return tuple(found)

    def _bar_obstacle(self, name: str, element: Entity, points: Array, radius: float) -> Obstacle:
        tube = Tube(CentreLine.straights(corners_of(points)), round(2 * radius, 2))
        if element in self.contents.perhaps_copies:
            return Obstacle(name, tube)
        is_strand = element.is_a("IfcTendon") and element.PredefinedType not in _NOT_STRANDS
        if not is_strand and not element.is_a("IfcReinforcingBar"):
            return Obstacle(name, tube)
        return Obstacle(
            name,
            tube,
            reinforcement=True,
            strand=is_strand,
            nominal_diameter=nominal_diameter(element, tube.diameter),
            yield_strength=None if is_strand else yield_strength(element),
        )


def _all_stopped_short(pieces: Sequence[Placed], joint: Joint, cover: float) -> list[Placed] | None:
    """Return what is left of the pieces of one bar, or None where none of them reaches the joint."""
    left_over = []
    is_stopped = False
    for piece in pieces:
        rest = stopped_short(piece, joint, cover)
        if rest is None:
            left_over.append(piece)
        else:
            left_over += rest
            is_stopped = True
    return left_over if is_stopped else None


def _zone_in_beam(joint: Joint, along: float = ALONG_BEAM) -> Array:
    """Return the box round the gap and this much of the beam. By default, that is where our steel can lie."""
    right, left = joint.section.edges
    reach = min(along, joint.beam.length - joint.cut)
    return np.array([(-joint.gap, right, -joint.sizes["beam_height"]), (reach, left, 0)], dtype=float)


def _zone_in_support(joint: Joint) -> Array:
    """Return the box in which our steel can lie in the support."""
    sizes = joint.sizes
    front = -joint.gap
    back = front - joint.depth
    if joint.support.upright:
        half_width = sizes["column_width"] / 2
        low = (back, sizes["column_offset"] - half_width, -sizes["beam_height"] - DOWN_THE_COLUMN)
        high = (front, sizes["column_offset"] + half_width, UP_THE_COLUMN)
    else:
        low = (back, -ALONG_SUPPORT, sizes["support_rise"] - sizes["support_height"])
        high = (front, ALONG_SUPPORT, sizes["support_rise"])
    return np.array([low, high], dtype=float)


def _enters_a_zone(points: Array, radius: float, zones: Sequence[Array]) -> bool:
    """Say whether the box round any segment of a bar meets any of the zones."""
    low = np.minimum(points[:-1], points[1:])
    high = np.maximum(points[:-1], points[1:])
    for zone_low, zone_high in zones:
        meets = ((low < zone_high + radius) & (high > zone_low - radius)).all(axis=1)
        if meets.any():
            return True
    return False


def _enclosing_boxes(solid: Manifold, halvings: int) -> Iterator[Extrusion]:
    """Halve a solid until each piece fills most of its box, and yield those boxes."""
    if solid.volume() < LEAST_VOLUME:
        return
    low, high = box_round(solid)
    size = high - low
    if size.min() < THINNEST_BOX:
        return
    if not halvings or solid.volume() > FILLS_ITS_BOX * size.prod() or size.max() < SMALL_BOX:
        yield cuboid(tuple(low.round(2).tolist()), tuple(high.round(2).tolist()))
        return
    axis = int(size.argmax())
    for half in solid.split_by_plane(np.eye(3)[axis], (low[axis] + high[axis]) / 2):
        yield from _enclosing_boxes(half, halvings - 1)
