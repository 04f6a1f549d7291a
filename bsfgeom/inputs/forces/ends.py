"""What one beam end takes: its load, and the forces that a pin cannot take."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from bsfgeom.inputs.forces.analysis import NOISE
from bsfgeom.inputs.forces.supports import AtSupport
from bsfgeom.inputs.tables.beam_ends import LETTERS
from bsfgeom.model.shear_diagram import ShearDiagram

END_NAMES = ("start", "end")
# Each force matters above this share of the load. For the torsion that is an arm of 5 mm.
MATTERS_ABOVE = {"joint_tension": 0.05, "joint_torsion": 0.005, "joint_side_shear": 0.05}


@dataclass(frozen=True)
class Reaction:
    beam: str
    end: str
    load: float | None = None  # kN; None where the end gets no load
    combination: str = ""
    uplift: float = 0.0
    note: str = ""  # why it gets no load, or how its load was corrected
    other_forces: Mapping[str, float] = field(default_factory=dict)  # the greatest of each, by input key
    diagram: ShearDiagram | None = None  # as this end sees it

    @property
    def id(self) -> str:
        return f"{self.beam}-{LETTERS[self.end]}"


def other_forces(forces: Sequence[AtSupport]) -> dict[str, float]:
    """Return the greatest of each force besides the load, by input key."""
    return {
        "joint_tension": max(0.0, *(each.tension.high for each in forces)),
        "joint_torsion": max(each.torsion.size for each in forces),
        "joint_side_shear": max(each.side_shear.size for each in forces),
    }


def that_matter(forces: Mapping[str, float], load: float) -> dict[str, float]:
    return {key: force for key, force in forces.items() if force > max(MATTERS_ABOVE[key] * load, NOISE)}
