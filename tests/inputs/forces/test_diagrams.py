"""The shear diagram that `loads` writes is the pinned beam's, and never understates its moment."""

import json
import random
from dataclasses import dataclass, replace

import pytest
from analyses import loads_from, saf_workbook, sap_table, uniform
from pytest import approx
from support import CASES, SMALL, external, job_of, run

from bsfgeom.inputs.files import File
from bsfgeom.inputs.keys.diagram_notation import read_shear_diagram
from bsfgeom.inputs.read import read_input

STEEL_POST = "0:440 / 2012:393.5 / 2012:-118.5 / 6820:-229.5"


@dataclass(frozen=True)
class Statics:
    """A beam in kN and m, worked out by hand."""

    length: float
    line_load: float
    posts: tuple = ()  # each is a place and a load
    moments: tuple = (0, 0)  # at its nodes, sagging
    case: str = "ULS1"

    @property
    def reaction(self):
        from_posts = sum(load * (self.length - at) for at, load in self.posts)
        return self.line_load * self.length / 2 + (from_posts + self.moments[1] - self.moments[0]) / self.length

    def moment(self, x):
        from_posts = sum(load * max(x - at, 0) for at, load in self.posts)
        return self.moments[0] + self.reaction * x - self.line_load * x**2 / 2 - from_posts

    def rows(self, stations, kind="Combination"):
        """A station at a post is written twice, as ETABS does."""
        rows = []
        for x in stations:
            before = self.reaction - self.line_load * x - sum(load for at, load in self.posts if at < x)
            after = before - sum(load for at, load in self.posts if at == x)
            for shear in dict.fromkeys([before, after]):
                rows.append(("B1", self.case, kind, x, 0, round(-shear, 3), 0, 0, round(self.moment(x), 3)))
        return rows


def without_moments(rows):
    lines = ["Frame,OutputCase,CaseType,Station,V2", "Text,Text,Text,m,KN"]
    return File("f.csv", "\n".join([*lines, *(",".join(map(str, (*row[:4], row[5]))) for row in rows)]).encode())


def diagrams(file, *combine, **wishes):
    return [row.get("shear_diagram") for row in loads_from(file, *combine, **wishes)[0].values()]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_the_steel_posts_diagram_reaches_both_rows(tmp_path, suffix):
    table = tmp_path / f"loads{suffix}"
    done = run("loads", CASES / "pieces" / "steel_post_forces.csv", "-o", table, "--json")
    assert json.loads(done.stdout)["loads"][0]["shear_diagram"] == STEEL_POST
    rows = read_input(CASES / "pieces" / "steel_post.csv", loads=table).connections
    assert [(row.load, str(row.shear_diagram)) for row in rows] == [
        (440, STEEL_POST),
        (229.5, "0:229.5 / 4808:118.5 / 4808:-393.5 / 6820:-440"),
    ]


def test_end_moments_are_taken_out():
    rows, _ = loads_from(sap_table(*uniform(100, 6, (0, 1.5, 3, 4.5, 6), moments=(-450, 0))))
    assert [(row["load"], row["shear_diagram"]) for row in rows.values()] == [
        (375, "0:300 / 6000:-300"),
        (300, "0:300 / 6000:-300"),
    ]


def test_a_small_end_moment_changes_neither_the_load_nor_the_greatest_moment():
    rows, _ = loads_from(sap_table(*uniform(100, 6, (0, 1.5, 3, 4.5, 6), moments=(-30, 0))))
    light = read_shear_diagram(rows["B1-B"]["shear_diagram"])
    assert (rows["B1-B"]["load"], light.reaction) == (295, 295)
    assert light.peak.moment == approx(100 * 6**2 / 8 * 1000, rel=1e-3)


def test_it_runs_from_node_to_node_and_starts_at_the_faces_shear():
    assert diagrams(sap_table(*uniform(100, 6, (0.25, 3, 5.75)))) == ["0:275 / 250:275 / 5750:-275 / 6000:-275"] * 2


def test_kips_and_feet():
    table = sap_table(*uniform(2, 20, (0, 5, 10, 20)), units="ft,kip,kip,kip,kip-ft,kip-ft")
    assert diagrams(table) == ["0:88.96 / 6096:-88.96"] * 2


