"""DXF files, read back and set against the catalog's tables."""

import io
import itertools
import os
import subprocess
import sys

import ezdxf
import pytest
from ezdxf.math import BoundingBox2d, Vec2
from support import EXAMPLES, FULL

from railcode import cad, load_catalog
from railcode.languages import localized

CATALOG = load_catalog()
MILLIMETRES = 4
MIDDLE_CENTRE = 5


def read(code, *catalog, **options):
    content = cad(code, *catalog, format="dxf", allow_joints=True, **options)
    return ezdxf.read(io.StringIO(content.decode()))


def measured(document):
    """What each dimension's own points give, by its letter."""
    found = {}
    for each in document.modelspace().query("DIMENSION"):
        symbol = each.dxf.text.removesuffix("<>").removesuffix(" = ")
        found.setdefault(symbol, set()).add(round(each.get_measurement(), 4))
    return found


def circles(document, layer):
    found = document.modelspace().query(f'CIRCLE[layer=="{layer}"]')
    return {tuple(round(v, 4) for v in (*c.dxf.center.vec2, 2 * c.dxf.radius)) for c in found}


def pattern(document, layer):
    """With y from its first row, since a pattern lies below the views."""
    holes = circles(document, layer)
    first = min(y for _, y, _ in holes)
    return {(x, round(y - first, 4), diameter) for x, y, diameter in holes}


def outline_sizes(document):
    sizes = set()
    for polyline in document.modelspace().query('LWPOLYLINE[layer=="OUTLINE"]'):
        xs, ys = zip(*polyline.get_points("xy"), strict=True)
        sizes.add((round(max(xs) - min(xs), 4), round(max(ys) - min(ys), 4)))
    return sizes


def text_of(document):
    return " ".join(each.plain_text(fast=False) for each in document.modelspace().query("MTEXT"))


def box_of(text):
    """At a set width of a character, so that the machine's fonts do not matter."""
    size = Vec2(0.75 * len(text.plain_text()), 1) * text.dxf.char_height
    low = size * -0.5 if text.dxf.attachment_point == MIDDLE_CENTRE else Vec2()
    corners = (corner.rotate_deg(text.get_rotation()) for corner in (low, low + size))
    return BoundingBox2d(text.dxf.insert.vec2 + corner for corner in corners)


@pytest.mark.parametrize("row", list(CATALOG.blocks), ids=lambda row: row.model)
def test_every_model_has_the_catalogs_dimensions_and_holes(row):
    document = read(row.model)
    sizes = measured(document)
    for symbol, expected in {
        "H": row.height_mm,
        "W": row.width_mm,
        "L": row.length_mm,
        "L1": row.body_length_mm,
        "E": row.clearance_mm,
        "W2": row.side_offset_mm,
        "B": row.hole_spacing_across_mm,
        "J": row.hole_spacing_along_mm,
        "T1": row.front_port_height_mm,
    }.items():
        assert sizes.get(symbol, {None}) == {expected}, symbol
    height, body = round(row.height_mm - row.clearance_mm, 4), row.body_length_mm
    assert {(body, row.width_mm), (body, height), (row.width_mm, height)} <= outline_sizes(document)
    along, across = (row.hole_spacing_along_mm or 0) / 2, row.hole_spacing_across_mm / 2
    places = itertools.product((-along, along), (-across, across))
    holes = {(x, y, int(row.thread[1:])) for x, y in places}
    assert holes <= circles(document, "OUTLINE")
    assert pattern(document, "DRILL_TABLE") == {(x, y + across, d) for x, y, d in holes}


@pytest.mark.parametrize("row", list(CATALOG.rails), ids=lambda row: row.model)
def test_every_rail_and_its_bed(row):
    length = round(2 * row.end_distance_mm + 3 * row.pitch_mm)
    document = read(f"{row.model}-{length}L")
    xs = [row.end_distance_mm + index * row.pitch_mm for index in range(4)]
    rows = row.hole_row_spacing_mm or 0
    assert circles(document, "OUTLINE") == set(
        itertools.product(
            xs, (-rows / 2, rows / 2), (row.hole_diameter_mm, row.counterbore_diameter_mm)
        )
    )
    assert pattern(document, "DRILL_BED") == set(
        itertools.product(xs, (0, rows), [int(row.bolt[1:])])
    )
    sizes = measured(document)
    expected = (length, row.width_mm, row.height_mm, row.pitch_mm, row.end_distance_mm)
    assert [sizes[symbol] for symbol in ("LR", "W1", "H1", "F", "G2")] == [{v} for v in expected]


@pytest.mark.parametrize(
    "code", [FULL, "SBG25FL-2-K1-9000-N", "SBM09-1-K1-31-N", "RC30", "ST15-90L"]
)
def test_a_sound_file_in_millimetres_with_rendered_dimensions(code):
    document = read(code)
    audit = document.audit()
    assert (audit.errors, audit.fixes, document.header["$INSUNITS"]) == ([], [], MILLIMETRES)
    for dimension in document.modelspace().query("DIMENSION"):
        [text] = dimension.get_geometry_block().query("MTEXT")
        assert text.text == dimension.dxf.text.replace("<>", f"{dimension.get_measurement():g}")


