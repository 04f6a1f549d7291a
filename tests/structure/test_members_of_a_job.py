"""Rows, or a model, become beams, columns and walls that own their ends and nodes."""

import pytest
from support import ROOT, SMALL, WALL, job_of

from bsfgeom.inputs.read import read_input
from bsfgeom.progress import silent
from bsfgeom.structure.forces import Loading
from bsfgeom.structure.from_rows import structure_from_rows
from bsfgeom.structure.host.model import open_model
from bsfgeom.structure.host.scan import scan
from bsfgeom.structure.host.survey import survey

BEAM = {"beam_mark": "B1", "beam_width": 400, "beam_height": 600}
ON_K1 = {"column_mark": "K1", "column_width": 400, "column_depth": 400}


def structure_of(*rows):
    return structure_from_rows(read_input(job_of(*rows)).connections)


def ids(ends):
    return [end.id for end in ends]


def test_a_beam_has_what_either_of_its_rows_gives():
    (beam,) = structure_of(BEAM | {"load": 300, "span": 5000}, BEAM | {"load": 200, "main_bars": "4x25"}).beams
    assert (beam.name, ids(beam.ends), beam.paired) == ("B1", ["C1", "C2"], True)
    assert (beam.section.width, beam.section.height, beam.span, beam.length) == (400, 600, 5000, None)
    assert (str(beam.own_steel.main_bars), beam.own_steel.strands) == ("4x25", None)
    assert [end.loading for end in beam.ends] == [Loading(300, 5000), Loading(200, 5000)]
    assert [end.row.other_load for end in beam.ends] == [0, 300]


def test_a_column_has_a_node_for_each_floor_and_a_box_alone_is_a_node_too():
    places = [(1, 6400, 150), (1, 3200, 100), (3, 3200, 120)]
    rows = [SMALL | ON_K1 | {"column_face": f, "beam_top_level": z, "load": load} for f, z, load in places]
    rows[1]["column_bars"] = "4x25"
    named, unnamed = structure_of(*rows, SMALL).columns
    assert (named.name, [ids(node.ends) for node in named.nodes]) == ("K1", [["C2", "C3"], ["C1"]])
    assert [(node.load, str(node.own_bars)) for node in named.nodes] == [(220, "4x25"), (150, "None")]
    assert (unnamed.name, [ids(node.ends) for node in unnamed.nodes], unnamed.levels) == ("", [["C4"]], None)


def test_a_wall_joint_is_the_edge_of_two_walls():
    structure = structure_of(WALL)
    assert [(wall.thickness, wall.height, wall.edges) for wall in structure.walls] == [(150, 2800, structure.ends)] * 2
    assert (structure.beams, structure.columns) == ((), ())


def test_a_beam_owns_the_ends_that_rest_in_it_even_if_it_has_no_row():
    in_side = SMALL | {"kind": "beam-beam", "support_width": 600, "support_height": 700}
    rows = [SMALL | {"beam_guid": "with a row"}, in_side | {"support_guid": "with a row"}]
    beams = {beam.name: beam for beam in structure_of(*rows, in_side | {"support_guid": "without"}).beams}
    assert (ids(beams["with a row"].ends), ids(beams["with a row"].carried)) == (["C1"], ["C2"])
    assert (ids(beams["without"].ends), ids(beams["without"].carried)) == ([], ["C3"])


def test_other_loads_make_another_structure_and_leave_this_one():
    structure = structure_of(BEAM | {"load": 300, "span": 5000}, BEAM | {"load": 260})
    _, light = structure.ends
    rounded = structure.with_loads({light: 300})
    (beam,) = rounded.beams
    assert [(end.row.load, end.load_given, end.row.other_load) for end in beam.ends] == [(300, None, 0), (300, 260, 0)]
    assert [column.nodes[0].ends[0] for column in rounded.columns] == list(rounded.ends) == list(beam.ends)
    assert (light.row.load, light.row.other_load) == (260, 300)


def test_a_model_gives_the_members_their_extent():
    frame = ROOT / "examples" / "frame.ifc"
    rows = read_input({"connection": [row | {"load": 150} for row in scan(frame, silent).rows]}).connections
    structure = survey(open_model([frame], rows, silent), rows, (), silent).structure
    assert len(structure.paired_beams) == len(rows) / 2 > 0
    for beam in structure.paired_beams:
        start, end = (each.placement.frame.origin for each in beam.ends)
        assert beam.length == pytest.approx(max(abs(a - b) for a, b in zip(start, end, strict=True)), abs=0.1)
    for column in structure.columns:
        foot, top = column.levels
        assert foot == pytest.approx(0, abs=0.1)
        assert all(foot < end.row.beam_top_level <= top + 0.1 for node in column.nodes for end in node.ends)
