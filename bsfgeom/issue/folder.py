"""An output folder during a build: which of its files are ours, which still hold, and which have been edited."""

from __future__ import annotations

import contextlib
import hashlib
import itertools
import os
import shutil
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from filelock import FileLock, Timeout

from bsfgeom.errors import InputError, told
from bsfgeom.issue.exchange import HOME, LEDGER, Exchange, clear_up
from bsfgeom.issue.ledger import Ledger

LOCK_WAIT = 3  # seconds


def sha256(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


@contextlib.contextmanager
def opened(path: Path) -> Iterator[Folder]:
    """Lock an output folder for one build. Whatever goes wrong in that, the earlier outputs are kept."""
    with told(path, "The earlier outputs are kept."):
        (path / HOME).mkdir(parents=True, exist_ok=True)
        try:
            lock = FileLock(path / HOME / "lock").acquire(timeout=LOCK_WAIT)
        except Timeout:
            raise InputError(f"{path}: another build is writing here. Wait for it, or use another folder.") from None
        with lock:
            clear_up(path)
            folder = Folder(path, Ledger.read(path / LEDGER), Exchange.begin(path))
            try:
                yield folder
            finally:
                clear_up(path)


@dataclass(frozen=True)
class Folder:
    path: Path
    ledger: Ledger  # as the last build left it
    exchange: Exchange

    def claim(self, names: Collection[str], inputs: Collection[Path]) -> None:
        """Refuse to take the place of a file that this build reads, or that is not ours."""
        read = {path.resolve() for path in inputs}
        replaced = [self.path / name for name in sorted({*names, *self.ledger.files})]
        if ours_to_read := [path for path in replaced if path.resolve() in read]:
            words = "this build reads it, and would replace it. Build into another folder."
            raise InputError(*(f"{path}: {words}" for path in ours_to_read))
        new = [self.path / name for name in names if name not in self.ledger.files]
        if foreign := [path for path in new if os.path.lexists(path)]:
            words = "bsfgeom did not write it, and will not replace it. Move it, or use another folder."
            raise InputError(*(f"{path}: {words}" for path in foreign))

    def is_as_written(self, name: str) -> bool:
        """Say whether the last build's file of this name is there, and has not been edited."""
        path = self.path / name
        return name in self.ledger.files and path.is_file() and sha256(path) == self.ledger.files[name]

    def still_valid(self, sources: Mapping[str, str]) -> set[str]:
        """Return the files that were made from these very `sources`, and are there as we wrote them."""
        same = [name for name, source in sources.items() if self.ledger.sources.get(name) == source]
        return {name for name in same if self.is_as_written(name)}

    def publish(self, names: Collection[str], ledger: Ledger, state: str, sources: Mapping[str, str]) -> list[str]:
        """Exchange our earlier files for the new ones of these `names`, and return what the user should know of that.

        A file that is not written again stays if what it rests on is the same: its source, or else the whole `state`.
        """
        kept = {}
        going = []
        for name, checksum in self.ledger.files.items():
            if not (self.path / name).is_file():
                continue
            holds = self.ledger.sources.get(name) == sources[name] if name in sources else self.ledger.state == state
            if holds and name not in names:
                kept[name] = checksum
            else:
                going.append(name)
        warnings = [self._keep_edited(name) for name in going if not self.is_as_written(name)]

        files = kept | {name: sha256(self.exchange.new / name) for name in names}
        its_sources = {name: source for name, source in sources.items() if name in files}
        entered = replace(ledger, state=state, files=dict(sorted(files.items())), sources=its_sources)
        (self.exchange.new / HOME).mkdir()
        (self.exchange.new / LEDGER).write_text(entered.text(), "utf-8")
        old_ledger = [LEDGER] if (self.path / LEDGER).exists() else []
        self.exchange.carry_out([*going, *old_ledger], [*names, LEDGER])
        self._remove_emptied(going)
        return warnings

    def _keep_edited(self, name: str) -> str:
        """Copy a file that the user has edited to a name that is free, and return the warning that says so."""
        path = self.path / name
        endings = itertools.chain([""], (f"-{number}" for number in itertools.count(2)))
        copies = (path.with_stem(f"{path.stem}.edited{ending}") for ending in endings)
        copy = next(each for each in copies if not os.path.lexists(each))
        shutil.copy2(path, copy)
        return f"{path} had been edited. That version is kept as {copy.name}."

    def _remove_emptied(self, gone: Collection[str]) -> None:
        for subfolder in {(self.path / name).parent for name in gone} - {self.path}:
            with contextlib.suppress(OSError):  # it still holds a file
                subfolder.rmdir()
