"""A beam end as it is laid out: where each piece lies, with no load in it."""

from __future__ import annotations

import math
import string
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from bsfgeom.design.compression_zone import TopBar
from bsfgeom.design.saddles import LegFacts
from bsfgeom.design.terms import BEAM_END, Terms
from bsfgeom.detailing import verify
from bsfgeom.detailing.beam.inner_links import InnerLinks
from bsfgeom.detailing.beam.laps import tail_depth, tails_of
from bsfgeom.detailing.beam.own_bars import OwnBars
from bsfgeom.detailing.beam.unit import BeamUnit
from bsfgeom.detailing.routing.cage import BarPosition, Cage
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.detailing.routing.shapes import up_to
from bsfgeom.inputs.keys.notation import BarSet, StrandSet
from bsfgeom.model.bars import Bar
from bsfgeom.model.calculation import Check, Step
from bsfgeom.model.detail import Detail, Stub
from bsfgeom.model.section import SteelRow

# The names of the beam's own long bars.
MAINS = BEAM_END.main_bars_name
TOPS = BEAM_END.top_bars_name
CORNERS = BEAM_END.corner_bars_name
HOLDERS = "Corner bars of the links"

PAST_STEEL = 100  # the stub runs this far beyond our steel
LONG_FACES = ("-y", "+y", "-z", "+z")  # a beam's sides, soffit and top


@dataclass(frozen=True)
class Saddled:
    """The bars on one half-round."""

    mark: str
    name: str
    diameters: tuple[int, ...]
    legs: Sequence[Leg]
    cage: Cage
    terms: Terms

    @property
    def _lettered(self) -> list[tuple[str, Leg]]:
        """Return each leg with its own mark, lettered from the end face inwards."""
        legs = sorted(self.legs, key=lambda leg: leg.x)
        return [(self.mark + letter, leg) for letter, leg in zip(string.ascii_lowercase, legs, strict=False)]

    @cached_property
    def bars(self) -> list[Bar]:
        """Return the saddles for the model."""
        grade = self.cage.materials.grade
        return [leg.bar(mark, self.name, self.terms.member, grade) for mark, leg in self._lettered]

    @cached_property
    def facts(self) -> list[LegFacts]:
        """Return what the checks need to know of each saddle, as measured on the model."""
        faces = (-self.cage.width / 2, self.cage.width / 2)
        return [leg.facts(mark, self.legs, faces, waive=False) for mark, leg in self._lettered]


@dataclass(frozen=True)
class Bottom:
    """The front saddles, and the long bars that they hand their force to."""

    front: Saddled
    mains: OwnBars
    lapped: Sequence[BarPosition]  # those of the main bars that count
    inner: InnerLinks
    top_bars: Sequence[TopBar]  # those that count in compression

    @cached_property
    def depth(self) -> Step:
        """Return the effective depth, to the centroid of the tails."""
        return tail_depth(self.front.legs, self.front.terms)

    @property
    def lap_end(self) -> float:
        """Return the x at which the longest tail ends."""
        return max(leg.x + leg.run for leg in self.front.legs)

    def inner_corner_bars(self, tops: OwnBars) -> OwnBars:
        """Return a long bar for each corner of the inner links that this steel and the top bars leave empty."""
        bars = [*tails_of(self.front.legs), *self.mains.all, *tops.all]
        return OwnBars(self.inner.corner_bars(bars) or ())


def upper_bars(cage: Cage, tops: OwnBars, corners: OwnBars) -> list[BarPosition]:
    """Return the long bars that the rear saddles' tails have to keep apart from."""
    upper_corners = [bar for bar in corners.ours if bar.z > -cage.height / 2]
    return [*tops.all, *upper_corners]


