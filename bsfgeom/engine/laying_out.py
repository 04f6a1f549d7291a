"""Lay out each distinct beam or wall joint once, and then each distinct node once."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import permutations
from typing import Any

from bsfgeom.engine.results import Results, amended
from bsfgeom.engine.workshop import MemberKey, NodeKey, Task, Workshop
from bsfgeom.inputs.keys.specs import DesignKey
from bsfgeom.model.calculation import Calculation, Check, Findings
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.faces import Face
from bsfgeom.products.protocol import Demand, Result
from bsfgeom.structure.ends import BeamEnd, End
from bsfgeom.structure.forces import Loading, under
from bsfgeom.structure.members import Structure
from bsfgeom.structure.node_order import arranged

MOST_REMEDIES = 200  # the search for a remedy takes about a second, so only this many kinds of failure get one
Loadings = Mapping[BeamEnd, Loading]  # that ends are laid out for. One that is not in it is laid out for its own
Demands = Mapping[End, Demand[Any]]


def lay_out(
    structure: Structure, loadings: Loadings, shop: Workshop, *, with_remedies: bool, leading: Collection[str] = ()
) -> Results:
    """Return each end as it is laid out, and checked under the loading that it is laid out for.

    Where a beam's two ends have one load, an end whose id is among the `leading` is laid out first.
    """
    demands = {end: Demand(end.row, end.site) for end in structure.ends}
    for beam_end, loading in loadings.items():
        demands[beam_end] = Demand(under(beam_end.row, loading), beam_end.site)
    for end in _needing_play(structure, demands, shop):
        demands[end] = Demand(demands[end].row, replace(end.site, thin_links=True))

    refused = {end: _refused(end, end.fault) for end in structure.ends if end.fault}
    by_themselves = refused | _lay_out_members(structure, demands, leading, shop)
    results = _with_faults_between_boxes(structure, by_themselves, shop)
    return {**results, **_lay_out_nodes(structure, results, shop, with_remedies=with_remedies)}


def member_task(ends: Sequence[End], demands: Sequence[Demand[Any]], shop: Workshop) -> Task[MemberKey]:
    """Return the work of laying out these ends of one member."""
    key = tuple(demand.key for demand in demands)
    return Task(ends, key, partial(shop.product_of(ends[0]).lay_out, demands))


def _refused(end: End, fault: Check) -> Result:
    unit = end.row.unit if isinstance(end, BeamEnd) else "auto"
    return Result(ConnectionDesign(end.row.kind, end.row.title, unit, Calculation(checks=(fault,))))


def _needing_play(structure: Structure, demands: Demands, shop: Workshop) -> set[End]:
    """Return the ends of cramped nodes, and the other ends of their beams, which have the same links."""
    is_cramped: dict[tuple[tuple[DesignKey, ...], tuple[Face, ...]], bool] = {}
    ends: set[End] = set()
    for node in structure.shared_nodes:
        order = arranged(node.ends)
        rows = [demands[end].row for end in order.ends]
        key = (tuple(row.design_key() for row in rows), order.faces)
        if key not in is_cramped:
            is_cramped[key] = shop.product_of(node.ends[0]).is_cramped(rows, order.faces)
        if is_cramped[key]:
            ends.update(node.ends)
    return ends | {end for beam in structure.paired_beams if ends.intersection(beam.ends) for end in beam.ends}


def _lay_out_members(
    structure: Structure, demands: Demands, leading: Collection[str], shop: Workshop
) -> dict[End, Result]:
    """Lay out the two ends of each beam together, and every other end by itself."""

    def heavier_first(end: BeamEnd) -> tuple[float, bool, str, str]:
        """Between ends that are laid out for one load, their figures decide, and only at last their ids."""
        row = demands[end].row
        figures = [(key, value) for key, value in row.resolved().items() if key != "other_load"]
        return -row.load, end.id not in leading, repr((row.kind, *figures)), end.id

    groups: list[Sequence[End]] = []
    for beam in structure.paired_beams:
        if not any(end.fault for end in beam.ends):
            groups.append(sorted(beam.ends, key=heavier_first))
    paired = {end for group in groups for end in group}
    groups += [[end] for end in structure.ends if end not in paired and not end.fault]
    tasks = [member_task(ends, [demands[end] for end in ends], shop) for ends in groups]
    return shop.run("Designing", tasks, shop.cache.members)


def _with_faults_between_boxes(structure: Structure, results: Results, shop: Workshop) -> Results:
    """Where a node has an end that fails, it is not laid out whole. Tell at once what would be wrong with it anyway."""
    additions: dict[End, Findings] = {}
    for node in structure.shared_nodes:
        if all(results[end].ok for end in node.ends):
            continue
        layouts = {end: layout for end in node.ends if (layout := results[end].layout)}
        for end, other in permutations(layouts, 2):
            if faults := shop.product_of(end).faults_beside(layouts[end], layouts[other]):
                additions[end] = additions.get(end, Findings()) + Findings(faults)
    return amended(results, additions)


def _lay_out_nodes(structure: Structure, results: Results, shop: Workshop, *, with_remedies: bool) -> dict[End, Result]:
    """Lay out one column round the boxes of each node's ends that pass, in place of a column for each."""
    tasks = []
    get_remedies: set[tuple[tuple[Result, ...], tuple[Face, ...]]] = set()
    for node in structure.shared_nodes:
        passing = [end for end in node.ends if results[end].ok]
        if len(passing) < 2:
            continue
        order = arranged(passing)
        boxes = tuple(results[end] for end in order.ends)
        if with_remedies and len(get_remedies) < MOST_REMEDIES:
            get_remedies.add((boxes, order.faces))
        key = NodeKey(boxes, order.faces, with_remedy=(boxes, order.faces) in get_remedies)
        work = partial(shop.product_of(passing[0]).lay_out_node, boxes, order.faces, with_remedy=key.with_remedy)
        tasks.append(Task(order.ends, key, work))
    if not tasks:
        return {}
    return shop.run("Designing nodes", tasks, shop.cache.nodes)
