"""Check a designed connection at its joint in the model, for what only the model can tell."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from bsfgeom.bim.joints.joint import Joint
from bsfgeom.inputs.keys.notation import cylinder_strength
from bsfgeom.model.calculation import Caution, Check, Condition, Findings, Reader, Step
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.job import Placement
from bsfgeom.model.space import Array
from bsfgeom.model.text import counted, some
from bsfgeom.structure.host.real_concrete import SOURCE, SteelSolids


def model_rule(id: str, name: str, fault: str) -> Check:
    """Return the check of a rule that a row keeps with its model. It holds where there is no `fault`."""
    return Check.rule(name, SOURCE, "ours", "limit", holds=not fault, remedy=fault, id=id)


def requirement(id: str, name: str, text: str, value: Step, member: str, reader: Reader) -> Condition:
    """Return a condition that a model has raised. All of those are requirements."""
    return Condition(name, text, value, member, id=id, kind="requirement", reader=reader)


@dataclass(frozen=True, eq=False)
class HostJoint:
    """A beam end's joint in the model, with what the survey has found there."""

    joint: Joint
    placement: Placement
    no_class: Mapping[str, str]  # the members whose concrete neither row nor model gives, each with its material
    bars_to_stop: Sequence[str]  # the model's bars that cross the new joint
    warnings: Sequence[str]
    solids: SteelSolids
    openings: Sequence[Array]  # the box round each one in the beam's span
    statics: Findings = Findings()  # how its beam stands in the model, which no design can change

    @property
    def support_levels(self) -> tuple[float, float]:
        low, high = self.joint.support.body.bounds
        return float(low[2]), float(high[2])

    def check(self, design: ConnectionDesign) -> Findings:
        conditions = [*self._assumed_concrete(design), *self._crossing_beam()]
        checks = []
        if design.ok:
            conditions += self._no_splice(design)
            checks += self.solids.checks(design, self.joint)
        conditions += self._bars_to_stop()
        return Findings(checks, conditions, warnings=[Caution(text) for text in self.warnings]) + self.statics

    def _assumed_concrete(self, design: ConnectionDesign) -> list[Condition]:
        conditions = []
        for stub in design.stubs:
            if stub.name not in self.no_class:
                continue
            material = self.no_class[stub.name]
            text = f"The model gives no strength class for the {stub.name}"
            if any(letter.isdigit() for letter in material):
                text += f" that can be read from '{material[:60]}'"
            text += f". It has to be {stub.concrete} or stronger."
            assumed = Step("f_ck", cylinder_strength(stub.concrete), "MPa")
            name = f"{stub.name} concrete"
            conditions.append(requirement(f"{stub.name}_concrete", name, text, assumed, stub.name, "designer"))
        return conditions

    def _crossing_beam(self) -> list[Condition]:
        if not self.joint.proud:
            return []
        proud = Step("t", self.joint.proud, "mm")
        return [requirement("crossing_beam", "crossing beam", self.joint.crossing_beam, proud, "column", "designer")]

    def _no_splice(self, design: ConnectionDesign) -> list[Condition]:
        """Return the requirement for a column that the model splits where the box's steel lies."""
        splits = self.joint.support.splits
        if not splits:
            return []
        _, column = design.stubs
        foot = column.body.bounds()[0][2]
        highest = max(part.body.bounds()[1][2] for part in design.parts if part.member == "column")
        cover = next(float(setting.value) for setting in design.calculation.settings if setting.key == "cover")
        depths = [self.joint.frame.origin[2] - level for level in splits]
        within = [depth for depth in depths if foot < -depth < highest + cover]
        if not within:
            return []
        depth = Step("z_split", round(min(within), 1), "mm")
        text = (
            f"The model splits the column {depth} under the beam's top, where the box and its steel lie. The column "
            "has to be cast in one piece there, with no splice."
        )
        return [requirement("no_column_splice", "no column splice", text, depth, "column", "factory")]

    def _bars_to_stop(self) -> list[Condition]:
        if not self.bars_to_stop:
            return []
        count = len(self.bars_to_stop)
        names = list(dict.fromkeys(self.bars_to_stop))
        text = (
            f"{counted(count, 'bar')} of the model cross the new joint, and have to be stopped short of it: "
            f"{some(names, 3)}. The design takes them as ending there."
        )
        bars = Step("n", count, "")
        return [requirement("bars_to_stop_short", "bars to stop short", text, bars, "beam", "factory")]
