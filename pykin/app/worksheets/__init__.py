"""A worksheet on the page: its actions, what it conceals, and its part of the panel.

The session imports this only when one is opened, which keeps the start quick.
"""

from pykin.app.worksheets.actions import SHEET_ACTIONS, merged
from pykin.app.worksheets.desk import Desk
from pykin.app.worksheets.view import dress, figure_of

__all__ = ["SHEET_ACTIONS", "Desk", "dress", "figure_of", "merged"]
