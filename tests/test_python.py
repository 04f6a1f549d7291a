"""The public Python interface, the library of units, and bars.json."""

import argparse
import inspect
import json
import math
import runpy
import subprocess
import sys

import cadquery as cq
import ezdxf
import ezdxf.bbox
import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.validate
import numpy as np
import pytest
from hosts import loaded, simple
from pytest import approx
from support import ROOT, SMALL, WALL, job_of, run

import bsfgeom
from bsfgeom import InputError, geometry
from bsfgeom.cli import _parser
from bsfgeom.inputs.keys.project import Project
from bsfgeom.inputs.keys.record import keys_of
from bsfgeom.inputs.keys.specs import KINDS

# The maker's product page and article list: knife, beam box, column box and BB box, in kg.
MASSES = {
    "BSF225": (14.4, 7.4, 4.2, 2.4),
    "BSF300": (17.4, 8.0, 4.4, 2.6),
    "BSF450": (35.1, 10.6, 7.2, 2.7),
    "BSF700": (53.0, 26.3, 15.5, 18.5),
    "BSF1100": (131.9, 35.0, 37.3, 13.4),
}


def extents(shape):
    box = (shape.toCompound() if isinstance(shape, cq.Assembly) else shape).BoundingBox()
    return np.array([[box.xmin, box.ymin, box.zmin], [box.xmax, box.ymax, box.zmax]])


def meshed(element):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, element)
    points = 1000 * np.reshape(shape.geometry.verts, (-1, 3))
    return np.array([points.min(axis=0), points.max(axis=0)])


def test_all_that_release_1_0_0_offered_is_still_there():
    """surface.json was written by that release."""
    was = json.loads((ROOT / "tests" / "stored" / "format_1" / "surface.json").read_text())
    assert set(was["names"]) <= set(bsfgeom.__all__) and set(was["result"]) <= set(vars(bsfgeom.Result))
    for name in ("check", "build"):
        now = inspect.signature(getattr(bsfgeom, name)).parameters.values()
        assert [f"{p.name}|{p.kind.name}|{p.default!r}" for p in now][: len(was[name])] == was[name]
    commands = next(a for a in _parser()._actions if isinstance(a, argparse._SubParsersAction)).choices
    for name, options in was["commands"].items():
        assert set(options) <= {word for a in commands[name]._actions for word in a.option_strings or [a.metavar]}
    for kind, keys in was["keys"].items():
        now = keys_of({"project": Project, **KINDS}[kind])
        assert all(set(choices) <= set(now[key].choices) for key, choices in keys.items())


def test_a_check_and_its_bars_load_no_cad_kernel():
    code = f"import sys, bsfgeom.geometry; bsfgeom.check({job_of(SMALL)})['C1'].bars; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "numpy" in modules and not {"cadquery", "OCP", "ifcopenshell", "ezdxf"} & set(modules)


def test_the_units_lie_about_their_documented_origin():
    # Memo 502 Tables 1 and 2, and Memo 551 Table 10
    knife = geometry.knife("bsf 700")
    assert isinstance(knife, cq.Solid) and extents(knife) == approx(np.array([[0, -20, 0], [645, 20, 280]]), abs=1e-3)
    for edition, width in (("2020", 200), (2014, 150)):
        plate = geometry.column_box("BSF700", edition).objects["Base plate"].obj
        assert extents(plate) == approx(np.array([[-150, -width / 2, -40], [0, width / 2, 0]]), abs=1e-3)
    assert knife.intersect(geometry.beam_box("BSF700").toCompound()).Volume() == approx(0, abs=1e-3)
    assert extents(geometry.bb_box("BSF700"))[1, 0] == approx(0, abs=1e-3)
    for unit, edition, words in (
        ("BSF1100", "2014", "no edition"),
        ("auto", "2020", "one of"),
        ("BSF200/50", 2020, "BSF700"),
    ):
        with pytest.raises(InputError, match=words):
            geometry.knife(unit, edition)


@pytest.mark.parametrize("unit", MASSES)
def test_the_manual_sets_our_masses_beside_the_makers(unit):
    """The knife's outline is cut to match the maker's mass, so the manual compares the plate before it is cut."""
    low, high = extents(geometry.knife(unit))
    volumes = [np.prod(high - low)]
    for box in (geometry.beam_box, geometry.column_box, geometry.bb_box):
        volumes.append(box(unit).toCompound().Volume())
    cells = [f"{theirs:.1f} / {volume * 7.85e-6:.1f}" for theirs, volume in zip(MASSES[unit], volumes, strict=True)]
    assert f"| {unit} | {' | '.join(cells)} |" in (ROOT / "docs" / "makers.md").read_text("utf-8")


