"""The marked copy of an xlsx is that file, with the verdict columns added."""

import io
import re

import openpyxl
import pytest
import xlsxwriter
from support import DATA, binary_files as binary

FIRST_FOUR = ("status", "canonical", "problem", "suggestion")
HEADS = (*FIRST_FOUR, *(f"railcode {each}" for each in ("quantity", "review", "checksum", "notes")))
SHEET = "xl/worksheets/sheet1.xml"


def xlsx(fill):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        fill(book, book.add_worksheet("Kim's order"))
    return out.getvalue()


def rich_order(book, sheet):
    sheet.merge_range("A1:E1", "Order 17", book.add_format({"bold": True}))
    sheet.write_row("A2", ["Item", "Qty", "Cost", "Drawing"])
    sheet.write_row("A3", ["SBG25FL-K1", 2])
    sheet.write_formula("C3", "=B3*60", None, 120)
    sheet.write_url("D3", "https://example.com/a", string="Link")
    sheet.write_row("A4", ["SBG15FL-K3", 1], book.add_format({"font_strikeout": True}))
    sheet.write("D4", 60, book.add_format({"num_format": "yyyy-mm-dd"}))
    sheet.write_comment("B3", "was 3")
    sheet.insert_textbox("A8", "also SBG20FL-K1")
    sheet.set_column("C:C", None, None, {"hidden": True})
    sheet.set_column("E:P", 5)
    sheet.autofilter("A2:D4")
    costs = book.add_worksheet("Costs")
    costs.write_row(0, 0, ["margin", 0.4])
    costs.very_hidden()


@pytest.fixture
def marked(cli, write):
    def mark(content):
        path = write("order.xlsx", content)
        cli("check", path, "-o", path.with_name("marked.xlsx"))
        return path.with_name("marked.xlsx").read_bytes()

    return mark


def first_sheet(content):
    return openpyxl.load_workbook(io.BytesIO(content)).worksheets[0]


def test_all_that_was_there_stays_byte_for_byte(marked):
    before, after = (binary.unzipped(each) for each in (xlsx(rich_order), marked(xlsx(rich_order))))
    changed = {name for name in before if before[name] != after[name]}
    assert list(before) == list(after)
    assert changed == {SHEET, "xl/worksheets/sheet2.xml", "xl/styles.xml", "xl/workbook.xml"}
    cells = re.findall(rb"<c [^>]*/>|<c .*?</c>", before[SHEET])
    assert [cell for cell in cells if cell not in after[SHEET]] == []
    assert before[SHEET].partition(b"<mergeCells")[2] == after[SHEET].partition(b"<mergeCells")[2]


def test_the_verdicts_stand_to_the_right_of_everything(marked):
    sheet = first_sheet(marked(xlsx(rich_order)))
    assert tuple(cell.value for cell in sheet["F2:M2"][0]) == HEADS
    assert [sheet[f"F{row}"].value for row in (1, 3, 4, 8)] == [None, "valid", "invalid", "warning"]
    assert "text box" in sheet["H8"].value
    assert sheet["F4"].fill.fgColor.rgb != sheet["F8"].fill.fgColor.rgb
    assert (sheet.auto_filter.ref, sheet["C3"].value) == ("A2:M4", "=B3*60")
    assert (sheet.column_dimensions["C"].hidden, sheet.parent["Costs"].sheet_state) == (
        True,
        "veryHidden",
    )
    assert [(sheet.column_dimensions[c].min, sheet.column_dimensions[c].max) for c in "EFN"] == [
        (5, 5),
        (6, 6),
        (14, 16),
    ]


def test_marking_again_changes_nothing(marked):
    once = marked(xlsx(rich_order))
    assert binary.unzipped(marked(once)) == binary.unzipped(once)


def test_bare_values_move_down_for_the_headers(marked):
    once = marked(xlsx(lambda _, sheet: sheet.write_row(0, 0, ["RC30", 1])))
    head, row = first_sheet(once).values
    assert (head, row[:6]) == ((None, None, *HEADS), ("RC30", 1, "valid", "RC30", None, None))
    assert list(first_sheet(marked(once)).values) == list(first_sheet(once).values)


