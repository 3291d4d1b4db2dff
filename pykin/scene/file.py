"""A scene as a JSON file."""

import json

from pykin.formats.decoding import decode, encoding_notes
from pykin.formats.json_text import read_json
from pykin.model.errors import PykinError
from pykin.scene.model import Scene
from pykin.scene.reading import VERSION, Reading, from_data, to_data

LARGEST_FILE = 5_000_000


def write_scene(scene: Scene) -> str:
    """Return the text of a scene file, one field to a line.

    >>> print(write_scene(Scene(target=(1.2, 0.5))), end="")
    {
      "pykin": 1,
      "lengths": [1.0, 0.8],
      "target": [1.2, 0.5]
    }
    """
    data = {"pykin": VERSION, **to_data(scene)}
    lines = (f'  "{name}": {json.dumps(value)}' for name, value in data.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def read_scene(content: bytes | str, name: str = "the scene") -> Reading:
    """Return the scene in a file's content and what was wrong with it. Refuse what is no scene."""
    text = decode(content, name, LARGEST_FILE)
    try:
        data = read_json(text, name)
    except PykinError as error:
        raise PykinError(" ".join([str(error), *encoding_notes(content, text)])) from None
    if not isinstance(data, dict) or not {"pykin", "lengths", "chain"} & set(data):
        raise PykinError(f'{name}: this is no pykin scene, which starts with {{"pykin": 1.')
    scene, problems = from_data(data.items())
    return Reading(scene, (*encoding_notes(content, text), *problems))
