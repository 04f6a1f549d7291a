"""The design load at each beam end, or the reason that it gets none."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from bsfgeom.errors import InputError
from bsfgeom.inputs.forces.analysis import LEAST_LOAD, NOISE, Analysis, Beam
from bsfgeom.inputs.forces.combinations import Choice, Factors, Wishes, choose
from bsfgeom.inputs.forces.diagrams import NoDiagram, end_diagrams, has_few_stations
from bsfgeom.inputs.forces.ends import END_NAMES, Reaction, other_forces
from bsfgeom.inputs.forces.left_out import weigh_left_out
from bsfgeom.inputs.forces.pins import END, LONGEST_OFFSET, START, Span, other
from bsfgeom.inputs.forces.supports import AtSupport, Supports
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.model.calculation import figure
from bsfgeom.model.text import counted, some

AT_THE_NODE = 0.01  # m within which a SAF section counts as the member's end


@dataclass(frozen=True)
class Reactions:
    ends: Sequence[Reaction]
    notes: Sequence[str]  # about the file as a whole


def _combined(name: str, supports: Supports, factors: Factors, analysis: Analysis) -> tuple[AtSupport, AtSupport]:
    terms = []
    for case, factor in factors.items():
        if not (ends := supports.under(case, either_way=analysis.cases[case].either_way)):
            raise InputError(
                f"{analysis.name}: {shown(name)} has no forces at one of its ends under {shown(case)}. "
                "Export every station and every case of the beams."
            )
        terms.append((ends[START] * factor, ends[END] * factor))
    starts, stops = zip(*terms, strict=True)
    return sum(starts[1:], starts[0]), sum(stops[1:], stops[0])


def _spans(analysis: Analysis, choice: Choice) -> dict[str, Span]:
    spans, cases = {}, list(dict.fromkeys(case for factors in choice.combinations.values() for case in factors))
    for name, beam in analysis.beams.items():
        supports = Supports(beam)
        forces = {text: _combined(name, supports, factors, analysis) for text, factors in choice.combinations.items()}
        spans[name] = Span(supports, forces, supports.held_between(cases))
    return spans


def _is_likely_column(span: Span) -> bool:
    """A beam is held up at both ends under some load. A column is not, and is pressed far harder than it is sheared."""
    pairs = span.forces.values()
    if span.supports.beam.surely_a_beam or any(all(end.reaction.high > NOISE for end in ends) for ends in pairs):
        return False
    return max(-end.tension.low for ends in pairs for end in ends) > max(2 * span.greatest_shear, NOISE)


def _upside_down(spans: Mapping[str, Span]) -> bool:
    """Say whether a SAF file that gives no axes has the shear of uplift at every end, so that its z points down."""
    beams = [span.supports.beam for span in spans.values()]
    ends = (end for span in spans.values() for pair in span.forces.values() for end in pair)
    return all(beam.saf and beam.member.up is None for beam in beams) and all(e.reaction.high < NOISE for e in ends)


def _turned_over(beam: Beam) -> Beam:
    return replace(beam, member=replace(beam.member, up=(0.0, 0.0, -1.0)))


def _why_unreadable(span: Span, end: int) -> str:
    """Return why the forces at this end's station are not those at a support, if there is a reason."""
    supports, member = span.supports, span.supports.beam.member
    if not member.straight:
        return "The member is not straight, so its axes at this end are not known."
    short_by = supports.first if end == START else (member.length or supports.last) - supports.last
    if abs(short_by) > (AT_THE_NODE if supports.beam.saf else LONGEST_OFFSET):
        return (
            f"The nearest station lies {figure(abs(short_by))} m from this end. Export the forces at the ends. "
            "If the support really is that wide, type the load into the table of reactions."
        )
    if span.held_between:
        return (
            "Its shear rises between its ends, so the member runs over a support. Split it there in the analysis, "
            "and release the ends that are pins."
        )
    return ""


def _why_no_pin(span: Span, end: int) -> str:
    """Return why an end that does not lift still cannot have a load, if there is a reason."""
    down = max(ends[end].reaction.size for ends in span.forces.values())
    across = max(ends[end].side_shear.size for ends in span.forces.values())
    if across > max(down, LEAST_LOAD):
        return (
            f"It has more shear across, {figure(across)} kN, than down, {figure(down)} kN, so the member's axes are "
            "probably turned. If they are not, type its load and its other forces into the table of reactions."
        )
    if span.is_free(end):
        return "Nothing holds this end up in the analysis, so it is a cantilever's free tip."
    if span.is_free(other(end)):
        return (
            "Nothing holds the far end up in the analysis, so this is a cantilever's root, or the start of its back "
            "span. A pin cannot carry that moment."
        )
    return ""