@pytest.mark.parametrize(("down", "sagging"), [(1, 1), (1, -1), (-1, 1), (-1, -1)])
def test_safs_signs(tmp_path, down, sagging):
    beam = Statics(6, 20, ((2, 90),), moments=(-120, 0))
    cuts = [("ULS1", row[3], {"Vz": -down * row[5], "My": sagging * row[8]}) for row in beam.rows((0, 1, 3, 4, 6))]
    path = saf_workbook(tmp_path / "saf.xlsx", cuts, axes=("Z by vector", 0, 0, 0, down))
    assert diagrams(path)[0] == "0:120 / 2000:80 / 2000:-10 / 6000:-90"


def test_a_sloping_beam_has_its_level_span(tmp_path):
    """It rises 3 in 4, and carries 100 kN in all."""
    forces = [(x, 50 - 20 * x, 0.8 * (50 * x - 10 * x**2)) for x in (0, 1.25, 2.5, 5)]
    cuts = [("ULS1", x, {"N": -0.6 * up, "Vz": 0.8 * up, "My": moment}) for x, up, moment in forces]
    assert diagrams(saf_workbook(tmp_path / "saf.xlsx", cuts, nodes=((0, 0, 0), (4, 0, 3))))[0] == "0:50 / 4000:-50"


def test_the_moments_tell_where_a_point_load_between_two_stations_is():
    table = sap_table(*Statics(6, 20, ((2, 90),)).rows((0, 3, 6)))
    assert diagrams(table)[0] == "0:120 / 2000:80 / 2000:-10 / 6000:-90"


def test_two_equal_point_loads_between_three_stations():
    rows = Statics(6, 0, ((2, 100), (4, 100))).rows((0, 3, 6))
    assert diagrams(sap_table(*rows))[0] == "0:100 / 2000:100 / 2000:0 / 4000:0 / 4000:-100 / 6000:-100"
    assert "cannot tell two equal point loads from a uniform load" in loads_from(without_moments(rows))[1]


def test_a_line_load_that_only_one_bay_shows_is_not_trusted():
    beam = Statics(6, 0, ((2.9, 100), (3.2, 60)))
    diagram = read_shear_diagram(diagrams(without_moments(beam.rows((0, 3, 6))))[0])
    assert diagram.peak.moment >= 1000 * beam.moment(2.9)


def test_cases_with_stations_of_their_own_are_added():
    dead = Statics(6, 20, case="Dead").rows((0, 3, 6), "LinStatic")
    live = Statics(6, 0, ((2, 60),), case="Live").rows((0, 2, 6), "LinStatic")
    assert diagrams(without_moments(dead + live), "1.0*Dead + 1.5*Live")[0] == "0:120 / 2000:80 / 2000:-10 / 6000:-90"


def test_one_diagram_covers_two_combinations():
    """Each peak is 200 kNm, so the string over them is level between."""
    left = Statics(6, 0, ((2, 150),)).rows((0, 2, 4, 6))
    right = Statics(6, 0, ((4, 150),), case="ULS2").rows((0, 2, 4, 6))
    assert diagrams(sap_table(*left, *right))[0] == "0:100 / 2000:100 / 2000:0 / 4000:0 / 4000:-100 / 6000:-100"


def test_a_lighter_reaction_may_give_the_greater_moment():
    """The tangent from 270 kNm at mid-span touches 120x - 20x² at x = 3 - √4.5, with a slope of 84.85."""
    spread = Statics(6, 40).rows((0, 1.5, 3, 6))
    post = Statics(6, 0, ((3, 180),), case="ULS2").rows((0, 1.5, 3, 6))
    stations = read_shear_diagram(diagrams(sap_table(*spread, *post))[0]).stations
    expected = [(0, 120), (879, 84.85), (3000, 84.85), (3000, -84.85), (5121, -84.85), (6000, -120)]
    assert [tuple(station) for station in stations] == [approx(pair, rel=5e-3) for pair in expected]


