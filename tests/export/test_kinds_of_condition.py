"""Each kind of condition stands in its own place, in every output.

Most of these tests give real designs made-up conditions, so that they hold whatever the rules come to ask.
"""

import io
from dataclasses import replace

import browser as tools
import ifcopenshell
import openpyxl
import pypdf
import pypdfium2
import pytest
from ifcopenshell.util.element import get_psets
from playwright.sync_api import expect
from support import ON_BEAMS, SMALL, WALL, job_of, missing, result_of

import bsfgeom
from bsfgeom.cli import summary
from bsfgeom.export.drawings import drawing_pages
from bsfgeom.export.ifc.model import write_ifc
from bsfgeom.export.page.overview import overview
from bsfgeom.export.paper.typeset import as_pdf
from bsfgeom.export.report import forces
from bsfgeom.export.report.content import report
from bsfgeom.export.schedule.tables import as_workbook
from bsfgeom.model.calculation import Condition, Setting, Step
from bsfgeom.model.job import OnElements, Placement
from bsfgeom.model.piece_forces import force_tables
from bsfgeom.model.space import Frame
from bsfgeom.model.verdict import up_to_for_all

UP_TO = "up to a uniform span of 5200 mm"


def condition(name, value, member="", **how):
    return Condition(name, f"Words on {name} at {value}.", Step("x", value, "mm"), member, id=name, **how)


def made_up(connection, *conditions, span=None):
    """Return the connection with these conditions alone, and with this greatest span."""
    calculation = connection.design.calculation
    values = [step for step in calculation.values if step.symbol != "greatest_span"]
    if span:
        values.append(Step("greatest_span", span, "mm"))
    calculation = replace(calculation, conditions=conditions, values=values)
    return replace(connection, design=replace(connection.design, calculation=calculation))


@pytest.fixture(scope="module")
def outcome():
    """The two ends of beam B7, each on a column. End A passes only up to a span."""
    row = SMALL | {"span": 4000}
    real = bsfgeom.check(job_of(row | {"id": "A"}, row | {"id": "B"}))._outcome
    one, other = real.job.connections
    both = (
        condition("pull", 45, "beam", kind="force"),
        condition("topping", 7, "beam"),
        condition("moved", 8, "beam", reader="factory"),
        condition("props", 9, "beam", reader="erector"),
    )
    one = made_up(one, *both, condition("moment", 21, "column", kind="force"), lap(30), span=5200)
    other = made_up(other, *both, condition("moment", 22, "column", kind="force"), lap(25))
    connections = (replace(one, on=OnElements("B7", "", "K10")), replace(other, on=OnElements("B7", "", "K9")))
    return replace(real, job=replace(real.job, connections=connections))


def lap(clear):
    return condition("lap", clear, "beam", least=True, kind="departure")


def pages_of(pdf):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]


def tables_of(connections):
    return {
        table.title: [(row.force.name, row.force.value.value, row.where) for row in table.rows]
        for table in force_tables(connections)
    }


def test_each_piece_has_one_table_under_its_mark(outcome):
    assert list(tables_of(outcome.job.built).items()) == [
        ("Beam B7", [("pull", 45, "A, B")]),
        ("Column K9", [("moment", 22, "B")]),
        ("Column K10", [("moment", 21, "A")]),
    ]


def test_a_columns_rows_rise_by_level_and_then_by_face(outcome):
    places = {"roof": (6400, 1), "west": (3200, 3), "east": (3200, 1)}
    connections = [
        replace(outcome.job.built[0], id=name, on=OnElements("", "", "K1", face, level))
        for name, (level, face) in places.items()
    ]
    assert tables_of(connections)["Column K1"] == [("moment", 21, "east, west, roof")]


def test_a_beam_that_supports_another_is_one_piece_and_a_force_with_no_member_acts_on_both():
    (real,) = bsfgeom.check(job_of(ON_BEAMS["BSF225"]))._outcome.job.connections
    unmarked = made_up(real, condition("lock", 5, kind="force"))
    assert list(tables_of([unmarked])) == ["Beam at C1", "Supporting beam at C1"]

    def in_model(name, beam, support):
        placement = Placement(Frame(), (("beam", f"key of {beam}"), ("support", f"key of {support}")))
        return replace(unmarked, id=name, on=OnElements(beam, "", f"guid of {support}"), placement=placement)

    assert tables_of([in_model("upper", "R1", "L1"), in_model("lower", "L1", "G1")]) == {
        "Beam L1": [("lock", 5, "upper, lower")],
        "Beam R1": [("lock", 5, "upper")],
        "Supporting beam guid of G1": [("lock", 5, "lower")],
    }


