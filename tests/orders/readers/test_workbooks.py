import datetime
import io

import openpyxl
import pytest
import xlsxwriter
import xlwt
from support import binary_files as binary
from support.order_formats import ods
from support.order_lines import cells, everything, lines, marked, texts, unread

from railcode import InputError

SHEET = "xl/worksheets/sheet1.xml"


def xlsx(fill):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        fill(book, book.add_worksheet("Order"))
    return out.getvalue()


def saved(book):
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def edited(content, part, old, new):
    parts = binary.unzipped(content)
    assert old in parts[part]
    return binary.zipped(parts | {part: parts[part].replace(old, new)})


def test_the_marks_of_an_xlsx():
    def fill(book, sheet):
        struck = book.add_format({"font_strikeout": True})
        sheet.write_row(0, 0, ["plain", "column"])
        sheet.set_column(1, 1, None, None, {"hidden": True})
        sheet.write(1, 0, "row")
        sheet.set_row(1, None, None, {"hidden": True})
        sheet.write(2, 0, "gone", struck)
        sheet.write_rich_string(3, 0, "SBG25FL", struck, "-ZZ", "-K1")
        sheet.write(4, 0, 820, book.add_format({"num_format": '"SBG25-"0"L"'}))
        sheet.write(5, 0, "blanked", book.add_format({"num_format": ";;;"}))
        sheet.write_comment(0, 0, "remark")
        sheet.insert_textbox(9, 3, "boxed")
        lists = book.add_worksheet()
        lists.write(0, 0, "sheet")
        lists.hide()

    assert marked(xlsx(fill)) == {
        "column": "hidden cell",
        "row": "hidden cell",
        "gone": "struck gone",
        "SBG25FL-ZZ-K1": "struck -ZZ",
        "SBG25-820L": "number format",
        "blanked": "hidden cell",
        "remark": "comment",
        "boxed": "text box",
        "sheet": "hidden sheet",
    }


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (42, "00000", "00042"),
        (1234567, "000-000", "1234-567"),
        (2, '0 "pcs"', "2"),
        (1200, '#,##0.00 "EUR"', "1200"),
        (0.1 + 0.2, "General", "0.3"),
        ("SBG25FL", '@"-K3"', "SBG25FL-K3"),
        (25, '"SBG"General"FL"', "SBG25FL"),
        (46082, "d mmm yyyy", "2026-03-01"),
        (1.5, "[h]:mm", "36:00:00"),
        ("a\rb_x0041_", "@", "a\rb_x0041_"),
    ],
)
def test_a_value_as_text(value, number_format, text):
    def fill(book, sheet):
        sheet.write(1, 1, value, book.add_format({"num_format": number_format}))

    assert cells(xlsx(fill)) == [[], ["", text]]


@pytest.mark.parametrize(
    ("formula", "result", "text"),
    [
        ('=B1&"-K1"', "SBG25FL-K1", "SBG25FL-K1"),
        ('="SBG25FL"&"-K2"', 0, "SBG25FL-K2"),
        ("=B1*C1", 0, "0"),
        ("=1/0", "#DIV/0!", "#DIV/0!"),
        ('=B1&"-K1"', 0, None),
        ("=VLOOKUP(B1,C:D,2)", 0, None),
        ("=B1*C1", "", None),
    ],
)
def test_a_formula_gives_its_saved_result_or_is_unread(formula, result, text):
    (found,) = everything(xlsx(lambda _, sheet: sheet.write_formula(0, 0, formula, None, result)))
    if text is None:
        assert (found.cause, found.sheet, found.row, found.column) == ("formula", "Order", 1, "A")
    else:
        assert found.cells == [text]


@pytest.mark.parametrize("value", [4006381333931, -1e300])
def test_a_number_too_large_for_its_time_format_is_a_number(value, capfd):
    def fill(book, sheet):
        sheet.write(0, 0, value, book.add_format({"num_format": "[h]:mm"}))

    assert float(cells(xlsx(fill))[0][0]) == value
    assert capfd.readouterr().err == ""


def test_cells_counted_in_bulk_give_what_parsing_each_gives():
    def fill(book, sheet):
        padded, struck = (
            book.add_format(f) for f in ({"num_format": "000"}, {"font_strikeout": 1})
        )
        sheet.write_row(1, 0, ["a", 2, True, None, "=B2*2"], padded)
        sheet.write_row(2, 1, ["b", None, 3.5], struck)
        sheet.write_row(4, 0, ["c", 4])
        sheet.set_row(4, None, None, {"hidden": True})
        sheet.write(900, 300, "far")

    content = xlsx(fill)
    walked = edited(content, SHEET, b"<sheetData>", b"<!-- --><sheetData>")
    assert everything(content) == everything(walked)
    assert cells(content)[1] == ["a", "002", "TRUE", "", "000"]


def test_a_banner_above_the_first_row_is_a_letterhead():
    def fill(row):
        def filled(_, sheet):
            sheet.write(6, 0, "Item")
            sheet.insert_image(row, 0, "a.png", {"image_data": io.BytesIO(binary.png(700, 110))})

        return xlsx(filled)

    assert (unread(fill(0)), unread(fill(8))) == ([], [("image1.png", "no-text")])


def test_a_stray_far_cell_costs_no_memory():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD20000"] = "near", "far"
    found = [(line.number, len(line.cells)) for line in lines(saved(book)) if line.cells]
    assert found == [(1, 1), (20_000, 16_384)]


