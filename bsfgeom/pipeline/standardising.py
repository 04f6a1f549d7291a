"""Choose the few loads that a job's connections are laid out for, within a budget of extra steel."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from bsfgeom import catalog
from bsfgeom.connections.bsf import candidates
from bsfgeom.inputs.elements import by_itself
from bsfgeom.inputs.keys.specs import OCCURRENCE_KEYS, BsfSpec, Spec
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.site import Site
from bsfgeom.pipeline.designing import Design, Memory, Point, at, point_of
from bsfgeom.pipeline.ledger import digest
from bsfgeom.pipeline.workers import Workers

MOST_EXACT = 80  # different inputs. Of more, only some are laid out, and the steel of the rest is interpolated
SHORT = 4500.0  # a span up to this may govern the layout, so it is not made alike with others
TRUSTED = 0.9  # of the budget, where the steel is an estimate. That can be a tenth too low
MANY = 20  # loads of one kind, from which their middle is laid out too
_OWN_TO_A_ROW = ("load", "other_load", "span", "column_offset", "ledges")


def family(spec: BsfSpec) -> str:
    """Equal for rows with the same members, or their mirror images. Output folders store it."""
    given = [
        (key, str(value))
        for key, value in vars(spec).items()
        if key in spec.given - OCCURRENCE_KEYS and key not in _OWN_TO_A_ROW
    ]
    mirrored = abs(getattr(spec, "column_offset", 0)), len(spec.section.ledges)
    return digest([spec.kind, given, mirrored, min(spec.span or 0, SHORT + 1)])


def rounded_up(spec: Spec, step: float) -> Spec:
    """To the next multiple of the step, but never past the capacity of a unit that could carry the real load."""
    if not isinstance(spec, BsfSpec):
        return spec
    capacities = [unit.capacity for unit in catalog.units().values() if unit.capacity >= spec.load]
    load = min(step * math.ceil(spec.load / step - 1e-9), *capacities[:1] or [spec.load])
    return spec.changed({"load": float(max(load, spec.load))})


@dataclass(eq=False)
class _Curve:
    """The steel of one family with one unit, against its load."""

    spec: BsfSpec
    site: Site
    own: dict[int, Point] = field(default_factory=dict)  # by row
    laid: dict[Point, ConnectionDesign] = field(default_factory=dict)

    def mass(self, point: Point) -> float:
        if point in self.laid:
            return self.laid[point].bar_mass
        known = sorted((load, detail.bar_mass) for (load, _), detail in self.laid.items() if detail.ok) or [(0, 0)]
        return float(np.interp(point[0], [load for load, _ in known], [mass for _, mass in known]))

    def alike(self, a: Point, b: Point) -> bool:
        return self.laid[a].ok and self.laid[b].ok and self.laid[a].unit == self.laid[b].unit

    def gaps(self) -> Iterator[tuple[Point, Point, list[Point]]]:
        """Each two neighbours that are laid out, and the points between them that are not."""
        points = sorted(set(self.own.values()))
        for a, b in pairwise(sorted(self.laid)):
            if between := points[bisect_right(points, a) : bisect_left(points, b)]:
                yield a, b, between


@dataclass(eq=False)
class _Level:
    curve: _Curve
    point: Point
    rows: list[int]
    above: _Level | None = None


class Standardiser:
    def __init__(
        self, specs: Sequence[Spec], sites: Sequence[Site], rows: Collection[int], workers: Workers, memory: Memory
    ) -> None:
        """Of the `specs`, as their elements have completed them, it plans for the `rows`."""
        self.specs, self.workers, self.memory = specs, workers, memory
        self.of_row: dict[int, _Curve] = {}
        curves: dict[object, _Curve] = {}
        for i, spec in ((i, specs[i]) for i in sorted(rows)):
            if isinstance(spec, BsfSpec):
                self.of_row[i] = curves.setdefault((family(spec), candidates(spec)[0].name), _Curve(spec, sites[i]))
                self.of_row[i].own[i] = point_of(spec)
        self.curves = list(curves.values())
        self.exact = sum(len(set(curve.own.values())) for curve in self.curves) <= MOST_EXACT

    def _lay(self, wanted: Iterable[tuple[_Curve, Point]]) -> bool:
        new = [(curve, point) for curve, point in dict.fromkeys(wanted) if point not in curve.laid]
        specs = [by_itself(at(curve.spec, point)) for curve, point in new]
        design = Design(specs, self.workers, [curve.site for curve, _ in new], remedy=False, memory=self.memory)
        for (curve, point), detail in zip(new, design.details, strict=True):
            curve.laid[point] = detail
        return bool(new)

    def _samples(self, curve: _Curve) -> list[Point]:
        """Steel grows in steps. The errors of many curves cancel out, so a job with few gets more points on each."""
        points = sorted(set(curve.own.values()))
        count = max(3 if len(points) > MANY else 2, MOST_EXACT * len(curve.own) // len(self.of_row) // 2)
        return points if self.exact else [points[math.ceil(k * (len(points) - 1) / (count - 1))] for k in range(count)]

    def _survey(self, curves: Sequence[_Curve]) -> None:
        """Lay out some points of each curve, and find where it changes its unit or starts to fail."""
        self._lay((curve, point) for curve in curves for point in self._samples(curve))
        while self._lay(
            (c, between[len(between) // 2])
            for c in curves
            for a, b, between in c.gaps()
            if not c.alike(a, b) and (c.laid[a].ok or c.laid[b].ok)
        ):
            pass

    def extras(self, plan: Mapping[int, Point]) -> dict[int, float]:
        """The kg that the `plan` adds to one connection of each of our rows."""
        planned = [i for i, curve in self.of_row.items() if plan.get(i, curve.own[i]) != curve.own[i]]
        self._survey(list(dict.fromkeys(self.of_row[i] for i in planned)))
        self._lay((self.of_row[i], plan[i]) for i in planned)
        return {i: self.of_row[i].mass(plan[i]) - self.of_row[i].mass(self.of_row[i].own[i]) for i in planned}

    def _levels(self, curves: Sequence[_Curve], wants: Mapping[int, Point]) -> list[_Level]:
        """Each row at the lowest point that is laid out and that suits what it `wants`."""
        found = []
        for curve in curves:
            points = sorted(curve.laid)
            levels = [_Level(curve, point, []) for point in points]
            for i in curve.own:
                level = levels[bisect_left(points, wants[i])]
                level.rows += [i] * curve.laid[level.point].ok
            for a, b in pairwise(levels):
                a.above = b if curve.alike(a.point, b.point) else None
            found += levels
        return found

    def _spent(self, level: _Level) -> float:
        mass = level.curve.mass
        return sum(self.specs[i].quantity * (mass(level.point) - mass(level.curve.own[i])) for i in level.rows)

    def plan(self, share: float, beams: Sequence[tuple[int, int]]) -> dict[int, Point]:
        """With at most this `share` of extra steel."""
        curves = [curve for curve in self.curves if len(set(curve.own.values())) > 1]
        if not curves:
            return {}
        self._survey(self.curves)
        own = {i: curve.own[i] for i, curve in self.of_row.items()}
        share *= 1 if self.exact else TRUSTED
        budget = share * sum(self.specs[i].quantity * curve.mass(own[i]) for i, curve in self.of_row.items())
        # The two ends of a beam share their long bars, so they are one type only under one load.
        pairs = [(a, b) for a, b in beams if a in own and self.of_row[a] is self.of_row.get(b)]
        wants = own | {i: max(own[a], own[b]) for a, b in pairs for i in (a, b)}
        if (
            sum(self.specs[i].quantity * (c.mass(wants[i]) - c.mass(own[i])) for i, c in self.of_row.items())
            > budget / 2
        ):
            wants = own
        while sum(map(self._spent, levels := self._levels(curves, wants))) > budget:
            waste = {(level.curve, level.point): self._spent(level) for level in levels}
            gaps = sorted(
                ((c, b, between) for c in curves for _, b, between in c.gaps()), key=lambda gap: -waste[gap[:2]]
            )
            if not self._lay((curve, between[len(between) // 2]) for curve, _, between in gaps[: 1 + len(gaps) // 4]):
                break
        return self._merged(levels, budget - sum(map(self._spent, levels)))

    def _merged(self, levels: list[_Level], budget: float) -> dict[int, Point]:
        """Give up the level that costs least, for as long as the budget lasts."""

        def cost(level: _Level) -> float:
            assert level.above
            more = level.curve.mass(level.above.point) - level.curve.mass(level.point)
            return more * sum(self.specs[i].quantity for i in level.rows)

        while (level := min((each for each in levels if each.above), key=cost, default=None)) and cost(level) <= max(
            budget, 0
        ):
            assert level.above
            budget -= cost(level)
            level.above.rows += level.rows
            levels.remove(level)
            for below in (each for each in levels if each.above is level):
                below.above = level.above
        return {
            i: (level.point[0], max(level.curve.own[j][1] for j in level.rows)) for level in levels for i in level.rows
        }
