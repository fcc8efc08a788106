"""Write a quotation as a file: a PDF, a page, a table for an ERP, a reply or an archive.

A `QuotationJob` holds a quotation and how it is to be printed. Each format is a module with a
`write` that turns the job into bytes, and `formats.py` lists them. Read `job.py` first.

Only the enquiry file is for the desk alone. No other format says how a price was built.
"""

from collections.abc import Iterable

from railcode.catalog import CatalogLike, resolve_catalog
from railcode.documents.page_setup import PageSetup, PathLike
from railcode.enquiries import PriceList, quote
from railcode.enquiries.sources import EnquirySource
from railcode.languages import localized
from railcode.orders.readers import Source
from railcode.quote_files.formats import FORMATS, find_writer
from railcode.quote_files.job import QuotationJob

__all__ = ["FORMATS", "quotation_file"]


def quotation_file(
    *sources: EnquirySource | Iterable[EnquirySource],
    format: str = "pdf",  # noqa: A002 - the name that `cad` and the route have too
    text: str | None = None,
    prices: Source | PriceList | None = None,
    sheets: bool = True,
    catalog: CatalogLike = "sbc",
    brand: PathLike | None = None,
    templates: PathLike | None = None,
    paper: str = "a4",
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> bytes:
    """Quote an enquiry in the customer's language and units, and write the quotation as a file.

    Args:
        sources: Order files and enquiries, as `quote` takes them.
        format: `"pdf"` or `"html"` for the quotation, `"xlsx"` or `"csv"` for an ERP, `"txt"` for
            a reply by mail, `"zip"` for the PDF with CAD files, or `"toml"` for the enquiry file.
        text: A pasted mail or list, in place of a file or after the others.
        prices: The seller's price list: a path, a binary file, or what `load_prices` returned.
        sheets: Let the datasheets and replacement sheets follow the quotation.
        catalog: A catalog's name or path, or what `load_catalog` returned.
        brand: The path of a brand file, with the seller's name, logo and colour.
        templates: A folder of templates, each replacing the packaged one of its name.
        paper: `"a4"` or `"letter"`.
        allow_joints: Accept a rail that is too long to be made in one piece.
        language: Such as `"de"`. If not given, the brand's, or else English.
        units: `"mm"` or `"inch"`. If not given, the brand's, or else mm.

    Returns:
        The file. While the quotation is a draft, the file says so.

    Raises:
        InputError: A source, the price list or an option cannot be used.
        RailcodeError: The Pango library, or a font for the language, is not installed.

    Example:
        >>> import railcode
        >>> railcode.quotation_file(text="8 pcs SBG25FL-K1", sheets=False)[:5]
        b'%PDF-'
    """
    with localized(language, units, catalog):
        write, loaded = find_writer(format), resolve_catalog(catalog)
        page_setup = PageSetup.from_options(brand=brand, templates=templates, paper=paper)
    with page_setup.localized(language, units, loaded):
        quotation = quote(
            *sources, text=text, prices=prices, catalog=loaded, allow_joints=allow_joints
        )
        return write(QuotationJob(quotation, loaded, page_setup, has_sheets=sheets))
