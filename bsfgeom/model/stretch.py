"""What a model tells of a supporting beam on each side of a box. The beam runs along the connection's y."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

FAR = 2500.0  # mm from a box. Neither its steel nor its rods' cone reaches as far, so greater distances count as this


class MemberEnd(NamedTuple):
    distance: float = FAR  # from the box's centre to where the member's whole section stops
    end_cover: float | None = None  # that is asked there, where it is a grouted joint face


class OtherBox(NamedTuple):
    y: float
    same_face: bool


@dataclass(frozen=True)
class Stretch:
    """Each pair is towards -y, and then towards +y."""

    ends: tuple[MemberEnd, MemberEnd] = (MemberEnd(), MemberEnd())
    openings: tuple[float, float] = (FAR, FAR)  # from the box's centre to the nearest one
    # A box that lies back to back with this one is left out. The rods of the two stop short of each other.
    boxes: tuple[OtherBox, ...] = ()

    @property
    def to_nearer_end(self) -> float:
        return min(end.distance for end in self.ends)

    def running_on(self, distance: float) -> Stretch:
        """Return the stretch as it would be with each end at least this far from the box."""
        right, left = (end._replace(distance=max(end.distance, distance)) for end in self.ends)
        return replace(self, ends=(right, left))
