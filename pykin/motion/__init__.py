"""Moving the arm: along a path, in time, and around obstacles."""

from pykin.motion.following import follow
from pykin.motion.planning import plan
from pykin.motion.profiles import move
from pykin.motion.timing import schedule

__all__ = ["follow", "move", "plan", "schedule"]
