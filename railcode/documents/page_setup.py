"""Whose document it is, for whom, on what paper and of what date."""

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
from railcode.support.dates import document_date

Paper = Literal["a4", "letter"]
PathLike = str | os.PathLike[str]


@dataclass(frozen=True)
class PageSetup:
    customer: str = ""
    reference: str = ""
    brand: Brand = field(default_factory=Brand)
    templates: Path | None = None
    paper: Paper = "a4"
    date: datetime.date = field(default_factory=document_date)

    @classmethod
    def of(
        cls,
        customer: str = "",
        reference: str = "",
        brand: Brand | PathLike | None = None,
        templates: PathLike | None = None,
        paper: str = "a4",
    ) -> "PageSetup":
        if paper.lower() not in ("a4", "letter"):
            raise InputError(msg("paper is a4 or letter, not {given}", given=repr(paper)))
        if not isinstance(brand, Brand):
            brand = Brand() if brand is None else load_brand(brand)
        folder = None if templates is None else Path(templates).absolute()
        size: Paper = "a4" if paper.lower() == "a4" else "letter"
        return cls(as_text(customer), as_text(reference), brand, folder, size)

    def localized(
        self, language: str | None, units: str | None, catalog: CatalogLike
    ) -> AbstractContextManager[None]:
        """What the caller does not name is the brand's, or else stays as it is."""
        units = units or self.brand.units
        if language:
            return localized(language, units, catalog)
        with self.brand.blamed_for_its_language():
            return localized(self.brand.language, units, catalog)

    @property
    def addressee(self) -> list[tuple[Message, str]]:
        """The letterhead's lines that are given, each with its label."""
        lines = [(msg("Customer"), self.customer), (msg("Reference"), self.reference)]
        return [(label, text) for label, text in lines if text]


def as_text(text: str) -> str:
    """Drop what no font can draw and PDF/A forbids: control codes and undecodable bytes."""
    kept = (" " if unicodedata.category(c) in ("Cc", "Cs") and c != "\n" else c for c in text)
    return "".join(kept).strip()
