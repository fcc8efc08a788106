"""The reader of Outlook's .msg, in which each property of the mail is a stream ([MS-OXMSG]).

The body is often kept as RTF, and that may be the only version that shows strike-outs. [MS-OXRTFCP]
describes its compression, and [MS-OXRTFEX] how HTML is wrapped in it.
"""

import html
import re
import struct
from collections import defaultdict
from dataclasses import dataclass, replace

from railcode.messages import msg
from railcode.messages.formatting import make_printable
from railcode.orders.lines import Unread
from railcode.orders.readers.encodings import decode_text
from railcode.orders.readers.mail.content import (
    Attachment,
    MailBody,
    MailContent,
    make_names_unique,
)
from railcode.orders.readers.order_file import Lines, OrderFile, label_with_part
from railcode.orders.readers.unreadable import (
    UnreadableError,
    as_unread,
    damaged_if_it_fails,
    nested_too_deeply,
    too_deep,
    too_large,
)
from railcode.support import limits

_SUBJECT, _TEXT, _RTF, _HTML = "0037", "1000", "1009", "1013"
_DATA, _NAMES, _CONTENT_ID = "3701", ("3707", "3704", "3001"), "3712"
_CODE_PAGE = struct.pack("<HH", 3, 0x3FDE)
_PROPERTIES, _EMBEDDED = "__properties_version1.0", "__substg1.0_3701000D"

StreamPath = tuple[str, ...]

_WINDOW = 4096
_FIRST_WINDOW = (
    rb"{\rtf1\ansi\mac\deff0\deftab720{\fonttbl;}{\f0\fnil \froman \fswiss \fmodern \fscript "
    rb"\fdecor MS Sans SerifSymbolArialTimes New RomanCourier{\colortbl\red0\green0\blue0"
    b"\r\n"
    rb"\par \pard\plain\f0\fs20\b\i\u\tab\tx"
)
_TOKEN = re.compile(
    rb"\\(?P<word>[a-z]+)(?P<number>-?[0-9]{1,9})? ?|(?P<bytes>(?:\\'[0-9a-fA-F]{2})+)"
    rb"|\\(?P<symbol>.)|(?P<brace>[{}])|(?P<text>[^\\{}\r\n]+)",
    re.DOTALL,
)
_NOT_TEXT = frozenset({"fonttbl", "colortbl", "stylesheet", "info", "pict", "pntext", "listtext"})
_CHARACTERS = {"tab": "\t", "endash": "–", "emdash": "—", "~": "\xa0", "_": "-"}
_CHARACTERS |= {"\\": "\\", "{": "{", "}": "}"}
_BREAKS = ("par", "line", "\n", "\r")
_TABLE_TAGS = {"cell": "</td>", "nestcell": "</td>", "row": "</tr>"}


def recognises(file: OrderFile) -> bool:
    """Return whether the file is a compound file with the streams of an Outlook message."""
    return any(path[0].startswith(("__substg1.0_", _PROPERTIES)) for path in file.compound_paths)


def read(file: OrderFile) -> Lines:
    """Yield the lines of the message, its attachments and the messages forwarded in it."""
    children: defaultdict[StreamPath, list[str]] = defaultdict(list)
    for *parent, name in file.compound_paths:
        children[tuple(parent)].append(name)
    with damaged_if_it_fails(msg("is a damaged Outlook message")):
        yield from _read_message(_Storage(file, (), children))


@dataclass
class _Storage:
    """A folder in the compound file, which holds one message or one attachment."""

    file: OrderFile
    path: StreamPath
    tree: defaultdict[StreamPath, list[str]]

    def inner(self, name: str) -> "_Storage":
        return _Storage(self.file, (*self.path, name), self.tree)

    @property
    def names(self) -> list[str]:
        return self.tree[self.path]

    def binary(self, tag: str, kind: str = "0102") -> bytes | None:
        """Return the bytes of the property with this tag and type, or None."""
        return self.file.read_stream(*self.path, f"__substg1.0_{tag}{kind}")

    def text(self, tag: str) -> str:
        """Return the text of the property with this tag, in whichever encoding it is stored."""
        if (wide := self.binary(tag, "001F")) is not None:
            return wide.decode("utf-16-le", errors="replace").rstrip("\0")
        narrow = self.binary(tag, "001E") or self.binary(tag) or b""
        return decode_text(narrow.rstrip(b"\0"), self._code_page() if tag == _HTML else None)

    def _code_page(self) -> str | None:
        _, found, after = (self.file.read_stream(*self.path, _PROPERTIES) or b"").partition(
            _CODE_PAGE
        )
        return f"cp{int.from_bytes(after[4:8], 'little')}" if found else None


def _read_message(message: _Storage) -> Lines:
    mail_content = MailContent(message.text(_SUBJECT))
    html = message.text(_HTML)
    if not html and (rtf := message.binary(_RTF)):
        try:
            html = _rtf_to_html(decompress_rtf(rtf))
        except UnreadableError as error:
            mail_content.unread.append(as_unread(error))
    mail_content.bodies.append([MailBody(html, is_html=True), MailBody(message.text(_TEXT))])
    forwarded = []
    for attached in (message.inner(name) for name in message.names if name.startswith("__attach")):
        name = next(filter(None, map(attached.text, _NAMES)), "attachment")
        inner = attached.inner(_EMBEDDED)
        content = attached.binary(_DATA)
        if content is not None:
            content_id = attached.text(_CONTENT_ID)
            mail_content.attachments.append(
                Attachment(name, content, None, bool(content_id), content_id)
            )
        elif any(each.startswith("__substg1.0_") for each in inner.names):
            forwarded.append((name, inner))
        elif inner.names:
            unknown = msg("is an embedded object of an unknown kind")
            mail_content.unread.append(Unread(make_printable(name), "unknown-format", unknown))
        else:
            mail_content.unread.append(
                Unread(make_printable(name), "link", msg("is only a link to a file"))
            )
    yield from mail_content.read_lines(message.file)
    for name, (_, inner) in zip(
        make_names_unique(name for name, _ in forwarded), forwarded, strict=True
    ):
        message.file.budget.count_member()
        is_too_deep = len(inner.path) // 2 + message.file.depth > limits.CONTAINER_NESTING
        yield from label_with_part(
            name, [nested_too_deeply()] if is_too_deep else _read_message(inner)
        )


