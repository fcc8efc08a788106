"""Read a guide that is described in words, such as `2 rails of 1350 with 4 flange blocks size 20`.

The result is a selection of fields, as the configurator holds one. `propose_code` fills its gaps
with the catalog's usual choices.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from railcode.catalog import Catalog, per_catalog
from railcode.configurator.picks import draft_code, format_value, list_values
from railcode.configurator.solver import Solver, list_fields
from railcode.fields import ROMAN_NUMERALS, SYMBOL_FIELDS
from railcode.rules import get_rulebook
from railcode.words import Quantity, Token, word_lists, words_in

Pick = tuple[str, Any]  # a field and its value

_BARE_LENGTHS = range(100, 10_000)  # a longer number is likelier a part number
_LONGEST_PHRASE = 5  # words
_PAIR = 2
_NEARBY = 3  # tokens, as in "4 flange blocks each" and "each with 4 blocks"


class Proposal(NamedTuple):
    """A code for a description, and the value of each field that had to be assumed."""

    code: str
    assumed: dict[str, Any]


@dataclass
class Description:
    """What the words of a text choose, and which of them were not understood."""

    picks: dict[str, Any] = field(default_factory=dict)
    quantity: Quantity | None = None  # of rails, or of blocks if there is no rail
    used: list[Token] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)  # as typed
    has_prose: bool = False  # a word was understood that no code contains
    proposal: Proposal | None = None
    other_maker: str | None = None  # one that the text names, as in "for my HIWIN rail"


def read_description(
    text: str, tokens: Sequence[Token], catalog: Catalog, picks: dict[str, Any] | None = None
) -> Description:
    """Read the tokens of `text` as a guide in words, on top of any `picks` that are known."""
    return _DescriptionReader(text, tokens, catalog, picks or {}).read()


def propose_code(picks: dict[str, Any], solver: Solver) -> Proposal | None:
    """Complete a selection with the usual choices. Return None if it lacks a size or a length.

    The code is invalid if the selection itself breaks a rule.
    """
    catalog = solver.rulebook.catalog
    assumed: dict[str, Any] = {}
    missing = draft_code(picks, solver)[1]
    if "size" in missing or "length_mm" in missing:
        return None
    while missing:
        name, chosen = missing[0], picks | assumed
        values = list_values(name, catalog)
        usual = {**_get_fallbacks(solver), **catalog.facts.usual_choices}.get(name)
        values.sort(key=lambda value: value != usual)
        # If the length or a count is at fault, the model is still chosen by the rest.
        model = {key: chosen[key] for key in chosen.keys() & list_fields("block") - {"kind"}}
        possible = (
            v for rest in (chosen, model) for v in values if solver.complete(rest | {name: v})
        )
        assumed[name] = next(possible, values[0])
        missing = draft_code(picks | assumed, solver)[1]
    code = draft_code(picks | assumed, solver)[0]
    return Proposal(code, {name: value for name, value in assumed.items() if value is not None})


def _get_fallbacks(solver: Solver) -> dict[Any, str]:
    """Return the choices for a catalog that names none. K0, the first preload, is a rare one."""
    return {"preload": solver.rulebook.usual_preloads[0]}


class Phrase(NamedTuple):
    """Words that belong together, and what they choose. `is_known` may hold with no `pick`."""

    tokens: list[Token]
    pick: Pick | None
    is_known: bool


def find_phrases(text: str, tokens: Iterable[Token], catalog: Catalog) -> Iterator[Phrase]:
    """Group the words among the tokens into the longest phrases that choose a symbol."""
    meanings, lists = _build_phrase_table(catalog), word_lists()
    words = [
        (
            token,
            _stem(text[token.start : token.end].lower() if token.kind == "name" else token.word),
        )
        for token in tokens
        if token.kind == "name" or (token.kind == "word" and not _says_nothing(token.word))
    ]
    is_negated = False
    while words:
        fronts = (words[:count] for count in range(_LONGEST_PHRASE, 0, -1))
        taken = next((f for f in fronts if _as_key(stem for _, stem in f) in meanings), words[:1])
        key, words = _as_key(stem for _, stem in taken), words[len(taken) :]
        pick = None if is_negated else meanings.get(key)
        yield Phrase([token for token, _ in taken], pick, key in meanings)
        is_negated = all(token.word in lists.negations for token, _ in taken)


def _says_nothing(word: str) -> bool:
    lists = word_lists()
    return word in lists.fillers or word in lists.guide_nouns


def _stem(word: str) -> str:
    return word.removesuffix("s") if word[3:] and not word.endswith("ss") else word


def _as_key(stems: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(stems))


@per_catalog
def _build_phrase_table(catalog: Catalog) -> dict[tuple[str, ...], Pick | None]:
    """Map each phrase to what it chooses. One that could choose two things chooses none."""

    def to_key(text: str) -> tuple[str, ...]:
        words = [text.lower()] if text.isalnum() and not text.isalpha() else words_in(text)
        return _as_key(_stem(word) for word in words if not _says_nothing(word))

    meanings: dict[tuple[str, ...], set[Pick]] = {
        to_key(text): set() for text in word_lists().unclear_phrases
    }
    for text, pick in _list_names_of_values(catalog):
        if key := to_key(text):
            meanings.setdefault(key, set()).add(pick)
    return {key: picks.pop() if len(picks) == 1 else None for key, picks in meanings.items()}


def _list_names_of_values(catalog: Catalog) -> Iterator[tuple[str, Pick]]:
    """Yield each symbol, description and listed phrase, with the value that it names."""
    lists = word_lists()
    tables = {"series": catalog.table("series"), "block_type": catalog.table("block_types")}
    for name in (*tables, *SYMBOL_FIELDS):
        for value in list_values(name, catalog):
            texts = list(lists.phrases.get(name, {}).get(format_value(name, value), ()))
            if value and name in tables:
                texts += [value, tables[name][value].description]
            elif value:
                row = catalog.symbols[name, value]
                texts += [value, row.description, row.short_description or ""]
            if name == "accuracy":
                texts += [f"{value} {word}" for word in lists.accuracy]
            yield from ((text, (name, value)) for text in texts)


class _DescriptionReader:
    """Takes the numbers first, so that one in the middle of a phrase does not split it."""

    def __init__(
        self, text: str, tokens: Sequence[Token], catalog: Catalog, picks: dict[str, Any]
    ) -> None:
        self._text, self._tokens, self._catalog = text, tokens, catalog
        self._sizes = list_values("size", catalog)
        self._found = Description(dict(picks))
        self._counts: dict[str, Token] = {}  # of "rails", "blocks" and "pieces"
        self._unused: list[Token] = []
        self._has_model = bool(picks)  # such as SBG25, which is the name of a rail too

    def read(self) -> Description:
        lists, found = word_lists(), self._found
        by_certainty = sorted(self._tokens, key=lambda token: token.kind != "size")
        taken = [token for token in by_certainty if self._take_figure(token)]
        words = (token for token in self._tokens if token not in taken)
        harmless = (lists.field_names, lists.ordering, lists.each, lists.approximately)
        for phrase in find_phrases(self._text, words, self._catalog):
            word = phrase.tokens[0].word
            says_nothing = word not in lists.negations and any(word in each for each in harmless)
            if phrase.is_known or not says_nothing:
                self._choose(phrase.pick, *phrase.tokens)
            is_prose = phrase.is_known and not self._is_symbol(phrase.tokens[0])
            found.has_prose |= is_prose or word in lists.field_names
        nouns = [token for token in self._tokens if token.word in lists.guide_nouns]
        found.used += nouns
        found.has_prose |= bool(found.picks and nouns) or any(t.kind == "size" for t in taken)
        self._settle_kind_and_counts({token.word for token in nouns})
        spans = sorted({(token.start, token.end) for token in self._unused})
        found.unused = [self._text[start:end] for start, end in spans]
        return found

    def _is_symbol(self, token: Token) -> bool:
        typed = self._text[token.start : token.end].upper()
        return any(
            typed in words for words in get_rulebook(self._catalog).vocabulary.symbols.values()
        )

    def _choose(self, pick: Pick | None, *tokens: Token) -> None:
        """Record a choice. Of two choices for one field, the first holds."""
        is_used = pick is not None and self._found.picks.setdefault(*pick) == pick[1]
        (self._found.used if is_used else self._unused).extend(tokens)

    def _take_figure(self, token: Token) -> bool:
        """Use a number or a model's name. Return False for any other token."""
        if token.kind in ("word", "name"):
            return self._take_model(token)
        if token.kind in ("count", "quantity") and token.value:
            what = token.word if token.kind == "count" else "pieces"
            is_first = self._counts.setdefault(what, token) is token
            (self._found.used if is_first else self._unused).append(token)
        elif token.kind not in ("mark", "item", "position"):
            self._choose(self._as_size_or_length(token), token)
        return True

    def _as_size_or_length(self, token: Token) -> Pick | None:
        value = token.value or 0
        is_free = token.kind != "length" or self._found.picks.get("size", value) == value
        if token.kind in ("size", "number", "length") and value in self._sizes and is_free:
            return "size", int(value)
        is_bare_length = token.kind == "number" and token.word.isdigit()
        if (token.kind == "length" and value >= 1) or (is_bare_length and value in _BARE_LENGTHS):
            return "length_mm", round(value)
        return None

    def _take_model(self, token: Token) -> bool:
        """Use a name such as SBG25 or SBG25FL, or a numeral such as II."""
        name = self._text[token.start : token.end].upper()
        for block in self._catalog.blocks if token.kind == "name" else ():
            if name in (block.model, block.model.removesuffix(block.block_type or "")):
                self._has_model = True
                self._choose(("series", block.series), token)
                self._choose(("size", block.size), token)
                if block.block_type and name == block.model:
                    self._choose(("block_type", block.block_type), token)
                return True
        if is_numeral := name in ROMAN_NUMERALS[1:4]:
            self._choose(("rails", ROMAN_NUMERALS.index(name) + 1), token)
        return is_numeral

    def _settle_kind_and_counts(self, nouns: set[str]) -> None:
        """Decide between a rail, a block and an assembly, and what the counts then mean."""
        lists, found, picks = word_lists(), self._found, self._found.picks
        rails, blocks, pieces = (
            self._counts[what].value if what in self._counts else None
            for what in ("rails", "blocks", "pieces")
        )
        names_rail = not lists.rails.isdisjoint(nouns)
        names_block = not lists.blocks.isdisjoint(nouns)
        if not (names_rail or "length_mm" in picks or "rails" in picks):
            found.quantity = blocks or pieces
            return
        found.quantity = rails or pieces
        is_rail_alone = picks.keys() <= list_fields("rail") and not names_block
        if picks and is_rail_alone and (names_rail or (self._has_model and not nouns)):
            picks["kind"] = "rail"
            return
        if rails == _PAIR:
            picks.setdefault("rails", _PAIR)
        # Two rails with four blocks have two on each, and so have two rails with two blocks each.
        if blocks and rails and blocks > rails and not self._is_count_for_each_rail():
            blocks = blocks / rails
        if blocks and blocks == int(blocks):
            picks["count"] = int(blocks)
        elif blocks:
            self._unused.append(self._counts["blocks"])

    def _is_count_for_each_rail(self) -> bool:
        """Find an `each` that is not a length's, as it is in `4 blocks on 2 rails, 1500 each`."""
        tokens = [token for token in self._tokens if token.kind != "mark"]
        count, length = tokens.index(self._counts["blocks"]), self._found.picks.get("length_mm")
        return any(
            abs(index - count) <= _NEARBY - (index < count)
            or all(each.value != length for each in tokens[max(index - 1, 0) : index + 2])
            for index, token in enumerate(tokens)
            if token.word in word_lists().each
        )
