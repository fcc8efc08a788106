"""Parsing XML as a stream of events. No DTD is loaded, and a declared entity is refused."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import IO, Any
from xml.parsers import expat

from railcode.messages import msg
from railcode.orders.readers.unreadable import DamagedError, UnreadableError, too_deep, too_long
from railcode.support import limits

_CHUNK = 64 * 1024
_UNKNOWN_ENCODING = expat.errors.codes[expat.errors.XML_ERROR_UNKNOWN_ENCODING]
_ROOT = re.compile(
    r"(?:\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE(?:[^>\[]|\[.*?\])*+>)*+<([^\W\d][\w.:-]*)[\s/>]",
    re.DOTALL | re.IGNORECASE,
)

Attributes = dict[str, str]


def root_name(opening: str) -> str | None:
    """Return the local name of the first element, or None if the text does not start as XML."""
    match = _ROOT.match(opening)
    return local_name(match[1]) if match else None


@lru_cache(maxsize=1024)
def local_name(name: str) -> str:
    """Return an element's or an attribute's name without its namespace prefix."""
    return name.rpartition(":")[2]


def by_local_name(attributes: Attributes) -> Attributes:
    """Return the attributes with the namespace prefixes taken off their names."""
    return {local_name(name): value for name, value in attributes.items()}


class XmlHandler:
    """The base class of our XML parsers, which override the events that they need.

    `open` holds the local names from the root down to the current element, its own included.
    """

    def __init__(self) -> None:
        self.open: list[str] = []

    def start(self, name: str, attributes: Attributes) -> None:
        """Handle the start tag of an element."""

    def end(self, name: str) -> None:
        """Handle the end tag of an element."""

    def text(self, text: str) -> None:
        """Handle a piece of text. One element's text may come in several pieces."""

    def comment(self, text: str) -> None:
        """Handle an XML comment."""

    def parse(self, file: IO[Any]) -> None:
        """Parse the whole file."""
        for _ in self.parse_in_chunks(file):
            pass

    def parse_in_chunks(self, file: IO[Any]) -> Iterator[None]:
        """Parse the file, and yield after each chunk so that the caller can take the results."""
        parser = expat.ParserCreate()
        parser.buffer_text = parser.specified_attributes = True
        parser.EntityDeclHandler = parser.SkippedEntityHandler = _refuse_entity
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.CommentHandler = self.text, self.comment
        fed = 0
        try:
            chunk = file.read(_CHUNK).lstrip()
            while chunk:
                parser.Parse(chunk)
                fed += len(chunk)
                if fed - parser.CurrentByteIndex > limits.LINE_CHARACTERS:
                    raise too_long()
                yield
                chunk = file.read(_CHUNK)
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            message = msg("is not well-formed XML: {cause}", cause=str(error))
            raise UnreadableError("damaged", message) from error
        except (LookupError, ValueError) as error:
            if parser.ErrorCode != _UNKNOWN_ENCODING:  # then a handler raised it
                raise
            raise DamagedError from error
        yield

    def _start(self, name: str, attributes: Attributes) -> None:
        name = local_name(name)
        self.open.append(name)
        if len(self.open) > limits.NESTING:
            raise too_deep()
        self.start(name, attributes)

    def _end(self, _: str) -> None:
        self.end(self.open[-1])
        self.open.pop()


def _refuse_entity(*_: object) -> None:
    message = msg("has entities from a DTD, and those are never loaded")
    raise UnreadableError("unknown-format", message)
