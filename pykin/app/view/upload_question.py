"""What the visitor is asked about a URDF that leaves something open."""

from pykin.app.state.display import entry
from pykin.app.state.page import Page, Upload
from pykin.app.view import blocks
from pykin.app.view.blocks import Block


def upload_question(page: Page) -> list[Block]:
    upload, cancel = page.upload, blocks.button("answer:cancel", "Cancel")
    if upload is None:
        return []
    if upload.asks_for == "hold":
        return [
            *_held_joints(upload),
            blocks.row(blocks.button("answer:held", "Hold them"), cancel),
        ]
    if upload.asks_for == "length":
        words, menu = "ends at its last joint. How long is the last link?", "Or another tip"
        asked = [blocks.row(blocks.field("answer:length", "Last length", "", "Last length"))]
    else:
        words, menu, asked = "has several tips. Which one ends the arm?", "Tip", []
    if upload.tips:
        options = [("", "Choose a link…"), *((tip, tip) for tip in upload.tips[:200])]
        asked.append(blocks.choice("answer:tip", menu, "", options, "menu"))
    return [blocks.text(f"{upload.name} {words}", "warning plain"), *asked, blocks.row(cancel)]


def _held_joints(upload: Upload) -> list[Block]:
    words = f"{upload.name} is planar with these joints held still, in degrees or metres."
    fields = [
        blocks.field(f"answer:hold.{i}", name.replace("$", "＄"), entry(value), f"Hold {name} at")
        for i, (name, value) in enumerate(upload.hold.items())
    ]
    return [blocks.text(words, "warning plain"), *map(blocks.row, fields)]
