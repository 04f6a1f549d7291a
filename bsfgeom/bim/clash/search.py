"""Clashes of bars, tendons and cast-in parts, within one file or between two."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bsfgeom.bim.clash import gaps
from bsfgeom.bim.clash.crossings import is_flat_link, own_overlap
from bsfgeom.bim.reading.index import Indices
from bsfgeom.bim.reading.mapping import on_the_map
from bsfgeom.bim.reading.materials import is_glazing, material_names
from bsfgeom.bim.reading.shapes import BARS, PARTS, Placed, Shapes, Solid, Unread, Wire, needs_body, unread
from bsfgeom.bim.reading.source import FAULTS, Entity, Source, moved, named
from bsfgeom.model.distance import TOUCH
from bsfgeom.model.host import STUB
from bsfgeom.model.text import counted

Tell = Callable[[str, int, int], None]
PROXY = "IfcBuildingElementProxy"
_REINFORCEMENT = re.compile(r"re-?bar|reinforc(?!ed)|armering|bewehrung|wapening|armature|\b(?:Fe)?B500", re.IGNORECASE)


@dataclass(frozen=True)
class Finding:
    """The worst place between two elements. Where one element's bars, or one bar, clash, `a` is `b`."""

    a: str
    b: str
    names: tuple[str, str]
    distance: float
    point: tuple[float, ...]  # in the first file's world mm
    pieces: tuple[Placed, Placed]  # the two that are nearest there
    count: int = 1  # pairs of single bars or parts


@dataclass(frozen=True)
class Report:
    bars: int
    parts: int
    clashes: list[Finding]
    unread: list[Unread]
    warnings: list[str]


@dataclass(frozen=True)
class Steel:
    bars: list[Placed]  # each single one
    parts: list[Placed]
    unread: list[Unread]
    proxies: int  # elements of no class, which are not taken for steel


def _is_bar(shapes: Shapes, proxy: Entity) -> bool:
    try:
        words = f"{proxy.Name} {proxy.ObjectType} {material_names(proxy)}"
        return bool(_REINFORCEMENT.search(words)) or shapes.only_bars(proxy)
    except FAULTS:
        return False


def read_steel(source: Source, tell: Tell) -> Steel:
    shapes, missed = Shapes(source), []
    found: dict[tuple[str, ...], list[Placed]] = {BARS: [], PARTS: []}
    elements = {element.id(): (element, classes) for classes in found for element in source.elements(*classes)}
    proxies = [proxy for proxy in source.elements(PROXY) if proxy[6] is not None and proxy.Description != STUB]
    elements |= (as_bars := {proxy.id(): (proxy, BARS) for proxy in proxies if _is_bar(shapes, proxy)})
    for done, (element, classes) in enumerate(elements.values()):
        if done % 200 == 0:
            tell(f"Reading {source.path.name}", done, len(elements))
        try:
            if needs_body(element) and (classes is BARS or not is_glazing(element)):
                found[classes] += shapes.of(element)
        except FAULTS as error:
            missed.append(unread(element, error))
    if lost := source.lost(*BARS, *PARTS):
        missed.append(Unread("", f"{lost} bars or parts", "their lines in the file cannot be parsed"))
    return Steel(found[BARS], found[PARTS], missed, len(proxies) - len(as_bars))


def _groups(source: Source, steel: Steel) -> list[int]:
    """The parts of one assembly are made to fit together, and a mesh's wires are welded: these are not compared."""
    relations = (
        r for r in source.elements("IfcRelAggregates") if r.RelatingObject and r.RelatingObject.is_a("IfcElement")
    )
    wholes = {
        part.id(): whole for r in relations for whole in [r.RelatingObject.id()] for part in r.RelatedObjects or ()
    }
    meshes = {mesh.id() for mesh in source.elements("IfcReinforcingMesh")}
    numbers = (bar.element.id() for bar in steel.bars)
    bars = [next((n for n in (wholes.get(own, 0), own) if n in meshes), -1 - i) for i, own in enumerate(numbers)]
    return bars + [wholes.get(number := part.element.id(), number) for part in steel.parts]


def _through_themselves(bars: Sequence[Placed], warnings: list[str]) -> list[tuple[int, int, gaps.Gap]]:
    """Return each bar that runs through itself, as a clash with itself. Links that are drawn flat get one warning."""
    wires = {i: bar.shape for i, bar in enumerate(bars) if isinstance(bar.shape, Wire)}
    overlaps = {wire: gap for wire in set(wires.values()) if (gap := own_overlap(wire))}
    flat_links = set(filter(is_flat_link, overlaps))
    if count := sum(wire in flat_links for wire in wires.values()):
        warnings.append(
            f"Drawn flat, so that their own two ends overlap: {counted(count, 'closed link')}. That is not counted as "
            "a clash, since the ends spring past each other. They then take one more diameter of room."
        )
    found = []
    for i, wire in wires.items():
        if wire in overlaps and wire not in flat_links:
            distance, point = overlaps[wire]
            found.append((i, i, (distance, moved(bars[i].matrix, point))))
    return found


def find_clashes(sources: Sequence[Source], clearance: float, tell: Tell) -> Report:
    read, warnings = [read_steel(source, tell) for source in sources], []
    for source, steel in zip(sources, read, strict=True):
        if not (steel.bars or steel.parts):
            warnings.append(f"No steel was read from {source.path.name}, so nothing in it is compared.")
        if steel.proxies:
            warnings.append(
                f"{source.path.name} has {steel.proxies} proxies that do not look like bars. They are not compared."
            )
    items, *others = (steel.bars + steel.parts for steel in read)
    groups = [0] * len(items) + [1] * len(others[0]) if others else _groups(sources[0], read[0])
    if others:
        items += on_the_map(sources, items, others[0], clearance, warnings) if items and others[0] else others[0]
    bar_count, missed = sum(len(steel.bars) for steel in read), [item for steel in read for item in steel.unread]
    part_count = sum(len({part.element.id() for part in steel.parts}) for steel in read)
    if not items:
        return Report(0, 0, [], missed, warnings)
    group, reach = np.array(groups), clearance - TOUCH

    def wanted(a: Indices, b: Indices) -> np.ndarray:
        return np.asarray(group[a] != group[b])

    tell("Comparing", 0, 1)
    scene = gaps.Scene(items, reach)
    chunks, with_solids = scene.near(wanted)
    found = list(scene.wire_gaps(*chunks))
    if len(sources) == 1:
        found += _through_themselves(read[0].bars, warnings)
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
        a, b = items[i].element, items[j].element
        # Two bodies of one element may be two pictures of the same steel.
        if abs(distance) > TOUCH and (items[i].body == items[j].body or len(sources) > 1 or a.id() != b.id()):
            where, pieces = tuple(point.tolist()), (items[i], items[j])
            new = Finding(str(a.GlobalId), str(b.GlobalId), (named(a), named(b)), distance, where, pieces)
            old = worst.get((new.a, new.b))
            worst[new.a, new.b] = replace(old, count=old.count + 1) if old else new
    return Report(bar_count, part_count, list(worst.values()), missed, warnings)
