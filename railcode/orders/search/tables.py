"""Judge the entries of a table. An entry is an item's row, with any rows that continue it.

An item is certain if it is the entry's only subject, has one quantity in pieces, and every other
cell is accounted for by its column's role. `quantities.py` reads the quantity.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from railcode.catalog import Catalog
from railcode.freetext import Item, LineReader
from railcode.freetext.quantities import attach_quantities
from railcode.freetext.sentences import announces_change, find_unexplained_sentence, is_polite
from railcode.orders import review
from railcode.orders.search.cells import Cell, list_cells
from railcode.orders.search.columns import MAY_HOLD_CODE, NAMING, find_role
from railcode.orders.search.prose import judge_words_beside
from railcode.orders.search.quantities import read_quantity
from railcode.orders.search.repeats import Placed, skip_repeats
from railcode.orders.search.rows import Row
from railcode.words import Quantity, tokenize, word_lists, words_in

_MOST_ROWS = 50  # of one entry
_MOST_ITEMS = 20  # of one entry, whose cells are still compared with each
_DESCRIBING = MAY_HOLD_CODE - {"unknown"}
_NEGATIVE = re.compile(r"^\D{0,4}-\D{0,2}[0-9]|[0-9][0-9]-$")
_LABEL = re.compile(r"\s*[^:0-9]{2,40}:?\s*")
_PART_NUMBER = re.compile(r"[0-9]{4}(?![./-])(?<![./ -][0-9]{4})|[A-Za-z][0-9]")
_DIGITS_BUT_NO_YEAR = re.compile(r"(?<![0-9])(?!20[0-9]{2}\b)[0-9]{3}")
_FOOTNOTE_MARKS = frozenset("*†‡¹²³")


class TableJudge:
    """Gathers a table's rows into entries, and judges each entry once it is complete."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._entry: list[Row] = []
        self._is_wanted = False  # the entry has an item, so its further rows matter
        self._is_adjacent = False  # no blank row has come since the entry's last one

    def add(self, row: Row) -> bool:
        """Take a row of the table. Return whether it is only text, to be read as sentences."""
        is_text = not (row.items or row.taken or row.get_text("quantity") or row.source.quantity)
        if (
            is_text
            and not row.has_keys
            and not (row.header and row.roles == row.header.lower_roles)
        ):
            self.add_line_below(row)
            return True
        if not (self._entry and self._continues(row)):
            self.finish()
        self._entry.append(row)
        self._is_wanted, self._is_adjacent = self._is_wanted or bool(row.ordered), True
        return is_text and not self._is_wanted

    def add_line_below(self, row: Row) -> None:
        """Take a line of text with no item. Directly under an entry, it may be a remark on that."""
        is_comment = any(mark.aside for mark in (row.source.marks or {}).values())
        is_own_row = row.get_text("position").isdigit() or _is_total(row)
        if not row.text.strip() or is_comment or is_own_row:
            self._is_adjacent = False
        elif self._is_wanted and self._is_adjacent and len(self._entry) < _MOST_ROWS:
            label, colon, _ = row.cased.partition(":")
            is_field = bool(colon) and find_role(label) in ("date", "reference", "maker")
            if find_unexplained_sentence(row.cased, self._catalog, is_strict=not is_field):
                row.roles = ["description"] * len(row.columns)
                self._entry.append(row)
            self._is_adjacent = row.source.layout != "text"  # after that comes the footer

    def add_labelled_line(self, row: Row) -> bool:
        """Take a line such as `Supplier item: SBG25FL-K1` under a row. Return whether it is one."""
        if not (self._entry and row.ordered and _find_label_end(row, 0, row.ordered[0].span[0])):
            return False
        if any(token.kind == "quantity" for token in row.tokenize()):
            return False
        row.roles, row.section = ["item"] * len(row.columns), self._entry[0].section
        row.is_in_table = True
        self._entry.append(row)
        self._is_wanted = True
        return True

    def is_gathering(self, row: Row) -> bool:
        """Return whether a row belongs to the entry that has not been judged yet."""
        return row in self._entry

    def _continues(self, row: Row) -> bool:
        """Return whether a row belongs to the entry above, having no item of its own."""
        first = self._entry[0]
        if row.has_keys or row.document != first.document or len(self._entry) >= _MOST_ROWS:
            return False
        if row.header and row.roles == row.header.lower_roles:
            return True
        if row.source.sheet != first.source.sheet:
            return False
        if not (self._is_wanted or row.items):
            return False
        has_quantity = bool(row.get_text("quantity"))
        is_numbered = bool(row.get_text("position"))
        is_below_number = bool(first.get_text("position")) and not is_numbered
        if row.ordered:
            is_labelled = bool(_find_label_end(row, 0, row.ordered[0].span[0]))
            return not has_quantity and (is_below_number or is_labelled)
        if not has_quantity:
            return True
        holding = [first.roles[first.column_at(item.span[0])] for item in first.ordered]
        roles = dict.fromkeys(filter(None, ("item", "description", "segment", *holding)))
        names = " ".join(map(row.get_text, roles))
        return not (_names_item(names, needs_evidence=is_below_number) or _is_total(row))

    def finish(self) -> None:
        """Judge the entry that has been gathered, if it has an item."""
        rows, self._entry = self._entry, []
        if self._is_wanted:
            self._is_wanted = False
            for row in rows:
                row.is_attached = True
            cells = [cell for row in rows for cell in list_cells(row)]
            found = [Placed(item, row) for row in rows for item in row.ordered]
            for placed, own in _split_into_order_lines(rows, found, cells):
                self._judge(skip_repeats(placed, self._catalog), own)

    def _judge(self, found: list[Placed], cells: list[Cell]) -> None:
        """Set the quantity and the reasons for review of one order line's items."""
        first = cells[0].row
        stated = read_quantity(found, cells)
        reasons = [review.build_reason("message-status", each) for each in first.source.doubts]
        reasons += [stated.reason] if stated and stated.reason else []
        if first.get_column(0).strip().lower() in word_lists().totals:  # it sums the rows above
            reasons.append(review.report_cell(first.get_name(0), first.get_column(0)))
        for placed in found:
            item = placed.item
            if len(found) <= _MOST_ITEMS:
                self._judge_cells(placed, found, cells, stated.quantity if stated else None)
            item.review[:0] = reasons
            if stated is None or any(each.reason == "not-the-subject" for each in item.review):
                continue
            if found[1:]:
                item.review.append(review.build_reason("several-items"))
                item.quantity = item.quantity if stated.quantity == 1 else None
            else:
                disagrees = item.has_quantity and item.quantity != stated.quantity
                item.quantity = None if disagrees else stated.quantity
            item.has_quantity, item.likely_quantity = True, stated.quantity or stated.likely

    def _judge_cells(
        self, placed: Placed, found: list[Placed], cells: list[Cell], quantity: Quantity | None
    ) -> None:
        """Add a reason for each cell that is not accounted for. Read a quantity beside the code."""
        item = placed.item
        for cell in cells:
            row, (start, end) = cell.row, cell.span
            is_own = row is placed.row and start <= item.span[0] < end
            if not (is_own or cell.role in MAY_HOLD_CODE or _needs_a_look(cell)):
                continue
            inside = [i.span for i in row.items if i.span[0] < end and start < i.span[1]]
            inside += [row.taken] if row.taken else []
            if (
                is_own
                and cell.role not in (*NAMING, "segment", "maker")
                and (cell.role in ("remark", "status") or _names_other_item(cells, found))
            ):
                item.review.append(review.report_cell(row.get_name(cell.column), cell.text))
            if any(first <= start and end <= last for first, last in inside):
                continue
            is_nameless = cell.role is None and row.header is not None and not is_own
            if is_own or (cell.role in _DESCRIBING and not is_nameless):
                self._judge_description(item, cell, inside, is_own, quantity)
            if not is_own and (is_nameless or _needs_a_look(cell)):
                item.review.append(review.report_cell(row.get_name(cell.column), cell.text))

    def _judge_description(
        self,
        item: Item,
        cell: Cell,
        masked: list[tuple[int, int]],
        is_own: bool,
        quantity: Quantity | None,
    ) -> None:
        row = cell.row
        if cell.role == "item" and not is_own and " " not in cell.text and not cell.text.isalpha():
            return  # the customer's own part number
        if not (is_own or item.is_valid):
            return  # there is no code to compare it with
        first_item = min((span[0] for span in masked), default=cell.span[1])
        start = _find_label_end(row, cell.span[0], first_item) or cell.span[0]
        tokens = row.tokenize((start, cell.span[1]), masked)
        if cell.role == "length":
            tokens = [t._replace(kind="length") if t.kind == "number" else t for t in tokens]
        if is_own:
            # In a fixed-width record, the 2EA that touches a code is the end of another field.
            tokens = [t for t in tokens if t.end != item.span[0] or t.word != "4 pcs"]
            others = [i for i in row.items if i.span in masked and i.span[1] > start]
            if len(others) == sum(token.kind == "item" for token in tokens):
                tokens = attach_quantities(others, tokens)
        tokens = [
            t for t in tokens if t.kind != "quantity" or t.value != quantity or t.value is None
        ]
        reasons = len(item.review)
        judge_words_beside(item, row, tokens, self._catalog)
        if cell.role == "remark" and not is_own:
            del item.review[reasons:]  # only its warnings count here; the whole cell is reported


