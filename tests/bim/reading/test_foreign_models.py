"""Other people's models: their strength classes, their place on the map, and the ways they hold bars."""

import json

import ifcopenshell
import ifcopenshell.api.georeference
import ifcopenshell.api.pset
import pytest
from hosts import Host, clashes, loaded, simple, with_walls
from ifcopenshell import api
from ifcopenshell.util.geolocation import auto_xyz2enh
from ifcopenshell.util.placement import get_local_placement
from pytest import approx
from support import CASES, run

import bsfgeom
from bsfgeom.bim.reading.concrete import read_strength


def connections(model):
    return bsfgeom.check(loaded(model, 150), model=model).to_dict()["connections"]


def test_six_spellings_of_a_weak_concrete_all_fail():
    found = connections(CASES / "strength_classes.ifc")
    assert len(found) == 6
    assert all(not c["ok"] and "needs 35 MPa, has 25 MPa" in c["reason"] for c in found)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Betong B45 M60", "C45/55"),
        ("Concrete, Precast - 35 MPa", "C35/45"),
        ("c 30/37 XC3", "C30/37"),
        ("Betoni K40", "C30/37"),
        ("C32/40", "C30/37"),
        ("B500NC", None),
        ("LC35/38", None),
        ("Concrete 30x50", None),
        ("Concrete", None),
    ],
)
def test_spellings(text, expected):
    assert getattr(read_strength(text), "name", None) == expected


def test_a_class_is_read_from_a_property_or_else_is_a_condition(tmp_path):
    host, beam = simple()
    (bare,) = connections(host.save(tmp_path / "bare.ifc"))
    assert {"beam concrete", "column concrete"} <= {c["name"] for c in bare["conditions"]}
    api.pset.edit_pset(
        host.file,
        api.pset.add_pset(host.file, beam, "Pset_ConcreteElementGeneral"),
        properties={"StrengthClass": "C45/55"},
    )
    (stated,) = connections(host.save(tmp_path / "stated.ifc"))
    assert {"beam concrete", "column concrete"} & {c["name"] for c in stated["conditions"]} == {"column concrete"}
    assert stated["inputs"]["concrete"] == "C45/55"


@pytest.mark.parametrize("other", ["map_b.ifc", "map_site.ifc"])
@pytest.mark.parametrize("order", [1, -1])
def test_files_are_compared_on_the_map(other, order):
    report = clashes(*[CASES / "map_a.ifc", CASES / other][::order])
    assert [clash.distance for clash in report.clashes] == approx([-15], abs=0.05)


def test_files_that_do_not_meet_or_hold_no_steel_are_told(tmp_path):
    far, empty = Host(origin=(5e6, 0, 0)), simple()[0]
    far.bar("far", [(0, 0, 0), (100, 0, 0)], 10)
    for host, words in ((far, "do not meet"), (empty, "No steel was read from other.ifc")):
        done = run("clash", CASES / "two_bodies.ifc", host.save(tmp_path / "other.ifc"), "--json")
        assert words in " ".join(json.loads(done.stdout)["warnings"])


def on_the_map(path):
    """Of the first assembly of ours, as ifcopenshell reads it."""
    model = ifcopenshell.open(path)
    whole = min(model.by_type("IfcElementAssembly"), key=lambda e: e.GlobalId)
    return auto_xyz2enh(model, *get_local_placement(whole.ObjectPlacement)[:3, 3])


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3", "case"])
def test_an_overlay_lands_where_its_host_does(tmp_path, schema):
    model = CASES / "map_2x3_host.ifc"
    if schema != "case":
        host = simple(schema=schema, unit="m")[0]
        api.georeference.add_georeferencing(host.file)
        where = {"Eastings": 598e3, "Northings": 6643e3, "XAxisAbscissa": 0.6, "XAxisOrdinate": 0.8}
        api.georeference.edit_georeferencing(host.file, where, {"Name": "EPSG:25832"})
        host.file.header.file_name.author = ("The architect",)
        model = host.save(tmp_path / "host.ifc")
    models = with_walls(model, tmp_path)
    for name in ("overlay", "merged"):
        bsfgeom.build(loaded(model, 150), tmp_path / name, only=["ifc"], model=models, merge=name == "merged")
    overlay = on_the_map(tmp_path / "overlay" / "model.ifc")
    assert overlay == approx(on_the_map(tmp_path / "merged" / "model.ifc"))
    assert overlay[1] / overlay[0] == approx(6643 / 598, rel=1e-4)
    written = ifcopenshell.open(tmp_path / "overlay" / "model.ifc")
    assert "The architect" not in written.header.file_name.author
    assert {a.ApplicationFullName for a in written.by_type("IfcApplication")} <= {"bsfgeom"}


@pytest.mark.parametrize(
    ("name", "bars", "found"), [("two_bodies", 3, 1), ("proxy_bar", 1, 0), ("welded_mesh", None, 0)]
)
def test_every_way_of_holding_bars_is_read(name, bars, found):
    report = clashes(CASES / f"{name}.ifc")
    assert (report.bars, len(report.clashes), report.unread) == (bars or max(report.bars, 2), found, [])


@pytest.mark.parametrize(
    ("scales", "expected"),
    [((2, 2, 2), 40 - 20 - 10), ((2, 1, 1), 40 - 10 - 10), ((2, 1, 3.5), 40 - 35 - 10), ((1, 1, 1), None)],
)
def test_a_mapped_bar_is_scaled_and_stretched(tmp_path, scales, expected):
    """A Ø20 bar of 1000 along x, and another that crosses 40 above where x is 1500."""
    host = Host()
    file, bar = host.file, host.bar("mapped", [(0, 0, 0), (1000, 0, 0)], 20)
    origin = file.createIfcCartesianPoint((0.0, 0.0, 0.0))
    source = file.createIfcRepresentationMap(
        file.createIfcAxis2Placement3D(origin), *bar.Representation.Representations
    )
    x, y, z = map(float, scales)
    target = file.createIfcCartesianTransformationOperator3DnonUniform(LocalOrigin=origin, Scale=x, Scale2=y, Scale3=z)
    item = file.createIfcMappedItem(source, target)
    bar.Representation.Representations = [
        file.createIfcShapeRepresentation(host.body, "Body", "MappedRepresentation", [item])
    ]
    host.bar("crossing", [(1500, -100, 40), (1500, 100, 40)], 20)
    report = clashes(host.save(tmp_path / "mapped.ifc"), clearance=50)
    assert (report.unread, [c.distance for c in report.clashes]) == (
        [],
        approx([expected] if expected else [], abs=0.5),
    )
