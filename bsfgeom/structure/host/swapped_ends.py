"""Keep a table of release 1.1.0 safe, where it calls a beam's two ends the other way round than the model does.

Such a row stays at the support that it names. A load that was typed into it stays too. A load that was joined to it
by the name of its end may be the other end's.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from bsfgeom.bim.reading.members import Member
from bsfgeom.inputs.keys.specs import JOINT_FORCES, BsfSpec
from bsfgeom.model.shear_sums import covering, starting_within, tidied
from bsfgeom.model.text import some
from bsfgeom.structure.host.matching import Match

_SWAPPED = "The model's Axis has the start of the beam at the other end than"


@dataclass(frozen=True)
class Swapped:
    forces: Mapping[str, Mapping[str, object]]  # by a row's id, the forces that it takes in place of its own
    unsure: Mapping[str, str]  # by id, why a row cannot be designed
    warnings: Sequence[str]


def swapped_ends(matches: Iterable[Match], joined: Collection[str]) -> Swapped:
    """Return what has to be done about the swapped rows. Those with the `joined` ids have loads from a table."""
    by_beam: dict[Member, list[Match]] = defaultdict(list)
    for each in matches:
        if each.row.beam_end != each.joint.end:
            by_beam[each.joint.beam].append(each)

    forces: dict[str, Mapping[str, object]] = {}
    unsure: dict[str, str] = {}
    typed: list[str] = []
    for ends in by_beam.values():
        rows = [each.row for each in ends]
        if not any(row.id in joined for row in rows):
            typed += [row.id for row in rows]
        elif len(rows) == 1:
            unsure[rows[0].id] = f"{_SWAPPED} this row, so its load may be the other end's. Scan again."
        else:
            forces |= dict.fromkeys((row.id for row in rows), _either_way_round(rows))

    warnings = []
    if typed:
        warnings.append(
            f"{_SWAPPED} the rows {some(typed, 8)}. They stay at the supports that they name. If their loads were "
            "copied from an analysis by start and end, they are swapped: scan again."
        )
    if forces:
        warnings.append(
            f"{_SWAPPED} the rows {some(list(forces), 8)}. So both ends of each such beam take the "
            "greater of its two reactions. Scan again, to give each its own."
        )
    return Swapped(forces, unsure, warnings)


def _either_way_round(rows: Sequence[BsfSpec]) -> dict[str, object]:
    """Return the forces that hold for both ends of a beam, whichever way round the analysis has it."""
    heavier = max(rows, key=lambda row: row.load)
    forces: dict[str, object] = {key: max(getattr(row, key) for row in rows) for key in JOINT_FORCES}
    forces |= {"load": heavier.load, "combination": heavier.combination}
    if diagrams := [row.shear_diagram for row in rows if row.shear_diagram]:
        both_ways = covering([*diagrams, *(diagram.from_far_end for diagram in diagrams)])
        from_far_end = starting_within(both_ways, heavier.load).from_far_end
        forces["shear_diagram"] = tidied(starting_within(from_far_end, heavier.load))
    return forces
