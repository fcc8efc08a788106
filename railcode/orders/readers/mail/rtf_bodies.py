"""The RTF in which Outlook keeps a body. It is often the only version that shows strike-outs.

[MS-OXRTFCP] gives the compression, and [MS-OXRTFEX] the way that HTML is wrapped in it.
"""

import html
import re
import struct
from dataclasses import dataclass, replace

from railcode.messages import msg
from railcode.orders.readers.encodings import decoded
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
    rb"\\(?P<word>[a-z]+)(?P<number>-?[0-9]{1,9})? ?|(?P<bytes>(?:\\'[0-9a-fA-F]{2})+)"
    rb"|\\(?P<symbol>.)|(?P<brace>[{}])|(?P<text>[^\\{}\r\n]+)",
    re.DOTALL,
)
_NOT_TEXT = frozenset({"fonttbl", "colortbl", "stylesheet", "info", "pict", "pntext", "listtext"})
_CHARACTERS = {"tab": "\t", "endash": "–", "emdash": "—", "~": "\xa0", "_": "-"}
_CHARACTERS |= {"\\": "\\", "{": "{", "}": "}"}
_BREAKS = ("par", "line", "\n", "\r")
_TABLE_TAGS = {"cell": "</td>", "nestcell": "</td>", "row": "</tr>"}


def decompressed(content: bytes) -> bytes:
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
class _Group:
    is_skipped: bool = False
    is_markup: bool = False  # of the HTML that is wrapped
    is_only_for_rtf: bool = False
    is_struck: bool = False
    is_hidden: bool = False
    stand_ins: int = 1  # the characters that follow one in Unicode, for readers that lack it


def as_html(rtf: bytes) -> str:
    page = _Page(wraps_html=b"\\fromhtml" in rtf[:1000])
    for token in _TOKEN.finditer(rtf):
        page.take(token)
    return "".join(page.parts).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


class _Page:
    def __init__(self, *, wraps_html: bool) -> None:
        self.parts: list[str] = []
        self._wraps_html = wraps_html
        self._groups = [_Group()]
        self._encoding = "cp1252"
        self._to_skip = 0
        self._is_in_a_table = self._is_in_a_cell = False

    def take(self, token: re.Match[bytes]) -> None:
        if token["brace"] == b"{":
            self._groups.append(replace(self._groups[-1]))
            if len(self._groups) > limits.NESTING:
                raise too_deep()
        elif token["brace"]:
            del self._groups[max(len(self._groups) - 1, 1) :]
        elif token["text"] or token["bytes"]:
            raw = token["text"] or bytes.fromhex(token["bytes"].replace(b"\\'", b"").decode())
            self._add(decoded(raw[self._to_skip :], self._encoding))
            self._to_skip = max(self._to_skip - len(raw), 0)
        else:
            number = int(token["number"] or 1)
            word = (token["word"] or token["symbol"]).decode("latin-1")
            self._set(word, number)
            self._write(word, number)

    def _set(self, word: str, number: int) -> None:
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
            group.stand_ins = number
        elif word == "ansicpg":
            self._encoding = f"cp{number}"
        elif word in ("intbl", "pard"):
            self._is_in_a_table = word == "intbl"

    def _write(self, word: str, number: int) -> None:
        if word == "u":
            self._add(chr(number % 0x10000))
            self._to_skip = self._groups[-1].stand_ins
        elif word in _CHARACTERS:
            self._add(_CHARACTERS[word])
        elif word in _BREAKS:
            self._add("\n")
        elif word in _TABLE_TAGS and not self._wraps_html:
            is_empty_cell = word != "row" and not self._is_in_a_cell
            self.parts.append("<td></td>" if is_empty_cell else _TABLE_TAGS[word])
            self._is_in_a_cell = False

    def _add(self, text: str) -> None:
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
