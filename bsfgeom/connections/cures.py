"""Find a change of input with which a failing connection passes. Every remedy that is named has been tried."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import replace

from bsfgeom import catalog
from bsfgeom.connections.beams import End
from bsfgeom.connections.bsf import Loaded, lay
from bsfgeom.design.beam_column import ROOM_FOR_C1
from bsfgeom.design.bender import Bender
from bsfgeom.design.bottom_steel import TOO_FEW
from bsfgeom.detailing.beam.layout import BeamLayout
from bsfgeom.detailing.column.checking import TWO_BOXES
from bsfgeom.detailing.results import Refusal, no_room
from bsfgeom.detailing.routing.shapes import down_to, up_to
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.inputs.keys.specs import BeamColumn, BsfSpec, Spec
from bsfgeom.model.calculation import Check
from bsfgeom.model.concrete import CUBE_STRENGTHS
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.site import Site

STEP = 50.0
GROWTH = (1, 2, 4, 8, 16)  # steps
OFFSET_STEP = 10
COVER_STEP = 5
_SIZES = {
    "beam": ("beam_width", "beam_height"),
    "column": ("column_width", "column_depth"),
    "support": ("support_width", "support_height"),
}
_CLASSES = {"beam": "concrete", "column": "column_concrete", "support": "support_concrete"}
Changes = dict[str, float | str | BarSet | None]  # with None, the key is left out
Faults = dict[str, list[Check]]  # by member


def cured(failed: ConnectionDesign, remedy: str) -> ConnectionDesign:
    return failed.recalculated(replace(failed.calculation, remedy=remedy))


def _beyond_size(check: Check) -> bool:
    """The maker's limits and ratings hold in a member of any size."""
    return check.basis == "maker" and check.topic != "detailing" and check.name not in ("beam width", "beam height")


def _limits(spec: BsfSpec, faults: Iterable[Check]) -> Changes:
    """What a larger member would not mend, or only at an absurd size."""
    changes: Changes = {}
    for check in faults:
        lacking = check.demand.value - check.capacity.value
        if check.name.endswith(" concrete class"):
            f_ck = int(check.demand.value)
            changes[_CLASSES[check.name.split()[0]]] = f"C{f_ck}/{CUBE_STRENGTHS[f_ck]}"
        elif check.name.startswith("joint gap"):
            changes["gap"] = 20.0
        elif check.name.endswith(" cover for bond"):
            changes["cover"] = up_to(spec.cover + lacking, COVER_STEP)
        elif check.name == ROOM_FOR_C1:
            changes["cover"] = down_to(spec.cover - lacking, COVER_STEP)
        elif check.name in ("bottom steel", "main bar steel") and spec.main_bars and not spec.strands:
            changes["main_bars"] = None
    return changes


