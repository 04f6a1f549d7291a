"""Clashes of bars, tendons and cast-in parts, within one file or between two."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bsfgeom.bim import gaps
from bsfgeom.bim.index import Indices
from bsfgeom.bim.shapes import BARS, PARTS, Placed, Shapes, Solid, Unread, Wire, has_body, unread
from bsfgeom.bim.source import FAULTS, Source, moved, named
from bsfgeom.model.distance import TOUCH

Tell = Callable[[str, int, int], None]


@dataclass(frozen=True)
class Finding:
    """The worst place between two elements. Bars of one element can clash too: then `a` is `b`."""

    a: str
    b: str
    names: tuple[str, str]
    distance: float
    point: tuple[float, ...]  # in world mm
    count: int = 1  # pairs of single bars or parts


@dataclass(frozen=True)
class Report:
    bars: int
    parts: int
    clashes: list[Finding]
    unread: list[Unread]


def read_steel(source: Source, tell: Tell) -> tuple[list[Placed], list[Placed], list[Unread]]:
    """The single bars, the parts, and what could not be read."""
    shapes, missed = Shapes(source), []
    found: dict[tuple[str, ...], list[Placed]] = {BARS: [], PARTS: []}
    elements = {element.id(): (element, classes) for classes in found for element in source.elements(*classes)}
    for done, (element, classes) in enumerate(elements.values()):
        if done % 200 == 0:
            tell(f"Reading {source.path.name}", done, len(elements))
        try:
            if has_body(element):
                found[classes] += shapes.of(element)
        except FAULTS as error:
            missed.append(unread(element, error))
    if lost := source.lost(*BARS, *PARTS):
        missed.append(Unread("", f"{lost} bars or parts", "their lines in the file cannot be parsed"))
    return found[BARS], found[PARTS], missed


def _units(source: Source, parts: Sequence[Placed]) -> list[int]:
    """The parts of one assembly are made to fit together, and are not compared."""
    relations = (
        r for r in source.elements("IfcRelAggregates") if r.RelatingObject and r.RelatingObject.is_a("IfcElement")
    )
    wholes = {
        part.id(): whole for r in relations for whole in [r.RelatingObject.id()] for part in r.RelatedObjects or ()
    }
    return [wholes.get(number := part.element.id(), number) for part in parts]


def find_clashes(sources: Sequence[Source], clearance: float, tell: Tell) -> Report:
    items: list[Placed] = []
    groups: list[int] = []
    bar_count, part_count, missed = 0, 0, list[Unread]()
    for side, source in enumerate(sources):
        bars, parts, not_read = read_steel(source, tell)
        items += bars + parts
        own = [*range(-len(bars), 0), *_units(source, parts)]
        groups += own if len(sources) == 1 else [side] * len(own)
        bar_count, part_count, missed = (
            bar_count + len(bars),
            part_count + len({p.element.id() for p in parts}),
            missed + not_read,
        )
    if not items:
        return Report(0, 0, [], missed)
    group, reach = np.array(groups), clearance - TOUCH

    def wanted(a: Indices, b: Indices) -> np.ndarray:
        return np.asarray(group[a] != group[b])

    tell("Comparing", 0, 1)
    scene = gaps.Scene(items, reach)
    chunks, with_solids = scene.near(wanted)
    found = list(scene.wire_gaps(*chunks))
    known: dict[tuple[object, ...], gaps.Gap | None] = {}  # models repeat the same pair in the same position
    for done, (i, j) in enumerate(with_solids):
        if done % 200 == 0:
            tell("Comparing", done, len(with_solids))
        moving, fixed = items[i], items[j]
        assert isinstance(fixed.shape, Solid)
        turn = fixed.matrix[:3, :3].T
        relative = np.column_stack([turn @ moving.matrix[:3, :3], turn @ (moving.matrix[:3, 3] - fixed.matrix[:3, 3])])
        key = (moving.shape, fixed.shape, (relative.round(6) + 0.0).tobytes())
        if key not in known and isinstance(moving.shape, Wire):
            known[key] = gaps.wire_to_solid(
                moved(relative, moving.shape.points), moving.shape.radius, fixed.shape, reach
            )
        elif key not in known and isinstance(moving.shape, Solid):
            known[key] = gaps.solid_to_solid(moving.shape, relative, fixed.shape, reach)
        if gap := known[key]:
            found.append((min(i, j), max(i, j), (gap[0], moved(fixed.matrix, gap[1]))))

    worst: dict[tuple[str, str], Finding] = {}
    for i, j, (distance, point) in sorted(found, key=lambda item: (round(item[2][0], 2), item[:2])):
        if abs(distance) > TOUCH:
            a, b = items[i].element, items[j].element
            new = Finding(str(a.GlobalId), str(b.GlobalId), (named(a), named(b)), distance, tuple(point.tolist()))
            old = worst.get((new.a, new.b))
            worst[new.a, new.b] = replace(old, count=old.count + 1) if old else new
    return Report(bar_count, part_count, list(worst.values()), missed)
