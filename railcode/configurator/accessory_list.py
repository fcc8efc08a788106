"""What goes with a guide: caps, tape, grease fittings and bellows."""

import math
from dataclasses import dataclass, field
from typing import Any, Literal

from railcode.catalog import CatalogLike, rows
from railcode.checking import Examination, examine
from railcode.checking.nearest_valid import NearestValid
from railcode.configurator import bellows
from railcode.diagnostics import Frozen, InputError, Worded, wrong_key
from railcode.fields import OrderCode
from railcode.languages import localized
from railcode.messages import Text, catalog_text, joined, msg, plural
from railcode.messages.formatting import quoted
from railcode.messages.quantities import Length, Travel
from railcode.messages.units import typed_length_mm
from railcode.rules import review
from railcode.spec import Spec

AccessoryType = Literal["cap", "tape", "grease fitting", "bellows"]

_FITTINGS = {
    "front": msg("grease fitting"),
    "side": msg("side grease fitting"),
    "connector": msg("connector for the side fitting"),
}


class Accessory(Frozen):
    """`quantity` is for the whole axis. Order either this or one of `instead_of`, not both."""

    code: str
    type: AccessoryType
    description: Worded
    quantity: int
    per_rail: int
    instead_of: tuple[str, ...] = ()


class Accessories(Frozen):
    """`warnings` say why the guide does not suit its bellows, and `suggestion` is one that would.

    `rail_length_needed_mm` is for the stroke, both bellows and the blocks, taken to touch.
    """

    code: str
    catalog: str
    rails_per_axis: int
    accessories: tuple[Accessory, ...]
    stroke_mm: int | None = None
    rail_length_needed_mm: float | None = None
    rail_is_long_enough: bool | None = None
    warnings: tuple[Worded, ...] = ()
    suggestion: str | None = None
    notes: tuple[Worded, ...] = ()


