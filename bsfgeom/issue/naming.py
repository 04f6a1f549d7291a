"""Give a designed structure's types and bars their numbers, and so make the job that the outputs are written from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from bsfgeom import identity
from bsfgeom._version import VERSION
from bsfgeom.engine.results import Results, boxes_of, layout_of
from bsfgeom.engine.run import DesignedStructure
from bsfgeom.inputs.keys.specs import Input
from bsfgeom.issue.clock import now
from bsfgeom.issue.ledger import Ledger
from bsfgeom.issue.migration import twin_key, with_current_keys
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.job import AtNode, Connection, Job
from bsfgeom.structure.ends import BeamEnd, End
from bsfgeom.structure.members import Structure


def named_job(designed: DesignedStructure, given: Input, ledger: Ledger) -> tuple[Job, Ledger]:
    """Return the job, and the ledger with its numbers and recipes. Steel that the ledger knows keeps its number."""
    structure = designed.structure
    results = designed.results
    designs = dict.fromkeys(results[end].design for end in structure.as_listed if results[end].ok)
    keys = {design: identity.type_key(design) for design in designs}
    types = _type_numbers(keys, ledger.types)
    marks = _mark_numbers(keys, ledger.marks)

    type_names = {}
    twins = dict(ledger.twins)
    for end in structure.ends:
        if not results[end].ok:
            continue
        key = keys[results[end].design]
        had = twins.get(end.id) or ledger.connections.get(end.id, {}).get("type", "")
        if twin_key(key, had) in types:
            type_names[end] = twins[end.id] = had
        else:
            type_names[end] = f"T{types[key]}"
    at_nodes = _places_at_nodes(structure, results, type_names)
    connections = []
    for end in structure.as_listed:
        design = results[end].design
        connection = Connection(
            end.id,
            end.quantity,
            design,
            type_names.get(end),
            type_key=keys.get(design) or identity.type_key(design),
            placement=end.placement,
            node=at_nodes.get(end),
            on=end.names,
        )
        if isinstance(end, BeamEnd):
            connection = replace(connection, load_given=end.load_given, combination=end.row.combination or "")
        connections.append(connection)

    project = given.project
    job = Job(
        project.name,
        project.revision,
        project.units,
        made=now(),
        version=VERSION,
        connections=tuple(connections),
        marks={key: str(number) for key, number in marks.items()},
        grouping_steel=designed.rounding_steel,
        input_warnings=tuple(dict.fromkeys(given.warnings)),
        saving=designed.saving,
        drawn=project.drawn or "",
        checked=project.checked or "",
    )
    forms = ledger.forms | designed.forms  # those of a withdrawn type are kept, so that it can come back as it was
    return job, replace(ledger, types=types, marks=marks, recipes=designed.recipes, forms=forms, twins=twins)


def _type_numbers(keys: Mapping[ConnectionDesign, str], known: Mapping[str, int]) -> dict[str, int]:
    """Return the `known` numbers, and the next free one for each new type, in the order of the input."""
    numbers = with_current_keys(known, keys)
    for key in keys.values():
        if key not in numbers:
            numbers[key] = len(numbers) + 1
    return numbers


def _mark_numbers(designs: Mapping[ConnectionDesign, str], known: Mapping[str, int]) -> dict[str, int]:
    """Return the `known` schedule marks, and the next free one for each new bar."""
    numbers = dict(known)
    for design in designs:
        for bar in design.bars:
            if bar.key not in numbers:
                numbers[bar.key] = len(numbers) + 1
    return numbers


def _places_at_nodes(structure: Structure, results: Results, type_names: Mapping[End, str]) -> dict[End, AtNode]:
    """Return the place of each end that passes and shares a node. The outputs name a node by its first box."""
    places: dict[End, AtNode] = {}
    for node in structure.shared_nodes:
        boxes = boxes_of(node, results)
        for end in boxes:
            place = layout_of(results[end]).place_at_node
            if place and results[end].ok:
                places[end] = AtNode(boxes[0].id, type_names[boxes[0]], place.letter, place.frame)
    return places
