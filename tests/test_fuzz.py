"""Seeded fuzzing: only a PykinError may come out. PYKIN_FUZZ multiplies the number of rounds."""

import json
import os
import re
from base64 import b64encode
from contextlib import suppress
from pathlib import Path
from random import Random
from urllib.parse import quote

import numpy as np
import pytest

from pykin import PykinError
from pykin.formats import read_points, read_urdf
from pykin.scene.file import read_scene
from pykin.scene.link import read_link, write_link
from pykin.scene.model import LESSONS
from pykin.worksheet.file import read_worksheet
from pykin.worksheet.hand_in import read_work
from pykin.worksheet.sitting import Sitting
from pykin.worksheet.variants import question_for
from tests.app.driver import Driver
from tests.chains import random_text

ROUNDS = int(os.environ.get("PYKIN_FUZZ", "1"))
FIXTURES = Path(__file__).parent / "fixtures"
SAMPLES = {
    "link": (FIXTURES / "scene-v1.link").read_bytes(),
    "json": (FIXTURES / "scene-v1.json").read_bytes(),
    "toml": (FIXTURES / "worksheet-v1.toml").read_bytes(),
    "hand-in": (FIXTURES / "hand-in-v1.json").read_bytes(),
    "urdf": (FIXTURES / "odd_arm.urdf").read_bytes(),
    "csv": 'Title\nX (mm);Y (mm);heading;note\n1,5;−0,2;30;"a;b"\n\n1.200,5;1e-1;0;\n'.encode(),
}
KINDS = ["P", "RP", "PR", "PP", "RR", "RRR", "RPR", "PRP", "RRP", "RRPR"]
SCRAPS = [
    *b'0 -0 -1 1e999 1e308 1e-320 1e-9 1e9 360 nan null true [] {} "" " , ; : & = % %ff < > \\ \\ud800'.split(),
    *(b"", b" ", b"\n", b"\0", b"\xff\xfe", b"9" * 5000, "²".encode()),
]
VALUES = [
    None,
    True,
    "",
    "x",
    "-",
    "1,5",
    "1e999",
    "pi/0",
    "0",
    "-7",
    "1e9",
    "1e-9",
    0,
    0.5,
    3,
    -1e9,
    1e300,
    [],
    [1, 2],
    {},
    {"lengths": "1"},
]


def mutated(sample, random):
    for _ in range(random.randint(1, 3)):
        tokens = re.findall(rb"[\w.-]+|.", sample, re.DOTALL) or [b""]
        numbers = [i for i, token in enumerate(tokens) if token[-1:].isdigit()]
        i = (
            random.choice(numbers)
            if numbers and random.random() < 0.6
            else random.randrange(len(tokens))
        )
        tokens[i : i + random.choice([0, 1, 1, 1, 6])] = [
            random.choice(SCRAPS if random.random() < 0.7 else tokens)
        ]
        sample = b"".join(tokens)
    return sample


@pytest.mark.parametrize("kind", SAMPLES)
def test_readers_answer_or_refuse(kind):
    random, answered, sheet = Random(1), 0, read_worksheet(SAMPLES["toml"])
    read = {
        "link": lambda b: read_link(b.decode("latin-1")),
        "json": read_scene,
        "urdf": read_urdf,
        "csv": read_points,
        "toml": lambda b: [
            question_for(it, "Ada") for it in read_worksheet(b).steps[1:5] if it.ask
        ],
        "hand-in": lambda b: Sitting(sheet, read_work(b, "h")).score,
    }[kind]
    tries, least = (200, 15) if kind in ("toml", "hand-in") else (600, 50)
    for _ in range(tries * ROUNDS):
        with suppress(PykinError):
            result = read(mutated(SAMPLES[kind], random))
            answered += 1
            if kind in ("link", "json"):
                assert read_link(write_link(result.scene)).problems == ()
    assert answered > least


