"""Write the formats that are plain text: the reply for a mail, and the enquiry file."""

from collections.abc import Iterator

from railcode.documents.quotation_content import (
    OfferedLine,
    QuotationContent,
    build_quotation_content,
)
from railcode.messages import Text, msg, msg_in
from railcode.quote_files.job import QuotationJob


def write_enquiry(job: QuotationJob) -> bytes:
    """Write the enquiry file, which the desk can edit and quote again."""
    return job.quotation.enquiry.to_toml().encode()


def write_reply(job: QuotationJob) -> bytes:
    """Write a short reply to paste into a mail. It has no columns, so it suits any font."""
    content = build_quotation_content(job.quotation)
    paragraphs = _list_paragraphs(content, job.page_setup.brand.name)
    texts = ("\n".join(str(line) for line in paragraph if line) for paragraph in paragraphs)
    return ("\n\n".join(filter(None, texts)) + "\n").encode()


def _list_paragraphs(content: QuotationContent, seller: str) -> Iterator[list[Text]]:
    if content.is_draft:
        yield [f"*** {msg('Draft')} ***"]
    yield [_label(msg("Reference"), content.reference)]
    yield [msg("Hello,")]
    if content.lines:
        yield [msg("Thank you for your enquiry. We are pleased to offer the following.")]
    yield from (_describe_line(line, has_prices=content.has_prices) for line in content.lines)
    if content.has_prices and content.lines:
        total = _label(msg_in("quotation", "Total"), content.total or msg("to follow"))
        yield [total, msg("Tax is not included.")]
    if content.points:
        points = (f"- {each.lines}: {' '.join(each.texts)}" for each in content.points)
        yield [f"{msg('Please confirm with your order')}:", *points]
    if content.left_out:
        yield [f"{msg('Not quoted')}:", *(f"- {line.asked}" for line in content.left_out)]
    yield [_label(msg("Valid until"), content.valid_until), _label(msg("Terms"), content.terms)]
    yield [msg("Kind regards"), seller]


def _describe_line(line: OfferedLine, *, has_prices: bool) -> list[Text]:
    offer = line.code or line.text or str(msg("Still to be clarified"))
    times = f"{line.quantity} × " if line.quantity else ""
    price: Text = _label(msg("Unit price"), line.unit_price or msg("to follow"))
    if line.amount:
        price = f"{times}{line.unit_price} = {line.amount}"
    details = [
        line.asked and f"{msg('Your enquiry:')} {line.asked}",
        line.description,
        line.delivery and msg("You receive {delivery}", delivery=line.delivery),
        price if has_prices else "",
    ]
    return [f"{line.number}. {times}{offer}", *(f"   {each}" for each in details if each)]


def _label(label: Text, value: Text) -> str:
    """Put a label before a value, or return nothing if there is no value."""
    return f"{label}: {value}" if value else ""
