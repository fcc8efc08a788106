"""Find where a code ends within one line of one cell.

In doubt this takes too much, since the valid front of a broken code must never pass for the code.
Whether a text has a code's shape is always decided by the lark grammar.
"""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from railcode.freetext.mentions import MentionFinder, build_patterns
from railcode.rules import Rulebook
from railcode.support.limits import CODE_CHARACTERS
from railcode.syntax.shapes import UNKNOWN_WORD, parse_shape
from railcode.words import ITEM, fold, tokenize, word_lists

# Brackets, quotes, arrows and list marks end a code, and so do scripts with no space after a word.
_ENDS = r"""\s,;:|@\\()\[\]{}<>"'`«»‘-„•←-⇿\u2e80-\ud7ff"""
# A comma is part of a code only inside a number that follows a separator: 22,5.
_WORD = re.compile(rf"(?:(?<![^-/\s])[0-9]+,(?=[0-9])|(?![-=]+>)[^{_ENDS}])+")
_GAP = re.compile(r"(?: *[-+/] *| +)(?=\w)")
_NEXT_WORD = re.compile(r" +([^\W\d]{2,}|[X×] ?[0-9])")
_NEXT_SEPARATOR = re.compile(r" ?[-+/] ?\w")
_TRAILING_MARKS = re.compile(r"(?<!\.)[.!?*_/]$|[!?*_]+$")
_BRACKET = re.compile(r"( ?)[(\[] ?([^()\[\]]{1,20}?) ?[)\]]")
_OPTIONAL_SEGMENTS = frozenset({"OPTION", "FITTING_OR_GRADE", "COATING", "RAIL_MOUNTING", "ROMAN"})
_TIMES = re.compile(r"[0-9]{1,3} ?[X×] ")
_SMALL_NUMBER = re.compile(r"[0-9]{1,3}")
_COUNT_OR_PRICE = re.compile(r"[0-4]|[0-9]+[.,][0-9]{2}")  # neither is an end distance
_BEFORE_A_QUANTITY = re.compile(r"(?:(?<![a-z])[*×x]|[-/=]) ?(?=[0-9])")
_LONGEST_SYMBOL, _LONGEST_NUMBER = 3, 5  # characters, as in FCR and 1000L
_LONGEST_OPTIONS = 4  # MFZZ
_LONGEST_QUANTITY = 16  # characters
_LONE_NUMERALS = ("I", "V", "X")  # likelier to be an axis or a tick than a number of rails

Spacing = Literal["tight", "dashes", "spaces"]  # SBG25FL-K1, SBG 25FL - K1, or SBG25FL K1


class _NextWord(NamedTuple):
    """A word that may be the next part of a code, and the gap before it."""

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
    def may_be_a_segment(self) -> bool:
        """Whether it is short or has a hyphen, and so is likelier a segment than prose."""
        longest = _LONGEST_SYMBOL if self.text.isalpha() else _LONGEST_NUMBER
        return self.is_known or len(self.text) <= longest or "-" in self.text

    def extends_whole_code(self, spacing: Spacing) -> Literal["yes", "if whole", "no"]:
        """Decide whether it belongs to a code that is whole without it."""
        is_quantity = bool(_SMALL_NUMBER.fullmatch(self.text)) and not self.separator_follows
        # A hyphen with a space on one side only is a typo, and not a dash between phrases.
        if self.has_separator and (self.gap[0] != " " or self.gap[-1] != " "):
            return "no" if self.is_lower_case and not self.is_known else "yes"
        if self.is_lower_case and (self.prose_follows or not self.is_known):
            return "no"
        if self.has_separator:
            return "yes" if self._continues_after_dash(spacing, is_quantity) else "no"
        if self.gap != " " or (self.prose_follows and (len(self.text) == 1 or is_quantity)):
            return "no"  # the next column, "X axis" or "2 pcs"
        if spacing == "tight" and _COUNT_OR_PRICE.fullmatch(self.text):
            return "no"
        if not self.is_known or (spacing != "spaces" and self.text in _LONE_NUMERALS):
            return "no"
        return "yes" if spacing == "spaces" else "if whole"

    def _continues_after_dash(self, spacing: Spacing, is_quantity: bool) -> bool:
        may_be_meant = not is_quantity and self.text != "X"
        if self.prose_follows:
            return self.is_known and may_be_meant and (spacing == "dashes" or len(self.text) > 1)
        return spacing == "dashes" or (self.may_be_a_segment and may_be_meant)


