"""A model's beam ends that no row designs, and what they mean for those that are designed."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from bsfgeom.bim.joints.joint import Joint
from bsfgeom.bim.joints.open_ends import OpenEnd
from bsfgeom.bim.reading.members import Member
from bsfgeom.inputs.keys.specs import BsfSpec, Spec
from bsfgeom.inputs.members.columns import ONE_STRETCH
from bsfgeom.inputs.tables.beam_ends import LETTERS
from bsfgeom.model.job import EndWithoutRow
from bsfgeom.structure.host.model import Model
from bsfgeom.structure.host.scan import marks_of, why_not_listed


def joints_without_row(joints: Iterable[Joint], open_ends: Sequence[OpenEnd]) -> dict[Joint, dict[str, int]]:
    """Count, for each joint, the open ends whose steel belongs in its beam, its node or its supporting beam."""
    resting_on: dict[Member | None, list[OpenEnd]] = defaultdict(list)
    for each in open_ends:
        resting_on[each.support].append(each)
    open_joints_of = Counter(each.beam for each in open_ends if each.joint)

    def in_beam(beam: Member) -> int:
        return open_joints_of[beam] + len(resting_on[beam])

    found = {}
    for joint in joints:
        counts = {"beam": in_beam(joint.beam)}
        if joint.support.upright:
            level = joint.frame.origin[2]
            counts["column"] = sum(abs(each.level - level) < ONE_STRETCH for each in resting_on[joint.support])
        else:
            counts["support"] = in_beam(joint.support)
        found[joint] = {member: count for member, count in counts.items() if count}
    return found


def ends_without_row(
    model: Model, in_host: Sequence[OpenEnd], unmatched: Collection[Spec]
) -> tuple[EndWithoutRow, ...]:
    """Describe the open ends. One whose row is `unmatched` has a row, and is among the failures instead."""
    failing = {(row.beam_guid, row.beam_end) for row in unmatched if isinstance(row, BsfSpec)}
    ends = [each for each in in_host if (each.beam.key, each.end) not in failing]
    marks = marks_of(model.frames)
    unlisted = why_not_listed([each.joint for each in ends if each.joint], model.frames, marks)
    found = []
    for each in ends:
        if each.joint in unlisted:
            each = replace(each, joint=None, reason=unlisted[each.joint])
        found.append(_described(each, marks))
    for other_file, its_ends in model.ends_elsewhere.items():
        its_marks = marks_of(other_file)
        found += [_described(each, its_marks) for each in its_ends]
    return tuple(found)


def _described(each: OpenEnd, marks: Mapping[str, str]) -> EndWithoutRow:
    mark = marks.get(each.beam.key) or each.beam.key  # a beam that is too small for the frame has no mark
    support = each.support.key if each.support else None
    return EndWithoutRow(f"{mark}-{LETTERS[each.end]}", each.beam.key, each.end, support, bool(each.joint), each.reason)
