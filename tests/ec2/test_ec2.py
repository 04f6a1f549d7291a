"""The Eurocode rules against hand calculations and two other programs."""

import importlib
import inspect
import math
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from bsfgeom.ec2 import bending, bond, fastenings, prestress, strength, torsion
from bsfgeom.ec2.rule import Rule

MODULES = (bending, bond, prestress, strength, torsion)
RULES = [rule for module in MODULES for rule in vars(module).values() if isinstance(rule, Rule)]
BY_HAND = [
    (prestress.mean_tension, (27,), 2.7),
    (prestress.bond_at_release, (1, 0.85, 2.9, 1.5), 3.68107),
    (prestress.transmission_length, (1.25, 12.7, 1300, 3.68107), 1278.26),
    (prestress.bond_for_anchorage, (1, 1.53), 1.836),
    (prestress.anchorage_of_strand, (1278, 12.7, 1391, 1100, 1.836), 1660.45),
    (prestress.strand_stress, (500, 1278.26, 12.7, 1100, 1.836, 1391), 430.27),  # 43.0 kN in 100 mm²
    (prestress.strand_stress, (1478, 1278, 12.7, 1100, 1.836, 1391), 1252.18),
    (prestress.strand_stress, (2000, 1278, 12.7, 1100, 1.836, 1391), 1391),
    (strength.design_compression, (0.85, 35, 1.5), 19.8333),
    (strength.design_tension, (0.85, 2.2, 1.5), 1.24667),
    (strength.design_tension, (1, 3.5, 1.5), 2.06667),
    (strength.design_yield, (500, 1.15), 434.783),
    (strength.cracked_strut, (35, 19.8333), 10.234),
    (strength.links_required, (900e3, 500, 400), 5),
    (strength.web_crushing, (300, 500, 25, 20), 729e3),
    (strength.splitting_force, (800e3, 100, 400), 150e3),
    (strength.least_links, (25, 500, 300), 0.24),
    (strength.least_links_in_norway, (25, 500, 300), 0.3),
    (strength.greatest_link_pitch, (400,), 300),
    (strength.greatest_link_pitch_in_norway, (450, 50), 240),
    (bending.block_stress, (50, 30), 30),
    (bending.block_stress, (70, 40), 36),
    (bending.block_share, (50,), 0.8),
    (bending.block_share, (70,), 0.75),
    (bending.stress_at_crushing, (50,), 699.2),
    (bending.stress_at_crushing, (70,), 531.2),  # Table 3.1 prints 2.7 ‰
    (bending.deepest_block, (0.8, 500, 700, 435), 246.696),
    (bending.block_arm, (270e6, 500, 300, 20), 450),  # a block 100 deep takes 600 kN
    (torsion.wall_thickness, (300, 600, 40), 100),
    (torsion.wall_thickness, (300, 600, 55), 110),
    (torsion.crushing_torsion, (12, 100e3, 100), 120e6),  # 2 × 12 × 100 000 × 100 × sin 45° × cos 45°
    (torsion.links_for_torsion, (40e6, 100e3, 400), 1),  # 200 N/mm in each of two legs
    (torsion.long_force, (40e6, 1400, 100e3), 280e3),
    (torsion.widest_link_pitch, (300, 600), 225),
    (torsion.widest_link_pitch, (200, 900), 200),
    (bond.clear_spacing, (32, 16), 32),
    (bond.clear_spacing, (12, 22), 27),
    (bond.clear_spacing, (12, 8), 20),
    (bond.least_mandrel, (16,), 64),
    (bond.least_mandrel, (17,), 119),
    (bond.mandrel_for_concrete, (100e3, 50, 25, 20), 200),
    (bond.size_factor, (32,), 1),
    (bond.size_factor, (33,), 0.99),
    (bond.bond_stress, (0.7, 0.92, 1.5), 2.1735),
    (bond.basic_length, (16, 300, 3), 400),
    (bond.least_anchorage, (1000, 16), 300),
    (bond.least_anchorage, (100, 16), 160),
    (bond.least_anchorage, (100, 8), 100),
    (bond.anchorage_length, (90, 160), 160),
    (bond.lap_length, (1.5, 400, 16), 600),
    (bond.lap_length, (1.5, 100, 16), 240),
    (bond.lap_length, (1.5, 100, 10), 200),
    (bond.lap_addition, (40, 10), 0),
    (bond.lap_addition, (41, 10), 41),
    (bond.lap_addition, (50, 25), 0),
    (bond.lap_addition, (51, 25), 51),
]


@pytest.mark.parametrize(("rule", "arguments", "expected"), BY_HAND)
def test_by_hand(rule, arguments, expected):
    assert rule(*arguments) == approx(expected, rel=1e-5)


@pytest.mark.parametrize(("height", "highest"), [(500, 250), (600, 250), (601, 301), (1000, 700)])
def test_good_bond_follows_figure_8_2(height, highest):
    assert bond.good_bond(height, highest)
    assert not bond.good_bond(height, highest + 1)


