"""Write a cut plan as a saw sheet: a PDF, a page or a table that a worker can follow.

`cuts.py` turns the plan's pieces into saw cuts; read it first. `printed.py` and `table.py` write
them. A sheet is made from a finished plan, since solving again may give another one.
"""

from railcode.catalog import CatalogLike
from railcode.cutting import CutPlan
from railcode.diagnostics import wrong_key
from railcode.documents.page_setup import PageSetup, PathLike
from railcode.languages import localized
from railcode.messages import any_of, msg
from railcode.messages.formatting import quote_input
from railcode.saw_sheets.printed import build_saw_document
from railcode.saw_sheets.table import write_csv

__all__ = ["FORMATS", "saw_sheet", "write_sheet"]

FORMATS = ("pdf", "html", "csv")


def saw_sheet(
    plan: CutPlan,
    *,
    format: str = "pdf",  # noqa: A002 - the name that `quotation_file` and the route have too
    catalog: CatalogLike = "sbc",
    brand: PathLike | None = None,
    templates: PathLike | None = None,
    paper: str = "a4",
    language: str | None = None,
    units: str | None = None,
) -> bytes:
    """Write a cut plan as a saw sheet, with each bar drawn and its cuts in sawing order.

    The plan's own sentences are printed as they are, so give the language and units that `cut`
    was given. The brand's are for customers, and do not apply.

    Args:
        plan: What `cut` returned.
        format: `"pdf"` or `"html"` for the sheet, or `"csv"` for a row for each piece.
        catalog: A catalog that has the language, if it is one of your own.
        brand: The path of a brand file, with the seller's name, logo and colour.
        templates: A folder of templates, each replacing the packaged one of its name.
        paper: `"a4"` or `"letter"`.
        language: Such as `"de"`.
        units: `"mm"` or `"inch"`. The CSV is always in mm.

    Returns:
        The file.

    Raises:
        InputError: An option cannot be used.
        RailcodeError: The Pango library, or a font for the language, is not installed.

    Example:
        >>> import railcode
        >>> railcode.saw_sheet(railcode.cut(text="2 pcs SBG20-1000L"))[:5]
        b'%PDF-'
    """
    with localized(language, units, catalog):
        page_setup = PageSetup.from_options(brand=brand, templates=templates, paper=paper)
        return write_sheet(plan, format, page_setup)


def write_sheet(plan: CutPlan, file_format: str, page_setup: PageSetup) -> bytes:
    """Write a saw sheet in the current locale. Raise InputError if there is no such format."""
    match str(file_format).lower():
        case "pdf":
            return build_saw_document(plan, page_setup).pdf()
        case "html":
            return build_saw_document(plan, page_setup).html()
        case "csv":
            return write_csv(plan)
    choices, given = any_of(FORMATS), quote_input(file_format)
    raise wrong_key("format", msg("should be {choices}, not {given}", choices=choices, given=given))
