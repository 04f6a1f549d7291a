"""The makers' printed results.

published.csv holds 55 of them, each with its source. They are for a unit at its full load, whose inputs are the rows
`ON_COLUMNS` and `ON_BEAMS`. Of those sections, the maker gives the supported beams up to BSF700; the rest are ours.
"""

import csv
import math
from pathlib import Path

import pytest
from pytest import approx
from support import ON_BEAMS, ON_COLUMNS, bars_of, design_of, values_of

from bsfgeom.design.materials import Materials
from bsfgeom.design.saddles import Group
from bsfgeom.ec2 import bond
from bsfgeom.inputs.keys.specs import BeamColumn
from bsfgeom.model.calculation import Step

PUBLISHED = list(csv.DictReader(Path(__file__).with_name("published.csv").read_text("utf-8").splitlines()))
AT_FULL_LOAD = {"beam-column": ON_COLUMNS, "beam-beam": ON_BEAMS}
TOLERANCE = 0.002  # as docs/makers.md states


@pytest.mark.parametrize("kind", AT_FULL_LOAD)
@pytest.mark.parametrize("unit", ON_COLUMNS)
def test_each_unit_passes_at_full_load(kind, unit):
    design = design_of(AT_FULL_LOAD[kind][unit])
    assert (design.ok, design.unit, design.clashes) == (True, unit, ())


def test_all_55_printed_figures_are_there_with_their_sources():
    assert len({(figure["kind"], figure["unit"], figure["value"]) for figure in PUBLISHED}) == 55
    assert all(figure["source"] for figure in PUBLISHED)


@pytest.mark.parametrize("figure", PUBLISHED, ids=lambda figure: "{kind} {unit} {value}".format(**figure))
def test_a_printed_figure_is_met(figure):
    design = design_of(AT_FULL_LOAD[figure["kind"]][figure["unit"]])
    assert values_of(design)[figure["value"]] == approx(float(figure["printed"]), rel=TOLERANCE), figure["source"]


@pytest.mark.parametrize("unit", ON_COLUMNS)
def test_the_beam_end_has_the_same_printed_figures_on_either_support(unit):
    on_a_column = values_of(design_of(ON_COLUMNS[unit]))
    on_a_beam = values_of(design_of(ON_BEAMS[unit]))
    printed = [figure["value"] for figure in PUBLISHED if (figure["kind"], figure["unit"]) == ("beam-column", unit)]
    for name in [*printed, "R_H"]:
        assert on_a_beam[name] == approx(on_a_column[name]), name


@pytest.mark.parametrize(
    ("unit", "count", "diameter"), [("BSF225", 2, 16), ("BSF300", 3, 16), ("BSF450", 4, 16), ("BSF700", 3, 25)]
)
def test_front_saddles_come_out_as_memo_551_table_4(unit, count, diameter):
    assert [bar.diameter for bar in bars_of(design_of(ON_COLUMNS[unit]), "P3")] == [diameter] * count


@pytest.mark.parametrize(
    ("unit", "count", "phi", "a_inward", "a_along", "inward", "along", "stress", "basic", "least"),
    [
        ("BSF225", 2, 16, 96 / 2, 70, 173, 151, 326, 467, 160),
        ("BSF300", 2, 16, 96 / 2, 70, 231, 201, 435, 624, 186),  # the memo prints a least length of 160
        ("BSF450", 3, 16, 90 / 2, 62.5, 244, 216, 451, 647, 193),  # it prints 367 and 160
        ("BSF700", 2, 25, 232 / 2, 91, 278, 300, 392, 878, 261),  # it prints 250
        ("BSF1100", 3, 25, 100 / 2, 100, 424, 318, 428, 959, 286),  # it prints 250
    ],
)
def test_memo_526_parts_3_to_7(unit, count, phi, a_inward, a_along, inward, along, stress, basic, least):
    materials = Materials.of(BeamColumn(id="a", load=1, beam_width=300, beam_height=500))
    required = Step("As", values_of(design_of(ON_BEAMS[unit]))["As_hanger_required"], "mm2")
    group = Group("hanger", "", required, (phi,) * count, materials, id="hanger")
    force = group.force(phi, 0)
    assert force / (math.pi * phi**2 / 4) == approx(stress, rel=0.01)
    assert (group.mandrel(force, phi, a_inward), group.mandrel(force, phi, a_along)) == approx(
        (inward, along), rel=0.01
    )
    assert group.least_a_b(force, phi, along) == approx(a_along, rel=0.03)
    assert (materials.basic_length(phi, group.stress(0), True), group.anchorage(phi, 0, True)) == approx(
        (basic, basic), rel=0.01
    )
    assert bond.least_anchorage(materials.basic_length(phi, group.stress(0), True), phi) == approx(least, rel=0.01)


@pytest.mark.parametrize(("unit", "printed"), [("BSF225", 151), ("BSF300", 201), ("BSF700", 441), ("BSF1100", 482)])
def test_as2_of_memo_526(unit, printed):
    assert values_of(design_of(ON_BEAMS[unit]))["As2"] == approx(printed, rel=0.005)


@pytest.mark.parametrize(("changes", "count"), [({}, 4), ({"gamma_s": 1.1}, 3)])
def test_bsf450_keeps_three_hangers_only_with_the_memos_factor(changes, count):
    design = design_of(ON_BEAMS["BSF450"], **changes)
    assert design.ok
    assert [bar.diameter for bar in bars_of(design, "H1", "H2")] == [16] * count
