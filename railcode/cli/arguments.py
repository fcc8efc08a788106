"""Options that several commands share, and codes typed without quotes."""

import contextlib
import os
import re
import sys
from pathlib import Path

import click

from railcode.catalog import Catalog, load_catalog
from railcode.checking import Result, check
from railcode.checking.word_groups import grouped as grouped  # noqa: PLC0414 - for the commands
from railcode.cli import console
from railcode.cli.remarks import remarks
from railcode.diagnostics import InputError, InvalidCode
from railcode.messages import msg
from railcode.support.files import is_same_file

# Lets `SBG25FL -K1` through as two words. `code_words` still refuses a misspelt --option.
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


def code_words(
    context: click.Context, _: click.Parameter, words: tuple[str, ...]
) -> tuple[str, ...]:
    for word in words:
        if re.match(r"--[a-z]", word):
            names = [name for parameter in context.command.params for name in parameter.opts]
            raise click.NoSuchOption(word.partition("=")[0], possibilities=names, ctx=context)
    return words


def fails(result: Result, *, strict: bool) -> bool:
    return not result.valid or (strict and result.has("warning"))


def refuse(error: InvalidCode, catalog: Catalog, *, as_json: bool, allow_joints: bool) -> int:
    """Report the code that a command cannot go on with."""
    if as_json:
        console.say_json(check(error.input, catalog, allow_joints=allow_joints))
    else:
        console.say(*remarks(error.diagnostics, error.input))
    return 1


def keep_inputs(output: Path, *inputs: Path | None) -> None:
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
