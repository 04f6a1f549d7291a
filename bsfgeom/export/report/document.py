"""Typeset one of our A4 documents."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from bsfgeom.export.paper.typeset import typeset
from bsfgeom.model.job import Job


def head_of(job: Job) -> dict[str, str]:
    """What every page says."""
    return {"project": job.name, "revision": job.revision, "date": f"{job.made:%Y-%m-%d}", "version": job.version}


def a4(template: str, title: str, job: Job, data: Mapping[str, object]) -> bytes:
    source = b"\n".join((Path(__file__).parent / f"{name}.typ").read_bytes() for name in ("style", template))
    return bytes(typeset(source, {**head_of(job), "title": title, "part": "", **data}, job.made))
