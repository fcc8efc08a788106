"""Where a code ends within one line of one cell.

When in doubt this takes too much, since the valid front of a broken code must never pass for the
code. It goes by a code's shape alone; `check` reads it.
"""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from railcode.orders.search.mentions import Alphabet, Mentions
from railcode.orders.search.words import folded, known_words
from railcode.rules import Rulebook
from railcode.support.limits import CODE_CHARACTERS
from railcode.syntax.shapes import UNKNOWN_WORD, parse_shape

# Brackets, quotes, arrows and list marks end a code, and so do scripts with no space after a word.
_ENDS = r"""\s,;:|@\\()\[\]{}<>"'`«»‘-„•←-⇿\u2e80-\ud7ff"""
# A comma is part of a code only inside a number that follows a separator: 22,5.
_WORD = re.compile(rf"(?:(?<![^-/\s])[0-9]+,(?=[0-9])|(?![-=]+>)[^{_ENDS}])+")
_ALONE = re.compile(r"[A-Z0-9-]{1,60}(?=$|[,;] )")
_GAP = re.compile(r"(?: *[-+/] *| +)(?=\w)")
_NEXT_WORD = re.compile(r" +([^\W\d]{2,}|[X×] ?[0-9])")
_NEXT_SEPARATOR = re.compile(r" ?[-+/] ?\w")
_TRAILING_MARKS = re.compile(r"(?<!\.)[.!?*_/]$|[!?*_]+$")
_BRACKET = re.compile(r"( ?)[(\[] ?([^()\[\]]{1,20}?) ?[)\]]")
_OPTIONAL_SEGMENTS = frozenset({"OPTION", "FITTING_OR_GRADE", "COATING", "RAIL_MOUNTING", "ROMAN"})
_TIMES = re.compile(r"[0-9]{1,3} ?[X×] ")
_SMALL_NUMBER = re.compile(r"[0-9]{1,3}")
_COUNT_OR_PRICE = re.compile(r"[0-4]|[0-9]+[.,][0-9]{2}")  # neither is an end distance
# In text with its small letters: *2, x2, -2EA and - 2 pcs.
_QUANTITY = re.compile(
    r"(?<![a-z])[*×x] ?[0-9]+\b|(?:[-/=][0-9]{1,2}|(?: [-/=]|=) ?[0-9]+ ?)(?P<unit>[^\W\d]+)"
)


class _Word(NamedTuple):
    """A word that may be the next part of a code."""

    end: int
    text: str
    gap: str
    is_known: bool  # it is made of a code's words
    is_lower_case: bool  # while the code is not
    prose_follows: bool
    separator_follows: bool

    @property
    def has_separator(self) -> bool:
        return any(mark in self.gap for mark in "-+/")

    @property
    def is_attached(self) -> bool:
        """A hyphen with a space on one side only is a slip, not a dash between phrases."""
        return self.has_separator and (self.gap[0] != " " or self.gap[-1] != " ")

    @property
    def may_be_a_segment(self) -> bool:
        """A short word, or one with a digit or a hyphen, is likelier a segment than prose."""
        is_short = len(self.text) <= len("FCR" if self.text.isalpha() else "1000L")
        return self.is_known or is_short or "-" in self.text

    def fills_a_gap(self, mistyped_segment: re.Pattern[str]) -> bool:
        """Whether it belongs to a code that is not yet whole."""
        if self.has_separator:
            return self.may_be_a_segment
        return self.gap == " " and (self.is_known or bool(mistyped_segment.match(self.text)))

    def extends(self, style: str) -> Literal["yes", "if whole", "no"]:
        """Whether it belongs to a code that is whole without it, and written in that style."""
        is_quantity = bool(_SMALL_NUMBER.fullmatch(self.text)) and not self.separator_follows
        if self.is_attached:
            return "no" if self.is_lower_case and not self.is_known else "yes"
        if self.is_lower_case and (self.prose_follows or not self.is_known):
            return "no"
        if self.has_separator:
            return self._after_a_dash(is_quantity=is_quantity, is_spaced=style == "dashes")
        if self.gap != " " or (self.prose_follows and (len(self.text) == 1 or is_quantity)):
            return "no"  # the next column; X axis; 2 pcs
        if style == "tight" and _COUNT_OR_PRICE.fullmatch(self.text):
            return "no"
        if not self.is_known or (style != "spaces" and self.text in ("I", "V", "X")):
            return "no"
        return "yes" if style == "spaces" else "if whole"

    def _after_a_dash(self, *, is_quantity: bool, is_spaced: bool) -> Literal["yes", "no"]:
        if self.prose_follows:
            is_meant = self.is_known and not is_quantity and self.text != "X"
            return "yes" if is_meant and (is_spaced or len(self.text) > 1) else "no"
        if is_spaced:
            return "yes"
        return "yes" if self.may_be_a_segment and not is_quantity and self.text != "X" else "no"