def _split_into_order_lines(
    rows: Sequence[Row], found: list[Placed], cells: list[Cell]
) -> Iterator[tuple[list[Placed], list[Cell]]]:
    """Yield the items and cells of each order line. Tables side by side give an entry several."""
    if found and not any(row.has_groups for row in rows):
        yield found, cells
        return
    for group, placed in groupby(found, key=lambda each: each.row.get_group(each.column)):
        yield list(placed), [c for c in cells if c.row.get_group(c.column) in (group, ())]


def _needs_a_look(cell: Cell) -> bool:
    """Return whether a cell that does not describe the item could change it."""
    if cell.role in ("remark", "status", "unknown"):
        return True
    if cell.role == "length":  # in SAP, a column L marks deleted lines
        return cell.text.isalpha()
    if cell.role == "position" and cell.text.isalpha() and cell.text[3:]:  # "thereof", but not "ii"
        return True
    if cell.role in MAY_HOLD_CODE or cell.role in ("quantity", "unit"):
        return False
    if cell.text[0] in _FOOTNOTE_MARKS or cell.text.rstrip(")")[-1:] in _FOOTNOTE_MARKS:
        return True
    if cell.role in ("price", "amount") and _NEGATIVE.search(cell.text):
        return True
    if cell.role == "date" and cell.text.isdigit() and not cell.text[2:]:  # a week, or a quantity?
        return word_lists().labels.isdisjoint(words_in(cell.row.get_name(cell.column)))
    words = words_in(cell.text)
    if not words:
        return False
    is_limited = not word_lists().limits.isdisjoint(word for word in words if word[1:])
    is_name = cell.role in ("reference", "maker") and word_lists().negations.isdisjoint(words)
    is_sum = word_lists().all_rows.issuperset(words)
    tokens = tokenize(cell.text)
    is_multiple = cell.role == "reference" and any(t.word in ("4 x", "x 4") for t in tokens)
    return announces_change(tokens) or (is_limited and not is_name) or is_sum or is_multiple


