"""The catalogue against the makers' tables, typed here a second time in the makers' own layout."""

import csv

import pytest
from support import external

from bsfgeom import catalog

UNITS = list(catalog.units().values())
PRINTED = {
    "Memo 502 Table 1": (
        "knife_length knife_height knife_thickness front_diameter front_length front_thread front_rod_length "
        "rear_diameter rear_length rear_thread rear_rod_length",
        """510 195 20  76 100 12  650  76 100 16 350
           510 235 20  76 100 12  650  76 100 16 350
           645 250 30  76 140 12  750  76 100 16 350
           645 280 40 175 140 16  750  76 100 20 350
           980 360 50 175 200 24 1000 100 100 24 350""",
    ),
    "Memo 502 Table 2, note 1 and 1.3": (
        "plate_length plate_width plate_thickness welded_count welded_diameter welded_length column_thread "
        "beam_concrete column_concrete box_wall",
        """110 110 20 1 20 600 12 35 35 2
           110 150 25 1 20 600 12 35 35 2
           125 180 30 1 25 600 16 35 35 2
           150 200 40 2 25 790 20 35 35 2
           200 250 60 2 32 690 24 35 45 3""",
    ),
    "Memo 526 Tables 2 and 4, parts 3-7": (
        "bb_diameter bb_length bb_rods bb_thread pocket_width pocket_height pocket_depth capacity near_leg far_leg",
        """ 76 100 2 12 35 215  80    225 40  56
            76 100 2 12 35 255  80    300 40  56
            76 100 1 20 50 270  92.5  450 38  58
           175 140 2 20 60 310 105    700 94 114
           175 200 2 24 80 390 140   1100 89 119""",
    ),
    "Memo 551 Tables 1, 2, 10 and 11": (
        "least_width least_height a b plate_width_2014 plate_thickness_2014 bb_rod_length",
        """190 370 115   340   100 20 650
           190 420 125   330   100 20 650
           190 440 152.5 432.5 140 25 750
           310 500 165   420   150 40 750""",
    ),
    "The maker's pages, Memos 503 and 504": (
        "knife_mass tolerance_across unit_depth least_width least_height",
        """ 14.4 2.5 100 190 370
            17.4 2.5 100 190 420
            35.1 2.5 100 190 440
            53.0 2.5 125 310 500
           131.9 5   125 310 590""",
    ),
}


def table(items, keys, rows):
    printed = [[float(figure) for figure in row.split()] for row in rows.splitlines()]
    assert [[getattr(item, key) for key in keys.split()] for item in items][: len(printed)] == printed


@pytest.mark.parametrize("source", PRINTED)
def test_units_are_as_printed(source):
    table(UNITS, *PRINTED[source])


def test_figures_printed_for_single_units():
    big, largest = UNITS[3:]
    assert (big.bb_plate_width, big.bb_plate_limit) == (160, 210)
    assert (largest.a, largest.b, largest.printed_front_nominal, largest.printed_front_worst) == (206, 704, 1557, 1587)
    inches = [(11.81, 17.72), (11.81, 19.68), (13.78, 21.65), (21.65, 31.50)]
    for unit, printed in zip(UNITS, inches, strict=False):
        assert (unit.full_load_width / 25.4, unit.full_load_height / 25.4) == pytest.approx(printed, abs=0.01)


def test_threads_are_as_memo_502_table_3():
    keys = "diameter stress_area across_flats plate_side plate_thickness nut_height thread_depth insert_length "
    rows = """12  84 19  50  8 10   18 50 18 576 322
              16 157 24  70 10 13   24 60 22 576 322
              20 245 30  90 12 16   30 70 30 576 322
              24 353 36 110 15 21.5 36 80 32 576 322"""
    table(catalog.threads().values(), keys + "insert_side strength plate_strength", rows)


def test_vs_boxes_are_as_the_manual():
    keys = "table loops length width mouth height anchor_length loop_length loop_width rope mass joint_bar spacing edge"
    rows = """8 1 160 50 50 20 192 80 60 6 0.21 12 120 180
              9 2 180 50 50 20 192 80 60 6 0.4  12 120 180
              6 1 160 45 60 20 180 80 55 6 0.21 12 120 180
              7 2 200 45 60 20 204 80 55 6 0.36 12 120 180"""
    table(catalog.boxes().values(), keys, rows)
    assert [box.thixotropic_factor for box in catalog.boxes().values()] == [None, None, 0.9, 0.9]


