"""Load the seller's price list. A row that is bad, ambiguous or in conflict is refused."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from railcode.catalog import Catalog, CatalogLike, resolve_catalog
from railcode.checking import examine
from railcode.diagnostics import InputError
from railcode.fields import ROMAN_NUMERALS, SYMBOL_FIELDS
from railcode.freetext.remarks import list_errors
from railcode.languages import localized
from railcode.messages import any_of, msg
from railcode.messages.formatting import quote_input
from railcode.orders.own_tables import TableRow, read_table
from railcode.orders.readers import Source
from railcode.support import limits
from railcode.syntax.spelling import normalize_text
from railcode.words import word_lists

ItemKind = Literal["code", "block", "rail", "symbol"]

UNITS: Mapping[ItemKind, tuple[str, ...]] = {
    "code": ("piece",),
    "block": ("piece",),
    "rail": ("m", "cut", "joint"),
    "symbol": ("block", "m", "percent"),
}
_REQUIRED = ("item", "unit", "price")
_OPTIONAL = ("size", "from_quantity", "item_number", "currency")
_USUAL_DIGITS = 2
_MOST_FAULTS = 10
# The currencies that each sign may stand for.
_SIGNS = {
    "€": {"EUR"},
    "£": {"GBP"},
    "₩": {"KRW"},
    "원": {"KRW"},
    "¥": {"JPY", "CNY"},
    "$": {"USD", "CAD", "AUD", "NZD", "SGD", "HKD", "TWD", "MXN"},
    "KR": {"SEK", "NOK", "DKK", "ISK"},
}
_SIGN = r"[^\d\s.,#-]{0,3}"
_PRICE = re.compile(rf"(?P<before>{_SIGN})\s*(?P<number>.*?)(?:[.,][-–])?\s*(?P<after>{_SIGN})")
# In a workbook's number format. A bare $ there stands for the reader's own currency.
_FORMAT_SIGN = re.compile(r"\[\$([^\]-]+)|([€£₩¥])")


class PriceRow(NamedTuple):
    """One row of a price list. `item` is in its canonical spelling."""

    item: str
    unit: str
    price: Decimal
    size: int | None
    from_quantity: int
    item_number: str
    place: str


@dataclass(frozen=True)
class PriceList:
    """A seller's prices, all in one currency. `currency` is None if the list names none."""

    currency: str | None
    rows: Mapping[tuple[ItemKind, str], Sequence[PriceRow]]

    def find_rows(
        self, kind: ItemKind, item: str, size: int | None, quantity: int
    ) -> list[PriceRow]:
        """Return the row that applies for each of an item's units.

        A row with a size wins over one without. Of the rest, the highest `from_quantity` that the
        quantity reaches wins.
        """
        rows = self.rows.get((kind, item), ())
        sized = [row for row in rows if size is not None and row.size == size]
        # A rail's units are separate things to pay for. A symbol's are ways to charge for one.
        outdone = {row.unit for row in (rows if sized and kind == "symbol" else sized)}
        rows = sized + [row for row in rows if row.size is None and row.unit not in outdone]
        reached = sorted(
            (r for r in rows if r.from_quantity <= quantity), key=lambda r: r.from_quantity
        )
        return list({row.unit: row for row in reached}.values())


def get_currency_digits(currency: str | None) -> int:
    """Return how many decimals a currency has: 2 for EUR, and 0 for KRW."""
    if currency is None:
        return _USUAL_DIGITS
    from babel.numbers import get_currency_precision  # noqa: PLC0415 - slow, and only for prices

    return get_currency_precision(currency)


def load_prices(
    source: Source, catalog: CatalogLike = "sbc", *, language: str | None = None
) -> PriceList:
    """Read a price list once, to give it to many calls of `quote`.

    Args:
        source: A CSV file or a workbook, as a path or open in binary mode. It has the columns
            `item`, `unit` and `price`, and optionally `size`, `from_quantity`, `item_number` and
            `currency`.
        catalog: A catalog's name or path, or what `load_catalog` returned.
        language: The language of an error, such as `"de"`.

    Returns:
        The prices.

    Raises:
        InputError: The file cannot be read, or has rows that are bad, ambiguous or in conflict.
            The message names each such row by its line number.

    Example:
        >>> import railcode
        >>> railcode.load_prices("examples/quote/prices.csv").currency
        'EUR'
    """
    with localized(language, None, catalog):
        conditions = word_lists().price_conditions
        table = list(read_table(source, _REQUIRED, _OPTIONAL, limits.PRICE_ROWS, conditions))
        return _PriceListBuilder(resolve_catalog(catalog)).build(table)


