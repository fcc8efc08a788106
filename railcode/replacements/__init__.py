"""Find the SBC guide that replaces another, identify a measured block, and compare codes."""

from railcode.replacements.comparison import Comparison, compare
from railcode.replacements.identification import Identification, identify
from railcode.replacements.offers import Alternatives
from railcode.replacements.substitutes import alternatives

__all__ = ["Alternatives", "Comparison", "Identification", "alternatives", "compare", "identify"]
