"""Judge one order line of a table by its cells.

An item is certain if it is the line's only subject, has one quantity in pieces, and every other
cell is accounted for by its column's role. `quantities.py` reads the quantity.
"""

import re
from collections.abc import Sequence

from railcode.catalog import Catalog
from railcode.diagnostics import Span
from railcode.freetext import Item, LineReader
from railcode.freetext.quantities import attach_quantities
from railcode.freetext.sentences import announces_change
from railcode.orders import review
from railcode.orders.search.cells import Cell
from railcode.orders.search.columns import MAY_HOLD_CODE, NAMING, find_role
from railcode.orders.search.quantities import read_quantity
from railcode.orders.search.repeats import Placed
from railcode.orders.search.rows import Row
from railcode.orders.search.words_beside import judge_words_beside
from railcode.words import Quantity, tokenize, word_lists, words_in

_MOST_ITEMS = 20  # of one entry, whose cells are still compared with each
_DESCRIBING = MAY_HOLD_CODE - {"unknown"}
_NEGATIVE = re.compile(r"^\D{0,4}-\D{0,2}[0-9]|[0-9][0-9]-$")
_POSITION_AND_NUMBER = re.compile(r"0[0-9]+ [0-9]{5,}")  # where one space divides them
_LIKE_A_POSITION = re.compile(r"[0-9]|^\W*(?:\w|[ivx]+)?\W*$", re.IGNORECASE)
_LABEL = re.compile(r"\s*[^:0-9]{2,40}:?\s*")
_FOOTNOTE_MARKS = frozenset("*†‡¹²³")


def judge_order_line(found: list[Placed], cells: list[Cell], catalog: Catalog) -> None:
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
            _judge_cells(placed, found, cells, stated.quantity if stated else None, catalog)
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
    placed: Placed,
    found: list[Placed],
    cells: list[Cell],
    quantity: Quantity | None,
    catalog: Catalog,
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
        if row.is_padded and not cell.column and _POSITION_AND_NUMBER.fullmatch(cell.text):
            continue
        is_nameless = cell.role is None and row.header is not None and not is_own
        if is_own or (cell.role in _DESCRIBING and not is_nameless):
            _judge_description(item, cell, inside, is_own, quantity, catalog)
        if not is_own and (is_nameless or _needs_a_look(cell)):
            item.review.append(review.report_cell(row.get_name(cell.column), cell.text))


def _judge_description(
    item: Item,
    cell: Cell,
    masked: list[Span],
    is_own: bool,
    quantity: Quantity | None,
    catalog: Catalog,
) -> None:
    row = cell.row
    is_list_letter = len(cell.text) == 1 and cell.span < item.span
    is_number = is_list_letter or not (" " in cell.text or cell.text.isalpha())
    if cell.role == "item" and not is_own and is_number:
        return  # the customer's own number for the part or the line
    if not (is_own or item.is_valid):
        return  # there is no code to compare it with
    first_item = min((span[0] for span in masked), default=cell.span[1])
    start = find_label_end(row, cell.span[0], first_item) or cell.span[0]
    tokens = row.tokenize((start, cell.span[1]), masked)
    if cell.role == "length":
        tokens = [t._replace(kind="length") if t.kind == "number" else t for t in tokens]
    if is_own:
        # In a fixed-width record, the 2EA that touches a code is the end of another field.
        tokens = [t for t in tokens if t.end != item.span[0] or t.word != "4 pcs"]
        if row.is_padded and row.header and not cell.column and tokens[0].kind == "number":
            is_numbered = find_role(row.header.names[0].partition(" ")[0]) == "position"
            tokens = tokens[1:] if is_numbered else tokens  # one space divides "Pos Item"
        others = [i for i in row.items if i.span in masked and i.span[1] > start]
        if len(others) == sum(token.kind == "item" for token in tokens):
            tokens = attach_quantities(others, tokens)
    tokens = [t for t in tokens if t.kind != "quantity" or t.value != quantity or t.value is None]
    reasons = len(item.review)
    judge_words_beside(item, row, tokens, catalog)
    if cell.role == "remark" and not is_own:
        del item.review[reasons:]  # only its warnings count here; the whole cell is reported


def _needs_a_look(cell: Cell) -> bool:
    """Return whether a cell that does not describe the item could change it."""
    if cell.role in ("remark", "status", "unknown"):
        return True
    if cell.role == "length":  # in SAP, a column L marks deleted lines
        return cell.text.isalpha()
    if cell.role == "position" and not _LIKE_A_POSITION.search(cell.text):  # "thereof", or "e.g."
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


def find_label_end(row: Row, start: int, end: int) -> int | None:
    """Return `end` if the text up to there is a label such as "Your part number"."""
    label = row.cased[start:end]
    words = words_in(label) if _LABEL.fullmatch(label) else []
    is_known = word_lists().all_words.issuperset(words) and word_lists().purpose.isdisjoint(words)
    return end if words and is_known and find_role(label.strip(" :\t")) in NAMING else None


def _names_other_item(cells: Sequence[Cell], found: Sequence[Placed]) -> bool:
    """Return whether the item columns name something, and that is neither a code nor a guide."""
    naming = [cell for cell in cells if cell.role in NAMING]
    return bool(naming) and not any(
        LineReader.names_guide(cell.text)
        or any(cell.row is each.row and cell.column == each.column for each in found)
        for cell in naming
    )
