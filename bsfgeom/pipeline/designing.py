"""Design a job's rows: each distinct beam once, and then each distinct column node."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import permutations

from bsfgeom import catalog
from bsfgeom.connections.assembly import amended, refused
from bsfgeom.connections.beams import End, lay_beam
from bsfgeom.connections.bsf import Laid, lay
from bsfgeom.connections.carriers import InColumn
from bsfgeom.connections.cures import cured, with_cure
from bsfgeom.connections.kinds import design
from bsfgeom.connections.nodes import arranged, cramped, lay_node, too_shallow
from bsfgeom.design.node import Face, Node
from bsfgeom.detailing.results import Findings
from bsfgeom.inputs.elements import gather
from bsfgeom.inputs.specs import BeamColumn, BsfSpec, Spec
from bsfgeom.model.calculation import Check, Condition, Step
from bsfgeom.model.detail import Detail
from bsfgeom.model.job import Placement
from bsfgeom.model.site import Site
from bsfgeom.model.space import Frame
from bsfgeom.pipeline.workers import Workers

MOST_CURES = 200  # the search for sizes that pass takes about a second, so only the first failures get it


@dataclass(frozen=True, eq=False)
class Designed:
    """Rows that are designed alike have the very same detail."""

    detail: Detail
    laid: Laid | None = None  # of a BSF connection


@dataclass(frozen=True)
class Meeting:
    """The rows that were laid out as one node, its lead first."""

    rows: Sequence[int]
    node: Node


class Memory:
    """What has been designed already, for runs that follow each other."""

    def __init__(self) -> None:
        self.numbers: dict[object, int] = {}  # for each distinct input with its site, which is slow to hash
        self.results: dict[object, list[Designed]] = {}
        self.cures: dict[object, str] = {}

    def number(self, spec: Spec, site: Site) -> int:
        return self.numbers.setdefault((spec.design_key(), site), len(self.numbers))


def finished(laid: Laid, cure: str = "") -> Designed:
    detail = cured(laid.detail, cure) if cure else laid.detail
    _ = detail.fingerprint  # while its geometry is at hand, and on this core
    return Designed(detail, laid)


def _beam(ends: Sequence[tuple[Spec, Site]]) -> list[Designed]:
    bsf = [End(spec, site) for spec, site in ends if isinstance(spec, BsfSpec)]
    if not bsf:
        return [Designed(design(*ends[0]))]
    laid = lay_beam(*bsf) if len(bsf) == 2 else [lay(bsf[0].spec, bsf[0].site)]
    return list(map({each: finished(each) for each in laid}.__getitem__, laid))


def _node(rows: Sequence[Laid], faces: Sequence[Face], cure: bool) -> list[Designed]:
    return list(map(finished, *lay_node(rows, faces, cure=cure)))


class Design:
    """The rows of one job. A row is named by its index."""

    def __init__(
        self,
        specs: Sequence[Spec],
        workers: Workers,
        sites: Sequence[Site] = (),
        unfit: Mapping[int, Check] = {},
        *,
        cure: bool = True,
        memory: Memory | None = None,
    ) -> None:
        """The `unfit` rows are not designed, but fail with their check."""
        self.workers, self.sites, self.cure = workers, list(sites or [Site()] * len(specs)), cure
        self.elements, self.memory = gather(specs), memory or Memory()
        self.specs, self.rows = (
            self.elements.specs,
            {i: Designed(refused(specs[i], check)) for i, check in unfit.items()},
        )
        self.meetings: list[Meeting] = []
        self._amended: dict[object, Designed] = {}
        self.placements: dict[int, Placement] = {}
        for problem in self.elements.problems:
            check = _rule("agrees with its element", f"{problem.key} {problem.words}")
            self.rows.setdefault(problem.row, Designed(refused(self.specs[problem.row], check)))
        self._leave_play()
        self._beams()
        self._nodes()

    def run(self, stage: str, tasks: Iterable[tuple[Sequence[int], object, Callable[[], list[Designed]]]]) -> None:
        """Each task comes with the rows that it designs, and with a key that is equal for tasks that are alike."""
        listed, results = list(tasks), self.memory.results
        new = {key: task for _, key, task in listed if key not in results}
        results.update(zip(new, self.workers.run(stage, list(new.values()), least=4), strict=True))
        for rows, key, _ in listed:
            self.rows.update(zip(rows, results[key], strict=True))

    def _leave_play(self) -> None:
        known, rows = dict[object, bool](), set[int]()
        for node in self.elements.nodes:
            boxes = [spec for i in node if isinstance(spec := self.specs[i], BeamColumn)]
            key = tuple(
                (s.design_key(), s.column_face, (s.beam_top_level or 0) - (boxes[0].beam_top_level or 0)) for s in boxes
            )
            if key not in known:
                known[key] = cramped(boxes)
            rows.update(node * known[key])
        rows |= {i for pair in self.elements.beams if rows.intersection(pair) for i in pair}
        for i in rows:
            self.sites[i] = replace(self.sites[i], thin_links=True)

    def _beams(self) -> None:
        pairs = [pair for pair in self.elements.beams if not self.rows.keys() & pair]
        paired = {i for pair in pairs for i in pair}
        keys = list(map(self.memory.number, self.specs, self.sites))
        groups = [sorted(pair, key=self._first_end) for pair in pairs]
        groups += [[i] for i in range(len(self.specs)) if i not in paired and i not in self.rows]
        ends = ([(self.specs[i], self.sites[i]) for i in rows] for rows in groups)
        self.run(
            "Designing",
            ((rows, tuple(keys[i] for i in rows), partial(_beam, e)) for rows, e in zip(groups, ends, strict=True)),
        )

    def _first_end(self, row: int) -> tuple[float, str]:
        return -getattr(self.specs[row], "load", 0), repr(self.specs[row].design_key())

    @property
    def details(self) -> list[Detail]:
        return [self.rows[i].detail for i in range(len(self.specs))]

    def laid(self, row: int) -> Laid:
        found = self.rows[row].laid
        assert found
        return found

    def _nodes(self) -> None:
        tasks, kinds = [], dict[object, int]()
        for node in self.elements.nodes:
            if not all(self.rows[i].detail.ok for i in node):
                for i, j in permutations((i for i in node if self.rows[i].laid), 2):
                    if checks := too_shallow(self.laid(i), self.laid(j)):
                        self.amend(i, checks=checks)
            boxes = {i: s for i in node if self.rows[i].detail.ok and isinstance(s := self.specs[i], BeamColumn)}
            if len(boxes) > 1:
                order, faces = arranged(list(boxes.values()))
                rows = [list(boxes)[i] for i in order]
                key = (tuple(self.rows[i] for i in rows), tuple(faces))
                cure = self.cure and kinds.setdefault(key, len(kinds)) < MOST_CURES
                tasks.append((rows, (key, cure), partial(_node, list(map(self.laid, rows)), faces, cure)))
        self.run("Designing nodes", tasks)
        for rows, *_ in tasks:
            carrier = self.laid(rows[0]).loaded.carrier
            assert isinstance(carrier, InColumn)
            self.meetings.append(Meeting(rows, carrier.node))

    def amend(self, row: int, *, checks: Sequence[Check] = (), conditions: Sequence[Condition] = ()) -> None:
        was = self.rows[row]
        key = (was, *(check.reason for check in checks), *((c.text, c.value.value) for c in conditions))
        if key not in self._amended:
            self._amended[key] = replace(was, detail=amended(was.detail, Findings(checks, conditions)))
        self.rows[row] = self._amended[key]

    def _relied_on(self) -> Iterator[tuple[int, int, str]]:
        """Each row, a row without whose steel it does not hold, and why."""
        for meeting in self.meetings:
            for i, j in permutations(meeting.rows, 2):
                if j == meeting.rows[0] or "column" in self.rows[j].detail.at_fault:
                    yield i, j, "The column is one design with that of"
        for pair in self.elements.beams:
            for i, j in permutations(pair):
                if self.rows[i].laid and self.laid(i).meets:
                    yield i, j, "The beam's links are one row with those of"

    def settle(self) -> None:
        """Fail the rows that rely on a failure, and tell those that only stand beside one."""
        own = {i: row.detail for i, row in self.rows.items() if not row.detail.ok}
        relied = list(self._relied_on())
        while lost := {i: (j, why) for i, j, why in relied if self.rows[i].detail.ok and not self.rows[j].detail.ok}:
            for i, (j, why) in lost.items():
                failed = self.rows[j].detail
                words = f"{why} {self.specs[j].id}, which fails: {failed.failures[0].reason}"
                self.amend(i, checks=[_rule("whole element", words)])
        for name, member, groups in (("beam", "beam", self.elements.beams), ("node", "column", self.elements.nodes)):
            for group in groups:
                failing = [self.specs[i].id for i in group if not self.rows[i].detail.ok]
                text = (
                    f"Do not cast the {member} before its other connections pass, since their steel is part of it and "
                    "may change this."
                )
                condition = Condition(f"{name} incomplete", text, Step("n", len(failing), ""), member)
                for i in (i for i in group if failing and self.rows[i].detail.ok):
                    self.amend(i, conditions=[condition])
        if self.cure:
            self._cures({i for i, detail in own.items() if detail.calculation.settings and detail.at_fault})

    def _cures(self, failed: Collection[int]) -> None:
        at_nodes = {i for meeting in self.meetings for i in meeting.rows}
        grouped = {i for group in (*self.elements.beams, *self.elements.nodes) for i in group}
        tasks, kinds = [], dict[object, int]()
        for i in (i for i in sorted(failed) if i not in at_nodes):
            detail, how = self.rows[i].detail, (i not in grouped, bool(self.sites[i].obstacles))
            cause = (self.specs[i].design_key(), detail.reason, how)
            if kinds.setdefault(cause, len(kinds)) < MOST_CURES:
                tasks.append((i, cause, partial(_cure, self.specs[i], detail, *how)))
        distinct = {cause: task for _, cause, task in tasks if cause not in self.memory.cures}
        self.memory.cures.update(zip(distinct, self.workers.run("Seeking cures", list(distinct.values())), strict=True))
        known: dict[object, Designed] = {}
        for i, cause, _ in tasks:
            row, cure = self.rows[i], self.memory.cures[cause]
            self.rows[i] = known.setdefault((row, cure), replace(row, detail=cured(row.detail, cure)))

    def places(self) -> dict[int, tuple[int, str, Frame]]:
        """For each row of a node: its lead, its box's letter, and its axes in the lead's."""
        return {
            i: (meeting.rows[0], letter, frame)
            for meeting in self.meetings
            for i, letter, frame in zip(meeting.rows, meeting.node.letters, meeting.node.frames, strict=True)
        }


def _cure(spec: Spec, failed: Detail, alone: bool, hindered: bool) -> str:
    return with_cure(spec, failed, alone=alone, hindered=hindered).calculation.cure


def _rule(name: str, fault: str) -> Check:
    return Check.rule(name, "the input", "ours", "limit", holds=False, cure=fault)


def rounded_up(spec: Spec, step: float) -> Spec:
    """To the next multiple of the step, but never past the capacity of a unit that could carry the real load."""
    if not isinstance(spec, BsfSpec):
        return spec
    capacities = [unit.capacity for unit in catalog.units().values() if unit.capacity >= spec.load]
    load = min(step * math.ceil(spec.load / step - 1e-9), *capacities[:1] or [spec.load])
    return spec.model_copy(update={"load": float(max(load, spec.load))})
