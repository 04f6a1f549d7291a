"""The engine runs any product through its protocol, and no stage changes another's result."""

import ast
import dataclasses

import pytest
from support import ROOT, SMALL, job_of

from bsfgeom.engine.checking import check_under_own_loads
from bsfgeom.engine.issued import Issued
from bsfgeom.engine.laying_out import lay_out
from bsfgeom.engine.run import design
from bsfgeom.engine.workers import Workers
from bsfgeom.engine.workshop import Workshop
from bsfgeom.identity import type_key
from bsfgeom.inputs.read import read_input
from bsfgeom.model.calculation import Calculation, Check, Step
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.products.protocol import Product, Result
from bsfgeom.products.registry import PRODUCTS
from bsfgeom.structure.forces import Loading
from bsfgeom.structure.from_rows import structure_from_rows


class Corbel(Product):
    """A product that the engine has never heard of. It takes 200 kN."""

    def __init__(self):
        self.laid_out = []

    def lay_out(self, ends):
        self.laid_out.append([end.row.load for end in ends])
        return [Result(self._design(end.row)) for end in ends]

    def _design(self, row):
        load, capacity = Step("F", row.load, ""), Step("F_Rd", 200, "")
        bearing = Check("bearing", "", "maker", "strength", load, capacity, "", id="bearing")
        at_fault = () if bearing.ok else ("beam",)
        return ConnectionDesign(row.kind, row.title, "corbel", Calculation(checks=(bearing,)), at_fault=at_fault)

    def remedy(self, row, failed, *, alone, hindered):
        return f"Take {row.load - 200:g} kN off."


def designs_with(product, *rows):
    given = read_input(job_of(*rows))
    structure = structure_from_rows(given.connections)
    designed = design(structure, given.project, Issued(), Workshop({"beam-column": product}))
    return [designed.results[end].design for end in structure.as_listed]


def test_another_product_gets_each_distinct_beam_once_with_its_heavier_end_first():
    rows = [SMALL | {"beam_mark": mark, "load": load} for mark in "AB" for load in (150, 250)]
    light, heavy, *_ = designs_with(corbel := Corbel(), *rows)
    assert corbel.laid_out == [[250, 150]]
    assert [condition.id for condition in light.conditions] == ["beam_incomplete"]
    assert heavy.reason.endswith("Take 50 kN off.")


def test_a_product_that_cannot_lay_out_a_node_passes_none():
    designs = designs_with(Corbel(), *(SMALL | {"column_mark": "K", "column_face": face} for face in (1, 3)))
    assert [[check.id for check in each.failures] for each in designs] == [["shared_column"]] * 2


def test_checking_under_its_own_load_keeps_the_steel_and_leaves_the_layout_stage_as_it_was():
    structure = structure_from_rows(read_input(job_of(SMALL)).connections)
    (end,), shop = structure.ends, Workshop(PRODUCTS)
    loadings = {end: Loading(200, 0)}
    laid_out = lay_out(structure, loadings, shop, with_remedies=False)
    checked = check_under_own_loads(structure, loadings, laid_out, shop)
    assert [results[end].design.loads[0].value for results in (laid_out, checked)] == [200, 150]
    assert checked[end].design.details == laid_out[end].design.details
    with pytest.raises(dataclasses.FrozenInstanceError):
        checked[end].design.details[0].bars = ()


def test_a_nodes_connections_point_to_one_detail():
    structure = structure_from_rows(read_input(ROOT / "examples" / "node.toml").connections)
    results = lay_out(structure, {}, Workshop(PRODUCTS), with_remedies=False)
    designs = [results[end].design for end in structure.ends]
    (node,) = {each.details[1] for each in designs}
    assert sorted(each.box for each in designs) == [0, 1, 2, 3]
    assert [box.letter for box in node.boxes] == list("ABCD")


def test_workers_give_what_one_process_gives():
    given = read_input(job_of(*(SMALL | {"beam_height": height} for height in (500, 550, 600, 650))))
    structure = structure_from_rows(given.connections)
    keys = []
    for count in (1, 2):
        with Workers(count) as workers:
            results = lay_out(structure, {}, Workshop(PRODUCTS, workers), with_remedies=False)
        keys.append([type_key(results[end].design) for end in structure.ends])
    assert keys[0] == keys[1]
    assert len(set(keys[0])) == 4


def test_only_one_module_touches_the_garbage_collector():
    def imports_gc(path):
        imports = (node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.Import))
        return any(alias.name == "gc" for node in imports for alias in node.names)

    assert [path.name for path in (ROOT / "bsfgeom").rglob("*.py") if imports_gc(path)] == ["garbage.py"]
