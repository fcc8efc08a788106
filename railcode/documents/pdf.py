"""Renders HTML as PDF/A-3 with WeasyPrint.

This is the only module that imports WeasyPrint, which is slow to load, so import it only to render.
"""

import contextlib
import datetime
import io
import logging
import platform
import re
import threading
import unicodedata
from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from typing import Any
from xml.etree.ElementTree import Element

from railcode.diagnostics import RailcodeError
from railcode.documents import fonts, pdfa, pictures
from railcode.messages import (
    Locale,
    Message,
    Text,
    current_locale,
    joined,
    msg,
    use_locale,
    with_page_variant,
)
from railcode.messages.locales import ENGLISH
from railcode.messages.quantities import Day

_PANGO_COMMANDS: dict[str, Text] = {
    "Darwin": "brew install pango",
    "Windows": msg("{command} (in MSYS2)", command="pacman -S mingw-w64-ucrt-x86_64-pango"),
    "Linux": msg(
        "{command} (on Debian)",
        command="apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    ),
}

try:
    with contextlib.redirect_stdout(io.StringIO()):  # it prints installation advice there
        import weasyprint
        from weasyprint.text.fonts import FontConfiguration
        from weasyprint.urls import URLFetcher, URLFetcherResponse
except OSError as error:
    _command = _PANGO_COMMANDS.get(platform.system(), _PANGO_COMMANDS["Linux"])
    _instead = with_page_variant(
        msg("without it, write the sheet as HTML with -o sheet.html, and print that"),
        on_page=msg("without it, choose “HTML to print”"),
    )
    _cause = msg("making a PDF needs the Pango library: {command}", command=_command)
    raise RailcodeError(joined([_cause, _instead], "; ")) from error

_FONT_SCHEME = "font:"
_ROW_BYTES = 12  # a multiple of each size that a font's offsets may have
_PNG_UP_PREDICTOR = b"\x02"
# Pango's font map is shared, and threads would only slow each other down.
_ONE_AT_A_TIME = threading.Lock()

_EAST_ASIAN = {"HANGUL", "CJK", "HIRAGANA", "KATAKANA"}
# In a Korean word, which may hold a code or a figure: the places next to a syllable.
_INSIDE_A_KOREAN_WORD = re.compile(r"(?<=[가-힣])(?=\w)|(?<=[\w)%])(?=[가-힣])")
_WORD_JOINER = "\u2060"


class _OfflineFetcher(URLFetcher):  # type: ignore[misc]
    """Gives WeasyPrint the packaged fonts and data: URIs, and refuses every file and address."""

    def fetch(self, url: str, headers: Any = None) -> Any:
        name = url.removeprefix(_FONT_SCHEME)
        if name in fonts.FILES.values():
            return URLFetcherResponse(url, fonts.read_font(name))
        if url.startswith("data:"):
            return self._fetch_data_uri(url, headers)
        raise ValueError(str(msg("left out, because a document may not load files or URLs")))

    def _fetch_data_uri(self, url: str, headers: Any) -> Any:
        """Decode a data: URI, converting a picture to colours that PDF/A allows.

        Every picture comes this way: a logo, one inside an SVG logo, or one in a template.
        """
        with contextlib.closing(super().fetch(url, headers)) as response:
            given = response.content_type, response.read()
        media_type, data = pictures.convert_picture_file(given[1]) or given
        return URLFetcherResponse(url, data, {"Content-Type": media_type})


class _WarningCollector(logging.Handler):
    """Collects WeasyPrint's warnings, such as a missing picture or bad CSS, to show the user.

    WeasyPrint only logs them, and by default nobody sees its log.
    """

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: dict[str, None] = {}

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if ".notdef" not in message:  # missing glyphs get one warning of our own
            self.messages[message[:400]] = None


@cache
def _load_fonts() -> Any:
    """Return WeasyPrint's font configuration, with the packaged typeface loaded."""
    configuration = FontConfiguration()
    faces = fonts.declare_font_faces(lambda name: _FONT_SCHEME + name)
    weasyprint.CSS(string=faces, font_config=configuration, url_fetcher=_OfflineFetcher())
    return configuration


@lru_cache(maxsize=8)
def _parse_stylesheet(css: str) -> Any:
    return weasyprint.CSS(string=css, font_config=_load_fonts(), url_fetcher=_OfflineFetcher())


def lay_out_pages(html: str, css: str) -> Any:
    """Lay out HTML with its CSS as pages, and return the WeasyPrint document."""
    page = weasyprint.HTML(string=html, url_fetcher=_OfflineFetcher())
    _keep_korean_words_whole(page.etree_element)
    return page.render(stylesheets=[_parse_stylesheet(css)], font_config=_load_fonts())


def _shrink_fonts(pdf: Any) -> None:
    """Make the embedded OpenType fonts compress well, by storing their bytes as differences.

    A subset of a CJK font keeps tables that count up through 60,000 glyphs, which Flate cannot
    shrink. With PNG's Up predictor they take a few KB instead of a hundred.
    """
    for each in pdf.objects:
        if getattr(each, "extra", {}).get("Subtype") == "/OpenType":
            font = b"".join(each.stream)
            font += bytes(-len(font) % _ROW_BYTES)
            steps = bytes(
                (a - b) % 256 for a, b in zip(font, bytes(_ROW_BYTES) + font, strict=False)
            )
            rows = (steps[at : at + _ROW_BYTES] for at in range(0, len(steps), _ROW_BYTES))
            each.stream = [b"".join(_PNG_UP_PREDICTOR + row for row in rows)]
            each.extra["DecodeParms"] = f"<</Predictor 12/Columns {_ROW_BYTES}>>"


def render_pdf(
    html: str, css: str, attachments: Mapping[str, str], date: datetime.date, title: Text
) -> pdfa.Pdf:
    """Render HTML and CSS as a PDF, which is PDF/A-3b unless its warnings say otherwise.

    `attachments` maps file names to JSON text. Raises RailcodeError if no font has the letters of
    the current language.
    """
    midnight = datetime.datetime.combine(date, datetime.time(), datetime.UTC)
    files = [
        weasyprint.Attachment(
            string=text,
            name=name,
            description=str(msg("The figures of this document")),
            created=midnight,
            modified=midnight,
            relationship="Data",
            url_fetcher=_OfflineFetcher(),
        )
        for name, text in attachments.items()
    ]
    logged = _WarningCollector()
    faults: list[Message] = []

    def finish(rendered: Any, pdf: Any) -> None:
        missing = (point for font in rendered.fonts.values() for point in font.missing)
        _require_font_for_language(joined([title, Day(date)]), missing)
        faults.extend(pdfa.enforce_conformance(rendered, pdf))
        _shrink_fonts(pdf)

    with _ONE_AT_A_TIME:
        weasyprint.LOGGER.addHandler(logged)
        try:
            pages = lay_out_pages(html, css)
            if (language := current_locale().language) != ENGLISH:  # a template may omit it
                pages.metadata.lang = language.replace("_", "-")
            pdf: bytes = pages.write_pdf(pdf_variant="pdf/a-3b", attachments=files, finisher=finish)
        finally:
            weasyprint.LOGGER.removeHandler(logged)
    warnings = [str(pdfa.explain_not_pdfa(title, faults))] if faults else []
    return pdfa.Pdf(pdf, not faults, (*warnings, *logged.messages))


def _require_font_for_language(sample: Text, missing: Iterable[int]) -> None:
    """Raise RailcodeError if this machine has no font for the document's own language.

    `sample` is text in that language. `missing` are the code points that no font has. Missing
    letters of another script, as in a customer's name, are allowed: they show as boxes, with a
    warning.
    """
    lacking = (_find_scripts(str(sample)) - {"LATIN"}) & _find_scripts("".join(map(chr, missing)))
    if not lacking:
        return
    language, is_east_asian = current_locale().language, bool(lacking & _EAST_ASIAN)
    command: Text
    if platform.system() == "Darwin":
        command = f"brew install --cask font-noto-sans{'-cjk' if is_east_asian else ''}"
    else:
        package = "fonts-noto-cjk" if is_east_asian else "fonts-noto-core"
        command = msg("{command} (on Debian)", command=joined(["apt-get install", package], " "))
    with use_locale(Locale()):  # with no such font, the terminal could not show it in that language
        raise RailcodeError(
            msg(
                "a PDF in the language {language} needs a font with its letters: {command}",
                language=language,
                command=command,
            )
        )


def _find_scripts(text: str) -> set[str]:
    """Return the scripts of the text's letters, such as LATIN, from their Unicode names."""
    return {unicodedata.name(each, "").partition(" ")[0] for each in text if each.isalpha()}


def _keep_korean_words_whole(page: Element) -> None:
    """Insert word joiners in the page's text, so that lines never break inside a Korean word.

    WeasyPrint would break at any syllable. A browser needs only `word-break: keep-all`.
    """
    for element in page.iterfind("body//*"):
        if not str(element.tag).startswith("{"):  # a drawing's labels never wrap
            element.text = element.text and _INSIDE_A_KOREAN_WORD.sub(_WORD_JOINER, element.text)
            element.tail = element.tail and _INSIDE_A_KOREAN_WORD.sub(_WORD_JOINER, element.tail)
