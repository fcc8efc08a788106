"""Replacements, comparisons, accessories and symbols over HTTP."""

import httpx
import pytest
from support import pdf_text

import railcode


@pytest.fixture(scope="module")
def client(address):
    with httpx.Client(base_url=f"{address}v1", trust_env=False, timeout=60) as opened:
        yield opened


def test_the_routes_give_what_the_functions_give(client):
    codes = ["SBG25FL-2-K1-820-N-10/30", "HGW25CC"]
    compared = client.post("/compare", json={"codes": codes})
    assert compared.text == railcode.compare(codes).model_dump_json()
    listed = client.post("/accessories", json={"code": codes[0], "stroke": 300})
    assert listed.text == railcode.accessories(codes[0], stroke=300).model_dump_json()


@pytest.mark.parametrize(
    ("path", "body", "detail"),
    [
        ("/compare", {"codes": ["RC30"]}, "2 to 20"),
        ("/compare", {"codes": ["RC30", "SBG15FL-K3"]}, "K3 is not made"),
        ("/accessories", {"code": "SBG25FL", "stroke": -1}, "stroke"),
    ],
)
def test_refusals(client, path, body, detail):
    response = client.post(path, json=body)
    assert (response.status_code, detail in response.json()["detail"]) == (422, True)


def test_alternatives_on_an_axis(client):
    axis = {"load": 5000, "required_life_km": 1000}
    found = client.post("/alternatives", json={"code": "HGW25CC", "axis": axis})
    assert found.text == railcode.alternatives("HGW25CC", axis=axis).model_dump_json()
    refused = client.post("/alternatives", json={"code": "HGW25CC", "axis": {"rail": 2}})
    assert (refused.status_code, refused.json()["detail"][:10]) == (422, "axis.rail:")


def test_symbols(client):
    meanings = client.get("/symbols/N").json()["meanings"]
    assert [each["field"] for each in meanings] == ["fitting", "accuracy"]
    assert client.get("/symbols/K9").status_code == 404


def test_alternatives_identify_and_the_sheet(address):
    with httpx.Client(base_url=f"{address}v1/", timeout=120, trust_env=False) as api:
        found = api.post("alternatives", json={"code": "HGW25CC"}).json()
        assert (found["original"]["maker"], found["alternatives"][0]["drop_in"]) == ("HIWIN", True)
        measured = {"height": 30, "width": 44, "holes": [36, 32], "length": 77.5}
        assert api.post("identify", json=measured).json()["matches"][0]["model"] == "HGH20CA"
        assert api.post("identify", json={}).status_code == 422
        sheet = api.post("replacement-sheet", json={"code": "HGW25CC", "choose": "SBI25FL"})
        assert "SBI25FL-K1-replacement.pdf" in sheet.headers["content-disposition"]
        assert "Weaker than the original" in pdf_text(sheet.content)
        assert api.post("replacement-sheet", json={"code": "SRG35C"}).status_code == 422


def test_decode_does_not_pass_over_an_axis(client):
    response = client.post("/decode", json={"code": "SBG25FL-K1", "axis": {"rails": 2}})
    assert (response.status_code, response.json()["detail"]) == (422, "axis: unknown key")
