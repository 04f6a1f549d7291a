"""A model's frame, for a picture of it."""

from __future__ import annotations

from collections.abc import Collection

from bsfgeom.bim.ends import rough_axes
from bsfgeom.bim.joints import ENDS, Frames
from bsfgeom.bim.members import Member
from bsfgeom.bim.source import named
from bsfgeom.model.job import Structure


def structure_of(frames: Frames, listed: Collection[tuple[Member, str]]) -> Structure:
    """The beam ends that are not `listed` are shown as passed over."""
    members, ends = [], []
    for guid, member in frames.members.items():
        axes, low, high = member.extents
        members.append((axes, tuple(low.tolist()), tuple(high.tolist())))
        for end in (end for end in ENDS if member.element.is_a("IfcBeam") and (member, end) not in listed):
            why = found if isinstance(found := frames.joint(guid, end), str) else "a joint that has no row in the table"
            ends.append((rough_axes(member, end), f"{named(member.element)}, {end}", why))
    return Structure(tuple(members), tuple(ends))
