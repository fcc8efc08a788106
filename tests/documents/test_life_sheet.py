import html
import re

import pytest
from pytest import approx
from support import DATA, page_count, pdf_text
from support.axes import AXES, GANTRY, HORIZONTAL, MILLING, TABLE, THIRTY_MOVES, mass, move
from support.layout import faults_of, overflowing

from railcode import (
    datasheet,
    life,
    life_summary,
)
from railcode.documents.document import build_life_document
from railcode.documents.life_sheet import build_life_sheet
from railcode.documents.page_setup import PageSetup
from railcode.sizing import Life


def test_the_summary_can_be_checked_by_hand(cli, tmp_path):
    assert cli("life", "--axis", HORIZONTAL, "-o", tmp_path / "summary.pdf").status == 0
    text = pdf_text((tmp_path / "summary.pdf").read_bytes())
    lasts = re.search(r"rated to last ([\d ]+) km", text)
    assert int(lasts[1].replace(" ", "")) == approx(20600, rel=0.005)
    assert lasts.start() < text.index("Dynamic rating")
    mean = re.search(r"1\.5 × 50 200 / ([\d.]+)", text)
    assert float(mean[1]) == approx(4492.2, rel=0.005)
    safety = re.search(r"81 400 / ([\d.]+) = ([\d.]+)", text)
    assert list(map(float, safety.groups())) == approx([7958.9, 10.2], rel=0.005)
    assert "4, limiting" in text and "800 kg" in text


def markup_of(result, **page_setup):
    markup = build_life_document(result, PageSetup.from_options(**page_setup)).markup()
    return markup.replace("\N{NO-BREAK SPACE}", " ").replace("\N{WORD JOINER}", "")


def test_the_preload_formula_has_the_catalogs_lift_off(write):
    house = write(
        "catalog.toml",
        'name = "own"\ntitle = "Own"\nextends = "sbc"\n[method]\npreload_lift_off = 3.5',
    )
    result = life("SBG20SL-K3", load=1000, catalog=house)
    felt = (1000 / (3.5 * 1420) + 1) ** 1.5 * 1420
    assert result.life_with_preload_km == approx(50 * (14200 / felt) ** 3)
    assert "each PE below 3.5·Fpr acts as (PE / (3.5·Fpr) + 1)" in markup_of(result)


