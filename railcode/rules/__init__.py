"""OrderCode and Catalog to findings. The one evaluator behind checking and configuring."""

from railcode.rules.evaluate import Review, judge, review
from railcode.rules.rulebook import Rulebook, rulebook_of

__all__ = ["Review", "Rulebook", "judge", "review", "rulebook_of"]
