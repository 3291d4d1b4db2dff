"""The page's Python side: a scene and an action go in, a view comes out. It is not public."""

import json

from pykin.app.session.session import Session

_sessions: dict[int, Session] = {}


def handle(request: str) -> str:
    """Answer one JSON request, {"session": number, "action": {...}}, from a <pykin-arm>."""
    message = json.loads(request)
    number, action = message["session"], message["action"]
    if action["id"] == "close":
        _sessions.pop(number, None)
        return "{}"
    if number not in _sessions:
        _sessions[number] = Session()
    return json.dumps(_sessions[number].respond(action), separators=(",", ":"), allow_nan=False)
