"""The `quote` command. The figures are worked by hand in tests/data/quote/enquiry.toml."""

import json
import tomllib

import pytest
from support import ROOT

DATA = ROOT / "tests" / "data" / "quote"
ENQUIRY, MAIL, PRICES = DATA / "enquiry.toml", DATA / "mail.txt", DATA / "prices.csv"
ONE_LINE = '[[line]]\ncode = "SBG25FL-K1"\nquantity = 8\n'


def test_a_ready_quotation_is_reported_with_its_prices(cli, monkeypatch):
    monkeypatch.setenv("RAILCODE_PRICES", str(PRICES))
    status, out, _ = cli("quote", ENQUIRY)
    assert status == 0
    for shown in ("1. ready  2 × SBI20SL-ZZ", "2 × €180.87 = €361.74", "6. left-out", "€949.44"):
        assert shown in out
    assert "prices.csv" not in out
    steps = cli("quote", ENQUIRY, "--price-steps")[1]
    assert f"SBI20: 1.35 m × 61 = 82.35 ({PRICES}:6)" in steps
    assert "Discount: 10 % × 200.9625 = -20.09625" in steps


def test_a_draft_exits_1_and_is_still_written(cli, tmp_path):
    reply, saved = tmp_path / "reply.txt", tmp_path / "enquiry.toml"
    status, out, err = cli("quote", MAIL, "--prices", PRICES, "-o", reply, "-o", saved)
    assert status == 1
    assert "the price list has no row for SBI20FL with the unit piece" in out
    assert "Line 5: the price is missing" in out
    assert f"Edit {saved}, and quote that file again." in out
    assert f"wrote {reply}, as a draft" in err
    assert "Draft" in reply.read_text("utf-8")
    saved.write_text(saved.read_text("utf-8").replace('"review"', '"ready"'), "utf-8")
    assert cli("quote", saved)[0] == 0


def test_flags_override_the_enquiry_file(cli):
    flags = ("--customer", "", "--discount", "0 %", "--valid-until", "2027-01-31")
    answer = json.loads(cli("quote", ENQUIRY, "--prices", PRICES, "--json", *flags)[1])
    assert answer["lines"][1]["unit_price"] == "34.50"
    assert (answer["enquiry"]["customer"], answer["enquiry"]["valid_until"]) == ("", "2027-01-31")


def test_a_bad_flag_is_named(cli):
    status, _, err = cli("quote", ENQUIRY, "--discount", "120")
    assert (status, err.split(": ")[1]) == (2, "--discount")


def test_standard_input_is_read_and_cannot_control_the_terminal(cli):
    enquiry = ONE_LINE + 'asked = "red \\u001b[31m"\n'
    status, out, _ = cli("quote", "-", stdin=enquiry.encode())
    assert (status, "8 × SBG25FL-K1" in out, "\x1b" in out) == (0, True, False)


def test_the_files_are_in_the_brands_language_and_the_report_in_the_desks(cli, write, tmp_path):
    brand, reply = write("brand.toml", 'language = "de"'), tmp_path / "reply.txt"
    out = cli("quote", ENQUIRY, "--prices", PRICES, "--brand", brand, "-o", reply)[1]
    assert "€949.44" in out
    assert "949,44\xa0€" in reply.read_text("utf-8")


def test_no_input_is_overwritten_and_nothing_is_written_after_a_refusal(cli, write, tmp_path):
    order, prices = write("order.txt", "8 pcs SBG25FL-K1"), write("prices.csv", PRICES.read_bytes())
    brand, other = write("brand.toml", 'name = "Seller"'), tmp_path / "other.txt"
    for target in (order, prices, brand, tmp_path / "quote.docx"):
        options = ("--prices", prices, "--brand", brand, "-o", other, "-o", target)
        assert cli("quote", order, *options)[0] == 2
    assert (order.read_text(), prices.read_bytes()) == ("8 pcs SBG25FL-K1", PRICES.read_bytes())
    assert not other.exists()


@pytest.mark.parametrize(
    ("ending", "has_comment"),
    [
        ("", False),
        ('asked = "item \\"#3\\""', False),
        ("asked = '''it's\n#3'''", False),
        ("# ask about the seals", True),
        ("asked = 'a \\' # a note", True),
        ('asked = """a"""" # a "note"', True),
    ],
)
def test_an_enquiry_file_is_saved_over_itself_unless_it_has_comments(
    cli, write, ending, has_comment
):
    path = write("enquiry.toml", ONE_LINE + ending)
    status, _, err = cli("quote", path, "--reference", "Q-1", "-o", path)
    assert (status, "has comments" in err) == (2 * has_comment, has_comment)
    assert ("reference" in tomllib.loads(path.read_text())) != has_comment
