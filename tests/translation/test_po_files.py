"""The packaged translations are whole. `scripts/translations.py` brings a file up to date."""

import runpy
import shutil
import subprocess

import pytest
from babel.messages.pofile import read_po
from support import ROOT

from railcode.messages.translations import keeps_placeholders


def forms(text):
    return (text,) if isinstance(text, str) else tuple(text)


def by_key(catalog):
    return {(each.context, forms(each.id)): each for each in catalog if each.id}


@pytest.fixture(scope="module")
def wanted():
    return by_key(runpy.run_path(str(ROOT / "scripts" / "translations.py"))["extracted"]())


@pytest.fixture(scope="module", params=sorted(ROOT.glob("locales/*.po")), ids=lambda p: p.stem)
def catalog(request):
    with request.param.open("rb") as file:
        return read_po(file, abort_invalid=True)


def test_every_text_is_translated(catalog, wanted):
    done = {
        key
        for key, each in by_key(catalog).items()
        if all(forms(each.string))
        and len(forms(each.string)) == (catalog.num_plurals if each.pluralizable else 1)
        and not each.fuzzy
    }
    assert [key for key in wanted if key not in done] == []


def test_no_text_is_obsolete(catalog, wanted):
    assert [key for key in by_key(catalog) if key not in wanted] + list(catalog.obsolete) == []


def test_placeholders_are_kept(catalog):
    changed = [
        english
        for (_, english), each in by_key(catalog).items()
        if all(forms(each.string)) and not keeps_placeholders(english, forms(each.string))
    ]
    assert changed == []


@pytest.mark.parametrize(
    "path", sorted((ROOT / "locales").glob("*.po")), ids=lambda path: path.stem
)
def test_gettext_accepts_the_file(path, tmp_path):
    assert "python-format" not in path.read_text("utf-8")  # no text of ours has % placeholders
    if msgfmt := shutil.which("msgfmt"):
        run = subprocess.run(
            [msgfmt, "-c", "-o", tmp_path / "x.mo", path], capture_output=True, check=False
        )
        assert (run.returncode, run.stderr) == (0, b"")
