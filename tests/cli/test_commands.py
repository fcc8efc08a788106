import json
import subprocess
import sys

import pytest
from support import FULL, HOUSE

import railcode


def test_version(cli):
    assert cli("--version") == (0, f"railcode {railcode.__version__}\n", "")


def test_decode_takes_the_code_apart_on_one_screen(cli):
    run = cli("decode", FULL)
    lines = [" ".join(line.split()) for line in run.out.splitlines()]
    assert run.status == 0
    assert "MF container self-lubricating container" in lines
    assert "Loads C 14.2 kN, C0 25 kN" in lines
    assert len(lines) <= 40
    assert "\x1b" not in run.out


def test_a_diagnostic_underlines_its_segment(cli):
    run = cli("decode", "SBG15FL-2-K3-820-N")
    assert run.status == 1
    assert (
        "error[preload-unavailable]: heavy preload K3 is not made in size 15\n"
        "  SBG15FL-2-K3-820-N\n"
        "            ^^\n"
        "  try SBG15FL-2-K2-820-N\n"
        "   or SBG20FL-2-K3-820-N\n"
    ) in run.out


def test_control_characters_are_not_echoed(cli):
    assert "\x1b" not in cli("decode", "SBG20FL-\x1b[2J").out


@pytest.mark.parametrize(
    ("words", "inputs"),
    [
        ("SBG 25FL - K1", ["SBG 25FL - K1"]),
        ("SBG25FL -K1 SBC SBI 20 FL K1", ["SBG25FL -K1", "SBC SBI 20 FL K1"]),
        ("SBG 25FL - KI RC30 GA2D", ["SBG 25FL - KI", "RC30", "GA2D"]),
        ("SBG25FL-K1 SGB20FL-K1 HGH20CA oops", ["SBG25FL-K1", "SGB20FL-K1", "HGH20CA", "oops"]),
    ],
)
def test_unquoted_words(cli, words, inputs):
    lines = cli("decode", "--json", *words.split()).out.splitlines()
    assert [json.loads(line)["input"] for line in lines] == inputs


def test_a_bare_model_shows_its_figures_and_fails(cli):
    run = cli("decode", "SBG20FL")
    assert (run.status, "14.2 kN" in run.out) == (1, True)


def test_strict_changes_the_status_only(cli):
    run = cli("decode", FULL, "--json", "--strict")
    assert (run.status, json.loads(run.out)["valid"]) == (1, True)


def test_the_catalog_comes_from_the_flag_or_the_environment(cli, monkeypatch):
    monkeypatch.setenv("RAILCODE_CATALOG", "rollco")
    assert json.loads(cli("decode", "RC30", "--json").out)["catalog"] == "rollco"
    assert json.loads(cli("decode", "RC30", "--json", "--catalog", HOUSE).out)["catalog"] == "house"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("decode", "Missing argument"),
        ("decode RC30 --jsno", "--json"),
        ("decode RC30 --catalog nope", "no catalog 'nope'"),
        ("explain sintax", "did you mean syntax"),
        ("catalog show --table block", "did you mean blocks"),
        ("nonsense", "No such command"),
    ],
)
def test_a_bad_call_exits_2(cli, arguments, message):
    run = cli(*arguments.split())
    assert (run.status, run.out) == (2, "")
    assert message in run.err


def test_explain(cli):
    assert "bellows-ratio" in cli("explain").out
    assert "passes: SH25-70/420\nfails:  SH25-50/420" in cli("explain", "bellows-ratio").out
    assert "3960 mm at most" in cli("explain", "house-length", "--catalog", HOUSE).out


def test_catalog_commands(cli):
    assert "rollco  49 models" in cli("catalog", "list").out
    assert "6-4. Bolt mounting torque" in cli("catalog", "show", "sbc").out
    assert "M4,4.12,2.74,2.06" in cli("catalog", "show", "--table", "torques").out
    assert "240 and 2960" in cli("catalog", "misprints").out


def test_decode_loads_no_pdf_or_web_stack():
    script = (
        "import sys; from railcode.cli import run; run(['decode', 'SBG20FL-K1']);"
        "sys.exit(sorted({'weasyprint', 'fastapi', 'jinja2', 'openpyxl'} & set(sys.modules)) or 0)"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, check=False).stderr
        == b""
    )


@pytest.mark.parametrize(
    ("words", "hint"),
    [
        ("decod SBG25FL-K1", "did you mean decode?"),
        ("DECODE", "did you mean decode?"),
        ("SBG25FL-K1", "railcode decode SBG25FL-K1"),
        ("SBG 25FL K1", "railcode decode SBG 25FL K1"),
    ],
)
def test_a_missing_or_misspelt_command(cli, words, hint):
    run = cli(*words.split())
    assert (run.status, hint in run.err) == (2, True)


def test_a_file_with_no_command(cli, write):
    assert "railcode check " in cli(write("order.csv", "RC30")).err


def test_several_typos_share_their_suggestions(cli):
    out = cli("decode", "SBG2OFL-2-KI-820-N").out
    assert (out.count("error["), out.count("SBG20FL-2-K1-820-N")) == (2, 1)


@pytest.mark.parametrize("number", ["HGW25CA+DD/E2", "THK/HSR25A", "LWL9 /FU"])
def test_a_number_with_a_slash_is_no_file(cli, number):
    run = cli("check", "--json", *number.split())
    found = json.loads(run.out)
    assert (found["input"], found["diagnostics"][0]["rule"]) == (number, "other-product")


@pytest.mark.parametrize("path", ["orders/HGW25CA", "PO/HGW25CA.csv", "/tmp/HGW25CA"])
def test_a_missing_file_named_after_a_number_is_still_missing(cli, path):
    assert "no such file" in cli("check", path).err
