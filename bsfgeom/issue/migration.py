"""Find what a ledger holds under the keys of an older release.

A key is a digest, so it cannot be converted by itself. Instead, today's row or design is given its old key, and is
looked up under that. A type that no connection has today keeps its old key, and is found if its steel ever comes back.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from bsfgeom import identity
from bsfgeom.engine.issued import Issued, Recipe
from bsfgeom.inputs.keys.specs import BsfSpec
from bsfgeom.issue import keys_1
from bsfgeom.issue.ledger import Ledger
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.saddles import SaddleRoom
from bsfgeom.structure.ends import BeamEnd
from bsfgeom.structure.forces import under
from bsfgeom.structure.members import Structure


class OldVersion(NamedTuple):
    """How one earlier version of `identity` made its three kinds of key."""

    type_keys: Callable[[ConnectionDesign], list[str]]
    family_key: Callable[[BsfSpec], str]
    saddle_key: Callable[[SaddleRoom], str]


OLD_VERSIONS = (OldVersion(keys_1.type_keys, keys_1.family_key, keys_1.saddle_key),)  # the newest first


def with_current_recipes(ledger: Ledger, structure: Structure) -> Ledger:
    """Return the ledger with its recipes under today's keys of families, as far as this structure has those."""
    recipes = ledger.issued_steel().recipes
    if all(identity.is_current(recipe.family) for recipe in recipes.values()):
        return ledger
    families = {}
    for end in structure.beam_ends:
        for version in OLD_VERSIONS:
            families[version.family_key(end.row)] = identity.family_key(end.row)
    migrated = {
        connection: recipe._replace(family=families.get(recipe.family, recipe.family))
        for connection, recipe in recipes.items()
    }
    return replace(ledger, recipes=migrated, leading_ends=ledger.leading_ends or _leading_ends(recipes, structure))


def _leading_ends(recipes: Mapping[str, Recipe], structure: Structure) -> list[str]:
    """Return the end of each beam that release 1.1.0 laid out first, by what was typed and then by the rows' order.

    The second end's steel has to suit the first's, so the two have to stay in that order.
    """
    listed_at = {connection: place for place, connection in enumerate(recipes)}

    def order(end: BeamEnd) -> tuple[float, str, int]:
        row = under(end.row, recipes[end.id].laid_for)
        return -row.load, keys_1.order_key(row), listed_at[end.id]

    issued = [beam for beam in structure.paired_beams if all(end.id in recipes for end in beam.ends)]
    return [min(beam.ends, key=order).id for beam in issued]


def issued_steel(ledger: Ledger) -> Issued:
    """Return what the ledger has issued, with the ways to find saddles that are stored under an old key."""
    issued = ledger.issued_steel()
    if all(identity.is_current(key) for key in issued.forms):
        return issued
    return replace(issued, old_saddle_keys=[version.saddle_key for version in OLD_VERSIONS])


def with_current_keys(numbers: Mapping[str, int], keys: Mapping[ConnectionDesign, str]) -> dict[str, int]:
    """Return the types' `numbers`, with those of these designs under their current `keys`."""
    migrated = dict(numbers)
    if all(identity.is_current(key) for key in numbers):
        return migrated
    for design, key in keys.items():
        old_keys = [old_key for version in OLD_VERSIONS for old_key in version.type_keys(design)]
        for old_key in old_keys:
            if old_key in migrated:
                number = migrated.pop(old_key)
                migrated[twin_key(key, f"T{number}") if key in migrated else key] = number
    return migrated


def twin_key(key: str, type_name: str) -> str:
    """Return the key of a second type with the same steel.

    The old keys told two connections apart whose bars were only listed in another order. Both types have been issued,
    so each stays with the connections that have it.
    """
    return f"{key}/{type_name}"
