"""The `options` command: the choices that are left for a partly chosen code."""

import click

from railcode.catalog import Catalog
from railcode.cli import arguments, console
from railcode.configurator import Options, options
from railcode.configurator.choices import Choice
from railcode.diagnostics import InputError
from railcode.messages import Message, Text, all_of, any_of, msg
from railcode.messages.formatting import make_printable

_MOST_VALUES_SHOWN = 30
_MOST_REASONS_SHOWN = 4


@click.command("options")
@click.argument("pairs", metavar="[FIELD=VALUE]...", nargs=-1)
@arguments.json_option
@arguments.catalog_option
@arguments.joints_option
def command(pairs: tuple[str, ...], as_json: bool, catalog: Catalog, allow_joints: bool) -> int:
    """Show the choices left for a partial selection, and its code once it is complete.

    Choose in any order: railcode options preload=K3 series=SBG seal=none
    """
    selection = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals or name in selection:
            raise InputError(
                msg(
                    "give each field once as FIELD=VALUE, such as size=25; not {given}",
                    given=make_printable(pair),
                )
            )
        selection[name] = value
    found = options(selection, catalog, allow_joints=allow_joints)
    if as_json:
        console.print_json(found)
    else:
        console.print_lines(*_format_result(found))
    return int(found.conflict is not None)


def _format_result(found: Options) -> list[Text]:
    if found.conflict:
        return [
            console.paint(
                msg("No code has all of these: {conflict}", conflict=found.conflict), fg="red"
            )
        ]
    rows: list[tuple[Text, Text]] = []
    for name, choices in found.fields.items():
        chosen = found.selection.get(name)
        values = [f"[{c.value}]" if c.value == chosen else c.value for c in choices if c.available]
        is_long = len(values) > _MOST_VALUES_SHOWN and not chosen
        rows.append(
            (
                name,
                msg("{low} to {high}", low=values[0], high=values[-1])
                if is_long
                else " ".join(values),
            )
        )
        rows += [("", reason) for reason in ([] if chosen else _explain_unavailable(choices))]
    if found.code:
        last = msg("Code: {code}", code=console.paint(found.code, bold=True))
    else:
        last = msg("Still to choose: {fields}", fields=all_of(found.missing))
    return [*console.format_table(rows), "", last]


def _explain_unavailable(choices: tuple[Choice, ...]) -> list[Message]:
    """Say why a field's unavailable values cannot be chosen, with one message for each reason."""
    by_reason: dict[str | None, list[str]] = {}
    for choice in choices:
        if not choice.available:
            by_reason.setdefault(choice.reason, []).append(choice.value)
    lines = [
        msg("not {values}: {reason}", values=any_of(values), reason=reason)
        for reason, values in by_reason.items()
    ]
    if len(lines) <= _MOST_REASONS_SHOWN:
        return lines
    others = [value for values in list(by_reason.values())[1:] for value in values]
    return [lines[0], msg("nor {values}; --json gives each reason", values=any_of(others))]
