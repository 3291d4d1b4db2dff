"""Drive the page's Python side as the browser does: through JSON, keeping the view from deltas."""

import itertools
import json

from pykin.app import handle

_numbers = itertools.count(1)


def changed(old, change):
    if not (isinstance(change, dict) and "$" in change):
        return change
    new = old.copy()
    for key, inner in change["$"].items():
        key = int(key) if isinstance(old, list) else key
        new[key] = changed(old[key], inner)
    return new


class Driver:
    def __init__(self, link=""):
        self.number, self.view = next(_numbers), None
        self.do("open", link)

    def send(self, action):
        self.reply = json.loads(handle(json.dumps({"session": self.number, "action": action})))
        if "view" in self.reply:
            self.view = changed(self.view, self.reply["view"])
        return self.reply

    def do(self, name, value=None, **more):
        """Act, let all work finish, and return the reply to the action."""
        reply = self.send({"id": name, "value": value, **more})
        while self.reply["busy"]:
            self.send({"id": "work"})
        return reply

    @property
    def detail(self):
        return self.view["report"]["detail"]

    @property
    def status(self):
        return self.view["status"]

    def shapes(self, **wanted):
        return [shape for shape in self.view["shapes"] if wanted.items() <= shape.items()]

    def blocks(self, **wanted):
        found = [*self.view["blocks"], *(self.view["share"] or {"blocks": []})["blocks"]]
        for block in found:
            found += block.get("blocks", [])
        return [block for block in found if wanted.items() <= block.items()]
