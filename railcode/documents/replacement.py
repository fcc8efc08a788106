"""The replacement sheet: one page that sets a guide beside the SBC code that replaces it."""

from railcode.catalog import CatalogLike
from railcode.checking import decode
from railcode.documents.document import Document, file_stem
from railcode.documents.page_setup import PageSetup, PathLike
from railcode.documents.replacement_page import page_of
from railcode.documents.sheet import sheet_of
from railcode.geometry.block import block_shape
from railcode.languages import localized
from railcode.messages import msg
from railcode.replacements.offers import Alternative, Alternatives
from railcode.replacements.substitutes import alternatives


def replacement_sheet(
    text: str,
    catalog: CatalogLike = "sbc",
    *,
    choose: str | int | None = None,
    customer: str = "",
    reference: str = "",
    brand: PathLike | None = None,
    templates: PathLike | None = None,
    paper: str = "a4",
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> bytes:
    """Make the page that shows a customer a guide, its replacement, and all that differs.

    Args:
        text: Another maker's number or an SBC code, as `alternatives` takes it.
        catalog: A catalog's name or path, or what `load_catalog` returned.
        choose: An alternative's model, its code, or its number from 1. The first if not given.
            Where nothing has the guide's footprint, the choice is among the nearest.
        customer: Printed in the letterhead, as plain text.
        reference: Such as a quotation's number. Printed below the customer.
        brand: The path of a brand file, with the seller's name, logo and colour.
        templates: A folder of templates, each replacing the packaged one of its name.
        paper: `"a4"` or `"letter"`.
        allow_joints: Accept a rail that is too long to be made in one piece.
        language: Such as `"de"`. If not given, the brand's, or else English.
        units: `"mm"` or `"inch"`. If not given, the brand's, or else mm.

    Returns:
        A PDF/A-3b file, with the comparison attached as JSON.

    Raises:
        InvalidCode: The text is neither a valid code nor a model of another maker's.
        InputError: It names no block with figures, there is no such choice, or the catalog,
            brand, templates, paper, language or units cannot be used.
        RailcodeError: The Pango library, or a font for the language, is not installed.

    Example:
        >>> import railcode
        >>> railcode.replacement_sheet("HGW25CC", choose="SBI25FL", customer="Example Ltd")[:5]
        b'%PDF-'
    """
    with localized(language, units, catalog):
        page_setup = PageSetup.of(customer, reference, brand, templates, paper)
    with page_setup.localized(language, units, catalog):
        found = alternatives(text, catalog, allow_joints=allow_joints)
        chosen = found.chosen(choose)
        sheet = replacement_document(found, chosen, page_setup, catalog, allow_joints=allow_joints)
        return sheet.pdf()


def replacement_document(
    found: Alternatives,
    chosen: Alternative,
    page_setup: PageSetup,
    catalog: CatalogLike,
    *,
    allow_joints: bool,
) -> Document:
    assert found.original
    spec = decode(chosen.code, catalog, allow_joints=allow_joints)
    # The letterhead and the footer, which may be a seller's own, read the replacement's sheet.
    sheet = sheet_of(spec, ())
    title = msg("{code} in place of {model}", code=chosen.code, model=found.original.name)
    # The customer gets the one that was chosen, and not the seller's other choices.
    kept = {"alternatives" if found.alternatives else "nearest": (chosen,), "summary": ""}
    attached = found.model_copy(update=kept).model_dump_json(indent=1)
    return Document(
        title,
        page_setup,
        {"sheet": sheet, "replacement": page_of(found, chosen, block_shape(spec))},
        {f"{file_stem(chosen.code)}-replacement.json": attached},
        frame="replacement.html",
    )
