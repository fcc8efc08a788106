import pytest
from support import rules
from support.axes import TABLE

from railcode import life, load_catalog


@pytest.mark.parametrize(
    ("keys", "rule", "severity"),
    [
        ({"mass": [{"kg": 3500, "at_mm": [0, 0, 0]}]}, "load-out-of-range", "warning"),
        (
            {"mass": [{"kg": 3000, "at_mm": [0, 0, 0]}], "duty": "moving-impact"},
            "static-safety",
            "warning",
        ),
        ({"required_static_safety": 41}, "static-safety", "error"),
        ({"required_life_km": 1e6}, "life-too-short", "error"),
        ({"motion": {"stroke_mm": 119}}, "short-stroke", "warning"),
        ({"motion": {"stroke_mm": 1094}}, "rail-too-short", "error"),
        ({"block_spacing_mm": 86}, "blocks-overlap", "error"),
        ({"rail_spacing_mm": 69}, "blocks-overlap", "error"),
        ({"temperature_c": 90}, "temperature-limit", "error"),
        ({"motion": {"cycles_per_min": 9}}, "cycle-rate", "warning"),
        ({"motion": {"speed_m_s": 60, "acceleration_m_s2": 5}}, "unit-slip", "warning"),
        ({"mass": [], "load": 900, "motion": {"acceleration_m_s2": 500}}, "unit-slip", "warning"),
        ({"overtravel_mm": 47}, "rail-too-short", "warning"),
        ({"temperature_factor": 0.9}, "temperature-limit", "warning"),
        ({"block_stiffness_n_um": 400}, "unused-key", "warning"),
        ({"code": "SBG25FL-2-K1-1480-N"}, "unused-key", "warning"),
        ({"hardness_hrc": 50}, "factor-needed", "error"),
        ({"motion": {"speed_m_s": 1, "cycles_per_min": 31}}, "cycle-rate", "warning"),
    ],
)
def test_each_rule_fires_alone(keys, rule, severity):
    result = life(axis=TABLE, **keys)
    assert [(d.rule, d.severity) for d in result.diagnostics] == [(rule, severity)]
    assert result.valid == (severity == "warning")
    assert rule in load_catalog().explanations
    assert life(axis=TABLE).diagnostics == ()


def test_heat_needs_a_given_factor():
    assert rules(life("SBG25FL-HT-K1", load=900, temperature_c=150), "error") == ["factor-needed"]
    assert life("SBG25FL-HT-K1", load=900, temperature_c=150, temperature_factor=0.9).valid
    assert not life("SBG25FL-HT-K1", load=900, temperature_c=181, temperature_factor=0.9).valid


def test_a_given_load_still_checks_the_layout():
    keys = {"load": 3000, "motion": {"stroke_mm": 800}}
    assert rules(life("SBG20FL-2-K1-1000-N", block_spacing_mm=600, **keys)) == ["rail-too-short"]
    assert life("SBG20FL-2-K1-1000-N", block_spacing_mm=78, **keys).factors.contact == 0.81
    assert life("SBG20FL-2-K1-1000-N", **keys).factors.contact == 1
