import sys
from pathlib import Path

import click

from railcode.catalog import Catalog
from railcode.checking import check
from railcode.cli import arguments, console
from railcode.cli.remarks import remarks
from railcode.files import read_text
from railcode.limits import MIB


@click.command("check", context_settings=arguments.CODE_ARGUMENTS)
@click.argument(
    "words", metavar="FILE|CODE|-...", nargs=-1, required=True, callback=arguments.code_words
)
@arguments.catalog_option
@arguments.joints_option
@arguments.strict_option
def command(words: tuple[str, ...], catalog: Catalog, allow_joints: bool, strict: bool) -> int:
    """Check codes, or a list with one code on each line."""
    if words == ("-",):
        texts = sys.stdin.read().splitlines()
    elif Path(words[0]).is_file():
        texts = [line for word in words for line in read_text(Path(word), 100 * MIB).splitlines()]
    else:
        texts = arguments.grouped(words, catalog)
    results = [check(text, catalog, allow_joints=allow_joints) for text in texts if text.strip()]
    for result in results:
        verdict = f"valid    {result.canonical}" if result.valid else f"invalid  {result.input}"
        console.say(verdict, *remarks(result.diagnostics, result.input))
    return int(any(arguments.fails(result, strict=strict) for result in results))
