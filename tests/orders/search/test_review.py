"""A line is certain only if all of it is accounted for. Any other says why it is not."""

from pathlib import Path

import pytest
from support.orders import BLOCK, RAIL, A, codes_in, lines_of, passed_in

from railcode import check_file, check_text, load_catalog
from railcode.orders.checker import OrderChecker
from railcode.orders.lines import SUBJECT_TABLE, Mark, OrderLine
from railcode.orders.search.searcher import ROWS_HELD_BACK

HEADER = ["Pos", "Item", "Description", "Qty", "Unit", "Price", "Amount"]


def judged(*rows):
    """Each code's quantity, followed by the ids of its reasons."""
    return [(code.quantity, *(each.reason for each in code.review)) for code in codes_in(*rows)]


def row(description="", quantity=4, unit="pcs", price="", amount="", item=BLOCK, position=10):
    return [position, item, description, quantity, unit, price, amount]


@pytest.mark.parametrize(
    "description",
    [
        *("", "Linear guide block", "Führungswagen Gr. 25", "LM 블록", "Löpvagn", "Gantry block"),
        *("Flange block, size 25, normal preload", "Block for the new router", "X axis", "4 pcs"),
    ],
)
def test_a_description_of_the_item_is_accounted_for(description):
    assert judged(HEADER, row(description)) == [(4,)]


@pytest.mark.parametrize(
    "description",
    [
        *("Box of 10", "Block, customer backed out", "no longer needed", "Grease nipple", "Rail"),
        *("Block size 30", "Block with scrapers", "per machine", "Block, 2 left over", "on hold"),
        *("Dichtsatz Führungswagen", "Doppelpack Führungswagen"),
    ],
)
def test_any_other_description_is_not(description):
    assert judged(HEADER, row(description)) == [(4, "unexplained-text")]


@pytest.mark.parametrize("name", ["Status", "Remark", "Bemerkung", "New qty", "Frobnitz", ""])
def test_text_in_a_status_remark_or_unknown_column_is_shown_whatever_it_says(name):
    (code,) = codes_in(["Item", "Qty", name], [BLOCK, 4, "fine"])
    assert (code.quantity, code.status) == (4, "valid")
    assert [each.message for each in code.review] == [f"“{name or 'C'}” says “fine”"]
    assert judged(["Item", "Qty", name], [BLOCK, 4, ""]) == [(4,)]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"quantity": "4.000", "price": "120.00", "amount": "480.00"}, (4,)),
        ({"quantity": "4.000", "price": "0,12", "amount": "480,00"}, (4000,)),
        ({"quantity": 200, "price": "9.00", "amount": "18.00"}, (200,)),  # the price is for 100
        ({"quantity": "4.000"}, (None, "unclear-quantity")),
        ({"price": "30.00", "amount": "1200.00"}, (4, "amount-differs")),
        ({"quantity": "Nos 4", "unit": ""}, (4,)),
        ({"quantity": "4 u", "unit": ""}, (4,)),
        ({"unit": "PAIR"}, (None, "not-pieces")),
        ({"quantity": ""}, (None, "no-quantity")),
        ({"item": f"Grease nipple for {BLOCK}"}, (None, "not-the-subject")),
    ],
)
def test_the_quantity_of_a_row(cells, expected):
    assert judged(HEADER, row(**cells)) == [expected]


def test_price_times_quantity_confirms_a_column_with_an_unknown_name():
    assert judged(["Item", "Frobs", "Price", "Amount"], [BLOCK, 4, "30.00", "120.00"]) == [(4,)]


@pytest.mark.parametrize("item", ["", '"', "ditto", "Delivery 2 March"])
def test_a_later_row_with_no_item_of_its_own(item):
    (found,) = judged(["Item", "Qty", "Week"], [BLOCK, 4, 12], [item, 6, 16])
    assert found[:2] == (10, "further-rows")


@pytest.mark.parametrize("item", ["Grease", "100234", "559-8171", "F-0520", "M6x20", "Total"])
def test_a_later_row_with_an_item_or_a_total(item):
    assert judged(["Item", "Qty"], [BLOCK, 4], [item, 6]) == [(4,)]


