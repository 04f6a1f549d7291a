"""The small changes to a beam's given places that a remedy may name, the least first."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from bsfgeom.design.materials import Materials
from bsfgeom.detailing.beam.places import all_given, misplaced
from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.inputs.keys.notation import BarSet, StrandSet
from bsfgeom.inputs.keys.specs import BsfSpec
from bsfgeom.model.section import SteelRow

DISTANCES = (5, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100)  # mm
THINNEST_LINK = 8


@dataclass(frozen=True)
class Move:
    key: str
    steel: BarSet | StrandSet  # the key's new value
    words: str  # say which bars move, and how far


def moves(row: BsfSpec) -> Iterator[Move]:
    """Yield each move of one pair of bars, or of one row, after which all the given bars can lie where they are."""
    for distance in DISTANCES:
        for key, rows in row.steel_rows.items():
            for number, old in enumerate(rows):
                for new, words in _moved_rows(old, distance, "strand" if key == "strands" else "bar"):
                    new_rows = (*rows[:number], new, *rows[number + 1 :])
                    move = Move(key, replace(getattr(row, key), rows=new_rows), words)
                    if _can_lie(row.changed({key: move.steel})):
                        yield move


def _moved_rows(row: SteelRow, distance: int, kind: str) -> Iterator[tuple[SteelRow, str]]:
    if not row.places:
        return
    level = f"{row.height:g} up"
    for place in sorted({abs(y) for y in row.places} if row.is_symmetric else row.places, key=abs):
        for step in (distance, -distance):
            if not row.is_symmetric:
                places = [y + step if y == place else y for y in row.places]
                words = f"the {kind} at {place:g} across and {level} to {place + step:g} across"
            elif place and place + step > 0:
                places = [y + step * y / place if abs(y) == place else y for y in row.places]
                way = "outwards" if step > 0 else "inwards"
                words = f"the {kind}s at ±{place:g} across and {level} {way} by {distance} mm"
            else:
                continue
            yield replace(row, places=tuple(sorted(places))), words
    for step, way in ((distance, "up"), (-distance, "down")):
        yield replace(row, height=row.height + step), f"the row at a height of {row.height:g} {way} by {distance} mm"


def _can_lie(row: BsfSpec) -> bool:
    if any(row.conflicts()):
        return False
    cage = Cage(row.section, row.cover, row.link_diameter or THINNEST_LINK, Materials.of(row))
    return not misplaced(all_given(row), cage)


def without_places(row: BsfSpec) -> dict[str, BarSet | StrandSet]:
    """Return the keys that have places, each with the same steel and none."""
    freed: dict[str, BarSet | StrandSet] = {}
    for key, rows in row.steel_rows.items():
        steel = getattr(row, key)
        if not any(each.places for each in rows):
            continue
        if isinstance(steel, BarSet):
            freed[key] = BarSet(steel.diameters)
        else:
            freed[key] = StrandSet(tuple(replace(each, places=()) for each in rows))
    return freed
