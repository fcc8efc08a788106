"""Each shortcut of the search gives the answer that the search gives without it."""

from itertools import product
from pathlib import Path

import pytest

import railcode
from railcode.freetext import LineReader
from railcode.orders.checker import OrderChecker
from railcode.orders.search.continuations import Joiner
from railcode.orders.search.plain_rows import PlainTable
from railcode.orders.search.searcher import ROWS_HELD_BACK
from railcode.words import word_lists

DATA = Path(__file__).parents[2] / "data"
ITEMS = (
    *("SBG25FL-K1", "sbg25fl-k1", "SBG20FL-N-MF-ZZ-2-K1-800-N-R-B-II", "SBG25-1000L"),
    *("SBG25FL-2-K1+820-N", "SBG25FL-2-K1-820-N-20/20", "ＳＢＧ25FL-K1", " SBG25FL-K1"),
    *("SBG25FL-K1.pdf", "SBG25FL-K1/SBG20FL-K1", "SBG25FL-K1-2EA", "SBG25FL", "SBG25FL-2-K1-"),
    *("SBG25FQ-2-K1", "SBG25FL-2-Q1-820-", "SBG25FL-2-K", "SBQ25FL-K1", "471108", ""),
)
DESCRIPTIONS = (
    *("Linear guide", "Guide rail", "Block", "Führung", "Rail  block", "Rail and block", "ZZ"),
    *("820-N", "1-820-N", "Hex bolt M8x20", "Cable 3 m", "ditto", "Motor, same", "Delivery March"),
)


def check(source):
    """Return all that is said of an order, which is a file or a text."""
    checker = OrderChecker(railcode.load_catalog())
    read = checker.check_file if isinstance(source, Path) else checker.check_text
    try:
        return [(row.codes, row.passed_over) for row in read(source, "order")]
    except railcode.InputError as error:
        return str(error)


def turn_off_fast_paths(monkeypatch):
    monkeypatch.setattr(LineReader, "_find_whole_cell", lambda *_: None)
    monkeypatch.setattr(Joiner, "_may_be_front", lambda *_: True)
    monkeypatch.setattr(PlainTable, "read_run", lambda *_: 0)


def write_table(rows):
    """Put a plain code above each row, so that the row may be taken to continue it."""
    lines = (f"1;SBI20SL-K1;;2\n2;{item};{description};4" for item, description in rows)
    return "\n".join(["Pos;Item;Description;Qty", *lines])


@pytest.mark.parametrize(
    "rows",
    [
        product(ITEMS, DESCRIPTIONS),
        product(("SBG25FL-K1", "SBG25-1000L", "SBG25FL-2-K1-820-N"), word_lists().guide_nouns),
    ],
    ids=["items and descriptions", "every word for a guide"],
)
def test_a_table_is_judged_alike(rows, monkeypatch):
    table = write_table(sorted(rows))
    fast = check(table)
    turn_off_fast_paths(monkeypatch)
    assert any(codes for codes, _ in fast)
    assert check(table) == fast


def test_the_sample_tables_are_judged_alike(monkeypatch):
    paths = sorted([*DATA.glob("orders/*.csv"), *DATA.glob("quantities/**/*.csv")])
    fast = [check(path) for path in paths]
    turn_off_fast_paths(monkeypatch)
    assert paths
    assert [check(path) for path in paths] == fast


def test_the_last_entry_is_judged_however_many_blank_rows_follow():
    rows = check("Pos,Item,Qty\n1,SBG25FL-K1,4\n" + ",,\n" * 2 * ROWS_HELD_BACK)
    assert [(code.quantity, code.review) for codes, _ in rows for code in codes] == [(4, ())]
