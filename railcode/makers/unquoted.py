# SHIM
from railcode.makers.reading import continues_number as goes_on

__all__ = ["goes_on"]
