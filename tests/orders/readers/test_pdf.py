import io
import tracemalloc
import zlib

import pypdf
import pytest
from pypdf.generic import ArrayObject, NameObject
from support.binary_files import pdf, pdf_picture, pdf_rule, pdf_words
from support.order_lines import cells, everything, lines, marked, texts, unread

from railcode import InputError
from railcode.support import limits

HEADER = [(50, 760, "Pos"), (100, 760, "Item"), (260, 760, "Qty")]


def page(*placed):
    return "".join(pdf_words(*each) for each in placed)


def item(y, position, code, quantity):
    return [(50, y, position), (100, y, code), (266, y, quantity)]


@pytest.mark.parametrize("sink", [0, 6, 12], ids=["top", "middle", "bottom"])
def test_a_wrapped_cell_is_put_together_however_its_row_is_aligned(sink):
    wrapped = [
        (100, 722, "SBG25FL-K1"),
        (100, 710, "-ZZ"),
        (50, 722 - sink, "20"),
        (266, 722 - sink, "4"),
    ]
    content = pdf(
        [page(*HEADER, *item(740, "10", "RC30", "1"), *wrapped, *item(692, "30", "RC45", "2"))]
    )
    assert cells(content)[1:] == [
        ["10", "RC30", "1"],
        ["20", "SBG25FL-K1\n-ZZ", "4"],
        ["30", "RC45", "2"],
    ]


def test_borders_separate_the_cells_of_a_tight_table_with_no_numbers():
    words = page(
        (50, 700, "SBG25FL-K1"),
        (112, 700, "blue"),
        (50, 688, "HT"),
        (112, 688, "one"),
        (50, 676, "RC30"),
        (112, 676, "red"),
    )
    grid = "".join(pdf_rule(x, 670, x, 710) for x in (48, 111, 150))
    grid += "".join(pdf_rule(48, y, 150, y) for y in (710, 685, 670))
    assert cells(pdf([words + grid])) == [["SBG25FL-K1\nHT", "blue\none"], ["RC30", "red"]]


def test_a_heading_finds_its_column_without_touching_it():
    header = [(50, 760, "Item"), (200, 760, "Qty"), (300, 760, "Price")]
    content = pdf([page(*header, (50, 740, "RC30"), (270, 740, "2"), (370, 740, "9.50"))])
    assert cells(content) == [["Item", "Qty", "Price"], ["RC30", "2", "9.50"]]


@pytest.mark.parametrize("gap", [12, 20])
def test_a_table_and_a_row_continue_on_the_next_page(gap):
    first = page(
        *HEADER,
        *item(740, "10", "RC30", "1"),
        *item(80, "20", "SBG25FL-K1", "4"),
        (400, 30, "Page 1"),
    )
    read = lines(pdf([first, page((100, 800, "-ZZ"), *item(800 - gap, "30", "RC45", "2"))]))
    rows = [(line.part, line.table, *line.cells) for line in read if line.layout == "table"]
    assert rows[2:] == [
        ("page 1", 1, "20", "SBG25FL-K1\n-ZZ", "4"),
        ("page 2", 1, "30", "RC45", "2"),
    ]


def test_a_table_gets_its_header_again_after_a_footer_in_columns():
    first = page(
        *HEADER,
        *item(740, "10", "RC30", "1"),
        (20, 30, "Acme GmbH, Hauptstr. 5"),
        (400, 30, "Tel. 1"),
    )
    read = cells(pdf([first, page(*item(780, "20", "RC45", "2"))]))
    assert read[-2:] == [["Pos", "Item", "Qty"], ["20", "RC45", "2"]]


@pytest.mark.parametrize("turn", [90, 180, 270])
def test_a_turned_page(turn):
    content = pdf([page(*HEADER, *item(740, "10", "RC30", "1"))], page_keys=f"/Rotate {turn}")
    assert cells(content) == [["Pos", "Item", "Qty"], ["10", "RC30", "1"]]


@pytest.mark.parametrize(
    "drawing",
    [
        page((50, 700, "SBG25FL K1"), (50.3, 700, "SBG25FL K1")),
        "BT 2 Tc ET " + page((50, 700, "SBG25FL K1")),
        page((98, 700, "K1"), (50, 700, "SBG25FL")),
    ],
    ids=["painted twice", "letter-spaced", "out of order"],
)
def test_text_is_the_same_however_its_letters_are_painted(drawing):
    assert cells(pdf([drawing])) == [["SBG25FL K1"]]


