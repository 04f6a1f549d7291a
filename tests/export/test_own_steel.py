"""The members' own long bars, in bars.json and in the IFC's stubs."""

import json
from collections import Counter
from dataclasses import replace

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import pytest
from hosts import loaded, simple
from ifcopenshell.util.element import get_psets
from support import SMALL, WALL, design_of, job_of, run, spec_of

import bsfgeom
from bsfgeom import identity
from bsfgeom.bim.joints.contents import read_contents
from bsfgeom.bim.joints.frames import Frames
from bsfgeom.bim.reading.source import Source
from bsfgeom.detailing.routing.shapes import straight_bars
from bsfgeom.export.centre_lines import centre_lines
from bsfgeom.export.ifc.model import write_ifc
from bsfgeom.issue import keys_1
from bsfgeom.model.space import X
from bsfgeom.products.own_steel import own_steel
from bsfgeom.progress import silent

BEAM = SMALL | {"span": 4000}
GIVEN = BEAM | {"main_bars": "3x20", "top_bars": "2x16", "column_bars": "4x25"}
STRANDED = {"load": 200, "beam_width": 400, "beam_height": 700, "span": 5000, "strands": "6x12.7@55"}
IN_A_BEAM = BEAM | {"kind": "beam-beam", "support_width": 450, "support_height": 600, "support_top_bars": "2x20"}


def built(folder, *rows, **options):
    assert bsfgeom.build(job_of(*rows), folder, only=["ifc"], **options).ok
    return json.loads((folder / "bars.json").read_text())["own_steel"]


def counts(records, connection, *, assumed):
    chosen = (bar for bar in records if bar["connection"] == connection and bar["assumed"] == assumed)
    return Counter((bar["member"], bar["role"], bar["diameter"]) for bar in chosen)


def ends(record):
    (segment,) = record["segments"]
    return np.array(segment["line"])


def shown_in(path):
    model = ifcopenshell.open(path)
    return model, [each for each in model.by_type("IfcElement") if "bsfgeom_OwnSteel" in get_psets(each)]


def test_given_bars_are_listed_as_given_and_all_others_as_assumed(tmp_path):
    records = built(tmp_path, GIVEN, BEAM, STRANDED, IN_A_BEAM, WALL)
    given = {("beam", "main", 20): 3, ("beam", "top", 16): 2, ("column", "column", 25): 4}
    assert counts(records, "C1", assumed=False) == given
    assert counts(records, "C2", assumed=False) == {}
    assert {role for _, role, _ in counts(records, "C2", assumed=True)} == {"main", "top", "column"}
    assert counts(records, "C3", assumed=False) == {("beam", "strand", 12.7): 6}
    assert counts(records, "C4", assumed=False) == {("support", "top", 20): 2}
    assert ("support", "main") in {key[:2] for key in counts(records, "C4", assumed=True)}
    assert "C5" not in {bar["connection"] for bar in records}
    assert {ends(bar)[0, 2] for bar in records if bar["role"] == "strand"} == {55 - 700}


def test_bars_that_one_end_of_a_beam_gives_are_given_at_the_other_too(tmp_path):
    beam = BEAM | {"beam_mark": "B1"}
    records = built(tmp_path, beam | {"main_bars": "3x20"}, beam)
    assert counts(records, "C2", assumed=False) == {("beam", "main", 20): 3}


def test_corner_bars_are_assumed_and_take_their_role_from_their_level():
    starts = [((20.0, 90.0, -450.0), 12), ((20.0, -90.0, -450.0), 12), ((20.0, 90.0, -50.0), 12)]
    corners = straight_bars("", "Corner bars of P7", "beam", "B500C", starts, X, 900)
    share = replace(design_of(GIVEN).share, own_bars=tuple(corners), host_bars=())
    found = [(own.role, own.bar.count, own.assumed) for own in own_steel(spec_of(GIVEN), share)]
    assert found == [("main", 2, True), ("top", 1, True)]


@pytest.mark.parametrize("schema", ["IFC4", "IFC2X3"])
def test_the_stubs_show_each_bar_where_bars_json_has_it(tmp_path, schema):
    records = built(tmp_path, GIVEN | {"quantity": 2}, IN_A_BEAM, schema=schema)
    _, shown = shown_in(tmp_path / "model.ifc")
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    assert len(shown) == len(records) > 20
    for element in shown:
        shape = ifcopenshell.geom.create_shape(settings, element)
        points = np.reshape(shape.geometry.verts, (-1, 3)) * 1000
        centre = (points.min(axis=0) + points.max(axis=0)) / 2
        (record,) = (bar for bar in records if np.linalg.norm(ends(bar).mean(axis=0) - centre) < 1)
        facts = get_psets(element)["bsfgeom_OwnSteel"]
        assert [facts[key] for key in ("Role", "Diameter", "Assumed")] == [
            record[key] for key in ("role", "diameter", "assumed")
        ]
        assert np.ptp(points, axis=0).max() == pytest.approx(np.ptp(ends(record), axis=0).max(), abs=0.1)


def test_a_file_of_stubs_that_is_read_again_has_no_more_steel_than_is_scheduled(tmp_path):
    built(tmp_path, GIVEN)
    path = tmp_path / "model.ifc"
    scheduled = len(json.loads((tmp_path / "bars.json").read_text())["bars"])
    assert f"{scheduled} bars and " in run("clash", path).stdout
    assert read_contents(Frames.read(Source.open(path), silent), (), silent).cast_in == []


@pytest.mark.parametrize("merge", [False, True])
def test_with_a_host_they_are_listed_but_not_added_to_its_model(tmp_path, merge):
    host, beam = simple(rotation=30, origin=(5000, -2000, 0))
    path = host.save(tmp_path / "host.ifc")
    assert bsfgeom.build(loaded(path), tmp_path / "out", model=path, merge=merge, only=["ifc"]).ok
    records = json.loads((tmp_path / "out" / "bars.json").read_text())["own_steel"]
    mains = [bar for bar in records if bar["role"] == "main"]
    assert {bar["host"] for bar in mains} == {beam.GlobalId}
    for bar in mains:
        along = np.diff(ends(bar), axis=0)[0]
        assert along[1] / along[0] == pytest.approx(np.tan(np.radians(30)), abs=1e-4)
    assert shown_in(tmp_path / "out" / "model.ifc")[1] == []


def test_the_hosts_bars_are_listed_with_their_real_ends_and_are_in_no_key_or_model(tmp_path):
    job = bsfgeom.check(job_of(BEAM))._outcome.job
    (connection,) = job.connections
    beam, column = connection.design.details
    hosts = straight_bars("", "Main bars", "beam", "B500C", [((35.0, 0.0, -440.0), 32)], X, 5930)
    design = replace(connection.design, details=(replace(beam, host_bars=hosts), column))
    design = replace(design, own_steel=tuple(own_steel(spec_of(BEAM), design.share)))
    job = replace(job, connections=(replace(connection, design=design),))

    records = json.loads("".join(centre_lines(job)))["own_steel"]
    (record,) = (bar for bar in records if not bar["assumed"])
    assert (record["role"], ends(record).tolist()) == ("main", [[35, 0, -440], [5965, 0, -440]])
    assert identity.type_key(design) == identity.type_key(connection.design)
    assert keys_1.type_keys(design) == keys_1.type_keys(connection.design)
    write_ifc(job, tmp_path / "model.ifc", "IFC4")
    assert len(shown_in(tmp_path / "model.ifc")[1]) == len(records) - 1
