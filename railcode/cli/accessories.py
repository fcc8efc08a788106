"""The `accessories` command: the caps, tape, grease fittings and bellows for a guide."""

import click

from railcode.catalog import Catalog
from railcode.cli import arguments, console
from railcode.cli.diagnostic_lines import format_suggestions
from railcode.cli.locale_options import warn_of_missing_units
from railcode.configurator import Accessories, accessories
from railcode.diagnostics import InvalidCode, SettingsError, WrongKey
from railcode.messages import Text, msg, msg_in


@click.command("accessories", context_settings=arguments.CODE_ARGUMENTS)
@click.argument(
    "words", metavar="CODE", nargs=-1, required=True, callback=arguments.reject_unknown_options
)
@click.option("--stroke", metavar="MM", help="The table's travel, for bellows: 600, or 24in.")
@arguments.json_option
@arguments.catalog_option
@arguments.joints_option
@arguments.strict_option
def command(
    words: tuple[str, ...],
    stroke: str | None,
    as_json: bool,
    catalog: Catalog,
    allow_joints: bool,
    strict: bool,
) -> int:
    """List a guide's caps, tape and grease fittings, and its bellows for a stroke.

    It warns if the guide does not suit its bellows, as when the rail is too short for them.
    """
    warn_of_missing_units({"--stroke": (stroke, "mm")})
    try:
        found = accessories(" ".join(words), catalog, stroke=stroke, allow_joints=allow_joints)
    except InvalidCode as error:
        return arguments.report_invalid_code(
            error, catalog, as_json=as_json, allow_joints=allow_joints
        )
    except SettingsError as error:
        raise SettingsError(WrongKey(f"--{key}", cause) for key, cause in error.problems) from error
    if as_json:
        console.print_json(found)
    else:
        console.print_lines(*_format_result(found))
    return int(strict and bool(found.warnings))


def _format_result(found: Accessories) -> list[str]:
    lead = console.paint(msg("warning"), fg="yellow", bold=True)
    warnings = [line for each in found.warnings for line in console.wrap(each, f"{lead}: ", "  ")]
    return console.join_sections(
        [
            [console.paint(msg("Accessories for {code}", code=found.code), bold=True)],
            [*warnings, *format_suggestions(filter(None, [found.suggestion]))],
            _format_accessory_table(found) if found.accessories else [],
            [line for note in found.notes for line in console.wrap(note, "- ")],
        ]
    )


def _format_accessory_table(found: Accessories) -> list[str]:
    has_several = found.rails_per_axis > 1
    counts: list[Text] = [msg("per rail"), msg("per axis")] if has_several else [msg("quantity")]
    rows: list[list[Text]] = [["", msg("code"), *counts, ""]]
    listed: set[str] = set()
    for each in found.accessories:
        lead = "" if listed.isdisjoint(each.instead_of) else msg_in("suggestion", "or")
        quantities = [each.per_rail, each.quantity] if has_several else [each.quantity]
        rows.append([lead, each.code, *map(str, quantities), each.description])
        listed.add(each.code)
    return console.format_table(rows, indent="", right=tuple(range(2, 2 + len(counts))))
