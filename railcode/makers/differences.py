"""List what changes in the ratings and dimensions when one guide replaces another."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from railcode.makers.strength import Ratios, is_within_margin
from railcode.messages import Message, Text, msg, plural
from railcode.messages.quantities import Kilonewtons, Length, Number, RatingDistance, Travel
from railcode.spec.original import GuideFigures

DifferenceKind = Literal[
    "dynamic-load",
    "static-load",
    "load-direction",
    "unread",
    "special",
    "height",
    "width",
    "hole-spacing",
    "block-thread",
    "block-bolts",
    "block-holes",
    "block-length",
    "stroke",
    "rail-width",
    "rail-height",
    "pitch",
    "hole-rows",
    "rail-mounting",
    "rail-bolt",
    "rail-thread-depth",
    "rail-length",
    "end-distances",
    "preload",
    "accuracy",
    "tolerance",
    "option",
    "feature",
    "stainless",
]
ChangedValue = float | str | None

RATING_KINDS = ("dynamic-load", "static-load")
_LIFE_TOLERANCE = 1e-9  # a life ratio this close to 1 is the same life


class Change(NamedTuple):
    """One difference between a guide and its replacement. `Difference` is its public form."""

    kind: DifferenceKind
    old: ChangedValue
    new: ChangedValue
    message: Text
    is_worse: bool = False
    prevents_drop_in: bool = False
    is_minor: bool = False  # it is worse, but by too little to need a warning

    @property
    def is_weakness(self) -> bool:
        """Whether the replacement has a shorter life or a lower static load rating."""
        return self.is_worse and self.kind in RATING_KINDS

    @property
    def is_serious_weakness(self) -> bool:
        """Whether a load rating is lower by more than the margin."""
        return self.is_weakness and not self.is_minor

    @property
    def loses_symbol(self) -> bool:
        """Whether an ordered preload, accuracy grade, option or material is not kept."""
        return self.is_worse and self.kind in ("preload", "accuracy", "option", "stainless")

    @property
    def sort_key(self) -> tuple[bool, ...]:
        """A key that sorts lower ratings first, then what needs machining, then other drawbacks."""
        is_drawback = self.is_worse and not self.is_minor
        return not self.is_weakness, not self.prevents_drop_in, not is_drawback, not self.is_worse


def make_obstacle(
    kind: DifferenceKind, old: ChangedValue, new: ChangedValue, message: Text
) -> Change:
    """Make a change that prevents the replacement from being a drop-in."""
    return Change(kind, old, new, message, is_worse=True, prevents_drop_in=True)


def round_life_ratio(life_ratio: float) -> float:
    """Round a life ratio to two places for display. A shorter life never rounds up to 1."""
    rounded = round(round(life_ratio, 3), 2)  # round twice, to agree with a result's three places
    return min(rounded, 0.99) if life_ratio < 1 else rounded


def format_rating(newtons: float) -> Kilonewtons:
    """Return a load rating in newtons as a quantity that is shown in kN, to two places."""
    return Kilonewtons(newtons / 1000, places=2)


def compare_figures(old: GuideFigures, new: GuideFigures, ratios: Ratios) -> list[Change]:
    """Return each difference in ratings, dimensions and bolts between the old and new guide."""
    return [
        *_compare_ratings(old, new, ratios),
        *_compare_footprints(old, new),
        *_compare_block_bolts(old, new),
        *_compare_block_lengths(old, new),
        *_compare_rails(old, new),
        *_compare_rail_bolts(old, new),
    ]


def _compare_ratings(old: GuideFigures, new: GuideFigures, ratios: Ratios) -> Iterator[Change]:
    """Yield the changes in the dynamic rating C, judged by life, and in the static rating C0."""

    def describe(ours: float, theirs: float) -> dict[str, object]:
        return {"new": format_rating(ours), "old": format_rating(theirs), "edition": old.edition}

    values = describe(new.dynamic_load_n, old.dynamic_load_n)
    if old.rating_distance_km != new.rating_distance_km:
        for name, figures in (("new", new), ("old", old)):
            distance = RatingDistance(figures.rating_distance_km)
            values[name] = msg("{rating} over {distance}", rating=values[name], distance=distance)
    values["ratio"] = Number(round_life_ratio(ratios.life))
    if abs(ratios.life - 1) > _LIFE_TOLERANCE:
        is_worse = ratios.life < 1
        is_minor = is_worse and is_within_margin(ratios.dynamic)
        if is_worse and not is_minor:
            message = msg(
                "weaker: C is {new} against {old} ({edition}), so under the same load "
                "it has {ratio} times the life",
                **values,
            )
        else:
            message = msg(
                "C is {new} against {old} ({edition}), so under the same load "
                "it has {ratio} times the life",
                **values,
            )
        before, after = old.dynamic_load_n, new.dynamic_load_n
        yield Change("dynamic-load", before, after, message, is_worse, is_minor=is_minor)

    values = describe(new.static_load_n, old.static_load_n)
    if ratios.static != 1:
        is_worse = ratios.static < 1
        is_minor = is_worse and is_within_margin(ratios.static)
        if is_worse and not is_minor:
            message = msg("weaker at rest: C0 is {new} against {old} ({edition})", **values)
        else:
            message = msg("C0 is {new} against {old} ({edition})", **values)
        before, after = old.static_load_n, new.static_load_n
        yield Change("static-load", before, after, message, is_worse, is_minor=is_minor)


def _make_length_values(old: float, new: float) -> dict[str, Length]:
    """Return two lengths as the values of a message's {old} and {new}."""
    return {"old": Length(old), "new": Length(new)}


