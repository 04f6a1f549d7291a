"""A row while it is compared with the other rows of its beam or its column."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from bsfgeom.inputs.keys.notation import BarSet, StrandSet
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.keys.specs import Spec

SAME_SIZE = 1.0  # mm. Two rows whose sizes differ by no more than this agree
Kind = TypeVar("Kind", bound=Spec, covariant=True)


@dataclass(frozen=True, eq=False)
class Row(Generic[Kind]):
    """One row of the input. Two rows that say the same are still two rows."""

    typed: Kind


@dataclass(frozen=True)
class Problem:
    """A key in which a row contradicts another row of its member."""

    row: Row[Spec]
    key: str
    words: str
    measured: bool = False  # it lies in a model's geometry, not in what the user typed


@dataclass(frozen=True)
class Agreement:
    """What comparing some rows gives: the values that each takes from the others, and any contradictions."""

    taken: Sequence[tuple[Row[Spec], str, object]] = ()  # a row, a key that it leaves out, and the value
    problems: Sequence[Problem] = ()

    def __add__(self, other: Agreement) -> Agreement:
        return Agreement((*self.taken, *other.taken), (*self.problems, *other.problems))

    def taken_by(self, row: Row[Spec]) -> dict[str, object]:
        return {key: value for taker, key, value in self.taken if taker is row}


@dataclass(frozen=True)
class Cell:
    """The key under which one row speaks of a property of its member."""

    row: Row[Spec]
    key: str
    from_far_end: bool = False  # this row sees the member the other way round, so its left is the member's right

    @property
    def is_given(self) -> bool:
        return self.key in self.row.typed.given

    @property
    def typed(self) -> Any:
        return getattr(self.row.typed, self.key)

    @property
    def value(self) -> Any:
        """The property, as it is seen from the member's near end."""
        return self.turned(self.typed)

    def turned(self, value: Any) -> Any:
        """Turn a value between this row's view and the near end's. It is the same turn both ways."""
        if not self.from_far_end:
            return value
        if isinstance(value, BarSet | StrandSet):
            return value.mirrored
        return {"left": "right", "right": "left"}.get(value, value)


def differ(one: object, other: object) -> bool:
    """Say whether two values contradict each other. Figures may differ by rounding."""
    if isinstance(one, int | float) and isinstance(other, int | float):
        return abs(one - other) > SAME_SIZE
    return one != other


def _written(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)


def agree_on(cells: Sequence[Cell], relation: str, hint: str = "") -> Agreement:
    """Give every row the value that most rows agree with, and find the rows that give another.

    `relation` says what the rows are to each other, as in "on the same column". A `hint` ends each message.
    """
    given = [cell for cell in cells if cell.is_given]
    if not given:
        return Agreement()
    rows_giving = Counter(cell.value for cell in given)

    def rows_against(value: object) -> int:
        return sum(count for other, count in rows_giving.items() if differ(value, other))

    least_disputed = min(rows_giving, key=rows_against)
    agreed = next(cell for cell in given if cell.value == least_disputed)
    problems = []
    for cell in given:
        if differ(agreed.value, cell.value):
            words = (
                f"is {_written(cell.typed)}, but {shown(agreed.row.typed.id)} is {relation} and has {agreed.key} = "
                f"{_written(agreed.typed)}. Give {_written(cell.turned(agreed.value))} here, "
                "or leave it out in one row."
            )
            problems.append(Problem(cell.row, cell.key, words + hint))
    taken = [(cell.row, cell.key, cell.turned(agreed.value)) for cell in cells if not cell.is_given]
    return Agreement(taken, problems)


def agree_on_quantity(rows: Sequence[Row[Spec]], relation: str) -> Agreement:
    """Find the rows that are made in another number than the first row of their member."""
    first = rows[0].typed
    problems = []
    for row in rows:
        quantity = row.typed.quantity
        if quantity != first.quantity:
            words = f"is {quantity}, but {shown(first.id)} is {relation} and has {first.quantity}. Make them equal."
            problems.append(Problem(row, "quantity", words))
    return Agreement(problems=problems)
