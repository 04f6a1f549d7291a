"""Find a change of input with which a failing connection passes. Every remedy that is named has been tried."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from bsfgeom.design.bender import Bender
from bsfgeom.detailing.beam.layout import BeamLayout
from bsfgeom.detailing.beam.places import all_given, in_words
from bsfgeom.detailing.routing.shapes import down_to, up_to
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.inputs.keys.specs import BsfSpec
from bsfgeom.model.calculation import Check
from bsfgeom.model.concrete import CUBE_STRENGTHS
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.site import Site
from bsfgeom.products.bsf.bar_moves import moves, without_places
from bsfgeom.products.bsf.trials import Changes, Trials, Value
from bsfgeom.products.bsf.units import lay_out_end

STEP = 50.0  # mm in which sizes are proposed
GROWTH = (1, 2, 4, 8, 16)  # the steps by which a member grows, trial by trial
OFFSET_STEP = 10
COVER_STEP = 5
USUAL_GAP = 20.0
MOST_MOVES = 40  # of given bars, that are tried
_TOO_LITTLE_STEEL = ("bottom_steel", "bottom_steel_beyond_the_tails", "main_bar_steel")  # ids of checks


class _MemberKeys(NamedTuple):
    """The input keys that a remedy may change in one member."""

    sizes: tuple[str, ...]
    concrete: str
    off_centre: str | None = None  # that moves the box away from where a support holds it best


# By the member's name. A new kind of support gets a line here.
_KEYS = {
    "beam": _MemberKeys(("beam_width", "beam_height"), "concrete"),
    "column": _MemberKeys(("column_width", "column_depth"), "column_concrete", "column_offset"),
    "support": _MemberKeys(("support_width", "support_height"), "support_concrete", "support_rise"),
}
_CLASS_KEYS = {f"{member}_concrete_class": keys.concrete for member, keys in _KEYS.items()}  # by a check's id
_BOND_COVER_CHECKS = [f"{member}_cover_for_bond" for member in _KEYS]


def find_remedy(row: BsfSpec, failed: ConnectionDesign, *, alone: bool, hindered: bool) -> str:
    """Return the words for a remedy, or nothing where none is found. Changes are tried on this row by itself."""
    if any(check.id == "column_depth_for_two_boxes" for check in failed.failures):
        return ""  # it passes by itself, and that check names its remedy
    by_itself = alone and not hindered
    trials = Trials(row, failed, as_it_failed=by_itself)
    if mandrels := _other_mandrels(row, trials):
        return mandrels

    if not hindered and "beam" in failed.at_fault and (places := _other_places(row, trials)):
        return places

    limits = _limits(row, failed.failures)
    if not limits and not by_itself and trials.passes({}):
        if hindered and any(check.id in _TOO_LITTLE_STEEL for check in failed.failures):
            return ""  # the model's own bars fall short, and the check says where
        if hindered:
            return "It passes without the model's steel that is in its way: move that, or leave it out."
        return "It passes by itself, but not with the long bars and links of the beam's other end. Give main_bars."

    options = ", or with ".join(_in_words(changes) for changes in _options(trials, limits))
    if not options:
        return ""
    return f"It passes with {options}." if by_itself else f"By itself, it passes with {options}."


def _other_mandrels(row: BsfSpec, trials: Trials) -> str:
    """Return the remedy for a row that fails only since the project's bender lacks a mandrel."""
    if not row.bender:
        return ""
    with_any_mandrel = lay_out_end(row.changed({"bender": ()}), Site()).design
    if not with_any_mandrel.ok:
        return ""
    lacking = [check.remedy for check in Bender(row.bender).check(with_any_mandrel.bars) if not check.ok]
    if lacking and not trials.passes({}):
        return f"It passes with other mandrels. {lacking[0]}"
    return ""


def _other_places(row: BsfSpec, trials: Trials) -> str:
    """Return the remedy for a row that fails only since its own steel lies where it is given."""
    freed = without_places(row)
    if not freed or trials.passes({}) or not lay_out_end(row.changed(freed), Site()).design.ok:
        return ""
    for move in islice(moves(row), MOST_MOVES):
        changes = {move.key: move.steel}
        if trials.passes(changes):
            return f"The least change that was found moves {move.words}. It passes with {_in_words(changes)}."
    return f"No single move makes room. Nearest to the centre is {_innermost(row)}. It passes with {_in_words(freed)}."


def _innermost(row: BsfSpec) -> str:
    """Name the given bar that lies nearest to the centre, where the saddles need their room."""
    return f"the {in_words(min(all_given(row), key=lambda bar: abs(bar.u)), row.section)}"


