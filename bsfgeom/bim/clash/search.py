"""Clashes of bars, tendons and cast-in parts, within one file or between two."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bsfgeom.bim.clash.crossings import is_flat_link, own_overlap
from bsfgeom.bim.clash.scene import ItemGap, Scene
from bsfgeom.bim.clash.solid_gaps import SolidGaps
from bsfgeom.bim.clash.steel import TELL_EVERY, Steel, read_steel
from bsfgeom.bim.reading.mapping import on_the_map
from bsfgeom.bim.reading.shapes import Placed, Unread, Wire
from bsfgeom.bim.reading.source import Source, named
from bsfgeom.model.distance import TOUCH
from bsfgeom.model.text import counted
from bsfgeom.progress import Progress


@dataclass(frozen=True)
class Finding:
    """The worst place between two elements. Where one element's bars, or one bar, clash, `a` is `b`."""

    a: str  # a GlobalId
    b: str
    names: tuple[str, str]
    distance: float  # below zero for an overlap
    point: tuple[float, ...]  # in the first file's world mm
    pieces: tuple[Placed, Placed]  # the two that are nearest there
    count: int = 1  # pairs of single bars or parts


@dataclass(frozen=True)
class Report:
    """What a search read, and what it found."""

    bars: int
    parts: int
    clashes: list[Finding]  # the worst first
    unread: list[Unread]
    warnings: list[str]


def find_clashes(sources: Sequence[Source], clearance: float, tell: Progress) -> Report:
    """Find the steel that overlaps or has less than `clearance`, within one file or between two."""
    steels = [read_steel(source, tell) for source in sources]
    warnings: list[str] = []
    for source, steel in zip(sources, steels, strict=True):
        warnings += _not_compared(source, steel)
    if len(sources) == 1:
        clashes, more_warnings = _within_one_file(sources[0], steels[0], clearance, tell)
    else:
        clashes, more_warnings = _between_two_files(sources, steels, clearance, tell)
    return Report(
        bars=sum(len(steel.bars) for steel in steels),
        parts=sum(steel.part_count for steel in steels),
        clashes=clashes,
        unread=[item for steel in steels for item in steel.unread],
        warnings=warnings + more_warnings,
    )


def _not_compared(source: Source, steel: Steel) -> Iterator[str]:
    if not (steel.bars or steel.parts):
        yield f"No steel was read from {source.path.name}, so nothing in it is compared."
    if steel.proxies:
        yield f"{source.path.name} has {steel.proxies} proxies that do not look like bars. They are not compared."


def _within_one_file(source: Source, steel: Steel, clearance: float, tell: Progress) -> tuple[list[Finding], list[str]]:
    """Return the clashes in one file, and any warnings."""
    items = steel.items
    gaps = _gaps(items, _groups(source, steel), clearance, tell)
    gaps = [each for each in gaps if not _may_be_the_same_steel(items[each.first], items[each.second])]
    own_overlaps, warnings = _through_themselves(steel.bars)
    return _worst(items, gaps + own_overlaps), warnings


def _between_two_files(
    sources: Sequence[Source], steels: Sequence[Steel], clearance: float, tell: Progress
) -> tuple[list[Finding], list[str]]:
    """Return the clashes of one file's steel with the other's, and any warnings."""
    first, second = sources
    first_items, second_items = (steel.items for steel in steels)
    warnings = []
    if first_items and second_items:
        mapped = on_the_map(first, first_items, second, second_items, clearance)
        second_items = list(mapped.items)
        warnings = list(mapped.warnings)
    items = first_items + second_items
    groups = [0] * len(first_items) + [1] * len(second_items)
    return _worst(items, _gaps(items, groups, clearance, tell)), warnings


def _groups(source: Source, steel: Steel) -> list[int]:
    """Return a number for each item. Items with the same number are not compared.

    The parts of one assembly are made to fit together, and a mesh's wires are welded. Those get the entity number of
    their assembly or mesh. Every other bar gets a number of its own, below zero.
    """
    wholes = _wholes(source)
    meshes = {mesh.id() for mesh in source.elements("IfcReinforcingMesh")}
    groups = []
    for i, bar in enumerate(steel.bars):
        own = bar.element.id()
        if wholes.get(own) in meshes:
            groups.append(wholes[own])
        elif own in meshes:
            groups.append(own)
        else:
            groups.append(-1 - i)
    for part in steel.parts:
        own = part.element.id()
        groups.append(wholes.get(own, own))
    return groups


def _wholes(source: Source) -> dict[int, int]:
    """Return the entity number of the element that each part belongs to, by the part's."""
    wholes = {}
    for relation in source.elements("IfcRelAggregates"):
        whole = relation.RelatingObject
        if whole and whole.is_a("IfcElement"):
            for part in relation.RelatedObjects or ():
                wholes[part.id()] = whole.id()
    return wholes


def _gaps(items: Sequence[Placed], groups: Sequence[int], clearance: float, tell: Progress) -> list[ItemGap]:
    """Return the gaps that are below the clearance, between items of different groups."""
    if not items:
        return []
    tell("Comparing", 0, 1)
    reach = clearance - TOUCH
    scene = Scene.of(items, reach)
    near = scene.near(np.array(groups))
    found = list(scene.wire_gaps(near))
    solid_gaps = SolidGaps(reach)
    for done, (i, solid) in enumerate(near.with_solids):
        if done % TELL_EVERY == 0:
            tell("Comparing", done, len(near.with_solids))
        if gap := solid_gaps.between(items[i], items[solid]):
            found.append(ItemGap(min(i, solid), max(i, solid), gap))
    return found


def _may_be_the_same_steel(one: Placed, other: Placed) -> bool:
    """Say whether they are from two bodies of one element, which may be two pictures of the same steel."""
    return one.body != other.body and one.element.id() == other.element.id()


def _through_themselves(bars: Sequence[Placed]) -> tuple[list[ItemGap], list[str]]:
    """Return each bar that runs through itself, as a clash with itself. Links that are drawn flat get one warning."""
    wires = {i: bar.shape for i, bar in enumerate(bars) if isinstance(bar.shape, Wire)}
    overlaps = {wire: own_overlap(wire) for wire in set(wires.values())}  # many bars share one wire
    flat_links = {wire for wire, overlap in overlaps.items() if overlap and is_flat_link(wire)}
    found = []
    flat_count = 0
    for i, wire in wires.items():
        if wire in flat_links:
            flat_count += 1
        elif overlap := overlaps[wire]:
            found.append(ItemGap(i, i, overlap.placed(bars[i].matrix)))
    if not flat_count:
        return found, []
    warning = (
        f"Drawn flat, so that their own two ends overlap: {counted(flat_count, 'closed link')}. That is not counted as "
        "a clash, since the ends spring past each other. They then take one more diameter of room."
    )
    return found, [warning]


def _worst(items: Sequence[Placed], gaps: Sequence[ItemGap]) -> list[Finding]:
    """Return one finding for each two elements, the worst first. Steel that only touches is no clash."""
    worst: dict[tuple[str, str], Finding] = {}
    for each in sorted(gaps, key=lambda each: (round(each.gap.distance, 2), each.first, each.second)):
        if abs(each.gap.distance) <= TOUCH:
            continue
        one, other = items[each.first], items[each.second]
        a, b = str(one.element.GlobalId), str(other.element.GlobalId)
        if known := worst.get((a, b)):
            worst[a, b] = replace(known, count=known.count + 1)
        else:
            names = (named(one.element), named(other.element))
            worst[a, b] = Finding(a, b, names, each.gap.distance, tuple(each.gap.point.tolist()), (one, other))
    return list(worst.values())
