"""The encoding of a text file."""

import codecs
import io
import re
from typing import BinaryIO

from railcode.diagnostics import InputError
from railcode.messages import msg
from railcode.orders.readers.code_pages import HIGH_BYTES, code_page_of
from railcode.support.files import marked_encoding
from railcode.support.limits import MIB

SAMPLE_BYTES = 64 * 1024

_CONTROL_BYTES = re.compile(rb"[\x00-\x08\x0e-\x19]")
_EBCDIC_STARTS = tuple(each.encode("cp500") for each in ("<?xml", "UNA:+", "UNB+", "ISA*"))
_DECLARATION = re.compile(
    rb"""\A\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)|<meta\b[^<>]*?charset\s*=\s*["']?([\w.:-]+)""",
    re.IGNORECASE,
)
# What programs on Windows mean when they name the smaller standard.
_SUPERSETS = {
    "iso8859-1": "cp1252",
    "iso8859-9": "cp1254",
    "euc_kr": "cp949",
    "gb2312": "gb18030",
    "shift_jis": "cp932",
}


def encoding_of(file: BinaryIO, chosen: str | None, declared: str | None) -> str | None:
    """None if the file is not text. A declaration is believed only if the bytes bear it out."""
    head = file.read(SAMPLE_BYTES)
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return None
    if found := marked_encoding(head) or _chosen(chosen, head) or _wide(head):
        return found
    if head.startswith(_EBCDIC_STARTS):
        return "cp500"
    if len(_CONTROL_BYTES.findall(head.rstrip(b"\0"))) > max(len(head) / 50, 2):
        return None
    if not declared and (match := _DECLARATION.search(head[:2048])):
        declared = (match[1] or match[2]).decode()
    codec = _codec(declared or "") or ""
    sample = _where_not_utf8(file)
    if sample is None:
        return codec if codec.startswith(("iso2022", "utf-7")) else "utf-8"
    if codec and not codec.startswith(("utf", "ascii")):
        return _SUPERSETS.get(codec, codec)
    runs = HIGH_BYTES.findall(sample)
    if sum(len(run.decode(errors="ignore").encode()) for run in runs) > 0.8 * sum(map(len, runs)):
        return "utf-8"  # with a damaged character
    return code_page_of(sample)


def decoded(content: bytes, declared: str | None = None) -> str:
    """Bytes that are known to be text, such as a mail's body."""
    encoding = encoding_of(io.BytesIO(content), None, declared)
    return content.decode(encoding or "utf-8", errors="replace")


def _codec(name: str) -> str | None:
    try:
        found = codecs.lookup(name).name
        b"\xff".decode(found, errors="replace")
    except (LookupError, ValueError):
        return None
    # From Python 3.13 on, punycode passes that trial.
    return None if found.endswith(("escape", "punycode")) else found


def _chosen(encoding: str | None, head: bytes) -> str | None:
    """The encoding that was asked for, with a byte order if it needs one."""
    if not encoding:
        return None
    name = _codec(encoding)
    if name is None:
        raise InputError(msg("no such encoding: {name}", name=repr(encoding)))
    if name in ("utf-16", "utf-32"):
        is_big_endian = head[0::2].count(0) > head[1::2].count(0)
        return f"{name}-be" if is_big_endian else f"{name}-le"
    return name


def _wide(head: bytes) -> str | None:
    """With no byte-order mark, UTF-16 has one zero beside each Latin letter and UTF-32 three."""
    if re.match(rb"(?:[^\0].\0\0){4}", head, re.DOTALL) and not any(head[3::4]):
        return "utf-32-le"
    if re.match(rb"(?:\0\0.[^\0]){4}", head, re.DOTALL) and not any(head[0::4]):
        return "utf-32-be"
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _where_not_utf8(file: BinaryIO) -> bytes | None:
    """Lines from where the file stops being UTF-8, which may be far from its start."""
    file.seek(0)
    decoder = codecs.getincrementaldecoder("utf-8")()
    while chunk := file.read(MIB):
        try:
            decoder.decode(chunk, final=len(chunk) < MIB)
        except UnicodeDecodeError:
            lines = (line for line in chunk.splitlines() if not line.isascii())
            return b"\n".join(lines)[:SAMPLE_BYTES]
    return None