def test_the_terminal_lists_the_kinds_apart_and_counts_no_force(outcome, capsys):
    summary.show(outcome, None)
    printed = capsys.readouterr().out
    blocks = {block.split()[0].rstrip(","): block for block in printed[printed.index("Forces on") :].split("\n\n")}
    assert "Column K9\n- moment (B): Words on moment at 22." in blocks["Forces"]
    assert blocks["Departures"].splitlines()[1:] == ["- lap (2 connections, governed by B): Words on lap at 25."]
    assert [line.split()[1] for line in blocks["Requirements"].splitlines()[1:]] == ["topping", "moved", "props"]
    assert f"A only {UP_TO}, on the 3 requirements and 1 departure above." in printed.splitlines()[-1]


def test_one_connection_has_its_span_in_the_first_and_the_last_line(outcome, capsys):
    summary.show(replace(outcome, job=replace(outcome.job, connections=outcome.job.connections[:1])), None)
    first, *_, last = capsys.readouterr().out.splitlines()
    assert f"passes {UP_TO}" in first
    assert last.startswith(f"The connection passes {UP_TO}, on")


@pytest.mark.parametrize(
    ("spans", "words"),
    [
        ((None, None), ""),
        ((5200, 5200), f" {UP_TO}"),
        ((None, 5200), f", B only {UP_TO}"),
        ((6000, 5200), f", 2 of them only up to a span (at worst B, {UP_TO})"),
    ],
)
def test_a_verdict_on_several_gives_the_shortest_span(outcome, spans, words):
    connections = [made_up(each, span=span) for each, span in zip(outcome.job.connections, spans, strict=True)]
    assert up_to_for_all(connections) == words


def test_python_and_the_json_give_the_kinds_and_the_span(outcome):
    result = bsfgeom.Result(outcome)
    limited = result["A"]
    assert repr(limited) == f"<bsfgeom.Connection 'A': BSF225 passes {UP_TO} on 3 requirements and 1 departure>"
    assert UP_TO in repr(result)
    assert (limited.greatest_span, result["B"].greatest_span) == (5200, None)
    assert [each.id for each in limited.forces] == ["pull", "moment"]
    assert [each.id for each in limited.departures] == ["lap"]
    assert [each.reader for each in limited.requirements] == ["designer", "factory", "erector"]
    listed = result.to_dict()["connections"][0]["conditions"]
    assert [each["kind"] for each in listed] == ["force", *["requirement"] * 3, "force", "departure"]
    assert [each["reader"] for each in listed] == [None, "designer", "factory", "erector", None, None]


def test_a_sheet_has_only_what_its_own_reader_has_to_do(outcome):
    (kind,) = outcome.job.types
    beam, column, joint = pages_of(as_pdf(drawing_pages(outcome.job, kind), "", outcome.job.made))
    assert "Requirements for the factory 1. Words on moved" in beam
    assert "Requirements for the erector 1. Words on props" in joint
    assert [sheet.count("Words on") for sheet in (beam, column, joint)] == [1, 0, 1]


def test_the_report_has_each_departure_once_and_the_forces_on_the_page_that_it_names(outcome):
    pages = pages_of(report(outcome.job))
    first, last = pages[0], pages[-1]
    assert f"2 of 2 connections pass, A only {UP_TO}" in first
    assert "Words on lap at 25. (2 connections, governed by B. They are A, B)" in first
    assert f"start on page {len(pages)}." in first
    assert [words in last for words in ("Beam B7", "Column K9", "Words on moment at 21")] == [True] * 3
    whole = " ".join(pages)
    assert [whole.count(f"Words on {name}") for name in ("lap", "pull", "moment", "topping")] == [1, 1, 2, 2]
    assert any(f"OK They pass, A only {UP_TO}." in page for page in pages)


def test_no_table_of_forces_is_lost_between_the_parts_of_a_long_report(outcome, monkeypatch):
    monkeypatch.setattr(forces, "ROWS_IN_A_PART", 2)
    *_, one, other = pages_of(report(outcome.job))
    assert ["Forces on the pieces" in one, "Beam B7" in one, "Column K9" in one] == [True] * 3
    assert ["Forces on the pieces" in other, "Column K10" in other] == [False, True]


