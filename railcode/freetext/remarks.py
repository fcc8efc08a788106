"""The diagnostics on how a code stands in its text, beside those that `check` gives on the code."""

from railcode.checking import Examination
from railcode.configurator.picks import format_value
from railcode.diagnostics import GUIDE_IN_WORDS, RAIL_IN_WORDS, UNCLEAR_START, Diagnostic
from railcode.fields import FIELDS
from railcode.freetext.descriptions import Description, Proposal
from railcode.messages import Message, Text, all_of, joined, msg
from railcode.messages.quantities import Length


def build_warning(
    rule: str, message: Text, code: str, *others: Examination, is_on_end: bool = False
) -> Diagnostic:
    """Build a warning on `code` or on its last character, which suggests the valid `others`."""
    span = (max(len(code) - 1, 0) if is_on_end else 0, len(code))
    suggestions = tuple(each.code.canonical for each in others if each.valid and each.code)
    return Diagnostic(
        rule=rule, severity="warning", message=message, span=span, suggestions=suggestions
    )


def list_errors(checked: Examination) -> Message:
    """Join the messages of a code's errors."""
    return joined((each.message for each in checked.diagnostics if each.severity == "error"), "; ")


def warn_of_letters_before(code: str, letters: str) -> Diagnostic:
    """Warn that capitals touch the start of a code, as in ITEMSBG25FL-K1."""
    message = msg("{letters} stands directly before it, and may belong to it", letters=letters)
    return build_warning(UNCLEAR_START, message, code)


def describe_assumptions(proposal: Proposal) -> Message:
    """Say which choices a proposal assumes: "assumed: series SBI and preload K1"."""
    choices = (
        joined([FIELDS[name].label, format_value(name, value)], " ")
        for name, value in proposal.assumed.items()
    )
    return msg("assumed: {choices}", choices=all_of(choices))


def report_guide_in_words(
    text: str, found: Description, proposed: Examination | None
) -> Diagnostic:
    """Build the error for a guide that is described and not coded. It suggests a valid proposal."""
    is_rail = found.picks.get("kind") == "rail"
    if proposed is None:
        message = msg("this describes a guide in words, with no length")
    elif not proposed.valid:
        message = msg(
            "this describes a guide in words, and its code {code} would be invalid: {errors}",
            code=proposed.input,
            errors=list_errors(proposed),
        )
    elif is_rail:
        length = Length(found.picks["length_mm"])
        message = msg(
            "this describes a rail of {length} in words, and is not its code", length=length
        )
    else:
        message = msg("this describes a guide in words, and is not its code")
    parts = [message]
    if found.proposal and found.proposal.assumed:
        parts.append(describe_assumptions(found.proposal))
    if found.unused:
        parts.append(msg("not understood: {words}", words=joined(found.unused)))
    rule = RAIL_IN_WORDS if is_rail else GUIDE_IN_WORDS
    warning = build_warning(rule, joined(parts, "; "), text, *filter(None, [proposed]))
    return warning.model_copy(update={"severity": "error"})
