"""What the rules find."""

import pytest
from support import diagnostic, rules

from railcode import check, load_catalog
from railcode.checking.explanations import explain_rules


@pytest.mark.parametrize(
    ("typed", "rule", "underlined"),
    [
        ("", "syntax", ""),
        ("SBG20FL-KI", "syntax", "KI"),
        ("SBG20FL-K4", "syntax", "K4"),
        ("SВG20FL-K1", "syntax", "SВG20FL"),
        ("SBG20-82²L", "syntax", "82²L"),
        ("SBG20FL-ZZ-ZZ-K1", "syntax", "ZZ"),
        ("SBG20FL--K1-820-N", "syntax", "--"),
        ("SBG20FL-0-K1-820-N", "syntax", "0"),
        ("SBG20-0L", "syntax", "0"),
        ("SBG20-1.000L", "syntax", "1.000"),
        ("SBG20FL-2-K1-820-N-XIII", "syntax", "XIII"),
        ("SBG20FL-2-K1-820-N-H", "syntax", "H"),
        ("SBG20-820L-II", "syntax", "II"),
        ("SBG20FL-2-K1-820-N-", "incomplete-code", "-"),
        ("SBG20FL-2-K1-820-N-10", "incomplete-code", "10"),
        ("SBG20FL-2-K1-820-N-20-20", "incomplete-code", "20"),
        ("SBG20FL-2-820-N", "incomplete-code", "820"),
        ("SBG25FLL-N-MF-ZZ-2-K", "incomplete-code", "K"),
        ("SBG25FL-2-1-820-N", "syntax", "1"),
        ("SBG25FL-820L", "syntax", "FL"),
        ("SBH25FL-2-K1-820-N", "syntax", "SBH25FL"),
        ("RC030", "syntax", "030"),
        ("SBG20-K1", "incomplete-code", "SBG20"),
        ("SH25A", "incomplete-code", "A"),
        ("2HSR25CA+1000L", "other-product", "2HSR25"),
        ("SBC STK2005", "other-product", "STK2005"),
        ("SBG20XL-K1", "unknown-model", "XL"),
        ("SBG22-820L", "unknown-model", "SBG22"),
        ("SBM09FL-K1", "unknown-model", "SBM09FL"),
        ("SH35A-70/420", "unknown-model", "SH35A"),
        ("SBM09-N-K1", "option-unavailable", "N"),
        ("SBM09-ZZ-K1", "option-unavailable", "ZZ"),
        ("SPG25FL-HT-K1", "option-unavailable", "HT"),
        ("SBG25-820L-P", "option-unavailable", "P"),
        ("SBG25FL-DD-ZZ-K1", "option-conflict", "ZZ"),
        ("SBI25FL-MF-DF-K1", "option-conflict", "DF"),
        ("SBI25FL-HT-KK-K1", "option-conflict", "KK"),
        ("SBG25-820L-5/35", "hole-pattern", "5/35"),
        ("SBG25-75L", "hole-pattern", "75L"),
        ("SH25-70/70", "bellows-ratio", "70/70"),
        ("ｓｂｇ\u200b15fl – ｋ３", "preload-unavailable", "ｋ３"),
    ],
)
def test_one_fault_gives_one_error_in_its_place(typed, rule, underlined):
    result = check(typed)
    assert rules(result, "error") == [rule]
    assert typed[slice(*diagnostic(result, rule).span)] == underlined


@pytest.mark.parametrize(
    ("code", "with_joints"),
    [
        ("SBI25FL-2-K1-6000-N", "jointed-rail"),
        ("SBG25-100000L", "jointed-rail"),
        ("SBG25-100001L", "rail-too-long"),
        ("SBG25-6000L-B", "rail-too-long"),
        ("SBM12-1220L", "rail-too-long"),
    ],
)
def test_joints(code, with_joints):
    assert rules(check(code)) == ["rail-too-long"]
    assert rules(check(code, allow_joints=True)) == [with_joints]


@pytest.mark.parametrize(
    ("code", "found"),
    [
        ("SBI20FL-K1", ["unknown-model"]),
        ("ST15A-1000L", ["unknown-model"]),
        ("IA2N", ["unknown-model"]),
        ("SBG55-780L-R", ["option-unavailable"]),
        ("SBG25-820L-FCR", ["option-unavailable"]),
        ("SBG25FL-2-K1-820-H", ["ask-supplier"]),
        ("SBG45FL-N-MF-K1", ["ask-supplier"]),
        ("SBG25FL-MF-ZZ-K1", ["side-fitting-supplied"]),
        ("SBG15FL-K3", ["preload-unavailable", "no-bottom-seal"]),
    ],
)
def test_rollco_rules(code, found):
    assert rules(check(code, "rollco")) == found


@pytest.mark.parametrize(
    "rule", [r for r in explain_rules(load_catalog("rollco")) if r.fails], ids=lambda r: r.rule
)
def test_each_rules_examples(rule):
    passing = check(rule.passes, "rollco", allow_joints=rule.allow_joints)
    catalog = "rollco" if rule.rule == "side-fitting-supplied" else "sbc"
    failing = check(rule.fails, catalog, allow_joints=rule.allow_joints)
    assert passing.valid and rule.rule not in rules(passing)
    assert diagnostic(failing, rule.rule).severity == rule.severity
