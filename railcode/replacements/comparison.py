"""Compare codes, and list the segments and figures in which they differ.

Each code is first reduced to traits: its segments and figures, under names that are the same for
every maker. A trait whose values differ between the codes becomes a `Contrast`.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal, NamedTuple

from railcode.catalog import CatalogLike
from railcode.checking import Examination, examine, require_spec
from railcode.diagnostics import Frozen, InputError, RenderedText
from railcode.fields import END_DISTANCES, FIELDS, FIELDS_OF_KIND
from railcode.languages import localized
from railcode.makers.differences import round_life_ratio
from railcode.makers.figures import collect_code_figures, compute_life_ratio
from railcode.makers.guides import ForeignGuide
from railcode.messages import Message, Text, all_of, joined, msg, msg_in, plural
from railcode.messages.formatting import make_printable
from railcode.messages.quantities import (
    Force,
    Kilonewtons,
    Length,
    Mass,
    Moment,
    Number,
    RatingDistance,
    Temperature,
    Tolerance,
    Travel,
)
from railcode.spec import Segment, Spec
from railcode.spec.original import GuideFigures
from railcode.support.limits import CODES_COMPARED

_ABSENT = "–"

TraitValue = int | float | str | tuple[float, ...] | None

_KIND_LABELS = {
    "block": msg("a block alone"),
    "assembly": msg("blocks on a rail"),
    "rail": msg("a rail alone"),
    "model": msg("a bare model"),
    "accessory": msg("an accessory"),
}
_SIDE_LABELS = {
    "top": msg("from above"),
    "bottom": msg("from below"),
    "either": msg("from either side"),
}
# In another maker's number, these fields together are the block type.
_BLOCK_TYPE_FIELDS = ("shape", "body", "mounting")
_SKIPPED_FIELDS = ("brand", "quantity", "end_distance")


class _Trait(NamedTuple):
    """One segment or figure of a code: the value to compare, and the text to show."""

    label: Text
    value: TraitValue
    text: Text


class _Figure(NamedTuple):
    """How to label one figure, and how to show its value."""

    label: Message
    to_text: Callable[[Any], Text]
    common_name: str = ""  # its name in GuideFigures, if every maker gives this figure


def _format_kilonewtons(newtons: float) -> Message:
    return Kilonewtons(newtons / 1000)


def _format_pair(lengths: tuple[float, ...]) -> Message:
    return Length(*lengths, between=" / ")


# The figures to compare, by their path in a spec.
_FIGURES = {
    "block.dynamic_load_n": _Figure(msg("dynamic rating C"), _format_kilonewtons, "dynamic_load_n"),
    "block.rating_distance_km": _Figure(
        msg("C is rated over"), RatingDistance, "rating_distance_km"
    ),
    "block.static_load_n": _Figure(msg("static rating C0"), _format_kilonewtons, "static_load_n"),
    "block.roll_moment_nm": _Figure(msg("roll moment"), Moment),
    "block.pitch_moment_nm": _Figure(msg("pitch moment"), Moment),
    "block.yaw_moment_nm": _Figure(msg("yaw moment"), Moment),
    "block.height_mm": _Figure(msg("height"), Length, "height_mm"),
    "block.width_mm": _Figure(msg("block width"), Length, "width_mm"),
    "block.overall_length_mm": _Figure(msg("length over the seals"), Length, "length_mm"),
    "block.hole_spacing_across_mm": _Figure(msg("holes across"), Length, "hole_spacing_across_mm"),
    "block.hole_spacing_along_mm": _Figure(msg("holes along"), Length, "hole_spacing_along_mm"),
    "block.holes": _Figure(msg("holes in the block"), str, "holes"),
    "block.mounted_from": _Figure(msg("block bolted"), _SIDE_LABELS.__getitem__, "mounted_from"),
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
    "rail.mounted_from": _Figure(msg("rail bolted"), _SIDE_LABELS.__getitem__, "rail_mounted_from"),
    "rail.bolt": _Figure(msg("rail bolt"), str, "rail_bolt"),
    "rail.holes": _Figure(msg("holes in the rail"), str),
    "rail.end_distances_mm": _Figure(msg("end holes"), _format_pair, "end_distances_mm"),
    "rail.mass_kg": _Figure(msg("rail mass"), Mass),
    "max_stroke_mm": _Figure(msg("longest stroke"), Travel, "stroke_mm"),
    "accessory.stroke_mm": _Figure(msg("stroke"), Travel),
    "accessory.thread": _Figure(msg("thread"), str),
}
# For these figures, null means that the guide has no such thing. For others it means "not known".
_MAY_BE_NONE = (
    "block.hole_spacing_across_mm",
    "block.hole_spacing_along_mm",
    "rail.hole_row_spacing_mm",
)


class Contrast(Frozen):
    """One segment or figure that differs, with a value and a text for each code.

    For a segment, `field` is the field of a code. For a figure, it is the path in a spec. A value
    is null if a code has no such segment, or if the figure is not known.
    """

    field: str
    kind: Literal["segment", "figure"]
    label: RenderedText
    values: tuple[TraitValue, ...]
    texts: tuple[RenderedText, ...]


class Comparison(Frozen):
    """The differences between two or more codes.

    `codes` has each SBC code in canonical form, and each other maker's number as it was typed.
    `is_complete` is false if part of a number was not understood, or if a number has no figures.
    """

    codes: tuple[str, ...]
    catalog: str
    differences: tuple[Contrast, ...]
    is_complete: bool
    summary: RenderedText
    notes: tuple[RenderedText, ...]


def compare(
    *codes: str | Sequence[str],
    catalog: CatalogLike = "sbc",
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> Comparison:
    """List the segments and figures that differ between two or more codes.

    Args:
        *codes: Valid codes, bare models or other makers' numbers, one by one or as a list.
        catalog: A packaged catalog's name, a path, or a `Catalog`.
        allow_joints: Accept a rail that must be butt-jointed from pieces.
        language: The language of the texts, such as `"de"`. Keys, ids and numbers never change.
        units: `"mm"` or `"inch"`, for the figures inside those texts.

    Returns:
        The segments and then the figures that differ, each with a value for each code.

    Raises:
        InvalidCode: A code breaks a rule, or its maker has no such model.
        InputError: There are fewer than two codes, or too many.

    Example:
        >>> first = compare("SBG25FL-K1", "sbg 25 fl k2").differences[0]
        >>> first.field, first.values
        ('preload', ('K1', 'K2'))
    """
    with localized(language, units, catalog):
        texts = [text for each in codes for text in ([each] if isinstance(each, str) else each)]
        if not 1 < len(texts) <= CODES_COMPARED:
            values = {"most": CODES_COMPARED, "given": len(texts)}
            raise InputError(msg("give 2 to {most} codes to compare, not {given}", **values))
        return build_comparison(
            [examine(text, catalog, allow_joints=allow_joints) for text in texts]
        )


def is_comparable(examined: Examination) -> bool:
    """Return whether a checked text can be compared: it has a spec, or is another maker's guide.

    A model that its maker's tables do not have cannot be compared.
    """
    guide = examined.foreign
    return guide.kind != "unknown-model" if guide else examined.spec is not None


def build_comparison(examined: Sequence[Examination]) -> Comparison:
    """Build the result of `compare` for texts that are already checked."""
    names = [_format_name(each) for each in examined]
    segments = _find_contrasts("segment", [_collect_segments(each) for each in examined])
    figures = _find_contrasts(
        "figure", [_compare_life(each, examined[0]) | _collect_figures(each) for each in examined]
    )
    gaps = [gap for each in zip(examined, names, strict=True) for gap in _list_gaps(*each)]
    differing = {each.field for each in figures}
    source_notes = [
        n
        for each in zip(examined, names, strict=True)
        for n in _list_source_notes(*each, differing)
    ]
    return Comparison(
        codes=tuple(names),
        catalog=examined[0].rulebook.catalog.name,
        differences=(*segments, *figures),
        is_complete=not gaps,
        summary=_summarize(len(segments), len(figures), is_complete=not gaps),
        notes=tuple(dict.fromkeys(map(str, [*gaps, *source_notes]))),
    )


def _format_name(examined: Examination) -> str:
    """Return the name to show for a code. Raises InvalidCode if it cannot be compared."""
    if examined.foreign and is_comparable(examined):
        return make_printable(" ".join(examined.reading.text.split()))
    return require_spec(examined).code


def _compare_life(examined: Examination, first: Examination) -> dict[str, _Trait]:
    """Return a guide's life relative to the first guide's, as a trait.

    Ratings over different distances cannot be compared directly, but lives can.
    """
    old, new = _find_guide_figures(first), _find_guide_figures(examined)
    if old is None or new is None:
        return {}
    old_series, new_series = (e.code.series if e.code else "" for e in (first, examined))
    ratio = compute_life_ratio(old, old_series, new, new_series, examined.rulebook.catalog)
    text = msg("× {ratio}", ratio=Number(round_life_ratio(round(ratio, 9))))
    return {"life_ratio": _Trait(msg("life under the same load"), round(ratio, 3), text)}


def _find_contrasts(
    kind: Literal["segment", "figure"], codes: list[dict[str, _Trait]]
) -> list[Contrast]:
    """Return a contrast for each trait whose value is not the same in all the codes.

    A segment differs if one code lacks it. A figure differs only between codes where it is known.
    """
    order = ("maker", "kind", *FIELDS, "life_ratio", *_FIGURES)
    found = []
    for field in dict.fromkeys([*order, *(name for code in codes for name in code)]):
        row = [code.get(field) for code in codes]
        known = [trait for trait in row if trait]
        values = tuple(trait.value if trait else None for trait in row)
        if len(set(values if kind == "segment" else (trait.value for trait in known))) > 1:
            texts = tuple(trait.text if trait else _ABSENT for trait in row)
            found.append(
                Contrast(field=field, kind=kind, label=known[0].label, values=values, texts=texts)
            )
    return found


def _list_gaps(examined: Examination, name: str) -> Iterator[Message]:
    """Yield a note for each part of another maker's number that could not be compared."""
    guide = examined.foreign
    if guide and guide.unread:
        words = all_of(map(make_printable, guide.unread))
        yield msg("not understood in {code}: {words}", code=name, words=words)
    if guide and guide.block is None:
        yield msg("there are no figures to compare for {code}", code=name)


