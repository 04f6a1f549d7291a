"""No misread model: each concrete member is a row as it is cast, or is counted with its true reason."""

import json
import math

import ifcopenshell
import ifcopenshell.api.aggregate
import ifcopenshell.api.root
import pytest
from hosts import CONCRETE, MODELS, Host, bays, checked, columns_of, loaded, reasons, scanned, turned
from ifcopenshell import api
from support import run

import bsfgeom


def rectangle(width, top, bottom, middle=0):
    return [(middle + y * width / 2, z) for y, z in ((-1, bottom), (1, bottom), (1, top), (-1, top))]


def length_of_beam(host, start, length, outline=None):
    """A solid along x, to be one item of a beam whose placement is at the origin."""
    solid = host.prism(outline or rectangle(350, 3000, 2450), length, along_x=True)
    solid.Position.Location.Coordinates = (start / host.size, 0.0, 0.0)
    return solid


def in_one_element(host, *solids):
    beam = host.add("IfcBeam", "B1", solids[0], turned(0), CONCRETE)
    beam.Representation.Representations[0].Items = solids
    return beam


@pytest.mark.parametrize(
    ("name", "ends"),
    [
        ("axis_start", 2),
        ("beam_in_pieces", 4),
        ("beam_as_member", 4),
        ("derived_profile", 2),
        ("ledge_parts", 2),
        ("same_guid", 4),
        ("sliver", 2),
        ("split_column", 2),
        ("reference_opening", 2),
    ],
)
def test_each_model_is_scanned_and_every_row_passes(tmp_path, name, ends):
    path = MODELS / f"{name}.ifc"
    assert run("scan", path, "-o", tmp_path / "joints.csv").returncode == 0
    result = bsfgeom.check(tmp_path / "joints.csv", settings={"defaults": {"load": 150}}, model=path)
    assert reasons(result) == [""] * ends
    assert set(columns_of(path, "beam_top_level", "span")) == {(3500, 5620)}


@pytest.mark.parametrize(
    "solids",
    [
        [(220, 4560), (5220, 4560), (10220, 4560)],
        [(10000, 5000), (0, 5000), (5000, 5000)],
        [(200, 2300), (2500, 2300), (5200, 4600), (10200, 4600), (15200, 30)],
    ],
    ids=["with gaps", "to the centres", "with a seam in a span and a sliver"],
)
def test_three_beams_in_one_element(tmp_path, solids):
    host = bays(3)
    beam = in_one_element(host, *(length_of_beam(host, *solid) for solid in solids))
    path = host.save(tmp_path / "host.ifc")
    assert columns_of(path, "id", "column_mark", "span") == [
        (f"B1.{piece + 1}-{'AB'[end]}", f"C{piece + end}", 4720) for piece in range(3) for end in range(2)
    ]
    assert bsfgeom.build(loaded(path, 120), tmp_path / "out", model=path, merge=True, only=["ifc"]).ok
    bars = json.loads((tmp_path / "out" / "bars.json").read_text())["bars"]
    assert {bar["host"] for bar in bars if bar["member"] == "beam"} == {beam.GlobalId}


def test_one_solid_through_a_column_is_told(tmp_path):
    host = bays(2)
    host.beam("B1", (220, 0, 3000), 9560)
    found = scanned(host.save(tmp_path / "host.ifc"))
    assert (len(found.rows), "runs right through a column" in found.warnings[0]) == (2, True)


@pytest.mark.parametrize(
    ("kind", "material", "ends"),
    [
        ("IfcBuildingElementProxy", "Betong B45", 2),
        ("IfcBuildingElementProxy", "HA-40", 2),
        ("IfcMember", None, 2),
        ("IfcColumn", CONCRETE, 2),
        ("IfcMember", "S355", 0),
        ("IfcMember", "ASTM A500, Grade 50", 0),
        ("IfcBuildingElementProxy", None, 0),
    ],
)
def test_a_beam_of_another_class(tmp_path, kind, material, ends):
    host = bays()
    host.add(kind, "B1", length_of_beam(host, 220, 4560), turned(0), material)
    path = host.save(tmp_path / "host.ifc")
    found = scanned(path)
    assert len(found.rows) == ends
    assert ends == 0 or [c["reason"] for c in checked(path)] == ["", ""]
    assert ("neither its class nor its material" in " ".join(found.warnings)) == (not ends and not material)


