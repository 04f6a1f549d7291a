"""Design a job's rows: each distinct beam once, and then each distinct column node."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import permutations

from bsfgeom.connections.assembly import amended, refused
from bsfgeom.connections.beams import End, lay_beam
from bsfgeom.connections.bsf import Laid, lay
from bsfgeom.connections.carriers import InColumn
from bsfgeom.connections.cures import cured
from bsfgeom.connections.kinds import design
from bsfgeom.design.bottom_steel import TOO_FEW
from bsfgeom.design.node import Face, NodeDesign
from bsfgeom.detailing.beam.layout import BeamLayout
from bsfgeom.detailing.results import Findings
from bsfgeom.detailing.routing.forms import SaddleForm
from bsfgeom.inputs.elements import evenly_loaded, gather
from bsfgeom.inputs.keys.specs import BeamColumn, BsfSpec, Spec
from bsfgeom.model.calculation import Check, Condition
from bsfgeom.model.connection_design import ConnectionDesign
from bsfgeom.model.job import Placement
from bsfgeom.model.site import Site
from bsfgeom.model.space import Frame
from bsfgeom.pipeline.workers import Workers

LEAST_BETWEEN = 50.0  # from one end's steel to the other's, where they are not laid out together
MOST_CURES = 200  # the search for sizes that pass takes about a second, so only the first failures get it


Point = tuple[float, float]  # a load and a span, which is 0 where none is given


def point_of(spec: BsfSpec) -> Point:
    return spec.load, spec.span or 0.0


def at(spec: Spec, point: Point) -> Spec:
    if isinstance(spec, BsfSpec) and point == point_of(spec):
        return spec
    return evenly_loaded(spec).changed({"load": point[0], **({"span": point[1]} if point[1] else {})})


@dataclass(frozen=True, eq=False)
class Designed:
    """Rows that are designed alike have the very same detail."""

    detail: ConnectionDesign
    laid: Laid | None = None  # of a BSF connection


@dataclass(frozen=True)
class Meeting:
    """The rows that were laid out as one node, its lead first."""

    rows: Sequence[int]
    node: NodeDesign


@dataclass(frozen=True)
class Case:
    """A job's rows, and what a model says of each."""

    specs: Sequence[Spec]
    sites: Sequence[Site]
    unfit: Mapping[int, Check] = field(default_factory=dict)
    placements: Mapping[int, Placement] = field(default_factory=dict)
    lacking: Mapping[tuple[int, str], int] = field(default_factory=dict)  # by row and member, its ends with no design


class Memory:
    """What has been designed already, for runs that follow each other."""

    def __init__(self) -> None:
        self.numbers: dict[object, int] = {}  # for each distinct input with its site, which is slow to hash
        self.results: dict[object, list[Designed]] = {}
        self.remedies: dict[object, str] = {}
        self.forms: dict[object, tuple[SaddleForm, ...]] = {}

    def number(self, spec: Spec, site: Site) -> int:
        return self.numbers.setdefault((spec.design_key(), site), len(self.numbers))


def finished(laid: Laid, remedy: str = "") -> Designed:
    detail = cured(laid.detail, remedy) if remedy else laid.detail
    _ = detail.fingerprint  # while its geometry is at hand, and on this core
    return Designed(detail, laid)


def _beam(ends: Sequence[tuple[Spec, Site]]) -> list[Designed]:
    bsf = [End(spec, site) for spec, site in ends if isinstance(spec, BsfSpec)]
    if not bsf:
        return [Designed(design(*ends[0]))]
    laid = lay_beam(*bsf) if len(bsf) == 2 else [lay(bsf[0].spec, bsf[0].site)]
    return list(map({each: finished(each) for each in laid}.__getitem__, laid))


def _node(rows: Sequence[Laid], faces: Sequence[Face], remedy: bool) -> list[Designed]:
    from bsfgeom.connections.nodes import lay_node

    return list(map(finished, *lay_node(rows, faces, remedy=remedy)))


def _under(rows: Sequence[Laid], specs: Sequence[BsfSpec]) -> list[Designed]:
    if len(rows) == 1:
        return [finished(rows[0].under(specs[0]))]
    from bsfgeom.connections.nodes import node_under

    return list(map(finished, node_under(rows, specs)))


