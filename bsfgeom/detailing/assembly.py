"""Join detailed members into one `Detail`, and test the whole for clashes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import TypeVar

from bsfgeom.design.materials import factors
from bsfgeom.detailing import verify
from bsfgeom.detailing.half import Half
from bsfgeom.inputs.specs import OCCURRENCE_KEYS, Spec, keys_of
from bsfgeom.model.calculation import Calculation, Force, Setting, Step
from bsfgeom.model.detail import Detail
from bsfgeom.model.site import Site

T = TypeVar("T")


def _joined(lists: Iterable[Iterable[T]]) -> tuple[T, ...]:
    return tuple(chain.from_iterable(lists))


def _settings(spec: Spec, chosen: Mapping[str, str | float]) -> Iterator[Setting]:
    for name, key in keys_of(type(spec)).items():
        value = getattr(spec, name)
        given = name in spec.model_fields_set and value != "auto"
        value = value if given else chosen.get(name, value)
        if name in OCCURRENCE_KEYS or value is None:
            continue
        if isinstance(value, bool):
            value = str(value).lower()
        elif isinstance(value, tuple):
            value = "/".join(f"{radius:g}" for radius in value)
        yield Setting(name, value if isinstance(value, int | float) else str(value), key.measure, given)


def assemble(
    spec: Spec,
    unit: str,
    halves: Sequence[Half],
    site: Site,
    materials: Sequence[Step] = (),
    forces: Sequence[Force] = (),
    notes: Sequence[str] = (),
) -> Detail:
    parts, bars = _joined(h.parts for h in halves), _joined(h.bars for h in halves)
    context, checks = _joined(h.context for h in halves), _joined(h.checks for h in halves)
    clashes = verify.clashes(parts, bars, context, site)
    if clashes or all(half.ok for half in halves):
        checks += (verify.clash_check(clashes),)
    chosen = (factors(spec) if materials else {}) | {k: v for half in halves for k, v in half.chosen.items()}
    calculation = Calculation(
        settings=tuple(_settings(spec, chosen)),
        materials=tuple(materials),
        values=_joined(h.values for h in halves),
        checks=checks,
        conditions=_joined(h.conditions for h in halves),
        forces=tuple(forces),
        assumptions=_joined(h.assumptions for h in halves),
        own_rules=_joined(h.own_rules for h in halves),
        not_checked=_joined(h.not_checked for h in halves),
        warnings=_joined([*(h.warnings for h in halves), verify.bending_warnings(bars)]),
    )
    return Detail(
        spec.kind,
        spec.title,
        unit,
        calculation,
        tuple(half.member for half in halves if half.member),
        parts,
        _joined(h.articles for h in halves),
        bars,
        context,
        tuple(clashes),
        _joined(h.sheets for h in halves),
        (*(("", words) for words in notes), *((h.name, words) for h in halves for words in h.notes)),
        at_fault=tuple(half.name for half in halves if not half.ok),
    )
