"""The reader of HTML, with the part of CSS that hides text or strikes it out.

HTML is the body of most mail, and what the "Excel export" of many ERPs really is.
"""

import io
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from html.parser import HTMLParser
from typing import NamedTuple, TextIO

from railcode.messages import msg
from railcode.orders.lines import Unread
from railcode.orders.readers.encodings import decode_base64_file
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.pictures import is_logo, unread_picture
from railcode.orders.readers.rich_text import DocumentFlow
from railcode.orders.readers.unreadable import UnreadableError, is_caused_by_damage
from railcode.orders.readers.xml_stream import XmlHandler, root_name
from railcode.support import limits

_INLINE = (
    "a|abbr|b|bdi|bdo|big|cite|code|del|em|font|i|ins|kbd|label|mark|nobr|q|s|samp|small|span"
    "|strike|strong|sub|sup|time|tt|u|var|wbr"
)
_IS_INLINE = re.compile(rf"{_INLINE}|.*:.*")  # Word's tags have a prefix
_FIRST_TAG = re.compile(
    r"html|head|meta|body|style|script|link|h[1-6]|p|pre|div|center|br|hr|img|ul|ol|font|span|b|i|u"
    r"|strong|base|basefont|noscript|iframe|frameset|blockquote|fieldset|textarea|colgroup|dl|li",
    re.IGNORECASE,
)
# XML has elements of these names too.
_DOUBTFUL_FIRST_TAG = re.compile(
    rf"{_INLINE}|title|t(?:able|body|head|foot|[rdh])|caption|col|form|section|header|footer|main"
    r"|article|aside|nav|address|figure|details|summary|input|select|option|button|d[dt]|",
    re.IGNORECASE,
)
_DOCTYPE = re.compile(r"(?:\s+|<\?.*?\?>|<!--.*?-->)*+<!DOCTYPE\s+html\b", re.I | re.DOTALL)
_START_TAG = re.compile(r"<([^\W\d][\w.:-]*)")
_SURE_SIGN = re.compile(r"<!DOCTYPE html|<html\b|<body\b|<t[dh][\s>]|<br\s*/?>|</(?:p|div)>", re.I)
_VOID = frozenset(
    {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "wbr"}
)
# The open elements that a start tag ends, and those beyond which it does not look.
_ENDS = {
    "td": ({"td", "th"}, {"table"}),
    "th": ({"td", "th"}, {"table"}),
    "tr": ({"tr"}, {"table"}),
    "p": ({"p"}, {"table", "td", "div", "blockquote"}),
    "li": ({"li"}, {"ul", "ol"}),
    "option": ({"option"}, {"select"}),
}
# Where mail programs put the earlier mail that a reply or a forward quotes.
_QUOTE_CONTAINERS = frozenset(
    {"blockquote", ".gmail_quote", ".moz-cite-prefix", ".moz-forward-container", ".yahoo_quoted"}
    | {".appleoriginalcontents", ".protonmail_quote", "#mail-editor-reference-message-container"}
)
_MOST_OPEN = 4 * limits.NESTING
_CHUNK_CHARACTERS = 64 * 1024

_HIDES = re.compile(
    r"display\s*:\s*none|visibility\s*:\s*(?:hidden|collapse)|mso-hide\s*:\s*all"
    r"|(?<![\w-])opacity\s*:\s*0(?![.\d])|(?<![\w-])color\s*:\s*transparent",
    re.IGNORECASE,
)
_STRIKES = re.compile(r"text-decoration(?:-line)?\s*:[^;:]*line-through|text-line-through", re.I)
_KEEPS_LINES = re.compile(r"white-space\s*:\s*pre", re.IGNORECASE)
_MEDIA = re.compile(r"@media[^{}@]*+\{(?:[^{}@]*+\{[^{}@]*+\})*+[^{}@]*+\}")
_SIMPLE_SELECTOR = re.compile(r"[.#]?[\w-]+")
_MOST_RULES_OF_A_NAME = 50


class _TextStyle(NamedTuple):
    """The little of an element's CSS that matters for reading its text."""

    is_hidden: bool = False
    is_struck: bool = False
    keeps_lines: bool = False
    is_quoted: bool = False

    def __or__(self, other: "_TextStyle") -> "_TextStyle":
        return _TextStyle(*(mine or theirs for mine, theirs in zip(self, other, strict=True)))


