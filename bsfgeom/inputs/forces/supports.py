"""What a beam's two supports take under one case or one combination."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

from bsfgeom.inputs.forces.analysis import LEAST_LOAD, Beam, Cut
from bsfgeom.inputs.forces.between_stations import MM, Side

SLAB_SHARE = 0.2  # of the greatest shear, by which it may exceed a reaction with no support in the span


@dataclass(frozen=True)
class Range:
    """The least and the greatest value of a force. They differ in an envelope."""

    low: float = 0.0
    high: float = 0.0

    @staticmethod
    def of(values: Iterable[float], *, either_way: bool = False) -> Range:
        listed = list(values)
        found = Range(min(listed), max(listed))
        return Range(-found.size, found.size) if either_way else found

    @property
    def size(self) -> float:
        return max(-self.low, self.high)

    def __add__(self, other: Range) -> Range:
        return Range(self.low + other.low, self.high + other.high)

    def __sub__(self, other: Range) -> Range:
        return self + other * -1

    def __mul__(self, factor: float) -> Range:
        if factor < 0:
            return Range(self.high * factor, self.low * factor)
        return Range(self.low * factor, self.high * factor)


@dataclass(frozen=True)
class AtSupport:
    """The forces at a beam's first or last station."""

    reaction: Range  # upward
    moment: Range  # sagging
    tension: Range
    side_shear: Range
    torsion: Range

    def __add__(self, other: AtSupport) -> AtSupport:
        return AtSupport(**{name: force + getattr(other, name) for name, force in vars(self).items()})

    def __mul__(self, factor: float) -> AtSupport:
        return AtSupport(**{name: force * factor for name, force in vars(self).items()})


def _sign_of_moments(beam: Beam) -> int:
    """SAF does not fix the sign of a moment, so take the one that makes the shear its slope."""
    member, agreement = beam.member, 0.0
    for stations in beam.forces.values():
        along = [stations[station] for station in sorted(stations)]
        means = [(fmean(map(member.shear, cuts)), fmean(map(member.sagging, cuts))) for cuts in along]
        # Where the shear changes sign between two stations, the moment may rise or fall.
        agreement += sum((m2 - m1) * (v1 + v2) for (v1, m1), (v2, m2) in pairwise(means) if v1 * v2 >= 0)
    return -1 if agreement < 0 else 1


class Supports:
    """The two ends of one beam."""

    def __init__(self, beam: Beam) -> None:
        self.beam = beam
        self.first = min(min(stations) for stations in beam.forces.values())
        self.last = max(max(stations) for stations in beam.forces.values())
        self._moment_sign = _sign_of_moments(beam) if beam.saf else 1
        self._along: dict[str, Mapping[float, Sequence[Side]]] = {}  # by case

    def under(self, case: str, *, either_way: bool) -> tuple[AtSupport, AtSupport] | None:
        """Return the forces at the start and at the end, or None where the case lacks one of those stations."""
        stations = self.beam.forces.get(case, {})
        if self.first == self.last or self.first not in stations or self.last not in stations:
            return None
        return self._at(stations[self.first], 1, either_way), self._at(stations[self.last], -1, either_way)

    def along(self, case: str) -> Mapping[float, Sequence[Side]]:
        """Return the vertical shear and the sagging moment in each of a case's rows, by station from the start."""
        if case not in self._along:
            stations = self.beam.forces[case]
            self._along[case] = {x: [self._side(cut) for cut in stations[x]] for x in sorted(stations)}
        return self._along[case]

    def _side(self, cut: Cut) -> Side:
        member = self.beam.member
        return Side(member.shear(cut), MM * self._moment_sign * member.sagging(cut))

    def held_between(self, cases: Iterable[str]) -> bool:
        """Say whether something holds the beam up between its ends, under the heaviest of these cases.

        Under a downward load the shear only falls along a span, so it stays between the two reactions. A slab that is
        meshed with the beam makes it rise a little.
        """
        ends = {case: found for case in cases if (found := self.under(case, either_way=False))}
        heaviest = max(ends, key=lambda case: sum(end.reaction.low for end in ends[case]))
        start, end = (each.reaction for each in ends[heaviest])
        shears = Range.of(self.beam.member.shear(cut) for cuts in self.beam.forces[heaviest].values() for cut in cuts)
        beyond = max(shears.high - start.high, -shears.low - end.high)
        return start.low + end.low > LEAST_LOAD and beyond > max(SLAB_SHARE * shears.size, LEAST_LOAD)

    def _at(self, cuts: Sequence[Cut], upward: int, either_way: bool) -> AtSupport:
        """`upward` is the sign of a shear that holds this end up."""
        member = self.beam.member
        return AtSupport(
            Range.of((upward * member.shear(cut) for cut in cuts), either_way=either_way),
            Range.of((self._moment_sign * member.sagging(cut) for cut in cuts), either_way=either_way),
            Range.of(map(member.tension, cuts), either_way=either_way),
            Range.of(map(member.side_shear, cuts), either_way=either_way),
            Range.of((cut.torsion for cut in cuts), either_way=either_way),
        )
