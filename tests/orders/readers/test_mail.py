import base64

import pytest
from support import binary_files as binary
from support.binary_files import compound_file, outlook_message
from support.order_formats import mail
from support.order_lines import cells, lines, marked, texts, unread

from railcode.orders.lines import SUBJECT_TABLE
from railcode.orders.readers.mail.rtf import decompress_rtf


def pair(text, html):
    message = mail("")
    message.set_content(text)
    message.add_alternative(html, subtype="html")
    return message


def test_two_versions_count_once_and_the_html_shows_the_strike_out():
    content = pair(
        "* SBG25FL-ZZ-K1 <https://example.com/a1>", "<li>SBG25FL<s>-ZZ</s>-K1"
    ).as_bytes()
    assert cells(content) == [["SBG25FL-ZZ-K1"]]
    assert marked(content) == {"SBG25FL-ZZ-K1": "struck -ZZ"}


@pytest.mark.parametrize(
    ("text", "html"), [("Please view as HTML", "<p>SBG15FL-K3"), ("SBG15FL-K3", "<p>See the text")]
)
def test_either_version_may_be_a_stub(text, html):
    assert cells(pair(text, html).as_bytes()).count(["SBG15FL-K3"]) == 1


def test_the_subject_quoted_text_and_flowed_lines():
    head = "Subject: =?utf-8?q?F=C3=BCr_RC30?=\nContent-Type: text/plain; format=flowed; delsp=yes"
    content = f"{head}\n\n> SBG25FL-2- \n> K1 \nnew"
    assert cells(content) == [["Für RC30"], ["SBG25FL-2-K1"], ["new"]]


def quoted(kind, body):
    subject, *read = lines(f"Subject: Order\nMIME-Version: 1.0\nContent-Type: {kind}\n\n{body}")
    assert (subject.table, subject.is_quoted) == (SUBJECT_TABLE, False)
    return [(" ".join(line.cells), line.is_quoted) for line in read]


@pytest.mark.parametrize("kind", ["text/plain", "text/plain; format=flowed"])
def test_lines_with_quote_marks_are_quoted(kind):
    found = quoted(kind, "new\n> old\n>\n>> older\na > b")
    assert found == [("new", False), ("old", True), ("", True), ("older", True), ("a > b", False)]


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ('<blockquote type="cite">', "</blockquote>"),
        ('<div class="gmail_quote gmail_quote_container">', "</div>"),
        ('<div class="moz-forward-container">', "</div>"),
        ('<div class="AppleOriginalContents">', "</div>"),
    ],
)
def test_all_in_a_quote_container_is_quoted(start, end):
    body = f"<p>new</p>{start}<p>old</p><table><tr><td>RC30<td>4</table>{end}after"
    found = quoted("text/html", body)
    assert found == [("new", False), ("old", True), ("RC30 4", True), ("after", False)]


def test_a_paragraph_that_was_left_open_does_not_end_a_quote():
    found = quoted("text/html", "<p>new<blockquote><p>old</p></p>older</blockquote>&gt; typed")
    assert found == [("new", False), ("old", True), ("older", True), ("> typed", True)]


def test_every_attachment_is_read_unread_or_harmless():
    message = pair("Hello", "<p>Hello")
    for name, size in [("image001.png", (150, 50)), ("image002.png", (1200, 700))]:
        message.get_payload(1).add_related(
            binary.png(*size), "image", "png", filename=name, cid=name
        )
    for name, kind, content in [
        ("order.txt", "text/plain", b"RC30"),
        ("order.txt", "text/plain", b"RC45"),
        ("photo.png", "image/png", binary.png(50, 50)),
        ("kim.vcf", "text/vcard", b"BEGIN:VCARD\nNOTE:SBG25\nEND:VCARD"),
        ("smime.p7s", "application/pkcs7-signature", bytes(range(99))),
        ("winmail.dat", "application/ms-tnef", b"\x78\x9f\x3e\x22"),
        ("locked.xlsx", "application/octet-stream", compound_file({"EncryptedPackage": b"x"})),
    ]:
        message.add_attachment(content, *kind.split("/"), filename=name)
    content = message.as_bytes()
    assert texts(content) == [(None, "Hello"), ("order.txt", "RC30"), ("order.txt (2)", "RC45")]
    assert unread(content) == [
        ("image002.png", "no-text"),
        ("photo.png", "no-text"),
        ("winmail.dat", "unknown-format"),
        ("locked.xlsx", "encrypted"),
    ]


