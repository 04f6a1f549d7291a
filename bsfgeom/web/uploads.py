"""The files that a page has sent, kept while the server runs, so that a reload loses nothing."""

from __future__ import annotations

import hashlib
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from bsfgeom.errors import InputError
from bsfgeom.inputs.files import File
from bsfgeom.issue.single_files import save

MOST_KEPT = 12


class Uploads:
    """A file is known by a digest of its bytes. The name that came with it is a label, and is never opened."""

    def __init__(self) -> None:
        self._folder, self._kept = tempfile.TemporaryDirectory(prefix="bsfgeom-"), dict[str, tuple[str, Path]]()

    def keep(self, name: str, data: bytes) -> str:
        token = hashlib.sha256(data).hexdigest()[:24]
        path = Path(self._folder.name, token, "model.ifczip" if name.lower().endswith(".ifczip") else "model.ifc")
        save(path, data)
        self._kept.pop(token, None)
        self._kept[token] = name[-200:], path
        for old in list(self._kept)[:-MOST_KEPT]:
            self._kept.pop(old)[1].unlink(missing_ok=True)
        return token

    def _entry(self, token: str) -> tuple[str, Path]:
        if token not in self._kept:
            raise InputError("The configurator no longer has the file that this job came from. Open it again.")
        return self._kept[token]

    def file(self, token: str) -> File:
        name, path = self._entry(token)
        return File(name, path.read_bytes())

    @contextmanager
    def model(self, token: str) -> Iterator[Path]:
        """Problems with it are told under its label."""
        name, path = self._entry(token)
        try:
            yield path
        except InputError as error:
            raise InputError(*(problem.replace(str(path), name) for problem in error.problems)) from None
