"""Text with no columns, in which a code may run on into the next line."""

from collections.abc import Iterable, Iterator
from typing import TextIO

from railcode.messages import msg
from railcode.orders.lines import OrderLine
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.unreadable import UnreadableError
from railcode.support import limits


def recognises(file: OrderFile) -> bool:
    return file.encoding is not None


def read(file: OrderFile) -> Lines:
    return text_lines(lines_of(file.text()))


def text_lines(lines: Iterable[str]) -> Iterator[OrderLine]:
    for number, line in enumerate(lines, start=1):
        yield OrderLine(number, [line.rstrip("\n\x1a\0")], layout="text")


def lines_of(text: TextIO) -> Iterator[str]:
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
