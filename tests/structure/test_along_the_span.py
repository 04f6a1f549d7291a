"""A modelled beam is checked with the bars and the concrete that it has all along its span.

The beam is 400 × 700 in C45/55. A Ø25 yields at 213 kN, and the lever arm is 0.9 × 642 = 578 mm.
"""

import pytest
from hosts import Host, loaded

import bsfgeom

TOP = 3000
LENGTH = 6660  # its span is 6820
PLACES = (-140, -47, 47, 140)
WHOLE = (30, LENGTH - 30)


class Beam:
    def __init__(self, length=LENGTH, far_end="column"):
        self.host = Host()
        self.host.column(-220, 0)
        self.element = self.host.beam("B1", (0, 0, TOP), length, width=400, height=700)
        if far_end == "column":
            self.host.column(length + 220, 0)
        else:
            self.host.wall_under(length - 150, 0, TOP - 700)

    def bars(self, extent=WHOLE, places=PLACES, height=58, diameter=25, **attributes):
        for y in places:
            bar = self.host.bar("Main", [(x, y, TOP - 700 + height) for x in extent], diameter)
            for name, value in attributes.items():
                setattr(bar, name, value)
        return self

    def opening(self, start, length, low, height, width=600):
        self.host.opening(self.element, (start, -width / 2, TOP - 700 + low), (length, width, height))
        return self

    def checked(self, folder, load, **keys):
        path = self.host.save(folder / "beam.ifc")
        rows = loaded(path, load, concrete="C45/55", **keys)
        return next(iter(bsfgeom.check(rows, model=path)))


def failed(connection):
    return {check.id: check for check in connection.checks if not check.ok}


def requirements(connection):
    return {each.id for each in connection.requirements}


def test_a_gap_in_the_bars_is_found_past_the_greatest_moment(tmp_path):
    """Each end has the combination of a post near it. At mid-span that leaves 51.2 kN × 3.42 m / 0.578 m + 26 kN."""
    diagram = "0:180 / 1510:180 / 1510:-51.2 / 6820:-51.2"
    beam = Beam().bars((30, 3320)).bars((3340, LENGTH - 30))
    check = failed(beam.checked(tmp_path, 180, shear_diagram=diagram))["bottom_steel_beyond_the_tails"]
    assert (check.demand, check.capacity) == (pytest.approx(329, abs=2), 0)
    assert Beam().bars().checked(tmp_path, 180, shear_diagram=diagram).ok


@pytest.mark.parametrize(("end", "passes"), [(4700, False), (LENGTH - 300, True)])
def test_the_far_half_is_checked_where_the_other_end_rests_on_a_wall(tmp_path, end, passes):
    assert Beam(far_end="wall").bars((30, end)).checked(tmp_path, 250, span=6500).ok == passes


def test_a_topping_does_not_excuse_bars_that_all_end_at_mid_span(tmp_path):
    beam = Beam().bars((30, 3320)).bars((3340, LENGTH - 30))
    assert "bottom_steel_beyond_the_tails" in failed(beam.checked(tmp_path, 200, midspan="by others"))


@pytest.mark.parametrize(("first_ends", "passes"), [(6500, True), (5000, False)])
def test_the_bars_of_a_long_beam_are_read_along_all_of_it(tmp_path, first_ends, passes):
    """Mid-span needs 130 kN × 12.16 m / 4 / 0.56 m = 706 kN, so the inner bars have to lap there."""
    beam = Beam(12000).bars((30, 11970), (-140, 140)).bars((30, first_ends), (-47, 47))
    assert beam.bars((4600, 11970), (-47, 47), height=110).checked(tmp_path, 130).ok == passes


def test_a_beam_whose_moment_is_not_known_has_to_carry_a_uniform_load_at_least(tmp_path):
    """Its span is 13.61 m, so a uniform load gives 180 kN × 13.61 m / 4 / 0.578 m."""
    beam = Beam(13460, far_end="wall").bars((30, 13430))
    check = failed(beam.checked(tmp_path, 180))["modelled_span"]
    assert (check.demand, check.capacity) == pytest.approx((1060, 853.7), abs=1)
    assert "greatest_moment" in requirements(beam.checked(tmp_path, 180, midspan="by others"))


def test_a_bar_that_is_drawn_over_its_ribs_counts_by_its_nominal_size(tmp_path):
    beam = Beam().bars(diameter=24, NominalDiameter=20.0)
    assert failed(beam.checked(tmp_path, 240))["bottom_steel_beyond_the_tails"].capacity == pytest.approx(546, abs=1)


@pytest.mark.parametrize(
    ("attributes", "keys", "passes"),
    [
        ({"SteelGrade": "B500B"}, {}, True),
        ({"SteelGrade": "ASTM A615"}, {}, True),
        ({"SteelGrade": "B450C"}, {}, False),
        ({"SteelGrade": "B450C"}, {"steel_grade": "B450C"}, True),
        ({"SteelGrade": "A615 Grade 60"}, {}, False),
        ({"SteelGrade": "S235"}, {}, False),
        ({"SteelGrade": "GFRP"}, {}, False),
        ({"BarSurface": "PLAIN"}, {}, False),
    ],
)
def test_the_models_bars_have_to_be_of_the_steel_that_is_counted(tmp_path, attributes, keys, passes):
    connection = Beam().bars(**attributes).checked(tmp_path, 180, **keys)
    assert list(failed(connection)) == ([] if passes else ["steel_as_modelled"])


@pytest.mark.parametrize(("places", "height", "cover"), [(PLACES, 15, 2.5), ((-186, -47, 47, 186), 58, 1.5)])
def test_the_models_bars_have_to_lie_inside_the_links(tmp_path, places, height, cover):
    faults = failed(Beam().bars(places=places, height=height).checked(tmp_path, 180))
    assert {name: check.capacity for name, check in faults.items()} == {"beam_cover_of_modelled_bars": cover}


def test_a_notch_in_the_span_fails_unless_others_check_the_span(tmp_path):
    beam = Beam().bars().opening(3000, 660, low=350, height=400)
    assert list(failed(beam.checked(tmp_path, 250))) == ["whole_section"]
    by_others = beam.checked(tmp_path, 250, midspan="by others")
    assert by_others.ok
    assert "openings_in_the_span" in requirements(by_others)


@pytest.mark.parametrize("opening", [(3000, 300, 250, 200), (3000, 60, -50, 800, 60)], ids=["duct", "dowel"])
def test_a_small_opening_in_the_span_is_left_to_the_beams_designer(tmp_path, opening):
    connection = Beam().bars().opening(*opening).checked(tmp_path, 250)
    assert connection.ok
    assert "openings_in_the_span" in requirements(connection)
    assert "openings_in_the_span" not in requirements(Beam().bars().checked(tmp_path, 250))
