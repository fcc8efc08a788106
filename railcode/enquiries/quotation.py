"""Build the quotation for an enquiry: check each line's code, price it, and sum the lines."""

from decimal import Decimal, localcontext
from typing import Any

from railcode.catalog import Catalog
from railcode.checking import Examination, examine, require_spec
from railcode.diagnostics import (
    JOINTED_RAIL,
    NON_STANDARD_LENGTH,
    Frozen,
    RenderedText,
    ReviewReason,
    wrong_key,
)
from railcode.enquiries.model import Enquiry, EnquiryLine, LineStatus
from railcode.enquiries.offers import describe_delivery, find_replacement, list_points
from railcode.enquiries.price_list import PriceList, get_currency_digits
from railcode.enquiries.pricing import (
    PRECISION,
    LinePart,
    MissingPrice,
    PriceStep,
    price_code,
    round_money,
)
from railcode.freetext.remarks import list_errors
from railcode.messages import msg
from railcode.orders.review import build_reason


class QuotedLine(Frozen):
    """One line of a quotation. Money is a `Decimal`, and in JSON a decimal string.

    `review`, `suggestions`, `warnings`, `price_steps` and `missing_prices` are for the desk. The
    customer sees `description`, `delivery` and the `points` to confirm.
    """

    asked: str
    code: str | None  # canonical if it is valid
    text: str | None
    quantity: int | None
    status: LineStatus
    review: tuple[ReviewReason, ...]
    unit_price: Decimal | None = None
    amount: Decimal | None = None
    price_steps: tuple[PriceStep, ...] = ()
    missing_prices: tuple[MissingPrice, ...] = ()
    valid: bool = False  # it has a valid code
    jointed: bool = False
    description: RenderedText = ""
    delivery: RenderedText = ""
    points: tuple[RenderedText, ...] = ()
    warnings: tuple[RenderedText, ...] = ()
    suggestions: tuple[str, ...] = ()
    parts: tuple[LinePart, ...] = ()
    replaces: str | None = None
    has_replacement_sheet: bool = False  # the code is one of the alternatives to `replaces`


class Quotation(Frozen):
    """What is offered for an enquiry.

    `ready` means that no line is in review and, with a price list, that all are priced. `total` is
    None while any line that is not left out has no price. A `draft` must not be sent as it is.
    `enquiry` has the same lines in the same order, to be changed and quoted again.
    """

    ready: bool
    draft: bool
    currency: str | None
    total: Decimal | None
    lines: tuple[QuotedLine, ...]
    catalog: str
    has_price_list: bool
    enquiry: Enquiry

    @property
    def offered(self) -> list[QuotedLine]:
        """The lines that are not left out."""
        return [line for line in self.lines if line.status != "left-out"]

    @property
    def has_prices(self) -> bool:
        """Whether prices are part of the quotation, though some may still be missing."""
        return self.has_price_list or any(line.unit_price is not None for line in self.offered)


def build_quotation(
    enquiry: Enquiry,
    catalog: Catalog,
    prices: PriceList | None = None,
    *,
    allow_joints: bool = False,
) -> Quotation:
    """Check and price every line of an enquiry."""
    currency = (prices.currency if prices else None) or enquiry.currency
    if enquiry.currency not in (None, currency):
        cause = msg(
            "is {this}, but the price list is in {other}", this=enquiry.currency, other=currency
        )
        raise wrong_key("currency", cause)
    digits = get_currency_digits(currency)
    lines, stored = [], []
    for line in enquiry.line:
        joints = allow_joints or line.jointed
        checked = examine(line.code, catalog, allow_joints=joints) if line.code else None
        quoted = _quote_line(line, checked, prices, enquiry.discount_percent, digits)
        lines.append(quoted)
        stored.append(_store_line(line, quoted))
    offered = [line for line in lines if line.status != "left-out"]
    amounts = [line.amount for line in offered if line.amount is not None]
    is_priced = bool(offered) and len(amounts) == len(offered)
    is_confirmed = bool(offered) and all(line.status == "ready" for line in offered)
    with localcontext(prec=PRECISION):
        total = sum(amounts, Decimal(0)) if is_priced else None
    ready = is_confirmed and (is_priced or prices is None)
    return Quotation(
        ready=ready,
        draft=not ready or (bool(amounts) and not is_priced),
        currency=currency,
        total=total,
        lines=tuple(lines),
        catalog=catalog.name,
        has_price_list=prices is not None,
        enquiry=enquiry.model_copy(update={"line": tuple(stored)}),
    )