def test_a_part_of_an_assembly_may_be_needed_several_times():
    rows = [["1", "Axis", 3], ["1.1", BLOCK, 4], ["2", "Table", 1], ["2.1", RAIL, 2]]
    assert judged(["Pos", "Item", "Qty"], *rows) == [(4, "part-of-assembly"), (2,)]


@pytest.mark.parametrize("position", ["10.1", "10/1", "10-1", "10a"])
@pytest.mark.parametrize("name", ["Pos", "Item"])
def test_a_position_under_a_code_may_be_its_part_or_its_delivery(name, position):
    found = judged([name, "Part", "Qty"], ["10", A, 1], [position, BLOCK, 4], ["101", RAIL, 2])
    assert found == [(1,), (4, "part-of-assembly"), (2,)]


@pytest.mark.parametrize(
    ("lead_in", "is_certain"),
    [
        *((text, True) for text in ("Please supply:", "X axis:", "Project Falcon:", "Sam,")),
        *((text, True) for text in ("wie besprochen:", "Can I get a price on", "20 pcs screws M6")),
        *((text, False) for text in ("Our machine has:", "Till hösten lutar det åt:")),
        *((text, False) for text in ("in unserer Säge laufen seit 2019", "For reference:")),
        *((text, False) for text in ("We can supply:", "We have:\n20 pcs screws M6")),
    ],
)
@pytest.mark.parametrize("entry", [f"4 pcs {BLOCK}", f"\nItem\tQty\n{BLOCK}\t4"])
def test_a_lead_in_must_order_or_be_harmless(lead_in, is_certain, entry):
    (total,) = check_text(f"Hello,\n\n{lead_in}\n{entry}\n\nKind regards\nEva Berg").totals
    assert (total.quantity, total.certain) == (4, is_certain)


@pytest.mark.parametrize(
    ("text", "is_certain"),
    [
        ('{"purchaseOrder": {"lineItems": [ENTRY]}}', True),
        ('{"totalQuantity": 4, "lines": [ENTRY]}', True),
        ('{"savedForLater": [ENTRY]}', False),
        ('{"related": ENTRY}', False),
        ('{"items": [{"name": "X axis", "qty": 5, "items": [ENTRY]}]}', False),
        (f"<order><line><sku>{BLOCK}</sku><qty>4</qty></line></order>", True),
        (f"<order><suggested><sku>{BLOCK}</sku><qty>4</qty></suggested></order>", False),
    ],
)
def test_the_keys_that_hold_an_entry_must_be_known(tmp_path, text, is_certain):
    path = tmp_path / "order"
    path.write_text(text.replace("ENTRY", f'{{"sku": "{BLOCK}", "qty": 4}}'))
    (total,) = check_file(path).totals
    assert (total.quantity, total.certain) == (4, is_certain)


@pytest.mark.parametrize(
    "text",
    [
        *("cost of 4 pcs {0}", "please price 4 x {0}", "Send 4 pcs {0} by 24 April 2026"),
        *("Item;No. required\n{0};4", "Item;Qty;product_uom\n{0};4;Units"),
    ],
)
def test_ordinary_wording_is_certain(text):
    assert [(t.quantity, t.certain) for t in check_text(text.format(BLOCK)).totals] == [(4, True)]


def test_a_remark_on_one_code_puts_the_others_in_review():
    found = judged(f"4 pcs {BLOCK}", f"The blocks become {RAIL} after all")
    assert found[0] == (4, "unexplained-sentence")


def test_one_code_at_two_positions_is_two_orders_but_at_one_position_a_copy():
    assert judged(HEADER, row(), row(position=20)) == [(4,), (4,)]
    assert judged(HEADER, row(), [""] * 7, HEADER, row()) == [(4, "repeated")] * 2


def test_two_sheets_that_share_a_code_are_both_in_review():
    def on(sheet, *rows):
        return [OrderLine(1, cells, sheet=sheet) for cells in (["Item", "Qty"], *rows)]

    found = judged(*on("A", [BLOCK, "4"]), *on("B", [BLOCK, "4"], [RAIL, "2"]))
    assert found == [(4, "repeated"), (4, "repeated"), (2, "overlapping-parts")]