def decompress_rtf(content: bytes) -> bytes:
    """Unpack an RTF body from Outlook's LZFu compression."""
    damaged = UnreadableError("damaged", msg("has a damaged RTF body"))
    if content[8:12] == b"MELA":
        return content[16:]
    if content[8:12] != b"LZFu":
        raise damaged
    (size,) = struct.unpack_from("<I", content, 4)
    if size > limits.UNPACKED_BYTES:
        raise too_large()
    # Zeros stand for the window's unwritten end, so that a place in it is a distance back.
    out = bytearray(bytes(_WINDOW) + _FIRST_WINDOW)
    start, source = len(out), iter(content[16:])
    try:
        while len(out) - start <= size:
            flags = next(source)
            for bit in range(8):
                if not flags >> bit & 1:
                    out.append(next(source))
                    continue
                place, length = divmod(next(source) << 8 | next(source), 16)
                distance = (len(out) - place) % _WINDOW
                if not distance:
                    return bytes(out[start:])
                for _ in range(length + 2):
                    out.append(out[-distance])
    except StopIteration:
        pass
    if len(out) - start < size:
        raise damaged
    return bytes(out[start : start + size])


@dataclass
class _RtfGroup:
    """The formatting that holds inside one pair of braces."""

    is_skipped: bool = False
    is_markup: bool = False  # of the HTML that is wrapped
    is_only_for_rtf: bool = False
    is_struck: bool = False
    is_hidden: bool = False
    fallback_length: int = 1  # the characters that follow one in Unicode, for readers that lack it


def _rtf_to_html(rtf: bytes) -> str:
    """Convert an RTF body to HTML, keeping its tables and what is struck out or hidden."""
    converter = _RtfConverter(wraps_html=b"\\fromhtml" in rtf[:1000])
    for token in _TOKEN.finditer(rtf):
        converter.feed(token)
    return "".join(converter.parts).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


class _RtfConverter:
    """Builds HTML from RTF tokens, or unwraps the HTML that the RTF was made from."""

    def __init__(self, *, wraps_html: bool) -> None:
        self.parts: list[str] = []
        self._wraps_html = wraps_html
        self._groups = [_RtfGroup()]
        self._encoding = "cp1252"
        self._to_skip = 0
        self._is_in_a_table = self._is_in_a_cell = False

    def feed(self, token: re.Match[bytes]) -> None:
        if token["brace"] == b"{":
            self._groups.append(replace(self._groups[-1]))
            if len(self._groups) > limits.NESTING:
                raise too_deep()
        elif token["brace"]:
            del self._groups[max(len(self._groups) - 1, 1) :]
        elif token["text"] or token["bytes"]:
            raw = token["text"] or bytes.fromhex(token["bytes"].replace(b"\\'", b"").decode())
            self._add_text(decode_text(raw[self._to_skip :], self._encoding))
            self._to_skip = max(self._to_skip - len(raw), 0)
        else:
            number = int(token["number"] or 1)
            word = (token["word"] or token["symbol"]).decode("latin-1")
            self._apply_formatting(word, number)
            self._write_control_word(word, number)

    def _apply_formatting(self, word: str, number: int) -> None:
        """Apply a control word that changes how the following text is treated."""
        group = self._groups[-1]
        if word == "*" or word in _NOT_TEXT:
            group.is_skipped = True
        elif word == "htmltag":
            group.is_skipped, group.is_markup, group.is_only_for_rtf = False, True, False
        elif word == "htmlrtf":
            group.is_only_for_rtf = bool(number)
        elif word in ("strike", "striked", "deleted"):
            group.is_struck = bool(number)
        elif word == "v":
            group.is_hidden = bool(number)
        elif word == "plain":
            group.is_struck = group.is_hidden = False
        elif word == "uc":
            group.fallback_length = number
        elif word == "ansicpg":
            self._encoding = f"cp{number}"
        elif word in ("intbl", "pard"):
            self._is_in_a_table = word == "intbl"

    def _write_control_word(self, word: str, number: int) -> None:
        """Write the character or the tag that a control word stands for, if any."""
        if word == "u":
            self._add_text(chr(number % 0x10000))
            self._to_skip = self._groups[-1].fallback_length
        elif word in _CHARACTERS:
            self._add_text(_CHARACTERS[word])
        elif word in _BREAKS:
            self._add_text("\n")
        elif word in _TABLE_TAGS and not self._wraps_html:
            is_empty_cell = word != "row" and not self._is_in_a_cell
            self.parts.append("<td></td>" if is_empty_cell else _TABLE_TAGS[word])
            self._is_in_a_cell = False

    def _add_text(self, text: str) -> None:
        group = self._groups[-1]
        if group.is_skipped or group.is_only_for_rtf or not text:
            return
        if self._wraps_html:
            self.parts.append(text if group.is_markup else html.escape(text))
            return
        if self._is_in_a_table and not self._is_in_a_cell:
            self.parts.append("<td>")
            self._is_in_a_cell = True
        tag, hidden = "s" if group.is_struck else "span", " hidden" if group.is_hidden else ""
        self.parts.append(f'<{tag}{hidden} style="white-space:pre">{html.escape(text)}</{tag}>')
