from collections.abc import Callable, Sequence
from typing import Any

import click

from railcode.catalog import Catalog
from railcode.cli import arguments, console
from railcode.cli.locale_options import tell_of_bare_figures
from railcode.diagnostics import SettingsError, WrongKey
from railcode.messages import Text, capitalized, joined, msg, plural
from railcode.messages.quantities import Length
from railcode.replacements import Identification, identify
from railcode.replacements.identification import Match

_MOST_ROWS = 30
_FLAGS = {
    "height": ("MM", "From the rail's base to the block's top."),
    "width": ("MM", "The block's width."),
    "holes": ("BxJ", "Its hole spacings in either order, or one figure for two holes."),
    "length": ("MM", "Its length over the seals."),
    "rail_width": ("MM", "The rail's width."),
    "pitch": ("MM", "The distance between the rail's holes."),
    "rail_height": ("MM", "The rail's height."),
    "thread": ("M8", "The thread in the block."),
}


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _measurement_options(function: Callable[..., int]) -> Callable[..., int]:
    for name, (metavar, text) in reversed(_FLAGS.items()):
        function = click.option(_flag(name), metavar=metavar, help=text)(function)
    return function


@click.command("identify")
@_measurement_options
@arguments.json_option
@arguments.catalog_option
def command(as_json: bool, catalog: Catalog, **measurements: Any) -> int:
    """Find a block, SBC's or another maker's, by whichever measurements you have.

    A figure is in mm unless it says inches: 1.42in. Exit status 1 means that nothing matches.
    """
    lengths = (name for name in _FLAGS if name != "thread")
    tell_of_bare_figures({_flag(name): (measurements[name], "mm") for name in lengths})
    try:
        found = identify(catalog=catalog, **measurements)
    except SettingsError as error:
        named = (WrongKey(each.key and _flag(each.key), each.cause) for each in error.problems)
        raise SettingsError(named) from error
    if as_json:
        console.say_json(found)
    else:
        console.say(*_screen(found))
    return int(not found.matches)


def _screen(found: Identification) -> list[Text]:
    summary: Text = capitalized(found.summary)
    if found.next_measurement:
        summary = f"{summary} ({_flag(found.next_measurement)})"
    if found.nearest:
        summary = joined([summary, msg("these come nearest:")], "; ")
    alike: dict[tuple[str, ...], list[Match]] = {}
    for match in found.matches or found.nearest:
        alike.setdefault(_cells(match), []).append(match)
    rows = [_row(matches) for matches in alike.values()]
    header = (
        msg("maker"),
        joined(["H × W × L", Length.unit()]),
        msg("holes"),
        msg("rail"),
        msg("replacement"),
        msg("model"),
    )
    lines: list[Text] = [summary, *console.table([header, *rows[:_MOST_ROWS]])]
    if more := len(rows[_MOST_ROWS:]):
        lines.append(
            plural("{count} more row is in --json", "{count} more rows are in --json", more)
        )
    return lines


def _cells(match: Match) -> tuple[str, ...]:
    """All but the model, so that models which agree in them share a row."""
    figures = match.figures
    cells = (
        match.maker,
        Length(figures.height_mm, figures.width_mm, figures.length_mm).bare(),
        Length(*figures.hole_spacings_mm).bare(),
        Length(figures.rail_width_mm, figures.rail_height_mm).bare(),
        _replacement(match),
        joined(_remarks(match), "; "),
    )
    return tuple(map(str, cells))


def _replacement(match: Match) -> Text:
    if match.replacement is None:
        return "–"
    faults = [msg("weaker")] if match.weaker else []
    if not match.drop_in:
        faults.append(msg("no drop-in"))
    elif match.conditions:
        faults.append(msg("drop-in if confirmed"))
    return f"{match.replacement} ({joined(faults)})" if faults else match.replacement


def _remarks(match: Match) -> list[Text]:
    misses = joined(map(_flag, match.misses))
    return [msg("differs in {flags}", flags=misses)] if match.misses else list(match.remarks)


def _row(alike: Sequence[Match]) -> tuple[str, ...]:
    *cells, remarks = _cells(alike[0])
    models = " ".join(match.model for match in alike)
    return *cells, f"{models}: {remarks}" if remarks else models