def accessories(
    text: str,
    catalog: CatalogLike = "sbc",
    *,
    stroke: float | str | None = None,
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> Accessories:
    """The caps, tape and grease fittings of a guide, and its bellows for a stroke.

    Args:
        text: A valid code of a block, a rail or an assembly, or a bare model.
        catalog: A packaged catalog's name, a path, or a `Catalog`.
        stroke: The table's travel in mm, or as `"24 in"`. Without it there are no bellows.
        allow_joints: Accept a rail that must be butt-jointed from pieces.
        language: That of the texts, such as `"de"`. Keys, ids and numbers never change.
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
        return accessories_of(examine(text, catalog, allow_joints=allow_joints), stroke)


def accessories_of(examined: Examination, stroke: float | str | None) -> Accessories:
    spec, found = examined.accepted(), examined.review
    if spec.accessory:
        raise InputError(msg("{code} is itself an accessory; give a guide's code", code=spec.code))
    assert found.code
    rail = found.rulebook.subject_of(found.code).rail
    assert rail
    listing = _Listing(found.code, spec, rail, NearestValid(found.rulebook, found.allow_joints))
    listing.add_hole_covers()
    listing.add_fittings()
    longest = found.rulebook.catalog.facts.max_jointed_length_mm
    for_bellows = {} if stroke is None else listing.add_bellows(_whole_stroke(stroke, longest))
    if listing.rails > 1:
        listing.notes.append(
            msg("the axis has {rails} rails, and each needs its own", rails=listing.rails)
        )
    return Accessories(
        code=spec.code,
        catalog=spec.catalog,
        rails_per_axis=listing.rails,
        accessories=tuple(listing.found),
        warnings=tuple(listing.warnings),
        notes=tuple(listing.notes),
        **for_bellows,
    )


def _whole_stroke(given: float | str, longest: int) -> int:
    """Rounded up, since a code has whole millimetres."""
    try:
        stroke = typed_length_mm(str(given))
    except ValueError:
        stroke = 0
    if 0 < stroke <= longest:
        return math.ceil(stroke)
    told = {"most": Travel(longest), "given": quoted(given)}
    raise wrong_key("stroke", msg("should be above 0 and at most {most}, not {given}", **told))


@dataclass
class _Listing:
    code: OrderCode
    spec: Spec
    rail: rows.Rail
    nearest: NearestValid
    found: list[Accessory] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)

    @property
    def rails(self) -> int:
        return self.code.rails or 1

    def add_one_of(self, type_: AccessoryType, choices: dict[str, Text], per_rail: int) -> bool:
        """Of codes with their descriptions, those that the catalog sells. False if none."""
        sold: list[str] = []
        for code in choices:
            verdict = review(code, self.nearest.rulebook)
            if not (verdict.valid and sold):  # the notes on the first hold for the others too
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
        rail, coded = self.rail, self.spec.rail
        catalog = self.nearest.rulebook.catalog
        tapes = [row for row in catalog.tapes if (row.series, row.size) == (rail.series, rail.size)]
        if not (rail.cap or tapes):
            self.notes.append(msg("no caps or tape are made for {rail} rail", rail=rail.model))
        elif coded is None:
            self.notes.append(msg("caps and tape go by the rail's length, which the code lacks"))
        elif coded.mounted_from == "bottom":
            self.notes.append(msg("a rail that is bolted from below needs no caps or tape"))
        else:
            if rail.cap:
                caps: dict[str, Text] = {rail.cap: msg("hole cap; they come with the rail")}
                self.add_one_of("cap", caps, coded.holes * coded.hole_rows)
            codes = (f"{tape.model}-{coded.length_mm}L" for tape in tapes)
            self.add_one_of("tape", dict.fromkeys(codes, msg("dust tape for the rail's top")), 1)

    def add_fittings(self) -> None:
        lubrication = self.spec.lubrication
        if lubrication is None:
            return
        if not lubrication.fittings:
            self.notes.append(lubrication.summary)
        for position, name in _FITTINGS.items():
            there = [each for each in lubrication.fittings if each.position == position]
            choices: dict[str, Text] = {
                each.model: joined(
                    [name, each.thread, *map(catalog_text, filter(None, [each.region]))]
                )
                for each in there
            }
            if there:
                count = there[0].quantity * (self.code.count or 1)
                self.add_one_of("grease fitting", choices, count)

    def add_bellows(self, stroke: int) -> dict[str, Any]:
        """Returns the fields of the answer that are about them."""
        catalog, block = self.nearest.rulebook.catalog, self.spec.block
        made = bellows.made_for(self.rail, catalog)
        listed = [r for r in made if bellows.is_listed_for(r, self.code.block_type, catalog)]
        choices: dict[str, Text] = {
            bellows.code_of(row, stroke).canonical: msg(
                "bellows, {height} high, one each side of the table", height=Length(row.height_mm)
            )
            for row in listed or made
        }
        if not self.add_one_of("bellows", choices, bellows.PER_RAIL):
            self.warnings.append(
                msg("no bellows are offered for {rail} rail", rail=self.rail.model)
            )
            return {"stroke_mm": stroke}
        if block and not listed:
            self.warnings.append(
                msg(
                    "no mounting of bellows is printed for {model}; ask the supplier",
                    model=block.model,
                )
            )
        tightest = min(listed or made, key=lambda row: row.max_ratio)
        count = self.code.count or 1
        room = bellows.Room(tightest, count * block.overall_length_mm if block else 0)
        return {"stroke_mm": stroke, **self._rail_for(room, stroke)}

    def _rail_for(self, room: bellows.Room, stroke: int) -> dict[str, Any]:
        needed, length = room.rail_length_mm(stroke), self.code.length_mm
        told = {"stroke": Travel(stroke), "needed": Length(needed)}
        is_short = length is not None and length < needed
        if length and is_short:
            self.warnings.append(
                msg(
                    "the rail is too short: with bellows, {length} allows a stroke of {most}",
                    length=Length(length),
                    most=Travel(room.longest_stroke_mm(length)),
                )
            )
        if self.spec.lubrication is None:
            note = msg(
                "a stroke of {stroke} with bellows needs {needed} of rail, plus the blocks", **told
            )
            self.notes.insert(0, note)
            return {"rail_is_long_enough": False if is_short else None}
        note = plural(
            "a stroke of {stroke} with bellows and one block needs {needed} of rail",
            "a stroke of {stroke} with bellows and {count} blocks needs {needed} of rail, "
            "plus any gaps between the blocks",
            self.code.count or 1,
            **told,
        )
        self.notes.insert(0, note)
        has_side_fitting = self.spec.lubrication.fitting_position == "side"
        if not has_side_fitting:
            self.warnings.append(msg("bellows need blocks with a side grease fitting"))
        suited = bellows.suited(self.code, needed, has_side_fitting, self.nearest)
        return {
            "rail_length_needed_mm": needed,
            "rail_is_long_enough": not is_short if length else None,
            "suggestion": suited.canonical if suited else None,
        }
