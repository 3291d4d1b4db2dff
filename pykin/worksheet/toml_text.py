"""TOML from someone else's file, with errors in a teacher's words, and TOML strings."""

import json
import re
import tomllib
from itertools import accumulate
from typing import Any

from pykin.model.errors import PykinError

DEEPEST = 8
LONGEST_LINE = 1000  # Without its strings. The parser's time grows with a dotted key's square.

_STRING_OR_COMMENT = re.compile(
    r'"""(?:[^\\"]|\\.|"(?!""))*+"{0,5}|' + r"'{3}(?:[^']|'(?!''))*+'{0,5}|"
    r'"(?:[^\\"\n]|\\.)*+"?|' + r"'[^'\n]*+'?|#[^\n]*",
    re.DOTALL,
)
BACKSLASHES = "Text with a backslash, as in \\theta, needs 'single quotes' round it."


def read_toml(text: str, name: str) -> dict[str, Any]:
    bare = _STRING_OR_COMMENT.sub(lambda it: "\n" * it[0].count("\n"), text)
    brackets = (1 if it in "[{" else -1 for it in re.findall(r"[][{}]", bare))
    lines = bare.split("\n")
    if max(accumulate(brackets), default=0) > DEEPEST or max(map(len, lines)) > LONGEST_LINE:
        raise PykinError(
            f"{name}: it is nested too deeply, or has too long a line, for a worksheet."
        )
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        why, _, place = str(error).rpartition(" (at ")
    found = re.match(r"line (\d+)", place)
    line = min(int(found[1]), len(lines)) if found else len(text.rstrip().split("\n"))
    step = sum(it.replace(" ", "").startswith("[[step]]") for it in lines[:line])
    where = f"step {step}, line {line}" if step else f"line {line}"
    advice = _advice(why, text.split("\n")[line - 1])
    raise PykinError(f"{name}, {where}: this is not valid TOML ({why[:200]}). {advice}".strip())


def _advice(why: str, line: str) -> str:
    if "\\" in why or "hex value" in why or "scalar value" in why:
        return BACKSLASHES
    if re.search("[“”‘’„]", line):
        return "Quotes must be straight, and a word processor curls them."
    if "\u00a0" in line:
        return "The line has a no-break space. Type its spaces again."
    if re.search(r"= *'.*\w'\w", line):
        return "Text with an apostrophe needs '''three quotes''' round it."
    if "[step]" in line:
        return "Each step starts with [[step]], in double brackets."
    if why == "Cannot overwrite a value":
        return "A field is given twice. Is a [[step]] missing above it?"
    return "Text needs quotes, and true and false are in lower case." if "value" in why else ""


def toml_string(text: str) -> str:
    """Return text as a TOML string."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
