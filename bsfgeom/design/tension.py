"""The tension in a beam's bottom steel along one stretch of it, beside what the steel can take there."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bsfgeom.design.bending import Bending
from bsfgeom.design.bonded_steel import BondedSteel
from bsfgeom.design.working import Along, length, work_along
from bsfgeom.model.calculation import Step
from bsfgeom.model.space import Array


@dataclass(frozen=True)
class Tension:
    """T = M/z + V/2, which is never more than the greatest moment gives, with what this stretch adds to it."""

    bending: Bending
    arm: Step
    friction: Step | None = None  # `T_H`
    torsion_share: Step | None = None  # `k_t`
    least: Step | None = None

    def at(self, x: Along) -> Along:
        moment, shear = self.bending.at(x)
        formula = "M_x / z + V_x / 2"
        terms = [self.arm]
        if greatest := self.bending.greatest_moment:
            formula = f"min({formula}, M_max / z)"
            terms.append(greatest)
        if self.friction:
            formula += " + T_H"
            terms.append(self.friction)
        if self.torsion_share:
            formula += " + k_t * V_x"
            terms.append(self.torsion_share)
        if self.least:
            formula = f"max({formula}, {self.least.symbol})"
            terms.append(self.least)
        return work_along(x, "T_x", "N", formula, *terms, M_x=moment, V_x=shear)


@dataclass(frozen=True, eq=False)
class Stretch:
    """A length of the beam, and the places `xs` at which it is tried."""

    xs: Array
    tension: Tension
    steel: BondedSteel

    @cached_property
    def tensions(self) -> Array:
        return self.tension.at(self.xs)

    @cached_property
    def capacities(self) -> Array:
        return self.steel.capacity(self.xs)

    @cached_property
    def _utilisations(self) -> Array:
        return np.asarray(self.tensions / np.maximum(self.capacities, 1))

    @property
    def utilisation(self) -> float:
        return float(self._utilisations.max())

    @cached_property
    def governing(self) -> Step:
        """`x_c`, where the utilisation is greatest."""
        return length("x_c", float(self.xs[self._utilisations.argmax()]), "end face to the governing place")
