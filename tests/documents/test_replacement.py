import pytest
from support import DATA, EXAMPLES, page_count, pdf_text
from support.layout import faults_of, overflowing

from railcode import InputError, alternatives, decode, replacement_sheet
from railcode.documents.drawings.overlay import draw_overlays
from railcode.documents.page_setup import PageSetup
from railcode.documents.replacement import build_replacement_document
from railcode.geometry.block import build_block_shape
from railcode.makers.library import load_packaged_library

BRAND = EXAMPLES / "brand" / "brand.toml"


def test_the_sheet_starts_with_weaknesses_and_names_its_sources():
    pdf = replacement_sheet("HGH20CA2R1000ZAH", customer="<b>Example</b>")
    text = pdf_text(pdf)
    assert page_count(pdf) == 1
    assert text.index("Weaker than the original") < text.index("Side by side")
    for words in ("<b>Example</b>", "27.1 kN", "G99TE20-1808", "change together", "by the makers"):
        assert words in text


@pytest.mark.parametrize(
    "text",
    [
        "THK SR15TB2QZKKHHC0M+1010LPZM-II/XY please",
        "MGN7C2R100ZFSPM+KK/E2/SE/RC",
        "HGW45HC2R1010ZAHII+ZZ/E2",
        "THK HSR35C2QZKKHHC0M+1010LPZM-II please",
    ],
)
def test_the_longest_lists_keep_to_one_page(text):
    found = alternatives(text)
    setup = PageSetup.from_options("Customer " * 30, "Reference " * 30, BRAND, paper="letter")
    document = build_replacement_document(found, found.chosen(), setup, "sbc", allow_joints=False)
    assert (page_count(document.pdf()), overflowing(document)) == (1, [])


@pytest.mark.parametrize(
    ("text", "tone"), [("MGN12H 400mm", "doubtful"), ("MGN12H 395mm", "holds")]
)
def test_it_is_green_only_where_the_holes_are_known(cli, tmp_path, text, tone):
    cli("alternatives", text, "-o", tmp_path / "sheet.html")
    page = (tmp_path / "sheet.html").read_text("utf-8")
    assert f'class="verdict {tone}"' in page
    assert ("It bolts to the same bed" in page) == (tone == "holds")


@pytest.mark.parametrize(
    ("text", "life_km", "tone", "headline"),
    [
        ("SHS25C", None, "holds", "Equivalent in strength"),
        ("HGW25CC", None, "holds", "Stronger than the original"),
        ("EGH20CA", None, "doubtful", "Confirm before ordering"),
        ("HGH25CA", None, "fails", "Weaker than the original."),
        # Under 5 kN, SBI25 lasts 50 km × (31.5 / 5)³ = 12 502 km.
        ("HGH25CA", 12_000, "doubtful", "Weaker than the original, but enough for this axis"),
        ("SHS25C", 13_000, "fails", "Not enough for this axis"),
    ],
)
def test_the_headline_and_colour_follow_the_strength_and_the_axis(text, life_km, tone, headline):
    axis = life_km and {"load": 5000, "load_factor": 1, "required_life_km": life_km}
    found, setup = alternatives(text, axis=axis), PageSetup.from_options()
    document = build_replacement_document(found, found.chosen(), setup, "sbc", allow_joints=False)
    assert f'class="verdict {tone}">{headline}' in document.markup()


def test_an_equivalent_rating_is_shown_exactly_and_has_no_warning_mark():
    text = pdf_text(replacement_sheet("SHS25C"))
    assert "31.7 kN" in text and "31.5 kN" in text and "kN !" not in text
    assert "• Grade N is looser" in text


def test_released_templates_still_render_it(write):
    for name in ("header.html", "footer.html", "parts.html", "style.css", "drawing.svg"):
        folder = write(name, (DATA / "format-1" / "templates" / name).read_bytes()).parent
    pdf = replacement_sheet("HGW25CC", choose="SBI25FL", templates=folder, reference="Q-1")
    assert page_count(pdf) == 1
    assert all(w in pdf_text(pdf) for w in ("Q-1", "SBI25FL-K1 in place of HGW25CC", "84 → 92"))


def test_no_label_is_cut_off_or_covered():
    blocks = {
        (b.height_mm, b.width_mm, b.hole_spacing_along_mm): b.model
        for maker in load_packaged_library().makers
        for b in maker.blocks.values()
    }
    for model in blocks.values():
        found = alternatives(model)
        shape = build_block_shape(decode(found.chosen().code))
        for drawing in draw_overlays(found.original.figures, found.chosen().figures, shape):
            assert list(faults_of(drawing, on_lines=False)) == [], model


def test_a_rail_alone_gets_no_sheet():
    with pytest.raises(InputError, match="which blocks"):
        replacement_sheet("HGR20R1300H")


def test_on_the_command_line(cli, tmp_path):
    page = tmp_path / "sheet.html"
    assert cli("alternatives", "SBG25FL", "--choose", "SBI25FL", "-o", page).status == 0
    assert "In place of SBC SBG25FL" in page.read_text("utf-8")
    assert cli("alternatives", "SRG35C", "-o", tmp_path / "none.pdf").status == 1
    assert not (tmp_path / "none.pdf").exists()
