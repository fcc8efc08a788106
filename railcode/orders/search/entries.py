"""Gather a table's rows into entries. An entry is an item's row, with any rows that continue it."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby

from railcode.catalog import Catalog
from railcode.freetext.sentences import find_unexplained_sentence, is_polite
from railcode.freetext.wording import check_words_beside
from railcode.orders.lines import Role
from railcode.orders.search.cells import Cell, list_cells
from railcode.orders.search.columns import NAMING, find_role
from railcode.orders.search.repeats import Placed, skip_repeats
from railcode.orders.search.rows import Row
from railcode.orders.search.tables import find_label_end, judge_order_line
from railcode.words import fold, tokenize, word_lists, words_in

_MOST_ROWS = 50  # of one entry
_PART_NUMBER = re.compile(r"[0-9]{4}(?![./-])(?<![./ -][0-9]{4})|[A-Za-z][0-9]")
_WEEK_OR_QUARTER = re.compile(r"[WVQ][0-9]{1,2}", re.IGNORECASE)
_DIGITS_BUT_NO_YEAR = re.compile(r"(?<![0-9])(?!20[0-9]{2}\b)[0-9]{3}")


class EntryGatherer:
    """Gathers a table's rows into entries, and judges each entry once it is complete."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._entry: list[Row] = []
        self._is_wanted = False  # the entry has an item, so its further rows matter
        self._is_adjacent = False  # no blank row has come since the entry's last one

    def add(self, row: Row) -> bool:
        """Take a row of the table. Return whether it is only text, to be read as sentences."""
        is_text = not (row.items or row.taken or row.get_text("quantity") or row.source.quantity)
        if is_text and not row.has_keys and not _has_lower_roles(row):
            return not self.add_line_below(row)
        if not (self._entry and self._continues(row)):
            self.finish()
        self._entry.append(row)
        self._is_wanted, self._is_adjacent = self._is_wanted or bool(row.ordered), True
        return is_text and not self._is_wanted

    def add_line_below(self, row: Row) -> bool:
        """Take a line of text with no item. Directly under an entry, it may be a remark on that.

        Return whether it only describes that entry's item, and so says nothing of any other.
        """
        is_comment = any(mark.aside for mark in (row.source.marks or {}).values())
        if (
            not row.text.strip()
            or is_comment
            or row.get_text("position").isdigit()
            or _is_total(row)
        ):
            self._is_adjacent = False
        if not (self._is_wanted and self._is_adjacent and len(self._entry) < _MOST_ROWS):
            return False
        self._is_adjacent = row.source.layout != "text"  # after that comes the footer
        label, colon, _ = row.cased.partition(":")
        is_field = bool(colon) and find_role(label) in ("date", "reference", "maker")
        if not find_unexplained_sentence(row.cased, self._catalog, is_strict=not is_field):
            return False
        row.roles = ["description"] * len(row.columns)
        self._entry.append(row)
        return row.text[0].isspace() and self._describes_item(row)

    def _describes_item(self, row: Row) -> bool:
        """Return whether all of a line is explained by the entry's code."""
        items = (item for each in self._entry for item in each.ordered)
        if (code := next((item.code for item in items if item.is_valid), None)) is None:
            return False
        tokens = row.tokenize()
        return not any(
            check_words_beside(row.cased, tokens, code, self._catalog, is_description=True)
        )

    def add_line_with_code(self, row: Row) -> bool:
        """Take a line that gives the code of the row above it. Return whether it is such a line.

        It needs a label, as in `Supplier item: SBG25FL-K1`, unless that row has only a number.
        """
        if not (self._entry and row.ordered):
            return False
        is_labelled = find_label_end(row, 0, row.ordered[0].span[0])
        if not (is_labelled or self._is_second_line(row)):
            return False
        if any(token.kind == "quantity" for token in row.tokenize()):
            return False
        row.roles = ["item" if is_labelled else "description"] * len(row.columns)
        row.section, row.is_in_table = self._entry[0].section, True
        self._entry.append(row)
        self._is_wanted = True
        return True

    def _is_second_line(self, row: Row) -> bool:
        """Return whether a line such as `Guide block SBG25FL-K1` names the bare number above it."""
        if self._is_wanted or not self._is_adjacent or row.source.layout != "text":
            return False
        lists, tokens = word_lists(), row.tokenize(masked=[item.span for item in row.items])
        words = {token.word for token in tokens if token.kind == "word"}
        is_name = bool(words & lists.guide_nouns) and words <= lists.guide_nouns | lists.descriptive
        return is_name and not any(map(str.isalpha, _join_columns(self._entry[0], NAMING)))

    def is_gathering(self, row: Row) -> bool:
        """Return whether a row belongs to the entry that has not been judged yet."""
        return row in self._entry

    def _continues(self, row: Row) -> bool:
        """Return whether a row belongs to the entry above, having no item of its own."""
        first = self._entry[0]
        if row.has_keys or row.document != first.document or len(self._entry) >= _MOST_ROWS:
            return False
        if _has_lower_roles(row):
            return True
        if row.source.sheet != first.source.sheet:
            return False
        if not (self._is_wanted or row.items):
            return False
        has_quantity = bool(row.get_text("quantity"))
        is_numbered = bool(row.get_text("position"))
        is_below_number = bool(first.get_text("position")) and not is_numbered
        if row.ordered:
            is_labelled = bool(find_label_end(row, 0, row.ordered[0].span[0]))
            return not has_quantity and (is_below_number or is_labelled)
        if not has_quantity:
            return True
        holding = [first.roles[first.column_at(item.span[0])] for item in first.ordered]
        roles = dict.fromkeys(filter(None, ("item", "description", "segment", *holding)))
        names = _join_columns(row, roles)
        lacks_number = "item" in holding and not (is_numbered or row.get_text("item"))
        is_own = names_item(names, needs_evidence=is_below_number or lacks_number)
        is_own = is_own or _names_other_part(names, first)
        return not (is_own or _is_total(row))

    def finish(self) -> None:
        """Judge the entry that has been gathered, if it has an item."""
        rows, self._entry = self._entry, []
        if self._is_wanted:
            self._is_wanted = False
            for row in rows:
                row.is_attached = True
            cells = [cell for row in rows for cell in list_cells(row)]
            found = [Placed(item, row) for row in rows for item in row.ordered]
            for placed, own in _split_into_order_lines(found, cells):
                judge_order_line(skip_repeats(placed, self._catalog), own, self._catalog)


