"""Cut a normalized text into the catalog's words, and give each word its field and value."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, groupby
from operator import getitem
from typing import Any, NamedTuple, TypeVar

from railcode.diagnostics import Span
from railcode.fields import END_DISTANCES, FIELDS, OPTION_FIELDS, ROMAN_NUMERALS, SYMBOL_FIELDS
from railcode.syntax.shapes import UNKNOWN_WORD, Shape, get_terminal_pattern

# The roles that are not named after the field that they fill. "" means that it fills none.
FIELD_OF_ROLE = {
    **dict.fromkeys(("bellows", "tape", "cap", "grease_fitting"), "series"),
    **dict.fromkeys(("unit", "slash"), ""),
    "variant": "block_type",
    "end_distance": END_DISTANCES,
}

_WHOLE_NUMBER_FIELDS = frozenset({"size", "count", "length_mm", "collapsed_mm"})
_OPTION_ROLES = frozenset({"option", *OPTION_FIELDS})  # the word itself says which field it fills
_MAX_DECIMALS = 2
_MAX_DIGITS = 9
_SIZE_DIGITS = 2


def _interpret_word(option_fields: Mapping[str, str], role: str, word: str) -> tuple[str, Any]:
    """Return the field that a word fills in its grammar role, and the word's value.

    The value is None if the word is not a possible one, such as a count of 0.
    """
    field = option_fields[word] if role in _OPTION_ROLES else FIELD_OF_ROLE.get(role, role)
    if field == "size" and word[0] == "0" and len(word) > _SIZE_DIGITS:
        return field, None
    if field in _WHOLE_NUMBER_FIELDS:
        is_whole = word.isdigit() and len(word) <= _MAX_DIGITS
        return field, (int(word) or None) if is_whole else None
    if field == "rails":
        return field, ROMAN_NUMERALS.index(word) + 1 if word in ROMAN_NUMERALS else None
    if field == END_DISTANCES:
        decimal = word.replace(",", ".")
        return field, float(decimal) if len(decimal.partition(".")[2]) <= _MAX_DECIMALS else None
    return field, "".join(word.split())


Value = TypeVar("Value")

_MAX_CACHED_WORDS = 8192


class _WordCache(dict[str, Value]):
    """A bounded cache of a function of one word. It is twice as fast as `lru_cache`."""

    def __init__(self, compute: Callable[[str], Value]) -> None:
        self._compute = compute

    def __missing__(self, word: str) -> Value:
        if len(self) >= _MAX_CACHED_WORDS:
            self.clear()
        value = self[word] = self._compute(word)
        return value


_TERMINAL_IN_A_GUIDE = {
    "maker": "MAKER",
    "series": "SERIES",
    "block_type": "BLOCK_TYPE",
    **{name: FIELDS[name].terminal for name in SYMBOL_FIELDS},
}
_TERMINAL_IN_AN_ACCESSORY = {name: name.upper() for name in ("bellows", "tape", "cap", "variant")}
# A separator with nothing on one side shows that a segment is missing, so it counts as a word.
_LOOSE_SEPARATOR = r"[-+](?:\s*[-+])+|[-+](?=\s*$)|^\s*[-+]"


class ScannedWord(NamedTuple):
    """One word of a text, with its grammar terminal and its position."""

    text: str
    terminal: str
    span: Span


class Vocabulary:
    """The words that a catalog allows in each field, and a scanner that finds them in a text."""

    def __init__(self, symbols: Mapping[str, Iterable[str]], unlisted_coating: str = "") -> None:
        self.unlisted_coating = unlisted_coating
        self.symbols = {field: tuple(words) for field, words in symbols.items()}
        # A pattern for the letters before a preload's digit, such as the K of K1.
        self.preload_letters = "|".join(
            sorted({w.rstrip("0123456789") for w in self.symbols["preload"]})
        )
        option_fields = {word: field for field in OPTION_FIELDS for word in self.symbols[field]}
        # Caching by word works because there are few words, even counting every rail length.
        self._meanings = _WordCache(
            lambda role: _WordCache(partial(_interpret_word, option_fields, role))
        )
        self._terminal = _WordCache(self._classify).__getitem__
        of_guides = self._map_to_terminals(_TERMINAL_IN_A_GUIDE)
        both = set(self.symbols["fitting"]) & set(self.symbols["accuracy"])
        of_accessories = self._map_to_terminals(_TERMINAL_IN_AN_ACCESSORY)
        self._terminals = {get_terminal_pattern(name): name for name in ("UNIT", "SLASH")}
        self._terminals |= of_accessories | of_guides | dict.fromkeys(both, "FITTING_OR_GRADE")
        # Words with one meaning in a guide and another in an accessory: A could be a coating,
        # and is the variant in SH25A.
        self._ambiguous_words = {w: name for w, name in of_accessories.items() if w in of_guides}
        self._accessory_starts = {w for w, name in of_accessories.items() if name != "VARIANT"}
        self._roman = re.compile(get_terminal_pattern("ROMAN"))

        known = _build_longest_match_pattern(self._terminals)
        # In SBM092K1+600N, with no block type, nothing separates the size from the count.
        sizes = "|".join(self.symbols["size_without_type"]) or "(?!)"
        preloads = "|".join(self.symbols["preload"])
        size = rf"(?<=[A-Z])(?:{sizes})(?=[0-9]{{1,2}}(?:{preloads})\s*\+)"
        numerals = f"(?=[0-9])(?:{size}|{get_terminal_pattern('NUMBER')})"
        roman = f"{self._roman.pattern}[A-Z]*"  # XL is one unknown word, not X and L
        word = rf"{numerals}|{known}|{roman}|[^-+\s]"
        # The optional leading hyphen only speeds up the most common separator.
        self._word = re.compile(rf"(?:(?<=\w)-(?=\w))?({word}|{_LOOSE_SEPARATOR})")
        self._split_segment = _WordCache(self._word.findall).__getitem__
        # Fittings such as 1N and S4C would be misread inside a code, so they match only alone.
        fittings = "|".join(r"\s*".join(name) for name in self.symbols["grease_fitting"]) or "(?!)"
        maker = "|".join(map(re.escape, self.symbols["maker"]))
        self._fitting = re.compile(rf"\s*(?:(?:{maker})[-\s]*)?({fittings})\s*")

    def scan(self, text: str) -> tuple[list[str], Shape]:
        """Return the words of a normalized text and their terminals. This is the fast path."""
        segments = text.split("-")
        if all(map(str.isalnum, segments)):  # no word reaches over a hyphen
            words = list(chain.from_iterable(map(self._split_segment, segments)))
        else:
            words = self._word.findall(text)
        shape = tuple(map(self._terminal, words))
        if self._ambiguous_words and self._is_accessory(words):
            shape = tuple(map(self._ambiguous_words.get, words, shape))
        return words, shape

    def interpret(self, roles: Sequence[str], words: Iterable[str]) -> Iterator[tuple[str, Any]]:
        """Return the field and the value of each word, given its grammar role."""
        return map(getitem, map(self._meanings.__getitem__, roles), words)

    def locate_words(self, text: str) -> list[ScannedWord]:
        """Return the words of a normalized text with their spans, for reporting faults.

        Unlike `scan`, it merges an unknown word with the letters and digits that touch it.
        """
        if fitting := self._fitting.fullmatch(text):
            return [ScannedWord("".join(fitting[1].split()), "GREASE_FITTING", fitting.span(1))]
        words: list[ScannedWord] = []
        for match, terminal in zip(self._word.finditer(text), self.scan(text)[1], strict=True):
            word = ScannedWord("".join(match[1].split()), terminal, match.span(1))
            while words and _should_merge(words, word):
                before = words.pop()
                word = ScannedWord(
                    before.text + word.text, UNKNOWN_WORD, (before.span[0], word.span[1])
                )
            words.append(word)
        return words

    def is_cut_short(self, word: ScannedWord) -> bool:
        """Tell whether a code that ends in this word may have lost the rest of it."""
        longer = (known for known in self._terminals if known.startswith(word.text))
        return word.text in ("-", "+") or (word.terminal == UNKNOWN_WORD and any(longer))

    def _map_to_terminals(self, fields: Mapping[str, str]) -> dict[str, str]:
        """Map each word of these fields to its field's terminal."""
        return {word: name for field, name in fields.items() for word in self.symbols[field]}

    def _is_accessory(self, words: list[str]) -> bool:
        """Tell whether the first word, after any maker's name, is the series of an accessory."""
        first = next((word for word in words if self._terminal(word) != "MAKER"), "")
        return first in self._accessory_starts

    def _classify(self, word: str) -> str:
        """Return the terminal of one word."""
        if "0" <= word[0] <= "9":
            return "NUMBER"
        known = self._terminals.get("".join(word.split()))
        return known or ("ROMAN" if self._roman.fullmatch(word) else UNKNOWN_WORD)


