"""Read a worksheet, or refuse it with the step and the cause."""

import json
import re
from collections import Counter
from difflib import get_close_matches
from hashlib import sha256
from typing import Any

from pykin.formats.decoding import decode, encoding_notes
from pykin.model.errors import PykinError, shown
from pykin.scene.link import names_in, read_link
from pykin.scene.model import MOST_WORKSHEET, Scene
from pykin.worksheet.model import (
    MOST_CHOICES,
    MOST_STEPS,
    MOST_TEXT,
    MOST_TRIES,
    VERSION,
    Task,
    Worksheet,
)
from pykin.worksheet.questions import KINDS
from pykin.worksheet.toml_text import BACKSLASHES, read_toml

_FIELDS = ("text", "scene", "ask", "vary", "points", "tries", "branch")
_FIELDS_OF_CHOICE = ("choices", "answer")


def read_worksheet(content: bytes | str, name: str = "The worksheet") -> Worksheet:
    """Return the worksheet. Each of its questions has been tried on the teacher's own scene."""
    data = read_toml(worksheet_text(content, name), name)
    try:
        title, given = _head(data)
    except PykinError as error:
        raise PykinError(f"{name}: {error}") from None
    steps: list[Task] = []
    seen: Counter[str] = Counter()
    for place, fields in enumerate(given, 1):
        try:
            step = _step(fields, next((it.link for it in reversed(steps) if it.link), ""))
            step = step._replace(key=_key(step, seen))
            if step.ask:
                KINDS[step.ask](step, step.scene)
        except PykinError as error:
            raise PykinError(f"{name}, step {place}: {error}") from None
        steps.append(step)
    return Worksheet(title, tuple(steps))


def worksheet_text(content: bytes | str, name: str) -> str:
    text = decode(content, name, 4 * MOST_WORKSHEET)
    if encoding_notes(content, text):
        raise PykinError(f"{name}: it is in an old encoding, such as cp1251. Save it as UTF-8.")
    if len(text) > MOST_WORKSHEET:
        raise PykinError(f"{name}: it has more than {MOST_WORKSHEET:,} characters.")
    return text


def _head(data: dict[str, Any]) -> tuple[str, list[dict[str, Any]]]:
    version, steps = data.get("pykin", VERSION), data.get("step")
    if str(version) not in (f"{VERSION}", f"{VERSION}.0"):
        raise PykinError(
            f"it has version {shown(version)}, and this pykin reads version {VERSION}."
        )
    if not (isinstance(steps, list) and steps and all(isinstance(it, dict) for it in steps)):
        raise PykinError("it has no steps. Each starts with a line [[step]], in double brackets.")
    _only(data, ("pykin", "title", "step"))
    if len(steps) > MOST_STEPS:
        raise PykinError(f"it has {len(steps):,} steps, and at most {MOST_STEPS} fit.")
    return " ".join(_text(data.get("title", ""), "title", 200).split()) or "Worksheet", steps


def _step(fields: dict[str, Any], last_link: str) -> Task:
    _only(fields, (*_FIELDS, *_FIELDS_OF_CHOICE, "explanation"))
    ask = _word(fields, "ask", tuple(KINDS))
    # A step that shows its lesson would give away the answer to the question before it.
    inherited = "" if ask in ("", "choice") else last_link
    link = _text(fields.get("scene", inherited), "scene", MOST_WORKSHEET).strip()
    vary, points, tries = fields.get("vary", False), fields.get("points", 1), fields.get("tries")
    if not isinstance(vary, bool):
        raise PykinError(f"vary is true or false, with no quotes, and not {shown(vary)}.")
    if type(points) not in (int, float) or not 0 <= points <= 1000:
        raise PykinError(f"points is a number from 0 to 1,000, and not {shown(points)}.")
    if tries is not None and (type(tries) is not int or not 1 <= tries <= MOST_TRIES):
        raise PykinError(f"tries is a whole number from 1 to {MOST_TRIES}, and not {shown(tries)}.")
    branch = _word(fields, "branch", ("elbow-down", "elbow-up"))
    if branch and ask not in ("solutions", "reach"):
        raise PykinError('branch goes only with ask = "solutions" or "reach".')
    if ask != "choice" and fields.keys() & _FIELDS_OF_CHOICE:
        raise PykinError('choices and answer go only with ask = "choice". pykin finds all others.')
    text = _prose(fields.get("text", ""), "text")
    if not text and ask in ("", "choice"):
        raise PykinError("it needs a text.")
    explanation = _prose(fields.get("explanation", ""), "explanation")
    choices, answer = _choices(fields) if ask == "choice" else ((), 0)
    varies = vary and ask not in ("", "code")
    worth = float(points) if ask else 0.0
    return Task(
        "",
        text,
        _scene(link),
        link,
        ask,
        varies,
        worth,
        tries,
        branch,
        choices,
        answer,
        explanation,
    )


