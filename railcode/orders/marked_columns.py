"""The columns that a marked copy adds, and how to recognise them when it is checked again.

A marked copy is the user's order with a verdict beside each row. A CSV copy holds the English ids,
which programs read. A workbook is for people, and shows them translated.

The first four columns are known by standing together in their order, and older copies have no
others. Each of the rest has "railcode" in its header, so that no customer's column is taken for it.
"""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from pathlib import Path

from railcode.languages import FOLDER_VARIABLE
from railcode.messages import Message, current_locale, msg_in
from railcode.orders.lines import OrderLine, Unread
from railcode.orders.marked_notes import find_notes, is_checksum
from railcode.resources import LOCALES

VERDICT_HEADERS: dict[str, Message] = {
    "status": msg_in("marked copy", "status"),
    "canonical": msg_in("marked copy", "canonical"),
    "problem": msg_in("marked copy", "problem"),
    "suggestion": msg_in("marked copy", "suggestion"),
    # Translators: keep "railcode" in this header. It tells the column from the customer's own.
    "quantity": msg_in("marked copy", "railcode quantity"),
    # Translators: keep "railcode" in this header. It tells the column from the customer's own.
    "review": msg_in("marked copy", "railcode review"),
    # Translators: keep "railcode" in this header. It tells the column from the customer's own.
    "checksum": msg_in("marked copy", "railcode checksum"),
    # Translators: keep "railcode" in this header. It tells the column from the customer's own.
    "notes": msg_in("marked copy", "railcode notes"),
}
STATUSES: dict[str, Message] = {
    "valid": msg_in("marked copy", "valid"),
    "warning": msg_in("marked copy", "warning"),
    "invalid": msg_in("marked copy", "invalid"),
    "not a rail code": msg_in("marked copy", "not a rail code"),
    "unread": msg_in("marked copy", "unread"),
}
# The name that a marked xlsx gives to the columns, since a sheet may have no row for their headers.
RANGE_NAME = "railcode_verdicts"

VerdictColumns = Mapping[str, int]  # the index of each added column, by its key in VERDICT_HEADERS

_FIRST_FOUR = ("status", "canonical", "problem", "suggestion")
_NAMED = tuple(VERDICT_HEADERS)[len(_FIRST_FOUR) :]
_CHECKSUM_AT = list(VERDICT_HEADERS).index("checksum")
ENGLISH_HEADERS = {key: key for key in _FIRST_FOUR} | {key: f"railcode {key}" for key in _NAMED}
_KEYS = {english: key for key, english in ENGLISH_HEADERS.items()} | {key: key for key in STATUSES}

_PO_ENTRY = re.compile(
    r'^msgctxt "marked copy"\s+msgid "(.*)"\s+msgstr((?:\s*".*")+)', re.MULTILINE
)
_FORMULA_ESCAPE = re.compile(r"\A'(?=\s*[-+=@])")  # a marked CSV has it before a formula


class VerdictColumnTracker:
    """Tracks where an earlier check added its columns. Show it each line of a file in turn.

    The lines may have been through `clear_earlier_verdicts`. That empties the headers and checksums
    in `cells`, which are searched, but leaves them in `typed`, where the tracker still finds them.
    """

    def __init__(self) -> None:
        self.columns: VerdictColumns = {}  # empty if the sheet is no marked copy
        self.has_header = False
        self.words = _load_words(current_locale().folders, os.environ.get(FOLDER_VARIABLE, ""))
        self._sheet: tuple[str | None, str | None] | None = None

    def see(self, line: OrderLine) -> bool:
        """Take note of a line, and return whether it holds the headers of the added columns."""
        if (line.part, line.sheet) != self._sheet:
            self._sheet, self.columns, self.has_header = (line.part, line.sheet), {}, False
        is_marked = line.verdicts_at is not None and line.typed
        values = [str(value) for value, _ in line.typed] if is_marked else line.cells
        if found := _find_headers(values, self.words):
            self.columns, self.has_header = found, True
        elif not self.has_header and (added := _find_without_headers(values, line.verdicts_at)):
            self.columns = {**self.columns, **added}
        return bool(found)


def _find_headers(cells: Sequence[str], words: Mapping[str, str]) -> VerdictColumns:
    """Return the added columns if the row has their headers, in any language."""
    if len(cells) < len(_FIRST_FOUR):
        return {}
    # A header has a space after it where an Excel table already had a column of its name.
    if words.keys().isdisjoint(map(str.rstrip, cells)):
        return {}
    keys = [words.get(cell.rstrip()) for cell in cells]
    for start in range(len(keys)):
        if tuple(keys[start : start + len(_FIRST_FOUR)]) == _FIRST_FOUR:
            named = {key: keys.index(key) for key in _NAMED if key in keys}
            return _number_from(start, _FIRST_FOUR) | named
    return {}


