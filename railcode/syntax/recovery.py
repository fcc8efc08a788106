# SHIM
from railcode.syntax.shapes import UNKNOWN_WORD as STRAY

__all__ = ["STRAY"]