def test_odd_names_and_false_counts():
    content = xlsx(lambda _, sheet: sheet.write(0, 0, "a"))
    content = edited(
        content, "xl/sharedStrings.xml", b'uniqueCount="1"', b'uniqueCount="99999999999"'
    )
    content = edited(content, "xl/_rels/workbook.xml.rels", b"sharedStrings.xml", b"/xl/t%20s.xml")
    parts = binary.unzipped(content)
    parts["xl/t s.xml"] = parts.pop("xl/sharedStrings.xml")
    assert cells(
        binary.zipped({name.upper().replace("/", "\\"): part for name, part in parts.items()})
    ) == [["a"]]


def test_a_damaged_or_missing_sheet_does_not_stop_the_rest():
    content = xlsx(
        lambda book, sheet: (sheet.write(0, 0, "a"), book.add_worksheet().write(0, 0, "b"))
    )
    missing = binary.zipped({n: part for n, part in binary.unzipped(content).items() if n != SHEET})
    for broken in (edited(content, SHEET, b"</row>", b""), missing):
        assert (unread(broken), texts(broken)) == ([(None, "damaged")], [(None, "b")])


def test_a_screenshot_on_a_sheet_is_unread_and_a_logo_is_not():
    def fill(_, sheet):
        for size in ((150, 50), (900, 500)):
            sheet.insert_image(0, 0, "a.png", {"image_data": io.BytesIO(binary.png(*size))})

    assert unread(xlsx(fill)) == [("image2.png", "no-text")]


def test_the_marks_of_an_xlsb():
    content = binary.xlsb([["plain", 2], ["row"], ["gone"]], hidden_rows=[1], struck_rows=[2])
    assert marked(content) == {"row": "hidden cell", "gone": "struck gone"}


def test_the_marks_and_unsaved_formulas_of_an_xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Order")
    sheet.write(0, 0, "gone", xlwt.easyxf("font: struck_out on"))
    sheet.write(0, 1, "column")
    sheet.col(1).hidden = True
    sheet.write_rich_text(1, 0, ["a", ("b", xlwt.easyfont("struck_out on")), "c"])
    sheet.write(2, 0, xlwt.Formula("A1&B1"))
    assert marked(saved(book)) == {
        "gone": "struck gone",
        "column": "hidden cell",
        "abc": "struck b",
    }
    assert unread(saved(book)) == [(None, "formula")]


def ods_row(*contents, attributes=""):
    each = "".join(
        f"<table:table-cell {kind}>{inner}</table:table-cell>" for kind, inner in contents
    )
    return f"<table:table-row {attributes}>{each}</table:table-row>"


def test_the_marks_and_values_of_an_ods():
    text, number = 'office:value-type="string"', 'office:value-type="float" office:value="820"'
    style = '<style:style style:name="T"><style:text-properties style:text-line-through-type="single"/></style:style>'  # noqa: E501
    note = "<office:annotation><text:p>remark</text:p></office:annotation>"
    rows = ods_row(
        (text, f'{note}<text:p>a<text:span text:style-name="T">b</text:span>c</text:p>'),
        (number, "<text:p>SBG25-820L</text:p>"),
        (number, "<text:p>00820</text:p>"),
        ('office:value-type="time" office:time-value="PT36H00M00S"', ""),
        ('table:formula="of:=A1"', ""),
    )
    rows += ods_row((text, "<text:p>row</text:p>"), attributes='table:visibility="collapse"')
    content = ods(rows, style)
    assert everything(content)[0].cells == ["abc", "SBG25-820L", "00820", "36:00:00"]
    assert everything(content)[0].typed[3][0] == datetime.timedelta(hours=36)
    assert marked(content) == {
        "abc": "struck b",
        "SBG25-820L": "number format",
        "row": "hidden cell",
        "remark": "comment",
    }
    assert unread(content) == [(None, "formula")]


def test_an_ods_that_repeats_itself_past_the_limit():
    cell = ('office:value-type="float" office:value="1" table:number-columns-repeated="9"', "")
    with pytest.raises(InputError, match="limit of 5,000,000 cells"):
        everything(ods(ods_row(cell, attributes='table:number-rows-repeated="900000"')))


def test_the_marks_and_places_of_spreadsheetml():
    content = """<?xml version="1.0"?>
        <Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Styles>
        <Style ss:ID="s"><Font ss:StrikeThrough="1"/></Style></Styles><Worksheet ss:Name="A"><Table>
        <Column ss:Index="3" ss:Hidden="1"/><Row ss:Index="2">
        <Cell ss:StyleID="s" ss:MergeAcross="1"><Data ss:Type="String">gone</Data>
        <Comment><Data>remark</Data></Comment></Cell><Cell><Data ss:Type="Number">2</Data></Cell>
        <Cell ss:Index="5"><Data ss:Type="String">a<S>b</S></Data></Cell><Cell ss:Formula="=RC1"/>
        </Row></Table></Worksheet></Workbook>"""
    assert everything(content)[1][:3] == (2, ["gone", "", "2", "", "ab"], "A")
    assert marked(content) == {
        "gone": "struck gone",
        "2": "hidden cell",
        "ab": "struck b",
        "remark": "comment",
    }
    assert unread(content) == [(None, "formula")]