def _compare_footprints(old: GuideFigures, new: GuideFigures) -> Iterator[Change]:
    """Yield the changes in the block's height, width and hole spacings."""
    if old.height_mm != new.height_mm:
        values = _make_length_values(old.height_mm, new.height_mm)
        message = msg("the height is {new} in place of {old}", **values)
        yield make_obstacle("height", old.height_mm, new.height_mm, message)
    if old.width_mm != new.width_mm:
        values = _make_length_values(old.width_mm, new.width_mm)
        message = msg("the block is {new} wide in place of {old}", **values)
        yield make_obstacle("width", old.width_mm, new.width_mm, message)
    before, after = ((f.hole_spacing_across_mm, f.hole_spacing_along_mm) for f in (old, new))
    if before != after:
        message = msg(
            "the block's holes are {new} apart in place of {old}",
            old=Length(*old.hole_spacings_mm),
            new=Length(*new.hole_spacings_mm),
        )
        written = ("x".join(f"{each or 0:g}" for each in pair) for pair in (before, after))
        yield make_obstacle("hole-spacing", next(written), next(written), message)


def _compare_block_bolts(old: GuideFigures, new: GuideFigures) -> Iterator[Change]:
    """Yield the changes in the block's thread, mounting side and number of holes."""
    if old.thread and old.thread != new.thread:
        message = msg("the block is tapped {new} in place of {old}", old=old.thread, new=new.thread)
        yield make_obstacle("block-thread", old.thread, new.thread, message)
    if old.mounted_from != "top" and new.through_bolt is None:
        message = msg("the block cannot be bolted from below")
        yield make_obstacle("block-bolts", old.mounted_from, new.mounted_from, message)
    elif old.mounted_from == "bottom" and old.through_bolt != new.through_bolt:
        values = {"old": old.through_bolt, "new": new.through_bolt}
        message = msg("from below, the block takes {new} bolts in place of {old}", **values)
        yield make_obstacle("block-bolts", old.through_bolt, new.through_bolt, message)
    elif old.mounted_from == "bottom":
        values = {"bolt": new.through_bolt, "thread": new.thread}
        message = msg(
            "the same {bolt} bolts pass from below through holes tapped {thread}", **values
        )
        yield Change("block-bolts", old.mounted_from, new.mounted_from, message)
    if old.holes != new.holes:
        message = msg("the block has {new} holes in place of {old}", old=old.holes, new=new.holes)
        yield Change("block-holes", old.holes, new.holes, message, new.holes < old.holes)


def _compare_block_lengths(old: GuideFigures, new: GuideFigures) -> Iterator[Change]:
    """Yield the change in the block's length, and any stroke that is lost."""
    longer = round(new.length_mm - old.length_mm, 3)
    values = {"new": Length(new.length_mm), "step": Length(abs(longer))}
    is_minor = is_within_margin(new.length_mm / old.length_mm)
    if longer < 0:
        message = msg("the block is {step} shorter, at {new}", **values)
        yield Change("block-length", old.length_mm, new.length_mm, message)
    elif longer > 0:
        message = msg("the block is {step} longer, at {new}; check the room for it", **values)
        yield Change(
            "block-length", old.length_mm, new.length_mm, message, is_worse=True, is_minor=is_minor
        )
    before, after = old.stroke_mm, new.stroke_mm
    if before is not None and after is not None and after < before:
        message = plural(
            "the longest stroke is {lost} shorter, at {new}",
            "with the blocks touching, the longest stroke is {lost} shorter, at {new}",
            new.blocks_per_rail or 1,
            lost=Travel(before - after),
            new=Travel(after),
        )
        is_minor = is_minor and after > 0 and is_within_margin(after / before)
        yield Change("stroke", before, after, message, is_worse=True, is_minor=is_minor)


