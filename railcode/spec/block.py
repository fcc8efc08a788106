"""Build the sections of a spec that describe a block: its figures, preload and lubrication."""

from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import Literal

from railcode.catalog import Catalog, rows
from railcode.diagnostics import NO_GREASE_FITTING
from railcode.fields import FIELDS_OF_KIND, NONE, OPTION_FIELDS, OrderCode
from railcode.messages import Message, any_of, catalog_text, joined, msg, plural
from railcode.messages.quantities import Number
from railcode.rules import Rulebook
from railcode.rules.restrictions import condition_values, conditions_hold
from railcode.spec.descriptions import collect_advice, optional_text
from railcode.spec.models import (
    BlockSpec,
    ContainerSpec,
    FittingSpec,
    Footnote,
    LubricationSpec,
    PreloadSpec,
)
from railcode.spec.section_cache import cached_by_fields

_END_SEAL = "end seal"


@cached_by_fields(*FIELDS_OF_KIND["block"][1:])
def build_block_sections(
    code: OrderCode, rulebook: Rulebook
) -> tuple[BlockSpec, LubricationSpec, tuple[Footnote, ...]]:
    """Build the block and lubrication sections for a code, and the footnotes on both."""
    code, model_data = code._replace(kind="block"), rulebook.get_model_data(code)
    assert model_data.block and model_data.rail
    block = _build_block_spec(code, model_data.block, model_data.rail, rulebook)
    lubrication = _build_lubrication_spec(code, block, model_data.rail, rulebook.catalog)
    footnotes = (
        *_list_block_footnotes(code, block, rulebook),
        *_list_reach_footnotes(lubrication, block),
    )
    return block, lubrication, footnotes


def _build_block_spec(
    code: OrderCode, block: rows.Block, rail: rows.Rail, rulebook: Rulebook
) -> BlockSpec:
    catalog = rulebook.catalog
    seal = catalog.symbols.get("seal", code.seal)
    end_seals = seal.end_seals if seal else 1
    end_plate = catalog.end_plates.get(rail.series, rail.size, code.end_plate)
    coldest, hottest = _compute_temperature_limits(code, catalog)
    rolling = catalog.rolling_of(block.series)
    return BlockSpec(
        **block.model_dump(exclude={"body"}),
        model=block.model,
        style=catalog.style_of(block),
        rail_model=rail.model,
        rail_width_mm=rail.width_mm,
        rail_height_mm=rail.height_mm,
        overall_length_mm=rulebook.get_block_length(code).length_mm,
        holes=4 if block.hole_spacing_along_mm else 2,
        rating_distance_km=rolling.rating_distance_km,
        dynamic_load_100km_n=round(block.dynamic_load_n / rolling.rating_to_100_km),
        end_seals=end_seals,
        scraper=bool(seal and seal.scraper),
        container=_find_container(code, rail, catalog),
        end_plate_length_mm=end_plate.length_mm if end_plate else None,
        seal_drag_n=_compute_seal_drag(code, rail, end_seals, catalog),
        min_temperature_c=coldest,
        max_temperature_c=hottest,
        material=optional_text(catalog.series[block.series].material),
        advice=collect_advice(code, catalog),
    )


def _compute_temperature_limits(code: OrderCode, catalog: Catalog) -> tuple[float | None, float]:
    """Return a block's lowest temperature, if one is known, and its highest.

    An end plate sets the range. Any other option can only narrow it.
    """
    end_plate = catalog.symbols.get("end_plate", code.end_plate)
    own = end_plate.max_temperature_c if end_plate else None
    ordered = [catalog.symbols.get(field, getattr(code, field)) for field in OPTION_FIELDS]
    lows = [row.min_temperature_c for row in ordered if row and row.min_temperature_c is not None]
    highs = [row.max_temperature_c for row in ordered if row and row.max_temperature_c is not None]
    return max(lows, default=None), min(
        [catalog.facts.max_temperature_c if own is None else own, *highs]
    )


def _find_container(code: OrderCode, rail: rows.Rail, catalog: Catalog) -> ContainerSpec | None:
    """Return the dimensions of the ordered container, or None if none is ordered or listed."""
    for row in catalog.containers:
        fits = not row.block_types or code.block_type in row.block_types
        is_ordered = code.container in row.symbols
        if (row.series, row.size) == (rail.series, rail.size) and fits and is_ordered:
            return ContainerSpec(**row.model_dump(include=set(ContainerSpec.model_fields)))
    return None


def _compute_seal_drag(
    code: OrderCode, rail: rows.Rail, end_seals: int, catalog: Catalog
) -> float | None:
    """Add up the drag of the end seals and the container. Return None if a figure is lacking."""
    parts = [*repeat(_END_SEAL, end_seals), *filter(None, [code.container])]
    drags = [catalog.seal_drag.get(rail.series, rail.size, part) for part in parts]
    if code.end_plate or not all(drags):
        return None
    return round(sum(drag.drag_n for drag in drags if drag), 3)


