"""The report stays on its pages, as PDFium measures them, and a symbol has one meaning in each block."""

import re
import tomllib

import pypdfium2
import pytest
import sweep
import sweep_elements
from support import CASES, ON_COLUMNS, SMALL, design_of, job_of, pdf_text

import bsfgeom
from bsfgeom.export.display import Display
from bsfgeom.export.report.lines import Lines
from bsfgeom.model.calculation import Step

MM = 72 / 25.4
SIDE, FOOT = 18, 18  # the margins, in mm
FAR = 1e5
PLAY = 1.5  # for brackets and accents that stand out of their line
FOOTER = re.compile(r"bsfgeom[\w.]+Aqualifiedengineermustreviewthiscalculation\.(Summary|Failure|Forces|T\d+)")
LONG_CHECK = tomllib.loads((CASES / "pieces" / "long_check.toml").read_text())["connection"][0]


def overruns(path):
    """Each page with a letter in a side margin or off its top, or with more than its footer in the bottom margin."""
    found = []
    for number, page in enumerate(pypdfium2.PdfDocument(path), 1):
        (width, height), text = page.get_size(), page.get_textpage()
        left, right, top, foot = (SIDE - PLAY) * MM, width - (SIDE - PLAY) * MM, height - 4 * MM, (FOOT - PLAY) * MM
        margins = [(-FAR, -FAR, left, FAR), (right, -FAR, FAR, FAR), (-FAR, top, FAR, FAR)]
        outside = "".join("".join(text.get_text_bounded(*margin) for margin in margins).split())
        footer = "".join(text.get_text_bounded(-FAR, -FAR, FAR, foot).split())
        if outside or not FOOTER.fullmatch(footer):
            found.append((number, outside[:60], footer[:200]))
    return found


def report_of(folder, *rows, **project):
    result = bsfgeom.build(job_of(*rows, standardise=0, **project), folder, only=["report"])
    assert any(connection.ok for connection in result)
    return folder / "report.pdf"


def test_the_long_check_can_be_read(tmp_path):
    report = report_of(tmp_path, LONG_CHECK)
    assert overruns(report) == []
    text = " ".join(pdf_text(report).split())
    assert text.count("end face to the end of these tails") == 1
    assert text.count("where these strands count from") == 2  # along the tails, and beyond them
    assert "1337 kN / 1346 kN = 0.99" in text


@pytest.mark.parametrize(("units", "first"), [("metric", 0), ("imperial", 200)])
def test_no_page_of_a_sweep_runs_over(tmp_path, units, first):
    rows = [sweep.random_connection(seed)[0] for seed in range(first, first + 8)]
    for seed in range(first, first + 5):
        for row in sweep_elements.random_element(seed)[1]:
            rows.append(row | {key: f"{row[key]}{seed}" for key in ("beam_mark", "column_mark") if key in row})
    assert overruns(report_of(tmp_path, *rows, units=units)) == []


def test_a_longer_check_and_long_names_stay_on_the_page(tmp_path):
    mixed = {
        "strands": "6x12.7@55 + 4x15.2@110 + 2x9.3@160",
        "main_bars": "2x20",
        "beam_width": 500,
        "beam_height": 900,
    }
    wordy = [SMALL | {"id": "W" * 119 + end, "combination": "M" * 120} for end in "AB"]
    failing = SMALL | {"id": "X" * 120, "load": 1200}
    report = report_of(tmp_path, LONG_CHECK | mixed, *wordy, failing, name="N" * 200, units="imperial")
    assert overruns(report) == []


def blocks(design):
    lines, calculation = Lines(Display()), design.calculation
    yield lines.materials(calculation.materials)
    yield lines.block(calculation.values)
    yield from (lines.block((check.demand, check.capacity)) for check in calculation.checks if not check.yes_or_no)


@pytest.mark.parametrize("seed", range(10))
def test_each_block_gives_a_symbol_once(seed):
    designs = sweep_elements.designs_of(sweep_elements.designed(sweep_elements.random_element(seed)[1]))
    for design in [*designs, design_of(LONG_CHECK), design_of(ON_COLUMNS["BSF450"])]:
        assert design.ok, design.reason
        for block in blocks(design):
            symbols = [line["symbol"] for line in block["given"] + block["worked"] if "symbol" in line]
            assert len(symbols) == len(set(symbols))


def test_two_values_get_an_index_and_a_symbol_that_was_reused_is_stated_again():
    def twice(term, symbol):
        return Step(symbol, 2 * term.value, "mm", "", "2 * a", (term,))

    one, two, other = (Step("a", value, "mm") for value in (1, 2, 3))
    lines = Lines(Display())
    block = lines.block([twice(one, "b"), twice(two, "c")])
    assert [(line["symbol"], line["result"]) for line in block["given"]] == [('a_"I"', "1 mm"), ('a_"II"', "2 mm")]
    assert [line["formula"] for line in block["worked"]] == ['2 dot a_"I"', '2 dot a_"II"']

    lines = Lines(Display())
    given = [lines.block([twice(term, "b")])["given"] for term in (one, one, other, one)]
    assert [[line["result"] for line in each] for each in given] == [["1 mm"], [], ["3 mm"], ["1 mm"]]
