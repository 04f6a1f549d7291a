"""The mass of a family's bars against its load, from layouts at some of its loads."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bsfgeom.engine.laying_out import member_task
from bsfgeom.engine.workshop import Workshop
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.products.protocol import Demand, Rating
from bsfgeom.structure.ends import BeamEnd
from bsfgeom.structure.forces import Loading, evenly_loaded, under

MOST_EXACT = 80  # different inputs. Of more, only some are laid out, and the steel of the rest is interpolated
SAMPLES_PER_JOB = 40  # that are laid out first, where not all are
MANY_LOADINGS = 20  # on one curve, from which its middle is laid out too


class CurveKey(NamedTuple):
    family: str
    unit: str  # the smallest that has the capacity


class Gap(NamedTuple):
    """Two neighbouring samples of a curve, and the ends' loadings between them."""

    below: Loading
    above: Loading
    between: Sequence[Loading]

    @property
    def middle(self) -> Loading:
        return self.between[len(self.between) // 2]


@dataclass(frozen=True)
class Curve:
    """The ends that have the same members and ask for the same unit. The first stands for them all in a sample."""

    key: CurveKey
    ends: Sequence[BeamEnd]
    samples: Mapping[Loading, ConnectionDesign] = field(default_factory=dict)

    @cached_property
    def loadings(self) -> list[Loading]:
        """The different loadings of its ends, from the lightest."""
        return sorted({end.loading for end in self.ends})

    def mass(self, loading: Loading) -> float:
        """Return the kg of bars in one connection. Between the samples that pass, it is interpolated."""
        if loading in self.samples:
            return self.samples[loading].bar_mass
        passing = sorted((each.load, design.bar_mass) for each, design in self.samples.items() if design.ok)
        if not passing:
            return 0.0
        return float(np.interp(loading.load, [load for load, _ in passing], [mass for _, mass in passing]))

    def extra_mass(self, end: BeamEnd, loading: Loading) -> float:
        """Return the kg that laying out for this loading adds to one connection of the end."""
        return self.mass(loading) - self.mass(end.loading)

    def is_smooth(self, below: Loading, above: Loading) -> bool:
        """Say whether both samples pass with one unit, so that the upper can stand for the lower."""
        lower = self.samples[below]
        upper = self.samples[above]
        return lower.ok and upper.ok and lower.unit == upper.unit

    def gaps(self) -> Iterator[Gap]:
        for below, above in pairwise(sorted(self.samples)):
            between = self.loadings[bisect_right(self.loadings, below) : bisect_left(self.loadings, above)]
            if between:
                yield Gap(below, above, between)


@dataclass(frozen=True)
class SteelCurves:
    """The curves of some ends. Sampling returns new curves, and leaves these as they are."""

    by_key: Mapping[CurveKey, Curve]
    key_of: Mapping[BeamEnd, CurveKey]

    def __iter__(self) -> Iterator[Curve]:
        return iter(self.by_key.values())

    def of(self, end: BeamEnd) -> Curve:
        return self.by_key[self.key_of[end]]

    @property
    def is_exact(self) -> bool:
        """Whether the job is small enough for every loading to be laid out."""
        return sum(len(curve.loadings) for curve in self) <= MOST_EXACT

    def sampled(self, wanted: Iterable[tuple[CurveKey, Loading]], shop: Workshop) -> SteelCurves:
        """Return the curves with these loadings laid out too, each for a connection by itself."""
        new = [(key, loading) for key, loading in dict.fromkeys(wanted) if loading not in self.by_key[key].samples]
        stand_ins = []
        for key, loading in new:
            first = self.by_key[key].ends[0]  # any would do, since all have the same members
            stand_ins.append(BeamEnd(evenly_loaded(under(first.row, loading)), site=first.site))
        tasks = [member_task([end], [Demand(end.row, end.site)], shop) for end in stand_ins]
        results = shop.run("Designing", tasks, shop.cache.members)

        by_key = dict(self.by_key)
        for (key, loading), end in zip(new, stand_ins, strict=True):
            by_key[key] = replace(by_key[key], samples={**by_key[key].samples, loading: results[end].design})
        return replace(self, by_key=by_key)

    def surveyed(self, keys: Collection[CurveKey], shop: Workshop) -> SteelCurves:
        """Sample these curves, and then find by halving where each changes its unit or starts to fail."""
        curves = self.sampled(((key, loading) for key in keys for loading in self._first_samples(key)), shop)
        while steps := [(key, gap.middle) for key in keys for gap in _steps(curves.by_key[key])]:
            curves = curves.sampled(steps, shop)
        return curves

    def _first_samples(self, key: CurveKey) -> list[Loading]:
        """Return the loadings to lay out first: all of them in a small job, and otherwise some that are evenly spread.

        The curves share the job's samples by their number of ends. The errors of many curves cancel out, so each of
        those can do with few.
        """
        curve = self.by_key[key]
        if self.is_exact:
            return curve.loadings
        fewest = 3 if len(curve.loadings) > MANY_LOADINGS else 2
        by_its_share = SAMPLES_PER_JOB * len(curve.ends) // len(self.key_of)
        count = max(fewest, by_its_share)
        last = len(curve.loadings) - 1
        return [curve.loadings[math.ceil(sample * last / (count - 1))] for sample in range(count)]


def curves_of(
    ends: Iterable[BeamEnd], families: Mapping[BeamEnd, str], ratings: Mapping[BeamEnd, Rating]
) -> SteelCurves:
    """Return the curves of these ends, with no samples yet."""
    key_of = {end: CurveKey(families[end], ratings[end].unit) for end in ends}
    on_curve: dict[CurveKey, list[BeamEnd]] = defaultdict(list)
    for end, key in key_of.items():
        on_curve[key].append(end)
    return SteelCurves({key: Curve(key, its_ends) for key, its_ends in on_curve.items()}, key_of)


def _steps(curve: Curve) -> Iterator[Gap]:
    """Yield the gaps in which the curve changes its unit, or goes from passing to failing."""
    for gap in curve.gaps():
        either_passes = curve.samples[gap.below].ok or curve.samples[gap.above].ok
        if either_passes and not curve.is_smooth(gap.below, gap.above):
            yield gap
