"""Lists the label, symbol and value of each figure on a datasheet.

A figure that the catalog does not give has an empty value, and `sheet.py` leaves it out.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from railcode.messages import Message, Text, current_locale, joined, msg, msg_in, plural
from railcode.messages.quantities import (
    Distance,
    FineTolerance,
    Force,
    Kilonewtons,
    Length,
    Mass,
    MassPerLength,
    Moment,
    Number,
    RatingDistance,
    Slope,
    Temperature,
    Tolerance,
    Travel,
)
from railcode.spec.digits import count_mass_digits, count_significant_digits
from railcode.spec.models import (
    AccessorySpec,
    BlockSpec,
    LevelOffset,
    LubricationSpec,
    MountingSpec,
    RailSpec,
    Spec,
)

_Sizes = Sequence[tuple[str, float | None]]  # letters and their lengths


class Figure(NamedTuple):
    """One figure on a datasheet: its label, its symbol in the catalog and its value."""

    label: Text
    symbol: str
    value: Text
    paths: str = ""  # the spec's fields that it shows, for finding footnotes


def _format_printed(
    quantity: type[Number], *values: float | None, between: str | None = " × "
) -> Text:
    """Format catalog values with no more digits than the catalog prints.

    Values that are None are skipped, and the text is empty if all are.
    """
    given = [value for value in values if value is not None]
    if not given:
        return ""
    return quantity(*given, places=6, typeset=True, between=between, printed=True)


def _format_length(*values: float | None) -> Text:
    """Format one or more catalog lengths, such as `70 × 36 mm`."""
    return _format_printed(Length, *values)


def _format_stroke(stroke_mm: float | None) -> Text:
    """Format a longest stroke. In inches it has no millimetres beside it, so it is rounded down."""
    return "" if stroke_mm is None else Travel(stroke_mm, typeset=True, rounding="down")


def _format_derived(quantity: type[Number], *values: float, digits: int) -> Text:
    """Format a calculated value, or the range between two, to `digits` significant digits."""
    return quantity(*values, places=6, significant=digits, typeset=True, between=None, printed=True)


def _format_tolerance(value: float | None) -> Text:
    return _format_printed(Tolerance, value)


def _format_toleranced(length_mm: float | None, tolerance_mm: float | None) -> Text:
    """Format a length, with its ± tolerance if the catalog prints one."""
    if not (length_mm and tolerance_mm):
        return _format_length(length_mm)
    return joined([_format_length(length_mm), _format_tolerance(tolerance_mm)], " ± ")


def _format_rail_mass(rail: RailSpec) -> Text:
    return _format_derived(Mass, rail.mass_kg, digits=count_mass_digits(rail))


def list_headline_figures(spec: Spec) -> Iterator[Figure]:
    """Yield the figures for the top of the sheet: a block's ratings, or a lone rail's sizes."""
    if block := spec.block:
        yield from _list_ratings(block)
    elif rail := spec.rail:
        yield from _list_rail_sizes(rail)
        yield Figure(msg("Mass"), "", _format_rail_mass(rail), "rail.mass_kg")


def _count_rating_digits(block: BlockSpec) -> int:
    """Return the number of significant digits in the printed dynamic load rating."""
    return count_significant_digits(block.dynamic_load_n / 1000)


def _list_ratings(block: BlockSpec) -> Iterator[Figure]:
    def make_label(distance_km: float) -> Message:
        # Translators: the dynamic load rating, and the life that it is stated for.
        return msg("Dynamic, {distance}", distance=RatingDistance(distance_km))

    rating = _format_printed(Kilonewtons, block.dynamic_load_n / 1000)
    yield Figure(make_label(block.rating_distance_km), "C", rating)
    rating = _format_derived(
        Kilonewtons, block.dynamic_load_100km_n / 1000, digits=_count_rating_digits(block)
    )
    yield Figure(make_label(100), "C100", rating, "block.dynamic_load_100km_n")
    yield Figure(msg("Static load"), "C0", _format_printed(Kilonewtons, block.static_load_n / 1000))
    for label, symbol, field in (
        (msg("Roll moment"), "Mro", "roll_moment_nm"),
        (msg("Pitch moment"), "Mpo", "pitch_moment_nm"),
        (msg("Yaw moment"), "Myo", "yaw_moment_nm"),
    ):
        yield Figure(
            label, symbol, _format_printed(Moment, getattr(block, field)), f"block.{field}"
        )


def list_figure_tables(spec: Spec) -> Iterator[tuple[Message, Iterable[Figure]]]:
    """Yield the title and the figures of each table on the spec's datasheet, in page order."""
    if spec.accessory:
        yield msg("Dimensions"), _list_accessory_dimensions(spec.accessory)
        yield msg_in("heading", "Use"), _list_accessory_use(spec.accessory)
        return
    # In this order, tables that stand side by side are of about the same height.
    if spec.block:
        yield msg("Block dimensions"), _list_block_figures(spec.block)
        yield msg("Lubrication and sealing"), _list_lubrication_figures(spec)
    if spec.rail:
        yield msg("Rail dimensions"), _list_rail_figures(spec.rail, spec)
    if spec.mounting:
        yield msg_in("heading", "Mounting"), _list_mounting_figures(spec.mounting, spec)
    if spec.block:
        yield _choose_classes_title(spec), _list_class_figures(spec)
        yield msg("Mass"), _list_masses(spec, spec.block)


