"""Design and detail BSF beam connections and PFEIFER VS wall joints to Eurocode 2.

The names in `__all__` and the module `geometry` are the whole public interface. Every other module is private.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bsfgeom._connection import Arc, Bar, Check, Condition, Connection, Line
from bsfgeom._version import VERSION as __version__
from bsfgeom.errors import InputError

if TYPE_CHECKING:
    from bsfgeom.jobs import Outcome

__all__ = [
    "Arc",
    "Bar",
    "Check",
    "Condition",
    "Connection",
    "InputError",
    "Line",
    "Result",
    "__version__",
    "build",
    "check",
]

_Path = str | os.PathLike[str]
_Source = _Path | Mapping[str, Any]
_Models = _Path | Iterable[_Path]


def _paths(model: _Models | None) -> list[Path]:
    if not model:
        return []
    return [Path(model)] if isinstance(model, str | os.PathLike) else [Path(path) for path in model]


class Result:
    """What `check` and `build` return. It is not made by hand."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self._by_id = {connection.id: connection for connection in outcome.job.connections}

    def __getitem__(self, id: str) -> Connection:
        return Connection(self._outcome.job, self._by_id[id])

    def __contains__(self, id: object) -> bool:
        return id in self._by_id

    def __iter__(self) -> Iterator[Connection]:
        return map(self.__getitem__, self._by_id)

    @property
    def ok(self) -> bool:
        """Whether every connection passes."""
        return not self._outcome.job.failed

    @property
    def warnings(self) -> tuple[str, ...]:
        """About the input and the folder. Each connection's own are in `to_dict`."""
        return self._outcome.warnings

    @property
    def files(self) -> tuple[Path, ...]:
        """The files that were written."""
        return self._outcome.files

    def to_dict(self) -> dict[str, Any]:
        """The content of result.json."""
        import json

        from bsfgeom.export.result import result_text

        return dict(json.loads("".join(result_text(self._outcome.job))))

    def __repr__(self) -> str:
        from bsfgeom.model.verdict import up_to_for_all

        job = self._outcome.job
        passing = f"{len(job.built)} of {len(job.connections)} connections pass"
        return f"<bsfgeom.Result: {passing}{up_to_for_all(job.built)}>"


def check(
    source: _Source, *, settings: _Source | None = None, model: _Models | None = None, loads: _Path | None = None
) -> Result:
    """Design and detail the connections, and write nothing.

    `source` is the path of a TOML file or a table, or a dict shaped like the TOML file. `settings` holds project
    data and defaults. `model` is an IFC file to place the connections in, or a list of them, and `loads` a table of
    reactions. Raises `InputError` for bad input; a connection that cannot be made is not an error, but a result that
    is not `ok`.
    """
    from bsfgeom import jobs
    from bsfgeom.inputs.read import read_input

    given = read_input(source, settings=settings, loads=loads)
    return Result(jobs.check(given, jobs.Options(models=_paths(model))))


def build(
    source: _Source,
    out: _Path,
    *,
    only: Iterable[str] | None = None,
    schema: str | None = None,
    settings: _Source | None = None,
    model: _Models | None = None,
    merge: bool = False,
    workers: int = 1,
    fresh: bool = False,
    loads: _Path | None = None,
) -> Result:
    """As `check`, and write the outputs into the folder `out`. The options are those of `bsfgeom build`.

    With more than one of `workers`, put the call under `if __name__ == "__main__"`.
    """
    from bsfgeom import jobs
    from bsfgeom.inputs.read import read_input

    options = jobs.Options(only, schema, _paths(model), merge, max(workers, 1), fresh)
    given = read_input(source, settings=settings, loads=loads)
    inputs = [Path(path) for path in (source, loads) if path and not isinstance(path, Mapping)]
    return Result(jobs.build(given, Path(out), options, inputs))
