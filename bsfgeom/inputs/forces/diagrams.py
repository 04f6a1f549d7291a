"""The shear diagram of a beam between two pins, which covers all its design combinations. Figures are in mm and kN."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bsfgeom.inputs.forces.analysis import LEAST_LOAD, NOISE, Case
from bsfgeom.inputs.forces.between_stations import MM, Reading, Side, by_moments, by_shears
from bsfgeom.inputs.forces.combinations import Factors
from bsfgeom.inputs.forces.pins import END, START, Span
from bsfgeom.inputs.keys.diagram_notation import MOST_STATIONS, SHORTEST_SPAN, read_shear_diagram
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.model.shear_diagram import MOST_UNCLOSED, ShearDiagram, Station
from bsfgeom.model.shear_sums import added, closed, covering, greatest_shear, starting_within, tidied

ROUNDING = 0.001  # of a case's greatest shear, by which the figures of a table may be out
CLOSED_WITHIN = 0.005  # of the greatest moment. A diagram that leaves no more is written as the analysis has it
SAME_OFFSET = 0.1  # of the near end offset, within which the far one that the moments give is the same
FEW_STATIONS = 3
MOST_READINGS = MOST_STATIONS // 4  # a bay may need three stations
_ONLY_ENDS = "the table has only their two ends. Export the stations between them too"
_UNCLOSED = (
    f"the moment that their shear gives does not close to within {MOST_UNCLOSED:.0%} of the greatest. Export more "
    "stations and the moments too, and see that no slab or wall of the analysis takes a share of the moment"
)
_UNREADABLE = f"they do not sag as a pinned beam does, or their span is under {SHORTEST_SPAN} mm or out of all range"


class NoDiagram(Exception):
    """Why the stations give no diagram, in words that suit several beams."""


class _Analysed(NamedTuple):
    """A beam's shear from node to node, as the analysis has it."""

    diagram: ShearDiagram
    left_over: float  # the moment at the far node less that at the near one, which the shear has to add up to


def end_diagrams(
    span: Span, combinations: Mapping[str, Factors], cases: Mapping[str, Case], loads: Sequence[float | None]
) -> list[ShearDiagram | None]:
    """Return the diagram as each end sees it, or raise NoDiagram. An end with no load to speak of gets none."""
    loaded = {end: load for end, load in enumerate(loads) if load is not None and load >= LEAST_LOAD}
    if not loaded:
        return [None, None]
    plain = _without_envelopes(span, combinations, cases)
    diagram = covering(_pinned([_combination(span, factors) for factors in plain]))
    if diagram.peak.moment <= 0:
        raise NoDiagram(_UNREADABLE)
    # End moments that are too small to change the loads may still leave a pinned beam's reaction above them.
    if START in loaded:
        diagram = starting_within(diagram, loaded[START])
    if END in loaded:
        diagram = starting_within(diagram.from_far_end, loaded[END]).from_far_end
    diagram = tidied(diagram)
    views = {START: diagram, END: diagram.from_far_end}
    return [_as_check_reads(view) if end in loaded else None for end, view in views.items()]


def has_few_stations(span: Span) -> bool:
    """Say whether nothing but one station inside the beam tells its load. Two equal point loads then look uniform."""
    beam = span.supports.beam
    return not beam.has_moments and all(len(stations) <= FEW_STATIONS for stations in beam.forces.values())


def _as_check_reads(diagram: ShearDiagram) -> ShearDiagram:
    try:
        return read_shear_diagram(str(diagram))
    except ValueError:
        raise NoDiagram(_UNREADABLE) from None


def _rounding(span: Span, case: str) -> float:
    shears = (side.shear for sides in span.supports.along(case).values() for side in sides)
    return max(ROUNDING * max(map(abs, shears)), NOISE)


def _is_envelope(span: Span, name: str, case: Case) -> bool:
    """Say whether a case has several states in this beam. One state has one shear, or two at a point load."""
    along = span.supports.along(name)
    rounding = _rounding(span, name)
    for x, sides in along.items():
        shears = [side.shear for side in sides]
        if case.either_way:
            one_state = [0.0]
        elif case.envelope or x in (span.supports.first, span.supports.last):
            one_state = [shears[0]]
        else:
            one_state = [shears[0], shears[-1]]
        if any(all(abs(shear - known) > rounding for known in one_state) for shear in shears):
            return True
    return False