def test_a_standards_doubt_and_a_comment_are_reasons():
    line = OrderLine(1, [BLOCK], labels=["LIN"], roles=["item"], quantity="4")
    assert judged(line) == [(4,)]
    assert judged(line._replace(doubts=["it is a forecast"])) == [(4, "message-status")]
    comment = OrderLine(2, ["", "ok"], table=1, marks={1: Mark(aside="comment")})
    rows = [*lines_of(["Item", "Qty"], [BLOCK, 4]), comment]
    _, second, _ = OrderChecker(load_catalog()).check_lines(rows, "order")
    assert [each.reason for each in second.codes[0].review] == ["unexplained-text"]


SIGNATURE = ["", "Kind regards", "Eva Berg", "Example Ltd", "12 Mill Road, Leeds LS12 6AB"]


@pytest.mark.parametrize(
    "sentence",
    [
        "Please confirm the delivery date by Friday 27 March.",
        "Do not hesitate to call me on +44 1632 960 418.",
        "100 pcs screws M6x20",
        "Bitte senden Sie uns eine Auftragsbestätigung.",
        "Leverans önskas vecka 13.",
        "납기 확인 부탁드립니다.",
        "If you are not the intended recipient, delete this confidential message.",
    ],
)
def test_an_ordinary_letter_is_certain(sentence):
    assert judged("Hello Tom,", "", f"please send 4 pcs {BLOCK}.", "", sentence, *SIGNATURE) == [
        (4,)
    ]


@pytest.mark.parametrize(
    "sentence",
    [
        *("Make that 6.", "6 pcs please", "Each machine needs this.", "Please do not deliver yet."),
        *("The customer backed out.", "We found the blocks in the cellar.", "Das Ganze zweimal."),
        *("Ta tolv av vagnarna.", "세 대분입니다.", "Same again in size 30"),
    ],
)
def test_a_sentence_that_is_not_understood_puts_the_order_in_review(sentence):
    for lines in ([sentence, "", f"4 pcs {BLOCK}"], [f"4 pcs {BLOCK}", *SIGNATURE, "", sentence]):
        (code,) = codes_in("Hello,", *lines)
        assert code.quantity == 4
        assert [each.message for each in code.review] == [f"the order also says “{sentence}”"]


@pytest.mark.parametrize(
    "line", ["We have 4 pcs {}", "4 pcs {} if in stock", "Please cancel 4 pcs {}", "4 x {} 8"]
)
def test_other_words_on_a_codes_line(line):
    assert judged(line.format(BLOCK)) == [(4, "unexplained-text")]


def test_a_mails_sentence_bears_on_its_attachment():
    table = [OrderLine(1, cells, part="po.csv") for cells in (["Item", "Qty"], [BLOCK, "4"])]
    assert judged("Hi,", "Our order is attached.", *table) == [(4,)]
    assert judged("Hi,", "Forget the first line.", *table) == [(4, "unexplained-sentence")]


def test_a_quoted_mail_and_its_reply():
    assert judged(f"6 pcs {BLOCK}", "", "Eva wrote:", f"> 4 pcs {BLOCK}", f"> 2 pcs {RAIL}") == [
        (6, "repeated"),
        (None, "quoted-mail"),
        (2, "quoted-mail"),
    ]


def test_a_heading_is_no_item_but_a_second_product_is():
    subject = OrderLine(1, [f"RFQ {BLOCK}"], table=SUBJECT_TABLE)
    assert judged(subject, f"4 pcs {BLOCK}") == judged("SBG25 guides", f"4 pcs {BLOCK}") == [(4,)]
    assert passed_in("SBG25 guides", f"4 pcs {A}") == [("SBG25", "repeat")]
    for line in ("SBG25 rails", "SBG25FL", "SBG30 guides", "also SBG25 guides"):
        assert [code.valid for code in codes_in(line, f"4 pcs {BLOCK}")] == [False, True]


def test_a_bare_list_needs_no_remark_but_is_not_certain():
    first, _ = codes_in(BLOCK, RAIL)
    assert ([each.reason for each in first.review], first.shown_review) == (["no-quantities"], [])
    assert codes_in(f"2 x {BLOCK}", RAIL)[1].shown_review == ["no quantity was found"]


