"""The Redundancy lesson, with the helpers that only it uses."""

from pykin.app.lessons.redundancy.lesson import Redundancy

__all__ = ["Redundancy"]
