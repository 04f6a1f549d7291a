"""The clash test, against OpenCascade, real exports and bcf-client."""

import io
import json
import re
import zipfile

import cadquery as cq
import numpy as np
import pytest
from bcf.bcfxml import load
from hosts import Host, clashes
from hypothesis import given, settings
from hypothesis import strategies as st
from manifold3d import Manifold, Mesh64
from PIL import Image
from pytest import approx
from support import ON_BEAMS, SMALL, WALL, design_of, external, job_of, run

import bsfgeom
from bsfgeom import InputError
from bsfgeom.bim.clash.index import overlapping
from bsfgeom.bim.clash.scene import Scene
from bsfgeom.bim.clash.solid_gaps import wire_to_solid
from bsfgeom.bim.clash.steel import read_steel
from bsfgeom.bim.reading.curves import CHORD
from bsfgeom.bim.reading.shapes import Placed, Solid, Wire
from bsfgeom.bim.reading.source import Source
from bsfgeom.model.bodies import Tube
from bsfgeom.model.centreline import CentreLine
from bsfgeom.solids.brep import solid_of
from bsfgeom.solids.mesh import mesh_of


def distance(*tubes):
    scene = Scene.of([Placed(None, Wire(t.line.polyline(CHORD), t.diameter / 2), np.eye(4)) for t in tubes], 2000)
    (found,) = scene.wire_gaps(scene.near(np.arange(len(tubes))))
    return found.gap.distance


def _closed(points, faces):
    points, index = np.unique(points.round(4), axis=0, return_inverse=True)
    return Manifold(Mesh64(points, index.ravel()[faces].astype(np.uint64)))


def random_bar(rng):
    while True:
        corners = [tuple(point) for point in rng.uniform(-200, 200, (rng.integers(2, 5), 3)).tolist()]
        try:
            return Tube(
                CentreLine.through(corners, rng.uniform(30, 60, len(corners) - 2)), float(rng.choice([8, 16, 32]))
            )
        except ValueError:
            continue


@pytest.mark.parametrize("seed", range(60))
def test_distances_agree_with_opencascade(seed):
    rng = np.random.default_rng(seed)
    a, b = random_bar(rng), random_bar(rng)
    ours, theirs = max(distance(a, b), 0), solid_of(a).distance(solid_of(b))
    if theirs > ours + 0.1:
        # OpenCascade now and then stops at a local minimum on a bend. Its own meshes of the two then decide.
        meshes = (solid_of(tube).tessellate(0.01, 0.1) for tube in (a, b))
        one, other = (_closed(np.array([p.toTuple() for p in points]), np.array(faces)) for points, faces in meshes)
        theirs = one.min_gap(other, theirs + 1)
    assert ours == approx(theirs, abs=0.1)


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [
        ((0, 0, 0), (1000, 0, 0), -20),
        ((500, 0, 0), (1500, 0, 0), -20),
        ((0, 15, 0), (1000, 15, 0), -5),
        ((0, 26, 0), (1000, 26, 0), 6),
        ((1005, 0, 0), (2000, 0, 0), 5),
        ((997, 0, 0), (2000, 0, 0), -3),
        ((1003, 24, 0), (2000, 24, 0), 5),
        ((500, 12, 0), (500, 400, 0), 2),
        ((500, -100, 0), (500, 100, 0), -20),
    ],
)
def test_exactly_aligned_bars_with_their_flat_ends(start, end, expected):
    a, b = (Tube(CentreLine.straights(ends), 20) for ends in ([(0, 0, 0), (1000, 0, 0)], [start, end]))
    assert distance(a, b) == approx(expected, abs=0.02)
    assert cq.Shape.distance(solid_of(a), solid_of(b)) == approx(max(expected, 0), abs=0.02)


@pytest.mark.parametrize("seed", range(5))
def test_the_index_finds_what_comparing_all_pairs_finds(seed):
    rng = np.random.default_rng(seed)
    low = rng.uniform(-1000, 1000, (300, 3))
    high = low + rng.exponential(120, (300, 3)) ** rng.choice([1, 1.5], (300, 1), p=[0.95, 0.05])
    expected = np.triu(((low[:, None] <= high) & (low <= high[:, None])).all(axis=2), 1)
    assert np.array_equal(overlapping(low, high, np.arange(300), 100), np.nonzero(expected))


