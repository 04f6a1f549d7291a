"""A calculation's steps as the lines and tables of the report, in which a symbol has one meaning at a time."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from bsfgeom.export.display import Display
from bsfgeom.export.report import formulas
from bsfgeom.model.calculation import Step, working

Meaning = tuple[str, float]  # a symbol, and the value that it stands for
Line = dict[str, object]
_NUMBERED = re.compile(r"(.*?)([0-9]+)")
_ROMAN = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")


def _meaning(step: Step) -> Meaning:
    return step.symbol, round(step.value, 6)


@dataclass(frozen=True)
class _Family:
    """Numbered terms that one formula gives, such as the force in each group of strands. They make one table."""

    members: Sequence[Step]

    @cached_property
    def rows(self) -> list[dict[str, Step]]:
        """Return each member's working, by symbol, with the member itself left out."""
        return [{step.symbol: step for step in working(*member.terms)} for member in self.members]

    @cached_property
    def varying(self) -> list[str]:
        """Return the symbols that get a column: those whose values differ, and all that is worked out from them."""
        found: list[str] = []
        for symbol, step in self.rows[0].items():
            differs = len({_meaning(row[symbol]) for row in self.rows}) > 1
            if differs or any(term.symbol in found for term in step.terms):
                found.append(symbol)
        return found

    @cached_property
    def tabled(self) -> set[Step]:
        return {*self.members, *(row[symbol] for row in self.rows for symbol in self.varying)}

    @property
    def shared_terms(self) -> list[Step]:
        """Return the terms of its formulas that are the same in every row."""
        users = [*(self.rows[0][symbol] for symbol in self.varying), self.members[0]]
        return [term for step in users for term in step.terms if term.symbol not in self.varying]


def _families(step: Step) -> Iterator[_Family]:
    alike: dict[object, list[Step]] = {}
    for term in step.terms:
        if term.formula and (numbered := _NUMBERED.fullmatch(term.symbol)):
            symbols = frozenset(each.symbol for each in working(*term.terms))
            alike.setdefault((numbered[1], term.formula, symbols), []).append(term)
    yield from (_Family(members) for members in alike.values() if len(members) > 1)


class Lines:
    """The working of one connection, block by block. A step is worked out once, where it is first needed."""

    def __init__(self, display: Display) -> None:
        self._display = display
        self._worked: set[Step] = set()
        self._materials: set[Meaning] = set()  # each member has its own steps for them, mostly alike
        self._indexed: dict[Meaning, str] = {}
        self._indices = Counter[str]()
        self._last_stated: dict[str, Meaning] = {}  # by the symbol as it is printed

    def name(self, step: Step) -> str:
        """Return the step's symbol, with an index if it has been given one."""
        return self._indexed.get(_meaning(step), step.symbol)

    def materials(self, steps: Sequence[Step]) -> dict[str, list[Line]]:
        block = self.block(steps)
        self._materials = set(map(_meaning, working(*steps)))
        return block

    def section(self, runs: Sequence[Sequence[Step]]) -> list[dict[str, list[Line]]]:
        """Return a block for each run of results. They stand under one heading, and so share their symbols."""
        self._tell_apart(working(*(step for run in runs for step in run)))
        stated: set[Meaning] = set()
        return [self._block(run, stated) for run in runs]

    def block(self, results: Sequence[Step]) -> dict[str, list[Line]]:
        """Return what the reader needs to follow these results: the given values, and then the working."""
        return self._block(results, set())

    def _tell_apart(self, steps: Iterable[Step]) -> None:
        """Give an index to each symbol that has several values among these steps."""
        meanings = dict.fromkeys(map(_meaning, steps))
        uses = Counter(symbol for symbol, _ in meanings)
        for symbol, value in meanings:
            if uses[symbol] > 1 and (symbol, value) not in self._indexed:
                self._indices[symbol] += 1
                tens, ones = divmod(self._indices[symbol], 10)
                self._indexed[symbol, value] = f"{symbol}_{'X' * tens}{_ROMAN[ones]}"

    def _block(self, results: Sequence[Step], stated: set[Meaning]) -> dict[str, list[Line]]:
        families: dict[Step, _Family] = {}
        needed = list(self._needed(results, families, set()))
        self._tell_apart(step for step in needed if step not in families)
        given, worked = list[Line](), list[Line]()
        for step in needed:
            if step in families:
                worked += self._table(families[step])
            elif _meaning(step) not in stated:
                stated.add(_meaning(step))
                if self._is_new(step):
                    (worked if step.formula else given).append(self._line(step))
                elif self._last_stated.get(self.name(step)) != _meaning(step):
                    given.append(self._value(step) | {"note": "as above" if step.formula else step.note})
                self._last_stated[self.name(step)] = _meaning(step)
        self._worked.update(needed, *(family.tabled for family in families.values()))
        return {"given": given, "worked": worked}

    def _is_new(self, step: Step) -> bool:
        return step not in self._worked and _meaning(step) not in self._materials

    def _needed(self, steps: Iterable[Step], families: dict[Step, _Family], seen: set[Step]) -> Iterator[Step]:
        """Yield each step after its terms. A family is entered in `families`, and its first member stands for it."""
        for step in steps:
            if step in seen:
                continue
            seen.add(step)
            if step in families:
                yield from self._needed(families[step].shared_terms, families, seen)
            elif self._is_new(step):
                for family in _families(step):
                    families[family.members[0]] = family
                    seen.update(family.members[1:])
                yield from self._needed(step.terms, families, seen)
            yield step

    def _result(self, step: Step) -> str:
        converted = self._display.step(step)
        return f"{converted} ({step})" if self._display.imperial and step.unit not in ("", "deg") else converted

    def _value(self, step: Step) -> Line:
        return {"symbol": formulas.symbol(self.name(step)), "result": self._result(step), "note": step.note}

    def _line(self, step: Step) -> Line:
        if not step.formula:
            return self._value(step)
        names = {term.symbol: self.name(term) for term in step.terms}
        return self._value(step) | {"formula": formulas.in_symbols(step, names), "numbers": formulas.in_numbers(step)}

    def _table(self, family: _Family) -> Iterator[Line]:
        """Yield the family's formulas, each once with the index i, and then the table of its values."""
        first = family.members[0]
        stem = first.symbol.rstrip("0123456789")
        names = {term.symbol: self.name(term) for term in family.shared_terms}
        names |= {symbol: f"{symbol}_i" for symbol in family.varying} | {first.symbol: f"{stem}i"}
        columns = [[row[symbol] for row in family.rows] for symbol in family.varying] + [list(family.members)]
        heads, cells = [], []
        for column in columns:
            step, one_note = column[0], len({each.note for each in column}) == 1
            symbol = formulas.symbol(names[step.symbol])
            if step.formula:
                yield {"symbol": symbol, "formula": formulas.in_symbols(step, names), "note": step.note}
            heads.append([symbol, step.note if one_note and not step.formula else ""])
            cells.append([[self._result(each), "" if one_note else each.note] for each in column])
        numbers = [[member.symbol.removeprefix(stem), ""] for member in family.members]
        yield {"heads": [["i", ""], *heads], "rows": list(zip(numbers, *cells, strict=True))}
