"""A model's frame as a whole: its picture, and its beam ends that no row designs."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from bsfgeom.bim.joints.ends import WALL_OR_SLAB, rough_axes
from bsfgeom.bim.joints.frames import Frames
from bsfgeom.bim.joints.joint import ENDS, Joint
from bsfgeom.bim.joints.supports import WIDEST_GAP
from bsfgeom.bim.reading.mapping import on_the_map
from bsfgeom.bim.reading.members import LEAST_HEIGHT, LEAST_LENGTH, Member
from bsfgeom.bim.reading.source import named
from bsfgeom.model.job import FramePicture

NO_ROW = "a joint that has no row in the table"
THINNEST = 100.0  # mm. Anything thinner is a plate or a pad
STOREY = 2400.0  # mm. Anything as high is a wall


@dataclass(frozen=True)
class OpenEnd:
    """A beam end of the model that is not designed."""

    beam: Member
    end: str
    joint: Joint | None  # None where `scan` passes it over
    reason: str
    support: Member | None  # that it faces or enters

    @property
    def level(self) -> float:
        """Return the level of the beam's top."""
        return self.beam.top


def _column_at(frames: Frames, beam: Member, end: str) -> Member | None:
    """Return the column that stands at a beam's end, at the beam's own height."""
    _, width, height = beam.extents.size
    zone = rough_axes(beam, end).box(np.array([-WIDEST_GAP, -width / 2, -0.9 * height]), np.array([0, width / 2, 0]))
    return next((member for member in frames.near(zone) if member.is_column), None)


def _could_hang_on_a_column(member: Member) -> bool:
    """Say whether a member that is too slender or too small for a frame beam is still shaped like a beam."""
    length, width, height = member.extents.size.tolist()
    if member.upright or length < LEAST_LENGTH:
        return False
    return bool(THINNEST <= width < height and LEAST_HEIGHT <= height < STOREY)


def _at_columns(frames: Frames) -> Iterator[OpenEnd]:
    """Yield the ends of spandrels and of narrow beams that stand at a column, where they need steel of their own."""
    panels = ((member, WALL_OR_SLAB) for member in frames.members.values() if member.panel)
    small = ((other.shape, other.reason) for other in frames.concrete.others if other.shape)
    for member, reason in chain(panels, small):
        if not _could_hang_on_a_column(member):
            continue
        for end in ENDS:
            if column := _column_at(frames, member, end):
                yield OpenEnd(member, end, None, reason, column)


def open_ends(frames: Frames, listed: Collection[tuple[Member, str]]) -> Iterator[OpenEnd]:
    """Yield each end of a concrete beam that is not `listed`."""
    beams = [member for member in frames.members.values() if member.is_beam]
    for beam in beams:
        for end in ENDS:
            if (beam, end) in listed:
                continue
            found = frames.joint(beam.key, end)
            if isinstance(found, Joint):
                yield OpenEnd(beam, end, found, NO_ROW, found.support)
            else:
                yield OpenEnd(beam, end, None, found, _column_at(frames, beam, end))
    yield from _at_columns(frames)


def ends_in_another_model(other: Frames, host: Frames) -> Iterator[OpenEnd]:
    """Yield the ends of the beams that only a further model holds. The frame is read from one model alone."""
    reason = f"its beam is in {other.source.path.name}, and the frame is read from {host.source.path.name}"
    beams = [beam for beam in other.members.values() if beam.is_beam and beam.key not in host.members]
    frame = [member.body for member in host.members.values()]
    bodies = [beam.body for beam in beams]
    if beams and frame:
        bodies = list(on_the_map(host.source, frame, other.source, bodies, WIDEST_GAP).items)
    for beam, body in zip(beams, bodies, strict=True):
        turn = body.matrix[:3, :3] @ np.linalg.inv(beam.body.matrix[:3, :3])
        placed = replace(beam, body=body, heading=turn @ beam.axis)
        for end in ENDS:
            yield OpenEnd(placed, end, None, reason, _column_at(host, placed, end))


def picture_of(frames: Frames, listed: Collection[tuple[Member, str]]) -> FramePicture:
    """Return the frame as boxes. The beam ends that are not `listed` are shown as passed over."""
    extents = [member.extents for member in frames.members.values()]
    boxes = [(each.frame, tuple(each.low.tolist()), tuple(each.high.tolist())) for each in extents]
    ends = [
        (rough_axes(each.beam, each.end), f"{named(each.beam.element)}, {each.end}", each.reason)
        for each in open_ends(frames, listed)
    ]
    return FramePicture(tuple(boxes), tuple(ends))
