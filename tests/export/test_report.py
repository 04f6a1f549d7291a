"""The calculation report, and users' text in every output."""

import csv
import json
import math
import re

import ezdxf
import ifcopenshell
import openpyxl
import pypdf
import pytest
from support import ON_BEAMS, ON_COLUMNS, ROOT, SMALL, WALL, contents, design_of, job_of, pdf_text, run

import bsfgeom
from bsfgeom.export.report import content, formulas
from bsfgeom.issue.ledger import OUR_NAMES
from bsfgeom.model.calculation import Step, working

AWKWARD = [
    "Bjelke Ø1 / å",
    "=1+1",
    "#x $y *z",
    "a@b",
    "../x",
    "%%c",
    "it's \\P ^J {a}",
    "\\U+0041",
    "</script><b>",
    "Балка 7",
]


def test_the_report_holds_each_part_and_the_failure_first(mixed):
    text = " ".join(pdf_text(mixed / "report.pdf").split())
    for words in (
        "A qualified engineer must review",
        "Defaults and choices",
        "Design forces",
        "Assumptions",
        "Our own rules",
        "Not checked",
    ):
        assert words in text
    assert text.index("Too-heavy") < text.index("C1")
    for connection in json.loads((mixed / "result.json").read_text())["connections"]:
        assert all(check["name"].lower() in text.lower() and check["source"] in text for check in connection["checks"])
    assert "2537 mm² / 2945 mm² = 0.86" in text


@pytest.mark.parametrize("row", [ON_COLUMNS["BSF1100"], ON_BEAMS["BSF700"], WALL])
def test_each_printed_formula_gives_its_printed_result(row):
    calculation = design_of(row).calculation
    steps = working(
        *calculation.values, *(side for check in calculation.checks for side in (check.demand, check.capacity))
    )
    names = {"pi": math.pi, "sqrt": math.sqrt, "cos": math.cos, "frac": lambda a, b: a / b}
    worked = [step for step in steps if step.formula]
    assert len(worked) > 8
    for step in worked:
        typed = formulas.in_numbers(step).replace(" dot ", "*").replace("^", "**").replace(" degree", "*pi/180")
        assert eval(typed, names) == pytest.approx(step.value, rel=0.004, abs=0.01), step.symbol


def test_brackets_survive_typesetting():
    terms = tuple(Step(name, 1, "mm") for name in ("a", "b_min", "gamma_c"))
    step = Step("x", 0, "mm", "", "a - (b_min - a) * (a + 1) / gamma_c**2 - (a - 1)", terms)
    assert formulas.in_symbols(step) == 'a - frac((b_"min" - a) dot (a + 1), gamma_"c"^2) - (a - 1)'


def test_the_heaviest_load_of_a_type_is_the_one_that_is_shown(tmp_path):
    assert bsfgeom.build(
        job_of(SMALL | {"id": "light", "load": 139.9}, SMALL | {"id": "heavy", "load": 140}), tmp_path, only=["report"]
    ).ok
    text = " ".join(pdf_text(tmp_path / "report.pdf").split())
    assert text.count("Summary of checks") == 1
    assert all(words in text for words in ("heavy and 1 more", "light 139.9 kN", "load 140 kN"))


@pytest.mark.parametrize("name", ["=1+1 Ø@å", "%%c"])
def test_users_text_stays_text(tmp_path, name):
    out = tmp_path / "out"
    bsfgeom.build(
        job_of(*(WALL | {"id": words} for words in AWKWARD), name=name),
        out,
        only=["ifc", "schedule", "bvbs", "drawings", "report", "html"],
    )
    assert all(OUR_NAMES.fullmatch(path.removeprefix("out/")) for path in contents(tmp_path))
    drawn = " ".join(
        e.plain_text() for e in ezdxf.readfile(out / "drawings" / "T1.dxf").modelspace().query("TEXT MTEXT")
    )
    for text in (drawn, *(pdf_text(out / file) for file in ("drawings/T1.pdf", "report.pdf"))):
        unwrapped = "".join(text.split())
        assert [words for words in (name, *AWKWARD) if words.replace(" ", "") not in unwrapped] == []
    cells = [row[0] for row in openpyxl.load_workbook(out / "schedule.xlsx")["Connections"].iter_rows(min_row=2)]
    assert [(cell.value, cell.data_type) for cell in cells] == [(words, "s") for words in AWKWARD]
    model = ifcopenshell.open(out / "model.ifc")
    assert {a.Name for a in model.by_type("IfcElementAssembly")} == set(AWKWARD)
    (row,) = csv.DictReader((out / "schedule.csv").read_text("utf-8-sig").splitlines())
    assert (row["project"], (out / "bars.abs").read_text("ascii").split("@")[1]) == {"%%c": ("%%c", "Hj%%c")}.get(
        name, (f"'{name}", "Hj=1+1 OE(at)aa")
    )
    assert "</script><b>" not in (out / "index.html").read_text("utf-8")


