import click

from railcode.catalog import Catalog
from railcode.cli import arguments, console
from railcode.configure import alternatives
from railcode.configure.substitutes import Alternative
from railcode.diagnostics import InvalidCode
from railcode.wording import number


@click.command("alternatives", context_settings=arguments.CODE_ARGUMENTS)
@click.argument("words", metavar="CODE", nargs=-1, required=True, callback=arguments.code_words)
@arguments.json_option
@arguments.catalog_option
@arguments.joints_option
def command(words: tuple[str, ...], as_json: bool, catalog: Catalog, allow_joints: bool) -> int:
    """List the models with the same height, width and bolt pattern, and what changes."""
    try:
        found = alternatives(" ".join(words), catalog, allow_joints=allow_joints)
    except InvalidCode as error:
        return arguments.refuse(error, catalog, as_json=as_json, allow_joints=allow_joints)
    if as_json:
        console.say_json(found)
    elif found.alternatives:
        header = ("code", "C kN", "C0 kN", "life", "block mm", "")
        rows = [header, *map(_row, found.alternatives)]
        console.say(
            f"These fit the holes of {found.code}:", *console.table(rows, right=(1, 2, 3, 4))
        )
    else:
        console.say(f"No other model has the height, width and bolt pattern of {found.code}.")
    return 0


def _row(each: Alternative) -> tuple[str, ...]:
    return (
        each.code,
        number(each.dynamic_load_n / 1000),
        number(each.static_load_n / 1000),
        f"× {each.life_ratio:.2f}",
        f"{number(each.overall_length_mm)} ({each.length_change_mm:+g})",
        "; ".join(each.changes),
    )
