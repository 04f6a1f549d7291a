"""Gather rows into the beams and the column nodes that they are parts of."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from bsfgeom.inputs.keys.key import folded
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.keys.record import keys_of
from bsfgeom.inputs.keys.specs import PRESTRESS, BeamColumn, BsfSpec, Spec

S = TypeVar("S", bound=BsfSpec)
ONE_NODE = 1500.0  # beams whose tops lie closer than this load one stretch of their column
EVEN = 1.02  # the ratio of two ends' loads, up to which their beam counts as uniformly loaded
SAME = 1.0  # mm
_SECTION = ("beam_width", "beam_height", "ledges", "ledge_width", "ledge_height")
_OF_A_BEAM: tuple[str, ...] = (
    *_SECTION,
    "span",
    "concrete",
    "cover",
    "steel_grade",
    "main_bars",
    "top_bars",
    "link_diameter",
)
_OF_A_BEAM += tuple(name for name, key in keys_of(BsfSpec).items() if key.group == PRESTRESS)
_OF_A_COLUMN = ("column_width", "column_depth", "column_concrete", "column_bars")
_OTHER_WAY = {"left": "right", "right": "left", "column_width": "column_depth", "column_depth": "column_width"}


@dataclass(frozen=True)
class Problem:
    row: int
    key: str
    words: str
    measured: bool = False  # it lies in a model's geometry, not in what the user typed


@dataclass
class Elements:
    """Rows are named by their index. A key that one row of an element gives is filled in for the others."""

    specs: list[Spec]
    beams: list[tuple[int, int]] = field(default_factory=list)
    nodes: list[list[int]] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def _differ(a: object, b: object) -> bool:
    return abs(a - b) > SAME if isinstance(a, int | float) and isinstance(b, int | float) else a != b


def _shown(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)


def _share(found: Elements, keys: Mapping[int, str], element: str, seen: Callable[[int, Any], Any]) -> list[Problem]:
    """Give each row the value that any has under its key. `seen` turns a value to and from the first row's view."""
    specs = found.specs
    given = [(i, seen(i, getattr(specs[i], key))) for i, key in keys.items() if key in specs[i].given]
    if not given:
        return []
    (first, value), problems = given[0], []
    for i, other in given:
        if _differ(value, other):
            words = (
                f"is {_shown(seen(i, other))}, but {shown(specs[first].id)} is {element} and has {keys[first]} = "
                f"{_shown(seen(first, value))}. Give {_shown(seen(i, value))} here, or leave it out in one row."
            )
            problems.append(Problem(i, keys[i], words))
    for i in keys.keys() - dict(given).keys():
        specs[i] = specs[i].changed({keys[i]: seen(i, value)})
    return problems


def _same_quantity(found: Elements, rows: Sequence[int], element: str) -> None:
    first = found.specs[rows[0]]
    for i in rows:
        if (quantity := found.specs[i].quantity) != first.quantity:
            words = f"is {quantity}, but {shown(first.id)} is {element} and has {first.quantity}. Make them equal."
            found.problems.append(Problem(i, "quantity", words))


def _beam(found: Elements, ends: Mapping[int, BsfSpec]) -> None:
    (a, first), (b, second), *more = ends.items()
    twice = first.beam_end is not None and first.beam_end == second.beam_end
    if first.beam_guid and (more or twice):
        return  # a model tells which row is one too many
    if more or twice:
        remedy = "Give each beam a mark of its own, and use quantity for beams that are alike."
        words = f"is on a third row, after {shown(first.id)} and {shown(second.id)}, and a beam has two ends. {remedy}"
        same = f"is {first.beam_end} for {shown(first.id)} too, which has the same beam_mark. Give start and end."
        found.problems.append(Problem(more[0][0], "beam_mark", words) if more else Problem(b, "beam_end", same))
        return

    def seen(row: int, value: Any) -> Any:
        return _OTHER_WAY.get(value, value) if row == b and isinstance(value, str) else value

    measured = (key for key in _SECTION if key in first.given & second.given)
    if first.beam_guid and any(_differ(getattr(first, key), seen(b, getattr(second, key))) for key in measured):
        return  # a modelled beam may change its section along the span
    element = "the same beam's other end"
    for key in _OF_A_BEAM:
        told = _share(found, {a: key, b: key}, element, seen)
        hint = " Left and right are seen from each end's own support." * (key == "ledges")
        found.problems += [replace(problem, words=problem.words + hint) for problem in told]
    _same_quantity(found, (a, b), element)
    # Keys that come from the two rows have to suit each other too.
    clashing = {
        key: (i, words) for i in (a, b) if found.specs[i] is not ends[i] for key, words in found.specs[i].conflicts()
    }
    found.problems += [
        Problem(i, key, f"with the keys of the other end, it {words}") for key, (i, words) in clashing.items()
    ]
    light, heavy = sorted((a, b), key=lambda i: ends[i].load)
    if (first.span or second.span) and ends[heavy].load > EVEN * ends[light].load:
        found.specs[light] = found.specs[light].changed({"other_load": ends[heavy].load})
    found.beams.append((a, b))


