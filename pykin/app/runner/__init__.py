"""Runs a student's code. It has a fenced worker of its own, which the page can end at any time."""

from pykin.app.runner.tasks import handle

__all__ = ["handle"]
