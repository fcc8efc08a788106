"""A user's .po file and copied templates from an earlier release survive each rewording."""

import runpy
import shutil

import pytest
from babel.messages.pofile import read_po
from support import DATA, ROOT, pdf_text

import railcode
from railcode.languages import localized
from railcode.messages import catalog_text
from railcode.messages.translations import keeps_placeholders, reworded_texts

RELEASED = DATA / "release-2"
TEMPLATES = sorted(path.name for path in (RELEASED / "templates").iterdir())


def first_form(text):
    return text if isinstance(text, str) else text[0]


def test_the_table_leads_from_old_texts_to_texts_in_use():
    extracted = runpy.run_path(str(ROOT / "scripts" / "translations.py"))["extracted"]()
    in_use = {first_form(each.id) for each in extracted}
    table = reworded_texts()
    assert [old for old in table if old in in_use] == []
    assert [new for new in table.values() if new not in in_use] == []
    assert [old for old, new in table.items() if not keeps_placeholders((old, old), (new,))] == []


def test_a_released_po_file_still_translates_every_reworded_text(tmp_path, monkeypatch):
    shutil.copy(RELEASED / "locales" / "de.po", tmp_path / "nl.po")  # no packaged file lies below
    monkeypatch.setenv("RAILCODE_LOCALES", str(tmp_path))
    with (tmp_path / "nl.po").open("rb") as file:
        released = [each for each in read_po(file) if each.id and not each.context]
    table = reworded_texts()
    wanted = {
        table[first_form(each.id)]: first_form(each.string)
        for each in released
        if first_form(each.id) in table
    }
    assert wanted
    with localized("nl", None):
        assert {new: str(catalog_text(new)) for new in wanted} == wanted


@pytest.mark.parametrize("names", [TEMPLATES, *([name] for name in TEMPLATES)], ids="+".join)
def test_released_templates_render_in_german_alone_or_together(names, write):
    for name in names:
        folder = write(name, (RELEASED / "templates" / name).read_bytes()).parent
    options = {"templates": folder, "customer": "Example Ltd", "language": "de"}
    if not names[0].startswith("replacement"):
        sheet = railcode.datasheet("SBG25FL", axis=DATA / "axis-horizontal.toml", **options)
        assert all(text in pdf_text(sheet) for text in ("Example Ltd", "20,9 kN", "Lebensdauer"))
    if len(names) > 1 or names[0].startswith("replacement"):
        text = pdf_text(railcode.replacement_sheet("HGH20CA", **options))
        assert "SBI20SL" in text
        assert "replace" not in text.lower()
