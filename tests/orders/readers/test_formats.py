"""Every format gives back what was written into it, and any other is refused by its name."""

import gzip
import io
import random
import subprocess
import sys
import zipfile

import pytest
from support import binary_files as binary
from support.order_formats import FORMATS, mail
from support.order_lines import cells, everything, lines, texts, unread

from railcode import InputError
from railcode.support import limits

ORDER = [
    ("SBG25FL-N-MF-ZZ-2-K1-1000-N-R-B-II", 2, "Größe wie Zeichnung, bitte prüfen"),
    ("SBG25-820L", 14, ""),
    ("SBG15FL-K3", 1, "for the X axis"),
]


@pytest.mark.parametrize("name", sorted(set(FORMATS) - {"wrapped-text"}))
def test_each_code_comes_back_whole_in_one_cell(name):
    for seed in range(6):
        read = cells(FORMATS[name](ORDER, random.Random(seed)))
        squeezed = [cell.replace("\n", "") for row in read for cell in row]
        assert [sum(code in cell for cell in squeezed) for code, _, _ in ORDER] == [1, 1, 1]


@pytest.mark.parametrize(
    "name", ["ubl", "cxml", "idoc-xml", "opentrans", "edifact", "x12", "flat-idoc"]
)
def test_a_standard_says_what_the_quantity_is(name):
    read = lines(FORMATS[name](ORDER, random.Random(1)))
    stated = [(line.number, float(line.quantity)) for line in read if line.quantity]
    assert stated == [(1, 2), (2, 14), (3, 1)]


@pytest.mark.parametrize("name", sorted(FORMATS))
def test_a_mangled_file_is_read_or_refused_and_nothing_else(name):
    rng, outcomes = random.Random(name), []
    for _ in range(8):
        content = bytearray(FORMATS[name](ORDER, rng))
        at = rng.randrange(len(content))
        content[at : at + rng.choice([1, 4, 9999])] = rng.randbytes(rng.choice([1, 4]))
        try:
            outcomes.append(everything(bytes(content)))
        except InputError as error:
            outcomes.append(str(error))
    assert all(each.startswith("order: ") for each in outcomes if isinstance(each, str))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (rb"{\rtf1 SBG25FL-K1}", "is an RTF file"),
        (binary.png(9, 9), "is a picture"),
        (b"7z\xbc\xaf\x27\x1c", "is a 7z archive"),
        (b"Rar!\x1a\x07\0", "is a RAR archive"),
        (gzip.compress(b"SBG25FL-K1"), "is a gzip archive"),
        (binary.compound_file({"WordDocument": b"x"}), r"is an old Word document \(.doc\)"),
        (binary.compound_file({"EncryptedPackage": b"x"}), "is encrypted"),
        (binary.zipped({"ppt/presentation.xml": "<a/>"}), "is a PowerPoint presentation"),
        (b"<?xml version='1.0'?><w:wordDocument/>", "is Word's XML"),
        (binary.zipped({"mimetype": "application/vnd.oasis.opendocument.text"}), "is an OpenDoc"),
        (binary.zipped({"[Content_Types].xml": "<a/>", "b.xml": "<a>RC30</a>"}), "is not text"),
        (bytes(range(256)) * 9, "is not text"),
        (FORMATS["xlsx"](ORDER, random.Random(0))[:900], "is a damaged workbook"),
        (FORMATS["xls"](ORDER, random.Random(0))[:900], "is a damaged"),
        (b"%PDF-1.7", "is a damaged PDF"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_refusal_says_what_the_file_is(content, message):
    with pytest.raises(InputError, match=f"^order: {message}"):
        everything(content)


def test_each_file_of_an_archive_is_read_unread_or_harmless():
    archive = binary.zipped(
        {
            "a/order.txt": "SBG25FL-K1",
            "scan.png": binary.png(9, 9),
            "logo.png": binary.png(9, 9),
            "terms.rtf": rb"{\rtf1}",
            "SBG25FL.step": "ISO-10303-21;\n#1=PRODUCT('SBG15FL-K3');",
            "part.sldprt": bytes(range(256)),
            "misnamed.sldprt": "SBG20FL-K1",
            "__MACOSX/._order.txt": bytes(99),
            "inner.zip": binary.zipped({"more.txt": "RC30"}),
        }
    )
    assert texts(archive) == [
        ("a/order.txt", "SBG25FL-K1"),
        ("misnamed.sldprt", "SBG20FL-K1"),
        ("inner.zip/more.txt", "RC30"),
    ]
    assert unread(archive) == [("scan.png", "no-text"), ("terms.rtf", "unknown-format")]


def test_an_encrypted_or_broken_member_does_not_stop_the_rest():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name in ("locked", "broken", "plain"):
            archive.writestr(name, f"{name} text")
        archive.getinfo("locked").flag_bits |= 1
    content = out.getvalue().replace(b"broken text", b"BROKEN TEXT")
    assert unread(content) == [("locked", "encrypted"), ("broken", "damaged")]
    assert texts(content) == [("plain", "plain text")]


def test_containers_share_one_limit_on_nesting():
    content = b"RC30"
    for _ in range(3):
        message = mail("")
        message.add_attachment(binary.zipped({"z": content}), "application", "zip", filename="m")
        content = message.as_bytes()
    assert (texts(content), unread(content)) == ([], [("m/z/m/z/m/z", "limit")])


def test_containers_share_one_limit_on_size_and_on_members(monkeypatch):
    inner = binary.zipped({"big": "x " * 3000})
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 10_000)
    assert unread(binary.zipped({"a": inner, "b": inner})) == [("b/big", "limit")]
    monkeypatch.setattr(limits, "MEMBERS", 2)
    with pytest.raises(InputError, match="limit of 2 files"):
        everything(binary.zipped(dict.fromkeys("abc", "x")))


def test_the_limit_on_rows(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 3)
    with pytest.raises(InputError, match="limit of 3 rows"):
        everything("a\n" * 4)


def test_text_is_read_with_the_standard_library_alone():
    heavy = "ijson olefile pdfminer python_calamine charset_normalizer PIL xlrd xlsxwriter"
    program = (
        f"import sys; sys.modules.update(dict.fromkeys({heavy.split()}))\n"
        "from railcode.orders.readers import read_text\n"
        "for text in ['Größe a', 'a;b', '[{\"k\": \"a\"}]', '<x><y>a</y></x>', '<p>a</p>']:\n"
        "    print(*next(read_text(text)).cells[-1][-1:], end='')"
    )
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
    assert run.stdout == b"abaaa"
