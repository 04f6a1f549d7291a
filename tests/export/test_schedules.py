"""A bender gets the model's bars back from the schedule and from BVBS, and all files agree."""

import csv
import json
import math
import re
import subprocess
from collections import Counter
from itertools import pairwise

import ezdxf
import ifcopenshell
import numpy as np
import openpyxl
import pypdf
import pytest
from conftest import MIXED
from ifcopenshell.util.element import get_psets
from PIL import Image
from pytest import approx
from support import CASES, ON_COLUMNS, SMALL, external, job_of, pdf_text, program

import bsfgeom
from bsfgeom import jobs
from bsfgeom.export.display import Display
from bsfgeom.export.paper.canvas import Curve
from bsfgeom.export.schedule import pictures
from bsfgeom.export.schedule.sketch import sketch
from bsfgeom.inputs.read import read_input

SAMPLES = 60


@pytest.fixture(scope="module")
def shapes():
    schedule = jobs.check(read_input(MIXED), jobs.Options()).job.schedule
    assert schedule
    return {row.mark: row.shape for row in schedule}


def bent(moves):
    """Feed and bend. A move is a length, or a bend: (centre radius, degrees, degrees rolled first)."""
    points, ahead, side = [np.zeros(3)], np.array([1.0, 0, 0]), np.array([0, 1.0, 0])
    for move in moves:
        if not isinstance(move, tuple):
            points.append(points[-1] + move * ahead)
            continue
        radius, turn, roll = move[0], math.radians(move[1]), math.radians(move[2])
        side = side * math.cos(roll) + np.cross(ahead, side) * math.sin(roll)
        start = points[-1]
        points += [
            start + radius * (ahead * math.sin(a) + side * (1 - math.cos(a))) for a in np.linspace(0, turn, 90)[1:]
        ]
        ahead, side = ahead * math.cos(turn) + side * math.sin(turn), side * math.cos(turn) - ahead * math.sin(turn)
    return np.array(points)


def signature(points):
    """Its length, and the distances between points at equal steps along it: the same however it is turned."""
    along = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))])
    even = np.column_stack([np.interp(np.linspace(0, along[-1], SAMPLES), along, points[:, k]) for k in range(3)])
    return np.append(np.linalg.norm(even[:, None] - even, axis=2), along[-1])


def differs(points, shape):
    return np.abs(signature(points) - signature(shape.line.polyline(0.01))).max()


def from_legs(legs, turns, inner, d):
    """Outer legs, as BS 8666 and BVBS measure them."""
    into = [0, *((inner + d) * math.tan(math.radians(min(abs(turn), 90)) / 2) for turn in turns), 0]
    moves = [legs[0] - into[0] - into[1]]
    for i, turn in enumerate(turns, 1):
        moves += [(inner + d / 2, abs(turn), 180 * (turn * turns[max(i - 2, 0)] < 0)), legs[i] - into[i] - into[i + 1]]
    return bent(moves)


def from_letters(code, d, s, flat):
    if code == "00":
        return bent([s["A"]])
    if code == "21":
        return from_legs([s["A"], s["B"], s["C"]], [90, 90], s["r"], d)
    if code != "99":
        end = 90 if code == "51" else 135
        return from_legs([s["C"], s["B"], s["A"], s["B"], s["A"], s["D"]], [end, 90, 90, 90, end], s["r"], d)
    crown, large, y = s["r1"] + d / 2, s["r2"] + d / 2, (s["B"] - d) / 2
    drop = s["A"] - d - crown
    splay = math.degrees(math.atan2(y, drop) - math.asin(crown / math.hypot(y, drop)))
    leg, tail = math.sqrt(y**2 + drop**2 - crown**2) - large, s["C"] - d / 2 - large
    ends = [tail] if "D" not in s else [tail - s["r3"] - d, (s["r3"] + d / 2, 90, 0), s["D"] - s["r3"] - d]
    half = bent([(crown, 90 - splay, 0), leg, (large, 90, 180 if flat else 90), *ends])
    return np.vstack([half[:0:-1] * (-1, 1, 1), half])


