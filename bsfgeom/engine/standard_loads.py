"""Choose the few loadings that a job's connections are laid out for, within a budget of extra steel.

Each sample of a curve starts as a level, which serves the ends at and just below it. The level that costs least to
give up is then merged into the one above it, for as long as the budget lasts.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from bsfgeom.engine.steel_curves import Curve, CurveKey, SteelCurves
from bsfgeom.engine.workshop import Workshop
from bsfgeom.structure.ends import BeamEnd
from bsfgeom.structure.forces import Loading
from bsfgeom.structure.members import Beam

TRUSTED = 0.9  # of the budget, where the steel is an estimate. That can be a tenth too low


@dataclass(eq=False)
class _Level:
    """One sample of a curve, and the ends that would be laid out for it."""

    curve: Curve
    loading: Loading
    ends: list[BeamEnd]
    above: _Level | None = None  # the next, if that could serve these ends too

    @property
    def extra_steel(self) -> float:
        return sum(end.quantity * self.curve.extra_mass(end, self.loading) for end in self.ends)

    @property
    def cost_of_merging(self) -> float:
        assert self.above
        heavier_by = self.curve.mass(self.above.loading) - self.curve.mass(self.loading)
        return heavier_by * sum(end.quantity for end in self.ends)


def choose_standard_loadings(
    curves: SteelCurves, beams: Sequence[Beam], share: float, shop: Workshop
) -> tuple[dict[BeamEnd, Loading], SteelCurves]:
    """Return loadings that add at most this `share` to the ends' steel, and the curves as they were sampled."""
    varied = [curve.key for curve in curves if len(curve.loadings) > 1]
    if not varied:
        return {}, curves
    curves = curves.surveyed(list(curves.by_key), shop)
    if not curves.is_exact:
        share *= TRUSTED
    budget = share * sum(end.quantity * curves.of(end).mass(end.loading) for end in curves.key_of)
    wanted = _wanted_loadings(curves, beams, budget)

    levels = _levels(curves, varied, wanted)
    while _extra_steel(levels) > budget and (finer := _where_most_is_wasted(levels)):
        curves = curves.sampled(finer, shop)
        levels = _levels(curves, varied, wanted)

    loadings = {}
    for level in _merged(levels, budget - _extra_steel(levels)):
        longest_span = max((end.loading.span for end in level.ends), default=0.0)
        for end in level.ends:
            loadings[end] = Loading(level.loading.load, longest_span)
    return loadings, curves


def _wanted_loadings(curves: SteelCurves, beams: Sequence[Beam], budget: float) -> dict[BeamEnd, Loading]:
    """Return the least loading for each end.

    The two ends of a beam share their long bars, so they are one type only under one load. Both want the greater,
    unless that alone would take half the budget.
    """
    own = {end: end.loading for end in curves.key_of}
    wanted = dict(own)
    for beam in beams:
        first, second = beam.ends
        if first in own and curves.key_of[first] == curves.key_of.get(second):
            wanted[first] = wanted[second] = max(first.loading, second.loading)
    cost = sum(end.quantity * curves.of(end).extra_mass(end, loading) for end, loading in wanted.items())
    return own if cost > budget / 2 else wanted


def _levels(curves: SteelCurves, keys: Sequence[CurveKey], wanted: Mapping[BeamEnd, Loading]) -> list[_Level]:
    """Put each end at the lowest sample that covers what it wants. One whose sample fails is at no level."""
    found = []
    for key in keys:
        curve = curves.by_key[key]
        samples = sorted(curve.samples)
        levels = [_Level(curve, loading, []) for loading in samples]
        for end in curve.ends:
            level = levels[bisect_left(samples, wanted[end])]
            if curve.samples[level.loading].ok:
                level.ends.append(end)
        for lower, upper in pairwise(levels):
            if curve.is_smooth(lower.loading, upper.loading):
                lower.above = upper
        found += levels
    return found


def _extra_steel(levels: Sequence[_Level]) -> float:
    return sum(level.extra_steel for level in levels)


def _where_most_is_wasted(levels: Sequence[_Level]) -> list[tuple[CurveKey, Loading]]:
    """Return a new sample in the worst quarter of the gaps: those under the levels that add most steel."""
    gaps = [(level, gap) for level in levels for gap in level.curve.gaps() if gap.above == level.loading]
    gaps.sort(key=lambda pair: -pair[0].extra_steel)
    return [(level.curve.key, gap.middle) for level, gap in gaps[: 1 + len(gaps) // 4]]


def _merged(levels: Sequence[_Level], budget: float) -> list[_Level]:
    """Merge the levels into each other, the cheapest first, and return those that remain."""
    remaining = list(levels)
    while mergeable := [level for level in remaining if level.above]:
        cheapest = min(mergeable, key=lambda level: level.cost_of_merging)
        if cheapest.cost_of_merging > max(budget, 0):
            break
        assert cheapest.above
        budget -= cheapest.cost_of_merging
        cheapest.above.ends += cheapest.ends
        remaining.remove(cheapest)
        for level in remaining:
            if level.above is cheapest:
                level.above = cheapest.above
    return remaining
