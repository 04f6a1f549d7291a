"""A beam starts where its Axis does, and a table of release 1.1.0 still finds its joints."""

import csv

import pytest
from hosts import MODELS, bays, columns_of, reasons, scanned
from support import CASES

import bsfgeom


def add_axis(host, beam, curve, kind="Curve3D"):
    axis = host.file.createIfcShapeRepresentation(host.body, "Axis", kind, [curve])
    beam.Representation.Representations += (axis,)


def test_the_axis_says_which_end_is_the_start():
    path = MODELS / "axis_start.ifc"
    result = bsfgeom.check({"connection": scanned(path).rows}, model=path, loads=MODELS / "axis_start_loads.csv")
    at = {c["placement"]["origin"][0]: c["inputs"]["load"] for c in result.to_dict()["connections"]}
    assert at == {5730: 400, 270: 100}


@pytest.mark.parametrize("kind", ["flat", "mapped", "indexed"])
def test_an_axis_in_other_forms_and_a_turned_site(tmp_path, kind):
    host = bays(rotation=140, unit="m")
    file, beam = host.file, host.beam("B1", (220, 0, 3000), 4560)
    if kind == "indexed":
        curve = file.createIfcIndexedPolyCurve(file.createIfcCartesianPointList3D([(4.56, 0.0, 0.0), (0.0, 0.0, 0.0)]))
    else:
        curve = file.createIfcPolyline([file.createIfcCartesianPoint(p) for p in ((4.56, 0.0), (0.0, 0.0))])
    if kind == "mapped":
        origin = file.createIfcCartesianPoint((0.0, 0.0, 0.0))
        inner = file.createIfcShapeRepresentation(host.body, "Axis", "Curve2D", [curve])
        source = file.createIfcRepresentationMap(file.createIfcAxis2Placement3D(origin), inner)
        curve = file.createIfcMappedItem(source, file.createIfcCartesianTransformationOperator3D(LocalOrigin=origin))
    add_axis(host, beam, curve)
    assert columns_of(host.save(tmp_path / "host.ifc"), "id", "column_mark") == [("B1-A", "C1"), ("B1-B", "C0")]


def stored_scan(name, *loads):
    """A table that release 1.1.0 scanned, with these loads typed in."""
    path = CASES.parent / "stored" / "release_1_1_0" / "scans" / f"{name}.csv"
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    return {"connection": [row | {"load": load} for row, load in zip(rows, loads, strict=False)]}


def loads_by_place(result):
    return {c["placement"]["origin"][0]: c["inputs"]["load"] for c in result.to_dict()["connections"] if c["ok"]}


def test_a_table_of_1_1_0_with_swapped_ends_is_safe():
    model, loads = MODELS / "axis_start.ifc", MODELS / "axis_start_loads.csv"
    typed = bsfgeom.check(stored_scan("axis_start", 100, 300), model=model)
    assert (loads_by_place(typed), "They stay at the supports" in typed.warnings[0]) == ({270: 100, 5730: 300}, True)
    joined = bsfgeom.check(stored_scan("axis_start", 1, 1), model=model, loads=loads)
    assert (loads_by_place(joined), "greater of its two" in joined.warnings[-1]) == ({270: 400, 5730: 400}, True)
    assert "load_given" not in joined.to_dict()["connections"][1]
    assert "may be the other end's" in reasons(bsfgeom.check(stored_scan("axis_start", 1), model=model, loads=loads))[0]


@pytest.mark.parametrize(
    ("name", "places", "open_ends"),
    [("beam_in_pieces", [270, 11730], ["B1.1-B", "B1.2-A"]), ("split_column", [270, 5730], [])],
)
def test_other_tables_of_1_1_0_still_find_their_joints(name, places, open_ends):
    result = bsfgeom.check(stored_scan(name, 150, 150), model=MODELS / f"{name}.ifc")
    assert list(loads_by_place(result)) == places
    assert [end["id"] for end in result.to_dict()["ends_without_row"]] == open_ends


@pytest.mark.parametrize("left_out", [("support_guid",), ("column_face",), ("support_guid", "column_face")])
def test_a_swapped_row_that_names_less_of_its_support_stays_there_or_fails(left_out):
    rows = [
        {key: value for key, value in row.items() if key not in (*left_out, "column_mark")}
        for row in stored_scan("axis_start", 100, 300)["connection"]
    ]
    result = bsfgeom.check({"connection": rows}, model=MODELS / "axis_start.ifc")
    if len(left_out) == 1:
        assert loads_by_place(result) == {270: 100, 5730: 300}
    else:
        assert ["no support_guid to tell the ends apart" in reason for reason in reasons(result)] == [True] * 2


@pytest.mark.parametrize("form", ["set", "edge", "spline", "point"])
def test_an_axis_in_a_rare_form_is_read_or_told(tmp_path, form):
    host = bays()
    beam, file = host.beam("B1", (220, 0, 3000), 4560), host.file
    ends = host._points([(4560, 0, 0), (0, 0, 0)])
    forms = {
        "set": lambda: file.createIfcGeometricCurveSet([file.createIfcPolyline(ends)]),
        "edge": lambda: file.createIfcEdge(*map(file.createIfcVertexPoint, ends)),
        "spline": lambda: file.createIfcBSplineCurveWithKnots(1, ends),
        "point": lambda: ends[0],
    }
    add_axis(host, beam, forms[form]())
    found = scanned(host.save(tmp_path / "host.ifc"))
    told = any("The Axis cannot be read" in warning for warning in found.warnings)
    assert (found.rows[0]["column_mark"], told) == (("C0", True) if form == "point" else ("C1", False))
