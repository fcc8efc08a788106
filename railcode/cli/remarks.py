"""Diagnostics as a person reads them."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from railcode.cli.console import padded, paint, table, widest, wrapped
from railcode.diagnostics import Diagnostic, Span
from railcode.messages import msg, msg_in
from railcode.messages.formatting import columns, printable

if TYPE_CHECKING:
    from railcode.sizing.models import Assumption

SEVERITIES = {
    "error": msg_in("severity", "error"),
    "warning": msg_in("severity", "warning"),
    "note": msg_in("severity", "note"),
}
_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}
_LONGEST_ECHO = 96
# Translators: these two stand before suggested codes, one to a line.
_TRY, _OR = msg_in("suggestion", "try"), msg_in("suggestion", "or")


def remarks(diagnostics: Iterable[Diagnostic], text: str = "") -> list[str]:
    """A suggestion mends every error, so all of theirs stand once, after the last."""
    told = list(diagnostics)
    errors = [each for each in told if each.severity == "error"]
    lines = []
    for each in told:
        lines += _remark(each, text)
        if each.severity == "warning":
            lines += suggested(each.suggestions)
        elif errors and each is errors[-1]:
            lines += suggested(dict.fromkeys(code for e in errors for code in e.suggestions))
    return lines


def _remark(diagnostic: Diagnostic, text: str) -> list[str]:
    colour = _COLOURS[diagnostic.severity]
    head = paint(f"{SEVERITIES[diagnostic.severity]}[{diagnostic.rule}]", fg=colour, bold=True)
    lines = wrapped(printable(diagnostic.message), f"{head}: ", "  ")
    if diagnostic.severity == "note":
        return lines
    if text.strip() and diagnostic.span:
        shown, (start, end) = _window(printable(text), diagnostic.span)
        carets = "^" * max(columns(shown[start:end]), 1)
        lines += [f"  {shown}", f"  {' ' * columns(shown[:start])}{paint(carets, fg=colour)}"]
    return lines


def suggested(codes: Iterable[str]) -> list[str]:
    lines = []
    for index, code in enumerate(codes):
        lead = padded(_OR if index else _TRY, widest([_TRY, _OR]), right=True)
        lines.append(f"  {lead} {paint(code, fg='green')}")
    return lines


def _window(text: str, span: Span) -> tuple[str, Span]:
    """The part of a long text that holds the start of the span."""
    if len(text) <= _LONGEST_ECHO:
        return text, span
    first = max(span[0] - _LONGEST_ECHO // 2, 0)
    return text[first : first + _LONGEST_ECHO].rstrip(), (span[0] - first, span[1] - first)


def assumed(assumptions: Iterable["Assumption"]) -> list[str]:
    rows: list[tuple[str, ...]] = [(each.key, each.text) for each in assumptions]
    return [str(msg("Assumed, as these keys were not given:")), *table(rows)] if rows else []
