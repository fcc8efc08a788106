"""Find the SBC guide that replaces another, identify a measured block, and compare codes.

All three describe a guide of any maker with the same `GuideFigures`. `substitutes` starts from a
code and finds the SBC blocks that fit its holes; its results are in `offers`, and `axis_check`
tries them on an axis. `identification` starts from measurements and finds the blocks that have
them. `comparison` sets codes side by side. Start with substitutes.py.

The code that ranks replacements and lists their differences is in `railcode.makers`, since `check`
needs it too.
"""

from railcode.replacements.comparison import Comparison, compare
from railcode.replacements.identification import Identification, identify
from railcode.replacements.offers import Alternatives
from railcode.replacements.substitutes import alternatives

__all__ = ["Alternatives", "Comparison", "Identification", "alternatives", "compare", "identify"]
