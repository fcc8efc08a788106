"""Guess which valid code a mistyped text was meant to be.

Each kind of typo has a cost, and the valid codes that are cheapest to reach win. The search works
on segments, which are the texts between hyphens. It caches each segment's respellings, so a file of
bad codes pays for each distinct typo only once.
"""

import itertools
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial

from railcode.catalog import Catalog, per_catalog
from railcode.checking.nearest_valid import CodeFixer
from railcode.diagnostics import UNKNOWN_MODEL, has_error
from railcode.fields import ROMAN_NUMERALS, OrderCode
from railcode.rules import Rulebook, evaluate_reading, get_rulebook
from railcode.syntax import read_code
from railcode.syntax.shapes import is_code_shape
from railcode.syntax.spelling import normalize_text

Guess = tuple[float, str]  # a cost, and the text that may have been meant
_Candidates = Callable[[str, str], str]  # the characters worth trying between two texts

# The cost of undoing each kind of typo. The more likely the typo, the lower the cost.
LOOK_ALIKE_COST = 0.3
_DOUBLED = 0.5
_SWAPPED = 0.6
_MISSING = 0.7
_NEIGHBOUR_KEY = 0.85
_EXTRA = 1.0
_WRONG = 1.05

_ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-/."
_MAX_COMBINATIONS = 256

_LATIN_LOOK_ALIKES = str.maketrans(
    "АВСЕНІЈКМОРЅТХУΑΒΕΖΗΙΚΜΝΟΡΤΥΧЗбӀ׀Øーㅡ─━一⁄∕_×*",
    "ABCEHIJKMOPSTXYABEZHIKMNOPTYX36II0-----//---",
)
_LOOK_ALIKES = {
    "O": "0",
    "0": "OD",
    "Q": "0",
    "D": "0",
    "I": "1L",
    "1": "IL",
    "L": "1I",
    "|": "1IL",
    "S": "5",
    "5": "S",
    "B": "8",
    "8": "B",
    "Z": "2",
    "2": "Z",
    "G": "6",
    "6": "G",
    "U": "V",
}
_KEY_ROWS = ("1234567890-", "QWERTYUIOP", "ASDFGHJKL", "ZXCVBNM,./")
_KEY_POSITIONS = {
    key: (y, x + y / 2) for y, row in enumerate(_KEY_ROWS) for x, key in enumerate(row)
}

_NUMERAL = re.compile(r"[1-9][0-9]*L?|[1-9][0-9]*(\.[0-9]+)?/[1-9][0-9]*(\.[0-9]+)?")
_MAX_TEXT_LENGTH = 80
_MAX_SEGMENT_LENGTH = 32
_MAX_NUMBER_LENGTH = 4  # a segment this short may be a number typed with letters, such as 1OOO
_MAX_BAD_SEGMENTS = 4
_MAX_FIXED_GUESSES = 3

# The costs of changing whole segments, and of what makes a guess less likely.
_SYMBOL_DROPPED = 0.8
_SEGMENT_MOVED = 0.9
_SEGMENT_DROPPED = 1.3
_PER_WARNING = 0.2
_UNUSUAL_SPELLING = 0.45


def to_latin(text: str) -> str:
    """Normalize a text, remove accents, and turn look-alikes from other alphabets into Latin."""
    text = normalize_text(text)
    if not text.isascii():
        decomposed = unicodedata.normalize("NFKD", text.upper())
        text = "".join(_to_latin_digit(c) for c in decomposed if not unicodedata.combining(c))
    return text.translate(_LATIN_LOOK_ALIKES)


def _to_latin_digit(character: str) -> str:
    return str(unicodedata.decimal(character, character))


def _allow_any_character(before: str, after: str) -> str:
    return _ALPHABET


def undo_one_typo(text: str, candidates: _Candidates = _allow_any_character) -> Iterator[Guess]:
    """Yield every text that one typo could have turned into this one, with its cost.

    `candidates` gives the characters to try between a prefix and a suffix.
    """
    for index in range(len(text) + 1):
        before, after = text[:index], text[index:]
        yield from ((_MISSING, before + c + after) for c in candidates(before, after))
    for index in range(len(text)):
        yield from _undo_typo_at(text, index, candidates)


