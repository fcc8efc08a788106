"""Whether a partial selection can be completed, by the same rules that check a code.

This is a backtracking search. Each error names the fields that it rests on, so a dead end jumps
straight back to a field that can change it.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from railcode.catalog import Catalog
from railcode.catalog.conditions import Range
from railcode.diagnostics import Finding
from railcode.fields import (
    ENDS,
    FIELDS,
    FIELDS_OF_KIND,
    MODEL_PARTS,
    ROMAN_NUMERALS,
    Kind,
    OrderCode,
)
from railcode.rules import Rulebook, judge

Picks = Mapping[str, Any]

# The block first, since its length bears on the count, and the count and mounting on the rail's.
_SEARCH_ORDER = sorted(
    (name for name in FIELDS_OF_KIND["assembly"] if name not in (*MODEL_PARTS, ENDS)),
    key=lambda name: (
        ("block", "assembly", "rail").index(FIELDS[name].part),
        not FIELDS[name].limits_length,
    ),
)


def fields_of(kind: str) -> frozenset[str]:
    return frozenset({"kind", *FIELDS_OF_KIND[kind]})


def symbol_values(field: str, catalog: Catalog) -> list[str | None]:
    """A field's symbols, after None if a code can go without."""
    symbols = catalog.symbols_of(field)
    return [None, *symbols] if FIELDS[field].is_optional else [*symbols]


@dataclass
class Solver:
    rulebook: Rulebook
    allow_joints: bool
    # What the last search met, each with how many fields were still free.
    errors: list[tuple[int, Finding]] = field(default_factory=list)

    def completion(self, picks: Picks) -> OrderCode | None:
        """A valid code that has every chosen value, if there is one."""
        self.errors = []
        for code in self.starts(picks):
            has = fields_of(code.kind)
            free = tuple(name for name in _SEARCH_ORDER if name in has and name not in picks)
            found = self._search(code, free)
            if isinstance(found, OrderCode):
                return found
        return None

    def starts(self, picks: Picks) -> Iterator[OrderCode]:
        """Each kind and model that the selection allows, with its chosen values filled in."""
        catalog = self.rulebook.catalog
        kinds: list[Kind] = [picks["kind"]] if "kind" in picks else ["block", "assembly"]
        chosen = {
            k: v for k, v in picks.items() if k not in ("kind", *MODEL_PARTS) and v is not None
        }
        for kind in kinds:
            if not fields_of(kind).issuperset(chosen):
                continue
            models: list[tuple[str, int, str | None]]
            wanted = dict(picks)
            if kind == "rail":
                models = [(rail.series, rail.size, None) for rail in catalog.rails]
                if "series" in wanted:  # SBS rail is SBG rail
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
        """A valid code, or else the fields that stand in its way."""
        findings = judge(
            code, self.rulebook, allow_joints=self.allow_joints, unsure=frozenset(free)
        )
        errors = [finding for finding in findings if finding.severity == "error"]
        if errors:
            self.errors += [(len(free), error) for error in errors]
            return {errors[0].field, *errors[0].related}
        if not free:
            return code
        name, blamed = free[0], set()
        for value in self._values(code, name):
            found = self._search(code.changed(name, value), free[1:])
            if isinstance(found, OrderCode) or name not in found:
                return found
            blamed |= found
        return blamed - {name} | ({ENDS} if name == "length_mm" else set())

    def _values(self, code: OrderCode, name: str) -> list[Any]:
        if name == "rails":
            return list(range(1, len(ROMAN_NUMERALS) + 1))
        if name == "count":
            return [1, *self._edges(name)]
        if name == "length_mm":
            return self._lengths(code)
        if name == "preload":
            return list(self.rulebook.usual_preloads)
        return symbol_values(name, self.rulebook.catalog)

    def _lengths(self, code: OrderCode) -> list[int]:
        subject = self.rulebook.subject_of(code)
        assert subject.rail
        longest = [subject.rail.max_length_mm]
        if self.allow_joints:
            longest.append(self.rulebook.catalog.facts.max_jointed_length_mm)
        lengths = [*subject.standard_lengths_mm, *longest, *self._edges("length_mm")]
        if ends := code.end_distances_mm:
            pitch = subject.rail.pitch_mm
            lengths = [round(sum(ends) + (each - sum(ends)) // pitch * pitch) for each in lengths]
        return [length for length in lengths if length > 0]

    def _edges(self, name: str) -> list[int]:
        """Numbers are endless, but a rule's verdict changes only at the ones that it names."""
        edges: set[int] = set()
        for rule in self.rulebook.catalog.rules.values():
            for conditions in filter(None, (rule.when, rule.unless)):
                named = getattr(conditions, name) or ()
                bounds = [bound for _, bound in named] if isinstance(named, Range) else named
                edges |= {int(bound) + step for bound in bounds if bound for step in (-1, 0, 1)}
        return sorted(edge for edge in edges if edge > 0)
