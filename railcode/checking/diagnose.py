# SHIM
from railcode.checking.result import diagnose as diagnose  # noqa

__all__ = ["diagnose"]
