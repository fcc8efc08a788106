"""What holds for every text."""

import json
import pickle
import re

import pydantic
import pytest
from hypothesis import given, strategies as st
from support.strategies import catalogs, codes, texts

from railcode import RailCode, Result, check
from railcode.syntax.shapes import get_parser

GRAMMAR_NAMES = {
    name for rule in get_parser().rules for s in rule.expansion if s.is_term for name in [s.name]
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


def test_a_pickled_result_keeps_its_segments():
    copy = pickle.loads(pickle.dumps(check("sbg 15fl - k3")))
    assert [(each.text, each.span) for each in copy.segments][-1] == ("k3", (11, 13))
    assert type(copy.diagnostics[0].message) is str


def test_a_stored_result_is_validated():
    stored = check("SBG15FL-K3").model_dump()
    assert Result.model_validate(stored).has("error")
    with pytest.raises(pydantic.ValidationError, match=r"diagnostics\.0\.severity"):
        Result.model_validate(stored | {"diagnostics": [{"rule": "a", "message": "b"}]})


def test_a_copy_of_a_result_takes_its_changes():
    assert check("SBG25FL-K1").model_copy(update={"spec": None}).spec is None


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
