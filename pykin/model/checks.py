"""Turn what a caller passed into plain floats, or say what is wrong with it.

`name` is how a message calls the value, in lower case: "the length of link 2".
"""

import math
from collections.abc import Callable, Iterable, Mapping, Set, Sized
from functools import wraps
from itertools import islice
from typing import Any, ParamSpec, TypeVar

from pykin.model.errors import PykinError, shown

# Sums and products of three such numbers are still finite.
LARGEST = 1e100

P = ParamSpec("P")
T = TypeVar("T")


def number(value: Any, name: str, largest: float = LARGEST) -> float:
    """Return `value` as a finite float, at most `largest` in size.

    >>> number("1.5", "the target's x")
    Traceback (most recent call last):
    pykin.model.errors.PykinError: The target's x must be a number, not the text "1.5".
    """
    if type(value) is not float:
        value = _as_float(value, name)
    if -largest <= value <= largest:
        return value  # type: ignore[no-any-return]
    if math.isfinite(value):
        raise refusal(name, f"must be at most {largest:g} in size, not {value:g}")
    raise refusal(name, f"must be a finite number, not {value}")


def positive(value: Any, name: str) -> float:
    """Return `value` as a float above zero."""
    result = number(value, name)
    if result <= 0:
        raise refusal(name, f"must be greater than zero, not {result:g}")
    return result


def not_negative(value: Any, name: str) -> float:
    """Return `value` as a float of zero or more."""
    result = number(value, name)
    if result < 0:
        raise refusal(name, f"must be zero or more, not {result:g}")
    return result


def items(values: Any, name: str, most: int) -> list[Any]:
    """Return the members of a list, tuple, array or iterator that holds at most `most`."""
    if not isinstance(values, list | tuple) and (
        isinstance(values, str | bytes | Mapping | Set)
        or not isinstance(values, Iterable)
        or getattr(values, "ndim", 1) == 0
    ):
        raise refusal(name, f"must be a list, not {_described(values)}")
    result = list(islice(values, most + 1))
    if len(result) > most:
        count = f", not {len(values):,}" if isinstance(values, Sized) else ""
        raise refusal(name, f"can hold at most {most:,} values{count}")
    return result


def numbers(values: Any, name: str, parts: tuple[str, ...]) -> tuple[float, ...]:
    """Return one float for each of the named parts.

    >>> numbers([1, 2], "the point", ("x", "y"))
    (1.0, 2.0)
    """
    given = items(values, name, most=1000)
    if len(given) != len(parts):
        raise refusal(name, f"must be ({', '.join(parts)}), not {shown(values)}")
    return tuple(number(v, f"the {part} of {name}") for part, v in zip(parts, given, strict=True))


def takes_x_and_y(function: Callable[P, T]) -> Callable[P, T]:
    """Let a function that is given one point for its `x` and `y` show how to call it."""
    names = function.__code__.co_varnames
    place = names.index("x")

    @wraps(function)
    def checked(*given: P.args, **named: P.kwargs) -> T:
        try:
            return function(*given, **named)
        except (TypeError, PykinError):
            point: Any = given[place] if len(given) > place else None
            if not isinstance(point, list | tuple) and getattr(point, "ndim", 0) != 1:
                raise
        values = [shown(value, 20) for value in point[:2]]
        call = f"{function.__name__}({', '.join(names[:place])}"
        raise PykinError(
            f"The target's x and y are two arguments, not one point. "
            f"Write {call}, {', '.join(values if len(values) > 1 else 'xy')}), or {call}, *target)."
        )

    return checked


def refusal(name: str, complaint: str) -> PykinError:
    """Return the error that says, as a sentence, what is wrong with the named value."""
    return PykinError(f"{name[0].upper()}{name[1:]} {complaint}.")


def _as_float(value: Any, name: str) -> float:
    # float() would read text, drop NumPy's imaginary parts and unpack its one-element arrays.
    kind = getattr(getattr(value, "dtype", None), "kind", "f")
    plain = kind in "fiuO" and not getattr(value, "ndim", 0)
    if plain and not isinstance(value, str | bytes | bytearray | bool):
        try:
            return float(value)
        except OverflowError:
            raise refusal(name, f"is too large: {shown(value)}") from None
        except (TypeError, ValueError):
            pass
    raise refusal(name, f"must be a number, not {_described(value)}")


def _described(value: object) -> str:
    return f"the text {shown(value)}" if isinstance(value, str) else shown(value)