def _options(trials: Trials, limits: Changes) -> list[Changes]:
    """Return the remedy of larger members, and that of a box which sits nearer its support's centre."""
    grown = _grown(trials, limits)
    support_sizes = _KEYS[trials.support].sizes
    moved = _moved(trials, {key: value for key, value in (grown or limits).items() if key not in support_sizes})
    if grown and moved and moved.keys() > grown.keys():
        return [grown]  # moving the box would only come on top of it
    return [changes for changes in (grown, moved) if changes]


def _limits(row: BsfSpec, faults: Iterable[Check]) -> dict[str, Value]:
    """Return the changes for the faults that a larger member would not mend, or only at an absurd size."""
    changes: dict[str, Value] = {}
    for check in faults:
        lacking = check.demand.value - check.capacity.value
        if check.id in _CLASS_KEYS:
            f_ck = int(check.demand.value)
            changes[_CLASS_KEYS[check.id]] = f"C{f_ck}/{CUBE_STRENGTHS[f_ck]}"
        elif check.id == "joint_gap_from_10_to_30":
            changes["gap"] = USUAL_GAP
        elif check.id in _BOND_COVER_CHECKS:
            changes["cover"] = up_to(row.cover + lacking, COVER_STEP)
        elif check.id == "room_for_c1_round_the_load":
            changes["cover"] = down_to(row.cover - lacking, COVER_STEP)
        elif check.id in _TOO_LITTLE_STEEL and row.main_bars and not row.strands:
            changes["main_bars"] = None
    return changes


def _beyond_size(check: Check) -> bool:
    """Say whether it is one of the maker's limits and ratings, which hold in a member of any size."""
    return check.basis == "maker" and check.topic != "detailing" and check.id not in ("beam_width", "beam_height")


def _grown(trials: Trials, changes: Changes) -> Changes | None:
    """Grow the members that fail until the connection passes, and then take back what it can do without."""
    times_grown: Counter[str] = Counter()
    sizes: dict[str, float] = {}
    while faults := trials.faults({**changes, **sizes}):
        checks = [check for of_member in faults.values() for check in of_member]
        limits = _limits(trials.row.changed(changes), checks)
        if limits.keys() - changes.keys():
            changes = {**limits, **changes}
            continue
        can_grow = [member for member in faults if times_grown[member] < len(GROWTH)]
        if not can_grow or "cover" in limits or any(_beyond_size(check) for check in checks):
            return None
        for member in can_grow:
            for key in _KEYS[member].sizes:
                sizes[key] = STEP * (trials.figure(key) // STEP) + STEP * GROWTH[times_grown[member]]
            times_grown[member] += 1
    return _with_named_bars(trials, {**changes, **_trimmed(trials, changes, sizes)})


def _trimmed(trials: Trials, changes: Changes, passing_sizes: dict[str, float]) -> dict[str, float]:
    """Try each size as it was, and else halfway back. Return those that still have to change."""
    sizes = dict(passing_sizes)
    for key in sizes:
        original = trials.figure(key)
        halfway = STEP * ((original + sizes[key]) / 2 // STEP)
        for smaller in (original, halfway):
            if original <= smaller < sizes[key] and trials.passes({**changes, **sizes, key: smaller}):
                sizes[key] = smaller
                break
    return {key: size for key, size in sizes.items() if size != trials.figure(key)}


def _with_named_bars(trials: Trials, changes: Changes) -> Changes:
    """In place of main bars that are left out, name those that were then assumed, if they pass as given ones."""
    if "main_bars" not in changes:
        return changes
    beam = trials.beam(changes)
    if not isinstance(beam, BeamLayout):
        return changes
    named = {**changes, "main_bars": BarSet.of(bar.diameter for bar in beam.bottom.mains.ours)}
    return named if trials.passes(named) else changes


def _moved(trials: Trials, changes: Changes) -> Changes | None:
    """Add the greatest offset of the column, or the least drop of the supporting beam, that passes."""
    key = _KEYS[trials.support].off_centre
    if key is None:
        return None
    original = trials.figure(key)
    if not original or not trials.passes({**changes, key: 0.0}):
        return None
    sign = 1 if original > 0 else -1
    options = [float(sign * size) for size in range(0, math.ceil(abs(original)), OFFSET_STEP)]
    first_failing = bisect_left(options, True, key=lambda size: not trials.passes({**changes, key: size}))
    return {**changes, key: options[first_failing - 1]}


def _in_words(changes: Changes) -> str:
    told = []
    for key, value in changes.items():
        if value is None:
            told.append(f"{key} left out")
        elif isinstance(value, int | float):
            told.append(f"{key} = {value:g}")
        else:
            told.append(f"{key} = {value}")
    return " and ".join(told)
