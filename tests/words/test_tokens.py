import pytest
from hypothesis import given, strategies as st

from railcode import check, check_text
from railcode.words import tokenize, words_in


def figures(text):
    return [(t.kind, t.value) for t in tokenize(text) if t.kind not in ("word", "name", "mark")]


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        *((t, "quantity", 4) for t in ("4 pcs", "4x", "x4", "Qty.: 4", "4 u", "4개", "four pcs")),
        *((t, "quantity", None) for t in ("2-3 pcs", "2 or 3 pcs", "1.000 pcs", "10 pcs/box")),
        *((t, "length", 1200) for t in ("1.2 m", "1,200 mm", "L=1200", "1200L", "1 m 20 cm")),
        *((t, "length", None) for t in ("150-250 mm", "150–250 mm")),
        *((t, "other length", 500) for t in ("stroke of 500", "500 mm travel", "Hub 0,5 m")),
        *((t, "size", 20) for t in ("size 20", "Gr. 20", "storlek 20")),
        *((t, "count", 4) for t in ("4 flange blocks", "4 Flanschwagen", "블록 4개")),
        *((t, "detail", 12) for t in ("12 EUR", "$12", "week 12", "12 kg", "12 March")),
        ("Pos. 10", "position", 10),
        ("20 flange block", "number", 20),
    ],
)
def test_what_a_number_means(text, kind, value):
    assert figures(text) == [(kind, value)]


def test_a_label_for_a_quantity_needs_no_number():
    assert not check("HGW20CC qty").valid
    assert [(code.input, code.quantity) for code in check_text("HGW20CC qty")] == [
        ("HGW20CC", None)
    ]


def test_compounds_and_korean_endings_are_split():
    assert words_in("Führungswagen 블록을 취소합니다") == [
        "fuhrung",
        "wagen",
        "블록",
        "취소",
        "합니다",
    ]


@pytest.mark.parametrize("number", ["SBG25FL-K1", "HGH20CA"])
@pytest.mark.parametrize(
    ("words", "quantity"), [("{} 2-3 pcs", None), ("4 Stk. {}", 4), ("{} x4", 4)]
)
def test_every_maker_has_the_same_reader(number, words, quantity):
    text = words.format(number)
    assert [(code.input, code.quantity) for code in check_text(text)] == [(number, quantity)]
    if number == "HGH20CA":
        assert check(text).original.quantity == quantity


@given(st.text("0123456789 .,-+x×mL=:pcs\t\n개", max_size=30) | st.text(max_size=20))
def test_tokens_are_in_order_and_in_bounds(text):
    starts = [token.start for token in tokenize(text)]
    assert starts == sorted(starts)
    assert all(0 <= token.start < token.end <= len(text) for token in tokenize(text))
