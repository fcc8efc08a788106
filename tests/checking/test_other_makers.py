import csv
import json
import pickle
import subprocess
import sys

import pytest
from support import rules

from railcode import InvalidCode, Result, check, decode


def test_check_names_the_model_and_its_replacement():
    result = check("HGH20CA2R1000ZAH")
    [fault] = result.diagnostics
    assert (result.valid, fault.rule) == (False, "other-product")
    assert fault.message.startswith("a weaker guide replaces HIWIN HGH20CA: SBI20SL-2-K2-1000-H")
    assert fault.suggestions == ("SBI20SL-2-K2-1000-H",)
    with pytest.raises(InvalidCode):
        decode("HGH20CA2R1000ZAH")


def test_no_suggestion_is_weaker_than_the_message_says():
    assert check("HSR25A").diagnostics[0].suggestions == ("SBI25FL-K1", "SBI25FLL-K1")
    assert check("EGW20CC").diagnostics[0].suggestions == ()


def test_the_number_is_taken_apart_and_survives_storage():
    result = check("thk hsr25a2uu+1000l")
    assert [s.text for s in result.segments] == ["thk", "hsr", "25", "a", "2", "uu", "1000l"]
    assert result.original.figures.dynamic_load_n == 27600
    assert Result.model_validate_json(result.model_dump_json()) == result
    assert pickle.loads(pickle.dumps(result)) == result
    assert check("SBG25FL-K1").original is None


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("SHS25SL-K1", "SBS25SL-K1"),
        ("SRS25SL-2-K1-820-N", "SBS25SL-2-K1-820-N"),
        ("SRG25FL-K1", "SBG25FL-K1"),
        ("SRG25-1000L-B", "SBG25-1000L-B"),
        ("TBI25FL-K1", "SBI25FL-K1"),
        ("SR25-70/420", "SH25-70/420"),
        ("NH25-70/420", "SH25-70/420"),
        ("SR15A-1000L", "ST15A-1000L"),
    ],
)
def test_a_mistyped_sbc_code_is_not_another_makers(typed, meant):
    result = check(typed)
    assert "other-product" not in rules(result)
    assert meant in result.diagnostics[0].suggestions


def test_a_text_that_could_be_either_says_both():
    message = check("SRG25-1000L").diagnostics[0].message
    assert "THK" in message and "did you mean SBC's SBG25-1000L?" in message


def test_a_catalog_may_list_further_makers(write):
    write("other_products.csv", "description,is_rail,prefixes\nan Acme guide,yes,ACM\n")
    manifest = (
        'extends = "sbc"\nname = "own"\n[tables.other_products]\ndocument = "sbc"\nsection = "-"'
    )
    assert "Acme" in check("ACM25X", write("catalog.toml", manifest)).diagnostics[0].message


def test_an_sbc_code_does_not_load_the_makers():
    script = (
        "import sys; from railcode.cli import run\n"
        "run('decode SBC SBG 25FL - K1 SBG20FL-KI SH25-70/420 RC30'.split())\n"
        "sys.exit('railcode.makers' in sys.modules)"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, check=False).returncode
        == 0
    )


@pytest.mark.parametrize(
    "inputs",
    [
        ["HGW25CC", "HSR25A"],
        ["R1651 213 20", "HGR20R1000", "HGH20CA", "SBG25FL-K1", "ME25"],
        ["THK SR25W2UU+1000L", "IKO LWL12", "THK SRS 45C"],
        ["SBG25FL-K1", "SHS25C", "hywin HGH20CA ZA C"],
        ["2x HGR20/800 + 4x HGH20CA", "MGN12H 400mm"],
        ["EG H 15 C A 2 U 1600 Z0 C", "MSA35LA2SSFC + R2520-20/20 P II"],
    ],
)
def test_unquoted_words(cli, inputs):
    for command in ("decode", "check"):
        lines = cli(command, "--json", *" ".join(inputs).split()).out.splitlines()
        assert [json.loads(line)["input"] for line in lines] == inputs


def test_decode_on_the_command_line(cli):
    run = cli("decode", "HGW25CC2R1000ZAH")
    assert run.status == 1
    for words in ("flange block", "0.05 to 0.07 C", "34.9 kN", "try SBI25FLL-2-K2-1000-H"):
        assert words in run.out


def test_a_parts_list_is_converted(cli, write):
    order = write("list.csv", "item\nHGH20CA2R1000ZAH\nHSR25A2UU+1000L\n")
    cli("check", order, "-o", order.with_name("out.csv"))
    first, second = csv.DictReader(order.with_name("out.csv").read_text("utf-8-sig").splitlines())
    assert "weaker" in first["problem"] and first["suggestion"] == "SBI20SL-2-K2-1000-H"
    assert second["suggestion"] == "SBI25FL-2-K1-1000-N"
