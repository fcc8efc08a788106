"""Load a language's translations from gettext .po files. English needs none of this."""

import gettext
import logging
import string
import tomllib
from collections.abc import Callable, Iterable, Mapping
from functools import cache, lru_cache
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from railcode.resources import LOCALES

Key = tuple[str | None, str]  # a message's context, and its English template

_LOG = logging.getLogger("railcode")
_MANY = 2  # stands in for a count such as 1.5, which gettext's rules do not take


class _Entry(NamedTuple):
    """One translated text: its plural forms, and the rule that picks a form for a count."""

    forms: tuple[str, ...]
    form_for: Callable[[int], int]


class Translations(string.Formatter):
    """One language's translated templates, and a formatter that writes numbers as it does."""

    def __init__(
        self, entries: Mapping[Key, _Entry], decimal_mark: str = ".", thousands_mark: str = " "
    ) -> None:
        self._entries, self.decimal_mark = entries, decimal_mark
        self._marks = str.maketrans({".": decimal_mark, " ": thousands_mark, ",": thousands_mark})

    def localize_number(self, english: str) -> str:
        """Rewrite a number such as `20 674.5` with this language's decimal and thousands marks."""
        return english.translate(self._marks)

    def template(self, key: Key, count: float = 1) -> str | None:
        """Return the translated template in the plural form for `count`, or None if missing."""
        context, english = key
        if (entry := self._entries.get((context, current_wording(english)))) is None:
            return None
        form = entry.form_for(int(count) if count == int(count) else _MANY)
        return entry.forms[min(form, len(entry.forms) - 1)]

    def format_field(self, value: Any, format_spec: str) -> str:
        """Format a placeholder's value. A plain number gets the language's marks."""
        text = format(value, format_spec)
        return self.localize_number(text) if isinstance(value, int | float) else text


@cache
def reworded_texts() -> dict[str, str]:
    """Load the table from each English text of an earlier release to its present wording."""
    return tomllib.loads((LOCALES / "reworded.toml").read_text("utf-8"))


def current_wording(english: str) -> str:
    """Return the present wording of an English text that a user's .po file or template holds."""
    return reworded_texts().get(english, english)


def find_po_files(folders: Iterable[Path]) -> dict[str, list[Path]]:
    """Find each language's .po files: the packaged one first, then those in `folders`."""
    found: dict[str, list[Path]] = {}
    for path in chain(_find_packaged_files(), *(sorted(folder.glob("*.po")) for folder in folders)):
        found.setdefault(path.stem, []).append(path)
    return found


@cache
def _find_packaged_files() -> list[Path]:
    return sorted(LOCALES.glob("*.po"))


@lru_cache(maxsize=32)
def load_translations(language: str, folders: tuple[Path, ...]) -> Translations:
    """Load and merge a language's .po files. A regional file (de_CH) overrides its base (de).

    Raises OSError or ValueError, naming a file that cannot be read.
    """
    from babel import UnknownLocaleError, numbers  # noqa: PLC0415 - not needed for English

    files = find_po_files(folders)
    entries: dict[Key, _Entry] = {}
    for name in dict.fromkeys((language.partition("_")[0], language)):
        for path in files.get(name, ()):
            entries |= _read_entries(path)
    try:
        decimal, group = numbers.get_decimal_symbol(language), numbers.get_group_symbol(language)
    except (UnknownLocaleError, ValueError):
        return Translations(entries)
    # German's 20.900 could be taken for a decimal beside a thread such as M6x0.75.
    return Translations(entries, decimal, "," if group == "," else " ")


def _read_entries(path: Path) -> dict[Key, _Entry]:
    """Read a .po file's translations, skipping those that are fuzzy, empty or unsafe to use."""
    from babel.messages.pofile import PoFileError, read_po  # noqa: PLC0415

    try:
        lines = path.read_text("utf-8-sig").splitlines()
        catalog = read_po(lines, abort_invalid=True)
        form_for = gettext.c2py(catalog.plural_expr)
    except (PoFileError, ValueError, LookupError) as error:
        raise ValueError(f"{path}: {error}") from error
    entries = {}
    for message in catalog:
        english, forms = _as_forms(message.id), _as_forms(message.string or "")
        if not (english[0] and all(forms)) or message.fuzzy:
            continue
        if keeps_placeholders(english, forms):
            entries[message.context, current_wording(english[0])] = _Entry(forms, form_for)
        else:
            _LOG.warning(
                "warning: %s:%s changes a placeholder; English is used", path, message.lineno
            )
    return entries


def _as_forms(text: str | Iterable[str]) -> tuple[str, ...]:
    return (text,) if isinstance(text, str) else tuple(text)


def keeps_placeholders(english: tuple[str, ...], translated: tuple[str, ...]) -> bool:
    """Tell whether each translated form has exactly the placeholders of the English text.

    The exception is a plural's `{count}`, which a form may show or spell out as a word.
    """
    optional = {("count", "", None)} if len(english) > 1 else set()
    wanted = set().union(*map(_list_placeholders, english)) - optional
    return all(_list_placeholders(form) - optional == wanted for form in translated)


def _list_placeholders(template: str) -> set[tuple[str | None, ...]]:
    """Return the name, format and conversion of each placeholder in a template."""
    try:
        return {
            tuple(part[1:]) for part in string.Formatter().parse(template) if part[1] is not None
        }
    except ValueError:  # a lone brace: fine in a catalog's plain text, if the English has one too
        return {("{",)}
