"""The words of a pass that every output shares: up to what span it holds, and on what terms."""

from __future__ import annotations

from collections.abc import Iterable, Sized
from typing import NamedTuple

from bsfgeom.model.calculation import Condition, Step
from bsfgeom.model.job import Connection
from bsfgeom.model.text import counted


class _Limited(NamedTuple):
    connection: str
    span: Step


def up_to(span: Step | None) -> str:
    """Return what follows "passes" where a pass holds only up to this `span`, with its leading space."""
    return f" up to a uniform span of {span}" if span else ""


def up_to_for_all(connections: Iterable[Connection]) -> str:
    """Return what follows "pass" for several connections, of which any may hold only up to a span."""
    passing = [connection for connection in connections if connection.design.ok]
    limited = [_Limited(each.id, span) for each in passing if (span := each.design.greatest_span)]
    if not limited:
        return ""
    shortest = min(limited, key=lambda each: each.span.value)
    if len(limited) == len(passing) and all(each.span.value == shortest.span.value for each in limited):
        return up_to(shortest.span)
    if len(limited) == 1:
        return f", {shortest.connection} only{up_to(shortest.span)}"
    return f", {len(limited)} of them only up to a span (at worst {shortest.connection},{up_to(shortest.span)})"


def with_figures(conditions: Iterable[Condition]) -> str:
    """Return the conditions' names and figures, for a cell or a property."""
    return "; ".join(f"{condition.name} {condition.value}" for condition in conditions)


def terms(requirements: Sized, departures: Sized) -> str:
    """Return words such as "1 requirement and 2 departures", or none. Forces are not terms of a pass."""
    counts = {"requirement": len(requirements), "departure": len(departures)}
    return " and ".join(counted(count, noun) for noun, count in counts.items() if count)
