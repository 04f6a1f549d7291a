"""What counts as a member's concrete, and how strong the model says it is."""

import ifcopenshell
import ifcopenshell.api.material
import ifcopenshell.api.pset
import ifcopenshell.api.root
import pytest
from hosts import CONCRETE, MODELS, bays, checked, loaded, reasons, scanned
from ifcopenshell import api
from ifcopenshell.util.element import get_material

import bsfgeom
from bsfgeom.bim.reading.concrete import read_strength

LAYER = "IfcBuildingElementPart"


def slice_of_beam(host, material, kind=LAYER, y=-175, width=350, top=3000, height=550):
    return host.block(kind, "Part", (220, y, top - height), (4560, width, height), material)


def made_of(host, kind, parts, material=None):
    whole = api.root.create_entity(host.file, kind, name="B1")
    host.file.createIfcRelAggregates(ifcopenshell.guid.new(), None, None, None, whole, parts)
    if material:
        api.material.assign_material(host.file, [whole], material=api.material.add_material(host.file, material))
    return whole


def scan_of(host, tmp_path):
    return scanned(host.save(tmp_path / "host.ifc"))


@pytest.mark.parametrize("cladding", ["EPS", "Dämmung", "Mineral Wool", "Brick", None])
@pytest.mark.parametrize("width", [200, 300])
def test_a_layer_that_is_not_named_as_concrete_adds_no_width(tmp_path, cladding, width):
    host = bays()
    layers = [slice_of_beam(host, CONCRETE, y=-100, width=200), slice_of_beam(host, cladding, y=100, width=width)]
    made_of(host, "IfcBeam", layers)
    assert [row["beam_width"] for row in scan_of(host, tmp_path).rows] == [200, 200]


def test_layers_of_unknown_materials_are_not_guessed_at(tmp_path):
    host = bays()
    made_of(host, "IfcBeam", [slice_of_beam(host, "Core", width=200), slice_of_beam(host, "EPS", y=25, width=150)])
    found = scan_of(host, tmp_path)
    assert found.rows == []
    assert "none of them is named as concrete" in found.unread[0].reason


@pytest.mark.parametrize("material", ["Precast", "Concreto", "Żelbet", "Fertigteil", "Default", "Precast installation"])
def test_a_member_of_concrete_by_another_name_is_listed(tmp_path, material):
    host = bays()
    slice_of_beam(host, material, "IfcMember")
    assert len(scan_of(host, tmp_path).rows) == 2


@pytest.mark.parametrize(
    ("whole", "part", "on_the_whole"),
    [
        ("IfcMember", LAYER, False),
        ("IfcBuildingElementProxy", LAYER, False),
        ("IfcElementAssembly", LAYER, True),
        ("IfcElementAssembly", "IfcBeam", True),
        ("IfcBeam", "IfcBeam", True),
        (None, LAYER, False),
        (None, "IfcElementAssembly", False),
    ],
)
def test_a_beam_is_found_with_its_class_wherever_the_model_keeps_them(tmp_path, whole, part, on_the_whole):
    host = bays()
    body = slice_of_beam(host, None if on_the_whole else "C25/30", part)
    if whole:
        made_of(host, whole, [body], "C25/30" if on_the_whole else None)
    found = scan_of(host, tmp_path)
    assert ([row["concrete"] for row in found.rows], found.unread) == (["C25/30"] * 2, [])


def test_a_beam_that_has_only_an_axis_leaves_its_body_to_its_layers(tmp_path):
    host = bays()
    beam = made_of(host, "IfcBeam", [slice_of_beam(host, CONCRETE)])
    line = host.file.createIfcPolyline(host._points([(220, 0, 3000), (4780, 0, 3000)]))
    axis = host.file.createIfcShapeRepresentation(host.body, "Axis", "Curve3D", [line])
    beam.Representation = host.file.createIfcProductDefinitionShape(Representations=[axis])
    found = scan_of(host, tmp_path)
    assert (len(found.rows), found.unread) == (2, [])


@pytest.mark.parametrize(("flange", "ledge"), [(800, 225), (600, 125)])
def test_a_web_on_a_flange_is_one_inverted_t_whichever_is_larger(tmp_path, flange, ledge):
    host = bays()
    web = slice_of_beam(host, CONCRETE, "IfcBeam", height=450)
    foot = slice_of_beam(host, CONCRETE, "IfcBeam", y=-flange / 2, width=flange, top=2550, height=200)
    made_of(host, "IfcElementAssembly", [web, foot])
    found = scan_of(host, tmp_path)
    sizes = [(row["beam_width"], row["beam_height"], row["ledge_width"]) for row in found.rows]
    assert (sizes, found.passed_over) == ([(350, 650, ledge)] * 2, [])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Concrete fcu 40 MPa", "C30/37"),  # a cube of 40 is between C30/37 and C35/45
        ("Rck 45 N/mm2", "C35/45"),
        ("37 MPa cube", "C30/37"),
        ("M40 (40 MPa)", "C30/37"),
        ("M-25", "C20/25"),
        ("Бетон \u041230", "C25/30"),
        ("Concrete 25 MPa B50", "C25/30"),
        ("Betong B45 M40", "C45/55"),  # M40 is a class of durability
        ("Concrete_4000_psi", "C25/30"),  # 27.6 MPa
        ("4.000 psi", "C25/30"),
        ("CONCRETE/6000", "C40/50"),  # 41.4 MPa
        ("Stahlbeton 40/50", None),  # a section in cm
    ],
)
def test_a_strength_is_never_read_higher_than_it_may_be_meant(text, expected):
    assert getattr(read_strength(text), "name", None) == expected


