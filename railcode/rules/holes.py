# SHIM
from railcode.rules.lengths import EPSILON_MM as EPSILON_MM  # noqa
from railcode.rules.lengths import compute_hole_pattern as hole_pattern

__all__ = ["EPSILON_MM", "hole_pattern"]
