"""Give an item of a paragraph what stands on other lines: its quantity or its description."""

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile

from railcode.catalog import Catalog
from railcode.freetext.quantities import attach_quantities
from railcode.freetext.sentences import announces_change
from railcode.orders.lines import Role
from railcode.orders.search.columns import NAMING, find_role
from railcode.orders.search.repeats import Placed, skip_repeats
from railcode.orders.search.rows import Row
from railcode.orders.search.words_beside import judge_words_beside
from railcode.words import Token, word_lists

_LONGEST_QUANTITY_LINE = 80  # characters
SHORTEST_WRAPPED_LINE = 55  # characters; a mail program breaks its lines after about 70
_LAST_TOKENS = 12  # of a wrapped line, among which its quantity must be
_BRACKETED_NUMBER = re.compile(r"\s*\(([1-9][0-9]{0,2})\) ")
_COUNTS = ("quantity", "count", "position")
_CENTS = re.compile(r"[0-9][.,][0-9]{2}\b(?! ?%)")
_ONLY_FIGURES = re.compile(r"[0-9.,\s]*")
_FIELD = re.compile(r"[-*•>\s]*(?P<label>[^:]{1,30}):")


def attach_across_wraps(rows: Sequence[Row], leftovers: list[list[Token]]) -> dict[Row, int]:
    """Give a code the `3 pcs of` that ends the line above. Return where each such line now ends."""
    lists, ends = word_lists(), {}
    for (above, row), left in zip(pairwise(rows), leftovers, strict=False):
        if not row.ordered or row.ordered[0].has_quantity or not above.text[SHORTEST_WRAPPED_LINE:]:
            continue
        item, tokens = row.ordered[0], (left if above.ordered else above.tokenize())[-_LAST_TOKENS:]
        last = max((index for index, token in enumerate(tokens) if token.value), default=-1)
        linking = lists.fillers | lists.guide_nouns | lists.item_headers | {"."}
        if last >= 0 and linking.issuperset(token.word for token in tokens[last + 1 :]):
            tail = list(takewhile(lambda each: each.kind != "item", reversed(tokens)))[::-1]
            number, head = tokens[last], row.tokenize((0, item.span[1]), [item.span])
            if not head[_LAST_TOKENS:] and number not in attach_quantities([item], [*tail, *head]):
                ends[above] = number.start
                left[:] = [token for token in left if token != number]
    return ends


def attach_bracketed_numbers(rows: Sequence[Row]) -> None:
    """Read each `(8) SBG25FL-K1` as a quantity, if the numbers cannot be those of a list."""
    numbers = {row: int(found[1]) for row in rows if (found := _BRACKETED_NUMBER.match(row.text))}
    steps = {second - first for first, second in pairwise(numbers.values())}
    is_rising = all(step > 0 for step in steps)
    is_even = steps <= {1} or all(step % 5 == 0 for step in steps)
    may_be_list = (is_rising and is_even) or 1 in numbers.values()
    if not may_be_list and all(map(_lacks_quantity, numbers)):
        for row, number in numbers.items():
            row.ordered[0].quantity, row.ordered[0].has_quantity = number, True


def attach_from_own_lines(rows: Sequence[Row], described: set[Row]) -> set[Row]:
    """Give items the quantities that have lines of their own, and return the lines so used.

    The paragraph must keep to one order, quantity above or below, which its first item shows.
    """
    quantities = {row: token for row in rows if not row.ordered and (token := _read_own_line(row))}
    used = set(described)
    first = next((row for row in rows if row in quantities or _lacks_quantity(row)), None)
    if first in quantities and first is not rows[0]:
        return used
    for index, row in enumerate(rows if quantities else ()):
        if not _lacks_quantity(row):
            continue
        if first in quantities:
            nearby = list(rows[max(index - 1, 0) : index])
        else:
            nearby = list(
                takewhile(
                    lambda r: r in quantities or r in described or _is_of_same_item(r),
                    rows[index + 1 :],
                )
            )
        stated = [each for each in nearby if each in quantities]
        if len(stated) != 1:
            break
        row.ordered[0].quantity, row.ordered[0].has_quantity = quantities[stated[0]].value, True
        used.update(nearby)
        for each in nearby:
            if each not in quantities and announces_change(each.tokenize()):
                used.remove(each)
    return used


