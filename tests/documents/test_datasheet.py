import gc
import io
import json
import re
import tracemalloc

import pypdf
import pytest
from PIL import Image
from support import EXAMPLES, FULL, page_count, pdf_text
from support.layout import overflowing, pages_and_overflow

from railcode import InputError, InvalidCode, check, datasheet, decode, load_catalog
from railcode.documents.binding import bind
from railcode.documents.document import build_datasheet_document
from railcode.documents.page_setup import PageSetup
from railcode.documents.pdf import lay_out_pages
from railcode.documents.sheet import build_datasheet_content

BRAND = EXAMPLES / "brand" / "brand.toml"
ONE_OF_EACH_SHAPE = {(b.block_type or b.series): b.model for b in load_catalog().blocks}.values()
CROWDED = [
    ("SBG45SLL-N-DF-KK-12-K3-99000-P-FCR-12.25/77.75-XII", "sbc"),
    ("SBS45SLL-MF-KK-2-K3-9000-P-R-XII", "rollco"),
    ("SBI15HLS-HT-2-K2-3500-P-FCR-VIII", "sbc"),
    ("SBI65FLL-MF-KK-4-K3-10000-P-II", "sbc"),
    ("SBM09-1-K1-55-N", "sbc"),
]


@pytest.fixture(scope="module")
def full():
    return datasheet(FULL)


def test_the_figures_read_back(full):
    text = pdf_text(full)
    for expected in (
        *(FULL, "self-lubricating container", "14.2 kN", "25 kN", "220 N·m", "98.6 mm"),
        *("53 × 40 mm", "10 / 10 mm (assumed)", "to be confirmed", "0 to 284 N", "±0.1 mm"),
        *("14 × M6, from below", "13.7 / 9.21 / 6.86 N·m", "S3N", "SBG20FL-N-MF-ZZ-K1"),
        *("1.82 kg", "5.3 kg", "SBC general catalog", "Page 2 of 2", "W2 = 21.5"),
    ):
        assert expected in text


def test_it_is_a_small_pdf_a3_with_the_spec_attached(full):
    reader = pypdf.PdfReader(io.BytesIO(full))
    [[attached]] = reader.attachments.values()
    assert json.loads(attached) == json.loads(decode(FULL).model_dump_json())
    assert (reader.metadata.title, reader.root_object["/Lang"]) == (f"{FULL} datasheet", "en")
    assert b'pdfaid:part="3"' in reader.root_object["/Metadata"].get_data()
    assert len(full) < 150_000


def test_only_the_packaged_typeface_is_used(full):
    pages = pypdf.PdfReader(io.BytesIO(full)).pages
    fonts = {
        font.get_object()["/BaseFont"] for p in pages for font in p["/Resources"]["/Font"].values()
    }
    assert all("Railcode" in name for name in fonts)


def test_options_that_were_not_ordered_are_not_mentioned():
    text = pdf_text(datasheet("SBG25SL-2-K1-820-N"))
    assert not re.findall(r"\b(?:MF|DF|ZZ|KK|DD|HT|K2|K3|Raydent|scraper|Warnings)\b", text)


@pytest.mark.parametrize(
    ("code", "present", "absent"),
    [
        ("SBG20FL-K1", "Block dimensions", "Rail dimensions"),
        ("SBG20-820L", "Rail dimensions", "Lubrication"),
        ("SBG20FL", "not an order code", "Preload force"),
        ("SH25A-70/420", "Stroke 350 mm", "Mounting"),
        ("ST15A-1000L", "11 mm", "Mass"),
        ("ST15A-1000L", "Material stainless steel", "±"),
        ("RC30", "Material hardened rubber", "stainless"),
        ("RC30", "14.2 mm", "Mass"),
        ("GA2D", "M6x0.75", "Drawings"),
        ("SBG65SLL-K1", "mass is uncertain", "Printed:"),
        ("SBM09-K1", "Material stainless steel", "Room to leave"),
        ("SBMW12-190L-B", "too long stands out of it and hits the block", "Block's reference"),
        ("SBM12-195L", "Material stainless steel", "too long"),
        ("SBG25-820L-B", "Rail's reference face the side with a line", "stainless"),
        ("SBI25FL-MF-K1", "47 × 29.7 × 7 mm", "Stands out"),
        ("SBI25FL-ZZ-K1", "Stands out N1 12 mm", "From the body"),
        ("SBG25FL-K1-DF", "Using DF in water", "syringe"),
        ("SH25A-70/420", "see the maker's drawing (mm): H1 = 35, P1 = 20,", "Catalog drawing"),
    ],
)
def test_each_kind_has_its_own_layout(code, present, absent):
    text = pdf_text(datasheet(code))
    assert present in text
    assert absent not in text


