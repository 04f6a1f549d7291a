"""The forces that an analysis sends through a joint besides its load. A knife is a pin, and takes none of them."""

from __future__ import annotations

from bsfgeom.inputs.keys.specs import BsfSpec
from bsfgeom.model.calculation import Condition, Step


def conditions(spec: BsfSpec) -> list[Condition]:
    """Return a requirement for each such force that the row has: a designer has to add a tie or a restraint."""
    found = []
    if spec.joint_tension:
        force = Step("N_joint", spec.joint_tension * 1e3, "N")
        text = f"A separate tie has to take the {force} of tension that the analysis sends through this joint."
        found.append(
            Condition("joint tension", f"{text} The knife slides, and takes none of it.", force, id="joint_tension")
        )
    if spec.joint_torsion:
        moment = Step("T_joint", spec.joint_torsion * 1e6, "Nmm")
        text = f"A separate restraint has to take the {moment} of torsion that the analysis sends through this joint."
        found.append(Condition("joint torsion", f"{text} The knife takes none of it.", moment, id="joint_torsion"))
    if spec.joint_side_shear:
        force = Step("V_joint", spec.joint_side_shear * 1e3, "N")
        text = f"A separate restraint has to take the {force} that the analysis sends sideways through this joint."
        found.append(Condition("joint side shear", f"{text} The knife takes none of it.", force, id="joint_side_shear"))
    return found