def test_vs_tables_are_as_the_reference():
    expected = set()
    for row in csv.DictReader(external("reference/vs_resistance.csv").read_text().splitlines()):
        place = (int(row["wall_thickness_min"]), row["grout"], row["concrete"])
        expected |= {
            (int(row["table"]), s, *place, float(row[f"{s}_Rd"]), row[f"{s}_status"] == "rebuilt") for s in "NV"
        }
    for row in csv.DictReader(external("reference/vs_perpendicular.csv").read_text().splitlines()):
        place = (int(row["wall_thickness_min"]), row["grout"], row["concrete"])
        expected.add((10, "v", *place, float(row["v_Rd"]), row["status"] == "rebuilt"))
    assert {tuple(vars(cell).values()) for number in range(6, 11) for cell in catalog.cells(number)} == expected


@pytest.mark.parametrize("unit", UNITS, ids=lambda unit: unit.name)
def test_derived_and_assumed_figures_follow_their_stated_rules(unit):
    assert unit.load_point == unit.plate_length / 2
    assert (unit.front_x, unit.rear_x) == (unit.a - 20 - unit.load_point, unit.a - 20 - unit.load_point + unit.b)
    assert unit.knife_length - 20 - unit.pocket_depth - unit.rear_x == 30
    knife = (unit.knife_thickness + 10, unit.knife_height + 3, unit.knife_length + 5)
    assert (unit.box_width, unit.box_height, unit.box_length) == knife
    assert unit.bb_height == unit.front_height == {76: 38, 175: 51}[unit.front_diameter]
    assert unit.front_rod_y == catalog.thread(unit.front_thread).plate_side / 2
    assert unit.bb_rod_y == (unit.front_rod_y if unit.bb_rods == 2 else 0)
    for y, z, thread, diameter, height in (
        (unit.front_rod_y, unit.front_rod_z, unit.front_thread, unit.front_diameter, unit.front_height),
        (unit.bb_rod_y, unit.bb_rod_z, unit.bb_thread, unit.bb_diameter, unit.bb_height),
    ):
        from_axis = (y**2 + (z + diameter / 2 - height) ** 2) ** 0.5
        assert z > thread / 2
        assert from_axis + thread / 2 < diameter / 2


@pytest.mark.parametrize(
    ("name", "front", "rear", "printed"), [(0, 16, 10, 306), (1, 16, 12, 349), (2, 16, 16, 369), (3, 25, 16, 424)]
)
def test_the_envelope_of_memo_551_table_1(name, front, rear, printed):
    unit, ribs = UNITS[name], catalog.over_ribs
    assert unit.box_height + unit.front_height + unit.rear_diameter / 2 + ribs(front) + ribs(rear) == printed
    assert unit.front_diameter + 2 * ribs(front) == (116 if front == 16 else 239)


def test_every_figure_has_a_source_and_a_status():
    items = {**catalog.units(), **catalog.threads(), **catalog.boxes(), **catalog.bar_sizes()}
    figures = [figure for item in items.values() for figure in item.figures]
    assert len(figures) > 400
    assert all(figure.source and figure.status in ("published", "derived", "assumed") for figure in figures)


def test_bars_take_about_a_quarter_more_over_their_ribs():
    assert all(1.2 <= catalog.over_ribs(d) / d <= 1.34 for d in (6, 8, 10, 12, 14, 16, 20, 25, 28, 32, 40))
    assert [catalog.over_ribs(d) for d in (8, 20, 28, 32, 40, 15.2)] == [10, 25, 35, 40, 50, 19]


def test_assumed_figures_are_those_of_the_manual():
    """Changing one moves steel in every user's model, so it has to be meant."""
    rows = """15 15  0 1000  650
              15 15  0 1000  650
              15 19  0 1000  750
              22 22 40 1000  750
              14 14 55 1000 1000"""
    table(UNITS, "front_rod_z bb_rod_z welded_y column_rod_length bb_rod_length", rows)
    keys = "sheet gap recess_depth recess_floor recess_mouth loop_offset"
    table(catalog.boxes().values(), keys, "1 20 40 64 74 8\n" * 4)
    table(catalog.threads().values(), "overhang", "5\n" * 4)