@dataclass(frozen=True)
class Links:
    """All the links of an end zone. Where some found no room, `refusal` says why, and `bars` are those laid before."""

    bars: Sequence[Bar] = ()
    rows: Sequence[Sequence[float]] = ()  # the x of each link of P1, of P2 and of any P6
    between: Sequence[float] = ()  # the x of each set of inner links
    first: float = 0.0  # where the row should start
    refusal: Sequence[Check] = ()
    beyond: Sequence[float] = ()  # the x of each link of the beam's other end, where the two rows meet

    @property
    def stations(self) -> list[float]:
        """Return the x of every outer link, rising."""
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
    """All the steel of a beam end.

    A piece that found no room is the check that says so. Without rear saddles, nothing further is laid.
    """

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
    def long_bars(self) -> list[tuple[str, OwnBars]]:
        """Return each set of the beam's own long bars, with its name."""
        return [(MAINS, self.bottom.mains), (TOPS, self.tops), (CORNERS, self.corners), (HOLDERS, self.holders)]

    @property
    def _bars(self) -> list[Bar]:
        bars = [*self.bottom.front.bars, *self.links.bars]
        if isinstance(self.rear, Saddled):
            bars += self.rear.bars
        if isinstance(self.u_bars, Bar):
            bars.append(self.u_bars)
        return sorted(bars, key=lambda bar: bar.mark)

    @cached_property
    def bars_end(self) -> float:
        """Return the greatest x on the centre line of any scheduled bar."""
        return max(float(points[:, 0].max()) for bar in self._bars for points in bar.polylines)

    @cached_property
    def detail(self) -> Detail:
        """Return the model of the beam end. One that is unfinished has its steel only."""
        kit = self.placed.kit
        if isinstance(self.rear, Check):
            return Detail(None, kit.parts, kit.articles, self._bars)
        unit = self.placed.unit
        materials = self.cage.materials
        rods_end = unit.front_length + unit.front_rod_length
        stub_length = up_to(max(self.bars_end, rods_end, self.cage.width) + PAST_STEEL, 100)
        body = self.cage.section.prism(stub_length).less(self.placed.pocket)
        own_bars = []
        host_bars = []
        for name, bars in self.long_bars:
            own_bars += bars.drawn(name, "beam", materials.grade, self.end_cover, stub_length)
            host_bars += bars.in_the_model(name, "beam")
        stub = Stub("beam", "beam", body, materials.concrete)
        return Detail(stub, kit.parts, kit.articles, self._bars, own_bars, host_bars=host_bars)

    @cached_property
    def cover(self) -> list[Check]:
        """Return the checks of cover, which hold under any load."""
        faces = dict.fromkeys(LONG_FACES, self.cage.cover)
        return verify.cover_checks(self.detail, self.cage.materials, faces, {"-x": self.end_cover}, self.cage.section)

    @property
    def chosen(self) -> dict[str, str | float]:
        """Return the values that the layout stands for, by input key."""
        if isinstance(self.rear, Check):
            return {}
        chosen: dict[str, str | float] = {}
        counted_marks = ("P5",) if self.links.refusal else ("P1", "P2", "P5")
        for bar in self.detail.marked(*counted_marks):
            chosen[bar.mark.lower()] = f"{bar.count}x{bar.diameter:g}"
        if rows := self._strand_rows():
            chosen["strands"] = str(StrandSet(rows))
        if not self.links.refusal:
            chosen["link_diameter"] = self.cage.link
        front = self.bottom.front
        return chosen | {
            "unit_depth": self.placed.depth,
            "p3": str(BarSet(front.diameters)),
            "p4": str(BarSet(self.rear.diameters)),
            "p3_radius": "/".join(f"{leg.radius:g}" for leg in front.legs),
            "main_bars": str(self.bottom.mains),
            "top_bars": str(self.tops),
        }

    def _strand_rows(self) -> tuple[SteelRow, ...]:
        """Return the strands as rows, from the soffit up."""
        bars = (*self.bottom.mains.all, *self.tops.all)
        counts = Counter((bar.z, bar.diameter) for bar in bars if bar.strand)
        return tuple(
            SteelRow(count, diameter, round(z + self.cage.height, 1)) for (z, diameter), count in sorted(counts.items())
        )
