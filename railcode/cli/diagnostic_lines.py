"""Formatting diagnostics, suggested codes and assumptions as lines for the terminal."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from railcode.cli.console import format_table, measure_widest, pad, paint, wrap
from railcode.diagnostics import Diagnostic, Span
from railcode.messages import msg, msg_in
from railcode.messages.formatting import display_width, make_printable

if TYPE_CHECKING:
    from railcode.sizing.models import Assumption

SEVERITY_LABELS = {
    "error": msg_in("severity", "error"),
    "warning": msg_in("severity", "warning"),
    "note": msg_in("severity", "note"),
}
ASSESSMENT_COLOURS = {"pass": "green", "caution": "yellow", "fail": "red", "not-judged": None}
_SEVERITY_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}
_LONGEST_EXCERPT = 96
# Translators: these two stand before suggested codes, one to a line.
_TRY, _OR = msg_in("suggestion", "try"), msg_in("suggestion", "or")


def format_diagnostics(diagnostics: Iterable[Diagnostic], text: str = "") -> list[str]:
    """Format diagnostics as lines, underlining the part of `text` that each one is about.

    A suggested code fixes all the errors at once, so the errors' suggestions are listed once, after
    the last error.
    """
    all_diagnostics = list(diagnostics)
    errors = [each for each in all_diagnostics if each.severity == "error"]
    lines = []
    for each in all_diagnostics:
        lines += _format_diagnostic(each, text)
        if each.severity == "warning":
            lines += format_suggestions(each.suggestions)
        elif errors and each is errors[-1]:
            lines += format_suggestions(
                dict.fromkeys(code for e in errors for code in e.suggestions)
            )
    return lines


def _format_diagnostic(diagnostic: Diagnostic, text: str) -> list[str]:
    """Format one diagnostic's message and, unless it is a note, the code with carets under it."""
    colour = _SEVERITY_COLOURS[diagnostic.severity]
    head = paint(f"{SEVERITY_LABELS[diagnostic.severity]}[{diagnostic.rule}]", fg=colour, bold=True)
    lines = wrap(make_printable(diagnostic.message), f"{head}: ", "  ")
    if diagnostic.severity == "note":
        return lines
    if text.strip() and diagnostic.span:
        shown, (start, end) = _excerpt_around(make_printable(text), diagnostic.span)
        carets = "^" * max(display_width(shown[start:end]), 1)
        lines += [f"  {shown}", f"  {' ' * display_width(shown[:start])}{paint(carets, fg=colour)}"]
    return lines


def format_suggestions(codes: Iterable[str]) -> list[str]:
    """Format suggested codes one to a line, the first after "try" and the others after "or"."""
    lines = []
    for index, code in enumerate(codes):
        lead = pad(_OR if index else _TRY, measure_widest([_TRY, _OR]), right=True)
        lines.append(f"  {lead} {paint(code, fg='green')}")
    return lines


def _excerpt_around(text: str, span: Span) -> tuple[str, Span]:
    """Cut a long text down to the part around the span's start, and shift the span to match."""
    if len(text) <= _LONGEST_EXCERPT:
        return text, span
    first = max(span[0] - _LONGEST_EXCERPT // 2, 0)
    return text[first : first + _LONGEST_EXCERPT].rstrip(), (span[0] - first, span[1] - first)


def format_assumptions(assumptions: Iterable["Assumption"]) -> list[str]:
    """Format the values that were assumed for omitted axis keys, as a table with a heading."""
    rows: list[tuple[str, ...]] = [(each.key, each.text) for each in assumptions]
    return (
        [str(msg("Assumptions, each beside the key that would change it:")), *format_table(rows)]
        if rows
        else []
    )
