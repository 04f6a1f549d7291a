"""Each check of a BSF connection, worked again in plain arithmetic from the input and the printed bar dimensions."""

import math
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from support import bars_of, checks_of, design_of, values_of

from bsfgeom.export.bending import dimensions

# BSF700, with a wide gap, a weaker support and the poor bond of Figure 8.2 at the top.
BEAM = {"load": 610, "beam_width": 520, "beam_height": 860, "gap": 27, "cover": 35, "concrete": "C40/50"}
COLUMN = BEAM | {
    "column_width": 600,
    "column_depth": 420,
    "column_offset": -30,
    "column_concrete": "C35/45",
    "edition": 2014,
}
SUPPORT = BEAM | {"kind": "beam-beam", "support_width": 850, "support_height": 1100, "support_rise": 40, "annex": "CEN"}
F, FYD, FCD, FBD = 610e3, 500 / 1.15, 0.85 * 40 / 1.5, 2.25 * 0.85 * 2.5 / 1.5
FRONT = F * (165 + 7 + 15 + 410 + 0.2 * 280) / 410
REAR, STRUT = FRONT - F, 0.6 * (1 - 40 / 250) * FCD


def area(diameter):
    return math.pi * diameter**2 / 4


def sides(design, name):
    check = checks_of(design)[name]
    return check.demand.value, check.capacity.value


def splay(bar):
    """From the schedule's letters: the leg is a tangent from the tail's corner to the crown's circle."""
    s, d = dimensions(bar.shape), bar.diameter
    wrap, y = s["r1"] + d / 2, (s["B"] - d) / 2
    drop = s["A"] - d - wrap
    return math.atan2(y, drop) - math.asin(wrap / math.hypot(y, drop))


def stress(bars, bar, force):
    return force / sum(2 * area(b.diameter) for b in bars) / math.cos(splay(bar))


def worst(pairs):
    return max(pairs, key=lambda pair: pair[0] / pair[1])


def plate(force, count, side, rod, flats, f_cd, thickness):
    bearing = force / count / (side**2 - area(rod))
    reach = max((side * 2**0.5 - flats) / 2, 3**0.5 * (side - flats) / 2)
    return {"plate bearing": (bearing, f_cd), "plate thickness": (reach * (bearing / 322) ** 0.5, thickness)}


def agree(design, expected, prefix=""):
    for name, pair in expected.items():
        assert sides(design, prefix + name) == approx(pair, rel=1e-4), name


def test_limits_and_rods():
    design = design_of(COLUMN)
    assert (design.ok, design.unit) == (True, "BSF700")
    assert values_of(design)["R_VO_nominal"] == approx(610 * (172 + 420 + 56) / 420)
    agree(design, {"unit capacity": (F, 700e3), "beam concrete class": (35, 40), "steel grade": (500, 500)})
    agree(design, {"beam width": (310, 520), "beam height": (500, 860)})
    agree(design, {"rod tension": (0.2 * F, 2 * 157 * 576)} | plate(0.2 * F, 2, 70, 16, 24, FCD, 10), "front ")
    agree(design, {"rod tension": (0.1 * F, 245 * 576)} | plate(0.1 * F, 1, 90, 20, 30, FCD, 12), "rear ")


def test_the_largest_unit_scales_its_printed_reactions():
    values = values_of(design_of({"load": 880, "beam_width": 300, "beam_height": 500, "gap": 30}))
    assert (values["R_VO"], values["R_VO_nominal"]) == approx(
        (0.8 * 1587 + 880 * 10 / 694, 0.8 * 1557 + 880 * 10 / 704)
    )


