"""Which changes of conditions give a type a new revision, also in a folder of release 1.1.0."""

import json
from dataclasses import replace

import pytest
from support import SMALL, job_of

import bsfgeom
from bsfgeom.identity import digest
from bsfgeom.issue.ledger import Ledger
from bsfgeom.issue.revisions import enter_revision
from bsfgeom.model.calculation import Condition, Step


def condition(name, **how):
    return Condition(name, f"Words on {name}.", Step("x", 1, "mm"), id=name, **how)


MOMENT = condition("column moment", kind="force")
LAP = condition("lap spacing", kind="departure")
TOPPING = condition("topping")
PRESTRESS = condition("prestress", reader="factory")
PROPS = condition("props", reader="erector")
HOLD = condition("node incomplete", reader="factory")


@pytest.fixture(scope="module")
def job():
    return bsfgeom.check(job_of(SMALL | {"span": 4000}))._outcome.job


def having(job, revision, conditions):
    (connection,) = job.connections
    design = replace(connection.design, calculation=replace(connection.design.calculation, conditions=conditions))
    return replace(job, revision=revision, connections=(replace(connection, design=design),))


@pytest.mark.parametrize(
    ("later", "changed"),
    [([PRESTRESS], {}), ([PRESTRESS, LAP, TOPPING], {}), ([PRESTRESS, PROPS], {"T1": "Conditions"})],
)
def test_only_what_stands_on_a_sheet_revises_it(job, tmp_path, later, changed):
    result = tmp_path / "result.json"
    ledger = enter_revision(having(job, "A", [MOMENT, PRESTRESS]), Ledger(), result).ledger
    assert enter_revision(having(job, "B", later), ledger, result).job.changes.types.changed == changed


def old_folder(job, conditions, result):
    """Return the ledger of a revision B that release 1.1.0 has built after an equal A, and write its result."""
    ledger = Ledger()
    for revision in "AB":
        ledger = enter_revision(having(job, revision, conditions), ledger, result).ledger
    sheets = {"T1": ledger.sheets["T1"] | {"conditions": digest(sorted(each.text for each in conditions))}}
    listed = [{"name": each.name, "text": each.text} for each in conditions]
    result.write_text(json.dumps({"connections": [{"type": "T1", "conditions": listed}]}))
    return replace(ledger, sheets=sheets, issued=ledger.issued | {"types": sheets})


@pytest.mark.parametrize("revision", ["B", "C"])
@pytest.mark.parametrize(
    ("before", "now", "is_revised"),
    [
        ([MOMENT, LAP], [MOMENT, LAP], False),
        ([MOMENT, PRESTRESS], [PRESTRESS, TOPPING], False),
        ([MOMENT, HOLD], [HOLD], False),
        ([MOMENT, PRESTRESS], [PRESTRESS, PROPS], True),
        ([MOMENT, HOLD], [MOMENT], True),
    ],
)
def test_an_old_sheet_is_revised_only_where_its_readers_have_something_else_to_do(
    job, tmp_path, before, now, is_revised, revision
):
    result = tmp_path / "result.json"
    ledger = old_folder(job, before, result)
    revised = enter_revision(having(job, revision, now), ledger, result).job
    assert bool(revised.changes.types) == is_revised
    assert revised.revision_of("T1").letter == (revision if is_revised else "A")


def test_without_the_old_result_any_requirement_counts_as_new(job, tmp_path):
    result = tmp_path / "result.json"
    ledger = old_folder(job, [PRESTRESS], result)
    result.write_text("damaged")
    assert enter_revision(having(job, "C", [PRESTRESS]), ledger, result).job.changes.types
    assert not enter_revision(having(job, "C", [MOMENT]), ledger, result).job.changes.types
