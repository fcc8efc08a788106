"""Methods, and the options for a server behind a proxy or called from another site."""

import asyncio
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
from playwright.sync_api import expect
from support import serving

from railcode.web.app import create_app
from railcode.web.config import ServerConfig

KEY = {"X-API-Key": "sesame"}
ERP = "https://erp.example.com"
PREFLIGHT = {
    "Access-Control-Request-Method": "POST",
    "Access-Control-Request-Headers": "content-type,x-api-key,authorization",
}


def caller(api_key=None, **config):
    """Calls an app in this process, with no socket."""
    transport = httpx.ASGITransport(create_app(ServerConfig(**config), api_key))

    async def call(method, path, **options):
        async with httpx.AsyncClient(transport=transport, base_url="http://127.0.0.1") as http:
            return await http.request(method, path, **options)

    def answer(*arguments, **options):
        with ThreadPoolExecutor(1) as thread:  # Playwright may have a loop running in this one
            return thread.submit(asyncio.run, call(*arguments, **options)).result()

    return answer


@pytest.fixture(scope="module")
def plain():
    return caller()


@pytest.mark.parametrize(
    "path", ["", "docs", "healthz", "static/desk.css", "v1/decode?code=RC30", "v1/rules/none"]
)
def test_head_is_get_without_the_body(address, path):
    with httpx.Client(base_url=address, trust_env=False) as http:
        head, get = http.head(path), http.get(path)
    del head.headers["date"], get.headers["date"]
    assert (head.status_code, head.headers, head.content) == (get.status_code, get.headers, b"")


@pytest.mark.parametrize(
    ("method", "path", "allowed"),
    [
        ("PUT", "/v1/decode", "GET, HEAD, POST"),
        ("OPTIONS", "/v1/decode", "GET, HEAD, POST"),
        ("HEAD", "/v1/check", "POST"),
        ("POST", "/v1/rules/syntax", "GET, HEAD"),
        ("POST", "/healthz", "GET, HEAD"),
        ("DELETE", "/openapi.json", "GET, HEAD"),
    ],
)
def test_allow_is_complete(plain, method, path, allowed):
    response = plain(method, path)
    assert (response.status_code, response.headers["allow"]) == (405, allowed)


def test_by_default_any_host_is_served_and_no_origin_is_let_in(plain):
    response = plain("GET", "/openapi.json", headers={"Host": "rails.example.com", "Origin": ERP})
    assert "servers" not in response.raise_for_status().json()
    assert "access-control-allow-origin" not in response.headers


@pytest.mark.parametrize("prefix", ["/tools/railcode", "/v", "/v1", "/desk"])
def test_a_root_path_works_stripped_or_not_and_the_key_still_guards(prefix):
    call = caller("sesame", root_path=prefix)
    for start in (prefix, ""):
        for page in ("/", "/docs", "/healthz", "/static/desk.css"):
            assert call("GET", start + page).status_code == 200
        assert call("GET", f"{start}/openapi.json").json()["servers"] == [{"url": prefix}]
        assert call("GET", f"{start}/v1/catalogs").status_code == 401
        assert call("POST", f"{start}/desk/code", json={}).status_code == 401
        assert call("GET", f"{start}/v1/catalogs", headers=KEY).status_code == 200
        assert call("PUT", f"{start}/v1/check", headers=KEY).headers["allow"] == "POST"
    assert call("GET", f"{prefix}?code=RC30").headers["location"] == f"{prefix}/?code=RC30"


def test_the_page_stays_under_its_root_path(page):
    with serving("--root-path", "tools/railcode/") as (address, _):
        assert address.endswith("/tools/railcode/")
        requested = []
        page.on("request", lambda request: requested.append(request.url))
        page.goto(address.removesuffix("/"))
        page.get_by_role("textbox").first.fill("SBG25FL-K1")
        expect(page.get_by_text("20.9 kN").first).to_be_visible()
        assert [url for url in requested[1:] if not url.startswith(address)] == []


def test_a_named_origin_gets_cors_and_its_preflight_needs_no_key():
    call = caller("sesame", cors_origins=["HTTPS://ERP.example.com:443/"])
    asked = call("OPTIONS", "/v1/check", headers=PREFLIGHT | {"Origin": ERP})
    assert (asked.status_code, asked.headers["access-control-allow-origin"]) == (200, ERP)
    for key, status in ((KEY, 200), ({}, 401)):
        answer = call("GET", "/v1/catalogs", headers=key | {"Origin": ERP})
        assert (answer.status_code, answer.headers["access-control-allow-origin"]) == (status, ERP)
    exposed = set(answer.headers["access-control-expose-headers"].split(", "))
    assert exposed >= {"Content-Disposition", "Retry-After", "Railcode-Warning"}
    other = call("OPTIONS", "/v1/check", headers=PREFLIGHT | {"Origin": "https://example.org"})
    assert "access-control-allow-origin" not in other.headers


def test_only_the_named_hosts_and_loopback_are_answered():
    call = caller(allowed_hosts=["Rails.example.com", "*.example.net", "desk:8000", "[fd00::1]"])
    good = ["RAILS.example.com:8443", "rails.example.com.", "a.b.example.net", "desk:8000"]
    good += ["[fd00::1]:80", "localhost:8000", "127.0.0.1", "[::1]:8000"]
    bad = ["", "example.net", "rails.example.com.example.org", "desk:9000", "x/.example.net", "f"]
    statuses = {h: call("GET", "/healthz", headers={"Host": h}).status_code for h in good + bad}
    assert statuses == dict.fromkeys(good, 200) | dict.fromkeys(bad, 400)


@pytest.mark.parametrize(
    ("flag", "value", "message"),
    [
        ("--root-path", "https://example.com/rails", "a root path is like"),
        ("--root-path", "/a/../b", "a root path is like"),
        ("--cors-origin", "erp.example.com", "an origin is like"),
        ("--cors-origin", f"{ERP}/web", "an origin is like"),
        ("--allowed-host", ERP, "a host is like"),
    ],
)
def test_a_value_that_could_never_match_is_refused(cli, flag, value, message):
    run = cli("serve", flag, value)
    assert (run.status, message in run.err) == (2, True)