def _list_block_figures(block: BlockSpec) -> Iterator[Figure]:
    yield Figure(msg("Height on the rail"), "H", _format_length(block.height_mm))
    yield Figure(msg("Width"), "W", _format_length(block.width_mm))
    plain, overall = _format_length(block.length_mm), _format_length(block.overall_length_mm)
    if block.overall_length_mm == block.length_mm:
        yield Figure(msg("Length"), "L", plain, "block.length_mm block.overall_length_mm")
    else:
        yield Figure(msg("Length as ordered"), "L", overall, "block.overall_length_mm")
        yield Figure(msg("Length of the plain block"), "", plain, "block.length_mm")
    yield Figure(msg("Length of the steel body"), "L1", _format_length(block.body_length_mm))
    body_height = _format_length(block.body_height_mm)
    yield Figure(msg("Height of the body"), "K", body_height, "block.body_height_mm")
    yield Figure(
        msg("Clearance below"), "E", _format_length(block.clearance_mm), "block.clearance_mm"
    )
    # Translators: the distance from the side of the block to the side of the rail.
    yield Figure(msg("Side to rail"), "W2", _format_length(block.side_offset_mm))
    if block.style == "flange":
        thickness = _format_toleranced(block.flange_thickness_mm, block.flange_tolerance_mm)
        yield Figure(msg("Flange thickness"), "T", thickness)
    spacing = _format_length(block.hole_spacing_across_mm, block.hole_spacing_along_mm)
    yield Figure(msg("Hole spacing"), "B × J" if block.hole_spacing_along_mm else "B", spacing)
    holes: Text = f"{block.holes} × {block.thread}"
    if block.thread_depth_mm:
        holes = msg(
            "{thread}, {depth} deep", thread=holes, depth=_format_length(block.thread_depth_mm)
        )
    yield Figure(msg("Tapped holes"), "M", holes, "block.thread")
    yield Figure(msg("Bolt, if fitted from below"), "S", block.through_bolt or "")
    if box := block.container:
        size = _format_length(box.width_mm, box.height_mm, box.thickness_mm)
        yield Figure(msg("Container: width, height, thickness"), "", size)
    yield Figure(msg("Material"), "", block.material or "")


def _list_rail_sizes(rail: RailSpec) -> Iterator[Figure]:
    label = msg("Length") if rail.is_standard_length else msg("Rail cut to length")
    yield Figure(label, "LR", _format_length(rail.length_mm), "rail.length_mm")
    yield Figure(msg("Width"), "W1", _format_length(rail.width_mm))
    yield Figure(msg("Height"), "H1", _format_length(rail.height_mm))
    yield Figure(msg("Hole pitch"), "F", _format_length(rail.pitch_mm))


