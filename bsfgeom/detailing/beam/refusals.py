"""The failed checks that say where a beam end, or a cantilever, has no room."""

from __future__ import annotations

from dataclasses import replace

from bsfgeom.design.terms import Terms
from bsfgeom.detailing.results import no_room
from bsfgeom.model.calculation import Check


def no_room_in(terms: Terms, what: str, in_the_way: str) -> Check:
    """Return the failed check that says `what` has no room in the beam that `terms` speaks of."""
    check = no_room(terms.beam.words, what, in_the_way)
    return replace(check, id=f"room_in_the_{terms.beam.id}")


def misplaced_steel(terms: Terms, fault: str) -> Check:
    """Return the failed check of a beam's own steel that cannot lie where it is given."""
    name = terms.name("places of the own steel")
    check_id = terms.id("places_of_the_own_steel")
    return Check.rule(name, "EN 1992-1-1 8.2, 8.10.1.2", "ours", "detailing", holds=False, remedy=fault, id=check_id)


def cramped_bends(terms: Terms) -> str:
    """Return what is in the way of the front saddles, where their search met no particular obstacle."""
    return f"the links and the {terms.soffit}, which leave too little room for the bends and tails"