@pytest.mark.parametrize(("which", "mark", "force", "block"), [("front", "P3", FRONT, 175), ("rear", "P4", REAR, 76)])
def test_saddles(which, mark, force, block):
    design = design_of(COLUMN)
    bars = bars_of(design, mark)
    d, mandrel = bars[0].diameter, 2 * dimensions(bars[0].shape)["r2"]
    expected = {
        "steel": (force / FYD, 2 * len(bars) * area(d)),
        "leg stress": (max(stress(bars, bar, force) for bar in bars), FYD),
        "bend on the half-round": (d * (4 if d <= 16 else 7), block),
        "strut": (2 * force / (520 - 50) / STRUT, mandrel),
    }
    agree(design, expected, f"{which} saddle ")

    def needed(bar):
        middle = np.array(bar.tubes[0].line.segments[-2].middle)
        others = [np.linspace(a, b, 50) for o in bars if o is not bar for a, b in pairwise(o.polylines[0])]
        a_b = min(np.linalg.norm(np.vstack(others) - middle, axis=1).min() / 2, abs(middle[1]), 260 - abs(middle[1]))
        return stress(bars, bar, force) * area(d) * (1 / a_b + 1 / (2 * d)) / FCD

    assert sides(design, f"{which} saddle bend") == approx((max(map(needed, bars)), mandrel), rel=0.01)


def test_lap_and_main_bars():
    design = design_of(COLUMN, main_bars="6x28", span=5000)
    bars, mains = (
        bars_of(design, "P3"),
        [(f.origin, b.diameter) for b in design.own_bars if b.name == "Main bars" for f in b.frames],
    )
    d, main = bars[0].diameter, mains[0][1]

    def lap(bar, basic=None):
        s, (_, y, z) = dimensions(bar.shape), bar.tubes[0].line.segments[-1].end
        clear = max(min(math.hypot(side - u, z - v) - (d + main) / 2 for (_, u, v), _ in mains) for side in (y, -y))
        return 1.5 * (basic or d / 4 * stress(bars, bar, FRONT) / FBD) + (clear if clear > 50 else 0), s["C"] - s[
            "r2"
        ] - d

    ends = [bar.tubes[0].line.segments[-1].end for bar in bars]
    depth, steel = -np.mean([z for *_, z in ends]), len(mains) * area(main)
    agree(design, {"front saddle lap": worst(map(lap, bars)), "main bar steel": (FRONT / FYD, steel)})
    agree(design, {"strut crushing": (FRONT, 470 * 0.9 * depth * STRUT / 2)})
    knife_underside = -next(part for part in design.parts if part.name == "Knife").body.bounds()[0][2]
    s, z = 27 + 75 + max(ends)[0], 0.9 * min(depth, -np.mean([v for (_, _, v), _ in mains]))
    moment, shear = F * s - F * s * s / 5000, F - 2 * F * s / 5000
    friction = 0.3 * F * (knife_underside - 0.1 * z / 0.9) / z
    tension = min(moment / z + shear / 2, F * 5000 / 4 / z) + friction
    assert values_of(design)["S_lap"] == approx(moment / (0.9 * depth) / 1e3)
    assert values_of(design)["T_lap"] == approx(tension / 1e3)
    assert checks_of(design)["main bar lap"].demand.value >= 1.5 * main / 4 * tension / steel / FBD - 0.01

    zone, beyond = (
        [f.origin[0] for bar in bars_of(design, *marks) for f in bar.frames] for marks in (("P1", "P2"), ("P6",))
    )
    link = bars_of(design, "P1")[0].diameter
    assert zone[-1] >= 650 + 200 > zone[-2]
    expected = {
        "links P1 and P2": (FRONT / (0.9 * depth * FYD), 2 * area(link) * (len(zone) - 1) / (zone[-1] - zone[0])),
        "links P6": (F / (0.9 * depth * FYD), 2 * area(link) / (beyond[-1] - beyond[-2])),
        "link pitch": (max(b - a for a, b in pairwise(zone + beyond)), 0.6 * (depth - 35 - 25)),
    }
    agree(design, expected)
    assert sides(design, "lap transverse steel")[0] == approx(len({round(z) for *_, z in ends}) * area(d) / 2)
    assert (sides(design, "U-bar pitch")[1], bars_of(design, "P5")[0].diameter) == (200, 12)


