"""Tie a function to its clause and to the formula that a report prints for it."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from operator import attrgetter
from typing import Any, Generic, ParamSpec, TypeVar, cast

from bsfgeom.model.calculation import Step, Unit

P = ParamSpec("P")
Q = TypeVar("Q", float, Step)  # a quantity: a bare number, or a line of working
N = float
Mm = float
MPa = float
_SYMBOL = attrgetter("symbol")


@lru_cache(maxsize=2048)
def _renamed(formula: str, *words: str) -> str:
    """The `words` are the arguments' names, and then their symbols."""
    symbols = dict(zip(words, words[len(words) // 2 :], strict=False))
    return re.sub(r"\w+", lambda word: symbols.get(word[0], word[0]), formula)


@dataclass(frozen=True)
class Rule(Generic[P]):
    clause: str
    unit: Unit
    formula: str  # over the function's arguments; a test holds the two together
    function: Callable[P, float]
    part: str

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> float:
        return self.function(*args, **kwargs)

    @cached_property
    def source(self) -> str:
        return f"{self.part} {self.clause}"

    def formula_in(self, **symbols: str) -> str:
        """Return the formula with other symbols for some of its arguments."""
        return _renamed(self.formula, *symbols, *symbols.values())

    def step(self, symbol: str, **terms: Step) -> Step:
        """The result as a line of working, written in the terms' own symbols."""
        function: Callable[..., float] = self.function
        value = function(**{name: term.value for name, term in terms.items()})
        steps = tuple(terms.values())
        formula = _renamed(self.formula, *terms, *map(_SYMBOL, steps))
        return Step(symbol, value, self.unit, self.source, formula, steps)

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
