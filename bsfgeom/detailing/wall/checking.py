"""Check a number of boxes in a wall joint for its loads, and choose the box."""

from __future__ import annotations

from bsfgeom import catalog
from bsfgeom.design.wall_joint import Joint
from bsfgeom.detailing.results import Findings
from bsfgeom.inputs.keys.specs import WallJoint


def check(joint: Joint, count: int) -> Findings:
    values, checks = joint.verify(count) if joint.cells.keys() == {"N", "V", "v"} else ([], [])
    return Findings([*joint.limits(count), *checks], values=values)


def choose(spec: WallJoint) -> tuple[Joint, int]:
    """The fewest boxes that pass, and among equals the lightest box."""
    boxes = catalog.boxes().values() if spec.box == "auto" else [catalog.boxes()[spec.box]]

    def rank(option: tuple[Joint, int]) -> tuple[float, ...]:
        failures = check(*option).failures
        limits = sum(failure.topic == "limit" for failure in failures)
        return limits, max((failure.utilisation for failure in failures), default=0), option[1], option[0].box.mass

    joints = (Joint(spec, box) for box in boxes)
    return min(((joint, spec.boxes or joint.fewest() or max(joint.most_boxes, 2)) for joint in joints), key=rank)
