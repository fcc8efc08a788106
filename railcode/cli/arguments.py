"""The options and arguments that several commands share, and the checks on them."""

import contextlib
import functools
import os
import re
import sys
from collections.abc import Callable, Collection
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from railcode.catalog import Catalog, load_catalog
from railcode.checking import Result, check
from railcode.cli import console
from railcode.cli.diagnostic_lines import format_diagnostics
from railcode.cli.locale_options import get_locale_choice
from railcode.diagnostics import InputError, InvalidCode
from railcode.messages import any_of, msg
from railcode.support.files import is_same_file

if TYPE_CHECKING:
    from railcode.documents.page_setup import PageSetup

# Lets `SBG25FL -K1` through as two words. `reject_unknown_options` still catches a typo.
CODE_ARGUMENTS = {"ignore_unknown_options": True}

catalog_option = click.option(
    "--catalog",
    default="sbc",
    envvar="RAILCODE_CATALOG",
    metavar="NAME|PATH",
    callback=lambda _context, _parameter, source: load_catalog(source),
    help="sbc (the default, unless RAILCODE_CATALOG is set), rollco, or a catalog of your own.",
)
joints_option = click.option(
    "--allow-joints", is_flag=True, help="Accept a rail that must be butt-jointed from pieces."
)
strict_option = click.option("--strict", is_flag=True, help="Exit 1 on a warning too.")
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
_DOCUMENT_OPTIONS = {
    "customer": {"default": "", "help": "Printed at the top, as text."},
    "reference": {"default": "", "help": "A quotation or order number, printed at the top."},
    "brand": {
        "type": click.Path(path_type=Path),
        "envvar": "RAILCODE_BRAND",
        "metavar": "FILE",
        "help": "Your name, address, logo, colour, footer and language (or RAILCODE_BRAND).",
    },
    "templates": {
        "type": click.Path(path_type=Path),
        "metavar": "FOLDER",
        "help": "Templates that replace the packaged ones of the same name.",
    },
    "paper": {
        "type": click.Choice(["a4", "letter"], case_sensitive=False),
        "default": "a4",
        "help": "A4 unless given.",
    },
}


def reject_unknown_options(
    context: click.Context, _: click.Parameter, words: tuple[str, ...]
) -> tuple[str, ...]:
    """Return the words of a CODE argument, or fail if one of them is a misspelt `--option`.

    This is a click callback. `CODE_ARGUMENTS` turns off click's own check for unknown options.
    """
    for word in words:
        if re.match(r"--[a-z]", word):
            names = [name for parameter in context.command.params for name in parameter.opts]
            raise click.NoSuchOption(word.partition("=")[0], possibilities=names, ctx=context)
    return words


def is_failure(result: Result, *, strict: bool) -> bool:
    """Return whether a result calls for exit status 1: an error, or if strict a warning."""
    return not result.valid or (strict and result.has("warning"))


def report_invalid_code(
    error: InvalidCode, catalog: Catalog, *, as_json: bool, allow_joints: bool
) -> int:
    """Print why a code is invalid, as text or as JSON, and return the exit status 1."""
    if as_json:
        console.print_json(check(error.input, catalog, allow_joints=allow_joints))
    else:
        console.print_lines(*format_diagnostics(error.diagnostics, error.input))
    return 1


def require_suffix(path: Path, formats: Collection[str]) -> None:
    """Raise InputError unless an output's name ends in one of these formats."""
    if path.suffix[1:].lower() not in formats:
        suffixes = any_of(f".{name}" for name in formats)
        raise InputError(msg("{path} should end in {suffixes}", path=path, suffixes=suffixes))


def refuse_to_overwrite(output: Path, *inputs: Path | None) -> None:
    """Raise InputError if `output` is the same file as one of the inputs. `-` is standard input."""
    for path in filter(None, inputs):
        is_input = False
        with contextlib.suppress(OSError, ValueError):  # what does not exist cannot be lost
            is_input = output.is_file() and (
                os.path.samestat(output.stat(), os.fstat(sys.stdin.fileno()))
                if str(path) == "-"
                else is_same_file(output, path)
            )
        if is_input:
            raise InputError(msg("{path} is an input; give -o another name", path=output))


def document_options(
    *names: str,
) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Return a decorator that adds the options for documents to a command: all, or those named.

    The command receives their values together, as the mapping `page_setup`.
    """

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(function)
        def command(**given: Any) -> Any:
            page_setup = {name: given.pop(name) for name in names or _DOCUMENT_OPTIONS}
            return function(page_setup=page_setup, **given)

        for name in reversed(names or tuple(_DOCUMENT_OPTIONS)):
            settings: Any = _DOCUMENT_OPTIONS[name]
            click.option(f"--{name}", **settings)(command)
        return command

    return decorate


def use_document_locale(page_setup: "PageSetup", catalog: Catalog) -> AbstractContextManager[None]:
    """Return a context in which texts are rendered in the document's language and units.

    These are the brand's, unless `--language` or `--units` was given.
    """
    choice = get_locale_choice()
    return page_setup.localized(choice.language, choice.units, catalog)
