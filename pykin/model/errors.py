"""The one exception that bad input raises."""


class PykinError(ValueError):
    """Bad input. The message names the value and says what is wrong with it."""


def shown(value: object, width: int = 60) -> str:
    """Return a value as a message quotes it, cut short if it is long.

    >>> print(shown("1.2.5"), shown(float("nan")), shown("x" * 99, width=5))
    "1.2.5" nan "xxxx…"
    """
    if isinstance(value, str):
        return f'"{_cut(value, width)}"'
    try:
        return _cut(str(value), width)
    except (ValueError, RecursionError):  # A huge integer or a deep nest has no printed form.
        return f"a very large {type(value).__name__}"


def _cut(text: str, width: int) -> str:
    """Also keep control characters, which a terminal would obey, out of a message."""
    short = text if len(text) <= width else text[: width - 1] + "…"
    return "".join(
        c if c.isprintable() else " " if c.isspace() else "\N{REPLACEMENT CHARACTER}" for c in short
    )
