"""A file that says it is PDF/A has none of the known faults. Checked on the PDF's objects."""

import base64
import io
import subprocess
import sys

import httpx
import pypdf
import pypdfium2
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.ttLib import newTable
from fontTools.ttLib.tables._g_l_y_f import Glyph
from fontTools.ttLib.tables.sbixGlyph import Glyph as PictureGlyph
from fontTools.ttLib.tables.sbixStrike import Strike
from PIL import Image

from railcode import datasheet

NO_FONT = "\U0010fffd"


def is_claimed(pdf):
    metadata = pypdf.PdfReader(io.BytesIO(pdf), strict=True).root_object["/Metadata"].get_data()
    assert b"<dc:title>" in metadata
    return b"pdfaid:part" in metadata or b"pdfaid:conformance" in metadata


def pictures_in(pdf):
    """Every image object, masks included, once each has been checked."""
    reader = pypdf.PdfReader(io.BytesIO(pdf))
    objects = (reader.get_object(number) for number in range(1, reader.trailer["/Size"]))
    found = [
        each for each in objects if isinstance(each, dict) and each.get("/Subtype") == "/Image"
    ]
    for each in found:
        assert each["/Interpolate"].value is False
        assert each["/ColorSpace"] in ("/DeviceRGB", "/DeviceGray")
    return found


def encoded(kind, mode, colour, **options):
    picture = io.BytesIO()
    Image.new(mode, (40, 20), colour).save(picture, kind, **options)
    return picture.getvalue()


def uri(data, media_type="image/png"):
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


def as_logo(write, picture):
    write("logo", picture)
    return {"brand": write("brand.toml", 'logo = "logo"')}


def in_an_svg_logo(write, picture):
    image = f'<image href="{uri(picture)}" width="40" height="20"/>'
    return as_logo(
        write, f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 20">{image}</svg>'
    )


def in_a_template(write, picture):
    return {"templates": write("own/header.html", f'<img src="{uri(picture)}">').parent}


@pytest.mark.parametrize("placed", [as_logo, in_an_svg_logo, in_a_template])
@pytest.mark.parametrize(
    ("picture", "colour"),
    [
        pytest.param(encoded("PNG", "RGBA", (10, 20, 30, 200)), (10, 20, 30), id="PNG"),
        pytest.param(encoded("JPEG", "RGB", (200, 0, 0)), (200, 0, 0), id="JPEG"),
        pytest.param(encoded("JPEG", "CMYK", (255, 0, 0, 0)), (0, 255, 255), id="CMYK"),
        pytest.param(encoded("PNG", "I;16", 0x4000), (64, 64, 64), id="16-bit"),
        pytest.param(encoded("PNG", "I;16", 0x4000, transparency=0), (64, 64, 64), id="16-bit-key"),
    ],
)
def test_a_picture_is_converted_and_keeps_its_colour(write, caplog, placed, picture, colour):
    pdf = datasheet("GA2D", **placed(write, picture))
    shown = pictures_in(pdf)[0].decode_as_image().convert("RGB").getpixel((5, 5))
    assert shown == pytest.approx(colour, abs=3)
    assert (is_claimed(pdf), caplog.text) == (True, "")


def colour_font(write):
    """Templates with a font whose rocket is a PNG picture, as in an emoji font."""
    builder, names = FontBuilder(1000), [".notdef", "rocket"]
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap({ord("🚀"): "rocket"})
    builder.setupGlyf({name: Glyph() for name in names})
    builder.setupHorizontalMetrics(dict.fromkeys(names, (1000, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Rockets", "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    strike, picture = Strike(ppem=20), encoded("PNG", "RGBA", (200, 0, 0, 255))
    strike.glyphs["rocket"] = PictureGlyph("rocket", graphicType="png ", imageData=picture)
    builder.font["sbix"] = newTable("sbix")
    builder.font["sbix"].strikes[20] = strike
    builder.save(font := io.BytesIO())
    face = f"@font-face {{ font-family: Rockets; src: url({uri(font.getvalue(), 'font/ttf')}) }}"
    return write("own/extra.css", face + " bdi { font-family: Rockets }").parent


def test_colour_emoji_keep_the_file_pdf_a(write):
    pdf = datasheet("GA2D", customer="🚀", templates=colour_font(write))
    assert len(pictures_in(pdf)) == 2  # the rocket and its mask
    assert is_claimed(pdf)


@pytest.mark.weasyprint_warns
def test_a_character_with_no_font_drops_the_claim_and_loses_no_text(caplog):
    pdf = datasheet("GA2D", customer=f"A{NO_FONT}")
    assert not is_claimed(pdf)
    assert f"A{NO_FONT}" in pypdfium2.PdfDocument(pdf)[0].get_textpage().get_text_bounded()
    [told] = [record.getMessage() for record in caplog.records if record.name == "railcode"]
    assert "GA2D datasheet is a plain PDF and not PDF/A" in told
    assert "U+10FFFD" in told
    assert is_claimed(datasheet("GA2D"))


@pytest.mark.parametrize(
    "style",
    [
        "h1 { color: device-cmyk(1 0 0 0) }",
        "h1 { border: 1mm solid device-cmyk(1 0 0 0) }",
    ],
)
def test_a_cmyk_colour_drops_the_claim(write, caplog, style):
    assert not is_claimed(datasheet("GA2D", templates=write("own/extra.css", style).parent))
    assert "not sRGB" in caplog.text


def test_one_failing_sheet_drops_the_claim_of_a_bound_file(write, tmp_path):
    footer = f'<footer>{{{{ "{NO_FONT}" if sheet.spec.code == "RC45" else "" }}}}</footer>'
    options = ["--templates", write("own/footer.html", footer).parent, "-o", tmp_path / "all.pdf"]
    command = [sys.executable, "-m", "railcode", "datasheet", "RC30", "RC45", "RC55", *options]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert not is_claimed((tmp_path / "all.pdf").read_bytes())
    assert "RC45 datasheet is a plain PDF" in run.stderr
    assert "The bound file is not PDF/A, since its sheet RC45 is not." in run.stderr


def test_over_http_the_headers_say_so(address):
    sound, plain = (
        httpx.post(f"{address}v1/datasheet", json=body, timeout=60, trust_env=False)
        for body in ({"code": "GA2D"}, {"code": "GA2D", "customer": NO_FONT})
    )
    assert (sound.headers["Railcode-Conformance"], is_claimed(sound.content)) == ("PDF/A-3b", True)
    assert "Railcode-Warning" not in sound.headers
    assert (plain.headers["Railcode-Conformance"], is_claimed(plain.content)) == ("none", False)
    assert "U+10FFFD" in plain.headers["Railcode-Warning"]
