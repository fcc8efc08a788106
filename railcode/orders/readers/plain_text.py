"""The reader of text with no columns, in which a code may continue on the next line."""

from collections.abc import Iterable, Iterator
from typing import TextIO

from railcode.messages import msg
from railcode.orders.lines import OrderLine
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.unreadable import UnreadableError
from railcode.support import limits


def recognises(file: OrderFile) -> bool:
    """Return whether the file is text of any kind."""
    return file.encoding is not None


def read(file: OrderFile) -> Lines:
    """Yield an order line for each line of the text."""
    return to_text_lines(read_bounded_lines(file.open_text()))


def to_text_lines(lines: Iterable[str]) -> Iterator[OrderLine]:
    """Convert lines of text to numbered order lines of one cell each."""
    for number, line in enumerate(lines, start=1):
        yield OrderLine(number, [line.rstrip("\n\x1a\0")], layout="text")


def read_bounded_lines(text: TextIO) -> Iterator[str]:
    """Yield the lines of a text stream, and raise an error at one that is longer than the limit."""
    number = 0
    while line := text.readline(limits.LINE_CHARACTERS + 1):
        number += 1
        if len(line) > limits.LINE_CHARACTERS:
            message = msg(
                "line {line} is past the limit of {limit:,} characters",
                line=number,
                limit=limits.LINE_CHARACTERS,
            )
            raise UnreadableError("limit", message)
        yield line
