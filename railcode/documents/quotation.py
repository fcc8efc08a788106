"""Build the documents of a quotation: its own pages, and the sheets that follow them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from jinja2 import ChainableUndefined
from markupsafe import Markup

from railcode.catalog import Catalog
from railcode.checking import check
from railcode.documents.document import Document, build_datasheet_document
from railcode.documents.page_setup import PageSetup
from railcode.documents.quotation_content import build_quotation_content, shorten
from railcode.documents.replacement import build_replacement_document
from railcode.enquiries import Quotation
from railcode.messages import msg, use_locale
from railcode.replacements import alternatives

_STYLE_SHEET = "quotation/quotation.css"
_BODY = re.compile(r"(?P<head>.*?)<body\b[^>]*>(?P<body>.*)</body>", re.DOTALL | re.IGNORECASE)
_STYLE = re.compile(r"<style\b.*?</style>", re.DOTALL | re.IGNORECASE)
# This is not a template, so that no seller's copy of one can lose the mark.
_DRAFT_CSS = """
@page { @top-center {
  content: "%(word)s"; font: 600 10pt "Railcode Sans", sans-serif; color: #a01f18;
  vertical-align: bottom; padding-bottom: 1.5mm;
} }
html::after {
  content: "%(word)s"; position: fixed; top: 38%%; left: 0; width: 100%%; text-align: center;
  font: 600 110pt "Railcode Sans", sans-serif; color: rgba(160, 31, 24, 0.07);
  white-space: nowrap; transform: rotate(-30deg);
}
@media screen { html::after { pointer-events: none } }
"""


@dataclass(frozen=True)
class QuotationPart(Document):
    """The quotation's own pages, or a sheet that follows them. A draft says so on every page."""

    is_draft: bool = False

    def css(self) -> str:
        """Return the usual style sheets, with the quotation's own and the mark of a draft."""
        own = self._fill_template(_STYLE_SHEET) if "quotation" in self.values else ""
        with use_locale(self.locale):
            word = "".join(f"\\{ord(letter):x} " for letter in str(msg("Draft")))
        return own + super().css() + (_DRAFT_CSS % {"word": word} if self.is_draft else "")


def build_quotation_document(quotation: Quotation, page_setup: PageSetup) -> QuotationPart:
    """Build the quotation's own pages. Nothing is attached to them."""
    content = build_quotation_content(quotation)
    reference = shorten(content.reference)
    title = msg("Quotation {reference}", reference=reference) if reference else msg("Quotation")
    values: dict[str, Any] = {
        "quotation": content,
        "following": (),
        "addressee": (),  # it is printed in full below the letterhead
        # A seller's letterhead and footer expect one of these. Whatever they read of it is blank.
        "sheet": ChainableUndefined(),
        "life": ChainableUndefined(),
    }
    return QuotationPart(
        title,
        _address(page_setup, quotation),
        values,
        attachments={},
        frame="quotation/quotation.html",
        is_draft=quotation.draft,
    )


def build_sheets(
    quotation: Quotation, page_setup: PageSetup, catalog: Catalog
) -> list[QuotationPart]:
    """Build a datasheet for each code and a sheet for each replacement, in the lines' order."""
    documents = _build_each_once(quotation, _address(page_setup, quotation), catalog)
    return [QuotationPart(**vars(each), is_draft=quotation.draft) for each in documents]


def join_as_html(first: QuotationPart, sheets: list[QuotationPart]) -> bytes:
    """Render the quotation and its sheets as one self-contained HTML file."""
    following = [_extract_body(sheet.markup()) for sheet in sheets]
    return replace(first, values={**first.values, "following": following}).html()


def _address(page_setup: PageSetup, quotation: Quotation) -> PageSetup:
    """Put the customer's name, without any address below it, and the reference in a page setup."""
    name = quotation.enquiry.customer.strip().partition("\n")[0]
    return replace(
        page_setup, customer=shorten(name), reference=shorten(quotation.enquiry.reference)
    )


def _build_each_once(
    quotation: Quotation, page_setup: PageSetup, catalog: Catalog
) -> Iterator[Document]:
    codes: set[str] = set()
    replacements: set[tuple[str, str]] = set()
    for line in quotation.offered:
        if not (line.valid and line.code):
            continue
        code, joints = line.code, line.jointed
        if code not in codes:
            codes.add(code)
            yield build_datasheet_document(check(code, catalog, allow_joints=joints), page_setup)
        if line.has_replacement_sheet and line.replaces:
            found = alternatives(line.replaces, catalog, allow_joints=joints)
            chosen = next(e for e in (*found.alternatives, *found.nearest) if e.code == code)
            assert found.original
            # Two spellings of one number give the same comparison.
            if (key := (found.original.name, chosen.model_dump_json())) not in replacements:
                replacements.add(key)
                yield build_replacement_document(
                    found, chosen, page_setup, catalog, allow_joints=joints
                )


def _extract_body(markup: str) -> Markup:
    """Return what is inside a page's body, with any styles that a seller put in its head."""
    if found := _BODY.match(markup):
        markup = "".join(_STYLE.findall(found["head"])) + found["body"]
    return Markup(markup)  # noqa: S704 - a template made it, with its values escaped