@pytest.mark.parametrize(
    "rule",
    [*RULES, *(rule for rule in vars(fastenings).values() if isinstance(rule, Rule))],
    ids=lambda rule: rule.function.__name__,
)
def test_the_printed_formula_is_the_function(rule):
    names = list(inspect.signature(rule.function).parameters)

    def agrees(arguments):
        scope = dict(zip(names, arguments, strict=True)) | {"sqrt": math.sqrt, "pi": math.pi}
        assert eval(rule.formula, scope) == approx(rule(*arguments))

    for known, arguments, _ in BY_HAND:
        if known is rule:
            agrees(arguments)
    settings(max_examples=15)(given(st.tuples(*[st.floats(0.5, 200)] * len(names)))(agrees))()


@pytest.mark.parametrize("f_ck", [12, 16, 20, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90])
def test_against_structuralcodes(f_ck):
    from structuralcodes.codes import ec2_2004 as theirs

    f_cd = theirs.fcd(f_ck, 0.85, 1.5)
    assert strength.design_compression(0.85, f_ck, 1.5) == approx(f_cd)
    assert strength.F_CTK[f_ck] == approx(theirs.fctk_5(theirs.fctm(f_ck)), abs=0.056)  # Table 3.1 is rounded
    assert strength.design_yield(500, 1.15) == approx(theirs.fyd(500, 1.15))
    assert strength.web_crushing(300, 500, f_ck, f_cd) == approx(theirs.VRdmax(300, 450, f_ck, 45, 0, 1e5, f_cd))
    assert strength.links_required(5e5, 500, 435) == approx(theirs.Asw_s_required(5e5, 450, 45, 435))


@given(st.floats(1e4, 5e5), st.floats(20, 200), st.sampled_from([8, 12, 16, 25, 40]), st.floats(12, 55))
@settings(max_examples=30)
def test_against_blue_prints(force, a_b, phi, f_ck):
    """It needs Python 3.12: `pip install 'blue-prints>=0.8'`."""
    root = pytest.importorskip("blueprints.codes.eurocode.en_1992_1_1_2004")

    def formula(number, *arguments):
        chapter = next(p.name for p in Path(root.__path__[0]).glob(f"chapter_{number[0]}_*"))
        module = importlib.import_module(f"{root.__name__}.{chapter}.formula_{number}")
        return float(
            next(
                c
                for name, c in vars(module).items()
                if name.startswith(f"Form{number[0]}Dot") and c.__module__ == module.__name__
            )(*arguments)
        )

    f_bpt = formula("8_15", 3.2, 0.7, 0.85 * 0.7 * f_ck / 12 / 1.5)
    l_pt2, f_bpd = formula("8_18", formula("8_16", 1.25, 0.19, 12.7, 1300, f_bpt)), formula("8_20", 1.2, 0.7, f_ck / 25)
    assert prestress.bond_at_release(0.7, 0.85, f_ck / 12, 1.5) == approx(f_bpt)
    assert prestress.transmission_length(1.25, 12.7, 1300, f_bpt) == approx(l_pt2)
    assert prestress.bond_for_anchorage(0.7, f_ck / 25) == approx(f_bpd)
    l_bpd = formula("8_21", l_pt2, 0.19, 12.7, 1100 + a_b, 1100, f_bpd)
    assert prestress.anchorage_of_strand(l_pt2, 12.7, 1100 + a_b, 1100, f_bpd) == approx(l_bpd)
    assert prestress.strand_stress(l_bpd, l_pt2, 12.7, 1100, f_bpd, 1391) == approx(1100 + a_b)

    f_cd, stress = formula("3_15", 0.85, f_ck, 1.5), force / 1150
    f_bd, nu = formula("8_2", 0.7, bond.size_factor(phi), 1.3), formula("6_57n", f_ck)
    basic = formula("8_3", phi, stress, f_bd)
    least = formula("8_6", basic, phi)
    assert strength.design_compression(0.85, f_ck, 1.5) == approx(f_cd)
    assert strength.design_tension(0.85, 2.2, 1.5) == approx(formula("3_16", 0.85, 2.2, 1.5))
    assert strength.cracked_strut(f_ck, f_cd) == approx(formula("6_56", nu, f_cd))
    assert strength.web_crushing(300, 500, f_ck, f_cd) == approx(formula("6_9", 300, 450, f_cd, 0.6 * nu, 1, 45))
    assert formula("6_8", strength.links_required(force, 500, 435), 1, 450, 435, 45) == approx(force)
    assert strength.splitting_force(force, a_b, 400) == approx(formula("6_58_59", force, a_b, 400, 2000))
    assert strength.least_links(f_ck, 500, 300) == approx(300 * formula("9_5n", f_ck, 500))
    assert bond.mandrel_for_concrete(force, a_b, phi, f_cd) == approx(formula("8_1", force / 1000, a_b, phi, f_cd))
    assert bond.bond_stress(0.7, bond.size_factor(phi), 1.3) == approx(f_bd)
    assert bond.basic_length(phi, stress, f_bd) == approx(basic)
    assert bond.least_anchorage(basic, phi) == approx(least)
    assert bond.anchorage_length(basic, least) == approx(formula("8_4", 1, 1, 1, 1, 1, basic, least))
    assert bond.lap_length(1.5, basic, phi) == approx(
        formula("8_10", 1, 1, 1, 1, 1.5, basic, formula("8_11", 1.5, basic, phi))
    )