def test_a_concrete_proxy_may_be_a_column_or_is_counted(tmp_path):
    host = Host()
    host.block("IfcBuildingElementProxy", "Post", (-200, -225, 0), (400, 450, 3300), CONCRETE)
    host.block("IfcBuildingElementProxy", "Wall", (0, 5000, 0), (2500, 200, 3000), CONCRETE)
    host.block("IfcMember", "Pad", (0, 9000, 0), (300, 200, 50), CONCRETE)
    host.beam("B1", (220, 0, 3000), 4000)
    found = scanned(host.save(tmp_path / "host.ifc"))
    assert [row["column_mark"] for row in found.rows] == ["Post"]
    why = {item["name"]: item["reason"] for item in found.passed_over}
    assert (why["Wall"], why["Pad"]) == ("a wall or a slab, by its shape", "too small for a frame beam")


@pytest.mark.parametrize("form", ["turned", "mirrored L", "clipped"])
def test_other_derived_profiles(tmp_path, form):
    host = bays()
    file, solid = host.file, length_of_beam(host, 220, 4560)

    def derived(parent, origin, x=None):
        at, along = file.createIfcCartesianPoint(origin), x and file.createIfcDirection(x)
        operator = file.createIfcCartesianTransformationOperator2D(along, None, at)
        return file.createIfcDerivedProfileDef("AREA", None, parent, operator)

    if form == "mirrored L":
        # The upright leg of the L lies at -y, from -325 to -75. Mirrored and moved, it is the web of 250 about y = 0.
        shape = file.createIfcLShapeProfileDef("AREA", None, None, 550.0, 650.0, 250.0)
        solid.SweptArea = derived(file.createIfcMirroredProfileDef("AREA", None, shape), (-200.0, 2725.0))
    else:
        lying = file.createIfcRectangleProfileDef("AREA", None, None, 550.0, 250.0)
        solid.SweptArea = derived(lying, (0.0, 2725.0), (0.0, 1.0))
    if form == "clipped":
        plane = file.createIfcPlane(file.createIfcAxis2Placement3D(file.createIfcCartesianPoint((0.0, 0.0, 9000.0))))
        solid = file.createIfcBooleanClippingResult("DIFFERENCE", solid, file.createIfcHalfSpaceSolid(plane, False))
    in_one_element(host, solid)
    start, _ = columns_of(host.save(tmp_path / "host.ifc"), "beam_top_level", "beam_width", "column_offset", "ledges")
    assert start == (3000, 250, 0, "right" if form == "mirrored L" else None)


