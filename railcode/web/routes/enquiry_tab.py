"""Routes for the page's enquiry tab: reading an order into lines, and showing their quotation."""

from decimal import Decimal
from functools import partial
from typing import Annotated, Any

from fastapi import File, Request, Response, UploadFile
from pydantic import BaseModel, ConfigDict
from starlette.concurrency import run_in_threadpool

from railcode.documents.quotation_content import format_money
from railcode.enquiries import Enquiry, EnquiryLine, Quotation
from railcode.enquiries.price_list import get_currency_digits
from railcode.messages.quantities import Number
from railcode.support import limits
from railcode.web.bodies import CatalogName, Language, RequestBody, UnitsName
from railcode.web.pages import render_template
from railcode.web.quoting import QuoteJob, quote_enquiry, read_upload, run_step
from railcode.web.routing import create_desk_router, json_response

desk = create_desk_router()

_NO_BREAK_SPACE = "\N{NO-BREAK SPACE}"


class OrderUpload(BaseModel):
    """An order or an enquiry file, to be read into lines."""

    model_config = ConfigDict(extra="forbid")

    file: UploadFile
    is_pasted: bool = False
    known_codes: str = ""  # those of the enquiry that it is added to, one on each line
    catalog: CatalogName = None
    allow_joints: bool | None = None
    language: Language = None
    units: UnitsName = None


@desk.post("/enquiry/read")
async def read_order(upload: Annotated[OrderUpload, File()], request: Request) -> Response:
    """Return the enquiry that an upload gives. A line that repeats a known code is in review."""
    codes = upload.known_codes.splitlines()[: limits.ENQUIRY_LINES]
    known = Enquiry(line=[EnquiryLine(code=code[: limits.CODE_CHARACTERS]) for code in codes])
    file = await read_upload(upload.file)
    if upload.is_pasted:
        job = QuoteJob((known,), text=file.getvalue().decode(errors="replace"))
    else:
        job = QuoteJob((known, file))
    enquiry = await run_step(job.read, request, upload, is_quick=job.is_quick)
    return json_response(enquiry.model_copy(update={"line": enquiry.line[len(codes) :]}))


class EnquiryForm(RequestBody):
    """The enquiry as it stands on the page."""

    enquiry: Enquiry


@desk.post("/enquiry")
async def render_quotation(body: EnquiryForm, request: Request) -> dict[str, Any]:
    """Quote the enquiry, and return what the page shows of each line and of the whole."""
    quotation = await quote_enquiry(body.enquiry, None, request, body)
    return await run_in_threadpool(_render, quotation, request)


def _render(quotation: Quotation, request: Request) -> dict[str, Any]:
    money = partial(_format_decimal, digits=get_currency_digits(quotation.currency))
    render = partial(render_template, request=request, money=money, figure=_format_decimal)
    lines = [
        {
            "status": line.status,
            "code": line.code,
            "valid": line.valid,
            "unit_price": "" if line.unit_price is None else money(line.unit_price),
            "amount": "" if line.amount is None else money(line.amount),
            "lacks_price": line.unit_price is None and quotation.has_prices,
            "html": render("enquiry/line.html", line=line, quotation=quotation),
        }
        for line in quotation.lines
    ]
    total = format_money(quotation.total, quotation.currency)  # as the PDF has it
    return {
        "lines": lines,
        "summary": render("enquiry/summary.html", quotation=quotation, total=total),
        "has_price_list": quotation.has_price_list,
    }


def _format_decimal(value: Decimal, digits: int = 0) -> str:
    """Write a number exactly, with at least so many decimals and the reader's decimal mark."""
    whole, _, decimals = f"{value:,f}".partition(".")
    decimals = decimals.rstrip("0").ljust(digits, "0")
    whole = whole.replace(",", _NO_BREAK_SPACE)
    return f"{whole}{Number.decimal_mark()}{decimals}" if decimals else whole