def test_a_sentence_after_a_very_long_table_still_makes_its_totals_uncertain():
    rows = [f"{A};1", *["M6x20;5"] * (5 * ROWS_HELD_BACK)]
    assert check_text("\n".join(["Item;Qty", *rows])).totals[0].certain
    assert not check_text("\n".join(["Item;Qty", *rows, "All cancelled;"])).totals[0].certain


@pytest.mark.parametrize(
    ("words", "code", "quantity"),
    [
        ("need 2 rails of 1350 with 4 blocks size 20 flange", "SBI20FL-2-K1-1350-N-II", 2),
        ("2 Schienen 1350 mm mit 4 Flanschwagen Größe 20", "SBI20FL-2-K1-1350-N-II", 2),
        ("2 skenor 1350 med 4 vagnar storlek 20 fläns", "SBI20FL-2-K1-1350-N-II", 2),
        ("사이즈 20 레일 1350mm 2개, 플랜지 블록 4개", "SBI20FL-2-K1-1350-N-II", 2),
        ("and 3 rails size 20, 600 long with 2 flange blocks each", "SBI20FL-2-K1-600-N", 3),
        ("4 slim blocks size 25, heavy preload", "SBI25SL-K3", 4),
        ("6 pcs linear rail size 15, 1 m", "SBI15-1000L", 6),
    ],
)
def test_a_guide_in_words_gets_a_proposal(words, code, quantity):
    (found,) = codes_in(words)
    (error,) = found.diagnostics
    assert (found.valid, error.suggestions, found.quantity) == (False, (code,), quantity)
    assert "assumed: series SBI" in error.message


@pytest.mark.parametrize(
    "text",
    [
        *(
            "{0} qty 2 000",
            "12 500 pcs {0}",
            "Price {0}: 45",
            "4 pcs {0} left and right",
            "~4 pcs {0}",
        ),
        *(
            "{0} 4 pcs a week",
            "4 pcs seals {0}",
            "approx 4 pcs {0}",
            "2 sets {0}",
            "4 pcs {0}\nPreload K3",
        ),
        *(
            f"Hello,\n4 pcs {{0}}\n\n{sentence}"
            for sentence in (
                *("Please cancel this order, our conditions have changed.", "Qty 6 for PO4711"),
                *("We do not confirm this.", "With MF and ZZ.", "Bitte in Edelstahl liefern."),
                *("Not Required", "请取消", "Please send 1000.", "PS: 6", "word " * 500),
            )
        ),
        *("Item;Qty;Delivery\n{0};4;cancelled 12.03.2026", "Item;Qty;Needed\n{0};4;2"),
        *("Item;Qty;Rejection code\n{0};4;Z1", "Item;Qty;Unit\n{0};4;pcs (100)"),
        *("Item;Qty (1000)\n{0};4", "Item;Qty;Price;Amount\n{0};4;200;50"),
        *("Item;Qty;Price;Amount\n{0};4;50;-200", "Item;Foo;Price;Amount\n{0};100;50;50"),
        *("Item;Qty;No. of machines\n{0};4;5", "Item;Qty;Per machine\n{0};4;5"),
        *("Pos;Item;Qty\n2*;{0};4", "Item;L;Qty\n{0};L;4", "Item;Qty\n;\nNice to have;\n{0};4"),
        *("We can supply 4 pcs {0}", "Gerne liefern wir 4 Stück {0}"),
        *('Halle 1  {0}  8 Stück\nHalle 2  "  6 Stück', 'Hall 1 4 pcs {0}\nHall 2 "'),
        "4 pcs {0}\n\nWe are building five of these.",
        "4 st {0}\n\nMed styck menar jag för locken era femtiopåsar.",
        "Pos;Item;Qty\n10;{0};4\n;Berlin;2",
        "Pos;Item;Qty\n1;Machine;1\n1.1;Axis;3\n1.1.1;{0};4",
        "Invoice 4711 from Acme;\nItem;Qty\n{0};4",
        "Item;Qty\n{0};4\n;\nDo not deliver;",
        "4 pcs {0}, " * 700,
        "{0} " + "9" * 5_000,
    ],
    ids=lambda text: text[:60],
)
def test_nothing_is_certain_on_weak_evidence(text):
    found = list(check_text(text.format(BLOCK)))
    assert found and all(code.review for code in found)


