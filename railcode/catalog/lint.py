"""Check a loaded catalog for mistakes.

`find_broken_references` runs on every load, since an undefined name makes a catalog unusable.
`find_contradictions` is for `railcode catalog lint`, and finds figures that disagree.
"""

import math
from collections.abc import Iterator, Mapping
from pathlib import Path

from railcode.catalog.conditions import Conditions
from railcode.catalog.manifest import LintCheck, RulesFile
from railcode.catalog.model import ROW_TYPES, Catalog
from railcode.catalog.rows import Block, SizedRow
from railcode.fields import NONE, OPTION_FIELDS, SYMBOL_FIELDS
from railcode.messages import Message, msg, with_suggestion
from railcode.messages.quantities import Number


def find_broken_references(
    catalog: Catalog, parts: Mapping[Path, RulesFile], keep: Conditions | None
) -> list[str]:
    """Return a message for each name that the catalog uses but does not define.

    `parts` are the catalog's own TOML files. Inherited rules are not checked, because they may name
    models that this catalog leaves out.
    """
    known = _collect_known_values(catalog)
    problems = [*_check_table_references(catalog), *_check_symbol_references(catalog)]
    problems += _check_condition_values(keep, known, f"{next(iter(parts))}: keep")
    supplied = catalog.facts.side_fitting_supplied
    problems += _check_condition_values(
        supplied, known, f"{next(iter(parts))}: facts.side_fitting_supplied"
    )
    for path, part in parts.items():
        for name, rule in part.rules.items():
            problems += _check_condition_values(rule.when, known, f"{path}: rules.{name}.when")
            problems += _check_condition_values(rule.unless, known, f"{path}: rules.{name}.unless")
        for name, misprint in part.misprints.items():
            problems += _check_condition_values(
                misprint.when, known, f"{path}: misprints.{name}.when"
            )
            if misprint.table and misprint.table not in ROW_TYPES:
                cause = msg("no table '{name}'", name=misprint.table)
                problems.append(f"{path}: misprints.{name}.table: {cause}")
    return problems


def _collect_known_values(catalog: Catalog) -> dict[str, set[str]]:
    """Return the values that a condition may name, for each field that has a fixed set."""
    accessories = [
        row.model for name in ("bellows", "tapes", "caps") for row in catalog.table(name)
    ]
    fittings = {row.model for row in catalog.fittings}
    prefixes = {
        model.rstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ").rstrip("0123456789") for model in accessories
    }
    guides = {row.model for row in catalog.blocks} | {row.model for row in catalog.rails}
    return {
        "series": {row.series for row in catalog.series} | prefixes | fittings,
        "rail_series": {row.rail_series for row in catalog.series},
        "block_type": {row.block_type for row in catalog.block_types} | {NONE},
        "size": {str(row.size) for row in catalog.rails},
        "model": guides | fittings | set(accessories),
        **{field: {*catalog.symbols_of(field), NONE} for field in SYMBOL_FIELDS},
    }


def _check_condition_values(
    conditions: Conditions | None, known: Mapping[str, set[str]], where: str
) -> Iterator[str]:
    """Yield a message for each value in the conditions that the catalog does not have."""
    for field, values in conditions.list_given() if conditions else ():
        for value in map(str, values) if isinstance(values, tuple) and field in known else ():
            if value not in known[field]:
                cause = msg("the catalog has no '{value}'", value=value)
                yield f"{where}.{field}: {with_suggestion(cause, value.upper(), known[field])}"


def _describe_missing_row(place: str, name: str, table: str) -> str:
    cause = msg("{name} is not in the table `{table}`", name=name, table=table)
    return f"{place}: {cause}"


def _check_table_references(catalog: Catalog) -> Iterator[str]:
    """Yield a message for each row that refers to a missing series, rail, block type or cap."""
    for block in catalog.blocks:
        place = catalog.blocks.place_of(block)
        rail_series = catalog.rail_series(block.series)
        if not catalog.series.get(block.series):
            yield _describe_missing_row(place, block.series, "series")
        elif not catalog.rails.get(rail_series, block.size):
            yield _describe_missing_row(place, f"{rail_series}{block.size:02d}", "rails")
        if block.block_type and not catalog.block_types.get(block.block_type):
            yield _describe_missing_row(place, block.block_type, "block_types")
    for rail in catalog.rails:
        if rail.cap and not catalog.caps.get(rail.cap):
            yield _describe_missing_row(catalog.rails.place_of(rail), rail.cap, "caps")
    for name, row_type in ROW_TYPES.items():
        table = catalog.table(name)
        for row in table if issubclass(row_type, SizedRow) else ():
            if not catalog.rails.get(row.series, row.size):
                yield _describe_missing_row(
                    table.place_of(row), f"{row.series}{row.size:02d}", "rails"
                )


def _check_symbol_references(catalog: Catalog) -> Iterator[str]:
    """Yield a message for each symbol that is ambiguous, and each that is needed but missing."""
    taken = {row.series: "series" for row in catalog.series}
    taken |= {row.block_type: "block_type" for row in catalog.block_types}
    for symbol in catalog.symbols:
        other = taken.setdefault(symbol.symbol, symbol.field)
        # Only these two fields may share a symbol, since its position in the code tells them apart.
        if other != symbol.field and {other, symbol.field} != {"fitting", "accuracy"}:
            cause = msg(
                "{symbol} is already a symbol of `{field}`", symbol=symbol.symbol, field=other
            )
            yield f"{catalog.symbols.place_of(symbol)}: {cause}"
        if symbol.field == "preload" and not catalog.preloads.get(symbol.symbol):
            yield _describe_missing_row(catalog.symbols.place_of(symbol), symbol.symbol, "preloads")
    for field in SYMBOL_FIELDS:
        if field not in OPTION_FIELDS and not catalog.symbols_of(field):
            cause = msg("the table `symbols` has no {field}", field=field)
            yield f"{catalog.files[-1]}: {cause}"


