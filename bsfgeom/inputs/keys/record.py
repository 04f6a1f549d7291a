"""A dataclass whose fields are input keys, and that knows which of them the user gave."""

from __future__ import annotations

import copy
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

from bsfgeom.inputs.keys.key import Key


@dataclass(frozen=True, eq=False)
class Record:
    given: frozenset[str] = field(default=frozenset(), compare=False, kw_only=True)

    def changed(self, values: Mapping[str, object]) -> Self:
        """They are not read again, and count as given."""
        other = copy.copy(self)
        vars(other).update(values, given=self.given.union(values))
        return other

    def without(self, *names: str) -> Self:
        """Return it with these keys at their defaults, as if they had never been given."""
        defaults: dict[str, Any] = {name: getattr(type(self), name) for name in names}
        return replace(self, given=self.given.difference(names), **defaults)

    def conflicts(self) -> Iterator[tuple[str, str]]:
        """Each key whose value cannot stand beside the others, with the remedy."""
        yield from ()


_keys: dict[type[Record], dict[str, Key]] = {}


def keys_of(record: type[Record]) -> dict[str, Key]:
    """Each stands in its field's `Annotated`."""
    if record not in _keys:
        _keys[record] = {f.name: key for f in fields(record) for key in getattr(f.type, "__metadata__", ())}
    return _keys[record]


def required(record: type[Record], name: str) -> bool:
    return not hasattr(record, name)