@pytest.mark.parametrize(
    ("code", "catalog"), [*((f"{m}-2-K2-1000-H-II", "sbc") for m in ONE_OF_EACH_SHAPE), *CROWDED]
)
def test_two_pages_and_no_overflow_on_the_smaller_paper(code, catalog):
    page_setup = PageSetup.from_options(
        "Customer name " * 7, "Reference " * 5, BRAND, paper="letter"
    )
    document = build_datasheet_document(check(code, catalog, allow_joints=True), page_setup)
    assert pages_and_overflow(document) == (2, [])


@pytest.mark.parametrize(
    "code", ["SBG25-820L", "SBI65-99000L-FCR", "SBG45-9001L-R-12.25/63.75", "SBMW15-1001L-B-FCR"]
)
def test_a_rail_takes_one_page(code):
    page_setup = PageSetup.from_options(
        "Customer name " * 7, "Reference " * 5, BRAND, paper="letter"
    )
    document = build_datasheet_document(check(code, allow_joints=True), page_setup)
    assert len(lay_out_pages(document.markup(), document.css()).pages) == 1


@pytest.mark.parametrize("code", ["SBI15SL-K1", "SBG25FL-K1", "SBG65FLL-K3", "SBM09-K1"])
def test_a_plain_block_takes_one_page(code):
    document = build_datasheet_document(check(code), PageSetup.from_options())
    assert pages_and_overflow(document) == (1, [])


@pytest.mark.parametrize(
    ("code", "label", "value"),
    [
        ("SBM09-K1", "Dynamic, 100 km", "1.1 kN"),  # from 1.4
        ("SBG15FL-K1", "Dynamic, 100 km", "6.61 kN"),  # from 8.33
        ("SBI65FLL-K1", "Dynamic, 100 km", "184.5 kN"),  # from 232.5
        ("SBG25-820L", "Mass", "2.5 kg"),  # from 3.1 kg/m
        ("SBI25-820L", "Mass", "2.5 kg"),  # from 3 kg/m
        ("SBM09-55L", "Mass", "0.018 kg"),  # from 0.32 kg/m
        ("SBI35FL-K3", "Preload force", "4760 to 5950 N"),
        ("SBMW09-K2", "Preload force", "98 to 147 N"),
    ],
)
def test_a_derived_figure_has_no_more_digits_than_its_source(code, label, value):
    sheet = build_datasheet_content(decode(code), ())
    rows = [*sheet.ratings, *(row for section in sheet.sections for row in section.rows)]
    assert {row.label: " ".join(row.value.split()) for row in rows}[label] == value


@pytest.mark.parametrize("model", ["SBS45SL", "SBS45SLL"])
def test_a_port_that_would_reach_into_the_rail_is_footnoted(model):
    sheet = build_datasheet_content(decode(model, "rollco"), ())
    [row] = [row for section in sheet.sections for row in section.rows if row.symbol == "T1"]
    assert "which SBC gives as 10 mm" in sheet.footnotes[int(row.notes) - 1]


def test_a_long_value_leaves_its_neighbours_labels_on_one_line():
    text = pypdf.PdfReader(io.BytesIO(datasheet("SBG25FL-ZZ-K1"))).pages[0].extract_text()
    assert any("Room to leave" in line and "Nmax" in line for line in text.splitlines())


