"""Work a value out from the very formula that the report prints."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cache
from types import CodeType
from typing import Any, TypeVar, cast

import numpy as np

from bsfgeom.ec2.rule import Q, bare, only_steps
from bsfgeom.model.bars import bar_area
from bsfgeom.model.calculation import Check, Step, Unit
from bsfgeom.model.space import Array

_FUNCTIONS = {
    "__builtins__": {},
    "pi": math.pi,
    "sqrt": math.sqrt,
    "abs": abs,
    "min": min,
    "max": max,
    "cos": lambda degrees: math.cos(math.radians(degrees)),
}
_ON_ARRAYS = _FUNCTIONS | {"min": np.minimum, "max": np.maximum}
Along = TypeVar("Along", Step, Array)


@cache
def _compiled(formula: str) -> CodeType:
    return compile(formula, "<formula>", "eval")


def work(symbol: str, unit: Unit, formula: str, *terms: Step, note: str = "") -> Step:
    """`formula` is always a literal of ours, never the user's text."""
    value = eval(_compiled(formula), _FUNCTIONS, {term.symbol: term.value for term in terms})
    return Step(symbol, float(value), unit, note, formula, terms)


def work_like(kind: Q, symbol: str, unit: Unit, formula: str, **terms: float | Step) -> Q:
    """As `Rule.like`. Each term is given under its own symbol."""
    if not isinstance(kind, Step):
        return cast(Q, eval(_compiled(formula), _FUNCTIONS, bare(terms)))
    found: Any = work(symbol, unit, formula, *only_steps(terms).values())
    return cast(Q, found)


def work_along(
    x: Along, /, symbol: str, unit: Unit, formula: str, *terms: Step, note: str = "", **varying: Along
) -> Along:
    """At one place as a line of working, or at many places at once. `varying` are given under their own symbols."""
    found: Any
    if isinstance(x, Step):
        found = work(symbol, unit, formula, *terms, *cast(Any, varying).values(), note=note)
    else:
        found = eval(_compiled(formula), _ON_ARRAYS, {**{term.symbol: term.value for term in terms}, **varying})
    return cast(Along, found)


def length(symbol: str, value: float, note: str) -> Step:
    return Step(symbol, value, "mm", note)


def steel_area(symbol: str, diameters: Iterable[float], legs: int) -> Step:
    """The area of a set of bars, each with `legs` legs."""
    bars = list(diameters)
    words = " + ".join(f"{bars.count(d)} Ø{d:g}" for d in dict.fromkeys(bars))
    return Step(symbol, legs * sum(map(bar_area, bars)), "mm2", words + (", two legs each" if legs == 2 else ""))


def worst(checks: Iterable[Check]) -> Check:
    return max(checks, key=lambda check: check.utilisation)
