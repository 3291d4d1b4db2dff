"""Send only what has changed since the last view. web/element/delta.js puts it together again."""

from typing import Any

# Shapes change all at once during a drag, so comparing them one by one would only cost time.
_WHOLE = {"shapes", "points", "cells", "range"}


def changes(old: Any, new: Any) -> Any:
    """Return `new`, or {"$": {key: change}} if it is `old` with a few members changed.

    >>> changes({"a": [{"b": 1, "c": 2}], "d": 3}, {"a": [{"b": 1, "c": 5}], "d": 3})
    {'$': {'a': {'$': {0: {'$': {'c': 5}}}}}}
    """
    if isinstance(new, dict) and isinstance(old, dict) and old.keys() == new.keys():
        return {
            "$": {
                key: value if key in _WHOLE else changes(old[key], value)
                for key, value in new.items()
                if value is not old[key] and value != old[key]
            }
        }
    alike = isinstance(new, list | tuple) and type(old) is type(new) and len(old) == len(new)
    if alike and new and isinstance(new[0], dict):
        return {"$": {i: changes(old[i], item) for i, item in enumerate(new) if item != old[i]}}
    return new
