"""Expected figures are worked out from NIST's conversion factors."""

import pytest
from hypothesis import given, strategies as st

from railcode.messages import Locale, use_locale
from railcode.messages.quantities import (
    Distance,
    FineTolerance,
    Force,
    Kilonewtons,
    Length,
    Mass,
    MassPerLength,
    Moment,
    Slope,
    Speed,
    Temperature,
    Tolerance,
    Travel,
)


def in_inches(quantity):
    with use_locale(Locale(units="inch")):
        return str(quantity)


@pytest.mark.parametrize(
    ("quantity", "text"),
    [
        (Length(36), "1.417 in (36 mm)"),
        (Length(57, 45).bare(), "2.244 × 1.772 in (57 × 45)"),
        (Length(0.5, rounding="down"), "0.019 in (0.5 mm)"),
        (Length(36, rounding="up"), "1.418 in (36 mm)"),
        (Length(25.4, rounding="up"), "1 in (25.4 mm)"),
        (Mass(0.03, printed=True), "0.066 lb"),
        (Moment(12, printed=True), "8.9 lbf·ft"),
        (Kilonewtons(5.6, printed=True), "1260 lbf"),
        (Travel(1016), "40 in"),
        (Kilonewtons(20.9), "4700 lbf"),
        (Kilonewtons(142.2), "31 970 lbf"),
        (Force(2), "0.45 lbf"),
        (Force(1e-9, places=1), "0 lbf"),
        (Moment(440), "325 lbf·ft"),
        (Mass(0.69), "1.52 lb"),
        (MassPerLength(3.1), "2.08 lb/ft"),
        (Temperature(-20, 180, between=None), "-4 to 356 °F"),
        (Distance(20674, significant=3), "12 800 mi"),
        (Speed(1), "39.4 in/s"),
        (Tolerance(0.04), "0.0015 in (0.04 mm)"),
        (Tolerance(0.0254, places=4), "0.001 in (0.0254 mm)"),
        (Slope(0.13), "0.0015 in/ft (0.13 mm/m)"),
        (FineTolerance(-16, -6, between=None), "-0.00062 to -0.00024 in (-16 to -6 µm)"),
    ],
)
def test_conversions(quantity, text):
    assert in_inches(quantity) == text


@given(st.integers(1, 2000))
def test_a_tolerance_never_widens_nor_vanishes(micrometres):
    shown_mm = float(in_inches(Tolerance(micrometres / 1000)).split()[0]) * 25.4
    assert 0.9 * micrometres <= shown_mm * 1000 <= micrometres + 1e-9


@pytest.mark.parametrize(
    ("mm", "inches"), [(1, "0.039"), (0.5, "0.0196"), (0.1, "0.0039"), (0.025, "0.00098")]
)
def test_a_figure_reads_the_same_as_a_length_and_as_a_tolerance(mm, inches):
    assert in_inches(Length(mm)) == in_inches(Tolerance(mm)) == f"{inches} in ({mm} mm)"


@pytest.mark.parametrize(
    ("language", "text"),
    [("en", "20 900.5 N"), ("de", "20 900,5 N"), ("sv", "20 900,5 N"), ("ko", "20,900.5 N")],
)
def test_thousands_are_grouped_as_the_language_does(language, text):
    with use_locale(Locale(language)):
        assert str(Force(20900.5, grouped=True)) == text