def envelope(high, low):
    stations = (0, 2, 4, 6)
    return [
        (*row, step)
        for step, load in (("Max", high), ("Min", low))
        for row in uniform(load, 6, stations, case="ULS envelope")
    ]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (sap_table(*uniform(100, 6, (0, 6))), "has only their two ends"),
        (sap_table(*envelope(100, 60)), "'ULS envelope' is an envelope"),
        (sap_table(*envelope(100, 60), *uniform(90, 6, (0, 2, 4, 6))), "'ULS envelope' is an envelope"),
        (without_moments(uniform(100, 6, (0, 2, 4, 6), moments=(-200, 0))), "does not close"),
        (sap_table(*uniform(100, 0.8, (0, 0.2, 0.4, 0.8))), "span is under 1000 mm"),
    ],
)
def test_a_beam_keeps_its_loads_and_is_told_why_it_has_no_diagram(table, words):
    rows, notes = loads_from(table)
    assert [("load" in row, "shear_diagram" in row) for row in rows.values()] == [(True, False)] * 2
    assert "no shear_diagram for 1 beam (B1)" in notes and words in notes


def test_an_envelope_of_the_other_combinations_is_not_in_the_way():
    plain = [*uniform(100, 6, (0, 2, 4, 6)), *uniform(60, 6, (0, 2, 4, 6), case="ULS2")]
    assert diagrams(sap_table(*envelope(100, 60), *plain)) == ["0:300 / 6000:-300"] * 2


def test_a_real_etabs_export_with_fixed_ends():
    """Its moments are -12.96 and 9.63 kNm under Dead, and -17.24 and 12.81 under Live, from face to middle."""
    first = diagrams(external("reference/etabs_beam_forces.xlsx"), "1.35*Dead + 1.5*Live")[0]
    diagram = read_shear_diagram(first)
    gain = diagram.moment_at(4000) - diagram.moment_at(163.5)
    assert gain / 1000 == approx(1.35 * (12.96 + 9.63) + 1.5 * (17.24 + 12.81), rel=2e-3)


@pytest.mark.parametrize("seed", range(150))
def test_no_moment_is_understated_and_check_reads_it(seed):
    dice = random.Random(seed)
    length, has_moments = dice.choice([4, 6, 7.2, 12]), dice.random() < 0.6
    bays = dice.choice([5, 8, 13, 120])
    offset = dice.choice([0, 0.2]) if has_moments else 0
    stations = [round(offset + i * (length - 2 * offset) / bays, 3) for i in range(bays + 1)]
    beams = []
    for number in range(dice.randint(1, 4)):
        places = [round(dice.uniform(0.1, 0.9) * length, 2) for _ in range(dice.randint(0, 2))]
        posts = tuple((at, dice.uniform(20, 200)) for at in places)
        held = dice.choice([(0, 0), (0, 0), (-3, 0), (-30, -30), (-25, -5)]) if has_moments else (0, 0)
        beams.append(Statics(length, dice.uniform(10, 50), posts, held, f"ULS{number}"))
    shown = [at for beam in beams for at, _ in beam.posts if dice.random() < 0.5]
    rows = [row for beam in beams for row in beam.rows(sorted({*stations, *shown}))]
    start, end = loads_from(sap_table(*rows) if has_moments else without_moments(rows))[0].values()

    given = [SMALL | {key: row[key] for key in ("id", "load", "shear_diagram")} for row in (start, end)]
    near, far = (row.shear_diagram for row in read_input(job_of(*given)).connections)
    pinned = [replace(beam, moments=(0, 0)) for beam in beams]
    places = [length * i / 60 for i in range(61)]
    greatest = [max(beam.moment(x) for beam in pinned) for x in places]
    over_the_supports = max(beam.line_load for beam in beams) * offset**2 / 2
    slack = 0.006 * max(greatest) + over_the_supports
    # End moments under 2 % of V × L leave a load as the analysis has it, and no diagram starts above its load.
    start_short = max(0, max(beam.moment(0.3) for beam in pinned) / 0.3 - start["load"])
    end_short = max(0, max(beam.moment(length - 0.3) for beam in pinned) / 0.3 - end["load"])
    for x, moment in zip(places, greatest, strict=True):
        assert near.moment_at(1000 * x) / 1000 >= moment - slack - start_short * x
        assert far.moment_at(1000 * (length - x)) / 1000 >= moment - slack - end_short * (length - x)
    assert near.peak.moment / 1000 >= max(greatest) - slack
    if has_moments and bays > 8:
        assert near.peak.moment / 1000 <= 1.04 * max(greatest)
