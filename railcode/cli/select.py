"""The `select` command: the smallest guides that meet an axis's requirements."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from railcode import sizing
from railcode.catalog import Catalog
from railcode.cli import arguments, console
from railcode.cli.axis_flags import (
    AXIS_FLAGS,
    flag_options,
    map_keys_to_flags,
    name_flags_in_errors,
    pop_axis_keys,
)
from railcode.cli.diagnostic_lines import ASSESSMENT_COLOURS, format_assumptions, format_diagnostics
from railcode.cli.locale_options import warn_of_missing_units
from railcode.diagnostics import InvalidCode
from railcode.fields import SYMBOL_FIELDS
from railcode.messages import Text, all_of, joined, msg, plural
from railcode.messages.formatting import make_printable
from railcode.messages.quantities import Length, Number, Travel
from railcode.sizing import Selection
from railcode.sizing.axis import load_axis
from railcode.sizing.result_text import format_life, format_lives, format_safety
from railcode.sizing.selection_models import Candidate, Nearest

_DEFAULT_LIMIT = 10
_SYMBOL_HELP = {
    "end_plate": "Chosen anyway if the axis is too hot without.",
    "preload": "The lightest that has no play, if not given.",
    "accuracy": "The plain grade, if not given.",
}
_LIMIT_FLAGS = {"max_height_mm": "--max-height", "max_width_mm": "--max-width"}


class _RequiredWithoutLoad(click.Option):
    """An option that is required unless `--load` is given."""

    def value_is_missing(self, value: Any) -> bool:
        has_load = click.get_current_context().params.get("load")  # eager, so already parsed
        return not has_load and super().value_is_missing(value)

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        record = super().get_help_record(ctx)
        return record and (record[0], self.help or "")  # without click's "[required]"


def _symbol_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add an option to a command for each field that holds a symbol, such as `--preload`."""
    for field in reversed(SYMBOL_FIELDS):
        text = _SYMBOL_HELP.get(field, "`railcode options` lists the symbols.")
        click.option(f"--{field.replace('_', '-')}", metavar="SYMBOL", help=text)(function)
    return function


@click.command("select")
@click.option(
    "--axis",
    cls=_RequiredWithoutLoad,
    required=True,
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="An axis file. Required unless you give --load.",
)
@flag_options(AXIS_FLAGS)
@click.option("--series", multiple=True, metavar="NAME,...", help="Search only these series.")
@click.option("--size", type=int, metavar="N", help="Search only this size, such as 20.")
@click.option("--style", type=click.Choice(["flange", "slim"], case_sensitive=False))
@click.option("--max-height", "max_height_mm", metavar="MM")
@click.option("--max-width", "max_width_mm", metavar="MM")
@_symbol_options
@click.option(
    "--limit", type=click.IntRange(1), help=f"How many to list: {_DEFAULT_LIMIT}, or all as JSON."
)
@arguments.json_option
@arguments.catalog_option
@arguments.joints_option
def command(
    axis: Path | None,
    series: tuple[str, ...],
    limit: int | None,
    as_json: bool,
    catalog: Catalog,
    allow_joints: bool,
    **wishes: Any,
) -> int:
    """List the smallest guides that do an axis's job, as complete order codes.

    Describe the axis in a file, or give the load on one block with --load. With a load and no
    stroke, it lists blocks alone.
    """
    names = [name.strip() for each in series for name in each.split(",") if name.strip()]
    keys = pop_axis_keys(wishes, AXIS_FLAGS)
    warn_of_missing_units({flag: (wishes[key], "mm") for key, flag in _LIMIT_FLAGS.items()})
    flags = map_keys_to_flags(AXIS_FLAGS) | _LIMIT_FLAGS
    given = keys | {key: value for key, value in wishes.items() if value}
    try:
        with name_flags_in_errors(flags, given, has_file=axis is not None):
            loaded_axis = load_axis(axis, keys)
            found = sizing.select(
                loaded_axis, catalog=catalog, allow_joints=allow_joints, series=names, **wishes
            )
    except InvalidCode as error:
        return arguments.report_invalid_code(
            error, catalog, as_json=as_json, allow_joints=allow_joints
        )
    if as_json:
        console.print_json(found.model_copy(update={"candidates": found.candidates[:limit]}))
    elif found.diagnostics:
        lines = [str(msg("No guide can be chosen yet:")), *format_diagnostics(found.diagnostics)]
        console.print_lines(*console.join_sections([lines, format_assumptions(found.assumptions)]))
    elif found.nearest:
        console.print_lines(
            *console.join_sections(
                [_format_nearest(found.nearest), format_assumptions(found.assumptions)]
            )
        )
    else:
        sections = [
            _format_candidates(found, limit or _DEFAULT_LIMIT),
            _format_warnings(found.best_of_each_family[0]),
        ]
        console.print_lines(
            *console.join_sections([*sections, format_assumptions(found.assumptions)])
        )
    return int(not found.candidates)


