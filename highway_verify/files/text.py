"""The one place where a file's bytes become text."""

import codecs
import sys
from os import PathLike
from pathlib import Path
from typing import BinaryIO

from highway_verify.files.limits import MAX_BYTES
from highway_verify.model.errors import InputError

ZIP_START = b"PK\x03\x04"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = {
    ZIP_START: "a spreadsheet or a zip archive; save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save the sheet as CSV or .xlsx",
    b"%PDF-": "a PDF; copy its table into a spreadsheet, and save that",
    b"\x1f\x8b": "compressed; unpack it first",
}
_TOO_LARGE = f"the file is over the limit of {MAX_BYTES // 2**20} MB"


def name_of(path: Path | str) -> str:
    return "standard input" if str(path) == "-" else str(path)


def read_text(path: Path | str, encoding: str | None = None) -> str:
    """The text of a file, or of standard input for `-`."""
    return decode(read_bytes(path), encoding)


def read_bytes(path: Path | str) -> bytes:
    if not isinstance(path, str | PathLike):
        raise InputError(f"expected the path of a file, got {type(path).__name__}")
    try:
        if str(path) == "-":
            return _read_within_limit(sys.stdin.buffer)
        if Path(path).stat().st_size > MAX_BYTES:
            raise InputError(_TOO_LARGE)
        with Path(path).open("rb") as file:
            return _read_within_limit(file)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None


def _read_within_limit(file: BinaryIO) -> bytes:
    data = bytearray()
    while chunk := file.read(2**20):
        data += chunk
        if len(data) > MAX_BYTES:
            raise InputError(_TOO_LARGE)
    return bytes(data)


def decode(data: bytes, encoding: str | None = None) -> str:
    """Decode by the byte-order mark, else as UTF-16, UTF-8 or a Windows page, whichever fits.

    Guessing the code page cannot change a number: the Windows pages agree on ASCII, and a cell
    with anything else in it but a space or a currency sign is refused.
    """
    for start, kind in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError(f"the file is {kind}")
    encoding = encoding or _evident_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"{encoding!r} is not a known text encoding") from None
    except UnicodeError as error:
        if encoding:
            raise InputError(f"the file is not valid {encoding}: {error}") from None
        # The Cyrillic page alone has its euro sign at 0x88.
        text = data.decode("cp1251" if b"\x88" in data else "cp1252", errors="replace")
    if "\0" in text:
        raise InputError("the file is not text: it holds a zero byte")
    return text.lstrip("\ufeff").removesuffix("\x1a")


def needs_a_guess(data: bytes) -> bool:
    """Whether `decode` would have to guess a code page."""
    is_utf8 = data.decode(errors="ignore").encode() == data
    return not (is_utf8 or data.startswith(ZIP_START) or _evident_encoding(data))


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    if 4 * start.count(0) > len(start):
        return "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    return None
