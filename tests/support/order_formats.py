"""One order, written into every format with seeded wrapping, encoding and noise.

`FORMATS[name](lines, rng)` gives a file's bytes. A line is (code, quantity, noise): an int or
None for the quantity, and any words with no code in them for the noise.
"""

import csv
import io
import json
import re
import textwrap
from email.message import EmailMessage
from xml.sax.saxutils import escape, quoteattr

import xlsxwriter
import xlwt

from support import binary_files as binary

HEADERS = [
    ("Pos", "Item", "Description", "Qty", "Price"),
    ("Pos.", "Artikel", "Bezeichnung", "Menge", "Preis"),
    ("Rad", "Artikel", "Benämning", "Antal", "Pris"),
    ("Lp.", "Indeks", "Nazwa", "Ilość", "Cena"),
    ("번호", "품번", "품명", "수량", "단가"),
]
WESTERN_HEADERS = HEADERS[:3]
PRICE = 310.5
ODF = "urn:oasis:names:tc:opendocument:xmlns"


def table(lines, rng, headers=HEADERS):
    """Return a header and a row for each line, with the columns in a random order."""
    order = rng.choice([(0, 1, 2, 3, 4), (0, 3, 1, 2, 4), (0, 2, 1, 3, 4), (1, 3), (3, 1, 2)])
    rows = [(10 * n, code, noise, count, PRICE) for n, (code, count, noise) in enumerate(lines, 1)]
    return [[row[index] for index in order] for row in (rng.choice(headers), *rows)]


def texts(rows):
    """Convert each cell of the rows to a string."""
    return [["" if cell is None else str(cell) for cell in row] for row in rows]


def encoded(text, rng):
    """Encode the text in a random encoding that has all its characters."""
    choices = ["utf-8", "utf-8-sig", "utf-16", "cp1252", "cp1250", "cp1251", "cp1254", "cp949"]
    fitting = [name for name in choices if text.encode(name, "replace").decode(name) == text]
    return text.encode(rng.choice(fitting))


def wrapped(text, width, rng):
    """Break the text into lines as a narrow cell does: at spaces and hyphens, or anywhere."""
    if rng.random() < 0.3:
        return [text[start : start + width].strip() for start in range(0, len(text), width)]
    rows = [""]
    for piece in re.findall(rf"[^- ]{{1,{width - 1}}}[- ]?|[- ]", text):
        if len((rows[-1] + piece).rstrip()) > width:
            rows.append("")
        rows[-1] += piece
    return [row.strip() for row in rows]


def sentences(lines, rng):
    """Yield each order line as running text, with its quantity in a random form."""
    forms = ["{count} x {code}", "{code}  {count} pcs", "{count} Stk {code}", "{code} *{count}"]
    for code, count, noise in lines:
        said = code if count is None else rng.choice(forms).format(code=code, count=count)
        yield f"{said}  ({noise})" if noise else said


def letter(lines, rng):
    """Return the order as the text of a mail."""
    return "\n".join(["Hello,", "", "please send:", *sentences(lines, rng), "", "Thanks, Kim", ""])


def as_text(lines, rng):
    return encoded(letter(lines, rng).replace("\n", rng.choice(["\n", "\r\n"])), rng)


def as_wrapped_text(lines, rng):
    width = rng.randint(16, 40)
    rows = (row for said in sentences(lines, rng) for row in wrapped(said, width, rng))
    return encoded("\n".join(rows), rng)


def as_csv(lines, rng):
    out = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(out, delimiter=rng.choice(",;\t|"), quoting=quoting).writerows(table(lines, rng))
    return encoded(out.getvalue(), rng)


def page(lines, rng):
    """Return the order as an HTML table, with markup in the middle of each cell."""

    def cell(text):
        cut = rng.randint(0, len(text))
        between = rng.choice(["", "<wbr>", "<span></span>", "<!-- -->"])
        return f"<td>{escape(text[:cut])}{between}<b>{escape(text[cut:])}</b></td>"

    rows = [f"<tr>{''.join(map(cell, row))}</tr>" for row in texts(table(lines, rng))]
    start = rng.choice(["<!DOCTYPE html><html><body>", "<h2>Order</h2>", "<!-- export -->", ""])
    return start + "<table>" + rng.choice(["", "\n"]).join(rows) + "</table>"


