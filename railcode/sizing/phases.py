# SHIM
from railcode.sizing.result_text import name_move as move_name

__all__ = ["move_name"]
