"""A dataclass whose fields are input keys, and that knows which of them the user gave."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cache
from typing import Annotated, Any, Self, get_args, get_origin

from bsfgeom.inputs.keys.key import Key


@dataclass(frozen=True, eq=False)
class Record:
    """Validated values. A subclass declares each key as a field of the type `Annotated[value's type, Key]`."""

    given: frozenset[str] = field(default=frozenset(), compare=False, kw_only=True)

    def changed(self, values: Mapping[str, Any]) -> Self:
        """Return a copy with these values for its fields. They are not validated, and they count as given."""
        return replace(self, **values, given=self.given.union(values))

    def without(self, *names: str) -> Self:
        """Return it with these keys at their defaults, as if they had never been given."""
        defaults: dict[str, Any] = {name: getattr(type(self), name) for name in names}
        return replace(self, given=self.given.difference(names), **defaults)

    def conflicts(self) -> Iterator[tuple[str, str]]:
        """Yield each key whose value cannot stand beside the others, with the cause and the remedy."""
        yield from ()


def keys_of(record: type[Record]) -> dict[str, Key]:
    """Return the keys of a class of records by name, in the order of its fields. Callers share the dict."""
    record_class: type = record  # mypy does not know that `type[Record]` is hashable, as the cache needs
    return _annotated_keys(record_class)


@cache
def _annotated_keys(record: type) -> dict[str, Key]:
    keys = {}
    for each in fields(record):
        if get_origin(each.type) is Annotated:
            _, key = get_args(each.type)
            keys[each.name] = key
    return keys


def required(record: type[Record], name: str) -> bool:
    """Say whether the key has to be given, since its field has no default."""
    return not hasattr(record, name)
