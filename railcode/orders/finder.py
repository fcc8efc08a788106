"""Finding order codes in free text.

This decides only where a code starts and ends; `check` reads it. When in doubt it takes too much,
since the valid front of a broken code must never pass for the code.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from railcode.diagnostics import INCOMPLETE_CODE, SYNTAX, Span
from railcode.limits import CODE_CHARACTERS
from railcode.rules import Rulebook
from railcode.syntax import read
from railcode.syntax.recovery import STRAY
from railcode.syntax.spelling import origins, plain

# Brackets, quotes and list marks end a code, and so do scripts that put no space after a word.
_ENDS = r"""\s,;:|()\[\]{}<>"'`«»‘-„\u2e80-\ud7ff"""
# A comma is part of a code only inside a number that follows a separator: 22,5.
_WORD = re.compile(rf"(?:(?<![^-/\s])[0-9]+,(?=[0-9])|[^{_ENDS}])+")
_GAP = re.compile(r"[ \t]*(?P<separator>[-+/])[ \t]*(?:\n *)?(?=\w)|\s+(?=\w)")
_LINK = re.compile(r"://|\bWWW\.|\w@\w+[\w.-]*\.\w|\\|^\.{0,2}/|\.[A-Z]{2,}/")
_FILE_NAME = re.compile(
    r"\.(?:PDF|STE?P|IGE?S|D[XW][FG]|SLD[A-Z]{3}|IPT|IAM|PRT|STL|X_T|CAT[A-Z]+|JPE?G|PNG|GIF|SVG|"
    r"TIFF?|XLS[XM]?|ODS|CSV|DOCX?|TXT|XML|JSON|HTML?|ZIP|MSG|EML)\b"
)
_PROSE_FOLLOWS = re.compile(r" +(?:[^\W\d]{2}|[X×] ?[0-9])")
_TRAILING_MARKS = re.compile(r"(?<!\.)[.!?*_/]$|[!?*_]+$")
_MISTYPED_SEGMENT = re.compile(r"K\w\b|[0-9]\w?[A-Z]{2}")
_LETTER = r"[A-Z0-9$\u00c0-\u052f]"  # or digit, in the scripts that look-alikes come from
_LOOK_BACK = 300
_SIGNS_OF_A_CODE = (
    r"(?:[-+ 0-9]|{types})K ?[0-9IL](?![A-Z]{{2}})|[0-9] ?(?:{types})\b|[-+] ?[0-9]{{2,}} ?L\b"
)


class _Piece(NamedTuple):
    """A word that may be the next part of a code."""

    end: int
    word: str
    gap: str
    prose_follows: bool

    @property
    def has_separator(self) -> bool:
        return any(mark in self.gap for mark in "-+/")

    @property
    def is_attached(self) -> bool:
        """A hyphen with a space on one side only is a slip, not a dash between phrases."""
        return self.has_separator and (self.gap[0] != " " or self.gap[-1] != " ")

    @property
    def may_be_a_typo(self) -> bool:
        """A short word, or one with a digit, is likelier a mistyped segment than prose."""
        return len(self.word) <= len("FCR" if self.word.isalpha() else "1000L")


