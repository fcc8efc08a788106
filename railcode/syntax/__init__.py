"""Text to OrderCode and back. Knows the shapes of codes, but not which parts exist."""

from railcode.syntax.code import FIELD_LABELS, ROMAN_NUMERALS, Kind, OrderCode
from railcode.syntax.reader import Reading, read
from railcode.syntax.scanner import Vocabulary

__all__ = ["FIELD_LABELS", "ROMAN_NUMERALS", "Kind", "OrderCode", "Reading", "Vocabulary", "read"]