WORDING = Path(__file__).parents[2] / "data" / "wording.tsv"
PLACES = {
    "letter": "Hello Tom,\n\n4 pcs {code}\n\n{text}\n\nKind regards\nEva Berg",
    "signature": "Hello Tom,\n\n4 pcs {code}\n\nKind regards\nEva Berg\n{text}",
    "line": "Hello Tom,\n\n{text}\n\nKind regards\nEva Berg",
    "form": "{text}\t\t\n\t\t\nPos\tItem\tQty\n1\t{code}\t4\n",
    "description": "Pos\tItem\tDescription\tQty\n1\t{code}\t{text}\t4\n",
}


@pytest.mark.parametrize(("label", "expected"), [("harmless", [4]), ("dangerous", [])])
def test_only_harmless_wording_leaves_a_total_certain(label, expected):
    def list_certain_totals(place, text):
        order = PLACES[place].replace("{text}", text).replace("{code}", "SBI25FL-K1")
        return [total.quantity for total in check_text(order).totals if total.certain]

    rows = [line.split("\t") for line in WORDING.read_text("utf-8").splitlines()]
    samples = [row[1:] for row in rows if row[0] == label]
    assert samples
    assert [each for each in samples if list_certain_totals(*each) != expected] == []


def test_an_indented_description_is_compared_with_the_code_above_it():
    assert judged(f"4 pcs {BLOCK}", "    Flange block, size 25") == [(4,)]
    assert judged(f"4 pcs {BLOCK}", "    Block, on hold")[0][1:]


@pytest.mark.parametrize(
    "order",
    [
        f"Kostenstelle;Artikel;Menge\n410;{BLOCK};4\n420;{BLOCK};6\nErgebnis;{BLOCK};10",
        '{"message": "Interface trial, nothing is to leave your warehouse.", '
        f'"lines": [{{"sku": "{BLOCK}", "quantity": 8}}]}}',
    ],
)
def test_a_subtotal_or_a_records_own_note_leaves_the_total_uncertain(order):
    assert [total.certain for total in check_text(order).totals] == [False]


@pytest.mark.parametrize(
    "order",
    [
        "What;Code;How many;Each;Cost\nBlock;{0};4;30;120",
        "Item;Quantity;Units;Rate\n{0};4;Ea;30",
        "Item,Qty,Price\n{0},  4,100\nGrease,  6,150",
        "Item;Qty;Manufacturer\n{0};4;SBC\nGrease;4;Acme",
        "Order Reference;Product;Quantity\nP17;[{0}] Block;4\n;[CPL-0810] Jaw coupling;6",
        "Hersteller;Herstellernummer;Anzahl\nSBC;{0};4\nAcme;DV-5-2-18;6",
        "Item;Description;Qty\n1;{0};4\n2;Faltenbalg 600 mm;2",
        "Pos;Bezeichnung;Menge\n10;7710342 Führungswagen {0};4",
        "Artikel     Menge   Preis\n{0}   4,00   78,00\nFett         1,00    9,50",
        "{0}   qty 4   at 70.00   = 280.00",
        "Line 1   {0}\n         Flange block\n         Quantity: 4 EA    Price: 27.90",
        '{{"lines": [{{"sku": "{0}", "qty": 4, "uom": {{"code": "EA"}}}}]}}',
    ],
)
def test_an_ordinary_layout_is_certain(order):
    assert [(c.quantity, c.review) for c in check_text(order.format(BLOCK))] == [(4, ())]


