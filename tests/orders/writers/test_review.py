"""Every report shows a line's quantity, and why a person should look at it."""

import csv
import io
import sys

import click
import openpyxl
import pytest

from railcode import check_file
from railcode.cli.order_report import format_found_code

ORDER = "Item;Qty;Status\nSBG25FL-K1;12;Cancelled\nSBG20FL-K1;;\nSBG30FL-K1;3;\n"
GREEN, AMBER = "FFDFF2E3", "FFFFF0C7"


@pytest.fixture
def order(write):
    return write("order.csv", ORDER)


def test_the_text_report(cli, order):
    run = cli("check", order, "--strict")
    first, reason, *rest = run.out.splitlines()
    assert first == f"{order}:2: valid   SBG25FL-K1  quantity 12"
    assert reason.startswith("  review: ")
    assert ("Status" in reason, "Cancelled" in reason) == (True, True)
    assert rest == [
        f"{order}:3: valid   SBG20FL-K1",
        "  review: no quantity was found",
        f"{order}:4: valid   SBG30FL-K1  quantity 3",
    ]
    assert (run.status, run.err.splitlines()[1:]) == (0, ["2 lines to review"])


def test_a_line_to_review_is_not_green_in_a_terminal(order, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    green = click.style("valid  ", fg="green")
    assert [green in format_found_code(code)[0] for code in check_file(order)] == [
        False,
        False,
        True,
    ]


def test_a_bare_list_gets_no_remark(cli, write):
    path = write("list.txt", "RC30\nRC45\n")
    run = cli("check", path)
    assert run.out.splitlines() == [f"{path}:1: valid   RC30", f"{path}:2: valid   RC45"]
    assert len(run.err.splitlines()) == 1


def test_the_csv_report(cli, order):
    rows = list(csv.DictReader(io.StringIO(cli("check", order, "--format", "csv").out)))
    assert [row["quantity"] for row in rows] == ["12", "", "3"]
    assert "Cancelled" in rows[0]["review"]
    assert [row["review"] for row in rows[1:]] == ["no quantity was found", ""]


def test_the_marked_workbook_whether_built_or_patched(cli, order):
    built, patched = order.with_name("built.xlsx"), order.with_name("patched.xlsx")
    for source, copy in ((order, built), (built, patched)):
        assert cli("check", source, "-o", copy).err.endswith("\n2 lines to review\n")
        sheet = openpyxl.load_workbook(copy).active
        assert [cell.value for cell in sheet["D"][1:]] == ["valid"] * 3
        assert [cell.fill.fgColor.rgb for cell in sheet["D"][1:]] == [AMBER, AMBER, GREEN]
        assert [cell.value for cell in sheet["H"][1:]] == [12, None, 3]
        assert [cell.value for cell in sheet["I"][2:]] == ["no quantity was found", None]


def test_an_old_reason_is_no_remark_but_a_typed_note_is(cli, order, write):
    copy = order.with_name("marked.csv")
    cli("check", order, "-o", copy)
    text = copy.read_text("utf-8-sig").replace(";12;Cancelled;", ";12;;")
    typed = write("typed.csv", text.replace("valid;SBG30FL-K1;", "valid;SBG30FL-K1;ask Kim"))
    corrected, _, noted = check_file(typed)
    assert corrected.review == ()
    assert ["ask Kim" in reason for reason in noted.shown_review] == [True]