def _has_lower_roles(row: Row) -> bool:
    """Return whether a row has the second header line's columns, with or without a unit."""
    lower = row.header.lower_roles if row.header else ()
    return bool(lower) and tuple(row.roles) in (lower, tuple(r for r in lower if r != "unit"))


def _join_columns(row: Row, roles: Iterable[Role]) -> str:
    columns = (index for role in roles for index, each in enumerate(row.roles) if each == role)
    return "\t".join(map(row.get_column, columns))


def _split_into_order_lines(
    found: list[Placed], cells: list[Cell]
) -> Iterator[tuple[list[Placed], list[Cell]]]:
    """Yield the items and cells of each order line. Tables side by side give an entry several."""
    for group, placed in groupby(found, key=lambda each: each.row.get_group(each.column)):
        yield list(placed), [c for c in cells if c.row.get_group(c.column) in (group, ())]


def names_item(text: str, *, needs_evidence: bool = False) -> bool:
    """Return whether a text names goods, unlike "ditto" or "Delivery 2 March".

    If it `needs_evidence`, an unknown word is not enough, and nor is a word for a guide.
    """
    is_number = text.strip().isdigit() or (
        not text.split()[1:] and _DIGITS_BUT_NO_YEAR.search(text)
    )
    if is_number:
        return True
    tokens, lists = tokenize(text), word_lists()
    words = [token.word for token in tokens if token.kind == "word"]
    if not lists.ditto.isdisjoint(words):
        return False
    has_part_number = any(
        token.kind in ("name", "other length")
        or (token.kind == "number" and _PART_NUMBER.search(token.word))
        for token in tokens
    )
    if has_part_number or any(w in lists.other_products or w in lists.charges for w in words):
        return not _WEEK_OR_QUARTER.fullmatch(text.strip())
    is_new = (w in lists.guide_nouns or not (is_polite(w) or w in lists.limits) for w in words)
    return not needs_evidence and any(is_new)


def _names_other_part(text: str, above: Row) -> bool:
    """Return whether a text is "Rail" under a block's row, or "Block" under a rail's."""
    kind = next((item.code.kind for item in above.ordered if item.code), "")
    others = {"block": word_lists().rails, "rail": word_lists().blocks}.get(kind, frozenset())
    return fold(text.strip()) in others


def _is_total(row: Row) -> bool:
    words = words_in(row.text) + words_in(row.get_column(0).replace(" ", ""))  # 합 계
    return not word_lists().totals.isdisjoint(words)
