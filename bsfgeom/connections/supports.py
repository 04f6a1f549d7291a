"""A beam as the carrier of a knife: with a BB box in its side, or in its end."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from bsfgeom.catalog import BsfUnit
from bsfgeom.connections.carriers import Carrier
from bsfgeom.design import knife
from bsfgeom.design.beam_beam import Support
from bsfgeom.design.cantilever import Cantilever
from bsfgeom.design.knife import Reactions
from bsfgeom.design.materials import Materials
from bsfgeom.detailing.cantilever import checking as cantilever_checking
from bsfgeom.detailing.cantilever import laying as cantilever_laying
from bsfgeom.detailing.cantilever.layout import CantileverLayout
from bsfgeom.detailing.results import Findings, Refusal
from bsfgeom.detailing.routing.forms import SaddleForm
from bsfgeom.detailing.routing.legs import Leg
from bsfgeom.detailing.support import checking as support_checking
from bsfgeom.detailing.support.box import BbBox
from bsfgeom.detailing.support.laying import SupportSearch
from bsfgeom.detailing.support.layout import SupportLayout
from bsfgeom.inputs.keys.specs import BeamBeam
from bsfgeom.model.detail import Part
from bsfgeom.model.site import Site
from bsfgeom.model.views import Drawing
from bsfgeom.views import cantilever as cantilever_views
from bsfgeom.views import support as support_views


class InSide(Carrier[SupportLayout]):
    name = "support"

    def __init__(self, spec: BeamBeam, unit: BsfUnit, forces: Reactions, site: Site) -> None:
        self.design = design = Support(spec, unit, Materials.of(spec, spec.support_concrete), forces)
        self.site, self.lever = site, design.lever
        self.chosen = {"support_concrete": design.materials.concrete}
        if spec.torsion_lock:
            self.chosen["lock_height"] = design.lock_height.value

    def first(self) -> Findings:
        return support_checking.box_findings(self.design)

    def fixed_parts(self, floor: float) -> Sequence[Part]:
        return BbBox(self.design.unit, -self.design.spec.gap, floor).parts

    def lay_out(self, floor: float) -> SupportLayout | Refusal:
        return SupportSearch(self.design, self.site).lay_out(floor)

    def check(self, layout: SupportLayout) -> Findings:
        return support_checking.check(layout, self.design)

    def describe(self, layout: SupportLayout) -> Drawing:
        return support_views.describe(layout)

    def hangers(self, layout: SupportLayout) -> Sequence[Leg]:
        return layout.legs

    def rehung(self, layout: SupportLayout, forms: Sequence[SaddleForm]) -> SupportLayout:
        legs = [form.put_on(leg, layout.cage, layout.top) for form, leg in zip(forms, layout.legs, strict=True)]
        return replace(layout, legs=legs)


class InEnd(Carrier[CantileverLayout]):
    name = "support"

    def __init__(self, spec: BeamBeam, unit: BsfUnit, forces: Reactions, site: Site) -> None:
        self.design = Cantilever(support := Support(spec, unit, Materials.of(spec, spec.support_concrete), forces))
        self.site, self.lever = site, knife.lever(spec, unit)
        self.chosen = {"support_concrete": support.materials.concrete, "torsion_lock": "false"}

    def first(self) -> Findings:
        return cantilever_checking.box_findings(self.design)

    def fixed_parts(self, floor: float) -> Sequence[Part]:
        return BbBox(self.design.support.unit, -self.design.support.spec.gap, floor).parts

    def lay_out(self, floor: float) -> CantileverLayout | Refusal:
        return cantilever_laying.lay_out(self.design, self.site, floor)

    def check(self, layout: CantileverLayout) -> Findings:
        return cantilever_checking.check(layout, self.design)

    def describe(self, layout: CantileverLayout) -> Drawing:
        return cantilever_views.describe(layout)

    def hangers(self, layout: CantileverLayout) -> Sequence[Leg]:
        return layout.hung.front.legs

    def rehung(self, layout: CantileverLayout, forms: Sequence[SaddleForm]) -> CantileverLayout:
        legs = [form.put_on(leg, layout.cage) for form, leg in zip(forms, self.hangers(layout), strict=True)]
        return replace(layout, hung=replace(layout.hung, front=replace(layout.hung.front, legs=legs)))
