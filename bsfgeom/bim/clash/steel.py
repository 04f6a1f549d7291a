"""Read the steel of a model that is searched for clashes: its bars, tendons and cast-in parts."""

from __future__ import annotations

import re
from dataclasses import dataclass

from bsfgeom.bim.reading.bodies import BodyReader, needs_body
from bsfgeom.bim.reading.materials import is_glazing, material_names
from bsfgeom.bim.reading.shapes import BARS, PARTS, Placed, Unread, unread
from bsfgeom.bim.reading.source import FAULTS, PROXY, Entity, Source, by_number
from bsfgeom.model.host import STUB
from bsfgeom.progress import Progress

DEFLECTION = 0.03  # mm that a facet may stray from a curved face
TELL_EVERY = 200  # steps between two reports of progress
_REINFORCEMENT = re.compile(r"re-?bar|reinforc(?!ed)|armering|bewehrung|wapening|armature|\b(?:Fe)?B500", re.IGNORECASE)


@dataclass(frozen=True)
class Steel:
    """The steel of one file."""

    bars: list[Placed]  # each single one
    parts: list[Placed]  # each shape of each part
    unread: list[Unread]
    proxies: int  # elements of no class, which are not taken for steel

    @property
    def items(self) -> list[Placed]:
        """Return the bars, and then the parts."""
        return self.bars + self.parts

    @property
    def part_count(self) -> int:
        return len({part.element.id() for part in self.parts})


def read_steel(source: Source, tell: Progress) -> Steel:
    """Return a file's bars and cast-in parts. A proxy counts as a bar where its words or its shape say so."""
    reader = BodyReader(source, DEFLECTION)
    proxies = [each for each in source.elements(PROXY) if each.Representation is not None and each.Description != STUB]
    bar_elements = by_number(source.elements(*BARS))
    part_elements = by_number(source.elements(*PARTS))
    bar_proxies = by_number([proxy for proxy in proxies if _is_bar(reader, proxy)])
    elements = bar_elements | part_elements | bar_proxies

    bars = []
    parts = []
    missed = []
    for done, (number, element) in enumerate(elements.items()):
        if done % TELL_EVERY == 0:
            tell(f"Reading {source.path.name}", done, len(elements))
        try:
            if not needs_body(element):
                continue
            if number not in part_elements:
                bars += reader.shapes(element)
            elif not is_glazing(element):
                parts += reader.shapes(element)
        except FAULTS as error:
            missed.append(unread(element, error))
    if lost := source.lost(*BARS, *PARTS):
        missed.append(Unread("", f"{lost} bars or parts", "their lines in the file cannot be parsed"))
    return Steel(bars, parts, missed, len(proxies) - len(bar_proxies))


def _is_bar(reader: BodyReader, proxy: Entity) -> bool:
    try:
        words = f"{proxy.Name} {proxy.ObjectType} {material_names(proxy)}"
        return bool(_REINFORCEMENT.search(words)) or reader.has_only_bars(proxy)
    except FAULTS:
        return False
