import csv
import re

import pytest
from support import DATA, HOUSE, ROOT

from railcode import InvalidCode, alternatives, check


def read_rows(path, **options):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, **options))


def best(text, **options):
    return alternatives(text, **options).alternatives[0]


def difference(alternative, kind):
    return next(each for each in alternative.differences if each.kind == kind)


def assumed(text):
    return " ".join(alternatives(text).original.assumptions)


CASES = [row for row in read_rows(DATA / "other-makers.tsv", delimiter="\t") if row["model"]]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["typed"])
def test_numbers_as_people_write_them(case):
    found = alternatives(case["typed"])
    assert (found.original.model, found.original.unread) == (case["model"], ())
    assert {each.model for each in found.alternatives} == set(case["fits"].split()) - {"-"}
    assert bool(found.nearest) == (case["fits"] == "-")


@pytest.mark.parametrize(
    ("text", "code", "drop_in"),
    [
        ("HGW25CC", "SBI25FLL-K1", True),
        ("HGH20CA2R1000ZAH", "SBI20SL-2-K2-1000-H", True),
        ("hywin HGH20CAZAC", "SBI20SL-K2", True),
        ("2x HGR20/800 + 4x HGH20CA", "SBI20SL-2-K1-800-N-II", True),
        ("EGH15CA1R280Z0C", "SBI15HLS-1-K1-280-N", False),
        ("EGH15CA2U1600Z0C", "SBI15HLS-2-K1-1600-N", True),
        ("MGN12H 400mm", "SBML12-1-K1-400-N", True),
        ("MGN15H1R500Z0CM", "SBML15-1-K1-500-N", True),
        ("MGW15C", "SBMW15-K1", False),
        ("HSR35LA2SS+2500LP-Ⅱ", "SBI35FLL-2-K1-2500-P-II", True),
        ("HSR25CA2SSC1+1000L", "SBI25FL-2-K2-1000-N", True),
        ("THK/ SSR15XW1UU+340LY", "SBI15HL-1-K1-340-N", True),
        ("SR25W2UU+1000L", "SBI25CL-2-K1-1000-N", False),
        ("SR25W2UU+1000LY", "SBI25CL-2-K1-1000-N", True),
        ("2SRS12MUU+220LM", "SBM12-2-K1-220-N", True),
        ("MSA35LA2SSFC + R2520-20/20 P II", "SBI35FLL-2-K1-2520-P-II", True),
        ("PMI MSA25SZZ", "SBI25SL-ZZ-K1", True),
        ("IKO LWL12", "SBM12-K1", True),
        ("MSA25A2SSF0+R1200-20/40PII", "SBI25FL-2-K2-1200-P-20/40-II", True),
        ("MSA25A2SSF0+R1200-5/55P", "SBI25FL-2-K2-1200-P", False),
        ("LWH25C2R660H", "SBI25FL-2-K1-660-H-30/30", True),
        ("LWES15C2R640/M4VZ", "SBI15HLS-KK-2-K1-640-N", True),
        ("HGH20CA2T1000ZBC+KK/E2", "SBI20SL-MF-KK-2-K3-1000-N-B", True),
        ("HGW65CC2T2020", "SBI65FLL-2-K1-2020-N", False),
        ("HGW25CB", "SBI25FLL-K1", True),
        ("HGH20CA2R1000EZAH", "SBI20SL-2-K2-1000-H", False),
        ("HGW25CC-XYZ", "SBI25FLL-K1", False),
    ],
)
def test_the_best_replacement_keeps_what_was_ordered(text, code, drop_in):
    assert (best(text).code, best(text).drop_in) == (code, drop_in)


def test_every_block_gets_the_models_of_its_footprint_as_valid_codes():
    def footprint(row):
        names = ("height_mm", "width_mm", "hole_spacing_across_mm", "hole_spacing_along_mm")
        return [float(row[name] or 0) for name in names]

    ours = [
        (footprint(row), f"{row['series']}{int(row['size']):02d}{row['block_type']}")
        for row in read_rows(ROOT / "catalogs" / "sbc" / "blocks.csv")
    ]
    theirs = [r for p in ROOT.glob("catalogs/makers/*/blocks.csv") for r in read_rows(p)]
    fitted = 0
    for row in theirs:
        found, wanted = alternatives(row["model"]), footprint(row)
        assert (found.original.model, found.original.unread) == (row["model"], ())
        assert {a.model for a in found.alternatives} == {m for f, m in ours if f == wanted}
        offered = found.alternatives or found.nearest
        assert offered and all(check(each.code).valid for each in offered)
        for each in offered:
            ratings = (float(row["dynamic_load_n"]), float(row["static_load_n"]))
            assert each.weaker == (
                each.dynamic_load_n < ratings[0] or each.static_load_n < ratings[1]
            )
        fitted += bool(found.alternatives)
    assert (len(theirs), fitted) == (779, 489)