def _compare_rails(old: GuideFigures, new: GuideFigures) -> Iterator[Change]:
    """Yield the changes in the rail's section, hole pattern and length."""
    if old.rail_width_mm != new.rail_width_mm:
        values = _make_length_values(old.rail_width_mm, new.rail_width_mm)
        message = msg("the rail is {new} wide in place of {old}", **values)
        yield make_obstacle("rail-width", old.rail_width_mm, new.rail_width_mm, message)
    if old.rail_height_mm != new.rail_height_mm:
        values = _make_length_values(old.rail_height_mm, new.rail_height_mm)
        message = msg("the rail is {new} high in place of {old}; check the bolt length", **values)
        yield Change("rail-height", old.rail_height_mm, new.rail_height_mm, message)
    if old.pitch_mm != new.pitch_mm:
        values = _make_length_values(old.pitch_mm, new.pitch_mm)
        message = msg("the rail's holes are {new} apart in place of {old}", **values)
        yield make_obstacle("pitch", old.pitch_mm, new.pitch_mm, message)
    if old.hole_row_spacing_mm != new.hole_row_spacing_mm:
        message = msg(
            "the rail has {new} in place of {old}",
            old=_describe_hole_rows(old),
            new=_describe_hole_rows(new),
        )
        yield make_obstacle("hole-rows", old.hole_row_spacing_mm, new.hole_row_spacing_mm, message)
    if old.rail_length_mm and new.rail_length_mm and old.rail_length_mm != new.rail_length_mm:
        values = _make_length_values(old.rail_length_mm, new.rail_length_mm)
        message = msg("the rail is {new} long in place of {old}", **values)
        yield make_obstacle("rail-length", old.rail_length_mm, new.rail_length_mm, message)
    before, after = old.end_distances_mm, new.end_distances_mm
    if before and after and before != after:
        message = msg(
            "the rail's end distances are {new} in place of {old}",
            old=Length(*before, between="/"),
            new=Length(*after, between="/"),
        )
        written = ("/".join(f"{each:g}" for each in pair) for pair in (before, after))
        yield make_obstacle("end-distances", next(written), next(written), message)


def _describe_hole_rows(figures: GuideFigures) -> Message:
    if figures.hole_row_spacing_mm is None:
        return msg("one row of holes")
    return msg("two rows of holes {spacing} apart", spacing=Length(figures.hole_row_spacing_mm))


def _compare_rail_bolts(old: GuideFigures, new: GuideFigures) -> Iterator[Change]:
    """Yield the changes in the rail's mounting side, bolt size and thread depth."""
    values = {"old": old.rail_bolt, "new": new.rail_bolt}
    if old.rail_mounted_from != new.rail_mounted_from:
        if new.rail_mounted_from == "top":
            message = msg("the rail is bolted from above, not from below")
        else:
            message = msg("the rail is bolted from below, not from above")
        yield make_obstacle("rail-mounting", old.rail_mounted_from, new.rail_mounted_from, message)
    elif old.rail_bolt != new.rail_bolt:
        if old.rail_bolt is None:
            message = msg(
                "the rail takes {new} bolts, and the original's bolt size is not published",
                **values,
            )
        elif new.rail_mounted_from == "top":
            message = msg("the bed is tapped {old}, and the rail takes {new} bolts", **values)
        else:
            message = msg("the rail is tapped {new} from below in place of {old}", **values)
        yield make_obstacle("rail-bolt", old.rail_bolt, new.rail_bolt, message)
    before, after = old.rail_thread_depth_mm, new.rail_thread_depth_mm
    if before and after and after < before:
        message = msg(
            "the rail's threads are {new} deep in place of {old}",
            **_make_length_values(before, after),
        )
        yield Change("rail-thread-depth", before, after, message, is_worse=True)
