"""A modelled beam has to stand as its row says: on two supports, over that span, and under that kind of load."""

import csv

import pytest
from hosts import MODELS, Host, bays, loaded, scanned, turned
from support import CASES, external, run

import bsfgeom
from bsfgeom.bim.joints.frames import Frames
from bsfgeom.bim.joints.joint import Joint
from bsfgeom.bim.reading.source import Source
from bsfgeom.inputs.files import File
from bsfgeom.inputs.read import read_input
from bsfgeom.progress import silent
from bsfgeom.structure.host.model import open_model
from bsfgeom.structure.host.survey import survey

PIECES = CASES / "pieces"
SPAN = 4720  # of `between_columns`: 4560 + 2 × (20 + 60)


def between_columns(**options):
    """The beam runs from x = 220 to 4780. It is 350 wide, and lies between the levels 2450 and 3000."""
    host = bays(**options)
    host.beam("B1", (220, 0, 3000), 4560)
    return host


def on_one_knife():
    """The same beam, with nothing at its far end."""
    host = Host()
    host.column(0, 0)
    host.beam("B1", (220, 0, 3000), 4560)
    return host


def with_blocks(host, blocks, path):
    for kind, low, size, *material in blocks:
        host.block(kind, kind[3:], low, size, *material)
    return host.save(path)


def first_end(job, *models):
    return next(c for c in bsfgeom.check(job, model=list(models)).to_dict()["connections"] if c["id"] == "B1-A")


def verdicts(connection):
    return {check["id"]: check["ok"] for check in connection["checks"]}


def requirement(connection):
    return next((each for each in connection["conditions"] if each["id"] == "other_support"), None)


def test_the_steel_post_leaves_no_span_and_a_typed_one_fails(tmp_path):
    model = PIECES / "steel_post.ifc"
    assert [row.get("span") for row in scanned(model).rows] == [None, None]
    (tmp_path / "uniform.csv").write_text("id,load\nB1-A,100\nB1-B,100")
    uniform = bsfgeom.check(PIECES / "steel_post.csv", model=model, loads=tmp_path / "uniform.csv")
    ends = uniform.to_dict()["connections"]
    assert [(end["ok"], verdicts(end)["no_point_load"]) for end in ends] == [(False, False)] * 2
    assert "1930 mm from this end: IfcColumn 'steel post'" in ends[0]["reason"]
    assert "Give shear_diagram" in ends[0]["reason"]

    run("loads", PIECES / "steel_post_forces.csv", "-o", tmp_path / "loads.csv")
    with_diagrams = bsfgeom.check(PIECES / "steel_post.csv", model=model, loads=tmp_path / "loads.csv")
    for end in with_diagrams.to_dict()["connections"]:
        assert ("no_point_load" in verdicts(end), verdicts(end)["span_as_modelled"]) == (False, True)


SLAB = ("IfcSlab", (0, -3000, 3000), (5000, 6000, 250))
AT_A_POINT = {
    "timber post": [("IfcMember", (2000, -50, 3000), (100, 100, 2800), "Timber C24")],
    "short pedestal": [("IfcColumn", (2000, -150, 3000), (300, 300, 400))],
    "post on the slab": [SLAB, ("IfcColumn", (2000, -100, 3250), (200, 200, 2800), "S355")],
    "post near the column": [("IfcColumn", (500, -100, 3000), (200, 200, 2800), "S355")],
    "cross wall": [("IfcWall", (2000, -2000, 3000), (150, 4000, 2800), "Masonry")],
    "cross wall on a wall along it": [
        ("IfcWall", (220, -75, 3000), (4560, 150, 2800)),
        ("IfcWall", (2000, 75, 3000), (150, 4000, 2800)),
    ],
    "steel beam in its side": [("IfcBeam", (2000, 195, 2700), (150, 4000, 300), "S355")],
    "steel beam on its top": [("IfcBeam", (2000, -2000, 3000), (150, 4000, 300), "S355")],
    "deep glulam beam": [("IfcBeam", (2000, 185, 2100), (90, 4000, 900), "GL30c")],
    "wide band beam": [("IfcBeam", (2000, 195, 2600), (1200, 4000, 400), "C35/45")],
    "stair": [("IfcStairFlight", (2000, 175, 2800), (1200, 3000, 200))],
}
EVENLY = {
    "slab": [SLAB],
    "slab that is called a beam": [("IfcBeam", *SLAB[1:], "C35/45")],
    "hollow-core planks": [("IfcBeam", (220 + 1140 * i, 50, 3000), (1130, 6000, 265), "C45/55") for i in range(4)],
    "wall along it": [("IfcWall", (220, -75, 3000), (4560, 150, 2800))],
    "wall panels along it": [("IfcWall", (220 + 1140 * i, -75, 3000), (1130, 150, 2800)) for i in range(4)],
    "partition under it": [("IfcWall", (2000, -2000, 0), (100, 4000, 2440))],
    "cross wall on the column's line": [("IfcWall", (-250, -3000, 3000), (500, 6000, 2800))],
    "steel beam on the same column": [("IfcBeam", (50, 240, 2700), (300, 4000, 300), "S355")],
    "starter bar": [("IfcMember", (2000, 0, 2600), (25, 25, 1200), "B500")],
    "post of the floor above": [("IfcColumn", (2000, -100, 3500), (200, 200, 2800), "S355")],
}


