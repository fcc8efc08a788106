"""HTML to PDF/A-3. The only module that imports WeasyPrint, so import it only to render."""

import contextlib
import datetime
import io
import logging
import platform
import threading
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import Any

from railcode.diagnostics import RailcodeError
from railcode.documents import fonts

_PANGO_COMMANDS = {
    "Darwin": "brew install pango",
    "Windows": "pacman -S mingw-w64-x86_64-pango (in MSYS2)",
    "Linux": "apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 (on Debian)",
}

try:
    with contextlib.redirect_stdout(io.StringIO()):  # it prints its own advice where results go
        import weasyprint
        from weasyprint.text.fonts import FontConfiguration
        from weasyprint.urls import URLFetcher, URLFetcherResponse
except OSError as error:
    _command = _PANGO_COMMANDS.get(platform.system(), _PANGO_COMMANDS["Linux"])
    raise RailcodeError(f"making a PDF needs the Pango library: {_command}") from error

_FONT_SCHEME = "font:"
_LOG = logging.getLogger("railcode")
# Pango's font map is shared, and threads would only slow each other down.
_ONE_AT_A_TIME = threading.Lock()


class _PackagedOnly(URLFetcher):  # type: ignore[misc]
    """Serves the packaged fonts and data: URIs. No file and no network is ever opened."""

    def fetch(self, url: str, headers: Any = None) -> Any:
        name = url.removeprefix(_FONT_SCHEME)
        if name in fonts.FILES.values():
            return URLFetcherResponse(url, fonts.font_bytes(name))
        if url.startswith("data:"):
            return super().fetch(url, headers)
        _LOG.warning("left out %.200s: a document reads no file and no address", url)
        raise ValueError("not a packaged asset")


@cache
def _fonts() -> Any:
    configuration = FontConfiguration()
    faces = fonts.font_faces(lambda name: _FONT_SCHEME + name)
    weasyprint.CSS(string=faces, font_config=configuration, url_fetcher=_PackagedOnly())
    return configuration


@lru_cache(maxsize=8)
def _stylesheet(css: str) -> Any:
    return weasyprint.CSS(string=css, font_config=_fonts(), url_fetcher=_PackagedOnly())


def laid_out(html: str, css: str) -> Any:
    page = weasyprint.HTML(string=html, url_fetcher=_PackagedOnly())
    return page.render(stylesheets=[_stylesheet(css)], font_config=_fonts())


def to_pdf(html: str, css: str, attachments: Mapping[str, str], date: datetime.date) -> bytes:
    """`attachments` maps file names to JSON text."""
    midnight = datetime.datetime.combine(date, datetime.time(), datetime.UTC)
    files = [
        weasyprint.Attachment(
            string=text,
            name=name,
            description="The figures of this document",
            created=midnight,
            modified=midnight,
            relationship="Data",
            url_fetcher=_PackagedOnly(),
        )
        for name, text in attachments.items()
    ]
    with _ONE_AT_A_TIME:
        pdf: bytes = laid_out(html, css).write_pdf(pdf_variant="pdf/a-3b", attachments=files)
    return pdf
