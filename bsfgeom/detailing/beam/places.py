"""Where a beam's own long bars lie in its section: as they are given, evenly spaced, or moved out of the way."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, groupby

from bsfgeom.detailing.beam.ledges import in_ledge_links
from bsfgeom.detailing.routing.cage import MOST_LAYERS, BarPosition, Cage
from bsfgeom.detailing.routing.shapes import ROUND, down_to, rib, side_by_side, up_to
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.inputs.keys.specs import BsfSpec
from bsfgeom.model.section import Section, SteelRow


def as_given(rows: Sequence[SteelRow], section: Section, *, strand: bool = False) -> list[BarPosition]:
    """Return the bars of those rows whose places are given. Nothing ever moves them."""
    return [BarPosition(y, row.height - section.height, row.diameter, strand) for row in rows for y in row.places]


def all_given(spec: BsfSpec) -> list[BarPosition]:
    """Return each bar and strand of a beam whose place is given."""
    by_key = spec.steel_rows.items()
    return [bar for key, rows in by_key for bar in as_given(rows, spec.section, strand=key == "strands")]


def usual_places(bars: BarSet, cage: Cage, *, top: bool) -> list[BarPosition] | None:
    """Return the bars in their given places, and the rest evenly spaced. None means that they do not fit so."""
    if bars.rows:
        return _at_given_heights(bars.rows, cage, gathered=False)
    return next(even_layers(bars.diameters, cage, top=top), None)


def other_places(
    bars: BarSet, cage: Cage, free_middle: float, taken: Sequence[BarPosition]
) -> Iterator[list[BarPosition]]:
    """Yield other ways to lay bottom bars, the least changed first. They may still run into those that are `taken`."""
    if bars.rows:
        if gathered := _at_given_heights(bars.rows, cage, gathered=True):
            yield gathered
        return
    packings = (cage.pack(bars.diameters, top=False, free_middle=middle, taken=taken) for middle in (0, free_middle))
    yield from sorted(filter(None, packings), key=_is_lopsided)
    yield from even_layers(bars.diameters, cage, top=False)


def _is_lopsided(bars: Sequence[BarPosition]) -> bool:
    return set(bars) != {bar.mirrored for bar in bars}


def even_layers(diameters: Sequence[int], cage: Cage, *, top: bool) -> Iterator[list[BarPosition]]:
    """Yield each way to spread the bars evenly over layers, with the fullest first layer first."""
    for in_a_layer in range(len(diameters), 1, -1):
        if bars := in_layers(diameters, in_a_layer, cage, top=top):
            yield bars


def in_layers(diameters: Sequence[int], in_a_layer: int, cage: Cage, *, top: bool) -> list[BarPosition] | None:
    """Return the bars with so many in each layer but the last, which has at least two; or None if they do not fit."""
    layers = [diameters[first : first + in_a_layer] for first in range(0, len(diameters), in_a_layer)]
    if len(layers) > MOST_LAYERS or len(layers[-1]) < 2:
        return None
    thickest = diameters[0]
    pitch = up_to(thickest + cage.materials.clear_spacing(thickest), ROUND)
    inwards = -1 if top else 1
    bars = cage.spread(layers[0], top=top)
    if not bars:
        return None
    corner = bars[-1]
    for number, layer in enumerate(layers[1:], 1):
        bars += _across(layer, corner.u, corner.z + inwards * number * pitch)
    in_their_third = cage.section.in_top_third if top else cage.section.in_bottom_third
    if len(layers) > 1 and not in_their_third(bars[-1].z):
        return None
    return None if misplaced(bars, cage) else bars


def _across(diameters: Sequence[int], outermost: float, z: float) -> list[BarPosition]:
    """Spread bars evenly from -`outermost` to `outermost`. One that is alone takes the centre."""
    order = side_by_side(diameters)
    if len(order) == 1:
        return [BarPosition(0.0, z, order[0])]
    last = len(order) - 1
    return [BarPosition(outermost * (2 * index / last - 1), z, diameter) for index, diameter in enumerate(order)]


def _gathered(diameters: Sequence[int], outermost: float, z: float, cage: Cage) -> list[BarPosition]:
    """Lay bars from the two sides inwards, as close as they may lie. An odd one takes the centre."""
    pitch = up_to(diameters[0] + cage.materials.clear_spacing(diameters[0]), ROUND)
    bars = []
    for index, diameter in enumerate(diameters):
        is_odd_one = index % 2 == 0 and index == len(diameters) - 1
        u = 0.0 if is_odd_one else outermost - index // 2 * pitch
        bars.append(BarPosition(-u if index % 2 else u, z, diameter))
    return bars


def _at_given_heights(rows: Sequence[SteelRow], cage: Cage, *, gathered: bool) -> list[BarPosition]:
    bars = as_given(rows, cage.section)
    for height, level in groupby((row for row in rows if not row.places), key=lambda row: row.height):
        diameters = BarSet.of(row.diameter for row in level for _ in range(row.count)).diameters
        z = height - cage.height
        outermost = outermost_place(cage, BarPosition(0, z, diameters[0])) or 0
        bars += _gathered(diameters, outermost, z, cage) if gathered else _across(diameters, outermost, z)
    return bars


def outermost_place(cage: Cage, bar: BarPosition) -> int | None:
    """Return how far from the centre such a bar can lie inside the web's links, in whole 5 mm."""
    for u in range(int(down_to(cage.side, ROUND)), -1, -ROUND):
        if cage.holds(bar._replace(u=u)):
            return u
    return None


def in_a_ledge(cage: Cage, bar: BarPosition) -> bool:
    """Say whether a long bar lies inside the ledge links, and outside the web's."""
    outside_web_links = cage.side + cage.link + rib(cage.link) + bar.diameter / 2
    return abs(bar.u) >= outside_web_links and in_ledge_links(cage, bar)


def keep_apart(cage: Cage, one: BarPosition, other: BarPosition) -> bool:
    """Say whether two long bars keep the distance of 8.2, and two strands that of 8.10.1.2 too."""
    if not cage.apart(one, other):
        return False
    return not (one.strand and other.strand) or one.gap(other) >= 2 * max(one.diameter, other.diameter) - 1e-6


def misplaced(bars: Sequence[BarPosition], cage: Cage) -> str:
    """Return a sentence on the first of the bars that cannot lie where it does, or "" where all of them can."""
    section = cage.section
    for bar in bars:
        if not cage.holds(bar) and not in_a_ledge(cage, bar):
            return f"The {in_words(bar, section)} does not lie inside the links, which are Ø{cage.link:g}."
    for one, other in combinations(bars, 2):
        if not keep_apart(cage, one, other):
            return (
                f"The {in_words(one, section)} lies {one.gap(other):.0f} mm clear of the {in_words(other, section)}, "
                "which is closer than EN 1992-1-1 allows."
            )
    return ""


def in_words(bar: BarPosition, section: Section) -> str:
    """Name a long bar by its place, as the input gives that."""
    kind = "strand" if bar.strand else "bar"
    return f"{kind} Ø{bar.diameter:g} at {round(bar.u, 1) + 0.0:g} across and {round(section.height + bar.z, 1):g} up"
