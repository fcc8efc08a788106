"""Price lists, and the arithmetic of a line. Every price here is made up."""

import io
from decimal import Decimal

import openpyxl
import pytest
from support import DATA

from railcode import InputError, load_prices, quote

PRICES = DATA / "quote" / "prices.csv"
HEADER = "item;size;unit;price;from_quantity;item_number;currency\n"


def as_file(rows, encoding="utf-8"):
    return io.BytesIO((HEADER + rows.replace(" / ", "\n")).encode(encoding))


def priced(code, quantity, prices):
    return quote(
        {"line": [{"code": code, "quantity": quantity, "jointed": True}]}, prices=prices
    ).lines[0]


def test_the_worked_enquiry():
    answer = quote(DATA / "quote" / "enquiry.toml", prices=PRICES).model_dump(mode="json")
    assert [(line["unit_price"], line["amount"]) for line in answer["lines"]] == [
        ("180.87", "361.74"),
        ("31.05", "372.60"),
        ("179.10", "179.10"),
        ("0.11", "11.00"),
        ("25.00", "25.00"),
        (None, None),
    ]
    assert (answer["total"], answer["currency"], answer["ready"]) == ("949.44", "EUR", True)


def test_a_missing_row_is_named_and_never_zero():
    quotation = quote({"line": [{"code": "SBI20SL-KK-K1", "quantity": 1}]}, prices=PRICES)
    assert (quotation.total, quotation.ready, quotation.draft) == (None, False, True)
    assert [each.item for each in quotation.lines[0].missing_prices] == ["KK"]


ROWS = (
    "SBI20SL;;piece;40 / SBI20;;m;60 / SBI20;;joint;15 / N;;block;3 / R;;m;10 / R;;block;5 / "
    "H;;percent;10 / B;;percent;5 / DD;;block;9 / DD;20;block;7 / DD;20;block;6;10 / sbs 25;;m;70"
)


@pytest.mark.parametrize(
    ("code", "quantity", "price"),
    [
        ("SBI20SL-2-K1-1000-N-II", 2, 2 * 40 + 60),  # K1, grade N and II need no row
        ("SBI20SL-N-K1", 1, 40 + 3),
        ("SBI20SL-2-K1-500-N-R", 1, 2 * 40 + 30 + 5 + 2 * 5),
        ("SBI20SL-1-K1-1000-H-B", 1, (40 + 60) * 115 // 100),  # not 1.10 × 1.05
        ("SBI20SL-DD-K1", 9, 40 + 7),
        ("SBI20SL-DD-K1", 10, 40 + 6),
        ("SBI20-9000L", 1, 9 * 60 + 2 * 15),  # three pieces of at most 4 m
        ("SBG25-1000L-20/20", 1, 70),
        ("SBI20SL-K2", 1, None),
        ("SBG25-5000L", 1, None),  # no row for its joint
        ("RC20", 1, None),
    ],
)
def test_a_unit_price(code, quantity, price):
    assert priced(code, quantity, as_file(ROWS)).unit_price == price


@pytest.mark.parametrize(
    ("row", "price"),
    [
        ("0.125;;;EUR", "0.13"),
        ("1234,5;;;KRW", "1235"),
        ("12,000;;;KRW", "12000"),
        ("1.234,50 €", "1234.50"),
    ],
)
def test_a_price_is_rounded_half_up_to_its_currencys_digits(row, price):
    assert str(priced("RC20", 3, as_file(f"RC20;;piece;{row}")).unit_price) == price


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_list_as_people_save_it(encoding):
    line = priced(
        "SBI20SL-K1", 2, as_file(" sbi 20 sl ;;Piece; 38,50 ;;Größe-20;eur / ;;;", encoding)
    )
    assert (line.amount, line.parts[0].item_number) == (Decimal("77.00"), "Größe-20")


def test_a_workbook_with_a_title_and_a_percentage():
    book, out = openpyxl.Workbook(), io.BytesIO()
    rows = [
        ["Prices"],
        ["Item", "Unit", "Price"],
        ["SBI20SL", "piece", 1.125],
        ["K2", "percent", 0.2],
    ]
    for row in rows:
        book.active.append(row)
    book.active["C4"].number_format = "0%"
    book.save(out)
    assert priced("SBI20SL-K2", 1, io.BytesIO(out.getvalue())).unit_price == Decimal("1.35")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("SBI20SL;;piece;1.234", "price: 1.234 may be"),
        ("SBI20SL;;piece;", "price: is required"),
        ("SBI20SL;;piece;-5", "price: should be a number"),
        ("SBI20SL;;piece;on request", "price: should be a number"),
        ("SBI20SL;;m;5", "unit: should be piece"),
        ("SBI21SL;;piece;5", "item: "),
        ("ZZ;21;block;5", "size: "),
        ("ZZ;;block;5;2,5", "from_quantity: should be a whole number"),
        ("rc 20;;piece;2;;;EUR", "conflicts with -:2"),
        ("SBI20SL;;piece;5;;;USD", "currency: is USD, but -:2 has EUR"),
        ("SBI20SL;;piece;£5", "currency: is GBP"),
        ("SBI20SL;;piece;5;;;EUR;7", "has more cells"),
    ],
)
def test_a_bad_row_is_refused_with_its_line_number(row, message):
    with pytest.raises(InputError, match=f"^-:3: {message}"):
        load_prices(as_file(f"RC20;;piece;1;;;EUR / {row}"))


def test_a_file_that_is_no_price_list():
    with pytest.raises(InputError, match="no header has the columns item, unit and price"):
        load_prices(DATA / "quote" / "mail.txt")


def test_the_parts_of_a_line_are_for_its_whole_quantity():
    parts = priced("SBI20SL-ZZ-2-K2-1350-H", 2, PRICES).parts
    assert [(p.item_number, p.unit, p.quantity) for p in parts] == [
        ("100201", "piece", 4),
        ("200200", "m", Decimal("2.7")),
        ("900001", "cut", 2),
        ("300012", "block", 4),
    ]


@pytest.mark.parametrize("prices", [("$38.50", "61 €"), ("38 kr", "$61"), ("38 EUR", "61 kr")])
def test_signs_that_no_one_currency_has_are_refused(prices):
    with pytest.raises(InputError, match=r"^-:3: currency: is"):
        load_prices(as_file("RC20;;piece;{} / RC25;;piece;{}".format(*prices)))


def test_a_sign_agrees_with_a_currency_that_has_it():
    assert load_prices(as_file("RC20;;piece;38,- kr / RC25;;piece;6;;;SEK")).currency == "SEK"


def test_a_workbooks_cell_formats_name_currencies_too(tmp_path):
    book = openpyxl.Workbook()
    for row in (("item", "unit", "price"), ("RC20", "piece", 1), ("RC25", "piece", 2)):
        book.active.append(row)
    book.active["C2"].number_format, book.active["C3"].number_format = "0.00 [$€-407]", '"£"0.00'
    book.save(tmp_path / "prices.xlsx")
    with pytest.raises(InputError, match=r"is GBP, but .* has EUR"):
        load_prices(tmp_path / "prices.xlsx")


@pytest.mark.parametrize("column", ["min_qty", "Währung", "Discount %"])
def test_a_column_that_would_change_a_price_is_not_ignored(column):
    with pytest.raises(InputError, match="would be ignored"):
        load_prices(io.BytesIO(f"item;unit;price;{column}\nRC20;piece;1;100\n".encode()))
