"""Read the plain rows of a table directly from their cells, without the search.

Most of a long list is runs of rows that each have a part number and a quantity. Such a row cannot
continue its neighbour, so one inside a run can be judged alone. It is plain if nothing in it is
like a guide, or if it has one code and says no more. Any other row is left to the search, and
so are the two ends of a run. The search gives the same answers for plain rows, but more slowly.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from railcode.freetext import Item, LineReader
from railcode.orders.lines import Role
from railcode.orders.search.columns import NAMING
from railcode.orders.search.continuations import Joiner
from railcode.orders.search.quantities import is_pieces
from railcode.orders.search.rows import Row
from railcode.words import fold, word_lists, words_in

_REMEMBERED_TEXTS = 2048  # a parts list repeats its descriptions and units
_PART_NUMBER = r"(?:[A-Za-z]{2,}[0-9]|(?:[A-Za-z]+-)?[0-9]{5})[A-Za-z0-9+/-]*"
_TEXT = r"([^\t\n>]{0,200})"
_FIGURES: dict[Role | None, str] = {
    "position": r"[0-9]{1,6}",
    "quantity": r"[0-9]{1,3}(?:[.,][0-9]+)?",
    "date": r"(?:[0-9]{1,4}[./-][0-9]{1,2}[./-][0-9]{1,4})?",
    **dict.fromkeys(("price", "amount", "adjustment"), r"[0-9.,]*"),
}
_BARE_FORMATS = ("General", "0")  # another may show a unit

_get_setting = attrgetter("part", "sheet", "table", "layout", "labels", "marks", "is_quoted")


class _Wording(NamedTuple):
    """What the texts of a row say, whatever its part number is."""

    says_ditto: bool
    may_have_item: bool
    kinds: frozenset[str]  # of the codes beside which they say nothing new
    unit: str


class PlainTable:
    """Reads the plain rows under one header, which has an item column and one for the quantity."""

    def __init__(self, roles: Sequence[Role], reader: LineReader, joiner: Joiner) -> None:
        self.roles, self._reader, self._joiner = roles, reader, joiner
        self._item, self._quantity = roles.index("item"), roles.index("quantity")
        patterns = [_FIGURES.get(role, _TEXT) for role in roles]
        patterns[self._item] = _PART_NUMBER
        self._entry = re.compile("\t".join(patterns))
        self._text_roles = [r for r, each in zip(roles, patterns, strict=True) if each == _TEXT]
        self._get_wording = lru_cache(_REMEMBERED_TEXTS)(self._read_wording)

    def read_run(self, rows: Sequence[Row]) -> int:
        """Read the plain rows of the run that starts a list, and return the length of that run.

        The search must have taken the first row.
        """
        wordings, first = list(self._list_run(rows)), rows[0]
        for row, wording, below in zip(rows[1:], wordings[1:-1], rows[2:], strict=False):
            number = row.cells[self._item]
            if wording.kinds and (item := self._read_code(row, wording, below)):
                row.items, row.is_attached = [item], True
                row.roles = self.roles[: len(row.cells)]
            elif wording.may_have_item or (
                not number.isdigit() and self._reader.may_have_item(number)
            ):
                continue
            row.header, row.section = first.header, first.section
            row.is_plain = row.is_in_table = True
        return len(wordings)

    def _list_run(self, rows: Sequence[Row]) -> Iterator[_Wording]:
        """Yield the wording of each row, up to the first that may not be an entry of its own."""
        setting, width = _get_setting(rows[0].source), len(self.roles)
        for row in rows:
            # A workbook's row ends at its last value.
            found = self._entry.fullmatch(row.typed + "\t" * (width - len(row.cells)))
            wording = found and self._get_wording(found.groups())
            if not wording or wording.says_ditto or _get_setting(row.source) != setting:
                return
            yield wording

    def _read_wording(self, texts: tuple[str, ...]) -> _Wording:
        joined, unit = "\t".join(texts), ""
        # An amount must be held against the quantity, which the search does.
        kinds = set() if "amount" in self.roles else {"assembly", "block", "rail"}
        for role, text in zip(self._text_roles, texts, strict=True):
            if role == "unit" and not unit and is_pieces(text):
                unit = fold(text)
            elif text:
                kinds &= _list_kinds_named(text) if role in NAMING else set()
        says_ditto = not word_lists().ditto.isdisjoint(words_in(joined))
        return _Wording(says_ditto, self._reader.may_have_item(joined), frozenset(kinds), unit)

    def _read_code(self, row: Row, wording: _Wording, below: Row) -> Item | None:
        """Return a row's item with its quantity, if the row is plain."""
        cells, typed, column = row.cells, row.source.typed, self._item
        count = cells[self._quantity]
        is_bare = count.isdigit() and not (typed and typed[self._quantity][1] not in _BARE_FORMATS)
        if not is_bare or self._joiner.starts_like_more(below.cells[column]):
            return None
        item = self._find_item(row)
        if not (item and item.code and item.code.kind in wording.kinds):
            return None
        item.unit = wording.unit
        item.quantity = item.likely_quantity = int(count)
        item.has_quantity = True
        return item

    def _find_item(self, row: Row) -> Item | None:
        """Return the code that fills a row's item cell. Only a faulty one needs to be found."""
        reader, span, text = self._reader, row.cell_spans[self._item], row.cells[self._item]
        if checked := reader.examine_whole_cell(text):
            return Item(span, text, checked)
        if text.isdigit() or reader.bare_model.match(text.upper()):
            return None
        found = reader.find_codes(row)
        return found[0] if [item.span for item in found] == [span] else None


def _list_kinds_named(text: str) -> set[str]:
    """List the kinds of code that a text names with no other word, as "Guide rail" names rails."""
    lists = word_lists()
    words = set(map(fold, text.split())) - lists.guides
    nouns = {"assembly": lists.guide_nouns, "block": lists.blocks, "rail": lists.rails}
    is_only_words = text.replace(" ", "").isalpha()
    return {kind for kind, allowed in nouns.items() if is_only_words and words <= allowed}
