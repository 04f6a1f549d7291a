"""Helpers that several test modules share."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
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