def _why_it_lifts(span: Span, end: int, combination: str) -> str:
    analysed = span.forces[combination][end].reaction
    if analysed.low < -NOISE:
        tip = " It may be the loaded tip of a cantilever." if span.is_free(end) else ""
        return f"It lifts, and a BSF unit is not rated for uplift. It needs another kind of connection.{tip}"
    if analysed.low < analysed.high:
        return (
            "It may lift once the beam's ends are pins. That is only a bound, since an envelope's shears and moments "
            "do not act together. Give --leave-out for the envelope, and export its combinations."
        )
    return "It lifts once the beam's ends are pins, and a BSF unit is not rated for uplift."


def _on_end_moments(span: Span, analysed: float, pinned: float) -> str:
    remedy = "Release the ends, and run the analysis again."
    if span.sags_at(START) or span.sags_at(END):
        remedy = "One end sags, so see that the member is a whole beam, and that all its stations were exported."
    return (
        "The analysis has moments at this beam's ends, which a BSF joint cannot take. The load is the greater of the "
        f"analysis's {figure(analysed)} kN and the pinned beam's {figure(pinned)} kN. {remedy}"
    )


def _reaction(name: str, span: Span, end: int) -> Reaction:
    """An end may have several faults. Uplift is told first among those that the forces show, as it is the gravest."""
    place = Reaction(name, END_NAMES[end])
    if reason := _why_unreadable(span, end):
        return replace(place, note=reason)
    analysed = [(ends[end].reaction, text) for text, ends in span.forces.items()]
    held = span.is_held(START) or span.is_held(END)
    pinned = [(span.pinned_reaction(text, end), text) for text in span.forces] if held else []
    least, lifted_by = min(((r.low, text) for r, text in analysed + pinned), key=lambda pair: pair[0])
    if least < -NOISE:
        return replace(place, uplift=-least, combination=lifted_by, note=_why_it_lifts(span, end, lifted_by))
    if reason := _why_no_pin(span, end):
        return replace(place, note=reason)
    load, combination = max(((r.high, text) for r, text in analysed + pinned), key=lambda pair: pair[0])
    note = _on_end_moments(span, max(r.high for r, _ in analysed), max(r.high for r, _ in pinned)) if held else ""
    forces = other_forces([ends[end] for ends in span.forces.values()])
    return replace(place, load=max(0.0, load), combination=combination, note=note, other_forces=forces)


def _with_diagrams(ends: Sequence[Reaction], span: Span, choice: Choice, analysis: Analysis) -> list[Reaction]:
    """Return a beam's two ends with their shear diagrams, or raise NoDiagram."""
    loads = [end.load for end in ends]
    if any(loads) and any(end.load is None and not end.uplift for end in ends):
        raise NoDiagram("their other end gets no load")
    diagrams = end_diagrams(span, choice.combinations, analysis.cases, loads)
    return [replace(end, diagram=diagram) for end, diagram in zip(ends, diagrams, strict=True)]


def _ends(spans: Mapping[str, Span], choice: Choice, analysis: Analysis) -> Reactions:
    """Return every beam end, and a note for each reason that some beams have no diagram."""
    found: list[Reaction] = []
    without_diagram: dict[str, list[str]] = {}
    for name, span in spans.items():
        ends = [_reaction(name, span, end) for end in (START, END)]
        try:
            ends = _with_diagrams(ends, span, choice, analysis)
        except NoDiagram as reason:
            without_diagram.setdefault(str(reason), []).append(name)
        found += ends
    notes = [
        f"{analysis.name}: no shear_diagram for {counted(len(names), 'beam')} ({some(names, 6)}), since {reason}."
        for reason, names in without_diagram.items()
    ]
    with_diagram = dict.fromkeys(end.beam for end in found if end.diagram)
    if coarse := [name for name in with_diagram if has_few_stations(spans[name])]:
        notes.append(
            f"{analysis.name}: three stations and no moments cannot tell two equal point loads from a uniform load. "
            f"Where both halves show one line load, shear_diagram takes it as uniform: {some(coarse, 6)}. If that is "
            "not so, export more stations or the moments."
        )
    return Reactions(found, notes)


def reactions(analysis: Analysis, wishes: Wishes) -> Reactions:
    choice = choose(analysis, wishes)
    notes, spans = [*analysis.notes, *choice.notes], _spans(analysis, choice)
    if columns := [name for name, span in spans.items() if _is_likely_column(span)]:
        notes.append(
            f"{analysis.name}: left out as likely columns, since they are mainly in compression and are not held up "
            f"at both ends: {some(columns, 20)}."
        )
        for name in columns:
            del spans[name]
    if not spans:
        raise InputError(f"{analysis.name}: all its members look like columns. Export the forces of the beams.")
    if _upside_down(spans):
        notes.append(f"{analysis.name}: Vz is negative at the start of every beam, so that is read as downward.")
        spans = _spans(replace(analysis, beams={name: _turned_over(analysis.beams[name]) for name in spans}), choice)
    found = _ends(spans, choice, analysis)
    return Reactions(found.ends, [*notes, *weigh_left_out(analysis, choice, spans, found.ends), *found.notes])
