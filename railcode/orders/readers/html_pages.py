"""HTML. It is what many an ERP's "Excel export" really is, and the body of most mail."""

import re
from html.parser import HTMLParser
from typing import TextIO

from railcode.messages import msg
from railcode.orders.lines import Unread
from railcode.orders.readers.base64_files import embedded_file
from railcode.orders.readers.flow import Flow
from railcode.orders.readers.html_styles import Element, HtmlLook, StyleSheet
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.pictures import is_logo, unread_picture
from railcode.orders.readers.unreadable import UnreadableError, is_caused_by_damage
from railcode.orders.readers.xml_stream import root_of
from railcode.support import limits

_INLINE = (
    "a|abbr|b|bdi|bdo|big|cite|code|del|em|font|i|ins|kbd|label|mark|nobr|q|s|samp|small|span"
    "|strike|strong|sub|sup|time|tt|u|var|wbr"
)
_IS_INLINE = re.compile(rf"{_INLINE}|.*:.*")  # Word's tags have a prefix
_FIRST_TAG = re.compile(
    r"html|head|meta|body|style|script|link|h[1-6]|p|pre|div|center|br|hr|img|ul|ol|font|span|b|i|u"
    r"|strong",
    re.IGNORECASE,
)
# XML has elements of these names too.
_DOUBTFUL_FIRST_TAG = re.compile(
    rf"{_INLINE}|title|t(?:able|body|head|[rdh])|caption|form|section|header|main|article|", re.I
)
_SURE_SIGN = re.compile(r"<!DOCTYPE html|<html\b|<body\b|<t[dh][\s>]|<br\s*/?>|</(?:p|div)>", re.I)
_VOID = frozenset(
    {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "wbr"}
)
# The open elements that a start tag ends, and those beyond which it does not look.
_ENDS = {
    "td": ({"td", "th"}, {"table"}),
    "th": ({"td", "th"}, {"table"}),
    "tr": ({"tr"}, {"table"}),
    "p": ({"p"}, {"table", "td", "div"}),
    "li": ({"li"}, {"ul", "ol"}),
    "option": ({"option"}, {"select"}),
}
_MOST_OPEN = 4 * limits.NESTING
_CHUNK_CHARACTERS = 64 * 1024


def recognises(file: OrderFile) -> bool:
    opening = file.opening
    root = root_of(opening) or ""
    if opening.startswith("<?xml"):
        return root.lower() == "html" or (root == "table" and "<td" in opening)
    sign = _SURE_SIGN.search(opening)
    if opening.startswith("<"):
        return bool(_FIRST_TAG.fullmatch(root) or (sign and _DOUBTFUL_FIRST_TAG.fullmatch(root)))
    # After a title, but not inside a cell of a CSV.
    return bool(sign) and not re.search(r'["\t;]|,\S', opening.partition("<")[0])


def read(file: OrderFile) -> Lines:
    return page_lines(file.text())


def page_lines(text: TextIO) -> Lines:
    page = _Page()
    try:
        # A picture may be written into its tag, and the parser starts such a tag afresh each time.
        while chunk := text.read(max(_CHUNK_CHARACTERS, len(page.rawdata))):
            page.feed(chunk)
            if len(page.rawdata) > limits.HTML_TAG_CHARACTERS:
                limit = limits.HTML_TAG_CHARACTERS
                message = msg("has a tag past the limit of {limit:,} characters", limit=limit)
                raise UnreadableError("limit", message)
            yield from page.flow.taken()
        is_cut_off = page.rawdata.startswith("<") or page.cdata_elem
        if not is_cut_off:  # the parser would take quadratic time over what is left
            page.close()
    except AssertionError as error:  # the parser's way to refuse an unknown <![...]> section
        if not is_caused_by_damage(error):
            raise
        is_cut_off = True
    page.flow.close()
    yield from page.flow.taken()
    if page.has_a_large_picture:
        yield unread_picture("img")
    if is_cut_off:
        yield Unread(None, "damaged", msg("has an HTML tag or comment that never ends"))


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.flow = Flow()
        self.has_a_large_picture = False
        self._styles = StyleSheet()
        self._open: list[Element] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        if tag in _ENDS:
            self._close(*_ENDS[tag])
        element = self._styles.element(tag, attributes, self._open)
        if tag not in _VOID:
            # Tags that are never closed pile up. The newest takes over the look of the one before.
            self._open[_MOST_OPEN:] = [element]
        if tag == "table":
            self.flow.start_table()
        elif tag == "tr":
            self.flow.end_row()
        elif tag in ("td", "th"):
            self.flow.start_cell(_span(attributes.get("colspan")), _span(attributes.get("rowspan")))
        elif tag == "input" and attributes.get("type") not in ("hidden", "submit", "button"):
            self._add(f" {attributes.get('value') or ''} ", element.look)
        elif tag == "img":
            source = attributes.get("src") or ""
            picture = embedded_file(source) if source.startswith("data:") else None
            self.has_a_large_picture |= bool(picture and not is_logo(picture))
        elif not _IS_INLINE.fullmatch(tag):
            self.flow.break_line()

    def handle_endtag(self, tag: str) -> None:
        self._close({tag}, set() if tag == "table" else {"table"})
        if tag == "table":
            self.flow.end_table()
        elif tag == "tr":
            self.flow.end_row()
        elif tag in ("td", "th"):
            self.flow.end_cell()
        elif tag not in ("img", "input") and not _IS_INLINE.fullmatch(tag):
            self.flow.break_line()

    def handle_data(self, data: str) -> None:
        if self.cdata_elem == "style":
            self._styles.add(data)
        elif self.cdata_elem != "script":
            self._add(data, self._open[-1].look if self._open else HtmlLook())

    def unknown_decl(self, data: str) -> None:
        if data.startswith("CDATA["):
            self.handle_data(data.removeprefix("CDATA["))

    def _add(self, text: str, look: HtmlLook) -> None:
        runs = self.flow.runs
        if not look.keeps_lines:
            text = re.sub(r"[ \t\r\n]+", " ", text)
            text = text.lstrip(" ") if runs.last in ("", " ", "\n") else text
        runs.add(text, struck=look.is_struck, hidden=look.is_hidden)

    def _close(self, tags: set[str], within: set[str]) -> None:
        for depth in range(len(self._open) - 1, -1, -1):
            if self._open[depth].tag in tags:
                del self._open[depth:]
                return
            if self._open[depth].tag in within:
                return


def _span(value: str | None) -> int:
    digits = (value or "").strip()[:9]
    return max(int(digits), 1) if digits.isdecimal() else 1
