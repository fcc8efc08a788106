"""What stops an ERP's order line, what is only a remark, and what gives nothing."""

import ast
import csv
import pickle
import re

import httpx
import pytest
from hypothesis import given, settings, strategies as st
from support import DATA, HOUSE, ROOT

import railcode
from railcode import check_line

BLOCK, ASSEMBLY, JOINTED = "SBI25SL-K1", "SBG25FL-2-K1-820-N", "SBG25FL-2-K1-5000-N"
FLAG_OR_COMMAND = re.compile(r"(?<![\w!-])--[a-z]|`railcode ")


def rules(problems):
    return [(each.rule, each.field) for each in problems]


@pytest.mark.parametrize(
    ("item", "description", "rule", "field"),
    [
        ("SBG15FL-K3", "Guide", "preload-unavailable", "item"),
        ("SBG15FL-K3", "[SBG15FL-K3] Guide", "preload-unavailable", "item"),
        ("10-4432", "Guide\nsbg 15fl-k3", "preload-unavailable", "description"),
        (None, '["A"] SBG15FL-K3', "preload-unavailable", "description"),
        (None, "SBG15FL-<b>K3</b>", "preload-unavailable", "description"),
        (
            None,
            "<div><p>Guide</p><p>SBG15FL&#45;K3</p></div>",
            "preload-unavailable",
            "description",
        ),
        ("SGB20FL-K1", None, "syntax", "item"),
        ("SBI26SL", None, "unknown-model", "item"),
        ("SBI25", None, "incomplete-code", "item"),
        (" SBI25SL ", "[SBI25SL] SBI25SL block", "incomplete-code", "item"),
        ("SBI25SL-2-K1", None, "incomplete-code", "item"),
        ("SBI25SL-MFZZ", None, "incomplete-code", "item"),
        (None, "Guide SBI25SL-2-K1-820", "incomplete-code", "description"),
        (None, f"{ASSEMBLY}, R", "may-be-cut", "description"),
        (JOINTED, None, "rail-too-long", "item"),
        (BLOCK, "Block SBI25SL-K2", "codes-differ", "description"),
        ("SBG25-820L", "Rail SBG25-1000L", "codes-differ", "description"),
        (ASSEMBLY, f"X axis\n{ASSEMBLY}-R-B-II", "codes-differ", "description"),
        (BLOCK, f"[{BLOCK}] Block SBI25SL-K2", "codes-differ", "description"),
        ("SBI25SL\u200b", None, "incomplete-code", "item"),
        ("[SBI25SL]", None, "incomplete-code", "item"),
        (None, "Rail SBI25 - 1000", "incomplete-code", "description"),
        (None, "Block SBI25SL-K9", "syntax", "description"),
        (None, "Block SBI25SL-K", "incomplete-code", "description"),
        (None, "SBI25-1000 rail", "incomplete-code", "description"),
        (None, "SBG15FL&#45;K3", "preload-unavailable", "description"),
        ("RC20", "Cap RC25", "codes-differ", "description"),
    ],
)
def test_errors(item, description, rule, field):
    checked = check_line(item, description)
    assert (rules(checked.errors), checked.remarks) == ([(rule, field)], ())
    [error] = checked.errors
    assert error.input.replace(" ", "").upper() in str(error).replace(" ", "").upper()


@pytest.mark.parametrize(
    ("item", "description", "rule"),
    [
        (None, "Grease for SBI25", "model-mentioned"),
        ("GREASE-SBI25", "[GREASE-SBI25] Grease for SBI25", "model-mentioned"),
        ("SBI25-GREASE", None, "model-mentioned"),
        ("10-4432", "SBI25SL block", "model-mentioned"),
        ("10-4432", "SBI25SL-Wagen", "model-mentioned"),
        ("10-4432", "Seal kit SBI25/30", "model-mentioned"),
        ("10-4432", "Screws for SBI25 rail", "model-mentioned"),
        ("10-4432", "SBI25XX block", "unknown-model"),
        ("10-4432", "SBI26SL block", "unknown-model"),
        ("10-4432", "Rail SBI25 L=1200", "rail-in-words"),
        ("HGH20CA", "[HGH20CA] HIWIN block", "other-product"),
        (BLOCK, "SBI30SL block", "other-part"),
        (BLOCK, f"[{BLOCK}] Replaces SBI25SL-K2", "other-part"),
        (BLOCK, "Replaces SBG25SL-K1", "other-part"),
        (BLOCK, "Ersatz für SBG25SL-K1", "other-part"),
        (BLOCK, f"[{BLOCK}] {BLOCK}, not SBI25SL-K2", "other-part"),
        ("10-4432", "Grease for SBI25 - 400 g", "model-mentioned"),
        ("10-4432", "Montage SBI25SL 2 Std.", "model-mentioned"),
        (ASSEMBLY, "With blocks SBG25FL-K2", "other-part"),
        ("SBI25-1000L", "SBI25 rail, 1200 mm", "other-part"),
        (ASSEMBLY, f"[{ASSEMBLY}] Guide\nB side", "unclear-end"),
        (None, "ITEMSBG25FL-K1", "unclear-start"),
        (None, f"<p><s>{BLOCK}</s></p>", "struck-out"),
        pytest.param(None, "SBG15FL-K3 " * 10_000, "not-read", id="too long"),
        pytest.param("A" * 100_000, None, "not-read", id="too long an item"),
        pytest.param(None, "<p>" + "<table><tr><td>" * 300, "not-read", id="nested too deeply"),
    ],
)
def test_remarks(item, description, rule):
    checked = check_line(item, description)
    assert (checked.errors, [each.rule for each in checked.remarks]) == ((), [rule])