@pytest.mark.parametrize(
    ("whole", "part", "ledge"),
    [
        ("IfcElementAssembly", "IfcBeam", rectangle(200, 2750, 2450, 275)),
        ("IfcElementAssembly", "IfcMember", rectangle(550, 2750, 2450, 100)),
        ("IfcBeam", "IfcBuildingElementPart", rectangle(200, 2750, 2450, 275)),
    ],
    ids=["as large as a beam", "drawn through the web", "layers of a beam with no body"],
)
def test_a_ledge_is_part_of_its_beam_and_a_duct_is_not(tmp_path, whole, part, ledge):
    host = bays(rotation=33)
    web_class = "IfcBeam" if whole == "IfcElementAssembly" else part
    parts = [
        host.add(web_class, "B1", length_of_beam(host, 200, 4600), turned(0), "C45/55"),
        host.add(part, "Ledge", length_of_beam(host, 200, 4600, ledge), turned(0), "C40/50"),
        host.block("IfcBeam", "Duct", (400, -30, 2440), (60, 60, 570), "C45/55"),
    ]
    api.aggregate.assign_object(host.file, parts, api.root.create_entity(host.file, whole, name="B1"))
    path = host.save(tmp_path / "host.ifc")
    assert columns_of(path, "id", "ledges", "ledge_width", "ledge_height", "concrete") == [
        (f"B1-{end}", side, 200, 300, "C40/50") for end, side in (("A", "left"), ("B", "right"))
    ]
    result = bsfgeom.build(loaded(path, 120), tmp_path / "out", model=path, merge=True, only=["ifc"])
    assert ("'Duct'" in reasons(result)[0], reasons(result)[1]) == (True, "")
    merged = ifcopenshell.open(tmp_path / "out" / "model.ifc")
    assert "Cut-back for B1-B" in [o.RelatedOpeningElement.Name for o in merged.by_guid(parts[1].GlobalId).HasOpenings]


def test_two_layers_of_one_beam_are_that_beam(tmp_path):
    host = bays()
    solids = (length_of_beam(host, 220, 4560, rectangle(350, top, top - 300)) for top in (3000, 2700))
    layers = [host.add("IfcBuildingElementPart", "Layer", solid, turned(0)) for solid in solids]
    api.aggregate.assign_object(host.file, layers, api.root.create_entity(host.file, "IfcBeam", name="B1"))
    assert columns_of(host.save(tmp_path / "host.ifc"), "id", "beam_height") == [("B1-A", 600), ("B1-B", 600)]


def test_ledges_as_parts_give_an_inverted_t():
    assert set(columns_of(MODELS / "ledge_parts.ifc", "ledges", "ledge_width", "ledge_height")) == {("both", 150, 200)}


def test_the_beams_of_a_frame_that_is_one_assembly_stay_apart(tmp_path):
    host = bays(2)
    host.beam("B1", (0, 0, 3000), 5000)
    host.beam("B2", (5000, 0, 3000), 5000)
    host.beam("B3", (2500, 175, 3000), 3000, 90, 300, 450)
    members = [*host.file.by_type("IfcBeam"), *host.file.by_type("IfcColumn")]
    api.aggregate.assign_object(host.file, members, api.root.create_entity(host.file, "IfcElementAssembly"))
    found = scanned(host.save(tmp_path / "host.ifc"))
    assert (len(found.rows), found.members) == (5, {"beams": 3, "columns": 3, "joined_parts": 0})


def test_a_repeated_global_id_is_named_and_both_beams_are_listed():
    found = scanned(MODELS / "same_guid.ifc")
    assert "repeated in the model: '0_PC3$1savr$hPh8mlboam' ('B1', 'B2')" in found.warnings[0]
    assert [row["beam_width"] for row in found.rows] == [400, 400, 300, 300]


@pytest.mark.parametrize("guid", ["0" * 22, "a-much-too-long-id-4f0e-9d53-b5f6e0a1c7d2"])
def test_columns_and_beams_that_all_have_one_global_id(tmp_path, guid):
    host = bays(2)
    host.beam("B1", (220, 0, 3000), 4560)
    host.beam("B2", (5220, 0, 3000), 4560, height=600)
    for element in host.file.by_type("IfcElement"):
        element.GlobalId = guid
    path = host.save(tmp_path / "host.ifc")
    result = bsfgeom.build(loaded(path, 120), tmp_path / "out", model=path, merge=True, only=["ifc"]).to_dict()
    assert [(c["ok"], "node" in c) for c in result["connections"]] == [(True, n) for n in (False, True, True, False)]
    merged = ifcopenshell.open(tmp_path / "out" / "model.ifc")
    assert [len(column.HasOpenings) for column in merged.by_type("IfcColumn")] == [1, 2, 1]