def _list_source_notes(examined: Examination, name: str, differing: set[str]) -> Iterator[Text]:
    """Yield notes on where the figures come from, and on any that are assumed or disputed."""
    if examined.original and (figures := examined.original.figures):
        yield msg(
            "the figures of {model} are from {edition}, with standard seals; "
            "its moments, mass, preload and tolerances are not compared",
            model=figures.model,
            edition=figures.edition,
        )
    for note in examined.spec.footnotes if examined.spec else ():
        if note.kind in ("assumed", "disputed") and not differing.isdisjoint(note.figures):
            yield joined([name, note.text], ": ")


def _summarize(segments: int, figures: int, *, is_complete: bool) -> Message:
    if segments or figures:
        counts = [
            plural("{count} segment differs", "{count} segments differ", segments),
            plural("{count} figure differs", "{count} figures differ", figures),
        ]
        return joined(counts)
    return (
        msg("these are the same")
        if is_complete
        else msg("there is no difference in what could be compared")
    )


def _find_guide_figures(examined: Examination) -> GuideFigures | None:
    """Return the figures that every maker gives, or None if the code has no known block."""
    if examined.original:
        return examined.original.figures
    code, has_block = examined.code, require_spec(examined).block
    return collect_code_figures(code, examined.rulebook) if code and has_block else None


