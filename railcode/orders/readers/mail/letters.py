"""What a mail holds, whichever program saved it, and the lines that come of it."""

import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from railcode.messages import msg
from railcode.messages.units import MM_PER_INCH
from railcode.orders.lines import OrderLine, Unread
from railcode.orders.readers.html_pages import page_lines
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.pictures import PICTURE, is_logo, is_named_a_logo
from railcode.orders.readers.plain_text import text_lines
from railcode.orders.readers.unreadable import encrypted

_QUOTE_MARKS = re.compile(r"^(?:> ?)+")
_LINK = re.compile(r"<?(?:https?://|mailto:|tel:)\S+|\[(?:cid|image):[^]]*\]")
_PART_NUMBER = re.compile(r"\b[A-Za-z]{2,4} [0-9]{2}\b|(?<!\S)(?=\S*[0-9])(?=\S*[A-Za-z])\S+")
_UUENCODED = re.compile(r"^begin [0-7]{3} (.+)\nM", re.MULTILINE)
_NAMED_BY_OUTLOOK = re.compile(r"image[0-9]{3}\.|outlook-", re.IGNORECASE)
_PICTURE_TAG = re.compile(r"<img\b[^<>]{0,2000}>", re.IGNORECASE)
_SIDE = re.compile(
    r"""(?<![\w-])(width|height)\s*[=:]\s*["']?([0-9]{0,5}\.?[0-9]+)(px|pt|in|cm|)(?=["';\s/>])""",
    re.IGNORECASE,
)
_PIXELS_PER = {"": 1, "px": 1, "pt": 96 / 72, "in": 96, "cm": 96 * 10 / MM_PER_INCH}
_LONGEST_SEARCHED = 100_000  # characters; it keeps the work linear


class Body(NamedTuple):
    text: str
    is_html: bool = False


class Attachment(NamedTuple):
    name: str
    content: bytes
    encoding: str | None = None
    is_inline: bool = False
    content_id: str = ""


@dataclass
class Letter:
    subject: str = ""
    bodies: list[list[Body]] = field(default_factory=list)  # each with its versions, the best first
    attachments: list[Attachment] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)

    def lines(self, file: OrderFile) -> Lines:
        number = 0
        if subject := " ".join(self.subject.split()):
            number += 1
            yield OrderLine(number, [subject], table=-1)  # no text runs on from it
        for line in (line for versions in self.bodies for line in _once(versions)):
            if isinstance(line, OrderLine):
                number += 1
                yield line._replace(number=number)
            else:
                yield line
        yield from self.unread
        names = distinct(each.name for each in self.attachments)
        shown = dict(
            _shown_sizes(b.text for versions in self.bodies for b in versions if b.is_html)
        )
        for name, attachment in zip(names, self.attachments, strict=True):
            if not _is_decoration(attachment, shown.get(attachment.content_id)):
                yield from file.member(name, attachment.content, attachment.encoding)


def distinct(names: Iterable[str]) -> Iterator[str]:
    counts: dict[str, int] = {}
    for name in names:
        counts[name] = counts.get(name, 0) + 1
        yield name if counts[name] == 1 else f"{name} ({counts[name]})"


def _shown_sizes(pages: Iterable[str]) -> Iterator[tuple[str, tuple[float, float]]]:
    """By content id, in pixels. A logo is often far larger than it is shown."""
    for tag in (tag for page in pages for tag in _PICTURE_TAG.findall(page)):
        source = re.search(r"cid:([^\s\"'>]+)", tag)
        sides = {
            side.lower(): float(figure) * _PIXELS_PER[unit.lower()]
            for side, figure, unit in _SIDE.findall(tag)
        }
        if source and "width" in sides:
            yield source[1], (sides["width"], sides.get("height", 0))


def _is_decoration(attachment: Attachment, shown: tuple[float, float] | None) -> bool:
    name, content = attachment.name, attachment.content
    is_set_in = attachment.is_inline or is_named_a_logo(name) or _NAMED_BY_OUTLOOK.match(name)
    return bool(is_set_in and PICTURE.match(content) and is_logo(content, name, shown))


def _once(versions: list[Body]) -> Lines:
    """The best version, since only it shows what is struck out, and what the others add to it."""
    said, numbers = "", set[str]()
    for version in versions:
        lines = list(_lines_of(version))
        texts = [" ".join(line.cells) if isinstance(line, OrderLine) else "" for line in lines]
        found = [set(map(_squeezed, _PART_NUMBER.findall(_LINK.sub(" ", t)))) for t in texts]
        for line, own in zip(lines, found, strict=True):
            # A version may break its lines elsewhere, so a number is also sought in the whole.
            is_new = any(each not in said[:_LONGEST_SEARCHED] for each in own - numbers)
            if is_new or not said or isinstance(line, Unread):
                yield line
        said += _squeezed("".join(texts))
        numbers.update(*found)


def _squeezed(text: str) -> str:
    return re.sub(r"[\W_]+", "", text).casefold()


def _lines_of(body: Body) -> Lines:
    text = re.sub(r"\r\n?", "\n", body.text)
    if body.is_html:
        yield from page_lines(io.StringIO(text))
    else:
        yield from text_lines(_QUOTE_MARKS.sub("", line) for line in io.StringIO(text))
    if "-----BEGIN PGP MESSAGE-----" in text:
        yield Unread(None, "encrypted", encrypted().message)
    for name in _UUENCODED.findall(text):
        yield Unread(name, "unknown-format", msg("is uuencoded; save it from a mail program"))
