"""No bar runs through itself, and splitting links lie just under their box."""

import csv
import tomllib
from dataclasses import replace

import pytest
import sweep
import sweep_elements
from hosts import Host, clashes
from pytest import approx
from support import CASES, SMALL, bars_of, checks_of, design_of, failed, job_of, spec_of

import bsfgeom
from bsfgeom.design.beam_column import SplittingLink
from bsfgeom.detailing import verify
from bsfgeom.model.bars import Bar, Shape
from bsfgeom.model.site import Site
from bsfgeom.model.space import Frame
from bsfgeom.products.bsf.connection import BsfConnection
from bsfgeom.products.bsf.units import candidates

HANGERS = list(csv.DictReader((CASES / "pieces" / "crossed_hangers.csv").read_text().splitlines()))
OTHER_HANGERS = [
    HANGERS[0] | {"id": "thin", "load": 200, "support_width": 380, "support_height": 850, "concrete": "C35/45"},
    HANGERS[0] | {"id": "heavy", "load": 420, "beam_height": 650, "support_width": 550, "support_height": 1000},
]


@pytest.mark.parametrize("row", HANGERS + OTHER_HANGERS, ids=lambda row: row["id"])
def test_the_two_ends_of_a_hanger_keep_apart(row):
    design = design_of(row)
    assert design.ok
    assert [bar.mark for bar in design.bars if sweep.cuts_itself(bar.tubes[0])] == []
    for bar in bars_of(design, "H1"):
        ends = bar.shape.corners[0][1], bar.shape.corners[-1][1]
        assert ends[1] - ends[0] > bar.diameter


def crossing_bar(apart):
    """A Ø16 bar that loops back over its own first leg, with `apart` between their centre lines."""
    corners = ((0, 0, 0), (600, 0, 0), (600, 300, apart / 2), (300, 300, apart), (300, -200, apart))
    return Bar("X1", "Loop", "beam", "B500C", Shape("99", 16, corners, (32, 32, 32)), (Frame(),))


@pytest.mark.parametrize(("apart", "overlap"), [(0, 16), (10, 6), (15, 1), (17, None)])
def test_a_bar_through_itself_is_a_clash_in_the_design_and_in_a_model(tmp_path, apart, overlap):
    bar, host = crossing_bar(apart), Host()
    host.bar("Loop", bar.shape.corners, 16)
    in_model = clashes(host.save(tmp_path / "loop.ifc")).clashes
    in_design = verify.clashes([], [bar], [], Site())
    expected = approx([-overlap] if overlap else [], abs=0.05)
    assert [clash.distance for clash in in_design] == expected
    assert [clash.distance for clash in in_model] == expected
    assert all(clash.a == clash.b and clash.point[:2] == approx((300, 0), abs=0.1) for clash in in_model)
    assert sweep.cuts_itself(bar.tubes[0]) == bool(overlap)


def test_a_link_that_is_drawn_flat_is_told_and_is_no_clash(tmp_path):
    host = Host()
    host.bar("Link", [(0, 180, 500), (0, 300, 500), (0, 300, 0), (0, 0, 0), (0, 0, 500), (0, 300, 500)], 10)
    host.bar("Hook", [(900, 0, 0), (900, 0, 500), (900, 60, 440)], 10)
    report = clashes(host.save(tmp_path / "link.ifc"))
    assert report.clashes == []
    assert "their own two ends overlap: 1 closed link" in report.warnings[0]


@pytest.mark.parametrize(
    "corners",
    [
        [(0, 0), (1600, 0), (1600, 600), (1000, 600), (1000, -400), (1150, -400)],  # a loop with long tails
        [(0, 0), (500, 500), (500, 0), (0, 500), (0, 0)],  # a figure of eight
        [(700, 0), (1600, 0), (1600, 900), (1000, 900), (1000, -300), (1100, -300)],  # its ends stand out of its ring
    ],
)
def test_a_flat_bar_that_crosses_itself_and_is_no_link_is_a_clash(tmp_path, corners):
    host = Host()
    host.bar("Loop", [(x, y, 0) for x, y in corners], 10)
    report = clashes(host.save(tmp_path / "loop.ifc"))
    assert ([clash.distance for clash in report.clashes], report.warnings) == (approx([-10], abs=0.05), [])