def _list_rail_figures(rail: RailSpec, spec: Spec) -> Iterator[Figure]:
    if spec.block:  # a rail sold alone has these as its headline
        yield from _list_rail_sizes(rail)
    rows = plural(
        "{count} row of {holes}", "{count} rows of {holes}", rail.hole_rows, holes=rail.holes
    )
    yield Figure(msg("Holes"), "", rows if rail.hole_rows > 1 else str(rail.holes))
    yield Figure(msg("Between the rows"), "W3", _format_length(rail.hole_row_spacing_mm))
    ends = _format_printed(Length, *rail.end_distances_mm, between=" / ")
    yield Figure(msg("End distances"), "G1 / G2", ends, "rail.end_distances_mm")
    hole = _format_length(
        rail.hole_diameter_mm, rail.counterbore_diameter_mm, rail.counterbore_depth_mm
    )
    yield Figure(msg("Bolt hole"), "d × D × h", hole, "rail.counterbore_depth_mm")
    if rail.thread:
        tapped = (
            msg(
                "{thread}, {depth} deep",
                thread=rail.thread,
                depth=_format_length(rail.thread_depth_mm),
            )
            if rail.thread_depth_mm
            else msg("{thread}, through", thread=rail.thread)
        )
        yield Figure(msg("Tapped from below"), "", tapped)
    if rail.joints_mm:
        yield Figure(msg("Pieces"), "", _format_pieces(rail), "rail.pieces")
    yield Figure(msg("Longest in one piece"), "L0", _format_length(rail.max_length_mm))
    yield Figure(msg("Longest possible stroke"), "", _format_stroke(spec.max_stroke_mm))
    yield Figure(msg("Material"), "", rail.material or "")
    if not spec.block:
        yield _make_mass_per_length_figure(rail)


def _format_pieces(rail: RailSpec) -> Message:
    """Write the lengths of a jointed rail's pieces as a sum, such as `2 × 3960 + 1080 mm`."""
    terms = []
    for length_mm, run in groupby(piece.length_mm for piece in rail.pieces):
        count, each = len([*run]), Length(length_mm).bare()
        terms.append(joined([count, each], "\u00a0×\u00a0") if count > 1 else each)
    total = joined(terms, " + ")
    return total if current_locale().units == "inch" else joined([total, Length.unit()], " ")


def _choose_classes_title(spec: Spec) -> Message:
    """Return the title of the table of preload and accuracy, naming only what the spec has."""
    if spec.accuracy and spec.block:
        return msg("Preload and accuracy") if spec.preload else msg("Accuracy")
    return msg("Preload")


def _list_class_figures(spec: Spec) -> Iterator[Figure]:
    """Yield the preload class and the accuracy class, each with its forces or tolerances."""
    if (preload := spec.preload) and spec.block:
        yield Figure(msg("Preload class"), preload.symbol, preload.description)
        if preload.max_force_n:
            forces = round(preload.min_force_n), round(preload.max_force_n)
            force = _format_derived(Force, *forces, digits=_count_rating_digits(spec.block))
            yield Figure(msg("Preload force"), "", force)
        yield Figure(msg("Clearance, at most"), "", _format_tolerance(preload.max_clearance_mm))
        clearance = _format_printed(FineTolerance, *preload.radial_clearance_um or (), between=None)
        yield Figure(msg("Radial clearance"), "", clearance)
    if (accuracy := spec.accuracy) and spec.block:
        yield Figure(msg("Accuracy class"), accuracy.symbol, accuracy.description)
        for label, symbol, tolerance_mm in (
            (msg("Tolerance of height"), "H", accuracy.height_tolerance_mm),
            (msg("Tolerance of side to rail"), "W2", accuracy.offset_tolerance_mm),
        ):
            yield Figure(label, symbol, joined(["±", _format_tolerance(tolerance_mm)], ""))
        difference = msg("Difference between blocks")
        yield Figure(difference, "ΔH", _format_tolerance(accuracy.height_difference_mm))
        yield Figure(difference, "ΔW2", _format_tolerance(accuracy.offset_difference_mm))


def _list_mounting_figures(mounting: MountingSpec, spec: Spec) -> Iterator[Figure]:
    if rail := spec.rail:
        bolts = f"{rail.holes * rail.hole_rows} × {rail.bolt}"
        fitted = (
            msg("{bolts}, from below", bolts=bolts)
            if rail.mounted_from == "bottom"
            else msg("{bolts}, from above", bolts=bolts)
        )
        yield Figure(msg("Bolts for each rail"), "", fitted, "rail.bolt")
        if torque := rail.torque:
            by_bed = (torque.steel_nm, torque.cast_iron_nm, torque.aluminium_nm)
            torques = _format_printed(Moment, *by_bed, between=" / ")
            yield Figure(msg("Torque: steel / iron / aluminium"), "", torques)
    elif block := spec.block:
        size = _format_length(block.rail_width_mm, block.rail_height_mm)
        yield Figure(msg("Runs on {model} rail", model=block.rail_model), "W1 × H1", size)
    if spec.block:
        yield Figure(msg("Block's reference face"), "", mounting.block_reference_face or "")
    yield Figure(msg("Rail's reference face"), "", mounting.rail_reference_face or "")
    if spec.block:
        yield Figure(
            msg("Shoulder height at the block"), "", _format_length(mounting.block_shoulder_mm)
        )
    yield Figure(msg("Shoulder height at the rail"), "", _format_length(mounting.rail_shoulder_mm))
    yield Figure(msg("Fillet radius"), "R", _format_length(mounting.fillet_radius_mm))
    yield Figure(msg("Parallelism of two rails"), "P", _format_tolerance(mounting.parallelism_mm))
    for offset in mounting.level_offsets:
        yield from _list_level_offset_figures(offset)


