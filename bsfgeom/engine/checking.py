"""Check every end under its own forces, and at its own place in the model."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum
from functools import partial

from bsfgeom.engine.laying_out import Loadings
from bsfgeom.engine.results import Results, amended, boxes_of, layout_of, length_between_ends
from bsfgeom.engine.workshop import RecheckKey, Task, Workshop
from bsfgeom.model.calculation import Check, Findings
from bsfgeom.structure.ends import BeamEnd, End
from bsfgeom.structure.forces import Loading
from bsfgeom.structure.members import Structure

LEAST_BETWEEN_ENDS = 50.0  # mm from one end's steel to the other's, where they are not laid out together


class Conflict(Enum):
    """Why steel that was laid out for another loading does not suit an end, though it may be strong enough."""

    ENDS_OVERLAP = "The two ends' bars run into each other."
    LINKS_FOR_ANOTHER_SPAN = "Its links were laid out to meet the other end's in a beam of another length."
    TOO_FEW_MAIN_BARS = "Its main bars were chosen for a smaller load."


def check_under_own_loads(structure: Structure, loadings: Loadings, laid_out: Results, shop: Workshop) -> Results:
    """Check the ends that were laid out for other `loadings` under their own. Their steel stays as it is."""
    standard = {end: loading for end, loading in loadings.items() if loading != end.loading}
    tasks = []
    for ends in _checked_together(structure, standard, laid_out):
        if all(laid_out[end].ok for end in ends):
            rows = [end.row for end in ends]
            key = RecheckKey(tuple(laid_out[end] for end in ends), tuple(row.design_key() for row in rows))
            layouts = [layout_of(laid_out[end]) for end in ends]
            tasks.append(Task(ends, key, partial(shop.product_of(ends[0]).check_under, layouts, rows)))
    checked = {**laid_out, **shop.run("Checking", tasks, shop.cache.rechecked, quick=True)}

    between_ends = {end: length_between_ends(beam, laid_out) for beam in structure.paired_beams for end in beam.ends}
    failures: dict[End, Findings] = {}
    for end, loading in standard.items():
        if not laid_out[end].ok:
            continue
        conflict = _main_bar_conflict(end, laid_out, checked)
        conflict = conflict or _length_conflict(end, loading, laid_out, between_ends.get(end))
        if conflict:
            failures[end] = Findings([Check.refusal("suits_its_type", "suits its type", conflict.value)])
    return amended(checked, failures)


def check_in_model(structure: Structure, results: Results, shop: Workshop) -> Results:
    """Add to each end that has a joint in a model what only the model can tell."""
    hosts = {end: end.host for end in structure.ends if end.host}
    additions = {}
    for done, (end, host) in enumerate(hosts.items()):
        shop.workers.tell("Verifying in the model", done, len(hosts))
        additions[end] = host.check(results[end].design)
    return amended(results, additions)


def _checked_together(structure: Structure, standard: Loadings, results: Results) -> list[Sequence[BeamEnd]]:
    """A node's links carry all its boxes, so it is checked whole if any of its ends has another load."""
    nodes = [boxes_of(node, results) for node in structure.shared_nodes]
    at_nodes = {end for ends in nodes for end in ends}
    groups: list[Sequence[BeamEnd]] = [ends for ends in nodes if any(end in standard for end in ends)]
    return groups + [[end] for end in structure.beam_ends if end in standard and end not in at_nodes]


def _main_bar_conflict(end: BeamEnd, laid_out: Results, checked: Results) -> Conflict | None:
    """A pass may hold up to a span only where no more bars would fit, which takes a layout of its own to tell."""
    if layout_of(checked[end]).lacks_main_bars and not layout_of(laid_out[end]).lacks_main_bars:
        return Conflict.TOO_FEW_MAIN_BARS
    return None


def _length_conflict(end: BeamEnd, laid_for: Loading, laid_out: Results, between_ends: float | None) -> Conflict | None:
    """Return what stops the end's steel from fitting the length of its own beam, if anything."""
    if layout_of(laid_out[end]).meets_other_end:
        own_span = end.loading.span if end.placement else end.row.shortest_span
        return None if laid_for.span == own_span else Conflict.LINKS_FOR_ANOTHER_SPAN
    if between_ends is not None and between_ends < LEAST_BETWEEN_ENDS:
        return Conflict.ENDS_OVERLAP
    return None