def test_struck_out_and_hidden_text():
    drawing = page(
        (50, 700, "SBG25FL-ZZ-K1"),
        (50, 600, "underlined"),
        (50, 500, "covered"),
        (50, 400, "noted"),
    )
    drawing += pdf_rule(92, 703, 110, 703) + pdf_rule(50, 598, 110, 598)
    drawing += "1 g 45 495 60 20 re f " + pdf_words(50, 300, "white")
    strike = "/Annots[<</Subtype/StrikeOut/Rect[50 397 80 409]>>]"
    assert marked(pdf([drawing], strike)) == {
        "SBG25FL-ZZ-K1": "struck -ZZ",
        "covered": "hidden cell",
        "noted": "struck noted",
        "white": "hidden cell",
    }


def test_comments_form_fields_and_attachments():
    content = pdf(
        [pdf_words(50, 700, "a")],
        "/Annots[<</Subtype/Text/Contents(remark)>> 6 0 R]",
        "/AcroForm<</Fields[6 0 R]>>"
        "/Names<</EmbeddedFiles<</Names[(x)<</F(x.txt)/EF<</F 7 0 R>>>>]>>>>",
        more=["<</Subtype/Widget/V(typed)>>", b"RC30"],
    )
    assert texts(content) == [
        *(("page 1", each) for each in ("a", "remark", "typed")),
        ("x.txt", "RC30"),
    ]
    assert marked(content) == {"remark": "comment", "typed": "text box"}


LETTER = page(
    *((50, 700 - 12 * n, "We order the following, on our usual terms.") for n in range(7))
)
SCAN = pdf_picture(0, 0, 595, 842)


@pytest.mark.parametrize(
    ("drawing", "cause"),
    [
        ("", None),
        (LETTER + pdf_picture(400, 760, 120, 50), None),
        (SCAN + LETTER, None),
        (SCAN, "no-text"),
        (SCAN + pdf_words(50, 820, "Fax from Acme"), "no-text"),
        (SCAN + "BT 3 Tr ET " + LETTER, "no-text"),
        (LETTER + pdf_picture(50, 300, 480, 150), "no-text"),
        ("50 50 m 60 70 70 70 80 50 c f", "no-text"),
        (LETTER + "BT /Unmapped 10 Tf 50 99 Td <000100020003> Tj ET", "no-text"),
    ],
    ids=[
        "blank",
        "logo",
        "stationery",
        "scan",
        "stamped scan",
        "OCR",
        "screenshot",
        "outlines",
        "font",
    ],
)
def test_a_page_is_unread_if_it_shows_more_than_its_text(drawing, cause):
    assert unread(pdf([LETTER, drawing])) == ([("page 2", cause)] if cause else [])


def test_a_damaged_page_does_not_stop_the_rest():
    content = pdf([pdf_words(50, 700, "a"), pdf_words(50, 700, "b")])
    broken = content.replace(b"/Contents 7 0 R", b"/Contents 0 0 R")
    assert (unread(broken), texts(broken)) == ([("page 1", "damaged")], [("page 2", "b")])


def locked(password):
    writer, out = pypdf.PdfWriter(io.BytesIO(pdf([pdf_words(50, 700, "a")]))), io.BytesIO()
    writer.encrypt(password, "owner")
    writer.write(out)
    return out.getvalue()


def test_only_a_password_to_open_keeps_a_pdf_from_being_read():
    assert cells(locked("")) == [["a"]]
    with pytest.raises(InputError, match="is encrypted"):
        everything(locked("secret"))


def test_limits(monkeypatch):
    monkeypatch.setattr(limits, "PDF_PAGE_OBJECTS", 50)
    assert unread(pdf([LETTER])) == [("page 1", "limit")]
    monkeypatch.setattr(limits, "PDF_PAGES", 1)
    with pytest.raises(InputError, match="limit of 1 pages"):
        everything(pdf(["", ""]))
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MIB)
    assert unread(pdf([" " * 2 * limits.MIB])) == [("page 1", "limit")]


def with_packed_content(packed, *filters):
    writer, out = pypdf.PdfWriter(io.BytesIO(pdf([""]))), io.BytesIO()
    stream = writer.pages[0]["/Contents"].get_object()
    stream._data = packed
    stream[NameObject("/Filter")] = ArrayObject(map(NameObject, filters))
    writer.encrypt("", "owner")
    writer.write(out)
    return out.getvalue()


