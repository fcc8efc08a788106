"""List the accessories for a guide: hole caps, dust tape, grease fittings and bellows."""

import math
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from railcode.catalog import Catalog, CatalogLike, rows
from railcode.checking import Examination, examine, require_spec
from railcode.checking.nearest_valid import CodeFixer
from railcode.diagnostics import Frozen, InputError, RenderedText, wrong_key
from railcode.fields import OrderCode
from railcode.languages import localized
from railcode.messages import Text, catalog_text, joined, msg, plural
from railcode.messages.formatting import quote_input
from railcode.messages.quantities import Length, Travel
from railcode.messages.units import typed_length_mm
from railcode.rules.lengths import EPSILON_MM, compute_bellows_lengths
from railcode.rules.rulebook import split_accessory_model
from railcode.spec import Spec

AccessoryType = Literal["cap", "tape", "grease fitting", "bellows"]

_FITTING_LABELS = {
    "front": msg("grease fitting"),
    "side": msg("side grease fitting"),
    "connector": msg("connector for the side fitting"),
}

_BELLOWS_PER_RAIL = 2  # one on each side of the table


class Accessory(Frozen):
    """One accessory to order.

    `quantity` is for the whole axis. Order either this or one of `instead_of`, not both.
    """

    code: str
    type: AccessoryType
    description: RenderedText
    quantity: int
    per_rail: int
    instead_of: tuple[str, ...] = ()


class Accessories(Frozen):
    """The accessories for one guide, and whether the guide has room for bellows.

    `rail_length_needed_mm` covers the stroke, both bellows and the blocks, with no gaps between the
    blocks. `warnings` say why the guide does not suit its bellows, and `suggestion` is a code that
    does.
    """

    code: str
    catalog: str
    rails_per_axis: int
    accessories: tuple[Accessory, ...]
    stroke_mm: int | None = None
    rail_length_needed_mm: float | None = None
    rail_is_long_enough: bool | None = None
    warnings: tuple[RenderedText, ...] = ()
    suggestion: str | None = None
    notes: tuple[RenderedText, ...] = ()


