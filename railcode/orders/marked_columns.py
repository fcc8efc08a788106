"""The four columns that a marked copy adds, and how to recognise them when it is checked again.

A marked copy is the user's order with a verdict beside each row. A CSV copy holds the English ids,
which programs read. A workbook is for people, and shows them translated.
"""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path

from railcode.diagnostics import RailcodeError
from railcode.languages import FOLDER_VARIABLE
from railcode.messages import Message, current_locale, msg_in
from railcode.orders.lines import OrderLine, Unread
from railcode.resources import LOCALES

VERDICT_HEADERS: dict[str, Message] = {
    "status": msg_in("marked copy", "status"),
    "canonical": msg_in("marked copy", "canonical"),
    "problem": msg_in("marked copy", "problem"),
    "suggestion": msg_in("marked copy", "suggestion"),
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
_CONTEXT = "marked copy"

_FORMULA_ESCAPE = re.compile(r"\A'(?=\s*[-+=@])")  # a marked CSV has it before a formula


def find_verdict_columns(cells: Sequence[str]) -> int | None:
    """Return the index of the first added column, if the row has their headers in any language."""
    if len(cells) < len(VERDICT_HEADERS):
        return None
    candidates = _candidate_words()
    # A header has a space after it where an Excel table already had a column of its name.
    if candidates.keys().isdisjoint(map(str.rstrip, cells)):
        return None
    for start in range(len(cells) - len(VERDICT_HEADERS) + 1):
        texts = [cell.rstrip() for cell in cells[start : start + len(VERDICT_HEADERS)]]
        if all(text in candidates for text in texts) and all(map(_means, texts, VERDICT_HEADERS)):
            return start
    return None


def is_status(text: str) -> bool:
    """Return whether the text is one of the status words, in any language."""
    return text in STATUSES or any(_means(text, status) for status in STATUSES)


def _means(text: str, english: str) -> bool:
    """Return whether the text is this English word of a marked copy, or a translation of it."""
    if text == english:
        return True
    for path in _candidate_words().get(text, ()):
        words = _load_translated_words(path)
        # If the file cannot be parsed, it is enough that the text is among its marked-copy words.
        if words is None or words[english] == text:
            return True
    return False


def _candidate_words() -> dict[str, list[Path]]:
    return _index_po_files(current_locale().folders, os.environ.get(FOLDER_VARIABLE, ""))


@lru_cache(maxsize=8)
def _index_po_files(folders: tuple[Path, ...], variable: str) -> dict[str, list[Path]]:
    """Map each word that could be a header or a status to the .po files that mention it.

    This plain text search says which files are worth parsing. Every table row is looked up, and
    parsing all languages takes a fifth of a second, so only a translated marked copy pays for it.
    """
    index: dict[str, list[Path]] = {english: [] for english in (*VERDICT_HEADERS, *STATUSES)}
    for folder in (LOCALES, *folders, *map(Path, filter(None, variable.split(os.pathsep)))):
        for path in filter(Path.is_file, folder.glob("*.po")):
            paragraphs = path.read_text("utf-8", errors="replace").split("\n\n")
            relevant = "".join(each for each in paragraphs if _CONTEXT in each)
            for word in set(map(str.strip, relevant.split('"'))) - {
                "",
                *VERDICT_HEADERS,
                *STATUSES,
            }:
                index.setdefault(word, []).append(path)
    return index


@lru_cache(maxsize=32)
def _load_translated_words(path: Path) -> dict[str, str] | None:
    """Return a .po file's headers and statuses by their English text.

    Returns None if the file is broken, or if Babel is missing, as it may be in a light install.
    """
    from railcode.messages.translations import load_translations  # noqa: PLC0415 - rarely needed

    try:
        loaded = load_translations(path.stem, () if path.parent == LOCALES else (path.parent,))
    except (ImportError, OSError, RailcodeError, ValueError):
        return None
    return {
        each: (loaded.template((_CONTEXT, each)) or "").strip()
        for each in (*VERDICT_HEADERS, *STATUSES)
    }


def clear_earlier_verdicts(lines: Iterable[OrderLine | Unread]) -> Iterator[OrderLine | Unread]:
    """Yield the lines with the verdicts of an earlier check emptied.

    An old suggestion must not be read as an ordered code. Anything else that the user typed into
    those columns is kept.
    """
    sheet, start = None, None
    for line in lines:
        if not isinstance(line, OrderLine) or line.labels:
            yield line
            continue
        if (line.part, line.sheet) != sheet:
            sheet, start = (line.part, line.sheet), line.verdicts_at
        if (found := find_verdict_columns(line.cells)) is not None:
            start = found
        yield line if start is None else _clear_verdict(line._replace(verdicts_at=start), start)


def _clear_verdict(line: OrderLine, start: int) -> OrderLine:
    """Empty the four cells from `start`, if the first of them is a status word."""
    old = line.cells[start : start + len(VERDICT_HEADERS)]
    if not (old and is_status(old[0])):
        return line
    cells, typed = list(line.cells), list(line.typed)
    if line.delimiter:
        cells = [_FORMULA_ESCAPE.sub("", cell) for cell in cells]
    cells[start : start + len(old)] = [""] * len(old)
    if typed:
        typed[start : start + len(old)] = [("", "General")] * len(old)
    if start == 1 and not any(cells[1:]):  # the copy of a text, whose codes may run over lines
        return line._replace(cells=cells[:1], typed=typed[:1], layout="text")
    return line._replace(cells=cells, typed=typed)
