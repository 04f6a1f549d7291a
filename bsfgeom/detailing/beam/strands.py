"""Where a beam's strands lie across it. Their heights are given, and their places may be too."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from bsfgeom.detailing.beam.places import as_given, in_a_ledge, keep_apart, outermost_place
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.shapes import ROUND, rib, up_to
from bsfgeom.inputs.keys.specs import BsfSpec
from bsfgeom.model.section import SteelRow

USUAL_LINK = 10  # the usual places leave room for such links, so that they do not depend on the load


def usual_strands(
    rows: Sequence[SteelRow], spec: BsfSpec, cage: Cage, taken: Sequence[BarPosition] = ()
) -> list[BarPosition] | None:
    """Return the strands in their given places, and the rest on the bed's grid, or None where that has too few holes.

    The web is filled first, from its sides, and then the ledges from the web outwards.
    """
    usual_cage = replace(cage, link=spec.link_diameter or USUAL_LINK)
    return _Pattern(usual_cage, spec.strand_grid, on_grid=True, ledges_first=False).lay(rows, taken)


def other_strands(
    rows: Sequence[SteelRow], spec: BsfSpec, cage: Cage, taken: Sequence[BarPosition] = ()
) -> Iterator[list[BarPosition]]:
    """Yield other ways to lay the strands: on the grid, then at its pitch, and last as close as they may lie."""
    for pitch, on_grid in ((spec.strand_grid, True), (spec.strand_grid, False), (0, False)):
        for ledges_first in (False, True):
            if strands := _Pattern(cage, pitch, on_grid, ledges_first).lay(rows, taken):
                yield strands


@dataclass(frozen=True)
class _Pattern:
    """One way to fill the rows."""

    cage: Cage
    pitch: float  # at least
    on_grid: bool  # the places are multiples of the pitch, from the web's centre
    ledges_first: bool  # only the web's two outermost places come before the ledges'

    def lay(self, rows: Sequence[SteelRow], taken: Sequence[BarPosition]) -> list[BarPosition] | None:
        """Return a place for every strand, clear of the bars in `taken`, or None if there are too few."""
        strands = as_given(rows, self.cage.section, strand=True)
        for row in rows:
            missing = row.count - len(row.places)
            for place in self._places(row):
                if missing and all(keep_apart(self.cage, place, other) for other in (*strands, *taken)):
                    strands.append(place)
                    missing -= 1
            if missing:
                return None
        return strands

    def _places(self, row: SteelRow) -> list[BarPosition]:
        """Return the places for a row, the preferred first."""
        middle = BarPosition(0.0, row.height - self.cage.height, row.diameter, strand=True)
        outermost = outermost_place(self.cage, middle)
        if outermost is None:
            return []
        in_web, in_ledges = self._on_grid() if self.on_grid else self._from_the_sides(row, outermost)
        web = [place for place in _pairs(middle, in_web) if self.cage.holds(place)]
        ledges = [place for place in _pairs(middle, in_ledges) if in_a_ledge(self.cage, place)]
        if self.ledges_first:
            places = [*web[:2], *ledges, *web[2:], middle]
        elif len(self.cage.section.ledges) == 1:
            places = [*web, middle, *ledges]
        else:
            places = [*web, *ledges, middle]
        # An odd strand takes the middle, so that the row is symmetric.
        return [middle, *places] if row.count % 2 else places

    def _on_grid(self) -> tuple[list[float], list[float]]:
        """Return the distances from the centre to try: inwards for the web, and outwards for the ledges."""
        outwards = self._outwards(self.pitch, self.pitch)
        return outwards[::-1], outwards

    def _from_the_sides(self, row: SteelRow, outermost: float) -> tuple[list[float], list[float]]:
        """Return the same, measured from the links' sides and not from the centre."""
        cage = self.cage
        clear = max(2 * row.diameter, cage.materials.clear_spacing(0))
        pitch = max(self.pitch, up_to(row.diameter + clear, ROUND))
        inwards = [outermost - step * pitch for step in range(int(outermost / pitch + 0.5))]
        outside_links = cage.side + cage.link + rib(cage.link) + row.diameter
        return inwards, self._outwards(up_to(max(outermost + pitch, outside_links), ROUND), pitch)

    def _outwards(self, first: float, pitch: float) -> list[float]:
        widest = max(abs(edge) for edge in self.cage.section.edges)
        return [first + step * pitch for step in range(int(widest / pitch))]


def _pairs(strand: BarPosition, distances: Sequence[float]) -> list[BarPosition]:
    return [strand._replace(u=side * distance) for distance in distances for side in (1, -1)]
