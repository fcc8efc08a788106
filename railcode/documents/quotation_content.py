"""Put a quotation into the words that its customer sees, for the PDF and for the reply by mail.

What is for the desk alone, such as how a price was built, never enters this content. So no
template can print it.
"""

import datetime
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from railcode.documents.page_setup import clean_user_text
from railcode.enquiries.quotation import Quotation, QuotedLine
from railcode.messages import capitalized, current_locale, joined, plural, render_sentence
from railcode.messages.locales import ENGLISH
from railcode.messages.quantities import Day

_BRIEF_CHARACTERS = 100
_LETTER_BEFORE_DIGIT = re.compile(r"(?<=[A-Z])(?=\d)")  # Babel writes SEK100.00 with no space


class OfferedLine(NamedTuple):
    """A line of the quotation. One with neither a `code` nor a `text` is still to be clarified."""

    number: int  # its place in the enquiry, so that it is the same in every file
    asked: str
    code: str
    text: str
    description: str
    delivery: str
    quantity: str
    unit_price: str
    amount: str
    is_in_review: bool


class Points(NamedTuple):
    """The points that the customer must confirm on some lines, such as "Lines 1, 4"."""

    lines: str
    texts: list[str]


class LeftOutLine(NamedTuple):
    """A line of the enquiry that is not quoted."""

    number: int
    asked: str


@dataclass(frozen=True)
class QuotationContent:
    """The content of a quotation. Templates see it as `quotation`.

    Its texts are plain strings, and what is not known is an empty one.
    """

    is_draft: bool
    has_prices: bool
    customer: str
    reference: str
    valid_until: str
    terms: str
    lines: list[OfferedLine]
    total: str
    points: list[Points]
    left_out: list[LeftOutLine]


def build_quotation_content(quotation: Quotation) -> QuotationContent:
    """Turn a quotation into what its customer sees, in the current language."""
    enquiry, until = quotation.enquiry, quotation.enquiry.valid_until
    offered = number_offered_lines(quotation)
    left_out = (
        LeftOutLine(number, shorten(line.asked or line.text or line.code or ""))
        for number, line in enumerate(quotation.lines, start=1)
        if line.status == "left-out"
    )
    return QuotationContent(
        is_draft=quotation.draft,
        has_prices=quotation.has_prices,
        customer=clean_user_text(enquiry.customer),
        reference=clean_user_text(enquiry.reference),
        valid_until=(
            str(Day(until)) if isinstance(until, datetime.date) else clean_user_text(until or "")
        ),
        terms=clean_user_text(enquiry.terms),
        lines=[_describe_line(number, line, quotation.currency) for number, line in offered],
        total=format_money(quotation.total, quotation.currency),
        points=_gather_points(offered),
        left_out=[line for line in left_out if line.asked],
    )


def number_offered_lines(quotation: Quotation) -> list[tuple[int, QuotedLine]]:
    """Return the lines that are not left out, each with its place in the enquiry, from 1."""
    numbered = enumerate(quotation.lines, start=1)
    return [(number, line) for number, line in numbered if line.status != "left-out"]


def join_lines(text: str) -> str:
    """Return the whole of a user's text on one line, with a slash for each line break."""
    return " / ".join(filter(None, map(str.strip, clean_user_text(text).splitlines())))


def shorten(text: str) -> str:
    """Return a user's text on one line, cut short if it is long."""
    words = " ".join(clean_user_text(text).split())
    return words if len(words) <= _BRIEF_CHARACTERS else f"{words[: _BRIEF_CHARACTERS - 1]}…"


def format_money(amount: Decimal | None, currency: str | None) -> str:
    """Write an amount as the current language does, such as €1,250.00 or 1.250,00 €.

    An amount that is not known is an empty string.
    """
    if amount is None:
        return ""
    from babel import localedata, numbers  # noqa: PLC0415 - slow, and only for prices

    language = current_locale().language
    locale = language if localedata.exists(language) else ENGLISH
    if currency is None:
        return numbers.format_decimal(amount, "#,##0.00", locale)
    written = numbers.format_currency(amount, currency, locale=locale)
    return _LETTER_BEFORE_DIGIT.sub("\N{NO-BREAK SPACE}", written)


def _describe_line(number: int, line: QuotedLine, currency: str | None) -> OfferedLine:
    # An invalid code is never shown as an offer, but it may be all that names the line.
    code, invalid_code = (line.code, None) if line.valid else (None, line.code)
    asked = join_lines(line.asked or invalid_code or "")
    text = clean_user_text(line.text or "")
    return OfferedLine(
        number=number,
        asked="" if asked in (code, text) else asked,
        code=code or "",
        text=text,
        description=str(capitalized(line.description)),
        delivery=line.delivery,
        quantity=str(line.quantity or ""),
        unit_price=format_money(line.unit_price, currency),
        amount=format_money(line.amount, currency),
        is_in_review=line.status == "review",
    )


def _gather_points(offered: Iterable[tuple[int, QuotedLine]]) -> list[Points]:
    """List each point once, under all the lines that it applies to."""
    numbers_by_point: dict[str, list[int]] = defaultdict(list)
    for number, line in offered:
        for point in dict.fromkeys(line.points):
            numbers_by_point[point].append(number)
    points_by_numbers: dict[tuple[int, ...], list[str]] = defaultdict(list)
    for point, numbers in numbers_by_point.items():
        points_by_numbers[tuple(numbers)].append(render_sentence(clean_user_text(point)))
    return [
        Points(name_lines(numbers), points) for numbers, points in sorted(points_by_numbers.items())
    ]


def name_lines(numbers: tuple[int, ...]) -> str:
    """Name some lines by their numbers, such as "Line 2" or "Lines 1–3, 7"."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    names = joined(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return str(plural("Line {numbers}", "Lines {numbers}", len(numbers), numbers=names))
