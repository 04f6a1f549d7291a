"""What a refusal says would pass."""

import re

import pytest
import sweep
from support import ON_BEAMS, SMALL, design_of, failed, job_of, result_of

import bsfgeom
from bsfgeom.detailing.beam import laying
from bsfgeom.products.bsf import units

FEW_BARS = {"load": 132.8, "beam_width": 400, "beam_height": 700, "main_bars": "3x16"}


@pytest.mark.parametrize(
    ("row", "keys"),
    [
        (SMALL | {"load": 300, "beam_height": 400}, "beam_height"),
        (SMALL | {"load": 80, "column_depth": 150}, "column_depth"),
        (ON_BEAMS["BSF225"] | {"support_height": 380}, "support_height"),
        (ON_BEAMS["BSF225"] | {"support_width": 200}, "support_width"),
        (FEW_BARS, "main_bars"),
        (FEW_BARS | {"span": 9000}, "main_bars"),
        (SMALL | {"cover": 50}, "cover"),
        (FEW_BARS | {"cover": 50}, "cover main_bars"),
    ],
)
def test_a_remedy_changes_what_is_at_fault_and_does_pass(row, keys):
    cured = sweep.cured(row, result_of(row)["reason"])
    assert sorted(key for key in cured | row if cured.get(key) != row.get(key)) == keys.split()
    assert result_of(cured)["ok"]


def test_the_remedies_of_random_refusals_pass():
    rows = (row for row, roomy in map(sweep.random_connection, range(35, 75)) if not roomy and "load" in row)
    refused = [(row, result["reason"]) for row in rows if not (result := result_of(row))["ok"]]
    # Where given strands fall short, the check itself says what to add.
    refused = [(row, reason) for row, reason in refused if "strands" not in row or "passes with" in reason]
    assert len(refused) > 5
    assert [reason for row, reason in refused if not result_of(sweep.cured(row, reason))["ok"]] == []


def test_given_main_bars_need_their_cover_where_they_lie_on_the_links():
    """4.4.1: 32 + 10 mm. Lifted off the links they would have it, and nothing would hold the links' corners."""
    row = {"load": 80, "beam_width": 410, "beam_height": 520, "main_bars": "2x32", "cover": 25}
    (check,) = design_of(row).failures
    assert (check.name, check.demand.value, check.capacity.value) == ("beam cover for bond", 42, 25 + 8)
    assert result_of(row)["reason"].endswith("It passes with cover = 35.")


@pytest.mark.parametrize(
    "row",
    [
        FEW_BARS,
        FEW_BARS | {"main_bars": "4x16", "span": 3500},
        FEW_BARS | {"main_bars": "5x16", "span": 6000},
        ON_BEAMS["BSF225"] | {"support_width": 250},
        ON_BEAMS["BSF225"] | {"support_height": 480},
    ],
)
def test_giving_up_early_loses_no_pass(row, monkeypatch):
    early = design_of(row)
    assert early.ok == (row.get("main_bars") in ("4x16", "5x16"))
    monkeypatch.setattr(laying, "FAR_SHORT", 1e9)
    monkeypatch.setattr(units, "_no_better", lambda *_: False)
    whole = sweep.designed({"id": "C1"} | row)
    assert (early.unit, failed(early)[:1]) == (whole.unit, failed(whole)[:1])


def test_a_nodes_remedy_counts_on_units_at_two_levels():
    """At one level the ties of the two axes would chain, and it would take a column of 850 × 850."""

    def node(width, depth):
        heavy = {"beam_width": 550, "beam_height": 850, "column_width": width, "column_depth": depth}
        light = {"beam_width": 350, "beam_height": 600, "span": 3200, "column_width": depth, "column_depth": width}
        rows = (heavy | {"load": 488}, light | {"load": 266}, heavy | {"load": 434}, light | {"load": 213})
        shared = {"concrete": "C45/55", "column_mark": "K", "column_cast": "upright"}
        return bsfgeom.check(job_of(*(row | shared | {"column_face": i} for i, row in enumerate(rows, 1))))

    told = re.search(r"passes with column_width = (\d+) and column_depth = (\d+)", node(350, 350)["C1"].reason)
    sizes = list(map(int, told.groups()))
    assert max(sizes) <= 550
    assert node(*sizes).ok
