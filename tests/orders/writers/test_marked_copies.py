"""The marked copy of anything but an xlsx, and the list of codes."""

import csv
import datetime
import io

import openpyxl
import pytest
import xlwt
from support import binary_files as binary
from support.order_formats import mail

FIRST_FOUR = ("status", "canonical", "problem", "suggestion")
HEADS = (*FIRST_FOUR, *(f"railcode {each}" for each in ("quantity", "review", "checksum", "notes")))
RISKY = ["=1+1", "+49 30", "-x", "@SUM(A1)", "<r>a</r>", "007", "1.000", "1234567890123456789"]


@pytest.fixture
def marked(cli, write):
    def mark(content, suffix="xlsx"):
        path = write("order", content)
        copy = path.with_name(f"marked.{suffix}")
        cli("check", path, "-o", copy)
        return (
            openpyxl.load_workbook(copy, rich_text=True) if suffix == "xlsx" else copy.read_bytes()
        )

    return mark


def rows_of(content, delimiter=";"):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig")), delimiter=delimiter))


def test_numbers_are_numbers_and_all_else_stays_text(marked):
    rows = "".join(f"SBG15FL-K3;2;12,50;{each}\n" for each in RISKY)
    sheet = marked(f"Order 17\nItem;Qty;Level 1;Level 2\n{rows}").active
    values = list(sheet.values)
    assert values[1] == ("Item", "Qty", "Level 1", "Level 2", *HEADS)
    assert values[2][:3] == ("SBG15FL-K3", 2, 12.5)
    assert values[2][4:9] == (
        "invalid",
        None,
        "heavy preload K3 is not made in size 15",
        "SBG15FL-K2",
        2,
    )
    assert [str(row[3]) for row in values[2:]] == RISKY
    assert all(cell.data_type != "f" for row in sheet for cell in row)
    assert (sheet["C3"].number_format, sheet.auto_filter.ref) == ("0.00", "A2:L10")


def test_an_old_workbook_keeps_its_types_and_marks(marked):
    book, out, day = xlwt.Workbook(), io.BytesIO(), datetime.datetime(2026, 3, 1)  # noqa: DTZ001
    sheet, struck = book.add_sheet("Order"), xlwt.easyfont("struck_out on")
    for column, head in enumerate(["Item", "No", "Due", "Takes", "Cost"]):
        sheet.write(0, column, head)
    sheet.write(1, 0, "RC30", xlwt.easyxf("font: struck_out on"))
    for column, (value, look) in enumerate(
        [(42, "00000"), (day, "d.m.yy"), (1.5, "[h]:mm"), (9, "0")], 1
    ):
        sheet.write(1, column, value, xlwt.easyxf(num_format_str=look))
    sheet.write_rich_text(2, 0, ["SBG25FL", ("-ZZ", struck), "-K1"])
    sheet.write(3, 0, "RC45")
    sheet.row(3).hidden = sheet.col(4).hidden = True
    costs = book.add_sheet("Costs")
    costs.write(0, 0, "margin")
    costs.write(0, 1, xlwt.Formula("A1"))
    costs.visibility = 1
    book.save(out)
    copy = marked(out.getvalue())
    sheet = copy["Order"]
    assert list(sheet.values)[1][:5] == ("RC30", 42, day, datetime.timedelta(hours=36), 9)
    assert (sheet["B2"].number_format, sheet["A2"].font.strike) == ("00000", True)
    assert [run.text for run in sheet["A3"].value if run.font.strike] == ["-ZZ"]
    assert (sheet.row_dimensions[4].hidden, sheet.column_dimensions["E"].hidden) == (True, True)
    assert copy["Costs"].sheet_state == "hidden"
    assert sheet["F5"].value == "unread"  # the formula of the hidden sheet


def mail_with_a_scan():
    message = mail()
    message.set_content("Please send RC30")
    message.add_attachment(b"Item;Qty\nRC45;2", "text", "csv", filename="more.csv")
    message.add_attachment(binary.png(9, 9), "image", "png", filename="scan.png")
    return message.as_bytes()