def as_html(lines, rng):
    return encoded(page(lines, rng), rng)


def records(lines):
    """Return the order as a list of dicts."""
    return [
        {"line": 10 * n, "item": code, "text": noise, "quantity": count, "price": PRICE}
        for n, (code, count, noise) in enumerate(lines, start=1)
    ]


def as_json(lines, rng):
    whole = rng.choice([records(lines), {"id": 17, "lines": records(lines)}, table(lines, rng)])
    return json.dumps(whole, indent=rng.choice([None, 1]), ensure_ascii=rng.random() < 0.5).encode()


def as_json_lines(lines, rng):
    return "".join(json.dumps(record) + "\n" for record in records(lines)).encode()


def as_xlsx(lines, rng):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "strings_to_formulas": False}) as book:
        sheet, top, left = book.add_worksheet("Order"), rng.randint(0, 3), rng.randint(0, 2)
        for number, row in enumerate(table(lines, rng), start=top):
            sheet.write_row(number, left, row)
    return out.getvalue()


def as_strict_xlsx(lines, rng):
    def strict(part):
        space = rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006"
        return re.sub(space, rb"purl.oclc.org/ooxml/\1", part)

    parts = binary.unzipped(as_xlsx(lines, rng))
    return binary.zipped({name: strict(part) for name, part in parts.items()})


def as_xlsb(lines, rng):
    return binary.xlsb(table(lines, rng))


def as_xls(lines, rng):
    book, out = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Order")
    for r, row in enumerate(table(lines, rng)):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    book.save(out)
    return out.getvalue()


def ods(rows, styles=""):
    """Return an .ods file with one sheet, from the XML of its rows."""
    names = ("office", "table", "text", "style", "draw")
    spaces = " ".join(f'xmlns:{name}="{ODF}:{name}:1.0"' for name in names)
    content = (
        f"<office:document-content {spaces}><office:automatic-styles>{styles}"
        "</office:automatic-styles><office:body><office:spreadsheet>"
        f'<table:table table:name="Order">{rows}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return binary.zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "content.xml": content,
            "META-INF/manifest.xml": f'<manifest:manifest xmlns:manifest="{ODF}:manifest:1.0"/>',
        }
    )


def as_ods(lines, rng):
    def cell(value):
        if value is None:
            return "<table:table-cell/>"
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        text = f"<text:p>{escape(str(value))}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{text}</table:table-cell>"

    rows = ("".join(map(cell, row)) for row in table(lines, rng))
    return ods("".join(f"<table:table-row>{row}</table:table-row>" for row in rows))


def xml(body, rng, doctype=""):
    """Return an XML file with this body, in a random encoding."""
    encoding = rng.choice(["UTF-8", "UTF-16", "ISO-8859-1", "windows-1250", "EUC-KR"])
    body = body.replace("><", ">\n<") if rng.random() < 0.5 else body
    text = f'<?xml version="1.0" encoding="{encoding}"?>{doctype}{body}'
    return text.encode(encoding, "xmlcharrefreplace")


def element(name, value):
    """Return an XML element with the value, or nothing for an empty value."""
    return "" if value in (None, "") else f"<{name}>{escape(str(value))}</{name}>"


def as_spreadsheetml(lines, rng):
    def cell(value):
        kind = "Number" if isinstance(value, int | float) else "String"
        data = f'<Data ss:Type="{kind}">{escape(str(value))}</Data>'
        return "<Cell/>" if value in (None, "") else f"<Cell>{data}</Cell>"

    rows = "".join(f"<Row>{''.join(map(cell, row))}</Row>" for row in table(lines, rng))
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    sheet = f'<Worksheet ss:Name="Order"><Table>{rows}</Table></Worksheet>'
    return xml(f'<Workbook xmlns="{space}" xmlns:ss="{space}">{sheet}</Workbook>', rng)