def test_the_longest_shear_diagram_stays_within_the_margins(outcome):
    diagram = " / ".join(f"{x * 100.5:g}:{-1234.56 + x:g}" for x in range(200))
    connection = outcome.job.connections[0]
    calculation = connection.design.calculation
    calculation = replace(calculation, settings=(*calculation.settings, Setting("shear_diagram", diagram, "", True)))
    connection = replace(connection, design=replace(connection.design, calculation=calculation))
    pdf = report(replace(outcome.job, connections=(connection,)))
    (number,) = (number for number, page in enumerate(pages_of(pdf)) if "shear_diagram" in page)
    assert diagram.replace(" ", "") in pages_of(pdf)[number].replace(" ", "")
    page = pypdfium2.PdfDocument(pdf)[number]
    text = page.get_textpage()
    right_margin = page.get_width() - 17 * 72 / 25.4
    assert max(text.get_charbox(index)[2] for index in range(text.count_chars())) < right_margin


def test_the_workbook_has_a_sheet_of_forces_and_one_of_departures(outcome):
    book = openpyxl.load_workbook(io.BytesIO(as_workbook(outcome.job)))
    rows = {sheet.title: list(sheet.iter_rows(min_row=2, values_only=True)) for sheet in book}
    assert rows["Connections"][0][4:] == (
        f"passes {UP_TO}, on these requirements: topping 7 mm; moved 8 mm; props 9 mm",
        "lap 30 mm",
    )
    assert [row[:5] for row in rows["Forces"]] == [
        ("Beam B7", "A, B", "pull", 45, "mm"),
        ("Column K9", "B", "moment", 22, "mm"),
        ("Column K10", "A", "moment", 21, "mm"),
    ]
    assert [row[:6] for row in rows["Departures"]] == [("lap", 25, "mm", "B", "Words on lap at 25.", "A, B")]


def test_each_half_in_the_ifc_has_the_forces_on_its_own_member(outcome, tmp_path):
    write_ifc(outcome.job, tmp_path / "model.ifc", "IFC4")
    model = ifcopenshell.open(tmp_path / "model.ifc")
    beam, column = (get_psets(half) for half in model.by_type("IfcElementAssembly") if half.Name == "A")
    assert beam["bsfgeom_Forces"].keys() == {"id", "pull"}
    assert (column["bsfgeom_Forces"].keys(), column["bsfgeom_Forces"]["moment"]) == ({"id", "moment"}, "21 mm")
    facts = beam["bsfgeom_Connection"]
    assert (facts["Verdict"], facts["Departures"]) == (f"passes {UP_TO}", "lap 30 mm")
    assert facts["Conditions"] == "topping 7 mm; moved 8 mm; props 9 mm"


def test_the_page_shows_the_kinds_apart(outcome, tmp_path):
    if not tools.chromium_path():
        missing("Chromium is not installed")
    (tmp_path / "index.html").write_text(overview(outcome.job, ()), "utf-8")
    with tools.chromium() as browser:
        page = browser.new_page()
        page.goto((tmp_path / "index.html").as_uri())
        expect(page.locator("#badge")).to_have_text(f"Passes {UP_TO} on conditions")
        expect(page.locator("#totals")).to_contain_text(f"A only {UP_TO}")
        expect(page.locator("#list tbody tr").first).to_contain_text("OK, 4 cond.up to a span of 5200 mm")
        expect(page.locator("#requirements summary")).to_have_text("3 requirements: topping 7 mmmoved 8 mmprops 9 mm")
        expect(page.locator("#job-departures li")).to_contain_text(["Words on lap at 25."])
        expect(page.locator("#forces th:first-child")).to_have_text(["Beam B7", "Column K10"])
        expect(page.locator("#verdict")).not_to_contain_text("moment")


def kinds_of(row, **changes):
    return {each["id"]: (each["kind"], each["reader"]) for each in result_of(row, **changes)["conditions"]}


def test_what_the_input_relaxes_goes_to_whoever_can_answer_for_it():
    found = kinds_of(SMALL, span=4000, gap=25, cover_allowance=5, gamma_c=1.4, bond="good", joint_tension=40)
    expected = {
        "gap_tolerance": ("requirement", "erector"),
        "cover_allowance": ("requirement", "factory"),
        "joint_tension": ("requirement", "designer"),
        "gamma_c": ("departure", None),
        "beam_bond": ("departure", None),
    }
    assert expected.items() <= found.items()


def test_a_wall_joint_loads_both_walls_and_asks_the_erector_for_its_grout():
    found = kinds_of(WALL)
    assert found["wall_reinforcement"] == ("force", None)
    assert found["grout_strength"] == ("requirement", "erector")
    assert found["crack_width"] == ("requirement", "designer")
    assert list(tables_of(bsfgeom.check(job_of(WALL))._outcome.job.built)) == ["Wall A at C1", "Wall B at C1"]
