"""A beam as the carrier of a knife: with a BB box in its side, or in its end."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from bsfgeom.design import knife
from bsfgeom.design.beam_beam import Support
from bsfgeom.design.cantilever import Cantilever
from bsfgeom.detailing.cantilever import checking as cantilever_checking
from bsfgeom.detailing.cantilever import laying as cantilever_laying
from bsfgeom.detailing.cantilever.layout import CantileverLayout
from bsfgeom.detailing.results import Refusal
from bsfgeom.detailing.routing.forms import in_form
from bsfgeom.detailing.routing.leg import Leg
from bsfgeom.detailing.support import checking as support_checking
from bsfgeom.detailing.support.box import BbBox
from bsfgeom.detailing.support.laying import SupportSearch
from bsfgeom.detailing.support.layout import SupportLayout
from bsfgeom.model.calculation import Findings, Step
from bsfgeom.model.detail import Part
from bsfgeom.model.saddles import SaddleForm
from bsfgeom.model.site import Site
from bsfgeom.model.views import Drawing
from bsfgeom.products.bsf.carrier import Carrier
from bsfgeom.views import cantilever as cantilever_views
from bsfgeom.views import support as support_views


def _box_parts(support: Support, floor: float) -> Sequence[Part]:
    return BbBox(support.unit, -support.spec.gap, floor).parts


class InSide(Carrier[SupportLayout]):
    """A beam with the box in its side."""

    member = "support"

    def __init__(self, support: Support, site: Site) -> None:
        super().__init__(site)
        self.support = replace(support, stretch=site.stretch)

    @property
    def lever(self) -> Step:
        return self.support.lever

    @property
    def chosen(self) -> dict[str, str | float]:
        chosen: dict[str, str | float] = {"support_concrete": self.support.materials.concrete}
        if self.support.spec.torsion_lock:
            chosen["lock_height"] = self.support.lock_height.value
        return chosen

    def check_without_layout(self) -> Findings:
        return support_checking.box_findings(self.support)

    def fixed_parts(self, floor: float) -> Sequence[Part]:
        return _box_parts(self.support, floor)

    def lay_out(self, floor: float) -> SupportLayout | Refusal:
        return SupportSearch(self.support, self.site).lay_out(floor)

    def check(self, layout: SupportLayout) -> Findings:
        return support_checking.check(layout, self.support)

    def describe(self, layout: SupportLayout) -> Drawing:
        return support_views.describe(layout)

    def hangers(self, layout: SupportLayout) -> Sequence[Leg]:
        return layout.legs

    def rehung(self, layout: SupportLayout, forms: Sequence[SaddleForm]) -> SupportLayout:
        legs = [in_form(leg, form, layout.cage, layout.top) for form, leg in zip(forms, layout.legs, strict=True)]
        return replace(layout, legs=legs)


class InEnd(Carrier[CantileverLayout]):
    """A cantilever with the box in its end, which makes a Gerber joint."""

    member = "support"

    def __init__(self, cantilever: Cantilever, site: Site) -> None:
        super().__init__(site)
        self.cantilever = cantilever
        self.support = cantilever.support

    @property
    def lever(self) -> Step:
        return knife.lever(self.support.spec, self.support.unit)

    @property
    def chosen(self) -> dict[str, str | float]:
        return {"support_concrete": self.support.materials.concrete, "torsion_lock": "false"}

    def check_without_layout(self) -> Findings:
        return cantilever_checking.box_findings(self.cantilever)

    def fixed_parts(self, floor: float) -> Sequence[Part]:
        return _box_parts(self.support, floor)

    def lay_out(self, floor: float) -> CantileverLayout | Refusal:
        return cantilever_laying.lay_out(self.cantilever, self.site, floor)

    def check(self, layout: CantileverLayout) -> Findings:
        return cantilever_checking.check(layout, self.cantilever)

    def describe(self, layout: CantileverLayout) -> Drawing:
        return cantilever_views.describe(layout)

    def hangers(self, layout: CantileverLayout) -> Sequence[Leg]:
        return layout.hung.front.legs

    def rehung(self, layout: CantileverLayout, forms: Sequence[SaddleForm]) -> CantileverLayout:
        legs = [in_form(leg, form, layout.cage) for form, leg in zip(forms, self.hangers(layout), strict=True)]
        return replace(layout, hung=replace(layout.hung, front=replace(layout.hung.front, legs=legs)))
