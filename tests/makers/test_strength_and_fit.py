import pytest

from railcode import Alternatives, alternatives, check, identify
from railcode.makers.rows import MakerBlock
from railcode.makers.strength import Ratios


@pytest.mark.parametrize(
    ("dynamic", "static", "strength"),
    [
        (0.97, 0.97, "equivalent"),
        (1.03, 1.5, "equivalent"),
        (2, 0.98, "equivalent"),
        (1.031, 1.031, "stronger"),
        (0.969, 2, "weaker"),
        (2, 0.969, "weaker"),
    ],
)
def test_the_lower_rating_decides_the_strength(dynamic, static, strength):
    assert Ratios(dynamic**3, dynamic, static).strength == strength


def test_an_equivalent_block_of_the_same_length_comes_before_a_longer_one():
    found = alternatives("SHS25C")  # 31.7 kN and 92 mm, against SBI25FL's 31.5 kN and 92 mm
    first, second = found.alternatives[:2]
    assert (first.model, first.strength, first.weaker) == ("SBI25FL", "equivalent", True)
    assert (second.model, second.strength) == ("SBI25FLL", "stronger")
    rating = first.differences[0]
    assert (rating.worse, rating.minor, rating.original) == (True, True, 31700)
    assert "weaker" not in found.summary + rating.message + check("SHS25C").diagnostics[0].message


def test_c_is_compared_on_the_same_rating_distance(write):
    path = write("long.toml", 'name = "long"\nextends = "sbc"\n[facts]\nrating_distance_km = 100')
    # 22.2 kN over 100 km is 27.97 kN over 50 km: 103.2 % of 27.1 kN. C0 is 104.1 %.
    assert alternatives("HGH20CA", catalog=path).chosen().strength == "stronger"


def test_a_measured_block_has_its_replacements_strength():
    matches = identify(height=36, width=70, holes="57x45", length=92).matches
    assert next(each for each in matches if each.model == "SHS25C").strength == "equivalent"


def test_a_stored_answer_with_no_strength_is_never_made_to_look_better():
    stored = alternatives("HGH20CA").model_dump()
    del stored["alternatives"][0]["strength"]
    assert Alternatives.model_validate(stored).chosen().strength == "weaker"


@pytest.mark.parametrize(
    ("text", "model", "checks"),
    [
        ("EGH20CA", "SBI20CLS", ["lower than 4.6 mm", "less than 5 mm"]),  # a shoulder of 5 mm
        ("SR25W2UU+1000LY", "SBI25CL", ["lower than 5.5 mm", "less than 6 mm"]),  # one of 5.5 mm
        ("HGH20CA", "SBI20SL", ["less than 5 mm"]),  # threads of 6 mm
        ("HGH25CA", "SBI25SL", []),  # both have threads of 8 mm
        ("MSA25E", "SBI25FL", []),  # SBC's flange is tapped right through
        ("SBG20SL", "SBI20SL", ["less than 5 mm"]),  # threads of 8 mm
    ],
)
def test_a_low_block_or_a_shallow_thread_is_a_condition(text, model, checks):
    chosen = alternatives(text).chosen(model)
    assert chosen.drop_in and len(chosen.conditions) == len(checks)
    assert all(words in each for words, each in zip(checks, chosen.conditions, strict=True))


def test_the_message_of_a_check_says_what_to_measure():
    assert "HIWIN recommends a shoulder of 5 mm" in check("EGH20CA").diagnostics[0].message


def test_a_table_may_leave_the_figures_of_the_fit_out():
    names = ("thread_depth_mm", "clearance_mm", "rail_shoulder_mm", "block_shoulder_mm")
    assert not any(MakerBlock.model_fields[name].is_required() for name in names)
    assert alternatives("EGW20CC").original.figures.rail_shoulder_mm is None
