"""A calculation as values, so that a report renders it and never works anything out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, Self, TypeVar

from bsfgeom.model.space import Vec

Unit = Literal["N", "mm", "mm2", "MPa", "Nmm", "N/mm", "mm2/mm", "deg", "%", ""]
Basis = Literal["standard", "maker", "ours"]
Topic = Literal["strength", "detailing", "limit"]
# A force is what the joint puts on a member. A requirement has to be true, and could be missed. A departure is where
# we leave the standard.
ConditionKind = Literal["force", "requirement", "departure"]
Reader = Literal["designer", "factory", "erector"]

KIP = 4.4482216152605  # kN
WORST = 9.99  # the utilisation shown where there is no capacity at all, or a yes-or-no rule is broken
GREATEST_SPAN = "greatest_span"  # where a pass holds only up to a span: its symbol among the values, and its id

# What people and result.json see in place of a unit used inside, and the factor to it.
_SHOWN = {"N": ("kN", 1e-3), "Nmm": ("kNm", 1e-6), "N/mm": ("kN/m", 1.0)}


@dataclass(frozen=True, eq=False)
class Step:
    """One line of working: `symbol` = `formula` = `value`.

    The formula is a Python expression over the symbols of its `terms`, with pi, sqrt, min, max and cos
    (of degrees). A step with no formula is given, tabled or measured on the model, as its `note` says.
    In a symbol, `_` starts a subscript, and a Greek letter is spelt out.
    """

    symbol: str
    value: float
    unit: Unit
    note: str = ""
    formula: str = ""
    terms: tuple[Step, ...] = ()

    @property
    def shown(self) -> tuple[float, str]:
        unit, factor = _SHOWN.get(self.unit, (self.unit, 1.0))
        return self.value * factor, unit

    def __str__(self) -> str:
        value, unit = self.shown
        return f"{figure(value)} {unit.replace('mm2', 'mm²')}".strip()


def figure(value: float) -> str:
    """About four digits, and never an exponent."""
    places = 0 if abs(value) >= 1000 else 1 if abs(value) >= 100 else 2 if abs(value) >= 10 else 3
    return f"{value:.{places}f}".rstrip("0").rstrip(".") if places else f"{value:.0f}"


def working(*steps: Step) -> list[Step]:
    """The steps and all that they rest on, each once, and each after its terms."""
    return list(dict.fromkeys(s for step in steps for s in (*working(*step.terms), step)))


@dataclass(frozen=True)
class Check:
    name: str
    source: str
    basis: Basis  # whose rule it is
    topic: Topic
    demand: Step
    capacity: Step
    remedy: str  # for a yes-or-no rule, this says what is wrong too
    yes_or_no: bool = False  # the demand counts faults, and the figures say nothing more
    id: str = field(kw_only=True)  # what programs know it by. It never changes, while its words may

    @staticmethod
    def rule(name: str, source: str, basis: Basis, topic: Topic, *, holds: bool, remedy: str, id: str) -> Check:
        faults, allowed = Step("faults", float(not holds), ""), Step("allowed", 0.0, "")
        return Check(name, source, basis, topic, faults, allowed, remedy, yes_or_no=True, id=id)

    @staticmethod
    def refusal(id: str, name: str, fault: str, source: str = "the input") -> Check:
        """Return a broken rule of ours that no member's size would mend."""
        return Check.rule(name, source, "ours", "limit", holds=False, remedy=fault, id=id)

    @property
    def reason(self) -> str:
        """What to tell the user where it fails."""
        if self.yes_or_no:
            return self.remedy
        return f"{self.name[0].upper()}{self.name[1:]}: needs {self.demand}, has {self.capacity}. {self.remedy}"

    @property
    def utilisation(self) -> float:
        if self.capacity.value > 0:
            return self.demand.value / self.capacity.value
        return WORST if self.demand.value > 0 else 0.0

    @property
    def ok(self) -> bool:
        return passes(self.utilisation)


def passes(utilisation: float) -> bool:
    return utilisation <= 1.0 or round(utilisation, 2) <= 1.0