class Edges:
    def __init__(self, rulebook: Rulebook, mentions: Mentions) -> None:
        abc, letters = Alphabet.of(rulebook), rulebook.vocabulary.preload_letters
        self._vocabulary = rulebook.vocabulary
        self._mentions = mentions
        self._mistyped_segment = re.compile(rf"(?:{letters})\w\b|[0-9]\w?[A-Z]{{2}}")
        names = f"(?:{abc.series}|{abc.bellows}|{abc.tape}|{abc.cap})"
        self._next_code = re.compile(rf"[-+/&](?={names} ?[0-9])")

    def is_whole(self, text: str) -> bool:
        """Whether plain text has the shape of an order code, valid or not."""
        shape = self._vocabulary.scan(text)[1]
        found = None if UNKNOWN_WORD in shape else parse_shape(shape)
        return found is not None and found.kind != "model"

    def end(self, text: str, cased: str, start: int, limit: int) -> int:
        """`text` is plain, and `cased` the same with its small letters. `limit` ends the cell."""
        alone = _ALONE.match(text, start, limit)
        end = alone.end() if alone else start
        if not alone or self._next_code.search(text, start, end):
            end = self._among_words(text, cased, start, min(start + CODE_CHARACTERS + 2, limit))
        return self._before_a_quantity(text, cased, start, end, limit)

    def _among_words(self, text: str, cased: str, start: int, limit: int) -> int:
        words = self._words(text, cased, start, limit)
        first = next(words, None)
        end = first.end if first else start
        style = "tight"
        for word in words:
            if not self.is_whole(text[start:end]):
                if not word.fills_a_gap(self._mistyped_segment):
                    break
                if word.has_separator:
                    style = "dashes"
                elif style == "tight" and self._vocabulary.scan(text[start:end])[0][2:]:
                    style = "spaces"  # one between series, size and block type sets no style
                end = word.end
            elif (verdict := word.extends(style)) == "no" and not self._is_mistyped_option(word):
                break
            elif verdict != "if whole" or self.is_whole(text[start : word.end]):
                end = word.end
        if (bracket := _BRACKET.match(text, end, limit)) and self._adds_segments(*bracket.groups()):
            return bracket.end()
        marks = _TRAILING_MARKS.search(text[start:end])
        return end - len(marks[0]) if marks else end

    def _before_a_quantity(self, text: str, cased: str, start: int, end: int, limit: int) -> int:
        for found in _QUANTITY.finditer(cased, start, min(end + len(" 9999 pieces"), limit)):
            counts = found["unit"] is None or folded(found["unit"]) in known_words().pieces
            code = text[start : found.start()].rstrip()
            is_inside = found.start() < end and counts and not self.is_whole(text[start:end])
            if is_inside and self.is_whole(code):
                return start + len(code)
        return end

    def _words(self, text: str, cased: str, start: int, limit: int) -> Iterator[_Word]:
        position, gap = start, ""
        while word := _WORD.match(text, position, limit):
            joined = self._next_code.search(text, position, word.end())
            end = joined.start() if joined else word.end()
            bare = _TRAILING_MARKS.sub("", text[position:end])
            following = _NEXT_WORD.match(text, end, limit)
            yield _Word(
                end,
                bare,
                gap,
                is_known=bool(gap) and self.is_known(bare),
                is_lower_case=cased[start].isupper() and any(map(str.islower, cased[position:end])),
                prose_follows=bool(
                    following and (" " in following[1] or not self.is_known(following[1]))
                ),
                separator_follows=bool(_NEXT_SEPARATOR.match(text, end, limit)),
            )
            between = _GAP.match(text, end, limit)
            if joined or not between or self._starts_an_item(text, between.end()):
                return
            if text[end - 1] == "-" and text.startswith("  ", end):
                return  # it is wrapped, and this is the next column
            gap_start = end - 1 if text[end - 1] in "-+/" else end
            position, gap = between.end(), text[gap_start : between.end()]

    def _starts_an_item(self, text: str, position: int) -> bool:
        count = _TIMES.match(text, position)
        return self._mentions.starts_a_code(text, count.end() if count else position)

    def _adds_segments(self, gap: str, inside: str) -> bool:
        """(ZZ) changes the order. An (X) or a spaced (R) is likelier to name an axis or a side."""
        words, shape = self._vocabulary.scan(inside.replace(",", " "))
        if shape == ("NUMBER", "SLASH", "NUMBER"):
            return not gap
        is_label = inside in ("I", "V", "X") or (bool(gap) and len(inside) == 1)
        return bool(words) and _OPTIONAL_SEGMENTS.issuperset(shape) and not is_label

    def is_known(self, word: str) -> bool:
        """Whether plain text is made of a code's words alone."""
        return UNKNOWN_WORD not in self._vocabulary.scan(word)[1]

    def _is_mistyped_option(self, word: _Word) -> bool:
        """Such as MFZ, after one space."""
        is_short = word.gap == " " and len(word.text) <= len("MFZZ") and not word.is_lower_case
        return is_short and self._vocabulary.scan(word.text)[1][:1] == ("OPTION",)
