"""Find a valid code that completes a partial selection, using the same rules as `check`.

This is a backtracking search. Each error names the fields that caused it, so from a dead end the
search jumps straight back to a field that can fix it.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from railcode.catalog import Catalog
from railcode.catalog.conditions import Range
from railcode.diagnostics import Finding
from railcode.fields import (
    END_DISTANCES,
    FIELDS,
    FIELDS_OF_KIND,
    MODEL_PARTS,
    ROMAN_NUMERALS,
    Kind,
    OrderCode,
)
from railcode.rules import Rulebook, apply_rules

# The chosen value of each field. None means "without this option"; an absent field is still open.
Picks = Mapping[str, Any]

# The block's fields come first, since its length limits the count. The count and the mounting
# then limit the rail's length.
_SEARCH_ORDER = sorted(
    (name for name in FIELDS_OF_KIND["assembly"] if name not in (*MODEL_PARTS, END_DISTANCES)),
    key=lambda name: (
        ("block", "assembly", "rail").index(FIELDS[name].part),
        not FIELDS[name].limits_length,
    ),
)


def list_fields(kind: str) -> frozenset[str]:
    """Return the fields that can be chosen for this kind of code, including `kind` itself."""
    return frozenset({"kind", *FIELDS_OF_KIND[kind]})


def list_symbol_values(field: str, catalog: Catalog) -> list[str | None]:
    """Return the catalog's symbols for a field, with None first if the field is optional."""
    symbols = catalog.symbols_of(field)
    return [None, *symbols] if FIELDS[field].is_optional else [*symbols]


@dataclass
class Solver:
    """Searches one catalog for valid codes that match a selection."""

    rulebook: Rulebook
    allow_joints: bool
    # The errors that the last search met, each with the number of fields that were still open.
    errors: list[tuple[int, Finding]] = field(default_factory=list)

    def complete(self, picks: Picks) -> OrderCode | None:
        """Return a valid code that has every chosen value, or None if there is none."""
        self.errors = []
        for code in self.list_starting_codes(picks):
            fields = list_fields(code.kind)
            free = tuple(name for name in _SEARCH_ORDER if name in fields and name not in picks)
            found = self._search(code, free)
            if isinstance(found, OrderCode):
                return found
        return None

    def list_starting_codes(self, picks: Picks) -> Iterator[OrderCode]:
        """Yield a partial code for each kind and model that the selection allows.

        Each has the chosen values filled in, and has not been checked yet.
        """
        catalog = self.rulebook.catalog
        kinds: list[Kind] = [picks["kind"]] if "kind" in picks else ["block", "assembly"]
        chosen = {
            k: v for k, v in picks.items() if k not in ("kind", *MODEL_PARTS) and v is not None
        }
        for kind in kinds:
            if not list_fields(kind).issuperset(chosen):
                continue
            models: list[tuple[str, int, str | None]]
            wanted = dict(picks)
            if kind == "rail":
                models = [(rail.series, rail.size, None) for rail in catalog.rails]
                if "series" in wanted:  # for example, SBS blocks run on SBG rail
                    wanted["series"] = catalog.rail_series(wanted["series"])
            else:
                models = [(block.series, block.size, block.block_type) for block in catalog.blocks]
            for model in models:
                if all(
                    wanted.get(name, part) == part
                    for name, part in zip(MODEL_PARTS, model, strict=True)
                ):
                    yield OrderCode(kind, *model, **chosen)

    def _search(self, code: OrderCode, free: tuple[str, ...]) -> OrderCode | set[str]:
        """Fill the `free` fields and return a valid code, or else the fields that prevent one."""
        findings = apply_rules(
            code, self.rulebook, allow_joints=self.allow_joints, unsure=frozenset(free)
        )
        errors = [finding for finding in findings if finding.severity == "error"]
        if errors:
            self.errors += [(len(free), error) for error in errors]
            return {errors[0].field, *errors[0].related}
        if not free:
            return code
        name, blamed = free[0], set()
        for value in self._list_trial_values(code, name):
            found = self._search(code.with_field(name, value), free[1:])
            if isinstance(found, OrderCode) or name not in found:
                return found
            blamed |= found
        return blamed - {name} | ({END_DISTANCES} if name == "length_mm" else set())

    def _list_trial_values(self, code: OrderCode, name: str) -> list[Any]:
        """Return the values that the search tries for a field."""
        if name == "rails":
            return list(range(1, len(ROMAN_NUMERALS) + 1))
        if name == "count":
            return [1, *self._list_boundary_values(name)]
        if name == "length_mm":
            return self._list_trial_lengths(code)
        if name == "preload":
            return list(self.rulebook.usual_preloads)
        return list_symbol_values(name, self.rulebook.catalog)

    def _list_trial_lengths(self, code: OrderCode) -> list[int]:
        """Return the rail lengths to try: the standard ones, the longest, and the rules' limits.

        If end distances were chosen, each length is shortened to fit them.
        """
        model_data = self.rulebook.get_model_data(code)
        assert model_data.rail
        longest = [model_data.rail.max_length_mm]
        if self.allow_joints:
            longest.append(self.rulebook.catalog.facts.max_jointed_length_mm)
        lengths = [
            *model_data.standard_lengths_mm,
            *longest,
            *self._list_boundary_values("length_mm"),
        ]
        if ends := code.end_distances_mm:
            pitch = model_data.rail.pitch_mm
            lengths = [round(sum(ends) + (each - sum(ends)) // pitch * pitch) for each in lengths]
        return [length for length in lengths if length > 0]

    def _list_boundary_values(self, name: str) -> list[int]:
        """Return each number that a rule names for this field, and its two neighbours.

        A rule's verdict can change only at those numbers, so no others need to be tried.
        """
        edges: set[int] = set()
        for rule in self.rulebook.catalog.rules.values():
            for conditions in filter(None, (rule.when, rule.unless)):
                named = getattr(conditions, name) or ()
                bounds = [bound for _, bound in named] if isinstance(named, Range) else named
                edges |= {int(bound) + step for bound in bounds if bound for step in (-1, 0, 1)}
        return sorted(edge for edge in edges if edge > 0)
