"""The closed set of conditions that rules are written in: a field is in a list, or in a range."""

from collections.abc import Container
from functools import cached_property
from typing import Annotated, Any, Final

from pydantic import Discriminator, Field, Tag, model_validator

from railcode.fields import (
    ENDS,
    FIELDS_OF_KIND,
    MODEL_PARTS,
    NONE,
    SYMBOL_FIELDS,
    Kind,
)
from railcode.messages import (
    msg,
)
from railcode.support.settings import Strict, with_fields

# These are the same for every code of one model, so a rule's tests of them are run once a model.
MODEL_FIELDS: Final = frozenset({"kind", "rail_series", "model", *MODEL_PARTS})
# A rule that names a field is silent on the kinds of code that have no such field.
TESTABLE_FIELDS: Final = {
    kind: frozenset({"kind", "model", *names, *(() if kind == "accessory" else ["rail_series"])})
    for kind, names in FIELDS_OF_KIND.items()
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


_BEYOND_THE_MODEL = {
    name: ((_Symbols if name in SYMBOL_FIELDS else _Numbers) | None, None)
    for name in FIELDS_OF_KIND["assembly"]
    if name not in (*MODEL_PARTS, ENDS)
}


@with_fields(_BEYOND_THE_MODEL)
class Conditions(Strict):
    """Holds for a code when every field that it names does."""

    kind: tuple[Kind, ...] | None = None
    series: _Symbols | None = None
    rail_series: _Symbols | None = None
    size: _Numbers | None = None
    block_type: _Symbols | None = None
    model: _Symbols | None = None

    def given(self) -> list[tuple[str, Any]]:
        """The fields that it names, with their lists or ranges."""
        named = ((field, getattr(self, field)) for field in type(self).model_fields)
        return [(field, values) for field, values in named if values is not None]

    @cached_property
    def tests(self) -> Tests:
        """Each field with the values that satisfy it."""
        return tuple((field, _accepted(values)) for field, values in self.given())


Conditions.model_rebuild()  # now, so that the many models that hold it share one validator


def _accepted(values: tuple[object, ...] | Range) -> Container[Any]:
    if isinstance(values, Range):
        return values
    return frozenset(None if value == NONE else value for value in values)
