"""A supporting beam as it is laid out round a BB box in its side, with no load in it.

The beam runs along y. The position of a long bar is in the connection's axes here: its `u` is its x.
"""

from __future__ import annotations

import math
import string
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from bsfgeom.design.beam_beam import SplittingBar
from bsfgeom.design.saddles import LegFacts
from bsfgeom.design.terms import CANTILEVER
from bsfgeom.detailing import verify
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.detailing.routing.shapes import straight_bars, up_to
from bsfgeom.detailing.support.box import BbBox
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.bars import Bar
from bsfgeom.model.bodies import cuboid
from bsfgeom.model.calculation import Check
from bsfgeom.model.detail import Detail, Stub
from bsfgeom.model.space import Y

TOP_BARS = CANTILEVER.main_bars_name  # a supporting beam's own bars have one name, wherever its box sits
BOTTOM_BARS = CANTILEVER.top_bars_name
CORNER_BARS = "Corner bars of H7"
PAST_STEEL = 100  # the stub runs this far beyond our steel
RUNNING_ON = 4000.0  # as obstacles, long bars run this far to each side of the box: beyond any hanger's tail


def bend_faces(leg: Leg, width: float) -> tuple[float, float]:
    """Return the support's faces that lie along the plane of the leg's bend. Along the beam, there are none."""
    if leg.sideways:
        return leg.seat.end - width, leg.seat.end
    return -math.inf, math.inf


def long_bars(name: str, positions: Sequence[BarPosition], grade: str, reach: float = RUNNING_ON) -> list[Bar]:
    """Return long bars of the support, which run for `reach` to each side of the box."""
    starts = [((position.u, -reach, position.z), position.diameter) for position in positions]
    return straight_bars("", name, "support", grade, starts, Y, 2 * reach)


@dataclass(frozen=True)
class ExtraLinks:
    """The links H3 on both sides of the box, with what their checks measure."""

    bar: Bar
    under_unit: float  # the height under the half-round
    furthest: float  # from the side of the box


@dataclass(frozen=True)
class UnderBox:
    """The steel under the half-round."""

    splitting_bars: Bar  # H5
    measured: Sequence[SplittingBar]  # each of them
    u_bar: Bar  # H6, which holds them


@dataclass(frozen=True)
class SupportLayout:
    """The steel round the box. It is laid in the order of these fields.

    A layout that fails ends at the first piece that fails a check, or has a `refusal` for the first that has no room.
    """

    cage: Cage
    top: float  # the level of the support's top
    end_cover: float
    box: BbBox
    tops: Sequence[BarPosition]  # the top bars that we place
    host_tops: Sequence[BarPosition]  # those that the user's model has
    bottoms: Sequence[BarPosition]
    diameters: tuple[int, ...]  # of the hangers
    legs: Sequence[Leg]  # the hangers H1 and H2
    links: ExtraLinks | None = None
    u_bars: Bar | None = None  # H4
    under: UnderBox | None = None
    rod: float | None = None  # the length of each
    ties: Bar | None = None  # H7
    corners: Sequence[BarPosition] = ()  # long bars that only the ties need
    refusal: Sequence[Check] = ()

    @property
    def inward_legs(self) -> list[Leg]:
        """Return the hangers H1, whose tails run into the section."""
        return [leg for leg in self.legs if not leg.sideways]

    @property
    def sideways_legs(self) -> list[Leg]:
        """Return the hangers H2, whose tails run along the beam."""
        return [leg for leg in self.legs if leg.sideways]

    @cached_property
    def marked_legs(self) -> list[tuple[str, Leg]]:
        """Return each hanger with its mark."""
        return [*_marked("H1", self.inward_legs), *_marked("H2", self.sideways_legs)]

    @cached_property
    def facts(self) -> list[LegFacts]:
        """Return what the checks measure on each hanger."""
        return [leg.facts(mark, self.legs, bend_faces(leg, self.cage.width)) for mark, leg in self.marked_legs]

    @cached_property
    def bars(self) -> list[Bar]:
        """Return the bars that are laid so far, without the support's long bars."""
        bars = [leg.bar(mark, "Hanger", "support", self.cage.materials.grade) for mark, leg in self.marked_legs]
        if self.links:
            bars.append(self.links.bar)
        if self.u_bars:
            bars.append(self.u_bars)
        if self.under:
            bars += [self.under.splitting_bars, self.under.u_bar]
        if self.ties:
            bars.append(self.ties)
        return bars

    @cached_property
    def reach(self) -> float:
        """Return how far the stub runs to each side of the box."""
        furthest = max(float(abs(points[:, 1]).max()) for bar in self.bars for points in bar.polylines)
        return up_to(furthest + PAST_STEEL, 100)

    @cached_property
    def detail(self) -> Detail:
        """Return the steel in a stub of the support. A layout that ends before its rods gives only its bars."""
        if self.rod is None:
            return Detail(bars=self.bars)
        cage = self.cage
        face = self.box.face
        block = cuboid((face, -self.reach, self.top), (face - cage.width, self.reach, self.top - cage.height))
        stub = Stub("support", "beam", block.less(self.box.pocket), cage.materials.concrete)
        own_bars = [
            *long_bars(TOP_BARS, self.tops, cage.materials.grade, self.reach),
            *long_bars(BOTTOM_BARS, self.bottoms, cage.materials.grade, self.reach),
            *long_bars(CORNER_BARS, self.corners, cage.materials.grade, self.reach),
        ]
        kit = self.box.kit(self.rod)
        return Detail(stub, kit.parts, kit.articles, self.bars, own_bars)

    @cached_property
    def cover(self) -> list[Check]:
        """Return the checks of the cover, which hold under any load. The box's face has the joint's end cover."""
        faces = dict.fromkeys(("-x", "-z", "+z"), self.cage.cover)
        return verify.cover_checks(self.detail, self.cage.materials, faces, {"+x": self.end_cover})

    @property
    def chosen(self) -> dict[str, str | float]:
        """Return the inputs that the layout has settled, by their keys."""
        if self.rod is None:
            return {}
        tops = BarSet.of(position.diameter for position in (*self.tops, *self.host_tops))
        return {"support_top_bars": str(tops)}


def _marked(role: str, legs: Sequence[Leg]) -> list[tuple[str, Leg]]:
    """Return the hangers of one role with their marks. Where there are several, they are lettered from the face."""
    if len(legs) == 1:
        return [(role, legs[0])]
    from_face = sorted(legs, key=lambda leg: -leg.x)
    return [(role + string.ascii_lowercase[index], leg) for index, leg in enumerate(from_face)]