def _undo_typo_at(
    text: str, index: int, candidates: _Candidates = _allow_any_character
) -> Iterator[Guess]:
    """Yield the guesses in which the character at `index` is extra, swapped or wrong."""
    before, typed, after = text[:index], text[index], text[index + 1 :]
    is_doubled = typed in (before[-1:], after[:1])
    yield _DOUBLED if is_doubled else _EXTRA, before + after
    if after and after[0] != typed:
        yield _SWAPPED, before + after[0] + typed + after[1:]
    if before and before[-1] != typed:
        yield _SWAPPED, before[:-1] + typed + before[-1] + after
    yield from (
        (_get_substitution_cost(typed, c), before + c + after)
        for c in candidates(before, after)
        if c != typed
    )


def _get_substitution_cost(typed: str, meant: str) -> float:
    """Return the cost of one wrong character: lower for a look-alike or a neighbouring key."""
    if meant in _LOOK_ALIKES.get(typed, ""):
        return LOOK_ALIKE_COST
    if typed in _KEY_POSITIONS and meant in _KEY_POSITIONS:
        (row, column), (other_row, other_column) = _KEY_POSITIONS[typed], _KEY_POSITIONS[meant]
        if abs(row - other_row) <= 1 and abs(column - other_column) <= 1:
            return _NEIGHBOUR_KEY
    return _WRONG


def _swap_look_alikes(text: str) -> Iterator[Guess]:
    """Yield the text with some characters changed to their look-alikes, fewest changes first."""
    places = [index for index, character in enumerate(text) if character in _LOOK_ALIKES]
    chosen = (
        combination
        for count in range(1, len(places) + 1)
        for combination in itertools.combinations(places, count)
    )
    guesses = (
        (LOOK_ALIKE_COST * len(indexes), dict(zip(indexes, look_alikes, strict=True)))
        for indexes in chosen
        for look_alikes in itertools.product(*(_LOOK_ALIKES[text[index]] for index in indexes))
    )
    for cost, changes in itertools.islice(guesses, _MAX_COMBINATIONS):
        yield cost, "".join(changes.get(index, c) for index, c in enumerate(text))


def _compile_notation_fixes(letters: str) -> list[tuple[re.Pattern[str], str]]:
    """Compile the substitutions that undo common notations, such as 820mm or FL/2/K1.

    `letters` is the pattern of the letters before a preload's digit.
    """
    notation_fixes = (
        (r"(?<=[0-9])-?MM", ""),  # 820mm
        (r"(?<=[0-9]{3})[.,]0{1,2}(?![0-9])", ""),  # 820.0
        (rf"(?<=[A-Z0-9])((?:{letters})[0-9])(?=[0-9]{{2}})", r"\1+"),  # FL2K1820N
        (
            rf"((?:{letters})[0-9])[/.,;:]|(?<=[A-Z])[/.,;:](?=\w)|(?<=\w)[/.,;:](?=[A-Z])",
            r"\1-",
        ),  # FL/2/K1
    )
    return [(re.compile(pattern), replacement) for pattern, replacement in notation_fixes]


