"""IFC files, judged by ifcopenshell's meshes and rules, and by web-ifc."""

import json
import math
import subprocess
import uuid
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.guid
import numpy as np
import pytest
from hosts import loaded, simple
from ifcopenshell.util.element import get_container, get_material, get_psets, get_type
from ifcopenshell.util.shape import get_volume
from ifcopenshell.util.unit import calculate_unit_scale
from support import ON_BEAMS, ON_COLUMNS, ROOT, WALL, audit, design_of, job_of, missing, program, run

import bsfgeom
from bsfgeom.export.ifc.spf import Writer, global_id

SCHEMAS = ["IFC4", "IFC2X3", "IFC4X3"]


def written(folder, schema, *rows):
    assert bsfgeom.build(job_of(*rows), folder, only=["ifc"], schema=schema).ok
    return folder / "model.ifc"


@pytest.mark.parametrize("schema", SCHEMAS)
def test_all_units_on_columns_pass_the_audit(tmp_path, schema):
    assert audit(written(tmp_path, schema, *ON_COLUMNS.values()), "--cover", 30) == ""


@pytest.mark.parametrize(
    ("schema", "units"), [("IFC4", "BSF225 BSF450"), ("IFC2X3", "BSF300 BSF700"), ("IFC4X3", "BSF1100")]
)
def test_beams_and_walls_pass_the_audit(tmp_path, schema, units):
    assert audit(written(tmp_path, schema, *(ON_BEAMS[unit] for unit in units.split()), WALL), "--cover", 20) == ""


def in_web_ifc(path):
    """Each bar's mark, volume and extents."""
    library = ROOT / "build" / "node" / "node_modules" / "web-ifc"
    if not library.is_dir():
        missing("web-ifc is not installed: see .ci/run")
    command = [program("node"), Path(__file__).with_name("web_ifc.cjs"), library, path]
    return json.loads(subprocess.check_output(command).splitlines()[-1])


@pytest.mark.parametrize("schema", SCHEMAS)
def test_web_ifc_reads_each_bar_whole(tmp_path, schema):
    row = ON_BEAMS["BSF700"]
    read = in_web_ifc(written(tmp_path, schema, row))
    bars = {bar.mark: bar for bar in design_of(row).bars}
    assert len(read) == sum(bar.count for bar in bars.values())
    for mark, volume, size in read:
        bar, (low, high) = bars[mark], bars[mark].tubes[0].bounds()
        assert 0.92 < volume / (math.pi / 4 * bar.diameter**2 * bar.shape.cut_length) < 1.01, mark
        assert np.abs(np.sort(size) - np.sort(high - low)).max() < 2.5, mark


@pytest.mark.parametrize("schema", SCHEMAS)
def test_structure_and_data(tmp_path, schema):
    model = ifcopenshell.open(written(tmp_path, schema, ON_COLUMNS["BSF225"] | {"quantity": 2}, WALL))
    assemblies = model.by_type("IfcElementAssembly")
    assert len(assemblies) == 2 * 2 + 3
    assert all(a.Representation is None and a.ContainedInStructure for a in assemblies)
    saddle = next(bar for bar in model.by_type("IfcReinforcingBar") if bar.Name == "P3a")
    assert (saddle.ContainedInStructure, get_container(saddle).is_a(), get_material(saddle).Name) == (
        (),
        "IfcBuildingStorey",
        "B500C",
    )
    sets = get_psets(saddle)
    if schema == "IFC2X3":
        assert (saddle.SteelGrade, sets["Pset_ReinforcingBarBendingsBS8666Common"]["BS8666ShapeCode"]) == (
            "B500C",
            "99",
        )
    else:
        assert (saddle.PredefinedType, get_type(saddle).BendingShapeCode, len(get_type(saddle).BendingParameters)) == (
            None,
            "99",
            7,
        )
        assert sets["Qto_ReinforcingElementBaseQuantities"]["Length"] == saddle.BarLength
    parts = {part.Name: part for part in model.by_type("IfcDiscreteAccessory")}
    assert get_type(parts["Knife"]).ElementType == "Hidden steel corbel"
    assert get_psets(parts["Box A1 loop 1"])["Pset_DiscreteAccessoryWireLoop"]["WireDiameter"] == 6
    assert len(model.by_type("IfcMechanicalFastener")) == 2 * 5 * 3


def test_a_global_id_is_encoded_as_ifcopenshell_does():
    guid = global_id("a", "b")
    assert ifcopenshell.guid.compress(ifcopenshell.guid.expand(guid)) == guid
    assert ifcopenshell.guid.expand(guid)[12] == "5"
    assert global_id("a|b") != guid