class Design:
    """The rows of one job. A row is named by its index."""

    def __init__(
        self,
        specs: Sequence[Spec],
        workers: Workers,
        sites: Sequence[Site] = (),
        unfit: Mapping[int, Check] = {},
        plan: Mapping[int, Point] = {},
        *,
        remedy: bool = True,
        memory: Memory | None = None,
    ) -> None:
        """The `unfit` rows only fail, with their check. Those in the `plan` are laid out for its loads."""
        self.workers, self.sites, self.remedy = workers, list(sites or [Site()] * len(specs)), remedy
        self.elements, self.memory = gather(specs), memory or Memory()
        self.own = self.elements.specs
        self.specs = [at(spec, plan[i]) if i in plan else spec for i, spec in enumerate(self.own)]
        self.rows = {i: Designed(refused(specs[i], check)) for i, check in unfit.items()}
        self.meetings: list[Meeting] = []
        self._amended: dict[object, Designed] = {}
        self.placements: Mapping[int, Placement] = {}
        for problem in self.elements.problems:
            check = input_rule("agrees with its element", f"{problem.key} {problem.words}")
            self.rows.setdefault(problem.row, Designed(refused(self.specs[problem.row], check)))
        if self.elements.nodes:  # their code is loaded only then, so that a small job starts sooner
            self._leave_play()
        self._beams()
        if self.elements.nodes:
            self._nodes()

    def run(
        self,
        stage: str,
        tasks: Iterable[tuple[Sequence[int], object, Callable[[], list[Designed]]]],
        *,
        here: bool = False,
    ) -> None:
        """Each task comes with the rows that it designs, and with a key that is equal for tasks that are alike.

        Tasks that take less time than sending their results back are run `here`.
        """
        listed, results = list(tasks), self.memory.results
        new = {key: task for _, key, task in listed if key not in results}
        results.update(
            zip(
                new,
                (replace(self.workers, count=1) if here else self.workers).run(stage, list(new.values()), least=4),
                strict=True,
            )
        )
        for rows, key, _ in listed:
            self.rows.update(zip(rows, results[key], strict=True))

    def _leave_play(self) -> None:
        from bsfgeom.connections.nodes import cramped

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
    def details(self) -> list[ConnectionDesign]:
        return [self.rows[i].detail for i in range(len(self.specs))]

    def laid(self, row: int) -> Laid:
        found = self.rows[row].laid
        assert found
        return found

    def _nodes(self) -> None:
        from bsfgeom.connections.nodes import arranged, too_shallow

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
                remedy = self.remedy and kinds.setdefault(key, len(kinds)) < MOST_CURES
                tasks.append((rows, (key, remedy), partial(_node, list(map(self.laid, rows)), faces, remedy)))
        self.run("Designing nodes", tasks)
        for rows, *_ in tasks:
            carrier = self.laid(rows[0]).loaded.carrier
            assert isinstance(carrier, InColumn)
            self.meetings.append(Meeting(rows, carrier.node))

    def spare_lengths(self) -> dict[int, float]:
        """For the ends of each beam whose length is known: what is left between their steel, under their own span."""
        found: dict[int, float] = {}
        for pair in self.elements.beams:
            ends = [laid for i in pair if self.rows[i].detail.ok and (laid := self.rows[i].laid)]
            span, layouts = getattr(self.own[pair[0]], "span", None), [end.beam for end in ends]
            long = self.sites[pair[0]].length or (span and span - sum(end.loaded.design.lever.value for end in ends))
            if len(ends) == 2 and long:
                found |= dict.fromkeys(pair, long - sum(b.bars_end for b in layouts if isinstance(b, BeamLayout)))
        return found

    def recheck(self) -> None:
        """Check what was laid out for the plan's loads under each row's own."""
        spare, planned = self.spare_lengths(), {i for i, spec in enumerate(self.own) if spec != self.specs[i]}
        in_nodes = {i for meeting in self.meetings for i in meeting.rows}
        groups = [meeting.rows for meeting in self.meetings if planned.intersection(meeting.rows)]
        groups += [[i] for i in sorted(planned - in_nodes)]
        passing = [i for i in sorted(planned) if self.rows[i].detail.ok]
        unsuited = {i: words for i in passing if (words := self._unsuited(i, spare.get(i, math.inf)))}
        sufficed = [i for i in passing if not self._short(i)]
        tasks = []
        for rows in (rows for rows in groups if all(self.rows[i].detail.ok for i in rows)):
            own = [spec for i in rows if isinstance(spec := self.own[i], BsfSpec)]
            key = ("under", *(self.rows[i] for i in rows), *(spec.design_key() for spec in own))
            tasks.append((rows, key, partial(_under, list(map(self.laid, rows)), own)))
        self.run("Checking", tasks, here=True)
        # Too few main bars are a condition only where no more would fit, which takes a layout of its own to tell.
        unsuited |= dict.fromkeys(filter(self._short, sufficed), "Its main bars were chosen for a smaller load.")
        for i, words in unsuited.items():
            self.amend(i, checks=[input_rule("suits its type", words)])

    def _short(self, row: int) -> bool:
        return any(condition.name == TOO_FEW for condition in self.rows[row].detail.conditions)

    def _unsuited(self, row: int, spare: float) -> str:
        """Why a layout does not suit the length of this row's beam."""
        if not self.laid(row).meets:
            return "The two ends' bars run into each other." * (spare < LEAST_BETWEEN)
        same = getattr(self.own[row], "span", None) == getattr(self.specs[row], "span", None)
        return "Its links were laid out to meet the other end's in a beam of another length." * (not same)

    def amend(self, row: int, *, checks: Sequence[Check] = (), conditions: Sequence[Condition] = ()) -> None:
        was = self.rows[row]
        key = (was, *(check.reason for check in checks), *((c.text, c.value.value) for c in conditions))
        if key not in self._amended:
            self._amended[key] = replace(was, detail=amended(was.detail, Findings(checks, conditions)))
        self.rows[row] = self._amended[key]

    def places(self) -> dict[int, tuple[int, str, Frame]]:
        """For each row of a node: its lead, its box's letter, and its axes in the lead's."""
        return {
            i: (meeting.rows[0], letter, frame)
            for meeting in self.meetings
            for i, letter, frame in zip(meeting.rows, meeting.node.letters, meeting.node.frames, strict=True)
        }


def input_rule(name: str, fault: str) -> Check:
    return Check.rule(name, "the input", "ours", "limit", holds=False, remedy=fault)