def test_a_lower_rating_is_listed_first_with_its_edition():
    found = alternatives("HGH20CA2R1000ZAH")
    first = found.alternatives[0].differences[0]
    assert (first.kind, first.original, first.replacement) == ("dynamic-load", 27100, 22200)
    assert found.alternatives[0].life_ratio == pytest.approx((22.2 / 27.1) ** 3, abs=0.001)
    assert "G99TE20-1808" in first.message
    assert (
        found.summary.startswith("a weaker") and found.alternatives[0].changes[0] == first.message
    )


def test_the_shortest_block_that_is_not_weaker_ranks_first():
    models = [each.model for each in alternatives("LWHT25").alternatives]  # 25.2 kN
    assert models == ["SBI25FL", "SBG25FLL", "SPG25FLL", "SBI25FLL", "SBG25FL", "SPG25FL"]


def test_ratings_on_another_distance_are_compared_by_life(write):
    path = write("long.toml", 'name = "long"\nextends = "sbc"\n[facts]\nrating_distance_km = 100')
    found = best("HGH20CA", catalog=path)
    assert found.life_ratio == pytest.approx(2 * (22.2 / 27.1) ** 3, abs=0.001)
    assert not found.weaker and "over 100 km" in difference(found, "dynamic-load").message


@pytest.mark.parametrize(
    ("text", "kind", "original", "replacement", "worse"),
    [
        ("HGH20CA2R1000ZAH", "tolerance", 60, 80, True),
        ("HGH20CA2R1000", "stroke", 1000 - 2 * 77.5, 1000 - 2 * 78.8, True),
        ("EGH15CA1R280", "rail-bolt", "M3", "M4", True),
        ("MGW15C", "block-thread", "M4", "M3", True),
        ("HSR25CA", "block-holes", 6, 4, True),
        ("HSR25AM", "stainless", "M", None, True),
        ("HSR25A2+1000LUP", "accuracy", "UP", "P", True),
        ("HSR25A2SSHH", "option", "HH", None, True),
        ("HSR15AC0", "preload", "C0", "K2", True),
        ("HGH20CAZAP", "accuracy", "P", None, True),
        ("MGN12H+E2", "option", "E2", None, True),
        ("MES25", "feature", "ME", None, True),
        ("SSR25XW", "load-direction", "radial", "any", False),
        ("HGH20CA2T1000", "rail-thread-depth", 10, 9, True),
    ],
)
def test_differences(text, kind, original, replacement, worse):
    found = difference(best(text), kind)
    assert (found.original, found.replacement, found.worse) == (original, replacement, worse)


@pytest.mark.parametrize(
    ("text", "model", "message"),
    [
        ("SHS25V", "SBI25HL", "SHS has a ball cage, but SBI25HL does not"),
        ("QHW25CC", "SBI25FL", "QH has a low-noise design, but SBI25FL does not"),
        ("MLF18", "SBMW09", "MLF has built-in lubrication, but SBMW09 does not"),
    ],
)
def test_a_missing_feature_is_named(text, model, message):
    assert difference(alternatives(text).chosen(model), "feature").message == message


def test_sbcs_miniatures_are_stainless_too():
    assert best("MGN15H1R500Z0CM").options_lost == ()


def test_assumptions_are_reported():
    for words in ("K1 is assumed", "N is assumed", "one on each rail", "equal ends", "a copy"):
        assert words in assumed("MGN12H 400mm")
    assert "a copy" not in assumed("MGN12H1R395Z1H")
    assert "older edition" in assumed("RSR12VM")
    assert "SR25 (for M5 bolts)" in assumed("SR25W")


def test_an_assumed_meaning_and_a_rail_with_no_length_are_reported():
    assert "the meaning of B and S2 is assumed" in assumed("LWL12C1R200BHS2")
    assert "no rail length" in assumed("2x HGR20 + 4x HGH20CA")
    assert "no rail length" not in assumed("HGH20CA")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("MGN12H 400mm", "first hole is 12.5 mm"),  # 400 = 15 × 25 + 2 × 12.5
        ("SR25W", "tapped M6, and not M5"),
        ("HSR25C", "quoted by another source"),
    ],
)
def test_the_summary_names_an_assumption_that_the_verdict_depends_on(text, words):
    found = alternatives(text)
    assert words in found.summary and words in found.alternatives[0].conditions[0]


