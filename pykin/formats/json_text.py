"""JSON from someone else's file."""

import json
import re
from typing import Any

from pykin.model.errors import PykinError

DEEPEST = 32
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]|\\.)*+"?|[][{}]', re.DOTALL)


def read_json(text: str, name: str) -> Any:
    """Return the data, with every number as a float."""
    depth = 0
    for token in _STRING_OR_BRACKET.finditer(text):
        depth += {"[": 1, "{": 1, "]": -1, "}": -1}.get(token[0], 0)
        if depth > DEEPEST:
            raise PykinError(f"{name}: it is nested more than {DEEPEST} deep.")
    try:
        return json.loads(text, parse_int=float)
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}"
        raise PykinError(f"{name}, {where}: this is not valid JSON ({error.msg}).") from None
