"""A joint of a model: where a beam's end meets a column or another beam."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bsfgeom.bim.reading.concrete import weakest
from bsfgeom.bim.reading.members import IN_LINE, Member
from bsfgeom.bim.reading.pieces import NODE_DEPTH
from bsfgeom.bim.reading.source import Entity
from bsfgeom.model.section import Section
from bsfgeom.model.space import Frame, dot

USUAL_GAP = 20.0  # mm between a beam's end and its support
LEAST_GAP = 10.0  # with less, the beam is cut back to the usual gap
FACE_ONE = 44.63  # degrees. Not 45, where a building is likely to lie and rounding would part its faces
BACK_TO_BACK = 250.0  # mm across, within which two boxes are at about the same place in their support
ENDS = ("start", "end")


def to_a_tenth(figure: float) -> float:
    """Round a size to a tenth of a mm. Adding 0.0 turns -0.0 into 0.0."""
    return round(figure, 1) + 0.0


@dataclass(frozen=True, eq=False)
class Joint:
    """A beam's end and its support, as they are measured in the model."""

    beam: Member
    end: str  # one of `ENDS`
    support: Member
    modelled: Frame  # a connection's axes at the beam's end as it is modelled, in the world
    modelled_gap: float  # negative where the beam enters its support
    section: Section
    support_sizes: Mapping[str, float]  # by input key
    support_top: float  # above the beam's
    proud: float  # how far a crossing beam stands in front of the column's face
    seat: bool  # the support has one under the beam
    cut: float = 0.0  # that is taken off the beam
    splice: float | None = None  # under the beam's top, where the column ends and another goes on from it

    @property
    def kind(self) -> str:
        """Return the kind of connection, as a row gives it."""
        return "beam-column" if self.support.upright else "beam-beam"

    @property
    def gap(self) -> float:
        """Return the gap that there is once the beam is cut back."""
        return round(self.modelled_gap + self.cut, 1)

    @cached_property
    def frame(self) -> Frame:
        """Return the connection's axes in the world."""
        return self.modelled.place(Frame((self.cut, 0, 0)))

    @cached_property
    def sizes(self) -> dict[str, float]:
        """Return the sizes of the beam and of its support, by input key."""
        section = self.section
        sizes = {"beam_width": section.width, "beam_height": section.height}
        if section.ledges:
            sizes["ledge_width"] = max(section.left, section.right)
            sizes["ledge_height"] = section.ledge_height
        sizes["beam_top_level"] = self.modelled.origin[2]
        sizes.update(self.support_sizes)
        return {key: to_a_tenth(size) for key, size in sizes.items()}

    @property
    def crossing_beam(self) -> str:
        """Return what has to be done about a beam that stands in front of the column, if one does."""
        if not self.proud:
            return ""
        return f"A crossing beam stands {self.proud:g} mm proud of the column's face, and has to be cut away here."

    @property
    def warnings(self) -> list[str]:
        """Return a new list of what a user has to know about this joint."""
        found = []
        if self.seat:
            found.append("The beam has a seat or a corbel under it already. Check that it needs a unit at all.")
        if self.splice is not None:
            found.append(
                f"The model has a splice in the column, {self.splice:g} mm under the beam's top. The box and its steel "
                "have to lie wholly on one side of it, so the unit may be lower than usual, or not fit. "
                "If the column is cast in one piece there, model it with no gap and one section."
            )
        return found

    @property
    def ledges(self) -> str:
        """Return the sides of the beam that have a ledge, as a row gives them."""
        if self.section.left > 0:
            return "both" if self.section.right > 0 else "left"
        return "right" if self.section.right > 0 else "none"

    @property
    def depth(self) -> float:
        """Return the support's size along the beam."""
        return self.sizes.get("column_depth") or self.sizes["support_width"]

    @cached_property
    def concretes(self) -> dict[str, Entity]:
        """Return the element that has each member's weakest concrete here, by the input key of its class."""
        support_key = "column_concrete" if self.support.upright else "support_concrete"
        return {"concrete": self._weakest_element(self.beam), support_key: self._weakest_element(self.support)}

    def _weakest_element(self, member: Member) -> Entity:
        level = self.frame.origin[2]
        here = [part.element for part in member.parts if part.foot < level < part.top + NODE_DEPTH]
        # The element that names a split column may be far below the joint.
        return weakest(here if member.splits else [member.element, *here])

    @property
    def place(self) -> dict[str, str | int]:
        """Return its place on its support, by input key. A column's face 1 looks most nearly along the world's x."""
        place: dict[str, str | int] = {"support_guid": self.support.key}
        if self.support.upright:
            heading = math.degrees(math.atan2(self.frame.x[1], self.frame.x[0]))
            place["column_face"] = int((heading + FACE_ONE) // 90) % 4 + 1
        return place

    def opposite(self, other: Joint) -> bool:
        """Say whether the other comes into the same support from behind, with its box at about the same place."""
        if other.support is not self.support or dot(self.frame.x, other.frame.x) > -IN_LINE:
            return False
        _, y, z = self.frame.to_local(np.array(other.frame.origin))
        return bool(abs(y) < BACK_TO_BACK and -self.section.height < z < other.section.height)