def test_every_condition_of_a_real_job_stands_in_its_place(mixed):
    result = json.loads((mixed / "result.json").read_text())
    first, *pages = (" ".join(page.extract_text().split()) for page in pypdf.PdfReader(mixed / "report.pdf").pages)
    summary = " ".join(page for page in (first, *pages) if page.endswith("Summary"))
    headings = {"requirement": "It passes on these requirements", "force": "Forces"}
    for connection in result["connections"]:
        assert bool(connection["conditions"]) == connection["ok"]
        drawn = " ".join(pdf_text(mixed / "drawings" / f"{connection['type']}.pdf").split()) if connection["ok"] else ""
        for condition in connection["conditions"]:
            assert condition.keys() == {"id", "kind", "name", "text", "value", "unit", "member", "reader"}
            text = condition["text"]
            if condition["kind"] != "force":
                assert condition["name"] in summary
            if condition["kind"] != "departure":
                start = " ".join(text.split()[:6])
                assert any(start in page and headings[condition["kind"]] in page for page in pages), start
            is_drawn = "".join(text.split()) in "".join(drawn.split())
            assert is_drawn == (condition["reader"] in ("factory", "erector")), text
    printed = run("check", ROOT / "examples" / "bsf700.toml").stdout
    assert "- column horizontal force: The column has to be designed for " in printed
    assert printed.splitlines()[-1].startswith("The connection passes")


def test_a_rebuilt_report_reads_as_a_new_one_does(tmp_path):
    def text(folder, load, **project):
        rows = (WALL | {"joint_length": 3000}, SMALL | {"load": load}, WALL)
        bsfgeom.build(job_of(*rows, **project), tmp_path / folder, only=["report"])
        return pdf_text(tmp_path / folder / "report.pdf")

    first = text("kept", 150)
    assert text("kept", 150) == first
    lighter = text("kept", 149.9)
    assert "149.9 kN" in lighter and "load 150 kN" not in " ".join(lighter.split())
    assert lighter.count("Summary of checks") == 3
    assert "Revision A" not in text("kept", 149.9, revision="B")


def test_a_new_revision_typesets_no_unchanged_type_and_heads_every_page(tmp_path, monkeypatch):
    bsfgeom.build(job_of(SMALL, WALL, name="Quay"), tmp_path, only=["report"])
    monkeypatch.setattr(content, "_part", lambda *_: pytest.fail("a type was typeset again"))
    for revision in "BC":
        bsfgeom.build(job_of(SMALL, WALL, name="Quay", revision=revision), tmp_path, only=["report"])
    pages = [page.extract_text() for page in pypdf.PdfReader(tmp_path / "report.pdf", strict=True).pages]
    heads = [re.findall(r"Revision (\w), [-0-9]+\. Page (\d+) of (\d+)", page) for page in pages]
    assert heads == [[("C", str(n), str(len(pages)))] for n in range(1, len(pages) + 1)]
    listed = re.search(r"C2 T2 .* (\d+)\n", pdf_text(tmp_path / "report.pdf"))
    assert "T2: C2" in pages[int(listed[1]) - 1]


def test_a_symbol_has_one_value_in_each_run_of_the_forces():
    """The cone is worked out twice: in a column that runs on, and in one that ends above the box."""
    design = design_of(ON_COLUMNS["BSF450"])
    runs = [working(*run) for run in content._runs(design.calculation.values)]
    assert sum(any(step.symbol == "c_3" for step in run) for run in runs) == 2
    assert all(len({(s.symbol, s.value) for s in run}) == len({s.symbol for s in run}) for run in runs)