def as_ubl(lines, rng):
    items = "".join(
        f"<a:OrderLine><a:LineItem><b:ID>{n}</b:ID>{element('b:Quantity', count)}"
        f"<a:Price><b:PriceAmount>{PRICE}</b:PriceAmount><b:BaseQuantity>100</b:BaseQuantity>"
        f"</a:Price><a:Item>{element('b:Description', noise)}<a:SellersItemIdentification>"
        f"{element('b:ID', code)}</a:SellersItemIdentification></a:Item></a:LineItem></a:OrderLine>"
        for n, (code, count, noise) in enumerate(lines, start=1)
    )
    return xml(f'<Order xmlns:a="urn:a" xmlns:b="urn:b"><b:ID>17</b:ID>{items}</Order>', rng)


def as_cxml(lines, rng):
    items = "".join(
        f'<ItemOut lineNumber="{n}" quantity="{"" if count is None else count}"><ItemID>'
        f"{element('SupplierPartID', code)}</ItemID><ItemDetail>{element('Description', noise)}"
        "</ItemDetail></ItemOut>"
        for n, (code, count, noise) in enumerate(lines, start=1)
    )
    body = f'<cXML payloadID="1"><Request><OrderRequest>{items}</OrderRequest></Request></cXML>'
    return xml(body, rng, '<!DOCTYPE cXML SYSTEM "cXML.dtd">')


def as_idoc_xml(lines, rng):
    items = "".join(
        f'<E1EDP01 SEGMENT="1"><POSEX>{n}0</POSEX>'
        f"{'' if count is None else element('MENGE', f'{count}.000')}<E1EDP19><QUALF>002</QUALF>"
        f"{element('IDTNR', code)}{element('KTEXT', noise)}</E1EDP19></E1EDP01>"
        for n, (code, count, noise) in enumerate(lines, start=1)
    )
    control = "<EDI_DC40><MESTYP>ORDERS</MESTYP></EDI_DC40>"
    return xml(f'<ORDERS05><IDOC BEGIN="1">{control}{items}</IDOC></ORDERS05>', rng)


def as_opentrans(lines, rng):
    items = "".join(
        f"<ORDER_ITEM><LINE_ITEM_ID>{n}</LINE_ITEM_ID><PRODUCT_ID>{element('SUPPLIER_PID', code)}"
        f"{element('DESCRIPTION_SHORT', noise)}</PRODUCT_ID>{element('QUANTITY', count)}"
        "</ORDER_ITEM>"
        for n, (code, count, noise) in enumerate(lines, start=1)
    )
    return xml(f'<ORDER version="2.1"><ORDER_ITEM_LIST>{items}</ORDER_ITEM_LIST></ORDER>', rng)


def as_other_xml(lines, rng):
    as_attributes = rng.random() < 0.5

    def item(record):
        given = {key: value for key, value in record.items() if value is not None}
        if as_attributes:
            return f"<Entry {' '.join(f'{k}={quoteattr(str(v))}' for k, v in given.items())}/>"
        return f"<Entry>{''.join(element(*pair) for pair in given.items())}</Entry>"

    return xml(f"<Export><Id>17</Id>{''.join(map(item, records(lines)))}</Export>", rng)


def folded(segments, terminator, rng):
    """Join EDI segments, either one to a line or cut into lines of a fixed width."""
    if rng.random() < 0.5:
        return "".join(segment + terminator + "\r\n" for segment in segments)
    text, width = "".join(segment + terminator for segment in segments), rng.choice([80, 128, 9999])
    return "\n".join(text[start : start + width] for start in range(0, len(text), width))


