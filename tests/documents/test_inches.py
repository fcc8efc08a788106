"""Documents in inches. Expected figures are the catalog's, converted by hand."""

import io
import re

import ezdxf
import pytest
from support.axes import HORIZONTAL

from railcode import cad, check, decode, life
from railcode.documents.document import build_datasheet_document
from railcode.documents.life_sheet import build_life_sheet
from railcode.documents.page_setup import PageSetup
from railcode.documents.sheet import build_datasheet_content
from railcode.languages import localized


@pytest.fixture(autouse=True)
def _in_inches():
    with localized(None, "inch"):
        yield


def test_a_datasheet_converts_figures_but_not_threads_or_the_ratings_basis():
    sheet = build_datasheet_content(decode("SBG20FL-2-K1-820-N"), ())
    rows = [*sheet.ratings, *(row for section in sheet.sections for row in section.rows)]
    values = {row.label: row.value.replace("\u00a0", " ") for row in rows}
    assert (
        values.items()
        >= {
            "Dynamic, 50 km": "3190 lbf",
            "Height on the rail": "1.181 in (30 mm)",
            "Tapped holes": "4 × M6",
            "Rail, per foot": "1.48 lb/ft",
            "Temperature": "up to 176 °F",
            "Clearance below": "0.138 in (3.5 mm)",
            "Shoulder height at the block": "0.197 in (5 mm)",
            # Under 1 mm, a figure is rounded down: 0.01969 and 0.00118.
            "Fillet radius": "0.0196 in (0.5 mm)",
            "Difference between blocks": "0.0011 in (0.03 mm)",
        }.items()
    )
    assert {"H = 1.181 in (30)", "E = 0.138 in (3.5)"} <= {e.text for e in sheet.drawings[0].labels}


@pytest.mark.parametrize("code", ["SBI15HLS-HT-2-K1-5000-N-II", "SBI25FL-2-K2-820-H", "RC30"])
def test_a_datasheet_has_one_sign_for_inches_and_one_conversion_of_each_figure(code):
    result = check(code, allow_joints=True)
    html = build_datasheet_document(result, PageSetup()).markup()
    pairs = set(re.findall(r"([\d.]+)\sin \(([\d.]+)(?:\smm)?\)", html))
    assert len(pairs) == len({mm for _, mm in pairs}) > 2
    assert not re.findall("″|°C", html)


def test_the_calculation_stays_metric_and_gives_each_result_in_both():
    steps = build_life_sheet(life(axis=HORIZONTAL)).steps
    with localized(None, "mm"):
        metric = build_life_sheet(life(axis=HORIZONTAL)).steps
    assert all(a.numbers.startswith(b.numbers) for a, b in zip(steps, metric, strict=True))
    pairs = re.findall(r"= ([\d.]+) N \(([\d.]+) lbf\)", " ".join(each.numbers for each in steps))
    assert len(pairs) > 3
    assert [float(lbf) * 4.448 for _, lbf in pairs] == pytest.approx(
        [float(n) for n, _ in pairs], rel=0.01
    )


def test_a_charts_ticks_are_round_in_pounds():
    chart = build_life_sheet(life(axis=HORIZONTAL)).charts[-1]  # its peak is 7959 N, or 1789 lbf
    ticks = [label.text for label in chart.labels if label.anchor == "end"]
    assert ticks == ["0", "500", "1000", "1500", "2000"]


def test_a_life_that_falls_short_never_reads_as_the_one_required():
    load = 14200 / (9995 / 50) ** (1 / 3)  # 9995 km is 6210.6 miles, and 10 000 km 6213.7
    result = life("SBG20SL-K1", load=load, load_factor=1, required_life_km=10_000)
    message = next(each.message for each in result.diagnostics if each.rule == "life-too-short")
    assert re.findall(r"([\d.]+) mi", message) == ["6210", "6213.7"]


def test_a_dxf_keeps_its_geometry_and_measures_in_millimetres():
    drawing = ezdxf.read(io.StringIO(cad("SBG25FL-K1", format="dxf", language="sv").decode()))
    sizes = {each.dxf.text: each.get_measurement() for each in drawing.query("DIMENSION")}
    assert sizes["H = 1,417 in (<>)"] == pytest.approx(36)
    shown = {each.text for block in drawing.blocks for each in block.query("MTEXT")}
    assert "W2 = 0,925 in (23,5)" in shown
