"""Format a quotation for the desk: each line with its reasons, the total, and what to do next."""

from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from railcode.cli import console
from railcode.documents.quotation_content import format_money, name_lines
from railcode.enquiries.pricing import PriceStep
from railcode.enquiries.quotation import Quotation, QuotedLine
from railcode.messages import Text, joined, msg, msg_in
from railcode.messages.formatting import make_printable
from railcode.messages.quantities import Number

_COLOURS = {"ready": "green", "review": "yellow", "left-out": "bright_black"}
_INDENT = "   "


def format_quotation(
    quotation: Quotation, enquiry_file: Path | None, *, is_written: bool, shows_steps: bool
) -> list[str]:
    """Return the lines of the report. `enquiry_file` is where the desk can edit the enquiry."""
    details = [
        list(_list_details(line, quotation.currency, shows_steps=shows_steps))
        for line in quotation.lines
    ]
    width = console.measure_widest(["", *(label for rows in details for label, _ in rows)])
    sections = []
    for number, (line, rows) in enumerate(zip(quotation.lines, details, strict=True), start=1):
        section = [_format_heading(number, line)]
        for name, text in rows:
            front = f"{_INDENT}{console.pad(name, width)}  "
            section += console.wrap(make_printable(str(text)), front)
        sections.append(section)
    if quotation.has_prices:
        total = format_money(quotation.total, quotation.currency) or msg("not known yet")
        label = msg_in("quotation", "Total")
        sections.append([console.paint(f"{label}: {total}", bold=True)])
    steps = _list_next_steps(quotation, enquiry_file, is_written=is_written)
    sections.append([row for step in steps for row in console.wrap(str(step))])
    return console.join_sections(sections)


def _format_heading(number: int, line: QuotedLine) -> str:
    """Format a line's number, status and offer. The status is the word that the file takes."""
    offer = make_printable(line.code or line.text or str(msg("no code yet")))
    status = console.paint(line.status, fg=_COLOURS[line.status], bold=True)
    if line.status == "left-out" and not (line.code or line.text):
        return f"{number}. {status}"
    return f"{number}. {status}  {line.quantity or '?'} × {console.paint(offer, bold=True)}"


def _list_details(
    line: QuotedLine, currency: str | None, *, shows_steps: bool
) -> Iterator[tuple[Text, Text]]:
    """Yield the label and the text of each row below a line's heading."""
    yield from _label(msg_in("quotation", "Asked"), *line.asked.splitlines())
    yield from _label(msg_in("quotation", "Offered"), line.description)
    yield from _label(msg_in("quotation", "Delivers"), line.delivery)
    yield from _label(msg_in("quotation", "Why"), *(each.message for each in line.review))
    if line.status == "left-out":
        return
    yield from _label(msg("Warning"), *line.warnings)
    yield from _label(msg_in("quotation", "Or else"), str(joined(line.suggestions)))
    price = format_money(line.unit_price, currency)
    if line.amount is not None:
        price = f"{line.quantity} × {price} = {format_money(line.amount, currency)}"
    steps = map(_format_step, line.price_steps if shows_steps else ())
    missing = (each.message for each in line.missing_prices)
    yield from _label(msg_in("quotation", "Price"), price, *missing, *steps)


def _label(label: Text, *texts: str) -> Iterator[tuple[Text, Text]]:
    """Yield a row for each text that is not empty, with the label on the first."""
    for index, text in enumerate(filter(None, texts)):
        yield "" if index else label, text


def _format_step(step: PriceStep) -> str:
    """Format one step of a price, with exact figures, since the price is rounded only once."""
    quantity, price, amount = map(_format_exactly, (step.quantity, step.price, step.amount))
    if step.unit in ("percent", "discount"):
        product = f"{price} % × {quantity}"
    else:
        product = f"{quantity} {step.unit} × {price}"
    source = f" ({step.source})" if step.source else ""
    item = step.item or msg_in("quotation", "Discount")
    return f"  {item}: {product} = {amount}{source}"


def _format_exactly(value: Decimal) -> str:
    return f"{value.normalize():f}".replace(".", Number.decimal_mark())


def _list_next_steps(
    quotation: Quotation, enquiry_file: Path | None, *, is_written: bool
) -> Iterator[Text]:
    """Yield what keeps the quotation from being sent, and how to put it right."""
    numbered = list(enumerate(quotation.lines, start=1))
    in_review = tuple(number for number, line in numbered if line.status == "review")
    unpriced = tuple(
        number
        for number, line in numbered
        if quotation.has_prices and line.status != "left-out" and line.unit_price is None
    )
    if not quotation.offered:
        yield msg("No line is offered.")
    if in_review:
        yield msg(
            '{lines}: check the code and the quantity, and set status to "ready" or "left-out".',
            lines=name_lines(in_review),
        )
    if unpriced:
        yield msg(
            "{lines}: the price is missing. Add it to the price list, or set unit_price.",
            lines=name_lines(unpriced),
        )
    if not quotation.draft:
        yield msg("Ready to send.") if is_written else msg("Ready. Write it with -o quote.pdf.")
    elif enquiry_file:
        yield msg("Edit {path}, and quote that file again.", path=enquiry_file)
    else:
        yield msg("Save the lines with -o enquiry.toml, edit that file, and quote it again.")
