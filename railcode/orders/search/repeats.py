"""Telling a second code in a line from a repeat of the first.

One order line often gives its code twice: again in full, cut short by the item field, or as a mere
model in the description.
"""

import re
from collections.abc import Sequence

from railcode.catalog import Catalog
from railcode.orders.search.fates import Checked, Kept
from railcode.orders.search.foreign_numbers import without_brand
from railcode.orders.search.line_text import LineText
from railcode.orders.search.words import known_words, words_in
from railcode.syntax.spelling import normalize_text

_MOST_COMPARED = 20  # codes in one line
_NARROWEST_FIELD = 12
_RAIL = re.compile(r"([A-Z]+)0?([0-9]+)")
_COUNT = re.compile(r"(?:\b[0-9]{1,3} ?\w{0,6}\.?|[+&])(?: [^\W\d]+)? ?\Z")


def originals(found: Sequence[Kept], text: LineText, catalog: Catalog) -> list[int]:
    """For each, the index of the one that it repeats, or else its own."""
    # What is plainly there comes first, so that a comment repeats a cell and not the reverse.
    marks = text.line.marks or {}
    order = sorted(range(len(found)), key=lambda i: text.cell_at(found[i].span[0]) in marks)
    firsts: dict[object, int] = {}
    same = list(range(len(found)))
    for index in order:
        first = firsts.setdefault((_group(found[index], text), _key(found[index])), index)
        pair = found[first], found[index]
        is_elsewhere = _column(pair[0], text) != _column(pair[1], text)
        if is_elsewhere and not all(_is_another_item(each, text) for each in pair):
            same[index] = first
    fuller = list(range(len(found)))
    for index, fate in enumerate(found):
        others = (
            other
            for other, each in enumerate(found[:_MOST_COMPARED])
            if _group(each, text) == _group(fate, text) and _says_less(fate, each, text, catalog)
        )
        fuller[index] = max(others, key=lambda other: len(_key(found[other])), default=index)
    return [same[fuller[index]] for index in range(len(found))]


def _column(fate: Kept, text: LineText) -> int:
    return text.column_at(fate.span[0])


def _group(fate: Kept, text: LineText) -> object:
    return text.group_of(_column(fate, text))


def _squeezed(fate: Kept) -> str:
    return "".join(normalize_text(fate.text).split())


def _key(fate: Kept) -> str:
    canonical = isinstance(fate, Checked) and fate.result.canonical
    return canonical or without_brand(fate) or _squeezed(fate)


def _says_less(fate: Kept, other: Kept, text: LineText, catalog: Catalog) -> bool:
    """Whether `fate` says nothing that `other` does not."""
    key, other_key = _key(fate), _key(other)
    if key != other_key and without_brand(fate) and without_brand(other):
        is_front = other_key.startswith(key) and _column(fate, text) != _column(other, text)
        return is_front and not any(_is_another_item(each, text) for each in (fate, other))
    if key == other_key or not isinstance(other, Checked) or other.result.kind is None:
        return False
    column = _column(fate, text)
    is_elsewhere = column != _column(other, text)
    if isinstance(fate, Checked) and fate.result.valid:
        fills_its_field = text.column_text(column) == text.cased[slice(*fate.span)]
        is_front = _squeezed(other).startswith(_squeezed(fate)) or other_key.startswith(f"{key}-")
        return is_elsewhere and fills_its_field and is_front and not _is_another_item(other, text)
    if is_elsewhere and len(key) >= _NARROWEST_FIELD and other_key.startswith(key):
        return True
    if _is_another_item(fate, text) or other.result.kind == "model":
        return False
    if not isinstance(fate, Checked) and fate.meant:
        length = fate.meant.input.split("-")[1].removesuffix("L")
        has_length = re.search(rf"-{length}L?(?:-|$)", other_key)
        return bool(has_length) and _rail(fate.meant.input, catalog) == _rail(other_key, catalog)
    if _RAIL.fullmatch(key):
        return _rail(key, catalog) == _rail(other_key, catalog)
    is_model = isinstance(fate, Checked) and fate.result.kind == "model"
    return is_model and other_key.startswith(f"{key}-")


def _is_another_item(fate: Kept, text: LineText) -> bool:
    """As in: and 2 SBG25 rails."""
    start = fate.span[0]
    before = text.text[max(text.columns[_column(fate, text)][0], start - 30) : start]
    return bool(_COUNT.search(before)) or not known_words().adding.isdisjoint(words_in(before)[-2:])


def _rail(code: str, catalog: Catalog) -> tuple[str, str] | None:
    found = _RAIL.match(code)
    return (catalog.rail_series(found[1]), found[2]) if found else None
