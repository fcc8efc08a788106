"""Split a run of words into codes, where a code may itself contain spaces and has no quotes."""

import re
from collections.abc import Iterable

from railcode.catalog import Catalog
from railcode.checking.other_makers import parse_foreign_number, starts_like_sbc
from railcode.rules import Rulebook, get_rulebook
from railcode.rules.unknown_models import find_other_product
from railcode.syntax import read_code
from railcode.syntax.reader import START_TERMINALS
from railcode.syntax.shapes import UNKNOWN_WORD
from railcode.syntax.spelling import normalize_text

_LIST_SEPARATORS = frozenset(
    {",", ";", "|", "&", "vs", "vs.", "versus", "against", "or", "and", "to", "with", "compare"}
)
_LIKE_A_MODEL = re.compile(r"\w?[^\W\d]{2,4}\d\w")


def group_into_codes(words: Iterable[str], catalog: Catalog) -> list[str]:
    """Join the words that together make one code. A series name starts the next code."""
    codes: list[str] = []
    for word in words:
        if codes and continues_code(codes[-1], word, catalog):
            codes[-1] += f" {word}"
        else:
            codes.append(word)
    return codes


def split_code_list(words: Iterable[str], catalog: Catalog) -> list[str]:
    """Group words into codes, also splitting at commas and at words such as "vs" and "or"."""
    runs: list[list[str]] = [[]]
    for word in words:
        if word.lower() not in _LIST_SEPARATORS:
            runs[-1].append(word.rstrip(",;?"))
        if word.lower() in _LIST_SEPARATORS or word.endswith((",", ";")):
            runs.append([])
    return [code.removesuffix(" /") for run in runs for code in group_into_codes(run, catalog)]


def has_foreign_number(text: str, catalog: Catalog) -> bool:
    """Tell whether a text has another maker's part number, and not just the maker's name."""
    guide = parse_foreign_number(text, get_rulebook(catalog))
    return guide is not None and guide.name not in guide.maker.manifest.brands


def continues_code(so_far: str, word: str, catalog: Catalog) -> bool:
    """Tell whether a word is more of the code in `so_far`, rather than the start of a new one."""
    rulebook = get_rulebook(catalog)
    if not _may_be_sbc(so_far, rulebook) and not starts_like_sbc(word, rulebook):
        from railcode.makers.reading import continues_number  # noqa: PLC0415 - an SBC code must not load it

        if (verdict := continues_number(so_far, word)) is not None:
            return verdict
        if has_foreign_number(so_far, catalog):
            return not _LIKE_A_MODEL.match(word)
    return _continues_sbc_code(so_far, word, catalog)


def _may_be_sbc(text: str, rulebook: Rulebook) -> bool:
    """Tell whether a text starts like an SBC code, or is so far only a maker's name or a series."""
    shape = rulebook.vocabulary.scan(normalize_text(text))[1]
    return starts_like_sbc(text, rulebook) or {"MAKER", *START_TERMINALS}.issuperset(shape)


def _continues_sbc_code(so_far: str, word: str, catalog: Catalog) -> bool:
    """Tell whether a word continues an SBC code."""
    vocabulary = get_rulebook(catalog).vocabulary
    terminals = [each.terminal for each in vocabulary.locate_words(normalize_text(word))]
    if [each.terminal for each in vocabulary.locate_words(normalize_text(so_far))] == ["MAKER"]:
        return True
    if (
        not terminals
        or terminals[0] in ("MAKER", *START_TERMINALS)
        or find_other_product(word, catalog)
    ):
        return False
    if UNKNOWN_WORD not in terminals or normalize_text(word).lstrip()[0] in "-+":
        return True
    # An unreadable word is a typo if the code so far is incomplete, and otherwise a separate item.
    reading = read_code(so_far, vocabulary)
    is_open = reading.code is not None and (bool(reading.faults) or reading.code.kind == "model")
    return (
        is_open
        and not _LIKE_A_MODEL.match(word)
        and not parse_foreign_number(word, get_rulebook(catalog))
    )
