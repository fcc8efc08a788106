import json
import os
import sys
import unicodedata

import click
import openpyxl
import pytest
from support import EXAMPLES

from railcode.cli import cli as group, console
from railcode.messages import Locale, current_locale

FAULTY = "SBG15FL-K3"
FINNISH = 'msgid "valid block"\nmsgstr "kelvollinen vaunu"\n'


def commands(command=group):
    yield command
    for name in command.list_commands(None) if isinstance(command, click.Group) else ():
        yield from commands(command.get_command(None, name))


def test_every_command_has_each_option_once():
    for command in commands():
        names = [each.name for each in command.params]
        assert [names.count(name) for name in ("language", "units", "locales")] == [1, 1, 1]


def test_a_flag_wins_over_the_variable_on_either_side_of_the_command(cli, monkeypatch):
    monkeypatch.setenv("RAILCODE_LANGUAGE", "sv")
    assert "förspänning" in cli("decode", FAULTY).out
    assert "Vorspannung" in cli("decode", FAULTY, "--language", "de").out
    assert "Vorspannung" in cli("--language", "de-AT", "decode", FAULTY).out
    assert "Explain each segment" in cli("decode", "--help").out
    assert current_locale() == Locale()


@pytest.mark.parametrize("call", [("decode", FAULTY), ("catalog",), ("catalog", "lint")])
def test_an_unknown_language_is_named_with_where_it_came_from(cli, monkeypatch, call):
    assert cli(*call, "--language", "tlh") == (
        2,
        "",
        "railcode: --language: should be en, de, ko or sv, not 'tlh'\n",
    )
    monkeypatch.setenv("RAILCODE_LANGUAGE", "tlh")
    assert "RAILCODE_LANGUAGE: should be" in cli(*call).err


def test_a_language_comes_from_ones_own_folder_or_catalog(cli, write):
    folder = write("house/locales/fi.po", FINNISH).parent
    house = write("house/catalog.toml", 'extends = "sbc"')
    for source in (("--locales", folder), ("--catalog", house)):
        assert "kelvollinen vaunu" in cli("decode", "SBG25FL-K1", "--language", "fi", *source).out
    assert not os.environ.get("RAILCODE_LOCALES")


@pytest.mark.parametrize(
    "call",
    [("datasheet", "SBG25FL-K1"), ("life", "SBG25FL", "--load", 5000), ("alternatives", "HGW25CC")],
)
def test_a_brands_default_holds_for_the_document_alone(cli, write, tmp_path, call):
    brand = write("brand.toml", 'name = "Example"\nlanguage = "de"\nunits = "inch"')
    page = tmp_path / "page.html"
    run = cli(*call, "--brand", brand, "-o", page)
    assert "wrote" in run.err
    assert all(each in page.read_text("utf-8") for each in ('lang="de"', "Tragzahl", "lbf"))
    cli(*call, "--brand", brand, "-o", page, "--language", "en", "--units", "mm")
    assert not any(each in page.read_text("utf-8") for each in ('lang="de"', "Tragzahl", "lbf"))


@pytest.mark.parametrize(
    "call",
    [
        ("accessories", "SBG25FL-N-K1", "--stroke"),
        ("life", "SBG25FL", "--load", "5 kN", "--stroke"),
        ("identify", "--height"),
    ],
)
def test_in_inches_a_number_with_no_unit_gets_a_warning(cli, call):
    told = f"{call[-1]} 40 is read in mm, since it names no unit\n"
    assert cli(*call, "40", "--units", "inch").err == told
    assert cli(*call, "40in", "--units", "inch").err == cli(*call, "40").err == ""


def test_reports_for_programs_keep_their_keys_and_ids(cli):
    order, locale = EXAMPLES / "orders" / "order.csv", ("--language", "de", "--units", "inch")

    def ids(*flags):
        codes = map(json.loads, cli("check", order, "--json", *flags).out.splitlines())
        return [
            code
            | {"diagnostics": [each["rule"] for each in code["diagnostics"]]}
            | {"review": [each["reason"] for each in code["review"]]}
            for code in codes
        ]

    assert ids(*locale) == ids()
    assert ",invalid," in cli("check", order, "--format", "csv", *locale).out
    for flags in (["--format", "csv"], ["--format", "csv", "--totals"]):
        heads = {cli("check", order, *flags, *each).out.splitlines()[0] for each in ((), locale)}
        assert len(heads) == 1


def test_a_copy_marked_in_one_language_is_known_in_another(cli, write, tmp_path):
    source, summaries = write("order.csv", f"item;qty\n{FAULTY};2\nSBG25FL-K1;4\n"), set()
    for language in ("de", "ko", "sv", "en"):
        marked = tmp_path / f"{language}.xlsx"
        cli("check", source, "-o", marked, "--language", language)
        summaries.add(cli("check", marked).err)
        source = marked
    head, faulty, _ = openpyxl.load_workbook(source).active.values
    assert head == (
        *("item", "qty", "status", "canonical", "problem", "suggestion"),
        *("railcode quantity", "railcode review", "railcode checksum", "railcode notes"),
    )
    assert faulty[2] == "invalid"
    assert summaries == {"3 rows: 1 valid, 0 with warnings, 1 invalid, 1 not a rail code\n"}


def test_a_table_aligns_and_wraps_with_wide_letters(monkeypatch):
    assert console.format_table([("블록", "1", "x"), ("rail", "예압", "y")], "", right=(1,)) == [
        "블록     1  x",
        "rail  예압  y",
    ]
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "40")
    lines = console.wrap("예압 " * 20, "경고: ")
    widths = [sum(1 + (unicodedata.east_asian_width(c) == "W") for c in line) for line in lines]
    assert (widths, lines[1][:8]) == ([40, 40, 35], "      예압")
