"""The BSF units behind the engine's protocol. Each method hands over to the module that does the work.

The code for nodes and for boxes in beams is loaded only by a job that has them, so that a small job starts sooner.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from bsfgeom import catalog
from bsfgeom.design import joint_forces
from bsfgeom.inputs.keys.specs import JOINT_FORCES, BeamColumn, BsfSpec, all_keys
from bsfgeom.model.calculation import Check, Findings, Setting
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.faces import Face
from bsfgeom.products.bsf.beams import lay_out_beam
from bsfgeom.products.bsf.layout import BsfLayout
from bsfgeom.products.bsf.remedies import find_remedy
from bsfgeom.products.bsf.units import candidates, lay_out_end
from bsfgeom.products.protocol import Demand, Neighbour, Product, Rating, Result

Neighbours = Sequence[Neighbour[BsfLayout]]


class Bsf(Product[BsfSpec]):
    def lay_out(self, ends: Sequence[Demand[BsfSpec]]) -> list[Result]:
        if len(ends) == 1:
            return [Result.of(lay_out_end(ends[0].row, ends[0].site))]
        first, second = lay_out_beam(*ends)
        if second is first:
            return [Result.of(first)] * 2
        return [Result.of(first), Result.of(second)]

    def remedy(self, row: BsfSpec, failed: ConnectionDesign, *, alone: bool, hindered: bool) -> str:
        return find_remedy(row, failed, alone=alone, hindered=hindered)

    def with_passing_forces(self, design: ConnectionDesign, row: BsfSpec) -> ConnectionDesign:
        conditions = joint_forces.conditions(row)
        if not conditions:
            return design
        given = [Setting(key, getattr(row, key), all_keys()[key].measure, True) for key in JOINT_FORCES]
        settings = (*design.calculation.settings, *(setting for setting in given if setting.value))
        calculation = replace(design.calculation, settings=settings)
        return replace(design, calculation=calculation + Findings(conditions=conditions))

    def rating(self, row: BsfSpec) -> Rating:
        unit = candidates(row)[0]
        enough = [each.capacity for each in catalog.units().values() if each.capacity >= row.load]
        return Rating(unit.name, unit.capacity, min(enough, default=row.load))

    def check_under(self, layouts: Sequence[BsfLayout], rows: Sequence[BsfSpec]) -> list[Result]:
        if len(layouts) == 1:
            return super().check_under(layouts, rows)
        from bsfgeom.products.bsf import nodes

        return [Result.of(layout) for layout in nodes.node_under(layouts, rows)]

    def lay_out_in_beam(self, boxes: Neighbours, own_ends: Neighbours) -> list[Result]:
        from bsfgeom.products.bsf import neighbours

        return neighbours.lay_out_in_turn(boxes, own_ends)

    def check_in_beam(self, boxes: Neighbours, own_ends: Neighbours) -> list[Findings]:
        from bsfgeom.products.bsf import neighbours

        return neighbours.check_together(boxes, own_ends)

    def forces_on_beam(self, boxes: Neighbours) -> list[Findings]:
        from bsfgeom.products.bsf import neighbours

        return neighbours.forces_together(boxes)

    def is_cramped(self, rows: Sequence[BsfSpec], faces: Sequence[Face]) -> bool:
        from bsfgeom.products.bsf import nodes

        return nodes.is_cramped([row for row in rows if isinstance(row, BeamColumn)], faces)

    def faults_beside(self, layout: BsfLayout, other: BsfLayout) -> list[Check]:
        from bsfgeom.products.bsf import nodes

        return nodes.too_shallow(layout, other)

    def lay_out_node(self, results: Sequence[Result], faces: Sequence[Face], *, with_remedy: bool) -> list[Result]:
        from bsfgeom.products.bsf import nodes

        layouts = [result.layout for result in results if isinstance(result.layout, BsfLayout)]
        node = nodes.lay_out_node(layouts, faces, with_remedy=with_remedy)
        return [
            Result(layout.design.with_remedy(remedy), layout)
            for layout, remedy in zip(node.layouts, node.remedies, strict=True)
        ]
