"""The segments and figures of one code, under names that are the same for any maker."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from railcode.checking import Examination
from railcode.configurator.choices import KINDS_IN_WORDS
from railcode.fields import ENDS, FIELDS, FIELDS_OF_KIND
from railcode.makers import Guide
from railcode.makers.figures import figures_of_code
from railcode.messages import Message, Text, joined, msg, msg_in
from railcode.messages.quantities import (
    Force,
    Kilonewtons,
    Length,
    Mass,
    Moment,
    RatingDistance,
    Temperature,
    Tolerance,
    Travel,
)
from railcode.spec import Segment, Spec
from railcode.spec.original import GuideFigures

Value = int | float | str | tuple[float, ...] | None

_KINDS = {
    **KINDS_IN_WORDS,
    "model": msg("a bare model"),
    "accessory": msg("an accessory"),
}
_SIDES = {"top": msg("from above"), "bottom": msg("from below"), "either": msg("from either side")}
_PARTS_OF_A_TYPE = ("shape", "body", "mounting")
_NO_PART_OF_A_GUIDE = ("brand", "quantity", "end_distance")


class Trait(NamedTuple):
    label: Text
    value: Value
    text: Text


class _Figure(NamedTuple):
    label: Message
    shown: Callable[[Any], Text]
    of_any_maker: str = ""  # its name in GuideFigures


def _kilonewtons(newtons: float) -> Message:
    return Kilonewtons(newtons / 1000)


def _pair(lengths: tuple[float, ...]) -> Message:
    return Length(*lengths, between=" / ")


# By their paths in a spec.
FIGURES = {
    "block.dynamic_load_n": _Figure(msg("dynamic rating C"), _kilonewtons, "dynamic_load_n"),
    "block.rating_distance_km": _Figure(
        msg("C is rated over"), RatingDistance, "rating_distance_km"
    ),
    "block.static_load_n": _Figure(msg("static rating C0"), _kilonewtons, "static_load_n"),
    "block.roll_moment_nm": _Figure(msg("roll moment"), Moment),
    "block.pitch_moment_nm": _Figure(msg("pitch moment"), Moment),
    "block.yaw_moment_nm": _Figure(msg("yaw moment"), Moment),
    "block.height_mm": _Figure(msg("height"), Length, "height_mm"),
    "block.width_mm": _Figure(msg("block width"), Length, "width_mm"),
    "block.overall_length_mm": _Figure(msg("length over the seals"), Length, "length_mm"),
    "block.hole_spacing_across_mm": _Figure(msg("holes across"), Length, "hole_spacing_across_mm"),
    "block.hole_spacing_along_mm": _Figure(msg("holes along"), Length, "hole_spacing_along_mm"),
    "block.holes": _Figure(msg("holes in the block"), str, "holes"),
    "block.mounted_from": _Figure(msg("block bolted"), _SIDES.__getitem__, "mounted_from"),
    "block.thread": _Figure(msg("block thread"), str, "thread"),
    "block.through_bolt": _Figure(msg("block bolt from below"), str, "through_bolt"),
    "block.seal_drag_n": _Figure(msg("seal drag"), Force),
    "block.max_temperature_c": _Figure(msg("highest temperature"), Temperature),
    "block.mass_kg": _Figure(msg("block mass"), Mass),
    "preload.max_force_n": _Figure(msg("highest preload"), lambda force: Force(force, places=0)),
    "accuracy.height_tolerance_mm": _Figure(msg("height tolerance ±"), Tolerance),
    "accuracy.offset_tolerance_mm": _Figure(msg("side offset tolerance ±"), Tolerance),
    "mounting.parallelism_mm": _Figure(msg("parallelism of the rails"), Tolerance),
    "rail.model": _Figure(msg("rail"), str, "rail_model"),
    "rail.width_mm": _Figure(msg("rail width"), Length, "rail_width_mm"),
    "rail.height_mm": _Figure(msg("rail height"), Length, "rail_height_mm"),
    "rail.pitch_mm": _Figure(msg("pitch"), Length, "pitch_mm"),
    "rail.hole_row_spacing_mm": _Figure(msg("between hole rows"), Length, "hole_row_spacing_mm"),
    "rail.mounted_from": _Figure(msg("rail bolted"), _SIDES.__getitem__, "rail_mounted_from"),
    "rail.bolt": _Figure(msg("rail bolt"), str, "rail_bolt"),
    "rail.holes": _Figure(msg("holes in the rail"), str),
    "rail.end_distances_mm": _Figure(msg("end holes"), _pair, "end_distances_mm"),
    "rail.mass_kg": _Figure(msg("rail mass"), Mass),
    "max_stroke_mm": _Figure(msg("longest stroke"), Travel, "stroke_mm"),
    "accessory.stroke_mm": _Figure(msg("stroke"), Travel),
    "accessory.thread": _Figure(msg("thread"), str),
}
# Where these are null, the guide has no such thing. Any other null is a figure that is not known.
_MAY_BE_NONE = (
    "block.hole_spacing_across_mm",
    "block.hole_spacing_along_mm",
    "rail.hole_row_spacing_mm",
)


def guide_figures(examined: Examination) -> GuideFigures | None:
    if examined.original:
        return examined.original.figures
    code, has_block = examined.review.code, examined.accepted().block
    return figures_of_code(code, examined.review.rulebook) if code and has_block else None


def figures(examined: Examination) -> dict[str, Trait]:
    """Only those that are known."""
    common, spec = guide_figures(examined), examined.spec
    known = {}
    for path, (label, shown, name) in FIGURES.items():
        value = getattr(common, name) if common and name else _at(path, spec)
        if value is not None:
            known[path] = Trait(label, value, shown(value))
        elif common and path in _MAY_BE_NONE:
            known[path] = Trait(label, None, msg_in("figure", "none"))
    for each in spec.accessory.dimensions_mm if spec and spec.accessory else ():
        known[f"accessory.{each.symbol}_mm"] = Trait(
            each.name, each.value_mm, Length(each.value_mm)
        )
    return known


def _at(path: str, spec: Spec | None) -> Any:
    value: Any = spec
    for name in path.split("."):
        value = value and getattr(value, name, None)
    return value


def segments(examined: Examination) -> dict[str, Trait]:
    """Only those that the code has."""
    if examined.foreign:
        return dict(_of_foreign(examined.foreign, examined.segments))
    spec, code = examined.accepted(), examined.review.code
    assert code
    maker = examined.review.rulebook.catalog.facts.maker
    found = dict(_of_the_whole(maker, code.kind))
    for each in spec.segments:
        found[each.field] = Trait(each.label, getattr(code, each.field), _worded([each]))
    for name in FIELDS_OF_KIND[code.kind]:  # one rail, and a lone rail's grade, are not written
        if name not in found and (value := getattr(code, name)):
            found[name] = Trait(FIELDS[name].label, value, str(value))
    return {name: _as_a_figure(name, trait) for name, trait in found.items()}


def _of_the_whole(maker: str, kind: str) -> Iterator[tuple[str, Trait]]:
    yield "maker", Trait(msg("maker"), maker, maker)
    if kind in _KINDS:
        yield "kind", Trait(msg("kind of order"), kind, _KINDS[kind])


def _of_foreign(guide: Guide, typed: tuple[Segment, ...]) -> Iterator[tuple[str, Trait]]:
    yield from _of_the_whole(guide.maker.name, guide.kind)
    by_field: dict[str, list[Segment]] = {}
    for each in typed:
        if each.field not in _NO_PART_OF_A_GUIDE:
            name = "block_type" if each.field in _PARTS_OF_A_TYPE else each.field
            by_field.setdefault(name, []).append(each)
    for name, parts in by_field.items():
        label = FIELDS[name].label if name in FIELDS else parts[0].label
        yield name, Trait(label, "".join(each.text for each in parts).upper(), _worded(parts))
    has_rail = guide.kind == "assembly"
    read: dict[str, Value] = {
        "series": guide.series or guide.name,
        "size": guide.size,
        "count": (guide.count or 1) if has_rail else guide.count,
        "length_mm": guide.length_mm,
        ENDS: guide.end_distances_mm,
        "rails": guide.rails if has_rail else None,
    }
    for name, value in read.items():
        if value:
            yield name, _as_a_figure(name, Trait(FIELDS[name].label, value, str(value)))


def _worded(parts: list[Segment]) -> Message:
    """The meanings of several symbols would not fit a column."""
    symbols = "".join(each.text for each in parts).upper()
    return joined([symbols] if parts[1:] else [symbols, parts[0].meaning], ": ")


def _as_a_figure(name: str, trait: Trait) -> Trait:
    """A number needs no meaning beside it."""
    if isinstance(trait.value, tuple):
        return trait._replace(text=_pair(trait.value))
    if isinstance(trait.value, int):
        return trait._replace(
            text=Length(trait.value) if name.endswith("_mm") else str(trait.value)
        )
    return trait
