"""What a model's beam ends that are not designed mean for those that are."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence

from bsfgeom.bim.joints.joint import Joint
from bsfgeom.bim.joints.open_ends import OpenEnd
from bsfgeom.bim.reading.members import Member
from bsfgeom.inputs.elements import ONE_NODE
from bsfgeom.inputs.tables.beam_ends import LETTERS
from bsfgeom.model.job import EndWithoutRow

Lacking = Counter[tuple[int, str]]  # by a row and one of its members, how many of that member's joints are open


def lacking_neighbours(joints: Mapping[int, Joint], open_ends: Sequence[OpenEnd]) -> Lacking:
    """Count the open ends whose steel belongs in the same beam, node or supporting beam as each row's."""
    on_support: dict[Member | None, list[OpenEnd]] = {}
    for each in open_ends:
        on_support.setdefault(each.support, []).append(each)
    open_joints = Counter(each.beam for each in open_ends if each.joint)
    lacking: Lacking = Counter()
    for i, joint in joints.items():
        lacking[i, "beam"] = open_joints[joint.beam] + len(on_support.get(joint.beam, ()))
        beside = on_support.get(joint.support, ())
        if joint.support.upright:
            lacking[i, "column"] = sum(abs(each.level - joint.frame.origin[2]) < ONE_NODE for each in beside)
        else:
            lacking[i, "support"] = open_joints[joint.support] + len(beside)
    return +lacking


def described(each: OpenEnd, marks: Mapping[str, str]) -> EndWithoutRow:
    mark = marks.get(each.beam.key) or each.beam.key  # a beam that is too small for the frame has no mark
    name, support = f"{mark}-{LETTERS[each.end]}", each.support.key if each.support else None
    return EndWithoutRow(name, each.beam.key, each.end, support, bool(each.joint), each.reason)
