"""Labels never collide, lie on a line or leave the frame, and shapes are to a standard scale."""

import random
import re

import pytest
from support import DATA, random_code
from support.layout import faults_of

from railcode import check, decode, load_catalog
from railcode.documents.drawings.canvas import choose_scale, format_scale
from railcode.documents.drawings.views import draw_spec_views

STANDARD_SCALES = {"2:1", "1:1", "1:2", "1:2.5", "1:5", "1:10", ""}
RELEASED_PENS = set(
    re.findall(r'^  "(\w+)": \{', (DATA / "format-1/templates/drawing.svg").read_text(), re.M)
)
EXTREMES = [
    *("SBM09-1-K1-55-N", "SBM09-1-K1-31-N", "SBM09-39-K1-1195-N", "SBMW15-2-K1-1190-N-B"),
    *("SBI65FLL-MF-KK-4-K3-10000-P-II", "SBI65FLL-1-K1-273-N", "SBI65FLL-30-K1-10000-N"),
    *("SBG15SL-2-K1-100000-N", "SBG15-3001L", "SBG65-4010L", "SBG45-570L-20.25/24.75"),
    *("SBG25-1468L-8/500", "SBG25FL-2-K1-1468-N-500/8", "SBG20-74L", "SBI15FV-HT-9-K1-400-N"),
    *("SH25A-70/420", "SH15-1/2", "SH65DA-9000/72000", "ST65-4000L", "RC15", "RC65"),
]


def faults(code, catalog="sbc"):
    """On the page and on paper, whose frames differ."""
    spec = decode(code, catalog, allow_joints=True)
    drawings = [
        *draw_spec_views(spec, on_paper=True),
        *(draw_spec_views(spec)[-1:] if spec.rail else ()),
    ]
    found = [f"{code}, {each.title}: {fault}" for each in drawings for fault in faults_of(each)]
    scales = {str(each.scale).partition(",")[0] for each in drawings}
    pens = {pen for each in drawings for pen, _ in each.paths}
    return found + [f"{code}: {odd}" for odd in (scales - STANDARD_SCALES) | (pens - RELEASED_PENS)]


@pytest.mark.parametrize("catalog", ["sbc", "rollco"])
def test_every_model_with_its_shortest_and_longest_options(catalog):
    codes = [
        f"{block.model}-{options}K1"
        for block in load_catalog(catalog).blocks
        for options in ("", "HT-", "N-KK-", "N-MF-KK-")
    ]
    valid = [code for code in codes if check(code, catalog).valid]
    assert [fault for code in valid for fault in faults(code, catalog)] == []


@pytest.mark.parametrize("code", EXTREMES)
def test_extremes(code):
    assert faults(code) == []


def test_random_codes_and_every_rail():
    rng = random.Random(4)
    codes = [random_code(rng) for _ in range(400)]
    for rail in load_catalog().rails:
        longest = f"{rail.model}-{rail.max_length_mm}L"
        codes += [longest, f"{longest}-B"] if rail.size < 55 else [longest]
        if rail.jointable:
            codes += [f"{rail.model}-{rng.randint(4001, 30000)}L" for _ in range(5)]
    assert [fault for code in codes for fault in faults(code)] == []


def test_a_caption_is_the_title_without_its_scale():
    *_, rail = draw_spec_views(decode("SBG25FL-6-K1-3000-N-B"))
    notes = "4 of 6 blocks shown; holes tapped from below"
    assert re.fullmatch(rf"Rail from above, 1:[\d.]+, shortened; {notes}", rail.title)
    assert rail.caption == f"Rail from above; {notes}"


def size_of(drawing, pen):
    """Of the first shape in that pen, in real millimetres."""
    xs, ys = zip(*next(shape for shape in drawing.shapes if shape.pen == pen).points, strict=True)
    on_paper, real = map(float, str(drawing.scale).partition(",")[0].split(":"))
    return pytest.approx([(max(each) - min(each)) * real / on_paper for each in (xs, ys)])


def labels(*drawings):
    return {label.text for each in drawings for label in each.labels}


def test_the_dimensions_are_the_catalogs_and_to_scale():
    section, plan, rail = draw_spec_views(decode("SBG25FL-ZZ-2-K1-820-N"))
    assert labels(section, plan, rail) == {
        *("H = 36", "W = 70", "W1 = 23", "W2 = 23.5", "E = 6.5", "B = 57", "J = 45", "4 × M8"),
        *("L1 = 59.5", "L = 92.7", "F = 60", "G1 = 20", "G2 = 20", "13 × 60 = 780", "LR = 820"),
        # GA2D's head is 15 long, and the seals take up 2.9 of its 3 more of thread.
        *("T1 = 8.2", "Nmax = 15.1", "reference face"),
    }
    assert size_of(section, "block") == [70, 29.5]
    assert size_of(section, "rail") == [23, 21.8]
    assert size_of(plan, "block") == [59.5, 70]
    assert size_of(rail, "block") == [59.5, 70]


@pytest.mark.parametrize(
    ("code", "present", "absent"),
    [
        ("SBI25SL-N-K1", {"T2 = 9", "N2 = 5", "Nmax = 13.5"}, "T1"),
        ("SBI15FL-DD-K1", {"T1 = 4.5", "Nmax = 6.2"}, "T2"),
        ("SBI15FL-KK-K1", {"T1 = 4.5", "N1 = 5.5"}, "Nmax"),
        ("SBI25SL-MF-K1", {"T1 = 10"}, "N"),
        ("SBM12-K1", {"T1 = 2.8"}, "N"),
    ],
)
def test_the_grease_fitting_is_dimensioned(code, present, absent):
    texts = labels(*draw_spec_views(decode(code)))
    assert present <= texts
    assert not [text for text in texts if text.startswith(absent)]


def test_datum_triangles_stand_on_the_faces_that_w2_is_between():
    section, _ = draw_spec_views(decode("SBG25FL-K1"))
    on_block, on_rail, _legend = (s.points[0][0] for s in section.shapes if s.pen == "limit")
    block, rail = (next(s for s in section.shapes if s.pen == pen) for pen in ("block", "rail"))
    assert [on_block, on_rail] == [min(x for x, _ in each.points) for each in (block, rail)]


@pytest.mark.parametrize(
    ("most", "scale"),
    [(9, "2:1"), (1.9, "1:1"), (0.49, "1:2.5"), (0.39, "1:5"), (0.09, "1:20"), (0.0011, "1:1000")],
)
def test_scales_are_standard(most, scale):
    assert format_scale(choose_scale(most)) == scale


def test_the_shaded_view_has_each_ordered_part_in_three_shades():
    *_, view = draw_spec_views(decode("SBI25FL-MF-ZZ-3-K1-820-N"), on_paper=True)
    assert {s.pen for s in view.shapes} == {
        "rail",
        "block",
        "plate",
        "container",
        "seal",
        "scraper",
    }
    assert len({shape.shade for shape in view.shapes if shape.pen == "block"}) == 3
    assert view.title == "Shaded view; not to scale; 2 of 3 blocks shown"
