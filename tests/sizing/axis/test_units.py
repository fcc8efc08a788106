import json

import pytest
from hypothesis import given, strategies as st
from pytest import approx
from support.axes import GANTRY, TABLE

from railcode import InputError, life, select
from railcode.messages import Locale, use_locale
from railcode.sizing.axis import units
from railcode.sizing.axis.units import parse_quantity


@pytest.mark.parametrize(
    ("kind", "typed"),
    [
        (units.LENGTH, {"1.2 m": 1200, "40 in": 1016, '1 1/2"': 38.1, "2 FT": 609.6, "−5cm": -50}),
        (units.LENGTH, {"0,5": 0.5, "0,125": 0.125, "1200,500": 1200.5, "1.200": 1.2, "1e3": 1000}),
        (units.LENGTH, {"1\u00a0200,5": 1200.5, "1,200.5": 1200.5, "1.200,5": 1200.5}),
        (units.DISTANCE, {"20 000 km": 20000, "1,000,000": 1e6, "10 mi": 16.09344}),
        (units.MASS, {"500 kg": 500, "2 g": 0.002, "2 t": 2000, "100 lb": 45.359237}),
        (units.FORCE, {"1000 lbf": 4448.2216, "2,5 kN": 2500, "10 kgf": 98.0665}),
        (units.SPEED, {"60 m/min": 1, "500 mm/s": 0.5, "600 ipm": 0.254}),
        (units.ACCELERATION, {"2 g": 19.6133, "5 m/s²": 5, "500 mm/s^2": 0.5}),
        (units.MOMENT, {"5 N·m": 5, "2 kNm": 2000, "1 lbf·ft": 1.355818, "12 in-lb": 1.355818}),
        (units.TEMPERATURE, {"212 °F": 100, "-40F": -40, "60℃": 60, "300 K": 26.85}),
        (units.STIFFNESS, {"400 N/µm": 400, "400 kN/mm": 400, "4000 N/mm": 4}),
        (units.RATE, {"10/min": 10, "600 /h": 10, "2 Hz": 120}),
        (units.DURATION, {"500 ms": 0.5, "2 min": 120}),
    ],
)
def test_figures_as_people_write_them(kind, typed):
    assert {text: parse_quantity(text, kind) for text in typed} == approx(typed)


@pytest.mark.parametrize("text", ["5 kg", "m", "1,2,3", "12 34", "5 m m 3", "1/0", "nan", "10²"])
def test_text_that_is_not_a_length_is_rejected(text):
    with pytest.raises(InputError, match="should be a length, such as 800 mm"):
        parse_quantity(text, units.LENGTH)


def test_a_figure_with_two_readings_is_asked_about():
    with pytest.raises(InputError, match=r"does 1,200 mean 1200 or 1\.2\?"):
        parse_quantity("1,200 mm", units.LENGTH)
    with pytest.raises(InputError, match="does 5,000 mean 5000 or 5"):
        life("SBG25FL", load="5,000")
    with use_locale(Locale(on_page=True)):
        assert parse_quantity("3.333", units.ACCELERATION) == 3.333
        assert parse_quantity("1.250 in", units.LENGTH) == 31.75
        with pytest.raises(InputError, match=r"does 1\.200 mean 1200"):
            parse_quantity("1.200", units.MASS)


@given(st.text("0123456789 ,._-+/e'min٣", max_size=12))
def test_any_text_is_a_number_or_a_clear_error(text):
    try:
        outcome = type(parse_quantity(text, units.LENGTH)).__name__
    except InputError as error:
        outcome = str(error)
    assert outcome.startswith(("float", "should be a length", "does ", "is required"))


def test_an_axis_typed_with_units_equals_the_one_in_plain_numbers():
    typed = {
        "mounting": " HORIZONTAL",
        "heights_from": "Block top",
        "rails": "2",
        "rail_spacing_mm": "0,3 m",
        "motion": {"stroke_mm": "1 m", "speed_m_s": "60 m/min", "cycles_per_min": "600/h"},
        "mass": [{"kg": "0.4 t", "at_mm": ["0", 0, "10 cm"], "during": "Both"}],
        "operation": {"hours_per_day": "16 h", "days_per_year": "240"},
    }
    plain = {
        "mounting": "horizontal",
        "heights_from": "block-top",
        "rails": 2,
        "motion": {"stroke_mm": 1000, "speed_m_s": 1, "cycles_per_min": 10},
        "operation": {"hours_per_day": 16, "days_per_year": 240},
    }
    assert life(axis=TABLE | typed) == life(axis=TABLE | plain)
    assert life(axis=TABLE, duty="Moving Impact").duty.name == "moving-impact"


def test_flags_take_units(cli):
    flags = ["--load", "1000 lbf", "--stroke", "40 in", "--temperature", "68 °F", "--json"]
    guide = ["--dynamic-load", "20kN", "--rating-distance", "100 km", "--rolling-element", "BALL"]
    result = json.loads(cli("life", *guide, *flags).out)
    assert result["life_km"] == approx((20000 / 4448.2216) ** 3 * 100)
    assert (result["axis"]["motion"]["stroke_mm"], result["axis"]["temperature_c"]) == (1016, 20)
    tallest = max(c.height_mm for c in select(GANTRY, max_height_mm="1.2 in").candidates)
    assert tallest == 30


@pytest.mark.parametrize("command", ["life", "select"])
def test_a_wrong_unit_names_the_flag_even_beside_a_file(cli, command):
    run = cli(command, "--axis", GANTRY, "--stroke", "5 kg")
    assert run.status == 2
    assert run.err.startswith("railcode: --stroke: should be a length")


def test_two_loads_never_read_as_a_decimal_comma(cli):
    assert "each step needs its travel" in cli("life", "SBG25FL", "--load", 5, "--load", 3).err
