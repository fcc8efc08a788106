"""Build regular expressions from lists of words."""

from collections.abc import Iterable


def build_alternation(patterns: Iterable[str]) -> str:
    """Join patterns into one that tries the longest first. With none, it matches nothing."""
    longest_first = sorted(set(patterns), key=lambda each: (-len(each), each))
    return f"(?:{'|'.join(longest_first) or '(?!)'})"
