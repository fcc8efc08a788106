"""A quantity is read from its column or its words, and is None where it is not sure."""

import pytest
from support.orders import BLOCK, RAIL, A, codes_in, told

from railcode.orders.lines import OrderLine


def quantities(*rows):
    return [code.quantity for code in codes_in(*rows)]


@pytest.mark.parametrize(
    "words",
    [
        *("4 x {}", "4x{}", "4× {}", "4 * {}", "{} x 4", "{}x4", "{}*4", "{} (x4)", "{} 4x"),
        *("{} 4 pcs", "{}, 4 pcs.", "{} - 4EA", "{} (4 off)", "4 pieces of {}", "{} qty: 4"),
        *("Qty 4 {}", "4 Stk. Führungswagen {}", "{} 4,00 Stück", "Menge: 4, {}", "4 st {}"),
        *("{} 4 kpl", "4 pièces {}", "{} 4 pz", "{} 4 uds", "4 szt. {}", "{} 4 ks", "{} 4 шт."),
        *("{} 4개", "{} 수량 4", "{} 4개를 주문합니다", "4 blocks {}", "Pos. 10: 4 x {}", "4EA{}"),
        *("10 {} 4 pcs 310.00 1240.00", "10  4 ST  {}  310,00", "{} 4 pcs at 310.00 each"),
        *("Please send 4 pcs {} by Friday", "{}\t4\tpcs", "{} 4 pcs, 310 EUR per 1 pc"),
    ],
)
def test_in_words(words):
    assert quantities(words.format(BLOCK)) == [4]


@pytest.mark.parametrize(
    "words",
    [
        *("10 {}", "1. {}", "{} 310", "{} 310.00 ea", "{} $310 each", "{} x 2 m", "{} 1.000 pcs"),
        *("{} 1,000 pcs", "{} 10 pcs/box", "{} pack of 10 pcs", "{} VPE 10 Stk", "{} min. 5 pcs"),
        *("{} 2 pcs per axis", "2 x {} 3 pcs", "{} with 4 pcs bolts", "{}, 4 x M6 screws"),
        *("4 pcs bolts for {}", "1st axis: {}", "10 X axis {}", "{} M6 x 25", "1 200 pcs {}"),
        *("2 rails for {}", "{}, 4 pcs M6x20", "{} 2개월", "2 x motor, {}", "{} x 820"),
        *("10 Block {}", "10 Linear guide {}", "10 Rails {}", "10  EA  {}  310", "10  X  {}"),
        *("10  {}  95", "2  {}  5", "{}  2"),
        *("{} 2-3 pcs", "2 or 3 pcs {}", "{} 1/2 pcs", "2 x 2 x {}"),
    ],
)
def test_what_is_no_sure_quantity(words):
    assert quantities(words.format(BLOCK)) == [None]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("2 x {} and 3 x {}", [2, 3]),
        ("{} 2 pcs, {} 3 pcs", [2, 3]),
        ("2 pcs {} 3 pcs {}", [2, 3]),
        ("{} 2x {} 3x", [2, 3]),
        ("{} x 2 + {} x 3", [2, 3]),
        ("2 x {} and {}", [2, None]),
        ("{} + 3 x {}", [None, 3]),
        ("{} 3 pcs {}", [None, None]),
    ],
)
def test_each_of_several_codes_gets_only_its_own(words, expected):
    assert quantities(words.format(BLOCK, RAIL)) == expected


def test_the_blocks_of_an_assembly_are_not_its_quantity():
    assert quantities(f"2 blocks {A}", "2 rails SBI20 L=1500", "SBG25 2 m") == [None, 2, None]


def test_words_after_a_wrapped_code_are_its_own():
    assert quantities("SBG25FL-2-K1-", f"1000-N 2 pcs, {RAIL}") == [2, None]
    assert quantities(f"{A} *1", "2") == [None]


@pytest.mark.parametrize(
    "name",
    [
        *("Qty", "QTY.", "Q'ty", "Quantity ordered", "Order qty", "Qty (pcs)", "Pcs", "Menge"),
        *("Best.-Menge", "Stück", "Anzahl", "Menge / Qty", "Antal", "Aantal", "Määrä", "Qté"),
        *("Q.tà", "Cantidad", "Qtd.", "Ilość", "Množství", "Кол-во", "수량", "수 량", "발주수량"),
        *("orderedQuantity", "ORDER_QTY"),
    ],
)
def test_under_a_header(name):
    assert quantities(["Pos", "Item", name, "Price"], [10, BLOCK, 4, 310]) == [4]
    assert quantities(OrderLine(1, [BLOCK, "4"], labels=["item", name])) == [4]


@pytest.mark.parametrize(
    "name",
    ["Pos", "No.", "Amount", "Price/pc", "Pack qty", "Qty per pack", "Qty shipped", "Qty (m)"],
)
def test_under_another_header(name):
    assert quantities(["Item", name], [BLOCK, 4], [BLOCK, "4 pcs"])[0] is None


@pytest.mark.parametrize(
    ("cell", "quantity"),
    [
        *((" 4 ", 4), ("4.0", 4), ("4,00", 4), ("004", 4), ("4 Stk", 4), ("4x", 4), ("4.0000", 4)),
        *(("1 000", 1000), ("1.000,00", 1000), ("1,000.00", 1000), ("1'000", 1000), ("2,5", 2.5)),
        *(("-2", -2), ("−2", -2), ("2-", -2), ("0", 0), ("0.000", 0)),
        *((text, None) for text in ("1.000", "1,000", "", "2 m", "2-3", "2 boxes", "tbd", "nan")),
    ],
)
def test_a_cell(cell, quantity):
    assert quantities(["Item", "Qty"], [BLOCK, cell]) == [quantity]


