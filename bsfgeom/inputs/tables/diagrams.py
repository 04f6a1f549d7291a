"""Keep each shear diagram of a table with the load that it belongs to."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from bsfgeom.inputs.entries import Entry
from bsfgeom.inputs.keys.diagram_notation import read_shear_diagram
from bsfgeom.inputs.keys.quantities import read_quantity
from bsfgeom.inputs.keys.specs import ROUNDED_SHEAR
from bsfgeom.model.shear_diagram import ShearDiagram
from bsfgeom.model.shear_sums import covering, starting_within, tidied

DIAGRAM = "shear_diagram"
SAME_LOAD = 0.02  # of a load, by which the one that a diagram was made for may differ from it


def with_covering_diagram(worst: Entry, rows: Sequence[Entry], problems: list[str]) -> Entry:
    """Return the row of an end's greatest load, with a diagram that covers all the `rows` of its combinations."""
    if len(rows) == 1 or all(entry.lacks(DIAGRAM) for entry in rows):
        return worst
    loads = [(entry, load) for entry in rows if isinstance(load := entry.values.get("load"), float) and load > 0]
    greatest = max((load for _, load in loads), default=0.0)
    diagrams = []
    for entry, load in loads:
        try:
            diagrams.append(_of_one_combination(entry, load, greatest))
        except ValueError as error:
            problems.append(f"{entry.at(DIAGRAM)}: {error}.")
    values = {key: value for key, value in worst.values.items() if key != DIAGRAM}
    if diagrams:
        values[DIAGRAM] = str(tidied(starting_within(covering(diagrams), greatest)))
    return replace(worst, values=values)


def _of_one_combination(entry: Entry, load: float, greatest: float) -> ShearDiagram:
    """Return the row's diagram, scaled up to its load. One that was copied down from the greatest load may stand."""
    if DIAGRAM not in entry.values:
        raise ValueError("is empty, so the greatest moment is not known. Give it for each combination, or for none")
    diagram = read_shear_diagram(entry.values[DIAGRAM])
    if diagram.reaction > greatest + ROUNDED_SHEAR:
        raise ValueError(
            f"starts at {diagram.reaction:g} kN, which is more than the load of any combination. Give the diagram "
            "that goes with this row's load"
        )
    return diagram.scaled_to(load)


def stale_diagram(row: Entry, defaults: Mapping[str, object], reaction: Entry) -> list[str]:
    """Return the problem with a row's own diagram, where a table of reactions brings another load and no diagram."""
    values = {**defaults, **row.values}
    load = reaction.values.get("load")
    if DIAGRAM not in values or DIAGRAM in reaction.values or not isinstance(load, float):
        return []
    try:
        first_shear = read_shear_diagram(values[DIAGRAM]).reaction
        own_load = read_quantity(values.get("load", first_shear), "kN")
    except ValueError:
        return []  # a diagram that cannot be read is refused with the rest of its row
    if any(abs(made_for - load) <= SAME_LOAD * load for made_for in (first_shear, own_load)):
        return []
    return [
        f"{row.at(DIAGRAM)}: starts at {first_shear:g} kN, and so does not go with the load of {load:g} kN in "
        f"{reaction.place}. Remove it, or give the diagram of that load."
    ]
