"""The Obstacles lesson, with the helpers that only it uses."""

from pykin.app.lessons.obstacles.lesson import Obstacles

__all__ = ["Obstacles"]
