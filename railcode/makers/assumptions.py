# SHIM
from railcode.makers.descriptions import list_code_assumptions as of_the_code

__all__ = ["of_the_code"]
