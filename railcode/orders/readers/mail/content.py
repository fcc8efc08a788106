"""The content of a mail, whichever program saved it, and how it becomes order lines."""

import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from railcode.messages import msg
from railcode.messages.units import MM_PER_INCH
from railcode.orders.lines import SUBJECT_TABLE, OrderLine, Unread
from railcode.orders.readers.html_pages import read_html
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.pictures import PICTURE_START, is_logo, is_named_a_logo
from railcode.orders.readers.plain_text import to_text_lines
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


class MailBody(NamedTuple):
    """One version of a mail's text."""

    text: str
    is_html: bool = False


class Attachment(NamedTuple):
    """A file in a mail. An inline one is shown within the text."""

    name: str
    content: bytes
    encoding: str | None = None
    is_inline: bool = False
    content_id: str = ""


@dataclass
class MailContent:
    """A parsed mail: its subject, bodies and attachments, and the parts that were not read."""

    subject: str = ""
    sender: str = ""
    bodies: list[list[MailBody]] = field(
        default_factory=list
    )  # each with its versions, the best first
    attachments: list[Attachment] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)

    def read_lines(self, file: OrderFile) -> Lines:
        """Yield the lines of the subject, the bodies and the attachments. Logos are skipped."""
        number = 0
        if subject := " ".join(self.subject.split()):
            number += 1
            yield OrderLine(number, [subject], table=SUBJECT_TABLE, sender=self.sender)
        for line in (line for versions in self.bodies for line in _merge_versions(versions)):
            if isinstance(line, OrderLine):
                number += 1
                yield line._replace(number=number)
            else:
                yield line
        yield from self.unread
        names = make_names_unique(each.name for each in self.attachments)
        shown = dict(
            _shown_sizes(b.text for versions in self.bodies for b in versions if b.is_html)
        )
        for name, attachment in zip(names, self.attachments, strict=True):
            if not _is_decoration(attachment, shown.get(attachment.content_id)):
                yield from file.member(name, attachment.content, attachment.encoding)


def make_names_unique(names: Iterable[str]) -> Iterator[str]:
    """Yield the names, with a number added to each that has occurred before."""
    counts: dict[str, int] = {}
    for name in names:
        counts[name] = counts.get(name, 0) + 1
        yield name if counts[name] == 1 else f"{name} ({counts[name]})"


def _shown_sizes(pages: Iterable[str]) -> Iterator[tuple[str, tuple[float, float]]]:
    """Yield each inline picture's content id, with the size in pixels that it is shown at.

    A logo is often far larger than it is shown.
    """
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
    is_inline = attachment.is_inline or is_named_a_logo(name) or _NAMED_BY_OUTLOOK.match(name)
    return bool(is_inline and PICTURE_START.match(content) and is_logo(content, name, shown))


def _merge_versions(versions: list[MailBody]) -> Lines:
    """Yield the lines of a body's best version, and those of the others with a new part number.

    The best version is the HTML, since only it shows what is struck out.
    """
    seen_text, numbers = "", set[str]()
    for version in versions:
        lines = list(_read_body(version))
        texts = [" ".join(line.cells) if isinstance(line, OrderLine) else "" for line in lines]
        found = [
            set(map(_letters_and_digits, _PART_NUMBER.findall(_LINK.sub(" ", t)))) for t in texts
        ]
        for line, own in zip(lines, found, strict=True):
            # A version may break its lines elsewhere, so a number is also sought in the whole.
            is_new = any(each not in seen_text[:_LONGEST_SEARCHED] for each in own - numbers)
            if is_new or not seen_text or isinstance(line, Unread):
                yield line
        seen_text += _letters_and_digits("".join(texts))
        numbers.update(*found)


def _letters_and_digits(text: str) -> str:
    return re.sub(r"[\W_]+", "", text).casefold()


def _has_quote_marks(line: OrderLine) -> bool:
    return line.layout == "text" and line.cells[0].lstrip().startswith(">")


def _read_body(body: MailBody) -> Lines:
    """Yield the order lines of one body, and report what is encrypted or uuencoded in it."""
    text = re.sub(r"\r\n?", "\n", body.text)
    if body.is_html:
        for line in read_html(io.StringIO(text)):
            if isinstance(line, OrderLine) and _has_quote_marks(line):
                yield line._replace(is_quoted=True)
            else:
                yield line
    else:
        for line in to_text_lines(io.StringIO(text)):
            words = _QUOTE_MARKS.sub("", line.cells[0])
            yield line._replace(cells=[words], is_quoted=_has_quote_marks(line))
    if "-----BEGIN PGP MESSAGE-----" in text:
        yield Unread(None, "encrypted", encrypted().message)
    for name in _UUENCODED.findall(text):
        yield Unread(name, "unknown-format", msg("is uuencoded; save it from a mail program"))