def test_a_sheet_with_a_formula_and_no_header_keeps_its_rows_and_is_known_again(marked):
    def fill(_, sheet):
        sheet.write(0, 0, "SBG15FL-K3")
        sheet.write_formula(0, 1, "=2-1", None, 1)

    once = first_sheet(marked(xlsx(fill)))
    assert (once["C1"].value, once["F1"].value) == ("invalid", "SBG15FL-K2")
    once["A1"], once["B1"], out = "RC30", "=2-1", io.BytesIO()
    once.parent.save(out)
    again = first_sheet(marked(out.getvalue()))
    assert (again.max_row, again["D1"].value, again["F1"].value) == (1, "RC30", None)
    assert (again.max_column, again["J1"].value) == (2 + len(HEADS), None)


def with_a_table(_, sheet):
    columns = [{"header": "Item"}, {"header": "Status"}]
    sheet.add_table(
        "A2:B5", {"data": [["RC30"], ["SBG15FL-K3"]], "columns": columns, "total_row": 1}
    )


@pytest.mark.parametrize(("banner", "between", "last"), [("A1:B1", [], "J"), ("A1:C1", ["C"], "K")])
def test_a_table_is_widened_over_the_verdicts(marked, banner, between, last):
    def fill(book, sheet):
        sheet.merge_range(banner, "Order")
        with_a_table(book, sheet)

    once = marked(xlsx(fill))
    sheet = first_sheet(once)
    (table,) = sheet.tables.values()
    assert (table.ref, table.autoFilter.ref) == (f"A2:{last}5", f"A2:{last}4")
    names = ["Item", "Status", *between, "status ", *HEADS[1:]]
    assert table.column_names == [cell.value for cell in sheet[2]] == names
    assert binary.unzipped(marked(once)) == binary.unzipped(once)


def test_a_table_leaves_alone_what_stands_beside_it(marked):
    def fill(book, sheet):
        with_a_table(book, sheet)
        sheet.write("D3", "Deliver to")

    assert first_sheet(marked(xlsx(fill))).tables["Table1"].ref == "A2:B5"


def test_the_name_of_a_filter_is_widened_with_it(marked):
    assert b"!$A$2:$M$4<" in binary.unzipped(marked(xlsx(rich_order)))["xl/workbook.xml"]


@pytest.mark.parametrize(
    "name",
    [
        "SharedStrings-case",
        "colour-hash",
        "empty-fill",
        "fill-extlst",
        "nan",
        "strict",
        "style-index",
    ],
)
def test_the_copy_of_an_odd_workbook_opens_in_a_strict_program(marked, name):
    sheet = first_sheet(marked((DATA / "orders" / f"{name}.xlsx").read_bytes()))
    assert [cell.value for cell in sheet["C"]] == ["status", "valid", "invalid"]


def with_rows(*rows):
    return lambda _, sheet: [sheet.write_row(n, 0, row) for n, row in enumerate(rows)]


def filter_and_tables(content):
    parts = binary.unzipped(content)
    tables = [part for name, part in parts.items() if name.startswith("xl/tables/")]
    return (
        re.findall(rb'<autoFilter ref="(.*?)"', parts[SHEET]),
        [re.search(rb'<table [^>]* ref="(.*?)"', table)[1] for table in tables],
        re.findall(rb"_FilterDatabase[^>]*>[^<]*!(.*?)<", parts["xl/workbook.xml"]),
    )


@pytest.mark.parametrize(
    ("filtered", "table", "expected"),
    [
        ("A1:B3", "D1:E3", ([b"A1:B3"], [b"D1:M3"], [b"$A$1:$B$3"])),
        ("A1:B3", "A6:B8", ([b"A1:J3"], [b"A6:J8"], [b"$A$1:$J$3"])),
        ("F1:G3", "D1:E3", ([b"F1:M3"], [b"D1:E3"], [b"$F$1:$M$3"])),
    ],
    ids=["filter on the left", "filter above", "filter on the right"],
)
def test_a_filter_and_a_table_never_grow_over_each_other(marked, filtered, table, expected):
    def fill(book, sheet):
        with_rows(["Item", "Qty"], ["RC30", 1], ["RC45", 2])(book, sheet)
        sheet.autofilter(filtered)
        sheet.add_table(table)

    assert filter_and_tables(marked(xlsx(fill))) == expected


