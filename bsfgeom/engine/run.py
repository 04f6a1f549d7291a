"""Every stage of a design, in order. Each takes values and returns a new one."""

from __future__ import annotations

from dataclasses import dataclass

from bsfgeom.engine.bar_shapes import share_bar_shapes
from bsfgeom.engine.checking import check_in_model, check_under_own_loads
from bsfgeom.engine.failures import fail_dependants, note_incomplete_members
from bsfgeom.engine.issued import Issued, Recipe
from bsfgeom.engine.laying_out import lay_out
from bsfgeom.engine.neighbours import add_forces_of_all_boxes, check_neighbours, clear_neighbours
from bsfgeom.engine.plan import assign_loadings, reassign_failures
from bsfgeom.engine.remedies import add_remedies
from bsfgeom.engine.results import Results, add_passing_forces, amended
from bsfgeom.engine.rounding import round_loads_up
from bsfgeom.engine.steel_account import account_for_steel
from bsfgeom.engine.workshop import Forms, Workshop
from bsfgeom.inputs.keys.project import Project
from bsfgeom.model.job import Saving
from bsfgeom.structure.members import Structure

# The fractions of the budget of extra steel that are planned with, in turn, until the job comes out within the budget.
# Sharing the bars' shapes takes some steel too, and an estimate may be low.
BUDGET_FRACTIONS = (0.94, 0.7, 0.4, 0.0)


@dataclass(frozen=True)
class DesignedStructure:
    structure: Structure  # with the loads that it has been checked for
    results: Results
    rounding_steel: float | None  # kg of bars that rounding the loads up has added
    saving: Saving | None  # what making connections alike has done
    recipes: dict[str, Recipe]  # by id. With the forms, they let a rebuild lay out the same steel again
    forms: dict[str, Forms]


def design(given: Structure, project: Project, issued: Issued, shop: Workshop) -> DesignedStructure:
    """Design every end of a structure. What has been `issued` stays as it is, wherever it still passes."""
    structure, rounding_steel = round_loads_up(given, project.load_step, shop)
    budget = project.standardise / 100

    for fraction in BUDGET_FRACTIONS:  # the first nearly always does
        plan = assign_loadings(structure, issued, budget * fraction, shop)
        while True:  # until no end fails for a loading that is not its own
            laid_out = lay_out(structure, plan.loadings, shop, with_remedies=True, leading=issued.leading_ends)
            cleared = clear_neighbours(structure, laid_out, shop)
            shaped, forms = share_bar_shapes(structure, cleared, issued, shop)
            apart, between_neighbours = check_neighbours(structure, cleared, shaped, shop)
            checked = check_under_own_loads(structure, plan.loadings, apart, shop)
            results = check_in_model(structure, amended(checked, between_neighbours), shop)
            next_plan = reassign_failures(structure, plan, laid_out, results, issued, shop)
            if next_plan is None:
                break
            plan = next_plan
        account = account_for_steel(structure, plan, cleared, results, shop)
        if account.is_within(budget) or not plan.makes_new_standards:
            break

    results = conclude(structure, results, shop, with_remedies=True)
    return DesignedStructure(structure, results, rounding_steel, account.saving, account.recipes, forms)


def design_each_for_itself(structure: Structure, shop: Workshop, *, with_remedies: bool) -> Results:
    """Design every end for its own load, and share no details. The configurator answers a keystroke with this."""
    results = lay_out(structure, {}, shop, with_remedies=with_remedies)
    return conclude(structure, results, shop, with_remedies=with_remedies)


def conclude(structure: Structure, results: Results, shop: Workshop, *, with_remedies: bool) -> Results:
    """Run the last stages, which change no steel."""
    results = fail_dependants(structure, results)
    results = note_incomplete_members(structure, results)
    results = add_forces_of_all_boxes(structure, results, shop)
    if with_remedies:
        results = add_remedies(structure, results, shop)
    return add_passing_forces(structure, results, shop)