class _Speller:
    """A dictionary of the segments of a catalog's codes, which can respell a mistyped one."""

    def __init__(self, rulebook: Rulebook) -> None:
        catalog, symbols = rulebook.catalog, rulebook.vocabulary.symbols
        self._known = {
            *(block.model for block in catalog.blocks),
            *(rail.model for rail in catalog.rails),
            *(block.model.removeprefix(block.series) for block in catalog.blocks),
            *(f"{block.series}{block.size:02d}" for block in catalog.blocks),
            *(word for field, words in symbols.items() if field != "variant" for word in words),
            *(f"{block.series}{block.size}" for block in catalog.blocks),
            *(container + seal for container in symbols["container"] for seal in symbols["seal"]),
            *rulebook.accessories,
            *ROMAN_NUMERALS,
        }
        self.notation_fixes = _compile_notation_fixes(rulebook.vocabulary.preload_letters)
        self._between: dict[tuple[str, str], str] = {}
        for word in self._known:
            for index, character in enumerate(word):
                around = word[:index], word[index + 1 :]
                self._between[around] = self._between.get(around, "") + character
        self.respellings = lru_cache(maxsize=4096)(self._find_respellings)
        self.rejoinings = lru_cache(maxsize=4096)(self._find_rejoinings)
        self.search = lru_cache(maxsize=512)(partial(_search, self))

    def knows(self, text: str) -> bool:
        """Tell whether every segment of a text is a known word or a well-formed number."""
        if "-" in text:
            return all(map(self.knows, text.split("-")))
        return text in self._known or bool(_NUMERAL.fullmatch(text))

    def _list_candidates(self, before: str, after: str) -> str:
        """Return the characters that could make a known segment between a prefix and a suffix."""
        in_a_number = "" if (before + after).strip("0123456789./L") else "0123456789./L"
        return f"{self._between.get((before, after), '')}{in_a_number}-"

    def _find_respellings(self, segment: str) -> list[Guess]:
        """List the known segments that a segment could be a typo of, the cheapest first."""
        if len(segment) > _MAX_SEGMENT_LENGTH:
            return []
        guesses = self._keep_known(undo_one_typo(segment, self._list_candidates))
        if not guesses or len(segment) <= _MAX_NUMBER_LENGTH:
            guesses = self._keep_known([*guesses, *_swap_look_alikes(segment)])
        if segment.isdigit() and self.knows(segment):
            # A valid number is never changed into another number.
            return [
                g for g in guesses if g[1] == f"{segment}L" or not g[1].removesuffix("L").isdigit()
            ]
        return guesses

    def _find_rejoinings(self, left: str, right: str) -> list[Guess]:
        """List the guesses in which the hyphen between two segments is itself the typo."""
        return self._keep_known(_undo_typo_at(f"{left}-{right}", len(left), self._list_candidates))

    def _keep_known(self, guesses: Iterable[Guess]) -> list[Guess]:
        """Keep the guesses that consist of known segments, the cheapest first."""
        return sorted({guess for guess in guesses if self.knows(guess[1])})


@per_catalog
def _get_speller(catalog: Catalog) -> _Speller:
    return _Speller(get_rulebook(catalog))


def guess_intended_codes(text: str, fixer: CodeFixer) -> tuple[OrderCode, ...]:
    """Return the valid codes that a mistyped text may have been meant as, the most likely first."""
    return _get_speller(fixer.rulebook.catalog).search(text, fixer)


def _search(speller: _Speller, text: str, fixer: CodeFixer) -> tuple[OrderCode, ...]:
    """Do the work of `guess_intended_codes`, without the cache."""
    tidy = re.sub(r"\s*([-/+])\s*|\s+", lambda m: m[1] or "-", to_latin(text).strip())
    if not 1 < len(tidy) <= _MAX_TEXT_LENGTH:
        return ()
    segments = tidy.split("-")
    unknown = [index for index, segment in enumerate(segments) if not speller.knows(segment)]
    if len(unknown) > _MAX_BAD_SEGMENTS:
        return ()
    # Each search is slower or less certain than the one before, and runs only if that one fails.
    searches = (
        _guess_other_notation(tidy, speller),
        _guess_one_typo(segments, unknown or range(len(segments)), speller),
        _guess_typo_per_segment(segments, unknown, speller),
        _guess_typos_without_hyphens(tidy),
    )
    for guesses in searches:
        if found := _keep_valid_guesses(guesses, fixer, may_fix=guesses is not searches[0]):
            return found
    return ()


def _guess_other_notation(text: str, speller: _Speller) -> Iterator[Guess]:
    """Yield the text, and then the text with each common notation undone in turn."""
    yield 0.0, text
    for pattern, replacement in speller.notation_fixes:
        text, changes = pattern.subn(replacement, text)
        if changes:
            yield LOOK_ALIKE_COST, text