class Finder:
    def __init__(self, rulebook: Rulebook) -> None:
        catalog, symbols = rulebook.catalog, rulebook.vocabulary.symbols
        self._vocabulary = rulebook.vocabulary
        series = "|".join(sorted(symbols["series"], key=len, reverse=True))
        near = "|".join(
            sorted({each for name in symbols["series"] for each in _one_slip_from(name)})
        )
        sizes = "|".join(sorted({f"0?{rail.size}" for rail in catalog.rails}))
        types = "|".join(sorted(symbols["block_type"], key=len, reverse=True))
        bellows, tape, cap = ("|".join(symbols[f]) or "(?!)" for f in ("bellows", "tape", "cap"))
        fittings = [name for name in symbols["grease_fitting"] if name[0].isalpha()]
        foreign = [
            p for row in catalog.other_products if row.is_rail for p in row.prefixes if p[2:]
        ]
        sure = "|".join(
            [
                rf"(?:{series}) ?-? ?(?:{sizes})(?: ?[-+] ?[0-9]|[A-Z]|[0-9]{{1,2}}K)",
                *(re.escape(b.model) + r"\b" for b in catalog.blocks if b.block_type is None),
                rf"(?:{bellows}) ?[0-9]{{2}} ?[A-Z]{{0,2}} ?- ?[0-9]+ ?/",
                rf"(?:{tape}) ?(?:{sizes}) ?[A-Z]? ?- ?[0-9]{{2}}",
                rf"(?:{cap}) ?(?:{sizes})\b(?![-.,/]\w)",
                *(rf"{name}\b(?![-.,/]\w)" for name in fittings if len(name) > len("S1N")),
                rf"(?:{'|'.join(foreign) or '(?!)'})[0-9]{{2}}[A-Z]",
            ]
        )
        start = rf"(?:(?<!{_LETTER})|(?<=[0-9]X)|(?<=SBC))"
        self._start = re.compile(
            rf"{start}(?:(?P<sure>{sure})|(?:{near})[- ]?\w?[0-9]|(?:{series})\w*-)"
        )
        self._next_code = re.compile(
            rf"[-+/&](?=(?:{series}|{bellows}|{tape}|{cap}) ?[0-9]{{1,2}})"
        )
        self._signs = re.compile(_SIGNS_OF_A_CODE.format(types=types or "(?!)"))
        self._alone = {
            *fittings,
            *(rail.model for rail in catalog.rails),
            *(f"{block.series}{block.size:02d}" for block in catalog.blocks),
            *(row.model for row in (*catalog.bellows, *catalog.tapes)),
        }

    def spans(self, text: str) -> list[Span]:
        """Where each code, or near miss of one, stands in the text."""
        tidy = plain(text)
        if tidy.replace(" ", "") in self._alone:
            return [(len(text) - len(text.lstrip()), len(text.rstrip()))]
        found = list(self._spans(tidy))
        if text.isascii() or not found:
            return found
        origin = origins(text)
        return [(origin[start], origin[end - 1] + 1) for start, end in found]

    def _spans(self, text: str) -> Iterator[Span]:
        position = 0
        while match := self._start.search(text, position):
            start = match.start()
            end = self._end(text, start)
            is_code = match["sure"] or self._signs.search(text, start, end)
            if is_code and not _is_in_a_link_or_file_name(text, start, end):
                yield start, end
            position = max(end, start + 1) if is_code else match.end()

    def _end(self, text: str, start: int) -> int:
        pieces = self._pieces(text, start)
        end = tried = next(pieces).end
        is_loose = False  # it has spaces between its segments, so more may follow that way
        for piece in pieces:
            if not self._is_whole(text[start:end]):
                if not self._fills_a_gap(piece):
                    break
                is_past_the_size = bool(self._vocabulary.scan(text[start:end])[0][2:])
                is_loose = is_loose or piece.has_separator or is_past_the_size
                end = tried = piece.end
            elif self._may_extend(piece, is_loose=is_loose):
                tried = piece.end
                if is_loose or piece.is_attached or self._is_whole(text[start:tried]):
                    end = tried
            else:
                break
        marks = _TRAILING_MARKS.search(text[start:end])
        return end - len(marks[0]) if marks else end

    def _pieces(self, text: str, start: int) -> Iterator[_Piece]:
        position, gap = start, ""
        limit = min(start + CODE_CHARACTERS + 2, len(text))
        while word := _WORD.match(text, position, limit):
            joined = self._next_code.search(text, position, word.end())
            end = joined.start() if joined else word.end()
            bare = _TRAILING_MARKS.sub("", text[position:end])
            yield _Piece(end, bare, gap, bool(_PROSE_FOLLOWS.match(text, end)))
            between = _GAP.match(text, end)
            if joined or not between or self._start.match(text, between.end()):
                return
            position, gap = between.end(), text[end - 1] * (text[end - 1] in "-+/") + between[0]

    def _fills_a_gap(self, piece: _Piece) -> bool:
        """Whether a word belongs to a code that is not yet whole."""
        is_known = self._is_known(piece.word)
        if piece.has_separator:
            return is_known or piece.may_be_a_typo or "-" in piece.word
        return "\n" not in piece.gap and (is_known or bool(_MISTYPED_SEGMENT.match(piece.word)))

    def _may_extend(self, piece: _Piece, *, is_loose: bool) -> bool:
        """Whether a word may belong to a code that is whole without it."""
        word, is_known = piece.word, self._is_known(piece.word)
        if piece.is_attached:
            return is_known or piece.may_be_a_typo
        if is_loose and piece.has_separator:
            is_prose = piece.prose_follows and (word == "X" or word.isdigit() or not is_known)
            return (is_known or piece.may_be_a_typo) and not is_prose
        if piece.prose_follows and (len(word) == 1 or word.isdigit()):
            return False  # X axis, 2 pcs
        is_near = piece.has_separator or piece.gap == " "
        return is_known and is_near and (is_loose or word not in ("I", "V", "X"))

    def _is_known(self, word: str) -> bool:
        return STRAY not in self._vocabulary.scan(word)[1]

    def _is_whole(self, text: str) -> bool:
        reading = read(text, self._vocabulary)
        is_readable = all(fault.rule not in (SYNTAX, INCOMPLETE_CODE) for fault in reading.faults)
        return reading.code is not None and reading.code.kind != "model" and is_readable


def _one_slip_from(series: str) -> Iterator[str]:
    """Patterns for a series with one wrong, missing, extra or swapped character."""
    for index in range(len(series)):
        before, after = series[:index], series[index + 1 :]
        yield rf"{before}{_LETTER}?{after}"
        yield rf"{before}{_LETTER}{series[index:]}"
        yield before + after[:1] + series[index] + after[1:]
    yield rf"[5SЅ$][8BВΒPРΡ]{_LETTER}"  # several look-alikes at once


def _is_in_a_link_or_file_name(text: str, start: int, end: int) -> bool:
    before = re.split(r"[\s,;|()<>\"]", text[max(start - _LOOK_BACK, 0) : start])[-1]
    after = re.split(r"[\s,;|()<>\"]", text[end : end + _LOOK_BACK])[0]
    return bool(
        _LINK.search(before + text[start:end] + after) or _FILE_NAME.search(text[start:end] + after)
    )


@lru_cache(maxsize=16)
def finder_of(rulebook: Rulebook) -> Finder:
    return Finder(rulebook)