_STYLE_OF_TAG = {
    **dict.fromkeys(("s", "strike", "del"), _TextStyle(is_struck=True)),
    **dict.fromkeys(("pre", "textarea"), _TextStyle(keeps_lines=True)),
    "template": _TextStyle(is_hidden=True),
}


class _HtmlElement(NamedTuple):
    """An open HTML element, with the style that applies to it."""

    tag: str
    names: frozenset[str]  # as selectors spell them: td, .price, #total
    style: _TextStyle


class _StyleSheet:
    """The CSS rules of a page that hide text, strike it out or keep its line breaks.

    A rule that hides or strikes is never undone by another: a false alarm is the lesser harm.
    """

    def __init__(self) -> None:
        self._rules: defaultdict[str, list[tuple[list[frozenset[str]], _TextStyle]]] = defaultdict(
            list
        )

    def add(self, css: str) -> None:
        """Add the rules of a <style> element. Media queries and complex selectors are ignored."""
        css = _MEDIA.sub("", re.sub(r"/\*.*?(?:\*/|\Z)|<!--|-->", "", css, flags=re.DOTALL))
        for rule in css.split("}"):
            selectors, _, declarations = rule.partition("{")
            style = _parse_declarations(declarations)
            for selector in selectors.lower().split(",") if any(style) else ():
                steps = [
                    frozenset(_SIMPLE_SELECTOR.findall(s))
                    for s in re.split(r"[\s>]+", selector.strip())
                ]
                if all(steps) and not re.search(r"[:\[+~@]", selector):
                    self._add_rule(steps, style)

    def _add_rule(self, steps: list[frozenset[str]], style: _TextStyle) -> None:
        rules = self._rules[min(steps[-1])]
        if len(rules) < _MOST_RULES_OF_A_NAME:
            rules.append((steps, style))
        else:  # the rest become one rule for all of that name, which bounds the work
            rules[-1] = ([frozenset()], rules[-1][1] | style)

    def style_element(
        self, tag: str, attributes: Mapping[str, str | None], above: Sequence[_HtmlElement]
    ) -> _HtmlElement:
        """Return the element with the style from its parents, tag, attributes and the rules."""
        classes = (attributes.get("class") or "").lower().split()
        names = frozenset(
            {tag, f"#{(attributes.get('id') or '').lower()}", *(f".{c}" for c in classes)}
        )
        style = above[-1].style if above else _TextStyle()
        if tag in _STYLE_OF_TAG:
            style |= _STYLE_OF_TAG[tag]
        if names & _QUOTE_CONTAINERS:
            style |= _TextStyle(is_quoted=True)
        if "hidden" in attributes or (tag == "option" and "selected" not in attributes):
            style |= _TextStyle(is_hidden=True)
        if declarations := attributes.get("style"):
            style |= _parse_declarations(declarations)
        for name in names & self._rules.keys():
            for steps, given in self._rules[name]:
                if steps[-1] <= names and _is_inside(steps[:-1], above):
                    style |= given
        return _HtmlElement(tag, names, style)


def _parse_declarations(declarations: str) -> _TextStyle:
    return _TextStyle(
        *(bool(each.search(declarations)) for each in (_HIDES, _STRIKES, _KEEPS_LINES))
    )


def _is_inside(steps: list[frozenset[str]], above: Sequence[_HtmlElement]) -> bool:
    """Return whether the steps of a descendant selector match the elements above, in order."""
    remaining = iter(above)
    return all(any(step <= element.names for element in remaining) for step in steps)


def recognises(file: OrderFile) -> bool:
    """Return whether the text is HTML, and not XML or a CSV with markup in a cell."""
    opening = file.opening
    root = root_name(opening) or ""
    if _DOCTYPE.match(opening):
        return True
    if opening.startswith("<?xml"):
        return root.lower() == "html" or (root == "table" and "<td" in opening)
    sign = _SURE_SIGN.search(opening)
    if opening.startswith("<"):
        if _FIRST_TAG.fullmatch(root):
            return True
        is_doubtful = _DOUBTFUL_FIRST_TAG.fullmatch(root)
        return bool(is_doubtful and (sign or (root and _is_a_fragment(opening))))
    # After a title, but not inside a cell of a CSV.
    return bool(sign) and not re.search(r'["\t;]|,\S', opening.partition("<")[0])


