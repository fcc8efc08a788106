"""A code that is broken over lines or columns, or may be."""

import pytest
from support.orders import BLOCK, RAIL, A, codes_in, remarks_on, told

from railcode import load_catalog
from railcode.freetext import LineReader
from railcode.orders.lines import Mark, OrderLine
from railcode.orders.search import Searcher


@pytest.mark.parametrize("cut", range(1, len(A) + 7))
@pytest.mark.parametrize("form", ["cell", "lines", "quoted"])
def test_a_code_cut_anywhere_comes_back_whole_or_in_doubt(cut, form):
    whole = f"{A}-R-B-II"
    front, back = whole[:cut], whole[cut:]
    rows = {
        "cell": [[f"Guide {front}\n{back}", "2"]],
        "lines": [f"Guide {front}", f"{back} for the lift"],
        "quoted": [f"> > Guide {front}", "> >", f"> > {back}"],
    }[form]
    (code,) = codes_in(*rows)
    doubt = remarks_on(code).get("unclear-end")
    assert code.canonical == whole or doubt.suggestions == (whole,)


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        (["SBG25FL-2-K1-", "1000-N"], A),
        (["SBG25FL-2-K1", "1000-N"], A),
        (["SBG25FL-2-K1-", "-1000-N"], A),
        (["SBG25FL-", "2-K1-", "1000-", "N"], A),
        (["SBG 25FL - 2 - K1 -", "1000 - N"], A),
        (["SBG 25 FL 2 K1", "1000 N"], A),
        (["10   SBG25FL-2-K1-   2   310.00", "     1000-N"], A),
        ([[f"{A}\n-R-B", "2"]], f"{A}-R-B"),
        ([["SBG", "25", "FL", "K1"]], BLOCK),
        ([["SBG25FL", "", "K1"]], BLOCK),
        ([["SBG25FL-2-K1-10", "00-N"]], A),
        (["SBG25FL    K1"], BLOCK),
        ([["Model", "Accuracy"], ["SBG25FL-2-K1-1000", "N"]], A),
        (
            [
                ["Model", "Blocks", "Preload", "Length", "Accuracy", "Coating", "Qty"],
                ["SBG25FL", 2, "K1", 1000, "N", "R", 3],
            ],
            f"{A}-R",
        ),
    ],
)
def test_a_certain_join_is_made_and_noted(rows, code):
    assert told(*rows) == [f"{code} joined-code"]


@pytest.mark.parametrize(
    ("rows", "longer"),
    [
        ([f"{BLOCK}, ZZ"], "SBG25FL-ZZ-K1"),
        ([f"{BLOCK}; zz"], "SBG25FL-ZZ-K1"),
        ([f"{BLOCK} with ZZ seals"], "SBG25FL-ZZ-K1"),
        ([f"{BLOCK} block (ZZ seals)"], "SBG25FL-ZZ-K1"),
        ([[BLOCK, "Block with MF container"]], "SBG25FL-MF-K1"),
        ([f"{A} (R)"], f"{A}-R"),
        ([f"{A}, R, B, II"], f"{A}-R-B-II"),
        ([f"{A} R coated"], f"{A}-R"),
        ([f"{BLOCK}, 1000-N"], "SBG25FL-1-K1-1000-N"),
        ([BLOCK, "MFZZ"], "SBG25FL-MF-ZZ-K1"),
        ([A, "", "II"], f"{A}-II"),
        ([A, "- R - B"], f"{A}-R-B"),
        ([RAIL, "10/30"], f"{RAIL}-10/30"),
        ([f"10 {BLOCK} 2 310.00", "ZZ"], "SBG25FL-ZZ-K1"),
        ([f"10   {BLOCK}   2", "     ZZ           each"], "SBG25FL-ZZ-K1"),
        ([[f"{BLOCK}\nZZ", "2"]], "SBG25FL-ZZ-K1"),
        ([[BLOCK, "ZZ"]], "SBG25FL-ZZ-K1"),
        ([[BLOCK, "2", "ZZ"]], "SBG25FL-ZZ-K1"),
        ([[BLOCK, "2"], ["ZZ", ""]], "SBG25FL-ZZ-K1"),
        ([[BLOCK, "1000", "N"]], "SBG25FL-1-K1-1000-N"),
        ([[A, "B"]], f"{A}-B"),
        ([["Item", "Qty", "Coating"], [A, 2, "R"]], f"{A}-R"),
        ([OrderLine(1, [BLOCK, "KK"], labels=["item", "seal"])], "SBG25FL-KK-K1"),
    ],
)
def test_what_may_be_more_of_a_code_is_suggested(rows, longer):
    (code,) = codes_in(*rows)
    assert (code.status, remarks_on(code)["unclear-end"].suggestions) == ("warning", (longer,))


