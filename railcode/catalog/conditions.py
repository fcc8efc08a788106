"""The conditions of a catalog's rules. Each says that a field is in a list or in a range."""

from collections.abc import Container
from functools import cached_property
from typing import Annotated, Any, Final

from pydantic import Discriminator, Field, Tag, model_validator

from railcode.fields import END_DISTANCES, FIELDS_OF_KIND, MODEL_PARTS, NONE, SYMBOL_FIELDS, Kind
from railcode.messages import msg
from railcode.support.settings import StrictModel, add_fields

# These fields are the same in every code of one model, so they are tested once for each model.
MODEL_FIELDS: Final = frozenset({"kind", "rail_series", "model", *MODEL_PARTS})
# The fields of each kind of code. A rule that tests any other field does not apply to that kind.
TESTABLE_FIELDS: Final = {
    kind: frozenset({"kind", "model", *names, *(() if kind == "accessory" else ["rail_series"])})
    for kind, names in FIELDS_OF_KIND.items()
}

# Pairs of a field and the values that it must be in.
FieldTests = tuple[tuple[str, Container[Any]], ...]


class Range(StrictModel):
    """A range of numbers, with a lower bound, an upper bound or both. It supports `in`."""

    above: float | None = None
    below: float | None = None
    at_least: float | None = None
    at_most: float | None = None

    @model_validator(mode="after")
    def _has_a_bound(self) -> "Range":
        if not self.model_fields_set:
            raise ValueError(msg("a range needs above, below, at_least or at_most"))
        lows = [bound for bound in (self.above, self.at_least) if bound is not None]
        highs = [bound for bound in (self.below, self.at_most) if bound is not None]
        if lows and highs and max(lows) > min(highs):
            raise ValueError(msg("no number is in this range; for either side, write two rules"))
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


_OTHER_FIELDS = {
    name: ((_Symbols if name in SYMBOL_FIELDS else _Numbers) | None, None)
    for name in FIELDS_OF_KIND["assembly"]
    if name not in (*MODEL_PARTS, END_DISTANCES)
}


@add_fields(_OTHER_FIELDS)
class Conditions(StrictModel):
    """The `when` or `unless` of a rule. A code matches if every field that is given matches."""

    kind: tuple[Kind, ...] | None = None
    series: _Symbols | None = None
    rail_series: _Symbols | None = None
    size: _Numbers | None = None
    block_type: _Symbols | None = None
    model: _Symbols | None = None

    def list_given(self) -> list[tuple[str, Any]]:
        """List the fields that are given, each with its list or range as it was written."""
        named = ((field, getattr(self, field)) for field in type(self).model_fields)
        return [(field, values) for field, values in named if values is not None]

    @cached_property
    def tests(self) -> FieldTests:
        """Each given field with a container of the values that match. "none" becomes None."""
        return tuple((field, _to_container(values)) for field, values in self.list_given())


Conditions.model_rebuild()  # build it now, so that the models that contain it share one validator


def _to_container(values: tuple[object, ...] | Range) -> Container[Any]:
    if isinstance(values, Range):
        return values
    return frozenset(None if value == NONE else value for value in values)
