"""STEP files, read back and set against the catalog's tables."""

import itertools
import re
import subprocess
import sys

import pytest
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.TopAbs import TopAbs_ShapeEnum
from support import EXAMPLES, FULL
from support.step import bores_in, box_of, overlap, solids_in, volume_of

from railcode import cad, load_catalog
from railcode.cad_files.step_text import quote_step_string

CATALOG = load_catalog()
STEEL_KG_PER_MM3 = 7.85e-6


def read(code, **options):
    solids = solids_in(cad(code, allow_joints=True, **options))
    for shape in {solid.part: solid.shape for solid in solids}.values():
        assert shape.ShapeType() == TopAbs_ShapeEnum.TopAbs_SOLID
        assert BRepCheck_Analyzer(shape).IsValid()
        assert volume_of(shape) > 0
    return solids


def named(solids, name):
    return [solid.shape for solid in solids if solid.path[-1].startswith(name)]


def without_fittings(solids):
    return [solid.shape for solid in solids if "fitting" not in solid.part]


@pytest.mark.parametrize("row", list(CATALOG.blocks), ids=lambda row: row.model)
def test_every_model_has_the_catalogs_box_and_holes(row):
    solids = read(row.model)
    half, side, top = row.length_mm / 2, row.width_mm / 2, row.height_mm
    assert box_of(*without_fittings(solids)) == (-half, -side, row.clearance_mm, half, side, top)
    [body] = named(solids, "body")
    assert box_of(body)[::3] == (-row.body_length_mm / 2, row.body_length_mm / 2)

    along, across = (row.hole_spacing_along_mm or 0) / 2, row.hole_spacing_across_mm / 2
    places = itertools.product((-along, along), (-across, across))
    bores = bores_in(body)
    assert {bore[:3] for bore in bores} == {(x, y, int(row.thread[1:])) for x, y in places}
    if row.thread_depth_mm:
        assert {bore[3:] for bore in bores} == {(top - row.thread_depth_mm, top)}

    fittings = named(solids, "grease fitting")
    assert len(fittings) == (1 if row.front_fitting_length_mm else 0)
    for tip, low_y, bottom, root, high_y, crown in map(box_of, fittings):
        assert (root, low_y + high_y) == (-half, 0)
        assert root - tip >= row.front_fitting_length_mm - 1e-6
        assert (bottom + crown) / 2 == pytest.approx(top - row.front_port_height_mm)


@pytest.mark.parametrize("row", list(CATALOG.rails), ids=lambda row: row.model)
def test_every_rail_has_its_counterbores_and_about_its_mass(row):
    length = round(2 * row.end_distance_mm + 3 * row.pitch_mm)
    [rail] = read(f"{row.model}-{length}L")
    half, top = row.width_mm / 2, row.height_mm
    assert box_of(rail.shape) == (0, -half, 0, length, half, top)
    seat, offset = round(top - row.counterbore_depth_mm, 4), (row.hole_row_spacing_mm or 0) / 2
    assert bores_in(rail.shape) == {
        (row.end_distance_mm + index * row.pitch_mm, y, *bore)
        for index in range(4)
        for y in (-offset, offset)
        for bore in ((row.hole_diameter_mm, 0, seat), (row.counterbore_diameter_mm, seat, top))
    }
    share = volume_of(rail.shape) * STEEL_KG_PER_MM3 / (row.mass_kg_per_m * length / 1000)
    assert 0.85 < share < 1.25


@pytest.mark.parametrize(
    ("code", "bores"),
    [
        ("SBG25-160L-B-10/30", {(x, 0, 6, 0, 12) for x in (10, 70, 130)}),
        ("SBMW15-70L-B", {(x, y, 5, 0, 9.5) for x in (15, 55) for y in (-11.5, 11.5)}),
    ],
)
def test_a_rail_tapped_from_below(code, bores):
    [rail] = read(code)
    assert bores_in(rail.shape) == bores


def test_a_jointed_rail_is_its_pieces_and_keeps_its_pitch():
    pieces = read("SBG65-12070L")
    spans = [box_of(piece.shape)[::3] for piece in pieces]
    assert [piece.path for piece in pieces] == [(f"rail 1 piece {n}",) for n in (1, 2, 3, 4)]
    assert [start for start, _ in spans] == [0, *(end for _, end in spans[:-1])]
    assert spans[-1][1] == 12070
    assert max(end - start for start, end in spans) <= 4000
    holes = {bore[0] for piece in pieces for bore in bores_in(piece.shape)}
    assert holes == {35 + 150 * index for index in range(81)}


