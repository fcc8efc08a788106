# SHIM
from railcode.makers.parser import UNREAD

__all__ = ["UNREAD"]