def _scene(link: str) -> Scene:
    scene, problems = read_link(link)
    if problems:
        raise PykinError(
            f"its scene is wrong. {' '.join(problems).replace('was left out', 'cannot be read')}"
        )
    if link and not names_in(link):
        raise PykinError(
            f'its scene, {shown(link)}, is no link such as "lengths=1,0.8&target=1,1".'
        )
    if scene.worksheet:
        raise PykinError("its scene cannot hold another worksheet.")
    return scene


def _choices(fields: dict[str, Any]) -> tuple[tuple[str, ...], int]:
    given, answer = fields.get("choices"), fields.get("answer")
    if not isinstance(given, list) or not 2 <= len(given) <= MOST_CHOICES:
        raise PykinError(f'it needs 2 to {MOST_CHOICES} choices, as in choices = ["Yes", "No"].')
    choices = tuple(_prose(it, "a choice") for it in given)
    if len({*choices} - {""}) < len(choices):
        raise PykinError("one of its choices is empty, or the same as another.")
    if isinstance(answer, str) and answer.strip() in choices:
        return choices, choices.index(answer.strip())
    if type(answer) is not int or not 1 <= answer <= len(choices):
        found = "is missing" if answer is None else f"is {shown(answer)}"
        wanted = f"the right choice's text, or its number from 1 to {len(choices)}"
        raise PykinError(f"its answer {found}, and must be {wanted}.")
    if str(answer) in choices and choices[answer - 1] != str(answer):
        place = shown(choices[answer - 1])
        raise PykinError(
            f'answer = {answer} could mean "{answer}" or {place}. Give its text, in quotes.'
        )
    return choices, answer - 1


def _key(step: Task, seen: Counter[str]) -> str:
    """Hand-ins hold these, and each student's numbers follow from them. They must never change."""
    asked = [step.ask, step.link, step.vary, step.branch, step.choices]
    text = json.dumps([*asked, step.text if step.choices else ""])
    seen[text] += 1
    return sha256(f"{text} {seen[text]}".encode()).hexdigest()[:8]


def _only(fields: dict[str, Any], known: tuple[str, ...]) -> None:
    for name in fields:
        if name not in known:
            alike = get_close_matches(name[:50].lower(), known, n=1)
            advice = f"Is it {alike[0]}?" if alike else f"The fields are {', '.join(known)}."
            raise PykinError(f"there is no field {shown(name)} here. {advice}")


def _word(fields: dict[str, Any], name: str, words: tuple[str, ...]) -> str:
    if name in fields and fields[name] not in words:
        raise PykinError(f"{name} is one of {', '.join(words)}, and not {shown(fields[name])}.")
    return str(fields.get(name, ""))


def _text(value: Any, name: str, most: int) -> str:
    if not isinstance(value, str):
        raise PykinError(f"{name} must be text in quotes, and not {shown(value)}.")
    if len(value) > most:
        raise PykinError(f"{name} has {len(value):,} characters, and at most {most:,} fit.")
    return value


def _prose(value: Any, name: str) -> str:
    """In double quotes, TOML reads the start of \\theta or \\frac as one character."""
    text = _text(value, name, MOST_TEXT)
    for maths in re.split(r"(?<!\\)\$+", text)[1:-1:2]:
        if re.search(r"(?<![\n\t])[\t\b\f\r][a-z]|\n(?:u|e|eq|abla)\b", maths):
            raise PykinError(f"{name} has lost a backslash in {shown(maths)}. {BACKSLASHES}")
        bare = re.sub(r"\\.", "", maths)
        if bare.count("{") != bare.count("}"):
            raise PykinError(f"{name} has a brace with no partner in {shown(maths)}.")
    return text.strip()
