"""Tie a function to its clause and to the formula that a report prints for it."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, Generic, ParamSpec, TypeVar, cast

from bsfgeom.model.calculation import Step, Unit
from bsfgeom.values import frozen

P = ParamSpec("P")
Q = TypeVar("Q", float, Step)  # a quantity: a bare number, or a line of working
N = float
Mm = float
MPa = float


@lru_cache(maxsize=2048)
def _renamed(formula: str, symbols: tuple[tuple[str, str], ...]) -> str:
    return re.sub(r"\w+", lambda word: dict(symbols).get(word[0], word[0]), formula)


@frozen
class Rule(Generic[P]):
    clause: str
    unit: Unit
    formula: str  # over the function's arguments; a test holds the two together
    function: Callable[P, float]
    part: str

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> float:
        return self.function(*args, **kwargs)

    @property
    def source(self) -> str:
        return f"{self.part} {self.clause}"

    def step(self, symbol: str, **terms: Step) -> Step:
        """The result as a line of working, written in the terms' own symbols."""
        function: Callable[..., float] = self.function
        value = function(**{name: term.value for name, term in terms.items()})
        formula = _renamed(self.formula, tuple((name, term.symbol) for name, term in terms.items()))
        return Step(symbol, value, self.unit, self.source, formula, tuple(terms.values()))

    def like(self, kind: Q, symbol: str, **terms: float | Step) -> Q:
        """A line of working where `kind` is one, and otherwise the bare number, which a search gets sooner."""
        function: Callable[..., float] = self.function
        found: Any = self.step(symbol, **only_steps(terms)) if isinstance(kind, Step) else function(**bare(terms))
        return cast(Q, found)


def only_steps(terms: Mapping[str, float | Step]) -> dict[str, Step]:
    return {name: term for name, term in terms.items() if isinstance(term, Step)}


def bare(terms: Mapping[str, float | Step]) -> dict[str, float]:
    return {name: term.value if isinstance(term, Step) else term for name, term in terms.items()}


def clause(number: str, unit: Unit, formula: str, part: str = "EN 1992-1-1") -> Callable[[Callable[P, float]], Rule[P]]:
    return lambda function: Rule(number, unit, formula, function, part)
