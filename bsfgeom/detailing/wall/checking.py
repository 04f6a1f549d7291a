"""Check a number of boxes in a wall joint for its loads, and choose the box."""

from __future__ import annotations

from typing import NamedTuple

from bsfgeom import catalog
from bsfgeom.design.wall_joint import Joint
from bsfgeom.inputs.keys.specs import WallJoint
from bsfgeom.model.calculation import Findings

FEWEST_BOXES = 2  # that the maker allows


class _Rank(NamedTuple):
    """How well a choice of boxes does. Ranks compare field by field, and the least is the best."""

    broken_limits: int
    worst_failure: float  # its utilisation; 0 where all checks pass
    boxes: int
    box_mass: float


def check(joint: Joint, count: int) -> Findings:
    """Check the joint with `count` boxes in each wall. Outside the maker's tables, only the limits are checked."""
    limits = joint.limits(count)
    if joint.cells.keys() != {"N", "V", "v"}:
        return Findings(limits)
    values, checks = joint.verify(count)
    return Findings([*limits, *checks], values=values)


def choose(spec: WallJoint) -> tuple[Joint, int]:
    """Return the joint with the fewest boxes that pass, and their number. Among equals, the lightest box is taken.

    Where none passes, return the one that fails least.
    """
    boxes = list(catalog.boxes().values()) if spec.box == "auto" else [catalog.boxes()[spec.box]]
    joints = [Joint(spec, box) for box in boxes]
    options = [(joint, _count(joint)) for joint in joints]
    return min(options, key=lambda option: _rank(*option))


def _count(joint: Joint) -> int:
    """Return the number of boxes that is given, or the fewest that pass, or else as many as there is room for."""
    if joint.spec.boxes:
        return joint.spec.boxes
    fewest = joint.fewest()
    if fewest is None:
        return max(joint.most_boxes, FEWEST_BOXES)
    return fewest


def _rank(joint: Joint, count: int) -> _Rank:
    failures = check(joint, count).failures
    return _Rank(
        broken_limits=sum(failure.topic == "limit" for failure in failures),
        worst_failure=max((failure.utilisation for failure in failures), default=0),
        boxes=count,
        box_mass=joint.box.mass,
    )
