"""Worked derivations with your own numbers, and checks of your own functions."""

from pykin.teach.checking import check
from pykin.teach.derivation import Derivation
from pykin.teach.forward_steps import explain_forward
from pykin.teach.inverse_steps import explain_inverse
from pykin.teach.jacobian_steps import explain_jacobian
from pykin.teach.velocity_steps import explain_velocity

__all__ = [
    "Derivation",
    "check",
    "explain_forward",
    "explain_inverse",
    "explain_jacobian",
    "explain_velocity",
]
