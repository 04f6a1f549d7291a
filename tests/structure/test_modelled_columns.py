"""A modelled column is checked with its own bars, links and openings.

It is 500 × 500 in C45/55. A BSF225 carries 220 kN into it, with its pocket from 2705 to 2922 and its rods at 2714.
"""

import pytest
from hosts import Host, loaded

import bsfgeom


class Column:
    def __init__(self):
        self.host = Host()
        self.element = self.host.column(0, 0, 500, 500, top=4000)
        self.host.beam("B1", (270, 0, 3000), 4000, width=300, height=600)
        self.host.wall_under(4120, 0, 2400)

    def bars(self, from_centre, diameter, levels=(50, 3950)):
        for x in (-from_centre, from_centre):
            for y in (-from_centre, from_centre):
                self.host.bar("Long", [(x, y, z) for z in levels], diameter)
        return self

    def links(self, *levels):
        for z in levels:
            self.host.bar("Link", [(x * 216, y * 216, z) for x, y in ((1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1))], 8)
        return self

    def checked(self, folder, **keys):
        path = self.host.save(folder / "column.ifc")
        rows = loaded(path, 220, concrete="C45/55", **keys)
        return bsfgeom.check(rows, model=path).to_dict()["connections"][0]


def by_id(entries):
    return {entry["id"]: entry for entry in entries}


def marks(connection):
    return {bar["mark"][:2] for bar in connection["bars"]}


def test_an_opening_takes_its_concrete_from_the_cone_and_from_the_net_section(tmp_path):
    assert "C2" not in marks(Column().checked(tmp_path))
    column = Column()
    column.host.opening(column.element, (-150, -300, 2790), (200, 600, 55))
    connection = column.checked(tmp_path)
    assert (connection["ok"], "C2" in marks(connection)) == (True, True)
    pocket = (35 + 2 * 2) * (80 + 2)
    assert by_id(connection["conditions"])["column_net_section"]["value"] == 500 * 500 - 200 * 500 - pocket


def test_the_models_bars_outrank_those_of_the_row(tmp_path):
    """9.5.3 allows 0.6 × 20 × 12 mm."""
    connection = Column().bars(195, 12).checked(tmp_path, column_bars="4x32@189:189")
    assert connection["ok"]
    assert by_id(connection["checks"])["column_links_at_the_pockets"]["capacity"] == 144


@pytest.mark.parametrize(("from_centre", "levels"), [(110, (2300, 3600)), (195, (50, 2750))], ids=["dowels", "short"])
def test_bars_that_are_no_cage_leave_the_corner_bars_to_be_assumed(tmp_path, from_centre, levels):
    connection = Column().bars(from_centre, 25, levels).checked(tmp_path)
    assert connection["ok"]
    assert "one long bar of Ø20 to Ø32 in each corner" in by_id(connection["conditions"])["column_links"]["text"]


@pytest.mark.parametrize(("next_link", "passes"), [(2950, True), (3050, True), (3400, False)])
def test_the_models_first_link_above_the_pocket_has_to_be_near_enough(tmp_path, next_link, passes):
    connection = Column().bars(195, 25).links(1800, 2000, next_link).checked(tmp_path)
    assert connection["ok"] == passes
    assert ("Give the model's column a link within 40 mm above the pockets" in connection["reason"]) != passes


def test_bars_that_every_row_gives_are_the_same_from_each_face_of_a_modelled_node(tmp_path):
    column = Column()
    column.host.beam("B2", (0, 270, 3000), 4000, heading=90, width=300, height=600)
    column.host.wall_under(0, 4120, 2400)
    path = column.host.save(tmp_path / "node.ifc")
    result = bsfgeom.check(loaded(path, 150, column_bars="8x25"), model=path)
    assert [connection.reason for connection in result] == ["", ""]
