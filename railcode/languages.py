"""From the language and the units that a caller names to a locale."""

import os
from contextlib import AbstractContextManager
from pathlib import Path
from typing import get_args

from railcode.catalog import CatalogLike, resolve_catalog
from railcode.diagnostics import InputError, wrong_key
from railcode.messages import Locale, Units, any_of, chosen_locale, current_locale, msg, using
from railcode.messages.formatting import quoted
from railcode.messages.locales import ENGLISH

FOLDER_VARIABLE = "RAILCODE_LOCALES"


def locale_for(language: str | None, units: str | None, catalog: CatalogLike = "sbc") -> Locale:
    """What is not named stays as it is for the caller, which at first is English and mm."""
    if not (language or units):  # empty is not named, as in a form or an ERP's blank field
        return current_locale()
    if units and str(units).lower() not in get_args(Units):
        raise _unknown("units", units, get_args(Units))
    locale = chosen_locale(units=units.lower() if units else None)
    if not language:
        return locale
    if str(language).lower() == ENGLISH:
        return locale._replace(language=ENGLISH, folders=())
    own = _own_folders()
    packaged_or_own = closest_language(str(language), _languages_in(own)) or ENGLISH
    with using(locale._replace(language=packaged_or_own, folders=own)):  # for a catalog's faults
        folders = (*resolve_catalog(catalog).locale_folders, *own)
    known = _languages_in(folders)
    if (name := closest_language(str(language), known)) is None:
        raise _unknown("language", language, known)
    locale = locale._replace(language=name, folders=folders)
    try:
        locale.translations()
    except (OSError, ValueError) as error:
        raise InputError(msg("cannot read a translation: {cause}", cause=str(error))) from error
    return locale


def localized(
    language: str | None, units: str | None, catalog: CatalogLike = "sbc"
) -> AbstractContextManager[None]:
    return using(locale_for(language, units, catalog))


def languages(catalog: CatalogLike = "sbc") -> list[str]:
    """English, and each that has a .po file."""
    return _languages_in((*resolve_catalog(catalog).locale_folders, *_own_folders()))


def _languages_in(folders: tuple[Path, ...]) -> list[str]:
    from railcode.messages.translations import po_files  # noqa: PLC0415 - not needed for English

    return [ENGLISH, *sorted(po_files(folders).keys() - {ENGLISH})]


def closest_language(tag: str, known: list[str]) -> str | None:
    """The one for a tag such as de-AT or sv_SE.UTF-8, or else for its language alone."""
    by_lower_case = {name.lower(): name for name in known}
    wanted = tag.strip().lower().replace("-", "_").partition(".")[0]
    return by_lower_case.get(wanted) or by_lower_case.get(wanted.partition("_")[0])


def _own_folders() -> tuple[Path, ...]:
    own = [
        Path(each).absolute()
        for each in os.environ.get(FOLDER_VARIABLE, "").split(os.pathsep)
        if each
    ]
    for folder in own:
        if not folder.is_dir():
            raise wrong_key(FOLDER_VARIABLE, msg("there is no folder {path}", path=folder))
    return tuple(own)


def _unknown(key: str, given: object, choices: tuple[str, ...] | list[str]) -> InputError:
    cause = msg("should be {choices}, not {given}", choices=any_of(choices), given=quoted(given))
    return wrong_key(key, cause)
