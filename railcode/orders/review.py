"""The reasons why a person should look at an order line. Each has a stable id and a message."""

from typing import Final

from railcode.diagnostics import ReviewReason
from railcode.freetext import Item
from railcode.messages import Message, Text, msg
from railcode.messages.formatting import make_printable
from railcode.orders.rule_ids import DOUBTS
from railcode.words import word_lists

_LONGEST_QUOTE = 80  # characters

NO_QUANTITIES: Final = "no-quantities"
_EXPLAIN_NO_QUANTITY = frozenset({"not-pieces", "not-the-subject", "several-items", "quoted-mail"})

# Translators: each says why a person should look at a line of an order.
_MESSAGES: Final = {
    "invalid-code": msg("it is not a valid order code"),
    "doubtful-code": msg("it has a warning on how it stands in the order"),
    NO_QUANTITIES: msg("the order gives no quantities"),
    "no-quantity": msg("no quantity was found"),
    "unclear-quantity": msg("its quantity is not clear"),
    "unlabelled-quantity": msg("no header or unit shows that its number is a quantity"),
    "several-items": msg("one quantity stands for several items"),
    "not-the-subject": msg("the line may order something for this part, and not the part"),
    "further-rows": msg("more than one quantity stands with it"),
    "amount-differs": msg("its price times its quantity is not its amount"),
    "part-of-assembly": msg("it is listed under another item, and may be a part of it"),
    "quoted-mail": msg("it is in a quoted mail"),
    "overlapping-parts": msg("it is in a sheet or file that shares codes with another one"),
    "repeated": msg("the same code stands in another part of the order too"),
}


def build_reason(reason: str, message: Text | None = None) -> ReviewReason:
    """Build the reason with this id. Without a message, it gets the standard one for its id."""
    return ReviewReason(reason=reason, message=message or _MESSAGES[reason])


def add_plain_reasons(item: Item, *, has_quantities: bool) -> None:
    """Complete an item's reasons with those that follow from its verdict and its quantity."""
    reasons = item.review
    if item.quantity is None and _EXPLAIN_NO_QUANTITY.isdisjoint(each.reason for each in reasons):
        missing = "no-quantity" if has_quantities else NO_QUANTITIES
        missing = "unlabelled-quantity" if item.likely_quantity else missing
        reasons.insert(0, build_reason("unclear-quantity" if item.has_quantity else missing))
    if item.unit in word_lists().sets and item.code and item.code.kind != "assembly":
        reasons.append(report_unit(item.unit))  # a set of blocks may be any number of them
    if any(each.rule in DOUBTS for each in item.remarks):
        reasons.insert(0, build_reason("doubtful-code"))
    if not item.is_valid:
        reasons.insert(0, build_reason("invalid-code"))
    if reasons[1:]:
        reasons[:] = dict.fromkeys(reasons)


def report_unit(unit: str) -> ReviewReason:
    """Say that a line's unit is not known to mean single pieces."""
    return build_reason("not-pieces", msg("its unit is {unit}, and not pieces", unit=_quote(unit)))


def report_words(words: str) -> ReviewReason:
    """Say which words beside a code were not understood."""
    return build_reason("unexplained-text", msg("its line also says {words}", words=_quote(words)))


def report_cell(column: str, text: str) -> ReviewReason:
    """Say what stands in a status, remark or unknown column, or in a comment."""
    message = msg("{column} says {words}", column=_quote(column), words=_quote(text))
    return build_reason("unexplained-text", message)


def report_sentence(sentence: str) -> ReviewReason:
    """Say which sentence elsewhere in the order could change a line."""
    message = msg("the order also says {words}", words=_quote(sentence))
    return build_reason("unexplained-sentence", message)


def _quote(text: str) -> Message:
    short = make_printable(" ".join(text.split()))
    short = f"{short[:_LONGEST_QUOTE]}…" if short[_LONGEST_QUOTE:] else short
    # Translators: these are the quotation marks around a customer's own words.
    return msg("“{text}”", text=short)
