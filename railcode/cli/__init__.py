"""The command line. Each command is a module, imported only when it is called."""

import errno
import os
import shlex
import sys
from importlib import import_module

import click

from railcode import __version__
from railcode.cli import console
from railcode.cli.locale_options import NamedLocale, with_locale_options
from railcode.diagnostics import RailcodeError
from railcode.messages import Text, msg, with_suggestion
from railcode.messages.formatting import printable
from railcode.support.files import reason
from railcode.support.windows import IS_WINDOWS

COMMANDS = (
    "decode",
    "check",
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

_LISTING = "railcode.listing"
_UNREADABLE = 2
_INTERRUPTED = 130
_CLOSED_PIPE = 141


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        try:
            command: click.Command = import_module(f"railcode.cli.{cmd_name}").command
        except RailcodeError:  # a package is missing
            if ctx.meta.get(_LISTING):
                return click.Command(cmd_name, help="Not in a light install.")
            raise
        return with_locale_options(command)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        ctx.meta[_LISTING] = True
        super().format_commands(ctx, formatter)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] in COMMANDS or args[0].startswith("-") or ctx.resilient_parsing:
            return super().resolve_command(ctx, args)
        raise click.UsageError(printable(str(_no_such_command(args))), ctx)


def _no_such_command(words: list[str]) -> Text:
    """A code or a file may stand where the command was left out."""
    first = words[0]
    fault = msg("No such command '{word}'", word=first)
    hint = None
    if os.path.isfile(first):  # noqa: PTH113 - pathlib's raises for an odd name
        hint = msg("to check a file, run: {command}", command=_call("check", words))
    elif any(map(str.isdigit, "".join(words))):
        hint = msg("to take a code apart, run: {command}", command=_call("decode", words))
    return with_suggestion(fault, first.lower(), COMMANDS, hint)


def _call(command: str, words: list[str]) -> str:
    return shlex.join(["railcode", command, *words])


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="railcode", message="%(prog)s %(version)s")
def cli() -> None:
    """Decode, check, size and print the order codes of SBC linear rail guides.

    Exit status: 0 all valid, 1 something is invalid, 2 the call or its input could not be read.
    """


with_locale_options(cli)


def run(arguments: list[str]) -> int:
    """Run a command and return its exit status. No failure gets out as a traceback."""
    with NamedLocale() as named:
        return _guarded(arguments, named)


def _guarded(arguments: list[str], named: NamedLocale) -> int:
    try:
        status = _dispatch(arguments, named)
        sys.stdout.flush()
    except (KeyboardInterrupt, click.Abort):
        return _INTERRUPTED
    except BrokenPipeError:
        console.abandon_output()
        return _CLOSED_PIPE
    except OSError as error:
        console.abandon_output()
        if IS_WINDOWS and error.errno == errno.EINVAL and not error.filename:
            return _CLOSED_PIPE  # as Windows reports one
        where = error.filename or msg("cannot write the output")
        console.print_error(f"{where}: {reason(error)}")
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
    return _UNREADABLE


def _dispatch(arguments: list[str], named: NamedLocale) -> int:
    # Not cli.main(): it reports a closed pipe and Ctrl-C as status 1, which here means "invalid".
    try:
        with cli.make_context("railcode", arguments, obj=named) as context:
            return int(cli.invoke(context) or 0)
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        error.show()
        return _UNREADABLE