def _nodes(found: Elements, boxes: Mapping[int, BeamColumn]) -> None:
    levelled = any(spec.beam_top_level is not None for spec in boxes.values())
    for key in ("column_face", *["beam_top_level"] * levelled):
        if lacking := [i for i, spec in boxes.items() if getattr(spec, key) is None]:
            words = "is missing, and other rows have this column_mark. Give it in each of them."
            found.problems += [Problem(i, key, words) for i in lacking]
            return
    nodes, below = list[list[int]](), -math.inf
    for i in sorted(boxes, key=lambda i: boxes[i].beam_top_level or 0):
        level = boxes[i].beam_top_level or 0
        if level - below >= ONE_NODE:
            nodes.append([])
        nodes[-1].append(i)
        below = level
    for rows in (sorted(node) for node in nodes if len(node) > 1):
        _node(found, {i: boxes[i] for i in rows})


def _node(found: Elements, boxes: Mapping[int, BeamColumn]) -> None:
    places: dict[object, int] = {}
    for i, spec in boxes.items():
        if (first := places.setdefault((spec.column_face, spec.beam_top_level, spec.column_offset), i)) != i:
            words = f"is that of {shown(boxes[first].id)}, on the same column. Give another face, or beam_top_level."
            found.problems.append(Problem(i, "column_face", words, bool(spec.support_guid)))
    element = "on the same column"
    for key in _OF_A_COLUMN:
        keys = {i: key if (spec.column_face or 0) % 2 else _OTHER_WAY.get(key, key) for i, spec in boxes.items()}
        for problem in _share(found, keys, element, lambda _, value: value):
            sized = key in _OTHER_WAY
            words = problem.words + " A face's width is the depth of the next face." * sized
            found.problems.append(
                replace(problem, words=words, measured=sized and bool(boxes[problem.row].support_guid))
            )
    _same_quantity(found, list(boxes), element)
    found.nodes.append(list(boxes))


def _grouped(found: Elements, rows: Mapping[int, S], guid_key: str, mark_key: str) -> list[dict[int, S]]:
    """A GlobalId goes before a mark, and a row with only a mark joins the rows that have both."""
    guids: dict[str, set[str]] = {}
    for spec in rows.values():
        if getattr(spec, mark_key) and getattr(spec, guid_key):
            guids.setdefault(getattr(spec, mark_key), set()).add(getattr(spec, guid_key))
    groups, spelt = dict[object, dict[int, S]](), {folded(mark): mark for mark in guids}
    for i, spec in rows.items():
        guid, mark = getattr(spec, guid_key), getattr(spec, mark_key)
        if not guid and mark:
            if (twin := spelt.setdefault(folded(mark), mark)) != mark and mark not in guids:
                words = f"differs from {shown(twin)} only in case or spaces. Spell them alike, or clearly apart."
                found.problems.append(Problem(i, mark_key, words))
            if len(known := guids.get(mark, ())) > 1:
                found.problems.append(Problem(i, guid_key, f"is missing, and {mark_key} names several. Give it."))
            guid = min(known, default=None)
        if guid or mark:
            groups.setdefault(guid or (mark,), {})[i] = spec
    return list(groups.values())


def gather(specs: Sequence[Spec]) -> Elements:
    found, rows = Elements(list(specs)), list(enumerate(specs))
    beams = _grouped(found, {i: s for i, s in rows if isinstance(s, BsfSpec)}, "beam_guid", "beam_mark")
    boxed = {i: s for i, s in rows if isinstance(s, BeamColumn) and (s.column_mark or s.column_face)}
    columns = _grouped(found, boxed, "support_guid", "column_mark")
    for ends in (ends for ends in beams if len(ends) > 1):
        _beam(found, ends)
    for boxes in (boxes for boxes in columns if len(boxes) > 1):
        _nodes(found, boxes)
    return found


def tied_to(specs: Sequence[Spec], rows: Collection[int]) -> list[int]:
    """These rows, and all that they reach through beams and nodes."""
    found, reached = gather(specs), set(rows)
    groups = [set(group) for group in (*found.beams, *found.nodes)]
    while more := {i for group in groups if group & reached for i in group} - reached:
        reached |= more
    return sorted(reached)


def by_itself(spec: Spec) -> Spec:
    """The row as part of no element."""
    named = spec.given & {"beam_guid", "beam_mark", "support_guid", "column_mark"}
    return evenly_loaded(spec).changed(dict.fromkeys(named))


def evenly_loaded(spec: Spec) -> Spec:
    return spec.changed({"other_load": 0}) if getattr(spec, "other_load", 0) else spec
