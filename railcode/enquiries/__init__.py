"""Turn a customer's enquiry into a quotation.

An `Enquiry` is a list of lines that railcode proposes and a person confirms. It is all the state
there is: it is saved as a file, posted to the server and kept in the browser. `proposals.py` makes
its lines from an order, `price_list.py` and `pricing.py` price them, and `quotation.py` gives the
answer. Read `model.py` first.
"""

import os
from collections.abc import Iterable

from railcode.catalog import CatalogLike, resolve_catalog
from railcode.enquiries.model import Enquiry, EnquiryLine
from railcode.enquiries.price_list import PriceList, load_prices
from railcode.enquiries.quotation import Quotation, build_quotation
from railcode.enquiries.sources import EnquirySource, read_enquiry
from railcode.languages import localized
from railcode.orders.readers import Source

__all__ = ["Enquiry", "EnquiryLine", "PriceList", "Quotation", "load_prices", "quote"]


def quote(
    *sources: EnquirySource | Iterable[EnquirySource],
    text: str | None = None,
    prices: Source | PriceList | None = None,
    catalog: CatalogLike = "sbc",
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> Quotation:
    """Propose a line for each item of an enquiry, and price the lines.

    Args:
        sources: Order files and enquiry files, as paths or open in binary mode. An enquiry may
            also be an `Enquiry`, or a mapping with the keys of an enquiry file.
        text: A pasted mail or list, in place of a file or after the others.
        prices: The seller's price list: a path, a binary file, or what `load_prices` returned.
        catalog: A catalog's name or path, or what `load_catalog` returned.
        allow_joints: Accept a rail that is too long to be made in one piece.
        language: The texts' language, such as `"de"`. Keys, ids and numbers never change.
        units: `"mm"` or `"inch"`, for the figures inside those texts.

    Returns:
        The quotation. It is `ready` once no line is in review and, with a price list, all are
        priced. Its `enquiry` holds the lines, to be changed and quoted again.

    Raises:
        InputError: A source or the price list cannot be used, or there is nothing to quote.
        TypeError: A source is none of the things above.

    Example:
        >>> import railcode
        >>> quotation = railcode.quote(text="8 pcs SBG25FL-K1 and 4 pcs HGH20CA")
        >>> [(line.code, line.quantity, line.status) for line in quotation.lines]
        [('SBG25FL-K1', 8, 'ready'), ('SBI20SL-K1', 4, 'review')]
    """
    with localized(language, units, catalog):
        loaded = resolve_catalog(catalog)
        if isinstance(prices, str | os.PathLike) or hasattr(prices, "read"):
            prices = load_prices(prices, loaded)  # type: ignore[arg-type]
        if not isinstance(prices, PriceList | None):
            raise TypeError(f"a price list is a path or a binary file, not {type(prices).__name__}")
        enquiry = read_enquiry(sources, loaded, text=text, allow_joints=allow_joints)
        return build_quotation(enquiry, loaded, prices, allow_joints=allow_joints)
