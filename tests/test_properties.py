"""What holds for every text."""

import json
import pickle
import re

import pydantic
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import HOUSE, random_code

from railcode import RailCode, Result, check
from railcode.syntax.shapes import parser

catalogs = st.sampled_from(["sbc", "rollco", str(HOUSE)])
codes = st.randoms(use_true_random=True).map(random_code)
WORDS = "SBG SBI SBM SH ST RC SBC 20 15 9 0 FL SLL A N MF DF ZZ KK HT K1 K3 820 4060 L H R B II"
word_soup = st.lists(st.sampled_from([*WORDS.split(), *"----+/ .,", "22,5", "Ⅱ", "\u200b"])).map(
    "".join
)


@st.composite
def damaged(draw):
    code = draw(codes)
    start = draw(st.integers(0, len(code)))
    end = start + draw(st.integers(0, 4))
    return code[:start] + draw(st.text(max_size=2) | word_soup.map(lambda s: s[:4])) + code[end:]


texts = st.text(st.characters()) | word_soup | damaged()
GRAMMAR_NAMES = {
    name for rule in parser().rules for s in rule.expansion if s.is_term for name in [s.name]
}


@given(codes)
def test_canonical_and_printed_forms_read_back(code):
    result = check(code)
    assert result.canonical == code
    assert check(result.printed).canonical == code
    assert check(code.lower().replace("-", " \u2013 ")).canonical == code


@given(texts, catalogs, st.booleans())
def test_any_text_gives_a_sound_result(text, catalog, allow_joints):
    result = check(text, catalog, allow_joints=allow_joints)
    dumped = json.loads(result.model_dump_json())
    assert dumped["valid"] == all(d.severity != "error" for d in result.diagnostics)
    assert (result.canonical is not None) == result.valid
    if result.valid:
        assert check(result.canonical, catalog, allow_joints=allow_joints).spec == result.spec
    for found in result.diagnostics:
        assert 0 <= found.span[0] <= found.span[1] <= len(text)
        assert not (set(re.findall(r"\w+", found.message)) & GRAMMAR_NAMES) - set(text.split())
        for suggestion in found.suggestions:
            assert check(suggestion, catalog, allow_joints=allow_joints).canonical == suggestion


def test_undecodable_bytes_keep_their_place():
    result = check("SBG20FL-\udcff-K1")
    assert json.loads(result.model_dump_json())["diagnostics"][0]["span"] == [8, 9]


def test_a_result_survives_json_and_pickle():
    for result in (check("SBG15FL-K3"), check("SBG25FL-2-K1-800-N")):
        copies = [
            pickle.loads(pickle.dumps(result)),
            Result.model_validate_json(result.model_dump_json()),
        ]
        assert {result, *copies} == {result}
        assert [copy.model_dump() for copy in copies] == [result.model_dump()] * 2


def test_results_and_specs_are_frozen():
    result = check("SBG20FL-K1")
    with pytest.raises(pydantic.ValidationError):
        result.valid = False
    with pytest.raises(pydantic.ValidationError):
        result.spec.block.height_mm = 1


def test_the_field_type_canonicalises_and_refuses():
    class Line(pydantic.BaseModel):
        code: RailCode

    assert Line(code="sbg 20fl - k1").code == "SBG20FL-K1"
    with pytest.raises(pydantic.ValidationError, match="K3 is not made in size 15"):
        Line(code="SBG15FL-K3")
    with pytest.raises(pydantic.ValidationError, match="rollco catalog has no SBI20FL"):
        Line.model_validate({"code": "SBI20FL-K1"}, context={"railcode_catalog": "rollco"})
