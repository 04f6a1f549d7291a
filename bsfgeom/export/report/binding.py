"""Bind parts into one PDF. Typst would take 2 MB of memory for each page of the whole."""

from __future__ import annotations

import hashlib
import io
import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import cast

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DecodedStreamObject, DictionaryObject, IndirectObject, NameObject, PdfObject

_INDEX = "/Parts"  # in the PDF's metadata: for the digest of each part, its first page and the one past its last
_HEAD = "/Head"


class Binder:
    """A part that an `earlier` report of ours has already, word for word, is taken from there.

    The parts have no heads of their own. Those are laid over them, so they outlast a revision and a page number.
    """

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

    def bound(self, front: bytes, heads: Callable[[int], bytes]) -> bytes:
        """`heads` makes those of so many pages."""
        whole, out = PdfWriter(clone_from=io.BytesIO(front)), io.BytesIO()
        index = {key: [page + len(whole.pages) for page in span] for key, span in self._index.items()}
        whole.add_metadata({_INDEX: json.dumps(index)})
        for reader, start, stop in self._runs:
            whole.append(reader, pages=(start, stop))
        for page, head in zip(whole.pages, PdfReader(io.BytesIO(heads(len(whole.pages)))).pages, strict=True):
            _lay_over(whole, page, head)
        whole.write(out)
        return out.getvalue()


def _stream(whole: PdfWriter, data: bytes, entries: Mapping[str, PdfObject] = {}) -> IndirectObject:
    stream = DecodedStreamObject()
    stream.set_data(data)
    stream.update({NameObject(name): value for name, value in entries.items()})
    return whole._add_object(stream)


def _lay_over(whole: PdfWriter, page: PageObject, head: PageObject) -> None:
    """As a form, in place of any earlier one. `merge_page` would mix the two for good."""
    content = head.get_contents()
    assert content is not None
    if not isinstance(page["/Contents"], ArrayObject):
        page[NameObject("/Contents")] = ArrayObject(
            [_stream(whole, f"{_HEAD} Do\n".encode()), page.raw_get("/Contents")]
        )
    entries = {"/Subtype": NameObject("/Form"), "/BBox": head.mediabox, "/Resources": head["/Resources"].clone(whole)}
    # Pages may share their resources, and each has its own head.
    resources = page[NameObject("/Resources")] = DictionaryObject(cast(DictionaryObject, page["/Resources"]))
    others = cast(DictionaryObject, resources["/XObject"]) if "/XObject" in resources else {}
    resources[NameObject("/XObject")] = DictionaryObject(
        {**others, NameObject(_HEAD): _stream(whole, content.get_data(), entries)}
    )
