"""A long table's report is the same, whichever process wrote each stretch of it."""

import json

import pytest

import railcode
from railcode.support import processes

BLOCK = "SBG25FL-K1"


def long_order():
    """Its header changes halfway, and the row under each code could be more of it."""
    yield "Item,Qty,Price"
    for number in range(4_400):
        if number == 3_700:
            yield "Item,Price,Qty"
        item = {0: BLOCK, 1: "ZZ", 2: "SPS 24V", 3: "SBG15FL-K3"}.get((number + 2) % 40, "Bolt")
        yield f"{item},{number + 1},7"


def no_processes(*_):
    raise OSError("no semaphores")


@pytest.mark.parametrize("pool", [processes.worker_pool, no_processes])
def test_it_is_what_one_process_finds(cli, tmp_path, monkeypatch, pool):
    monkeypatch.setattr(processes, "usable_cores", lambda: 2)
    monkeypatch.setattr(processes, "worker_pool", pool)
    path = tmp_path / "order.csv"
    path.write_text("\n".join(long_order()))
    run, alone = cli("check", path, "--json"), railcode.check_file(str(path))
    codes = [json.loads(line) for line in run.out.splitlines()]
    assert codes == [code.model_dump(mode="json") for code in alone]
    assert (run.status, run.err.strip()) == (1, str(alone.summary))
    blocks = [code for code in codes if code["input"] == BLOCK]
    assert {code["diagnostics"][0]["rule"] for code in blocks} == {"unclear-end"}
    assert (len(blocks), blocks[0]["quantity"], blocks[-1]["quantity"]) == (110, 39, 7)


def test_every_process_has_the_language(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(processes, "usable_cores", lambda: 2)
    path = tmp_path / "order.csv"
    path.write_text("\n".join(long_order()))
    report = cli("check", path, "--language", "de").out
    assert (report.count("Vorspannung K3"), report.count("heavy preload")) == (110, 0)
