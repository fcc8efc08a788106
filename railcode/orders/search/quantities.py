"""Read the quantity of a table's entry from its cells.

A quantity is certain if it has one value and counts pieces. A price and an amount can decide
between two values, as for `4.000`, or show that the quantity is wrong.
"""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import chain, combinations, product
from typing import NamedTuple

from railcode.diagnostics import ReviewReason
from railcode.orders import review
from railcode.orders.search import marks
from railcode.orders.search.cells import Cell
from railcode.orders.search.repeats import Placed
from railcode.words import Quantity, fold, possible_values, word_lists

_MOST_PRICES = 6
_LARGEST_QUANTITY = 10**12
_ROUNDING = 0.006  # of a price, in the currency's main unit
_PRICE_UNITS = (1, 100, 1000)  # a price may be for so many pieces
_FIGURE = re.compile(r"(?:^[.,])?[0-9](?:[0-9 '’.,]*[0-9])?")
_CENTS = re.compile(r"[0-9]+,[0-9]{2}")
_PLURAL_IN_BRACKETS = re.compile(r" ?\((?:s|e|n|en|er)\)$", re.IGNORECASE)
_TEXT_IN_A_FORMAT = re.compile(r'"([^"]*[^\W\d][^"]*)"|((?:\\[^\W\d])+)')  # 0" boxes" or 0\ \m
_QUANTITY_CELL = re.compile(
    r"'?(?:[x×*] ?|(?P<front>[^\W\d]+)\.? ?)?(?P<sign>[-+]?) ?(?P<figure>[0-9][0-9 '’.,]*?)\.?"
    r"(?P<minus>-?) ?(?:[x×]|\(?(?P<unit>[^\W\d][\w.]*(?: ?\(\w+\))?)\)?)?",
    re.IGNORECASE,
)


class StatedQuantity(NamedTuple):
    """An entry's best quantity, and the reason why it is not certain."""

    quantity: Quantity | None = None
    reason: ReviewReason | None = None
    likely: Quantity | None = None  # its figure, though that does not count pieces


def read_quantity(found: Sequence[Placed], cells: list[Cell]) -> StatedQuantity | None:
    """Read an entry's quantity from its cells. Return None if it states none."""
    standard = cells[0].row.source.quantity
    prices = _list_prices(cells)
    if not (standard or any(cell.role == "quantity" for cell in cells)):
        _confirm_unknown_column(cells, prices)
    stated = [cell for cell in cells if cell.role == "quantity"]
    if any(_warn_of_marks(found, cell) for cell in stated if cell.row.source.marks):
        return StatedQuantity()
    parsed = [each for cell in stated for each in _parse_quantity_cell(cell)]
    readings = [_parse_standard_quantity(standard)] if standard else [each[0] for each in parsed]
    units = [line for cell in cells if cell.role == "unit" for line in cell.text.split("\n")]
    units += [] if standard else [unit for _, unit in parsed if unit]
    if other_unit := next((unit for unit in units if not is_pieces(unit)), None):
        return StatedQuantity(None, review.report_unit(other_unit), next(chain(*readings), None))
    for each in found:
        each.item.unit = fold(units[0]) if units else ""
    return _choose_quantity(readings, prices, cells) if readings else None


def _list_prices(cells: Sequence[Cell]) -> list[list[Quantity]]:
    """List the possible values of each price and then of each amount, if there are two or more."""
    money = [cell for cell in cells if cell.role in ("price", "amount")]
    if not money[1:]:
        return []
    return [_list_figures(cell) for cell in sorted(money, key=lambda cell: cell.role != "price")]


def _warn_of_marks(found: Sequence[Placed], cell: Cell) -> bool:
    """Warn of a marked quantity. Return whether it is struck out while its code still stands."""
    mark = marks.get_mark(cell.row, cell.span[0])
    for placed in found:
        marks.add_warnings(placed.item, marks.list_warnings_on_quantity(mark))
    return marks.is_wholly_struck(mark) and not any(
        marks.is_wholly_struck(marks.get_mark(row, item.span[0])) for item, row in found
    )


def _choose_quantity(
    readings: list[list[Quantity]], prices: list[list[Quantity]], cells: list[Cell]
) -> StatedQuantity:
    """Make one quantity of an entry's figures, each of which may have several possible values."""
    confirmed = [value for value in readings[0] if matches_amount(value, prices)][:1]
    readings = [confirmed or _settle_by_decimal_comma(readings[0], cells), *readings[1:]]
    if any(len(each) != 1 for each in readings):
        return StatedQuantity()
    first, *further = (each[0] for each in readings)
    is_schedule = first == sum(further)  # the first is the total, and the rest its deliveries
    if further and not (is_schedule and confirmed):
        stated = [cell for cell in cells if cell.role == "quantity"]
        is_bare_total = sum(cell.row is stated[-1].row for cell in cells) == 1
        total = first if is_schedule or is_bare_total else first + sum(further)
        is_one_column = len({cell.column for cell in stated}) == 1
        return StatedQuantity(total if is_one_column else None, review.build_reason("further-rows"))
    roles = {cell.role for cell in cells if cell.role != "adjustment" or any(_list_figures(cell))}
    can_confirm = {"price", "amount"} <= roles and "adjustment" not in roles
    if can_confirm and not confirmed and all(map(any, prices)):
        return StatedQuantity(first, review.build_reason("amount-differs"))
    return StatedQuantity(first)


