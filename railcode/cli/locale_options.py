"""--language, --units and --locales, which every command has."""

import os
import re
from collections.abc import Callable, Mapping
from contextlib import ExitStack, suppress
from functools import wraps
from pathlib import Path
from typing import Any, get_args

import click
from click.core import ParameterSource

from railcode.catalog import CatalogLike
from railcode.cli import console
from railcode.diagnostics import RailcodeError, SettingsError, WrongKey
from railcode.languages import FOLDER_VARIABLE, localized
from railcode.messages import Units, current_locale, msg
from railcode.messages.formatting import printable

LANGUAGE_VARIABLE = "RAILCODE_LANGUAGE"

_BARE_FIGURE = re.compile(r"\d\s*(?:$|[@;]|\.\.)")


class NamedLocale(ExitStack):
    """What one run names. It holds until this is closed, and so for the run's last error too."""

    language: str | None = None
    units: str | None = None
    language_from = "--language"

    def enter(self, catalog: CatalogLike) -> None:
        try:
            self.enter_context(localized(self.language, self.units, catalog))
        except SettingsError as error:
            raise SettingsError(
                WrongKey(self.language_from if key == "language" else key, cause)
                for key, cause in error.problems
            ) from error

    def add_folder(self, folder: Path) -> None:
        """By the environment, which a server's processes inherit."""
        before = os.environ.get(FOLDER_VARIABLE, "")
        os.environ[FOLDER_VARIABLE] = os.pathsep.join([before, str(folder.absolute())])
        self.callback(os.environ.update, {FOLDER_VARIABLE: before})


def named_locale() -> NamedLocale:
    return click.get_current_context().ensure_object(NamedLocale)


def _take(context: click.Context, option: click.Parameter, value: Any) -> None:
    named = named_locale()
    if value is None:
        return
    if option.name == "locales":
        named.add_folder(value)
    elif option.name == "units":
        named.units = value
    elif context.get_parameter_source("language") is not ParameterSource.ENVIRONMENT:
        named.language, named.language_from = value, "--language"
    elif named.language is None:  # a flag before the command's name wins too
        named.language, named.language_from = value, LANGUAGE_VARIABLE
    # At once, for the faults of other options. The language may yet come with the catalog.
    with suppress(RailcodeError):
        named.enter("sbc")


_OPTIONS: dict[str, dict[str, Any]] = {
    "--language": {
        "envvar": LANGUAGE_VARIABLE,
        "metavar": "en|de|sv|ko",
        "help": f"Of all text for people but this help (or {LANGUAGE_VARIABLE}).",
    },
    "--units": {
        "type": click.Choice(get_args(Units), case_sensitive=False),
        "help": "Of the figures in that text. Those that you type are metric unless they say so.",
    },
    "--locales": {
        "type": click.Path(exists=True, file_okay=False, path_type=Path),
        "metavar": "FOLDER",
        "help": f"Your own .po files (or {FOLDER_VARIABLE}).",
    },
}


def with_locale_options(command: click.Command) -> click.Command:
    """Adds them to a command and to those under it, unless it has them."""
    if any(each.name == "language" for each in command.params):
        return command
    command.params += [
        click.Option([flag], is_eager=True, expose_value=False, callback=_take, **settings)
        for flag, settings in _OPTIONS.items()
    ]
    if isinstance(command, click.Group):
        for each in command.commands.values():
            with_locale_options(each)
    elif command.callback:
        command.callback = _in_the_named_locale(command.callback)
    return command


def _in_the_named_locale(function: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(function)
    def command(**given: Any) -> Any:
        if "catalog" in given:  # `catalog` and `serve` load theirs later, and enter it then
            named_locale().enter(given["catalog"])
        return function(**given)

    return command


def tell_of_bare_figures(typed: Mapping[str, tuple[str | None, str]]) -> None:
    """A reader of inches may have meant inches. Each flag has its text, and its metric unit."""
    if current_locale().units != "inch":
        return
    for flag, (text, unit) in typed.items():
        if text and unit and _BARE_FIGURE.search(text):
            console.tell(
                msg(
                    "{flag} {figure} is read in {unit}, since it names no unit",
                    flag=flag,
                    figure=printable(text),
                    unit=unit,
                )
            )
