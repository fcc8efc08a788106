"""The built package works away from the checkout."""

import ast
import os
import re
import shutil
import sys
import tomllib

import pytest
from packaging.requirements import Requirement
from support import FULL, ROOT, pdf_text
from support.installing import PIP_INSTALL, run

from railcode.support.missing_packages import PACKAGES


def wheel(folder):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT)
    return next(folder.glob("*.whl"))


def git_url(folder):
    ignored = shutil.ignore_patterns(".*", "__pycache__", "tests")
    shutil.copytree(ROOT, folder, ignore=ignored)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.com"]
    for command in (["init"], ["add", "."], [*author, "commit", "--message", "Test"]):
        run("git", *command, cwd=folder)
    return f"git+{folder.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_renders_a_datasheet(source, tmp_path):
    site = tmp_path / "site"
    run(*PIP_INSTALL, "--target", site, source(tmp_path / "source"))
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    home = run(sys.executable, "-c", "import railcode.resources as r; print(r.CATALOGS)", **outside)
    run(sys.executable, site / "bin" / "railcode", "datasheet", FULL, "-o", "sheet.pdf", **outside)
    assert home.startswith(str(site))
    assert "14.2 kN" in pdf_text((tmp_path / "sheet.pdf").read_bytes())


def test_the_pins_are_names_and_versions_only():
    lines = (ROOT / "requirements-dev.txt").read_text().splitlines()
    assert all(re.fullmatch(r"[\w.-]+==[\w.]+", line) for line in lines)


def imported_by_railcode():
    for path in (ROOT / "railcode").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (each.name for each in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.module
            elif isinstance(node, ast.Call) and ast.unparse(node.func) == "resources.files":
                yield node.args[0].value


def test_what_is_imported_is_declared_and_nothing_else():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    declared = {Requirement(each).name for each in project["dependencies"]}
    imported = {name.partition(".")[0] for name in imported_by_railcode()}
    # pydantic brings the one pydantic_core that suits it, and OCP is the CAD extra.
    libraries = imported - {*sys.stdlib_module_names, "railcode", "pydantic_core", "OCP"}
    assert libraries == {*PACKAGES, "pydantic"}
    assert declared == {*PACKAGES.values(), "pydantic"}


@pytest.mark.parametrize("codes", [[FULL], ["RC20", "RC25", "RC30", "RC45"]], ids=["one", "pool"])
def test_a_datasheet_leaves_nothing_in_the_temp_folder(codes, tmp_path):
    temp = tmp_path / "temp"
    temp.mkdir()
    command = [sys.executable, "-m", "railcode", "datasheet", *codes, "--jobs", "2"]
    run(*command, "-o", tmp_path / "sheets.pdf", env=os.environ | {"TMPDIR": str(temp)})
    assert list(temp.iterdir()) == []