def _build_longest_match_pattern(words: Iterable[str]) -> str:
    """Build a pattern that matches the longest of these words.

    The words are grouped by their first letter, so that the regex engine has fewer to try.
    """
    groups = groupby(sorted(words, reverse=True), key=lambda word: word[0])
    return "|".join(f"(?:{'|'.join(map(_build_word_pattern, group))})" for _, group in groups)


def _build_word_pattern(word: str) -> str:
    """Build the pattern of one word. A final digit may follow a space, as in K 1."""
    if word[-1].isdigit():
        return rf"{re.escape(word[:-1])}\s*{word[-1]}(?![0-9])"
    return re.escape(word)


def _should_merge(words: list[ScannedWord], word: ScannedWord) -> bool:
    """Tell whether a word and the one before it together make one unknown word."""
    before = words[-1]
    if UNKNOWN_WORD not in (before.terminal, word.terminal) or before.span[1] != word.span[0]:
        return False
    if not (before.text[-1].isalnum() and word.text[0].isalnum()):
        return False
    # A series and a complete size stay separate, so that the rest of the code can be checked.
    names = ("SERIES", "BELLOWS", "TAPE", "CAP")
    is_size = len(words) > 1 and words[-2].terminal in names and before.terminal == "NUMBER"
    return before.terminal not in names and not (is_size and len(before.text) == _SIZE_DIGITS)
