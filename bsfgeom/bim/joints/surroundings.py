"""What a host model already has at a joint, and whether our steel stays inside its concrete."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from manifold3d import Manifold

from bsfgeom.bim.clash.search import Tell
from bsfgeom.bim.joints.cuts import stopped_short
from bsfgeom.bim.joints.ends import END_ZONE
from bsfgeom.bim.joints.joint import Frames, Joint
from bsfgeom.bim.reading.curves import corners_of
from bsfgeom.bim.reading.mapping import on_the_map
from bsfgeom.bim.reading.materials import is_concrete, is_glazing
from bsfgeom.bim.reading.members import as_matrix
from bsfgeom.bim.reading.shapes import BARS, PARTS, Placed, Shapes, Solid, Unread, Wire, needs_body, unread
from bsfgeom.bim.reading.source import FAULTS, Entity, moved, named, parts_of
from bsfgeom.model.bodies import Tube, cuboid
from bsfgeom.model.centreline import CentreLine
from bsfgeom.model.site import Obstacle
from bsfgeom.model.space import Array
from bsfgeom.model.text import some

# Exporters give ducts, anchors and starter bars these classes too.
LOOSE = ("IfcBeam", "IfcColumn", "IfcMember", "IfcBuildingElementProxy", "IfcBuildingElementPart", "IfcFlowSegment")
ALONG_BEAM, ALONG_SUPPORT = 4500.0, 2500.0  # beyond any of our bars


@dataclass(frozen=True)
class _Contents:
    """All that one model holds besides the concrete of its frame."""

    cast_in: list[Placed]
    glazing: list[Placed]
    unread: list[Unread]


def _contents(frames: Frames, tell: Tell) -> _Contents:
    source, shapes = frames.source, Shapes(frames.source, 0.2)
    done = {part.id() for whole in source.our_assemblies() for part in parts_of(whole)}
    concrete = (part.element for member in frames.members.values() if member.frame_sized for part in member.parts)
    # An IfcMember that is taken for a beam by its shape alone may be steel that is cast in.
    done |= {element.id() for element in concrete if not element.is_a("IfcMember") or is_concrete(element)}
    found = _Contents([], [], list(frames.concrete.unread))
    told = {(item.global_id, item.what) for item in found.unread}
    elements = {e.id(): e for e in source.elements(*BARS, *PARTS, *LOOSE) if e.id() not in done}
    for i, element in enumerate(elements.values()):
        tell("Reading bars and parts", i, len(elements))
        try:
            if needs_body(element):
                (found.glazing if is_glazing(element) else found.cast_in).extend(shapes.of(element))
        except FAULTS as error:
            item = unread(element, error)
            if not is_glazing(element) and (item.global_id, item.what) not in told:
                found.unread.append(item)
    return found


def _place_of(item: Placed) -> bytes:
    return bytes((item.bounds.round() + 0.0).tobytes())


class Surroundings:
    def __init__(self, frames: Frames, others: Sequence[Frames], tell: Tell) -> None:
        """The `others` are further models, whose bars and parts are brought into the frame's coordinates."""
        own = _contents(frames, tell)
        self.items, self._glazing = own.cast_in, own.glazing
        self.unread = [(frames.source.path.name, item) for item in own.unread]
        self.warnings: list[str] = []
        self._perhaps_copies: set[Entity] = set()  # these are obstacles, but give a beam no strength
        for other in others:
            self._add(other, frames, tell)
        self._as_modelled, self._boxes, self._glazing_boxes = self.items, _bounds(self.items), _bounds(self._glazing)

    def _add(self, other: Frames, frames: Frames, tell: Tell) -> None:
        """A bar that two models hold is taken once, or it would be counted twice among a beam's main bars."""
        name, bodies = other.source.path.name, [member.body for member in frames.members.values()]
        more = _contents(other, tell)
        self.unread += [(name, item) for item in more.unread]
        if not (more.cast_in and bodies):
            self.warnings.append(f"{name}: no bar or cast-in part was taken from it.")
            return
        placed = on_the_map([frames.source, other.source], bodies, more.cast_in + more.glazing, 0, self.warnings)
        taken = set(map(_place_of, self.items))
        added = [item for item in placed[: len(more.cast_in)] if _place_of(item) not in taken]
        known = {item.element.GlobalId for item in self.items}
        if repeated := list(dict.fromkeys(item.element for item in added if item.element.GlobalId in known)):
            self._perhaps_copies.update(repeated)
            self.warnings.append(
                f"{name}: another model has the same GlobalId in another place: {some(list(map(named, repeated)), 3)}. "
                "Both are avoided, and the one in this file is not counted among a beam's own bars."
            )
        self.items += added
        self._glazing += placed[len(more.cast_in) :]

    def cut_back(self, joints: Iterable[tuple[Joint, float]]) -> dict[Joint, list[str]]:
        """Stop the beams' bars at these joints, each of which comes with its end cover. Gives the bars of each."""
        items, boxes, stopped = (
            [[item] for item in self._as_modelled],
            _bounds(self._as_modelled),
            dict[Joint, list[str]](),
        )
        for joint, cover in (pair for pair in joints if pair[0].cut):
            (right, left), names = joint.section.edges, stopped.setdefault(joint, [])
            zone = joint.frame.box(np.array([-joint.cut, right, -joint.section.height]), np.array([cover, left, 0]))
            for i in _meeting(boxes, zone):
                left_over = [stopped_short(item, joint, cover) for item in items[i]]
                names += [named(items[i][0].element)] * any(rest is not None for rest in left_over) if items[i] else []
                items[i] = [
                    p
                    for item, rest in zip(items[i], left_over, strict=True)
                    for p in ([item] if rest is None else rest)
                ]
        self.items = [item for pieces in items for item in pieces]
        self._boxes = _bounds(self.items)
        return stopped

    def glazing(self, joint: Joint) -> list[str]:
        """That cuts the beam's end zone."""
        low, high = _zones(joint)[0]
        low[0], high[0] = 0, min(high[0], END_ZONE * 2)
        zone, inward = Manifold.cube(high - low).translate(low), as_matrix(joint.frame.inverse())
        near = (self._glazing[i] for i in _meeting(self._glazing_boxes, joint.frame.box(low, high)))
        solids = ((item, item.shape) for item in near if isinstance(item.shape, Solid))
        return [
            named(item.element)
            for item, s in solids
            if (s.manifold.transform((inward @ item.matrix)[:3]) ^ zone).volume() > 1
        ]

    def obstacles(self, joint: Joint) -> tuple[Obstacle, ...]:
        """In the connection's axes. A part that is no bar is taken as the boxes that enclose it."""
        zones, inward = _zones(joint), as_matrix(joint.frame.inverse())
        near = {i for zone in zones for i in _meeting(self._boxes, joint.frame.box(*zone))}
        found, own = [], (*joint.beam.parts, *joint.support.parts)  # a small column is a support and a part too
        for item in (self.items[i] for i in sorted(near)):
            if any(item.element == part.element and isinstance(item.shape, Solid) for part in own):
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
                    counts = item.element not in self._perhaps_copies
                    bar = strand or item.element.is_a("IfcReinforcingBar")
                    found.append(Obstacle(name, tube, bar and counts, strand and counts))
                continue
            solid = shape.manifold.transform(matrix[:3])
            for zone in zones:
                inside = solid ^ Manifold.cube(zone[1] - zone[0]).translate(zone[0])
                found += [Obstacle(name, cuboid(tuple(box[:3]), tuple(box[3:]))) for box in _boxes(inside, 6)]  # type: ignore[arg-type]
        return tuple(found)


def _bounds(items: Sequence[Placed]) -> Array:
    return np.array([item.bounds for item in items]).reshape(-1, 2, 3)


def _meeting(boxes: Array, box: Array) -> list[int]:
    return list(np.flatnonzero(((boxes[:, 0] < box[1]) & (boxes[:, 1] > box[0])).all(axis=1)).tolist())


def _zones(joint: Joint) -> list[Array]:
    """The boxes in which our steel can lie: in the beam with the gap, and in the support."""
    s, (right, left), back = {**joint.sizes, "gap": joint.gap}, joint.section.edges, -joint.gap - joint.depth
    beam = [(-joint.gap, right, -s["beam_height"]), (min(ALONG_BEAM, joint.beam.length - joint.cut), left, 0)]
    if joint.kind == "beam-column":
        y, centre = s["column_width"] / 2, s["column_offset"]
        support = [(back, centre - y, -s["beam_height"] - 1000), (-s["gap"], centre + y, 100)]
    else:
        support = [
            (back, -ALONG_SUPPORT, s["support_rise"] - s["support_height"]),
            (-s["gap"], ALONG_SUPPORT, s["support_rise"]),
        ]
    return [np.array(beam, dtype=float), np.array(support, dtype=float)]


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
