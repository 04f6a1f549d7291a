"""Join detailed members into one `ConnectionDesign`, and test the whole for clashes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any, TypeVar

from bsfgeom.design.bender import Bender
from bsfgeom.design.materials import factors
from bsfgeom.detailing import verify
from bsfgeom.detailing.results import Findings
from bsfgeom.inputs.keys.record import keys_of
from bsfgeom.inputs.keys.specs import OCCURRENCE_KEYS, PRESTRESS, Spec
from bsfgeom.model.calculation import Calculation, Check, Force, Setting, Step
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.detail import Detail
from bsfgeom.model.shares import share_of
from bsfgeom.model.site import Site
from bsfgeom.model.views import Drawing

T = TypeVar("T")
# A member's own bars, and the key that gives them.
_OWN_BARS = {
    "Column bars": "column_bars",
    "Main bars": "main_bars",
    "Top bars": "top_bars",
    "Support's top bars": "support_top_bars",
    "Support's bottom bars": "",
}


@dataclass(frozen=True)
class Half:
    """One member, laid out, checked and described."""

    name: str
    findings: Findings = field(default_factory=Findings)
    cast: Detail = field(default_factory=Detail)
    drawing: Drawing = field(default_factory=Drawing)
    chosen: Mapping[str, str | float] = field(default_factory=dict)  # values taken for input keys
    box: int = 0


def _joined(lists: Iterable[Iterable[T]]) -> tuple[T, ...]:
    return tuple(chain.from_iterable(lists))


def _settings(spec: Spec, chosen: Mapping[str, str | float]) -> Iterator[Setting]:
    for name, key in keys_of(type(spec)).items():
        value = getattr(spec, name)
        given = name in spec.given and value != "auto"
        value = value if given else chosen.get(name, value)
        if (
            name in OCCURRENCE_KEYS
            or value is None
            or (key.group == PRESTRESS and not given and "strands" not in chosen)
        ):
            continue
        if isinstance(value, bool):
            value = str(value).lower()
        elif isinstance(value, tuple):
            value = "/".join(f"{radius:g}" for radius in value)
        yield Setting(name, value if isinstance(value, int | float) else str(value), key.measure, given)


def _called_assumed(check: Check, spec: Spec) -> Check:
    """Nobody should look in their model for bars that we made up."""
    remedy = check.remedy
    for name, key in _OWN_BARS.items():
        if not getattr(spec, key, None):
            remedy = remedy.replace(name, f"the assumed {name.lower()}")
    return replace(check, remedy=remedy)


def assemble(
    spec: Spec,
    unit: str,
    halves: Sequence[Half],
    site: Site,
    materials: Sequence[Step] = (),
    forces: Sequence[Force] = (),
    notes: Sequence[tuple[str, str]] = (),
    like: ConnectionDesign | None = None,
) -> ConnectionDesign:
    """`like` has the same steel in the same site, so its clashes and its drawings hold."""
    found = sum((half.findings for half in halves), Findings())
    first, second, infill, *_ = (*(half.cast for half in halves), Detail(), Detail())
    share = share_of((first, second, infill), halves[-1].box)
    bars = share.bars
    clashes = like.clashes if like else verify.clashes(share.drawn_parts, bars, share.own_bars, site)
    if clashes or found.ok:
        found += Findings([verify.clash_check(clashes)])
    found += Findings(Bender(spec.bender).check(bars) if found.ok else [])
    chosen = (factors(spec) if materials else {}) | {k: v for half in halves for k, v in half.chosen.items()}
    found += Findings(warnings=list(verify.bending_warnings(bars)))
    found = replace(found, checks=[check if check.ok else _called_assumed(check, spec) for check in found.checks])
    calculation = Calculation(tuple(_settings(spec, chosen)), tuple(materials), forces=tuple(forces), **vars(found))
    at_fault = tuple(half.name for half in halves if not half.findings.ok)
    if like:
        return like.recalculated(calculation, at_fault)
    return ConnectionDesign(
        spec.kind,
        spec.title,
        unit,
        calculation,
        (first, second),
        infill,
        halves[-1].box,
        tuple(clashes),
        _joined(half.drawing.sheets for half in halves),
        (*notes, *((h.name, words) for h in halves for words in h.drawing.notes)),
        at_fault=at_fault,
    )


def amended(detail: ConnectionDesign, more: Findings) -> ConnectionDesign:
    was = detail.calculation
    joined: dict[str, Any] = {name: (*getattr(was, name), *items) for name, items in vars(more).items()}
    return detail.recalculated(replace(was, **joined))


def refused(spec: Spec, check: Check) -> ConnectionDesign:
    """A connection that is not designed at all."""
    return ConnectionDesign(spec.kind, spec.title, getattr(spec, "unit", "auto"), Calculation(checks=(check,)))
