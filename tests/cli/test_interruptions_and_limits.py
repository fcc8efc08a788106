"""Real processes meet interrupts, closed pipes, full disks, old consoles, huge input, threads."""

import json
import os
import signal
import subprocess
import sys
import zipfile

import pytest
from support import FULL, until

from railcode.support import limits

resource = pytest.importorskip("resource")

RAILCODE = [sys.executable, "-m", "railcode"]
MANY_CODES = "".join(f"{n},SBG25FL-2-K1-{300 + n % 3000}-N\n" for n in range(60_000))


@pytest.fixture(autouse=True)
def _as_users_run_it(_own_environment, monkeypatch):
    monkeypatch.delenv("RAILCODE_DEBUG")


def start(*arguments, caps=(), **options):
    def apply_caps():
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, signal.SIG_DFL)
        for kind, limit in caps:
            resource.setrlimit(kind, (limit, limit))

    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    command = [*RAILCODE, *map(str, arguments)]
    options = pipes | options | {"preexec_fn": apply_caps, "start_new_session": True}
    return subprocess.Popen(command, **options)


def ended(process):
    out, err = process.communicate(timeout=120)
    assert b"Traceback" not in err and b"Exception" not in err and b"a bug" not in err
    return process.returncode, out, err.decode(errors="replace")


@pytest.mark.parametrize("output", ["checked.xlsx", "checked.csv", "all.pdf"])
def test_ctrl_c_leaves_no_file(write, output):
    # Datasheets start only once the whole order is checked, and 300 of them take long enough.
    rows = MANY_CODES.splitlines(keepends=True)[: 300 if output == "all.pdf" else None]
    path = write("order.csv", "".join(rows))
    command = ["datasheet", "--jobs", 2, "--from", path] if output == "all.pdf" else ["check", path]
    process = start(*command, "-o", path.with_name(output), stdout=subprocess.DEVNULL)
    until(lambda: list(path.parent.glob(".railcode-*")))
    os.killpg(process.pid, signal.SIGINT)
    assert ended(process)[0] == 130
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGHUP])
def test_being_stopped_leaves_no_file(write, stop):
    path = write("order.csv", MANY_CODES)
    process = start("check", path, "-o", path.with_name("checked.csv"))
    until(lambda: list(path.parent.glob(".railcode-*")))
    process.send_signal(stop)
    assert (ended(process)[0], list(path.parent.iterdir())) == (128 + stop, [path])


def test_ctrl_c_while_the_command_is_loading(write):
    folder = write("click.py", "raise KeyboardInterrupt").parent
    assert ended(start("decode", FULL, env=os.environ | {"PYTHONPATH": str(folder)}))[0] == 130


def test_closed_standard_input():
    run = subprocess.run(
        ["sh", "-c", '"$@" <&-', "sh", *RAILCODE, "check", "-"], capture_output=True, check=False
    )
    assert (run.returncode, b"no rail code found" in run.stderr) == (2, True)


def test_a_closed_pipe_ends_quietly(write):
    process = start("check", write("order.csv", MANY_CODES))
    process.stdout.readline()
    process.stdout.close()
    assert (process.wait(120), process.stderr.read()) == (141, b"")


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_under_standard_output():
    with open("/dev/full", "wb") as full:  # noqa: PTH123
        status, _, err = ended(start("decode", FULL, stdout=full))
    assert (status, err) == (2, "railcode: cannot write the output: no space left on device\n")


@pytest.mark.parametrize("output", ["old.xlsx", "old.csv", "old.jsonl", "old.html"])
def test_a_disk_that_fills_keeps_the_old_file(write, output):
    order, old = write("order.csv", MANY_CODES[:90_000]), write(output, "old")
    command = ["datasheet", FULL] if output == "old.html" else ["check", order]
    status, _, err = ended(start(*command, "-o", old, caps=[(resource.RLIMIT_FSIZE, 20_000)]))
    assert (status, "file too large" in err) == (2, True)
    assert (old.read_text(), len(list(old.parent.iterdir()))) == ("old", 2)


@pytest.mark.parametrize(
    "command", [["check", "RC30"], ["datasheet", "RC30"], ["datasheet", "RC30", "RC45"]]
)
def test_a_folder_that_cannot_be_written(cli, write, command):
    run = cli(*command, "-o", write("file", "") / "inside")
    assert (run.status, "not a directory" in run.err) == (2, True)


@pytest.mark.parametrize("encoding", ["ascii", "cp437", "cp949"])
def test_a_console_that_is_not_utf8(encoding):
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    status, out, _ = ended(start("decode", FULL, "SBG20FL-Ж😀", env=environment))
    assert (status, "M6 at 53" in out.decode(encoding)) == (1, True)
    _, out, _ = ended(start("decode", "--json", "SBG20FL–Ж", env=environment))
    assert json.loads(out)["input"] == "SBG20FL–Ж"


def zipped(path, content):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open("content.xml", "w") as part,
    ):
        for chunk in content:
            part.write(chunk)


def plain(path, content):
    with path.open("wb") as file:
        file.writelines(content)


