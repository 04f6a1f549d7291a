"""Where the ties C3 lie in a column's section.

The section is cut along the pockets, and each piece gets a closed tie round its corner bars. A piece that is too narrow
for one gets a U-bar from each end. A bar that is too far from a corner gets a cross tie.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bsfgeom.design.column_links import ColumnLinks
from bsfgeom.detailing.column.layout import COLUMN_BARS, ColumnLayout, SeatedBox, long_bars
from bsfgeom.detailing.column.level_links import LevelBar, Outline, closures, passing
from bsfgeom.detailing.column.pockets import Gap, in_bends, is_held, outer_bars
from bsfgeom.detailing.routing.obstacles import Obstacles
from bsfgeom.detailing.routing.shapes import ROUND, down_to, narrowest_u, u_bar
from bsfgeom.model.space import Array, Frame, Vec, X, Y, Z, dot, scale

FROM_POCKETS = (15, 5)  # clear, from a tie to a box: as we would like it, and at the least
CROSS_TIE_WIDTHS = range(90, 160, 10)  # outer
Layer = list[LevelBar]  # ties that lie at one level
Notches = Mapping[Vec, Outline]  # the pockets and the welded bars in each face, by its outward direction


@dataclass(frozen=True)
class TiePlaces:
    """Finds the ties' places in the column's section."""

    layout: ColumnLayout
    links: ColumnLinks

    @cached_property
    def _long_bars(self) -> Obstacles:
        layout = self.layout
        bars = [*layout.own, *layout.modelled, *layout.corners]
        return Obstacles().with_bars(long_bars(COLUMN_BARS, bars, layout.cage, layout.outline.front, layout.offset))

    @cached_property
    def _round_bars(self) -> Outline:
        """The outside of a tie that would go round all the long bars, as closely as round sizes allow."""
        concrete = self.layout.outline
        cage = replace(self.layout.cage, link=self.links.tie_diameter)
        covers = []
        for bar in self.layout.column_bars:
            x, y = self.layout.place_of(bar)
            to_face = min(x - concrete.back, concrete.front - x, y - concrete.right, concrete.left - y)
            covers.append(to_face - cage.inset(bar.diameter) - cage.link)
        return concrete.inset(max(down_to(min(covers), ROUND), cage.cover))

    def layers(self, gap: Gap) -> list[Layer]:
        """Return the ties of one gap. Those of one layer do not cross each other."""
        notches = _notches(self.layout.boxes, gap)
        first: Layer = []
        second: Layer = []
        for pieces in zip(*(_pieces(self._round_bars, notches, clear) for clear in FROM_POCKETS), strict=True):
            if closed := self._first_closed(pieces):
                first.append(closed)
            else:
                u_bars = list(passing(self._u_bars(pieces[-1]), self._long_bars))
                first += u_bars[:1]
                second += u_bars[1:]
        return [layer for layer in (first, second, *self._cross_ties([*first, *second], notches)) if layer]

    def _first_closed(self, outlines: Sequence[Outline]) -> LevelBar | None:
        """Return a closed tie with the first of the `outlines` that has one, hooked in the core if it can be."""
        centre = self.layout.outline.centre

        def preference(tie: LevelBar) -> tuple[bool, float]:
            x, y, _ = tie.frame.point(tie.shape.corners[1])  # at its closure
            return not tie.hooked, round(np.hypot(x - centre[0], y - centre[1]))

        for outline in outlines:
            ties = sorted(closures(outline, self.links.tie_diameter, self.links.materials.bender), key=preference)
            if tie := next(passing(ties, self._long_bars), None):
                return tie
        return None

    def _u_bars(self, piece: Outline) -> Iterator[LevelBar]:
        """Yield a U-bar from each end of a narrow `piece` that lies at one of the column's faces."""
        diameter = self.links.tie_diameter
        bender = self.links.materials.bender
        width, leg = sorted((piece.width, piece.depth))
        if width < narrowest_u(diameter, bender) or leg < self.links.shortest_leg + bender.least(diameter):
            return
        shape = u_bar(width, leg, diameter, bender)
        along = X if piece.depth > piece.width else Y
        x, y = piece.centre
        for inwards in (along, scale(along, -1)):
            to_base = leg / 2 - diameter / 2
            frame = Frame((x - inwards[0] * to_base, y - inwards[1] * to_base, 0.0), Z, inwards)
            if in_bends(self.layout, shape, frame):
                yield LevelBar(piece, shape, frame)

    def _cross_ties(self, ties: Sequence[LevelBar], notches: Notches) -> list[Layer]:
        """Return a layer for each cross tie that it takes to hold the bars which the `ties` leave loose."""
        restrained = {place for tie in ties for place in in_bends(self.layout, tie.shape, tie.frame)}
        layers = []
        for place in outer_bars(self.layout):
            if is_held(place, restrained):
                continue
            outlines = [each for each in self._across(place) if not any(_overlap(each, it) for it in notches.values())]
            tie = self._first_closed(outlines)
            if tie and place in (in_its_bends := in_bends(self.layout, tie.shape, tie.frame)):
                restrained |= in_its_bends
                layers.append([tie])
        return layers

    def _across(self, place: tuple[float, float]) -> Iterator[Outline]:
        """Yield the outlines of a tie that has this bar in a corner: right across the column, and then half way."""
        x, y = place
        whole = self._round_bars
        centre_x, centre_y = whole.centre
        from_end = min(x - whole.back, whole.front - x)
        from_side = min(y - whole.right, whole.left - y)
        beside = min(from_end, from_side)  # from the bar's centre to the outside of the tie
        if from_side < from_end:
            half = whole._replace(right=centre_y) if y > centre_y else whole._replace(left=centre_y)
            for strip in (whole, half):
                for width in CROSS_TIE_WIDTHS:
                    yield strip._replace(back=x - beside, front=x - beside + width)
                    yield strip._replace(back=x + beside - width, front=x + beside)
        else:
            half = whole._replace(back=centre_x) if x > centre_x else whole._replace(front=centre_x)
            for strip in (whole, half):
                for width in CROSS_TIE_WIDTHS:
                    yield strip._replace(right=y - beside, left=y - beside + width)
                    yield strip._replace(right=y + beside - width, left=y + beside)