def as_edifact(lines, rng):
    component, data, release, end = rng.choice([":+?'", ":+?'", "|*\\~"])

    def segment(*elements):
        def escaped(text):
            return re.sub(
                f"([{re.escape(component + data + release + end)}])", lambda m: release + m[1], text
            )

        return data.join(component.join(map(escaped, each.split("\t"))) for each in elements)

    segments = [f"UNA{component}{data}.{release} ", segment("UNB", "UNOC\t3", "A", "B")]
    segments += [segment("UNH", "1", "ORDERS\tD\t96A\tUN"), segment("BGM", "220", "17")]
    for n, (code, count, noise) in enumerate(lines, start=1):
        if len(code) <= 35 and rng.random() < 0.6:
            segments.append(segment("LIN", str(n), "", f"{code}\tSA"))
        else:
            text = f"{rng.choice(['', 'Linear guide as drawn, '])}{code}"
            segments.append(segment("LIN", str(n)))
            segments.append(segment("IMD", "F", "", f"\t\t\t{text[:35]}\t{text[35:]}"))
        segments += [] if count is None else [segment("QTY", f"21\t{count}\tPCE")]
        segments += [segment("FTX", "AAI", "", "", noise), segment("PRI", f"AAA\t{PRICE}")]
    segments += [segment("UNS", "S"), segment("UNT", "9", "1"), segment("UNZ", "1", "1")]
    return folded(segments, end, rng).encode("latin-1", "replace")


def as_x12(lines, rng):
    data, end = rng.choice(["*~", "|~", "^!"])
    blank, sender = " " * 10, "A".ljust(15)
    control = ["261220", "1000", "U", "00401", "000000001", "0", "P", ">"]
    segments = [["ISA", "00", blank, "00", blank, "ZZ", sender, "ZZ", sender, *control]]
    segments += [["ST", "850", "0001"], ["BEG", "00", "SA", "17"]]
    for n, (code, count, noise) in enumerate(lines, start=1):
        amount = "" if count is None else str(count)
        segments.append(["PO1", str(n), amount, "EA", str(PRICE), "", "VP", code, "BP", "4711"])
        segments.append(["PID", "F", "", "", "", noise.replace(data, " ").replace(end, " ")])
    segments += [["CTT", str(len(lines))], ["SE", "9", "0001"]]
    return folded([data.join(each) for each in segments], end, rng).encode()


def as_flat_idoc(lines, rng):
    rows = [f"{'EDI_DC40  1000000000000000017':39}{'ORDERS05':60}ORDERS"]

    def add(name, parent, data):
        rows.append(f"{name:30}100{17:016}{len(rows):06}{parent:06}02{data}")

    for n, (code, count, noise) in enumerate(lines, start=1):
        item, amount = len(rows), "" if count is None else f"{count}.000"
        add("E2EDP01008", 0, f"{10 * n:06}0010 {amount:15}PCE")
        add(
            "E2EDP19003",
            item,
            f"002{code:35}{noise}" if len(code) <= 35 else f"001{4711:<35}{code}",
        )
    return encoded("\n".join(rows), rng)


def as_docx(lines, rng):
    def paragraph(text):
        cut = rng.randint(0, len(text))
        return f"<w:p>{binary.word_run(text[:cut])}{binary.word_run(text[cut:], '<w:b/>')}</w:p>"

    if rng.random() < 0.5:
        return binary.docx("".join(map(paragraph, letter(lines, rng).splitlines())))
    rows = (
        "".join(f"<w:tc>{paragraph(c)}</w:tc>" for c in row) for row in texts(table(lines, rng))
    )
    return binary.docx(f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in rows)}</w:tbl>")


