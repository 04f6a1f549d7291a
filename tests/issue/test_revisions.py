"""Building again into the same folder: what is kept, what is told, and that nothing is lost."""

import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import ifcopenshell
import pytest
from support import ROOT, SMALL, WALL, contents, job_of, run

import bsfgeom
from bsfgeom import InputError

A, B, C = (SMALL | {"id": name, "beam_height": height} for name, height in (("A", 500), ("B", 550), ("C", 600)))
QUICK = ["ifc", "bvbs"]


def built(folder, *rows, only=QUICK):
    result = bsfgeom.build(job_of(*rows), folder, only=only).to_dict()
    return {
        c["id"]: (c["type"], {bar["schedule_mark"]: bar["cut_length"] for bar in c["bars"]})
        for c in result["connections"]
    }


def guids(folder, name):
    model = ifcopenshell.open(folder / "model.ifc")
    wholes = [e for e in model.by_type("IfcElementAssembly") if e.Name == name]
    return {e.GlobalId for whole in wholes for e in (whole, *whole.IsDecomposedBy[0].RelatedObjects)}


def test_connections_that_come_out_alike_share_a_type(tmp_path):
    result = bsfgeom.build(
        job_of(A | {"quantity": 2}, A | {"id": "A2", "load": 150.1}, B), tmp_path, only=QUICK
    ).to_dict()
    assert [(t["type"], t["quantity"]) for t in result["types"]] == [("T1", 3), ("T2", 1)]
    assert {"name": "BSF225 knife", "count": 4, "mass": 14.4} in result["order"]


def test_an_inserted_row_changes_nothing_else(tmp_path):
    before, ids = built(tmp_path, A, B), guids(tmp_path, "B")
    after = built(tmp_path, C, A, B)
    assert (after["A"], after["B"], after["C"][0], guids(tmp_path, "B")) == (before["A"], before["B"], "T3", ids)


def test_an_edited_row_keeps_its_global_ids_and_gets_no_used_mark(tmp_path):
    before, ids = built(tmp_path, A, B), guids(tmp_path, "A")
    after = built(tmp_path, A | {"beam_width": 310}, B)
    assert (after["B"], after["A"][0]) == (before["B"], "T3")
    assert len(guids(tmp_path, "A") & ids) > 0.9 * len(ids)
    used = before["A"][1] | before["B"][1]
    assert all(used.get(mark, length) == length for mark, length in after["A"][1].items())
    assert built(tmp_path, A)["A"] == before["A"]


def test_the_user_is_told_what_changed(tmp_path):
    def told(*rows):
        (tmp_path / "t.csv").write_text("id,load,beam_width,beam_height\n" + "\n".join(rows))
        return run("build", "t.csv", "--only", "bvbs", cwd=tmp_path).stdout

    told("A,150,300,500", "B,150,300,550", "D,150,300,550")
    assert "Added: C\nChanged: A (type T1 to T3), D (input changed, same type)\nRemoved: B\n" in told(
        "A,150,320,500", "C,150,300,550", "D,149.9,300,550"
    )


def test_only_outdated_files_of_ours_go(tmp_path):
    built(tmp_path, WALL, WALL | {"joint_length": 3000}, only=["drawings", "bvbs"])
    built(tmp_path, WALL, WALL | {"joint_length": 3000}, only=["html"])
    assert "drawings/T2.pdf" in contents(tmp_path)
    for name in ("notes.txt", "drawings/T9.pdf", "drawings/T2.dxf"):
        (tmp_path / name).write_text("mine")
    built(tmp_path, WALL, only=["bvbs"])
    files = contents(tmp_path)
    assert sorted(files) == [
        "bars.abs",
        *("drawings/T1.dxf", "drawings/T1.pdf"),  # its type has not changed
        *("drawings/T2.edited.dxf", "drawings/T9.pdf", "notes.txt", "result.json"),
    ]
    assert files["drawings/T2.edited.dxf"] == b"mine"


def test_a_file_that_is_not_ours_is_never_replaced(tmp_path):
    (tmp_path / "model.ifc").write_text("mine")
    with pytest.raises(InputError, match="did not write it"):
        built(tmp_path, A)
    assert contents(tmp_path) == {"model.ifc": b"mine"}


def test_a_ledger_cannot_name_files_elsewhere(tmp_path):
    built(tmp_path / "out", A)
    ledger = tmp_path / "out" / ".bsfgeom" / "ledger.json"
    ledger.write_text(ledger.read_text().replace("bars.abs", "../mine.txt"))
    with pytest.raises(InputError, match="damaged"):
        built(tmp_path / "out", B)


