"""What the commands that write a file for each code share."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from railcode.catalog import Catalog
from railcode.checking import Result
from railcode.cli import arguments, console
from railcode.cli.remarks import remarks
from railcode.diagnostics import InputError
from railcode.messages import msg
from railcode.support.files import reason

if TYPE_CHECKING:
    from railcode.orders.results import FoundCode

source_option = click.option(
    "--from",
    "source",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="An order file, or - for standard input.",
)
jobs_option = click.option(
    "--jobs", type=click.IntRange(1, 256), help="Processes to use; every core if not given."
)


def given_codes(
    words: Iterable[str], source: Path | None, catalog: Catalog, allow_joints: bool
) -> tuple[list[str], bool]:
    """Those typed and then those of the order file, and whether any of that file was left out."""
    ordered, has_gap = _ordered_in(source, catalog, allow_joints) if source else ([], False)
    texts = [*arguments.grouped(words, catalog), *ordered]
    if not (texts or has_gap):
        raise InputError(msg("give a CODE, or --from FILE"))
    return texts, has_gap


def _ordered_in(source: Path, catalog: Catalog, allow_joints: bool) -> tuple[list[str], bool]:
    """An order's distinct codes, and whether anything was left out. That is reported here."""
    from railcode.cli.order_report import lines_of, tell_what_was_left_out  # noqa: PLC0415 - slow
    from railcode.orders import rule_ids as ids  # noqa: PLC0415
    from railcode.orders.checker import NoCodeError, OrderChecker  # noqa: PLC0415

    file = sys.stdin.buffer if str(source) == "-" else source
    name = str(getattr(file, "name", "-") if str(source) == "-" else source)
    checker = OrderChecker(catalog, allow_joints)

    def found_codes() -> Iterator["FoundCode"]:
        with suppress(NoCodeError):
            for row in checker.rows_of_file(file, name):
                yield from row.codes

    texts: dict[str, None] = {}
    has_gap = False
    for found in found_codes():
        rules = {each.rule for each in found.diagnostics}
        # What is merely like a code must not get the suggestions that a second check would make.
        if (
            rules & (ids.DOUBTS - {ids.ODD_QUANTITY})
            or ids.RAIL_IN_WORDS in rules
            or found.kind is None
        ):
            console.say(*lines_of(found), f"  {msg('no file is made for this line')}")
            has_gap = True
            continue
        if ids.ODD_QUANTITY in rules:
            console.say(*lines_of(found))
        texts[found.input] = None
    tell_what_was_left_out(checker, is_listed=False)
    return list(texts), has_gap or bool(checker.unread)


def reported(results: Iterable[Result], *, strict: bool) -> tuple[dict[str, str], bool]:
    """Each distinct code with its text as typed, and whether any fails. No spec is held on to."""
    codes: dict[str, str] = {}
    has_fault = False
    for result in results:
        if result.spec:
            codes.setdefault(result.spec.code, result.input)
        if result.valid or not result.spec:  # a bare model's error is no fault here
            console.say(
                *remarks((d for d in result.diagnostics if d.severity != "note"), result.input)
            )
        has_fault |= not result.spec or (strict and result.has("warning"))
    return codes, has_fault


def names_a_folder(output: str) -> bool:
    return output.endswith(("/", os.sep)) or Path(output).is_dir()


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            msg("cannot make the folder {path}: {reason}", path=path, reason=reason(error))
        ) from error
