"""Send only what has changed since the last view. web/element/delta.js puts it together again."""

from typing import Any


def changes(old: Any, new: Any) -> Any:
    """Return `new`, or {"$": {key: change}} if it is `old` with a few members changed.

    >>> changes({"a": [{"b": 1, "c": 2}], "d": 3}, {"a": [{"b": 1, "c": 5}], "d": 3})
    {'$': {'a': {'$': {0: {'$': {'c': 5}}}}}}
    """
    if type(old) is not type(new):
        return new
    if type(new) is dict and old.keys() == new.keys():
        pairs: Any = new.items()
    elif type(new) in (list, tuple) and len(old) == len(new) > 0 and type(new[0]) is dict:
        pairs = enumerate(new)
    else:
        return new
    return {"$": {k: changes(old[k], v) for k, v in pairs if v is not old[k] and v != old[k]}}
