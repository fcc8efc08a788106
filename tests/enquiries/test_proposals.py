"""From an order to the lines of an enquiry."""

import io
import re

import pytest
from support import DATA

from railcode import InputError, quote

MAIL = DATA / "quote" / "mail.txt"


def proposed(text, **options):
    return [(each.code, each.quantity, each.status) for each in quote(text=text, **options).lines]


def reasons(line):
    return [each.reason for each in line.review]


def test_the_example_mail():
    rows = (DATA / "quote" / "mail-expected.tsv").read_text().splitlines()[2:]
    quotation = quote(MAIL)
    assert len(quotation.lines) == len(rows)
    for line, (code, quantity, status, _) in zip(
        quotation.lines, (r.split("\t") for r in rows), strict=True
    ):
        assert re.fullmatch(code, line.code)
        assert (line.quantity, line.status, bool(line.review)) == (
            int(quantity),
            status,
            status == "review",
        )
    first, *_, words = quotation.lines
    assert first.asked == "4 pcs HGH20CA\n2 pcs HGR20R1350C"
    assert first.delivery == "2 rails of 1350 mm, each with 2 blocks"
    assert "assumed: series SBI, preload K1 and accuracy N" in words.review[0].message
    assert (quotation.ready, quotation.draft, quotation.total) == (False, True, None)


def test_a_cut_length_is_ready():
    quotation = quote(text="3 pcs SBI20SL-2-K1-1350-N")
    assert (quotation.ready, quotation.draft, quotation.lines[0].warnings) == (True, False, ())


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("3 pcs HGR20R1000C\n6 pcs HGH20CA", [("SBI20SL-2-K1-1000-N", 3)]),
        ("Item;Qty\nHGH20CA;3\nHGR20R1000C;1", [("SBI20SL-3-K1-1000-N", 1)]),
        ("3 pcs HGH20CA\n2 pcs HGR20R1000C", [("SBI20SL-K1", 3), ("SBI20-1000L", 2)]),
        ("4 pcs HGH20CA\n2 pcs HGR25R1000C", [("SBI20SL-K1", 4), (None, 2)]),
    ],
)
def test_a_rail_and_its_blocks_are_joined_only_if_they_belong_and_divide(text, expected):
    assert proposed(text) == [(*each, "review") for each in expected]


def test_the_house_says_what_a_quantity_of_pairs_counts(write):
    code = "SBI20SL-2-K1-1000-N-II"
    assert proposed(f"2 x {code}") == [(code, 2, "review")]
    for counts, rails in (("rails", 2), ("axes", 4)):
        facts = f'extends = "sbc"\nname = "own"\n[facts]\nquantity_counts = "{counts}"'
        assert proposed(f"2 x {code}", catalog=write(f"{counts}.toml", facts)) == [
            (code, rails, "ready")
        ]


def test_the_house_sets_the_usual_choices(write):
    facts = (
        'extends = "sbc"\nname = "own"\n[facts]\nusual_choices = { series = "SBG", preload = "K2" }'
    )
    found = proposed("4 flange blocks size 25", catalog=write("catalog.toml", facts))
    assert found == [("SBG25FL-K2", 4, "review")]


def test_a_rail_that_is_too_long_is_proposed_with_joints():
    quotation = quote(text="2 pcs SBI20-5200L")
    (line,) = quotation.lines
    assert (line.code, line.jointed, reasons(line)) == ("SBI20-5200L", True, ["jointed-rail"])
    accepted = quotation.enquiry.line[0].model_copy(update={"status": "ready"})
    assert quote({"line": [accepted]}).ready


def test_nothing_that_may_be_an_item_disappears():
    text = "Item;Qty\nSBG25FL-K1;4\nScrew M6x20;100\n100234;2\nMatching rails;2\nSBG99;1\nTotal;109"
    assert proposed(text) == [
        ("SBG25FL-K1", 4, "ready"),
        (None, 100, "left-out"),
        (None, 2, "review"),
        (None, 2, "review"),
        (None, 1, "review"),
    ]
    assert proposed("Hi,\n4 pcs SBG25FL-K1\nand the same in size 30")[1:] == [
        (None, None, "review")
    ]


def test_a_part_that_was_not_read_is_a_line_in_review():
    line = quote(DATA / "orders" / "formula-zero.xlsx").lines[-1]
    assert (line.code, line.status, reasons(line)[0]) == (None, "review", "not-read")


def test_a_code_in_two_sources_is_in_review():
    first, second = quote(io.BytesIO(b"4 pcs SBG25FL-K1"), text="4 pcs SBG25FL-K1").lines
    assert (first.status, reasons(second)) == ("ready", ["repeated"])


def test_an_enquiry_is_saved_and_opened_unchanged(write):
    header = {"customer": 'A "B"\n=C\x7f', "valid_until": "2027-01-31", "discount_percent": 2.5}
    quotation = quote(header, MAIL)
    assert quote(write("saved.toml", quotation.enquiry.to_toml())) == quotation
    assert quote(write("saved.json", quotation.enquiry.model_dump_json())) == quotation
    assert quote(text=quotation.enquiry.to_toml()) == quotation


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ({"code": "SBG15FL-K3", "quantity": 1}, "invalid-code"),
        ({"code": "SBI20-5200L", "quantity": 1}, "invalid-code"),
        ({"code": "SBG25FL-K1"}, "no-quantity"),
        ({"asked": "something", "quantity": 1}, "no-offer"),
    ],
)
def test_a_faulty_line_is_never_ready(line, reason):
    quotation = quote({"line": [line | {"status": "ready"}]})
    assert (quotation.ready, quotation.lines[0].status) == (False, "review")
    assert reasons(quotation.lines[0]) == [reason]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"line": [{"code": "RC20", "quantity": 0}]}, r"line\[1\].quantity"),
        ({"line": [{"code": "RC20", "quantty": 1}]}, "did you mean quantity"),
        ({"line": [{"code": "RC20", "text": "Freight"}]}, "not both"),
        ({"line": [{"text": "Freight", "unit_price": "-1"}]}, "unit_price"),
        ({"discount_percent": 101}, "discount_percent"),
        ({"format": 2}, "needs a newer railcode"),
    ],
)
def test_a_bad_key_is_named(keys, message):
    with pytest.raises(InputError, match=message):
        quote(keys)


def test_nothing_to_quote():
    with pytest.raises(InputError, match="nothing to quote"):
        quote(text="Hello, how are you?")


@pytest.mark.parametrize(
    ("words", "status"),
    [
        ("Rail, total length 1200 mm", "review"),
        ("Führungswagen, Gesamt", "review"),
        ("Linear guide for motor axis", "review"),
        ("XQ-4471-B", "review"),
        ("Servo motor 400 W", "left-out"),
    ],
)
def test_a_row_with_no_code_is_left_out_only_if_it_is_plainly_other_goods(words, status):
    table = f"Pos;Artikel;Menge\n1;SBG25FL-K1;8\n2;{words};2\n;Total;10\n"
    assert proposed(table)[1:] == [(None, 2, status)]


def test_freight_that_is_asked_for_stays_in_sight():
    lines = quote(text="8 pcs SBG25FL-K1\n\nPlease include freight to Hamburg.").lines
    assert (lines[1].asked, lines[1].status) == ("Please include freight to Hamburg.", "left-out")


def test_blocks_after_two_rails_are_not_all_put_on_the_last():
    lines = proposed("2 pcs HGR20R1350C\n2 pcs HGR20R500C\n8 pcs HGH20CA")
    assert [quantity for _, quantity, _ in lines] == [2, 2, 8]
