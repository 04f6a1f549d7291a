"""What earlier builds into the same folder have issued, as far as laying out the same steel again needs it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from bsfgeom import identity
from bsfgeom.engine.workshop import Forms
from bsfgeom.model.saddles import SaddleRoom
from bsfgeom.structure.forces import Loading


class Recipe(NamedTuple):
    """How one connection's steel was laid out. The ledger stores it as a list of these four."""

    family: str  # the key of its members
    laid_for: Loading
    own: Loading
    extra: float  # the kg of bars that this adds to one connection, where that was estimated


@dataclass(frozen=True)
class Issued:
    recipes: Mapping[str, Recipe] = field(default_factory=dict)  # by a connection's id
    forms: Mapping[str, Forms] = field(default_factory=dict)  # by the key of the saddles' room
    leading_ends: frozenset[str] = frozenset()  # the ids of ends that an older release laid out before their other end
    old_saddle_keys: Sequence[Callable[[SaddleRoom], str]] = ()  # how older releases made that key

    def forms_for(self, room: SaddleRoom) -> Forms | None:
        """Return the forms that have been issued for saddles with this room, if any have."""
        for key_of in (identity.saddle_key, *self.old_saddle_keys):
            if forms := self.forms.get(key_of(room)):
                return forms
        return None
