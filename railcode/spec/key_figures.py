"""Summarize a spec in a few short lines, to be read at a glance or over the phone."""

from collections.abc import Iterator

from railcode.messages import Message, Text, all_of, joined, msg, msg_in, plural
from railcode.messages.quantities import (
    Force,
    Kilonewtons,
    Length,
    Mass,
    Moment,
    Number,
    Tolerance,
    Travel,
)
from railcode.spec.digits import count_mass_digits
from railcode.spec.models import AccessorySpec, BlockSpec, PreloadSpec, RailSpec, Spec

_Line = tuple[Text, Text]

_FOOTNOTE_LABELS = {
    "derived": msg_in("figure", "derived"),
    "assumed": msg_in("figure", "assumed"),
    "disputed": msg_in("figure", "disputed"),
    "absent": msg_in("figure", "absent"),
}


def key_figures(spec: Spec) -> list[tuple[str, str]]:
    """Return a spec's main figures as pairs of a label and a value, in the current locale."""
    return [(str(label), str(value)) for label, value in _list_lines(spec) if value]


def _list_lines(spec: Spec) -> Iterator[_Line]:
    if spec.accessory:
        yield from _list_accessory_lines(spec.accessory)
    if spec.block:
        yield from _list_block_lines(spec.block, spec)
    if spec.rail:
        yield from _list_rail_lines(spec.rail, spec)
    if spec.block and spec.preload:
        yield msg("Preload"), _describe_preload(spec.preload)
    if spec.block and (accuracy := spec.accuracy):
        values = {
            "height": Tolerance(accuracy.height_tolerance_mm),
            "offset": Tolerance(accuracy.offset_tolerance_mm),
        }
        yield msg("Accuracy"), msg("height ±{height}, side offset ±{offset}", **values)
    if spec.lubrication:
        yield msg("Fitting"), spec.lubrication.summary
    yield msg("Mass"), _describe_mass(spec)
    if spec.kind == "assembly":
        clauses = [all_of(f"{part.per_rail} × {part.code}" for part in spec.parts)]
        if not all(part.orderable_separately for part in spec.parts):
            clauses.append(msg("not orderable separately"))
        yield msg("Each rail"), joined(clauses, "; ")


def _add_footnote_kinds(text: Text, spec: Spec, figure: str) -> Text:
    """Append a mark such as "(assumed)" to a text, if the figure has a footnote."""
    kinds = dict.fromkeys(note.kind for note in spec.footnotes if figure in note.figures)
    return (
        joined([text, " (", joined(map(_FOOTNOTE_LABELS.get, kinds)), ")"], "") if kinds else text
    )


def _describe_preload(preload: PreloadSpec) -> Message:
    if preload.max_clearance_mm:
        return msg("clearance up to {clearance}", clearance=Tolerance(preload.max_clearance_mm))
    return Force(preload.min_force_n, preload.max_force_n, places=0, between=None)


def _list_block_lines(block: BlockSpec, spec: Spec) -> Iterator[_Line]:
    size = msg(
        "{height:bare} high, {width:bare} wide, {length} long",
        height=Length(block.height_mm),
        width=Length(block.width_mm),
        length=Length(block.overall_length_mm),
    )
    yield msg("Block"), _add_footnote_kinds(size, spec, "block.overall_length_mm")
    spacing = Length(*filter(None, (block.hole_spacing_across_mm, block.hole_spacing_along_mm)))
    holes = msg(
        "{holes} × {thread} at {spacing}", holes=block.holes, thread=block.thread, spacing=spacing
    )
    yield msg_in("of a block", "Its holes"), holes
    dynamic, static = (Kilonewtons(n / 1000) for n in (block.dynamic_load_n, block.static_load_n))
    yield (
        msg_in("ratings", "Loads"),
        msg("C {dynamic}, C0 {static}", dynamic=dynamic, static=static),
    )
    roll, pitch, yaw = map(
        Moment, (block.roll_moment_nm, block.pitch_moment_nm, block.yaw_moment_nm)
    )
    moments = msg(
        "roll {roll:bare}, pitch {pitch:bare}, yaw {yaw}", roll=roll, pitch=pitch, yaw=yaw
    )
    yield msg("Moments"), moments


def _list_rail_lines(rail: RailSpec, spec: Spec) -> Iterator[_Line]:
    size = {
        "width": Length(rail.width_mm),
        "height": Length(rail.height_mm),
        "length": Length(rail.length_mm),
    }
    clauses = [msg("{width:bare} wide, {height:bare} high, {length} long", **size)]
    if spec.max_stroke_mm is not None:
        clauses.append(
            msg("stroke up to {stroke}", stroke=Travel(spec.max_stroke_mm, rounding="down"))
        )
    yield msg("Rail"), joined(clauses, "; ")
    first, last = map(Length, rail.end_distances_mm)
    holes = plural(
        "{holes} at {pitch}, ends {first:bare} and {last}",
        "{count} rows of {holes} at {pitch}, ends {first:bare} and {last}",
        count=rail.hole_rows,
        holes=rail.holes,
        pitch=Length(rail.pitch_mm),
        first=first,
        last=last,
    )
    yield (
        msg_in("of a rail", "Its holes"),
        _add_footnote_kinds(holes, spec, "rail.end_distances_mm"),
    )
    if rail.joints_mm:
        yield msg("Pieces"), Length(*(piece.length_mm for piece in rail.pieces), between=" + ")
    yield msg("Bolts"), _describe_bolts(rail, spec)


def _describe_bolts(rail: RailSpec, spec: Spec) -> Message:
    bolt = _add_footnote_kinds(rail.bolt, spec, "rail.bolt")
    if rail.mounted_from == "bottom":
        clauses = [msg("{bolt} from below", bolt=bolt)]
    else:
        clauses = [msg("{bolt} from above", bolt=bolt)]
    if rail.torque:
        clauses.append(msg("{torque} in steel", torque=Moment(rail.torque.steel_nm)))
    return joined(clauses)


def _describe_mass(spec: Spec) -> Text:
    if spec.mass and spec.rail and spec.rails_per_axis:
        digits = count_mass_digits(spec.rail, spec.block)
        per_rail, per_axis = (
            Mass(kg, places=6, significant=digits)
            for kg in (spec.mass.per_rail_kg, spec.mass.per_axis_kg)
        )
        clauses = [msg("{mass} for a rail with its blocks", mass=per_rail)]
        if spec.rails_per_axis > 1:
            clauses.append(
                msg("{mass} for {rails} rails", mass=per_axis, rails=spec.rails_per_axis)
            )
        return joined(clauses)
    if spec.rail:
        return Mass(spec.rail.mass_kg, places=6, significant=count_mass_digits(spec.rail))
    return Mass(spec.block.mass_kg) if spec.block else ""


def _list_accessory_lines(accessory: AccessorySpec) -> Iterator[_Line]:
    yield msg("Fits"), ", ".join(accessory.fits)
    yield msg("Use"), accessory.use or ""
    yield msg("Thread"), accessory.thread or ""
    for dimension in accessory.dimensions_mm[:2]:
        yield dimension.name, Length(dimension.value_mm)
    if accessory.stroke_mm and accessory.ratio and accessory.max_ratio:
        yield msg("Stroke"), Travel(accessory.stroke_mm, rounding="down")
        values = {"ratio": Number(accessory.ratio, places=2), "most": Number(accessory.max_ratio)}
        yield msg("Ratio"), msg("{ratio} (maximum {most})", **values)
