"""A cantilever as it is laid out round a BB box in its end, with no load in it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from bsfgeom.design.cantilever import reworded
from bsfgeom.detailing import verify
from bsfgeom.detailing.beam.layout import PAST_STEEL, Bottom, Links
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
    """The axes in which the cantilever is a beam end, in the connection's."""
    return Frame((box.face, 0, soffit), (-1, 0, 0), (0, 0, -1))


def turned(bars: Iterable[Bar], axes: Frame) -> list[Bar]:
    return [replace(b.placed(axes), mark=reworded(b.mark), name=reworded(b.name), member="support") for b in bars]


@dataclass(frozen=True)
class CantileverLayout:
    """The box, the U-bars and the ties are in the connection's axes, and the rest is in `axes`."""

    box: BbBox
    axes: Frame
    cage: Cage
    end_cover: float
    hung: Bottom
    own: Sequence[tuple[str, OwnBars]]
    links: Links
    rod: float
    u_bars: Bar
    ties: Bar | None

    @cached_property
    def bars(self) -> list[Bar]:
        ours = turned((*self.hung.front.bars, *self.links.bars), self.axes)
        return sorted([*ours, self.u_bars, *filter(None, [self.ties])], key=lambda bar: bar.mark)

    @cached_property
    def reach(self) -> float:
        """Of the stub, from the end face."""
        far = min(self.box.rods.end(self.rod), *(float(p[:, 0].min()) for bar in self.bars for p in bar.polylines))
        return up_to(self.box.face - far + PAST_STEEL, 100)

    @cached_property
    def detail(self) -> Detail:
        m, kit = self.cage.materials, self.box.kit(self.rod)
        (x, _, soffit), y = self.axes.origin, self.cage.width / 2
        body = cuboid((x, -y, soffit), (x - self.reach, y, soffit + self.cage.height)).less(self.box.pocket)
        own = (bar for name, bars in self.own for bar in bars.drawn(name, m.grade, self.end_cover, self.reach))
        return Detail(
            Stub("support", "beam", body, m.concrete), kit.parts, kit.articles, self.bars, turned(own, self.axes)
        )

    @cached_property
    def cover(self) -> list[Check]:
        faces = dict.fromkeys(("-y", "+y", "-z", "+z"), self.cage.cover)
        return verify.cover_checks(self.detail, self.cage.materials, faces, {"+x": self.end_cover})

    @property
    def chosen(self) -> dict[str, str | float]:
        return {"support_top_bars": str(self.hung.mains)}