_TOLERANCE_MM = 0.001


def find_contradictions(catalog: Catalog) -> list[str]:
    """Return a message for each figure that contradicts another, or is missing and so assumed.

    A contradiction is not reported if a recorded misprint waives it.
    """
    others = (
        *_check_rails(catalog),
        *_check_symbol_defaults(catalog),
        *_check_derived_columns(catalog),
    )
    problems = [
        f"{catalog.blocks.place_of(block)}: {block.model}: {problem}"
        for block in catalog.blocks
        for lint_check, problem in _check_block(block, catalog)
        if not _is_waived(lint_check, block, catalog)
    ]
    return [*problems, *(f"{place}: {problem}" for place, problem in others)]


def _differ(left: float, right: float) -> bool:
    return not math.isclose(left, right, abs_tol=_TOLERANCE_MM)


def _check_block(block: Block, catalog: Catalog) -> Iterator[tuple[LintCheck | None, Message]]:
    """Yield each contradiction in a block's dimensions, with the name that can waive it, if any."""
    rail = catalog.rails[catalog.rail_series(block.series), block.size]
    height = block.height_mm - block.clearance_mm
    if _differ(height, block.body_height_mm):
        yield (
            "height",
            msg(
                "H − E is {height}, but K is {printed}",
                height=Number(height),
                printed=Number(block.body_height_mm),
            ),
        )
    width = rail.width_mm + 2 * block.side_offset_mm
    if _differ(width, block.width_mm):
        yield (
            "width",
            msg(
                "W1 + 2·W2 is {width}, but W is {printed}",
                width=Number(width),
                printed=Number(block.width_mm),
            ),
        )
    if block.body_length_mm >= block.length_mm:
        yield None, msg("its body L1 is not shorter than its length L")
    if block.hole_spacing_across_mm >= block.width_mm:
        yield None, msg("its holes B are not within its width W")
    if block.body is None:
        return
    plain = catalog.overall_lengths.get(rail.series, block.body, "none")
    if plain is None:
        yield (
            None,
            msg("body {body} has no plain length in the table `overall_lengths`", body=block.body),
        )
    elif not catalog.facts.lengths_by_step and _differ(plain.length_mm, block.length_mm):
        values = {"length": Number(block.length_mm), "other": Number(plain.length_mm)}
        yield (
            "block-length",
            msg("L is {length}, but {other} in the table `overall_lengths`", **values),
        )


def _is_waived(lint_check: LintCheck | None, block: Block, catalog: Catalog) -> bool:
    """Tell whether a recorded misprint waives this check for this block."""
    block_values = catalog.about_block(block)
    return any(
        lint_check in misprint.waives
        and misprint.when is not None
        and all(block_values.get(field) in values for field, values in misprint.when.tests)
        for misprint in catalog.misprints.values()
    )


def _check_rails(catalog: Catalog) -> Iterator[tuple[str, Message]]:
    """Yield the place and the message of each problem with a rail or its standard lengths."""
    for rail in catalog.rails:
        place = f"{catalog.rails.place_of(rail)}: {rail.model}"
        if rail.end_distance_mm < rail.min_end_distance_mm:
            yield place, msg("its standard end distance is below its minimum")
        if not catalog.torques.get(rail.bolt):
            yield place, msg("bolt {bolt} is not in the table `torques`", bolt=rail.bolt)
        standard = catalog.standard_lengths.get(rail.series, rail.size)
        if standard is None:
            continue
        place = f"{catalog.standard_lengths.place_of(standard)}: {rail.model}"
        if list(standard.lengths_mm) != sorted(set(standard.lengths_mm)):
            yield place, msg("the standard lengths are not in rising order")
        for length in standard.lengths_mm:
            pitches = (length - 2 * rail.end_distance_mm) / rail.pitch_mm
            if _differ(pitches, round(pitches)):
                values = {
                    "length": length,
                    "pitch": Number(rail.pitch_mm),
                    "end": Number(rail.end_distance_mm),
                }
                yield (
                    place,
                    msg(
                        "standard length {length} is off the pitch (F = {pitch}, G = {end})",
                        **values,
                    ),
                )


def _check_symbol_defaults(catalog: Catalog) -> Iterator[tuple[str, Message]]:
    """Yield the place and the message of each symbol that lacks a figure, which is then assumed."""
    for row in catalog.symbols:
        place = f"{catalog.symbols.place_of(row)}: {row.symbol}"
        if row.field == "fitting" and row.position is None:
            yield place, msg("with no `position`, the side is assumed")
        if row.field == "end_plate" and row.max_temperature_c is None:
            yield place, msg("with no `max_temperature_c`, the plain block's limit is assumed")


def _check_derived_columns(catalog: Catalog) -> Iterator[tuple[str, Message]]:
    """Yield the place and the message of each column that is marked as derived but is unknown."""
    for name, row_type in ROW_TYPES.items():
        for column in catalog.table(name).derived:
            if column not in row_type.model_fields:
                yield (
                    f"{catalog.name}: tables.{name}.derived",
                    msg("no column '{column}'", column=column),
                )
