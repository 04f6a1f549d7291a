"""An analysis as it is read, whichever program made it. Figures are in kN and m."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from bsfgeom.model.space import Vec, Z

NOISE = 0.005  # kN or kNm; a force below this is an analysis program's rounding
LEAST_LOAD = 1.0  # kN. No connection is designed for less, so no smaller force decides anything


class Cut(NamedTuple):
    """The forces at one station, in the member's own axes and with SAF's signs.

    Tension is positive. Where z points up, gravity gives a positive `shear_z` at the start and a positive `moment_y`
    in the span. The same holds for `shear_y` and `moment_z` where y points up.
    """

    axial: float
    shear_y: float
    shear_z: float
    torsion: float
    moment_y: float
    moment_z: float


Stations = Mapping[float, Sequence[Cut]]  # by the distance from the member's start. An envelope has several cuts at one


class Standing(Enum):
    """What a case is, in the words of a message."""

    DESIGN = "a design combination"
    LOAD_CASE = "a load case"
    PERHAPS_FACTORED = "a load case that may hold its factors"  # it is nonlinear, or is named like ULS
    SERVICEABILITY = "for serviceability"
    PERHAPS_SERVICEABILITY = "named as if for serviceability"
    ACCIDENTAL = "accidental or seismic"
    ALLOWABLE_STRESS = "for allowable stress design"

    @property
    def is_load_case(self) -> bool:
        return self in (Standing.LOAD_CASE, Standing.PERHAPS_FACTORED)


@dataclass(frozen=True)
class Case:
    """A load case or a combination."""

    standing: Standing
    either_way: bool = False  # a response spectrum's forces have no sign
    envelope: bool = False  # its rows are marked as Max and Min
    half_envelope: bool = False  # it has only its Max rows, or only its Min rows


@dataclass(frozen=True)
class Member:
    """What a file says of a member, besides its forces."""

    up: Vec | None = None  # the vertical, in the member's own axes
    length: float | None = None
    straight: bool = True
    called_column: bool = False

    @property
    def is_column(self) -> bool:
        return self.called_column or self.level_share < math.cos(math.radians(45))

    @property
    def level_share(self) -> float:
        """Return the cosine of its slope."""
        _, y, z = self.up or Z
        return math.hypot(y, z)

    def shear(self, cut: Cut) -> float:
        """Return the vertical force, which is positive where it holds the member's start up."""
        x, y, z = self.up or Z
        return -cut.axial * x + cut.shear_y * y + cut.shear_z * z

    def tension(self, cut: Cut) -> float:
        """Return the level force along the member."""
        x, _, _ = self.up or Z
        return (cut.axial + self.shear(cut) * x) / self.level_share

    def side_shear(self, cut: Cut) -> float:
        _, y, z = self.up or Z
        return (cut.shear_y * z - cut.shear_z * y) / self.level_share

    def sagging(self, cut: Cut) -> float:
        _, y, z = self.up or Z
        return (cut.moment_y * z + cut.moment_z * y) / self.level_share


@dataclass(frozen=True)
class Beam:
    member: Member
    forces: Mapping[str, Stations]  # by case
    saf: bool  # its stations run from node to node. In ETABS and SAP2000 they stop at the supports' faces
    surely_a_beam: bool  # some tables hold the columns too, and do not say which they are
    has_moments: bool


@dataclass(frozen=True)
class Analysis:
    name: str  # of its file
    beams: Mapping[str, Beam]
    cases: Mapping[str, Case]
    notes: Sequence[str]  # what was left out or assumed in reading it
