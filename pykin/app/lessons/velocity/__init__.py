"""The Velocity lesson, with the helpers that only it uses."""

from pykin.app.lessons.velocity.lesson import Velocity

__all__ = ["Velocity"]
