"""A supporting beam as it is laid out round a BB box in its side, with no load in it."""

from __future__ import annotations

import math
import string
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from bsfgeom.design.saddles import LegFacts
from bsfgeom.detailing import verify
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.legs import Leg
from bsfgeom.detailing.routing.shapes import straight_bars, up_to
from bsfgeom.detailing.support.box import BbBox
from bsfgeom.inputs.keys.notation import BarSet
from bsfgeom.model.bars import Bar
from bsfgeom.model.bodies import cuboid
from bsfgeom.model.calculation import Check
from bsfgeom.model.detail import Detail, Stub
from bsfgeom.model.space import Y

TOP_BARS = "Support's top bars"
PAST_STEEL = 100  # the stub runs this far beyond our steel


def bend_faces(leg: Leg, width: float) -> tuple[float, float]:
    """The support's faces that lie along the plane of the leg's bend."""
    return (leg.seat.end - width, leg.seat.end) if leg.sideways else (-math.inf, math.inf)


def along_y(
    grade: str,
    reach: float,
    tops: Sequence[BarPosition],
    bottoms: Sequence[BarPosition],
    corners: Sequence[BarPosition] = (),
) -> list[Bar]:
    """The support's own bars. A BarPosition's `u` is its x."""
    return [
        bar
        for name, spots in ((TOP_BARS, tops), ("Support's bottom bars", bottoms), ("Corner bars of H7", corners))
        for bar in straight_bars(
            "", name, "support", grade, [((s.u, -reach, s.z), s.diameter) for s in spots], Y, 2 * reach
        )
    ]


@dataclass(frozen=True)
class ExtraLinks:
    bar: Bar
    under_unit: float  # the height under the half-round
    furthest: float  # from the side of the box


@dataclass(frozen=True)
class UnderBox:
    bars: Sequence[Bar]  # H5 and H6
    facts: Sequence[tuple[float, float, float]]  # of each H5, as `Support.splitting_check` takes them


@dataclass(frozen=True)
class SupportLayout:
    """Laid in the order of these fields. It ends at the first piece that fails, or with `refusal`."""

    cage: Cage
    top: float  # the level of the support's top
    end_cover: float
    box: BbBox
    tops: Sequence[BarPosition]  # ours
    host_tops: Sequence[BarPosition]
    bottoms: Sequence[BarPosition]
    diameters: tuple[int, ...]
    legs: Sequence[Leg]
    links: ExtraLinks | None = None
    u_bars: Bar | None = None
    under: UnderBox | None = None
    rod: float | None = None
    ties: Bar | None = None
    corners: Sequence[BarPosition] = ()  # long bars that only the ties need
    refusal: Sequence[Check] = ()

    @cached_property
    def marked_legs(self) -> list[tuple[str, Leg]]:
        found = []
        for mark, sideways in (("H1", False), ("H2", True)):
            alike = sorted((leg for leg in self.legs if leg.sideways == sideways), key=lambda leg: -leg.x)
            letters = string.ascii_lowercase if len(alike) > 1 else [""]
            found += [(mark + letter, leg) for letter, leg in zip(letters, alike, strict=False)]
        return found

    @cached_property
    def facts(self) -> list[LegFacts]:
        return [leg.facts(mark, self.legs, bend_faces(leg, self.cage.width)) for mark, leg in self.marked_legs]

    @cached_property
    def bars(self) -> list[Bar]:
        hangers = [leg.bar(mark, "Hanger", "support", self.cage.materials.grade) for mark, leg in self.marked_legs]
        rest = (
            self.links.bar if self.links else None,
            self.u_bars,
            *(self.under.bars if self.under else ()),
            self.ties,
        )
        return [*hangers, *filter(None, rest)]

    @cached_property
    def reach(self) -> float:
        """Of the stub, to each side of the box."""
        return up_to(
            max(float(abs(points[:, 1]).max()) for bar in self.bars for points in bar.polylines) + PAST_STEEL, 100
        )

    @cached_property
    def detail(self) -> Detail:
        if self.rod is None:
            return Detail(bars=self.bars)
        cage, face, y, kit = self.cage, self.box.face, self.reach, self.box.kit(self.rod)
        body = cuboid((face, -y, self.top), (face - cage.width, y, self.top - cage.height)).less(self.box.pocket)
        own_bars = along_y(cage.materials.grade, y, self.tops, self.bottoms, self.corners)
        return Detail(
            Stub("support", "beam", body, cage.materials.concrete), kit.parts, kit.articles, self.bars, own_bars
        )

    @cached_property
    def cover(self) -> list[Check]:
        faces = dict.fromkeys(("-x", "-z", "+z"), self.cage.cover)
        return verify.cover_checks(self.detail, self.cage.materials, faces, {"+x": self.end_cover})

    @property
    def chosen(self) -> dict[str, str | float]:
        tops = str(BarSet.of(spot.diameter for spot in (*self.tops, *self.host_tops)))
        return {} if self.rod is None else {"support_top_bars": tops}