def _list_level_offset_figures(offset: LevelOffset) -> Iterator[Figure]:
    """Yield how much the mounting surfaces may differ in height, as one catalog gives it."""
    # Translators: how much two rails may differ in height, and the catalog that says so.
    label = msg("Level offset ({document})", document=offset.document)
    yield Figure(label, "", _format_tolerance(offset.tolerance_mm))
    if offset.per_rail_spacing:
        slope = _format_printed(Slope, offset.per_rail_spacing * 1000)
        yield Figure(label, "", msg("{slope} between rails", slope=slope))
    if offset.per_block_spacing:
        slope = _format_printed(Slope, offset.per_block_spacing * 1000)
        along = msg("{slope} between blocks", slope=slope)
        yield Figure(msg("Level offset along a rail"), "", along)


def _make_mass_per_length_figure(rail: RailSpec) -> Figure:
    label = msg("Rail, per foot") if current_locale().units == "inch" else msg("Rail, per metre")
    return Figure(
        label, "", _format_printed(MassPerLength, rail.mass_kg_per_m), "rail.mass_kg_per_m"
    )


def _list_masses(spec: Spec, block: BlockSpec) -> Iterator[Figure]:
    """Yield the mass of a block and, for an assembly, of its rail and of the whole."""
    yield Figure(msg("One block"), "", _format_printed(Mass, block.mass_kg), "block.mass_kg")
    rail, mass, blocks, rails = spec.rail, spec.mass, spec.blocks_per_rail, spec.rails_per_axis
    if not (rail and mass and blocks and rails):
        return
    yield _make_mass_per_length_figure(rail)
    yield Figure(msg("One rail"), "", _format_rail_mass(rail))
    digits = count_mass_digits(rail, block)
    yield Figure(
        _make_per_rail_label(blocks, rails),
        "",
        _format_derived(Mass, mass.per_rail_kg, digits=digits),
    )
    if rails > 1:
        label = plural("Per axis of {count} rail", "Per axis of {count} rails", rails)
        yield Figure(label, "", _format_derived(Mass, mass.per_axis_kg, digits=digits))


def _make_per_rail_label(blocks: int, rails: int) -> Message:
    if rails > 1:
        return plural("Per rail, with {count} block", "Per rail, with {count} blocks", blocks)
    return plural(
        "Per rail and per axis, with {count} block",
        "Per rail and per axis, with {count} blocks",
        blocks,
    )


def _list_lubrication_figures(spec: Spec) -> Iterator[Figure]:
    """Yield the figures of a block's grease fitting, lubricant and seals."""
    block, lubrication = spec.block, spec.lubrication
    if not (block and lubrication):
        return
    yield Figure(msg("Grease fitting"), "", lubrication.summary, "lubrication.fittings")
    yield from _list_fitting_dimensions(block, lubrication)
    yield Figure(msg("Grease"), "", lubrication.grease)
    grease_limits = _format_printed(
        Temperature, *lubrication.grease_temperature_c or (), between=None
    )
    yield Figure(msg("Range of the grease"), "", grease_limits)
    yield Figure(msg("Or oil"), "", lubrication.oil or "")
    interval = plural(
        "{distance} or {months} month",
        "{distance} or {months} months",
        count=lubrication.regrease_months,
        months=Number(lubrication.regrease_months),
        distance=_format_printed(Distance, lubrication.regrease_km),
    )
    yield Figure(msg("Regrease after"), "", interval)
    # Translators: the catalog gives no such figure.
    drag = _format_printed(Force, block.seal_drag_n) or msg("not printed")
    yield Figure(msg("Seal drag per block"), "", drag, "block.seal_drag_n")
    limits = _format_printed(
        Temperature, block.min_temperature_c, block.max_temperature_c, between=None
    )
    if block.min_temperature_c is None:
        limits = msg("up to {temperature}", temperature=limits)
    yield Figure(msg("Temperature"), "", limits)


