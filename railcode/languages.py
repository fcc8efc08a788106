"""Turn the language and units that a caller asks for into a `Locale`."""

import os
from contextlib import AbstractContextManager
from pathlib import Path
from typing import get_args

from railcode.catalog import CatalogLike, resolve_catalog
from railcode.diagnostics import InputError, wrong_key
from railcode.messages import Locale, Units, any_of, current_locale, derive_locale, msg, use_locale
from railcode.messages.formatting import quote_input
from railcode.messages.locales import ENGLISH

FOLDER_VARIABLE = "RAILCODE_LOCALES"


def locale_for(language: str | None, units: str | None, catalog: CatalogLike = "sbc") -> Locale:
    """Return the locale for a language tag and units, or raise `InputError` if one is unknown.

    An argument that is None or empty keeps its current value, which starts as English and mm. The
    catalog may bring translations of its own.
    """
    if not (language or units):  # a form or an ERP sends an empty string for "not set"
        return current_locale()
    if units and str(units).lower() not in get_args(Units):
        raise _make_choice_error("units", units, get_args(Units))
    locale = derive_locale(units=units.lower() if units else None)
    if not language:
        return locale
    if str(language).lower() == ENGLISH:
        return locale._replace(language=ENGLISH, folders=())
    own = _get_user_folders()
    packaged_or_own = closest_language(str(language), _list_languages_in(own)) or ENGLISH
    # If the catalog fails to load, its error should already be in the chosen language.
    with use_locale(locale._replace(language=packaged_or_own, folders=own)):
        folders = (*resolve_catalog(catalog).locale_folders, *own)
    known = _list_languages_in(folders)
    if (name := closest_language(str(language), known)) is None:
        raise _make_choice_error("language", language, known)
    locale = locale._replace(language=name, folders=folders)
    try:
        locale.translations()
    except (OSError, ValueError) as error:
        raise InputError(msg("cannot read a translation: {cause}", cause=str(error))) from error
    return locale


def localized(
    language: str | None, units: str | None, catalog: CatalogLike = "sbc"
) -> AbstractContextManager[None]:
    """Return a context manager in which texts are rendered in this language and these units."""
    return use_locale(locale_for(language, units, catalog))


def languages(catalog: CatalogLike = "sbc") -> list[str]:
    """List the available languages: English, and every language that has a .po file."""
    return _list_languages_in((*resolve_catalog(catalog).locale_folders, *_get_user_folders()))


def _list_languages_in(folders: tuple[Path, ...]) -> list[str]:
    from railcode.messages.translations import find_po_files  # noqa: PLC0415 - not needed for English

    return [ENGLISH, *sorted(find_po_files(folders).keys() - {ENGLISH})]


def closest_language(tag: str, known: list[str]) -> str | None:
    """Return the known language that matches a tag such as de-AT or sv_SE.UTF-8, or None.

    If none matches with the region, the region is ignored.
    """
    by_lower_case = {name.lower(): name for name in known}
    wanted = tag.strip().lower().replace("-", "_").partition(".")[0]
    return by_lower_case.get(wanted) or by_lower_case.get(wanted.partition("_")[0])


def _get_user_folders() -> tuple[Path, ...]:
    """Return the folders of .po files that the environment variable lists."""
    own = [
        Path(each).absolute()
        for each in os.environ.get(FOLDER_VARIABLE, "").split(os.pathsep)
        if each
    ]
    for folder in own:
        if not folder.is_dir():
            raise wrong_key(FOLDER_VARIABLE, msg("there is no folder {path}", path=folder))
    return tuple(own)


def _make_choice_error(key: str, given: object, choices: tuple[str, ...] | list[str]) -> InputError:
    """Create the error for a value that is not one of the choices."""
    cause = msg(
        "should be {choices}, not {given}", choices=any_of(choices), given=quote_input(given)
    )
    return wrong_key(key, cause)