def printed_rows(path):
    """Each row of schedule.dxf as its cells, found from the table's rules and the texts between them."""
    space = ezdxf.readfile(path).modelspace()
    texts = [(t.get_placement()[1], t.dxf.text) for t in space.query("TEXT")]
    rules = [(e.dxf.start, e.dxf.end) for e in space.query("LINE[layer=='TABLE']") if e.dxf.start.x == e.dxf.end.x]
    rows = {}
    for top, foot in rules:
        rows.setdefault((top.x // 440, top.y, foot.y), []).append(top.x)
    for (_, top, foot), edges in rows.items():
        cells = [" ".join(words for p, words in texts if a < p.x < b and foot < p.y < top) for a, b in pairwise(edges)]
        if len(cells) == 12 and cells[0].isdigit():
            yield cells


def test_each_bar_comes_back_from_its_printed_dimensions(mixed, shapes):
    rows = list(printed_rows(mixed / "schedule.dxf"))
    assert {row[8] for row in rows} == {"00", "21", "51", "52", "99"}
    assert [row[0] for row in rows] == list(shapes)
    for mark, _, _, size, _, cut, _, _, code, _, printed, _ in rows:
        letters = {key: float(value) for key, value in re.findall(r"(\w+)=([0-9]+(?:\.[0-9])?)", printed)}
        points = from_letters(code, float(size[1:]), letters, "Flat" in printed)
        assert differs(points, shapes[mark]) < 2.5, mark
        assert signature(points)[-1] == approx(float(cut), abs=2.5)


def read_bvbs(line, slack=0):
    body, checksum = re.fullmatch(r"(BF[23]D@H.*@C)([0-9]+)@", line).groups()
    assert int(checksum) == 96 - sum(body.encode("ascii")) % 32
    head, _, geometry = body[6:-1].partition("@G")
    fields = [field for field in head.split("@") if field]
    assert [field[0] for field in fields] == list("jriplnedgsv")
    header, moves = (
        {field[0]: field[1:] for field in fields},
        [(field[0], float(field[1:])) for field in geometry.split("@") if field],
    )
    if not {"l", "w"} <= {letter for letter, _ in moves}:
        return header, None
    d, inner = float(header["d"]), float(header["s"]) / 2
    feeds, total, side = [], 0, 0
    for (letter, size), (_, turn) in zip(*[iter(with_radii_joined(moves))] * 2, strict=True):
        radius = size if letter == "r" else inner
        into = 0 if letter == "r" else (inner + d) * math.tan(math.radians(min(abs(turn), 90)) / 2)
        if letter == "l":
            feeds.append(size - into + (feeds.pop() if feeds else 0))
        if turn:
            feeds += [(radius + d / 2, abs(turn), 180 * (turn * side < 0)), -into]
            side = turn
        else:
            feeds.append(0)
        total += size
    assert moves[-1] == ("w", 0)
    assert "r" in dict(moves) or total == approx(float(header["l"]), abs=slack)
    return header, bent(feeds)


def with_radii_joined(moves):
    """Without the kink that closes a radius element, which is 0 in ours, so that sizes and turns alternate."""
    return [move for i, move in enumerate(moves) if not (move[0] == "w" == moves[i - 1][0])]


def test_each_bar_comes_back_from_its_bvbs_line(mixed, shapes):
    *lines, rest = (mixed / "bars.abs").read_bytes().decode("ascii").split("\r\n")
    assert (len(lines), rest) == (len(shapes), "")
    for header, points in map(read_bvbs, lines):
        shape = shapes[header["p"]]
        if not shape.flat:
            assert (points, int(header["l"])) == (None, round(shape.cut_length))
        else:
            assert differs(points, shape) < 1.5, header


def test_real_bvbs_lines_pass_the_same_reader():
    read = [read_bvbs(line, slack=10) for line in external("reference/bvbs_examples.abs").read_text().split()]
    assert len(read) == 12
    assert signature(read[0][1])[-1] == approx(400 + 600 - 2 * 36 + math.pi / 2 * 30, abs=0.05)


def test_cut_lengths_agree_with_the_formulas_of_bs_8666(mixed):
    rows = [
        row
        for row in csv.DictReader((mixed / "schedule.csv").read_text("utf-8-sig").splitlines())
        if row["shape_code"] in ("21", "51")
    ]
    assert len(rows) > 4
    for row in rows:
        a, b, c, r, d = (float(row[key]) for key in ("A", "B", "C", "r", "diameter"))
        formula = a + b + c - r - 2 * d if row["shape_code"] == "21" else 2 * (a + b + c) - 2.5 * r - 5 * d
        assert float(row["cut_length"]) == approx(formula, abs=0.5 * d + 0.5 * r)


def test_counts_diameters_lengths_and_masses_agree_in_every_file(mixed):
    result, counts, expected = json.loads((mixed / "result.json").read_text()), Counter(), {}
    for connection in result["connections"]:
        for bar in connection["bars"]:
            counts[bar["schedule_mark"]] += bar["count"] * connection["quantity"]
            expected[bar["schedule_mark"]] = [
                counts[bar["schedule_mark"]],
                bar["diameter"],
                bar["cut_length"],
                bar["mass"],
            ]
            assert bar["mass"] == approx(7850e-9 * math.pi / 4 * bar["diameter"] ** 2 * bar["cut_length"])
    model = ifcopenshell.open(mixed / "model.ifc")
    bars = model.by_type("IfcReinforcingBar")
    tags, book = Counter(bar.Tag for bar in bars), openpyxl.load_workbook(mixed / "schedule.xlsx")
    lines = [read_bvbs(line) for line in (mixed / "bars.abs").read_text().splitlines()]
    files = {
        "ifc": [
            (
                b.Tag,
                tags[b.Tag],
                b.NominalDiameter,
                b.BarLength,
                get_psets(b)["Qto_ReinforcingElementBaseQuantities"]["Weight"],
            )
            for b in bars
        ],
        "dxf": [(r[0], r[2], r[3][1:], r[5], r[6]) for r in printed_rows(mixed / "schedule.dxf")],
        "xlsx": [(r[0], r[2], r[3], r[5], r[6]) for r in book["Bars"].iter_rows(min_row=2, values_only=True)],
        "csv": [
            (r[0], r[2], r[3], r[5], r[6])
            for r in list(csv.reader((mixed / "schedule.csv").read_text("utf-8").splitlines()))[1:]
        ],
        "bvbs": [
            (h["p"], h["n"], h["d"], h["l"] if points is None else signature(points)[-1], h["e"]) for h, points in lines
        ],
    }
    for name, rows in files.items():
        assert {str(mark) for mark, *_ in rows} == expected.keys(), name
        for mark, *figures in rows:
            assert (np.abs(np.array(figures, dtype=float) - expected[str(mark)]) <= (0, 0, 1, 0.006)).all(), (
                name,
                mark,
            )
    assert len(book["Bars"]._images) == len(expected)
    assert ("BSF225 knife", 2, 14.4, 28.8) in book["Order"].iter_rows(values_only=True)
    assert f"{sum(count * mass for count, _, _, mass in expected.values()):.2f}" in pdf_text(mixed / "schedule.pdf")


def test_the_files_say_what_is_left_out(mixed):
    assert "(1 failing left out)" in (mixed / "bars.abs").read_text()
    assert "Left out, since they fail their checks: Too-heavy" in pdf_text(mixed / "schedule.pdf")
    model = ifcopenshell.open(mixed / "model.ifc")
    assert "Too-heavy" in model.by_type("IfcProject")[0].Description


def test_a_sketch_shows_the_whole_leg_of_a_saddle_from_the_side(shapes):
    for shape in (shape for shape in shapes.values() if shape.code == "99" and not shape.flat):
        marks = [mark for mark in sketch(shape, Display()).marks if getattr(mark, "layer", "") == "SKETCH"]
        points = np.vstack([[m.at(k / 8) for k in range(9)] if isinstance(m, Curve) else m.points for m in marks])
        width, height = np.ptp(points[points[:, 0] > 57], axis=0)
        long, _, high = np.ptp(shape.line.polyline(0.1), axis=0)
        assert height / width == approx(high / long, rel=0.02)


def test_a_flat_hanger_has_geometry_and_no_straight_too_short_to_grip(tmp_path):
    bsfgeom.build(CASES / "flat_hanger.toml", tmp_path, only=["bvbs"])
    shapes = {r.mark: r.shape for r in jobs.check(read_input(CASES / "flat_hanger.toml"), jobs.Options()).job.schedule}
    read = {header["p"]: points for header, points in map(read_bvbs, (tmp_path / "bars.abs").read_text().splitlines())}
    hangers = [mark for mark, shape in shapes.items() if shape.code == "99" and shape.flat]
    assert hangers
    for mark in hangers:
        assert differs(read[mark], shapes[mark]) < 2.5
        assert f"@p{mark}@l{round(shapes[mark].cut_length)}@" in (tmp_path / "bars.abs").read_text()
        straights = [s.length for s in shapes[mark].line.segments[1:-1] if not hasattr(s, "radius")]
        assert min(straights, default=math.inf) >= 4 * shapes[mark].diameter


def test_schedules_say_what_they_borrow_and_how_many_marks_there_are(mixed, shapes):
    book = openpyxl.load_workbook(mixed / "schedule.xlsx")
    cells = " ".join(str(cell) for sheet in book for row in sheet.iter_rows(values_only=True) for cell in row)
    for text in (" ".join(pdf_text(mixed / "schedule.pdf").split()), cells):
        assert "BS 8666" in text
        assert f"bars.abs holds {len(shapes)} marks" in text


def test_libreoffice_prints_whole_sketches_with_the_project_on_each_page(tmp_path):
    given = {"project": {"name": "Quay & 7", "revision": "C"}}
    (tmp_path / "park.csv").write_bytes(b"".join((CASES / "car_park.csv").read_bytes().splitlines(True)[:5]))
    (tmp_path / "park.toml").write_text("[project]\n" + "".join(f'{k} = "{v}"\n' for k, v in given["project"].items()))
    bsfgeom.build(tmp_path / "park.csv", tmp_path / "out", only=["schedule"])
    sheet = openpyxl.load_workbook(tmp_path / "out" / "schedule.xlsx")["Bars"]
    assert sheet._images
    for image in sheet._images:
        assert (image.anchor.to.row, image.anchor.to.col) == (image.anchor._from.row, image.anchor._from.col)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("soffice"), profile, "--headless", "--convert-to", "pdf", "--outdir", tmp_path]
    subprocess.run([*command, tmp_path / "out" / "schedule.xlsx"], check=True, capture_output=True)
    for page in pypdf.PdfReader(tmp_path / "schedule.pdf").pages:
        assert re.search(r"Quay & 7.*\bC\b", page.extract_text())
        assert "###" not in page.extract_text()


def sketches_in(folder):
    """Each mark's picture."""
    sheet = openpyxl.load_workbook(folder / "schedule.xlsx")["Bars"]
    return {sheet.cell(picture.anchor._from.row + 1, 1).value: picture.ref for picture in sheet._images}


def test_a_rebuilt_workbook_draws_only_its_new_marks_and_shows_each_its_own(tmp_path, monkeypatch):
    rows, drawn, as_pngs = [SMALL | {"id": "A"}, ON_COLUMNS["BSF450"] | {"id": "B"}], [], pictures.as_pngs
    monkeypatch.setattr(pictures, "as_pngs", lambda svgs, made: drawn.append(len(svgs)) or as_pngs(svgs, made))
    bsfgeom.build(job_of(rows[1], standardise=0), tmp_path, only=["schedule"])
    first = sketches_in(tmp_path)
    assert first
    bsfgeom.build(job_of(*rows, standardise=0), tmp_path, only=["schedule"])
    reused = sketches_in(tmp_path)
    (tmp_path / "schedule.xlsx").write_bytes(b"edited, and no workbook")
    bsfgeom.build(job_of(*rows, standardise=0), tmp_path, only=["schedule"])
    assert drawn == [len(first), len(reused.keys() - first.keys()), len(reused)]
    for mark, anew in sketches_in(tmp_path).items():
        Image.open(reused[mark]).verify()
        assert reused[mark].getvalue() == anew.getvalue()