def random_action(page, random):
    """Mostly what the view offers, with values that a hand could give and some that none could."""
    controls = [b for b in page.blocks() if "id" in b]
    controls += [row for b in page.blocks(kind="table") for row in b["rows"] if "id" in row]
    drags = [s["drag"] + ":0" * (s["kind"] == "arm") for s in page.view["shapes"] if s.get("drag")]
    taps = [s[key] for s in page.view["shapes"] for key in ("tap", "remove") if s.get(key)]
    (x, y, _), reach, dice = (
        page.view["world"]["base"],
        page.view["world"]["reach"],
        random.random(),
    )
    if dice < 0.3:
        point = [
            v + reach * random.choice([0, 1, random.uniform(-1.2, 1.2), random.uniform(-0.7, 0.7)])
            for v in (x, y)
        ]
        how = random.choice([{"point": point, "pixel": reach / 300}] * 3 + [{"nudge": [1, 0]}])
        name = random.choice([*drags, page.view["world"]["canvas"]])
        return {"id": name, "live": random.random() < 0.5, "first": random.random() < 0.3, **how}
    if dice < 0.8 and controls:
        control = random.choice(controls)
        fitting = [name for name, _ in control.get("options", [])] or [
            True,
            False,
            str(random.randint(1, 99)),
            random.random(),
        ]
        return {
            "id": control["id"],
            "value": random.choice(fitting if random.random() < 0.7 else VALUES),
        }
    if dice < 0.83:
        content = mutated(
            random.choice([*SAMPLES.values()])
            .replace(b'"lock": true,', b"")
            .replace(b'"panel": false,', b""),
            random,
        )
        return {"id": "file", "name": "f", "value": b64encode(content).decode()}
    names = [
        *taps,
        "undo",
        "redo",
        "swap",
        "hold",
        "add",
        "view",
        "assign",
        "student",
        "save:python",
        "save:scene",
        "fold:share",
        "set:zones",
        "kind:0",
        "save:urdf",
        "save:step",
        "case:3",
        "turn:x",
        "?",
    ]
    return {"id": random.choice(names), "value": random.choice(VALUES)}


@pytest.mark.parametrize("lesson", LESSONS)
def test_the_pages_actions_never_crash_it_or_spoil_its_link(lesson):
    for seed in range(8 * ROUNDS):
        random = Random(seed)
        lengths = ",".join(random.choices(["1", "0.5"], k=[2, 3, 1, 5][seed % 4]))
        chain = random_text(np.random.default_rng(seed), random.choice(KINDS), seed % 3 == 0)
        arm = f"lengths={lengths}" if seed % 8 < 4 else f"chain={chain}"
        page = Driver(f"{arm}&lesson={lesson}")
        for _ in range(60):
            action = random_action(page, random)
            try:
                page.send(action)
                for _ in range(3):
                    page.send({"id": "work"})
            except Exception as error:
                error.add_note(f"{action} on {page.detail['scene'][:600]}")
                raise
            assert read_link(page.detail["scene"]).problems == (), action
            assert not re.search(r"\b(nan|inf)\b", json.dumps(page.status))


def test_a_worksheet_s_actions_never_crash_the_page_or_spoil_the_work():
    verbs = [
        "check",
        "check",
        "show",
        "back",
        "none",
        "code",
        "name",
        "merge",
        "hand-in",
        "again",
        "fetched",
    ]
    for seed in range(4 * ROUNDS):
        random, page = Random(seed), Driver(f"lock=1&worksheet={quote(SAMPLES['toml'])}")
        page.do("sheet:resume", None, student=str(seed))
        for _ in range(250):
            action = random.choice(
                [
                    {"id": f"sheet:step.{random.randrange(13)}"},
                    *(
                        {"id": f"sheet:type.{i}", "value": random.choice(["1", "2", "1e12", "0"])}
                        for i in range(4)
                    ),
                    *(
                        {"id": f"sheet:{random.choice(verbs)}", "value": random.choice(VALUES)}
                        for _ in range(3)
                    ),
                    random_action(page, random),
                ]
            )
            page.send(action)
            if page.view["sheet"]["awaits"]:
                page.do("sheet:resume", None, student=str(seed))
            assert read_work(page.view["sheet"]["work"], "").student == str(seed)
