"""Find a change of input with which a failing connection passes. Every cure that is named has been tried."""

from __future__ import annotations

import math
from bisect import bisect_left
from dataclasses import replace

from bsfgeom import catalog
from bsfgeom.connections.beams import End
from bsfgeom.connections.bsf import Loaded, lay
from bsfgeom.design.bender import Bender
from bsfgeom.detailing.beam.layout import BeamLayout
from bsfgeom.detailing.column.checking import TWO_BOXES
from bsfgeom.detailing.results import Refusal
from bsfgeom.inputs.specs import BeamColumn, BsfSpec, Spec
from bsfgeom.model.calculation import Check
from bsfgeom.model.concrete import CUBE_STRENGTHS
from bsfgeom.model.detail import Detail
from bsfgeom.model.site import Site

STEP = 50.0
GROWTH = (1, 2, 4, 8, 16)  # steps
OFFSET_STEP = 10
_SIZES = {
    "beam": ("beam_width", "beam_height"),
    "column": ("column_width", "column_depth"),
    "support": ("support_width", "support_height"),
}
_CLASSES = {"beam": "concrete", "column": "column_concrete", "support": "support_concrete"}
Changes = dict[str, float | str]


def cured(failed: Detail, cure: str) -> Detail:
    return failed.recalculated(replace(failed.calculation, cure=cure))


def _beyond_size(check: Check) -> bool:
    """The maker's limits and ratings hold in a member of any size."""
    return check.basis == "maker" and check.topic != "detailing" and check.name not in ("beam width", "beam height")


def _limits(failed: Detail) -> Changes:
    """That are broken whatever the sizes."""
    changes: Changes = {}
    for check in failed.failures:
        if check.name.endswith(" concrete class"):
            f_ck = int(check.demand.value)
            changes[_CLASSES[check.name.split()[0]]] = f"C{f_ck}/{CUBE_STRENGTHS[f_ck]}"
        elif check.name.startswith("joint gap"):
            changes["gap"] = 20.0
    return changes


class _Trials:
    """With the failure's own unit, and nothing round the connection."""

    def __init__(self, spec: BsfSpec, failed: Detail) -> None:
        self.spec, self.unit = spec, catalog.units()[failed.unit]
        self.given = {s.key: s.value for s in failed.calculation.settings if isinstance(s.value, int | float)}
        self._beams: dict[object, BeamLayout | Refusal] = {}
        self._faults: dict[object, dict[str, list[Check]]] = {}

    def faults(self, changes: Changes) -> dict[str, list[Check]]:
        """By member. A beam end is laid out once for all the supports that are tried with it."""
        if (key := tuple(sorted(changes.items()))) not in self._faults:
            spec = self.spec.model_copy(update=changes)
            loaded = Loaded.of(spec, self.unit, Site())
            held_by, found = loaded.carrier.name, {loaded.carrier.name: loaded.carrier.first().failures}
            if not found[held_by]:
                side = str((End(spec).beam_side, loaded.design.lever.value))
                beam = self._beams[side] = self._beams.get(side) or loaded.lay_beam(hasty=True)
                found = {
                    "beam": loaded.findings(beam).failures,
                    held_by: loaded.carrier.findings(loaded.lay_support(beam)).failures,
                }
            self._faults[key] = {member: checks for member, checks in found.items() if checks}
        return self._faults[key]

    def passes(self, changes: Changes) -> bool:
        return not self.faults(changes)

    def grown(self, changes: Changes) -> Changes | None:
        """Grow the members that fail until the connection passes, then take back what it can do without."""
        steps, sizes = dict[str, int](), dict[str, float]()
        while faults := self.faults({**changes, **sizes}):
            members = [member for member in faults if steps.get(member, 0) < len(GROWTH)]
            if not members or any(_beyond_size(check) for checks in faults.values() for check in checks):
                return None
            for member in members:
                growth, steps[member] = STEP * GROWTH[steps.get(member, 0)], steps.get(member, 0) + 1
                sizes |= {key: STEP * (self.given[key] // STEP) + growth for key in _SIZES[member]}
        for key, given in ((key, self.given[key]) for key in list(sizes)):
            for smaller in dict.fromkeys((given, STEP * ((given + sizes[key]) / 2 // STEP))):
                if given <= smaller < sizes[key] and self.passes({**changes, **sizes, key: smaller}):
                    sizes[key] = smaller
                    break
        return {**changes, **{key: size for key, size in sizes.items() if size != self.given[key]}}

    def moved(self, changes: Changes) -> Changes | None:
        """With the greatest offset, or the least drop of the support, that passes."""
        key = "column_offset" if isinstance(self.spec, BeamColumn) else "support_rise"
        given = self.given[key]
        if not given or not self.passes({**changes, key: 0.0}):
            return None
        options = [math.copysign(size, given) + 0.0 for size in range(0, math.ceil(abs(given)), OFFSET_STEP)]
        first_failing = bisect_left(options, True, key=lambda size: not self.passes({**changes, key: size}))
        return {**changes, key: options[first_failing - 1] + 0.0}


def _told(changes: Changes) -> str:
    return " and ".join(
        f"{key} = {value if isinstance(value, str) else format(value, 'g')}" for key, value in changes.items()
    )


def with_cure(spec: Spec, failed: Detail, *, alone: bool = True, hindered: bool = False) -> Detail:
    """The changes are tried on this row by itself. It is `hindered` where a model has steel round it."""
    if not isinstance(spec, BsfSpec) or any(check.name == TWO_BOXES for check in failed.failures):
        return failed
    trials, changes = _Trials(spec, failed), _limits(failed)
    if spec.bender and (free := lay(spec.model_copy(update={"bender": ()}), Site()).detail).ok:
        lacking = [check.cure for check in Bender(spec.bender).check(free.bars) if not check.ok]
        if lacking and not trials.passes({}):
            return cured(failed, f"It passes with other mandrels. {lacking[0]}")
    if not changes and (hindered or not alone) and trials.passes({}):
        cure = "It passes without the model's steel that is in its way: move that, or leave it out."
        shared = "It passes by itself, but not with the long bars and links of the beam's other end. Give main_bars."
        return cured(failed, cure if hindered else shared)
    sized = trials.grown(changes)
    moved = trials.moved(
        {key: v for key, v in (sized or changes).items() if key not in (*_SIZES["column"], *_SIZES["support"])}
    )
    moved = None if sized and moved and moved.keys() > sized.keys() else moved
    options = ", or with ".join(_told(option) for option in (sized, moved) if option)
    return (
        cured(failed, f"{'It' if alone and not hindered else 'By itself, it'} passes with {options}.")
        if options
        else failed
    )
