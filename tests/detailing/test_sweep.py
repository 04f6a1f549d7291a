"""Seeded random connections, judged by their meshes."""

from dataclasses import replace

import pytest
import recompute
import sweep
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ON_COLUMNS, bars_of, design_of
from wild import wild_connection

from bsfgeom.detailing import verify
from bsfgeom.model.site import Site
from bsfgeom.model.space import Frame, add


@pytest.mark.parametrize("seed", range(40))
def test_a_part_of_the_sweep(seed):
    result = sweep.judge(seed)
    assert result["faults"] == []
    thick_cover = result["row"]["cover"] > 35 and "Room for C1" in result["reason"]
    assert result["ok"] or not result["roomy"] or thick_cover, result["reason"]
    assert result["ok"] or result["reason"]
    assert not any(happens for what, happens in result["lighter"].items() if "mass" not in what)


ODD_SEEDS = [*range(30), 332]
ODD_SEEDS_THAT_PASS = [0, 1, 2, 5, 9, 12, 17, 22, 25, 332]


@pytest.mark.parametrize("seed", ODD_SEEDS)
def test_odd_input_passes_soundly_or_fails_with_a_reason(seed):
    row = wild_connection(seed)
    design = sweep.designed(row)
    if seed in ODD_SEEDS_THAT_PASS:
        assert design.ok, design.reason
    if design.ok:
        assert sweep.faults(design, row["cover"], row.get("end_cover", 20)) == []
    else:
        assert design.reason


@pytest.mark.parametrize("unit", ON_COLUMNS)
@given(share=st.floats(0.5, 1), cover=st.integers(25, 35), wider=st.integers(50, 150), higher=st.integers(50, 200))
@settings(max_examples=12)
def test_half_to_full_load_passes_in_a_somewhat_larger_section(unit, share, cover, wider, higher):
    row = ON_COLUMNS[unit] | {"bond": "auto", "cover": cover, "unit": unit}
    sizes = {"beam_width": row["beam_width"] + wider, "beam_height": row["beam_height"] + higher}
    design = design_of(row, load=round(share * row["load"], 1), **sizes)
    assert design.ok, design.reason


@pytest.mark.parametrize(
    ("unit", "load", "width", "height", "cover"),
    [("BSF1100", 825, 685, 1050, 25), ("BSF1100", 1100, 700, 1050, 27), ("BSF700", 592.2, 662, 850, 33)],
)
def test_inner_links_make_way_for_the_rear_saddles(unit, load, width, height, cover):
    row = ON_COLUMNS[unit] | {"bond": "auto", "cover": cover, "unit": unit}
    design = design_of(row, load=load, beam_width=width, beam_height=height)
    assert design.ok, design.reason
    assert bars_of(design, "P7") and sweep.faults(design, cover, 20) == []


@pytest.mark.parametrize("unit", ON_COLUMNS)
def test_saddles_bear_on_their_half_rounds_at_the_tabled_centroid(unit):
    design = design_of(ON_COLUMNS[unit])
    assert design.ok, design.reason
    for mark, name, centroids in (("P3", "Front", (40, 50, 70, 70, 86)), ("P4", "Rear", (380, 380, 502.5, 490, 790))):
        low, high = next(part for part in design.parts if part.name == f"{name} half-round").body.bounds()
        bars = bars_of(design, mark)
        for bar in bars:
            start, end = bar.tubes[0].bounds()
            assert (end[2] - high[2] if mark == "P3" else low[2] - start[2]) == pytest.approx(bar.diameter, abs=0.05)
        assert sum(bar.frames[0].origin[0] for bar in bars) / len(bars) == pytest.approx(
            centroids[list(ON_COLUMNS).index(unit)]
        )


def test_the_recomputation_sees_steel_that_is_missing():
    row = ON_COLUMNS["BSF450"] | {"load": 400, "beam_width": 700, "span": 4000, "column_width": 400}
    design = design_of(row)
    assert recompute.faults(row, design) == []

    def without(mark):
        return " ".join(
            recompute.faults(row, recompute.with_bars(design, bars=tuple(b for b in design.bars if b.mark != mark)))
        )

    assert "the cone takes" in without("C2")
    assert "link legs stand" in without("P7")
    assert "a tail at" in without("P3a")
    assert "the steel takes" in " ".join(recompute.faults(row | {"span": 9000}, design))


def test_both_judges_see_a_bar_that_is_out_of_place():
    design = design_of(ON_COLUMNS["BSF225"])
    (bar, *_), links = bars_of(design, "P3"), bars_of(design, "P1")[0]
    sunk = replace(bar, frames=(Frame(add(bar.frames[0].origin, (0, 0, -2))),))
    proud = replace(links, frames=(Frame(add(links.frames[0].origin, (0, 3, 0))),))
    found = "; ".join(sweep.faults(recompute.with_bars(design, bars=(sunk, proud)), 30))
    assert "P3a cuts Front half-round" in found
    assert "P1 has covers" in found
    (clash,) = verify.clashes(design.parts, [sunk], [], Site())
    assert (clash.b, clash.distance) == ("Front half-round", pytest.approx(-2, abs=0.1))
