"""Order files: finding the codes in them, and giving the rows back with verdicts."""

from railcode.orders.checking import FoundCode, OrderCheck, check_file

__all__ = ["FoundCode", "OrderCheck", "check_file"]