@pytest.mark.parametrize("name", [*AT_A_POINT, *EVENLY])
@pytest.mark.parametrize("options", [{}, {"rotation": 140, "unit": "m", "schema": "IFC2X3"}], ids=["plain", "turned"])
def test_scan_gives_a_span_only_under_a_uniform_load(tmp_path, name, options):
    path = with_blocks(between_columns(**options), (AT_A_POINT | EVENLY)[name], tmp_path / "host.ifc")
    spans = [row.get("span") for row in scanned(path).rows if row["beam_mark"] == "B1"]
    assert spans == [SPAN if name in EVENLY else None] * 2


def test_a_round_post(tmp_path):
    host = between_columns()
    post = host.prism([(0, 0), (1, 0), (1, 1)], 2800)
    post.SweptArea = host.file.createIfcCircleProfileDef("AREA", None, None, 60.0)
    host.add("IfcColumn", "Tube", post, turned(0, (2000, 0, 3000)), "S355")
    assert [row.get("span") for row in scanned(host.save(tmp_path / "host.ifc")).rows] == [None, None]


def test_a_post_in_another_file_and_a_span_from_the_other_row(tmp_path):
    frame = between_columns().save(tmp_path / "frame.ifc")
    steel = with_blocks(Host(unit="m"), AT_A_POINT["timber post"], tmp_path / "posts.ifc")
    job = loaded(frame, 100)
    del job["connection"][0]["span"]
    assert verdicts(first_end(job, frame))["no_point_load"]
    assert not verdicts(first_end(job, frame, steel))["no_point_load"]


@pytest.mark.parametrize(
    ("given", "holds"),
    [
        ({"span": SPAN}, True),
        ({"span": 5000}, True),
        ({"span": 4560}, False),
        ({"shear_diagram": "0:100 / 5000:-100", "span": 4000}, True),
        ({"shear_diagram": "0:100 / 4000:-100"}, False),
    ],
)
def test_a_span_or_a_diagram_has_to_cover_the_beam(tmp_path, given, holds):
    path = between_columns().save(tmp_path / "host.ifc")
    end = first_end(loaded(path, 100, **given), path)
    assert (verdicts(end)["span_as_modelled"], requirement(end)) == (holds, None)
    assert holds or f"the model has {SPAN} mm between" in end["reason"]


def test_the_cantilever_fails():
    (end,) = bsfgeom.check(PIECES / "cantilever.csv", model=PIECES / "cantilever.ifc").to_dict()["connections"]
    assert (end["ok"], verdicts(end)["second_support"], requirement(end)) == (False, False, None)


