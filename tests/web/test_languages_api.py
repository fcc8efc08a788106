import io

import httpx
import openpyxl
import pytest
from support import pdf_text, serving

from railcode.web.pages import choose_page_language

FAULTY = "SBG15FL-K3"
ORDER = {"file": ("order.csv", FAULTY.encode())}


@pytest.fixture(scope="module")
def api(tmp_path_factory):
    """Started from a Swedish terminal, with a German brand and a house that speaks Finnish."""
    house = tmp_path_factory.mktemp("house")
    (house / "locales").mkdir()
    (house / "locales" / "fi.po").write_text('msgid "no such symbol"\nmsgstr "ei tunnusta"\n')
    (house / "catalog.toml").write_text('name = "house"\nextends = "sbc"')
    (house / "brand.toml").write_text('name = "Example"\nlanguage = "de"')
    flags = ("--catalog", "sbc", "--catalog", house, "--brand", house / "brand.toml")
    with (
        serving(*flags, "--units", "inch", RAILCODE_LANGUAGE="sv") as (address, _),
        httpx.Client(base_url=address, timeout=120, trust_env=False) as http,
    ):
        http.headers["Accept-Language"] = "de"
        yield http


def test_the_api_is_english_and_metric_unless_a_request_names_another(api):
    assert "heavy preload K3" in api.post("/v1/decode", json={"code": FAULTY}).text
    assert "heavy preload K3" in api.post("/v1/datasheet", json={"code": FAULTY}).json()["detail"]
    assert "200 in" not in api.get("/v1/decode?code=SBG25-5080L").text
    assert "200 in (5080 mm)" in api.get("/v1/decode?code=SBG25-5080L&units=inch").text


def test_a_body_a_query_or_a_form_names_it_also_for_threads_and_worker_processes(api):
    german = {"language": "de"}
    for answer in (
        api.post("/v1/check", json={"codes": [FAULTY] * 20, **german}),
        api.post("/v1/options", json={"selection": {"size": 15}, **german}),
        api.get("/v1/decode", params={"code": FAULTY, **german}),
        api.get("/v1/rules", params=german),
        api.post("/v1/check-file", files=ORDER, data=german),
        api.post("/v1/check-file", files=ORDER, params=german),
    ):
        assert (answer.status_code, "Vorspannung" in answer.text) == (200, True)
    marked = api.post("/v1/check-file", files=ORDER, data={"format": "xlsx", **german}).content
    assert "Vorspannung" in str(list(openpyxl.load_workbook(io.BytesIO(marked)).active.values))


def test_every_route_describes_both(api):
    document = api.get("/openapi.json").json()
    for path, item in document["paths"].items():
        for operation in item.values() if path.startswith("/v1/") else ():
            names = {each["name"] for each in operation.get("parameters", ())}
            for body in operation.get("requestBody", {}).get("content", {}).values():
                schema = document["components"]["schemas"][body["schema"]["$ref"].split("/")[-1]]
                names |= schema["properties"].keys()
            assert {"language", "units"} <= names, path


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("/v1/decode", {}),
        ("/v1/decode", {"code": "RC25", "catalog": "other"}),
        ("/v1/accessories", {"code": FAULTY}),
        ("/v1/life", {"axis": {"rails": "many"}}),
    ],
)
def test_an_error_is_in_the_language_too(api, path, body):
    english, german = (api.post(path, json=body | each) for each in ({}, {"language": "de"}))
    assert english.status_code == german.status_code == 422
    assert english.json()["detail"] != german.json()["detail"]


@pytest.mark.parametrize("named", [{"language": "tlh"}, {"units": "feet"}, {"language": 7}])
def test_what_is_unknown_is_refused_by_its_key(api, named):
    for answer in (
        api.post("/v1/decode", json={"code": "RC25", **named}),
        api.get("/v1/catalogs", params=named),
        api.post("/v1/check-file", files=ORDER, data=named),
    ):
        assert answer.status_code == 422
        assert answer.json()["detail"].startswith(f"{next(iter(named))}: should be")


def test_a_house_catalogs_language_is_the_servers(api):
    assert api.get("/v1/symbols/9?language=fi").json()["detail"] == "ei tunnusta"


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("/v1/datasheet", {"code": "SBG25FL-K1"}),
        ("/v1/life/summary", {"axis": {"code": "SBG25FL", "load": 5000}}),
        ("/v1/replacement-sheet", {"code": "HGW25CC"}),
    ],
)
def test_a_document_is_in_the_brands_language_unless_another_is_named(api, path, body):
    assert "Tragzahl" in pdf_text(api.post(path, json=body).content)
    text = pdf_text(api.post(path, json=body | {"language": "en", "units": "inch"}).content)
    assert ("Tragzahl" in text, "lbf" in text) == (False, True)


@pytest.mark.parametrize(
    ("in_link", "accepted", "expected"),
    [
        ("", "fr-CH, fr;q=0.9, en;q=0.5, de-AT;q=0.8", "de"),
        ("", "de;q=0, *", "en"),
        ("", "de;q=many,,;, SV", "sv"),
        ("ko", "de", "ko"),
        ("tlh", "de", "de"),
    ],
)
def test_the_page_starts_in_the_links_language_or_the_browsers(in_link, accepted, expected):
    assert choose_page_language(in_link, accepted, ["en", "de", "ko", "sv"]) == expected
