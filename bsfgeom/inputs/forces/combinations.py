"""Choose the combinations to design for: the file's own, or those that the user gives."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from bsfgeom.errors import InputError
from bsfgeom.inputs.forces.analysis import Analysis, Standing
from bsfgeom.inputs.keys.key import nearest
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.model.text import some

_FACTOR = re.compile(r"\s*([+-]?)\s*(?:([0-9]+(?:[.,][0-9]+)?)\s*[*×]\s*)?")
_LIKE = '"1.35*Dead + 1.5*Live"'
Factors = Mapping[str, float]  # by case


@dataclass(frozen=True)
class Wishes:
    """What the user says of the cases."""

    combine: Sequence[str] = ()  # sums of cases, in place of the file's combinations
    take: Sequence[str] = ()  # cases that are design combinations too
    leave_out: Sequence[str] = ()  # cases that are not to be designed for, whatever they give


@dataclass(frozen=True)
class Choice:
    combinations: Mapping[str, Factors]  # by name
    left_out: Sequence[str]  # the cases that are in none of them
    waived: Sequence[str]  # those that the user has left out by name
    notes: Sequence[str]


def _no_such_case(option: str, word: str, analysis: Analysis) -> str:
    near = f" Did you mean {name}?" if (name := nearest(word, analysis.cases)) else ""
    return f"{option}: {shown(word)} is no case in the file, which has {some(list(analysis.cases), 20)}.{near}"


def _case_at_start(text: str, analysis: Analysis) -> tuple[str, str] | None:
    """Return the case with which a sum goes on, and the rest of the sum.

    A case's name may hold spaces and signs, so the text is matched against the names that there are. An envelope is
    one case, with or without a Max or a Min after its name.
    """
    for case in sorted(analysis.cases, key=lambda case: (len(case), text.startswith(case)), reverse=True):
        if found := re.match(rf"{re.escape(case)}(?: Max| Min)?(?=\s*($|[+-]))", text, re.IGNORECASE):
            return case, text[found.end() :]
    return None


def _named(option: str, word: str, analysis: Analysis) -> str:
    found = _case_at_start(word.strip(), analysis)
    if not found or found[1]:
        raise InputError(_no_such_case(option, word, analysis))
    return found[0]


def _factors(text: str, analysis: Analysis) -> dict[str, float]:
    factors, rest, factored = dict[str, float](), text, False
    while not factors or rest.strip():
        factor = _FACTOR.match(rest)
        assert factor
        rest = rest[factor.end() :]
        if not (found := _case_at_start(rest, analysis)):
            word = rest.partition("+")[0].strip()
            raise InputError(f"{_no_such_case('--combine', word, analysis)} Write it like {_LIKE}, with no brackets.")
        case, rest = found
        factors[case] = factors.get(case, 0) + float(factor[1] + (factor[2] or "1").replace(",", "."))
        factored = factored or bool(factor[2]) or not analysis.cases[case].standing.is_load_case
    if not factored:
        raise InputError(
            f"--combine: {shown(text)} has no factor, so it is no design load. Write it like {_LIKE}, "
            "or with 1.0* for a case that holds its factors already."
        )
    return factors


def _unfactored_sums(sums: Mapping[str, Factors], analysis: Analysis) -> Iterator[str]:
    for text, factors in sums.items():
        if max(factors.values()) <= 1 and all(analysis.cases[c].standing is not Standing.DESIGN for c in factors):
            yield f"--combine: no factor in {shown(text)} is above 1. Make sure that it is a design load."


def _why_left_out(cases: Sequence[str], waived: Sequence[str], analysis: Analysis, wishes: Wishes) -> Iterator[str]:
    by_reason: dict[str, list[str]] = {}
    for case in cases:
        if case in waived:
            reason = "it is in --leave-out"
        elif wishes.combine and analysis.cases[case].standing in (Standing.DESIGN, Standing.LOAD_CASE):
            reason = "it is not in --combine"
        else:
            reason = f"it is {analysis.cases[case].standing.value}"
        by_reason.setdefault(reason, []).append(case)
    for reason, names in by_reason.items():
        yield f"{analysis.name}: left out, since {reason}: {some(names, 20)}."


def choose(analysis: Analysis, wishes: Wishes) -> Choice:
    taken = [_named("--take", word, analysis) for word in wishes.take]
    waived = [_named("--leave-out", word, analysis) for word in wishes.leave_out]
    sums = {" ".join(text.split()): _factors(text, analysis) for text in wishes.combine}
    own = [name for name, case in analysis.cases.items() if case.standing is Standing.DESIGN and name not in waived]
    as_they_stand = taken if sums else own + taken  # the user's sums take the place of the file's own combinations
    chosen: dict[str, Factors] = {**sums, **{name: {name: 1.0} for name in as_they_stand}}
    used = {case for factors in chosen.values() for case in factors}
    left_out = [case for case in analysis.cases if case not in used]
    reasons = list(_why_left_out(left_out, waived, analysis, wishes))
    if not chosen:
        raise InputError(
            f"{analysis.name}: it has no design combination, and unfactored loads are never taken for design loads. "
            f"Give the factors, like --combine {_LIKE}, or name a case that holds its factors already with --take.",
            *reasons,
        )
    if both := used.intersection(waived):
        raise InputError(f"--leave-out: {shown(min(both))} is in --combine or --take too. Remove one of the two.")
    if halves := [case for case in used if analysis.cases[case].half_envelope]:
        raise InputError(
            f"{analysis.name}: the envelope {shown(min(halves))} lacks its Max or its Min rows. Export both. "
            "If it is a response spectrum, export the combinations that hold it."
        )
    notes = [*_unfactored_sums(sums, analysis), *reasons]
    if taken:
        notes.append(
            f"{analysis.name}: taken as a design combination with no further factor, by --take: {some(taken, 20)}."
        )
    return Choice(chosen, left_out, waived, notes)
