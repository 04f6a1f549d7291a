"""The commands and the Python interface, as a user runs them."""

import json
import subprocess
import sys

import pytest
from support import ROOT, SMALL, contents, design_of, external, job_of, run

import bsfgeom

EXAMPLE = ROOT / "examples" / "bsf700.toml"


def test_check_prints_the_result_and_writes_nothing(tmp_path):
    done = run("check", EXAMPLE, cwd=tmp_path)
    assert done.returncode == 0
    assert all(words in done.stdout for words in ("BSF700", "Governing check", "front saddle steel", "0.86"))
    assert not list(tmp_path.iterdir())


def test_check_loads_no_cad_kernel_and_no_file_format():
    heavy = "{'cadquery', 'OCP', 'ifcopenshell', 'ezdxf', 'typst', 'pydantic'}"
    code = f"import sys; from bsfgeom.cli import main; main(['check', sys.argv[1]]); print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code, EXAMPLE]).split()[-1] == b"set()"


@pytest.mark.parametrize(("only", "loaded"), [("ifc", "[]"), ("step", "['OCP', 'cadquery']")])
def test_a_build_loads_the_cad_kernel_only_for_solids_and_prints_nothing(tmp_path, only, loaded):
    code = f"import sys, bsfgeom; bsfgeom.build(*sys.argv[1:], only='{only}', workers=1)\n"
    code += "print(sorted({'cadquery', 'OCP'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code, EXAMPLE, tmp_path], text=True).strip() == loaded


def test_json_is_the_same_from_the_terminal_python_and_the_folder(tmp_path):
    printed = json.loads(run("check", EXAMPLE, "--json").stdout)
    assert run("build", EXAMPLE, "--only", "bvbs", cwd=tmp_path).returncode == 0
    files = contents(tmp_path / "outputs" / "bsf700")
    assert sorted(files) == ["bars.abs", "result.json"]
    assert printed == bsfgeom.check(EXAMPLE).to_dict() == json.loads(files["result.json"])
    (connection,) = printed["connections"]
    assert (printed["format"], connection["type"], connection["values"]["R_VO"]) == (
        1,
        "T1",
        pytest.approx(1102.9, abs=0.05),
    )
    assert next(bar for bar in connection["bars"] if bar["mark"] == "P3a")["mandrels"] == [450, 175, 450]


def test_the_public_surface():
    results = ["Arc", "Bar", "Check", "Condition", "Connection", "Line", "Result"]
    assert set(bsfgeom.__all__) == {*results, "InputError", "__version__", "build", "check"}
    assert [name for name in dir(bsfgeom.Result) if name[0] != "_"] == ["files", "ok", "to_dict", "warnings"]


def test_a_failure_exits_1_with_its_reason_and_spares_the_others(tmp_path):
    (tmp_path / "a.csv").write_text("id,load,beam_width,beam_height\n[red]good,150,300,500\nheavy,1200,600,1000\n")
    done = run("build", "a.csv", "--only", "schedule", cwd=tmp_path)
    assert done.returncode == 1
    assert "FAILS heavy: Unit capacity: needs 1200 kN, has 1100 kN" in done.stdout
    assert "[red]good" in done.stdout
    assert "Left out, since they fail their checks: heavy" in (tmp_path / "outputs/a/schedule.csv").read_text("utf-8")


def test_a_job_in_which_everything_fails_still_has_its_files(tmp_path):
    result = bsfgeom.build(job_of(SMALL | {"load": 1200}), tmp_path)
    assert not result.ok
    assert {"report.pdf", "index.html", "model.ifc", "schedule.pdf"} <= {path.name for path in result.files}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["check", "nowhere.toml"], "nowhere.toml: there is no such file"),
        (["check", "."], "cannot be read"),
        (["check", "bad.toml"], "bad.toml, connection 1 ('a'), lod: is not a key. Did you mean load?"),
        (["build", EXAMPLE, "--only", "ifc,pdf"], "'pdf' is not an output"),
        (["build", EXAMPLE, "--schema", "IFC5"], "'IFC5' is not known"),
        (["build", EXAMPLE, "--merge"], "no model to merge into"),
        (["build", EXAMPLE, "-o", "bad.toml/out"], "cannot be written"),
        (["init", "slab"], "Use one of beam-column"),
        (["init", "-o", "bad.toml"], "exists already"),
        (["catalog", "BSF750"], "Did you mean"),
        (["clash", "bad.toml"], "not an IFC file"),
        (["clash", "a.zip", "--bcf", "a.zip"], "has to end in .bcf"),
        (["clash", "a.ifc", "--clearance", "nan"], "cannot be used"),
    ],
)
def test_bad_input_exits_2_with_its_remedy(tmp_path, arguments, words):
    (tmp_path / "bad.toml").write_text('[[connection]]\nid = "a"\nlod = 1\n')
    done = run(*arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr
    assert "Traceback" not in done.stderr
    assert list(contents(tmp_path)) == ["bad.toml"]


def test_a_missing_system_library_names_its_package(tmp_path):
    (tmp_path / "OCP.py").write_text("raise ImportError('libGL.so.1: cannot open shared object file')")
    (work := tmp_path / "work").mkdir()
    done = run("build", EXAMPLE, "--only", "step,bvbs", cwd=work, env={"PYTHONPATH": str(tmp_path)})
    assert (done.returncode, contents(work)) == (2, {})
    assert "apt-get install libgl1" in done.stderr


@pytest.mark.parametrize(
    "arguments", [[], ["beam-beam"], ["wall-joint"], ["-o", "all.xlsx"], ["wall-joint", "-o", "w.csv"]]
)
def test_what_init_writes_passes(tmp_path, arguments):
    assert run("init", *arguments, cwd=tmp_path).returncode == 0
    result = bsfgeom.check(*tmp_path.iterdir())
    assert (result.ok, result.warnings) == (True, ())


def test_the_catalogue_shows_sources_and_successors():
    assert all(words in run("catalog").stdout for words in ("BSF1100", "VS-Box CLASSIC", "BSF200/50"))
    assert "assumed" in run("catalog", "bsf 700").stdout
    listed = json.loads(run("catalog", "200/50", "--json").stdout)
    assert (listed["legacy"], listed["items"][0]["figures"][0]["value"]) == ({"BSF200/50": "BSF700"}, 700)


@pytest.mark.parametrize("name", ["full_load", "beam_to_beam"])
def test_the_reference_inputs_choose_the_units_that_they_name(name):
    connections = bsfgeom.check(external(f"reference/{name}.toml")).to_dict()["connections"]
    assert [(c["unit"], c["ok"], c["clashes"]) for c in connections] == [(c["id"], True, []) for c in connections]


def test_rounding_loads_up_makes_fewer_types_and_shows_its_cost():
    rows = [SMALL | {"load": load, "quantity": 3} for load in (110, 140, 170, 190, 210)]
    exact, grouped = (
        bsfgeom.check(job_of(*rows, standardise=0, **project)).to_dict() for project in ({}, {"load_step": 100})
    )
    assert [(c["load_given"], c["inputs"]["load"]) for c in grouped["connections"]][-2:] == [(190, 200), (210, 225)]
    assert len(exact["types"]) > len(grouped["types"]) == 2
    # Each connection by itself, since the figure is of the bars before their shapes are shared.
    own = sum(design_of(SMALL, load=row["load"]).bar_mass for row in rows)
    rounded = sum(design_of(SMALL, load=c["inputs"]["load"]).bar_mass for c in grouped["connections"])
    assert grouped["grouping_steel"] == pytest.approx(3 * (rounded - own), abs=0.001)