def _is_a_fragment(opening: str) -> bool:
    """Return whether the text has only the tags of HTML, and cannot be read as XML."""
    tags = set(_START_TAG.findall(opening))
    if not all(
        ":" not in tag and (_FIRST_TAG.fullmatch(tag) or _DOUBTFUL_FIRST_TAG.fullmatch(tag))
        for tag in tags
    ):
        return False
    try:
        XmlHandler().parse(io.StringIO(opening))
    except UnreadableError as error:
        return error.cause == "damaged"
    return False


def read(file: OrderFile) -> Lines:
    """Yield an order line for each paragraph and table row of the page."""
    return read_html(file.open_text())


def read_html(text: TextIO) -> Lines:
    """Yield the order lines of an HTML text, and what could not be read in it."""
    page = _PageParser()
    try:
        # A picture may be written into its tag, and the parser starts such a tag afresh each time.
        while chunk := text.read(max(_CHUNK_CHARACTERS, len(page.rawdata))):
            page.feed(chunk)
            if len(page.rawdata) > limits.HTML_TAG_CHARACTERS:
                limit = limits.HTML_TAG_CHARACTERS
                message = msg("has a tag past the limit of {limit:,} characters", limit=limit)
                raise UnreadableError("limit", message)
            yield from page.flow.take_lines()
        is_cut_off = page.rawdata.startswith("<") or page.cdata_elem
        if not is_cut_off:  # the parser would take quadratic time over what is left
            page.close()
    except AssertionError as error:  # the parser's way to refuse an unknown <![...]> section
        if not is_caused_by_damage(error):
            raise
        is_cut_off = True
    page.flow.close()
    yield from page.flow.take_lines()
    if page.has_a_large_picture:
        yield unread_picture("img")
    if is_cut_off:
        yield Unread(None, "damaged", msg("has an HTML tag or comment that never ends"))


class _PageParser(HTMLParser):
    """Feeds a page's text and tables to a `DocumentFlow`."""

    def __init__(self) -> None:
        super().__init__()
        self.flow = DocumentFlow()
        self.has_a_large_picture = False
        self._styles = _StyleSheet()
        self._open: list[_HtmlElement] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        if tag in _ENDS:
            self._close(*_ENDS[tag])
        element = self._styles.style_element(tag, attributes, self._open)
        if tag not in _VOID:
            # Tags that are never closed pile up. The newest inherits the style of the one before.
            self._open[_MOST_OPEN:] = [element]
        if tag == "table":
            self.flow.start_table()
        elif tag == "tr":
            self.flow.end_row()
        elif tag in ("td", "th"):
            self.flow.start_cell(
                _parse_span(attributes.get("colspan")), _parse_span(attributes.get("rowspan"))
            )
        elif tag == "input" and attributes.get("type") in ("checkbox", "radio"):
            self._add_text(" ☑ " if "checked" in attributes else " ☐ ", element.style)
        elif tag == "input" and attributes.get("type") not in ("hidden", "submit", "button"):
            self._add_text(f" {attributes.get('value') or ''} ", element.style)
        elif tag == "img":
            source = attributes.get("src") or ""
            picture = decode_base64_file(source) if source.startswith("data:") else None
            self.has_a_large_picture |= bool(picture and not is_logo(picture))
        elif not _IS_INLINE.fullmatch(tag):
            self.flow.break_line()

    def handle_endtag(self, tag: str) -> None:
        within = {"table", "blockquote"} if tag == "p" else {"table"}
        self._close({tag}, within - {tag})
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
            self._add_text(data, self._open[-1].style if self._open else _TextStyle())

    def unknown_decl(self, data: str) -> None:
        if data.startswith("CDATA["):
            self.handle_data(data.removeprefix("CDATA["))

    def _add_text(self, text: str, style: _TextStyle) -> None:
        runs = self.flow.runs
        if not style.keeps_lines:
            text = re.sub(r"[ \t\r\n]+", " ", text)
            text = text.lstrip(" ") if runs.last_character in ("", " ", "\n") else text
        runs.add(text, struck=style.is_struck, hidden=style.is_hidden, quoted=style.is_quoted)

    def _close(self, tags: set[str], within: set[str]) -> None:
        """Close the innermost open element in `tags`, but look no further out than `within`."""
        for depth in range(len(self._open) - 1, -1, -1):
            if self._open[depth].tag in tags:
                del self._open[depth:]
                return
            if self._open[depth].tag in within:
                return


def _parse_span(value: str | None) -> int:
    """Return a colspan or a rowspan as a number, or 1 if it is missing or not valid."""
    digits = (value or "").strip()[:9]
    return max(int(digits), 1) if digits.isdecimal() else 1
