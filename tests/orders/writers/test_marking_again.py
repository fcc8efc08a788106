"""A marked copy that is checked again keeps what a person typed, and none of its old verdicts.

The samples in `data/marked-copies` are `order.csv` as the first two releases marked it.
"""

import csv
import io

import openpyxl
import pytest
from support import DATA

from railcode import check_file

SAMPLES = DATA / "marked-copies"
RELEASED = [
    f"release-{name}.{suffix}" for name in ("1", "2-en", "2-de") for suffix in ("csv", "xlsx")
]
ORDERED = [
    ("SBG25FL-K1", 12),
    ("SBG15FL-K3", 4),
    ("SBG25FL-2-K1-1000-N-30/30", 2),
    ("SGB20FL-K1", 8),
]
PROBLEM = "heavy preload K3 is not made in size 15"
ITEM, OWN_QUANTITY, STATUS, CANONICAL, PROBLEMS, SUGGESTION, QUANTITY, REVIEW = 0, 1, *range(3, 9)
NOTES = 10


def read_rows(path):
    if path.suffix == ".csv":
        return list(csv.reader(io.StringIO(path.read_text("utf-8-sig")), delimiter=";"))
    rows = openpyxl.load_workbook(path).active.values
    return [["" if cell is None else str(cell) for cell in row] for row in rows]


def list_codes(path):
    return [(code.input, code.quantity) for code in check_file(path)]


@pytest.fixture
def mark(cli, tmp_path):
    def mark(path, *flags, suffix=None):
        copy = tmp_path / f"{path.stem}-marked{suffix or path.suffix}"
        cli("check", path, "-o", copy, *flags)
        return copy

    return mark


@pytest.fixture
def type_into(tmp_path):
    def type_into(path, changes):
        copy = tmp_path / f"typed{path.suffix}"
        if path.suffix == ".csv":
            rows = read_rows(path)
            for (row, column), value in changes.items():
                rows[row][column] = value
            with copy.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file, delimiter=";").writerows(rows)
        else:
            book = openpyxl.load_workbook(path)
            for (row, column), value in changes.items():
                book.active.cell(row + 1, column + 1).value = value
            book.save(copy)
        return copy

    return type_into


@pytest.fixture(params=[".csv", ".xlsx"])
def marked(request, mark):
    return mark(SAMPLES / "order.csv", suffix=request.param)


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_copy_is_read_and_marked_as_its_order_is(mark, name):
    assert list_codes(SAMPLES / name) == ORDERED
    again = mark(SAMPLES / name)
    assert read_rows(again) == read_rows(mark(SAMPLES / "order.csv", suffix=again.suffix))


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_copy_keeps_its_notes_and_drops_a_corrected_problem(mark, type_into, name):
    old = read_rows(SAMPLES / name)
    changes = {
        (1, PROBLEMS): "cancelled",
        (2, ITEM): "SBG15FL-K2",
        (3, PROBLEMS): f"{old[3][PROBLEMS]}; Kim has the drawing",
        (4, SUGGESTION): "ask Kim",
    }
    rows = read_rows(mark(type_into(SAMPLES / name, changes)))
    assert [row[NOTES] for row in rows[1:]] == [
        "cancelled",
        "",
        "Kim has the drawing",
        "ask Kim",
        "",
    ]


@pytest.mark.parametrize(
    ("column", "typed", "note"),
    [
        (STATUS, "on hold", "on hold"),
        (CANONICAL, "see drawing", "see drawing"),
        (PROBLEMS, "ask Kim", "ask Kim"),
        (PROBLEMS, f"{PROBLEM}; ask Kim", "ask Kim"),
        (PROBLEMS, f"ask Kim, {PROBLEM}", "ask Kim"),
        (SUGGESTION, "SBG15FL-K1", "SBG15FL-K1"),
        (QUANTITY, 40, "quantity 40"),
        (REVIEW, "+ 2 spare", "+ 2 spare"),
        (NOTES, "ask Kim", "ask Kim"),
    ],
)
def test_what_was_typed_moves_to_the_notes_once(mark, type_into, marked, column, typed, note):
    once = mark(type_into(marked, {(2, column): typed}))
    rows = read_rows(once)
    assert [row[NOTES].lstrip("'") for row in rows[1:]] == ["", note, "", "", ""]
    assert (rows[2][STATUS], rows[2][OWN_QUANTITY]) == ("invalid", "4")
    assert read_rows(mark(once))[2][NOTES:] == rows[2][NOTES:]


def test_a_new_note_joins_the_old_one(mark, type_into, marked):
    once = mark(type_into(marked, {(1, PROBLEMS): "ask Kim"}))
    twice = mark(type_into(once, {(1, SUGGESTION): "Kim says no"}))
    assert read_rows(twice)[1][NOTES] == "ask Kim | Kim says no"


def test_old_texts_go_though_the_row_and_the_language_change(mark, type_into, marked):
    german = mark(marked, "--language", "de")
    row = read_rows(mark(type_into(german, {(2, ITEM): "RC30", (2, OWN_QUANTITY): 6})))[2]
    assert (row[STATUS : REVIEW + 1], row[NOTES]) == (["valid", "RC30", "", "", "6", ""], "")


@pytest.mark.parametrize("changes", [{}, {(1, QUANTITY): 99}], ids=["as written", "typed over"])
def test_the_added_quantity_is_never_the_customers(type_into, marked, changes):
    assert list_codes(marked) == ORDERED
    emptied = type_into(marked, {(1, OWN_QUANTITY): None, **changes})
    assert list_codes(emptied)[0] == ("SBG25FL-K1", None)


def test_a_customers_columns_right_of_an_older_copy_are_theirs(mark, write):
    path = write(
        "order.csv",
        "Item;status;canonical;problem;suggestion;quantity;review\nRC30;valid;RC30;;;7;by Kim\n",
    )
    assert list_codes(path) == [("RC30", 7)]
    head, row = read_rows(mark(path))
    assert (head[:4], row[:4]) == (
        ["Item", "quantity", "review", "status"],
        ["RC30", "7", "by Kim", "valid"],
    )


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize(
    "order",
    ["Order SBG15FL-K3\nItem;Qty;Price\nRC30;2;5\n", "RC30;1\nRC45;2\n", "RC30\nRC45\n"],
    ids=["a code above the header", "no header", "a bare list"],
)
def test_a_copy_is_read_as_its_order_is(mark, write, order, suffix):
    def read(path):
        return [(c.input, c.quantity, [r.reason for r in c.review]) for c in check_file(path)]

    path = write("order.csv", order)
    assert read(mark(path, suffix=suffix)) == read(path)
