"""Drawings, read back from their DXF entities."""

import itertools
import re

import ezdxf
import numpy as np
import pytest
import sweep
from ezdxf import bbox
from ezdxf.render.hatching import hatch_entity
from pytest import approx
from support import ON_BEAMS, ON_COLUMNS, ROOT, WALL, bars_of, design_of, job_of, pdf_text

import bsfgeom
from bsfgeom import jobs
from bsfgeom.export.drawings import drawing_pages
from bsfgeom.export.palette import bar_colour
from bsfgeom.export.paper.canvas import Measure, Stroke, Text, overlap
from bsfgeom.export.paper.frame import FRAME
from bsfgeom.export.paper.hidden import Screen
from bsfgeom.export.paper.linework import linework
from bsfgeom.inputs.read import read_input

FILES = ["drawings/T1.dxf", "drawings/T2.dxf", "drawings/T3.dxf", "schedule.dxf"]


def box(entity):
    extents = bbox.extents([entity], fast=True)
    return (*extents.extmin.vec2, *extents.extmax.vec2)


def flattened(document):
    for entity in document.modelspace():
        yield from document.blocks[entity.dxf.geometry] if entity.dxftype() == "DIMENSION" else [entity]


def layout_faults(path):
    entities = list(flattened(ezdxf.readfile(path)))
    frames = [box(e) for e in entities if e.dxf.layer == "FRAME" and e.dxftype() == "LWPOLYLINE"]
    boxes = [(e, box(e)) for e in entities]
    outside = [
        e
        for e, b in boxes
        if not any(
            f[0] - 0.01 <= b[0] and f[1] - 0.01 <= b[1] and b[2] <= f[2] + 0.01 and b[3] <= f[3] + 0.01 for f in frames
        )
    ]
    texts = [(e.plain_text(), b) for e, b in boxes if e.dxftype() in ("TEXT", "MTEXT")]
    assert len(texts) > 50
    return outside + [(a, b) for (a, one), (b, other) in itertools.combinations(texts, 2) if overlap(one, other)]


@pytest.mark.parametrize("name", FILES)
def test_no_text_lies_on_text_and_nothing_outside_the_frame(mixed, name):
    assert layout_faults(mixed / name) == []


def test_long_ids_and_imperial_figures_fit_too(tmp_path):
    rows = [ON_COLUMNS["BSF1100"] | {"id": f"{i} " + "W" * 116} for i in range(12)]
    bsfgeom.build(
        job_of(*rows, name="Måløy " * 33, revision="W" * 12, units="imperial"), tmp_path, only=["drawings", "report"]
    )
    assert layout_faults(tmp_path / "drawings" / "T1.dxf") == []
    drawn, report = pdf_text(tmp_path / "drawings" / "T1.pdf"), " ".join(pdf_text(tmp_path / "report.pdf").split())
    assert all(words in drawn for words in ("Dimensions in inches", "39.37", "23.62", "Eurocode 2"))
    assert all(words in report for words in ("247.3 kip (1100 kN)", "The design is to Eurocode 2"))


@pytest.mark.parametrize(
    "row",
    [
        # Seeds of all three kinds that pass. A connection that is refused has no drawings.
        *(sweep.random_connection(seed)[0] for seed in (102, 103, 104, 106, 108, 113, 120, 123)),
        WALL | {"joint_length": 29_000, "shear_parallel": 700},
        ON_BEAMS["BSF450"],
    ],
)
def test_any_connection_lays_itself_out(row):
    job = jobs.check(read_input(job_of(row)), jobs.Options()).job
    assert job.types, job.failed[0].design.reason
    pages = drawing_pages(job, job.types[0])
    assert pages
    for page in pages:
        assert page.canvas.bounds() == approx(FRAME)
        assert not [pair for pair in itertools.combinations(page.canvas.taken, 2) if overlap(*pair)]


@pytest.mark.parametrize("name", FILES)
def test_files_are_sound_and_print_true_dimensions(mixed, name):
    document = ezdxf.readfile(mixed / name)
    auditor = document.audit()
    assert (auditor.errors, auditor.fixes, document.units) == ([], [], 4)
    dimensions = document.modelspace().query("DIMENSION")
    assert len(dimensions) > 20
    for dimension in dimensions:
        (text,) = document.blocks[dimension.dxf.geometry].query("TEXT")
        *prefix, figure = text.dxf.text.split()[-1].split("=")
        assert float(figure) == approx(dimension.get_measurement() * dimension.override().get("dimlfac"), abs=0.51)
        if prefix and "×" in prefix[0]:
            assert np.prod([float(v) for v in prefix[0].split("×")]) == approx(float(figure))
    assert len(document.layouts) - 1 == len(document.modelspace().query("LWPOLYLINE[layer=='FRAME']"))