def _guess_one_typo(
    segments: list[str], suspects: Iterable[int], speller: _Speller
) -> Iterator[Guess]:
    """Yield the texts in which one suspect segment is respelled, rejoined, moved or dropped."""

    def spliced(start: int, end: int, *middle: str) -> str:
        return "-".join([*segments[:start], *middle, *segments[end:]])

    for index in suspects:
        segment = segments[index]
        for cost, respelt in speller.respellings(segment):
            yield cost, spliced(index, index + 1, respelt)
        for left in range(max(index - 1, 0), min(index + 1, len(segments) - 1)):
            pair = segments[left], segments[left + 1]
            for cost, rejoined in speller.rejoinings(*pair):
                yield cost, spliced(left, left + 2, rejoined)
            yield _SEGMENT_MOVED, spliced(left, left + 2, *reversed(pair))
        if not segment:
            yield _DOUBLED, spliced(index, index + 1)
        elif index and not (segment.isdigit() and index < len(segments) - 1):
            beside = segments[index - 1 : index] + segments[index + 1 : index + 2]
            is_extra = segment.isalpha() and len(segment) > 1 and speller.knows(segment)
            if any(segment.rstrip("0123456789") == each.rstrip("0123456789") for each in beside):
                yield _DOUBLED, spliced(index, index + 1)
            yield _SYMBOL_DROPPED if is_extra else _SEGMENT_DROPPED, spliced(index, index + 1)
        if segment.isdigit() and 0 < int(segment) <= len(ROMAN_NUMERALS):
            yield _MISSING, spliced(index, index + 1, ROMAN_NUMERALS[int(segment) - 1])


def _guess_typo_per_segment(
    segments: list[str], unknown: list[int], speller: _Speller
) -> Iterator[Guess]:
    """Yield the texts in which several unknown segments are all respelled at once."""
    choices = [
        (speller.respellings(segment)[:3] if index in unknown else []) or [(0.0, segment)]
        for index, segment in enumerate(segments)
    ]
    for choice in itertools.product(*choices) if len(unknown) > 1 else ():
        yield sum(cost for cost, _ in choice), "-".join(text for _, text in choice)


def _guess_typos_without_hyphens(text: str) -> Iterator[Guess]:
    """Try every typo on a text such as SBI20FL2KI+1000N, which has no segments to look up."""
    if "+" in text and len(text) <= _MAX_SEGMENT_LENGTH:
        yield from _swap_look_alikes(text)
        yield from undo_one_typo(text)


def _keep_valid_guesses(
    guesses: Iterator[Guess], fixer: CodeFixer, *, may_fix: bool
) -> tuple[OrderCode, ...]:
    """Return the guesses that are valid codes, the most likely first.

    If there is none and `may_fix` is set, return the likeliest guesses with their errors fixed.
    """
    costs: dict[OrderCode, float] = {}
    faulty: list[tuple[float, OrderCode]] = []
    vocabulary = fixer.rulebook.vocabulary
    cheapest: dict[str, float] = {}
    for cost, text in guesses:
        cheapest[text] = min(cost, cheapest.get(text, cost))
    for text, cost in cheapest.items():
        if not is_code_shape(vocabulary.scan(text)[1]) and text not in fixer.rulebook.accessories:
            continue
        reading = read_code(text, vocabulary)
        code, findings = evaluate_reading(reading, fixer.rulebook, allow_joints=fixer.allow_joints)
        if code is None or code.kind == "model" or reading.faults:
            continue
        if not has_error(findings):
            warnings = sum(finding.severity == "warning" for finding in findings)
            total = (
                cost
                + _PER_WARNING * warnings
                + (0 if text == code.canonical else _UNUSUAL_SPELLING)
            )
            costs[code] = min(total, costs.get(code, total))
        elif may_fix and all(f.rule != UNKNOWN_MODEL and f.field != "model" for f in findings):
            faulty.append((cost, code))
    if costs:
        return tuple(sorted(costs, key=costs.__getitem__))
    # The code may have a real error as well as the typo, such as a preload that is not made.
    likeliest = sorted(faulty, key=lambda guess: guess[0])[:_MAX_FIXED_GUESSES]
    fixes = ((code, fixer.fix(code)) for _, code in likeliest)
    return tuple(fix for code, fix in fixes if fix and fix.length_mm == code.length_mm)
