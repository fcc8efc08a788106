"""Describe any maker's guide with the same set of figures, so that two guides can be compared."""

import math

from railcode.catalog import Catalog
from railcode.catalog.model import LIFE_EXPONENTS
from railcode.fields import OrderCode
from railcode.makers.guides import ForeignGuide
from railcode.messages import catalog_text
from railcode.rules import Rulebook
from railcode.rules.lengths import EPSILON_MM, compute_hole_pattern
from railcode.spec.original import GuideFigures

# Lives are compared under this share of C. The share matters only for balls against rollers.
_REFERENCE_LOAD_SHARE = 0.2
# These have the same name in SBC's table of blocks, in the other makers' and in GuideFigures.
_COMMON_COLUMNS = (
    "height_mm",
    "width_mm",
    "hole_spacing_across_mm",
    "hole_spacing_along_mm",
    "thread",
    "through_bolt",
    "clearance_mm",
    "dynamic_load_n",
    "static_load_n",
)


def collect_guide_figures(guide: ForeignGuide) -> GuideFigures:
    """Return the figures of another maker's guide. The guide must have a known block."""
    block, rail = guide.block, guide.rail
    assert block and rail
    return GuideFigures(
        **{name: getattr(block, name) for name in _COMMON_COLUMNS},
        maker=guide.maker.name,
        model=block.model,
        edition=str(catalog_text(guide.maker.manifest.sources[block.source].edition)),
        length_mm=block.length_mm,
        holes=block.holes,
        mounted_from=block.mounted_from,
        rating_distance_km=block.rating_distance_km,
        rail_model=rail.model,
        rail_width_mm=rail.width_mm,
        rail_height_mm=rail.height_mm,
        pitch_mm=rail.pitch_mm,
        hole_row_spacing_mm=rail.hole_row_spacing_mm,
        rail_mounted_from=rail.mounted_from,
        rail_bolt=rail.bolt,
        rail_thread_depth_mm=rail.thread_depth_mm,
        rail_length_mm=guide.length_mm,
        end_distances_mm=guide.end_distances_mm or _find_standard_ends(guide),
        blocks_per_rail=(guide.count or 1) if guide.length_mm else None,
        rails_per_axis=guide.rails if guide.length_mm else None,
        thread_depth_mm=None if block.thread_depth_mm == "through" else block.thread_depth_mm,
        threaded_through=block.thread_depth_mm == "through",
        rail_shoulder_mm=block.rail_shoulder_mm,
        block_shoulder_mm=block.block_shoulder_mm,
    )


def _find_standard_ends(guide: ForeignGuide) -> tuple[float, float] | None:
    """Return the maker's standard end distances if they fit the rail's length, or else None."""
    rail = guide.rail
    if not (rail and rail.end_distance_mm and guide.length_mm):
        return None
    between = guide.length_mm - 2 * rail.end_distance_mm
    fits = between > 0 and abs(math.remainder(between, rail.pitch_mm)) < EPSILON_MM
    return (rail.end_distance_mm, rail.end_distance_mm) if fits else None


def collect_code_figures(code: OrderCode, rulebook: Rulebook) -> GuideFigures:
    """Return the figures of an SBC code. It must be a valid code with a block, or a bare model."""
    catalog, model_data = rulebook.catalog, rulebook.get_model_data(code)
    block, rail = model_data.block, model_data.rail
    assert block and rail
    bottom = model_data.bottom_rail if code.rail_mounting else None
    shoulders = catalog.shoulders.get(rail.series, block.size)
    holes = (
        compute_hole_pattern(rail, code.length_mm, code.end_distances_mm)
        if code.length_mm
        else None
    )
    return GuideFigures(
        **{name: getattr(block, name) for name in _COMMON_COLUMNS},
        maker=catalog.facts.maker,
        model=block.model,
        edition=str(catalog.worded_title),
        length_mm=rulebook.get_block_length(code).length_mm,
        holes=4 if block.hole_spacing_along_mm else 2,
        mounted_from="either" if block.through_bolt else "top",
        rating_distance_km=catalog.rolling_of(block.series).rating_distance_km,
        rail_model=rail.model,
        rail_width_mm=rail.width_mm,
        rail_height_mm=rail.height_mm,
        pitch_mm=rail.pitch_mm,
        hole_row_spacing_mm=rail.hole_row_spacing_mm,
        rail_mounted_from="bottom" if bottom else "top",
        rail_bolt=bottom.thread.partition("x")[0] if bottom else rail.bolt,
        rail_thread_depth_mm=bottom.thread_depth_mm if bottom else None,
        rail_length_mm=code.length_mm,
        end_distances_mm=holes.ends_mm if holes else None,
        blocks_per_rail=code.count,
        rails_per_axis=code.rails,
        thread_depth_mm=block.thread_depth_mm,
        threaded_through=block.thread_depth_mm is None and block.through_bolt is not None,
        rail_shoulder_mm=shoulders.rail_shoulder_mm if shoulders else None,
        block_shoulder_mm=shoulders.block_shoulder_mm if shoulders else None,
    )


def compute_life_ratio(
    old: GuideFigures, old_series: str | None, new: GuideFigures, new_series: str, catalog: Catalog
) -> float:
    """Return the new guide's life divided by the old guide's life, under the same load.

    Each rating counts over its own rating distance. Pass no series for another maker's guide, which
    is always a ball guide.
    """
    load = old.dynamic_load_n * _REFERENCE_LOAD_SHARE

    def compute_life_km(figures: GuideFigures, series: str | None) -> float:
        exponent = catalog.rolling_of(series).life_exponent if series else LIFE_EXPONENTS["ball"]
        return math.pow(figures.dynamic_load_n / load, exponent) * figures.rating_distance_km

    return compute_life_km(new, new_series) / compute_life_km(old, old_series)