def test_a_flat_link_with_hooks_is_no_clash(tmp_path):
    host = Host()
    corners = [(80, 410), (-10, 500), (300, 500), (300, 0), (0, 0), (0, 510), (90, 420)]
    host.bar("Link", [(x, y, 0) for x, y in corners], 10)
    report = clashes(host.save(tmp_path / "link.ifc"))
    assert (report.clashes, len(report.warnings)) == ([], 1)


def test_a_bar_that_stops_just_short_of_itself_is_no_clash(tmp_path):
    host = Host()
    host.bar("Six", [(0, 0, 0), (600, 0, 0), (600, 300, 0), (300, 300, 0), (300, 10, 0)], 16)
    assert clashes(host.save(tmp_path / "six.ifc")).clashes == []


def first_links(run):
    """For each box of a node, how far its first link C1 lies under its base plate, measured on the solids."""
    depths = []
    for result in run:
        plate = next(part for part in result.design.parts if part.name == "Base plate")
        underside = plate.body.bounds()[0][2] + result.layout.place_at_node.frame.origin[2]
        _, node = result.design.details
        levels = [link.origin[2] for link in node.marked("C1")[0].frames]
        depths.append(min(underside - level for level in levels if level < underside))
    return depths


def test_links_find_no_room_by_leaving_the_columns_bars():
    job = tomllib.loads((CASES / "pieces" / "links_below_box.toml").read_text())
    run = sweep_elements.designed([job["defaults"] | row for row in job["connection"]])
    assert first_links(run) == [40, 40]
    run = sweep_elements.designed([job["defaults"] | row | {"column_bars": "4x25"} for row in job["connection"]])
    assert first_links(run) == [40, 40]


NODE = {"column_mark": "C", "column_width": 550, "column_depth": 550, "concrete": "C45/55", "beam_top_level": 0}
LIGHT = NODE | {"id": "light", "load": 150, "beam_width": 350, "beam_height": 700, "column_face": 1}


@pytest.mark.parametrize(
    "other",
    [
        {"load": 400},
        {"load": 600, "beam_width": 500, "beam_height": 900},
        {"beam_top_level": -150},
        {"beam_top_level": -240},
        {"beam_top_level": -600},
    ],
    ids=str,
)
def test_each_box_of_a_node_has_a_link_within_100(other):
    run = sweep_elements.designed([LIGHT, LIGHT | {"id": "other", "column_face": 2} | other])
    assert [design.reason for design in sweep_elements.designs_of(run)] == ["", ""]
    assert max(first_links(run)) <= 100


def test_boxes_that_are_pinned_too_near_in_level_are_refused_with_the_move_that_helps():
    upper = LIGHT | {"unit_depth": 100}
    lower = upper | {"id": "lower", "column_face": 2, "beam_top_level": -150}
    for connection in bsfgeom.check(job_of(upper, lower)):
        assert "within 100 mm under the box A" in connection.reason
        assert "Lower the unit at A by 85 mm" in connection.reason
    assert bsfgeom.check(job_of(upper | {"unit_depth": 185}, lower)).ok


def test_a_link_counts_only_round_the_welded_bar_and_the_first_lies_within_100():
    spec = spec_of(SMALL, column_width=800, column_depth=800)
    column = BsfConnection.of(spec, candidates(spec)[0], Site()).carrier.column
    link = SplittingLink(600, 35, 700, (300, 300))  # the welded bar of a BSF225 is 600 long
    assert (column.legs_that_work(link), column.legs_that_work(replace(link, below=610))) == (2, 0)
    assert [column.first_link_check([replace(link, below=at), link]).ok for at in (100, 105)] == [True, False]
    design = design_of(SMALL)
    assert (checks_of(design)["first splitting link"].demand.value, failed(design)) == (40, [])
