"""Read any mix of order files, pasted text and enquiry files into one enquiry."""

import io
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from pathlib import Path
from typing import Any

from railcode.catalog import Catalog
from railcode.diagnostics import InputError, wrong_key
from railcode.enquiries.model import Enquiry, EnquiryLine
from railcode.enquiries.proposals import propose_lines
from railcode.messages import msg
from railcode.orders import readers
from railcode.orders.review import build_reason
from railcode.support import limits
from railcode.support.files import decode_text, read_bytes
from railcode.support.settings import parse_settings, validate_settings

EnquirySource = readers.Source | Mapping[str, Any] | Enquiry

_HEAD_BYTES = 65_536
_TOML_LINES = re.compile(r"^[ \t]*\[\[[ \t]*line[ \t]*\]\]", re.MULTILINE)
_JSON_LINES = re.compile(r'\A\s*\{(?=.*"line"\s*:\s*\[).*"(?:asked|code|format)"\s*:', re.DOTALL)


def read_enquiry(
    sources: Iterable[EnquirySource | Iterable[EnquirySource]],
    catalog: Catalog,
    *,
    text: str | None = None,
    allow_joints: bool = False,
) -> Enquiry:
    """Join the sources into one enquiry, with a proposed line for each item of an order.

    Raises InputError if a source cannot be read, or if two enquiries disagree on a key.
    """
    given = list(_flatten(sources))
    if text is not None:
        if not isinstance(text, str):
            raise TypeError(f"an enquiry's text is a string, not {type(text).__name__}")
        given.append(_Pasted(text))
    keys: dict[str, Any] = {}
    lines: list[EnquiryLine] = []
    for source in given:
        enquiry, is_proposed = _read_source(source, catalog, allow_joints)
        earlier = {line.code for line in lines if line.code} if is_proposed else set()
        lines += (
            _flag_as_repeated(each) if each.code in earlier else each for each in enquiry.line
        )
        for key, value in enquiry.model_dump(exclude={"line"}, exclude_defaults=True).items():
            if keys.setdefault(key, value) != value:
                raise wrong_key(key, msg("differs between the enquiries that were given"))
    if not given:
        raise InputError(msg("give an order file, an enquiry file or a text to quote"))
    return Enquiry(**keys, line=_within_limit(lines))


class _Pasted(str):
    """An order's own text, as against a path."""


def _flatten(sources: Iterable[Any]) -> Iterator[Any]:
    for source in sources:
        if isinstance(source, list | tuple):
            yield from source
        else:
            yield source


def _read_source(source: Any, catalog: Catalog, allow_joints: bool) -> tuple[Enquiry, bool]:
    """Return a source's enquiry, and whether railcode proposed its lines from an order."""
    if isinstance(source, Enquiry):
        return source, False
    if isinstance(source, Mapping):
        return validate_settings(Enquiry, source, ""), False
    if isinstance(source, _Pasted):
        name, content = "-", source.encode(errors="replace")
    else:
        name, content = _read_named(source)
    if _is_enquiry_file(name, content):
        keys = parse_settings(content, name, limits.ENQUIRY_FILE_BYTES)
        return validate_settings(Enquiry, keys, name), False
    is_pasted = isinstance(source, _Pasted)
    read = readers.read_text(source) if is_pasted else readers.read_order(io.BytesIO(content), name)
    proposed = propose_lines(read, name, catalog, allow_joints=allow_joints)
    lines = _within_limit(list(islice(proposed, limits.ENQUIRY_LINES + 1)))
    if not lines:
        raise InputError(
            msg("nothing to quote was found in the text")
            if is_pasted
            else msg("{file}: nothing to quote was found", file=name)
        )
    return Enquiry(line=lines), True


def _read_named(source: Any) -> tuple[str, bytes]:
    """Return the name and the content of a path or an open file."""
    is_path = isinstance(source, str | os.PathLike)
    if not (is_path or hasattr(source, "read")):
        kind = type(source).__name__
        raise TypeError(f"a source is a path, a binary file or an enquiry, not {kind}")
    name = os.fspath(source) if is_path else str(getattr(source, "name", "-"))
    name = name.encode(errors="replace").decode()
    return name, read_bytes(Path(source) if is_path else source, limits.UNPACKED_BYTES, name)


def _is_enquiry_file(name: str, content: bytes) -> bool:
    """Tell an enquiry file from an order, by its name or else by its keys."""
    if name.lower().endswith(".toml"):
        return True
    try:
        head = decode_text(content, name)[:_HEAD_BYTES]
    except InputError:
        return False
    return bool(_TOML_LINES.search(head) or _JSON_LINES.match(head))


def _flag_as_repeated(line: EnquiryLine) -> EnquiryLine:
    """Put a line in review whose code an earlier source has too, as a mail and its PDF would."""
    if line.status == "left-out":
        return line
    reasons = tuple(dict.fromkeys((*line.review, build_reason("repeated"))))
    return line.model_copy(update={"status": "review", "review": reasons})


def _within_limit(lines: list[EnquiryLine]) -> tuple[EnquiryLine, ...]:
    if len(lines) > limits.ENQUIRY_LINES:
        raise InputError(
            msg("the enquiry is past the limit of {limit:,} lines", limit=limits.ENQUIRY_LINES)
        )
    return tuple(lines)
