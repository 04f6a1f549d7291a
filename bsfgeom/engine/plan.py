"""Assign each beam end the loading that its details are laid out for.

Ends of one family that are laid out for one loading get the same steel, and so become one type.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from bsfgeom import identity
from bsfgeom.engine.issued import Issued, Recipe
from bsfgeom.engine.laying_out import Loadings
from bsfgeom.engine.results import Results
from bsfgeom.engine.standard_loads import choose_standard_loadings
from bsfgeom.engine.steel_curves import SteelCurves, curves_of
from bsfgeom.engine.workshop import Workshop
from bsfgeom.products.protocol import Rating
from bsfgeom.structure.ends import BeamEnd
from bsfgeom.structure.forces import Loading
from bsfgeom.structure.members import Structure


@dataclass(frozen=True)
class Plan:
    budget: float  # the share of extra steel that new standard loadings may take
    ratings: Mapping[BeamEnd, Rating]  # of every end that can be planned for
    families: Mapping[BeamEnd, str]
    recipes: Mapping[BeamEnd, Recipe]  # of the ends that have been issued with the members that they still have
    loadings: Loadings
    may_retry_standard: bool = True  # an issued end that fails may still be given another standard loading
    makes_new_standards: bool = False
    # The curves that standard loadings were chosen on, by the ends that they were chosen for.
    curves: Mapping[frozenset[BeamEnd], SteelCurves] = field(default_factory=dict)


def assign_loadings(structure: Structure, issued: Issued, budget: float, shop: Workshop) -> Plan:
    """Return the first plan. An end that has been issued keeps its loading, even where its own load has changed."""
    ratings = {end: rating for end in structure.beam_ends if (rating := shop.product_of(end).rating(end.row))}
    families = {end: identity.family_key(end.row) for end in ratings}
    recipes = {}
    for end, family in families.items():
        recipe = issued.recipes.get(end.id)
        if recipe and recipe.family == family:
            recipes[end] = recipe
    plan = Plan(budget, ratings, families, recipes, {end: recipe.laid_for for end, recipe in recipes.items()})
    return _with_loadings_for([end for end in ratings if end not in recipes], plan, structure, issued, shop)


def reassign_failures(
    structure: Structure, plan: Plan, laid_out: Results, results: Results, issued: Issued, shop: Workshop
) -> Plan | None:
    """Return a plan without the standard loadings that fail their ends; or None where there are none.

    An issued end gets one more try at a standard loading. Any other falls back on its own. So do the new
    neighbours of a box that passed as it was `laid_out`, and then found no room among them.
    """
    standardised = [end for end, loading in plan.loadings.items() if loading != end.loading]
    failing = [end for end in standardised if not results[end].ok]
    if not failing:
        crowded = _in_crowded_beams(structure, laid_out, results)
        making_way = [end for end in standardised if end in crowded and end not in plan.recipes]
        return replace(plan, loadings=_without(making_way, plan.loadings)) if making_way else None
    retrying = [end for end in failing if end in plan.recipes and plan.may_retry_standard]
    plan = replace(plan, may_retry_standard=False)
    if retrying:
        return _with_loadings_for(retrying, plan, structure, issued, shop)
    return replace(plan, loadings=_without(failing, plan.loadings))


def _in_crowded_beams(structure: Structure, laid_out: Results, results: Results) -> set[BeamEnd]:
    """Return the boxes and the own ends of each supporting beam in which a box has failed since it was laid out."""
    crowded = [
        beam for beam in structure.beams if any(laid_out[box].ok and not results[box].ok for box in beam.carried)
    ]
    return {end for beam in crowded for end in (*beam.carried, *beam.ends)}


def _without(ends: Collection[BeamEnd], loadings: Loadings) -> dict[BeamEnd, Loading]:
    leaving = set(ends)
    return {end: loading for end, loading in loadings.items() if end not in leaving}


def _with_loadings_for(
    ends: Collection[BeamEnd], plan: Plan, structure: Structure, issued: Issued, shop: Workshop
) -> Plan:
    """Give these ends the lightest loading that has been issued and serves. Make the rest alike with each other."""
    existing: dict[str, set[Loading]] = defaultdict(set)  # by family
    if plan.budget:
        for recipe in issued.recipes.values():
            existing[recipe.family].add(recipe.laid_for)

    loadings = _without(ends, plan.loadings)
    for end in ends:
        options = sorted(existing[plan.families[end]])
        if end in plan.loadings:
            options.insert(0, plan.loadings[end])
        sufficient = [each for each in options if each.covers(end.loading) and each.load <= plan.ratings[end].capacity]
        if sufficient:
            loadings[end] = sufficient[0]

    rest = frozenset(end for end in ends if end not in loadings)
    if not plan.budget or not rest:
        return replace(plan, loadings=loadings)
    unsampled = curves_of([end for end in plan.ratings if end in rest], plan.families, plan.ratings)
    standard, curves = choose_standard_loadings(unsampled, structure.paired_beams, plan.budget, shop)
    return replace(
        plan,
        loadings=loadings | standard,
        makes_new_standards=plan.makes_new_standards or bool(standard),
        curves={**plan.curves, rest: curves},
    )