@pytest.mark.parametrize(
    ("item", "description"),
    [
        (None, None),
        (False, False),  # Odoo's empty field
        ("10-4432", "Bolt M6x25"),
        ("SBS-1042", "Bracket"),
        ("SBG2500123", ""),
        (BLOCK, "SBI25SL block"),
        (BLOCK, "Block for SBI25"),
        (BLOCK, f"{BLOCK}&nbsp;block"),
        (BLOCK, "sbi 25 sl - k1"),
        (BLOCK, f"{BLOCK}, 0 pcs"),
        (BLOCK, f"<div><p>{BLOCK}</p></div>"),
        ("SBI25-1000L", "SBI25 rail, 1000 mm, with caps RC25"),
        ("SBS25SL-2-K1-820-N", "SBS25SL-K1 on SBG25-820L"),
        (ASSEMBLY, f"[{ASSEMBLY}] Linear guide\nX axis"),
    ],
)
def test_honest_lines_give_nothing(item, description):
    checked = check_line(item, description)
    assert (checked.errors, checked.remarks) == ((), ())


def test_codes_say_where_they_stand():
    checked = check_line("sbi25sl-k1", "SBI25SL block")
    found = [(each.field, each.input, each.canonical) for each in checked.codes]
    assert found == [("item", "sbi25sl-k1", BLOCK), ("description", "SBI25SL", None)]
    assert pickle.loads(pickle.dumps(checked)) == checked


def test_a_jointed_rail_is_an_error_only_until_joints_are_allowed():
    [error] = check_line(JOINTED).errors
    assert str(error).endswith("if joints are allowed (ask your administrator)")
    allowed = check_line(JOINTED, allow_joints=True)
    assert (allowed.errors, rules(allowed.remarks)) == ((), [("jointed-rail", "item")])
    assert "--allow-joints" in railcode.check(JOINTED).diagnostics[0].message


def test_the_catalog_and_the_language_apply():
    assert check_line(BLOCK, catalog=HOUSE).codes[0].catalog == railcode.load_catalog(HOUSE).name
    assert "Vorspannung" in str(check_line("SBG15FL-K3", language="de").errors[0])


def list_sample_texts():
    for name in ("codes.tsv", "other-makers.tsv"):
        with (DATA / name).open(encoding="utf-8", newline="") as file:
            yield from (row[0] for row in csv.reader(file, delimiter="\t") if row)
    yield from (
        JOINTED,
        "HGH20CA2R5000ZAH",
        "HSR25A2SS+5000L",
        "SBI25 rail, 5000 mm",
        "HGR20R1000C",
    )


@pytest.mark.parametrize("language", ["en", "de", "sv", "ko"])
def test_no_message_names_a_flag_or_a_command(language):
    for text in list_sample_texts():
        checked = check_line(text, language=language)
        diagnostics = [each for code in checked.codes for each in code.diagnostics]
        for each in (*checked.errors, *checked.remarks, *diagnostics):
            assert not FLAG_OR_COMMAND.search(each.message), text


def list_texts(node):
    """Yield the strings in Python code, except docstrings and the variants for the command line."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    children = ast.iter_child_nodes(node)
    if isinstance(node, ast.Call) and ast.unparse(node.func) == "with_page_variant":
        children = node.keywords
    elif isinstance(node, ast.Call) and ast.unparse(node.func) == "CatalogError":
        children = ()  # it is raised, and is for whoever wrote the catalog
    for child in children:
        if not (isinstance(child, ast.Expr) and isinstance(child.value, ast.Constant)):
            yield from list_texts(child)


def test_no_rule_or_advice_that_the_samples_miss_names_one():
    packages = ("syntax", "rules", "makers", "checking", "configurator", "freetext", "orders")
    sources = [path for name in packages for path in (ROOT / "railcode" / name).rglob("*.py")]
    texts = [text for path in sources for text in list_texts(ast.parse(path.read_text("utf-8")))]
    for path in (*(ROOT / "catalogs").rglob("*.toml"), *(ROOT / "catalogs").rglob("*.csv")):
        if not path.name.startswith("explanations"):  # only `explain` shows those
            texts += path.read_text("utf-8").splitlines()
    assert [text for text in texts if FLAG_OR_COMMAND.search(text) and text[0] != "#"] == []


PIECES = st.sampled_from(
    [
        BLOCK,
        ASSEMBLY,
        "SBI25",
        "SH25A",
        "HGH20CA",
        "rail",
        "size 20",
        "1200 mm",
        "-",
        "/",
        " ",
        "\n",
    ]
) | st.sampled_from(["<p>", "</s>", "<s>", "<![", "[", "\0", "\ud800", "\t", "ZZ", "for", "ß"])
TEXTS = st.lists(PIECES | st.text(max_size=3), max_size=8).map("".join)


@settings(max_examples=200, deadline=None)
@given(TEXTS, TEXTS)
def test_no_text_raises(item, description):
    checked = check_line(item, description)
    assert railcode.LineCheck.model_validate_json(checked.model_dump_json()) == checked


@pytest.mark.parametrize(
    "body",
    [
        {"item": BLOCK, "description": "SBI25SL-K2"},
        {"item": None, "description": JOINTED, "language": "de"},
        {"item": JOINTED, "allow_joints": True},
    ],
)
def test_the_route_gives_the_same(address, body):
    answer = httpx.post(f"{address}v1/check-line", json=body, trust_env=False)
    assert answer.json() == check_line(**body).model_dump(mode="json")


def test_a_rail_that_is_cut_to_length_needs_no_remark():
    line = check_line("SBG25-880L", "Rail")
    assert (line.errors, line.remarks, line.codes[0].valid) == ((), (), True)
