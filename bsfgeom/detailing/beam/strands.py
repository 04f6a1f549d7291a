"""Where a beam's strands lie across it. Their heights are given; their places in a row are ours."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from bsfgeom.detailing.beam.ledges import in_ledge_links
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.shapes import down_to, rib, up_to
from bsfgeom.model.section import Section, StrandRow

GRID = 50  # the usual pitch of a stressing bed's holes


def low(section: Section, z: float) -> bool:
    """Whether steel at this level is bottom steel."""
    return z < -section.height * 2 / 3


def _apart(cage: Cage, a: BarPosition, b: BarPosition) -> bool:
    """8.10.1.2 between two strands, and 8.2 to a bar."""
    return cage.apart(a, b) and (not b.strand or a.gap(b) >= 2 * max(a.diameter, b.diameter) - 1e-6)


def _places(cage: Cage, row: StrandRow, pitch: float) -> tuple[list[BarPosition], list[BarPosition]]:
    """In the web from its sides inwards, and in the ledges from the web outwards."""
    section, d = cage.section, row.diameter

    def at(u: float) -> BarPosition:
        return BarPosition(u, row.height - section.height, d, strand=True)

    outermost = next((u for u in range(int(down_to(cage.side, 5)), -1, -5) if cage.holds(at(u))), None)
    if outermost is None:
        return [], []
    web = [at(sign * u) for u in range(outermost, 0, -int(pitch)) for sign in (1, -1) if 2 * u >= pitch]
    first = up_to(max(outermost + pitch, cage.side + cage.link + rib(cage.link) + d), 5)
    ledges = (
        at(sign * (first + k * pitch))
        for k in range(int(max(section.left, section.right) / pitch) + 1)
        for sign in (1, -1)
    )
    return web, [spot for spot in ledges if in_ledge_links(cage, spot)]


def _laid(
    cage: Cage, rows: Sequence[StrandRow], taken: Sequence[BarPosition], pitch: float, *, wide: bool
) -> list[BarPosition] | None:
    """With `wide`, the ledges are filled before the middle of the web."""
    spots: list[BarPosition] = []
    for row in rows:
        own_pitch = max(pitch, up_to(row.diameter + max(2 * row.diameter, cage.materials.clear_spacing(0)), 5))
        web, ledges = _places(cage, row, own_pitch)
        middle = [web[0]._replace(u=0)] if web else []
        order = [*web[:2], *ledges, *web[2:]] if wide else [*web, *ledges]
        end = len(spots) + row.count
        for spot in [*middle * (row.count % 2 * low(cage.section, row.height - cage.height)), *order, *middle]:
            if len(spots) < end and all(_apart(cage, spot, other) for other in (*spots, *taken)):
                spots.append(spot)
        if len(spots) < end:
            return None
    return spots


def upper_strands(cage: Cage, tops: Sequence[BarPosition]) -> list[BarPosition] | None:
    """Those that are only in the way."""
    rows = [row for row in cage.section.strands if not low(cage.section, row.height - cage.height)]
    return next((s for pitch in (GRID, 0) if (s := _laid(cage, rows, tops, pitch, wide=True)) is not None), None)


def strand_options(cage: Cage) -> Iterator[list[BarPosition]]:
    """The bottom strands. Symmetric sets that leave the middle to the saddles come first."""
    rows = [row for row in cage.section.strands if low(cage.section, row.height - cage.height)]
    both = len(cage.section.ledges) == 2
    for pitch, wide in product((GRID, 0), (both, not both)):
        if spots := _laid(cage, rows, (), pitch, wide=wide):
            yield spots