def test_the_same_input_gives_the_same_bytes(tmp_path):
    source = ROOT / "examples" / "beam_to_beam.toml"
    for folder, seed, workers in (("a", "1", 2), ("b", "2", 1)):
        assert (
            run("build", source, "-o", tmp_path / folder, "--workers", workers, env={"PYTHONHASHSEED": seed}).returncode
            == 0
        )
    first, second = contents(tmp_path / "a"), contents(tmp_path / "b")
    assert len(first) == 13
    assert [name for name in first if first[name] != second[name]] == []
    bsfgeom.build(source, tmp_path / "a", only=QUICK)
    assert [name for name, data in contents(tmp_path / "a").items() if data != first[name]] == ["result.json"]


@pytest.mark.parametrize("move", range(1, 10))
def test_a_locked_file_at_any_move_leaves_the_earlier_outputs(tmp_path, monkeypatch, move):
    built(tmp_path, WALL)
    before, moves, replace = contents(tmp_path), [], Path.replace

    def locked(source, target):
        moves.append(source)
        if len(moves) == move:
            raise PermissionError(errno.EACCES, "used by another process", str(source))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="Close any program"):
        built(tmp_path, WALL | {"joint_length": 3000})
    assert contents(tmp_path) == before


@pytest.mark.skipif(os.name == "nt", reason="it needs a limit on file size")
def test_a_full_disk_leaves_the_earlier_outputs(tmp_path):
    built(tmp_path, WALL)
    before = contents(tmp_path)
    code = "import resource, sys; from bsfgeom.cli import main\n"
    code += "resource.setrlimit(resource.RLIMIT_FSIZE, (30000, 30000)); sys.exit(main())"
    for only in ("ifc,bvbs,schedule", "step"):
        command = [
            sys.executable,
            "-B",
            "-c",
            code,
            "build",
            ROOT / "examples/bsf700.toml",
            "-o",
            tmp_path,
            "--only",
            only,
        ]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        assert (done.returncode, contents(tmp_path)) == (2, before)
        assert "disk" in done.stderr
        assert "Traceback" not in done.stderr


KILLED = """
import json, os, sys, pathlib, bsfgeom
moves, replace = [], pathlib.Path.replace
def dying(source, target):
    moves.append(source)
    return os._exit(9) if len(moves) == int(sys.argv[3]) else replace(source, target)
pathlib.Path.replace = dying
bsfgeom.build(json.loads(sys.argv[1]), sys.argv[2], only=["bvbs"])
"""


@pytest.mark.parametrize("move", range(1, 8))
def test_a_killed_build_never_looks_complete_and_is_undone(tmp_path, move):
    built(tmp_path, WALL, only=["bvbs"])
    before, job = contents(tmp_path), json.dumps(job_of(WALL | {"joint_length": 3000}))
    assert subprocess.run([sys.executable, "-c", KILLED, job, tmp_path, str(move)], check=False).returncode == 9
    left = contents(tmp_path)
    marked = left.pop("INCOMPLETE.txt", None)
    assert left == before or (marked and "result.json" not in left)
    (tmp_path / "model.ifc").write_text("mine")
    with pytest.raises(InputError):
        built(tmp_path, A)
    assert contents(tmp_path) == before | {"model.ifc": b"mine"}


def test_a_file_that_could_not_be_deleted_is_never_restored(tmp_path, monkeypatch):
    unlink, replace = os.unlink, Path.replace

    def protected(path, **options):
        if Path(path).name == "bars.abs":
            raise PermissionError(errno.EACCES, "read-only", str(path))
        return unlink(path, **options)

    def locked(source, target):
        if Path(target) == tmp_path / "result.json" and source.parent.name.startswith("new"):
            raise PermissionError(errno.EACCES, "used by another process", str(source))
        return replace(source, target)

    built(tmp_path, A)
    monkeypatch.setattr(os, "unlink", protected)
    built(tmp_path, B)
    assert list((tmp_path / ".bsfgeom").rglob("bars.abs"))
    second = contents(tmp_path)
    built(tmp_path, C, only=["ifc"])
    third = contents(tmp_path)
    assert "bars.abs" in second.keys() - third.keys()
    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError):
        built(tmp_path, A)
    assert contents(tmp_path) == third