def is_position(row: Row) -> bool:
    """Return whether a line only numbers the item below it, as `Pos. 10` does."""
    tokens = row.tokenize() if _may_be_label_and_number(row) else []
    return [token.kind for token in tokens if token.kind != "mark"] == ["position"]


def _may_be_label_and_number(row: Row) -> bool:
    return len(row.text) <= _LONGEST_QUANTITY_LINE and not _ONLY_FIGURES.fullmatch(row.text)


def _lacks_quantity(row: Row) -> bool:
    return len(row.ordered) == 1 and not row.ordered[0].has_quantity


def _read_own_line(row: Row) -> Token | None:
    """Return the quantity of a line that holds nothing else, such as `Quantity: 4` or `4 pcs`."""
    if not _may_be_label_and_number(row):
        return None
    # A price and a date may stand beside it, under labels of their own.
    is_one_field = (
        len(row.columns) == 2 and row.text.count(":") < 2 and _get_field_role(row) == "quantity"
    )
    spans = [(0, len(row.text))] if is_one_field else row.columns
    fields = (row.tokenize(span) for span in spans)
    tokens = [t for each in fields if not _is_price_or_date(each) for t in each]
    lists = word_lists()
    allowed = (lists.quantity_qualifiers - lists.totals) | lists.quantity | lists.before_a_price
    prices = [t for t in tokens if t.kind == "detail" and _CENTS.search(row.text, t.start, t.end)]
    tokens = [t for t in tokens if t.kind != "mark" and t not in prices and t.word not in allowed]
    return tokens[0] if len(tokens) == 1 and tokens[0].word == "4 pcs" else None


def _is_price_or_date(field: Sequence[Token]) -> bool:
    lists = word_lists()
    labels = lists.price_headers | lists.date_headers
    words = [token.word for token in field if token.kind not in ("mark", "detail", "number")]
    return not labels.isdisjoint(words) and (labels | lists.unit_headers).issuperset(words)


def _get_field_role(row: Row) -> Role | None:
    """Return the role of a line's label, as in `Description: Flange block`."""
    if len(row.cells) == 2:  # a form that is laid out as a table
        return find_role(row.get_column(0).removesuffix(":"))
    field = _FIELD.match(row.cased)
    return find_role(field["label"]) if field else None


def _is_of_same_item(row: Row) -> bool:
    """Return whether a line is the rest of a code, or a field such as its price or its date."""
    is_field = _get_field_role(row) in ("price", "amount", "date", "maker")
    return not row.ordered and (bool(row.taken) or is_field)


def attach_description_fields(rows: Sequence[Row], catalog: Catalog) -> set[Row]:
    """Read each description as part of the code above it. Return the lines so read."""
    described = set()
    for above, row in pairwise(rows):
        if len(above.ordered) != 1 or (start := _find_description(above, row)) is None:
            continue
        found = [Placed(item, each) for each in (above, row) for item in each.ordered]
        if len(skip_repeats(found, catalog)) == 1 and above.ordered:
            tokens = row.tokenize((start, len(row.text)), [item.span for item in row.items])
            judge_words_beside(above.ordered[0], row, tokens, catalog)
            described.add(row)
    return described


def _find_description(above: Row, row: Row) -> int | None:
    """Return where a description starts that is labelled, indented or under a bare code."""
    if _get_field_role(row) == "description":
        return row.columns[1][0] if len(row.cells) == 2 else row.cased.index(":") + 1
    if any(item.is_valid for item in row.items):
        return None
    indent, indent_above = (len(r.text) - len(r.text.lstrip()) for r in (row, above))
    if indent <= indent_above and any(
        t.value for t in above.tokenize(None, [above.ordered[0].span])
    ):
        return None
    tokens = row.tokenize()
    names_guide = any(token.word in word_lists().guide_nouns for token in tokens)
    return indent if names_guide and all(t.kind not in _COUNTS for t in tokens) else None


def list_fields_of_other_goods(rows: Sequence[Row]) -> set[Row]:
    """List the fields of a paragraph that orders something else, with an item and a quantity."""
    roles = {row: _get_field_role(row) for row in rows}
    is_other = not any(row.items for row in rows) and {"item", "quantity"} <= set(roles.values())
    return {row for row, role in roles.items() if is_other and role in (*NAMING, "quantity")}
