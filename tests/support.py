"""Helpers that several test modules share."""

import functools
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pypdf
import pytest
import sweep

import bsfgeom
from bsfgeom.inputs.read import read_input

ROOT = Path(__file__).resolve().parents[1]
CASES = ROOT / "tests" / "cases"
# Reference files that may not be redistributed: vendors' IFC exports and an independent IFC audit.
EXTERNAL = Path(os.environ.get("BSFGEOM_EXTERNAL", ROOT.parent / "shared"))


def missing(reason):
    """Skip on a developer's machine; fail in CI, where everything has to be there."""
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)


def external(relative):
    if not (EXTERNAL / relative).exists():
        missing(f"the external reference file {relative} is absent (see BSFGEOM_EXTERNAL)")
    return EXTERNAL / relative


def program(name):
    return shutil.which(name) or missing(f"{name} is not installed")


def run(*arguments, cwd=None, env=None):
    """The command line, as a user runs it."""
    return subprocess.run(
        [sys.executable, "-m", "bsfgeom", *map(str, arguments)],
        cwd=cwd,
        env=os.environ | {"PYTHONUTF8": "1", "COLUMNS": "200"} | (env or {}),
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


# The sections in which each unit takes its full load, with a supporting beam that suits it.
FULL_LOAD = {
    f"BSF{load}": {"load": load, "beam_width": width, "beam_height": height, "bond": "good"}
    for load, (width, height, _, _) in sweep.FULL_LOAD.items()
}
ON_BEAMS = {
    f"BSF{load}": FULL_LOAD[f"BSF{load}"] | {"kind": "beam-beam", "support_width": width, "support_height": height}
    for load, (_, _, width, height) in sweep.FULL_LOAD.items()
}
ON_COLUMNS = FULL_LOAD | {"BSF1100": FULL_LOAD["BSF1100"] | {"column_concrete": "C45/55"}}
# The selection example of the VS manual.
WALL = {"kind": "wall-joint", "box": "VS-Box EASYFILL", "mortar": "thixotropic", "grout": "C30/37"}
WALL |= {"concrete": "C30/37", "wall_thickness": 150, "joint_length": 2800}
WALL |= {"tension": 10, "shear_parallel": 50, "shear_perpendicular": 22.4}
SMALL = {"load": 150, "beam_width": 300, "beam_height": 500}


def job_of(*rows, **project):
    return {"project": project, "connection": [{"id": f"C{i}"} | row for i, row in enumerate(rows, 1)]}


@functools.cache
def _design(items):
    return sweep.designed({"id": "C1"} | dict(items))


def design_of(row, **changes):
    return _design(tuple((row | changes).items()))


def spec_of(row, **changes):
    return read_input(job_of(row | changes)).connections[0]


def result_of(row, **changes):
    """The connection's entry in result.json."""
    return bsfgeom.check(job_of(row | changes)).to_dict()["connections"][0]


def values_of(design):
    return {step.symbol: step.shown[0] for step in design.calculation.values}


def checks_of(design):
    return {check.name: check for check in design.calculation.checks}


def conditions_of(design):
    return {condition.name: condition.value.shown[0] for condition in design.conditions}


def failed(design):
    return [check.name for check in design.failures]


def bars_of(design, *marks):
    return [bar for bar in design.bars if bar.mark[:2] in marks]


def audit(path, *options):
    """The faults that the independent judge finds in an IFC file."""
    command = [sys.executable, external("tools/audit_ifc.py"), path, *map(str, options)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return "" if done.returncode == 0 and done.stdout.startswith("0 faults") else done.stdout + done.stderr


def pdf_text(path):
    return "\n".join(page.extract_text() for page in pypdf.PdfReader(path).pages)


def contents(folder):
    """Every file that a user sees in it."""
    paths = (path for path in sorted(folder.rglob("*")) if path.is_file() and ".bsfgeom" not in path.parts)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def key_paths(value):
    """Every path of keys in a JSON value."""
    if isinstance(value, dict):
        return {(key, *rest) for key, inner in value.items() for rest in ((), *key_paths(inner))}
    return set().union(*map(key_paths, value)) if isinstance(value, list) else set()
