# SHIM
from railcode.makers.parser import TaggedWord as Word

__all__ = ["Word"]
