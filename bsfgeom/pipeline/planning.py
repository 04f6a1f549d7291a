"""Design a whole job: keep the types that were issued, make the rest alike, and check each row at its own load."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass

from bsfgeom.connections.bsf import candidates
from bsfgeom.inputs.elements import gather
from bsfgeom.inputs.keys.specs import BsfSpec, Spec
from bsfgeom.model.job import Saving
from bsfgeom.pipeline.designing import Case, Design, Memory, Point, point_of
from bsfgeom.pipeline.ledger import Ledger, Recipe
from bsfgeom.pipeline.neighbours import clear_neighbours
from bsfgeom.pipeline.settling import settle
from bsfgeom.pipeline.standardising import Standardiser, family, rounded_up
from bsfgeom.pipeline.tidying import Forms, tidy
from bsfgeom.pipeline.workers import Workers

MARGINS = (0.94, 0.7, 0.4, 0.0)  # of the budget. Choosing the bars' shapes takes some, and an estimate may be low


@dataclass(frozen=True)
class Planned:
    design: Design
    recipes: dict[str, Recipe]  # by id
    forms: dict[str, Forms]
    saving: Saving | None


class Planner:
    def __init__(
        self,
        case: Case,
        workers: Workers,
        verify: Callable[[Design], None] = lambda _: None,
        memory: Memory | None = None,
    ) -> None:
        self.case, self.workers, self.verify, self.memory = case, workers, verify, memory or Memory()

    def laid(self, specs: Sequence[Spec], plan: Mapping[int, Point] = {}, *, remedy: bool = False) -> Design:
        case = self.case
        design = Design(specs, self.workers, case.sites, case.unfit, plan, remedy=remedy, memory=self.memory)
        design.placements = case.placements
        clear_neighbours(design)
        return design

    def grouped(self, step: float) -> tuple[list[Spec], float]:
        """The rows with their loads rounded up, and the kg of bars that this adds.

        A connection that passes only at its own load keeps that.
        """
        specs = self.case.specs
        own, rounded = self.laid(specs).details, [rounded_up(spec, step) for spec in specs]
        taken = [
            new if after.ok else old for old, new, after in zip(specs, rounded, self.laid(rounded).details, strict=True)
        ]
        pairs = [
            (spec, before, after)
            for spec, before, after in zip(specs, own, self.laid(taken).details, strict=True)
            if before.ok
        ]
        if not all(after.ok for *_, after in pairs):
            return list(specs), 0.0
        return taken, sum(spec.quantity * (after.bar_mass - before.bar_mass) for spec, before, after in pairs)

    def planned(self, specs: Sequence[Spec], share: float, ledger: Ledger) -> Planned:
        """`share` is the budget of extra steel."""
        for margin in MARGINS:
            attempt = _Attempt(self, specs, share * margin, ledger)
            result = attempt.result()
            if not result.saving or not attempt.chosen or result.saving.percent <= 100 * share:
                break
        settle(result.design, self.case.lacking)
        return result


class _Attempt:
    def __init__(self, planner: Planner, specs: Sequence[Spec], share: float, ledger: Ledger) -> None:
        self.planner, self.given, self.share, self.ledger = planner, specs, share, ledger
        self.elements, self.known = gather(specs), dict[frozenset[int], Standardiser]()
        rows = enumerate(self.elements.specs)
        self.specs = {i: spec for i, spec in rows if isinstance(spec, BsfSpec) and i not in planner.case.unfit}
        self.families = {i: family(spec) for i, spec in self.specs.items()}
        recipes = ((i, ledger.recipe(spec.id)) for i, spec in self.specs.items())
        self.issued = {i: recipe for i, recipe in recipes if recipe and recipe.family == self.families[i]}
        self.plan = {i: recipe.laid_for for i, recipe in self.issued.items()}
        self.chosen = False  # whether any row was made like another in this run
        self._place(self.specs.keys() - self.plan.keys())
        self._realise()
        if moving := self._failing() & self.issued.keys():
            self._place(moving)
            self._realise()
        while failing := self._failing():
            self.plan = {i: point for i, point in self.plan.items() if i not in failing}
            self._realise()

    def _standardiser(self, rows: Collection[int]) -> Standardiser:
        """The same one for the same rows, so that their steel is estimated as it was when they were planned."""
        planner, key = self.planner, frozenset(rows)
        if key not in self.known:
            specs, sites = self.elements.specs, planner.case.sites
            self.known[key] = Standardiser(specs, sites, rows, planner.workers, planner.memory)
        return self.known[key]

    def _place(self, rows: Collection[int]) -> None:
        """In the lightest type that exists and serves; or else with each other."""
        exist: dict[str, set[Point]] = {}
        for recipe in self.ledger.all_recipes():
            exist.setdefault(recipe.family, set()).add(recipe.laid_for)
        rest = []
        for i in rows:
            spec, was = self.specs[i], self.plan.pop(i, None)
            options = [*filter(None, [was]), *(sorted(exist.get(self.families[i], ())) if self.share else ())]
            unit = candidates(spec)[0]
            serving = (p for p in options if spec.load <= p[0] <= unit.capacity and p[1] >= (spec.span or 0))
            if point := next(serving, None):
                self.plan[i] = point
            else:
                rest.append(i)
        if self.share and rest:
            chosen = self._standardiser(rest).plan(self.share, self.elements.beams)
            self.plan |= chosen
            self.chosen |= bool(chosen)

    def _realise(self) -> None:
        self.design = design = self.planner.laid(self.given, self.plan, remedy=True)
        self.untidy = sum(
            spec.quantity * d.bar_mass for spec, d in zip(self.given, design.details, strict=True) if d.ok
        )
        self.forms = tidy(design, self.ledger.forms)
        design.recheck()
        self.planner.verify(design)

    def _failing(self) -> set[int]:
        """Of the rows that are laid out for another load than their own."""
        return {
            i
            for i, point in self.plan.items()
            if point != point_of(self.specs[i]) and not self.design.rows[i].detail.ok
        }

    def _extras(self) -> dict[int, float]:
        """In kg for one connection, by row. What is known from the last build is not worked out again."""
        same = {
            i: r.extra
            for i, r in self.issued.items()
            if (r.own, r.laid_for) == (point_of(self.specs[i]), self.plan.get(i))
        }
        return same | self._standardiser(self.specs.keys() - same.keys()).extras(self.plan)

    def result(self) -> Planned:
        details, exact = self.design.details, self._standardiser(self.specs).exact
        passing = [i for i, detail in enumerate(details) if detail.ok]
        shared = any(
            self.plan.get(i, own) != own for i in passing if i in self.specs and (own := point_of(self.specs[i]))
        )
        extras, saving = {} if exact else self._extras(), None
        if shared:
            now = sum(self.given[i].quantity * details[i].bar_mass for i in passing)
            before, types = self.untidy - sum(self.given[i].quantity * kg for i, kg in extras.items()), None
            if exact:
                alone = self.planner.laid(self.given).details
                before = sum(
                    self.given[i].quantity * (alone[i] if alone[i].ok else details[i]).bar_mass for i in passing
                )
                types = len({(alone[i] if alone[i].ok else details[i]).fingerprint for i in passing})
            saving = Saving(types, now - before, 100 * (now - before) / before if before else 0.0)
        recipes = {
            spec.id: Recipe(
                self.families[i], self.plan.get(i, point_of(spec)), point_of(spec), round(extras.get(i, 0.0), 3)
            )
            for i, spec in self.specs.items()
            if details[i].ok
        }
        return Planned(self.design, recipes, self.forms, saving)
