"""The manual's examples run, and its tables tell the truth."""

import re
import shlex
import shutil
import tomllib

import pytest
from support import ON_COLUMNS, ROOT, bars_of, design_of, run

import bsfgeom
from bsfgeom import catalog
from bsfgeom.export.bending import dimensions
from bsfgeom.inputs.keys.project import Project
from bsfgeom.inputs.keys.record import keys_of
from bsfgeom.inputs.keys.specs import KINDS
from bsfgeom.inputs.templates import default_of

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_examples_run_and_links_lead_somewhere(path, tmp_path, monkeypatch):
    text = path.read_text("utf-8")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for language, code in re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL):
        if language == "toml":
            assert bsfgeom.check(tomllib.loads(code)).ok
        elif language == "python":
            exec(code, {})
        elif language == "console":
            for line in (line for line in code.splitlines() if line.startswith("bsfgeom ")):
                assert run(*shlex.split(line)[1:]).returncode == 0, line
    assert [link for link in re.findall(r"\]\(([^)#]+)", text) if not (path.parent / link).exists()] == []
    assert [
        name
        for name in re.findall(r"`((?:bsfgeom|catalog|tests|scripts)/[\w/.]+)`", text)
        if not (ROOT / name).exists()
    ] == []


@pytest.mark.parametrize(
    "name",
    [
        "bsf700.toml",
        "beam_to_beam.toml",
        "wall_joint.toml",
        "building.csv",
        "prestressed.toml",
        "node.toml",
        "gerber.toml",
    ],
)
def test_each_example_passes(name):
    assert bsfgeom.check(ROOT / "examples" / name).ok


def test_every_key_is_documented_with_its_default():
    rows = dict(re.findall(r"^\| `(\w+)` \|.*\| (.*) \|$", page("input.md"), re.MULTILINE))
    records = (Project, *KINDS.values())
    assert rows.keys() == {key for record in records for key in keys_of(record)}
    assert all(rows[key] == f"`{default_of(r, key)}`" for r in records for key in keys_of(r) if default_of(r, key))


def test_every_assumed_figure_is_listed():
    items = {**catalog.units(), **catalog.threads(), **catalog.boxes(), **catalog.bar_sizes()}.values()
    assumed = {figure.key for item in items for figure in item.figures if figure.status == "assumed"}
    assert [key for key in assumed if f"`{key}`" not in page("design-basis.md")] == []


def test_our_saddles_are_as_the_comparison_says():
    rows = re.findall(
        r"^\| (BSF\d+) \| \d+×\d+ \|.*?\| (\d)Ø(\d+) \| \d+ \| \d+ \| (\d+) \| (\d+) \|$",
        page("makers.md"),
        re.MULTILINE,
    )
    for (unit, count, diameter, *radii), mark in zip(rows, ["P3"] * 4 + ["P4"] * 4, strict=True):
        for bend_check, radius in zip(("strut", "both"), radii, strict=True):
            bars = bars_of(design_of(ON_COLUMNS[unit], bend_check=bend_check), mark)
            assert [(bar.diameter, dimensions(bar.shape)["r2"]) for bar in bars] == [
                (int(diameter), int(radius))
            ] * int(count)
