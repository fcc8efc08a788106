"""Where numbers start in a text, and what people write around them: brands, counts and lengths."""

import difflib
import re
from functools import lru_cache
from typing import NamedTuple

from railcode.makers import rows
from railcode.makers.library import WORD_CHARACTER, Library, Maker, build_alternation
from railcode.makers.parser import UNREAD, TaggedWord

_BEFORE = rf"(?<!{WORD_CHARACTER})"
_AFTER = rf"(?!{WORD_CHARACTER})"
_NOT_IN_A_NUMBER = rf"{_BEFORE}(?<![0-9][.,])"
_REST_OF_A_NUMBER = r"[A-Z0-9]*(?:[-+/][A-Z0-9]+)*"
_END = r"[1-9][0-9]?(?:[.,][0-9]{1,2})?(?: ?MM)?"
_END_DISTANCES = re.compile(
    rf"(?:((?:{_BEFORE}[GE](?:1/[GE]2)? ?[=:] ?|(?<=[-(])){_END})/({_END})"  # -15/35
    rf"|({_BEFORE}[GE]1? ?[=:] ?{_END})(?:[ ,;/]+([GE]2 ?[=:] ?{_END}))?)"  # G1=15 G2=35
    rf"{_AFTER}(?![.,/][0-9])"
)
_SECOND_END = re.compile(rf"{_BEFORE}[GE]2 ?[=:] ?{_END}")  # which is not HIWIN's option E2
_MILLIMETRES = {"M": 1000, "CM": 10, "MM": 1}
_LIKENESS = 0.75


class Opening(NamedTuple):
    """The letters and size that start a number or, if it has no figures, the whole of it."""

    maker: Maker
    start: int
    end: int
    without_figures: rows.WithoutFigures | None = None


class Surroundings:
    """Patterns for plain text."""

    def __init__(self, library: Library) -> None:
        self.library = library
        self._makers = {prefix: maker for maker in library.makers for prefix in maker.prefixes}
        self._without_figures = [
            (maker, each, re.compile(f"(?:{each.pattern}){_REST_OF_A_NUMBER}"))
            for maker in library.makers
            for each in maker.manifest.without_figures
        ]
        brand, pieces = build_alternation(library.brands), library.words("pieces")
        prefix = build_alternation(" ?".join(letters) for letters in self._makers)
        other = build_alternation(each.pattern for _, each, _ in self._without_figures)
        self._opening = re.compile(
            rf"{_BEFORE}(?:{brand}|[0-9]{{1,4}}(?:X|{pieces})|[0-9]{{1,2}})?"
            rf"(?P<name>(?P<prefix>{prefix})(?: ?- ?| )?[0-9]{{1,3}}(?![0-9])|{other})"
        )
        self.brand = re.compile(rf"{_BEFORE}{brand}{_AFTER}")
        count, few = "[1-9][0-9]{0,3}", "[1-9][0-9]?"
        part = library.words("block", "rail")
        quantities = (
            rf"{_BEFORE}{library.words('quantity')}[ .:=]*{count}{_AFTER}",  # qty: 2
            rf"(?:[X*] ?{few}|{_NOT_IN_A_NUMBER}{count}) ?{pieces}{_AFTER}",  # 2 pcs
            rf"{_NOT_IN_A_NUMBER}{count} ?[X*](?! ?{few}{_AFTER})(?![A-Z])",  # 2x
            rf"(?:{_BEFORE}X|\*) ?{few}{_AFTER}(?![.,][0-9])",  # x2
            r"(?<=[A-Z])X[1-9](?= *(?:$|[+,;]))",  # HGH20CAx2
            rf"{_NOT_IN_A_NUMBER}(?<![-/=]){few}(?= +{part}{_AFTER})",  # 2 blocks
        )
        self._quantity = re.compile("|".join(quantities))
        measure, figure = library.words("measure"), "[0-9]+(?:[.,][0-9]+)? ?(?:MM|CM|M)?"
        self._other_length = re.compile(
            rf"{_BEFORE}{measure}(?: OF)?[ :=]*{figure}{_AFTER}"
            rf"|{_NOT_IN_A_NUMBER}{figure} ?{measure}{_AFTER}(?!(?: OF)?[ :=]*[0-9])"
        )
        self._large_length = re.compile(
            rf"{_NOT_IN_A_NUMBER}(?:L ?[=:]? ?)?"
            rf"(?:([0-9]{{1,2}}(?:[.,][0-9]{{1,3}})?) ?(M)|([0-9]{{1,3}}(?:[.,][0-9])?) ?(CM)"
            rf"|([1-9][.,][0-9]{{3}}) ?(MM)){_AFTER}"
        )

    def openings(self, text: str) -> list[Opening]:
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

    def quantities(self, text: str) -> list[TaggedWord]:
        return [
            TaggedWord("quantity", *match.span(), match[0])
            for match in self._quantity.finditer(text)
        ]

    def end_distances(self, text: str) -> list[TaggedWord]:
        """G1=15 G2=35, E=15 and -15/35, each with its figure as its text."""
        words = [
            TaggedWord("end_distance", *match.span(group), re.split("[=:]", written)[-1])
            for match in _END_DISTANCES.finditer(text)
            for group, written in enumerate(match.groups(), start=1)
            if written
        ]
        return words + [
            TaggedWord(UNREAD, *match.span(), "") for match in _SECOND_END.finditer(text)
        ]

    def other_lengths(self, text: str) -> list[TaggedWord]:
        """A stroke or a pitch, which must not be taken for the rail's length."""
        return [
            TaggedWord(UNREAD, *match.span(), "") for match in self._other_length.finditer(text)
        ]

    def large_lengths(self, text: str, cased: str) -> list[TaggedWord]:
        """1.2 m, 40 cm and 1,200 mm, each with its millimetres as its text."""
        lengths = []
        for match in self._large_length.finditer(text):
            digits, unit = filter(None, match.groups())
            if unit == "M" and digits.isdigit() and cased[match.end() - 1] == "M":
                continue  # in THK's numbers, a count and stainless steel
            figure = float(re.sub("[.,]", "" if unit == "MM" else ".", digits))
            if length := round(figure * _MILLIMETRES[unit]):
                lengths.append(TaggedWord("length_mm", *match.span(), str(length)))
        return lengths

    def maker_called(self, word: str) -> Maker | None:
        """By a brand, or a misspelling of one."""
        brands = self.library.brands
        swapped = [brand for brand in brands if sorted(brand) == sorted(word)]
        alike = difflib.get_close_matches(word, brands, 1, _LIKENESS) if word[3:] else []
        return next((brands[brand] for brand in swapped + alike), None)


@lru_cache(maxsize=4)
def surroundings_of(library: Library) -> Surroundings:
    return Surroundings(library)
