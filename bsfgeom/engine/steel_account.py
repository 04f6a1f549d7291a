"""Count the steel that making connections alike has added, and record how each was laid out."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from bsfgeom import identity
from bsfgeom.engine.issued import Recipe
from bsfgeom.engine.plan import Plan
from bsfgeom.engine.results import Results, bar_mass
from bsfgeom.engine.rounding import trial_layout
from bsfgeom.engine.steel_curves import curves_of
from bsfgeom.engine.workshop import Workshop
from bsfgeom.model.job import Saving
from bsfgeom.structure.ends import BeamEnd
from bsfgeom.structure.members import Structure


@dataclass(frozen=True)
class SteelAccount:
    saving: Saving | None  # None where every end is laid out for its own loading
    recipes: dict[str, Recipe]  # of the ends that pass, by id

    def is_within(self, budget: float) -> bool:
        return self.saving is None or self.saving.percent <= 100 * budget


def account_for_steel(
    structure: Structure, plan: Plan, unshaped: Results, results: Results, shop: Workshop
) -> SteelAccount:
    """Compare the `results` with laying out each end for its own load.

    A small job is laid out in that way. For a large one it is estimated, from its `unshaped` layouts, which are those
    before the bars' shapes were shared.
    """
    is_exact = curves_of(plan.ratings, plan.families, plan.ratings).is_exact
    extras = {} if is_exact else _estimated_extras(plan, shop)
    laid_for = {end: plan.loadings.get(end, end.loading) for end in plan.ratings if results[end].ok}
    recipes = {
        end.id: Recipe(plan.families[end], loading, end.loading, round(extras.get(end, 0.0), 3))
        for end, loading in laid_for.items()
    }
    if all(loading == end.loading for end, loading in laid_for.items()):
        return SteelAccount(None, recipes)

    passing = [end for end in structure.ends if results[end].ok]
    if is_exact:
        trial = trial_layout(structure, shop)
        each_for_itself = {end: trial[end] if trial[end].ok else results[end] for end in passing}
        before = bar_mass(passing, each_for_itself)
        types_before = len({identity.type_key(result.design) for result in each_for_itself.values()})
    else:
        as_planned = bar_mass([end for end in structure.ends if unshaped[end].ok], unshaped)
        before = as_planned - sum(end.quantity * kg for end, kg in extras.items())
        types_before = None
    extra_steel = bar_mass(passing, results) - before
    percent = 100 * extra_steel / before if before else 0.0
    return SteelAccount(Saving(types_before, extra_steel, percent), recipes)


def _estimated_extras(plan: Plan, shop: Workshop) -> Mapping[BeamEnd, float]:
    """Return the kg that the plan adds to one connection of each end. What the last build knew is taken over."""
    extras = {}
    for end, recipe in plan.recipes.items():
        if recipe.own == end.loading and recipe.laid_for == plan.loadings.get(end):
            extras[end] = recipe.extra
    unknown = [end for end in plan.ratings if end not in extras]
    standard = [end for end in unknown if plan.loadings.get(end, end.loading) != end.loading]

    # The steel is estimated on the curves that it was planned on, where those are of the same ends.
    curves = plan.curves.get(frozenset(unknown)) or curves_of(unknown, plan.families, plan.ratings)
    curves = curves.surveyed(dict.fromkeys(curves.key_of[end] for end in standard), shop)
    curves = curves.sampled([(curves.key_of[end], plan.loadings[end]) for end in standard], shop)
    return extras | {end: curves.of(end).extra_mass(end, plan.loadings[end]) for end in standard}