def test_parts_lists_have_the_published_masses():
    on_beam = SMALL | {"kind": "beam-beam", "support_width": 500, "support_height": 700}
    order = {line["name"]: line["mass"] for line in bsfgeom.check(job_of(SMALL, on_beam)).to_dict()["order"]}
    assert (
        tuple(order[f"BSF225 {name}"] for name in ("knife", "beam box", "column box (2020)", "BB box"))
        == MASSES["BSF225"]
    )


def test_the_library_has_each_part_three_times_over(tmp_path):
    assert run("catalog", "BSF450", "--export", tmp_path).returncode == 0
    assert "exists already" in run("catalog", "BSF450", "--export", tmp_path).stderr
    assert run("catalog", "M16", "--export", tmp_path).returncode == 2
    assert len(list((tmp_path / "BSF450").iterdir())) == 15
    for name, mass in zip(("knife", "beam_box", "column_box", "bb_box"), MASSES["BSF450"], strict=True):
        stem, box = tmp_path / "BSF450" / name, extents(getattr(geometry, name)("BSF450"))
        assert extents(cq.importers.importStep(f"{stem}.step").val()) == approx(box, abs=0.01)
        model, log = ifcopenshell.open(f"{stem}.ifc"), ifcopenshell.validate.json_logger()
        ifcopenshell.validate.validate(model, log)
        (kind,), (one,) = model.by_type("IfcDiscreteAccessoryType"), model.by_type("IfcDiscreteAccessory")
        assert log.statements == [] and meshed(one) == approx(box, abs=0.5)
        assert ifcopenshell.util.element.get_psets(kind)["bsfgeom_Unit"]["MassInKg"] == mass
        drawing = ezdxf.readfile(f"{stem}.dxf")
        assert not drawing.audit().has_errors
        for insert, axes in zip(drawing.modelspace().query("INSERT"), ([0, 2], [1, 2], [0, 1]), strict=True):
            drawn = ezdxf.bbox.extents(drawing.blocks[insert.dxf.name])
            assert np.array([drawn.extmin.xyz[:2], drawn.extmax.xyz[:2]]) == approx(box[:, axes], abs=0.5)


def test_a_connection_agrees_with_the_json_and_gives_the_libraries_own_objects():
    result = bsfgeom.check(job_of(SMALL | {"id": "<b>&", "quantity": 3}, WALL, SMALL | {"load": 1200}))
    connection, record = result["<b>&"], result.to_dict()["connections"][0]
    assert [c.ok for c in result] == [True, True, False] and "C2" in result and "C9" not in result
    for kind in ("checks", "conditions"):
        assert [vars(item) for item in getattr(connection, kind)] == [approx(item, abs=0.006) for item in record[kind]]
    count = sum(bar["count"] for bar in record["bars"])
    assert len(connection.bars) == len(connection.to_ifc().by_type("IfcReinforcingBar")) == count
    for bar in connection.bars:
        edges = (
            cq.Edge.makeLine(s.start, s.end)
            if isinstance(s, bsfgeom.Line)
            else cq.Edge.makeThreePointArc(s.start, s.middle, s.end)
            for s in bar.centre_line
        )
        assert sum(edge.Length() for edge in edges) == approx(bar.cut_length, abs=1.5)
    assert [child.name for child in connection.assembly().children] == ["beam", "column"]
    assert len(connection.to_dxf().modelspace().query("DIMENSION")) > 40
    assert connection._repr_html_().startswith("<p><b>&lt;b&gt;&amp;</b>: BSF225 passes")
    assert result["C3"].bars == () and "FAILS" in result["C3"]._repr_html_()
    with pytest.raises(InputError, match="it fails"):
        result["C3"].assembly()


@pytest.mark.parametrize("in_model", [False, True])
def test_each_bar_is_rebuilt_from_bars_json_where_the_ifc_has_it(tmp_path, in_model):
    host, beam = simple(unit="m", rotation=30, origin=(5000, -2000, 0))
    path = host.save(tmp_path / "host.ifc")
    job = loaded(path) if in_model else job_of(SMALL | {"quantity": 2}, WALL)
    bsfgeom.build(job, tmp_path / "out", only=["ifc"], model=path if in_model else None)
    solid = runpy.run_path(ROOT / "examples" / "rebuild_bars.py")["solid"]
    bars, model = (
        json.loads((tmp_path / "out" / "bars.json").read_text())["bars"],
        ifcopenshell.open(tmp_path / "out" / "model.ifc"),
    )
    theirs = [
        (bar.Name, meshed(bar), bar.BarLength * host.size**in_model) for bar in model.by_type("IfcReinforcingBar")
    ]
    assert len(bars) == len(theirs) > 15
    assert {bar["host"] for bar in bars if bar["member"] == "beam"} == {beam.GlobalId if in_model else None}
    for bar in bars:
        made = solid(bar)
        its_box = extents(made)
        (length,) = (n for mark, box, n in theirs if mark == bar["mark"] and abs(box - its_box).max() < 1.5)
        assert made.isValid() and made.Volume() == approx(length * math.pi * bar["diameter"] ** 2 / 4, rel=0.005)