@pytest.mark.parametrize(
    ("overlapping", "expected"), [(b"A1:H3", [b"A1:C3"]), (b"D1:H3", [])], ids=["cut", "removed"]
)
def test_a_filter_that_already_overlaps_a_table_gives_way(marked, overlapping, expected):
    def fill(book, sheet):
        with_rows(["Item", "Qty"], ["RC30", 1])(book, sheet)
        sheet.autofilter("A1:B3")
        sheet.add_table("D1:E3")

    parts = binary.unzipped(xlsx(fill))
    parts[SHEET] = parts[SHEET].replace(b"A1:B3", overlapping)
    filters, _, names = filter_and_tables(marked(binary.zipped(parts)))
    assert (filters, len(names)) == (expected, len(expected))


def test_the_calculation_chain_is_left_out(marked):
    kind = b"http://schemas.openxmlformats.org/officeDocument/2006/relationships/calcChain"
    parts = binary.unzipped(xlsx(rich_order))
    parts["xl/calcChain.xml"] = b'<calcChain><c r="C3" i="1"/></calcChain>'
    listed = {
        "[Content_Types].xml": b'<Override PartName="/xl/calcChain.xml" ContentType="text/xml"/>',
        "xl/_rels/workbook.xml.rels": b'<Relationship Id="c" Type="%s" Target="calcChain.xml"/>'
        % kind,
    }
    without = {name: parts[name] for name in listed}
    for name, entry in listed.items():
        parts[name] = parts[name].replace(b"</", entry + b"</")
    copy = binary.unzipped(marked(binary.zipped(parts)))
    assert "xl/calcChain.xml" not in copy
    assert {name: copy[name] for name in listed} == without
    assert b"<f>B3*60</f>" in copy[SHEET]


def test_a_formula_typed_over_a_verdict_moves_to_the_end_of_its_row(marked):
    def fill(book, sheet):
        with_rows(["Item", "Qty", *FIRST_FOUR], ["RC30", 1, "valid", "RC30"])(book, sheet)
        sheet.write_array_formula("F2:F2", "{=B2*60}", None, 60)

    xml = binary.unzipped(marked(xlsx(fill)))[SHEET]
    assert re.findall(rb'<c r="(\w+)"><f t="array" ref="(\w+):\2">B2\*60<', xml) == [(b"N2", b"N2")]


def test_columns_right_of_an_older_copy_stay_and_its_table_grows_past_them(marked):
    headers = ["Item", *FIRST_FOUR, "quantity", "review"]
    row = ["RC30", "valid", "RC30", None, None, 7, "ok"]
    options = {"data": [row], "columns": [{"header": each} for each in headers]}
    once = marked(xlsx(lambda _, sheet: sheet.add_table("A1:G2", options)))
    sheet = first_sheet(once)
    head, values = map(list, sheet.values)
    assert head == sheet.tables["Table1"].column_names == [*headers, *HEADS[4:]]
    assert values[:8] == [*row, 7]
    assert binary.unzipped(marked(once)) == binary.unzipped(once)


def test_what_was_not_read_shows(marked):
    def fill(_, sheet):
        sheet.write_column(0, 0, ["Item", "RC30", '=B3&"-K1"'])
        sheet.insert_image(0, 9, "a.png", {"image_data": io.BytesIO(binary.png(900, 500))})

    sheet = first_sheet(marked(xlsx(fill)))
    assert [cell.value for cell in sheet["B"]] == ["status", "valid", "unread", None, "unread"]
    assert ("formula" in sheet["D3"].value, "picture" in sheet["D5"].value) == (True, True)


def test_a_sheet_with_prefixes_and_no_addresses(marked):
    parts = binary.unzipped(xlsx(lambda _, sheet: sheet.write_column(0, 0, ["Item", "RC30"])))
    bare = re.sub(rb' r="\w+"', b"", parts[SHEET]).replace(b"xmlns=", b"xmlns:x=")
    parts[SHEET] = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", bare)
    copy = marked(binary.zipped(parts))
    head, row = first_sheet(copy).values
    assert (head, row[:5]) == (("Item", *HEADS), ("RC30", "valid", "RC30", None, None))
    assert b"<x:row>" in binary.unzipped(copy)[SHEET]


def test_the_macros_of_an_xlsm_are_left_out(marked):
    def fill(book, sheet):
        sheet.write(0, 0, "RC30")
        book.add_vba_project(io.BytesIO(b"macros"), is_stream=True)

    parts = binary.unzipped(marked(xlsx(fill)))
    assert not re.search(
        rb"vbaProject|macroEnabled", b"".join([*parts.values(), *map(str.encode, parts)])
    )
