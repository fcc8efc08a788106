"""Underlining the faults in a code."""

from collections.abc import Sequence
from itertools import groupby

from railcode.diagnostics import Diagnostic
from railcode.support.limits import CODE_CHARACTERS


def marks(text: str, diagnostics: Sequence[Diagnostic]) -> list[tuple[str, str]]:
    """The text in runs, each with the severity that underlines it, or none."""

    def severity_at(index: int) -> str:
        over = (d for d in diagnostics if d.span and d.span[0] <= index < d.span[1])
        return next((d.severity for d in over if d.severity != "note"), "")

    runs = groupby(enumerate(text[: 2 * CODE_CHARACTERS]), key=lambda each: severity_at(each[0]))
    return [("".join(character for _, character in run), severity) for severity, run in runs]
