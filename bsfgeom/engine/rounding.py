"""Round the loads up to multiples of a step, where the project asks for that."""

from __future__ import annotations

import math

from bsfgeom.engine.laying_out import lay_out
from bsfgeom.engine.neighbours import clear_neighbours
from bsfgeom.engine.results import Results
from bsfgeom.engine.workshop import Workshop
from bsfgeom.structure.ends import BeamEnd
from bsfgeom.structure.members import Structure

ROUNDING_NOISE = 1e-9  # a load that is a multiple of the step stays as it is


def round_loads_up(structure: Structure, step: float | None, shop: Workshop) -> tuple[Structure, float | None]:
    """Return the structure with rounded loads, and the kg of bars that this adds.

    An end that passes only at its own load keeps that. If rounding would still fail any end, no load is rounded.
    """
    if not step:
        return structure, None
    own = trial_layout(structure, shop)
    rounded = rounded_loads(structure, step, shop)
    trial = structure.with_loads(rounded)
    at_rounded = trial_layout(trial, shop)
    passing = {end for end, in_trial in zip(structure.ends, trial.ends, strict=True) if at_rounded[in_trial].ok}

    final = structure.with_loads({end: load for end, load in rounded.items() if end in passing})
    at_final = trial_layout(final, shop)
    added = 0.0
    for end, in_final in zip(structure.ends, final.ends, strict=True):
        if not own[end].ok:
            continue
        if not at_final[in_final].ok:
            return structure, 0.0
        added += end.quantity * (at_final[in_final].design.bar_mass - own[end].design.bar_mass)
    return final, added


def rounded_loads(structure: Structure, step: float, shop: Workshop) -> dict[BeamEnd, float]:
    """Return each load at the next multiple of the step, but never past the capacity of a unit that could carry it."""
    loads = {}
    for end in structure.beam_ends:
        if rating := shop.product_of(end).rating(end.row):
            multiple = step * math.ceil(end.row.load / step - ROUNDING_NOISE)
            loads[end] = float(max(min(multiple, rating.next_capacity), end.row.load))
    return loads


def trial_layout(structure: Structure, shop: Workshop) -> Results:
    """Lay out every end for its own load, only to see whether it passes and what its steel weighs."""
    return clear_neighbours(structure, lay_out(structure, {}, shop, with_remedies=False), shop)