@pytest.mark.parametrize(("name", "expected"), [("B8-10", None), ("C9-11", None), ("B1-101 C25/30", "C25/30")])
def test_a_members_mark_is_no_class_and_hides_none(name, expected):
    assert getattr(read_strength(name, whole_only=True), "name", None) == expected


@pytest.mark.parametrize("material", ["Lightweight Concrete 6000 psi", "Concrete LC40/44", "Leichtbeton"])
def test_lightweight_concrete_is_refused(tmp_path, material):
    host = bays()
    beam = slice_of_beam(host, CONCRETE, "IfcBeam")
    rows = loaded(host.save(tmp_path / "before.ifc"))
    api.material.assign_material(host.file, [beam], material=api.material.add_material(host.file, material))
    assert all("lightweight" in end["reason"] for end in scan_of(host, tmp_path).passed_over)
    assert ["lightweight" in why for why in reasons(bsfgeom.check(rows, model=tmp_path / "host.ifc"))] == [True] * 2


@pytest.mark.parametrize(
    ("name", "properties", "refused"),
    [
        ("B1", {"StrengthClass": "LC30/33"}, True),
        ("B1", {"Concrete type": "Lightweight"}, True),
        ("Beam LC30/33", {}, True),
        ("LB25", {"Mark": "LC12", "Comment": "carries a lightweight wall"}, False),
    ],
)
def test_lightweight_concrete_is_found_in_properties_and_names_too(tmp_path, name, properties, refused):
    host = bays()
    beam = slice_of_beam(host, "Concrete", "IfcBeam")
    beam.Name = name
    api.pset.edit_pset(host.file, api.pset.add_pset(host.file, beam, "Own"), properties=properties)
    assert len(scan_of(host, tmp_path).rows) == (0 if refused else 2)


@pytest.mark.parametrize(
    ("description", "properties", "refused"),
    [
        ("LC30/33", {}, True),
        ("Lightweight", {}, True),
        (None, {"StrengthClass": "LC30/33"}, True),
        ("C45/55", {"StrengthClass": "C45/55"}, False),
    ],
)
def test_lightweight_concrete_is_found_in_all_that_its_material_says(tmp_path, description, properties, refused):
    host = bays()
    material = get_material(slice_of_beam(host, "Concrete", "IfcBeam"))
    material.Description = description
    api.pset.edit_pset(host.file, api.pset.add_pset(host.file, material, "Own"), properties=properties)
    assert len(scan_of(host, tmp_path).rows) == (0 if refused else 2)


def test_a_class_that_cannot_be_read_is_quoted(tmp_path):
    host = bays()
    slice_of_beam(host, "Concrete K-300", "IfcBeam")
    path = host.save(tmp_path / "host.ifc")
    start, _ = bsfgeom.check(loaded(path), model=path).to_dict()["connections"]
    assert any("can be read from 'Concrete K-300'" in condition["text"] for condition in start["conditions"])


@pytest.mark.parametrize("material", ["Concrete - Precast - 4000 psi", "Hormigon HA-25", "Concrete 4,500 PSI"])
def test_a_weak_concrete_in_other_words_fails(tmp_path, material):
    text = (MODELS / "psi.ifc").read_text().replace("Concrete - Precast - 4000 psi", material)
    (path := tmp_path / "host.ifc").write_text(text)
    assert ["Beam concrete class: needs 35 MPa" in c["reason"] for c in checked(path)] == [True, True]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Concrete 5 ksi", "C30/37"),  # 34.5 MPa
        ("Normalweight, 6000psi", "C40/50"),  # 41.4 MPa
        ("Concreto f'c=280 kg/cm2", "C25/30"),  # 27.5 MPa
        ("Concrete 27.6 MPa", "C25/30"),
        ("HP-45/B/20/IIa", "C45/55"),
        ("Concrete N32", "C30/37"),
        ("RCC M30", "C25/30"),
        ("Concrete Grade 40", "C30/37"),
        ("Betong M60", None),
        ("Rebar 60 ksi", None),
        ("Rebar, Grade 60", None),
    ],
)
def test_other_spellings_of_a_strength(text, expected):
    assert getattr(read_strength(text), "name", None) == expected
