"""A cantilever as it is laid out round a BB box in its end, with no load in it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from bsfgeom.design.terms import CANTILEVER
from bsfgeom.detailing import verify
from bsfgeom.detailing.beam.layout import LONG_FACES, PAST_STEEL, Bottom, Links
from bsfgeom.detailing.beam.own_bars import OwnBars
from bsfgeom.detailing.routing.cage import Cage
from bsfgeom.detailing.routing.shapes import up_to
from bsfgeom.detailing.support.box import BbBox
from bsfgeom.model.bars import Bar
from bsfgeom.model.bodies import cuboid
from bsfgeom.model.calculation import Check
from bsfgeom.model.detail import Detail, Stub
from bsfgeom.model.space import Frame


def upside_down(box: BbBox, soffit: float) -> Frame:
    """Return the axes in which the cantilever is a beam end, in the connection's axes."""
    return Frame((box.face, 0, soffit), (-1, 0, 0), (0, 0, -1))


@dataclass(frozen=True)
class CantileverLayout:
    """All the steel of a cantilever's end.

    The box, the U-bars and the ties are in the connection's axes. The rest is in `axes`, upside down.
    """

    box: BbBox
    axes: Frame
    cage: Cage
    end_cover: float
    hung: Bottom  # the hangers, and the top bars that they lap
    bottom_bars: OwnBars
    corners: OwnBars  # of the inner links
    links: Links
    rod: float  # the length of the rods
    u_bars: Bar
    ties: Bar | None

    @cached_property
    def bars(self) -> list[Bar]:
        """Return the scheduled bars in the connection's axes, by mark."""
        bars = [bar.placed(self.axes) for bar in (*self.hung.front.bars, *self.links.bars)]
        bars.append(self.u_bars)
        if self.ties:
            bars.append(self.ties)
        return sorted(bars, key=lambda bar: bar.mark)

    @cached_property
    def reach(self) -> float:
        """Return the length of the stub, from the end face."""
        bars_end = min(float(points[:, 0].min()) for bar in self.bars for points in bar.polylines)
        steel_end = min(self.box.rods.end(self.rod), bars_end)
        return up_to(self.box.face - steel_end + PAST_STEEL, 100)

    @cached_property
    def detail(self) -> Detail:
        """Return the model of the cantilever's end, in the connection's axes."""
        face, _, soffit = self.axes.origin
        y = self.cage.width / 2
        body = cuboid((face, -y, soffit), (face - self.reach, y, soffit + self.cage.height)).less(self.box.pocket)
        stub = Stub("support", "beam", body, self.cage.materials.concrete)
        kit = self.box.kit(self.rod)
        return Detail(stub, kit.parts, kit.articles, self.bars, self._own_bars())

    def _own_bars(self) -> list[Bar]:
        named = (
            (CANTILEVER.main_bars_name, self.hung.mains),
            (CANTILEVER.top_bars_name, self.bottom_bars),
            (CANTILEVER.corner_bars_name, self.corners),
        )
        drawn = []
        for name, bars in named:
            drawn += bars.drawn(name, CANTILEVER.member, self.cage.materials.grade, self.end_cover, self.reach)
        return [bar.placed(self.axes) for bar in drawn]

    @cached_property
    def cover(self) -> list[Check]:
        """Return the checks of cover, which hold under any load."""
        faces = dict.fromkeys(LONG_FACES, self.cage.cover)
        return verify.cover_checks(self.detail, self.cage.materials, faces, {"+x": self.end_cover})

    @property
    def chosen(self) -> dict[str, str | float]:
        """Return the values that the layout stands for, by input key."""
        return {"support_top_bars": str(self.hung.mains)}