def accessories(
    text: str,
    catalog: CatalogLike = "sbc",
    *,
    stroke: float | str | None = None,
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> Accessories:
    """List the caps, tape and grease fittings of a guide, and its bellows for a stroke.

    Args:
        text: A valid code of a block, a rail or an assembly, or a bare model.
        catalog: A packaged catalog's name, a path, or a `Catalog`.
        stroke: The table's travel in mm, or as `"24 in"`. Without it there are no bellows.
        allow_joints: Accept a rail that must be butt-jointed from pieces.
        language: The language of the texts, such as `"de"`. Keys, ids and numbers never change.
        units: `"mm"` or `"inch"`, for the figures inside those texts.

    Returns:
        Each accessory's valid code and quantity, and the rail length that the bellows need.

    Raises:
        InvalidCode: The code breaks a rule.
        InputError: It is itself an accessory, or the stroke is no length.

    Example:
        >>> found = accessories("SBG25FL-N-2-K1-1000-N", stroke=600)
        >>> [(each.code, each.quantity) for each in found.accessories]
        [('RC25', 17), ('ST25-1000L', 1), ('S3N', 2), ('S4C', 2), ('SH25-100/700', 2)]
        >>> found.rail_is_long_enough
        True
    """
    with localized(language, units, catalog):
        return list_accessories(examine(text, catalog, allow_joints=allow_joints), stroke)


def list_accessories(examined: Examination, stroke: float | str | None) -> Accessories:
    """Build the result of `accessories` for a code that is already checked."""
    spec = require_spec(examined)
    if spec.accessory:
        raise InputError(msg("{code} is itself an accessory; give a guide's code", code=spec.code))
    assert examined.code
    rail = examined.rulebook.get_model_data(examined.code).rail
    assert rail
    listing = _AccessoriesBuilder(
        examined.code, spec, rail, CodeFixer(examined.rulebook, examined.allow_joints)
    )
    listing.add_hole_covers()
    listing.add_fittings()
    longest = examined.rulebook.catalog.facts.max_jointed_length_mm
    bellows_fields = {} if stroke is None else listing.add_bellows(_parse_stroke(stroke, longest))
    if listing.rails > 1:
        listing.notes.append(
            msg(
                "the axis has {rails} rails, and each needs its own accessories",
                rails=listing.rails,
            )
        )
    return Accessories(
        code=spec.code,
        catalog=spec.catalog,
        rails_per_axis=listing.rails,
        accessories=tuple(listing.found),
        warnings=tuple(listing.warnings),
        notes=tuple(listing.notes),
        **bellows_fields,
    )


def _parse_stroke(given: float | str, longest: int) -> int:
    """Return the stroke in mm, rounded up since a bellows code has whole millimetres."""
    try:
        stroke = typed_length_mm(str(given))
    except ValueError:
        stroke = 0
    if 0 < stroke <= longest:
        return math.ceil(stroke)
    values = {"most": Travel(longest), "given": quote_input(given)}
    raise wrong_key("stroke", msg("should be above 0 and at most {most}, not {given}", **values))


class _BellowsLayout(NamedTuple):
    """Two bellows on a rail, with blocks between them that are `blocks_mm` long in total."""

    bellows: rows.Bellows
    blocks_mm: float

    def compute_rail_length_mm(self, stroke_mm: int) -> float:
        """Return the rail length for the blocks, one collapsed bellows and one extended one."""
        return round(sum(compute_bellows_lengths(stroke_mm, self.bellows)) + self.blocks_mm, 3)

    def compute_longest_stroke_mm(self, rail_length_mm: int) -> int:
        """Return the longest stroke that fits on a rail of this length."""
        ratio = self.bellows.max_ratio
        stroke = int(max(rail_length_mm - self.blocks_mm, 0) * (ratio - 1) / (ratio + 1))
        while stroke and self.compute_rail_length_mm(stroke) > rail_length_mm + EPSILON_MM:
            stroke -= 1  # the collapsed length is rounded up
        return stroke


@dataclass
class _AccessoriesBuilder:
    """Collects the accessories, warnings and notes for one guide."""

    code: OrderCode
    spec: Spec
    rail: rows.Rail
    nearest: CodeFixer
    found: list[Accessory] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)

    @property
    def rails(self) -> int:
        return self.code.rails or 1

    def add_choices(self, type_: AccessoryType, choices: dict[str, Text], per_rail: int) -> bool:
        """Add accessories of which only one is needed, and return whether any is sold.

        `choices` maps each code to its description. Codes that the catalog refuses are left out.
        """
        sold: list[str] = []
        for code in choices:
            verdict = examine(code, self.nearest.rulebook.catalog)
            if not (verdict.valid and sold):  # the first one's notes also apply to the rest
                self.notes += [joined([code, each.message], ": ") for each in verdict.findings]
            if verdict.valid:
                sold.append(code)
        self.found += [
            Accessory(
                code=code,
                type=type_,
                description=choices[code],
                quantity=per_rail * self.rails,
                per_rail=per_rail,
                instead_of=tuple(other for other in sold if other != code),
            )
            for code in sold
        ]
        return bool(sold)

    def add_hole_covers(self) -> None:
        """Add the caps and tape for the rail's holes, or a note that says why there are none."""
        rail, ordered_rail = self.rail, self.spec.rail
        catalog = self.nearest.rulebook.catalog
        tapes = [row for row in catalog.tapes if (row.series, row.size) == (rail.series, rail.size)]
        if not (rail.cap or tapes):
            self.notes.append(msg("no caps or tape are made for {rail} rail", rail=rail.model))
        elif ordered_rail is None:
            self.notes.append(
                msg("caps and tape depend on the rail's length, which the code does not give")
            )
        elif ordered_rail.mounted_from == "bottom":
            self.notes.append(msg("a rail that is bolted from below needs no caps or tape"))
        else:
            if rail.cap:
                caps: dict[str, Text] = {rail.cap: msg("hole cap; they come with the rail")}
                self.add_choices("cap", caps, ordered_rail.holes * ordered_rail.hole_rows)
            codes = (f"{tape.model}-{ordered_rail.length_mm}L" for tape in tapes)
            self.add_choices("tape", dict.fromkeys(codes, msg("dust tape for the rail's top")), 1)

    def add_fittings(self) -> None:
        """Add the grease fittings and connectors for all the blocks."""
        lubrication = self.spec.lubrication
        if lubrication is None:
            return
        if not lubrication.fittings:
            self.notes.append(lubrication.summary)
        for position, name in _FITTING_LABELS.items():
            fittings = [each for each in lubrication.fittings if each.position == position]
            choices: dict[str, Text] = {
                each.model: joined(
                    [name, each.thread, *map(catalog_text, filter(None, [each.region]))]
                )
                for each in fittings
            }
            if fittings:
                count = fittings[0].quantity * (self.code.count or 1)
                self.add_choices("grease fitting", choices, count)

    def add_bellows(self, stroke: int) -> dict[str, Any]:
        """Add the bellows for a stroke, and return the `Accessories` fields about them."""
        catalog, block = self.nearest.rulebook.catalog, self.spec.block
        made = _list_bellows(self.rail, catalog)
        listed = [r for r in made if _has_mounting_for(r, self.code.block_type, catalog)]
        choices: dict[str, Text] = {
            _build_bellows_code(row, stroke).canonical: msg(
                "bellows, {height} high, one each side of the table", height=Length(row.height_mm)
            )
            for row in listed or made
        }
        if not self.add_choices("bellows", choices, _BELLOWS_PER_RAIL):
            self.warnings.append(
                msg("no bellows are offered for {rail} rail", rail=self.rail.model)
            )
            return {"stroke_mm": stroke}
        if block and not listed:
            self.warnings.append(
                msg(
                    "the catalog does not show how bellows mount on {model}; details on request",
                    model=block.model,
                )
            )
        tightest = min(listed or made, key=lambda row: row.max_ratio)
        count = self.code.count or 1
        layout = _BellowsLayout(tightest, count * block.overall_length_mm if block else 0)
        return {"stroke_mm": stroke, **self._check_room_for_bellows(layout, stroke)}

    def _check_room_for_bellows(self, layout: _BellowsLayout, stroke: int) -> dict[str, Any]:
        """Check that the guide suits its bellows, and return the result as `Accessories` fields."""
        needed, length = layout.compute_rail_length_mm(stroke), self.code.length_mm
        values = {"stroke": Travel(stroke), "needed": Length(needed)}
        is_short = length is not None and length < needed
        if length and is_short:
            self.warnings.append(
                msg(
                    "the rail is too short: with bellows, {length} allows a stroke of {most}",
                    length=Length(length),
                    most=Travel(layout.compute_longest_stroke_mm(length)),
                )
            )
        if self.spec.lubrication is None:
            note = msg(
                "a stroke of {stroke} with bellows needs {needed} of rail, plus the blocks",
                **values,
            )
            self.notes.insert(0, note)
            return {"rail_is_long_enough": False if is_short else None}
        note = plural(
            "a stroke of {stroke} with bellows and one block needs {needed} of rail",
            "a stroke of {stroke} with bellows and {count} blocks needs {needed} of rail, "
            "plus any gaps between the blocks",
            self.code.count or 1,
            **values,
        )
        self.notes.insert(0, note)
        has_side_fitting = self.spec.lubrication.fitting_position == "side"
        if not has_side_fitting:
            self.warnings.append(msg("bellows need blocks with a side grease fitting"))
        adapted = _adapt_for_bellows(self.code, needed, has_side_fitting, self.nearest)
        return {
            "rail_length_needed_mm": needed,
            "rail_is_long_enough": not is_short if length else None,
            "suggestion": adapted.canonical if adapted else None,
        }


