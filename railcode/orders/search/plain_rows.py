"""Read the plain rows of a table directly from their cells, without the search.

Most of a long list is runs of rows that each have a part number and a quantity. Such a row cannot
continue its neighbour, so one inside a run can be judged alone. It is plain if nothing in it is
like a guide, or if its item cell is one code and its other cells are accounted for. Any other row
is left to the search, and so are the two ends of a run. The search gives the same answers for plain
rows, but more slowly.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from operator import attrgetter

from railcode.checking import Examination
from railcode.fields import OrderCode
from railcode.freetext import Item, Line, LineReader
from railcode.freetext.sentences import speaks_of_other_lines
from railcode.orders.lines import Role
from railcode.orders.search.cells import list_cells
from railcode.orders.search.columns import NAMING
from railcode.orders.search.continuations import LINES_AHEAD, Joiner
from railcode.orders.search.entries import names_item
from railcode.orders.search.quantities import read_quantity
from railcode.orders.search.repeats import Placed
from railcode.orders.search.rows import Row
from railcode.orders.search.tables import judge_order_line
from railcode.words import word_lists, words_in

_REMEMBERED_TEXTS = 2048  # a parts list repeats its descriptions and units
_ITEM, _TEXT = r"[^\t\n>:]{1,80}", r"([^\t\n>]{0,200})(?<!:)"  # no quoted mail
_FIGURES: dict[Role | None, str] = {
    "position": r"[0-9]{1,6}",
    "quantity": r"(?!20[0-9]{2}\b)[0-9]{1,6}(?:[.,][0-9]+)?(?: ?[A-Za-z]{1,3})?",  # and no year
    "date": r"(?:[0-9]{1,4}[./-][0-9]{1,2}[./-][0-9]{1,4})?",
    **dict.fromkeys(("price", "amount", "adjustment"), r"[0-9.,$€£ ]*"),
}
_BARE_FORMATS = ("General", "0")  # another may show a unit

_get_setting = attrgetter("part", "sheet", "table", "layout", "labels", "marks", "is_quoted")


@dataclass(slots=True)
class _Wording:
    """What the texts of a row say, whatever its part number is."""

    names: str  # those that name or describe the item
    bears_on_others: bool  # it says ditto, or speaks of other lines
    names_guide: bool
    may_have_code: bool
    may_continue_code: bool
    # By a code's kind and size: the row's unit, or None if the texts are not all accounted for.
    units: dict[object, str | None] = field(default_factory=dict)


class PlainTable:
    """Reads the plain rows under one header, which has an item column and one for the quantity."""

    def __init__(self, roles: Sequence[Role], reader: LineReader, joiner: Joiner) -> None:
        self.roles, self._reader, self._joiner = roles, reader, joiner
        self._item, self._quantity = roles.index("item"), roles.index("quantity")
        patterns = [_FIGURES.get(role, _TEXT) for role in roles]
        patterns[self._item] = _ITEM
        self._entry = re.compile("\t".join(patterns))
        self._text_roles = [r for r, each in zip(roles, patterns, strict=True) if each == _TEXT]
        series = "|".join(reader.rulebook.vocabulary.symbols["series"])
        self._part_number = re.compile(rf"[0-9]{{5,}}|(?:{series})[0-9]\S*")
        self._get_wording = lru_cache(_REMEMBERED_TEXTS)(self._read_wording)

    def read_run(self, rows: Sequence[Row]) -> int:
        """Mark the plain rows of the run that starts a list and return its length.

        The search must have taken the first row.
        """
        wordings, first, others = list(self._list_run(rows)), rows[0], []
        for index, wording in enumerate(wordings[1:-1], start=1):
            row = rows[index]
            row.header, row.section = first.header, first.section
            if row.cells[self._item].isdigit():
                row.is_plain = not (wording.may_have_code or wording.names_guide)
            elif not wording.may_have_code:
                others.append((index, self._reader.examine_whole_cell(row.cells[self._item])))
        # Like work is faster when it is done together, so the valid codes are kept apart.
        for index, checked in sorted(others, key=lambda each: each[1] is None):
            below = rows[index + 1 : index + 1 + LINES_AHEAD]
            rows[index].is_plain = self._read_row(rows[index], checked, wordings[index], below)
        return len(wordings)

    def _list_run(self, rows: Sequence[Row]) -> Iterator[_Wording]:
        """Yield the wording of each row, up to the first that may not be an entry of its own."""
        setting, width = _get_setting(rows[0].source), len(self.roles)
        for row in rows:
            # A workbook's row ends at its last value.
            found = self._entry.fullmatch(row.typed + "\t" * (width - len(row.cells)))
            wording = found and self._get_wording(found.groups())
            if not wording or wording.bears_on_others or _get_setting(row.source) != setting:
                return
            number = row.cells[self._item]
            if not (
                self._part_number.fullmatch(number) or names_item(f"{number}\t{wording.names}")
            ):
                return
            yield wording

    def _read_wording(self, texts: tuple[str, ...]) -> _Wording:
        joined = "\t".join(texts)
        names = (text for role, text in zip(self._text_roles, texts, strict=True) if role in NAMING)
        says_ditto = not word_lists().ditto.isdisjoint(words_in(joined))
        return _Wording(
            "\t".join(names),
            bears_on_others=says_ditto or any(map(speaks_of_other_lines, texts)),
            names_guide=self._reader.names_guide(joined),
            may_have_code=any(self._reader.find_starts(Line([joined], may_be_padded=False))),
            may_continue_code=any(map(self._joiner.may_continue_any_code, texts)),
        )

    def _read_row(
        self, row: Row, checked: Examination | None, wording: _Wording, below: Sequence[Row]
    ) -> bool:
        """Read any code in a row's item cell, and return whether the row is plain.

        The cell has been `checked` if it is a valid code as one word.
        """
        reader, joiner, column = self._reader, self._joiner, self._item
        span, text = row.cell_spans[column], row.cells[column]
        row.roles = self.roles[: len(row.cells)]
        if checked:
            item = Item(span, text, checked)
            if not (wording.may_continue_code or joiner.may_continue_below(item, row, below[0])):
                return self._read_item(item, row, wording)
        if not any(starts := reader.find_starts(row)):
            return not (wording.names_guide or reader.names_guide(text))
        if not checked and reader.bare_model.match(text.upper()):
            return False  # the words beside it may describe a guide
        found = reader.find_codes(row, partial(joiner.complete, row, below), starts=starts)
        is_whole = [each.span for each in found] == [span] and not found[0].remarks
        return is_whole and bool(found[0].checked) and self._read_item(found[0], row, wording)

    def _read_item(self, item: Item, row: Row, wording: _Wording) -> bool:
        """Give a row its item with the quantity, and return whether the row is plain."""
        row.items, code = [item], item.code if item.is_valid else None
        key = code and (code.kind, code.size)
        if key not in wording.units:
            wording.units[key] = self._judge_texts(item, row)
        if (unit := wording.units[key]) is None:
            return False
        count, typed = row.cells[self._quantity], row.source.typed
        is_bare = count.isdigit() and not (typed and typed[self._quantity][1] not in _BARE_FORMATS)
        if is_bare and "amount" not in self.roles:
            item.unit, item.quantity = unit, int(count)
        elif stated := read_quantity([Placed(item, row)], list(list_cells(row))):
            item.quantity = None if stated.reason else stated.quantity
        item.likely_quantity, item.has_quantity = item.quantity, True
        return bool(item.quantity)

    def _judge_texts(self, item: Item, row: Row) -> str | None:
        """Return a row's unit, if its texts are explained beside any code of this kind and size.

        They are judged beside a code with no options and no length, which explains the least.
        """
        checked, code = item.checked, item.code
        if checked and code:
            checked = replace(checked, code=OrderCode(code.kind, code.series, code.size))
        trial = Item(item.span, item.text, checked)
        texts = [cell for cell in list_cells(row) if cell.role not in _FIGURES]
        judge_order_line([Placed(trial, row)], texts, self._reader.catalog)
        return None if trial.review or trial.remarks else trial.unit
