"""The `railcode` command line, which prints the same result objects that the library returns.

Each name in `COMMANDS` is a module here with a click `command`, imported only when it is called. A
command returns its exit status, and `run` turns any exception into a message and a status.

Read `decode.py` first, as a typical command. Commands take their shared options from
`arguments.py`, and print through `console.py`.
"""

import errno
import os
import shlex
import sys
from importlib import import_module

import click

from railcode import __version__
from railcode.cli import console
from railcode.cli.locale_options import LocaleChoice, add_locale_options
from railcode.diagnostics import RailcodeError
from railcode.messages import Text, msg, with_suggestion
from railcode.messages.formatting import make_printable
from railcode.support.files import describe_os_error
from railcode.support.missing_packages import explain_missing_packages
from railcode.support.windows import IS_WINDOWS

COMMANDS = (
    "decode",
    "check",
    "quote",
    "cut",
    "datasheet",
    "cad",
    "life",
    "select",
    "options",
    "alternatives",
    "identify",
    "compare",
    "accessories",
    "serve",
    "explain",
    "catalog",
)

_IS_LISTING_COMMANDS = "railcode.is_listing_commands"  # a key in click's `Context.meta`
_STATUS_ERROR = 2
_STATUS_INTERRUPTED = 130
_STATUS_CLOSED_PIPE = 141


class _LazyGroup(click.Group):
    """A click group that imports a command's module only when the command is needed."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        try:
            command: click.Command = import_module(f"railcode.cli.{cmd_name}").command
        except ModuleNotFoundError:
            if ctx.meta.get(_IS_LISTING_COMMANDS):
                return click.Command(cmd_name, help="Not in a light install.")
            raise
        return add_locale_options(command)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        ctx.meta[_IS_LISTING_COMMANDS] = True
        super().format_commands(ctx, formatter)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] in COMMANDS or args[0].startswith("-") or ctx.resilient_parsing:
            return super().resolve_command(ctx, args)
        raise click.UsageError(make_printable(str(_describe_unknown_command(args))), ctx)


def _describe_unknown_command(words: list[str]) -> Text:
    """Build the error for an unknown command, with a hint if a code or a file was given instead."""
    first = words[0]
    problem = msg("No such command '{word}'", word=first)
    hint = None
    if os.path.isfile(first):  # noqa: PTH113 - pathlib's raises for an odd name
        hint = msg("to check a file, run: {command}", command=_format_command_line("check", words))
    elif any(map(str.isdigit, "".join(words))):
        hint = msg(
            "to take a code apart, run: {command}", command=_format_command_line("decode", words)
        )
    return with_suggestion(problem, first.lower(), COMMANDS, hint)


def _format_command_line(command: str, words: list[str]) -> str:
    return shlex.join(["railcode", command, *words])


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="railcode", message="%(prog)s %(version)s")
def cli() -> None:
    """Decode, check, size and print the order codes of SBC linear rail guides.

    Exit status: 0 all valid, 1 something is invalid, 2 the call or its input could not be read.
    """


add_locale_options(cli)


def run(arguments: list[str]) -> int:
    """Run the command that `arguments` name, and return its exit status.

    A failure is printed as a message. Only RAILCODE_DEBUG lets a bug raise its exception.
    """
    with LocaleChoice() as locale_choice:
        return _run_and_report_errors(arguments, locale_choice)


def _run_and_report_errors(arguments: list[str], locale_choice: LocaleChoice) -> int:
    """Run the command, and turn any exception into a message and an exit status."""
    try:
        status = _dispatch(arguments, locale_choice)
        sys.stdout.flush()
    except (KeyboardInterrupt, click.Abort):
        return _STATUS_INTERRUPTED
    except BrokenPipeError:
        console.abandon_output()
        return _STATUS_CLOSED_PIPE
    except OSError as error:
        console.abandon_output()
        if IS_WINDOWS and error.errno == errno.EINVAL and not error.filename:
            return _STATUS_CLOSED_PIPE  # as Windows reports one
        where = error.filename or msg("cannot write the output")
        console.print_error(f"{where}: {describe_os_error(error)}")
    except RailcodeError as error:
        console.print_error(str(error))
    except MemoryError:
        console.print_error(msg("out of memory"))
    except Exception as error:
        if os.environ.get("RAILCODE_DEBUG"):
            raise
        console.print_error(
            msg(
                "a bug in railcode: {error}. Set RAILCODE_DEBUG=1 for the details.",
                error=repr(error),
            )
        )
    else:
        return status
    return _STATUS_ERROR


def _dispatch(arguments: list[str], locale_choice: LocaleChoice) -> int:
    """Parse the arguments with click, call the command, and return its exit status."""
    # Not cli.main(): it reports a closed pipe and Ctrl-C as status 1, which here means "invalid".
    try:
        with (
            explain_missing_packages(),
            cli.make_context("railcode", arguments, obj=locale_choice) as context,
        ):
            return int(cli.invoke(context) or 0)
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        error.show()
        return _STATUS_ERROR
