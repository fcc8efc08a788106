"""Telling what a person typed into a marked copy's columns from what railcode wrote there.

Each row has a checksum of the texts that railcode wrote, so a change to any of them shows, in any
language and with any catalog. Copies from the first two releases have no checksum. Their problems
are recognised by the wordings in `marked_notes.txt`.
"""

import re
import zlib
from collections.abc import Mapping
from functools import cache, lru_cache
from pathlib import Path

_SUMMED = ("canonical", "problem", "suggestion", "quantity", "review")
_SENTENCES = ("problem", "review")
_CRC_DIGITS = 6
# For each summed column, its text's length and then its CRC, in hexadecimal.
_CHECKSUM = re.compile(rf"rc(?::(?:[0-9a-f]{{{_CRC_DIGITS + 1},}})?){{{len(_SUMMED)}}}")
_AROUND_A_NOTE = " ;,|"

_CODE = r"[A-Z]{2}[A-Z0-9./,+-]*"
_CODES = re.compile(rf"(?=.*[0-9]){_CODE}(?: \| {_CODE})*")
_QUANTITIES = re.compile(r"[-0-9.,?| ]+")
_BETWEEN_PROBLEMS = re.compile(r"; | \| ")
_LONGEST_PROBLEM = 600  # characters
# A value at the end of a wording must not run on into a note, so it has one of three shapes.
_LAST_VALUE = r"""(?x:
    ['"].*['"]  # a quotation
    | .*\([A-Z][^a-z]*\)  # choices that end with their symbols, such as (N, H, P)
    | \S+ (?:[ ] (?:  # a word, and then only figures, symbols, units and the words that list them
        \S*[0-9]\S* | [A-Z×/] | [FHS][A-Z]{1,3},? | mm? | kN
        | (?:or | and | oder | und | eller | och | 또는 | 및) (?=[ ])
    ))*
)"""


def compute_checksum(texts: Mapping[str, str]) -> str:
    """Return the checksum of a row's added texts, given by column. It is empty if they all are."""
    sums = [_sum_text(_normalize(texts[key])) for key in _SUMMED]
    return ":".join(("rc", *sums)) if any(sums) else ""


def is_checksum(text: str) -> bool:
    """Return whether a cell holds a row's checksum."""
    return bool(_CHECKSUM.fullmatch(text))


def find_notes(texts: Mapping[str, str], status: str | None) -> dict[str, str]:
    """Return what a person typed into each added column of a row, given their texts.

    `status` is the id of the word in the status column, or None if it holds no status word.
    """
    notes = {**texts, "status": ""} if status else dict(texts)
    if is_checksum(checksum := texts.get("checksum", "")):
        notes["checksum"] = ""
        for key, written in zip(_SUMMED, checksum.split(":")[1:], strict=True):
            notes[key] = _remove_written(texts.get(key, ""), written, is_prose=key in _SENTENCES)
    elif texts.get("status") and status != "not a rail code":
        notes |= _find_notes_by_wording(texts, is_valid=status == "valid")
    return notes


def _normalize(text: str) -> str:
    return " ".join(text.split())


def _sum_text(text: str) -> str:
    crc = zlib.crc32(text.encode(errors="replace")) % 16**_CRC_DIGITS
    return f"{len(text):x}{crc:0{_CRC_DIGITS}x}" if text else ""


def _remove_written(cell: str, written: str, *, is_prose: bool) -> str:
    """Return a cell without the text whose sum is `written`.

    Prose may have a note before or after it. A code or a figure that was added to is kept whole.
    """
    text = _normalize(cell)
    if _sum_text(text) == written:
        return ""
    if is_prose and written:
        length = int(written[:-_CRC_DIGITS], 16)
        for own, note in ((text[:length], text[length:]), (text[-length:], text[:-length])):
            if _sum_text(own) == written:
                return note.strip(_AROUND_A_NOTE)
    return cell


def _find_notes_by_wording(texts: Mapping[str, str], *, is_valid: bool) -> dict[str, str]:
    """Return the notes in a row with no checksum: whatever railcode could not have written."""
    shapes = {"canonical": _CODES, "quantity": _QUANTITIES}
    if not is_valid:
        shapes["suggestion"] = _CODES
    notes = {key: "" for key, shape in shapes.items() if shape.fullmatch(texts.get(key, ""))}
    if not is_valid:
        problems = _BETWEEN_PROBLEMS.split(texts.get("problem", ""))
        notes["problem"] = "; ".join(each for each in problems if not _is_released_problem(each))
    return notes


@lru_cache(maxsize=1024)
def _is_released_problem(text: str) -> bool:
    """Return whether a text has a released wording, perhaps after a code or a place."""
    return 0 < len(text) <= _LONGEST_PROBLEM and any(
        re.fullmatch(_build_pattern(phrases), text, re.DOTALL)
        for phrases in _load_wordings()
        if all(phrase in text for phrase in phrases)
    )


def _build_pattern(phrases: list[str]) -> str:
    *first, last = map(re.escape, phrases)
    if last:
        return "(?:.*: )?" + ".*".join((*first, last))
    return "(?:.*: )?" + ".*".join(first) + _LAST_VALUE


@cache
def _load_wordings() -> list[list[str]]:
    """Return each released wording as the phrases around its values."""
    lines = Path(__file__).with_suffix(".txt").read_text("utf-8").splitlines()
    return [line.split("{}") for line in lines if not line.startswith("#")]