def test_layers_and_what_a_block_hides():
    document = read("SBG25FL-1-K1-160-N")
    assert {entity.dxf.layer for entity in document.modelspace()} == {
        *("OUTLINE", "HIDDEN", "CENTER", "DIMENSIONS", "TEXT", "DRILL_BED", "DRILL_TABLE")
    }
    assert [document.layers.get(n).dxf.linetype for n in ("HIDDEN", "CENTER")] == [
        "HIDDEN",
        "CENTER",
    ]
    assert circles(document, "HIDDEN") == {(80, 0, 7), (80, 0, 11)}
    assert "3 × M6, tapped" in text_of(document)


def test_a_rail_bolted_from_below_needs_clearance_holes():
    document = read("SBG25-160L-B-10/30")
    assert circles(document, "HIDDEN") == {(x, 0, 6) for x in (10, 70, 130)}
    assert "3 × clearance hole for M6" in text_of(document)


def test_the_table_is_drilled_for_every_block_shown():
    code = "SBI25FL-2-K1-1600-H-II"
    document = read(code, axis=EXAMPLES / "axes" / "gantry.toml")
    xs = [800 + block + hole for block in (-175, 175) for hole in (-22.5, 22.5)]
    assert pattern(document, "DRILL_TABLE") == set(itertools.product(xs, (0, 57, 400, 457), [8]))
    assert pattern(document, "DRILL_BED") == set(
        itertools.product(range(20, 1600, 60), (0, 400), [6])
    )
    assert measured(document)[""] == {350, 400}

    guessed = read(code)
    xs = [800 + block + hole for block in (-69, 69) for hole in (-22.5, 22.5)]  # 1.5 × 92 apart
    assert circles(guessed, "OUTLINE") >= set(itertools.product(xs, (-28.5, 28.5), [8]))
    assert pattern(guessed, "DRILL_TABLE") == set(itertools.product(xs, (0, 57), [8]))
    assert measured(guessed)[""] == {138}
    assert "at an assumed block spacing: 8 × clearance hole" in text_of(guessed)
    assert "assumed block spacing" not in text_of(document)
    assert "One of the 2 rails is shown" in text_of(guessed)


@pytest.mark.parametrize(
    ("code", "callouts"),
    [
        ("SBG25FL-1-K1-160-N", ["3 × Ø11, 9 deep; Ø7, through", "4 × M8, through"]),
        ("SBG25SL-1-K1-160-N-B", ["3 × M6, 12 deep", "4 × M6, 8 deep"]),
        ("SBMW15-110L-B", ["6 × M5x0.8, through"]),
    ],
)
def test_holes_are_called_out_and_reference_faces_marked(code, callouts):
    space = read(code).modelspace()
    assert set(callouts) <= {each.plain_text() for each in space.query("MTEXT")}
    assert len(space.query("LEADER")) == len(space.query("SOLID")) == len(callouts)


@pytest.mark.parametrize(
    "code",
    [
        *("SBG25FL-ZZ-2-K1-820-H", "SBI35FLL-N-MF-KK-2-K2-1000-P-B", "SBI15FV-N-1-K1-100-N"),
        *("SBG65SLL-N-1-K1-4500-N", "SBG45FL-N-K1", "SBI20SV-K1", "SBI15HLS-N-K1"),
        *("SBM09-2-K1-75-N", "SBMW15-1-K1-110-N", "SBMW15-110L", "SBG15-100L", "RC15"),
        "SBG20FL-1-K1-400-N",
    ],
)
@pytest.mark.parametrize(("language", "units"), [("en", "mm"), ("de", "inch")])
def test_no_text_lies_on_another(code, language, units):
    with localized(language, units):
        space = read(code).modelspace()
    drawn = [part for each in space.query("DIMENSION") for part in each.get_geometry_block()]
    assert {part.dxf.layer for part in drawn} <= {"DIMENSIONS", "Defpoints"}
    texts = [each for each in (*space, *drawn) if each.dxftype() == "MTEXT"]
    boxes = [(each.text, box_of(each)) for each in texts]
    pairs = itertools.combinations(boxes, 2)
    assert [(a, b) for (a, first), (b, second) in pairs if first.has_overlap(second)] == []


def test_the_same_input_gives_the_same_bytes(tmp_path):
    for seed in "14":
        command = [sys.executable, "-m", "railcode", "cad", FULL, "-o", tmp_path / f"{seed}.dxf"]
        settings = {"PYTHONHASHSEED": seed, "SOURCE_DATE_EPOCH": "86400"}
        subprocess.run(command, env=os.environ | settings, capture_output=True, check=True)
    assert (tmp_path / "1.dxf").read_bytes() == (tmp_path / "4.dxf").read_bytes()
    assert ezdxf.readfile(tmp_path / "1.dxf").header["$TDUPDATE"] == 2440589  # 2 January 1970


def test_a_catalogs_title_stays_text(write):
    title = r"{\H9;Größe} %%c 견적"
    own = write("catalog.toml", f"name = 'own'\nextends = 'sbc'\ntitle = '{title}'")
    assert title in text_of(read("RC30", own))


@pytest.mark.parametrize(("language", "mark"), [("en", "."), ("de", ",")])
def test_the_header_has_the_dimension_style_for_programs_that_read_only_that(language, mark):
    document = read("SBM09-K1", language=language)
    # The block is 20 mm wide, so its text is 1 mm high; a new drawing's default is 2.5 mm.
    wanted = {"$DIMTXT": 1, "$DIMASZ": 0.7, "$DIMDSEP": ord(mark), "$DIMSTYLE": "RAILCODE"}
    assert {name: document.header[name] for name in wanted} == wanted
