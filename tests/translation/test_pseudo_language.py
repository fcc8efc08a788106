"""No text for people escapes translation. The page and the documents have tests of their own."""

import io
import re
import shlex
import tomllib

import click
import openpyxl
import pytest
from support import EXAMPLES, FULL
from support.pseudo_language import PSEUDO, escaped_words, pseudo, pseudo_folder
from support.questions import (
    AXES,
    FOREIGN,
    ORDER,
    QUESTIONS,
    TEXT_FIELDS,
    answers,
    codes,
    is_text,
    leaves,
)

import railcode
from railcode.checking.explanations import explain_rules
from railcode.cli import cli as group
from railcode.sizing.axis import Axis

# What a user types stays as it is: flags, keys in backquotes, and what is repeated in quotes.
AS_TYPED = re.compile(r"""--[a-z-]+|`[^`]*`|'[^']*'|\b(?:motion|guide|block|rail)\.\w+""")
NAMES = ("sbc", "rollco", "railcode", "Bosch", "Rexroth", "Rollco")


@pytest.fixture(autouse=True)
def _pseudo_language(monkeypatch):
    monkeypatch.setenv("RAILCODE_LOCALES", pseudo_folder())


def escaped(text, *as_typed):
    return escaped_words(AS_TYPED.sub(" ", text), *NAMES, *as_typed)


def names_in_axes():
    found = (each for axis in AXES for each in leaves(tomllib.loads(axis.read_text("utf-8"))))
    return [value for path, value in found if path.endswith("name")]


def lower_case_codes():
    return [word for code in codes() for word in re.findall(r"[a-z]{3,}", code)]


@pytest.mark.parametrize("name", QUESTIONS)
def test_results(name):
    found = answers(name, language=PSEUDO, units="inch")
    texts = [text for path, text in found if is_text(path, text)]
    assert not "".join(texts).isascii()
    assert escaped("\n".join(texts), *names_in_axes(), *lower_case_codes()) == []


def test_no_other_field_holds_a_sentence():
    """Sources are cited by their own titles."""
    fields = {
        path.split(".")[-1]
        for name in QUESTIONS
        for path, value in answers(name, language=PSEUDO)
        if re.search(r"[a-z]+ [a-z]+ [a-z]+", str(value))
    }
    assert fields - TEXT_FIELDS - {"input", "source"} == set()


def test_the_title_of_a_house_catalog_that_has_none(write):
    house = write("catalog.toml", 'name = "ACME"\nextends = "sbc"')
    assert railcode.decode("RC25", house).catalog_title == "ACME, on the SBC general catalog"
    assert escaped(railcode.decode("RC25", house, language=PSEUDO).catalog_title) == []


ERRORS = [
    lambda **locale: railcode.decode("SBG15FL-K3", **locale),
    lambda **locale: railcode.check("RC25", "9999", **locale),
    lambda **locale: railcode.options(size=26, **locale),
    lambda **locale: railcode.options({"9": 1}, **locale),
    lambda **locale: railcode.alternatives("RC25", **locale),
    lambda **locale: railcode.compare("RC25", **locale),
    lambda **locale: railcode.accessories(FULL, stroke=-1, **locale),
    lambda **locale: railcode.identify(height=0, holes="1x2x3", thread="?", **locale),
    lambda **locale: list(railcode.check_file("9999", **locale)),
    lambda **locale: list(railcode.check_text(ORDER, column="9999", **locale)),
    lambda **locale: railcode.life(FULL, axis="9999", **locale),
    lambda **locale: railcode.life(FULL, load="?", rails=0, motion=3, mounting="9", **locale),
    lambda **locale: railcode.life(FULL, load=1, name="9" * 999, mass=3, moving_rail=3, **locale),
]


@pytest.mark.parametrize("call", ERRORS)
def test_errors(call):
    with pytest.raises(railcode.RailcodeError) as raised:
        call(language=PSEUDO)
    keys = ("height", "holes", "thread", "stroke", "axis", "Item", "Qty", *Axis.model_fields)
    forms = ("catalog.toml", "half-sine", "sine", *railcode.options().fields, "end_distances_mm")
    assert not str(raised.value).isascii()
    assert escaped(str(raised.value), *keys, *forms) == []


# Each with the ids that it prints for the user to type back.
SCREENS = {
    f"decode {FULL} SBG15FL-K3 SBG25FL RC25 SH25-70/1000 SBI25-820L {' '.join(FOREIGN[:7])}": (),
    "check 1.CSV --totals --passed-over": (),
    "check 1.CSV -o 2.XLSX": (),
    "check 9999.CSV": (),
    "life --axis 1.TOML": tuple(Axis.model_fields),
    "life SBG25FL --load 5000 --stroke 40": tuple(Axis.model_fields),
    "select --load 5000 --life-km 20000 --series SBG": tuple(Axis.model_fields),
    "select --axis 1.TOML --max-height 20 --series SBG": (*Axis.model_fields, "life", "options"),
    "options size=15 series=SBG": (*railcode.options().fields, "none", "block", "assembly", "rail"),
    "alternatives SBG15FL-K1": (),
    "alternatives HGH20CA2R1000ZAH": (),
    "identify --height 36 --width 70": (),
    "identify --height 300": (),
    "compare SBG25FL-K1 HGW25CC": (),
    "accessories SBG25FL-2-K1-820-N-II --stroke 600": (),
    "cad SBG25FL-K1 -o 1.DXF": (),
    "datasheet SBG25FL-K1 SBG15FL-K3 -o 9999/1.HTML": ("html", "pdf"),
    "quote 1.CSV": ("ready", "review", "toml", "enquiry", "status", "xxx"),
    "cut 1.CSV": ("xxx",),  # the order's own words
    "explain": (),
    "explain rail-too-long": (),
    "explain preload": (),
    "catalog list": (),
    "catalog lint": (),
    "catalog misprints": tuple(railcode.load_catalog("sbc").misprints),
    "serve --host 0.0.0.0": (),
}


@pytest.mark.parametrize("call", SCREENS, ids=lambda call: call[:30])
def test_screens(call, cli, write, monkeypatch):
    monkeypatch.chdir(write("1.CSV", ORDER).parent)
    write("1.TOML", (EXAMPLES / "axes" / "gantry.toml").read_bytes())
    run = cli(*shlex.split(call), "--language", PSEUDO, "--units", "inch")
    rules = [each.rule for each in explain_rules(railcode.load_catalog("sbc"))]
    assert not (run.out + run.err).isascii()
    assert escaped(run.out + run.err, *SCREENS[call], *rules, *names_in_axes()) == []


def test_every_command_has_a_screen_here():
    assert {call.split()[0] for call in SCREENS} == set(group.list_commands(click.Context(group)))


def test_the_marked_workbook(cli, write, tmp_path):
    cli("check", write("order.csv", ORDER), "-o", tmp_path / "marked.xlsx", "--language", PSEUDO)
    workbook = openpyxl.load_workbook(io.BytesIO((tmp_path / "marked.xlsx").read_bytes()))
    rows = [row[2:] for row in workbook.active.values]
    assert (rows[0][0], rows[2][0]) == (pseudo("status"), pseudo("invalid"))
    checksums = rows[0].index(pseudo("railcode checksum"))  # their letters are hexadecimal digits
    texts = [str(cell) for row in rows for at, cell in enumerate(row) if cell and at != checksums]
    assert escaped(" ".join(texts)) == []
