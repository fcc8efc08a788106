"""Datasheets and life summaries, as HTML, SVG and PDF."""

from railcode.catalog import CatalogLike
from railcode.checking import check
from railcode.documents.document import datasheet_document
from railcode.documents.stationery import PathLike, Stationery

__all__ = ["datasheet"]


def datasheet(
    text: str,
    catalog: CatalogLike = "sbc",
    *,
    customer: str = "",
    reference: str = "",
    brand: PathLike | None = None,
    templates: PathLike | None = None,
    paper: str = "a4",
    allow_joints: bool = False,
) -> bytes:
    """The PDF datasheet of an order code or a bare model. Raises InvalidCode."""
    result = check(text, catalog, allow_joints=allow_joints)
    stationery = Stationery.of(customer, reference, brand, templates, paper)
    return datasheet_document(result, stationery).pdf()
