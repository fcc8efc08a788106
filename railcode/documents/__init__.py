"""Makes datasheets, life summaries and replacement sheets, as PDF or HTML.

A document is made in three steps. First `sheet.py`, `life_sheet.py` or `replacement.py` turns a
result into plain content: rows of text, and drawings from `drawings/`. Then `templating.py` fills
the Jinja templates in `templates/documents` with it. Last, `pdf.py` renders the HTML as PDF/A. Read
`document.py` first, which joins the steps.

Users keep their own copies of the templates, so every name that a template can see must stay.
"""

from railcode.catalog import CatalogLike
from railcode.checking import check
from railcode.documents.document import build_datasheet_document, build_life_document
from railcode.documents.page_setup import PageSetup, PathLike
from railcode.languages import localized
from railcode.sizing import Life, life
from railcode.sizing.axis import AxisLike
from railcode.sizing.origin import load_origin_catalog

__all__ = ["datasheet", "life_summary"]


def datasheet(
    text: str,
    catalog: CatalogLike = "sbc",
    *,
    customer: str = "",
    reference: str = "",
    brand: PathLike | None = None,
    templates: PathLike | None = None,
    paper: str = "a4",
    axis: AxisLike | None = None,
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> bytes:
    """Make the datasheet of an order code or a bare model.

    Args:
        text: The code, in any spelling that `check` accepts.
        catalog: A catalog's name or path, or what `load_catalog` returned.
        customer: Printed in the letterhead, as plain text.
        reference: Such as a quotation's number. Printed below the customer.
        brand: The path of a brand file, with the seller's name, logo and colour.
        templates: A folder of templates, each replacing the packaged one of its name.
        paper: `"a4"` or `"letter"`.
        axis: An axis as `life` takes it. Its life summary then follows the datasheet.
        allow_joints: Accept a rail that is too long to be made in one piece.
        language: Such as `"de"`. If not given, the brand's, or else English.
        units: `"mm"` or `"inch"`. If not given, the brand's, or else mm.

    Returns:
        A PDF/A-3b file, with the spec attached as JSON. Where PDF/A cannot be met, as with a
        character that no font has, it is a plain PDF, and the logger `railcode` gets a warning.

    Raises:
        InvalidCode: The text is neither a valid code nor a bare model.
        InputError: The catalog, brand, templates, paper, axis, language or units cannot be used.
        RailcodeError: The Pango library, or a font for the language, is not installed.

    Example:
        >>> import railcode
        >>> pdf = railcode.datasheet("SBG25FL-K1", customer="Example Ltd", paper="letter")
        >>> pdf[:5]
        b'%PDF-'
    """
    with localized(language, units, catalog):
        page_setup = PageSetup.from_options(customer, reference, brand, templates, paper)
    with page_setup.localized(language, units, catalog):
        result, sized = check(text, catalog, allow_joints=allow_joints), None
        if axis is not None:
            sized = life(text, axis=axis, catalog=catalog, allow_joints=allow_joints)
        return build_datasheet_document(result, page_setup, sized).pdf()


def life_summary(
    result: Life,
    *,
    customer: str = "",
    reference: str = "",
    brand: PathLike | None = None,
    templates: PathLike | None = None,
    paper: str = "a4",
    language: str | None = None,
    units: str | None = None,
) -> bytes:
    """Make the summary of a life calculation: its verdict, inputs, loads and formulas.

    Args:
        result: What `life` returned, in any language. One that was read from JSON keeps its own
            words, unless a packaged catalog gives the same figures again.
        customer: Printed in the letterhead, as plain text.
        reference: Such as a quotation's number. Printed below the customer.
        brand: The path of a brand file, with the seller's name, logo and colour.
        templates: A folder of templates, each replacing the packaged one of its name.
        paper: `"a4"` or `"letter"`.
        language: Such as `"de"`. If not given, the brand's, or else English.
        units: `"mm"` or `"inch"`. If not given, the brand's, or else mm.

    Returns:
        A PDF/A-3b file, with the result attached as JSON. Where PDF/A cannot be met, as with a
        character that no font has, it is a plain PDF, and the logger `railcode` gets a warning.

    Raises:
        InputError: The brand, templates, paper, language or units cannot be used.
        RailcodeError: The Pango library, or a font for the language, is not installed.

    Example:
        >>> import railcode
        >>> result = railcode.life("SBG25FL-K1", load=5000)
        >>> railcode.life_summary(result, reference="Q-2041")[:5]
        b'%PDF-'
    """
    catalog = (
        load_origin_catalog(result) or "sbc"
    )  # a house catalog may bring translations of its own
    with localized(language, units, catalog):
        page_setup = PageSetup.from_options(customer, reference, brand, templates, paper)
    with page_setup.localized(language, units, catalog):
        return build_life_document(result, page_setup).pdf()