def on_a_huge_footing(host):
    host.block("IfcColumn", "Raft", (-6000, 6000, 0), (6000, 6000, 7000))
    host.beam("B2", (20, 9000, 3000), 3000)


def with_a_ledge_at_one_end(host):
    host.column(0, 9000)
    host.column(5000, 9000)
    solids = [length_of_beam(host, 220, 4560, rectangle(350, 3000, 2450, 9000))]
    solids.append(length_of_beam(host, 220, 2000, rectangle(200, 2700, 2450, 9265)))
    in_one_element(host, *solids).Name = "B2"


def called_like_a_footer(host):
    host.column(0, 9000)
    host.column(5000, 9000)
    host.beam("Max", (220, 9000, 3000), 4560)


@pytest.mark.parametrize(
    ("add", "rows"), [(on_a_huge_footing, 2), (with_a_ledge_at_one_end, 4), (called_like_a_footer, 4)]
)
@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_whatever_scan_writes_check_reads(tmp_path, add, rows, suffix):
    host = bays()
    host.beam("B1", (220, 0, 3000), 4560)
    add(host)
    path, table = host.save(tmp_path / "host.ifc"), tmp_path / f"joints.{suffix}"
    assert len(json.loads(run("scan", path, "-o", table, "--json").stdout)["joints"]) == rows
    assert reasons(bsfgeom.check(table, settings={"defaults": {"load": 120}}, model=path)) == [""] * rows


def test_a_sliver_of_a_web_is_counted_with_its_width():
    path = MODELS / "sliver.ifc"
    assert ["beam_width is 25" in item["reason"] for item in scanned(path).passed_over] == [True, True]
    ends = bsfgeom.check(loaded(path), model=path).to_dict()["ends_without_row"]
    assert [(end["id"], end["joint"], "is 25" in end["reason"]) for end in ends] == [
        ("B2-A", False, True),
        ("B2-B", False, True),
    ]


@pytest.mark.parametrize(("identifier", "words"), [("Reference", "outside the model's concrete"), (None, "")])
def test_an_opening_for_reference_counts_and_one_with_no_shape_does_not(tmp_path, identifier, words):
    host = bays()
    host.opening(host.beam("B1", (220, 0, 3000), 4560), (1100, -200, 2440), (100, 400, 150))
    (opening,) = host.file.by_type("IfcOpeningElement")
    if identifier:
        opening.Representation.Representations[0].RepresentationIdentifier = identifier
    else:
        opening.Representation = None
    start, _ = checked(host.save(tmp_path / "host.ifc"), 180)
    assert (start["ok"], words in start["reason"]) == (not words, True)


@pytest.mark.parametrize(("rise", "slope"), [(6, 0), (40, 0), (20, 0.01)])
def test_a_camber_is_called_so(tmp_path, rise, slope):
    host = bays()
    xs = [4560 * k / 10 for k in range(11)]
    levels = [slope * x + rise * math.sin(math.pi * x / 4560) for x in xs]
    side = [(x, z - 550) for x, z in zip(xs, levels, strict=True)] + list(zip(xs, levels, strict=True))[::-1]
    matrix = turned(0, (220, 175, 3000))
    matrix[:3, :3] = [[1, 0, 0], [0, 0, -1], [0, 1, 0]]
    host.add("IfcBeam", "B1", host.prism(side, 350), matrix)
    for path in (host.save(tmp_path / "host.ifc"), MODELS / "camber.ifc"):
        assert [item["reason"].partition(":")[0] for item in scanned(path).passed_over] == ["cambered"] * 2


def test_a_beam_that_is_modelled_twice_is_named(tmp_path):
    host = bays()
    host.beam("B1", (220, 0, 3000), 4560)
    host.beam("B2", (4780, 0, 3000), 4560, heading=180)
    (warning,) = scanned(host.save(tmp_path / "host.ifc")).warnings
    assert all(words in warning for words in ("Modelled twice", "'B1'", "'B2'"))
