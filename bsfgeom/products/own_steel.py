"""Tell what each of a member's own long bars is, and whether anyone gave it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from bsfgeom.design.terms import BEAM_END, CANTILEVER
from bsfgeom.detailing.column.layout import COLUMN_BARS
from bsfgeom.inputs.keys.specs import Spec
from bsfgeom.model.bars import Bar
from bsfgeom.model.detail import Stub
from bsfgeom.model.own_steel import OwnSteel, Role
from bsfgeom.model.shares import Share
from bsfgeom.model.strands import STRANDS


class _Kind(NamedTuple):
    role: Role
    key: str | None  # the input that gives such bars. None does for a support's bottom bars


# By the bars' name. Any others are the corner bars that we add to hold links.
_KINDS = {
    COLUMN_BARS: _Kind("column", "column_bars"),
    BEAM_END.main_bars_name: _Kind("main", "main_bars"),
    BEAM_END.top_bars_name: _Kind("top", "top_bars"),
    CANTILEVER.main_bars_name: _Kind("top", "support_top_bars"),
    CANTILEVER.top_bars_name: _Kind("main", None),
}


def assumed_names(row: Spec) -> list[str]:
    """Return the names of the long bars that the row does not give."""
    return [name for name, kind in _KINDS.items() if kind.key is None or not getattr(row, kind.key, None)]


def own_steel(row: Spec, share: Share) -> Iterator[OwnSteel]:
    """Yield the long bars that we have placed, and then those that the design took from the host model."""
    stubs = {stub.name: stub for stub in share.stubs}
    given = {STRANDS, *_KINDS}.difference(assumed_names(row))
    for bars, in_host in ((share.own_bars, False), (share.host_bars, True)):
        for bar in bars:
            if bar.member not in stubs:  # its layout has failed
                continue
            assumed = not in_host and bar.name not in given
            for role, of_role in _by_role(bar, stubs[bar.member]).items():
                yield OwnSteel(of_role, role, assumed, in_host)


def _by_role(bar: Bar, stub: Stub) -> dict[Role, Bar]:
    """Return the bars by their roles. In a beam, corner bars are main bars or top bars by their level."""
    if bar.name == STRANDS:
        return {"strand": bar}
    if bar.name in _KINDS:
        return {_KINDS[bar.name].role: bar}
    if stub.form == "column":
        return {"column": bar}
    low, high = stub.body.bounds()
    mid_height = (low[2] + high[2]) / 2
    lower = replace(bar, frames=tuple(frame for frame in bar.frames if frame.origin[2] < mid_height))
    upper = replace(bar, frames=tuple(frame for frame in bar.frames if frame.origin[2] >= mid_height))
    by_level: dict[Role, Bar] = {"main": lower, "top": upper}
    return {role: bars for role, bars in by_level.items() if bars.count}
