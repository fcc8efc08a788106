import struct

from support import binary_files as binary
from support.binary_files import WORD, docx, word_run
from support.order_lines import cells, marked, texts, unread


def paragraph(*runs):
    return f"<w:p>{''.join(run if '<' in run else word_run(run) for run in runs)}</w:p>"


def part(kind, content):
    return kind, f"{kind}.xml", f'<w:part xmlns:w="{WORD}">{content}</w:part>'


def test_runs_are_joined_and_cells_keep_their_columns():
    wide = f'<w:tc><w:tcPr><w:gridSpan w:val="2"/></w:tcPr>{paragraph("a")}</w:tc>'
    table = f"<w:tbl><w:tr>{wide}<w:tc>{paragraph('b')}{paragraph('c')}</w:tc></w:tr></w:tbl>"
    text = paragraph("SBG25", "FL", "<w:r><w:noBreakHyphen/><w:t>K1</w:t><w:br/></w:r>", "next")
    assert cells(docx(text + table)) == [["SBG25FL-K1"], ["next"], ["a", "", "b\nc"]]


def test_struck_deleted_hidden_and_annotation_text():
    box = f"<w:txbxContent>{paragraph('boxed')}</w:txbxContent>"
    body = [
        paragraph("a", word_run("b", "<w:strike/>"), word_run("c", '<w:strike w:val="0"/>')),
        paragraph("d", "<w:del><w:r><w:delText>e</w:delText></w:r></w:del>"),
        paragraph(word_run("f", "<w:vanish/>")),
        paragraph(word_run("g", '<w:rStyle w:val="Gone"/>')),
        paragraph("h", f"<w:r><w:Choice>{box}</w:Choice><w:Fallback>{box}</w:Fallback></w:r>", "i"),
    ]
    others = [
        part("styles", '<w:style w:styleId="Gone"><w:rPr><w:dstrike/></w:rPr></w:style>'),
        part("comments", paragraph("remark")),
        part("header", paragraph("head")),
    ]
    content = docx("".join(body), others)
    assert cells(content)[4:] == [["hi"], ["boxed"], ["head"], ["remark"]]
    assert marked(content) == {
        "abc": "struck b",
        "de": "struck e",
        "f": "hidden cell",
        "g": "struck g",
        "boxed": "text box",
        "remark": "comment",
    }


def test_a_large_picture_is_unread_and_a_logo_is_not():
    def picture(relation, millimetres):
        size = f'cx="{millimetres * 36000}" cy="{millimetres * 18000}"'
        return paragraph(f'<w:r><w:extent {size}/><w:blip r:embed="{relation}"/></w:r>')

    images = [("image", name, binary.png(900, 450)) for name in ("small.png", "large.png")]
    content = docx(picture("rId1", 40) + picture("rId2", 160), images)
    assert unread(content) == [("large.png", "no-text")]


def test_embedded_files_are_read():
    packaged = bytes(6) + b"a.txt\0C:\\a.txt\0" + bytes(8) + b"C:\\t\0" + struct.pack("<I", 4)
    objects = [
        ("package", "book.xlsb", binary.xlsb([["RC30"]])),
        ("oleObject", "o.bin", binary.compound_file({"\x01Ole10Native": packaged + b"RC45more"})),
    ]
    assert texts(docx("", objects)) == [("book.xlsb", "RC30"), ("o.bin/a.txt", "RC45")]
