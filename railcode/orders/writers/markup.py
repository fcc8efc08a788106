"""Finding and changing elements in XML as text, so that all else stays byte for byte."""

import re
from collections.abc import Iterator
from functools import cache

_TAG = re.compile(r"<(?P<closes>/?)[\w:]+[^<>]*?(?P<is_empty>/?)>")


class CannotPatchError(Exception):
    """The workbook is written so unusually that it is safer to build a new one."""


@cache
def element_pattern(name: str) -> re.Pattern[str]:
    """Return a pattern for an element, with the groups `prefix`, `attributes` and `content`.

    It does not work for an element that holds another of its own name.
    """
    return re.compile(
        rf"<(?P<prefix>(?:\w+:)?){name}(?P<attributes>(?:\s[^<>]*?)??)\s*"
        rf"(?:/>|(?<!/)>(?P<content>.*?)</(?P=prefix){name}\s*>)",
        re.DOTALL,
    )


def get_attribute(attributes: str, name: str) -> str | None:
    """Return an attribute's value from the text of a start tag, or None."""
    found = re.search(rf"""\s{name}\s*=\s*["']([^"']*)""", attributes)
    return found[1] if found else None


def set_attribute(attributes: str, name: str, value: object) -> str:
    """Return the attributes with one set to `value`, or removed if `value` is None."""
    written = "" if value is None else f' {name}="{value}"'
    changed, count = re.subn(rf"""\s{name}\s*=\s*["'][^"']*["']""", written, attributes, count=1)
    return changed if count else attributes + written


def format_element(prefix: str, name: str, attributes: str, content: str = "") -> str:
    """Return the XML of one element. `attributes` and `content` must already be escaped."""
    start = f"<{prefix}{name}{attributes}"
    return f"{start}>{content}</{prefix}{name}>" if content else f"{start}/>"


def add_prefix(markup: str, prefix: str) -> str:
    """Put a namespace prefix, such as `x:`, on every tag in the markup."""
    return re.sub("<(/?)", rf"<\1{prefix}", markup) if prefix else markup


def replace_match(xml: str, match: re.Match[str], new: str) -> str:
    """Return the XML with the matched text replaced by `new`."""
    return xml[: match.start()] + new + xml[match.end() :]


def children(content: str) -> Iterator[str]:
    """Yield the XML of each top-level element in the content."""
    depth = start = 0
    for tag in _TAG.finditer(content):
        start = start if depth else tag.start()
        depth += -1 if tag["closes"] else 0 if tag["is_empty"] else 1
        if not depth:
            yield content[start : tag.end()]
