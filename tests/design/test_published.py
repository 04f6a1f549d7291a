"""The makers' printed results."""

import csv
import math

import pytest
from pytest import approx
from support import ON_BEAMS, ON_COLUMNS, bars_of, design_of, external, values_of

from bsfgeom.design.materials import Materials
from bsfgeom.design.saddles import Group
from bsfgeom.ec2 import bond
from bsfgeom.inputs.keys.specs import BeamColumn
from bsfgeom.model.calculation import Step

ON_A_COLUMN = {
    "R_VO_nominal": (327, 456.4, 660.7, 1068, 1557),
    "R_VU_nominal": (102, 156.4, 210.7, 368, 457),
    "R_VO": (340.2, 475.3, 681.7, 1103, 1587),
    "R_VU": (115.2, 175.3, 231.7, 403, 487),
    "As_front_required": (782, 1093, 1567, 2536),
    "As_rear_required": (265, 403, 533, 926),
    "R_HO": (45, 60, 90, 140),
    "R_HU": (22.5, 30, 45, 70),
    "R_H": (67.5, 90, 135, 210, 330),
}
IN_A_BEAM = {"S1": (131, 175, 272, 384, 629), "As_hanger_required": (603, 804, 1250, 1765, 2892)}


@pytest.mark.parametrize(("rows", "printed"), [(ON_COLUMNS, ON_A_COLUMN), (ON_BEAMS, ON_A_COLUMN | IN_A_BEAM)])
@pytest.mark.parametrize("i", range(5))
def test_each_unit_passes_at_full_load_with_the_printed_forces(rows, printed, i):
    unit, row = list(rows.items())[i]
    design = design_of(row)
    assert (design.ok, design.unit, design.clashes) == (True, unit, ())
    expected = {name: figures[i] for name, figures in printed.items() if i < len(figures)}
    assert {name: values_of(design)[name] for name in expected} == approx(expected, rel=0.005)


def test_every_row_of_the_reference_table():
    rows = list(csv.DictReader(external("reference/published.csv").read_text().splitlines()))
    assert len(rows) > 50
    for row in rows:
        design = design_of((ON_BEAMS if row["kind"] == "beam-beam" else ON_COLUMNS)[row["unit"]])
        assert values_of(design)[row["value"]] == approx(float(row["printed"]), rel=0.005), row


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
