"""Price one code from a price list, and list the parts that the price is made of.

Percentages are added to each other and applied once. The discount comes next. The unit price is
then rounded once, half up, to the currency's digits. A missing row never counts as zero.
"""

from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal, localcontext
from typing import NamedTuple

from railcode.checking import Examination, require_spec
from railcode.diagnostics import Frozen, RenderedText
from railcode.enquiries.price_list import ItemKind, PriceList, PriceRow
from railcode.fields import ROMAN_NUMERALS, SYMBOL_FIELDS, OrderCode
from railcode.messages import any_of, msg
from railcode.rules import Rulebook
from railcode.spec import Spec

PRECISION = 60  # digits, so that no product of prices within the limits is rounded on the way

_MM_PER_M = 1000


class PriceStep(Frozen):
    """One step towards a unit price, for the desk and not for the customer.

    `amount` is `quantity` times `price`. For the units `percent` and `discount`, `price` is the
    percentage and `quantity` the sum that it applies to. `source` is the price list's row.
    """

    item: str
    unit: str
    quantity: Decimal
    price: Decimal
    amount: Decimal
    source: str | None = None


class LinePart(Frozen):
    """What a whole line uses of one of the seller's items, such as 2.7 m of rail."""

    item: str
    unit: str
    quantity: Decimal
    item_number: str | None = None


class MissingPrice(Frozen):
    """A row that the price list lacks. Any one of the `units` would do."""

    item: str
    units: tuple[str, ...]
    message: RenderedText


class Pricing(NamedTuple):
    """A code's unit price before rounding, or None if a row is missing, and how it came about."""

    price: Decimal | None
    steps: list[PriceStep]
    parts: list[LinePart]
    missing: list[MissingPrice]


class _Need(NamedTuple):
    """Something in a code that has a price, and how much one piece takes in each possible unit."""

    kind: ItemKind
    item: str
    amounts: dict[str, Decimal]
    is_optional: bool = False


def round_money(value: Decimal, digits: int) -> Decimal:
    """Round half up to a currency's digits."""
    with localcontext(prec=PRECISION):
        return value.quantize(Decimal(1).scaleb(-digits), ROUND_HALF_UP)


def price_code(
    checked: Examination, quantity: int, prices: PriceList | None, discount: Decimal | None
) -> Pricing:
    """Price one piece of a valid code, on a line of so many. With no list, give only its parts."""
    code, spec = checked.code, require_spec(checked)
    assert code
    whole = _Need("code", code.canonical, {"piece": Decimal(1)})
    is_listed_whole = prices and prices.find_rows("code", code.canonical, code.size, quantity)
    needs = (
        [whole]
        if is_listed_whole or spec.accessory
        else list(_list_needs(code, spec, checked.rulebook))
    )
    found: list[tuple[PriceRow, Decimal]] = []
    parts, missing = [], []
    for need in needs:
        rows = prices.find_rows(need.kind, need.item, code.size, quantity) if prices else []
        usable = [(row, need.amounts[row.unit]) for row in rows if row.unit in need.amounts]
        found += usable
        parts += _list_parts(need, [row for row, _ in usable], quantity)
        if prices and not (usable or need.is_optional):
            missing.append(_report_missing(need))
    with localcontext(prec=PRECISION):
        steps = list(_list_steps(found, discount))
        total = sum((step.amount for step in steps), Decimal(0))
    return Pricing(total if prices and not missing else None, steps, parts, missing)


def _list_needs(code: OrderCode, spec: Spec, rulebook: Rulebook) -> Iterator[_Need]:
    """Yield the blocks, the rail and each symbol of a guide."""
    one, blocks = Decimal(1), Decimal(code.count or 1)
    amounts = {"percent": one}
    if spec.block:
        amounts["block"] = blocks
        yield _Need("block", spec.block.model, {"piece": blocks})
    if spec.rail:
        amounts["m"] = Decimal(spec.rail.length_mm) / _MM_PER_M
        yield _Need("rail", spec.rail.model, {"m": amounts["m"]})
        yield _Need("rail", spec.rail.model, {"cut": one}, is_optional=True)
        if spec.rail.joints_mm:
            yield _Need("rail", spec.rail.model, {"joint": Decimal(len(spec.rail.joints_mm))})
    for field in SYMBOL_FIELDS:
        symbol = getattr(code, field)
        if symbol and not (field == "accuracy" and symbol == rulebook.plain_grade):
            yield _Need("symbol", symbol, amounts, is_optional=symbol == rulebook.usual_preloads[0])
    if code.rails and code.rails > 1:
        yield _Need("symbol", ROMAN_NUMERALS[code.rails - 1], amounts, is_optional=True)


def _list_parts(need: _Need, rows: list[PriceRow], quantity: int) -> list[LinePart]:
    """List what a line takes of one item. A surcharge is a part only if it has an item number."""
    numbers = {row.unit: row.item_number for row in rows}
    if need.kind == "symbol":
        units = [row.unit for row in rows if row.item_number]
    else:
        units = list(need.amounts)
    return [
        LinePart(
            item=need.item,
            unit=unit,
            quantity=need.amounts[unit] * quantity,
            item_number=numbers.get(unit) or None,
        )
        for unit in units
    ]


def _list_steps(
    found: list[tuple[PriceRow, Decimal]], discount: Decimal | None
) -> Iterator[PriceStep]:
    """Yield the plain prices, then each percentage of their sum, and then the discount."""
    plain = sum((row.price * amount for row, amount in found if row.unit != "percent"), Decimal(0))
    total = Decimal(0)
    for row, amount in sorted(found, key=lambda each: each[0].unit == "percent"):
        is_share = row.unit == "percent"
        value = plain * row.price / 100 if is_share else row.price * amount
        total += value
        yield PriceStep(
            item=row.item,
            unit=row.unit,
            quantity=plain if is_share else amount,
            price=row.price,
            amount=value,
            source=row.place,
        )
    if discount and found:
        amount = -total * discount / 100
        yield PriceStep(item="", unit="discount", quantity=total, price=discount, amount=amount)


def _report_missing(need: _Need) -> MissingPrice:
    units = tuple(sorted(need.amounts))
    message = msg(
        "the price list has no row for {item} with the unit {units}",
        item=need.item,
        units=any_of(units),
    )
    return MissingPrice(item=need.item, units=units, message=message)
