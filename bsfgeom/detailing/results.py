"""What laying out and checking give, for any member."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from bsfgeom.model.calculation import Check, Condition, Plot, Step
from bsfgeom.model.detail import Detail


@dataclass(frozen=True)
class Findings:
    """What checking a layout gives. The findings of several steps are joined with `+`."""

    checks: Sequence[Check] = ()
    conditions: Sequence[Condition] = ()
    values: Sequence[Step] = ()
    warnings: Sequence[str] = ()
    assumptions: Sequence[str] = ()
    own_rules: Sequence[str] = ()
    not_checked: Sequence[str] = ()
    plots: Sequence[Plot] = ()

    def __add__(self, other: Findings) -> Findings:
        return Findings(
            checks=(*self.checks, *other.checks),
            conditions=(*self.conditions, *other.conditions),
            values=(*self.values, *other.values),
            warnings=(*self.warnings, *other.warnings),
            assumptions=(*self.assumptions, *other.assumptions),
            own_rules=(*self.own_rules, *other.own_rules),
            not_checked=(*self.not_checked, *other.not_checked),
            plots=(*self.plots, *other.plots),
        )

    @property
    def failures(self) -> list[Check]:
        """The checks that fail."""
        return failing(*self.checks)

    @property
    def ok(self) -> bool:
        """Whether every check passes."""
        return not self.failures


@dataclass(frozen=True)
class Refusal:
    """What laying out gives in place of a layout: the checks that fail, and any steel that shows why."""

    checks: Sequence[Check]
    detail: Detail = Detail()


def no_room(member: str, what: str, in_the_way: str) -> Check:
    """Return the failed check which says that the `member` has no room for `what`."""
    remedy = f"There is no room for {what} in the {member}. In the way: {in_the_way}."
    return Check.rule(
        f"room in the {member}",
        "the 3D model",
        "ours",
        "detailing",
        holds=False,
        remedy=remedy,
        id=f"room_in_the_{member}",
    )


def failing(*checks: Check) -> list[Check]:
    """Return those of the `checks` that fail."""
    return [check for check in checks if not check.ok]
