"""What the stages work with: the products, the worker processes, and a cache of what has been worked out."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

from bsfgeom.engine.workers import Workers
from bsfgeom.inputs.keys.specs import DesignKey
from bsfgeom.model.calculation import Findings
from bsfgeom.model.faces import Face
from bsfgeom.model.saddles import SaddleForm
from bsfgeom.model.site import Site
from bsfgeom.products.protocol import Neighbour, Product, Result
from bsfgeom.structure.ends import End

Key = TypeVar("Key")
Forms = tuple[SaddleForm, ...]  # of one connection's saddles and hangers
MemberKey = tuple[tuple[DesignKey, Site], ...]  # the demand of each of its ends
FEWEST_FOR_WORKERS = 4  # fewer layouts than this are not worth starting processes for


class NodeKey(NamedTuple):
    boxes: tuple[Result, ...]
    faces: tuple[Face, ...]
    with_remedy: bool


class RecheckKey(NamedTuple):
    laid_out: tuple[Result, ...]
    rows: tuple[DesignKey, ...]


class RemedyKey(NamedTuple):
    row: DesignKey
    reason: str
    alone: bool
    hindered: bool


@dataclass(frozen=True)
class Cache:
    """What has been worked out, by all that it rests on. It makes a run quicker, and never changes a result."""

    members: dict[MemberKey, list[Result]] = field(default_factory=dict)
    nodes: dict[NodeKey, list[Result]] = field(default_factory=dict)
    cleared: dict[tuple[Neighbour[Any], ...], list[Result]] = field(default_factory=dict)
    between_neighbours: dict[tuple[Neighbour[Any], ...], list[Findings]] = field(default_factory=dict)
    chosen_forms: dict[tuple[str, frozenset[SaddleForm]], Forms] = field(default_factory=dict)
    reshaped: dict[tuple[Result, Forms], list[Result]] = field(default_factory=dict)
    rechecked: dict[RecheckKey, list[Result]] = field(default_factory=dict)
    remedies: dict[RemedyKey, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Task(Generic[Key]):
    """A piece of work that gives a result for each of its ends. Tasks with equal keys give equal results."""

    ends: Sequence[End]
    key: Key
    work: Callable[[], list[Result]]


@dataclass(frozen=True)
class Workshop:
    products: Mapping[str, Product[Any]]  # by the kind of connection
    workers: Workers = field(default_factory=Workers)
    cache: Cache = field(default_factory=Cache)

    def product_of(self, end: End) -> Product[Any]:
        return self.products[end.row.kind]

    def run(
        self, stage: str, tasks: Sequence[Task[Key]], known: dict[Key, list[Result]], *, quick: bool = False
    ) -> dict[End, Result]:
        """Do each distinct task once, unless its result is `known` from the cache, and return each end's result.

        `quick` tasks take less time than sending their results back would, so they are done in this process.
        """
        new = {task.key: task.work for task in tasks if task.key not in known}
        if quick:
            done = self.workers.run_here(stage, list(new.values()))
        else:
            done = self.workers.run(stage, list(new.values()), least=FEWEST_FOR_WORKERS)
        known.update(zip(new, done, strict=True))
        results: dict[End, Result] = {}
        for task in tasks:
            results.update(zip(task.ends, known[task.key], strict=True))
        return results
