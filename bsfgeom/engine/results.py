"""The value that the stages hand on: a result for each end of the structure."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from bsfgeom.engine.workshop import Workshop
from bsfgeom.model.calculation import Caution, Findings
from bsfgeom.products.protocol import Layout, Result
from bsfgeom.structure.ends import BeamEnd, End
from bsfgeom.structure.members import Beam, Node, Structure

Results = Mapping[End, Result]


class _Amendment(NamedTuple):
    """Equal for results that read the same once they are amended."""

    result: Result
    checks: tuple[tuple[str, str], ...]
    conditions: tuple[tuple[str, float], ...]
    warnings: tuple[Caution, ...]


def amended(results: Results, additions: Mapping[End, Findings]) -> Results:
    """Return the results with these findings added. Ends that shared a result still do, if they get the same."""
    made: dict[_Amendment, Result] = {}
    new = dict(results)
    for end, more in additions.items():
        key = _Amendment(
            results[end],
            tuple((check.id, check.reason) for check in more.checks),
            tuple((condition.text, condition.value.value) for condition in more.conditions),
            tuple(more.warnings),
        )
        if key not in made:
            made[key] = results[end].amended(more)
        new[end] = made[key]
    return new


def add_passing_forces(structure: Structure, results: Results, shop: Workshop) -> Results:
    """Give each end the requirements for its forces that pass the joint by.

    They change no steel, so ends that differ only in them have been designed as one until now.
    """
    new = dict(results)
    for end in structure.ends:
        design = shop.product_of(end).with_passing_forces(results[end].design, end.row)
        if design is not results[end].design:
            new[end] = replace(results[end], design=design)
    return new


def layout_of(result: Result) -> Layout:
    """Return the layout of a beam end that is known to have been laid out."""
    assert result.layout
    return result.layout


def boxes_of(node: Node, results: Results) -> list[BeamEnd]:
    """Return the ends of a node that have been laid out as one column, in its order.

    An end that fails by itself is not among them. Where only one is left, there are none.
    """
    by_number = {}
    for end in node.ends:
        layout = results[end].layout
        if layout and layout.place_at_node:
            by_number[layout.place_at_node.number] = end
    return [by_number[number] for number in sorted(by_number)]


def length_between_ends(beam: Beam, results: Results) -> float | None:
    """Return what is left of a beam between its two ends' steel. None where an end fails, or the length is unknown."""
    if not all(results[end].ok for end in beam.ends):
        return None
    layouts = [layout_of(results[end]) for end in beam.ends]
    length = beam.length
    if not length and beam.span:
        length = beam.span - sum(layout.lever for layout in layouts)
    if not length:
        return None
    return length - sum(layout.steel_length for layout in layouts)


def bar_mass(ends: Iterable[End], results: Results) -> float:
    """Return the kg of bars in all the connections of these ends."""
    return sum(end.quantity * results[end].design.bar_mass for end in ends)
