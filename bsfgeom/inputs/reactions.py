"""The design reaction at each beam end, from the shears of an analysis."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence

from bsfgeom.errors import InputError
from bsfgeom.inputs.ends import LETTERS, is_unfactored
from bsfgeom.inputs.forces import Forces
from bsfgeom.inputs.keys import nearest
from bsfgeom.inputs.quantities import shown
from bsfgeom.model.text import some
from bsfgeom.values import frozen

COLUMNS = ("id", "beam_mark", "beam_end", "load", "combination")
NOISE = 0.005  # kN
LONGEST_NAME = 120
_FACTOR = re.compile(r"\s*([+-]?)\s*(?:([0-9]+(?:[.,][0-9]+)?)\s*[*×]\s*)?")
Factors = Mapping[str, float]  # by case


@frozen
class Reaction:
    beam: str
    end: str
    load: float  # kN; negative for uplift
    combination: str

    @property
    def row(self) -> dict[str, object]:
        names = {"id": f"{self.beam}-{LETTERS[self.end]}", "beam_mark": self.beam, "beam_end": self.end}
        if self.load < 0:
            return names | {"combination": f"uplift of {-self.load:.2f} kN under {self.combination}"[:LONGEST_NAME]}
        return names | {"load": round(self.load, 2), "combination": self.combination[:LONGEST_NAME]}


def _factors(text: str, forces: Forces) -> dict[str, float]:
    """A case's name may hold spaces and signs, so the text is matched against the names that there are."""
    found, rest, factored = dict[str, float](), text, False
    while not found or rest.strip():
        start = _FACTOR.match(rest)
        assert start
        rest = rest[start.end() :]
        ahead = (c for c in forces.combined if re.match(rf"{re.escape(c)}\s*($|[+-])", rest, re.IGNORECASE))
        if not (case := max(ahead, key=lambda c: (len(c), rest.startswith(c)), default="")):
            word = re.split("[+]", rest)[0].strip()
            near = f" Did you mean {name}?" if (name := nearest(word, forces.combined)) else ""
            raise InputError(
                f"--combine: {shown(word)} is no case in the file, which has {some(list(forces.combined), 20)}.{near} "
                'Write it like "1.35*Dead + 1.5*Live".'
            )
        found[case] = found.get(case, 0) + float(start[1] + (start[2] or "1").replace(",", "."))
        rest, factored = rest[len(case) :], factored or bool(start[2]) or forces.combined[case]
    if not factored:
        raise InputError(
            f'--combine: {shown(text)} has no factor, so it is no design load. Write it like "1.35*Dead + 1.5*Live", '
            "or with 1.0* for a case that holds its factors already."
        )
    return found


def combinations(name: str, forces: Forces, asked: Sequence[str]) -> dict[str, Factors]:
    """Those that are `asked` for, or else the file's own. What is left out is added to its warnings."""
    found: dict[str, Factors] = {" ".join(text.split()): _factors(text, forces) for text in asked}
    forces.warnings += [
        f"--combine: no factor in {shown(text)} is above 1. Make sure that it is a design load."
        for text, factors in found.items()
        if max(factors.values()) <= 1 and not any(forces.combined[case] for case in factors)
    ]
    if not asked:
        design = (c for c, combined in forces.combined.items() if combined and c not in forces.serviceability)
        found = {case: {case: 1.0} for case in design if not is_unfactored(case)}
    if not found:
        raise InputError(
            f"{name}: it has no design combination, only {some(list(forces.combined), 20)}, and unfactored loads are "
            'never taken for design loads. Give the factors, like --combine "1.35*Dead + 1.5*Live".'
        )
    for case in (case for factors in found.values() for case in factors):
        if len(forces.steps.get(case, set()) & {"max", "min"}) == 1:
            raise InputError(f"{name}: the envelope {shown(case)} lacks its Max or its Min rows. Export both.")
    if unused := [case for case in forces.combined if not any(case in factors for factors in found.values())]:
        why = "They are not in --combine" if asked else "They are no design combinations"
        forces.warnings.append(f"{name}: left out: {some(unused, 20)}. {why}.")
    return found


def _ranges(forces: Forces, beam: str, end: str, combos: Mapping[str, Factors]) -> Iterator[tuple[float, str]]:
    """The least and the greatest reaction under each combination. An envelope has several values for one case."""
    cases = forces.shears[beam]
    stations = {station for shears in cases.values() for station in shears}
    station, sign = (min(stations), 1) if end == "start" else (max(stations), -1)
    for text, factors in combos.items():
        if lacking := [case for case in factors if station not in cases.get(case, ()) or len(stations) < 2]:
            raise ValueError(f"{shown(beam)} has no shear at its {end} under {shown(lacking[0])}")
        terms = [[sign * factor * value for value in cases[case][station]] for case, factor in factors.items()]
        yield from ((sum(map(pick, terms)), text) for pick in (min, max))


def reactions(name: str, forces: Forces, asked: Sequence[str]) -> list[Reaction]:
    """The greatest at each end; or, where any combination lifts it, the greatest uplift."""
    combos = combinations(name, forces, asked)
    try:
        ranges = {(beam, end): list(_ranges(forces, beam, end, combos)) for beam in forces.shears for end in LETTERS}
    except ValueError as error:
        raise InputError(f"{name}: {error}. Export every station and every case of the beams.") from None
    if not forces.sure_of_sign and all(value < NOISE for found in ranges.values() for value, _ in found):
        forces.warnings.append(f"{name}: Vz is negative at the start of every beam, so that is read as downward.")
        ranges = {place: [(-value, text) for value, text in found] for place, found in ranges.items()}
    worst = {
        place: min(found) if min(found)[0] < -NOISE else max(found, key=lambda f: f[0])
        for place, found in ranges.items()
    }
    return [Reaction(*place, value if abs(value) > NOISE else 0.0, text) for place, (value, text) in worst.items()]
