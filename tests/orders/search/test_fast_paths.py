"""Each shortcut of the search gives the answer that the search gives without it."""

import random
from itertools import product
from pathlib import Path

import pytest
import xlsxwriter

import railcode
from railcode.freetext import LineReader
from railcode.orders.checker import OrderChecker
from railcode.orders.readers import read_text
from railcode.orders.search.continuations import Joiner
from railcode.orders.search.plain_rows import PlainTable
from railcode.orders.search.searcher import ROWS_HELD_BACK
from railcode.words import word_lists

DATA = Path(__file__).parents[2] / "data"
ITEMS = (
    *("SBG25FL-K1", "sbg25fl-k1", "SBG20FL-N-MF-ZZ-2-K1-800-N-R-B-II", "SBG25-1000L"),
    *("SBG25FL-2-K1+820-N", "SBG25FL-2-K1-820-N-20/20", "ＳＢＧ25FL-K1", " SBG25FL-K1"),
    *("SBG25FL-K1.pdf", "SBG25FL-K1/SBG20FL-K1", "SBG25FL-K1-2EA", "SBG25FL", "SBG25FL-2-K1-"),
    *(
        "SBG25FQ-2-K1",
        "SBG25FL-2-Q1-820-",
        "SBG25FL-2-K",
        "SBQ25FL-K1",
        "SBG25",
        "SBG25-Q",
        "471108",
        "",
    ),
)
DESCRIPTIONS = (
    *("Linear guide", "Guide rail", "Block", "Führung", "Rail  block", "Rail and block", "ZZ"),
    *("820-N", "1-820-N", "Hex bolt M8x20", "Cable 3 m", "ditto", "Motor, same", "Delivery March"),
    *("Linear guide size 25", "Rail 820 mm", "Guide, X axis", "X axis", "Block with ZZ seals"),
    *("Block (N)", "SBC guide", "2 blocks", "Block, 4 pcs", "Guide, light preload", "-II", "FL-K1"),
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


CELLS = {
    "Pos": ("1", "2", "20", "30", "2.1", ""),
    "Item": (*ITEMS, "12345", "B-10023", "ZZ-10023", "AB12", "HGW25CC", "RC20", "2026-03-01"),
    "Part no": (
        "471108",
        "4-6159.A",
        "M 12",
        "KW12",
        "Spare",
        "ZZ",
        "Hex bolt",
        "Block",
        "820",
        "",
    ),
    "Description": (*DESCRIPTIONS, "Linear guide", "", "SGB", "HSR25", "> Block", "Total"),
    "Qty": ("4", "12", "0", "007", "2.5", "4.00", "1.000", "4 pcs", "4 m", "2025", "1500", ""),
    "Unit": ("pcs", "Stk.", "set", "box", "m", ""),
    "Price": ("12.50", "", "-3", "9*", "12,50 €"),
    "Amount": ("50.00", "150", ""),
    "Due": ("2026-03-01", "12", "", "on hold"),
    "Supplier": ("Acme", "Other", ""),
    "Length": ("", "820", "1000", "L"),
    "Drawing": ("D-1001", "", "2x", "void"),
    "Remark": ("", "cancelled", "25", "Pos 2 cancelled", "Eva wrote:"),
}
PLAIN = {"Item": ("SBG25FL-K1", "SBG25-1000L", "SBG25FL-2-K1-820-N", "471108", "AB12")}


def draw_table(rng):
    """Most cells are plain, so that the others stand inside runs of plain rows."""
    names = ["Item", "Qty", *rng.sample(sorted(CELLS.keys() - {"Item", "Qty"}), rng.randint(0, 5))]
    rng.shuffle(names)
    plain = {name: cells[:1] for name, cells in CELLS.items()} | PLAIN
    plain["Description"] = rng.sample(CELLS["Description"], 2)
    odd = CELLS | {"Item": CELLS["Item"] + CELLS["Part no"]}
    rows = (
        [rng.choice(odd[name] if rng.random() < 0.08 else plain[name]) for name in names]
        for _ in range(25)
    )
    return "\n".join(map(";".join, [names, *rows]))


def test_random_tables_are_judged_alike(monkeypatch):
    tables = [draw_table(random.Random(seed)) for seed in range(300)]
    fast = [check(table) for table in tables]
    turn_off_fast_paths(monkeypatch)
    assert [t for t, answer in zip(tables, fast, strict=True) if check(t) != answer] == []


def test_only_the_rows_inside_a_run_skip_the_search():
    rows = ["SBG25FL-K1;Block;4", "471108;Hex bolt;50", "SBG25-820L;Rail;2", "SBG25FL-K1;Spare;1"]
    text = "\n".join(["Item;Description;Qty", *rows, "471109;Nut;50"])
    [batch] = OrderChecker(railcode.load_catalog()).search_lines(read_text(text), "order")
    assert [row.is_plain for row in batch] == [False, False, True, True, False, False]


def test_a_unit_in_a_number_format_is_seen_inside_a_run(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "order.xlsx") as book:
        sheet, boxes = book.add_worksheet(), book.add_format({"num_format": '0" boxes"'})
        for index, row in enumerate([("Item", "Qty"), *[("SBG25FL-K1", 4)] * 4]):
            sheet.write_row(index, 0, row)
        sheet.write(3, 1, 4, boxes)
    assert [code.quantity for code in railcode.check_file(path)] == [4, 4, None, 4]


def test_the_sample_tables_are_judged_alike(monkeypatch):
    paths = sorted([*DATA.glob("orders/*.csv"), *DATA.glob("quantities/**/*.csv")])
    fast = [check(path) for path in paths]
    turn_off_fast_paths(monkeypatch)
    assert paths
    assert [check(path) for path in paths] == fast


def test_the_last_entry_is_judged_however_many_blank_rows_follow():
    rows = check("Pos,Item,Qty\n1,SBG25FL-K1,4\n" + ",,\n" * 5 * ROWS_HELD_BACK)
    assert [(code.quantity, code.review) for codes, _ in rows for code in codes] == [(4, ())]
