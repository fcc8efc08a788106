import pytest
from support.order_lines import lines, marked, unread

from railcode import check_text

ISA = f"ISA*00*{'':10}*00*{'':10}*ZZ*{'A':15}*ZZ*{'B':15}*261220*1000*U*00401*000000001*0*P*>"


def edifact(body):
    return f"UNB+UNOA:3+A+B'UNH+1+ORDERS:D:96A:UN'{body}UNS+S'UNT+9+1'"


def items(content):
    found = lines(content)
    return [(each.quantity, cell) for each in found for cell in each.cells if "SBG" in cell]


def test_escaped_separators_are_text():
    assert items(edifact("LIN+1++SBG?+1?:2?'3??:SA'")) == [(None, "SBG+1:2'3?")]


@pytest.mark.parametrize(
    ("segments", "quantity"),
    [("QTY+52:100'QTY+21:2,5'QTY+21:1'", "2.5"), ("QTY+52:100'", None), ("QTY+1:9'QTY+21:3'", "3")],
)
def test_only_the_ordered_quantity_counts(segments, quantity):
    assert items(edifact(f"LIN+1++SBG25'{segments}")) == [(quantity, "SBG25")]


@pytest.mark.parametrize("content", [edifact("LIN+1'QTY+21:2:MR'"), f"{ISA}~PO1*1*2*MR~"])
def test_a_quantity_comes_with_its_unit(content):
    (item,) = (line for line in lines(content) if line.quantity)
    assert (item.labels, item.cells) == (["unit"], ["MR"])


@pytest.mark.parametrize(
    ("unit", "quantity"),
    [("PCE", 2), ("EA", 2), ("", 2), ("IN", None), ("DZN", None), ("PR", None)],
)
@pytest.mark.parametrize(
    "order",
    [
        edifact("LIN+1++SBG25-820L'QTY+21:2:{}'"),
        ISA + "~PO1*1*2*{}*9**VP*SBG25-820L~",
        '<a><OrderLine><LineItem><Quantity unitCode="{}">2</Quantity><ID>SBG25-820L</ID>'
        "</LineItem></OrderLine></a>",
    ],
    ids=["EDIFACT", "X12", "UBL"],
)
def test_only_pieces_are_counted(order, unit, quantity):
    assert [code.quantity for code in check_text(order.format(unit))] == [quantity]


def test_control_characters_as_separators():
    level_b = edifact("LIN+1++SBG1:SA'QTY+21:2'").translate(str.maketrans("+:'", "\x1d\x1f\x1c"))
    x12 = f"{ISA}~ST*850*1~PO1*1*2*EA*9**VP*SBG1~SE*3*1~"
    for content in (
        level_b,
        *(x12.translate(str.maketrans("*~", s)) for s in ("\x1d\x1c", "\a\x15")),
    ):
        assert items(content) == [("2", "SBG1")]


def test_an_interchange_from_a_mainframe():
    assert items(edifact("LIN+1++SBG1'").encode("cp500")) == [(None, "SBG1")]


def test_free_text_is_put_back_together():
    full = "Guide as per drawing SBG25FL-2-K1-1"
    body = f"FTX+AAI+++SBG25FL-:K1'FTX+AAI+++-ZZ'LIN+1'IMD+F++:::{full}:000-N:EN'"
    assert items(edifact(body)) == [(None, "SBG25FL-\nK1\n-ZZ"), (None, f"{full}000-N")]


def test_each_interchange_has_its_own_separators():
    second = "UNA|*.\\ ~UNH*1*ORDERS~LIN*1**SBG+2|SA~UNT*2~"
    assert items(edifact("LIN+1++SBG1'") + second) == [(None, "SBG1"), (None, "SBG+2")]


@pytest.mark.parametrize("end", ["~", "~\r\n", "\n", "\r\n", "\x85", "\x1c"])
def test_x12_by_its_terminator(end):
    segments = [
        ISA,
        "ST*850*1",
        "MSG*SBG0",
        "PO1*1*2*EA*95**VP*SBG1",
        "PID*F****SBG2-",
        "PID*F****K1",
        "SE*5*1",
        "",
    ]
    assert items(end.join(segments)) == [(None, "SBG0"), ("2", "SBG1"), ("2", "SBG2-\nK1")]


@pytest.mark.parametrize("width", range(20, 110, 7))
def test_x12_folded_anywhere(width):
    text = f"{ISA}~ST*850*1~PO1*1*2*EA*95**VP*SBG25FL-2-K1-1000-N~SE*3*1~"
    folded = "\r\n".join(text[at : at + width] for at in range(0, len(text), width))
    assert items(folded) == [("2", "SBG25FL-2-K1-1000-N")]


@pytest.mark.parametrize("content", [edifact("LIN+1+2+SBG1'"), f"{ISA}~POC*1*DI*2**EA***VP*SBG1~"])
def test_a_line_that_a_change_deletes_is_marked(content):
    assert marked(content)["SBG1"] == "struck SBG1"


@pytest.mark.parametrize("content", ["UNH+1+ORDERS:D'LIN+1++SBG25FL-K1", f"{ISA}~ST*850*1~PO1*1"])
def test_a_message_that_is_cut_off_says_so(content):
    assert unread(content) == [(None, "damaged")]
