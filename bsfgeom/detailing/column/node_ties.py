"""The closed ties C2, which stand on edge and tie back the rods of a column with several boxes."""

from __future__ import annotations

import string
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from bsfgeom.design.node import OPPOSITE_FACES, NodeDesign
from bsfgeom.detailing.column.checking import ties_of
from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.detailing.rod_ties import Ties, suffice, tie_diameters, upright_ties
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.model.bars import Bar

# Opposite boxes share ties where their rods lie this near to one line: sideways, and in level.
SHARED_WITHIN_Y = 30
SHARED_WITHIN_Z = 60
NESTED_WITHIN = 80  # two sets whose rods differ this little in level cannot lie one above the other
MOST_NESTED = 12  # the sets that are then tried for each box, at one level


def with_closed_ties(node: NodeDesign, most: int | None, layout: ColumnLayout, obstacles: Obstacles) -> ColumnLayout:
    """Return the layout with its ties C2, for which the first `most` sets are tried, or all of them.

    Each set is centred on its own rods. Where sets at nearly one level then get in each other's way, they are all
    centred on one level, so that one can pass through the other.
    """
    ties = [ties_of(node, layout.boxes, index) for index in range(len(layout.boxes))]
    search = _TieSearch(node, layout, ties, most)
    found = search.lay(obstacles, nested=False)
    if search.may_nest(found):
        nested = replace(search, most=most or MOST_NESTED).lay(obstacles, nested=True)
        if not search.lacking(nested):
            found = nested
    return replace(layout, ties=found)


@dataclass(frozen=True)
class _TieSearch:
    """Finds a set of ties for each box whose cone is too weak."""

    node: NodeDesign
    layout: ColumnLayout
    ties: Sequence[Ties]  # the anchorage of each box
    most: int | None

    @cached_property
    def _groups(self) -> list[list[int]]:
        return _groups(self.node, self.ties)

    def _served(self, group: Sequence[int]) -> list[Ties]:
        return [self.ties[index] for index in group]

    def _crossing(self, group: Sequence[int]) -> list[Ties]:
        """Return the anchorages of the other groups whose rods lie a little above or below those of this one."""
        levels = [ties.frame.origin[2] + ties.rods.z for ties in self.ties]
        others = [index for other in self._groups if other != group for index in other]
        return [self.ties[index] for index in others if 0 < abs(levels[index] - levels[group[0]]) <= NESTED_WITHIN]

    def lacking(self, found: Sequence[Bar | None]) -> list[list[int]]:
        """Return the groups of boxes whose ties are missing, or too weak."""
        return [group for group in self._groups if not ((bar := found[group[0]]) and suffice(self._served(group), bar))]

    def may_nest(self, found: Sequence[Bar | None]) -> bool:
        """Say whether a set that is lacking may have been kept out by another at nearly its level."""
        lacking = self.lacking(found)
        return bool(lacking) and lacking[0] != self._groups[0] and bool(self._crossing(lacking[0]))

    def lay(self, obstacles: Obstacles, *, nested: bool) -> list[Bar | None]:
        """Return the ties of each box, or None for a box that has none.

        Where no set suffices, the box gets one that shows how far it falls short, and those still to come get none.
        """
        found: list[Bar | None] = [None] * len(self.ties)
        taken: list[tuple[float, float]] = []
        for number, group in enumerate(self._groups):
            mark = "C2" if len(self._groups) == 1 else f"C2{string.ascii_lowercase[number]}"
            astride = self._crossing(group) if nested else []
            bar = _best(self._served(group), islice(self._options(group, mark, astride, obstacles, taken), self.most))
            for index in group:
                found[index] = bar
            if bar is None or not suffice(self._served(group), bar):
                break
            obstacles = obstacles.with_bars([bar])
            low, high = bar.tubes[0].bounds()
            taken.append((float(low[2]), float(high[2])))
        return found

    def _options(
        self,
        group: Sequence[int],
        mark: str,
        astride: Sequence[Ties],
        obstacles: Obstacles,
        taken: Sequence[tuple[float, float]],
    ) -> Iterator[Bar]:
        """Yield sets of ties from face to face: for each diameter, first out to the cover and then inside the links C1.

        `taken` has the foot and the top of each set that is laid already, in the node's axes.
        """
        served = self._served(group)
        first = served[0]
        rise = first.frame.origin[2]
        design = self.node.columns[group[0]]
        materials = design.materials
        cover = design.spec.cover
        corner_levels = [frame.origin[2] for bar in self.layout.corner_ties for frame in bar.frames]

        def can_be_fixed(foot: float, top: float) -> bool:
            if any(foot + rise < level < top + rise for level in corner_levels):
                return False
            return not any(_interlock((foot + rise, top + rise), other) for other in taken)

        for diameter in tie_diameters(first.anchors.force.value, materials.f_yd.value):
            for inset in (cover, cover + self.layout.cage.link):
                if materials.least_cover(diameter) <= inset:
                    ends = (first.face - inset, first.face - design.depth + inset)
                    yield from upright_ties(
                        served, mark, diameter, ends, obstacles, can_be_fixed, cover, astride=astride
                    )


def _groups(node: NodeDesign, ties: Sequence[Ties]) -> list[list[int]]:
    """Return the boxes whose cones are too weak, the most loaded first: each alone, or two opposite ones together."""
    weak = [index for index, each in enumerate(ties) if not each.anchors.cone_holds]
    weak.sort(key=lambda index: -ties[index].anchors.force.value)
    groups: list[list[int]] = []
    for index in weak:
        for group in groups:
            if len(group) == 1 and _can_share(node, ties, group[0], index):
                group.append(index)
                break
        else:
            groups.append([index])
    return groups


def _can_share(node: NodeDesign, ties: Sequence[Ties], one: int, other: int) -> bool:
    """Say whether one set of ties can serve both boxes."""
    if node.turn(other, one) != OPPOSITE_FACES:
        return False
    other_axes = ties[one].frame.inverse().place(ties[other].frame)
    _, y, z = other_axes.point((0, 0, ties[other].rods.z))
    return abs(y) <= SHARED_WITHIN_Y and abs(z - ties[one].rods.z) <= SHARED_WITHIN_Z


def _interlock(one: tuple[float, float], other: tuple[float, float]) -> bool:
    """Say whether two closed links, each given by its foot and top, would pass through each other like a chain's."""
    foot, top = one
    other_foot, other_top = other
    apart = top < other_foot or foot > other_top
    nested = (foot - other_foot) * (top - other_top) <= 0
    return not (apart or nested)


def _best(served: Sequence[Ties], options: Iterable[Bar]) -> Bar | None:
    """Return the first of the `options` that suffices, or else the very first."""
    first = None
    for bar in options:
        if suffice(served, bar):
            return bar
        if first is None:
            first = bar
    return first