@dataclass(frozen=True)
class Condition:
    """What a pass leaves to someone else: a force to design for, a requirement to meet, or a departure to accept."""

    name: str
    text: str  # with the figure in it
    value: Step
    member: str = ""  # that it is about; "" for all
    least: bool = False  # a smaller value asks more
    id: str = field(kw_only=True)  # what programs know it by. It never changes, while its words may
    kind: ConditionKind = field(default="requirement", kw_only=True)
    reader: Reader = field(default="designer", kw_only=True)  # who has to act on a requirement

    @property
    def addressed_to(self) -> Reader | None:
        """The reader of a requirement. The other kinds have none."""
        return self.reader if self.kind == "requirement" else None

    @property
    def weight(self) -> float:
        return -self.value.value if self.least else self.value.value


Identified = TypeVar("Identified", Check, Condition)


def by_id(found: Iterable[Identified]) -> dict[str, Identified]:
    """Return one connection's checks, or its conditions, by the ids that the outputs give them.

    A connection that fails may break one rule in several places. The id then gets _2, _3 and so on.
    """
    seen: Counter[str] = Counter()
    listed = {}
    for each in found:
        seen[each.id] += 1
        listed[each.id if seen[each.id] == 1 else f"{each.id}_{seen[each.id]}"] = each
    return listed


def of_kind(kind: ConditionKind, conditions: Iterable[Condition]) -> list[Condition]:
    return [condition for condition in conditions if condition.kind == kind]


def hardest(conditions: Iterable[Condition]) -> list[Condition]:
    """Return, of the conditions with each id, the one that asks most."""
    found: dict[str, Condition] = {}
    for condition in conditions:
        if condition.id not in found or condition.weight > found[condition.id].weight:
            found[condition.id] = condition
    return list(found.values())


@dataclass(frozen=True)
class Caution:
    """A warning about one connection. Nothing can be overloaded by it."""

    text: str
    marks: tuple[str, ...] = ()  # of the bars that it is about, where it is about some

    def __str__(self) -> str:
        return f"{', '.join(self.marks)}: {self.text}" if self.marks else self.text


@dataclass(frozen=True)
class Force:
    """An arrow of the force diagram, with its head at `point`."""

    value: Step
    point: Vec
    direction: Vec


@dataclass(frozen=True)
class Plot:
    """Forces along the beam. The first curve is the demand, the second the capacity, and the rest are its shares."""

    title: str
    xs: tuple[float, ...]
    curves: tuple[tuple[str, tuple[float, ...]], ...]
    governing: float  # the x of the check


@dataclass(frozen=True)
class Setting:
    """An input as it was used. Numbers are in mm and kN, as typed."""

    key: str
    value: str | float
    unit: Literal["mm", "kN", "kNm", ""]
    given: bool  # False where a default was taken or the engine chose


@dataclass(frozen=True)
class Findings:
    """What checking a detail finds. The findings of a connection's details add up to its calculation."""

    checks: Sequence[Check] = ()
    conditions: Sequence[Condition] = ()
    values: Sequence[Step] = ()  # forces and other results; `values` in result.json, by symbol
    warnings: Sequence[Caution] = ()
    assumptions: Sequence[str] = ()
    own_rules: Sequence[str] = ()  # where we follow a rule of ours, not the maker's
    not_checked: Sequence[str] = ()  # nothing can be overloaded by these
    plots: Sequence[Plot] = ()

    def __add__(self, other: Findings) -> Self:
        return replace(
            self,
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
        return [check for check in self.checks if not check.ok]

    @property
    def ok(self) -> bool:
        return not self.failures


@dataclass(frozen=True, kw_only=True)
class Calculation(Findings):
    """The findings of a whole connection, with the input, the materials and the forces that they rest on."""

    settings: tuple[Setting, ...] = ()
    materials: tuple[Step, ...] = ()
    forces: tuple[Force, ...] = ()
    remedy: str = ""  # a change of input that was tried and passes
