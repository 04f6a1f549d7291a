"""The sheets beside a table of forces, which describe its members and combinations."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from bsfgeom.errors import InputError
from bsfgeom.inputs.forces.units import LENGTHS, words_and_unit
from bsfgeom.inputs.keys.key import plain, squeezed
from bsfgeom.inputs.keys.quantities import shown
from bsfgeom.inputs.tables.grids import Grid


@dataclass(frozen=True)
class Record:
    """One row. Its cells and their units go by the squeezed words of their headings."""

    place: str
    cells: Mapping[str, str]
    units: Mapping[str, str]

    def text(self, *headings: str) -> str:
        """Return the first of these cells that is filled."""
        return next((self.cells[heading] for heading in headings if self.cells.get(heading)), "")

    def number(self, heading: str) -> float:
        """An empty cell is 0."""
        text = self.text(heading)
        try:
            value = float(text.replace(",", ".") or 0)
        except ValueError:
            value = math.nan
        if not abs(value) < 1e12:
            raise InputError(f"{self.place}: {shown(text)} is not a number. Export the file again.")
        return value

    def length(self, heading: str, otherwise: float) -> float:
        """Return a length in metres. `otherwise` is the size of its unit where the heading names none."""
        return self.number(heading) * LENGTHS.get(squeezed(self.units.get(heading, "")), otherwise)


def records(sheets: Sequence[Grid], *titles: str) -> Iterator[Record]:
    """Yield the rows of the sheets with these titles. ETABS and SAP2000 put the title and the units in rows."""
    wanted = set(map(squeezed, titles))
    for grid in (grid for grid in sheets if grid.rows):
        titled = grid.text(0, 0).startswith("TABLE:")
        if squeezed(grid.text(0, 0).removeprefix("TABLE:") if titled else grid.name) not in wanted:
            continue
        header, first = (1, 3) if titled else (0, 1)
        if first >= len(grid.rows):
            continue
        headings = [words_and_unit(cell) for cell in grid.rows[header]]
        names = [words for words, _ in headings]
        units = dict(zip(names, map(plain, grid.rows[2]), strict=False) if titled else headings)
        for i in range(first, len(grid.rows)):
            cells = dict(zip(names, map(plain, grid.rows[i]), strict=False))
            yield Record(f"{grid.place}, row {i + 1}", cells, units)
