"""Checking an order from Python: its summary, what was unread, and its totals."""

import io
import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from support import EXAMPLES
from support.orders import BLOCK, RAIL, A, lines_of

from railcode import InputError, check_file, check_text, load_catalog
from railcode.orders.checker import OrderChecker
from railcode.orders.lines import Unread
from railcode.orders.results import UnreadPart


def xlsx(sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(out)
    return io.BytesIO(out.getvalue())


def test_a_text_gives_what_its_file_gives():
    path = EXAMPLES / "orders" / "order.csv"

    def without_file(codes):
        return [code.model_dump(exclude={"location": {"file"}}) for code in codes]

    assert without_file(check_text(path.read_text("utf-8"))) == without_file(check_file(path))
    assert [code.quantity for code in check_file(path)] == [2, 1, None, None, 8]


def test_an_attachments_bare_bytes_are_refused_at_once():
    with pytest.raises(TypeError, match=r"io\.BytesIO, not bytes"):
        check_file(b"RC30")


def test_a_text_with_no_code_or_of_the_wrong_type():
    assert list(check_text("")) == list(check_text("Bolts \udc80")) == []
    with pytest.raises(TypeError, match="not bytes"):
        check_text(b"RC30")
    with pytest.raises(InputError, match="no column 'Item'"):
        list(check_text(BLOCK, column="Item"))


def test_a_text_needs_only_lark_and_pydantic():
    script = (
        "import railcode, sys; list(railcode.check_text('Item;Qty\\nSBG25FL-K1;2 Stück'));"
        "print(*{name.split('.')[0] for name in sys.modules})"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    heavy = "charset_normalizer click defusedxml ijson olefile openpyxl pdfminer python_calamine"
    assert set(loaded) & {*heavy.split(), "xlrd", "xlsxwriter"} == set()


def test_another_line_of_a_record_is_no_repeat():
    record = {"lines": [{"item": "SBG25FL-2-K1-1000"}, {"item": A}]}
    found = check_file(io.BytesIO(f"{json.dumps(record)}\n".encode() * 2))
    assert [code.valid for code in found] == [False, True] * 2


@pytest.mark.parametrize("column", ["new", "B", "2", 2])
def test_column_and_sheet_narrow_the_search(column):
    sheets = {
        "One": [["Title"], ["Old", "New"], ["SBG15FL-K3", "SBG20FL-K3"]],
        "Two": [[0, "RC30"]],
    }
    narrowed = check_file(xlsx(sheets), column=column, sheet="one")
    assert [code.input for code in narrowed] == ["SBG20FL-K3"]
    assert [code.location.sheet for code in check_file(xlsx(sheets))] == ["One", "One", "Two"]


def test_a_short_name_counts_only_where_nothing_else_is_searched():
    order = "Item,Qty\n4N,2\n"
    assert list(check_text(order)) == []
    assert [(c.canonical, c.quantity) for c in check_text(order, column="Item")] == [("4N", 2)]


def test_a_formula_with_no_result_is_unread_unless_its_sheet_is_left_out():
    sheets = {"Order": [[BLOCK]], "More": [["x", "=A1&C1"]]}
    found, narrowed = check_file(xlsx(sheets)), check_file(xlsx(sheets), sheet="Order")
    assert [total.doubts[-1] for total in found.totals] == ["unread"]
    (part,) = found.summary.unread
    assert (part.cause, part.sheet, part.row, part.column) == ("formula", "More", 1, "B")
    assert "1 formula saved without a result" in str(found.summary)
    assert (len(list(narrowed)), narrowed.summary.unread) == (1, ())


def test_unread_parts_keep_their_place_among_the_rows():
    checker, scan = OrderChecker(load_catalog()), Unread("page 2", "no-text", "a scan")
    first, second = lines_of(BLOCK, RAIL)
    rows = checker.with_unread(checker.check_lines([scan, first, scan, second, scan], "po.pdf"))
    assert [isinstance(each, UnreadPart) for each in rows] == [True, False, True, False, True]


def totals(*rows):
    text = "\n".join(["Item;Qty", *(f"{code};{quantity}" for code, quantity in rows)])
    return [(t.canonical, t.quantity, t.known_quantity, t.doubts) for t in check_text(text).totals]


def test_totals_sum_by_canonical_code():
    rows = [(BLOCK, 2), (RAIL, 1), ("sbg 25fl - k1", 3), ("SBS25-820L", 4)]
    assert totals(*rows) == [(BLOCK, 5, 5, ()), (RAIL, 5, 5, ())]


def test_a_total_is_never_silently_short():
    assert totals((BLOCK, 2), (BLOCK, "1.000")) == [(BLOCK, None, 2, ("unknown-quantity",))]
    assert totals((BLOCK, 2), (BLOCK, -1)) == [(BLOCK, 1, 1, ("doubtful-line",))]
    assert totals((BLOCK, 2), ("SGB25FL-K1", 3)) == [
        (BLOCK, 2, 2, ("other-lines",)),
        (None, 3, 3, ("invalid",)),
    ]
    assert totals((f"{A}-R", 2), (f"{A}, R", 3)) == [
        (f"{A}-R", 2, 2, ("other-lines",)),
        (A, 3, 3, ("doubtful-line",)),
    ]


def test_a_partly_read_file_can_be_closed(write, monkeypatch):
    opened, real_open = [], Path.open
    monkeypatch.setattr(
        Path, "open", lambda *a, **k: opened.append(real_open(*a, **k)) or opened[-1]
    )
    path = write("order.csv", "Item;Qty\n" + f"{BLOCK};2\n" * 5_000)
    with check_file(path) as found:
        next(found)
        files = [each for each in opened if each.name == str(path) and each.mode == "rb"]
        assert [each.closed for each in files] == [False]
    assert files[0].closed
    with pytest.raises(InputError, match="not read to its end"):
        _ = found.totals


def test_totals_raise_again_after_a_read_has_failed():
    text = "Item;Qty\n" + f"{BLOCK};2\n" * 5_000 + "x" * 70_000 + ";1\n"
    found, seen = check_text(text), []
    with pytest.raises(InputError, match="limit"):
        seen.extend(found)
    assert seen
    with pytest.raises(InputError, match="limit"):
        _ = found.totals


def test_a_total_is_worded_in_the_language_of_the_call():
    first, second = check_text(f"Item;Qty\nSBG15FL-K3;2,5\n{BLOCK};\n", language="de").totals
    assert "ungültig" in str(first.remark)
    assert (str(first.shown_quantity), str(second.shown_quantity)) == ("2,5", "?")