def test_the_sheets_hold_what_a_factory_needs(mixed):
    space, words = ezdxf.readfile(mixed / "drawings" / "T1.dxf").modelspace(), pdf_text(mixed / "drawings" / "T1.pdf")
    full_size = {
        round(d.get_measurement(), 1)
        for d in space.query("DIMENSION")
        if d.dxf.text.endswith("<>") and "=" not in d.dxf.text
    }
    assert {300, 450, 135, 30, 100, 198, 40, 340, 20, 215, 80} <= full_size
    assert {38 + 16, 38 + 10} <= {round(arc.dxf.radius) for arc in space.query("ARC[layer=='BARS']")}
    hatches = space.query("HATCH[layer=='HATCH']")
    assert len(hatches) == 3
    assert all(len(list(hatch_entity(hatch))) > 50 for hatch in hatches)
    for title in (
        "Elevation",
        "Plan",
        "Order of assembly",
        "Design load 225 kN",
        "Section A-A",
        "Section B-B",
        "Isometric",
        "Assembled joint",
        "Assumed",
        "Checked",
    ):
        assert title in words
    leaders = [tuple(line.dxf.start.vec2) for line in space.query("LINE[layer=='LEADERS']")]
    labelled = {
        t.dxf.text
        for t in space.query("TEXT")
        if re.fullmatch(r"[A-Z][0-9][a-z]?", t.dxf.text)
        and any(x == t.dxf.align_point.x for x, _ in leaders if t.dxf.hasattr("align_point"))
    }
    (first, *_) = bsfgeom.check(job_of(ON_COLUMNS["BSF225"])).to_dict()["connections"]
    assert labelled == {item["mark"] for item in first["bars"] + first["parts"]}


@pytest.mark.parametrize(("depth", "expected"), [(5, [[-10, 0], [8, 20]]), (-5, [[-10, 20]])])
def test_an_edge_is_hidden_only_behind_a_face(depth, expected):
    screen = Screen(np.array([[[0, 0, 0], [10, 0, 0], [0, 10, 0]]], dtype=float))
    assert screen.visible([np.array([[[-10, 2, depth], [20, 2, depth]]], dtype=float)])[0][..., 0] == approx(
        np.array(expected), abs=0.05
    )


@pytest.mark.parametrize("row", [ON_COLUMNS["BSF450"], ON_BEAMS["BSF700"]])
def test_a_saddle_is_pointed_at_on_its_axis(row):
    """Its edge may be that of the saddle beside it."""
    design, seen = design_of(row), set()
    for members, view in [(s.members, v) for s in design.sheets for v in s.views if not v.plain]:
        work = linework(design.share, members, view)
        for bar in (bar for bar in design.bars if bar.shape.code == "99" and bar.mark in work.anchors):
            line = bar.polylines[0] @ work.eye.axes[:2].T
            points = np.concatenate([np.linspace(a, b, 200) for a, b in itertools.pairwise(line)])
            off = np.linalg.norm(work.anchors[bar.mark][:, None] - points, axis=2).min(axis=1)
            assert off.max() < bar.diameter / 4, (view.title, bar.mark)
            seen.add(bar.mark[:2])
    assert seen >= {"P3", "P4"}


def test_the_levels_in_a_supporting_beam_say_what_they_lead_to():
    design = design_of(ON_BEAMS["BSF300"])
    chain = next(d for d in design.sheets[1].views[0].dimensions if any("H1" in name for name in d.names))
    levels = {name.split("to ")[-1]: point[2] for name, point in zip(chain.names, chain.points, strict=False)}
    hangers = bars_of(design, "H1", "H2")
    assert design.ok and hangers
    for bar in hangers:
        (level,) = (z for name, z in levels.items() if bar.mark in name)
        assert level == approx(bar.polylines[0][:, 2].max(), abs=0.5)