def as_pdf(lines, rng):
    """Draw a table over one or more pages, with random borders and vertical alignment."""
    header, *rows = texts(table(lines, rng, WESTERN_HEADERS))
    is_ruled, sink, repeats_header = (
        rng.random() < 0.5,
        rng.choice([0, 0, 0.5, 1]),
        rng.random() < 0.5,
    )
    longest = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    widths = [min(length, rng.randint(12, 24)) for length in longest]
    edges = [30 + sum(6 * width + 14 for width in widths[:n]) for n in range(len(widths) + 1)]
    pages, top, foot = [binary.pdf_words(30, 800, "Purchase order 17")], 760, rng.choice([60, 640])

    def draw(row):
        cells = [wrapped(text, width, rng) for text, width in zip(row, widths, strict=True)]
        most = max(map(len, cells))
        bottom = top - 12 * most - 6
        for left, cell in zip(edges, cells, strict=False):
            for n, text in enumerate(cell):
                y = top - 12 * (1 + n + sink * (most - len(cell)))
                pages[-1] += binary.pdf_words(left + 4, y, text)
        if is_ruled:
            pages[-1] += "".join(binary.pdf_rule(x, top, x, bottom) for x in edges)
            pages[-1] += "".join(binary.pdf_rule(30, y, edges[-1], y) for y in (top, bottom))
        return bottom

    top = draw(header)
    for row in rows:
        if top < foot:
            pages[-1] += binary.pdf_words(270, 20, f"Page {len(pages)}")
            pages.append("")
            top = 800
            top = draw(header) if repeats_header else top
        top = draw(row)
    return binary.pdf(pages)


def attachment(lines, rng):
    """Return the name and the bytes of the order in a random format."""
    name = rng.choice(["csv", "xlsx", "pdf", "docx", "ubl"])
    return f"order.{name}", FORMATS[name](lines, rng)


def mail(subject="Order 17"):
    """Return a mail that has only its headers."""
    message = EmailMessage()
    message["From"], message["To"], message["Subject"] = "a@example.com", "b@example.com", subject
    return message


def as_eml(lines, rng):
    message, transfer = mail(), rng.choice(["quoted-printable", "base64", "8bit"])
    text, kind = letter(lines, rng), rng.choice(["plain", "flowed", "pair"])
    if kind == "flowed":
        rows = (textwrap.wrap(row, 20, drop_whitespace=False) for row in text.splitlines())
        text = "\n".join(" \n".join(re.sub("^ ", "  ", each) for each in row) for row in rows)
    flowed = {"format": "flowed", "delsp": "yes"} if kind == "flowed" else {}
    message.set_content(text, cte=transfer, params=flowed)
    if kind == "pair":
        message.add_alternative(page(lines, rng), subtype="html", cte=transfer)
        message.get_payload(1).add_related(binary.png(120, 40), "image", "png", cid="<a@b>")
    return message.as_bytes()


def as_eml_with_attachment(lines, rng):
    message, (name, content) = mail(), attachment(lines, rng)
    message.set_content("Our order is attached.")
    message.add_attachment(content, "application", "octet-stream", filename=name)
    if rng.random() < 0.3:
        forwarded, message = message, mail("Fwd: Order 17")
        message.set_content("See below.")
        message.add_attachment(forwarded)
    return message.as_bytes()


def as_mhtml(lines, rng):
    message = EmailMessage()
    message.set_content(page(lines, rng), subtype="html", cte="quoted-printable")
    message.add_related("td { color: black }", subtype="css")
    return message.as_bytes()


def as_msg(lines, rng):
    text = letter(lines, rng)
    escaped = re.sub(r"[^ -z\n]|\\", lambda match: f"\\u{ord(match[0])}?", text)
    rtf = ("{\\rtf1\\ansi " + escaped.replace("\n", "\\par\n") + "}").encode()
    inner = binary.outlook_message("Order 17", text)
    body = rng.choice(
        [
            {"text": text},
            {"text": text, "html": page(lines, rng)},
            {"rtf": rtf},
            {"text": "Attached.", "attachments": [attachment(lines, rng)]},
            {"text": "See below.", "attachments": [("Order 17", inner)]},
        ]
    )
    return binary.compound_file(binary.outlook_message("Order 17", **body))


def as_zip(lines, rng):
    name, content = attachment(lines, rng)
    return binary.zipped({f"order/{name}": content, f"__MACOSX/order/._{name}": b"\0\5\26\7"})


FORMATS = {
    name.removeprefix("as_").replace("_", "-"): writer
    for name, writer in list(globals().items())
    if name.startswith("as_")
}
