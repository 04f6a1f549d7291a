"""The column's own links (9.5.3), which the pockets of its boxes interrupt."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from bsfgeom.design.materials import Materials
from bsfgeom.design.working import length
from bsfgeom.ec2 import columns
from bsfgeom.inputs.keys.column_notation import ColumnBars
from bsfgeom.model.calculation import Check, Condition, Step

THINNEST_TIE = 8
THICK_TIE = 10  # round bars above Ø32
OWN_RULE = (
    "No closed link can pass a pocket. Where that leaves the column's bars without a link for longer than 9.5.3 allows "
    "near a beam, the ties C3 hold them. Their shape is ours: each goes round the bars of one or two corners, and "
    f"reaches into the core beside the pockets. A bar is held in a bend, or within {columns.HELD_WITHIN} mm of a bar "
    "that lies in one."
)


@dataclass(frozen=True)
class ColumnLinks:
    """What 9.5.3 asks of the links of a column with these long bars."""

    diameters: Sequence[float]  # of the long bars
    lesser_side: float
    materials: Materials

    @cached_property
    def greatest_spacing(self) -> Step:
        thinnest = length("phi_min", min(self.diameters), "thinnest long bar")
        side = length("b_c", self.lesser_side, "the column's lesser side")
        return columns.link_spacing_at_a_beam.step("s_cl_max", phi_min=thinnest, b=side)

    @property
    def least_diameter(self) -> float:
        return columns.least_link(max(self.diameters))

    @property
    def tie_diameter(self) -> int:
        """The diameter of the ties C3."""
        return THINNEST_TIE if self.least_diameter <= THINNEST_TIE else THICK_TIE

    @property
    def shortest_leg(self) -> float:
        """The length of a U-bar's legs, if the two are to anchor the yield force of the least link in poor bond."""
        stress = self.materials.f_yd.value * (self.least_diameter / self.tie_diameter) ** 2 / 2
        return self.materials.anchorage(float(self.tie_diameter), stress, good=False)

    def spacing_check(self, longest: float) -> Check:
        """Check the `longest` stretch at the pockets over which a long bar is not held."""
        unheld = length("s_cl", longest, "longest stretch of a long bar with no link or tie, at the pockets")
        remedy = "No ties C3 fit beside the pockets. Use a larger column, or thicker column bars."
        return Check(
            "column links at the pockets",
            columns.link_spacing_at_a_beam.source,
            "ours",
            "detailing",
            unheld,
            self.greatest_spacing,
            remedy,
            id="column_links_at_the_pockets",
        )

    def condition(self, places: str, *, bars_are_assumed: bool) -> Condition:
        """Return what the column's own links have to do. `places` says where the nearest ones lie."""
        text = (
            f"The column's own links have to go on above and below the pockets, at most {self.greatest_spacing} apart. "
            f"{places}"
        )
        if bars_are_assumed:
            usual = f"Ø{min(self.diameters):g} to Ø32"
            text += f" That is for one long bar of {usual} in each corner: give column_bars for others."
        return Condition(
            "column links",
            text,
            self.greatest_spacing,
            "column",
            least=True,
            id="column_links",
            kind="requirement",
            reader="designer",
        )


def gathering_condition(bars: ColumnBars) -> Condition:
    """Return the requirement for more bars than corners, whose places are ours."""
    text = (
        f"The column's {bars} have to gather at its corners, as drawn, and be designed so. For other places, give "
        "those in column_bars."
    )
    return Condition(
        "column bars at the corners",
        text,
        Step("n", len(bars.diameters), ""),
        "column",
        id="column_bars_at_the_corners",
        kind="requirement",
        reader="designer",
    )


def net_section_condition(gross: float, pockets: float) -> Condition:
    """Return the requirement for a column from whose `gross` area the `pockets` take so much at one level."""
    net = Step("A_c_net", gross - pockets, "mm2")
    per_cent = 100 * net.value / gross
    text = f"The column has to be designed with its net section at the pockets: {net}, or {per_cent:.0f} % of it."
    return Condition(
        "column net section",
        text,
        net,
        "column",
        least=True,
        id="column_net_section",
        kind="requirement",
        reader="designer",
    )