def _collect_figures(examined: Examination) -> dict[str, _Trait]:
    """Return the known figures of a code as traits, by their path in a spec."""
    common, spec = _find_guide_figures(examined), examined.spec
    known = {}
    for path, (label, to_text, name) in _FIGURES.items():
        value = getattr(common, name) if common and name else _get_by_path(path, spec)
        if value is not None:
            known[path] = _Trait(label, value, to_text(value))
        elif common and path in _MAY_BE_NONE:
            known[path] = _Trait(label, None, msg_in("figure", "none"))
    for each in spec.accessory.dimensions_mm if spec and spec.accessory else ():
        known[f"accessory.{each.symbol}_mm"] = _Trait(
            each.name, each.value_mm, Length(each.value_mm)
        )
    return known


def _get_by_path(path: str, spec: Spec | None) -> Any:
    """Return the value at a dotted path in a spec, or None if any step is missing."""
    value: Any = spec
    for name in path.split("."):
        value = value and getattr(value, name, None)
    return value


def _collect_segments(examined: Examination) -> dict[str, _Trait]:
    """Return the segments of a code as traits, by field."""
    if examined.foreign:
        return dict(_list_foreign_segments(examined.foreign, examined.segments))
    spec, code = require_spec(examined), examined.code
    assert code
    maker = examined.rulebook.catalog.facts.maker
    found = dict(_list_maker_and_kind(maker, code.kind))
    for each in spec.segments:
        found[each.field] = _Trait(
            each.label, getattr(code, each.field), _describe_segments([each])
        )
    for name in FIELDS_OF_KIND[code.kind]:  # add the defaults that a code does not spell out
        if name not in found and (value := getattr(code, name)):
            found[name] = _Trait(FIELDS[name].label, value, str(value))
    return {name: _show_number_only(name, trait) for name, trait in found.items()}