def _find_label_end(row: Row, start: int, end: int) -> int | None:
    """Return `end` if the text up to there is a label such as "Your part number"."""
    label = row.cased[start:end]
    words = words_in(label) if _LABEL.fullmatch(label) else []
    is_known = word_lists().all_words.issuperset(words) and word_lists().purpose.isdisjoint(words)
    return end if words and is_known and find_role(label.strip(" :\t")) in NAMING else None


def _names_item(text: str, *, needs_evidence: bool) -> bool:
    """Return whether a text names goods, unlike "ditto" or "Delivery 2 March".

    If it `needs_evidence`, a word that we do not know is not enough.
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
    goods = (lists.other_products, lists.guide_nouns, lists.charges)
    if has_part_number or not all(each.isdisjoint(words) for each in goods):
        return True
    return not needs_evidence and any(not is_polite(w) and w not in lists.limits for w in words)


def _is_total(row: Row) -> bool:
    words = words_in(row.text) + words_in(row.get_column(0).replace(" ", ""))  # 합 계
    return not word_lists().totals.isdisjoint(words)


def _names_other_item(cells: Sequence[Cell], found: Sequence[Placed]) -> bool:
    """Return whether the item columns name something, and that is neither a code nor a guide."""
    naming = [cell for cell in cells if cell.role in NAMING]
    return bool(naming) and not any(
        LineReader.names_guide(cell.text)
        or any(cell.row is each.row and cell.column == each.column for each in found)
        for cell in naming
    )
