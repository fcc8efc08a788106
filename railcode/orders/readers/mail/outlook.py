"""The reader of Outlook's .msg, in which each property of the mail is a stream ([MS-OXMSG])."""

import struct
from collections import defaultdict
from dataclasses import dataclass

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
from railcode.orders.readers.mail.rtf import decompress_rtf, rtf_to_html
from railcode.orders.readers.order_file import Lines, OrderFile, label_with_part
from railcode.orders.readers.unreadable import (
    UnreadableError,
    as_unread,
    damaged_if_it_fails,
    nested_too_deeply,
)
from railcode.support import limits

_SUBJECT, _SENDER, _TEXT, _RTF, _HTML = "0037", "0C1A", "1000", "1009", "1013"
_DATA, _NAMES, _CONTENT_ID = "3701", ("3707", "3704", "3001"), "3712"
_CODE_PAGE = struct.pack("<HH", 3, 0x3FDE)
_PROPERTIES, _EMBEDDED = "__properties_version1.0", "__substg1.0_3701000D"

StreamPath = tuple[str, ...]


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
    mail_content = MailContent(message.text(_SUBJECT), message.text(_SENDER))
    html = message.text(_HTML)
    if not html and (rtf := message.binary(_RTF)):
        try:
            html = rtf_to_html(decompress_rtf(rtf))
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