def test_a_forwarded_mail_even_as_base64():
    inner = base64.b64encode(b"MIME-Version: 1.0\n\nRC30").decode()
    content = f"Content-Type: message/rfc822\nContent-Transfer-Encoding: base64\n\n{inner}\n"
    assert texts(content) == [("message", "RC30")]


def test_each_mail_of_a_mailbox():
    mails = (
        f"From a@example.com Mon Dec 21 10:00:00 2026\nMessage-ID: 1\n\n{each}\n" for each in "ab"
    )
    assert texts("".join(mails)) == [("message 1", "a"), ("message 2", "b")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Content-Type: multipart/mixed; boundary=B\n\n--B\n\nSBG25FL-K1", "damaged"),
        ("Content-Type: multipart/encrypted; boundary=B\n\n--B\n\nx\n--B--", "encrypted"),
        ("Content-Type: application/pkcs7-mime; smime-type=enveloped-data\n\nx", "encrypted"),
        ("MIME-Version: 1.0\n\n-----BEGIN PGP MESSAGE-----\nx", "encrypted"),
    ],
)
def test_a_mail_that_is_cut_off_or_encrypted(content, cause):
    assert unread(content) == [(None, cause)]


def test_outlook_attachments_and_embedded_messages():
    inner = outlook_message("Old", "RC45", attachments=[("scan.png", binary.png(9, 9))])
    attachments = [("a.txt", b"RC30"), ("Old", inner), ("object", {"x": b"x"})]
    content = compound_file(outlook_message("New", "Hello", attachments=attachments))
    assert texts(content) == [
        (None, "New"),
        (None, "Hello"),
        ("a.txt", "RC30"),
        ("Old", "Old"),
        ("Old", "RC45"),
    ]
    assert unread(content) == [("object", "unknown-format"), ("Old/scan.png", "no-text")]


@pytest.mark.parametrize(
    "rtf",
    [
        rb"{\rtf1\ansi{\fonttbl{\f0 Arial;}}F\'fcr SBG25FL{\strike -ZZ}\u45?K1\par}",
        rb"{\rtf1\ansi\fromhtml1{\*\htmltag64 <p>}\htmlrtf x\htmlrtf0 F\'fcr SBG25FL"
        rb"{\*\htmltag84 <s>}-ZZ{\*\htmltag92 </s>}-K1}",
    ],
    ids=["own", "wrapped HTML"],
)
def test_an_rtf_body_shows_the_strike_out(rtf):
    content = compound_file(outlook_message(text="Für SBG25FL-ZZ-K1", rtf=rtf))
    assert cells(content) == [["Für SBG25FL-ZZ-K1"]]
    assert marked(content) == {"Für SBG25FL-ZZ-K1": "struck -ZZ"}


@pytest.mark.parametrize(
    ("charset", "encoding", "text"),
    [(129, "cp949", "4개 똠"), (204, "cp1251", "4 шт"), (238, "cp1250", "4 sztuk łoże")],
)
def test_an_rtf_body_is_read_in_the_code_page_of_each_font(charset, encoding, text):
    escaped = b"".join(b"%c" % b if b < 128 else rb"\'%02x" % b for b in text.encode(encoding))
    fonts = rb"{\fonttbl{\f0\fcharset0 Arial;}{\f1\fcharset%d Other;}}" % charset
    rtf = rb"{\rtf1\ansi\ansicpg1252\deff0%s{\f1 %s} f\'fcr\par}" % (fonts, escaped)
    assert cells(compound_file(outlook_message(rtf=rtf))) == [[f"{text} für"]]


def test_the_headers_that_a_bounce_returns_are_no_damaged_mail():
    bounce = (
        b"MIME-Version: 1.0\nContent-Type: multipart/report; boundary=b\n\n"
        b"--b\nContent-Type: text/plain\n\nNot delivered\n"
        b"--b\nContent-Type: text/rfc822-headers\n\n"
        b"MIME-Version: 1.0\nContent-Type: multipart/mixed; boundary=gone\n\n--b--\n"
    )
    assert cells(bounce) == [["Not delivered"]]
    assert not unread(bounce)


def test_a_table_in_an_rtf_body():
    rtf = rb"{\rtf1\trowd\pard\intbl a\cell\cell b\cell\row\pard c\par}"
    assert cells(compound_file(outlook_message(rtf=rtf))) == [["a", "", "b"], ["c"]]


def test_the_example_of_ms_oxrtfcp():
    packed = bytes.fromhex(
        "2d0000002b0000004c5a4675f1c5c7a703000a00726370673132354232"
        "0af32068656c090020627705b06c647d0a800fa0"
    )
    assert decompress_rtf(packed) == b"{\\rtf1\\ansi\\ansicpg1252\\pard hello world}\r\n"