@pytest.fixture
def crowded(tmp_path):
    host = Host("IFC2X3", "m", 30, (2e6, 3e6, 0))
    host.bar("long", [(0, 0, 0), (1000, 0, 0)], 20)
    for name, x, z in (("cuts", 100, 15), ("touches", 300, 20), ("near", 500, 26)):
        host.bar(name, [(x, -100, z), (x, 100, z)], 20)
    host.block("IfcDiscreteAccessory", "butted", (1000, -50, -50), (10, 100, 100))
    host.block("IfcDiscreteAccessory", "grazed", (700, -50, 7), (50, 100, 10))
    host.block("IfcMechanicalFastener", "sunk", (720, 30, 13), (20, 20, 20))
    host.block("IfcDiscreteAccessory", "round it", (0, 900, -50), (300, 200, 100))
    host.bar("inside", [(50, 1000, 0), (250, 1000, 0)], 20)
    return host.save(tmp_path / "crowded.ifc")


@pytest.mark.parametrize(("clearance", "more"), [(0, {}), (10, {("long", "near"): 6})])
def test_overlap_clearance_and_contact(crowded, clearance, more):
    found = {
        tuple(sorted(n.split("'")[1] for n in c.names)): c.distance
        for c in clashes(crowded, clearance=clearance).clashes
    }
    assert found == approx(
        {("cuts", "long"): -5, ("grazed", "long"): -3, ("grazed", "sunk"): -4, ("inside", "round it"): -10} | more,
        abs=0.02,
    )


def test_json_and_bcf(crowded, tmp_path):
    done = run("clash", crowded, "--json", "--bcf", tmp_path / "found.bcf")
    report, read_back = json.loads(done.stdout), load(tmp_path / "found.bcf")
    topics = read_back.topics.values()
    assert (done.returncode, report["bars"], report["unread"], len(topics)) == (1, 5, [], 4)
    assert next(c["point"] for c in report["clashes"] if c["distance"] == -5) == approx(
        [2e6 + 86.6, 3e6 + 50, 7.5], abs=0.1
    )
    for clash, topic in zip(
        report["clashes"], sorted(topics, key=lambda t: -float(t.topic.title.split()[2])), strict=True
    ):
        (view,) = (handler.visualization_info for handler in topic.viewpoints.values())
        assert [c.ifc_guid for c in view.components.selection.component] == [clash["a"], clash["b"]]
        eye, way = (
            np.array([v.x, v.y, v.z])
            for v in (view.perspective_camera.camera_view_point, view.perspective_camera.camera_direction)
        )
        assert 1000 * (eye + 1.2 * way) == approx(clash["point"], abs=0.2)
        (handler,) = topic.viewpoints.values()
        red, _, blue = np.array(Image.open(io.BytesIO(handler.snapshot)).convert("RGB")).astype(int).transpose(2, 0, 1)
        assert min((red > blue + 60).sum(), (blue > red + 60).sum()) > 50  # one element is red, the other blue
    assert sum(name.endswith("/") for name in zipfile.ZipFile(tmp_path / "found.bcf").namelist()) == 4


def test_what_is_not_read_is_listed_and_exits_1(tmp_path):
    host = Host()
    odd = host.bar("odd", [(0, 0, 0), (100, 0, 0)], 10)
    odd.Representation.Representations[0].Items[0].Directrix = host.file.createIfcOffsetCurve3D()
    host.bar("bodiless", [(0, 0, 0), (100, 0, 0)], 10).Representation = None
    done = run("clash", host.save(tmp_path / "odd.ifc"), "--json")
    assert done.returncode == 1
    assert [item["reason"] for item in json.loads(done.stdout)["unread"]] == [
        "a directrix of IfcOffsetCurve3D is not supported",
        "it has no body",
    ]


