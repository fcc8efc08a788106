"""Figures of a catalog that contradict each other. A recorded misprint is let through."""

import math
from collections.abc import Iterator

from railcode.catalog.manifest import Identity
from railcode.catalog.model import ROW_TYPES, Catalog
from railcode.catalog.rows import Block
from railcode.wording import number

_TOLERANCE_MM = 0.001


def contradictions(catalog: Catalog) -> list[str]:
    problems = [
        f"{catalog.blocks.place_of(block)}: {block.model}: {problem}"
        for block in catalog.blocks
        for identity, problem in _of_block(block, catalog)
        if not _is_waived(identity, block, catalog)
    ]
    return [*problems, *_of_rails(catalog), *_of_derived_columns(catalog)]


def _differ(left: float, right: float) -> bool:
    return not math.isclose(left, right, abs_tol=_TOLERANCE_MM)


def _of_block(block: Block, catalog: Catalog) -> Iterator[tuple[Identity | None, str]]:
    rail = catalog.rails[catalog.rail_series(block.series), block.size]
    height = block.height_mm - block.clearance_mm
    if _differ(height, block.body_height_mm):
        yield "height", f"H − E is {number(height)}, but K is {number(block.body_height_mm)}"
    width = rail.width_mm + 2 * block.side_offset_mm
    if _differ(width, block.width_mm):
        yield "width", f"W1 + 2·W2 is {number(width)}, but W is {number(block.width_mm)}"
    if block.body_length_mm >= block.length_mm:
        yield None, "its body L1 is not shorter than its length L"
    if block.hole_spacing_across_mm >= block.width_mm:
        yield None, "its holes B are not within its width W"
    if block.body is None:
        return
    plain = catalog.overall_lengths.get(rail.series, block.body, "none")
    if plain is None:
        yield None, f"body {block.body} has no plain length in the table `overall_lengths`"
    elif not catalog.facts.lengths_by_step and _differ(plain.length_mm, block.length_mm):
        lengths = f"{number(block.length_mm)}, but {number(plain.length_mm)}"
        yield "block-length", f"L is {lengths} in the table `overall_lengths`"


def _is_waived(identity: Identity | None, block: Block, catalog: Catalog) -> bool:
    about = catalog.about_block(block)
    return any(
        identity in misprint.waives
        and misprint.when is not None
        and all(about.get(field) in values for field, values in misprint.when.tests)
        for misprint in catalog.misprints.values()
    )


def _of_rails(catalog: Catalog) -> Iterator[str]:
    for rail in catalog.rails:
        place = f"{catalog.rails.place_of(rail)}: {rail.model}"
        if rail.end_distance_mm < rail.min_end_distance_mm:
            yield f"{place}: its standard end distance is below its least"
        if not catalog.torques.get(rail.bolt):
            yield f"{place}: bolt {rail.bolt} is not in the table `torques`"
        standard = catalog.standard_lengths.get(rail.series, rail.size)
        if standard is None:
            continue
        place = f"{catalog.standard_lengths.place_of(standard)}: {rail.model}"
        if list(standard.lengths_mm) != sorted(set(standard.lengths_mm)):
            yield f"{place}: the standard lengths are not in rising order"
        for length in standard.lengths_mm:
            pitches = (length - 2 * rail.end_distance_mm) / rail.pitch_mm
            if _differ(pitches, round(pitches)):
                yield (
                    f"{place}: standard length {length} is off the pitch "
                    f"(F = {number(rail.pitch_mm)}, G = {number(rail.end_distance_mm)})"
                )


def _of_derived_columns(catalog: Catalog) -> Iterator[str]:
    for name, row_type in ROW_TYPES.items():
        for column in catalog.table(name).derived:
            if column not in row_type.model_fields:
                yield f"{catalog.name}: tables.{name}.derived: no column '{column}'"