def _without_envelopes(span: Span, combinations: Mapping[str, Factors], cases: Mapping[str, Case]) -> list[Factors]:
    """Return the combinations to integrate. An envelope can be done without only where it is that of the others."""
    used = dict.fromkeys(case for factors in combinations.values() for case in factors)
    envelopes = [case for case in used if _is_envelope(span, case, cases[case])]
    plain = [factors for factors in combinations.values() if factors.keys().isdisjoint(envelopes)]
    as_they_stand = [case for factors in plain for case in factors if factors == {case: 1.0}]
    for envelope in envelopes:
        stands_alone = all(factors == {envelope: 1.0} for factors in combinations.values() if envelope in factors)
        if not (stands_alone and _lies_within(span, envelope, as_they_stand)):
            raise NoDiagram(
                f"{shown(envelope)} is an envelope, whose shears do not act together. Export its combinations, and "
                "give --leave-out for it"
            )
    return plain


def _lies_within(span: Span, envelope: str, others: Sequence[str]) -> bool:
    """Say whether no shear of the envelope, at any station, lies outside those of the other cases."""
    rounding = _rounding(span, envelope)
    for x, sides in span.supports.along(envelope).items():
        known = [side.shear for case in others for side in span.supports.along(case).get(x, ())]
        if not known or not all(min(known) - rounding <= side.shear <= max(known) + rounding for side in sides):
            return False
    return True


def _readings(span: Span, case: str, factor: float) -> list[Reading]:
    """Return a case's stations, by their level distance from the start node. Of very many, only some are taken."""
    level_share = span.supports.beam.member.level_share
    by_place: dict[int, list[Side]] = {}
    for station, sides in span.supports.along(case).items():
        factored = [Side(factor * side.shear, factor * side.moment) for side in sides]
        by_place.setdefault(round(MM * max(station, 0.0) * level_share), []).extend(factored)
    readings = [Reading(x, sides[0], sides[-1]) for x, sides in by_place.items()]
    if len(readings) <= 2:
        raise NoDiagram(_ONLY_ENDS)
    step = math.ceil(len(readings) / MOST_READINGS)
    return [*readings[:-1:step], readings[-1]]


def _length(span: Span) -> float:
    """Return the level metres between the nodes.

    Where the table does not give them, the moments tell of the far node. A hogging moment there makes it seem nearer
    than it is, so it is never taken to lie less far out than the near node.
    """
    supports = span.supports
    if supports.beam.member.length is not None:
        return span.length
    alike = (supports.last + supports.first) * supports.beam.member.level_share
    return span.length if span.length - alike > SAME_OFFSET * supports.first else alike


def _case(span: Span, case: str, factor: float) -> _Analysed:
    """The load is the shear at a support's face, so the shear stays as it is from there out to the node."""
    readings = _readings(span, case, factor)
    first, last = readings[0], readings[-1]
    length = max(round(MM * _length(span)), last.x)
    outside_faces = first.after.shear * first.x + last.before.shear * (length - last.x)
    rounding = abs(factor) * _rounding(span, case)
    if any(reading.after.moment for reading in readings):
        between_faces = last.before.moment - first.after.moment
        stations = by_moments(readings, rounding) or by_shears(readings, between_faces, rounding)
    else:  # the table has no moments, so the nodes have to be taken for pins
        between_faces = -outside_faces
        stations = by_shears(readings, between_faces, rounding)
    diagram = ShearDiagram((Station(0, first.after.shear), *stations, Station(length, last.before.shear)))
    return _Analysed(diagram, between_faces + outside_faces)


def _combination(span: Span, factors: Factors) -> _Analysed:
    """Each case is followed along its own stations, since one may have those at its point loads and another not."""
    terms = [_case(span, case, factor) for case, factor in factors.items()]
    return _Analysed(added([term.diagram for term in terms]), sum(term.left_over for term in terms))


def _pinned(combinations: Sequence[_Analysed]) -> list[ShearDiagram]:
    """Return the diagrams without their end moments. Raise NoDiagram unless those account for what is left over."""
    pinned = [closed(each.diagram) for each in combinations]
    greatest = max(diagram.peak.moment for diagram in pinned)
    if greatest <= ROUNDING * max(greatest_shear(diagram) * diagram.span for diagram in pinned):
        raise NoDiagram(_UNREADABLE)
    if any(abs(each.diagram.left_over - each.left_over) > MOST_UNCLOSED * greatest for each in combinations):
        raise NoDiagram(_UNCLOSED)
    return [
        analysed if abs(analysed.left_over) <= CLOSED_WITHIN * between_pins.peak.moment else between_pins
        for (analysed, _), between_pins in zip(combinations, pinned, strict=True)
    ]
