"""The settings that all documents share: customer, reference, brand, templates, paper and date."""

import datetime
import os
import unicodedata
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from railcode.catalog import CatalogLike
from railcode.diagnostics import InputError
from railcode.documents.brand import Brand, load_brand
from railcode.languages import localized
from railcode.messages import Message, msg
from railcode.support.dates import get_document_date

Paper = Literal["a4", "letter"]
PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class PageSetup:
    """Who a document is from and for, and how it is printed. Templates see each field."""

    customer: str = ""
    reference: str = ""
    brand: Brand = field(default_factory=Brand)
    templates: Path | None = None
    paper: Paper = "a4"
    date: datetime.date = field(default_factory=get_document_date)

    @classmethod
    def from_options(
        cls,
        customer: str = "",
        reference: str = "",
        brand: Brand | PathLike | None = None,
        templates: PathLike | None = None,
        paper: str = "a4",
    ) -> "PageSetup":
        """Build a page setup from a user's options, loading the brand file if a path is given.

        Raises InputError if the paper size or the brand cannot be used.
        """
        if paper.lower() not in ("a4", "letter"):
            raise InputError(msg("paper is a4 or letter, not {given}", given=repr(paper)))
        if not isinstance(brand, Brand):
            brand = Brand() if brand is None else load_brand(brand)
        folder = None if templates is None else Path(templates).absolute()
        size: Paper = "a4" if paper.lower() == "a4" else "letter"
        return cls(clean_user_text(customer), clean_user_text(reference), brand, folder, size)

    def localized(
        self, language: str | None, units: str | None, catalog: CatalogLike
    ) -> AbstractContextManager[None]:
        """Return a context manager that sets the language and units for this document.

        What the caller does not name comes from the brand, or else stays as it is.
        """
        units = units or self.brand.units
        if language:
            return localized(language, units, catalog)
        with self.brand.blamed_for_its_language():
            return localized(self.brand.language, units, catalog)

    @property
    def addressee(self) -> list[tuple[Message, str]]:
        """The customer and the reference for the letterhead, with their labels, if given."""
        lines = [(msg("Customer"), self.customer), (msg("Reference"), self.reference)]
        return [(label, text) for label, text in lines if text]


def clean_user_text(text: str) -> str:
    """Replace control codes and undecodable bytes with spaces, and trim the text.

    No font can draw them, and PDF/A forbids them. Line breaks are kept.
    """
    kept = (" " if unicodedata.category(c) in ("Cc", "Cs") and c != "\n" else c for c in text)
    return "".join(kept).strip()
