"""Notice every place in a text where a code may start. A mention proves nothing, so be generous."""

import re
from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from railcode.rules import Rulebook
from railcode.support.patterns import build_alternation

Kind = Literal[
    "series",  # SBG25
    "accessory",  # SH25A
    "listed_maker",  # a prefix that the catalog lists as another maker's rail guide
    "spaced",  # S B G 25, as a line that was wrapped and joined again may have it
    "near_miss",  # SGB25
    "near_miss_alone",  # SGB, with a size in the next column
    "tail",  # G25FL-K1, whose series is lost
    "front",  # SBG or SB at the end of a column or a line, whose number may follow
]

_LETTER = r"[A-Z\u00c0-\u052f]"  # in the scripts that look-alikes come from
_CHARACTER = r"[A-Z0-9$\u00c0-\u052f]"
_CHUNK, _LONGEST_MENTION = 500, 32  # characters
_WORD_START = rf"(?:(?<!{_LETTER})|(?<=[0-9]X))"
# This only saves time: most words are then not tried against any pattern.
_NUMBER_AHEAD = r"(?=[A-Z$\u00c0-\u052f][^\t]{0,7}\t?[0-9]|[0-9][0-9]? ?[A-Z\u00c0-\u052f])"


class Mention(NamedTuple):
    """The start of what may be a code. The code itself may run on past `end`."""

    kind: Kind
    start: int
    end: int


class Patterns(NamedTuple):
    """A regular expression for each kind of word in a catalog's codes."""

    series: str
    sizes: str
    types: str
    preload: str
    bellows: str
    tape: str
    cap: str
    variant: str
    fittings: str  # only those that start with a letter, since a 4N could be anything
    options: str  # the symbols that a code may end with or without


def build_patterns(rulebook: Rulebook) -> Patterns:
    """Build the regular expressions for a catalog's words."""
    symbols, any_of = rulebook.vocabulary.symbols, build_alternation
    fields = ("fitting", "container", "seal", "end_plate", "accuracy", "coating", "rail_mounting")
    return Patterns(
        series=any_of(symbols["series"]),
        sizes=any_of(f"0?{rail.size}" for rail in rulebook.catalog.rails),
        types=any_of(symbols["block_type"]),
        preload=rf"(?:{rulebook.vocabulary.preload_letters}) ?[0-9IL](?![A-Z]{{2}}|[0-9] )",
        bellows=any_of(symbols["bellows"]),
        tape=any_of(symbols["tape"]),
        cap=any_of(symbols["cap"]),
        variant=any_of(symbols["variant"]),
        fittings=any_of(name for name in symbols["grease_fitting"] if name[0].isalpha()),
        options=any_of(word for field in fields for word in symbols[field]),
    )


class MentionFinder:
    """Finds mentions in normalized, upper-case text."""

    def __init__(self, rulebook: Rulebook) -> None:
        words, symbols = build_patterns(rulebook), rulebook.vocabulary.symbols
        names = [name for field in ("series", "bellows", "tape", "cap") for name in symbols[field]]
        rails = (each for each in rulebook.catalog.other_products if each.is_rail)
        listed = build_alternation(prefix for each in rails for prefix in each.prefixes)
        near_miss = _build_near_miss_pattern(symbols["series"])
        spaced = build_alternation(" ?".join(name) for name in symbols["series"])
        fronts = build_alternation(name[:i] for name in names for i in range(1, len(name) + 1))
        # A series counts wherever it stands, since the fields of a fixed-width record touch.
        self._series = re.compile(
            rf"{words.series}(?:[-_./:#( ]{{0,3}}[0-9]|{words.types}[0-9]"
            rf"|[- ]{_LETTER}{{2,20}}\.? {words.sizes}\b|\w{{1,6}}-|[OZIL][0-9O])"
        )
        at_a_word: dict[Kind, str] = {
            "accessory": rf"(?:{words.bellows}|{words.tape}|{words.cap})"
            rf"(?:[0-9]| [0-9]{{2}} ?[A-Z]{{0,2}} ?(?:-|\t|$))|{words.fittings}\b",
            "listed_maker": rf"[0-9]?{listed}[- ]?[0-9]",
            "spaced": rf"{spaced} ?(?:{words.sizes}|[0-9] [0-9] [A-Z] )",
            "near_miss": rf"{near_miss}[- ]?{_LETTER}?[0-9]",
            "near_miss_alone": rf"(?!{words.series}\b){near_miss}(?= ?[\t|][ |]*{words.sizes}\b)",
            "tail": rf"(?:(?!{words.series}){_LETTER}){{0,5}}{words.sizes} ?{words.types}"
            rf"[-+ ][-+\w ]{{0,16}}?{words.preload}",
        }
        front = (
            rf"{words.series}(?:[- ]?{words.types})?(?=[- ]*(?:[\t\r\n|]|  |$))"
            rf"|{fronts}(?= *(?:[\r\n]|$))"
        )
        initials = "".join(sorted({name[0] for name in names}))
        kinds = "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in at_a_word.items())
        self._others = re.compile(
            rf"(?<![A-WYZ])(?:{_NUMBER_AHEAD}{_WORD_START}(?:{kinds})"
            rf"|(?=[{initials}]){_WORD_START}(?P<front>{front}))"
        )

    def find(self, text: str, position: int = 0) -> Mention | None:
        """Return the first mention from a position on, or None."""
        # In chunks, or each mention of a long text would cost a scan to its end.
        for start in range(position, len(text), _CHUNK):
            series = self._series.search(text, start, start + _CHUNK + _LONGEST_MENTION)
            limit = min(series.start(), start + _CHUNK) if series else start + _CHUNK
            other = limit > start and self._others.search(text, start, limit + _LONGEST_MENTION)
            if other and other.start() < limit:
                return Mention(other.lastgroup, *other.span())  # type: ignore[arg-type]
            if series and series.start() == limit:
                return Mention("series", *series.span())
        return None

    def find_series(self, text: str, position: int, limit: int) -> int:
        """Return where the next correctly spelt series starts, or `limit` if that comes first."""
        match = self._series.search(text, position, limit + _LONGEST_MENTION)
        return min(match.start(), limit) if match else limit

    def starts_series(self, text: str, position: int) -> bool:
        """Return whether a correctly spelt series and its number start at a position."""
        return self._series.match(text, position) is not None

    def starts_code(self, text: str, position: int) -> bool:
        """Return whether the name and number of any guide or accessory start at a position."""
        match = self._series.match(text, position) or self._others.match(text, position)
        return match is not None and match.lastgroup not in ("near_miss_alone", "tail", "front")


def _build_near_miss_pattern(names: Collection[str]) -> str:
    """Build a pattern for a series with one typo, or with several look-alike characters."""
    # The look-ahead only saves time: one typo leaves a name's first or second letter in place.
    starts = "".join(sorted({letter for name in names for letter in name[:2]}))
    look_alikes = rf"[5SЅ$][8BВΒPРΡ]{_LETTER}"
    return rf"(?:(?=.?[{starts}]){build_alternation(_list_typos(names))}|{look_alikes})"


def _list_typos(names: Collection[str]) -> Iterator[str]:
    """Yield a pattern for each name with one wrong, missing, extra or swapped character."""
    for name in names:
        for index in range(len(name)):
            before, after = name[:index], name[index + 1 :]
            yield rf"{before}{_CHARACTER}?{after}"
            yield before + after[:1] + name[index] + after[1:]
            if before:
                yield rf"{before}{_CHARACTER}{name[index:]}"
