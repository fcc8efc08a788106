"""Collect the ratings and dimensions of one block, from a catalog or from the axis file."""

from typing import TYPE_CHECKING

from railcode.catalog import Catalog
from railcode.catalog.manifest import Method
from railcode.catalog.model import ISO_RATING_DISTANCE_KM
from railcode.diagnostics import InputError, wrong_key
from railcode.messages import catalog_text, msg, with_page_variant
from railcode.messages.quantities import Force, Percent, RatingDistance, Temperature, Travel
from railcode.sizing.axis import Axis
from railcode.sizing.axis.tables import Guide
from railcode.sizing.defaults import AssumedTexts, find_inherited_source, with_source
from railcode.sizing.models import Ratings
from railcode.spec import Spec
from railcode.spec.models import BlockSpec

if TYPE_CHECKING:
    from railcode.makers import ForeignGuide

_FIELDS = frozenset(Ratings.model_fields)
_NOT_IN_MAKERS_TABLES = (
    "roll_moment_nm",
    "pitch_moment_nm",
    "yaw_moment_nm",
    "seal_drag_n",
    "body_length_mm",
)


def estimate_ball_depth_mm(block: BlockSpec, method: Method) -> float:
    """Estimate the depth of a catalog block's ball rows below its top, in mm."""
    return _estimate_depth_mm(block.height_mm, block.rail_height_mm, block.clearance_mm, method)


def _estimate_depth_mm(
    height_mm: float, rail_height_mm: float, clearance_mm: float, method: Method
) -> float:
    """Estimate the depth of the ball rows from a block's heights. No catalog prints it.

        H − (E + s × (H1 − E))

    The balls run on the part of the rail's flank that the block covers: from its underside, at the
    clearance E, to the rail's top at H1. s is the catalog's `ball_rows_share`.
    """
    covered = rail_height_mm - clearance_mm
    return round(height_mm - clearance_mm - method.ball_rows_share * covered, 1)


def collect_ratings(
    axis: Axis,
    spec: Spec | None,
    foreign: "ForeignGuide | None",
    catalog: Catalog,
    assumed: AssumedTexts,
) -> Ratings:
    """Collect the ratings of the block that the code names, or else of the axis's `[guide]` table.

    Each default that is used is added to `assumed`. Raises InputError if the guide lacks a rating
    that this axis needs.
    """
    if spec:
        guide = _read_spec_ratings(axis, spec, catalog, assumed)
    elif foreign:
        guide = _read_foreign_ratings(foreign, catalog, assumed)
        if axis.has_stroke and foreign.length_mm is None:
            assumed["motion.stroke_mm"] = msg("the maker has a rail that is long enough")
    elif axis.guide:
        guide = _read_given_ratings(axis.guide, catalog, assumed)
    else:
        in_file = msg("give an order code, or the guide's ratings in `[guide]`")
        raise InputError(
            with_page_variant(in_file, on_page=msg("give a code, or another guide's ratings"))
        )
    needed = {
        "dynamic_torque_nm": axis.torque_nm is not None,
        "dynamic_load_n": axis.load is not None or not axis.has_given_load,
        "static_load_n": not axis.has_given_load or (axis.load and axis.required_static_safety),
        "static_torque_nm": axis.torque_nm and axis.required_static_safety,
    }
    for key, is_needed in needed.items():
        if is_needed and getattr(guide, key) is None:
            raise wrong_key(f"guide.{key}", msg("is required for this calculation"))
    if not axis.has_given_load:
        _note_height_datum(axis, guide, assumed)
    return guide


def _note_height_datum(axis: Axis, guide: Ratings, assumed: AssumedTexts) -> None:
    """Record what the axis's heights are assumed to be measured from.

    Raises SettingsError if they are from the block's top, but the depth of the ball rows is not
    known.
    """
    depth = guide.ball_depth_mm
    if depth is None:
        if axis.heights_from == "block-top":
            cause = msg("is required for heights from the block's top")
            raise wrong_key("guide.ball_depth_mm", cause)
        if axis.heights_from is None:
            assumed["heights_from"] = msg("heights are from the middle of the ball rows")
    elif axis.heights_from is None:
        assumed["heights_from"] = msg(
            "heights are from the middle of the ball rows, about {depth} below the block's top",
            depth=Travel(depth, significant=2),
        )
    elif axis.guide is None:
        assumed["guide.ball_depth_mm"] = msg(
            "the ball rows are about {depth} below the block's top, going by its printed heights",
            depth=Travel(depth, significant=2),
        )


