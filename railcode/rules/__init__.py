"""Check an `OrderCode` against a catalog, and list the findings.

This is the only rule evaluator: checking, configuring and selecting all use it. A `Rulebook` is a
catalog indexed for fast checking. Most rules are data in the catalog (`restrictions.py`), and those
that need arithmetic are Python (`lengths.py`). Start with `evaluate.py`.
"""

from railcode.rules.evaluate import apply_rules, evaluate_reading
from railcode.rules.rulebook import Rulebook, get_rulebook

__all__ = [
    "Rulebook",
    "apply_rules",
    "evaluate_reading",
    "get_rulebook",
]