def test_rear_anchorage_has_poor_bond_at_the_top():
    design = design_of(COLUMN)
    bars = bars_of(design, "P4")

    def anchorage(bar):
        from_bend = bar.shape.line.segments[-4 if "D" in dimensions(bar.shape) else -2 :]
        return bar.diameter / 4 * stress(bars, bar, REAR) / (0.7 * FBD), sum(segment.length for segment in from_bend)

    agree(design, {"rear saddle anchorage": worst(map(anchorage, bars))})


def test_column():
    design, f_cd, f_bd = design_of(COLUMN), 0.85 * 35 / 1.5, 0.7 * 2.25 * 0.85 * 2.2 / 1.5
    (links,) = bars_of(design, "C1")
    expected = {
        "bearing": (F, f_cd * 150 * 150 + 2 * min(area(25) * FYD, math.pi * 25 * 790 * f_bd)),
        "rod tension": (0.3 * F, 2 * 245 * 576),
        "splitting links": ((600 - 150) / 2400 * F / FYD, 2 * links.count * area(links.diameter)),
        "concrete class": (35, 35),
        "cover": (35, 35),
    }
    agree(design, expected | plate(0.3 * F, 2, 90, 20, 30, f_cd, 12), "column ")
    strong = design_of(COLUMN, column_concrete="C60/75", edition=2020, bond="good")
    assert sides(strong, "column bearing")[1] == approx(0.85 * 60 / 1.5 * 150 * 200 + 2 * area(25) * FYD)


def test_supporting_beam():
    design, f_cd, f_bd = design_of(SUPPORT), 40 / 1.5, 0.7 * 2.25 * 2.5 / 1.5
    values, hangers, s1 = values_of(design), bars_of(design, "H1", "H2"), F * 114 / 208
    (links,), (u_bars,), (splitting,) = (bars_of(design, mark) for mark in ("H3", "H4", "H5"))
    e, under = 850 / 2 - 75, 1100 - 40 - 130 - 280 - 51
    assert (values["S1"], values["M_lock"], values["S_lock"]) == approx((s1 / 1e3, 610 * e / 1e3, 610 * e / 640))
    assert values["M_lap"] == approx(
        610 * (27 + 425 + max(b.tubes[0].line.segments[-1].end[0] for b in bars_of(design, "P3"))) / 1e3
    )

    def anchorage(bar):
        past_bend = bar.shape.line.segments[-3 if "D" in dimensions(bar.shape) else -1 :]
        return bar.diameter / 4 * stress(hangers, bar, 2 * s1) / f_bd, sum(segment.length for segment in past_bend)

    expected = {
        "hanger steel": (2 * s1 / FYD, sum(2 * area(bar.diameter) for bar in hangers)),
        "hanger anchorage": worst(map(anchorage, hangers)),
        "extra links": (2 * s1 / FYD, links.count * area(links.diameter)),
        "bottom tie": (2 * s1 / FYD, links.count * area(links.diameter)),
        "extra links' reach": (max(abs(f.origin[1]) for f in links.frames) - 32, 2 / 3 * under),
        "hanger transverse steel": (area(25) * len(bars_of(design, "H1")), 2 * u_bars.count * area(10)),
        "support splitting steel": ((1100 - 175) / 4400 * F / FYD, splitting.count * area(splitting.diameter)),
        "support plate bearing": (0.3 * F / (160 * 90 - 2 * area(20)), f_cd),
        "support plate limit": (0.3 * F, 210e3),
    }
    agree(design, expected)


def test_a_wide_support_needs_a_larger_tie_and_has_torsion_without_a_lock():
    row = {"kind": "beam-beam", "load": 120, "beam_width": 300, "beam_height": 500}
    values = values_of(design_of(row, support_width=1400, support_height=700, torsion_lock=False))
    assert values["As1_required"] == approx(2 * 120e3 * 56 / 96 / FYD * 645 / 560)
    assert (values["T_Ed"], "S_lock" in values) == (approx(120 * 0.645), False)
