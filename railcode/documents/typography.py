"""Keeps each figure on one line with its unit, in the finished HTML of any document.

Working on the HTML covers every source of text at once: quantities, translations, a catalog's
sentences and a seller's templates. In JSON and in a terminal, the same texts keep plain spaces.
"""

import re

_NO_BREAK_SPACE = "\u00a0"
_WORD_JOINER = "\u2060"

# Any word after a number counts as its unit, so "6 months" holds together in every language.
_FIGURE_WITH_UNIT = r"""
    (?<![A-Z\d]) [\d⁰¹²³⁴-⁹]+ (?:[ ]\d{3}(?!\d))*   # 20 674, but not the end of a code such as K1
    (?: (?:</\w+>)* [ \u00a0] (?: [^\W\d]+/(?=[^\W\d]) | (?=[^\W\d]|[%°]) ) )?
"""
# Tags, styles, drawings, and the customer's own words in <bdi>.
_LEFT_ALONE = r"<(?P<element>head|style|svg|bdi)\b.*?</(?P=element)> | <[^>]*>"
_PATTERN = re.compile(f"{_LEFT_ALONE} | (?P<figure>{_FIGURE_WITH_UNIT})", re.VERBOSE | re.DOTALL)


def keep_figures_whole(html: str) -> str:
    """Return the HTML with no place to break a line inside `20 674 km` or `5 m/s`."""
    return _PATTERN.sub(_join_figure, html)


def _join_figure(match: re.Match[str]) -> str:
    if (figure := match["figure"]) is None:
        return match[0]
    # A line may also break after the slash of a unit.
    return figure.replace(" ", _NO_BREAK_SPACE) + (_WORD_JOINER if figure.endswith("/") else "")
