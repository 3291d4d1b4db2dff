"""Split a link into its named parts, undoing what mail, chat and course sites do to links.

A part that reads as it stands is never changed. One that does not is mended only where the damage
has one reading: a full stop or a bracket after the link, a line break in it, a second encoding.
"""

import re
from collections.abc import Callable, Iterator

from pykin.scene.fields import FIELDS

Parts = dict[str, str]
Reads = Callable[[str, str], bool]

_AFTER_A_LINK = ".,;:!?)]}>\"'`*_»«”’…。）、， \t\r\n"
_MOST_ENCODINGS = 3
_UNTOUCHED = r"[\w.,:;-]*[^\W_]"
_LINE_BREAK = r"[\r\n][\s>]*"  # With the marks by which a mail program quotes the next line.


def parts_of(link: str, reads: Reads) -> tuple[Parts, Parts]:
    """Return the parts of a link's query and of its fragment.

    `reads` says whether a field can be read from a text.

    >>> parts_of("?a=1#v%3D1%26title%3DQ%2520A", lambda name, text: True)
    ({'a': '1'}, {'v': '1', 'title': 'Q A'})
    """
    address, mark, fragment = link.strip().partition("#")
    if not mark and "%23" in address and "=" not in address:
        address, mark, fragment = _opened(address).partition("#")
    if not mark and "=" in _opened(address.partition("?")[0]):
        address, fragment = "", address
    fragment = _opened(fragment)
    if "=" not in fragment and "&" not in fragment and fragment not in FIELDS:
        fragment = ""  # A place on the page, such as "#top".
    return _split(_opened(address.partition("?")[2]), reads), _split(fragment, reads)


def unquote(text: str) -> str:
    """Return text with its %XX escapes decoded."""
    if "%" not in text:
        return text
    from urllib import parse  # Most links need none, and importing it slows the start.

    return parse.unquote(text)


def _opened(text: str) -> str:
    """Decode a whole that was encoded as if it were one value, which shows in its "=" signs."""
    for _ in range(_MOST_ENCODINGS):
        if "=" in text or "%" not in text or not re.search("%(25)*3[dD]", text):
            break
        text = unquote(text)
    return text


def _split(text: str, reads: Reads) -> Parts:
    for _ in range(_MOST_ENCODINGS):
        text = text.replace("&amp;", "&")
    if "%26" in text and text.count("=") == 1 and _is_checked(text.partition("=")[0]):
        text = unquote(text)  # All that follows the first "=" was encoded as its value.
    pairs = (part.partition("=") for part in text.split("&") if part)
    given = {_name(name): value for name, _, value in pairs}
    by_pykin = "v" in given
    parts = {name: _decoded(name, value, by_pykin) for name, value in given.items()}
    last = next(reversed(parts), "")
    encoded_twice = False
    for name, value in parts.items():
        if not _is_checked(name) or re.fullmatch(_UNTOUCHED, value) or reads(name, value):
            continue
        mended = (it for it in _readings(value, by_pykin, name == last) if reads(name, it))
        parts[name] = next(mended, value)
        encoded_twice |= parts[name].count("%") < value.count("%")
    if encoded_twice:  # In a title or in code, "%20" could be meant. The other parts say it is not.
        parts = {name: unquote(it) if _is_prose(name) else it for name, it in parts.items()}
    return parts


def _is_prose(name: str) -> bool:
    """Any text is a title or code, so in these no damage shows."""
    return name in ("title", "code", "worksheet", "student")


def _is_checked(name: str) -> bool:
    return name == "v" or (name in FIELDS and not _is_prose(name))


def _name(text: str) -> str:
    name = unquote(text)
    if name in FIELDS:
        return name
    bare = re.sub(r"[\s>]", "", name).rstrip(_AFTER_A_LINK)
    return bare if bare in FIELDS or bare == "v" else name


def _decoded(name: str, value: str, by_pykin: bool) -> str:
    """Lines are joined before decoding, since a break can fall inside a %XX."""
    if "\n" in value or "\r" in value:
        joined = re.sub(_LINE_BREAK, "", value)
        encoded = (by_pykin or "%" in joined) and re.fullmatch(r"[\w.~%,:;-]*", joined)
        if encoded or not _is_prose(name):  # Code typed into an attribute has real line breaks.
            value = joined
    return unquote(value.replace("+", " "))


def _readings(value: str, by_pykin: bool, is_last: bool) -> Iterator[str]:
    """Yield what an unreadable value may have been, the least changed first."""
    for _ in range(_MOST_ENCODINGS):
        joined = re.sub(_LINE_BREAK, "", value)
        # An address bar turns a line break into a space. Typed by hand, "1 2" may be two numbers.
        if by_pykin or not re.search(r"\d\s+(>\s*)?[-\d.]", joined):
            joined = re.sub(r"[\s>]", "", joined)
        yield joined
        if is_last:
            yield joined.rstrip(_AFTER_A_LINK)
            yield joined.rstrip(_AFTER_A_LINK) + ")"  # A chain ends in a bracket of its own.
        value = unquote(value)