def test_a_stream_is_measured_before_it_is_unpacked(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", limits.MIB)
    twice = zlib.compress(zlib.compress(b" " * 40 * limits.MIB))
    bomb = with_packed_content(twice, "/FlateDecode", "/FlateDecode")
    tracemalloc.start()
    found = unread(bomb)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found == [("page 1", "limit")]
    assert peak < 20 * limits.MIB


def test_a_broken_stream_is_not_taken_for_a_blank_page():
    broken = with_packed_content(b"789cffffffffffffffff>", "/ASCIIHexDecode", "/FlateDecode")
    assert unread(broken) == [("page 1", "damaged")]


@pytest.mark.parametrize("step", [12, 20])
def test_rows_with_their_numbers_on_the_last_line(step):
    y = [740 - step * n for n in range(4)]
    second = [(50, y[2], "20"), (100, y[1], "SBG25FL-K1"), (100, y[2], "-ZZ"), (266, y[2], "4")]
    drawing = page(*HEADER, *item(y[0], "10", "RC30", "1"), *second, *item(y[3], "30", "RC45", "2"))
    assert cells(pdf([drawing]))[1:3] == [["10", "RC30", "1"], ["20", "SBG25FL-K1\n-ZZ", "4"]]


def test_wrapped_cells_that_are_painted_after_all_others():
    figures = [(50, 740, "10"), (266, 740, "1"), (50, 712, "20"), (266, 712, "2")]
    wrapped = [(100, 740, "SBG25FL"), (100, 728, "-K1"), (100, 712, "SBG30FL"), (100, 700, "-K2")]
    assert cells(pdf([page(*HEADER, *figures, *wrapped)]))[1:] == [
        ["10", "SBG25FL\n-K1", "1"],
        ["20", "SBG30FL\n-K2", "2"],
    ]


def test_a_page_of_two_columns_keeps_its_own_lines():
    first = page((100, 760, "Item"), (260, 760, "Qty"), (100, 80, "RC30"), (266, 80, "1"))
    second = page((100, 800, "RC45"), (266, 800, "2"), (100, 700, "SBG25FL-K1"))
    assert ("page 2", "SBG25FL-K1") in texts(pdf([first, second]))


def test_a_sentence_under_the_table_is_no_part_of_a_quantity():
    header = [(50, 760, "Item"), (260, 760, "Qty")]
    drawing = page(*header, (50, 740, "RC30"), (266, 740, "1"), (240, 720, "Pay in 30 days."))
    assert cells(pdf([drawing]))[1:] == [["RC30", "1"], ["Pay in 30 days."]]


def test_justified_words_are_one_cell():
    assert cells(pdf(["BT 9 Tw ET " + pdf_words(50, 700, "a guide with blocks")])) == [
        ["a guide with blocks"]
    ]


def test_a_picture_in_strips_is_one_picture():
    strips = "".join(pdf_picture(50, 300 + 10 * n, 450, 10) for n in range(10))
    assert unread(pdf([LETTER + strips])) == [("page 1", "no-text")]


def test_only_the_first_page_defines_the_letterhead():
    headed = LETTER + pdf_picture(50, 720, 490, 100)
    assert unread(pdf([headed, headed])) == []
    assert unread(pdf([LETTER, headed])) == [("page 2", "no-text")]


@pytest.mark.parametrize(
    ("printed", "code", "quantity", "is_new"),
    [
        ("SBG25FL-K1", "SBG25FL-K1", "2.00", False),
        ("SBG25FL-K1 block", "SBG25FL-K1", "2", False),
        ("SBG25FL-K1", "SBG25FL-K1", "3", True),
        ("SBG25FL-K1", "SBG25FL-K", "2", True),
        ("SBG25FL-K1 HT", "SBG25FL-K1", "2", True),
    ],
)
@pytest.mark.parametrize("root", ["OrderRequest", "PunchOutOrderMessage"])
def test_attached_data_counts_only_where_it_differs_or_has_a_doubt(
    root, printed, code, quantity, is_new
):
    data = f'<{root}><ItemOut quantity="{quantity}"><P>{code}</P></ItemOut></{root}>'
    content = pdf(
        [page(*HEADER, *item(740, "10", printed, "2"))],
        "",
        "/Names<</EmbeddedFiles<</Names[(x)<</F(x.xml)/EF<</F 6 0 R>>>>]>>>>",
        more=[data.encode()],
    )
    assert (("x.xml", code) in texts(content)) is (is_new or root != "OrderRequest")


def test_a_total_close_under_the_last_row_is_no_part_of_it():
    total = [(100, 710, "Total net"), (266, 710, "5")]
    rows = [*item(740, "10", "RC30", "1"), *item(722, "20", "SBG25FL-K1", "4")]
    assert cells(pdf([page(*HEADER, *rows, *total)]))[2] == ["20", "SBG25FL-K1", "4"]
