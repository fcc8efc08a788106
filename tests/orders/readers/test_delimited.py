import pytest
from support.order_lines import cells, everything, lines

from railcode import InputError
from railcode.support import limits


@pytest.mark.parametrize(
    "content",
    [
        'CODE,"a, b"\r\nx,y\r\n',
        '"CODE" ,"a, b"\nx,y',
        '"CODE" , "a, b" \nx,y',
        "CODE;a, b\rx;y",
        "CODE\ta, b\nx\ty\x1a",
        "CODE|a, b\nx|y",
        "sep=:\nCODE:a, b\nx:y",
        "'CODE','a, b'\n'x','y'",
    ],
)
def test_dialects(content):
    assert cells(content) == [["CODE", "a, b"], ["x", "y"]]


def test_a_cell_may_hold_lines_but_an_open_quote_spoils_only_its_own():
    assert cells('a,"b\nc"\nd,"e\nf,g\n') == [["a", "b\nc"], ["d", '"e'], ["f", "g"]]


@pytest.mark.parametrize(
    "text",
    [
        "SBG25FL-K1, HT",
        "SBG25 1,2 m",
        "SBG45-570L-20,5/24,5\nSBG 45 - 570 - 22,5 - 22,5",
        "Hello,\nplease quote SBG25FL-2-K1-1000-N-22,5/17,5\nRegards,\nBob",
        "We need one; it is SBG25FL-K1\n-ZZ\nThanks",
        "[urgent] SBG25FL-K1",
        "<SBG25FL-K1> please",
        "From: Kim\nItem: SBG25FL-K1",
    ],
)
def test_prose_stays_whole_lines_of_text(text):
    read = [(line.layout, *line.cells) for line in lines(text)]
    assert read == [("text", line) for line in text.splitlines()]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x" * (limits.LINE_CHARACTERS + 1), "line 1 is past the limit of 1,048,576"),
        ("x" * (limits.CELL_CHARACTERS + 1), "limit of 65,536 characters"),
        ("a," * limits.COLUMNS, "limit of 16,384 columns"),
    ],
    ids=["line", "cell", "row"],
)
def test_limits(content, message):
    with pytest.raises(InputError, match=message):
        everything(content)
