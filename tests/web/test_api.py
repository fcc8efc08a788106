"""The API, on a real server on loopback."""

import asyncio
import io
import json
import os
import re
import signal
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
import openpyxl
import pytest
from support import DATA, EXAMPLES, FULL, HOUSE, pdf_text, serving

from railcode import check
from railcode.messages import with_page_variant
from railcode.support import limits
from railcode.web import workers
from railcode.web.app import create_app

AXIS = tomllib.loads((DATA / "axis-horizontal.toml").read_text())
THK_LIFE_KM = pytest.approx(20600, rel=0.005)  # as THK publishes it for this axis
ORDER = {"file": ("order.csv", (EXAMPLES / "orders" / "order.csv").read_bytes())}


def client(address, **options):
    return httpx.Client(base_url=address, timeout=120, trust_env=False, **options)


@pytest.fixture(scope="module")
def api():
    with serving("--catalog", "sbc", "--catalog", HOUSE) as (address, _), client(address) as http:
        yield http


def test_check_gives_the_librarys_results_in_order(api):
    codes = [FULL, "SBG15FL-K3", "", "sbg20fl"]
    response = api.post("/v1/check", json={"codes": codes})
    assert response.json() == {"results": [json.loads(check(c).model_dump_json()) for c in codes]}


def test_check_takes_ten_thousand_codes_and_no_more(api):
    codes = [f"SBG25-{length}L" for length in range(1, 10_001)]
    results = api.post("/v1/check", json={"codes": codes, "spec": False}).json()["results"]
    assert [result["input"] for result in results] == codes
    assert sum(result["valid"] for result in results) == 4000 - 75  # two holes need 60 + 2 × 8 mm
    assert "spec" not in results[0]
    refused = api.post("/v1/check", json={"codes": [*codes, "RC30"]})
    assert refused.json()["detail"] == "codes: is past the limit of 10,000 items"


def test_the_other_jobs(api):
    def post(path, **body):
        return api.post(f"/v1/{path}", json=body).raise_for_status()

    assert api.get("/v1/decode", params={"code": FULL}).json()["spec"]["rail"]["holes"] == 14
    assert not post("decode", code=FULL, catalog="house").json()["valid"]
    assert post("life", axis=AXIS).json()["life_km"] == THK_LIFE_KM
    printed = re.search(r"to last ([\d ]+) km", pdf_text(post("life/summary", axis=AXIS).content))
    assert int(printed[1].replace(" ", "")) == THK_LIFE_KM
    chosen = post("select", axis=AXIS | {"required_life_km": 20000}, wishes={"series": ["SBG"]})
    assert chosen.json()["candidates"][0]["model"] == "SBG45FL"
    assert (
        post("options", selection={"series": "SBM", "size": 9, "preload": "K1"}).json()["code"]
        == "SBM09-K1"
    )
    assert post("alternatives", code="SBG15FL").json()["alternatives"][0]["code"] == "SBI15FLL-K1"
    assert api.get("/v1/rules/bellows-ratio").json()["fails"] == "SH25-50/420"
    assert [each["name"] for each in api.get("/v1/catalogs").json()["catalogs"]] == ["sbc", "house"]


def test_a_datasheet(api):
    response = api.post("/v1/datasheet", json={"code": "sh25a-70/420", "customer": 'A "B"\r\n<c>'})
    assert response.headers["content-disposition"] == 'attachment; filename="SH25A-70_420.pdf"'
    assert 'A "B" <c>' in pdf_text(response.content)


def test_an_upload(api):
    assert api.post("/v1/check-file", files=ORDER).json()["summary"]["invalid"] == 2
    book = api.post("/v1/check-file", files=ORDER, data={"format": "xlsx"}).content
    assert openpyxl.load_workbook(io.BytesIO(book)).active["E4"].value == "invalid"


