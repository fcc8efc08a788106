import json
import shutil
import subprocess
import sys
import tomllib

import httpx
import pytest
from support import DATA, serving

from railcode.quote_files import FORMATS

CASES = DATA / "quote"
ENQUIRY = tomllib.loads((CASES / "enquiry.toml").read_text())
CAPS = {"line": [{"code": "RC20", "quantity": 100}]}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("private-folder")


@pytest.fixture(autouse=True)
def prices(folder):
    shutil.copy(CASES / "prices.csv", folder)
    return folder / "prices.csv"


@pytest.fixture(scope="module")
def api(folder):
    with (
        serving(RAILCODE_PRICES=shutil.copy(CASES / "prices.csv", folder)) as (address, _),
        httpx.Client(base_url=address, timeout=120, trust_env=False) as http,
    ):
        yield http


def test_the_worked_enquiry_has_its_total_and_names_no_folder(api):
    answer = api.post("/v1/quote", json=ENQUIRY)
    quotation = answer.json()
    assert (quotation["ready"], quotation["total"]) == (True, "949.44")
    assert quotation["lines"][0]["price_steps"][0]["source"] == "prices.csv:2"
    assert "private-folder" not in answer.text
    assert api.post("/v1/quote", json=quotation["enquiry"]).json() == quotation


def test_a_pasted_order_follows_the_lines_in_the_language_asked_for(api):
    body = CAPS | {"text": (CASES / "mail.txt").read_text(), "language": "de"}
    lines = api.post("/v1/quote", json=body).json()["lines"]
    assert [each["quantity"] for each in lines] == [100, 2, 2, 8, 3, 2]
    assert "Schienen" in lines[1]["delivery"]


def test_a_long_enquiry_is_priced_like_a_short_one(api):
    assert api.post("/v1/quote", json={"line": CAPS["line"] * 60}).json()["total"] == "720.00"


def test_an_edited_price_list_is_used_at_once_and_a_broken_one_is_never_bypassed(api, prices):
    assert api.post("/v1/quote", json=CAPS).json()["total"] == "12.00"
    prices.write_text("item,unit,price\nRC20,piece,0.15\n")
    assert api.post("/v1/quote", json=CAPS).json()["total"] == "15.00"

    prices.write_text("item,unit,price\nRC20,piece,cheap\n")
    refused = api.post("/v1/quote", json=CAPS)
    assert (refused.status_code, "prices.csv:2" in refused.json()["detail"]) == (503, True)
    assert api.post("/v1/quote/file", json={"enquiry": CAPS, "format": "toml"}).is_success
    prices.unlink()
    missing = api.post("/v1/quote", json=CAPS)
    assert (missing.status_code, "private-folder" in missing.text + refused.text) == (503, False)


def test_a_bad_price_list_stops_the_start(prices):
    prices.write_text("item,unit,price\nRC20,piece,1\nRC25,dozen,1\n")
    command = [sys.executable, "-m", "railcode", "serve", "--port", "0", "--prices", prices]
    run = subprocess.run(command, capture_output=True, text=True, check=False, timeout=60)
    assert (run.returncode, "prices.csv:3" in run.stderr) == (2, True)


def test_an_upload_may_bring_its_own_price_list(api):
    order = {"file": ("order.csv", b"Item;Qty\nRC20;100\n")}
    own = {"prices": ("own.csv", b"item,unit,price\nRC20,piece,0.20\n")}
    assert api.post("/v1/quote/upload", files=order).json()["total"] == "12.00"
    assert api.post("/v1/quote/upload", files=order | own).json()["total"] == "20.00"
    reply = api.post("/v1/quote/upload", files=order | own, data={"format": "txt"})
    assert (reply.headers["Railcode-Draft"], "RC20" in reply.text) == ("false", True)
    saved = {"file": ("enquiry.json", json.dumps(ENQUIRY))}
    assert api.post("/v1/quote/upload", files=saved).json()["total"] == "949.44"


@pytest.mark.parametrize("file_format", FORMATS)
def test_every_format_is_served(api, file_format):
    body = {"enquiry": CAPS, "format": file_format, "sheets": False}
    answer = api.post("/v1/quote/file", json=body)
    assert FORMATS[file_format].startswith(answer.headers["Content-Type"].partition(";")[0])
    assert answer.headers["Content-Disposition"].endswith(f'.{file_format}"')
    assert answer.headers["Railcode-Draft"] == "false"


def test_a_draft_says_so_in_its_name_and_a_header(api):
    answer = api.post("/v1/quote/file", json={"text": "4 pcs HGH20CA", "format": "txt"})
    assert answer.headers["Railcode-Draft"] == "true"
    assert "quotation-draft.txt" in answer.headers["Content-Disposition"]


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ({"format": 2}, "newer railcode"),
        ({"line": [{"code": "RC20", "quantity": 0}]}, "quantity"),
        ({"line": CAPS["line"] * 5001}, "line"),
        ({"currency": "SEK"}, "currency"),
        ({"prices": "prices.csv"}, "prices"),
        ({"text": "Hello"}, "nothing to quote"),
    ],
)
def test_what_cannot_be_quoted_is_a_problem(api, body, named):
    answer = api.post("/v1/quote", json=body)
    assert (answer.status_code, named in answer.json()["detail"]) == (422, True)
