"""Values that never change, and what they work out once.

A frozen dataclass compiles six methods on import and sets each field through a call. With some 160 classes and
millions of instances, that is a sixth of a short run. So here it is mypy that forbids assignment, and only `__init__`
is compiled.
"""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import TYPE_CHECKING, Any, TypeVar, dataclass_transform, overload

T = TypeVar("T")


def _shown(self: Any) -> str:
    """As a dataclass does it. Digests in users' folders rest on this text."""
    return f"{type(self).__qualname__}({', '.join(f'{f.name}={getattr(self, f.name)!r}' for f in fields(self))})"


def _made(kind: Any, *, eq: bool) -> Any:
    kind.__doc__ = kind.__doc__ or kind.__name__  # or `dataclass` would work one out
    dataclass(kind, repr=False, eq=False)
    kind.__repr__ = _shown
    if eq:
        key = attrgetter(*(f.name for f in fields(kind) if f.compare))
        kind.__eq__ = lambda a, b: key(a) == key(b) if type(a) is type(b) else NotImplemented
        kind.__hash__ = lambda self: hash(key(self))
    return kind


@overload
def frozen(kind: type[T], /) -> type[T]: ...


@overload
def frozen(*, eq: bool) -> Callable[[type[T]], type[T]]: ...


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(kind: Any = None, /, *, eq: bool = True) -> Any:
    """Use it as `dataclass(frozen=True)`. Without `eq`, an instance equals only itself."""
    return _made(kind, eq=eq) if kind else lambda later: _made(later, eq=eq)


if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property as cached_property
else:

    class cached_property(functools.cached_property):
        """Without the lock that Python 3.12 dropped too: it takes longer than most of what is worked out."""

        def __get__(self, instance: Any, owner: Any = None) -> Any:
            return self if instance is None else vars(instance).setdefault(self.attrname, self.func(instance))