def test_a_workbook_or_a_format_knows_its_own_figures():
    typed = OrderLine(1, [BLOCK, "1,000"], typed=[(BLOCK, ""), (1000.0, "#,##0")])
    assert quantities(["Item", "Qty"], typed, OrderLine(1, [BLOCK], quantity="2.000")) == [1000, 2]


def test_a_unit_column():
    rows = [[RAIL, 2, unit] for unit in ("EA", "Stk.", "", "m", "box")]
    assert quantities(["Item", "Qty", "Unit"], *rows) == [2, 2, 2, None, None]


def test_a_standard_may_give_metres_too():
    labels = ["Item/Name", "Quantity/unitCode"]
    rows = [OrderLine(1, [RAIL, unit], labels=labels, quantity="2") for unit in ("C62", "MTR")]
    assert quantities(*rows) == [2, None]


def test_a_column_and_words_must_agree():
    rows = [[f"2 x {BLOCK}", 2], [f"2 x {BLOCK}", 3], [f"{BLOCK} and {RAIL}", 4], [BLOCK, ""]]
    assert quantities(["Item", "Qty"], *rows) == [2, None, None, None, None]


@pytest.mark.parametrize(
    ("between", "quantity"),
    [
        ([["", ""]], 310),
        ([["Y axis", ""]], 310),
        ([["Grease", "as needed"]], 310),
        ([["Item", "Price"]], None),
        ([["Total", 2], ["", ""]], None),
        ([["", ""], ["Tuotekoodi", "Kuvaus"]], None),
        ([["", ""], ["Price list", ""]], None),
    ],
)
def test_a_header_lasts_as_long_as_its_table(between, quantity):
    assert quantities(["Item", "Qty"], [A, 2], *between, [BLOCK, 310]) == [2, quantity]


def test_a_header_goes_on_over_pages_but_not_into_another_table_or_file():
    def row(*cells, **place):
        return OrderLine(1, cells, **place)

    start = [row("Item", "Qty", part="a/page 1"), row("Page 1", part="a/page 1", layout="text")]
    for place, quantity in [
        ({"part": "a/page 2"}, 2),
        ({"part": "a/page 2", "table": 1}, None),
        ({"part": "b"}, None),
    ]:
        assert quantities(*start, row(A, "2", **place)) == [quantity]


def test_a_header_over_padded_text():
    rows = [
        "Pos  Item                 Qty   Price",
        f"10   {A}    2  310.00",
        f"20   {BLOCK}                 95.00",
        f"     {RAIL}            12",
    ]
    assert quantities(*rows) == [2, None, 12]


def test_cells_that_an_unquoted_comma_has_shifted():
    rows = [["Item", "Size", "Qty"], [BLOCK, "2", "5", "4"]]
    assert quantities(*(OrderLine(1, row, delimiter=",") for row in rows)) == [None]


def test_several_order_lines_in_a_row():
    assert quantities(["Item", "Qty", "Item", "Qty"], [BLOCK, 2, BLOCK, 3]) == [2, 3]
    labels = ["lines.0.item", "lines.0.qty", "lines.1.item", "lines.1.qty", "lines.1.pack.qty"]
    assert quantities(OrderLine(1, [BLOCK, "2", RAIL, "3", "10"], labels=labels)) == [2, 3]


@pytest.mark.parametrize("cell", ["0", "-2", "2,5"])
def test_an_odd_quantity_gets_a_warning(cell):
    assert told(["Item", "Qty"], [BLOCK, cell]) == [f"{BLOCK} odd-quantity"]


@pytest.mark.parametrize(
    "words",
    [
        *("{} 2+1 pcs", "{} 10/20/50 pcs", "{} 2 pcs (+1 spare)", "2 x {} per machine"),
        *("3 machines, each with 2 x {}", "{} 장비 3대에 각 2개", "{} Zeichnung 12 und 13"),
        *("Send {} to 12 St Johns Road", "The price of {} is 120 each", "No. 1 EA 4 {}"),
    ],
)
def test_a_figure_that_is_not_all_that_is_ordered(words):
    assert quantities(words.format(BLOCK)) == [None]


def test_a_large_count_before_a_code_is_no_length():
    assert quantities(f"250 x {BLOCK}") == [250]


def test_a_further_delivery_is_not_left_out_of_the_quantity():
    rows = [[BLOCK, "5.1.2026", 4], ["", "5.2.2026", 6], [RAIL, "5.1.2026", 1], ["", "", 11]]
    found = codes_in(["Item", "Delivery", "Qty"], *rows)
    assert [(code.quantity, code.review[0].reason) for code in found] == [
        (10, "further-rows"),
        (1, "further-rows"),
    ]


@pytest.mark.parametrize("key", ["Pos/Menge", "order_line.0.product_uom_qty"])
def test_the_keys_of_a_line(key):
    item = key.replace("Menge", "Artikel").replace("product_uom_qty", "name")
    assert quantities(OrderLine(1, [BLOCK, "4"], labels=[item, key], layout="record")) == [4]