def _list_block_footnotes(
    code: OrderCode, block: BlockSpec, rulebook: Rulebook
) -> Iterator[Footnote]:
    """Yield a footnote for each of a block's figures that is derived, assumed or absent."""
    catalog = rulebook.catalog
    if (factor := catalog.rolling_of(code.series).rating_to_100_km) != 1:
        text = msg(
            "C on the 100 km basis is C ÷ {factor}, as in ISO 14728-1.", factor=Number(factor)
        )
        yield Footnote(kind="derived", figures=("block.dynamic_load_100km_n",), text=text)

    length = ("block.overall_length_mm",)
    origin = rulebook.get_block_length(code).origin
    if origin == "derived":
        text = msg(
            "The length with these options is not printed. "
            "It is the block's length plus the step that {maker}'s seal table gives them.",
            maker=catalog.facts.maker,
        )
        yield Footnote(kind="derived", figures=length, text=text)
    elif origin == "assumed":
        text = msg("No length is printed for these options, so the plain block's is shown.")
        yield Footnote(kind="assumed", figures=length, text=text)

    end_plate = catalog.symbols.get("end_plate", code.end_plate)
    if end_plate and end_plate.max_temperature_c is None:
        text = msg(
            "No temperature limit is printed for {symbol}, so the plain block's is shown.",
            symbol=end_plate.symbol,
        )
        yield Footnote(kind="assumed", figures=("block.max_temperature_c",), text=text)

    fitting = catalog.symbols.get("fitting", code.fitting)
    if fitting and fitting.position is None:
        text = msg(
            "The catalog gives no position for fitting {symbol}, so the side is assumed.",
            symbol=fitting.symbol,
        )
        yield Footnote(kind="assumed", figures=("lubrication.fittings",), text=text)

    drag = ("block.seal_drag_n",)
    if block.seal_drag_n is None:
        text = msg("No seal resistance is printed for these options.")
        yield Footnote(kind="absent", figures=drag, text=text)
    elif block.end_seals > 1 or code.container:
        text = msg("Seal drag is the sum of the printed maxima for each end seal and container.")
        yield Footnote(kind="derived", figures=drag, text=text)


@cached_by_fields("size", "block_type", "preload")
def build_preload_spec(code: OrderCode, rulebook: Rulebook) -> PreloadSpec:
    """Build the preload section: the range of the preload force, and any clearance."""
    catalog, model_data = rulebook.catalog, rulebook.get_model_data(code)
    symbol, block, rail = code.preload, model_data.block, model_data.rail
    assert symbol and block and rail
    preload = catalog.preloads[symbol]
    clearance = catalog.radial_clearances.get(rail.series, rail.size, symbol)
    return PreloadSpec(
        symbol=symbol,
        description=catalog_text(catalog.symbols["preload", symbol].description),
        min_force_n=round(preload.min_share_of_c * block.dynamic_load_n, 1),
        max_force_n=round(preload.max_share_of_c * block.dynamic_load_n, 1),
        max_clearance_mm=preload.max_clearance_mm,
        radial_clearance_um=(clearance.min_um, clearance.max_um) if clearance else None,
    )


def _build_lubrication_spec(
    code: OrderCode, block: BlockSpec, rail: rows.Rail, catalog: Catalog
) -> LubricationSpec:
    """Build the lubrication section: the fittings that suit the block, and the grease."""
    facts = catalog.facts
    available = [f for f in catalog.fittings if f.series == rail.series and rail.size in f.sizes]
    position = _choose_fitting_position(code, rail, catalog)
    if position == "side":
        beside = [fitting for fitting in available if fitting.position in ("side", "connector")]
        chosen = [f for f in beside if not f.block_types or code.block_type in f.block_types]
    else:
        options = "+".join(filter(None, (code.container, code.seal))) or "none"
        chosen = [f for f in available if f.position == position and options in f.options]
    fittings = tuple(
        FittingSpec(
            model=fitting.model,
            position=fitting.position,
            thread=fitting.thread,
            region=fitting.region,
            quantity=2 if rail.size in fitting.doubled_on_sizes else 1,
        )
        for fitting in chosen
    )
    if fittings:
        summary = _summarize_fittings(fittings)
    elif not available:
        port = block.front_port
        summary = (
            msg("no fitting; greasing hole {port}", port=port)
            if port
            else msg("no fitting; greasing hole")
        )
    elif position == "front":
        summary = msg(
            "no front fitting is listed with {option}", option=code.container or code.seal
        )
    else:
        summary = msg("no fitting is listed for {option}", option=code.fitting)
    carried = _find_fitted_position(position, code, block, rail, catalog)
    return LubricationSpec(
        fittings=fittings,
        summary=summary,
        grease=catalog_text(facts.grease),
        grease_temperature_c=facts.grease_temperature_c,
        regrease_km=facts.regrease_km,
        regrease_months=facts.regrease_months,
        oil=optional_text(catalog.series[block.series].oil),
        fitting_position=carried,
        fitting_reach_mm=_compute_fitting_reach_mm(block, chosen, available) if carried else None,
    )


