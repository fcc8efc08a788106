"""Check an `OrderCode` against a catalog, and list the findings.

This is the only rule evaluator: checking, configuring and selecting all use it. A `Rulebook` is a
catalog indexed for fast checking. Most rules are data in the catalog (`restrictions.py`), and those
that need arithmetic are Python (`lengths.py`). Start with `evaluate.py`.
"""

from types import SimpleNamespace

from railcode.diagnostics import has_error
from railcode.rules.evaluate import apply_rules, evaluate_reading
from railcode.rules.rulebook import Rulebook, get_rulebook
from railcode.syntax import read_code

__all__ = [
    "Rulebook",
    "apply_rules",
    "evaluate_reading",
    "get_rulebook",
    "judge",
    "review",
    "rulebook_of",
]

judge = apply_rules  # ALIAS

rulebook_of = get_rulebook  # ALIAS


def review(text: str, rulebook: Rulebook) -> SimpleNamespace:  # ALIAS: use `checking.examine`
    """Return the `valid` and the `findings` of a text."""
    _, findings = evaluate_reading(read_code(text, rulebook.vocabulary), rulebook)
    return SimpleNamespace(valid=not has_error(findings), findings=findings)
