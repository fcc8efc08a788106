"""The options `--language`, `--units` and `--locales`, which every command has."""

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
from railcode.messages.formatting import make_printable

LANGUAGE_VARIABLE = "RAILCODE_LANGUAGE"

_NUMBER_WITHOUT_UNIT = re.compile(r"\d\s*(?:$|[@;]|\.\.)")


class LocaleChoice(ExitStack):
    """The language and units that the user chose for one run of the command.

    It is a context manager. The locale stays in force until it exits, and so also applies to the
    run's final error message.
    """

    language: str | None = None
    units: str | None = None
    language_source = "--language"

    def activate(self, catalog: CatalogLike) -> None:
        """Put the chosen language and units in force, with the catalog's own translations."""
        try:
            self.enter_context(localized(self.language, self.units, catalog))
        except SettingsError as error:
            raise SettingsError(
                WrongKey(self.language_source if key == "language" else key, cause)
                for key, cause in error.problems
            ) from error

    def add_folder(self, folder: Path) -> None:
        """Add a folder of .po files until the run ends.

        It is set in the environment, so that a server's processes inherit it.
        """
        before = os.environ.get(FOLDER_VARIABLE, "")
        os.environ[FOLDER_VARIABLE] = os.pathsep.join([before, str(folder.absolute())])
        self.callback(os.environ.update, {FOLDER_VARIABLE: before})


def get_locale_choice() -> LocaleChoice:
    """Return the `LocaleChoice` of the command that is running."""
    return click.get_current_context().ensure_object(LocaleChoice)


def _record_option(context: click.Context, option: click.Parameter, value: Any) -> None:
    """Store one locale option's value in the run's `LocaleChoice`. This is a click callback."""
    choice = get_locale_choice()
    if value is None:
        return
    if option.name == "locales":
        choice.add_folder(value)
    elif option.name == "units":
        choice.units = value
    elif context.get_parameter_source("language") is not ParameterSource.ENVIRONMENT:
        choice.language, choice.language_source = value, "--language"
    elif choice.language is None:  # a flag before the command's name wins too
        choice.language, choice.language_source = value, LANGUAGE_VARIABLE
    # Activate it now, so that errors in other options are translated. An unknown language is not
    # an error yet, because the catalog may bring it.
    with suppress(RailcodeError):
        choice.activate("sbc")


_OPTIONS: dict[str, dict[str, Any]] = {
    "--language": {
        "envvar": LANGUAGE_VARIABLE,
        "metavar": "en|de|sv|ko",
        "help": f"The language of all output but this help (or {LANGUAGE_VARIABLE}).",
    },
    "--units": {
        "type": click.Choice(get_args(Units), case_sensitive=False),
        "help": "The units of the output. Figures you type are metric unless they have a unit.",
    },
    "--locales": {
        "type": click.Path(exists=True, file_okay=False, path_type=Path),
        "metavar": "FOLDER",
        "help": f"Your own .po files (or {FOLDER_VARIABLE}).",
    },
}


def add_locale_options(command: click.Command) -> click.Command:
    """Add the three locale options to a command and its subcommands, unless it has them already."""
    if any(each.name == "language" for each in command.params):
        return command
    command.params += [
        click.Option([flag], is_eager=True, expose_value=False, callback=_record_option, **settings)
        for flag, settings in _OPTIONS.items()
    ]
    if isinstance(command, click.Group):
        for each in command.commands.values():
            add_locale_options(each)
    elif command.callback:
        command.callback = _run_in_chosen_locale(command.callback)
    return command


def _run_in_chosen_locale(function: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a command's function so that it runs in the chosen locale."""

    @wraps(function)
    def command(**given: Any) -> Any:
        if "catalog" in given:  # `catalog` and `serve` load theirs later, and activate it then
            get_locale_choice().activate(given["catalog"])
        return function(**given)

    return command


def warn_of_missing_units(typed: Mapping[str, tuple[str | None, str]]) -> None:
    """Warn a user who works in inches that a number typed without a unit is read as metric.

    `typed` maps each flag to the text that was given for it and to its metric unit.
    """
    if current_locale().units != "inch":
        return
    for flag, (text, unit) in typed.items():
        if text and unit and _NUMBER_WITHOUT_UNIT.search(text):
            console.print_status(
                msg(
                    "{flag} {figure} is read in {unit}, since it names no unit",
                    flag=flag,
                    figure=make_printable(text),
                    unit=unit,
                )
            )