def _choose_fitting_position(code: OrderCode, rail: rows.Rail, catalog: Catalog) -> str:
    """Return "front" or "side": where a grease fitting would go on this block."""
    if code.fitting:
        return catalog.symbols["fitting", code.fitting].position or "side"
    supplied = catalog.facts.side_fitting_supplied
    return (
        "side"
        if supplied and conditions_hold(supplied, condition_values(code, rail.series))
        else "front"
    )


def _summarize_fittings(fittings: tuple[FittingSpec, ...]) -> Message:
    """Describe the fittings, their position and any connector in one line."""
    main = [fitting for fitting in fittings if fitting.position != "connector"]
    names = any_of(map(_describe_fitting, main))
    clauses = [
        plural(
            "with connector {model}",
            "with {count} × connector {model}",
            count=each.quantity,
            model=each.model,
        )
        for each in fittings
        if each.position == "connector"
    ]
    if main and main[0].position == "side":
        clauses.insert(0, msg("{fittings} at the side", fittings=names))
    elif main:
        clauses.insert(0, msg("{fittings} at the front", fittings=names))
    return joined(clauses)


def _describe_fitting(fitting: FittingSpec) -> Message:
    details = [fitting.thread, catalog_text(fitting.region)] if fitting.region else [fitting.thread]
    return joined([fitting.model, " (", joined(details), ")"], "")


_REACH_FIGURES = ("lubrication.fitting_reach_mm",)


def _find_fitted_position(
    position: str | None, code: OrderCode, block: BlockSpec, rail: rows.Rail, catalog: Catalog
) -> Literal["front", "side"] | None:
    """Return where the block's grease fitting is, or None if it comes without one.

    A front fitting is standard, so it counts even where the tables name no model for it.
    """
    if position == "side":
        return "side"
    values = condition_values(code, rail.series)
    is_left_off = any(
        conditions_hold(rule.when, values)
        and not (rule.unless and conditions_hold(rule.unless, values))
        for rule in catalog.rules.values()
        if rule.id == NO_GREASE_FITTING
    )
    return "front" if block.front_fitting_length_mm and not is_left_off else None


def _compute_fitting_reach_mm(
    block: BlockSpec, chosen: Sequence[rows.Fitting], available: Sequence[rows.Fitting]
) -> float | None:
    """Return how far the grease fitting can protrude from the block.

    That is the larger of dimension N1 and the fitting's head plus any thread that the seals leave
    exposed. `chosen` are the fittings that suit the code, and `available` all those for its size.
    If the chosen ones have no printed length, the size's front fittings are used instead.
    """
    front = [fitting for fitting in available if fitting.position == "front"]
    plain_threads = [f.thread_length_mm for f in front if NONE in f.options and f.thread_length_mm]
    added = max(block.overall_length_mm - block.length_mm, 0) / 2

    def spare_thread(fitting: rows.Fitting) -> float:
        """Return the length of a long fitting's thread that the added seals do not cover."""
        if not (fitting.thread_length_mm and plain_threads and fitting.position == "front"):
            return 0
        return max(fitting.thread_length_mm - min(plain_threads) - added, 0)

    heads = [fitting.length_mm + spare_thread(fitting) for fitting in chosen if fitting.length_mm]
    heads = heads or [fitting.length_mm for fitting in front if fitting.length_mm]
    return round(max([*heads, block.front_fitting_length_mm or 0]), 3) or None


def _list_reach_footnotes(lubrication: LubricationSpec, block: BlockSpec) -> Iterator[Footnote]:
    """Yield a footnote if the fitting's reach is assumed, or differs from the printed N1."""
    if lubrication.fitting_position == "side":
        text = msg(
            "No length is printed for the side fitting. "
            "It is assumed to protrude from the block's side as far as a front fitting would."
        )
        yield Footnote(kind="assumed", figures=_REACH_FIGURES, text=text)
    elif lubrication.fitting_reach_mm not in (None, block.front_fitting_length_mm):
        text = msg("The grease fitting can protrude by more than N1, so leave room for it.")
        yield Footnote(kind="derived", figures=_REACH_FIGURES, text=text)