@pytest.mark.parametrize("rows", [["SPG25FL-K1, HT"], [A, "R-QQ"], [[BLOCK, "DD", "ZZ"]]])
def test_a_longer_code_that_is_invalid_is_called_so(rows):
    (code,) = codes_in(*rows)
    doubt = remarks_on(code)["unclear-end"]
    assert ("is invalid" in doubt.message, doubt.suggestions) == (True, ())


def test_a_line_that_starts_with_a_hyphen_is_joined_in_doubt():
    assert told(A, "-B-II") == [f"{A}-B-II unclear-end joined-code"]
    assert told(A, "-30/30") == told(A, "-R-Q") == ["! unclear-end joined-code"]


@pytest.mark.parametrize("header", ["Unit", "Side", "Rev", "Urgent", "ABC class", "Achse", "ME"])
@pytest.mark.parametrize("flag", "NHRXBL")
def test_a_flag_under_a_header_that_explains_it(header, flag):
    rows = [["Item", header], [A, flag], [BLOCK, flag], ["SBG25FL-2-K1-1000", flag]]
    assert told(*rows) == [A, BLOCK, "!"]


@pytest.mark.parametrize(
    "after",
    ["I would like a quote", "X axis", "N.B. urgent", "Regards", "- 2 bolts", "B) Bolts", "20 20"],
)
def test_ordinary_lines_after_a_code(after):
    assert told(A, after, RAIL, after) == [A, RAIL]


def test_an_axis_or_an_empty_quote_after_a_code():
    assert told(f"{A}-II, X axis", [f"{A}, >"]) == [f"{A}-II", A]


def test_figures_in_the_next_cells_are_not_segments():
    assert told([RAIL, 20, 20], [BLOCK, 2, "N"], [BLOCK, 310, 620]) == [RAIL, BLOCK, BLOCK]
    assert told([RAIL, 2], [4711, 1], [123456, 1], [815, 1]) == [RAIL]
    assert told(["SBG25", 1, "820L"]) != ["SBG25-1820L joined-code"]


def test_a_lone_letter_in_the_next_cell_does_not_complete_a_cut_code():
    assert told(["SBG25FL-2-K1-1000", "N"]) == ["! unclear-end"]


def test_what_the_code_already_has_is_no_doubt():
    rows = [["Item", "Seal", "Description"], ["SBG25FL-ZZ-K1", "ZZ", "Block with ZZ seals"]]
    assert told(*rows, [BLOCK, "", "120 € HT, bearing 6204 ZZ"]) == ["SBG25FL-ZZ-K1", BLOCK]


def test_a_length_or_an_end_distance_in_words():
    assert told(f"{RAIL}, G1=10") == [f"{RAIL} unclear-end"]
    assert told(f"{BLOCK} L=1000", f"{BLOCK} x 820") == [f"{BLOCK} unclear-end"] * 2


def test_a_break_that_the_reader_took_out():
    def line(at):
        return OrderLine(1, [f"{A}-II"], marks={0: Mark(unsure_joins=(at,))})

    assert told(line(len(A)), line(8)) == [f"{A}-II unclear-end", f"{A}-II"]


@pytest.mark.parametrize("rest", ["N\nLinear guide", "N Linear guide"])
def test_a_last_letter_after_a_wrapped_hyphen(rest):
    assert told([f"SBG25FL-2-K1-1000-\n{rest}", ""]) == [f"{A} joined-code"]


def test_a_signature_and_the_next_items_count_are_no_part_of_a_code():
    assert told(f"{A} + 2x {BLOCK}", A, "R. Jones") == [A, BLOCK, A]


def test_the_row_that_ends_a_broken_code_keeps_its_header():
    lines = ["Item            Qty  Note", "SBG25FL-2-K1-   2", "1000-N               on hold"]
    searcher = Searcher(LineReader(load_catalog()))
    [[*_, last]] = searcher.search((OrderLine(1, [each], layout="text"), None) for each in lines)
    assert last.taken
    assert list(last.roles) == ["item", "remark"]
