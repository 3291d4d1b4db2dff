"""The actions that every lesson takes, by their verb. A lesson's own table comes first."""

from pykin.app.actions import editing, files, posing, settings, sharing
from pykin.app.actions.action import Handlers

ACTIONS: Handlers = {
    "target": posing.on_target,
    "coordinate": posing.on_coordinate,
    "heading": posing.on_heading,
    "hold": posing.on_hold,
    "choose": posing.on_choose,
    "swap": posing.on_swap,
    "turn": posing.on_turn,
    "start": posing.on_start,
    "preset": editing.on_preset,
    "length": editing.on_length,
    "limit": editing.on_limit,
    "kind": editing.on_kind,
    "chain": editing.on_chain,
    "base": editing.on_base,
    "add": editing.on_add,
    "remove": editing.on_remove,
    "assign": settings.on_assign,
    "set": settings.on_set,
    "number": settings.on_number,
    "view": settings.on_view,
    "fold": settings.on_fold,
    "worksheet": settings.on_worksheet,
    "file": files.on_file,
    "answer": files.on_answer,
    "share": sharing.on_share,
    "save": sharing.on_save,
}
