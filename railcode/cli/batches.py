"""Steps shared by `datasheet` and `cad`, the commands that write a file for each code."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from railcode.catalog import Catalog
from railcode.checking import Result
from railcode.checking.word_groups import group_into_codes
from railcode.cli import console
from railcode.cli.diagnostic_lines import format_diagnostics
from railcode.diagnostics import InputError
from railcode.messages import msg
from railcode.support.files import describe_os_error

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


def collect_codes(
    words: Iterable[str], source: Path | None, catalog: Catalog, allow_joints: bool
) -> tuple[list[str], bool]:
    """Return the codes typed and those in the order file, and whether any of it was skipped."""
    ordered, has_skipped = (
        _read_order_codes(source, catalog, allow_joints) if source else ([], False)
    )
    texts = [*group_into_codes(words, catalog), *ordered]
    if not (texts or has_skipped):
        raise InputError(msg("give a CODE, or --from FILE"))
    return texts, has_skipped


def _read_order_codes(source: Path, catalog: Catalog, allow_joints: bool) -> tuple[list[str], bool]:
    """Return an order file's distinct codes, and whether any line or part was skipped.

    A line whose code is in doubt is skipped. Whatever is skipped is printed here.
    """
    from railcode.cli.order_report import format_found_code, report_unchecked  # noqa: PLC0415 - slow
    from railcode.orders import rule_ids as ids  # noqa: PLC0415
    from railcode.orders.checker import NoCodeError, OrderChecker  # noqa: PLC0415

    file = sys.stdin.buffer if str(source) == "-" else source
    name = str(getattr(file, "name", "-") if str(source) == "-" else source)
    checker = OrderChecker(catalog, allow_joints)

    def found_codes() -> Iterator["FoundCode"]:
        with suppress(NoCodeError):
            for row in checker.check_file(file, name):
                yield from row.codes

    texts: dict[str, None] = {}
    has_skipped = False
    for found in found_codes():
        rules = {each.rule for each in found.diagnostics}
        # Skip a doubtful code. Checked again out of context, it could pass or get suggestions.
        if rules & (ids.DOUBTS - {ids.ODD_QUANTITY}) or found.kind is None:
            console.print_lines(
                *format_found_code(found), f"  {msg('no file is made for this line')}"
            )
            has_skipped = True
            continue
        if ids.ODD_QUANTITY in rules:
            console.print_lines(*format_found_code(found))
        texts[found.input] = None
    report_unchecked(checker, is_listed=False)
    return list(texts), has_skipped or bool(checker.unread)


def report_results(results: Iterable[Result], *, strict: bool) -> tuple[dict[str, str], bool]:
    """Print each result's errors and warnings, and return the usable codes and whether any failed.

    The codes map each canonical code to its text as typed. No spec is kept, to save memory.
    """
    codes: dict[str, str] = {}
    has_failed = False
    for result in results:
        if result.spec:
            codes.setdefault(result.spec.code, result.input)
        if result.valid or not result.spec:  # a bare model is invalid, but can have a file
            console.print_lines(
                *format_diagnostics(
                    (d for d in result.diagnostics if d.severity != "note"), result.input
                )
            )
        has_failed |= not result.spec or (strict and result.has("warning"))
    return codes, has_failed


def is_folder_path(output: str) -> bool:
    """Return whether an `-o` value is a folder: it ends in a slash, or that folder exists."""
    return output.endswith(("/", os.sep)) or Path(output).is_dir()


def make_folder(path: Path) -> None:
    """Create a folder and its parents, or raise InputError if that is not possible."""
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            msg(
                "cannot make the folder {path}: {reason}",
                path=path,
                reason=describe_os_error(error),
            )
        ) from error
