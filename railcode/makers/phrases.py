"""Split a text into phrases: the part numbers of one guide, with the words written beside them.

`2x HGR20/800 + 4x HGH20CA` is one phrase, with two part numbers and two quantities. A text that
names two different guides has two phrases.
"""

import re
from bisect import bisect_right
from dataclasses import dataclass, field

from railcode.makers.library import WORD_CHARACTER, Library, Maker
from railcode.makers.parser import (
    RUN,
    UNREAD,
    PartNumber,
    TaggedWord,
    looks_like_symbols,
    parse_part_number,
)
from railcode.makers.surroundings import (
    Opening,
    Surroundings,
    find_end_distances,
    find_figures,
    find_role,
    get_surroundings,
)
from railcode.syntax.spelling import list_typed_indexes, normalize_text
from railcode.words import ITEM

IGNORED = "ignored"  # the field of an ordinary word that is in no word list

_LONGEST_NUMBER = 80  # characters
_MOST_PARTS = 3  # part numbers in one phrase
_LOOK_BEHIND = 40  # characters to search backwards for a count or a brand
_LONGEST_SHORT_WORD = 2  # letters, as in "me", which is also IKO's series ME
# What is written directly after a size, but for the quantity in `HGH20CAx2`.
_REST_OF_A_NAME = re.compile(r"(?:(?!(?<=[A-Z])X[1-9] *(?:$|[+,;]))[A-Z0-9])*")
_LEADING_COUNT = re.compile(rf"(?<!{WORD_CHARACTER})(?<![.,/=-])[1-9][0-9]? *$")


@dataclass
class NumberPhrase:
    """The part numbers of one guide in a text, and the words beside them.

    `start` and `end` enclose the numbers. `around` holds every word that is outside a number.
    `parts` is empty for a series that has no figures in the tables.
    """

    opening: Opening
    start: int
    end: int
    parts: list[PartNumber] = field(default_factory=list)
    around: list[TaggedWord] = field(default_factory=list)

    @property
    def maker(self) -> Maker:
        """The maker whose part number starts the phrase."""
        return self.opening.maker

    def can_include(self, part: PartNumber) -> bool:
        """Return whether another part number belongs to the same guide as this phrase.

        A rail belongs with the blocks that run on it, and a bare model name may be repeated.
        """
        return bool(0 < len(self.parts) < _MOST_PARTS and part.rail) and all(
            (other.maker, other.rail) == (part.maker, part.rail)
            and not (other.find_word("length_mm") and part.find_word("length_mm"))
            and (other.rule != part.rule or _is_repetition(other, part))
            for other in self.parts
        )


def _is_repetition(one: PartNumber, other: PartNumber) -> bool:
    """Return whether two numbers name the same part, and one of them is only the bare name."""
    is_same = one.name == other.name or one.rule == "rail"
    return is_same and (one.is_bare or other.is_bare)


def split_into_phrases(typed: str, library: Library) -> list[NumberPhrase]:
    """Return a phrase for each guide in the text. Positions refer to `plain(typed)`."""
    surroundings = get_surroundings(library)
    text = normalize_text(typed).replace("×", "X")
    openings = surroundings.find_openings(text)
    if not openings:
        return []
    cased = (
        typed if typed.isascii() else "".join(typed[index] for index in list_typed_indexes(typed))
    )
    return _PhraseSplitter(text, cased, surroundings).split_at(openings)