@pytest.mark.parametrize(
    "order",
    [
        "Item;Quantity;Ordered\n{0};4;2",
        "Artikel;Antal 2025\n{0};4",
        "Vendor;Part;Qty\nAcme;SBI20SL-K1;2\nEastway Bearings;{0};4",
        "Pos;Item;Description;Qty\n10;{0};Block;4\n;;Versand KW 12;3",
        "{0}\nQty: 4    Total: 12 pcs",
        "{0}\nQty: 4    Delivery: cancelled",
        "Artikel;Projekt;Antal\n{0};P-410;4\n{0};Alla;4",
        "Item;Qty;EUR/unit;Amount €\n{0};4;30;150",
        "{0}   qty 80   at 70.00   = 560.00",
        "{0}  24 pcs\n  {0}  8 pcs on 16 March\n  {0}  16 pcs on 20 April",
        "Pos;Artikel;Menge\n10;{0};60\ndavon;{0};20",
        "Baugruppe;Artikel;Menge\nX-Achse 2x;{0};4",
        "{0}\nWiper block\nQty: 50",
        "Hello, FYI:\n4 pcs {0}",
        "Hallo Herr Meier, derzeit verbaut sind\n4 Stk {0}",
        "Pos;Item;Qty\n1;{0};4\n;{0};4",
        "<table><tr><td></td><td>Item</td><td>Qty</td></tr>"
        '<tr><td><input type="checkbox"></td><td>{0}</td><td>4</td></tr></table>',
        "<table><tr><td>Item</td><td>Qty</td></tr><tr><td>SBI20SL-K1</td><td>2</td></tr></table>"
        "<p>Your wish list</p>"
        "<table><tr><td>Item</td><td>Qty</td></tr><tr><td>{0}</td><td>4</td></tr></table>",
    ],
)
def test_a_misleading_layout_is_not(order):
    totals = check_text(order.format(BLOCK)).totals
    assert [total.certain for total in totals if total.canonical == BLOCK] == [False]


def test_a_sentence_may_end_in_a_short_code():
    (code,) = check_text("Please send 100 pcs RC20. Last delivery day is Friday.")
    assert (code.canonical, code.quantity) == ("RC20", 100)


def test_each_code_of_a_line_may_have_its_own_noun():
    assert judged(f"Please send 2 rails {RAIL} and 4 blocks {BLOCK}.") == [(2,), (4,)]


def test_a_large_number_after_an_x_counts_only_caps():
    assert judged("RC20 x 200") == [(200,)]
    assert judged(f"{BLOCK} x 200")[0][0] is None


def test_a_mistyped_miniature_code_beside_a_description_is_still_a_code():
    (code,) = codes_in(["Item", "Description", "Qty"], ["SBM09-3-Q1-362-P", "Linear guide", 1])
    assert code.diagnostics[0].suggestions[0] == "SBM09-3-K1-362-P"


def test_one_code_at_several_prices_may_be_tiers_unless_each_has_a_position():
    tiers = [[BLOCK, 10, "33.00"], [BLOCK, 50, "27.90"]]
    assert judged(["Item", "Qty", "Price"], *tiers) == [(10, "repeated"), (50, "repeated")]
    assert judged(["Item", "Qty", "Price"], tiers[0], tiers[0]) == [(10,), (10,)]
    numbered = [[1, *tiers[0]], [2, *tiers[1]]]
    assert judged(["Pos", "Item", "Qty", "Price"], *numbered) == [(10,), (50,)]


@pytest.mark.parametrize(
    ("remark", "expected"),
    [
        ("Send only half of both positions", (4, "unexplained-sentence")),
        ("Item no. 4711", (4,)),
    ],
)
def test_a_remark_in_one_row_may_bear_on_the_others(remark, expected):
    assert judged(["Item", "Qty", "Remark"], [BLOCK, 4, ""], [RAIL, 2, remark])[0] == expected


def test_a_week_in_the_item_column_is_a_delivery_even_in_a_long_table():
    others = [["471108", "Hex bolt", 50]] * 3
    rows = [*others, [BLOCK, "Block", 4], ["KW12", "", 2], *others]
    assert judged(["Item", "Description", "Qty"], *rows) == [(6, "further-rows")]


WRAPPED = "Good to talk to you earlier today. As agreed, please send us 3 pcs of"
MAIL_HEADER = "From: a@example.com\nTo: b@example.com\nMIME-Version: 1.0\n"
SAP_ROW = "Item   Material   Order qty.   Unit\n00010  7030778    32           piece\n"