@pytest.mark.parametrize(("model", "is_toleranced"), [("SBI25FL", True), ("SBI25FV", False)])
def test_a_flange_has_its_tolerance_where_one_is_printed(model, is_toleranced):
    rows = build_datasheet_content(decode(model), ()).sections[0].rows
    assert (
        next(row for row in rows if row.symbol == "T").value.endswith("± 1\u00a0mm")
        == is_toleranced
    )


def test_paper_sizes(full):
    sizes = [
        pypdf.PdfReader(io.BytesIO(p)).pages[0].mediabox[2:]
        for p in (full, datasheet("RC30", paper="Letter"))
    ]
    assert sizes == [pytest.approx([595.3, 841.9], abs=0.1), [612, 792]]


def test_users_text_stays_text():
    customer = '<img src="file:///x"> & {{ 7*7 }} Ωμέγα Завод\x00'
    assert customer[:-1] in pdf_text(datasheet("RC30", customer=customer))


@pytest.mark.parametrize("customer", ["W" * 160, "W" * 2000, "word " * 500, "line\n" * 12])
def test_a_long_customer_is_printed_whole_within_the_margins(customer):
    document = build_datasheet_document(check(FULL), PageSetup.from_options(customer))
    pdf = document.pdf()
    assert "".join(customer.split()) in "".join(pdf_text(pdf).split())
    assert (page_count(pdf), overflowing(document)) == (2, [])


def test_east_asian_text_keeps_the_file_small(caplog):
    customer = "株式会社山田精密 견적서"
    pdf = datasheet(FULL, customer=customer)
    if "no font" in caplog.text:
        caplog.clear()
        pytest.skip("this machine has no CJK font")
    assert customer.replace(" ", "") in pdf_text(pdf).replace(" ", "")
    assert len(pdf) < 150_000


@pytest.mark.weasyprint_warns
def test_text_with_no_font_is_reported(caplog):
    datasheet("RC30", customer="\U0010fffd")
    assert "some text has no font" in caplog.text


