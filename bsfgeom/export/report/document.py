"""Typeset one of our A4 documents."""

from __future__ import annotations

import io
from collections.abc import Mapping, Sequence
from pathlib import Path

from pypdf import PdfReader, PdfWriter

from bsfgeom.export.paper.typeset import typeset
from bsfgeom.model.job import Job


def a4(template: str, title: str, job: Job, data: Mapping[str, object]) -> bytes:
    source = b"\n".join((Path(__file__).parent / f"{name}.typ").read_bytes() for name in ("style", template))
    head = {"project": job.name, "revision": job.revision, "date": f"{job.made:%Y-%m-%d}", "version": job.version}
    return bytes(typeset(source, {**head, "title": title, "part": "", **data}, job.made))


def pages_of(pdf: bytes) -> int:
    return len(PdfReader(io.BytesIO(pdf)).pages)


def bound(parts: Sequence[bytes]) -> bytes:
    """One after the other, with their bookmarks. Typst would take 2 MB of memory for each page of the whole."""
    whole, out = PdfWriter(clone_from=io.BytesIO(parts[0])), io.BytesIO()
    for part in parts[1:]:
        whole.append(io.BytesIO(part))
    whole.write(out)
    return out.getvalue()
