"""What lies on top of a PDF's pages: comments, strike-outs, form fields and attached files."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import PDFStream, resolve1
from pdfminer.utils import decode_text

from railcode.orders.readers.pdf.canvas import Canvas

_STRIKING = ("StrikeOut", "Redact", "Line", "Ink")
_TALLEST_LINE = 30  # points; a taller area that is also narrow lies on text that runs upwards


class PageNote(NamedTuple):
    """The text of a comment, a text box or a form field."""

    text: str
    kind: Literal["comment", "text box"]


class AnnotationReader:
    """Reads a PDF's annotations. Each field and file comes once, even if it is listed twice."""

    def __init__(self) -> None:
        self._fields: set[int] = set()
        self._files: list[dict[str, Any]] = []

    def read_page(self, page: PDFPage, canvas: Canvas) -> list[PageNote]:
        """Return a page's comments and field values, and draw its strike-outs on the canvas."""
        notes = []
        for annotation in _dictionaries(page.annots):
            kind = getattr(resolve1(annotation.get("Subtype")), "name", "")
            if kind == "Widget":
                holders = [annotation, *_dictionaries([annotation.get("Parent")])]
                notes += self._read_field(next((each for each in holders if "V" in each), {}))
            elif kind not in ("Link", "Popup") and (
                text := _decode_string(annotation.get("Contents"))
            ):
                notes.append(PageNote(text, "text box" if kind == "FreeText" else "comment"))
            if kind in _STRIKING:
                _draw_strike_out(annotation, canvas)
            self._files += _dictionaries([annotation.get("FS")])
        return notes

    def read_form(self, form: dict[str, Any]) -> list[PageNote]:
        """Return the values of the form fields that have not yet been read on a page."""
        return [
            note for field in _walk_tree(form.get("Fields")) for note in self._read_field(field)
        ]

    def attachments(self, catalog: dict[str, Any]) -> Iterator[tuple[str, PDFStream]]:
        """Yield the name and the stream of each file that is attached to the PDF or to a page."""
        names = resolve1(catalog.get("Names")) or {}
        listed = (node.get("Names") for node in _walk_tree([names.get("EmbeddedFiles")]))
        files = [*self._files, *(each for node in listed for each in _dictionaries(node))]
        for file in {id(each): each for each in files}.values():
            streams = resolve1(file.get("EF")) or {}
            stream = resolve1(streams.get("F") or streams.get("UF"))
            if isinstance(stream, PDFStream):
                yield _decode_string(file.get("UF") or file.get("F")) or "attachment", stream

    def _read_field(self, field: dict[str, Any]) -> list[PageNote]:
        text = _decode_string(field.get("V"))
        if not text or id(field) in self._fields:
            return []
        self._fields.add(id(field))
        return [PageNote(text, "text box")]


def _dictionaries(array: Any) -> list[dict[str, Any]]:
    """Return the dictionaries in a PDF array, with references resolved."""
    items = resolve1(array)
    resolved = map(resolve1, items) if isinstance(items, list) else ()
    return [each for each in resolved if isinstance(each, dict)]


def _walk_tree(roots: Any) -> Iterator[dict[str, Any]]:
    """Yield each node of a tree of /Kids once, even if the links form a loop."""
    pending, seen = _dictionaries(roots)[::-1], {}
    while pending:
        node = pending.pop()
        if id(node) not in seen:
            seen[id(node)] = node
            yield node
            pending += _dictionaries(node.get("Kids"))[::-1]


def _decode_string(value: Any) -> str:
    """Return the text of a PDF string, stream or array of strings, or else an empty string."""
    value = resolve1(value)
    if isinstance(value, list):
        return "\n".join(_decode_string(each) for each in value if isinstance(each, bytes))
    content = value.get_data() if isinstance(value, PDFStream) else value
    if not isinstance(content, bytes):
        return ""
    text = (
        content.decode("utf-8-sig", "replace")
        if content.startswith(b"\xef\xbb\xbf")
        else decode_text(content)
    )
    return text.replace("\r\n", "\n").replace("\r", "\n").strip()


def _draw_strike_out(annotation: dict[str, Any], canvas: Canvas) -> None:
    """Draw a line through each area that an annotation covers, along the direction of the text."""
    quads = resolve1(annotation.get("QuadPoints")) or resolve1(annotation.get("Rect")) or []
    numbers = [float(resolve1(each)) for each in quads]
    points = list(zip(numbers[0::2], numbers[1::2], strict=False))
    for start in range(0, len(points), 4):
        left, bottom, right, top, *_ = canvas.area(points[start : start + 4], None)
        x, y = (left + right) / 2, (bottom + top) / 2
        is_level = top - bottom <= max(right - left, _TALLEST_LINE)
        canvas.segments.append(((left, y), (right, y)) if is_level else ((x, bottom), (x, top)))