def test_the_same_input_gives_the_same_bytes(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    first = datasheet("SBG20FL-K1", brand=BRAND)
    datasheet("RC30", customer="Another")
    assert datasheet("SBG20FL-K1", brand=BRAND) == first
    assert "2023-11-14" in pdf_text(first)


@pytest.mark.parametrize(("kind", "mode"), [("PNG", "RGBA"), ("PNG", "P"), ("JPEG", "CMYK")])
def test_a_brand_with_a_picture(write, kind, mode):
    picture = io.BytesIO()
    Image.new(mode, (3000, 900)).save(picture, kind)
    write("logo", picture.getvalue())
    brand = write(
        "b.toml", 'name = "A & <B>"\naddress = "1 Road\\nTown"\nlogo = "logo"\nfooter = "Terms"'
    )
    pdf = datasheet("RC30", brand=brand)
    assert all(text in pdf_text(pdf) for text in ("A & <B>", "1 Road · Town", "Terms"))
    assert len(pypdf.PdfReader(io.BytesIO(pdf)).pages[0].images) == 1


@pytest.mark.parametrize(
    ("brand", "logo", "message"),
    [
        ('accent = "red;}"', "", "accent: should be a colour"),
        ('colour = "#fff"', "", "colour: unknown key"),
        ('logo = "none.png"', "", "logo: cannot read"),
        ('logo = "logo"', "hello", "not a PNG, JPEG or SVG"),
        ('logo = "logo"', b"\x89PNG broken", "damaged picture"),
        ('logo = "logo"', '<!DOCTYPE svg [<!ENTITY a "b">]><svg>&a;</svg>', "XML entities"),
    ],
)
def test_a_bad_brand_is_named(write, brand, logo, message):
    write("logo", logo)
    with pytest.raises(InputError, match=message):
        datasheet("RC30", brand=write("brand.toml", brand))


@pytest.mark.weasyprint_warns
def test_a_logo_cannot_pull_in_another_file(write, caplog):
    other = write(
        "other.svg", '<svg xmlns="http://www.w3.org/2000/svg"><text y="9">OTHER</text></svg>'
    )
    image = f'<image href="{other.as_uri()}" width="50" height="20"/>'
    write(
        "logo.svg", f'<svg xmlns="http://www.w3.org/2000/svg" width="50" height="20">{image}</svg>'
    )
    assert "OTHER" not in pdf_text(datasheet("RC30", brand=write("b.toml", 'logo = "logo.svg"')))
    assert "left out" in caplog.text


def test_one_template_can_be_overridden(write):
    folder = write("own/footer.html", "<footer>Ours: {{ sheet.spec.code }}</footer>").parent
    text = pdf_text(datasheet("RC30", templates=folder))
    assert "Ours: RC30" in text
    assert "14.2 mm" in text


@pytest.mark.parametrize(
    ("name", "template", "message"),
    [
        ("footer.html", "\n{% if %}", r"footer.html:2"),
        ("footer.html", "{{ nope }}", "footer.html:1: 'nope' is undefined"),
        ("fotter.html", "", "did you mean footer.html"),
    ],
)
def test_a_bad_template_is_named(write, name, template, message):
    with pytest.raises(InputError, match=message):
        datasheet("RC30", templates=write(f"own/{name}", template).parent)


def test_an_invalid_code_gets_diagnostics_and_no_file(cli, tmp_path):
    run = cli("datasheet", "SBG15FL-K3", "-o", tmp_path / "sheet.pdf")
    assert (run.status, list(tmp_path.iterdir())) == (1, [])
    assert "preload-unavailable" in run.out
    with pytest.raises(InvalidCode):
        datasheet("SBG15FL-K3")


def test_a_page_is_self_contained(cli, tmp_path):
    path = tmp_path / "sheet.html"
    assert cli("datasheet", FULL, "--brand", BRAND, "--customer", "<b>", "-o", path).status == 0
    page = path.read_text(encoding="utf-8")
    assert set(re.findall(r'(?:src="|href="|url\()(\w+)', page)) == {"data"}
    assert "<bdi>&lt;b&gt;</bdi>" in page


MANY = ["SBG20FL-K1", "sbg20fl-k1", "SBG15FL-K3", "SH25A-70/420", "RC30", "SBM09"]


def test_many_codes_make_a_folder(cli, tmp_path):
    run = cli("datasheet", *MANY, "--jobs", 2, "-o", tmp_path / "sheets")
    names = sorted(path.name for path in (tmp_path / "sheets").iterdir())
    assert run.status == 1
    assert names == ["RC30.pdf", "SBG20FL-K1.pdf", "SBM09.pdf", "SH25A-70_420.pdf"]
    assert (tmp_path / "sheets" / "RC30.pdf").read_bytes() == datasheet("RC30")


def test_binding_keeps_almost_no_memory_for_each_sheet(tmp_path):
    pdf, held = datasheet("RC30"), []

    def sheets():
        for number in range(21):
            if number % 10 == 0:
                gc.collect()
                held.append(tracemalloc.get_traced_memory()[0])
            yield str(number), pdf

    tracemalloc.start()
    with (tmp_path / "all.pdf").open("wb") as file:
        bind(sheets(), file)
    tracemalloc.stop()
    assert held[2] - held[1] < len(pdf)
    assert len(pypdf.PdfReader(tmp_path / "all.pdf", strict=True).pages) == 21


def test_many_codes_make_one_bookmarked_pdf(cli, tmp_path):
    cli("datasheet", *MANY, "--jobs", 1, "-o", tmp_path / "all.pdf")
    reader = pypdf.PdfReader(tmp_path / "all.pdf", strict=True)
    assert [item.title for item in reader.outline] == [
        "SBG20FL-K1",
        "SH25A-70/420",
        "RC30",
        "SBM09",
    ]
    for item in reader.outline:
        assert item.title in reader.pages[reader.get_destination_page_number(item)].extract_text()
    assert len(reader.attachments) == len(reader.root_object["/AF"]) == 4
    assert b'pdfaid:part="3"' in reader.root_object["/Metadata"].get_data()
    assert "/OutputIntents" in reader.root_object
