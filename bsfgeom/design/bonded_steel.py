"""What a beam's tails, bars and strands can take at each place, by their bond from both of their ends."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, NamedTuple

import numpy as np

from bsfgeom.design.materials import Materials
from bsfgeom.design.strands import Prestress
from bsfgeom.design.working import Along, length, steel_area, work_along
from bsfgeom.ec2.prestress import strand_stress
from bsfgeom.model.calculation import Step
from bsfgeom.model.space import Array
from bsfgeom.model.strands import strand_area

SHIFT_STEP = 25  # a bar's distance from the tails is rounded up to this, so that the working stays short


@dataclass(frozen=True)
class Tail:
    """The two tails of one saddle, as measured on the model."""

    diameter: float
    start: float  # where its bend ends
    end: float
    good_bond: bool


@dataclass(frozen=True)
class LongBar:
    """One of the beam's own bottom bars or strands, as measured on the model."""

    diameter: float
    depth: float
    start: float
    end: float  # infinite where it runs on to a support whose own check answers for it
    strand: bool = False
    addition: float = 0.0  # to its lap, for the clear distance to the nearest tail
    lap: float | None = None  # its length beside that tail, where it counts in the lap


class Share(NamedTuple, Generic[Along]):
    """The force that some like pieces of steel can take."""

    kind: str  # "tails", "bars" or "strands"
    symbol: str
    force: Along


class _Alike(NamedTuple):
    """What long bars have in common, where they are worked out as one group."""

    strand: bool
    diameter: float
    start: float  # where they count from
    end: float


@dataclass(frozen=True)
class BondedSteel:
    """Bars take what their bond gives with α6 = 1.5, since any end of theirs may be a lap."""

    materials: Materials
    prestress: Prestress
    tails: Sequence[Tail]
    bars: Sequence[LongBar]
    good_bond: bool  # of the long bars

    def capacity(self, x: Along) -> Along:
        """Return `T_Rd`, which all the steel can take together at x."""
        shares = self.shares(x)
        forces = {share.symbol: share.force for share in shares}
        note = " and ".join(dict.fromkeys(share.kind for share in shares))
        return work_along(x, "T_Rd", "N", " + ".join(forces), note=f"the {note}, by their bond", **forces)

    def shares(self, x: Along) -> list[Share[Along]]:
        tails = [self._tail_share(x, number, tail) for number, tail in enumerate(self.tails, 1)]
        return tails + self._long_shares(x)

    def least_depth(self, xs: Array) -> float:
        """Return the least depth, among the places `xs`, of the resultant of what the long bars can take."""
        forces = np.array([share.force for share in self._long_shares(xs)]) + 1e-9  # where none has any bond
        depths = [np.mean([bar.depth for bar in bars]) for bars in self._groups.values()]
        return float((np.dot(depths, forces) / forces.sum(axis=0)).min())

    @property
    def ends(self) -> list[float]:
        """The x of each end of a piece of steel. The capacity may be at a low there."""
        return [*(tail.end for tail in self.tails), *(x for group in self._groups for x in (group.start, group.end))]

    @cached_property
    def _groups(self) -> dict[_Alike, list[LongBar]]:
        """A bar counts as if it started further in, by what its distance from the tails adds to a lap."""
        groups = defaultdict(list)
        for bar in self.bars:
            shift = SHIFT_STEP * math.ceil(bar.addition / SHIFT_STEP)
            groups[_Alike(bar.strand, bar.diameter, bar.start + shift, bar.end)].append(bar)
        return dict(sorted(groups.items()))

    def _tail_share(self, x: Along, number: int, tail: Tail) -> Share[Along]:
        end = length("x_t", tail.end, "end face to the end of these tails")
        bonded = work_along(x, "l_t", "mm", "max(x_t - x_c, 0)", end, x_c=x)
        symbol = f"F_t{number}"
        return Share("tails", symbol, self._bar_force(bonded, "l_t", symbol, [tail.diameter] * 2, tail.good_bond))

    def _long_shares(self, x: Along) -> list[Share[Along]]:
        shares = []
        for number, (group, bars) in enumerate(self._groups.items(), 1):
            bonded = self._bonded_length(x, group)
            if group.strand:
                symbol = f"F_p{number}"
                shares.append(Share("strands", symbol, self._strand_force(bonded, symbol, group.diameter, len(bars))))
            else:
                symbol = f"F_s{number}"
                force = self._bar_force(bonded, "l_b", symbol, [group.diameter] * len(bars), self.good_bond)
                shares.append(Share("bars", symbol, force))
        return shares

    @staticmethod
    def _bonded_length(x: Along, group: _Alike) -> Along:
        """Return `l_b`, from x to the nearer end of these bars."""
        kind = "strands" if group.strand else "bars"
        start = length("x_s", group.start, f"where these {kind} count from")
        if group.end == math.inf:
            return work_along(x, "l_b", "mm", "max(x_c - x_s, 0)", start, x_c=x)
        end = length("x_e", group.end, f"where these {kind} end")
        return work_along(x, "l_b", "mm", "max(min(x_c - x_s, x_e - x_c), 0)", start, end, x_c=x)

    def _bar_force(self, bonded: Along, called: str, symbol: str, diameters: Sequence[float], good_bond: bool) -> Along:
        """Return the force `symbol` of bars whose `bonded` length has the symbol `called`."""
        materials = self.materials
        area = steel_area("A_s", diameters, 1)
        phi = length("phi", diameters[0], "bar")
        terms = (area, materials.f_yd, materials.bond_stress(phi.value, good_bond), materials.alpha_6, phi)
        formula = f"A_s * min(f_yd, 4 * f_bd * {called} / (alpha_6 * phi))"
        return work_along(bonded, symbol, "N", formula, *terms, note="", **{called: bonded})

    def _strand_force(self, bonded: Along, symbol: str, diameter: float, count: int) -> Along:
        terms = self.prestress.terms(diameter).values()
        formula = strand_stress.formula_in(x="l_b")
        stress = work_along(bonded, "sigma_p", "MPa", formula, *terms, note=strand_stress.source, l_b=bonded)
        area = Step("A_p", count * strand_area(diameter), "mm2", f"{count} strands Ø{diameter:g}")
        return work_along(bonded, symbol, "N", "A_p * sigma_p", area, sigma_p=stress)
