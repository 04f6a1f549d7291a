"""Design and detail one connection of any kind, and find the sizes that would cure a failure."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from bsfgeom.connections import bsf, wall
from bsfgeom.inputs.specs import BeamBeam, BeamColumn, Spec, WallJoint
from bsfgeom.model.calculation import Check
from bsfgeom.model.detail import Detail
from bsfgeom.model.site import Site

STEP = 50.0
GROWTH = (1, 2, 4, 8, 16)  # steps


@dataclass(frozen=True)
class _Kind:
    connect: Callable[[Any, Site], Detail]
    sizes: Mapping[str, tuple[str, ...]]  # for each member, the input keys that a cure may raise


_BEAM = {"beam": ("beam_width", "beam_height")}
_KINDS: dict[type[Spec], _Kind] = {
    BeamColumn: _Kind(bsf.connect, _BEAM | {"column": ("column_width", "column_depth")}),
    BeamBeam: _Kind(bsf.connect, _BEAM | {"support": ("support_width", "support_height")}),
    WallJoint: _Kind(wall.connect, {}),
}


def design(spec: Spec, site: Site | None = None) -> Detail:
    return _KINDS[type(spec)].connect(spec, site or Site())


def cured(failed: Detail, cure: str) -> Detail:
    return replace(failed, calculation=replace(failed.calculation, cure=cure))


def with_cure(spec: Spec, failed: Detail, *, alone: bool = True) -> Detail:
    """The failure, with sizes that were tried and pass, where there are any. They are tried on this row by itself."""
    changes = _cure(_KINDS[type(spec)], spec, failed)
    return cured(failed, f"{'It' if alone else 'By itself, it'} passes with {changes}." if changes else "")


def _beyond_size(check: Check) -> bool:
    """The maker's limits and ratings hold in a member of any size."""
    return check.basis == "maker" and check.topic != "detailing" and check.name not in ("beam width", "beam height")


def _cure(kind: _Kind, spec: Spec, failed: Detail) -> str:
    """Grow the members that fail until the connection passes, then take back what it can do without."""
    given = {s.key: s.value for s in failed.calculation.settings if isinstance(s.value, int | float)}
    pinned = {"unit": failed.unit} if kind.sizes else {}

    def attempt(sizes: Mapping[str, float]) -> Detail:
        return kind.connect(spec.model_copy(update={**pinned, **sizes}), Site())

    steps: dict[str, int] = {}
    sizes: dict[str, float] = {}
    detail = failed
    while not detail.ok:
        members = [m for m in detail.at_fault if m in kind.sizes and steps.get(m, 0) < len(GROWTH)]
        if not members or any(map(_beyond_size, detail.failures)):
            return ""
        for member in members:
            growth, steps[member] = STEP * GROWTH[steps.get(member, 0)], steps.get(member, 0) + 1
            sizes |= {key: STEP * (given[key] // STEP) + growth for key in kind.sizes[member]}
        detail = attempt(sizes)
    for key in list(sizes):
        for smaller in dict.fromkeys((given[key], STEP * ((given[key] + sizes[key]) / 2 // STEP))):
            if given[key] <= smaller < sizes[key] and attempt(sizes | {key: smaller}).ok:
                sizes[key] = smaller
                break
    changes = [f"{key} = {value:g}" for key, value in sizes.items() if value != given[key]]
    return " and ".join(changes)