NO_SUPPORT = {
    "slab on it": [SLAB],
    "post on its tip": [("IfcColumn", (4580, -100, 3000), (200, 200, 2800))],
    "corbel at its root": [("IfcBeam", (200, -175, 2150), (300, 350, 290))],
    "deeper beam that ends in its side": [("IfcBeam", (4300, 0, 2200), (200, 4000, 800), "S355")],
    "facade that passes by": [("IfcWall", (0, 200, 0), (6000, 200, 6000))],
    "pad with nothing under it": [("IfcBeam", (4500, -100, 2440), (200, 200, 10), "Neoprene")],
    "wall that stops short": [("IfcWall", (4500, -2000, 0), (200, 4000, 2200))],
    "edge beam that it carries": [("IfcBeam", (4800, -2000, 2300), (400, 4000, 700), "C35/45")],
}
SUPPORT = {  # with the mm from the knife's point of support, at x = 140, to the near edge
    "wall under it": (4440, [("IfcWall", (4580, -2000, 0), (200, 4000, 2440))]),
    "wall that it faces": (4660, [("IfcWall", (4800, -2000, 0), (200, 4000, 6000))]),
    "steel column": (4670, [("IfcColumn", (4810, -100, 0), (200, 200, 3000), "S355")]),
    "steel beam under it": (4440, [("IfcBeam", (4580, -2000, 2150), (200, 4000, 300), "S355")]),
    "steel beam that it faces": (4660, [("IfcBeam", (4800, -2000, 2600), (200, 4000, 400), "S355")]),
    "column's top": (4360, [("IfcColumn", (4500, -200, 0), (400, 400, 2440))]),
    "footing": (4160, [("IfcFooting", (4300, -500, 1950), (1000, 1000, 500))]),
    "column beside it": (4260, [("IfcColumn", (4400, 195, 0), (400, 400, 6000))]),
    "corbel of its own": (
        4460,
        [("IfcColumn", (4950, -200, 0), (400, 400, 6000)), ("IfcBeam", (4600, -150, 2140), (350, 300, 300))],
    ),
    "column part of the way": (3160, [("IfcColumn", (3300, -200, 0), (400, 400, 2450))]),
}


@pytest.mark.parametrize("name", NO_SUPPORT)
def test_what_does_not_hold_a_cantilever_up(tmp_path, name):
    path = with_blocks(on_one_knife(), NO_SUPPORT[name], tmp_path / "host.ifc")
    end = first_end(loaded(path, 60), path)
    assert (end["ok"], verdicts(end)["second_support"]) == (False, False)


@pytest.mark.parametrize("name", SUPPORT)
def test_another_support_is_a_requirement(tmp_path, name):
    span, blocks = SUPPORT[name]
    path = with_blocks(on_one_knife(), blocks, tmp_path / "host.ifc")
    end = first_end(loaded(path, 60), path)
    assert (end["ok"], requirement(end)["value"]) == (True, span)
    assert ("overhangs by 1080 mm" in requirement(end)["text"]) == (name == "column part of the way")


def test_a_support_in_another_file(tmp_path):
    frame = on_one_knife().save(tmp_path / "frame.ifc")
    walls = with_blocks(Host(unit="ft"), SUPPORT["wall under it"][1], tmp_path / "walls.ifc")
    assert requirement(first_end(loaded(frame, 60), frame, walls))["value"] == 4440


def test_an_edge_beam_on_walls_is_a_support(tmp_path):
    host = on_one_knife()
    for y in (-1850, 1850):
        host.wall_under(5000, y, 2300)
    path = with_blocks(host, NO_SUPPORT["edge beam that it carries"], tmp_path / "host.ifc")
    assert verdicts(first_end(loaded(path, 60), path))["second_support"]


@pytest.mark.parametrize("name", ["revit2017_school", "tekla_precast_frame"])
def test_no_beam_of_a_real_frame_is_taken_for_a_cantilever(name):
    frames = Frames.read(Source.open(external(f"models/{name}.ifc")), silent)
    joints = [joint for _, _, joint in frames.ends() if isinstance(joint, Joint)]
    assert joints and all(frames.is_carried(joint, frames.structural) for joint in joints)
    assert all(frames.far_joint(joint) or frames.contacts(joint, frames.structural).supports for joint in joints)


def test_swapped_ends_take_a_diagram_that_holds_either_way_round():
    table = CASES.parent / "stored" / "release_1_1_0" / "scans" / "axis_start.csv"
    ids = [row["id"] for row in csv.DictReader(table.read_text("utf-8-sig").splitlines())]
    lines = [
        "id,load,shear_diagram",
        f"{ids[0]},100,0:100 / 2000:100 / 2000:-50 / 6000:-50",
        f"{ids[1]},50,0:50 / 4000:50 / 4000:-100 / 6000:-100",
    ]
    given = read_input(table, loads=File("loads.csv", "\n".join(lines).encode()))
    model = open_model([MODELS / "axis_start.ifc"], given.connections, silent)
    ends = survey(model, given.connections, given.joined, silent).structure.ends
    either_way = "0:100 / 2000:100 / 2000:0 / 4000:0 / 4000:-100 / 6000:-100"
    assert [(end.row.load, str(end.row.shear_diagram)) for end in ends] == [(100, either_way)] * 2
