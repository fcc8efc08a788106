"""The manual's examples run and print what it shows. In output, ... stands for any text."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import EXAMPLES, ROOT

from railcode import check, datasheet, load_catalog
from railcode.checking.explanations import explain_rules
from railcode.sizing.axis import Axis, Guide, Motion
from railcode.support import limits

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language, pages=PAGES):
    found = (
        (page, re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S))
        for page in pages
    )
    return [
        pytest.param(block, id=f"{page.name}-{n}")
        for page, each in found
        for n, block in enumerate(each)
    ]


def text_of(name):
    return (ROOT / "docs" / name).read_text("utf-8")


@pytest.fixture
def _beside_the_examples(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(EXAMPLES)
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("_beside_the_examples")
@pytest.mark.parametrize("block", blocks("console"))
def test_commands(block, address):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "SERVER": address.rstrip("/"), "no_proxy": "*"}
    for example in re.split(r"^\$ ", block, flags=re.M)[1:]:
        command, *shown = example.splitlines()
        run = subprocess.run(
            ["bash", "-c", f"exec 2>&1; {command}"],
            env=environment,
            capture_output=True,
            check=False,
        )
        output = run.stdout.decode()
        lines = iter(output.splitlines())
        assert run.returncode in (0, 1), output
        for line in filter(None, shown):
            pattern = ".*".join(map(re.escape, line.split("...")))
            assert any(re.fullmatch(pattern, each) for each in lines), (
                f"{line}\nis not in\n{output}"
            )


@pytest.mark.usefixtures("_beside_the_examples")
@pytest.mark.parametrize("block", blocks("pycon"))
def test_python(block):
    outcome = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(block, {}, "docs", None, 0)
    )
    assert (outcome.failed, outcome.attempted > 0) == (0, True)


@pytest.mark.parametrize("block", blocks("toml"))
def test_files(block, write):
    path = write("shown.toml", block)
    if "extends" in block:
        assert not check("SBG25-4000L", path).valid
    else:
        write("logo.svg", (EXAMPLES / "brand" / "logo.svg").read_bytes())
        assert datasheet("RC30", brand=path).startswith(b"%PDF")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_every_rule_key_and_limit_is_in_the_manual():
    rules = text_of("codes.md") + text_of("sizing.md") + text_of("order-files.md")
    assert [
        r.rule for r in explain_rules(load_catalog("rollco")) if f"`{r.rule}`" not in rules
    ] == []
    keys = (key for model in (Axis, Guide, Motion) for key in model.model_fields)
    assert [key for key in keys if not re.search(rf"[`\[.]{key}[`\]]", text_of("sizing.md"))] == []
    figures = (value for name, value in vars(limits).items() if name.isupper())
    assert [
        v for v in figures if not re.search(f"{v:,}|{v / limits.MIB:g} MiB", text_of("limits.md"))
    ] == []
