"""Where a beam's strands lie across it. Their heights are given; their places in a row are ours."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from bsfgeom.detailing.beam.ledges import in_ledge_links
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.shapes import down_to, rib, up_to
from bsfgeom.model.section import Section, StrandRow

GRID = 50  # the usual pitch of a stressing bed's holes
PITCHES = (GRID, 0)  # tried in this order; at 0 the strands lie as close as the rules allow


def in_bottom_third(section: Section, z: float) -> bool:
    """Say whether steel at this level counts as bottom steel."""
    return z < -section.height * 2 / 3


def is_bottom_row(cage: Cage, row: StrandRow) -> bool:
    """Say whether a row of strands counts as bottom steel."""
    return in_bottom_third(cage.section, row.height - cage.height)


def upper_strands(cage: Cage, top_bars: Sequence[BarPosition]) -> list[BarPosition] | None:
    """Return the strands that are no bottom steel, and so are only in the way. None means that they do not fit."""
    rows = [row for row in cage.section.strands if not is_bottom_row(cage, row)]
    for pitch in PITCHES:
        strands = _lay_rows(cage, rows, top_bars, pitch, ledges_first=True)
        if strands is not None:
            return strands
    return None


def strand_options(cage: Cage) -> Iterator[list[BarPosition]]:
    """Yield each way to lay the bottom strands. Symmetric sets that leave the middle to the saddles come first."""
    rows = [row for row in cage.section.strands if is_bottom_row(cage, row)]
    two_ledges = len(cage.section.ledges) == 2
    for pitch in PITCHES:
        for ledges_first in (two_ledges, not two_ledges):
            if strands := _lay_rows(cage, rows, (), pitch, ledges_first=ledges_first):
                yield strands


def _lay_rows(
    cage: Cage, rows: Sequence[StrandRow], taken: Sequence[BarPosition], pitch: float, *, ledges_first: bool
) -> list[BarPosition] | None:
    """Return a place for every strand of the `rows`, clear of the bars in `taken`, or None if there are too few."""
    strands: list[BarPosition] = []
    for row in rows:
        missing = row.count
        for place in _places(cage, row, pitch, ledges_first=ledges_first):
            if missing and all(_apart(cage, place, other) for other in (*strands, *taken)):
                strands.append(place)
                missing -= 1
        if missing:
            return None
    return strands


def _apart(cage: Cage, strand: BarPosition, other: BarPosition) -> bool:
    """Say whether a strand keeps the distance of 8.2 to a bar, and that of 8.10.1.2 too to another strand."""
    if not cage.apart(strand, other):
        return False
    return not other.strand or strand.gap(other) >= 2 * max(strand.diameter, other.diameter) - 1e-6


def _places(cage: Cage, row: StrandRow, least_pitch: float, *, ledges_first: bool) -> list[BarPosition]:
    """Return the places for a row, the preferred first. With `ledges_first`, only the web's corners come earlier."""
    clear = max(2 * row.diameter, cage.materials.clear_spacing(0))
    pitch = max(least_pitch, up_to(row.diameter + clear, 5))
    outermost = _outermost(cage, row)
    if outermost is None:
        return []
    web = _web_places(cage, row, outermost, pitch)
    ledges = _ledge_places(cage, row, outermost, pitch)
    if not web:
        return ledges
    places = [*web[:2], *ledges, *web[2:]] if ledges_first else [*web, *ledges]
    middle = _strand(cage, row, 0)
    if row.count % 2 and is_bottom_row(cage, row):
        # The odd strand takes the middle, so that the row is symmetric.
        return [middle, *places, middle]
    return [*places, middle]


def _strand(cage: Cage, row: StrandRow, u: float) -> BarPosition:
    return BarPosition(u, row.height - cage.height, row.diameter, strand=True)


def _outermost(cage: Cage, row: StrandRow) -> int | None:
    """Return how far from the centre a strand of this row can lie inside the web's links, in whole 5 mm."""
    for u in range(int(down_to(cage.side, 5)), -1, -5):
        if cage.holds(_strand(cage, row, u)):
            return u
    return None


def _web_places(cage: Cage, row: StrandRow, outermost: int, pitch: float) -> list[BarPosition]:
    """Return places in pairs, from the web's sides inwards."""
    places = []
    for u in range(outermost, 0, -int(pitch)):
        if 2 * u >= pitch:
            places += [_strand(cage, row, u), _strand(cage, row, -u)]
    return places


def _ledge_places(cage: Cage, row: StrandRow, outermost: int, pitch: float) -> list[BarPosition]:
    """Return the places inside the ledge links, from the web outwards."""
    outside_links = cage.side + cage.link + rib(cage.link) + row.diameter
    first = up_to(max(outermost + pitch, outside_links), 5)
    widest_ledge = max(cage.section.left, cage.section.right)
    places = []
    for step in range(int(widest_ledge / pitch) + 1):
        u = first + step * pitch
        places += [_strand(cage, row, u), _strand(cage, row, -u)]
    return [place for place in places if in_ledge_links(cage, place)]
