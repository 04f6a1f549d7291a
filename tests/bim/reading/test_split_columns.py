"""A column that the model splits near a beam is one piece, or has a splice that is named."""

import ifcopenshell
import ifcopenshell.api.aggregate
import ifcopenshell.api.root
import pytest
from hosts import CONCRETE, MODELS, Host, checked, conditions, loaded

import bsfgeom


def test_a_split_column_is_one_and_may_have_no_splice_at_the_box():
    split, whole = checked(MODELS / "split_column.ifc")
    assert (conditions(split)["no column splice"], "no column splice" in conditions(whole)) == (400, False)
    assert split["inputs"]["unit_depth"] == whole["inputs"]["unit_depth"] == 100


def stacked(*levels, gap=0):
    host = Host(rotation=20)
    for i, (foot, top) in enumerate(zip((0, *levels), (*levels, 6000), strict=True)):
        host.block("IfcColumn", f"C{i}", (-225, -225, foot + gap * bool(i)), (450, 450, top - foot), CONCRETE)
    host.beam("B1", (245, 0, 3000), 4000)
    host.wall_under(4095, 0, 2450)
    return host


@pytest.mark.parametrize(("levels", "depth"), [((2850,), 150), ((2300, 2900), 100), ((3000,), None), ((1800,), None)])
def test_other_splits_of_a_column(tmp_path, levels, depth):
    path = stacked(*levels).save(tmp_path / "host.ifc")
    (found,) = bsfgeom.build(loaded(path), tmp_path / "out", model=path, merge=True, only=["ifc"]).to_dict()[
        "connections"
    ]
    assert (found["reason"], found["inputs"]["unit_depth"]) == ("", 100)
    assert conditions(found).get("no column splice") == depth
    merged = ifcopenshell.open(tmp_path / "out" / "model.ifc")
    assert sum(len(column.HasOpenings) for column in merged.by_type("IfcColumn")) == (2 if depth else 1)


def test_beams_on_both_sides_of_a_split_are_one_node_and_a_grouted_splice_stays(tmp_path):
    host = stacked(3100)
    host.beam("B2", (0, 245, 3600), 4000, 90)
    host.wall_under(0, 4095, 3050)
    assert [c["node"]["lead"] for c in checked(host.save(tmp_path / "host.ifc"))] == ["B2-A", "B2-A"]
    (found,) = checked(stacked(2400, gap=30).save(tmp_path / "spliced.ifc"))
    assert "outside the model's concrete" in found["reason"]


@pytest.mark.parametrize(
    ("foot", "size", "spliced"), [(2820, 450, True), (2800, 400, True), (2700, 450, False)], ids=str
)
def test_a_splice_beside_the_beam_is_named_and_an_overlap_is_none(tmp_path, foot, size, spliced):
    host = Host()
    host.column(0, 0, top=2800)
    host.block("IfcColumn", "Upper", (-200, -size / 2, foot), (400, size, 3000))
    host.beam("B1", (220, 0, 3000), 4560, height=800)
    host.wall_under(4630, 0, 2200)
    (connection,) = checked(host.save(tmp_path / "host.ifc"))
    assert any("splice in the column, 200 mm under" in warning for warning in connection["warnings"]) == spliced
    assert ("no column splice" in conditions(connection)) != spliced