def text_of(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def test_a_result_that_the_release_stored_still_renders():
    stored = Life.model_validate_json((DATA / "axes" / "released-life.json").read_text("utf-8"))
    text = pdf_text(life_summary(stored))
    assert stored.verdict in text and "z = 0" in text and "F return, slowing down" in text


def test_the_steps_are_the_traces_and_no_second_derivation():
    result = life(axis=HORIZONTAL)
    steps = tuple(step.model_copy(update={"result": 111.1}) for step in result.trace)
    assert markup_of(result.model_copy(update={"trace": steps})).count("= 111.1 N") == 5


@pytest.mark.parametrize("axis", [*AXES, DATA / "format-1" / "axis.toml"])
def test_the_released_template_says_the_same(axis, write):
    released = write("life.html", (DATA / "format-1" / "templates" / "life.html").read_bytes())
    result = life(axis=axis)
    theirs, ours = text_of(markup_of(result, templates=released.parent)), text_of(markup_of(result))
    assert ours.startswith(theirs.partition(" Assumed: ")[0])
    assert all(each.text in theirs and each.text in ours for each in result.assumptions)
    assert theirs.partition("The calculation")[2] == ours.partition("The calculation")[2]
    if axis == MILLING:
        assert "T1 spindle torque 0 / 0 / 120 N·m – cut, 450 to 750 mm only" in theirs


def test_thirty_moves_fit_three_pages():
    document = build_life_document(life(axis=THIRTY_MOVES), PageSetup())
    pdf = document.pdf()
    assert page_count(pdf) == 3
    assert all(f"{number} station {number} " in pdf_text(pdf) for number in range(1, 31))
    assert len(document.values["life"].telling_phases) == 8


@pytest.mark.parametrize("keys", [{}, {"mounting": "inverted"}, {"mounting": "vertical"}])
def test_the_side_view_shows_gravity_and_the_datum(keys):
    side = build_life_sheet(life(axis=TABLE | keys, heights_from="block-top")).views[1]
    [shaft] = (data for pen, data in side.paths if pen == "curve")
    x1, y1, x2, y2 = map(float, re.findall(r"[\d.]+", shaft))
    assert ((x2 - x1) / 6, (y2 - y1) / 6) == approx((0, 1))  # y runs down the paper
    assert "z = 0 at the block's top" in side.title


@pytest.mark.parametrize(
    ("name", "tone"),
    [
        ("cut-rail", "holds"),
        ("one-rail", "doubtful"),
        ("stroke-past-any-rail", "fails"),
        ("no-demand", "neutral"),
    ],
)
def test_the_colour_follows_the_assessment(name, tone):
    assert f'class="verdict {tone}"' in markup_of(life(axis=DATA / "axes" / f"verdict-{name}.toml"))


def test_the_summary_says_what_a_force_does():
    result = life(axis=TABLE, force=[{"n": [0, 0, 6000], "at_mm": [0, 0, 100]}])
    assert "6000 N lifts the table off the rails (upward)" in text_of(markup_of(result))


def test_a_datasheet_can_end_with_the_summary():
    pdf = datasheet("SBI30FL-2-K1-1640-H-II", axis=GANTRY)
    assert page_count(pdf) == 4
    assert "reaches the required life" in pdf_text(pdf)


ODD_AXES = [
    TABLE | {"mass": [], "name": "<b>" + "W" * 190},
    TABLE
    | {
        "code": "SBG25FL",
        "rails": 5,
        "blocks_per_rail": 9,
        "mass": [{"kg": 9e8, "at_mm": [9e5, 0, 1]}] * 9,
    },
    TABLE
    | {
        "motion": None,
        "move": [move("W" * 200, 500), move("<b>", 0)],
        "mass": [mass(9, 0, 0, 90, during=["W" * 200])],
        "block_stiffness_n_um": 100,
        "point": [{"name": "W" * 200, "at_mm": [0, 0, 0]}],
    },
    {"code": "SBM09", "load": "sine:200", "motion": {"stroke_mm": 9}},
    {"guide": {"dynamic_torque_nm": 60}, "torque_nm": 10},
]


@pytest.mark.parametrize("axis", [*AXES, HORIZONTAL, THIRTY_MOVES, *ODD_AXES])
def test_summaries_stay_within_their_frames(axis):
    document = build_life_document(life(axis=axis), PageSetup())
    drawings = document.values["life"].drawings
    assert overflowing(document) == []
    assert [fault for each in drawings for fault in faults_of(each, on_lines=False)] == []


@pytest.mark.parametrize("axis", AXES)
def test_the_examples_hold_and_fit_two_pages_or_three_with_moves(axis):
    result = life(axis=axis)
    assert (result.valid, page_count(life_summary(result))) == (True, 3 if result.axis.move else 2)


def test_the_name_of_a_load_keeps_off_the_rails_and_blocks():
    _, side, _ = build_life_sheet(life(axis=GANTRY)).drawings[:3]
    (name,) = (label for label in side.labels if label.text == "M1")
    parts = [shape for shape in side.shapes if shape.is_closed and not shape.radius]
    assert parts
    assert not any(name.box.overlaps(part.box) for part in parts)


def test_a_cut_rail_is_a_note_and_a_short_life_is_still_an_error():
    result = life(axis=DATA / "axes" / "verdict-cut-rail.toml", required_life_km=1e8)
    assert [each.kind for each in build_life_sheet(result).remarks] == ["Error", "Note"]
