"""The closed set of conditions that rules are written in: a field is in a list, or in a range."""

from collections.abc import Container
from functools import cached_property
from typing import Annotated, Any, Final, Literal

from pydantic import Discriminator, Field, Tag, model_validator

from railcode.settings import Strict

NONE: Final = "none"  # how a condition, or a user, names an option that is not ordered

# These are the same for every code of one model, so a rule's tests of them are run once a model.
MODEL_FIELDS: Final = frozenset({"kind", "series", "rail_series", "size", "block_type", "model"})
_BLOCK_FIELDS = {"fitting", "container", "seal", "end_plate", "preload"}
_RAIL_FIELDS = {"length_mm", "accuracy", "coating", "rail_mounting"}
# A rule that names a field is silent on the kinds of code that have no such field.
FIELDS_OF_KIND = {
    "model": MODEL_FIELDS,
    "block": MODEL_FIELDS | _BLOCK_FIELDS,
    "rail": (MODEL_FIELDS - {"block_type"}) | _RAIL_FIELDS,
    "assembly": MODEL_FIELDS | _BLOCK_FIELDS | _RAIL_FIELDS | {"count", "rails"},
    "accessory": MODEL_FIELDS - {"rail_series", "block_type"} | {"length_mm"},
}

Tests = tuple[tuple[str, Container[Any]], ...]


class Range(Strict):
    above: float | None = None
    below: float | None = None
    at_least: float | None = None
    at_most: float | None = None

    @model_validator(mode="after")
    def _has_a_bound(self) -> "Range":
        if not self.model_fields_set:
            raise ValueError("a range needs above, below, at_least or at_most")
        lows = [bound for bound in (self.above, self.at_least) if bound is not None]
        highs = [bound for bound in (self.below, self.at_most) if bound is not None]
        if lows and highs and max(lows) > min(highs):
            raise ValueError("no number is in this range; for either side, write two rules")
        return self

    def __contains__(self, value: Any) -> bool:
        return (
            value is not None
            and (self.above is None or value > self.above)
            and (self.below is None or value < self.below)
            and (self.at_least is None or value >= self.at_least)
            and (self.at_most is None or value <= self.at_most)
        )


_Symbols = Annotated[tuple[str, ...], Field(min_length=1)]
_Numbers = Annotated[
    Annotated[tuple[int, ...], Field(min_length=1), Tag("list")] | Annotated[Range, Tag("range")],
    Discriminator(lambda value: "range" if isinstance(value, dict | Range) else "list"),
]


class Conditions(Strict):
    """Holds for a code when every field that it names does."""

    kind: tuple[Literal["assembly", "block", "rail", "accessory", "model"], ...] | None = None
    series: _Symbols | None = None
    rail_series: _Symbols | None = None
    size: _Numbers | None = None
    block_type: _Symbols | None = None
    model: _Symbols | None = None
    fitting: _Symbols | None = None
    container: _Symbols | None = None
    seal: _Symbols | None = None
    end_plate: _Symbols | None = None
    count: _Numbers | None = None
    preload: _Symbols | None = None
    length_mm: _Numbers | None = None
    accuracy: _Symbols | None = None
    coating: _Symbols | None = None
    rail_mounting: _Symbols | None = None
    rails: _Numbers | None = None

    def given(self) -> list[tuple[str, Any]]:
        """The fields that it names, with their lists or ranges."""
        named = ((field, getattr(self, field)) for field in type(self).model_fields)
        return [(field, values) for field, values in named if values is not None]

    @cached_property
    def tests(self) -> Tests:
        """Each field with the values that satisfy it."""
        return tuple((field, _accepted(values)) for field, values in self.given())


def _accepted(values: tuple[object, ...] | Range) -> Container[Any]:
    if isinstance(values, Range):
        return values
    return frozenset(None if value == NONE else value for value in values)
