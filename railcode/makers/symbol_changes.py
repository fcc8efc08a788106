# SHIM
from railcode.makers.conversion import describe_unread as not_understood

__all__ = ["not_understood"]