@pytest.mark.parametrize("schema", ["IFC4", "IFC2X3"])
def test_our_own_file_is_read_whole_and_has_no_clash(tmp_path, schema):
    bsfgeom.build(job_of(ON_BEAMS["BSF700"], SMALL, WALL), tmp_path, only=["ifc"], schema=schema)
    path = tmp_path / "model.ifc"
    report, source = clashes(path), Source.open(path)
    assert (report.clashes, report.unread) == ([], [])
    assert report.bars == sum(bar.count for row in (ON_BEAMS["BSF700"], SMALL, WALL) for bar in design_of(row).bars)
    for bar in read_steel(source, lambda *_: None).bars:
        assert np.linalg.norm(np.diff(bar.shape.points, axis=0), axis=1).sum() == approx(bar.element.BarLength, abs=0.6)
    assert len({c.a for c in clashes(path, path).clashes if c.a == c.b}) >= report.bars


@pytest.mark.parametrize(
    ("name", "bars"), [("allplan2016_rebar_beam", 130), ("tekla20_multicom_prefab", 42), ("revit2019_rebar_only", 7)]
)
def test_real_exports_are_read_whole(name, bars):
    report = clashes(external(f"models/{name}.ifc"))
    assert (report.bars, report.unread) == (bars, [])


@pytest.fixture(scope="module")
def bar_files(tmp_path_factory):
    """Our bars in both kinds of directrix, with no parts, so that nothing but our own readers is at work."""
    texts = []
    for schema in ("IFC4", "IFC2X3"):
        bsfgeom.build(job_of(SMALL), folder := tmp_path_factory.mktemp(schema), only=["ifc"], schema=schema)
        texts.append(
            re.sub(r"#\d+=IFC(DISCRETEACCESSORY|MECHANICALFASTENER)\(.*\n", "", (folder / "model.ifc").read_text())
        )
    return folder, texts


ODD = ["0.", "-1.", "1.E300", "1.E-300", "9999999.", "$", "#1", "#99999", "0", "()", "'x'", "itself"]


@given(st.integers(0, 1), st.lists(st.tuples(st.floats(0, 0.999), st.sampled_from(ODD)), min_size=1, max_size=6))
@settings(max_examples=250)
def test_a_damaged_directrix_is_read_or_listed(bar_files, which, edits):
    folder, text = bar_files[0], bar_files[1][which]
    lines = r"(#\d+)=IFC\w*(?:CURVE|CIRCLE|POLYLINE|CARTESIAN|DIRECTION|SWEPTDISK|MAPPEDITEM|PLACEMENT)\w*(\(.*)"
    for where, value in edits:
        spots = [
            (m.start(2) + v.start(), len(v[0]), m[1])
            for m in re.finditer(lines, text)
            for v in re.finditer(r"#\d+|(?<![\w.])-?\d+\.?\d*", m[2])
        ]
        start, size, itself = spots[int(where * len(spots))]
        text = text[:start] + (itself if value == "itself" else value) + text[start + size :]
    (folder / "damaged.ifc").write_text(text)
    try:
        report = clashes(folder / "damaged.ifc")
    except InputError:
        return
    assert report.bars + len(report.unread) == text.count("=IFCREINFORCINGBAR(")
    assert all(np.isfinite(clash.distance) for clash in report.clashes)


def test_a_filleted_bar_with_a_point_on_a_straight(tmp_path):
    host = Host()
    bar = host.bar("bent", [(0, 0, 0), (500, 0, 0), (1000, 0, 0), (1000, 500, 0)], 20)
    shape = bar.Representation.Representations[0]
    shape.Items = [host.file.createIfcSweptDiskSolidPolygonal(shape.Items[0].Directrix, 10, FilletRadius=100)]
    host.bar("in the bend", [(900, 100, -50), (900, 100, 50)], 20)
    (clash,) = clashes(host.save(tmp_path / "bent.ifc"), clearance=200).clashes
    assert clash.distance == approx(100 - 20, abs=0.05)


@pytest.mark.parametrize("seed", range(30))
def test_a_bar_against_a_part_agrees_with_their_meshes(seed):
    rng = np.random.default_rng(seed)
    bar, part = random_bar(rng), Manifold.cylinder(90, 60, 30, 7).rotate(rng.uniform(0, 90, 3))
    mesh = mesh_of(bar, 0.01)
    gap = wire_to_solid(bar.line.polyline(CHORD), bar.diameter / 2, Solid(part), 1000).distance
    assert max(gap, 0) == approx(_closed(mesh.points, mesh.triangles).min_gap(part, 1000), abs=0.1)
