"""A column as the carrier of a knife."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from bsfgeom.design.beam_column import ColumnDesign
from bsfgeom.design.node import NodeDesign
from bsfgeom.detailing.column import checking, laying
from bsfgeom.detailing.column.box import ColumnBox
from bsfgeom.detailing.column.layout import ColumnLayout
from bsfgeom.detailing.results import Refusal
from bsfgeom.model.calculation import Findings, Step
from bsfgeom.model.detail import Part
from bsfgeom.model.site import Site
from bsfgeom.model.views import Drawing
from bsfgeom.products.bsf.carrier import Carrier
from bsfgeom.views import column as column_views
from bsfgeom.views import node as node_views


class InColumn(Carrier[ColumnLayout]):
    """The column, as the connection of one of a node's boxes sees it.

    It lays out a column that has no other box. `nodes.py` lays out one that has several.
    """

    member = "column"

    def __init__(self, node: NodeDesign, site: Site, box: int = 0) -> None:
        super().__init__(site)
        self.node = replace(node, share=site.share) if len(node.columns) == 1 else node
        self.box = box

    @property
    def column(self) -> ColumnDesign:
        return self.node.columns[self.box]

    @property
    def lever(self) -> Step:
        return self.column.lever

    @property
    def chosen(self) -> dict[str, str | float]:
        return {
            "column_width": self.column.width,
            "column_depth": self.column.depth,
            "column_concrete": self.column.materials.concrete,
        }

    def check_without_layout(self) -> Findings:
        return checking.box_findings(self.column)

    def fixed_parts(self, floor: float) -> Sequence[Part]:
        return ColumnBox.of(self.column, floor).parts

    def lay_out(self, floor: float) -> ColumnLayout | Refusal:
        return laying.lay_out(self.node, self.site, floor)

    def check(self, layout: ColumnLayout) -> Findings:
        return checking.check(layout, self.node, self.box)

    def describe(self, layout: ColumnLayout) -> Drawing:
        if len(layout.boxes) == 1:
            return column_views.describe(layout)
        if self.box == 0:
            return node_views.describe(layout)
        return Drawing()  # a node is drawn once, with its first box
