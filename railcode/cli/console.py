"""Standard output and error: colour on a terminal only, and no failure on an old console."""

import codecs
import contextlib
import io
import os
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Iterable
from typing import Any

import click

from railcode.messages import Text
from railcode.messages.formatting import columns

_ASCII_STAND_INS = {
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
_WIDEST = 100
_SECOND_HALF = "\0"  # of a wide letter, since textwrap counts letters and not columns


def prepare() -> None:
    codecs.register_error("railcode", _stand_in)
    sys.stdin = sys.stdin or io.TextIOWrapper(io.BytesIO())
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # the caller closed it
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="railcode")


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    character = error.object[error.start]
    base = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _ASCII_STAND_INS.get(character, base or "?"), error.start + 1


def use_utf8() -> None:
    """JSON and CSV are for programs, so they are UTF-8 whatever the console is."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="")


def abandon_output() -> None:
    """Keep Python from failing again when it flushes standard output at exit."""
    with contextlib.suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def paint(text: Text, **style: Any) -> str:
    is_wanted = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return click.style(str(text), **style) if is_wanted and sys.stdout.isatty() else str(text)


def say(*lines: Text) -> None:
    sys.stdout.write("".join(f"{line}\n" for line in lines))


def say_json(model: Any) -> None:
    use_utf8()
    say(model.model_dump_json())


def tell(message: Text) -> None:
    """Progress and summaries, which are not results."""
    sys.stdout.flush()
    with contextlib.suppress(OSError):
        print(message, file=sys.stderr)  # noqa: T201


def print_error(message: Text) -> None:
    with contextlib.suppress(OSError):
        for line in str(message).splitlines():
            print(f"railcode: {line}", file=sys.stderr)  # noqa: T201


def wrapped(text: str, first: str = "", rest: str | None = None) -> list[str]:
    """Lines that fit the terminal. In a pipe nothing is wrapped, so that grep finds it whole."""
    if not sys.stdout.isatty():
        return [first + text]
    width = min(shutil.get_terminal_size().columns, _WIDEST)
    indent = " " * columns(click.unstyle(first))
    lines = textwrap.wrap(
        "".join(c + _SECOND_HALF if columns(c) > 1 else c for c in text),
        max(width, len(indent) + 20),
        initial_indent=indent,
        subsequent_indent=indent if rest is None else rest,
        break_on_hyphens=False,
    )
    top, *others = [line.replace(_SECOND_HALF, "") for line in lines] or [""]
    return [first + top.lstrip(), *others]


def padded(text: Text, width: int, *, right: bool = False) -> str:
    """Filled with spaces to a width in the terminal's columns."""
    worded = str(text)
    spaces = " " * (width - columns(worded))
    return spaces + worded if right else worded + spaces


def widest(texts: Iterable[Text]) -> int:
    return max(columns(str(text)) for text in texts)


def table(
    rows: Iterable[Iterable[Text]], indent: str = "  ", right: tuple[int, ...] = ()
) -> list[str]:
    """Rows in aligned columns. The last column wraps."""
    texts = [[str(cell) for cell in row] for row in rows]
    widths = [widest(column) for column in zip(*texts, strict=True)]
    lines = []
    for row in texts:
        cells = [
            padded(cell, width, right=index in right)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        ]
        front = indent + "".join(f"{cell}  " for cell in cells[:-1])
        if len(row) - 1 in right:
            lines.append(front + cells[-1])
        else:
            lines += wrapped(row[-1], front)
    return [line.rstrip() for line in lines]


def spaced(sections: list[list[str]]) -> list[str]:
    """The sections that are not empty, with a blank line between them."""
    return [line for section in sections if section for line in ("", *section)][1:]