def _find_without_headers(values: Sequence[str], start: int | None) -> VerdictColumns:
    """Return the added columns of a row with no headers above it, going by its checksum.

    `start` is the first of them, if the workbook names it.
    """
    columns = {} if start is None else _number_from(start, _FIRST_FOUR)
    # In an ordinary order only a row's end is searched, where no more than notes can follow.
    for index in range(max(len(values) - 2 if start is None else start, _CHECKSUM_AT), len(values)):
        if is_checksum(values[index]):
            return _number_from(index - _CHECKSUM_AT, list(VERDICT_HEADERS)) | columns
    return columns


def _number_from(start: int, keys: Sequence[str]) -> dict[str, int]:
    return {key: index for index, key in enumerate(keys, start)}


@lru_cache(maxsize=8)
def _load_words(folders: tuple[Path, ...], variable: str) -> dict[str, str]:
    """Map the headers and statuses of every language to their keys.

    The .po files are searched as plain text. Every order needs these words, parsing all languages
    takes a fifth of a second, and a light install has no Babel.
    """
    words = {}
    for folder in (LOCALES, *folders, *map(Path, filter(None, variable.split(os.pathsep)))):
        for path in filter(Path.is_file, folder.glob("*.po")):
            for english, quoted in _PO_ENTRY.findall(path.read_text("utf-8", errors="replace")):
                word = "".join(re.findall('"(.*)"', quoted)).strip()
                if word and english in _KEYS:
                    words[word] = _KEYS[english]
    return words | _KEYS


def is_annotation(line: OrderLine) -> bool:
    """Return whether a line is a sheet's comment or text box, and not one of its rows."""
    return line.sheet is not None and any(
        mark.aside in ("comment", "text box") for mark in (line.marks or {}).values()
    )


def clear_earlier_verdicts(lines: Iterable[OrderLine | Unread]) -> Iterator[OrderLine | Unread]:
    """Yield the lines without the texts that an earlier check wrote.

    An old suggestion must not be read as an ordered code, nor an old quantity as the customer's.
    What a person typed into those columns stays, since it may change the order.
    """
    tracker = VerdictColumnTracker()
    for line in lines:
        if not isinstance(line, OrderLine) or line.labels:
            yield line
        elif tracker.see(line):
            yield _clear_headers(line, tracker.columns)
        else:
            is_marked = tracker.columns and not is_annotation(line)
            yield _clear_verdict(line, tracker) if is_marked else line


def _clear_headers(line: OrderLine, columns: VerdictColumns) -> OrderLine:
    """Return the header row with the customer's headers alone."""
    cells = ["" if index in columns.values() else cell for index, cell in enumerate(line.cells)]
    typed = _get_typed(line)
    return _restore_text(line._replace(cells=cells, typed=typed, verdicts_at=columns["status"]))


def _get_typed(line: OrderLine) -> Sequence[tuple[object, str]]:
    return line.typed or [(cell, "General") for cell in line.cells]


def _clear_verdict(line: OrderLine, tracker: VerdictColumnTracker) -> OrderLine:
    """Return the row with only a person's notes in the added columns."""
    cells, marks = list(line.cells), dict(line.marks or {})
    typed = list(line.typed if tracker.has_header else _get_typed(line))
    if line.delimiter:
        cells = [_FORMULA_ESCAPE.sub("", cell) for cell in cells]
    columns = {key: index for key, index in tracker.columns.items() if index < len(cells)}
    texts = {key: cells[index] for key, index in columns.items()}
    status = tracker.words.get(texts.get("status", "").strip())
    notes = find_notes(texts, status if status in STATUSES else None)
    for key, index in columns.items():
        if (note := notes[key]) != cells[index]:
            cells[index] = note
            marks.pop(index, None)
            if typed and key != "checksum":
                typed[index] = (note, "General")
    line = line._replace(
        cells=cells, typed=typed, marks=marks or None, verdicts_at=tracker.columns["status"]
    )
    return _restore_text(line) if tracker.has_header else line


def _restore_text(line: OrderLine) -> OrderLine:
    """Turn a row of a text's copy back into a line of text, whose code may run on into the next."""
    if line.verdicts_at != 1 or any(line.cells[1:]):
        return line
    return line._replace(cells=line.cells[:1], layout="text")
