"""The mandrels that bars may be bent on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from bsfgeom.ec2.bond import least_mandrel
from bsfgeom.model.bars import SADDLE_CODE, Bar
from bsfgeom.model.calculation import Check

RADII = (25, 32, 40, 50, 60, 75, 100, 125, 150, 175, 200, 225, 250, 275, 300, 350, 400, 450, 500, 600)


@dataclass(frozen=True)
class Bender:
    """A link for which it has no mandrel is bent on the least, and `check` then fails."""

    mandrels: tuple[float, ...] = ()  # rising; none for any

    def least(self, diameter: float) -> float:
        needed = least_mandrel(diameter)
        return next((mandrel for mandrel in self.mandrels if mandrel >= needed), needed)

    def radii(self, mandrel: float, diameter: float) -> list[float]:
        """For a large bend that needs this `mandrel`."""
        return _radii(self.mandrels, max(mandrel, least_mandrel(diameter)))

    def check(self, bars: Sequence[Bar]) -> list[Check]:
        """A saddle's crown is bent to its half-round, and is exempt."""
        if not self.mandrels:
            return []
        lacking: dict[float, list[str]] = {}
        for bar in bars:
            bends = bar.shape.bends
            for i, bend in enumerate(bends):
                if bend.mandrel not in self.mandrels and (bar.shape.code != SADDLE_CODE or i != len(bends) // 2):
                    lacking.setdefault(bend.mandrel, []).append(bar.mark)
        told = "; ".join(f"{', '.join(dict.fromkeys(marks))} would need {size:g} mm" for size, marks in lacking.items())
        remedy = f"The bender has no mandrel that suits: {told}. Add it to mandrels, or use a larger section."
        return [
            Check.rule(
                "the bender's mandrels",
                "mandrels",
                "ours",
                "limit",
                holds=not lacking,
                remedy=remedy,
                id="the_benders_mandrels",
            )
        ]


@lru_cache(maxsize=1024)
def _radii(mandrels: tuple[float, ...], least: float) -> list[float]:
    return [r for r in [m / 2 for m in mandrels] or RADII if 2 * r >= least - 1e-6]
