"""The lists of plain_words.toml, and the phrases that a catalog's descriptions add to them."""

import tomllib
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from railcode.catalog import Catalog
from railcode.configurator.picks import format_value, list_values
from railcode.fields import SYMBOL_FIELDS

Stems = tuple[str, ...]  # of a phrase, sorted
Pick = tuple[str, Any]


class PlainWords(NamedTuple):
    fillers: frozenset[str]
    field_names: frozenset[str]
    negations: frozenset[str]
    blocks: frozenset[str]
    rails: frozenset[str]
    other_names: frozenset[str]
    other_units: frozenset[str]
    counts: dict[str, int]
    nouns: dict[str, str]  # each word, with the measurement that it names
    adjectives: dict[str, str]


def stem(word: str) -> str:
    folded = word.casefold()
    return folded.removesuffix("s") if len(folded) > len("its") and folded[-2] != "s" else folded


@cache
def _file() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("plain_words.toml").read_text("utf-8"))


@cache
def plain_words() -> PlainWords:
    lists = _file()

    def stems(name: str) -> frozenset[str]:
        return frozenset(map(stem, lists[name].split()))

    def named(table: str) -> dict[str, str]:
        return {stem(w): name for name, words in lists[table].items() for w in words.split()}

    return PlainWords(
        fillers=stems("fillers"),
        field_names=stems("field_names"),
        negations=stems("negations"),
        blocks=stems("blocks"),
        rails=stems("rails"),
        other_names=stems("other_names"),
        other_units=stems("other_units"),
        counts={word: count for count, word in enumerate(lists["counts"].split(), start=1)},
        nouns=named("nouns"),
        adjectives=named("adjectives"),
    )


def phrase_of(words: Iterable[str]) -> Stems:
    return tuple(sorted(each for each in map(stem, words) if each not in plain_words().fillers))


@lru_cache(maxsize=16)
def phrases(catalog: Catalog) -> dict[Stems, Pick | None]:
    """What each phrase chooses. One that could choose two things chooses none."""
    meanings: dict[Stems, set[Pick]] = {_split(text): set() for text in _file()["unclear"]}
    for text, pick in _namings(catalog):
        if phrase := _split(text):
            meanings.setdefault(phrase, set()).add(pick)
    return {phrase: picks.pop() if len(picks) == 1 else None for phrase, picks in meanings.items()}


def _split(text: str) -> Stems:
    return phrase_of(text.replace("-", " ").replace(",", " ").split())


def _namings(catalog: Catalog) -> Iterator[tuple[str, Pick]]:
    tables = {"series": catalog.table("series"), "block_type": catalog.table("block_types")}
    for field in (*tables, *SYMBOL_FIELDS):
        for value in list_values(field, catalog):
            names = list(_file()["phrases"].get(field, {}).get(format_value(field, value), ()))
            if value and field in tables:
                names += [value, tables[field][value].description]
            elif value:
                row = catalog.symbols[field, value]
                names += [value, row.description, row.short_description or ""]
            yield from ((name, (field, value)) for name in names)
