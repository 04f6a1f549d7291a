"""Bytes and text of an input file, in whichever encoding it was saved."""

from __future__ import annotations

import codecs
from dataclasses import dataclass
from pathlib import Path

from bsfgeom.errors import InputError
from bsfgeom.inputs.entries import MOST_ROWS

MOST_BYTES = 20_000_000
TEXT_TABLES = (".csv", ".tsv", ".txt")
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = "cp1252"
# Of two that read equally well, the earlier is taken.
_CODE_PAGES = (
    _WESTERN,
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1257",
    "cp850",
    "mac_roman",
    "cp932",
    "cp949",
    "gbk",
)
_CLEARLY_BETTER = 0.15  # in charset_normalizer's measure of chaos


@dataclass(frozen=True)
class Limits:
    """How large a file of one kind may be, so that none fills the memory. These are the limits of a job's input."""

    size: int = MOST_BYTES
    unpacked: int = 200_000_000  # bytes in a workbook
    rows: int = MOST_ROWS
    lines: int = 2 * MOST_ROWS  # of one sheet, with its titles and empty rows
    cells: int = 5_000_000  # of one sheet
    remedy: str = "Split the job."

    def too_many_rows(self, place: str) -> InputError:
        """Return the error for a file or a sheet that is too long."""
        return InputError(f"{place}: more than the limit of {self.rows:,} rows. {self.remedy}")


JOB_LIMITS = Limits()


@dataclass(frozen=True)
class File:
    """An input that is already in memory. Its name is for messages, and its ending says what it is."""

    name: str
    data: bytes
    encoding: str | None = None
    limits: Limits = JOB_LIMITS

    def __post_init__(self) -> None:
        if len(self.data) > self.limits.size:
            limit = f"{self.limits.size // 10**6} MB"
            raise InputError(f"{self.name}: the file is larger than the limit of {limit}. {self.limits.remedy}")

    @staticmethod
    def at(path: Path, encoding: str | None = None, limits: Limits = JOB_LIMITS) -> File:
        """Read the file at `path`, but no more of it than shows that it is over its limit."""
        try:
            with path.open("rb") as stream:
                return File(str(path), stream.read(limits.size + 1), encoding, limits)
        except FileNotFoundError:
            raise InputError(
                f"{path}: there is no such file. Check the name, or start one with 'bsfgeom init'."
            ) from None
        except OSError as error:
            raise InputError(f"{path}: cannot be read ({error.strerror}). Give a file that you may read.") from None

    @property
    def suffix(self) -> str:
        """The ending of the name, in lower case and with its point."""
        return Path(self.name).suffix.lower()

    def text(self, warnings: list[str]) -> str:
        """Return the text, with every line ending in a line feed. A guessed encoding is added to `warnings`."""
        encoding = self.encoding or self._unicode_encoding() or self._guessed_code_page(warnings)
        try:
            text = self.data.decode(encoding)
        except LookupError:
            raise InputError(
                f"{self.name}: '{encoding}' is not an encoding. Use a name such as utf-8 or cp1252."
            ) from None
        except UnicodeError:
            raise InputError(f"{self.name}: the text is not valid {encoding}. Save the file as UTF-8.") from None
        if "\0" in text.rstrip("\0"):
            raise InputError(
                f"{self.name}: this is not a text file. Save it as UTF-8 text, or give it its right ending."
            )
        text = text.lstrip("\ufeff")  # a byte order mark
        text = text.rstrip("\0\x1a")  # padding, and DOS's mark for the end of a file
        return text.replace("\r\n", "\n").replace("\r", "\n")

    def _unicode_encoding(self) -> str | None:
        """Return the form of Unicode that the bytes are in, or None if they are in a code page."""
        for bom, encoding in _BOMS:
            if self.data.startswith(bom):
                return encoding

        # In UTF-16, every other byte of Latin text is zero.
        start = self.data[:400]
        if start.count(0) > len(start) / 4:
            even_zeros = start[0::2].count(0)
            odd_zeros = start[1::2].count(0)
            return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"

        try:
            self.data.decode("utf-8")
        except UnicodeDecodeError as error:
            if not _is_mostly_utf8(self.data):
                return None
            line = self.data.count(b"\n", 0, error.start) + 1
            raise InputError(
                f"{self.name}, line {line}: a stray byte in text that is otherwise UTF-8. Type the line again."
            ) from None
        return "utf-8"

    def _guessed_code_page(self, warnings: list[str]) -> str:
        lines = [line for line in self.data.splitlines() if not line.isascii()]
        code_page = _likeliest_code_page(b"\n".join(lines[:500]))
        sample = lines[0].decode(code_page, "replace")[:60]
        warnings.append(
            f"{self.name}: not UTF-8, so it was read in the code page {code_page}: {sample!r}. If those letters are "
            "wrong, save it as UTF-8 or give --encoding."
        )
        return code_page


def _is_mostly_utf8(data: bytes) -> bool:
    """Say whether more than half of the letters outside ASCII are valid UTF-8."""
    letters = data.decode("utf-8", "replace")
    outside_ascii = sum(1 for letter in letters if not letter.isascii())
    invalid = letters.count("\ufffd")
    return outside_ascii > 2 * invalid


def _likeliest_code_page(data: bytes) -> str:
    """Return Western European unless another code page reads clearly better: short files give little to go on."""
    from charset_normalizer import from_bytes

    chaos: dict[str, float] = {}
    for match in from_bytes(data, cp_isolation=list(_CODE_PAGES), threshold=1.0, enable_fallback=False):
        for name in match.could_be_from_charset:
            handicap = 0.0 if name == _WESTERN else _CLEARLY_BETTER
            chaos[name] = match.chaos + handicap
    return min(chaos, key=lambda name: (chaos[name], _CODE_PAGES.index(name)), default=_WESTERN)
