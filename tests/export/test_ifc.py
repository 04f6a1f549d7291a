"""IFC files, judged by ifcopenshell's meshes and rules, and by web-ifc."""

import json
import math
import subprocess
import uuid
from pathlib import Path

import ifcopenshell
import ifcopenshell.guid
import numpy as np
import pytest
from ifcopenshell.util.element import get_container, get_material, get_psets, get_type
from support import ON_BEAMS, ON_COLUMNS, ROOT, WALL, audit, detail_of, job_of, missing, program

import bsfgeom
from bsfgeom.export.ifc.spf import global_id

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


@pytest.mark.parametrize("schema", SCHEMAS)
def test_web_ifc_reads_each_bar_whole(tmp_path, schema):
    library, row = ROOT / "build" / "node" / "node_modules" / "web-ifc", ON_BEAMS["BSF700"]
    if not library.is_dir():
        missing("web-ifc is not installed: see .ci/run")
    command = [program("node"), Path(__file__).with_name("web_ifc.cjs"), library, written(tmp_path, schema, row)]
    read = json.loads(subprocess.check_output(command).splitlines()[-1])
    bars = {bar.mark: bar for bar in detail_of(row).bars}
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
