import json

import click
import pytest
from support.axes import TABLE

from railcode import life
from railcode.cli import console
from railcode.messages.quantities import Distance
from railcode.sizing.result_text import format_amount, format_capped, format_life


def test_no_load_is_not_limited_by_fatigue(cli):
    assert "not limited by fatigue" in cli("life", "SBG20SL", "--load", 0).out
    result = json.loads(life(axis=TABLE, mass=[]).model_dump_json())
    assert (result["life_km"], result["static_safety"], result["valid"]) == (None, None, True)


@pytest.mark.parametrize(
    ("km", "text"),
    [
        (None, "not limited by fatigue"),
        (2.34, "2.3 km"),
        (12345.6, "12 346 km"),
        (2e9, "over 1 000 000 000 km"),
    ],
)
def test_a_life_reads_the_same_through_the_templates_filter(km, text):
    assert str(format_capped(km, Distance)) == format_amount(km, "km") == text


@pytest.mark.parametrize(("km", "text"), [(4376.4, "4370"), (20674, "20 600"), (0.012345, "0.012")])
def test_a_life_has_three_significant_figures(km, text):
    assert str(format_life(km)) == f"{text} km"


def test_a_life_that_falls_short_never_reads_as_enough():
    result = life("SBI20SL", load=5000, required_life_km=4380)
    assert result.diagnostics[0].message == "life is 4370 km, short of the required 4380 km"


@pytest.mark.parametrize(
    ("code", "colour"),
    [("SBG25FL-2-K1-1480-N-II", 32), ("SBG25FL-2-K1-1490-N-II", 32), ("SBG25FL-2-K1-820-N-II", 31)],
)
def test_the_colour_follows_the_assessment(cli, write, monkeypatch, code, colour):
    monkeypatch.setattr(console, "paint", lambda text, **style: click.style(str(text), **style))
    axis = TABLE | {"required_life_km": 1000}
    screen = cli("life", code, "--axis", write("axis.json", json.dumps(axis))).out
    assert screen.splitlines()[1].startswith(f"\x1b[{colour}m")


def test_friction_says_what_it_leaves_out(cli):
    assert "preload is left out" in cli("life", "SBG20SL-K3", "--load", 1000).out


def test_a_safety_of_whole_hundredths_is_not_rounded_below_itself():
    short = life("SBG20FL-K1", load=20000)  # C0 is 25 000 N
    assert any("static safety is 1.25;" in each.message for each in short.diagnostics)
