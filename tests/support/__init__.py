import contextlib
import io
import os
import re
import subprocess
import sys
import tempfile
import time
from functools import lru_cache
from pathlib import Path

import httpx
import pypdf

import railcode

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"
EXAMPLES = ROOT / "examples"
HOUSE = EXAMPLES / "house-rules"
FULL = "SBG20FL-N-MF-ZZ-2-K1-800-N-R-B-II"


def rules(result, severity=None):
    return [d.rule for d in result.diagnostics if severity in (None, d.severity)]


def diagnostic(result, rule):
    return next(d for d in result.diagnostics if d.rule == rule)


@lru_cache(maxsize=4)  # extracting is slow, and tests look for several texts in one PDF
def pdf_text(pdf):
    pages = pypdf.PdfReader(io.BytesIO(pdf)).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


def page_count(pdf):
    return len(pypdf.PdfReader(io.BytesIO(pdf)).pages)


def random_code(rng, catalog="sbc"):
    """A canonical block, rail or assembly code, drawn until it is valid."""
    loaded = railcode.load_catalog(catalog)
    blocks = list(loaded.blocks)
    while True:
        block = rng.choice(blocks)
        rail = loaded.rails[loaded.rail_series(block.series), block.size]
        length = rng.choice(loaded.standard_lengths[rail.series, rail.size].lengths_mm)
        length = rng.choice([length, rng.randint(100, rail.max_length_mm)])

        def sometimes(*symbols):
            return rng.choice([*symbols, *[""] * 2 * len(symbols)])

        options = [sometimes("N"), sometimes("MF", "DF"), sometimes("DD", "ZZ", "KK")]
        options = ["HT"] if rng.random() < 0.03 else options
        preload = rng.choice(["K0", "K1", "K1", "K2", "K3"])
        graded = [str(rng.randint(1, 4)), preload, str(length), rng.choice("NHP")]
        extras = [sometimes("R", "FCR"), sometimes("B"), sometimes("II", "III", "IV")]
        assembly = [block.model, *options, *graded, *extras]
        lone_rail = [rail.model, f"{length}L", extras[1], extras[0]]
        parts = rng.choice([assembly, assembly, [block.model, *options, preload], lone_rail])
        code = "-".join(filter(None, parts))
        if railcode.check(code, loaded).valid:
            return code


@contextlib.contextmanager
def serving(*flags, port=0, **environment):
    """A real `railcode serve` on loopback. Gives its address and its process."""
    command = [sys.executable, "-m", "railcode", "serve", "--port", str(port), *map(str, flags)]
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(command, stderr=log, env=os.environ | environment)

        def address():
            log.seek(0)
            printed = re.search(r"http://\S+", log.read())
            with contextlib.suppress(httpx.TransportError):
                return printed and httpx.get(f"{printed[0]}healthz", trust_env=False) and printed[0]

        try:
            yield until(address), process
        finally:
            process.terminate()
            process.wait(30)
        log.seek(0)
        assert "Traceback" not in log.read()


def until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return outcome