class _Trials:
    """With the failure's own unit, and nothing round the connection."""

    def __init__(self, spec: BsfSpec, failed: ConnectionDesign) -> None:
        self.spec, self.unit = spec, catalog.units()[failed.unit]
        self.given = {s.key: s.value for s in failed.calculation.settings if isinstance(s.value, int | float)}
        self._beams: dict[object, BeamLayout | Refusal] = {}
        self._faults: dict[object, Faults] = {}
        self._support_first = "beam" not in failed.at_fault

    def known_to_fail(self, failed: ConnectionDesign) -> None:
        """The row is as it would be tried, so it need not be tried again."""
        self._faults[frozenset()] = {member: list(failed.failures) for member in failed.at_fault}

    def _loaded(self, changes: Changes) -> Loaded:
        return Loaded.of(self.spec.changed(changes), self.unit, Site())

    def _beam(self, loaded: Loaded) -> BeamLayout | Refusal:
        """It is laid out once for all the supports that are tried with it."""
        if (side := str((End(loaded.design.spec).beam_side, loaded.design.lever.value))) not in self._beams:
            self._beams[side] = loaded.lay_beam(hasty=True)
        return self._beams[side]

    def _tried(self, changes: Changes) -> Faults:
        loaded = self._loaded(changes)
        if faults := loaded.support_faults() if self._support_first else loaded.carrier.first().failures:
            return {loaded.carrier.name: faults}
        found = loaded.findings(beam := self._beam(loaded))
        if found.ok and "main_bars" in changes and any(condition.name == TOO_FEW for condition in found.conditions):
            return {"beam": [no_room("beam", "enough main bars", "the saddles")]}
        return {"beam": found.failures, loaded.carrier.name: loaded.carrier.findings(loaded.lay_support(beam)).failures}

    def faults(self, changes: Changes) -> Faults:
        key = frozenset((key, value) for key, value in changes.items() if value != self.given.get(key, ""))
        if key not in self._faults:
            self._faults[key] = {member: checks for member, checks in self._tried(changes).items() if checks}
        return self._faults[key]

    def passes(self, changes: Changes) -> bool:
        return not self.faults(changes)

    def grown(self, changes: Changes) -> Changes | None:
        """Grow the members that fail until the connection passes, then take back what it can do without."""
        steps, sizes = dict[str, int](), dict[str, float]()
        while faults := self.faults({**changes, **sizes}):
            checks = [check for checks in faults.values() for check in checks]
            if (limits := _limits(self.spec.changed(changes), checks)).keys() - changes.keys():
                changes = limits | changes
                continue
            members = [member for member in faults if steps.get(member, 0) < len(GROWTH)]
            if not members or "cover" in limits or any(map(_beyond_size, checks)):
                return None
            for member in members:
                growth, steps[member] = STEP * GROWTH[steps.get(member, 0)], steps.get(member, 0) + 1
                sizes |= {key: STEP * (self.given[key] // STEP) + growth for key in _SIZES[member]}
        for key, given in ((key, self.given[key]) for key in list(sizes)):
            for smaller in dict.fromkeys((given, STEP * ((given + sizes[key]) / 2 // STEP))):
                if given <= smaller < sizes[key] and self.passes({**changes, **sizes, key: smaller}):
                    sizes[key] = smaller
                    break
        return self._with_bars(changes | {key: size for key, size in sizes.items() if size != self.given[key]})

    def _with_bars(self, changes: Changes) -> Changes:
        """In place of the main bars that are left out, those that were then assumed, if they pass as given ones."""
        if "main_bars" not in changes or not isinstance(beam := self._beam(self._loaded(changes)), BeamLayout):
            return changes
        given = changes | {"main_bars": BarSet.of(spot.diameter for spot in beam.bottom.mains.ours)}
        return given if self.passes(given) else changes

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
        f"{key} left out" if value is None else f"{key} = {format(value, 'g' * isinstance(value, int | float))}"
        for key, value in changes.items()
    )


def with_cure(spec: Spec, failed: ConnectionDesign, *, alone: bool = True, hindered: bool = False) -> ConnectionDesign:
    """The changes are tried on this row by itself. It is `hindered` where a model has steel round it."""
    if not isinstance(spec, BsfSpec) or any(check.name == TWO_BOXES for check in failed.failures):
        return failed
    trials, changes = _Trials(spec, failed), _limits(spec, failed.failures)
    if alone and not hindered:
        trials.known_to_fail(failed)
    if spec.bender and (free := lay(spec.changed({"bender": ()}), Site()).detail).ok:
        lacking = [check.remedy for check in Bender(spec.bender).check(free.bars) if not check.ok]
        if lacking and not trials.passes({}):
            return cured(failed, f"It passes with other mandrels. {lacking[0]}")
    if not changes and (hindered or not alone) and trials.passes({}):
        remedy = "It passes without the model's steel that is in its way: move that, or leave it out."
        shared = "It passes by itself, but not with the long bars and links of the beam's other end. Give main_bars."
        return cured(failed, remedy if hindered else shared)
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
