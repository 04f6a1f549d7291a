"""Keep a table of release 1.1.0 safe, where it calls a beam's two ends the other way round than the model does.

Such a row stays at the support that it names. A load that was typed into it stays too. A load that was joined to it
by the name of its end may be the other end's.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from bsfgeom.bim.joints.joint import Joint
from bsfgeom.inputs.keys.specs import JOINT_FORCES, BsfSpec, Spec
from bsfgeom.model.text import some

_SWAPPED = "The model's Axis has the start of the beam at the other end than"


@dataclass(frozen=True)
class Swapped:
    loads: Mapping[int, Mapping[str, object]]  # by row, the forces that it takes in place of its own
    unsure: Mapping[int, str]  # the rows that cannot be designed, each with the reason
    warnings: Sequence[str]


def swapped_ends(specs: Sequence[Spec], joints: Mapping[int, Joint], joined: Collection[str]) -> Swapped:
    """`joined` has the ids of the rows whose load is from a table of reactions."""
    beams: dict[object, dict[int, BsfSpec]] = {}
    for i, joint in joints.items():
        if isinstance(spec := specs[i], BsfSpec) and spec.beam_end != joint.end:
            beams.setdefault(joint.beam, {})[i] = spec
    loads, unsure, typed = dict[int, dict[str, object]](), dict[int, str](), list[str]()
    for ends in beams.values():
        if not any(spec.id in joined for spec in ends.values()):
            typed += [spec.id for spec in ends.values()]
        elif len(ends) == 1:
            unsure |= dict.fromkeys(ends, f"{_SWAPPED} this row, so its load may be the other end's. Scan again.")
        else:
            heavier = max(ends.values(), key=lambda spec: spec.load)
            greatest = {key: max(getattr(spec, key) for spec in ends.values()) for key in ("load", *JOINT_FORCES)}
            loads |= {i: {**greatest, "combination": heavier.combination} for i in ends}
    warnings = []
    if typed:
        warnings.append(
            f"{_SWAPPED} the rows {some(typed, 8)}. They stay at the supports that they name. If their loads were "
            "copied from an analysis by start and end, they are swapped: scan again."
        )
    if loads:
        warnings.append(
            f"{_SWAPPED} the rows {some([specs[i].id for i in loads], 8)}. So both ends of each such beam take the "
            "greater of its two reactions. Scan again, to give each its own."
        )
    return Swapped(loads, unsure, warnings)
