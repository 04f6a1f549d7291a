"""The strength classes that a model states for its concrete."""

from __future__ import annotations

from bsfgeom.bim.reading.concrete import Strength, guess_warning, strength_class
from bsfgeom.bim.reading.source import Entity


class StatedClasses:
    """Reads each element's class once, and keeps a warning for each that had to be guessed."""

    def __init__(self) -> None:
        self._by_element: dict[int, Strength | None] = {}

    def of(self, element: Entity) -> Strength | None:
        if element.id() not in self._by_element:
            self._by_element[element.id()] = strength_class(element)
        return self._by_element[element.id()]

    @property
    def warnings(self) -> list[str]:
        return [guess_warning(found) for found in self._by_element.values() if found and found.guessed]
