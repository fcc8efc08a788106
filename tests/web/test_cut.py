"""The routes and the page's card for cut lists. SBG20 has a pitch of 60 mm."""

import json

import httpx
import pytest
from playwright.sync_api import expect
from support import pdf_text
from support.page import MARKUP, saved

HEADER = "rail,length_mm,first_hole_mm,count\n"
REMNANT = {"rail": "SBG20", "length_mm": 1500, "first_hole_mm": 47, "count": 1}
JOB = {"text": "1 pcs SBG20-1000L", "stock": [REMNANT], "kerf": 2}
LEFT = f"{HEADER}SBG20,471,38,1\n"  # the last cut is from 1027 to 1029, and the next hole at 1067


@pytest.fixture(scope="module")
def api(address):
    with httpx.Client(base_url=address, timeout=120, trust_env=False) as http:
        yield http


@pytest.fixture
def plan(api):
    return api.post("/v1/cut", json=JOB).json()


def test_every_file_is_made_from_the_plan_that_is_sent_back(api, plan):
    assert [piece["start_mm"] for piece in plan["bars"][0]["pieces"]] == [27]
    files = {
        name: api.post("/v1/cut/file", json={"plan": plan, "format": name})
        for name in ("pdf", "html", "csv", "stock")
    }
    assert "1027" in pdf_text(files["pdf"].content)
    assert "<b>1027</b>" in files["html"].text
    assert ",27,1027," in files["csv"].text
    assert files["stock"].text.splitlines() == LEFT.splitlines()


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"time_limit": 31}, "time_limit"),
        ({"kerf": -1}, "kerf"),
        ({"stock": [REMNANT, REMNANT | {"rail": "SBG21"}]}, "stock[1]"),
    ],
)
def test_a_bad_setting_is_named(api, change, named):
    answer = api.post("/v1/cut", json=JOB | change)
    assert answer.status_code == 422
    assert named in answer.json()["detail"]


def test_a_plan_that_the_server_cannot_have_made_is_refused(api, plan):
    bar = plan["bars"][0]
    changes = [
        {"bars": [bar] * 2001},
        {"bars": [bar | {"pitch_mm": 0.001}]},
        {"bars": [bar | {"length_mm": 0}]},
        {"bars": [bar | {"first_hole_mm": "nan"}]},
        {"summary": "\ud800"},
        {"stock_left": [REMNANT | {"rail": "=1+1"}]},
    ]
    for change in changes:
        body = json.dumps({"plan": plan | change, "format": "stock"})
        answer = api.post(
            "/v1/cut/file", content=body, headers={"Content-Type": "application/json"}
        )
        assert answer.status_code == 422, list(change)


def test_the_page_shows_one_plan_until_the_enquiry_changes(page, address, tmp_path):
    enquiry, stock = tmp_path / "enquiry.toml", tmp_path / "stock.csv"
    enquiry.write_text(f"[[line]]\ncode = 'SBG20-1000L'\nquantity = 1\nasked = '{MARKUP}'\n")
    page.goto(f"{address}?tab=list")
    page.locator("#list-file").set_input_files(enquiry)
    for row, shown in (("SBG21,1500,47,1", "stock.csv:2"), ("SBG20,1500,47,1", "1027")):
        stock.write_text(f"{HEADER}{row}\n")
        page.get_by_label("Stock of bars").set_input_files(stock)
        page.get_by_label("Kerf").fill("2")
        page.get_by_role("button", name="Plan the cuts").click()
        expect(page.locator("#cut-plan")).to_contain_text(shown)
    expect(page.locator("#cut-plan svg")).to_be_visible()
    expect(page.locator("#cut-plan")).to_contain_text(MARKUP)
    assert saved(page, "Stock that is left").path().read_text() == LEFT
    assert "1027" in pdf_text(saved(page, "Download saw sheet").path().read_bytes())

    page.locator(".line").get_by_label("Quantity").fill("2")
    page.keyboard.press("Enter")
    expect(page.locator("#cut-plan")).to_be_empty()
    expect(page.locator("#cut-files")).to_be_hidden()
