"""Printing to the terminal: results, status messages, colours, tables and the progress line.

Results go to standard output and all else to standard error. Colour, wrapping and progress are used
only on a terminal.
"""

import codecs
import contextlib
import io
import os
import shutil
import sys
import textwrap
import time
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

import click

from railcode.messages import Message, Text
from railcode.messages.formatting import display_width

_ASCII_SUBSTITUTES = {
    "×": "x",
    "÷": "/",
    "−": "-",
    "–": "-",
    "±": "+/-",
    "·": ".",
    "…": "...",
    "°": "",
    "Ø": "dia ",
    "µ": "u",
    "μ": "u",
    "≥": ">=",
    "≤": "<=",
    "→": "->",
    "√": "sqrt",
}
_MAX_LINE_WIDTH = 100
_MIN_TEXT_WIDTH = 20
_WIDE_PADDING = "\0"  # follows a double-width letter, since textwrap counts letters, not columns
Item = TypeVar("Item")

_PROGRESS_INTERVAL_S = 0.1
_ERASE_LINE = "\r\x1b[K"


def prepare_streams() -> None:
    """Make the standard streams safe to use, even if closed or unable to encode a character."""
    codecs.register_error("railcode", _substitute_ascii)
    sys.stdin = sys.stdin or io.TextIOWrapper(io.BytesIO())
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # the caller closed it
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="railcode")


def _substitute_ascii(error: UnicodeError) -> tuple[str, int]:
    """Replace a character that the console cannot encode with the closest ASCII text."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    character = error.object[error.start]
    base = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _ASCII_SUBSTITUTES.get(character, base or "?"), error.start + 1


def use_utf8() -> None:
    """Switch standard output to UTF-8 whatever the console uses, as JSON and CSV need."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="")


def abandon_output() -> None:
    """Send standard output to the null device, so that Python's flush at exit cannot fail again."""
    with contextlib.suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def paint(text: Text, **style: Any) -> str:
    """Style a text with the arguments of `click.style`, if the output is a terminal with colour."""
    is_wanted = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return click.style(str(text), **style) if is_wanted and sys.stdout.isatty() else str(text)


def print_lines(*lines: Text) -> None:
    """Print lines of a result to standard output."""
    sys.stdout.write("".join(f"{line}\n" for line in lines))


def print_json(model: Any) -> None:
    """Print a pydantic model to standard output as one line of JSON."""
    use_utf8()
    print_lines(model.model_dump_json())


def print_status(message: Text) -> None:
    """Print a message that is not a result, such as a summary, to standard error."""
    sys.stdout.flush()
    with contextlib.suppress(OSError):
        print(message, file=sys.stderr)  # noqa: T201


def print_error(message: Text) -> None:
    """Print an error to standard error, with `railcode:` before each line."""
    with contextlib.suppress(OSError):
        for line in str(message).splitlines():
            print(f"railcode: {line}", file=sys.stderr)  # noqa: T201


def wrap(text: str, first: str = "", rest: str | None = None) -> list[str]:
    """Wrap a text to the terminal's width, with `first` and `rest` as the lines' prefixes.

    Without `rest`, later lines are indented as far as `first` is wide. In a pipe nothing is
    wrapped, so that grep finds the whole text.
    """
    if not sys.stdout.isatty():
        return [first + text]
    width = min(shutil.get_terminal_size().columns, _MAX_LINE_WIDTH)
    indent = " " * display_width(click.unstyle(first))
    lines = textwrap.wrap(
        "".join(c + _WIDE_PADDING if display_width(c) > 1 else c for c in text),
        max(width, len(indent) + _MIN_TEXT_WIDTH),
        initial_indent=indent,
        subsequent_indent=indent if rest is None else rest,
        break_on_hyphens=False,
    )
    top, *others = [line.replace(_WIDE_PADDING, "") for line in lines] or [""]
    return [first + top.lstrip(), *others]


def pad(text: Text, width: int, *, right: bool = False) -> str:
    """Pad a text with spaces to `width` terminal columns, aligned left unless `right` is set."""
    rendered = str(text)
    spaces = " " * (width - display_width(rendered))
    return spaces + rendered if right else rendered + spaces


def measure_widest(texts: Iterable[Text]) -> int:
    """Return the width of the widest text, in terminal columns."""
    return max(display_width(str(text)) for text in texts)


def format_table(
    rows: Iterable[Iterable[Text]], indent: str = "  ", right: tuple[int, ...] = ()
) -> list[str]:
    """Format rows as lines with aligned columns, wrapping the last column.

    `right` holds the indexes of the columns that are aligned right.
    """
    texts = [[str(cell) for cell in row] for row in rows]
    widths = [measure_widest(column) for column in zip(*texts, strict=True)]
    lines = []
    for row in texts:
        cells = [
            pad(cell, width, right=index in right)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        ]
        front = indent + "".join(f"{cell}  " for cell in cells[:-1])
        if len(row) - 1 in right:
            lines.append(front + cells[-1])
        else:
            lines += wrap(row[-1], front)
    return [line.rstrip() for line in lines]


def join_sections(sections: list[list[str]]) -> list[str]:
    """Join lists of lines into one, with a blank line between those that are not empty."""
    return [line for section in sections if section for line in ("", *section)][1:]


def erase_progress() -> None:
    """Erase the progress line, so that other text can be printed in its place."""
    if sys.stderr.isatty():
        sys.stderr.write(_ERASE_LINE)
        sys.stderr.flush()


def show_progress(
    items: Iterable[Item], describe_progress: Callable[[int], Message]
) -> Iterator[Item]:
    """Yield the items while a terminal shows `describe_progress(count)` as a progress line."""
    if not sys.stderr.isatty():
        yield from items
        return
    shown = time.monotonic()
    try:
        for count, item in enumerate(items, start=1):
            if time.monotonic() - shown > _PROGRESS_INTERVAL_S:
                shown = time.monotonic()
                sys.stderr.write(f"{_ERASE_LINE}{describe_progress(count)}")
                sys.stderr.flush()
            yield item
    finally:
        erase_progress()
