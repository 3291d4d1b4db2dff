"""The Paths lesson, with the helpers that only it uses."""

from pykin.app.lessons.paths.lesson import Paths

__all__ = ["Paths"]