@pytest.mark.parametrize(
    ("order", "expected"),
    [
        (f"{WRAPPED}\n{BLOCK}.", [3]),
        (f"{WRAPPED.removesuffix(' of')}.\nFlange blocks {BLOCK}.", [3]),
        (f"Can you send us 4 of the {BLOCK} please?", [4]),
        (f"Product 1: {BLOCK}\nQuantity 1: 6", [6]),
        (f"Artikel;{BLOCK}\nBestellmenge;2 Stück", [2]),
        (f"{BLOCK}\n12 Each x 23.10 USD", [12]),
        (f"Item;Catalogue no.;Quantity\nB;{BLOCK};8", [8]),
        (f"Pos Item          Qty\n 30 {RAIL}     6\n    Rail, linear, 820 mm", [6]),
        (f"Qty 4   P/N {BLOCK}   $142.00 ea", [4]),
        (f"Pos. 3 100 Stk.   {BLOCK}", [100]),
        (f"Please supply 4 (four) blocks, type {BLOCK}.", [4]),
        (f"Artikel:   {BLOCK}\nMenge:     2 Stück", [2]),
        (f"PO# 91442   VENDOR 10877   TERMS NET 45\n\n001  {BLOCK}     24 EA  @ 24.36", [24]),
        (f"Item          Qty   Rate   Amount\n{BLOCK}    350  .1200    42.00", [350]),
        (
            f"Pos.  Material\n      Menge  Einheit  Preis\n10    {BLOCK}\n      24 Stück  46,08",
            [24],
        ),
        (f"1. {BLOCK} - Qty 8 - $64.15/ea\n2. {RAIL}, antal 6, à 770:-", [8, 6]),
        (f"Artikel / Part;Menge / Quantity;Einheit / Unit\n{BLOCK};200;Stk / pcs", [200]),
        (f"Part;Amount to order\n{BLOCK};8", [8]),
        (f"Supplier part;{BLOCK}\nDescription;Linear guide\nQuantity;10 EA", [10]),
        (f"Lfd. Nr.;Artikel;Stück\n1;{BLOCK};12\n2\n3;;", [12]),
        (f"4 Stck.  {BLOCK}", [4]),
        (f"Part number:   {BLOCK}\nDescription:   Guide block\nQuantity:      16", [16]),
        (f"(2) {RAIL}\n(8) {BLOCK}", [2, 8]),
        (f"{SAP_ROW}       Guide block {BLOCK}", [32]),
        (f"ITEM  QUANTITY U/M PART NUMBER\n   1        48 EA  {BLOCK}", [48]),
        (f"Line 001  Item {BLOCK}\n          Ordered: 12 EA   Unit cost: 76.22", [12]),
        (f"{BLOCK}, antal 2, à 2 640,76 kr", [2]),
        (f"Order 771\nPlaced: 3 March 2026\n\n4 pcs {BLOCK}\n\nGwen\nTarnwick Robotics", [4]),
        (f"{MAIL_HEADER}Subject: Spares, line 3 down\n\nPlease send 4 pcs {BLOCK}", [4]),
    ],
)
def test_a_less_usual_layout_is_certain(order, expected):
    codes = check_text(order)
    assert [(code.quantity, code.review) for code in codes] == [(each, ()) for each in expected]


@pytest.mark.parametrize(
    "order",
    [
        f"(1) {RAIL}\n(2) {BLOCK}",
        f"(10) {RAIL}\n(20) {BLOCK}",
        f"(4) {BLOCK}",
        f"Item;Qty;Unit\n{BLOCK};4;pcs / set",
        f"2 st {BLOCK} per skena",
        f"{WRAPPED.replace('please send us', 'do not send the')}\n{BLOCK}.",
        f"{SAP_ROW}       Grease nipple for {BLOCK}",
        f"{SAP_ROW.replace('7030778', 'Nipple ')}       {BLOCK}",
        f"Please order 200.\n\n4 pcs {BLOCK}",
        f"4 pcs {BLOCK}\n\nPlease add spares.",
    ],
)
def test_what_only_resembles_one_is_not(order):
    assert all(code.review for code in check_text(order))


def test_a_repeated_line_of_a_purchase_order_is_a_copy():
    rows = [["P77120", 1, BLOCK, 8]] * 2
    assert judged(["PO", "PO line", "Part", "Qty"], *rows) == [(8, "repeated")] * 2


