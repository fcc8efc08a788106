"""Define the enquiry: the keys of an enquiry file, which are also those of a request over HTTP."""

import datetime
from decimal import Decimal
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, StrictInt, model_validator

from railcode.diagnostics import ReviewReason
from railcode.messages import msg
from railcode.support import limits
from railcode.support.settings import FORMAT_VERSION, StrictModel, dump_toml

LineStatus = Literal["ready", "review", "left-out"]
AssumedField = Literal["series", "block_type", "preload", "accuracy"]


def _without_float_noise(value: object) -> object:
    """Read a TOML or JSON number such as 0.1 as the decimal that was written."""
    return repr(value) if isinstance(value, float) else value


Money = Annotated[
    Decimal, BeforeValidator(_without_float_noise), Field(ge=0, lt=limits.LARGEST_PRICE)
]
Percentage = Annotated[Decimal, BeforeValidator(_without_float_noise), Field(ge=0, le=100)]
ShortText = Annotated[str, Field(max_length=limits.ADDRESSEE_CHARACTERS)]


class EnquiryLine(StrictModel):
    """One thing that the customer asked for, and what is offered for it.

    A line offers either an SBC `code` or, for something else such as freight, a `text`. For an
    assembly, `quantity` counts rails, each with its blocks. A `unit_price` overrides the price
    list and takes no discount.
    """

    asked: ShortText = ""  # the customer's own words, which are never rewritten
    code: ShortText | None = None
    text: ShortText | None = None
    quantity: Annotated[StrictInt, Field(gt=0, le=limits.LARGEST_QUANTITY)] | None = None
    status: LineStatus = "ready"
    unit_price: Money | None = None
    jointed: bool = False  # a rail that is too long for one piece is accepted on this line
    # The rest is what railcode noted when it proposed the line.
    review: tuple[ReviewReason, ...] = ()
    suggestions: tuple[ShortText, ...] = ()  # other codes to choose from
    replaces: ShortText | None = None  # another maker's number
    corrects: ShortText | None = None  # the invalid code that the customer wrote
    assumed: tuple[AssumedField, ...] = ()  # the fields that the customer's words left open

    @model_validator(mode="after")
    def _has_one_offer(self) -> Self:
        if self.code and self.text:
            raise ValueError(msg("give a code or a text, and not both"))
        return self


class Enquiry(StrictModel):
    """A customer's enquiry, as far as a person has confirmed it."""

    format: int = FORMAT_VERSION
    customer: ShortText = ""
    reference: ShortText = ""
    valid_until: datetime.date | ShortText | None = Field(None, union_mode="left_to_right")
    terms: ShortText = ""
    discount_percent: Percentage | None = None
    # That of the lines' own prices. With a price list, it must be the list's.
    currency: Annotated[str, Field(pattern="^[A-Z]{3}$")] | None = None
    line: Annotated[tuple[EnquiryLine, ...], Field(max_length=limits.ENQUIRY_LINES)] = ()

    def to_toml(self) -> str:
        """Return the text of an enquiry file that holds this enquiry."""
        keys: dict[str, Any] = self.model_dump(mode="json", exclude_defaults=True)
        for written, line in zip(keys.get("line", ()), self.line, strict=True):
            written["status"] = line.status  # always shown, as it is the key that people change
        return dump_toml({"format": FORMAT_VERSION, **keys})
