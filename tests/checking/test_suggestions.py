import pytest

import railcode
from railcode import check
from railcode.checking import examine
from railcode.rules import get_rulebook
from railcode.rules.evaluate import give_standard_lengths


@pytest.mark.parametrize(
    ("text", "rule", "segment"),
    [
        ("SGB15FL-2-K3-820-N", "preload-unavailable", "K3"),
        ("sb25fl-2-k1-9000-n", "rail-too-long", "9000"),
        ("SBC SBGG25FL-ZZ-DD-K1", "option-conflict", "DD"),
        ("5BG 25FL - 2 - K1 - 820", "incomplete-code", "820"),
        ("S\u0412G15FL-MF-K1", "option-unavailable", "MF"),
    ],
)
def test_a_mistyped_series_hides_no_other_fault(text, rule, segment):
    result = check(text)
    first, later = result.diagnostics
    assert first.rule == "syntax" and "as if the series were SBG" in first.message
    assert (later.rule, text[slice(*later.span)]) == (rule, segment)
    assert later.suggestions and all(check(code).valid for code in later.suggestions)


def test_no_fault_is_made_up_by_guessing_the_wrong_series():
    assert len(check("SBX25FL-K0").diagnostics) == 1  # SBI has K0, and SBG has not


@pytest.mark.parametrize(("text", "rail"), [("SBG25", "SBG25-"), ("sbs 20", "SBG20-")])
def test_a_series_and_a_size_suggest_a_rail_too(text, rail):
    fault = check(text).diagnostics[0]
    assert [check(code).kind for code in fault.suggestions] == ["block", "block", "rail"]
    assert fault.suggestions[-1].startswith(rail)
    assert f"{fault.suggestions[-1]} is only an example" in fault.message


@pytest.mark.parametrize("text", ["SBG25FL", "SBG25-K1"])
def test_what_is_plainly_a_block_gets_no_rail(text):
    assert {check(code).kind for code in check(text).diagnostics[0].suggestions} == {"block"}


def test_a_standard_length_is_allowed_exactly_where_every_rule_accepts_it():
    rulebook = get_rulebook(railcode.load_catalog())
    patterns = ("{model}-1-K1-1000-N", "{model}-MF-ZZ-4-K1-1000-N-B", "{series}{size}-1000L-B")
    texts = {
        each.format(model=b.model, series=b.series, size=b.size)
        for b in rulebook.catalog.blocks
        for each in patterns
    }
    codes = [examined.code for examined in map(examine, sorted(texts)) if examined.valid]
    changed = [
        code._replace(length_mm=length)
        for code in codes
        for length in rulebook.get_model_data(code).standard_lengths_mm
    ]
    verdicts = [railcode.check(code.canonical).valid for code in changed]
    assert set(verdicts) == {True, False}
    assert [
        kept
        for code in codes
        for kept in give_standard_lengths(
            code, rulebook.get_model_data(code).standard_lengths_mm, rulebook
        )
    ] == [code for code, is_valid in zip(changed, verdicts, strict=True) if is_valid]
