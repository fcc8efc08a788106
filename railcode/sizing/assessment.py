"""Judge a guide on an axis in one word, which every colour and headline follows."""

from collections.abc import Iterable
from typing import Literal

from railcode.diagnostics import Diagnostic
from railcode.sizing.axis import Axis

Assessment = Literal["pass", "caution", "fail", "not-judged"]

# The CSS class of each. The first three are older than the assessment, and users' styles have them.
TONES: dict[Assessment, str] = {
    "pass": "holds",
    "caution": "doubtful",
    "fail": "fails",
    "not-judged": "neutral",
}


def assess(axis: Axis, diagnostics: Iterable[Diagnostic]) -> Assessment:
    """Judge a guide by the diagnostics that bear on its life or safety. Pass it no others.

    An error fails the guide. Otherwise there is nothing to pass unless the axis requires a life.
    """
    severities = {each.severity for each in diagnostics}
    if "error" in severities:
        return "fail"
    if not axis.requires_life:
        return "not-judged"
    return "caution" if "warning" in severities else "pass"
