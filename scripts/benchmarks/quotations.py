"""Quotations: the PDF beside its sheets alone, and pricing beside checking."""

import statistics
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import railcode
from benchmarks.measuring import Line, Setting
from benchmarks.samples import valid_codes
from railcode.fields import SYMBOL_FIELDS

_PRICING_ROUNDS = 5


def quotation(setting: Setting) -> Iterator[Line]:
    prices = railcode.load_prices(_write_price_list(setting.folder))
    codes = valid_codes(setting.scaled(20))

    def write_quotation() -> None:
        railcode.quotation_file(_make_enquiry(codes), prices=prices)

    def write_sheets() -> None:
        for code in codes:
            railcode.datasheet(code, customer="Example Ltd")

    railcode.quotation_file(_make_enquiry(codes[:1]), prices=prices)  # to load the libraries
    work = f"a quotation of {len(codes)} lines with its sheets"
    yield _compare(work, setting.scaled(3), write_quotation, write_sheets, 1.2)


def pricing(setting: Setting) -> Iterator[Line]:
    prices = railcode.load_prices(_write_price_list(setting.folder))
    count, turns = setting.scaled(1000), 2 * (_PRICING_ROUNDS + 1)
    codes = valid_codes(count * turns)
    # Each turn takes codes of its own, so that neither side gains from the other's work.
    batches = (codes[turn::turns] for turn in range(turns))

    def price_lines() -> None:
        if railcode.quote(_make_enquiry(next(batches)), prices=prices).total is None:
            raise SystemExit("the benchmark's price list leaves a line unpriced")

    def check_lines() -> None:
        for code in next(batches):
            railcode.check(code).model_dump_json()

    price_lines()
    check_lines()
    yield _compare(f"pricing {count:,} lines", _PRICING_ROUNDS, price_lines, check_lines, 3)


def _make_enquiry(codes: list[str]) -> dict[str, object]:
    lines = [{"asked": f"4 x {code.lower()}", "code": code, "quantity": 4} for code in codes]
    return {"customer": "Example Ltd", "discount_percent": 5, "line": lines}


def _write_price_list(folder: Path) -> Path:
    """Write a list with a made-up price for every block, rail and symbol."""
    catalog = railcode.load_catalog()
    symbols = {symbol for field in SYMBOL_FIELDS for symbol in catalog.symbols_of(field)}
    rows = [
        *(f"{block.model},piece,{2 * block.size}.50" for block in catalog.blocks),
        *(f"{rail.model},{unit},12.25" for rail in catalog.rails for unit in ("m", "cut")),
        *(f"{symbol},percent,5" for symbol in sorted(symbols)),
    ]
    path = folder / "prices.csv"
    path.write_text("item,unit,price,currency\n" + "".join(f"{row},EUR\n" for row in rows))
    return path


def _compare(
    name: str, rounds: int, work: Callable[[], None], baseline: Callable[[], None], at_most: float
) -> Line:
    """Time both in turns by the wall clock, and remark on their ratio in CPU time."""
    times = [(*_time_both_ways(work), *_time_both_ways(baseline)) for _ in range(rounds)]
    wall, cpu, base_wall, base_cpu = map(statistics.median, zip(*times, strict=True))
    return Line(name, wall, base_wall, at_most, f"{cpu / base_cpu:.2f} in CPU time")


def _time_both_ways(work: Callable[[], None]) -> tuple[float, float]:
    wall, cpu = time.perf_counter(), time.process_time()
    work()
    return time.perf_counter() - wall, time.process_time() - cpu
