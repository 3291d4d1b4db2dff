"""Hypothesis strategies shared by the tests."""

from math import pi

from hypothesis import strategies as st

from pykin import Arm, Pose

angles = st.floats(-pi, pi)
coordinates = st.floats(-10, 10)
poses = st.builds(Pose, coordinates, coordinates, angles)


@st.composite
def posed_arms(draw, fewest=1, most=8):
    """An arm on a moved base, and one angle for each of its joints."""
    lengths = draw(st.lists(st.floats(0.1, 5), min_size=fewest, max_size=most))
    return Arm(lengths, base=draw(poses)), [draw(angles) for _ in lengths]
