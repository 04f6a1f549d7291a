"""Lines of working as Typst mathematics. Formulas and symbols are ours, never the user's text."""

from __future__ import annotations

import ast
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache

from bsfgeom.model.calculation import Step, figure

_GREEK = ("alpha", "gamma", "eta", "phi", "pi", "psi", "sigma", "theta", "Delta")
_SPLIT = {"As": "A_s", "As1": "A_s1", "As2": "A_s2", "S1": "S_1"}
_SIGNS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "dot"}
_WORDS = {"parallel": "∥", "perpendicular": "⊥", "required": "req", "nominal": "nom"}


@cache
def symbol(name: str) -> str:
    first, *rest = name.split("_")
    first, *rest = _SPLIT.get(first, first).split("_") + rest
    letter = first if len(first) == 1 or first in _GREEK else f'"{first}"'
    return f'{letter}_"{",".join(_WORDS.get(word, word) for word in rest)}"' if rest else letter


def _number(step: Step) -> str:
    """In N, mm and MPa, in which the formulas hold."""
    if step.value < 0:
        return f"(-{_number(replace(step, value=-step.value))})"
    if power := {"N": 3, "Nmm": 6}.get(step.unit):
        return f"{figure(step.value / 10**power)} dot 10^{power}"
    if step.unit == "deg":
        return figure(step.value) + " degree"
    return figure(step.value)


@cache
def _parsed(formula: str) -> ast.expr:
    return ast.parse(formula, mode="eval").body


def _written(node: ast.expr, name: Callable[[str], str]) -> str:
    def bracketed(inner: ast.expr) -> str:
        loose = isinstance(inner, ast.BinOp) and isinstance(inner.op, ast.Add | ast.Sub)
        return f"({_written(inner, name)})" if loose else _written(inner, name)

    if isinstance(node, ast.Name):
        return "pi" if node.id == "pi" else name(node.id)
    if isinstance(node, ast.Call):
        return f"{ast.unparse(node.func)}({', '.join(_written(argument, name) for argument in node.args)})"
    if not isinstance(node, ast.BinOp):
        return ast.unparse(node)
    if isinstance(node.op, ast.Div):
        return f"frac({_written(node.left, name)}, {_written(node.right, name)})"
    if isinstance(node.op, ast.Pow):
        base = _written(node.left, name)
        return f"{f'({base})' if isinstance(node.left, ast.BinOp) else base}^{_written(node.right, name)}"
    left = bracketed(node.left) if isinstance(node.op, ast.Mult) else _written(node.left, name)
    return f"{left} {_SIGNS[type(node.op)]} {bracketed(node.right)}"


def in_symbols(step: Step, names: Mapping[str, str] = {}) -> str:
    """Return the step's formula. `names` has the terms that are printed under another symbol than their own."""
    return _written(_parsed(step.formula), lambda name: symbol(names.get(name, name)))


def in_numbers(step: Step) -> str:
    return _written(_parsed(step.formula), {term.symbol: _number(term) for term in step.terms}.__getitem__)