@pytest.mark.parametrize("text", ["MGN12H 400mm G1=10", "HGH25CA2R1000", "HGW25CC"])
def test_a_plain_drop_in_has_no_conditions(text):
    assert (best(text).drop_in, best(text).conditions) == (True, ())


@pytest.mark.parametrize(
    ("text", "question"),
    [
        ("THK SHS25C Precision Caged Ball Linear Guide", "what is meant by 'Precision'"),
        ("4 Patins com Raspador HIWIN HGW20CC", "what is meant by 'Raspador'"),
        ("HGW25CC CNC router parts", "what is meant by 'CNC'"),
        ("HGH20CA2R1000 from below", "what is meant by 'below'"),
        ("HGH20CA滑块", "what is meant by '滑块'"),
        ("MGN12H carriage, 150–250 mm", "length, as '150–250 mm'"),
        ("HGH20CA2R1000 800mm", "length, as '800mm'"),
    ],
)
def test_an_unknown_word_is_a_question_and_no_difference(text, question):
    found = best(text)
    assert found.drop_in and question in found.conditions[0]
    assert "unread" not in [each.kind for each in found.differences]
    assert "not understood" in check(text).diagnostics[0].message


@pytest.mark.parametrize("text", ["HGW25CC-XYZ", "HGW25CC–XYZ linear block", "LWES15C1QHS2"])
def test_an_unknown_symbol_of_the_number_is_no_drop_in(text):
    assert difference(best(text), "unread").prevents_drop_in


def test_a_parts_list_names_the_rail_that_was_assumed():
    assert "SR25 (for M5 bolts)" in check("SR25W2UU").diagnostics[0].message


@pytest.mark.parametrize(
    "text",
    [
        *("EGH15CA1R280", "SR15W1+280L", "SSR15XW1+280L", "MSB15S1+R280", "LWES15C1R280"),
        *("EGH30CA1R280", "SR30W1+280L", "SSR30XW1+280L", "MSB30S1+R280", "LWES30C1R280"),
        *("SR25W1+280L", "SSR25XW1+280L", "SR45W1+570L", "LWES45C1R570", "SR55W1+780L"),
    ],
)
def test_a_rail_with_smaller_bolts_or_another_width_has_no_drop_in(text):
    found = alternatives(text)
    assert {each.drop_in for each in found.alternatives or found.nearest} == {False}


def test_the_disputed_thread_of_sbmw15_is_remarked_on():
    assert any("M4" in remark for remark in best("MGW15C").remarks)


def test_a_length_is_never_changed():
    too_long = best("HGH15CA2R3520")
    assert (too_long.code, too_long.drop_in) == ("SBI15SL-K1", False)
    assert best("HGH15CA2R3520", allow_joints=True).code == "SBI15SL-2-K1-3520-N"
    # Two long blocks do not fit, so the weaker drop-in comes before them.
    assert best("HGW25CC2R200").code == "SBI25FL-2-K1-200-N"


def test_codes_are_valid_in_the_chosen_catalog():
    assert best("HGW25CC2R1000Z0C", catalog=HOUSE).code == "SBI25FLL-2-K1-1000-H"
    for catalog in (HOUSE, "rollco"):
        for case in CASES:
            found = alternatives(case["typed"], catalog)
            assert all(check(a.code, catalog).valid for a in found.alternatives + found.nearest)


def test_where_nothing_fits_the_nearest_says_what_differs():
    near = alternatives("EGW20CC").nearest[0]
    width = difference(near, "width")
    assert (near.drop_in, width.original, width.replacement) == (False, 59, 63)
    assert alternatives("MGN7C1R100").nearest[0].code == "SBM09-1-K1-100-N"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("HGR20R1300H", "change together.*which blocks"),
        ("THK SRG35C", "roller guide.*no equivalent"),
        ("R1651 213 20", "Rexroth.*no figures.*identify"),
        ("1621-714-10", "Rexroth 1621-714-10.*measure"),
        ("Misumi SSEB13-245", "Misumi SSEB13-245.*measure"),
        ("Chieftek MR9WL", "CPC MR9WL.*measure"),
        ("ABBA size 20", "names ABBA.*measure"),
    ],
)
def test_with_no_block_the_summary_says_why(text, words):
    found = alternatives(text)
    assert (found.original.model, found.alternatives, found.nearest) == (None, (), ())
    assert re.search(words, found.summary)


def test_no_such_model():
    with pytest.raises(InvalidCode, match="no model SRS45C"):
        alternatives("THK SRS 45C")
