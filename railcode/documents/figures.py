"""The label, symbol and unit of each figure on a datasheet. One with no value is left out."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from railcode.spec.models import AccessorySpec, BlockSpec, MountingSpec, RailSpec, Spec
from railcode.wording import counted, number


class Figure(NamedTuple):
    label: str
    symbol: str
    value: str
    paths: str = ""  # the spec's fields that it shows, for finding footnotes


def unit(name: str, *values: float | None, between: str = " × ") -> str:
    given = [number(value, 6).replace("-", "−") for value in values if value is not None]
    return f"{between.join(given)}\u00a0{name}" if given else ""


def mm(*values: float | None) -> str:
    return unit("mm", *values)


def headline(spec: Spec) -> Iterator[Figure]:
    if block := spec.block:
        distance = number(block.rating_distance_km)
        yield Figure(f"Dynamic, {distance} km", "C", unit("kN", block.dynamic_load_n / 1000))
        rating = unit("kN", float(f"{block.dynamic_load_100km_n / 1000:.4g}"))
        yield Figure("Dynamic, 100 km", "C100", rating, "block.dynamic_load_100km_n")
        yield Figure("Static load", "C0", unit("kN", block.static_load_n / 1000))
        for name, symbol in (("roll", "Mro"), ("pitch", "Mpo"), ("yaw", "Myo")):
            moment = unit("N·m", getattr(block, f"{name}_moment_nm"))
            yield Figure(f"{name.capitalize()} moment", symbol, moment, f"block.{name}_moment_nm")
    elif rail := spec.rail:
        yield Figure("Length", "L", mm(rail.length_mm))
        yield Figure("Width", "W1", mm(rail.width_mm))
        yield Figure("Height", "H1", mm(rail.height_mm))
        yield Figure("Hole pitch", "F", mm(rail.pitch_mm))
        yield Figure("Mass", "", unit("kg", round(rail.mass_kg, 3)), "rail.mass_kg")


def sections(spec: Spec) -> Iterator[tuple[str, Iterable[Figure]]]:
    if spec.accessory:
        yield "Dimensions", _accessory_dimensions(spec.accessory)
        yield "Use", _accessory_use(spec.accessory)
        return
    if spec.block:
        yield "Block dimensions", _block(spec.block)
    if spec.rail:
        yield "Rail dimensions", _rail(spec.rail, spec)
    titles = ["Preload"] * bool(spec.preload) + ["accuracy"] * bool(spec.accuracy and spec.block)
    classes = " and ".join(titles).capitalize(), _classes(spec)
    mounting = "Mounting", _mounting(spec.mounting, spec) if spec.mounting else ()
    lubrication = "Lubrication and sealing", _lubrication(spec)
    # In this order, tables that stand side by side are of about the same height.
    yield from (classes, mounting, lubrication) if spec.rail else (mounting, lubrication, classes)
    yield "Mass", _mass(spec)


def _block(block: BlockSpec) -> Iterator[Figure]:
    yield Figure("Height on the rail", "H", mm(block.height_mm))
    yield Figure("Width", "W", mm(block.width_mm))
    if block.overall_length_mm == block.length_mm:
        yield Figure("Length", "L", mm(block.length_mm), "block.length_mm block.overall_length_mm")
    else:
        yield Figure(
            "Length as ordered", "L", mm(block.overall_length_mm), "block.overall_length_mm"
        )
        yield Figure("Length of the plain block", "", mm(block.length_mm), "block.length_mm")
    yield Figure("Length of the steel body", "L1", mm(block.body_length_mm))
    yield Figure("Height of the body", "K", mm(block.body_height_mm), "block.body_height_mm")
    yield Figure("Clearance below", "E", mm(block.clearance_mm), "block.clearance_mm")
    yield Figure("Side to rail", "W2", mm(block.side_offset_mm))
    if block.style == "flange":
        yield Figure("Flange thickness", "T", mm(block.flange_thickness_mm))
    spacing = mm(block.hole_spacing_across_mm, block.hole_spacing_along_mm)
    yield Figure("Hole spacing", "B × J" if block.hole_spacing_along_mm else "B", spacing)
    depth = f", {mm(block.thread_depth_mm)} deep" if block.thread_depth_mm else ""
    yield Figure("Tapped holes", "M", f"{block.holes} × {block.thread}{depth}")
    yield Figure("Bolt, if fitted from below", "S", block.through_bolt or "")


def _rail(rail: RailSpec, spec: Spec) -> Iterator[Figure]:
    yield Figure("Length", "L", mm(rail.length_mm), "rail.length_mm")
    yield Figure("Width", "W1", mm(rail.width_mm))
    yield Figure("Height", "H1", mm(rail.height_mm))
    yield Figure("Hole pitch", "F", mm(rail.pitch_mm))
    yield Figure("Holes", "", f"{rail.hole_rows} rows of " * (rail.hole_rows > 1) + str(rail.holes))
    yield Figure("Between the rows", "W3", mm(rail.hole_row_spacing_mm))
    ends = unit("mm", *rail.end_distances_mm, between=" / ")
    yield Figure("End distances", "G1 / G2", ends, "rail.end_distances_mm")
    hole = mm(rail.hole_diameter_mm, rail.counterbore_diameter_mm, rail.counterbore_depth_mm)
    yield Figure("Bolt hole", "d × D × h", hole, "rail.counterbore_depth_mm")
    if rail.thread:
        depth = f"{mm(rail.thread_depth_mm)} deep" if rail.thread_depth_mm else "through"
        yield Figure("Tapped from below", "", f"{rail.thread}, {depth}")
    if rail.joints_mm:
        runs = [(length, len([*run])) for length, run in groupby(p.length_mm for p in rail.pieces)]
        pieces = " + ".join(f"{n}\u00a0×\u00a0" * (n > 1) + number(length) for length, n in runs)
        yield Figure("Pieces", "", f"{pieces}\u00a0mm", "rail.pieces")
    yield Figure("Longest in one piece", "L0", mm(rail.max_length_mm))
    yield Figure("Longest possible stroke", "", mm(spec.max_stroke_mm))


def _classes(spec: Spec) -> Iterator[Figure]:
    if preload := spec.preload:
        yield Figure("Preload class", preload.symbol, preload.description)
        if preload.max_force_n:
            forces = (round(preload.min_force_n), round(preload.max_force_n))
            yield Figure("Preload force", "", unit("N", *forces, between=" to "))
        yield Figure("Clearance, at most", "", mm(preload.max_clearance_mm))
        clearance = unit("µm", *preload.radial_clearance_um or (), between=" to ")
        yield Figure("Radial clearance", "", clearance)
    if (accuracy := spec.accuracy) and spec.block:
        yield Figure("Accuracy class", accuracy.symbol, accuracy.description)
        yield Figure("Tolerance of height", "H", f"±{mm(accuracy.height_tolerance_mm)}")
        yield Figure("Tolerance of side to rail", "W2", f"±{mm(accuracy.offset_tolerance_mm)}")
        yield Figure("Difference between blocks", "ΔH", mm(accuracy.height_difference_mm))
        yield Figure("Difference between blocks", "ΔW2", mm(accuracy.offset_difference_mm))


def _mounting(mounting: MountingSpec, spec: Spec) -> Iterator[Figure]:
    if rail := spec.rail:
        side = "below" if rail.mounted_from == "bottom" else "above"
        bolts = f"{rail.holes * rail.hole_rows} × {rail.bolt}, from {side}"
        yield Figure("Bolts for each rail", "", bolts, "rail.bolt")
        if torque := rail.torque:
            torques = (torque.steel_nm, torque.cast_iron_nm, torque.aluminium_nm)
            yield Figure(
                "Torque: steel / iron / aluminium", "", unit("N·m", *torques, between=" / ")
            )
    elif block := spec.block:
        size = mm(block.rail_width_mm, block.rail_height_mm)
        yield Figure(f"Runs on {block.rail_model} rail", "W1 × H1", size)
    if spec.block:
        yield Figure("Shoulder height at the block", "", mm(mounting.block_shoulder_mm))
    yield Figure("Shoulder height at the rail", "", mm(mounting.rail_shoulder_mm))
    yield Figure("Fillet radius", "R", mm(mounting.fillet_radius_mm))
    yield Figure("Parallelism of two rails", "P", mm(mounting.parallelism_mm))
    for offset in mounting.level_offsets:
        label = f"Level offset ({offset.source.partition(':')[0].partition(',')[0]})"
        yield Figure(label, "", mm(offset.tolerance_mm))
        if offset.per_rail_spacing:
            yield Figure(label, "", f"{mm(offset.per_rail_spacing * 1000)} per m between rails")
        if offset.per_block_spacing:
            along = f"{mm(offset.per_block_spacing * 1000)} per m between blocks"
            yield Figure("Level offset along a rail", "", along)


def _lubrication(spec: Spec) -> Iterator[Figure]:
    block, lubrication = spec.block, spec.lubrication
    if not (block and lubrication):
        return
    yield Figure("Grease fitting", "", lubrication.summary, "lubrication.fittings")
    yield Figure("Grease", "", lubrication.grease)
    interval = (
        f"{unit('km', lubrication.regrease_km)} or {number(lubrication.regrease_months)} months"
    )
    yield Figure("Regrease after", "", interval)
    drag = unit("N", block.seal_drag_n) or "not printed"
    yield Figure("Seal drag per block", "", drag, "block.seal_drag_n")
    temperature = unit("°C", block.min_temperature_c, block.max_temperature_c, between=" to ")
    yield Figure("Temperature", "", "up to " * (block.min_temperature_c is None) + temperature)


def _mass(spec: Spec) -> Iterator[Figure]:
    if spec.block:
        yield Figure("One block", "", unit("kg", spec.block.mass_kg), "block.mass_kg")
    if rail := spec.rail:
        yield Figure("Rail, per metre", "", unit("kg/m", rail.mass_kg_per_m), "rail.mass_kg_per_m")
        yield Figure("One rail", "", unit("kg", round(rail.mass_kg, 3)))
    if spec.mass and spec.blocks_per_rail and spec.rails_per_axis:
        whole = "Per rail" if spec.rails_per_axis > 1 else "Per rail and per axis"
        label = f"{whole}, with {counted(spec.blocks_per_rail, 'block')}"
        yield Figure(label, "", unit("kg", round(spec.mass.per_rail_kg, 3)))
    if spec.mass and spec.rails_per_axis and spec.rails_per_axis > 1:
        label = f"Per axis of {counted(spec.rails_per_axis, 'rail')}"
        yield Figure(label, "", unit("kg", round(spec.mass.per_axis_kg, 3)))


def _accessory_dimensions(accessory: AccessorySpec) -> Iterator[Figure]:
    length = "Extended length" if accessory.collapsed_length_mm else "Length"
    yield Figure(length, "", mm(accessory.length_mm))
    yield Figure("Collapsed length", "", mm(accessory.collapsed_length_mm))
    yield Figure("Thread", "", accessory.thread or "")
    yield Figure("Inlet thread", "", accessory.inlet_thread or "")
    for dimension in accessory.dimensions_mm:
        label, _, symbol = dimension.name.rpartition(" ")
        paths = "accessory.dimensions_mm" if symbol == "b1" else ""
        yield Figure(label or "Catalog drawing's", symbol, mm(dimension.value_mm), paths)


def _accessory_use(accessory: AccessorySpec) -> Iterator[Figure]:
    yield Figure("Fits rails", "", ", ".join(accessory.fits))
    yield Figure("Purpose", "", accessory.use or "")
    yield Figure("Stroke", "", mm(accessory.stroke_mm))
    if accessory.ratio and accessory.max_ratio:
        yield Figure("Extended ÷ collapsed", "", number(accessory.ratio, 2))
        yield Figure("Largest ratio", "A", number(accessory.max_ratio), "accessory.max_ratio")
    yield Figure("Bolts at the block", "", ", ".join(accessory.block_bolts))
    yield Figure("Bolts at the rail", "", accessory.rail_bolt or "")
    for fit in accessory.block_fits:
        given = {
            k: v
            for k, v in (("a", fit.a_mm), ("b3", fit.b3_mm), ("b4", fit.b4_mm))
            if v is not None
        }
        yield Figure(
            f"On {fit.block} blocks", " / ".join(given), unit("mm", *given.values(), between=" / ")
        )
