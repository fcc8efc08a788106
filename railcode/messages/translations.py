"""A language's gettext catalogs, its plurals and its decimal mark. English needs none of this."""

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
    forms: tuple[str, ...]
    form_for: Callable[[int], int]


class Translations(string.Formatter):
    def __init__(self, entries: Mapping[Key, _Entry], decimal_mark: str) -> None:
        self._entries, self.decimal_mark = entries, decimal_mark

    def template(self, key: Key, count: float = 1) -> str | None:
        context, english = key
        if (entry := self._entries.get((context, current_wording(english)))) is None:
            return None
        form = entry.form_for(int(count) if count == int(count) else _MANY)
        return entry.forms[min(form, len(entry.forms) - 1)]

    def format_field(self, value: Any, format_spec: str) -> str:
        text = format(value, format_spec)
        is_number = isinstance(value, int | float)
        return text.replace(",", " ").replace(".", self.decimal_mark) if is_number else text


@cache
def reworded_texts() -> dict[str, str]:
    """Load the table from each English text of an earlier release to its present wording."""
    return tomllib.loads((LOCALES / "reworded.toml").read_text("utf-8"))


def current_wording(english: str) -> str:
    """Return the present wording of an English text that a user's .po file or template holds."""
    return reworded_texts().get(english, english)


def po_files(folders: Iterable[Path]) -> dict[str, list[Path]]:
    """Each language's files, the packaged one first."""
    found: dict[str, list[Path]] = {}
    for path in chain(_packaged_files(), *(sorted(folder.glob("*.po")) for folder in folders)):
        found.setdefault(path.stem, []).append(path)
    return found


@cache
def _packaged_files() -> list[Path]:
    return sorted(LOCALES.glob("*.po"))


@lru_cache(maxsize=32)
def translations(language: str, folders: tuple[Path, ...]) -> Translations:
    """de_CH lies over de. Raises OSError or ValueError, naming a file that cannot be read."""
    from babel import UnknownLocaleError, numbers  # noqa: PLC0415 - not needed for English

    files = po_files(folders)
    entries: dict[Key, _Entry] = {}
    for name in dict.fromkeys((language.partition("_")[0], language)):
        for path in files.get(name, ()):
            entries |= _entries(path)
    try:
        return Translations(entries, numbers.get_decimal_symbol(language))
    except (UnknownLocaleError, ValueError):
        return Translations(entries, ".")


def _entries(path: Path) -> dict[Key, _Entry]:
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
    """No figure is lost or made up. A plural's form may spell out its count, or show it."""
    optional = {("count", "", None)} if len(english) > 1 else set()
    wanted = set().union(*map(_placeholders, english)) - optional
    return all(_placeholders(form) - optional == wanted for form in translated)


def _placeholders(template: str) -> set[tuple[str | None, ...]]:
    try:
        return {
            tuple(part[1:]) for part in string.Formatter().parse(template) if part[1] is not None
        }
    except ValueError:  # a lone brace: fine in a catalog's plain text, if the English has one too
        return {("{",)}
