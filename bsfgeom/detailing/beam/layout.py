"""A beam end as it is laid out: where each piece lies, with no load in it."""

from __future__ import annotations

import math
import string
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from bsfgeom.design.saddles import LegFacts
from bsfgeom.detailing import verify
from bsfgeom.detailing.beam.inner_links import InnerLinks
from bsfgeom.detailing.beam.laps import tail_depth
from bsfgeom.detailing.beam.own_bars import OwnBars
from bsfgeom.detailing.beam.unit import BeamUnit
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.detailing.routing.shapes import up_to
from bsfgeom.inputs.keys.notation import BarSet, StrandSet
from bsfgeom.model.bars import Bar
from bsfgeom.model.calculation import Check, Step
from bsfgeom.model.detail import Detail, Stub
from bsfgeom.model.section import StrandRow

MAINS, TOPS, CORNERS = "Main bars", "Top bars", "Corner bars of P7"
HOLDERS = "Corner bars of the links"
PAST_STEEL = 100  # the stub runs this far beyond our steel


@dataclass(frozen=True)
class Saddled:
    """The bars on one half-round."""

    mark: str
    name: str
    diameters: tuple[int, ...]
    legs: Sequence[Leg]
    cage: Cage

    @property
    def _lettered(self) -> Iterator[tuple[str, Leg]]:
        """From the end face inwards."""
        letters = (self.mark + letter for letter in string.ascii_lowercase)
        return zip(letters, sorted(self.legs, key=lambda leg: leg.x), strict=False)

    @cached_property
    def bars(self) -> list[Bar]:
        return [leg.bar(mark, self.name, "beam", self.cage.materials.grade) for mark, leg in self._lettered]

    @cached_property
    def facts(self) -> list[LegFacts]:
        faces = (-self.cage.width / 2, self.cage.width / 2)
        return [leg.facts(mark, self.legs, faces, waive=False) for mark, leg in self._lettered]


@dataclass(frozen=True)
class Bottom:
    """The front saddles, and the long bars that they hand their force to."""

    front: Saddled
    mains: OwnBars
    lapped: Sequence[BarPosition]  # those of the main bars that count
    inner: InnerLinks

    @cached_property
    def depth(self) -> Step:
        return tail_depth(self.front.legs)

    @property
    def lap_end(self) -> float:
        return max(leg.x + leg.run for leg in self.front.legs)


@dataclass(frozen=True)
class Links:
    bars: Sequence[Bar] = ()
    rows: Sequence[Sequence[float]] = ()  # the x of each link of P1, of P2 and of any P6
    between: Sequence[float] = ()  # the x of each set of inner links
    first: float = 0.0  # where the row should start
    refusal: Sequence[Check] = ()
    beyond: Sequence[float] = ()  # the x of each link of the beam's other end, where the two rows meet

    @property
    def stations(self) -> list[float]:
        return [x for row in self.rows for x in row]


@dataclass(frozen=True)
class OtherEnd:
    """What the end that was laid out first fixes for the second, in the second's axes."""

    link: float
    mains: OwnBars
    tops: OwnBars
    stations: Sequence[float] = ()  # of its links, where the two end zones meet
    pitch: float = math.inf  # that its tails need of our links
    tails: Sequence[BarPosition] = ()  # where they pass ours


@dataclass(frozen=True)
class BeamLayout:
    """A piece that found no room is the check that says so. Without rear saddles, nothing further is laid."""

    cage: Cage
    end_cover: float
    placed: BeamUnit
    bottom: Bottom
    tops: OwnBars
    corners: OwnBars  # of the inner links
    holders: OwnBars  # in other corners that would be empty
    rear: Saddled | Check
    u_bars: Bar | Check | None = None
    links: Links = Links()

    @property
    def _bars(self) -> list[Bar]:
        rear = self.rear.bars if isinstance(self.rear, Saddled) else []
        u_bars = [self.u_bars] if isinstance(self.u_bars, Bar) else []
        return sorted([*self.bottom.front.bars, *rear, *u_bars, *self.links.bars], key=lambda bar: bar.mark)

    @cached_property
    def bars_end(self) -> float:
        return max(float(points[:, 0].max()) for bar in self._bars for points in bar.polylines)

    @cached_property
    def detail(self) -> Detail:
        cage, unit, kit, start = self.cage, self.placed.unit, self.placed.kit, self.end_cover
        if isinstance(self.rear, Check):
            return Detail(None, kit.parts, kit.articles, self._bars)
        stub = up_to(max(self.bars_end, unit.front_length + unit.front_rod_length, cage.width) + PAST_STEEL, 100)
        body = cage.section.prism(stub).less(self.placed.pocket)
        own = ((MAINS, self.bottom.mains), (TOPS, self.tops), (CORNERS, self.corners), (HOLDERS, self.holders))
        own_bars = [bar for name, bars in own for bar in bars.drawn(name, cage.materials.grade, start, stub)]
        return Detail(
            Stub("beam", "beam", body, cage.materials.concrete), kit.parts, kit.articles, self._bars, own_bars
        )

    @cached_property
    def cover(self) -> list[Check]:
        faces = dict.fromkeys(("-y", "+y", "-z", "+z"), self.cage.cover)
        return verify.cover_checks(self.detail, self.cage.materials, faces, {"-x": self.end_cover}, self.cage.section)

    @property
    def chosen(self) -> dict[str, str | float]:
        """The values that it stands for, by input key."""
        if isinstance(self.rear, Check):
            return {}
        counted = [bar for bar in self.detail.marked("P1", "P2", "P5") if bar.mark == "P5" or not self.links.refusal]
        found: dict[str, str | float] = {bar.mark.lower(): f"{bar.count}x{bar.diameter:g}" for bar in counted}
        front = self.bottom.front
        if strands := Counter((s.z, s.diameter) for s in (*self.bottom.mains.all, *self.tops.all) if s.strand):
            rows = (StrandRow(count, d, round(z + self.cage.height, 1)) for (z, d), count in sorted(strands.items()))
            found["strands"] = str(StrandSet(tuple(rows)))
        found |= {} if self.links.refusal else {"link_diameter": self.cage.link}
        return found | {
            "unit_depth": self.placed.depth,
            "p3": str(BarSet(front.diameters)),
            "p4": str(BarSet(self.rear.diameters)),
            "p3_radius": "/".join(f"{leg.radius:g}" for leg in front.legs),
            "main_bars": str(self.bottom.mains),
            "top_bars": str(self.tops),
        }
