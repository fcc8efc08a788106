"""Bring each locales/*.po up to date with the texts in the code, the templates and the catalogs.

    .venv/bin/python scripts/translations.py [LANGUAGE...]

A language that has no file yet gets one, with every text still to be translated.
"""

import csv
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from babel.messages import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po, write_po

from railcode.messages.translations import current_wording

ROOT = Path(__file__).resolve().parent.parent
LOCALES = ROOT / "locales"

RELEASED_TEMPLATES = "tests/data/release-2/templates"
KEYWORDS = {"msg": None, "plural": (1, 2), "msg_in": ((1, "c"), 2)}
SOURCES = (
    ("python", "railcode/**/*.py"),
    *(
        ("jinja2.ext:babel_extract", f"{folder}/**/*.{kind}")
        # Users keep copies of released templates, whose texts must stay translated.
        for folder in ("templates", RELEASED_TEMPLATES)
        for kind in ("html", "svg", "css", "txt")
    ),
)
# The columns and keys of a catalog's files that hold text for people.
CATALOG_COLUMNS = (
    *("description", "short_description", "plural", "advice", "region", "material", "oil"),
    *("block_reference_face", "rail_reference_face", "meaning", "doubt", "uses", "feature"),
)
CATALOG_KEYS = (
    "message",
    "reason",
    "where",
    "printed",
    "used",
    "why",
    "grease",
    "material",
    "advice",
    "product",
    "unlisted_coating",
    "edition",
)


def extracted() -> Catalog:
    texts = Catalog()
    for method, pattern in SOURCES:
        for path in sorted(ROOT.glob(pattern)):
            found = extract_from_file(
                method, path, KEYWORDS, ["Translators:"], {"silent": "false"}, True
            )
            for _, text, comments, context in found:
                locations = [(_name(path), None)]
                if _name(path).startswith(RELEASED_TEMPLATES):
                    text, locations = _with_current_wording(text), []  # noqa: PLW2901
                texts.add(text, locations=locations, auto_comments=comments, context=context)
    for path in sorted((ROOT / "catalogs").rglob("*.*")):
        for text in _in_table(path) if path.suffix == ".csv" else _in_settings(path):
            texts.add(text, locations=[(_name(path), None)])
    return texts


def _with_current_wording(text: str | tuple[str, ...]) -> str | tuple[str, ...]:
    if isinstance(text, str):
        return current_wording(text)
    return current_wording(text[0]), *text[1:]


def _name(path: Path) -> str:
    return path.relative_to(ROOT).as_posix()


def _in_table(path: Path) -> Iterator[str]:
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            yield from (row[column] for column in CATALOG_COLUMNS if row.get(column))


def _in_settings(path: Path) -> Iterator[str]:
    settings = tomllib.loads(path.read_text("utf-8"))
    if path.name == "catalog.toml":
        yield settings["title"]
        yield from (title.partition(",")[0] for title in settings["documents"].values())
        for table in settings["tables"].values():
            yield from table.get("derived", {}).values()
    yield from _under_keys(settings)


def _under_keys(table: dict[str, Any]) -> Iterator[str]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _under_keys(value)
        elif key in CATALOG_KEYS and not value.isupper():  # an edition's number has no words
            yield value


def _new_catalog(language: str) -> Catalog:
    nobody = dict.fromkeys(("last_translator", "language_team", "msgid_bugs_address"), "none")
    return Catalog(
        language, header_comment="", project="railcode", version="1", fuzzy=False, **nobody
    )


def update(language: str, texts: Catalog) -> int:
    """Give the number of texts that are still to be translated."""
    path = LOCALES / f"{language}.po"
    catalog = _new_catalog(language)
    if path.exists():
        with path.open("rb") as file:
            catalog = read_po(file)
    for message in list(catalog):  # a reworded text keeps its translation
        if (reworded := _with_current_wording(message.id)) != message.id:
            catalog.add(reworded, message.string, context=message.context)
    catalog.update(texts, no_fuzzy_matching=True, update_creation_date=False)
    catalog.revision_date = catalog.creation_date  # git has the history, and msgfmt wants a date
    for message in catalog:  # Babel takes a percentage for a placeholder, and msgfmt would agree
        message.flags.discard("python-format")
    with path.open("wb") as file:
        write_po(file, catalog, width=100, ignore_obsolete=True, include_lineno=False)
    forms = (each.string if each.pluralizable else [each.string] for each in catalog)
    return sum(not all(each) for each in forms)


if __name__ == "__main__":
    all_texts = extracted()
    for name in sys.argv[1:] or sorted(path.stem for path in LOCALES.glob("*.po")):
        print(f"{name}: {update(name, all_texts)} of {len(all_texts)} texts to translate")