class _PriceListBuilder:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._blocks = {block.model for block in catalog.blocks}
        self._sizes = {block.size for block in catalog.blocks}
        # Grade N needs no row, so an N in the list is always the side fitting.
        symbols = (symbol for field in SYMBOL_FIELDS for symbol in catalog.symbols_of(field))
        self._symbols = {*symbols, *ROMAN_NUMERALS[1:]}
        self._currencies: set[str] = set()  # those that all rows so far may be in
        self._named = ("", "")  # the sign or code that narrowed them last, and its place
        self._rows: dict[tuple[ItemKind, str], list[PriceRow]] = {}
        self._by_key: dict[object, PriceRow] = {}

    def build(self, table: Sequence[TableRow]) -> PriceList:
        """Check every row, and report the first few faults together."""
        faults: list[str] = []
        for step in (self._note_currency, self._add_row):  # the currency decides what 12,000 is
            for row in table:
                try:
                    step(row)
                except InputError as error:
                    faults.append(str(error))
                if len(faults) == _MOST_FAULTS:
                    raise InputError("\n".join(faults))
        if faults:
            raise InputError("\n".join(faults))
        return PriceList(self._currency, self._rows)

    @property
    def _currency(self) -> str | None:
        return next(iter(self._currencies)) if len(self._currencies) == 1 else None

    def _note_currency(self, row: TableRow) -> None:
        """Check the currency of a row, from its column and from any sign beside its price."""
        from babel.numbers import is_currency  # noqa: PLC0415 - slow, and only for prices

        for given in filter(None, (row.cells.get("currency"), *_split_price(row)[1])):
            possible = _SIGNS.get(given.upper(), {given.upper()})
            if given == "%" or (self._currencies and self._currencies <= possible):
                continue
            if not all(map(is_currency, possible)):
                cause = msg("should be a code such as EUR, not {given}", given=quote_input(given))
                raise row.refuse(cause, "currency")
            name = min(possible) if len(possible) == 1 else given
            if self._currencies and self._currencies.isdisjoint(possible):
                other, place = self._named
                cause = msg(
                    "is {this}, but {place} has {other}", this=name, place=place, other=other
                )
                raise row.refuse(cause, "currency")
            self._currencies, self._named = (
                (self._currencies & possible) or possible,
                (name, row.place),
            )

    def _add_row(self, row: TableRow) -> None:
        unit = row.cells["unit"].lower()
        kind, item, own_size = self._identify(row, unit)
        if unit not in UNITS[kind]:
            choices, given = any_of(UNITS[kind]), quote_input(row.cells["unit"])
            raise row.refuse(
                msg("should be {choices}, not {given}", choices=choices, given=given), "unit"
            )
        size = row.read_count("size")
        if size is not None and size not in ({own_size} if own_size else self._sizes):
            raise row.refuse(msg("{item} has no size {size}", item=item, size=size), "size")
        tier = row.read_count("from_quantity") or 1
        price = self._read_price(row, unit)
        new = PriceRow(item, unit, price, size, tier, row.cells.get("item_number", ""), row.place)
        old = self._by_key.setdefault((kind, item, unit, size, tier), new)
        if old is new:
            self._rows.setdefault((kind, item), []).append(new)
        elif (old.price, old.item_number) != (new.price, new.item_number):
            raise row.refuse(
                msg("conflicts with {place}, which is for the same item", place=old.place)
            )

    def _identify(self, row: TableRow, unit: str) -> tuple[ItemKind, str, int | None]:
        """Say what a row's item is, and return its canonical spelling and its size."""
        text = normalize_text(row.cells["item"]).strip()
        if text in self._symbols:
            return "symbol", text, None
        if not text:
            raise row.refuse(msg("is required"), "item")
        checked = examine(text, self._catalog, allow_joints=True)
        code = checked.code
        if code and checked.valid:
            return "code", code.canonical, code.size
        if code and code.kind == "model" and not checked.reading.faults:
            rail = self._catalog.rails.get(self._catalog.rail_series(code.series), code.size)
            is_block = code.model in self._blocks
            if rail and not code.block_type and not (is_block and unit not in UNITS["rail"]):
                return "rail", rail.model, code.size
            if is_block:
                return "block", code.model, code.size
        cause = msg(
            "{given} is no code, model or symbol of this catalog: {errors}",
            given=quote_input(row.cells["item"]),
            errors=list_errors(checked),
        )
        raise row.refuse(cause, "item")

    def _read_price(self, row: TableRow, unit: str) -> Decimal:
        number, signs = _split_price(row)
        if not number:
            raise row.refuse(msg("is required"), "price")
        is_percentage = "%" in signs or "%" in row.typed.get("price", (None, ""))[1]
        if is_percentage and unit != "percent":
            raise row.refuse(msg("is a percentage, but the unit is {unit}", unit=unit), "price")
        has_no_decimals = not get_currency_digits(self._currency)
        price = row.read_number("price", number, is_whole=has_no_decimals and unit != "percent")
        if price >= limits.LARGEST_PRICE:
            raise row.refuse(msg("is too large"), "price")
        return price


def _split_price(row: TableRow) -> tuple[str, list[str]]:
    """Split a price such as `38,00 €` into its number and the signs beside it."""
    number_format = row.typed.get("price", (None, ""))[1]
    signs = [code or sign for code, sign in _FORMAT_SIGN.findall(number_format)]
    found = _PRICE.fullmatch(row.cells["price"])
    if found is None or not found["number"][:1].isdigit():
        return row.cells["price"], signs
    return found["number"], list(filter(None, (found["before"], found["after"], *signs)))
