"""Define what checking an order gives: its codes with their places, its rows, and its summary."""

from collections.abc import Sequence
from functools import cached_property
from operator import attrgetter
from typing import Any, Literal, NamedTuple

from railcode.checking.result import Verdict
from railcode.diagnostics import Frozen, RenderedText, ReviewReason
from railcode.freetext.line import SkipReason
from railcode.messages import (
    Locale,
    Message,
    current_locale,
    joined,
    msg,
    msg_in,
    plural,
    use_locale,
)
from railcode.orders.lines import OrderLine
from railcode.words import Quantity

Status = Literal["valid", "warning", "invalid", "not a rail code"]
Reason = SkipReason

# The diagnostics say the first two already, and a bare list of codes needs no remark on each line.
_NOT_SHOWN = frozenset({"invalid-code", "doubtful-code", "no-quantities"})
_severity = attrgetter("severity")

# For screens. Files and JSON hold the ids themselves, which programs read.
STATUS_LABELS: dict[Status, Message] = {
    "valid": msg_in("status", "valid"),
    "warning": msg_in("status", "warning"),
    "invalid": msg_in("status", "invalid"),
    "not a rail code": msg_in("status", "not a rail code"),
}
# Translators: each says why a text that looks like a code was not checked.
REASON_LABELS: dict[Reason, Message] = {
    "link": msg("it is in a link or a path"),
    "file-name": msg("it is in a file's name"),
    "drop-down": msg("it is a model on a hidden sheet, as the choices of a drop-down list are"),
    "repeat": msg("it only refers to a code that the order gives in full"),
    "something-else": msg("it may name something other than a rail guide"),
}


class Location(Frozen):
    """Where something stands in an order. What does not apply is None.

    `column` is a letter, or in JSON and XML a key. `part` is an attachment's name or a page.
    """

    file: str | None
    sheet: str | None
    row: int
    column: str | None
    part: str | None = None


class FoundCode(Verdict):
    """A result without its spec, and where the code stands. Spans index `input`.

    `quantity` is the best reading, or None if there is none. `review` says why a person should
    look at the line, and is empty only if the code and its quantity are certain.
    """

    location: Location
    quantity: Quantity | None = None
    review: tuple[ReviewReason, ...] = ()

    @property
    def shown_review(self) -> list[str]:
        """The messages of the reasons that a report shows beside the errors and warnings."""
        return [each.message for each in self.review if each.reason not in _NOT_SHOWN]

    @property
    def status(self) -> Status:
        """The verdict in one word: valid, warning or invalid."""
        if not self.valid:
            return "invalid"
        return "warning" if "warning" in map(_severity, self.diagnostics) else "valid"


class PassedOver(Frozen):
    """Text that looks like the start of a code, and the reason why it was not checked."""

    input: str
    reason: Reason
    location: Location


class Localized(Frozen):
    """A result that remembers the locale it was made in, and words its texts in that one."""

    @cached_property  # and not a private attribute, which would count in a comparison
    def _locale(self) -> Locale:
        return current_locale()

    def model_post_init(self, _context: Any, /) -> None:
        """Remember the current locale."""
        vars(self)["_locale"] = current_locale()

    def _render(self, text: Message) -> str:
        """Return the text as it reads in that locale, whatever locale is current later."""
        with use_locale(self._locale):
            return str(text)


class UnreadPart(Localized):
    """A part of a file that could hold an order, and was not read. `cause` is a stable id."""

    file: str
    part: str | None
    cause: str
    message: RenderedText
    sheet: str | None = None
    row: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        cell = f"{self.column or ''}{self.row or ''}"
        place = ":".join(filter(None, (self.file, self.part, self.sheet, cell)))
        return self._render(msg("{place}: not read: {cause}", place=place, cause=self.message))


class CheckedRow(NamedTuple):
    """One line of an order, with the codes that were found in it and those passed over."""

    file: str | None
    row: OrderLine
    codes: Sequence[FoundCode]
    passed_over: Sequence[PassedOver] = ()

    @property
    def status(self) -> Status:
        """The status of its worst code."""
        if not self.codes:
            return "not a rail code"
        if len(self.codes) == 1:
            return self.codes[0].status
        found = {code.status for code in self.codes}
        ranked: tuple[Status, ...] = ("invalid", "warning", "valid")
        return next(status for status in ranked if status in found)


class Summary(Localized):
    """The counts of an order's rows. Each row is counted once, under its worst code.

    The order is not wholly checked unless `unread` is empty. `passed_over` has the first 1,000
    of the `passed_over_count` mentions that were not checked.
    """

    rows: int
    valid: int
    with_warnings: int
    invalid: int
    not_a_rail_code: int
    codes: int
    unread_formulas: int
    unread: tuple[UnreadPart, ...] = ()
    passed_over: tuple[PassedOver, ...] = ()
    passed_over_count: int = 0

    def __str__(self) -> str:
        tally = [
            plural("{count} valid", "{count} valid", self.valid),
            plural("{count} with warnings", "{count} with warnings", self.with_warnings),
            plural("{count} invalid", "{count} invalid", self.invalid),
            plural("{count} not a rail code", "{count} not a rail code", self.not_a_rail_code),
        ]
        rows = plural(
            "{count} row: {tally}", "{count} rows: {tally}", self.rows, tally=joined(tally)
        )
        formulas = plural(
            "Not read: {count} formula saved without a result; open and save the workbook",
            "Not read: {count} formulas saved without a result; open and save the workbook",
            self.unread_formulas,
        )
        others = sum(each.cause != "formula" for each in self.unread)
        parts = plural("Not read: {count} part", "Not read: {count} parts", others)
        sentences = [(rows, True), (parts, others), (formulas, self.unread_formulas)]
        return self._render(joined([text for text, applies in sentences if applies], ". "))