class EdgeFinder:
    """Finds the end of a code that starts at a given place."""

    def __init__(self, rulebook: Rulebook, mentions: MentionFinder) -> None:
        words, letters = build_patterns(rulebook), rulebook.vocabulary.preload_letters
        self._vocabulary, self._mentions = rulebook.vocabulary, mentions
        self._mistyped_segment = re.compile(rf"(?:{letters})\w\b|[0-9]\w?[A-Z]{{2}}")
        names = f"(?:{words.series}|{words.bellows}|{words.tape}|{words.cap})"
        self._next_code = re.compile(rf"[-+/&](?={names} ?[0-9])")

    def is_whole(self, text: str) -> bool:
        """Return whether normalized text has the shape of an order code, valid or not."""
        found = parse_shape(self._vocabulary.scan(text)[1])
        return found is not None and found.kind != "model"

    def is_known(self, text: str) -> bool:
        """Return whether normalized text is made only of the words of a code."""
        return UNKNOWN_WORD not in self._vocabulary.scan(text)[1]

    def find_end(self, text: str, cased: str, start: int, limit: int) -> int:
        """Return where the code that starts at `start` ends, at `limit` at the latest.

        `text` is normalized, and `cased` is the same with its small letters.
        """
        end = self._take_words(text, cased, start, min(start + CODE_CHARACTERS + 2, limit))
        if self.is_whole(text[start:end]):
            return end
        for mark in _BEFORE_A_QUANTITY.finditer(cased, start, end):  # as in -2EA or x2
            code = text[start : mark.start()].rstrip()
            if not self.is_whole(code):
                continue
            tokens = tokenize(ITEM + cased[mark.start() : min(end + _LONGEST_QUANTITY, limit)])
            first = next(each for each in tokens if each.kind not in ("item", "mark"))
            if first.kind == "quantity":
                return start + len(code)
        return end

    def _take_words(self, text: str, cased: str, start: int, limit: int) -> int:
        """Take one word after another for as long as they belong to the code."""
        words = self._list_words(text, cased, start, limit)
        first = next(words, None)
        end = first.end if first else start
        spacing: Spacing = "tight"
        for word in words:
            if not self.is_whole(text[start:end]):
                if not self._continues_partial_code(word):
                    break
                if word.has_separator:
                    spacing = "dashes"
                elif spacing == "tight" and self._vocabulary.scan(text[start:end])[0][2:]:
                    spacing = "spaces"  # a space between series, size and type does not count
                end = word.end
                continue
            verdict = word.extends_whole_code(spacing)
            if verdict == "no" and not self._is_mistyped_option(word):
                break
            if verdict != "if whole" or self.is_whole(text[start : word.end]):
                end = word.end
        if (bracket := _BRACKET.match(text, end, limit)) and self._holds_options(*bracket.groups()):
            return bracket.end()
        marks = _TRAILING_MARKS.search(text[start:end])
        return end - len(marks[0]) if marks else end

    def _continues_partial_code(self, word: _NextWord) -> bool:
        if word.has_separator:
            return word.may_be_a_segment
        return word.gap == " " and (word.is_known or bool(self._mistyped_segment.match(word.text)))

    def _list_words(self, text: str, cased: str, start: int, limit: int) -> Iterator[_NextWord]:
        """Yield the words from `start` on, up to the next item or column."""
        position, gap = start, ""
        while word := _WORD.match(text, position, limit):
            next_code = self._next_code.search(text, position, word.end())
            end = next_code.start() if next_code else word.end()
            bare = _TRAILING_MARKS.sub("", text[position:end])
            following = _NEXT_WORD.match(text, end, limit)
            yield _NextWord(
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
            if next_code or not between or self._starts_something_else(text, between.end()):
                return
            if text[end - 1] == "." and self.is_whole(text[start : end - 1]):
                return  # the sentence ends here
            if text[end - 1] == "-" and text.startswith("  ", end):
                return  # the code is wrapped, and this is the next column
            gap_start = end - 1 if text[end - 1] in "-+/" else end
            position, gap = between.end(), text[gap_start : between.end()]

    def _starts_something_else(self, text: str, position: int) -> bool:
        """Return whether the next item starts here, or the maker's name, or a word for a guide."""
        count, word = _TIMES.match(text, position), _WORD.match(text, position)
        name = word[0] if word else ""
        is_label = (
            name in self._vocabulary.symbols["maker"] or fold(name) in word_lists().guide_nouns
        )
        is_label = is_label or text.startswith(("QTY", "Q'TY"), position)
        return is_label or self._mentions.starts_code(text, count.end() if count else position)

    def _holds_options(self, gap: str, inside: str) -> bool:
        """Tell `(ZZ)`, which changes the order, from `(X)` or a spaced `(R)`, which name a side."""
        words, shape = self._vocabulary.scan(inside.replace(",", " "))
        if shape == ("NUMBER", "SLASH", "NUMBER"):
            return not gap
        is_label = inside in _LONE_NUMERALS or (bool(gap) and len(inside) == 1)
        return bool(words) and _OPTIONAL_SEGMENTS.issuperset(shape) and not is_label

    def _is_mistyped_option(self, word: _NextWord) -> bool:
        """Return whether a word after one space starts like an option, as MFZ does."""
        is_short = word.gap == " " and len(word.text) <= _LONGEST_OPTIONS and not word.is_lower_case
        return is_short and self._vocabulary.scan(word.text)[1][:1] == ("OPTION",)
