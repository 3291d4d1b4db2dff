"""A student's work, as a hand-in file, the browser's storage and a course site all keep it."""

import json
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from pykin.formats.decoding import decode
from pykin.formats.json_text import read_json
from pykin.model.errors import PykinError, shown
from pykin.scene.model import MOST_CODE, MOST_NAME
from pykin.worksheet.model import MOST_STEPS

MARK, VERSION = "pykin-hand-in", 1
LARGEST_FILE = 20_000_000
MOST_ANSWERS = 20 * MOST_STEPS  # Answers to questions that the teacher has since changed stay.
MOST_VALUES = 100


class Attempt(NamedTuple):
    """The last answer to a question.

    `passed` is the page's verdict, kept only where `values` cannot give it: for code, and
    where a course site had no room for them. `shown` says that the student asked for the solution.
    """

    values: tuple[str, ...] = ()
    units: str = "degrees"
    tries: int = 1
    shown: bool = False
    passed: bool = False


@dataclass
class Work:
    """Answers and unchecked drafts, by their step's key. `step` is the open one, from 1."""

    worksheet: str
    student: str = ""
    step: int = 1
    answers: dict[str, Attempt] = field(default_factory=dict)
    drafts: dict[str, tuple[str, ...]] = field(default_factory=dict)

    def merge(self, other: "Work") -> None:
        """Take each of another copy's answers that has come further."""
        for key, theirs in other.answers.items():
            own = self.answers.get(key)
            if own is None or (theirs.tries, theirs.shown) > (own.tries, own.shown):
                self.answers[key] = theirs
                self.drafts.pop(key, None)


def write_work(work: Work, indent: int | None = None) -> str:
    answers = {
        key: {
            name: it
            for name, it in attempt._asdict().items()
            if it != Attempt._field_defaults[name]
        }
        for key, attempt in work.answers.items()
    }
    data = {MARK: VERSION, **vars(work), "answers": answers}
    return json.dumps(data, indent=indent, separators=(",", ": " if indent else ":"))


def read_work(content: bytes | str, name: str) -> Work:
    data = read_json(decode(content, name, LARGEST_FILE), name)
    if not isinstance(data, dict) or MARK not in data:
        raise PykinError(f"{name}: this is no pykin hand-in.")
    if data[MARK] != VERSION:
        raise PykinError(
            f"{name}: this hand-in has version {shown(data[MARK])}, and not {VERSION}."
        )
    try:
        return Work(
            _text(data["worksheet"], 200),
            _text(data.get("student", ""), MOST_NAME),
            _count(data.get("step", 1.0)),
            {key: _attempt(it) for key, it in _by_key(data["answers"]).items()},
            {key: _texts(it) for key, it in _by_key(data.get("drafts", {})).items()},
        )
    except KeyError as missing:
        raise PykinError(f"{name}: this hand-in is damaged: it has no {missing}.") from None
    except PykinError as error:
        raise PykinError(f"{name}: this hand-in is damaged: {error}.") from None


def _attempt(data: Any) -> Attempt:
    fields = _by_key(data)
    units, flags = (
        fields.get("units", "degrees"),
        [fields.get(it, False) for it in ("shown", "passed")],
    )
    if units not in ("degrees", "radians") or not all(isinstance(it, bool) for it in flags):
        raise PykinError(f"{shown(data)} is no answer")
    return Attempt(
        _texts(fields.get("values", [])), units, _count(fields.get("tries", 1.0)), *flags
    )


def _by_key(data: Any) -> dict[str, Any]:
    if not isinstance(data, dict) or len(data) > MOST_ANSWERS:
        raise PykinError(f"{shown(data)} is no table of at most {MOST_ANSWERS:,} entries")
    return data


def _texts(data: Any) -> tuple[str, ...]:
    if not isinstance(data, list) or len(data) > MOST_VALUES:
        raise PykinError(f"{shown(data)} is no list of at most {MOST_VALUES} values")
    return tuple(_text(it, MOST_CODE) for it in data)


def _text(data: Any, most: int) -> str:
    if not isinstance(data, str) or len(data) > most:
        raise PykinError(f"{shown(data)} is no text of at most {most:,} characters")
    return data.encode(errors="replace").decode()


def _count(data: Any) -> int:
    if not isinstance(data, float) or not 1 <= data <= 1e6:
        raise PykinError(f"{shown(data)} is no count")
    return int(data)