MIB_OF = {text: text * (limits.MIB // len(text)) for text in (b"x", b"<a>", b"[", b"a,")}
CELL = b'<table:table-cell office:value-type="float" table:number-columns-repeated="16000"/>'
AXIS = b'code = "SBG25FL"\nrails = 2\nblocks_per_rail = '


@pytest.mark.parametrize(
    ("command", "make", "content", "limit"),
    [
        ("check", plain, [MIB_OF[b"x"]] * 100, "1,048,576 characters"),
        ("check", plain, [MIB_OF[b"x"][:70_000]], "65,536 characters"),
        ("check", plain, [MIB_OF[b"a,"][:99_000]], "16,384 columns"),
        ("check", plain, [b'[{"a": "', *[MIB_OF[b"x"]] * 100], "1,048,576 characters"),
        ("check", plain, [b'{"a": ', MIB_OF[b"["]], "100 levels"),
        ("check", plain, [b"<?xml version='1.0'?>", *[MIB_OF[b"<a>"]] * 20], "100 levels"),
        ("check", plain, [b"<?xml version='1.0'?><a b='", *[MIB_OF[b"x"]] * 100], "1,048,576"),
        ("check", zipped, [MIB_OF[b"x"]] * 300, "256 MiB"),
        (
            "check",
            zipped,
            [b'<table:table-row table:number-rows-repeated="999999">', CELL],
            "5,000,000 cells",
        ),
        ("check", zipped, [b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'], "never loaded"),
        ("life --axis", plain, [MIB_OF[b"x"]] * 100, "1 MiB"),
        ("life --axis", plain, [AXIS, b"1000000"], "less than or equal to 50"),
        (
            "life --axis",
            plain,
            [AXIS, b"2\n", b"[[mass]]\nkg=1\nat_mm=[0,0,0]\n" * 201],
            "200 items",
        ),
        ("life --axis", plain, [b"a = ", MIB_OF[b"["][:9999]], "nested too deeply"),
        ("life --axis", plain, [b"a." * 200_000, b"a = 1"], "100 levels"),
        ("life --axis", plain, [b"b = {", b"'a' . " * 100_000, b"a = 1}"], "100 levels"),
        ("check", plain, [b"<table><tr><td>" * 101], "100 levels"),
        ("check", plain, [b"<html><img src='", *[MIB_OF[b"x"]] * 40], "16,777,216 characters"),
        ("check", plain, [b"<table><td colspan=999999999>"], "16,384 columns"),
        ("catalog lint", plain, [MIB_OF[b"x"]] * 2, "1 MiB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_past_a_limit_the_refusal_is_small_quick_and_named(tmp_path, command, make, content, limit):
    make(tmp_path / "big", content)
    caps = [(resource.RLIMIT_DATA, 200 * limits.MIB), (resource.RLIMIT_CPU, 20)]
    status, _, err = ended(start(*command.split(), tmp_path / "big", caps=caps))
    (tmp_path / "big").unlink()
    assert (status, limit in err) == (2, True)


def test_an_overlong_code_is_invalid_and_names_the_limit(cli):
    run = cli("check", "SBG20FL-K1" + "-N" * 50_000)
    assert (run.status, "limit of 256 characters" in run.out, len(run.out) < 500) == (1, True, True)


THREADS = """
import sys, threading
from concurrent.futures import ThreadPoolExecutor
import railcode

sys.setswitchinterval(1e-5)
together = threading.Barrier(8)

def work(n):
    if n < 8:
        together.wait()
    code = f"SBG25FL-2-K{n % 5}-{800 + n % 7}-N"
    jobs = [
        lambda: railcode.check(code[: 9 + n % 9].replace("0", "O")).model_dump_json(),
        lambda: railcode.check(code, "rollco" if n % 2 else "sbc").model_dump_json(),
        lambda: railcode.life("SBG25FL", load=1000 + n).model_dump_json(),
        lambda: railcode.alternatives("SBG25FL").model_dump_json(),
        lambda: railcode.datasheet("RC30") if n < 4 else b"",
    ]
    return [job() for job in jobs[n % 3 :] + jobs[: n % 3]]

with ThreadPoolExecutor(8) as pool:
    threaded = list(pool.map(work, range(40)))
together = threading.Barrier(1)
assert threaded == list(map(work, range(40)))
"""


@pytest.mark.parametrize("attempt", range(3))
def test_threads_get_the_same_answers_from_a_cold_start(attempt):
    environment = os.environ | {"SOURCE_DATE_EPOCH": "1700000000"}
    run = subprocess.run(
        [sys.executable, "-c", THREADS],
        capture_output=True,
        text=True,
        env=environment,
        check=False,
    )
    assert (run.returncode, run.stderr) == (0, "")


def test_without_pango_codes_are_decoded_and_a_pdf_says_what_to_install(write):
    folder = write("weasyprint.py", "print('advice'); raise OSError('cannot load library')").parent
    environment = os.environ | {"PYTHONPATH": str(folder)}
    assert ended(start("decode", FULL, env=environment))[0] == 0
    status, out, err = ended(start("datasheet", "RC30", "-o", folder / "a.pdf", env=environment))
    assert (status, out, "needs the Pango library" in err) == (2, b"", True)
    assert "-o sheet.html" in err
    assert ended(start("datasheet", "RC30", "-o", folder / "sheet.html", env=environment))[0] == 0
