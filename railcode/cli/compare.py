"""The `compare` command: what differs between two or more codes."""

import click

from railcode.catalog import Catalog
from railcode.checking.word_groups import split_code_list
from railcode.cli import arguments, console
from railcode.diagnostics import InvalidCode
from railcode.messages import Text, msg, render_sentence
from railcode.messages.formatting import make_printable
from railcode.replacements import Comparison, compare


@click.command("compare", context_settings=arguments.CODE_ARGUMENTS)
@click.argument(
    "words",
    metavar="CODE CODE...",
    nargs=-1,
    required=True,
    callback=arguments.reject_unknown_options,
)
@arguments.json_option
@arguments.catalog_option
@arguments.joints_option
def command(words: tuple[str, ...], as_json: bool, catalog: Catalog, allow_joints: bool) -> int:
    """Say what differs between codes, in segments and in figures.

    Each is an SBC code, a bare model or another maker's number. Exit status 1 means that one is
    invalid, has no figures, or was not wholly understood.
    """
    try:
        found = compare(split_code_list(words, catalog), catalog=catalog, allow_joints=allow_joints)
    except InvalidCode as error:
        return arguments.report_invalid_code(
            error, catalog, as_json=as_json, allow_joints=allow_joints
        )
    if as_json:
        console.print_json(found)
    else:
        console.print_lines(*_format_result(found))
    return int(not found.is_complete)


def _format_result(found: Comparison) -> list[str]:
    blank = [""] * len(found.codes)
    rows: list[list[Text]] = [["", *found.codes]]
    for kind, title in (("segment", msg("Segments")), ("figure", msg("Figures"))):
        of_kind: list[list[Text]] = [
            [f"  {each.label}", *map(make_printable, each.texts)]
            for each in found.differences
            if each.kind == kind
        ]
        rows += [[title, *blank], *of_kind] if of_kind else []
    return console.join_sections(
        [
            [console.paint(render_sentence(found.summary), bold=True)],
            console.format_table(rows, indent="") if found.differences else [],
            [line for note in found.notes for line in console.wrap(note, "- ")],
        ]
    )
