"""The columns that a marked copy adds: their heads, their status words, and how they are known.

CSV holds the ids, which programs read. A workbook is for people, and shows the texts.
"""

import os
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from railcode.diagnostics import RailcodeError
from railcode.languages import FOLDER_VARIABLE
from railcode.messages import Message, current_locale, msg_in
from railcode.resources import LOCALES

HEADS: dict[str, Message] = {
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
# The name that a marked xlsx gives to the columns, since a sheet may have no row for their heads.
RANGE_NAME = "railcode_verdicts"
_CONTEXT = "marked copy"


def heads_at(cells: Sequence[str]) -> int | None:
    """Return the index of the first added column, if the row has their headers in any language."""
    if len(cells) < len(HEADS):
        return None
    candidates = _candidate_words()
    # A header has a space after it where an Excel table already had a column of its name.
    if candidates.keys().isdisjoint(map(str.rstrip, cells)):
        return None
    for start in range(len(cells) - len(HEADS) + 1):
        texts = [cell.rstrip() for cell in cells[start : start + len(HEADS)]]
        if all(text in candidates for text in texts) and all(map(_means, texts, HEADS)):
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
    index: dict[str, list[Path]] = {english: [] for english in (*HEADS, *STATUSES)}
    for folder in (LOCALES, *folders, *map(Path, filter(None, variable.split(os.pathsep)))):
        for path in filter(Path.is_file, folder.glob("*.po")):
            paragraphs = path.read_text("utf-8", errors="replace").split("\n\n")
            relevant = "".join(each for each in paragraphs if _CONTEXT in each)
            for word in set(map(str.strip, relevant.split('"'))) - {"", *HEADS, *STATUSES}:
                index.setdefault(word, []).append(path)
    return index


@lru_cache(maxsize=32)
def _load_translated_words(path: Path) -> dict[str, str] | None:
    """Return a .po file's headers and statuses by their English text.

    Returns None if the file is broken, or if Babel is missing, as it may be in a light install.
    """
    from railcode.messages.translations import translations  # noqa: PLC0415 - rarely needed

    try:
        loaded = translations(path.stem, () if path.parent == LOCALES else (path.parent,))
    except (ImportError, OSError, RailcodeError, ValueError):
        return None
    return {each: (loaded.template((_CONTEXT, each)) or "").strip() for each in (*HEADS, *STATUSES)}