@pytest.mark.parametrize(
    ("schema", "view"),
    [("IFC2X3", "CoordinationView_V2.0"), ("IFC4", "ReferenceView_V1.2"), ("IFC4X3", "ReferenceView")],
)
def test_what_buildingsmart_asks_of_a_file(tmp_path, schema, view):
    model = ifcopenshell.open(written(tmp_path, schema, ON_COLUMNS["BSF225"], ON_BEAMS["BSF225"], WALL))
    assert model.header.file_description.description == (f"ViewDefinition [{view}]",)
    assert len(model.header.file_name.originating_system.split(" - ")) == 3
    quantities = [q for q in model.by_type("IfcElementQuantity") if q.Name.startswith("Qto_")]
    assert {q.MethodOfMeasurement for q in quantities} == (set() if schema == "IFC2X3" else {"BaseQuantities"})
    assert schema == "IFC2X3" or not model.by_type("IfcBooleanResult")
    (relation,) = model.by_type("IfcRelAssociatesDocument")
    assert (relation.RelatedObjects[0].is_a(), "BS 8666" in relation.RelatingDocument.Name) == ("IfcProject", True)


@pytest.mark.parametrize("role", [("Quay", "B1", "P3a", 1), ("Æ", "", 0)])
def test_a_global_id_is_a_compressed_uuid_of_version_5(role):
    expected = uuid.uuid5(uuid.UUID("6f0b6c1e-52a7-4f0e-9d53-b5f6e0a1c7d2"), json.dumps(role))
    assert global_id(*role) == ifcopenshell.guid.compress(expected.hex)


def share_that_revit_keeps(solid, radians_in_a_unit):
    """Of a swept disk's parameter range, by the rule of Autodesk's open importer (revit-ifc, IFCGeometryUtil.cs).

    It counts a line as 1 and an arc by its degrees, and trims at EndParam. It does not trim where every segment is a
    trimmed curve and EndParam is the sum of their trims.
    """
    curves = [segment.ParentCurve for segment in solid.Directrix.Segments]
    trimmed = [curve for curve in curves if curve.is_a("IfcTrimmedCurve")]
    trims = {curve: curve.Trim2[0].wrappedValue - curve.Trim1[0].wrappedValue for curve in trimmed}
    if trimmed == curves and math.isclose(sum(map(trims.get, curves)), solid.EndParam, rel_tol=1e-9):
        return 1.0
    arcs = [curve for curve in trimmed if curve.BasisCurve.is_a("IfcCircle")]
    whole = len(curves) - len(arcs) + sum(math.degrees(trims[arc] * radians_in_a_unit) for arc in arcs)
    return min(solid.EndParam / whole, 1.0)


def shares_that_revit_keeps(path):
    model = ifcopenshell.open(path)
    size = calculate_unit_scale(model, "PLANEANGLEUNIT")
    return [share_that_revit_keeps(solid, size) for solid in model.by_type("IfcSweptDiskSolid")]


def test_revits_rule_leaves_our_own_ifc2x3_bars_and_loops_whole(tmp_path):
    shares = shares_that_revit_keeps(written(tmp_path, "IFC2X3", ON_BEAMS["BSF700"], WALL))
    assert len(shares) > 10
    assert min(shares) == pytest.approx(1)


@pytest.mark.parametrize(("unit", "merge"), [("mm", False), ("mm", True), ("m", True), ("ft", False)])
def test_bars_on_an_ifc2x3_host_are_whole_for_every_reader(tmp_path, unit, merge):
    """The host in feet has its angles in degrees, and the others in radians."""
    host = simple(schema="IFC2X3", unit=unit)[0].save(tmp_path / "host.ifc")
    (connection,) = bsfgeom.build(loaded(host), tmp_path / "out", model=host, merge=merge, only=["ifc"])
    path = tmp_path / "out" / "model.ifc"
    assert min(shares_that_revit_keeps(path)) == pytest.approx(1)

    volumes = {bar.mark: math.pi / 4 * bar.diameter**2 * bar.cut_length for bar in connection.bars}
    read, mm = in_web_ifc(path), {"mm": 1, "m": 1000, "ft": 304.8}[unit]
    assert {mark for mark, *_ in read} == volumes.keys()
    assert all(0.92 < volume * mm / volumes[mark] < 1.01 for mark, volume, _ in read)
    model = ifcopenshell.open(path)
    for mark, bar in {bar.Name: bar for bar in model.by_type("IfcReinforcingBar")}.items():
        shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), bar)
        assert 0.92 < get_volume(shape.geometry) * 1e9 / volumes[mark] < 1.01, mark


def test_each_part_of_the_library_maps_one_type_of_representation(tmp_path):
    """buildingSMART's rule MPD001."""
    assert run("catalog", "--export", tmp_path).returncode == 0
    paths = list(tmp_path.rglob("*.ifc"))
    assert len(paths) >= 20
    for path in paths:
        model = ifcopenshell.open(path)
        (body,) = model.by_type("IfcDiscreteAccessory")[0].Representation.Representations
        mapped = [item.MappingSource.MappedRepresentation for item in body.Items]
        assert len({(shape.RepresentationIdentifier, shape.RepresentationType) for shape in mapped}) == 1, path


@pytest.mark.parametrize(("schema", "attribute"), [("IFC4", "Categroy"), ("IFC2X3", "Category")])
def test_the_writer_raises_on_an_attribute_that_the_schema_lacks(schema, attribute):
    lines = []
    with pytest.raises(KeyError, match=f"IfcMaterial has no attribute {attribute} in {schema}"):
        Writer(schema, lines.append).add("IfcMaterial", Name="B500C", **{attribute: "steel"})
    assert lines == []