@pytest.mark.parametrize(
    ("path", "request_options", "status", "detail"),
    [
        ("check", {"json": {"code": "x"}}, 422, "codes: is required"),
        ("check", {"json": {"codes": [1]}}, 422, "codes[0]: should be a valid string"),
        (
            "check",
            {"content": "{", "headers": {"content-type": "application/json"}},
            400,
            "not valid JSON",
        ),
        ("check", {"data": {"codes": "x"}}, 422, "Content-Type: application/json"),
        ("check", {"json": {"codes": [], "catalog": "rollco"}}, 422, "has sbc and house"),
        ("check", {"json": {"codes": [], "catalog": str(HOUSE)}}, 422, "has sbc and house"),
        ("check", {"json": {"codes": ["x" * limits.REQUEST_BYTES]}}, 413, "limit of 4 MiB"),
        ("check-file", {"files": {"file": bytes(limits.UPLOAD_BYTES + 1)}}, 413, "limit of 20 MiB"),
        ("check-file", {"files": {"file": ("a.csv", b"bolts")}}, 422, "no rail code found"),
        ("check-file", {"files": ORDER, "data": {"catalogue": "x"}}, 422, "catalogue: unknown key"),
        ("check-file", {"files": [*ORDER.items()] * 2}, 422, "send one file"),
        ("datasheet", {"json": {"code": "SBG15FL-K3"}}, 422, "K3 is not made in size 15"),
        ("life", {"json": {"axis": "examples/axes/lift.toml"}}, 422, "axis: should be"),
        ("life", {"json": {"axis": AXIS | {"rail_spacing_mm": None}}}, 422, "rail_spacing_mm"),
        ("rules", {}, 405, "Method Not Allowed"),
        ("nothing", {}, 404, "Not Found"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_errors_are_problem_json(api, path, request_options, status, detail):
    response = api.post(f"/v1/{path}", **request_options)
    assert (response.status_code, response.headers["content-type"]) == (
        status,
        "application/problem+json",
    )
    assert response.json()["status"] == status
    assert detail in response.json()["detail"]


def test_every_example_in_the_document_works(api):
    document = api.get("/openapi.json").json()
    statuses = {}
    for path, item in document["paths"].items():
        content = item.get("post", {}).get("requestBody", {}).get("content", {})
        if "application/json" in content:
            name = content["application/json"]["schema"]["$ref"].rpartition("/")[2]
            [example] = document["components"]["schemas"][name]["examples"]
            statuses[path] = api.post(path, json=example).status_code
    assert set(statuses.values()) == {200}


def test_the_reference_page_works_offline(api):
    page = api.get("/docs").text
    assert "/v1/life/summary" in page
    assert not re.findall(r'(?:src|href)="(?:\w+:|//)', page)


def test_schemathesis_finds_no_500_and_no_mismatch(api, tmp_path):
    checks = (
        "not_a_server_error,status_code_conformance,content_type_conformance,"
        "response_headers_conformance,response_schema_conformance,negative_data_rejection"
    )
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{api.base_url}openapi.json"]
    command += [
        "--checks",
        checks,
        "--seed",
        "5",
        "--max-examples",
        "15",
        "--request-timeout",
        "120",
    ]
    command += ["--phases", "examples,fuzzing", "--suppress-health-check", "all"]
    run = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, check=False)
    assert run.returncode == 0, run.stdout


def test_an_api_key_guards_the_jobs_but_not_the_page():
    with (
        serving("--workers", 2, RAILCODE_API_KEY="sesame") as (address, _),
        client(address) as http,
    ):
        tries = [
            {},
            {"X-API-Key": "wrong"},
            {"X-API-Key": "sesame"},
            {"Authorization": "Bearer sesame"},
        ]
        assert [http.get("/v1/rules", headers=each).status_code for each in tries] == [
            401,
            401,
            200,
            200,
        ]
        assert http.post("/desk/code", json={}).status_code == 401
        assert [http.get(path).status_code for path in ("/", "/docs", "/healthz")] == [200] * 3
        assert (
            http.post("/v1/datasheet", json={"code": "RC30"}, headers=tries[2]).content[:4]
            == b"%PDF"
        )


def test_a_worker_is_replaced_after_its_share_of_jobs_and_none_is_lost(monkeypatch):
    monkeypatch.setattr(workers, "_JOBS_PER_WORKER", 3)

    async def run_five():
        queue = workers.WorkerQueue(processes=1, queue=4)
        try:
            return await asyncio.gather(*(queue.run(os.getpid) for _ in range(5)))
        finally:
            queue.close(wait=True)

    first, *_, last = processes = asyncio.run(run_five())
    assert first != last
    assert processes == [first] * 3 + [last] * 2


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("/v1/datasheet", {"code": "SBG25FL-K1"}),
        ("/v1/replacement-sheet", {"code": "HGW25CC"}),
        (
            "/v1/life/summary",
            {"axis": AXIS},
        ),
    ],
)
def test_every_sheet_also_comes_as_html(api, path, body):
    response = api.post(path, json=body | {"format": "html", "customer": "A <b>"})
    assert response.headers["Content-Type"].startswith("text/html"), response.text
    assert response.headers["Content-Disposition"].endswith('.html"')
    assert "A &lt;b&gt;" in response.text


def test_only_the_pages_routes_use_the_pages_wording_even_in_a_worker():
    app = create_app()

    @app.get("/v1/wording")
    @app.get("/desk/wording")
    async def wording():
        message = with_page_variant("a flag", on_page="a tick")
        return [str(message), await app.state.service.workers.run(str, message)]

    async def answers():
        http = httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://127.0.0.1")
        async with app.router.lifespan_context(app), http:
            return [(await http.get(f"/{part}/wording")).json() for part in ("desk", "v1")]

    assert asyncio.run(answers()) == [["a tick", "a tick"], ["a flag", "a flag"]]


def test_another_address_needs_a_key_before_anything_is_bound(cli):
    run = cli("serve", "--host", "0.0.0.0")
    assert run.status == 2
    assert "set RAILCODE_API_KEY, or add --open" in run.err


def test_a_port_in_use_is_reported_plainly(api, cli, monkeypatch):
    monkeypatch.setenv("RAILCODE_SERVER_CONFIG", "{}")
    run = cli("serve", "--port", api.base_url.port)
    assert (run.status, "address already in use" in run.err) == (2, True)


def render_processes(server):
    children = [
        p
        for f in Path(f"/proc/{server.pid}/task").glob("*/children")
        for p in f.read_text().split()
    ]
    return [
        int(pid) for pid in children if b"spawn_main" in Path(f"/proc/{pid}/cmdline").read_bytes()
    ]


@pytest.mark.skipif(sys.platform != "linux", reason="finds processes in /proc")
def test_a_full_queue_answers_503_and_a_dead_worker_is_replaced():
    with (
        serving("--render-processes", 1, "--queue", 1) as (address, server),
        client(address) as http,
    ):

        def datasheet(_=None):
            return http.post("/v1/datasheet", json={"code": FULL})

        with ThreadPoolExecutor(6) as pool:
            responses = pool.map(datasheet, range(6))
            assert http.post("/v1/check", json={"codes": [FULL]}).status_code == 200
            answers = sorted((r.status_code, r.headers.get("retry-after")) for r in responses)
        assert answers == [(200, None)] * 2 + [(503, "2")] * 4
        [worker] = render_processes(server)
        os.kill(worker, signal.SIGKILL)
        assert datasheet().status_code == 200
        assert render_processes(server) != [worker]
