"""What laying out and checking give, for any member."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from bsfgeom.model.calculation import Check
from bsfgeom.model.detail import Detail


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
