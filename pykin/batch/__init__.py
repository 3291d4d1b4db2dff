"""Kinematics over NumPy arrays of any leading shape. A row that holds a NaN is masked."""

from pykin.batch.inverse_rows import BatchResult, inverse
from pykin.batch.kinematics import forward, jacobian

__all__ = ["BatchResult", "forward", "inverse", "jacobian"]