@pytest.mark.parametrize(("name", "is_certain"), [("Zelma", True), ("Zaniechane", False)])
def test_a_lone_word_is_a_signature_if_it_names_the_sender(name, is_certain):
    mail = MAIL_HEADER.replace("a@", "Zelma Quist <z@").replace("com\nTo", "com>\nTo")
    (code,) = check_text(f"{mail}Subject: Order\n\nPlease send 4 pcs {BLOCK}\n\n{name}")
    assert (not code.review) == is_certain


@pytest.mark.parametrize(
    "below",
    [
        *(["", "Block, second delivery", 6], ["Abruf 2", "", 6], ["W14", "", 6], ["Q3", "", 6]),
        *(["471999", "Pos 10 cancelled", 5], ["471999", "All positions only half", 5]),
        [RAIL, "Replaces pos 10", 5],
    ],
)
def test_a_later_row_may_put_a_code_in_review_even_in_a_long_table(below):
    others = [["471108", "Hex bolt", 50]] * 3
    rows = [*others, [BLOCK, "Block", 4], below, *others]
    assert codes_in(["Item", "Description", "Qty"], *rows)[0].review


def test_two_spellings_of_one_price_are_no_tiers():
    assert judged(["Item", "Qty", "Price"], [BLOCK, 4, "12.5"], [BLOCK, 2, "12.50"]) == [(4,), (2,)]


@pytest.mark.parametrize(
    ("quantity", "price", "expected"),
    [("20,000", "34,59", 20), ("20.000", "34.59", None), ("20.000", "34,59", None)],
)
def test_the_decimal_comma_of_a_price_is_no_mark_for_thousands(quantity, price, expected):
    assert judged(["Item", "Qty", "Price"], [BLOCK, quantity, price])[0][0] == expected


@pytest.mark.parametrize(
    "order",
    [
        "Hallo Herr Meier, wie heute besprochen bitte 3 Stück stornieren\n{0}",
        "Item;Qty;Price\n{0};10;45.00/pc\n{0};100;39.00/pc",
        "4 pcs {0}\n\nThis order was sent in error, please delete.",
        MAIL_HEADER + "Subject: Order 4711 stopped\n\n4 pcs {0}",
        "Item;Qty\n471108;50\n{0}",
        SAP_ROW + "       Please quote {0}",
        "Item;Qty;Remark\n{0};4;\n{1};2;Double each item",
        "Item;Qty;Remark\n{0};4;\n{1};2;instead of the line above",
        "Item          Qty\n{0}    4\n{1}    2\n   Rails and blocks for 3 machines",
        "Item;Qty;Löschdatum\n{0};4;03.02.2026",
        "Item;Stock 2025\n{0};20 pcs",
        "(2) {1}, 10 pcs\n(4) {0}",
        "4 pcs {0}\n\nPlease order 144.",
        "4 pcs {0}\n\nDeliver 12",
        "4 pcs {0}\n\nMAKE THE BLOCKS STAINLESS",
        "{0}\nQuantity: 10 pcs + 10%",
        "{0}\nQty 4: 120.00",
        "Line;Item;Qty\ne.g.;{0};10\n1;{1};2\n2;;",
        "{0}  10 Stk.  18,50 EUR\n{0}  25 Stk.  16,90 EUR",
        "Please send the following parts, as per our order 12 {0}",
        "Item          Qty\n{0}    4\n{1}    2\n   Blocks come from our own shelf",
    ],
)
def test_a_change_is_seen_beside_what_is_usually_harmless(order):
    totals = check_text(order.format(BLOCK, RAIL)).totals
    assert [total.certain for total in totals if total.canonical == BLOCK] == [False]


def test_a_rail_with_no_code_is_no_delivery_of_the_block_above():
    assert judged(["Item", "Description", "Qty"], [BLOCK, "Block", 4], ["", "Rail", 2]) == [(4,)]


@pytest.mark.parametrize("below", ["-BR", "BR"])
def test_two_options_that_look_like_best_regards_may_be_more_of_the_code(below):
    (code,) = check_text(f"4 pcs SBG25FL-2-K1-820-N\n{below}")
    assert code.review
