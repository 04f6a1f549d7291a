"""What laying out and checking give, for any member."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from bsfgeom.model.calculation import Check, Condition, Plot, Step
from bsfgeom.model.detail import Detail


@dataclass(frozen=True)
class Findings:
    checks: Sequence[Check] = ()
    conditions: Sequence[Condition] = ()
    values: Sequence[Step] = ()
    warnings: Sequence[str] = ()
    assumptions: Sequence[str] = ()
    own_rules: Sequence[str] = ()
    not_checked: Sequence[str] = ()
    plots: Sequence[Plot] = ()

    def __add__(self, other: Findings) -> Findings:
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Findings(*((*mine, *theirs) for mine, theirs in pairs))

    @property
    def failures(self) -> list[Check]:
        return [check for check in self.checks if not check.ok]

    @property
    def ok(self) -> bool:
        return not self.failures


@dataclass(frozen=True)
class Refusal:
    """In place of a layout: the checks that fail, and any steel that shows why."""

    checks: Sequence[Check]
    detail: Detail = Detail()


def no_room(member: str, what: str, in_the_way: str) -> Check:
    remedy = f"There is no room for {what} in the {member}. In the way: {in_the_way}."
    return Check.rule(f"room in the {member}", "the 3D model", "ours", "detailing", holds=False, remedy=remedy)


def failing(*checks: Check) -> list[Check]:
    return [check for check in checks if not check.ok]