def test_options_are_solids_of_their_own_at_the_ordered_length():
    solids = read("SBI25FL-N-MF-KK-K1")
    ends = ["end plate", "container", "seal", "seal", "scraper"]
    names = [solid.path[-1].rpartition(" ")[0] for solid in solids]
    assert names == [*reversed(ends), "body", *ends, "grease fitting"]
    assert box_of(*without_fittings(solids))[::3] == (-116.4 / 2, 116.4 / 2)
    x, y, _, far_x, far_y, _ = box_of(named(solids, "container")[0])
    assert (far_x - x, far_y - y) == pytest.approx((7, 47))
    x, y, z, far_x, _, far_z = box_of(*named(solids, "grease fitting"))
    assert ((x + far_x) / 2, y, (z + far_z) / 2) == pytest.approx((-35 - 5, -35 - 13.5, 36 - 5))


@pytest.mark.parametrize(
    "code", ["SBG20FL-3-K1-232-N", "SBI20CL-N-DF-ZZ-2-K1-197-N-B", "SBMW15-2-K1-115-N", FULL]
)
def test_nothing_cuts_anything_else_even_on_a_full_rail(code):
    pairs = itertools.combinations(read(code), 2)
    assert [(a.path, b.path) for a, b in pairs if overlap(a.shape, b.shape) > 1e-6] == []


def test_an_axis_places_instances_of_the_same_few_solids():
    axis = EXAMPLES / "axes" / "gantry.toml"
    content = cad("SBI25FL-2-K1-1600-H-II", axis=axis)
    solids = solids_in(content)

    def centres(name):
        return [((b[0] + b[3]) / 2, (b[1] + b[4]) / 2) for b in map(box_of, named(solids, name))]

    assert centres("rail") == [(800, 0), (800, 400)]
    assert centres("body") == [(625, 0), (975, 0), (625, 400), (975, 400)]
    text = content.decode("ascii").replace("\n", "")
    stored = re.findall(r"MANIFOLD_SOLID_BREP\(\s*'(.*?)'", text)
    assert stored == list(dict.fromkeys(solid.part for solid in solids))
    assert stored[:2] == ["SBI25-1600L rail", "SBI25FL-K1 seal (simplified)"]
    assert len(stored) == text.count("COLOUR_RGB") == 5
    assert "SI_UNIT(.MILLI.,.METRE.)" in text


@pytest.mark.parametrize("load", [{}, {"load": 5000}])
@pytest.mark.parametrize("counts", [{"rails": 2, "blocks_per_rail": 2}, {"code": FULL}])
def test_an_axis_places_a_lone_block_or_rail_too(counts, load):
    axis = {"rail_spacing_mm": 90, "block_spacing_mm": 100, **counts, **load}
    blocks, rails = (solids_in(cad(code, axis=axis)) for code in ("SBM09-K1", "SBM09-55L"))
    assert box_of(*(each.shape for each in blocks)) == (-65.2, -10, 2.2, 65.2, 100, 10)
    assert [box_of(each.shape)[1] for each in rails] == [-4.5, 85.5]


@pytest.mark.parametrize(
    ("code", "box"),
    [("RC30", (-7.1, -7.1, 0, 7.1, 7.1, 3.7)), ("ST15A-1000L", (0, -5.5, 0, 1000, 5.5, 0.1))],
)
def test_caps_and_tape(code, box):
    [solid] = read(code)
    assert box_of(solid.shape) == box


def test_the_same_bytes_from_any_process_and_nothing_printed(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1700000000")
    script = f"import railcode, sys; sys.stdout.buffer.write(railcode.cad({FULL!r}))"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    cad("RC30")
    assert (run.stdout, run.stderr) == (cad(FULL), b"")
    assert b"'2023-11-14T00:00:00'" in run.stdout


def test_a_catalogs_title_stays_text(write):
    title = "title = \"O'Neil');\\nENDSEC; \\\\ Größe\""
    own = write("catalog.toml", f'name = "own"\nextends = "sbc"\n{title}')
    content = cad("RC30", own)
    assert rb"O''Neil''); ENDSEC; \\ Gr\X2\00F6\X0\\X2\00DF\X0\e" in content
    assert len(solids_in(content)) == 1
    assert quote_step_string("🚀") == r"'\X4\0001F680\X0\'"
