"""Every mention of a series with a number ends up in exactly one item."""

import re

import pytest
from hypothesis import given, strategies as st
from support import DATA
from support.orders import BLOCK, RAIL, A, codes_in, lines_of, passed_in, remarks_on, told
from support.strategies import codes, texts

from railcode import check, load_catalog
from railcode.orders.checker import OrderChecker

SERIES_AND_NUMBER = re.compile(r"(?:SB[GIS]|SP[GS]|SBM[LW]?)[- ]?[0-9]")
WORDS = ["SBG25", "SPS 24V", "sbi 99", "SBM12", "L=900", "2EA", "www.x.com/", ".pdf", "US", "SR2"]
GAPS = ["", " ", ", ", "-", "/", "  ", "\n", "_", "0"]
ascii_texts = texts.map(lambda text: text.encode("ascii", "ignore").decode())
cells = st.lists(
    st.tuples(codes | ascii_texts | st.sampled_from(WORDS), st.sampled_from(GAPS)).map("".join),
    max_size=4,
).map("".join)


@given(st.lists(cells, min_size=1, max_size=3))
def test_the_items_are_a_partition_of_the_mentions(row):
    [[searched]] = OrderChecker(load_catalog()).search_lines(lines_of(row), "order")
    items, text = searched.items, "\t".join(row).upper()
    edges = [edge for item in items for edge in item.span]
    assert edges == sorted(edges) and all(0 <= edge <= len(text) for edge in edges)
    for mention in SERIES_AND_NUMBER.finditer(text):
        assert sum(item.span[0] <= mention.start() < item.span[1] for item in items) == 1
    for item in items:
        assert item.checked or item.skipped or any(r.severity == "error" for r in item.remarks)


@given(st.lists(st.lists(texts | cells, min_size=1, max_size=3), max_size=3))
def test_any_rows_give_spans_in_bounds_and_valid_suggestions(rows):
    for code in codes_in(*rows):
        assert code.valid == all(each.severity != "error" for each in code.diagnostics)
        for each in code.diagnostics:
            assert 0 <= each.span[0] <= each.span[1] <= len(code.input)
            assert all(check(suggestion).valid for suggestion in each.suggestions)


def test_a_parts_list_with_no_rail_stays_quiet():
    lines = (DATA / "parts-lists.txt").read_text("utf-8").splitlines()
    parts = [line for line in lines if line and not line.startswith("#")]
    assert len(parts) > 300
    for rows in (parts, [[10, part, 2] for part in parts], [part.upper() for part in parts]):
        assert [code.input for code in codes_in(*rows)] == []


@pytest.mark.parametrize(
    "text",
    [
        *("SBG99", "SBS40", "SPG99", "SBG25", "sbg 25", "Prices for SBG25 rails", "SBG_25_1000"),
        *("SBG.25", "SBG251000L", "SBG size 25", "SBS25 for the motor axis", "SBI 20 rail"),
        *("G25FL-K1", "XYZ25FL-2-K1-1000-N", "SGB25 rail", "SВG25-1000L", "SPS25FL motor side"),
        *("SR25W2UU+1000L", "2HSR25CA+1000L", "HGH25CA", "THK SR25W", "HIWIN HGR20-1000"),
        *("S B G 25 FL-K1", "SB G25-1000L", "SBG(25)FL-K1", "SBG: 25", "SBGFL25"),
        *("MGN12H", "Linear rail MGN 12", "SH25A", "SPS25-1000L-Q"),
    ],
)
def test_a_series_with_a_number_is_an_error_if_it_is_no_code(text):
    assert [code.valid for code in codes_in(text)] == [False]


@pytest.mark.parametrize("row", [["SBG", 25], ["SBG", 15, "FL", "K9"], ["SBG", 99, "FL", "K1"]])
def test_so_is_one_in_columns(row):
    assert [code.valid for code in codes_in(row)] == [False]


@pytest.mark.parametrize(
    ("text", "suggested"),
    [
        ("SGB20-1000L", True),
        ("SBH25FL-K1", True),
        ("Rail SBK25-1000L", True),
        ("SBX20-1000L", False),
        ("SPS 15-24", False),
    ],
)
def test_a_near_miss_gets_a_suggestion_only_if_it_is_like_a_rail(text, suggested):
    (code,) = codes_in(text)
    assert any(each.suggestions for each in code.diagnostics) == suggested