def _list_bellows(rail: rows.Rail, catalog: Catalog) -> list[rows.Bellows]:
    """Return the bellows that are made for this rail."""
    return [row for row in catalog.bellows if (row.series, row.size) == (rail.series, rail.size)]


def _has_mounting_for(bellows: rows.Bellows, block_type: str | None, catalog: Catalog) -> bool:
    """Return whether the catalog shows how these bellows mount on this block type.

    The mounting dimensions for FL also apply to FLL, and so on.
    """
    listed = (
        r.block.partition("-")[2] for r in catalog.bellows_mounting if r.model == bellows.model
    )
    return any((block_type or "").startswith(each) for each in listed)


def _build_bellows_code(bellows: rows.Bellows, stroke_mm: int) -> OrderCode:
    """Return the order code of these bellows for a stroke."""
    collapsed, extended = compute_bellows_lengths(stroke_mm, bellows)
    name = split_accessory_model(bellows.model)
    return OrderCode("accessory", *name, collapsed_mm=collapsed, length_mm=extended)


def _adapt_for_bellows(
    code: OrderCode, needed_mm: float, has_side_fitting: bool, nearest: CodeFixer
) -> OrderCode | None:
    """Return the code with a side grease fitting and a rail that is long enough for bellows.

    Return None if nothing needs to change, or if the changed code is not valid.
    """
    catalog, model_data = nearest.rulebook.catalog, nearest.rulebook.get_model_data(code)
    changed = code
    if not has_side_fitting:
        sides = (r.symbol for r in catalog.symbols if r.field == "fitting" and r.position == "side")
        changed = changed._replace(fitting=next(sides, None))
    if model_data.rail and code.length_mm and code.length_mm < needed_mm:
        # Keep the end distances that were ordered, since the holes in the bed depend on them.
        given, pitch = code.end_distances_mm, model_data.rail.pitch_mm
        ends = sum(given) if given else 2 * model_data.rail.end_distance_mm
        on_pitch = math.ceil(ends + math.ceil((needed_mm - ends) / pitch) * pitch)
        standard = () if given else model_data.standard_lengths_mm
        length = next((n for n in standard if n >= needed_mm), on_pitch)
        changed = changed._replace(length_mm=length)
    return changed if changed != code and not nearest.find_errors(changed) else None