def _list_fitting_dimensions(block: BlockSpec, lubrication: LubricationSpec) -> Iterator[Figure]:
    """Yield where the grease fitting or its port is, and how much room it needs."""
    # Translators: these labels follow the line that names the grease fitting, and say where it is.
    below_top, reach = msg("Below the top"), lubrication.fitting_reach_mm
    if lubrication.fitting_position == "side":
        yield Figure(
            below_top, "T2", _format_length(block.side_port_height_mm), "block.side_port_height_mm"
        )
        yield Figure(msg("From the body"), "N2", _format_length(block.side_port_offset_mm))
    else:
        label = below_top if lubrication.fitting_position else msg("Port below the top")
        yield Figure(
            label, "T1", _format_length(block.front_port_height_mm), "block.front_port_height_mm"
        )
    if lubrication.fitting_position == "front":
        printed = _format_length(block.front_fitting_length_mm)
        yield Figure(msg("Stands out"), "N1", printed, "block.front_fitting_length_mm")
    if lubrication.fitting_position == "side" or reach != block.front_fitting_length_mm:
        yield Figure(
            msg("Room to leave"), "Nmax", _format_length(reach), "lubrication.fitting_reach_mm"
        )


def _list_accessory_dimensions(accessory: AccessorySpec) -> Iterator[Figure]:
    label = msg("Extended length") if accessory.collapsed_length_mm else msg("Length")
    yield Figure(label, "", _format_length(accessory.length_mm))
    yield Figure(msg("Collapsed length"), "", _format_length(accessory.collapsed_length_mm))
    yield Figure(msg("Thread"), "", accessory.thread or "")
    yield Figure(msg("Inlet thread"), "", accessory.inlet_thread or "")
    for dimension in accessory.dimensions_mm:
        if dimension.label:
            size = _format_toleranced(dimension.value_mm, accessory.tolerance_mm)
            yield Figure(dimension.label, dimension.symbol, size)


def _list_accessory_use(accessory: AccessorySpec) -> Iterator[Figure]:
    """Yield what an accessory fits, what it is made of and for, and how it is bolted on."""
    yield Figure(msg("Fits rails"), "", ", ".join(accessory.fits))
    yield Figure(msg("Material"), "", accessory.material or "")
    yield Figure(msg("Purpose"), "", accessory.use or "")
    yield Figure(msg("Stroke"), "", _format_stroke(accessory.stroke_mm))
    if accessory.ratio and accessory.max_ratio:
        yield Figure(msg("Extended ÷ collapsed"), "", Number(accessory.ratio, places=2))
        yield Figure(msg("Largest ratio"), "A", Number(accessory.max_ratio), "accessory.max_ratio")
    yield Figure(msg("Bolts at the block"), "", ", ".join(accessory.block_bolts))
    yield Figure(msg("Bolts at the rail"), "", accessory.rail_bolt or "")


def gather_unlabelled_dimensions(accessory: AccessorySpec) -> Figure:
    """Return one figure that lists the dimensions known only by their letters.

    Only the maker's drawing shows what those letters measure.
    """
    own = [(each.symbol, each.value_mm) for each in accessory.dimensions_mm if not each.label]
    blocks: dict[_Sizes, list[str]] = {}
    for fit in accessory.block_fits:
        sizes = (("a", fit.a_mm), ("b3", fit.b3_mm), ("b4", fit.b4_mm))
        blocks.setdefault(sizes, []).append(fit.block)
    on_blocks = (
        msg("on {blocks}: {sizes}", blocks=joined(names), sizes=_format_sizes(sizes))
        for sizes, names in blocks.items()
    )
    groups = [_format_sizes(own), *on_blocks] if own else []
    # The label says mm on a sheet in inches too, where only the bracketed figures lack a unit.
    label = msg("For these letters, see the maker's drawing ({unit})", unit=Length.UNIT)
    return Figure(label, "", joined(groups, "; ") if groups else "", "accessory.dimensions_mm")


def _format_sizes(sizes: _Sizes) -> Message:
    """Write letters with their lengths, such as `a = 4, b3 = 12`."""
    return joined(
        joined([symbol, Length(size, typeset=True).bare()], "\u00a0=\u00a0")
        for symbol, size in sizes
        if size is not None
    )