class _PhraseSplitter:
    """Splits one text into phrases.

    Each word is replaced by spaces once it is understood, so what remains at the end is unknown.
    """

    def __init__(self, text: str, cased: str, surroundings: Surroundings) -> None:
        # `cased` has the same positions as `text`, but keeps the letter case that was typed.
        self._text, self._cased, self._surroundings = text, cased, surroundings
        self._remaining = list(text)
        self._around: list[TaggedWord] = []

    def split_at(self, openings: list[Opening]) -> list[NumberPhrase]:
        """Return the phrases, given the places where a part number may start."""
        openings = [each for each in openings if not self._is_prose(each)]
        if not openings:
            return []
        self._take_known_words(openings)
        found = self._group_numbers(openings)
        if not found:
            return []
        for word, _ in find_figures("".join(self._remaining)):
            if word.field == "length_mm":
                self._take(word)
        self._classify_remaining_words(found)
        leading = {word.end: word for word in self._around if word.field in ("brand", "quantity")}
        starts = [self._find_phrase_start(phrase, leading) for phrase in found[1:]]
        for word in sorted(self._around, key=lambda word: word.start):
            found[bisect_right(starts, word.start)].around.append(word)
        return found

    def _is_prose(self, opening: Opening) -> bool:
        """Return whether a series and size are really ordinary words, as in `send me 25`."""
        letters, _, size = self._cased[opening.start : opening.end].rpartition(" ")
        is_short_word = len(letters) <= _LONGEST_SHORT_WORD and letters.islower() and size.isdigit()
        return is_short_word and not any(b in self._text for b in opening.maker.manifest.brands)

    def _blank(self, start: int, end: int) -> None:
        self._remaining[start:end] = " " * (end - start)

    def _take(self, word: TaggedWord) -> None:
        """Record a word that stands beside the numbers, and remove it from the remaining text."""
        self._around.append(word)
        self._blank(word.start, word.end)

    def _take_known_words(self, openings: list[Opening]) -> None:
        """Take the quantities, end distances, brands and other known words beside the numbers."""
        outside = list(self._cased)
        for _, start, end, _ in openings:
            stop = _REST_OF_A_NAME.match(self._text, end)
            end = stop.end() if stop else end  # noqa: PLW2901
            outside[start:end] = ITEM * (end - start)
        cased = "".join(outside)
        text = "".join(c if c == ITEM else t for c, t in zip(cased, self._text, strict=True))
        sizes = {re.sub(r"^\D+0*", "", self._text[each.start : each.end]) for each in openings}
        words = find_end_distances(text)
        for word, may_be_in_number in find_figures(cased):
            if word.text in sizes and text[word.start : word.end].endswith("MM"):
                words.append(word._replace(field="filler"))  # the 12mm of `MGN12H 12mm`
            elif not may_be_in_number:
                words.append(word)
        for run in RUN.finditer(text):
            role = "brand" if run[0] in self._surroundings.library.brands else self._get_role(run)
            is_suffix = role == "filler" and text.endswith(f"{ITEM}-", 0, run.start())
            if role and role not in ("prose", "doubt") and not is_suffix:
                words.append(TaggedWord(role, *run.span(), run[0]))
        for word in words:
            if self._remaining[word.start] != " " and self._remaining[word.end - 1] != " ":
                self._take(word)

    def _get_role(self, run: re.Match[str]) -> str | None:
        """Return a word's role. One or two capitals are likelier a symbol, such as CA."""
        role = find_role(run[0])
        is_symbol = len(run[0]) <= _LONGEST_SHORT_WORD and self._cased[slice(*run.span())].isupper()
        return None if role in ("filler", "prose") and (is_symbol or not run[0][1:]) else role

    def _group_numbers(self, openings: list[Opening]) -> list[NumberPhrase]:
        """Parse the part number at each opening, and group the numbers that form one guide."""
        text = "".join(self._remaining)
        starts, previous_end = [], 0
        for opening in openings:
            search_from = max(previous_end, opening.start - _LOOK_BEHIND)
            count = _LEADING_COUNT.search(text, search_from, opening.start)
            starts.append(count.start() if count else opening.start)
            previous_end = opening.end
        found: list[NumberPhrase] = []
        limits = [*starts[1:], len(text)]
        for opening, count_start, limit in zip(openings, starts, limits, strict=True):
            number = text[count_start : self._find_number_end(opening, text, limit)]
            part = self._parse_number(opening, count_start, number)
            if not (part or opening.without_figures):
                continue
            start, end = (part.words[0].start, part.words[-1].end) if part else opening[1:3]
            self._blank(start, end)
            if count_start < start:
                count_text = text[count_start:start].strip()
                count_end = count_start + len(count_text)
                self._take(TaggedWord("quantity", count_start, count_end, count_text))
            is_one_line = found and "\n" not in text[found[-1].end : start]
            if not (part and is_one_line and found[-1].can_include(part)):
                found.append(NumberPhrase(opening, start, end))
            found[-1].end = end
            found[-1].parts += [part] if part else []
        return found

    def _parse_number(self, opening: Opening, offset: int, number: str) -> PartNumber | None:
        """Parse the text `number`, which is at `offset` in the whole text.

        A count in front is read as part of the number if the grammar allows that, as THK's does.
        """
        if opening.without_figures:
            return None
        for start in dict.fromkeys([0, opening.start - offset]):
            if part := parse_part_number(opening.maker, number, start):
                moved = (w._replace(start=w.start + offset, end=w.end + offset) for w in part.words)
                return part._replace(words=tuple(moved))
        return None

    def _find_number_end(self, opening: Opening, text: str, limit: int) -> int:
        """Return the furthest position that the part number at this opening can reach.

        It ends before ordinary words, since some of them, such as `up` and `he`, spell symbols.
        """
        is_upper_case = self._cased[opening.start].isupper()
        end = opening.end
        for run in RUN.finditer(text, opening.end, limit):
            if run.start() > opening.end and run[0].isalpha() and run[0][1:] and run[0] != "MM":
                is_lower_case = not self._cased[slice(*run.span())].isupper()
                if self._get_role(run) or (is_upper_case and is_lower_case):
                    break
            if "\n" in text[end : run.start()] or run.end() - opening.start > _LONGEST_NUMBER:
                break
            end = run.end()
        return end

    def _classify_remaining_words(self, found: list[NumberPhrase]) -> None:
        """Tag each remaining word as filler, a misspelt brand, not understood, or ignored."""
        ends = {phrase.end for phrase in found}
        ends |= {part.words[-1].end for phrase in found for part in phrase.parts}
        ends |= {word.end for word in self._around if word.field == "length_mm"}
        makers = {phrase.maker for phrase in found}
        symbols = {row.symbol for maker in makers for row in maker.symbols}
        for run in RUN.finditer("".join(self._remaining)):
            word, start = run[0], run.start()
            before = self._text[max(start - _LOOK_BEHIND, 0) : start]
            gap = before[len(before.rstrip(" -+/_(.,")) :]
            follows_number = start - len(gap) in ends
            role, is_upper_case = find_role(word), self._cased[slice(*run.span())].isupper()
            is_symbol = word in symbols and (follows_number or (is_upper_case and len(word) > 1))
            is_suffix = follows_number and (
                " " not in gap or (is_upper_case and looks_like_symbols(word))
            )
            if role == "prose" and " " in (gap or " ") and not (is_upper_case and is_symbol):
                kind = "filler"
            elif self._surroundings.find_maker(word) in makers:
                kind = "brand"
            elif role or not word.isalpha() or is_symbol or is_suffix:
                kind = UNREAD
                ends |= {run.end()} if follows_number else set()
            else:
                kind = IGNORED
            self._around.append(TaggedWord(kind, *run.span(), word))

    def _find_phrase_start(self, phrase: NumberPhrase, leading: dict[int, TaggedWord]) -> int:
        """Return where a phrase starts, including the brand and the quantity in front of it."""
        start = phrase.start
        while True:
            before = self._text[max(start - _LOOK_BEHIND, 0) : start]
            word = leading.get(start - len(before) + len(before.rstrip(" -/")))
            if word is None:
                return start
            start = word.start