def _read_spec_ratings(axis: Axis, spec: Spec, catalog: Catalog, assumed: AssumedTexts) -> Ratings:
    """Take the ratings from the catalog's block for an order code."""
    block, preload = spec.block, spec.preload
    if block is None:
        raise InputError(msg("{code} has no block, so it has no load ratings", code=spec.code))
    preload_n = preload.max_force_n if preload and preload.min_force_n else None
    if preload and preload_n:
        text = msg(
            "{preload} is taken at its upper limit, {force}",
            preload=preload.symbol,
            force=Force(preload_n, significant=3, grouped=True),
        )
        source = find_inherited_source(catalog, "preloads", catalog.preloads[preload.symbol])
        assumed["preload"] = with_source(text, source)
    if axis.temperature_c is None:
        limit = Temperature(block.max_temperature_c)
        assumed["temperature_c"] = msg("the block stays within its limit of {limit}", limit=limit)
    rolling = catalog.rolling_of(block.series)
    return Ratings(
        **block.model_dump(include=set(_FIELDS - {"length_mm"})),
        name=spec.code,
        rolling_element=rolling.element,
        exponent=rolling.life_exponent,
        preload_n=preload_n,
        length_mm=block.overall_length_mm,
        ball_depth_mm=estimate_ball_depth_mm(block, catalog.method),
    )


def _read_foreign_ratings(
    foreign: "ForeignGuide", catalog: Catalog, assumed: AssumedTexts
) -> Ratings:
    """Take the ratings from another maker's table, which has no moment ratings and no clearance."""
    block, rail, manifest = foreign.block, foreign.rail, foreign.maker.manifest
    assert block
    rolling = catalog.rolling("ball", block.rating_distance_km)
    edition, shares = (
        manifest.sources[block.source].edition,
        manifest.rated_radially.get(block.series),
    )
    assumed["guide"] = msg(
        "the ratings are those of a genuine {model} in {edition}: C = {dynamic} for {distance}, "
        "and C0 = {static}; other editions may differ",
        model=block.model,
        edition=catalog_text(edition),
        dynamic=Force(block.dynamic_load_n, grouped=True),
        distance=RatingDistance(block.rating_distance_km),
        static=Force(block.static_load_n, grouped=True),
    )
    preload_n = _estimate_foreign_preload_n(foreign, block.dynamic_load_n, catalog, assumed)
    if shares:
        assumed["guide.static_load_n"] = msg(
            "the block has {lift_off} of its C against lift-off and {lateral} sideways, so those "
            "loads count for more; the same shares are taken for C0",
            lift_off=Percent(100 * shares[0]),
            lateral=Percent(100 * shares[1]),
        )
    return Ratings(
        **dict.fromkeys(_NOT_IN_MAKERS_TABLES),
        **block.model_dump(include=set(_FIELDS)),
        name=f"{foreign.maker.name} {block.model}",
        rolling_element=rolling.element,
        exponent=rolling.life_exponent,
        preload_n=preload_n,
        dynamic_load_100km_n=block.dynamic_load_n / rolling.rating_to_100_km,
        # With no clearance the rows come out lower, which lengthens the levers: the safe side.
        ball_depth_mm=rail
        and _estimate_depth_mm(block.height_mm, rail.height_mm, 0, catalog.method),
        direction_shares=shares,
        edition=edition,
    )


def _estimate_foreign_preload_n(
    foreign: "ForeignGuide", dynamic_load_n: float, catalog: Catalog, assumed: AssumedTexts
) -> float | None:
    """Estimate another maker's preload from the catalog's nearest class. None if it may be zero."""
    symbol = next((row.sbc_symbol for row in foreign.symbols if row.field == "preload"), None)
    nearest = catalog.preloads.get(symbol) if symbol else None
    if nearest is None or not nearest.min_share_of_c:
        assumed["guide.preload_n"] = msg("preload is left out")
        return None
    force = nearest.max_share_of_c * dynamic_load_n
    assumed["guide.preload_n"] = msg(
        "the preload is taken as {force}, the upper limit of the nearest class, {preload}",
        force=Force(force, significant=3, grouped=True),
        preload=symbol,
    )
    return force


def _read_given_ratings(guide: Guide, catalog: Catalog, assumed: AssumedTexts) -> Ratings:
    """Take the ratings that the user gave in the axis's `[guide]` table."""
    rolling = catalog.rolling(guide.rolling_element or "ball", guide.rating_distance_km)
    if guide.rolling_element is None:
        assumed["guide.rolling_element"] = msg("the guide runs on balls")
    if guide.rating_distance_km is None:
        assumed["guide.rating_distance_km"] = msg(
            "the dynamic rating is for {distance}; makers use {short:bare} or {long}",
            distance=RatingDistance(rolling.rating_distance_km),
            short=RatingDistance(50),
            long=RatingDistance(ISO_RATING_DISTANCE_KM),
        )
    if guide.length_mm is None:
        assumed["guide.length_mm"] = msg("the blocks fit the layout, and are short for the stroke")
    rating = guide.dynamic_load_n
    return Ratings(
        **guide.model_dump(
            include=set(_FIELDS - {"name", "rolling_element", "rating_distance_km"})
        ),
        name=guide.name or msg("Guide with given ratings"),
        rolling_element=rolling.element,
        exponent=rolling.life_exponent,
        rating_distance_km=rolling.rating_distance_km,
        dynamic_load_100km_n=rating and rating / rolling.rating_to_100_km,
    )
