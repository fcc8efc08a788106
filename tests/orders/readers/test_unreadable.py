"""A damaged file is called damaged, and a bug in railcode never is."""

import random

import pytest
from support import binary_files as binary
from support.order_formats import FORMATS, mail, ods
from support.order_lines import everything, unread

from railcode import InputError

ORDER = [("SBG25FL-K1", 2, "for the X axis"), ("RC30", 14, "")]
READERS = "railcode.orders.readers"
SHEET = "xl/worksheets/sheet1.xml"


def sample(name):
    return FORMATS[name](ORDER, random.Random(0))


def mail_with_a_logo():
    message = mail()
    message.set_content('<p>RC30</p><img src="cid:a@b">', subtype="html")
    message.add_related(binary.png(120, 40), "image", "png", cid="<a@b>")
    return message.as_bytes()


def break_function(monkeypatch, name, kind):
    def broken(*_, **__):
        raise kind("injected")

    monkeypatch.setattr(f"{READERS}.{name}", broken)


@pytest.mark.parametrize(
    "kind", [NameError, AttributeError, TypeError, KeyError, IndexError, ValueError, AssertionError]
)
@pytest.mark.parametrize(
    ("content", "function"),
    [
        (sample("xlsx"), "workbooks.sheets._row_to_line"),
        (sample("xlsx"), "workbooks.xlsx_scanner._split_at_rows"),
        (sample("xlsx"), "workbooks.xlsx_parts.by_local_name"),
        (sample("xlsb"), "workbooks.xlsb.check_sheet_size"),
        (sample("xls"), "workbooks.xls.check_sheet_size"),
        (sample("ods"), "workbooks.ods.check_sheet_size"),
        (sample("spreadsheetml"), "workbooks.spreadsheetml.by_local_name"),
        (sample("docx"), "docx.by_local_name"),
        (sample("pdf"), "pdf.documents.lines_by_direction"),
        (sample("eml"), "mail.eml.decode_text"),
        (sample("msg"), "mail.outlook.MailBody"),
        (sample("html"), "html_pages._parse_span"),
        (mail_with_a_logo(), "pictures._fits"),
        (binary.zipped({"a.xlsx": sample("xlsx")}), "workbooks.sheets._row_to_line"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bug_is_not_reported_as_damage(monkeypatch, content, function, kind):
    break_function(monkeypatch, function, kind)
    with pytest.raises(kind, match="injected"):
        everything(content)


def test_a_bug_in_code_that_a_library_calls_back_is_not_damage(monkeypatch):
    break_function(monkeypatch, "pdf.canvas.rotate_point", NameError)
    with pytest.raises(NameError, match="injected"):
        everything(sample("pdf"))


def test_the_command_calls_a_bug_a_bug(monkeypatch, cli, tmp_path):
    break_function(monkeypatch, "workbooks.sheets._row_to_line", NameError)
    monkeypatch.delenv("RAILCODE_DEBUG", raising=False)
    (tmp_path / "order.xlsx").write_bytes(sample("xlsx"))
    assert "a bug in railcode: NameError" in cli("check", tmp_path / "order.xlsx").err


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b'<row r="', b'<row r="x'),
        (b't="s"><v>', b't="s"><v>99'),
        (b't="s"><v>', b't="s"><v>x'),
        (b"<sheetData>", b'<cols><col hidden="1"/></cols><sheetData>'),
        (b'encoding="UTF-8"', b'encoding="unknown"'),
    ],
)
def test_a_bad_field_makes_a_sheet_damaged(old, new):
    parts = binary.unzipped(sample("xlsx"))
    assert old in parts[SHEET]
    (found,) = everything(binary.zipped(parts | {SHEET: parts[SHEET].replace(old, new)}))
    assert (found.cause, str(found.message)) == ("damaged", "is a damaged workbook")


@pytest.mark.parametrize(
    "content",
    [
        ods('<table:table-row table:number-rows-repeated="many"/>'),
        '<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Column/></Workbook>',
        binary.zipped(binary.unzipped(sample("xlsb")) | {"xl/styles.bin": binary.xlsb_record(43)}),
    ],
    ids=["ods", "spreadsheetml", "xlsb"],
)
def test_a_bad_field_makes_a_workbook_damaged(content):
    with pytest.raises(InputError, match=r"^order: is a damaged workbook$"):
        everything(content)


@pytest.mark.parametrize(
    ("drawing", "page_keys"),
    [
        ("", "/Annots[<</Subtype/StrikeOut/Rect[/a/b]>>]"),
        (f"1{'0' * 200} 0 0 1 0 0 cm\n" * 2, ""),
    ],
    ids=["a name for a number", "endless coordinates"],
)
def test_a_bad_object_makes_a_page_damaged(drawing, page_keys):
    page = drawing + binary.pdf_words(30, 700, "RC30")
    assert unread(binary.pdf([page], page_keys)) == [("page 1", "damaged")]