def _list_maker_and_kind(maker: str, kind: str) -> Iterator[tuple[str, _Trait]]:
    yield "maker", _Trait(msg("maker"), maker, maker)
    if kind in _KIND_LABELS:
        yield "kind", _Trait(msg("kind of order"), kind, _KIND_LABELS[kind])


def _list_foreign_segments(
    guide: ForeignGuide, typed: tuple[Segment, ...]
) -> Iterator[tuple[str, _Trait]]:
    """Yield the segments of another maker's number as traits, under SBC's field names."""
    yield from _list_maker_and_kind(guide.maker.name, guide.kind)
    by_field: dict[str, list[Segment]] = {}
    for each in typed:
        if each.field not in _SKIPPED_FIELDS:
            name = "block_type" if each.field in _BLOCK_TYPE_FIELDS else each.field
            by_field.setdefault(name, []).append(each)
    for name, parts in by_field.items():
        label = FIELDS[name].label if name in FIELDS else parts[0].label
        yield (
            name,
            _Trait(label, "".join(each.text for each in parts).upper(), _describe_segments(parts)),
        )
    has_rail = guide.kind == "assembly"
    parsed: dict[str, TraitValue] = {
        "series": guide.series or guide.name,
        "size": guide.size,
        "count": (guide.count or 1) if has_rail else guide.count,
        "length_mm": guide.length_mm,
        END_DISTANCES: guide.end_distances_mm,
        "rails": guide.rails if has_rail else None,
    }
    for name, value in parsed.items():
        if value:
            yield name, _show_number_only(name, _Trait(FIELDS[name].label, value, str(value)))


def _describe_segments(parts: list[Segment]) -> Message:
    """Return a symbol with its meaning. Several symbols get no meanings, which would not fit."""
    symbols = "".join(each.text for each in parts).upper()
    return joined([symbols] if parts[1:] else [symbols, parts[0].meaning], ": ")


def _show_number_only(name: str, trait: _Trait) -> _Trait:
    """Return the trait with only its number as its text, if its value is numeric."""
    if isinstance(trait.value, tuple):
        return trait._replace(text=_format_pair(trait.value))
    if isinstance(trait.value, int):
        return trait._replace(
            text=Length(trait.value) if name.endswith("_mm") else str(trait.value)
        )
    return trait
