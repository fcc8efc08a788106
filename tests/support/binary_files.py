"""The smallest files of the binary formats, written from their specifications."""

import io
import struct
import zipfile
import zlib
from xml.sax.saxutils import escape

RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"


def zipped(members):
    """Return a zip archive, from a dict of names and contents."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def unzipped(content):
    """Return the contents of a zip archive by name."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def relations(*targets):
    """Return a .rels part. Each target is (type, path), and gets the id rId1, rId2 and so on."""
    each = "".join(
        f'<Relationship Id="rId{n}" Type="{RELATION}/{kind}" Target="{path}"/>'
        for n, (kind, path) in enumerate(targets, start=1)
    )
    space = "http://schemas.openxmlformats.org/package/2006/relationships"
    return f'<Relationships xmlns="{space}">{each}</Relationships>'


def content_types(part, kind):
    """Return the [Content_Types].xml of a package whose main part is of this kind."""
    return (
        '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">'
        '<Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Override PartName="/{part}" ContentType="application/vnd.{kind}"/></Types>'
    )


def png(width, height):
    """Return a black picture of this size in pixels."""

    def chunk(kind, data):
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0))
    pixels = chunk(b"IDAT", zlib.compress(bytes((width + 1) * height)))
    return b"\x89PNG\r\n\x1a\n" + header + pixels + chunk(b"IEND", b"")


def word_run(text, properties=""):
    """Return the XML of a run of text in a Word document."""
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def docx(body, related=()):
    """Return a .docx with this body. `related` holds (type, path, content) of further parts."""
    main = "openxmlformats-officedocument.wordprocessingml.document.main+xml"
    return zipped(
        {
            "[Content_Types].xml": content_types("word/document.xml", main),
            "_rels/.rels": relations(("officeDocument", "word/document.xml")),
            "word/document.xml": f'<w:document xmlns:w="{WORD}" xmlns:r="{RELATION}">'
            f"<w:body>{body}</w:body></w:document>",
            "word/_rels/document.xml.rels": relations(*(each[:2] for each in related)),
        }
        | {f"word/{path}": content for _, path, content in related}
    )


def xlsb_record(kind, data=b""):
    """Return one xlsb record: its type, its length and its data."""

    def number(value):
        return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + number(value >> 7)

    return number(kind) + number(len(data)) + data


def xlsb_text(text):
    """Return an xlsb string: its length, and then UTF-16."""
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def xlsb(rows, hidden_rows=(), struck_rows=()):
    """Return an .xlsb with one sheet of these rows."""
    record, cells = xlsb_record, b""
    for r, row in enumerate(rows):
        flags = 0x1000 if r in hidden_rows else 0
        cells += record(0, struct.pack("<IIHHBI", r, 0, 300, flags, 0, 0))
        for c, value in enumerate(row):
            place = struct.pack("<II", c, r in struck_rows)
            if isinstance(value, str):
                cells += record(6, place + xlsb_text(value))
            elif value is not None:
                cells += record(5, place + struct.pack("<d", value))
    sheet = record(129) + record(148, bytes(16)) + record(145) + cells + record(146) + record(130)
    entry = record(156, struct.pack("<II", 0, 1) + xlsb_text("rId1") + xlsb_text("Order"))
    book = record(131) + record(143) + entry + record(144) + record(157, bytes(26)) + record(132)
    fonts = [record(43, struct.pack("<HH", 220, flags) + bytes(21)) for flags in (0, 8)]
    looks = [record(47, struct.pack("<HHH", 0, 0, font) + bytes(10)) for font in (0, 1)]
    styles = [record(278), record(611, struct.pack("<I", 2)), *fonts, record(612)]
    styles += [record(617, struct.pack("<I", 2)), *looks, record(618), record(279)]
    main = "ms-excel.sheet.binary.macroEnabled.main"
    return zipped(
        {
            "[Content_Types].xml": content_types("xl/workbook.bin", main),
            "_rels/.rels": relations(("officeDocument", "xl/workbook.bin")),
            "xl/workbook.bin": book,
            "xl/_rels/workbook.bin.rels": relations(
                ("worksheet", "worksheets/sheet1.bin"), ("styles", "styles.bin")
            ),
            "xl/worksheets/sheet1.bin": sheet,
            "xl/styles.bin": b"".join(styles),
        }
    )


