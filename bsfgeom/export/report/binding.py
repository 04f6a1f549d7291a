"""Bind parts into one PDF. Typst would take 2 MB of memory for each page of the whole."""

from __future__ import annotations

import hashlib
import io
import json
from collections.abc import Callable
from pathlib import Path

from pypdf import PdfReader, PdfWriter

_INDEX = "/Parts"  # in the PDF's metadata: for the digest of each part, its first page and the one past its last


class Binder:
    """A part that an `earlier` report of ours has already, word for word, is taken from there."""

    def __init__(self, earlier: Path | None) -> None:
        self._earlier = PdfReader(earlier) if earlier else None
        facts = self._earlier and self._earlier.metadata
        self._had: dict[str, list[int]] = json.loads(str(facts[_INDEX])) if facts and _INDEX in facts else {}
        self._runs: list[tuple[PdfReader, int, int]] = []
        self._index: dict[str, tuple[int, int]] = {}
        self.pages = 0

    def add(self, content: object, make: Callable[[], bytes]) -> None:
        """`content` is all that the part is made from."""
        key = hashlib.sha256(json.dumps(content).encode()).hexdigest()[:32]
        if self._earlier and key in self._had:
            reader, (start, stop) = self._earlier, self._had[key]
        else:
            reader = PdfReader(io.BytesIO(make()))
            start, stop = 0, len(reader.pages)
        self._index[key] = self.pages, self.pages + stop - start
        self.pages += stop - start
        if self._runs and self._runs[-1][::2] == (reader, start):
            start = self._runs.pop()[1]
        self._runs.append((reader, start, stop))

    def bound(self, front: bytes) -> bytes:
        whole, out = PdfWriter(clone_from=io.BytesIO(front)), io.BytesIO()
        index = {key: [page + len(whole.pages) for page in span] for key, span in self._index.items()}
        whole.add_metadata({_INDEX: json.dumps(index)})
        for reader, start, stop in self._runs:
            whole.append(reader, pages=(start, stop))
        whole.write(out)
        return out.getvalue()
