"""Find where part numbers start in a text, and what is written around them.

Quantities, lengths and ordinary words are read by `railcode.words`, as for every other text. Only
brands and end distances are particular to the makers.
"""

import difflib
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from railcode.makers import rows
from railcode.makers.library import WORD_CHARACTER, Library, Maker
from railcode.makers.parser import UNREAD, TaggedWord
from railcode.support.patterns import build_alternation
from railcode.words import Token, tokenize, word_lists, words_in

_BEFORE = rf"(?<!{WORD_CHARACTER})"
_AFTER = rf"(?!{WORD_CHARACTER})"
_REST_OF_A_NUMBER = r"[A-Z0-9]*(?:[-+/][A-Z0-9]+)*"
_END = r"[1-9][0-9]?(?:[.,][0-9]{1,2})?(?: ?MM)?"
_END_DISTANCES = re.compile(
    rf"(?:((?:{_BEFORE}[GE](?:1/[GE]2)? ?[=:] ?|(?<=[-(])){_END})/({_END})"  # -15/35
    rf"|({_BEFORE}[GE]1? ?[=:] ?{_END})(?:[ ,;/]+([GE]2 ?[=:] ?{_END}))?)"  # G1=15 G2=35
    rf"{_AFTER}(?![.,/][0-9])"
)
_SECOND_END = re.compile(rf"{_BEFORE}[GE]2 ?[=:] ?{_END}")  # which is not HIWIN's option E2
_COUNT_AND_STEEL = re.compile(r"[0-9]+ ?M")  # in THK's numbers, and so no length in metres
_ONE_LETTER_UNIT = re.compile(r"[0-9] ?[A-WYZ]$")  # likelier a symbol than "4 u"
_LEAST_SIMILARITY = 0.75  # of a misspelt brand
_SHORTEST_MISSPELT_BRAND = 4


class Opening(NamedTuple):
    """The letters and size that start a number. For one with no figures, it is the whole number."""

    maker: Maker
    start: int
    end: int
    without_figures: rows.WithoutFigures | None = None


class Surroundings:
    """Finds brands and the starts of part numbers in normalized text."""

    def __init__(self, library: Library) -> None:
        self.library = library
        self._makers = {prefix: maker for maker in library.makers for prefix in maker.prefixes}
        self._without_figures = [
            (maker, each, re.compile(f"(?:{each.pattern}){_REST_OF_A_NUMBER}"))
            for maker in library.makers
            for each in maker.manifest.without_figures
        ]
        brand = build_alternation(library.brands)
        pieces = build_alternation(word.upper() for word in word_lists().pieces if word[1:])
        prefix = build_alternation(" ?".join(letters) for letters in self._makers)
        other = build_alternation(each.pattern for _, each, _ in self._without_figures)
        self._opening = re.compile(
            rf"{_BEFORE}(?:{brand}|[0-9]{{1,4}}(?:X|{pieces})|[0-9]{{1,2}})?"
            rf"(?P<name>(?P<prefix>{prefix})(?: ?- ?| )?[0-9]{{1,3}}(?![0-9])|{other})"
        )
        self.brand = re.compile(rf"{_BEFORE}{brand}{_AFTER}")

    def find_openings(self, text: str) -> list[Opening]:
        """List each place where a part number may start."""
        found: list[Opening] = []
        position = 0
        while match := self._opening.search(text, position):
            start = match.start("name")
            if match["prefix"]:
                maker = self._makers[match["prefix"].replace(" ", "")]
                found.append(Opening(maker, start, match.end()))
            else:
                found.append(
                    next(
                        Opening(maker, start, whole.end(), row)
                        for maker, row, pattern in self._without_figures
                        if (whole := pattern.match(text, start))
                    )
                )
            position = found[-1].end
        return found

    def find_maker(self, word: str) -> Maker | None:
        """Return the maker whose brand this word is, even if it is misspelt."""
        brands = self.library.brands
        swapped = [brand for brand in brands if sorted(brand) == sorted(word)]
        is_long = len(word) >= _SHORTEST_MISSPELT_BRAND
        alike = difflib.get_close_matches(word, brands, 1, _LEAST_SIMILARITY) if is_long else []
        return next((brands[brand] for brand in swapped + alike), None)


@lru_cache(maxsize=4)
def get_surroundings(library: Library) -> Surroundings:
    """Return the compiled patterns for a library's makers."""
    return Surroundings(library)


def find_end_distances(text: str) -> list[TaggedWord]:
    """Find `G1=15 G2=35`, `E=15` and `-15/35`. Each word's text is its figure."""
    words = [
        TaggedWord("end_distance", *match.span(group), re.split("[=:]", written)[-1])
        for match in _END_DISTANCES.finditer(text)
        for group, written in enumerate(match.groups(), start=1)
        if written
    ]
    return words + [TaggedWord(UNREAD, *match.span(), "") for match in _SECOND_END.finditer(text)]


def find_figures(cased: str) -> Iterator[tuple[TaggedWord, bool]]:
    """Yield the quantities and lengths of a text, each with whether it may be in a part number.

    A word's text is its value. A stroke or an unclear length is yielded as not understood.
    """
    tokens = tokenize(cased)
    for token, following in zip_longest(tokens, tokens[1:]):
        typed, value = cased[token.start : token.end], token.value
        is_clear = isinstance(value, int) and value > 0
        if token.kind == "other length" or (token.kind == "length" and not value):
            yield TaggedWord(UNREAD, token.start, token.end, ""), False
        elif token.kind == "length" and value and not _COUNT_AND_STEEL.fullmatch(typed):
            is_plain = re.sub(r"\D", "", typed) == str(value) and not re.search("[.,]", typed)
            yield TaggedWord("length_mm", token.start, token.end, str(round(value))), is_plain
        elif _is_quantity(token, following) and not _ONE_LETTER_UNIT.search(typed):
            field = "quantity" if is_clear else "filler"  # "2-3 pcs" changes no replacement
            yield TaggedWord(field, token.start, token.end, str(value)), False


def _is_quantity(token: Token, following: Token | None) -> bool:
    """Return whether a token counts pieces. A count before a part number is the grammar's."""
    return token.kind == "quantity" or (
        token.kind == "count" and following is not None and following.kind == "word"
    )


def find_role(word: str) -> str | None:
    """Return what a word beside a part number means, or None if it is not known.

    A `filler` or `prose` word is ignored. A `doubt` word asks for something that the number does
    not say, and so is reported as not understood.
    """
    lists, parts = word_lists(), words_in(word) if word.isalpha() else []
    roles = (
        ("doubt", lists.special | lists.other_lengths - lists.fillers),
        ("stainless", lists.stainless),
        ("block", lists.blocks),
        ("rail", lists.rails),
        ("guide", lists.guides),
        (
            "filler",
            lists.descriptive | lists.field_names | lists.having | lists.adding | lists.each,
        ),
        ("prose", lists.fillers | lists.ordering | lists.pieces),
    )
    return next((role for role, listed in roles if not listed.isdisjoint(parts)), None)
