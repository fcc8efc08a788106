import gc
import io
import logging
import sys
from typing import NamedTuple

import pytest
from hypothesis import settings
from support import serving
from support.schedule import SLOW_FILES

from railcode.cli import run

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=300
)
settings.load_profile("seeded")

# Laying out a PDF makes many objects, so by default much of the time goes to collecting garbage.
gc.set_threshold(50_000)


def pytest_collection_modifyitems(items):
    """Mark the tests of the slow files, and put them first, the longest file leading."""
    rank = {path: place for place, path in enumerate(SLOW_FILES)}
    for item in items:
        if item.path in rank:
            item.add_marker(pytest.mark.slow)
    items.sort(key=lambda item: rank.get(item.path, len(rank)))


def pytest_collection_finish():
    """Keep the garbage collector from searching the imported libraries and the tests again."""
    gc.freeze()


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def _own_environment(monkeypatch):
    for name in ("RAILCODE_CATALOG", "RAILCODE_BRAND", "RAILCODE_API_KEY", "SOURCE_DATE_EPOCH"):
        monkeypatch.delenv(name, raising=False)
    for name in ("RAILCODE_LANGUAGE", "RAILCODE_LOCALES", "RAILCODE_PRICES"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("RAILCODE_DEBUG", "1")


@pytest.fixture(autouse=True)
def _no_weasyprint_warnings(caplog, request):
    """WeasyPrint only logs bad CSS and missing assets, so any such record fails the test."""
    caplog.set_level(logging.WARNING, logger="weasyprint")
    yield
    logged = [r.getMessage() for r in caplog.get_records("call") if r.name == "weasyprint"]
    assert request.node.get_closest_marker("weasyprint_warns") or not logged


@pytest.fixture(scope="session")
def address():
    """The address of a server with the default options. It keeps no state, so tests share it."""
    with serving() as (served, _):
        yield served


@pytest.fixture
def cli(capsys, monkeypatch):
    def call(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(stdin))))
        status = run([str(argument) for argument in arguments])
        return Run(status, *capsys.readouterr())

    return call


@pytest.fixture
def write(tmp_path):
    def file(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return file
