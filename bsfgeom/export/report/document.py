"""Typeset one of our A4 documents."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from bsfgeom.export.paper.typeset import typeset
from bsfgeom.model.job import Job


def a4(template: str, title: str, job: Job, data: Mapping[str, object], *, headed: bool = True) -> bytes:
    """A page's head has the project, the revision and the date."""
    source = b"\n".join((Path(__file__).parent / f"{name}.typ").read_bytes() for name in ("style", template))
    facts = {"project": job.name, "revision": job.revision, "date": f"{job.made:%Y-%m-%d}", "version": job.version}
    return bytes(typeset(source, {**facts, "title": title, "part": "", "headed": headed, **data}, job.made))
