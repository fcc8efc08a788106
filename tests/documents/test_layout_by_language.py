"""In each language and unit no label collides, nothing overflows, and sheets keep their pages."""

import pytest
from support import EXAMPLES
from support.axes import GANTRY, MILLING
from support.layout import faults_of, pages_and_overflow

from railcode import alternatives, check, decode, life, load_catalog
from railcode.documents.document import build_datasheet_document, build_life_document
from railcode.documents.drawings.overlay import draw_overlays
from railcode.documents.drawings.views import draw_spec_views
from railcode.documents.life_sheet import build_life_sheet
from railcode.documents.page_setup import PageSetup
from railcode.documents.replacement import build_replacement_document
from railcode.geometry.block import build_block_shape
from railcode.languages import languages, localized

BRAND = EXAMPLES / "brand" / "brand.toml"
CODES = [
    *{(block.size, block.block_type): block.model for block in load_catalog().blocks}.values(),
    *(f"{rail.model}-{rail.max_length_mm}L" for rail in load_catalog().rails),
    *(f"SBI{size}FL-N-MF-KK-K1" for size in (15, 20, 25, 30, 35, 45)),
    *("SBM09-1-K1-31-N", "SBMW15-2-K1-1190-N-B", "SBI65FLL-MF-KK-4-K3-10000-P-II", "SBG25-820L-B"),
    *("SBI30-22640L", "SBI65-28522L", "SH25A-70/420", "SH15-1/2", "ST65-4000L", "RC15"),
]


@pytest.fixture(autouse=True, params=[f"{a}-{b}" for a in languages() for b in ("mm", "inch")])
def paper(request):
    """Both have lines of 180 mm, and Letter is the shorter: what fits on it fits on A4."""
    language, units = request.param.split("-")
    with localized(language, units):
        yield "a4" if units == "mm" else "letter"


def page_setup_on(paper):
    return PageSetup.from_options("Customer " * 30, "Reference " * 30, BRAND, paper=paper)


def test_the_labels_of_drawings():
    specs = [decode(code, allow_joints=True) for code in CODES]
    drawings = [
        (spec.code, each) for spec in specs for each in draw_spec_views(spec, on_paper=True)
    ]
    assert [(code, fault) for code, each in drawings for fault in faults_of(each)] == []


def test_the_labels_of_overlays_axes_and_charts():
    drawings = [d for axis in (GANTRY, MILLING) for d in build_life_sheet(life(axis=axis)).drawings]
    for found in map(alternatives, ("SR25SB", "RSR7N", "LWESG15", "HGW65HC", "MGW15H")):
        shape = build_block_shape(decode(found.chosen().code))
        drawings += draw_overlays(found.original.figures, found.chosen().figures, shape)
    assert [fault for each in drawings for fault in faults_of(each, on_lines=False)] == []


@pytest.mark.parametrize(
    ("code", "catalog", "pages"),
    [
        ("SBS45SLL-MF-KK-2-K3-9000-P-R-XII", "rollco", 2),
        ("SPG25FLL-N-DF-KK-2-K3-2980-P-R-B-IV", "sbc", 2),
        ("SBI65-99000L-FCR", "sbc", 1),
    ],
)
def test_the_fullest_datasheets(code, catalog, pages):
    sheet = build_datasheet_document(
        check(code, catalog, allow_joints=True), page_setup_on("letter")
    )
    assert pages_and_overflow(sheet) == (pages, [])


@pytest.mark.parametrize(
    "text", ["THK SR15TB2QZKKHHC0M+1010LPZM-II/XY", "HGW65HC2R1010ZBPII+KK/E2"]
)
def test_the_fullest_replacement_sheets(text):
    found, setup = alternatives(text), page_setup_on("letter")
    sheet = build_replacement_document(found, found.chosen(), setup, "sbc", allow_joints=False)
    assert pages_and_overflow(sheet) == (1, [])


def test_a_life_summary_with_every_table(paper):
    summary = build_life_document(life(axis=MILLING), page_setup_on(paper))
    assert pages_and_overflow(summary) == (3, [])