def compound_file(tree):
    """Return an OLE file of version 3. In the tree, a dict is a storage and bytes are a stream."""
    free, end = 0xFFFFFFFF, 0xFFFFFFFE
    sectors, small_sectors, table, small_table = bytearray(), bytearray(), [], []

    def stored(data, area=sectors, chain=table, size=512):
        first, count = len(chain), -(-len(data) // size)
        area += data.ljust(count * size, b"\0")
        chain += [*range(first + 1, first + count), end] if count else []
        return first if count else end

    entries = [{"name": "Root Entry", "kind": 5}]

    def add(parent, children):
        holder, link = parent, "child"
        for name in sorted(children, key=lambda name: (len(name), name.upper())):
            holder[link], content = len(entries), children[name]
            holder, link = {"name": name, "kind": 1}, "right"
            entries.append(holder)
            if isinstance(content, dict):
                add(holder, content)
            else:
                where = (small_sectors, small_table, 64) if len(content) < 4096 else ()
                holder |= {"kind": 2, "size": len(content), "start": stored(content, *where)}

    def numbers(values, count):
        return struct.pack(f"<{count}I", *values, *[free] * (count - len(values)))

    def packed(entry):
        name = (entry["name"] + "\0").encode("utf-16-le")
        links = (free, entry.get("right", free), entry.get("child", free))
        place = (entry.get("start", 0), entry.get("size", 0))
        return struct.pack("<64sHBB3I36xIQ", name, len(name), entry["kind"], 1, *links, *place)

    add(entries[0], tree)
    entries[0] |= {"start": stored(bytes(small_sectors)), "size": len(small_sectors)}
    small_count = -(-len(small_table) // 128)
    small_start = stored(numbers(small_table, small_count * 128))
    directory = stored(b"".join(map(packed, entries)))
    count = -(-len(table) // 127)
    places = range(len(table), len(table) + count)
    header = struct.pack("<8s16x5H6x", bytes.fromhex("d0cf11e0a1b11ae1"), 62, 3, 0xFFFE, 9, 6)
    header += numbers([0, count, directory, 0, 4096, small_start, small_count, end, 0], 9)
    allocation = numbers([*table, *[0xFFFFFFFD] * count], count * 128)
    return header + numbers(places, 109) + sectors + allocation


def outlook_message(subject="", text=None, html=None, rtf=None, attachments=()):
    """Return the tree of a .msg. An attachment is (name, bytes), or (name, another such tree)."""
    wide = "utf-16-le"
    tree = {"__properties_version1.0": bytes(32), "__substg1.0_0037001F": subject.encode(wide)}
    if text is not None:
        tree["__substg1.0_1000001F"] = text.encode(wide)
    if html is not None:
        tree["__substg1.0_10130102"] = html.encode()
    if rtf is not None:
        header = struct.pack("<II4sI", len(rtf) + 12, len(rtf), b"MELA", 0)
        tree["__substg1.0_10090102"] = header + rtf
    for number, (name, content) in enumerate(attachments):
        kind = "000D" if isinstance(content, dict) else "0102"
        tree[f"__attach_version1.0_#{number:08X}"] = {
            "__substg1.0_3707001F": name.encode(wide),
            f"__substg1.0_3701{kind}": content,
        }
    return tree


def pdf_words(x, y, text):
    """Return the commands that paint text in 10-point Courier, 6 points to a character."""
    return f"BT /F1 10 Tf {x:.1f} {y:.1f} Td <{text.encode('cp1252', 'replace').hex()}> Tj ET\n"


def pdf_rule(x0, y0, x1, y1):
    """Return the commands that draw a line between two points."""
    return f"{x0} {y0} m {x1} {y1} l S\n"


def pdf_picture(x, y, width, height):
    """Return the commands that show a picture at this position and size."""
    return f"q {width} 0 0 {height} {x} {y} cm /Picture Do Q\n"


def pdf(pages, page_keys="", catalog_keys="", more=()):
    """Return a PDF of A4 pages from their content. The objects in `more` are numbered from 6."""

    def stream(data, keys=""):
        packed = zlib.compress(data.encode("latin-1")).decode("latin-1")
        return f"<<{keys}/Filter/FlateDecode/Length {len(packed)}>>stream\n{packed}\nendstream"

    first = 6 + len(more)
    kids = " ".join(f"{first + 2 * n} 0 R" for n in range(len(pages)))
    objects = [
        f"<</Type/Catalog/Pages 2 0 R{catalog_keys}>>",
        f"<</Type/Pages/Count {len(pages)}/Kids[{kids}]>>",
        "<</Type/Font/Subtype/Type1/BaseFont/Courier/Encoding/WinAnsiEncoding>>",
        stream("\x80", "/Subtype/Image/Width 1/Height 1/ColorSpace/DeviceGray/BitsPerComponent 8"),
        "<</Type/Font/Subtype/Type0/BaseFont/X/Encoding/Identity-H"
        "/DescendantFonts[<</Type/Font/Subtype/CIDFontType2/BaseFont/X>>]>>",
        *(stream(each.decode("latin-1")) if isinstance(each, bytes) else each for each in more),
    ]
    resources = "/Resources<</Font<</F1 3 0 R/Unmapped 5 0 R>>/XObject<</Picture 4 0 R>>>>"
    for content in pages:
        keys = f"/MediaBox[0 0 595 842]{resources}/Contents {len(objects) + 2} 0 R{page_keys}"
        objects += [f"<</Type/Page/Parent 2 0 R{keys}>>", stream(content)]
    out, places = "%PDF-1.7\n", ""
    for number, each in enumerate(objects, start=1):
        places += f"{len(out):010} 00000 n \n"
        out += f"{number} 0 obj\n{each}\nendobj\n"
    size = len(objects) + 1
    trailer = f"trailer\n<</Size {size}/Root 1 0 R>>\nstartxref\n{len(out)}\n%%EOF\n"
    return f"{out}xref\n0 {size}\n0000000000 65535 f \n{places}{trailer}".encode("latin-1")
