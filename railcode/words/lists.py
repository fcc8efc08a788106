"""Load the word lists of this folder, and bring words into the spelling that they are listed in."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

Words = frozenset[str]

_WORD = re.compile(r"[^\W\d_]+")
_IGNORED = re.compile(r"[\u0300-\u036f.'’-]")
_CAPITAL_IN_A_KEY = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z])")
_SPELT_OUT_UMLAUT = re.compile(r"(?<=[aou])e")  # Haelfte
_HANGUL = re.compile(r"[가-힣]")
_SHORTEST_PART = 4  # letters; with fewer, "forget" would be "for" and "get"
_SHORTEST_LIMIT = 7  # letters, as the end of a compound
_LONGEST_COMPOUND = 40
_LINKING_LETTERS = ("", "s", "n", "en")  # Führung-s-wagen


class WordLists:
    """The lists of the .toml files, each as a set of folded words. The files explain each one."""

    # numbers.toml
    directions: Words
    approximately: Words
    sets: Words
    quantity: Words
    pieces: Words
    everyday_units: Words
    packs: Words
    bundles: Words
    not_ordered: Words
    currencies: Words
    before_a_price: Words
    price_endings: Words
    positions: Words
    labels: Words
    times: Words
    other_units: Words
    per: Words
    machines: Words
    ranges: Words
    length: Words
    other_lengths: Words
    size: Words
    # headers.toml
    vague_headers: Words
    quantity_qualifiers: Words
    unit_headers: Words
    position_headers: Words
    item_headers: Words
    description_headers: Words
    segment_headers: Words
    price_headers: Words
    amount_headers: Words
    adjustment_headers: Words
    date_headers: Words
    maker_headers: Words
    reference_headers: Words
    remark_headers: Words
    status_headers: Words
    totals: Words
    all_rows: Words
    charges: Words
    price_conditions: Words
    # guides.toml
    options: Words
    rails: Words
    blocks: Words
    guides: Words
    plurals: Words
    descriptive: Words
    accessories: Words
    special: Words
    stainless: Words
    other_products: Words
    hardness: Words
    ambiguous_series: Words
    other_prefixes: Words
    field_names: Words
    accuracy: Words
    negations: Words
    each: Words
    # sentences.toml
    fillers: Words
    ordering: Words
    ordering_verbs: Words
    numbered_documents: Words
    possessives: Words
    please: Words
    asking: Words
    containers: Words
    background: Words
    we: Words
    modals: Words
    supplying: Words
    unit_nouns: Words
    courtesy: Words
    first_names: Words
    topics: Words
    paperwork: Words
    everyday: Words
    order_words: Words
    other_documents: Words
    small_print: Words
    changes: Words
    limits: Words
    connectives: Words
    attachments: Words
    occasions: Words
    care: Words
    item_words: Words
    ditto: Words
    joining: Words
    adding: Words
    having: Words
    purpose: Words
    meant_for: Words
    before_a_place: Words
    replacing: Words
    closings: Words
    greetings: Words
    sender: Words
    mail_fields: Words
    wrote: Words

    def __init__(self, data: dict[str, Any]) -> None:
        lists = {name: _folded_set(data[name]) for name in WordLists.__annotations__}
        vars(self).update(lists)
        self.guide_nouns = self.rails | self.blocks | self.guides
        self.harmless_topics = self.topics | self.paperwork
        self.other_goods = self.other_products - self.descriptive
        self.heading_words = self.containers.union(
            *(self.fillers, self.ordering, self.guide_nouns, self.descriptive, self.item_words),
            *(self.item_headers, self.position_headers, self.description_headers, self.labels),
            self.quantity,
        )
        self.millimetres_in: dict[str, float] = {
            fold(unit): size for unit, size in data["millimetres_in"].items()
        }
        self.numbers = {
            fold(word): number
            for row in data["counting"].values()
            for number, word in enumerate(row.split(), start=1)
        }
        self.phrases: dict[str, dict[str, list[str]]] = data["phrases"]
        self.unclear_phrases: list[str] = data["unclear_phrases"]
        self.harmless_phrases: list[str] = data["harmless_phrases"]
        self.measurement_nouns = _name_of_each_word(data["measurement_nouns"])
        self.measurement_adjectives = _name_of_each_word(data["measurement_adjectives"])
        phrases = (p for field in self.phrases.values() for each in field.values() for p in each)
        self.all_words = _folded_set(" ".join(phrases)).union(*lists.values(), self.millimetres_in)


def _folded_set(text: str) -> Words:
    return frozenset(map(fold.__wrapped__, text.split()))


def _name_of_each_word(table: dict[str, str]) -> dict[str, str]:
    return {fold(word): name for name, words in table.items() for word in words.split()}


@cache
def word_lists() -> WordLists:
    """Load the word lists on first use."""
    data: dict[str, Any] = {}
    for path in Path(__file__).parent.glob("*.toml"):
        data |= tomllib.loads(path.read_text("utf-8"))
    return WordLists(data)


@lru_cache(maxsize=4096)
def fold(word: str) -> str:
    """Drop a word's case, accents, points and apostrophes, so that `Q.tà` becomes `qta`."""
    bare = _IGNORED.sub("", unicodedata.normalize("NFKD", word.casefold()))
    return unicodedata.normalize("NFC", bare)


def words_in(text: str) -> list[str]:
    """List the folded words of a text, with each compound split into the words that it joins."""
    return [part for word in _WORD.findall(text) for part in split_compound(fold(word))]


def words_in_key(key: str) -> list[str]:
    """List the words of a header or a key, in which a capital may start one: `UOMCode`."""
    return words_in(_CAPITAL_IN_A_KEY.sub(" ", key))


@lru_cache(maxsize=4096)
def split_compound(word: str) -> tuple[str, ...]:
    """Split an unlisted word such as `flanschwagen` into listed ones, if that is possible."""
    known = word_lists().all_words
    if word in known or len(word) > _LONGEST_COMPOUND:
        return (word,)
    if (plain := _SPELT_OUT_UMLAUT.sub("", word)) in known and len(plain) > _SHORTEST_PART:
        return (plain,)
    if _HANGUL.search(word):
        return tuple(_korean_stems(word)) or (word,)
    for cut in range(len(word) - _SHORTEST_PART, _SHORTEST_PART - 1, -1):
        front, rest = word[:cut], word[cut:]
        stem = _first_known(front.removesuffix(letter) for letter in _LINKING_LETTERS)
        is_chance = rest in word_lists().limits and len(rest) < _SHORTEST_LIMIT  # Wagen-ingen
        if stem and not is_chance and known.issuperset(parts := split_compound(rest)):
            return (stem, *parts)
    return (word,)


def _first_known(words: Iterable[str]) -> str | None:
    known = word_lists().all_words
    return next((word for word in words if word in known and len(word) >= _SHORTEST_PART), None)


def _korean_stems(word: str) -> Iterator[str]:
    """Yield the listed words that a Korean word starts with, and any limit or topic in its rest."""
    lists = word_lists()
    while stem := _longest_stem(word):
        yield stem
        word = word[len(stem) :]
    telling = lists.changes | lists.limits | lists.harmless_topics
    yield from sorted(each for each in telling if _is_within(each, word))


def _longest_stem(word: str) -> str | None:
    known = word_lists().all_words
    return next((word[:end] for end in range(len(word), 1, -1) if word[:end] in known), None)


def _is_within(listed: str, word: str) -> bool:
    return not listed.isascii() and listed in word