def _settle_by_decimal_comma(values: list[Quantity], cells: list[Cell]) -> list[Quantity]:
    """Read `20,000` as 20 beside the price `34,59`. A point in a price proves less."""
    has_comma = any(cell.role == "price" and _CENTS.fullmatch(cell.text) for cell in cells)
    is_decimal = has_comma and any(
        cell.role == "quantity" and ",000" in cell.text for cell in cells
    )
    return [min(values)] if is_decimal and values else values


def _confirm_unknown_column(cells: list[Cell], prices: list[list[Quantity]]) -> None:
    """Take an unknown column for the quantity, if its figure times the price is the amount."""
    for index, cell in enumerate(cells):
        if cell.role == "unknown" and any(
            matches_amount(v, prices, [1]) for v in _list_figures(cell)
        ):
            cells[index] = cell._replace(role="quantity")
            return


def matches_amount(
    quantity: Quantity, prices: list[list[Quantity]], price_units: Sequence[int] = _PRICE_UNITS
) -> bool:
    """Return whether a price times the quantity is a later figure. Amounts must come last."""
    # A price for 1000 is not tried on 4000, or it would confirm both readings of 4.000.
    return any(
        abs(quantity * price / unit - amount) <= _ROUNDING * (quantity + 1)
        for unit_prices, amounts in combinations(prices[:_MOST_PRICES], 2)
        for price, amount in product(filter(None, unit_prices), filter(None, amounts))
        for unit in (price_units if quantity < _PRICE_UNITS[-1] else (1,))
    )


def _list_figures(cell: Cell) -> list[Quantity]:
    """List the values that the first figure of a cell may have."""
    if (value := _get_typed_number(cell)) is not None:
        return [value]
    found = _FIGURE.search(cell.text)
    return possible_values(f"0{found[0]}" if found[0][0] in ".," else found[0]) if found else []


def _get_typed_number(cell: Cell) -> Quantity | None:
    """Return a workbook's own number for a cell, which knows what its 1,000 means."""
    typed = cell.row.source.typed
    value = typed[cell.column][0] if cell.column < len(typed) and not cell.row.is_padded else None
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return next(iter(_parse_standard_quantity(str(value))), None) if is_number else None


def _parse_standard_quantity(text: str) -> list[Quantity]:
    """Read a number with a decimal point. The list is empty if it is no usable number."""
    try:
        number = round(float(text), 9)  # a formula may give 55.00000000000001
    except ValueError:
        return []
    if not math.isfinite(number) or abs(number) >= _LARGEST_QUANTITY:
        return []
    return [int(number) if number.is_integer() else number]


def _parse_quantity_cell(cell: Cell) -> Iterator[tuple[list[Quantity], str]]:
    """Yield the possible values and the unit of each line of a quantity's cell."""
    if not any(map(str.isalpha, cell.text)) and (value := _get_typed_number(cell)) is not None:
        unit = _TEXT_IN_A_FORMAT.search(cell.row.source.typed[cell.column][1])
        yield [value], (unit[1] or unit[2]).replace("\\", "").strip() if unit else ""
        return
    if cell.text.isascii() and cell.text.isdigit():
        yield possible_values(cell.text.lstrip("0") or "0"), ""
        return
    for line in re.sub(r"(?<=[0-9])\s*\n(?=[^\W\d]+\.?$)", " ", cell.text).split("\n"):
        found = _QUANTITY_CELL.fullmatch(line.strip())
        sign = -1 if found and "-" in (found["sign"], found["minus"]) else 1
        values = [sign * value for value in possible_values(found["figure"])] if found else []
        yield values, (found["unit"] or found["front"] or "") if found else ""


def is_pieces(unit: str) -> bool:
    """Return whether a unit counts single pieces, as `Stk.`, `Unit(s)` and `Stk / pcs` do."""
    lists = word_lists()
    names = [fold(_PLURAL_IN_BRACKETS.sub("", each)) for each in unit.split(" / ")]
    is_rate = names[1:] and (names[-1] in lists.sets or names[-1] in lists.unit_headers)
    return lists.pieces.issuperset(names) and not is_rate