def _quote_line(
    line: EnquiryLine,
    checked: Examination | None,
    prices: PriceList | None,
    discount: Decimal | None,
    digits: int,
) -> QuotedLine:
    faults = _list_faults(line, checked)
    status = "review" if faults and line.status == "ready" else line.status
    # Accepting a line answers the reasons that were noted with its proposal.
    reasons = [] if line.status == "ready" else list(line.review)
    reasons += faults if status == "review" else ()
    if status == "review" and not reasons:
        reasons.append(build_reason("not-confirmed", msg("it has not been confirmed yet")))
    keys: dict[str, Any] = {"code": line.code or None, "suggestions": line.suggestions}
    price = line.unit_price
    if checked and checked.valid:
        keys |= _describe_offer(line, checked)
        listed = price_code(checked, line.quantity or 1, prices, discount)
        keys["parts"] = listed.parts if line.quantity else ()
        if price is None:
            price = listed.price
            keys |= {"price_steps": listed.steps, "missing_prices": listed.missing}
    elif checked:
        fixes = (code for each in checked.diagnostics for code in each.suggestions)
        keys["suggestions"] = tuple(dict.fromkeys((*fixes, *line.suggestions)))
    elif line.text and prices and price is None:
        message = msg("a line with a text needs a unit price of its own")
        keys["missing_prices"] = [MissingPrice(item=line.text, units=(), message=message)]
    if price is not None:
        keys["unit_price"] = price = round_money(price, digits)
        with localcontext(prec=PRECISION):
            keys["amount"] = (
                price * line.quantity if line.quantity and status != "left-out" else None
            )
    return QuotedLine(
        asked=line.asked,
        text=line.text or None,
        quantity=line.quantity,
        status=status,
        review=tuple(dict.fromkeys(reasons)),
        replaces=line.replaces,
        **keys,
    )


def _list_faults(line: EnquiryLine, checked: Examination | None) -> list[ReviewReason]:
    """List what keeps a line from being ready, whatever its status says."""
    has_offer = bool(checked or (line.text or "").strip())
    faults = []
    if checked and not checked.valid:
        faults.append(build_reason("invalid-code", list_errors(checked)))
    if not has_offer:
        faults.append(build_reason("no-offer", msg("it needs a code, or a text in its place")))
    if has_offer and line.quantity is None:
        faults.append(build_reason("no-quantity"))
    return faults


def _describe_offer(line: EnquiryLine, checked: Examination) -> dict[str, Any]:
    """Return the fields that describe a valid code."""
    spec, replacement = require_spec(checked), find_replacement(line, checked)
    # A rail that is cut to length is a fact of the offer, and no cause for a warning.
    warnings = (
        each.message
        for each in checked.findings
        if each.severity == "warning" and each.rule not in (NON_STANDARD_LENGTH, JOINTED_RAIL)
    )
    return {
        "code": spec.code,
        "valid": True,
        "jointed": bool(spec.rail and spec.rail.joints_mm),
        "description": spec.description,
        "delivery": describe_delivery(spec, line.quantity) if line.quantity else "",
        "points": tuple(list_points(line, checked, spec, replacement)),
        "warnings": tuple(warnings),
        "suggestions": tuple(code for code in line.suggestions if code != spec.code),
        "has_replacement_sheet": replacement is not None,
    }


def _store_line(line: EnquiryLine, quoted: QuotedLine) -> EnquiryLine:
    """Return a line as it is to be saved, so that it opens the same without `--allow-joints`."""
    changes = {
        "code": quoted.code,
        "jointed": quoted.jointed or line.jointed,
        "review": () if quoted.status == "ready" else line.review,
    }
    return line.model_copy(update=changes)
