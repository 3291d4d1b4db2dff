"""From a file's bytes to its text, however it was saved."""

import codecs
import os
import re

from pykin.model.errors import PykinError, shown

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western words have an accent here and there. Other scripts, misread, have nothing else.
_FOREIGN = re.compile(
    r"[^\0-\x7f]{3}|(?<![A-Za-z])[^\0-\x7f]{2}(?![A-Za-z])|[^\0-\x7fß-ÿ]{2}|\ufffd"
)
_UTF_16 = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def read_file(path: str | os.PathLike[str], largest: int) -> bytes:
    """Return a file's content, reading only one byte past the size that `decode` accepts."""
    if not isinstance(path, str | os.PathLike):
        raise PykinError(f"Expected the path of a file, or its bytes, not {shown(path)}.")
    try:
        with open(path, "rb") as file:
            return file.read(largest + 1)
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", None) or error
        raise PykinError(f"Cannot read {shown(os.fspath(path), 200)}: {why}.") from None


def decode(content: bytes | str, name: str, largest: int, legacy: str = "cp1252") -> str:
    """Return the text, with plain newlines and no byte-order mark.

    What is neither marked, nor UTF-8, nor UTF-16 is read in the `legacy` code page. All common
    ones agree on digits and punctuation, so a wrong guess can only misspell a name.

    >>> decode("x;ü\\r\\n".encode("utf-16"), "a.csv", 100)
    'x;ü\\n'
    """
    if len(content) > largest:
        raise PykinError(f"{name}: it is larger than {largest / 1e6:g} MB, the most that is read.")
    text = content if isinstance(content, str) else _decoded(content, name, legacy)
    if "\0" in text:
        raise PykinError(f"{name}: this is not a text file.")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _decoded(content: bytes, name: str, legacy: str) -> str:
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise PykinError(f"{name}: this is a workbook or an archive. Save the sheet as CSV.")
    encoding = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)
    sample = content[:400]
    if encoding is None and sample.count(0) > len(sample) / 4:
        encoding = "utf-16-be" if sample[::2].count(0) > sample[1::2].count(0) else "utf-16-le"
    try:
        return content.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise PykinError(f"{name}: this is not a text file, or it is cut short.") from None
        return content.removeprefix(codecs.BOM_UTF8).decode(legacy, errors="replace")


def encoding_notes(content: bytes | str, text: str) -> tuple[str, ...]:
    """Return a note if `decode` has had to guess, and the text does not read as Western."""
    if isinstance(content, str) or not _FOREIGN.search(text) or b"\0" in content[:400]:
        return ()
    if content.decode(errors="ignore").encode() == content or content.startswith(_UTF_16):
        return ()
    return (
        "The file is not UTF-8, so its text was read as Windows-1252 (cp1252). If it looks wrong, "
        "it is in another encoding, such as cp1251, GBK or cp949: save it as UTF-8.",
    )