@pytest.mark.parametrize(
    ("text", "passed"),
    [
        (f"https://shop.example/{A}", (A, "link")),
        (f"see {A}.pdf", (f"{A}.pdf", "file-name")),
        ("Power supply SPS 24V", ("SPS 24V", "something-else")),
        ("SBR20-1000L round shaft", ("SBR20", "something-else")),
    ],
)
def test_what_is_passed_over_is_named(text, passed):
    assert (codes_in(text), passed_in(text)) == ([], [passed])


@pytest.mark.parametrize(
    ("row", "code"),
    [
        *((text, "SBG25-1200L") for text in ("SBG25 1.2 m", "SBG25 1,2m", "SBG25x1200")),
        *((text, "SBG25-1200L") for text in ("SBG25 L1200", "SBG25/1200", "SBS25 rail, 120 cm")),
        *((text, "SBG25-1200L") for text in ("SBG25-1200mm", "sbg 25 L = 1.200 mm", "SBG25*1200")),
        *((text, "SBG25-1200L") for text in ("1200 mm of SBG25", "Schiene SBG25 Länge 1200")),
        *((text, "SBG25-1200L") for text in ("SBG25 레일 1200mm", "SBG25, 2 pcs, 1200 mm long")),
        ("2 rails SBI20 L=1500", "SBI20-1500L"),
        ("SBG25 L=1200 B", "SBG25-1200L-B"),
        ("SBM12 rail 495", "SBM12-495L"),
        (["SBG25", "1200 mm"], "SBG25-1200L"),
        ("SBG25 L9000", None),
        ("2 SBG25 rails", None),
    ],
)
def test_a_rail_in_words(row, code):
    (found,) = codes_in(row)
    (error,) = found.diagnostics
    assert (error.rule, error.suggestions) == ("rail-in-words", (code,) if code else ())


def test_a_rail_with_its_length_in_a_column():
    (found,) = codes_in(["Item", "Qty", "Length"], ["Rail SBG25", 2, 1200])
    assert (remarks_on(found)["rail-in-words"].suggestions, found.quantity) == (("SBG25-1200L",), 2)


@pytest.mark.parametrize(
    ("row", "kept"),
    [
        ([A, A.lower()], [A]),
        (["SBG25FL-2-K1-10", f"Guide {A}"], [A]),
        ([BLOCK, "an SBG25FL"], [BLOCK]),
        (["SBS25SL-K1", "Block for SBG25 rail"], ["SBS25SL-K1"]),
        ([RAIL, "Rail SBG25, L=820"], [RAIL]),
        ([A, f"{A}-R-B-II"], [f"{A}-R-B-II unclear-end"]),
        ([A, f"{A}, II"], [f"{A} unclear-end"]),
        ([RAIL, "Rail SBG25, L=1000"], [RAIL, "! rail-in-words"]),
        (["SBG25FL", "use with SBG25FLL-K1"], ["!", "SBG25FLL-K1"]),
        (f"{BLOCK} and 2 SBG25 rails", [BLOCK, "! rail-in-words"]),
        (f"2 x {BLOCK}, 3 x {BLOCK}", [BLOCK, BLOCK]),
        (f"2 x {BLOCK}    2 x {BLOCK}", [BLOCK, BLOCK]),
        (f"{BLOCK}, {BLOCK}-ZZ", [BLOCK, "SBG25FL-ZZ-K1"]),
    ],
)
def test_a_repeat_is_passed_over_and_another_item_is_not(row, kept):
    assert told(row) == kept
    assert [reason for _, reason in passed_in(row)] == ["repeat"] * (2 - len(kept))


@pytest.mark.parametrize(
    "row",
    [["SGB", 25, "FL", "K1"], ["SBG-FL", 25], "S B G 2 5 F L - K 1", r"Axis\Rail\SBG15FL-K3"],
)
def test_an_oddly_placed_mention_is_not_skipped(row):
    assert [code.valid for code in codes_in(row)] == [False]


@pytest.mark.parametrize("row", [["SBR", 20, "1000L"], ["SBX", 20, "pcs"], "SPS-Schulung 20 h"])
def test_nor_is_it_an_alarm_where_it_makes_no_code(row):
    assert codes_in(row) == []