def _format_nearest(nearest: Nearest) -> list[str]:
    """Format the answer when no guide qualifies: the nearest model, and what rules it out."""
    head = msg("No guide meets the requirements. The nearest is {model}:", model=nearest.model)
    rows = [(each.requirement, make_printable(each.message)) for each in nearest.obstacles]
    lines = [str(head), *console.format_table(rows)]
    if nearest.code:
        changes = all_of(nearest.changes)
        # Translators: {changes} lists whole commands, such as "allow a height of 30 mm".
        remedy = msg("To use {code}: {changes}.", code=nearest.code, changes=changes)
        lines += console.wrap(str(remedy))
    return lines


def _format_candidates(found: Selection, limit: int) -> list[str]:
    """Format the first `limit` candidates as a table, the best of each family above the others."""
    shown = found.list_best_first()[:limit]
    size = f"H × W × L {Length.unit()}"
    # Translators: heads the travel that a rail has beyond the stroke, at both ends together.
    spare = msg("total spare travel") if shown[0].rail_length_mm else ""
    header = (msg("code"), msg("life"), msg("static safety"), size, spare, "")
    lines = console.format_table(
        [tuple(map(str, row)) for row in (header, *map(_format_row, shown))], right=(1, 2, 4)
    )
    others = msg("The best of each family is above. These also suit:")
    for candidate in shown:
        # Painted last, since the table would count the colour's codes as width.
        painted = console.paint(candidate.code, fg=ASSESSMENT_COLOURS[candidate.assessment])
        lines = [line.replace(f"  {candidate.code} ", f"  {painted} ", 1) for line in lines]
    if len(shown) > (families := len(found.best_of_each_family)):
        lines.insert(1 + families, f"  {others}")
    if (more := len(found.candidates) - limit) > 0:
        rest = plural(
            "and {count} more guide; --limit shows more",
            "and {count} more guides; --limit shows more",
            count=more,
        )
        lines.append(f"  {rest}")
    if not shown[0].rail_length_mm:
        alone = msg("These are blocks alone; give --stroke for codes with a rail.")
        lines.append(f"  {alone}")
    return lines


def _format_warnings(best: Candidate) -> list[str]:
    lines = format_diagnostics(each for each in best.diagnostics if each.severity == "warning")
    return [str(msg("For {code}:", code=best.code)), *lines] if lines else []


def _format_row(candidate: Candidate) -> tuple[Text, ...]:
    warnings = (found.rule for found in candidate.diagnostics if found.severity == "warning")
    notes: list[Text] = list(dict.fromkeys(warnings))
    if candidate.life_with_preload_km is not None:
        preloaded = format_life(candidate.life_with_preload_km)
        notes.append(msg("{life} counting the preload", life=preloaded))
    if candidate.contact_factor < 1:
        notes.append(joined(["fC", Number(candidate.contact_factor)], " "))
    spare = candidate.spare_travel_mm
    hours = None if candidate.life_years else candidate.life_h  # three units would not fit
    return (
        candidate.code,
        format_lives(candidate.life_km, hours, candidate.life_years),
        format_safety(candidate.static_safety),
        Length(candidate.height_mm, candidate.width_mm, candidate.overall_length_mm).bare(),
        "" if spare is None else Travel(spare, places=1),
        joined(notes),
    )