def test_a_wall_sheet_gives_the_consistency_of_its_own_mortar_alone():
    assert design_of(WALL, mortar="flowable").ok and design_of(WALL, mortar="thixotropic").ok
    notes = {m: str(design_of(WALL, mortar=m).notes) for m in ("flowable", "thixotropic")}
    assert [("550 mm" in text, "130 mm" in text) for text in notes.values()] == [(True, False), (False, True)]


@pytest.fixture(scope="module")
def crowded():
    sizes = {"beam_width": 800, "beam_height": 1200, "support_width": 1050, "support_height": 1400}
    job = jobs.check(read_input(job_of({"kind": "beam-beam", "load": 686.8, **sizes})), jobs.Options()).job
    return drawing_pages(job, job.types[0])


def test_two_figures_side_by_side_do_not_read_as_one(crowded):
    for page in crowded:
        figures = [mark.text for mark in page.canvas.marks if isinstance(mark, Measure)]
        for a, b in itertools.permutations(figures, 2):
            k = a.upright
            if k == b.upright and abs(a.box[1 - k] - b.box[1 - k]) < 1 and a.box[k] < b.box[k]:
                assert b.box[k] - a.box[k + 2] > 1.2, (a.words, b.words)


def test_a_warning_names_only_the_bars_of_its_sheet(crowded):
    beam, support, _ = (" ".join(m.words for m in page.canvas.marks if isinstance(m, Text)) for page in crowded)
    assert "P3a, P3b, P3c: a mandrel above" in beam
    assert ". H2: a mandrel above" in support


@pytest.mark.parametrize("name", ["node", "prestressed", "gerber", "beam_to_beam"])
def test_each_bar_has_a_leader_that_runs_through_no_other_dot(name):
    job = jobs.check(read_input(ROOT / "examples" / f"{name}.toml"), jobs.Options()).job
    assert job.types and not job.failed
    for kind in job.types:
        for sheet, page in zip(kind.design.sheets, drawing_pages(job, kind), strict=True):
            marks = page.canvas.marks
            dotted = (a for a, b in itertools.pairwise(marks) if getattr(b, "radius", 0) == 0.15)
            leaders = np.array([mark.points for mark in dotted if isinstance(mark, Stroke)])
            for one, other in itertools.permutations(leaders, 2):
                assert np.linalg.norm(np.linspace(*one, 400) - other[1], axis=1).min() > 0.45, sheet.title
            labels = {mark.words for mark in marks if isinstance(mark, Text) and mark.align == "centre"}
            assert {bar.mark for bar in kind.design.bars if bar.member in sheet.members and sheet.lists} <= labels


def test_a_section_shows_a_link_that_it_cuts_along_with_no_bar_end():
    design = jobs.check(read_input(ROOT / "examples" / "prestressed.toml"), jobs.Options()).job.types[0].design
    work = linework(design.share, ["beam"], design.sheets[0].views[1])
    colours = {bar_colour(bar) for bar in design.bars if bar.sprung}
    assert colours
    assert [m for m in work.marks if m.colour in colours and getattr(m, "radius", 99) == approx(5)] == []


def test_a_wall_sheet_gives_the_greatest_of_each_load(tmp_path):
    wall = WALL | {"boxes": 9, "tension": 0, "shear_parallel": 0, "shear_perpendicular": 0}
    rows = wall | {"shear_parallel": 60}, wall | {"tension": 15, "shear_perpendicular": 10}
    bsfgeom.build(job_of(*rows), tmp_path, only=["drawings"])
    heading = "tension 15 kN, shear parallel 60 kN, shear perpendicular 10 kN (ULS; each the greatest, not together)"
    assert heading in " ".join(pdf_text(tmp_path / "drawings" / "T1.pdf").split())


@pytest.mark.parametrize(("box", "length"), [("VS-Box EASYFILL", 160), ("VS-Slim-Box EASYFILL", 200)])
def test_a_wall_sheet_enlarges_one_pair_of_boxes(tmp_path, box, length):
    row = WALL | {"box": box, "tension": 0, "shear_parallel": 10, "shear_perpendicular": 0}
    design = design_of(row)
    (sheet,) = design.sheets
    work = linework(design.share, sheet.members, next(view for view in sheet.views if view.parts))
    assert (work.box[3] - work.box[1], sorted(work.anchors)) == (approx(length), ["U1", "U2"])
    bsfgeom.build(job_of(row), tmp_path, only=["drawings"])
    assert "One pair of boxes" in pdf_text(tmp_path / "drawings" / "T1.pdf")
