"""`Document`, which renders as PDF or HTML, and the functions that build one from a result."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from markupsafe import Markup

from railcode.checking import Result, require_spec
from railcode.diagnostics import InputError
from railcode.documents import fonts, pdfa
from railcode.documents.life_sheet import build_life_sheet
from railcode.documents.page_setup import PageSetup
from railcode.documents.sheet import build_datasheet_content
from railcode.documents.templating import fill_template, write_page_number_css
from railcode.documents.typography import keep_figures_whole
from railcode.messages import Locale, Text, current_locale, msg, use_locale
from railcode.messages.locales import ENGLISH
from railcode.sizing import Life, translate_life

HTML_SUFFIXES = (".html", ".htm")
# style.css comes last, since it ends with a seller's own styles.
_STYLE_SHEETS = ("life.css", "replacement.css", "style.css")


@dataclass(frozen=True)
class Document:
    """A document that is ready to be rendered: its content, page setup and attachments.

    `attachments` maps file names to the JSON text that is embedded in the PDF.
    """

    title: Text
    page_setup: PageSetup
    values: Mapping[str, Any]  # what the templates show
    attachments: Mapping[str, str]
    collection: Text = ""  # the title of the file, where this document is one of several in it
    # The locale in which `values` were made. It is stored, since another process may render them.
    locale: Locale = field(default_factory=current_locale)
    frame: str = "document.html"  # the template that holds the others

    def markup(self, style: str = "") -> str:
        """Return the document's HTML, with the CSS `style` in its head if any is given."""
        html = self._fill_template(self.frame, style=Markup(style))  # noqa: S704 - our own CSS
        return keep_figures_whole(html)

    def css(self) -> str:
        """Return the document's style sheets as one text, filled in with the brand's colours."""
        return "".join(map(self._fill_template, _STYLE_SHEETS))

    def html(self) -> bytes:
        """Render the document as one self-contained HTML file, with its styles and fonts."""
        return self.markup(fonts.declare_font_faces(fonts.encode_font_as_uri) + self.css()).encode()

    def render_pdf_with_warnings(self) -> pdfa.Pdf:
        """Render the PDF, and return it with its warnings for the caller to pass on."""
        from railcode.documents.pdf import render_pdf  # noqa: PLC0415 - needs Pango, and is slow

        with use_locale(self.locale):
            date = self.page_setup.date
            return render_pdf(self.markup(), self.css(), self.attachments, date, self.title)

    def pdf(self) -> bytes:
        """Render the PDF, log its warnings, and return its bytes."""
        printed = self.render_pdf_with_warnings()
        with use_locale(self.locale):
            for warning in printed.warnings:
                pdfa.warn(warning)
        return printed.content

    def render_for_path(self, path: Path) -> bytes:
        """Render the document as HTML or PDF, whichever the suffix of `path` asks for.

        Raises InputError for the suffix of another file type.
        """
        if path.suffix[1:].isalpha() and path.suffix.lower() not in (".pdf", *HTML_SUFFIXES):
            raise InputError(
                msg("a document is written as .pdf or .html, not {suffix}", suffix=path.suffix)
            )
        return self.html() if path.suffix.lower() in HTML_SUFFIXES else self.pdf()

    def _fill_template(self, name: str, **extra: Any) -> str:
        """Fill the template `name` with the document's values, in the document's locale."""
        with use_locale(self.locale):
            values: dict[str, Any] = {
                "sheet": None,
                "life": None,
                "title": str(self.title),
                "collection": str(self.collection),
                "language": self.locale.language.replace("_", "-"),
                "in_inches": self.locale.units == "inch",
                "addressee": self.page_setup.addressee,
                "page_numbers": write_page_number_css(),
                **vars(self.page_setup),
                **self.values,
                **extra,
            }
            return fill_template(name, self.page_setup.templates, **values)


def make_file_stem(code: str) -> str:
    """Turn a canonical code into a file name without a suffix, by writing `_` for `/`.

    No code has an underscore, so no two names clash.
    """
    return code.replace("/", "_")


def build_datasheet_document(
    result: Result, page_setup: PageSetup, life: Life | None = None
) -> Document:
    """Build the datasheet of a checked code, followed by a life summary if `life` is given.

    Raises InvalidCode unless the result is that of a valid code or a bare model.
    """
    spec = require_spec(result)
    values: dict[str, Any] = {"sheet": build_datasheet_content(spec, result.diagnostics)}
    attachments = {f"{make_file_stem(spec.code)}.json": spec.model_dump_json(indent=1)}
    if life is not None:
        life = _localize_life(life)
        values["life"] = build_life_sheet(life)
        attachments[f"{make_file_stem(spec.code)}-life.json"] = life.model_dump_json(indent=1)
    return Document(msg("{code} datasheet", code=spec.code), page_setup, values, attachments)


def _localize_life(life: Life) -> Life:
    """Return the life with its texts in the current language and units.

    If it cannot be calculated again, return it unchanged, with a warning where the locale is not
    English and mm.
    """
    translated, locale = translate_life(life), current_locale()
    if translated is None and (locale.language != ENGLISH or locale.units == "inch"):
        pdfa.warn(
            msg(
                "The result cannot be calculated again with the catalog {catalog}, "
                "so its verdict and notes keep their own language and units.",
                catalog=life.catalog,
            )
        )
    return translated or life


def build_life_document(life: Life, page_setup: PageSetup) -> Document:
    """Build the summary of a life calculation, with the result attached as JSON."""
    life = _localize_life(life)
    title = msg("{code} life summary", code=life.code) if life.code else msg("Life summary")
    attachments = {"life.json": life.model_dump_json(indent=1)}
    return Document(title, page_setup, {"life": build_life_sheet(life)}, attachments)