def test_each_attachment_gets_a_sheet_and_what_was_not_read_a_row(marked):
    copy = marked(mail_with_a_scan())
    assert copy.sheetnames == ["order", "more"]
    *_, last = copy["more"].values
    assert (last[2], last[4]) == ("unread", "scan.png: is a picture, and pictures are not read")
    assert rows_of(marked(mail_with_a_scan(), "csv"))[-1][2] == "unread"


def test_the_list_of_codes_adds_to_the_released_columns(cli, write):
    listed = cli("check", write("order.eml", mail_with_a_scan()), "--format", "csv").out
    head, *rows = csv.reader(io.StringIO(listed))
    assert head == [
        "file",
        "sheet",
        "row",
        "column",
        "input",
        *FIRST_FOUR,
        "quantity",
        "part",
        "review",
    ]
    assert [(row[4], row[5], *row[9:11]) for row in rows] == [
        ("RC30", "valid", "", ""),
        ("RC45", "valid", "2", "more.csv"),
        ("", "unread", "", "scan.png"),
    ]


def test_records_stand_under_their_labels(marked):
    content = "<a><l><d>x</d><d>RC30</d><q>2</q></l><l><q>3</q><d>RC45</d></l></a>"
    assert [row[:4] for row in marked(content).active.values] == [
        ("l/d", "l/d", "l/q", "status"),
        ("x", "RC30", 2, "valid"),
        ("RC45", None, 3, "valid"),
    ]


def test_a_marked_csv_escapes_formulas_and_can_be_marked_again(marked):
    once = marked("Item;Ilość\n".encode("cp1250") + b"SBG15FL-K3;=1+1\nRC30;-5\n", "csv")
    assert [row[:3] for row in rows_of(once)] == [
        ["Item", "Ilość", "status"],
        ["SBG15FL-K3", "'=1+1", "invalid"],
        ["RC30", "-5", "warning"],
    ]
    assert marked(once, "csv") == once


def test_a_code_over_two_lines_is_still_one_in_the_copy(marked):
    once = marked("SBG25FL-2-K1-1000-N\n-30/30\n", "csv")
    assert rows_of(once, ",")[1][1] == "invalid"
    assert marked(once, "csv") == once


def test_a_corrected_file_is_not_judged_by_its_old_verdicts(marked):
    old = f"Item,{','.join(FIRST_FOUR)},note\n"
    old += "SBG20FL-K3,invalid,,SBG15FL-K3: heavy preload K3 is not made in size 15,SBG15FL-K2,ok\n"
    head, *rows = rows_of(marked(f"{old}RC30,,,,,mine\n", "csv"), ",")
    assert head == ["Item", "note", *HEADS]
    assert [(*row[:6], row[-1]) for row in rows] == [
        ("SBG20FL-K3", "ok", "valid", "SBG20FL-K3", "", "", ""),
        ("RC30", "mine", "valid", "RC30", "", "", ""),
    ]


def test_a_title_above_the_header_does_not_widen_the_copy(marked):
    once = marked("Order 17\nItem;Qty\nRC30;2\n", "csv")
    assert marked(once, "csv") == once


def test_several_codes_in_a_row_each_show_their_quantity(marked):
    head, row = rows_of(marked("2 x RC30 and 5 x RC45\n", "csv"), ",")
    assert row[head.index("railcode quantity")] == "2 | 5"


def test_long_texts_wrap_and_the_checksum_is_hidden(marked):
    sheet = marked("Item;Qty\nSBG15FL-K3;2\n").active
    assert (sheet["E2"].alignment.wrap_text, sheet["H2"].alignment.wrap_text) == (True, True)
    assert [sheet[f"{c}1"].value for c, each in sheet.column_dimensions.items() if each.hidden] == [
        "railcode checksum"
    ]


@pytest.mark.parametrize(
    "content", ["", "Bolt,2\n", b"%PDF-1.7", "RC30," + "x" * 40_000], ids=range(4)
)
def test_a_run_that_fails_leaves_no_file(cli, write, content):
    path = write("order", content)
    run = cli("check", path, "-o", path.with_name("checked.xlsx"))
    assert (run.status, list(path.parent.iterdir())) == (2, [path])
