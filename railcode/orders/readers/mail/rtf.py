"""Unpack the RTF body of an Outlook mail, and convert it to HTML.

It may be the only version of the body that shows strike-outs. [MS-OXRTFCP] describes its
compression, and [MS-OXRTFEX] how HTML is wrapped in it.
"""

import html
import re
import struct
from dataclasses import dataclass, replace

from railcode.messages import msg
from railcode.orders.readers.encodings import decode_text
from railcode.orders.readers.unreadable import UnreadableError, too_deep, too_large
from railcode.support import limits

_WINDOW = 4096
_FIRST_WINDOW = (
    rb"{\rtf1\ansi\mac\deff0\deftab720{\fonttbl;}{\f0\fnil \froman \fswiss \fmodern \fscript "
    rb"\fdecor MS Sans SerifSymbolArialTimes New RomanCourier{\colortbl\red0\green0\blue0"
    b"\r\n"
    rb"\par \pard\plain\f0\fs20\b\i\u\tab\tx"
)
_TOKEN = re.compile(
    # Escaped and plain bytes are one run, since a character of two bytes may have one of each.
    rb"\\(?P<word>[a-z]+)(?P<number>-?[0-9]{1,9})? ?|(?P<text>(?:\\'[0-9a-fA-F]{2}|[^\\{}\r\n])++)"
    rb"|\\(?P<symbol>.)|(?P<brace>[{}])",
    re.DOTALL,
)
_ESCAPED_BYTE = re.compile(rb"\\'(..)")
_NOT_TEXT = frozenset({"fonttbl", "colortbl", "stylesheet", "info", "pict", "pntext", "listtext"})
_CHARACTERS = {"tab": "\t", "endash": "–", "emdash": "—", "~": "\xa0", "_": "-"}
_CHARACTERS |= {"\\": "\\", "{": "{", "}": "}"}
_BREAKS = ("par", "line", "\n", "\r")
_TABLE_TAGS = {"cell": "</td>", "nestcell": "</td>", "row": "</tr>"}
# The code page of each \fcharset. Any other, such as 1 for the default, has the document's own.
_CODE_PAGES = {
    0: 1252,
    128: 932,
    129: 949,
    130: 1361,
    134: 936,
    136: 950,
    161: 1253,
    162: 1254,
    163: 1258,
    177: 1255,
    178: 1256,
    186: 1257,
    204: 1251,
    222: 874,
    238: 1250,
}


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
    font: int | None = None
    fallback_length: int = 1  # the characters that follow one in Unicode, for readers that lack it


def rtf_to_html(rtf: bytes) -> str:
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
        self._font_encodings: dict[int | None, str] = {}
        self._default_font: int | None = None
        self._to_skip = 0
        self._is_in_a_table = self._is_in_a_cell = False

    def feed(self, token: re.Match[bytes]) -> None:
        if token["brace"] == b"{":
            self._groups.append(replace(self._groups[-1]))
            if len(self._groups) > limits.NESTING:
                raise too_deep()
        elif token["brace"]:
            del self._groups[max(len(self._groups) - 1, 1) :]
        elif token["text"]:
            raw = _ESCAPED_BYTE.sub(lambda byte: bytes([int(byte[1], 16)]), token["text"])
            font = self._default_font if self._groups[-1].font is None else self._groups[-1].font
            encoding = self._font_encodings.get(font, self._encoding)
            self._add_text(decode_text(raw[self._to_skip :], encoding))
            self._to_skip = max(self._to_skip - len(raw), 0)
        else:
            number = int(token["number"] or 1)
            word = (token["word"] or token["symbol"]).decode("latin-1")
            self._apply_formatting(word, number)
            self._choose_encoding(word, number)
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
        elif word in ("intbl", "pard"):
            self._is_in_a_table = word == "intbl"

    def _choose_encoding(self, word: str, number: int) -> None:
        """Follow the fonts, since each may have a code page of its own."""
        group = self._groups[-1]
        if word == "ansicpg":
            self._encoding = f"cp{number}"
        elif word == "deff":
            self._default_font = number
        elif word in ("f", "plain"):
            group.font = number if word == "f" else None
        elif word == "fcharset" and number in _CODE_PAGES:
            self._font_encodings[group.font] = f"cp{_CODE_PAGES[number]}"
        elif word == "cpg":
            self._font_encodings[group.font] = f"cp{number}"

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