def _notches(boxes: Sequence[SeatedBox], gap: Gap) -> Notches:
    """Return what stands in each face of the column within the `gap`."""
    corners: defaultdict[Vec, list[Array]] = defaultdict(list)
    for seated in boxes:
        for bounds in seated.steel_between(gap.foot, gap.top):
            # A box's own welded bar lies under its plate, where no tie does.
            if seated not in gap.boxes or bounds[1][2] > seated.rise + seated.box.floor:
                corners[seated.frame.x].append(bounds)
    return {outwards: Outline.round(np.concatenate(found)) for outwards, found in corners.items()}


def _round_notches(notches: Notches, axis: Vec) -> Outline | None:
    """Return the outline round the notches in the two faces that are square to the `axis`, if they have any."""
    found = [notch for outwards, notch in notches.items() if dot(outwards, axis)]
    if not found:
        return None
    backs, fronts, rights, lefts = zip(*found, strict=True)
    return Outline(min(backs), max(fronts), min(rights), max(lefts))


def _overlap(one: Outline, other: Outline) -> bool:
    return one.back < other.front and one.front > other.back and one.right < other.left and one.left > other.right


def _pieces(whole: Outline, notches: Notches, clear: float) -> list[Outline]:
    """Cut the `whole` along the notches, and keep `clear` of them: into two strips, and those again at a notch."""
    in_ends = _round_notches(notches, X)
    if in_ends is None:
        return _cut_across(whole, _round_notches(notches, Y), clear)
    right = whole._replace(left=whole.right + down_to(in_ends.right - clear - whole.right, ROUND))
    left = whole._replace(right=whole.left - down_to(whole.left - in_ends.left - clear, ROUND))
    return [*_cut_across(right, notches.get(scale(Y, -1)), clear), *_cut_across(left, notches.get(Y), clear)]


def _cut_across(strip: Outline, notch: Outline | None, clear: float) -> list[Outline]:
    """Return the parts of the `strip` behind and in front of the `notch` in its side."""
    if notch is None:
        return [strip]
    behind = strip._replace(front=strip.back + down_to(notch.back - clear - strip.back, ROUND))
    in_front = strip._replace(back=strip.front - down_to(strip.front - notch.front - clear, ROUND))
    return [behind, in_front]
