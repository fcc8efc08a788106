"""Find the valid codes that are nearest to a faulty one, by changing the fields at fault."""

import math
from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from railcode import diagnostics as ids
from railcode.catalog import rows
from railcode.diagnostics import Finding, has_error
from railcode.fields import (
    END_DISTANCES,
    FIELDS_OF_KIND,
    MODEL_PARTS,
    OPTION_FIELDS,
    ROMAN_NUMERALS,
    OrderCode,
    list_required_fields,
)
from railcode.rules import Rulebook, apply_rules
from railcode.rules.evaluate import give_standard_lengths, normalize_code
from railcode.rules.lengths import compute_bellows_lengths
from railcode.rules.rulebook import split_accessory_model
from railcode.rules.unknown_models import list_block_types

_MAX_FIXES = 8  # errors fixed in one code
_MAX_CANDIDATES = 30  # values tried for one field
_MAX_COUNTS_TRIED = 12
_EXAMPLE_LENGTH_MM = 1000
_COST_OF_ANOTHER_SERIES = 2  # as much as another size and another block type together


@dataclass(frozen=True)
class CodeFixer:
    """Finds valid codes near a given one. It tries changes, and checks each with the rules."""

    rulebook: Rulebook
    allow_joints: bool

    def find_errors(self, code: OrderCode) -> list[Finding]:
        """Apply the rules to a code, and return only the errors."""
        findings = apply_rules(code, self.rulebook, allow_joints=self.allow_joints)
        return [finding for finding in findings if finding.severity == "error"]

    def is_valid(self, code: OrderCode) -> bool:
        """Tell whether the rules find no error in a code."""
        return not has_error(apply_rules(code, self.rulebook, allow_joints=self.allow_joints))

    def list_missing_fields(self, code: OrderCode) -> list[str]:
        """List the required fields that a code lacks."""
        required = (
            list_required_fields(code.kind) if code.kind in ("block", "assembly", "rail") else []
        )
        if code.kind == "accessory":
            symbols = self.rulebook.vocabulary.symbols
            if code.series in symbols["bellows"]:
                required = ["size", "collapsed_mm", "length_mm"]
            elif code.series in symbols["tape"]:
                required = ["size", "length_mm"]
            elif code.series in symbols["cap"]:
                required = ["size"]
        return [field for field in required if getattr(code, field) is None]

    def suggest_for_error(self, code: OrderCode, error: Finding) -> list[OrderCode]:
        """Return valid codes that fix an error.

        The first changes the field at fault as little as possible. The others each change a related
        field instead or, if there is none, are the next best change.
        """
        own = self._generate_fixes(code, error, error.field)
        found = [next(own, None)]
        related = (field for field in error.related if getattr(code, field, field) is not None)
        found += [next(self._generate_fixes(code, error, field), None) for field in related]
        if not any(found[1:]):
            found.append(next(own, None))
        return [fix for fix in found if fix]

    def suggest_for_warning(self, code: OrderCode, warning: Finding) -> list[OrderCode]:
        """Return valid codes that avoid a warning or a note, such as standard lengths."""
        if warning.rule == ids.NON_STANDARD_LENGTH and code.length_mm:
            standard = self.rulebook.get_model_data(code).standard_lengths_mm
            index = bisect(standard, code.length_mm)
            nearest = standard[max(index - 1, 0) : index + 1]
            if 2 * code.length_mm >= sum(nearest):  # the longer one is as near
                nearest = nearest[::-1]
            return give_standard_lengths(code, nearest, self.rulebook)
        if warning.rule == ids.END_DISTANCE:
            changed = [code._replace(end_distances_mm=None)]
        elif warning.rule == ids.NO_GREASE_FITTING:
            changed = list(self._vary_field(code, "fitting"))
        else:
            return []
        return list(filter(self.is_valid, changed))

    def complete(self, code: OrderCode) -> list[OrderCode]:
        """Return the valid codes that add one missing preload or accuracy.

        A length is never made up.
        """
        if code.kind == "model":
            code = code._replace(kind="block")
        missing = self.list_missing_fields(code)
        if missing not in ([], ["preload"], ["accuracy"]):
            return []
        choices = list(self._vary_field(code, missing[0])) if missing else [code]
        valid = list(filter(self.is_valid, choices))
        # The length may have lost its last digits, so a fix must not change it.
        fixes = (self.fix(choice) for choice in choices)
        return valid or [each for each in fixes if each and each.length_mm == code.length_mm]

    def make_example_rail(self, code: OrderCode) -> OrderCode | None:
        """Return a valid rail in a code's series and size, with a standard length near 1 m."""
        rail = OrderCode("rail", code.series, code.size, length_mm=_EXAMPLE_LENGTH_MM)
        rails = (normalize_code(each, self.rulebook) for each in self._try_standard_lengths(rail))
        return next(filter(self.is_valid, rails), None)

    def fix(self, code: OrderCode) -> OrderCode | None:
        """Return the code with each error fixed by the smallest change, or None if that fails."""
        for _ in range(_MAX_FIXES):
            errors = self.find_errors(code)
            if not errors:
                return normalize_code(code, self.rulebook)
            fields = (errors[0].field, *errors[0].related)
            steps = (
                step for field in fields for step in self._generate_steps(code, errors[0], field)
            )
            if (step := next(steps, None)) is None:
                break
            code = step
        return None

    def _generate_fixes(self, code: OrderCode, error: Finding, field: str) -> Iterator[OrderCode]:
        """Yield valid codes that fix an error by changing one field, and then fix what remains."""
        return filter(None, map(self.fix, self._generate_steps(code, error, field)))

    def _generate_steps(self, code: OrderCode, error: Finding, field: str) -> Iterator[OrderCode]:
        """Yield changes to one field that remove an error.

        Those that add no new error come first.
        """
        others = {(e.rule, e.field) for e in self.find_errors(code)} - {(error.rule, error.field)}
        with_new_errors = []
        for changed, _ in zip(self._vary_field(code, field), range(_MAX_CANDIDATES), strict=False):
            left = {(e.rule, e.field) for e in self.find_errors(changed)}
            if left <= others:
                yield changed
            elif (error.rule, error.field) not in left and field == error.field:
                with_new_errors.append(changed)
        yield from with_new_errors[:2]

    def _vary_field(self, code: OrderCode, field: str) -> Iterator[OrderCode]:
        """Yield the code with other values in one field, the nearest first."""
        if field in ("model", "series", "rail_series", "size", "block_type"):
            return self._vary_model(code, field)
        if field == END_DISTANCES:
            return (code._replace(end_distances_mm=ends) for ends in self._list_other_ends(code))
        if field == "length_mm":
            return self._vary_length(code)
        if field == "collapsed_mm":
            return self._vary_bellows(code)
        return (code.with_field(field, value) for value in self._list_other_values(code, field))

    def _list_other_values(self, code: OrderCode, field: str) -> list[Any]:
        """List other values for a count or a symbol, the nearest first. None removes an option."""
        if field not in FIELDS_OF_KIND[code.kind]:
            return []
        catalog, current = self.rulebook.catalog, getattr(code, field)
        if field == "count":
            block_length = (
                self.rulebook.get_block_length(code).length_mm if self._has_block(code) else 1
            )
            most = min(current - 1, math.floor((code.length_mm or 0) / block_length))
            return [*range(most, max(most - _MAX_COUNTS_TRIED, 0), -1), current + 1]
        if field == "rails":
            return sorted(
                set(range(1, len(ROMAN_NUMERALS) + 1)) - {current},
                key=lambda rails: abs(rails - current),
            )
        symbols = catalog.symbols_of(field)
        others = [symbol for symbol in symbols if symbol != current]
        if field in OPTION_FIELDS:
            return [None, *others] if current else list(others)
        if current:
            return sorted(others, key=lambda s: abs(symbols.index(s) - symbols.index(current)))
        return list(self.rulebook.usual_preloads if field == "preload" else others)

    def _has_block(self, code: OrderCode) -> bool:
        return self.rulebook.get_model_data(code).block is not None

    def _vary_model(self, code: OrderCode, field: str) -> Iterator[OrderCode]:
        """Yield the code with other models, the most similar first.

        Only `field` differs, unless it is "model", which lets the series, size and type all change.
        """
        catalog = self.rulebook.catalog
        names: list[tuple[str, int, str | None]]
        if code.kind == "accessory":
            models = (m for m in self.rulebook.accessories if m.startswith(code.series))
            names = [split_accessory_model(model) for model in models if code.size is not None]
        elif code.kind == "rail":
            names = [(rail.series, rail.size, None) for rail in catalog.rails]
        else:
            names = [(block.series, block.size, block.block_type) for block in catalog.blocks]
        lacks_type = code.block_type is None and any(list_block_types(code, catalog))

        def distance(name: tuple[str, int, str | None]) -> tuple[int, int, int]:
            series, size, block_type = name
            other_type = block_type != code.block_type and not lacks_type
            other_shape = (block_type or " ")[0] != (code.block_type or " ")[0]
            size_step = abs(size - (code.size or 0))
            changes = sum([other_type, size_step > 0])
            changes += _COST_OF_ANOTHER_SERIES if series != code.series else 0
            return changes, size_step, other_shape

        for series, size, block_type in sorted(names, key=distance):
            changed = code._replace(series=series, size=size, block_type=block_type)
            kept = set(MODEL_PARTS) - {"series" if field == "rail_series" else field}
            is_local = field == "model" or all(
                getattr(changed, f) == getattr(code, f) for f in kept
            )
            if changed != code and is_local:
                yield changed

    def _vary_length(self, code: OrderCode) -> Iterator[OrderCode]:
        """Yield the code with the length that suits its end distances, then standard ones."""
        if code.kind not in ("rail", "assembly"):
            return
        model_data, length = self.rulebook.get_model_data(code), code.length_mm or 0
        if model_data.rail and code.end_distances_mm:
            ends, pitch = sum(code.end_distances_mm), model_data.rail.pitch_mm
            on_pitch = ends + round((length - ends) / pitch) * pitch
            if on_pitch == int(on_pitch) != length and on_pitch > 0:
                yield code._replace(length_mm=int(on_pitch))
        yield from (each for each in self._try_standard_lengths(code) if each.length_mm != length)

    def _try_standard_lengths(self, code: OrderCode) -> Iterator[OrderCode]:
        """Yield the code with each standard length, the nearest to its own first."""
        standard, own = self.rulebook.get_model_data(code).standard_lengths_mm, code.length_mm or 0
        for length in sorted(standard, key=lambda each: abs(each - own)):
            yield code._replace(length_mm=length, end_distances_mm=None)

    def _list_other_ends(self, code: OrderCode) -> Iterator[tuple[float, float] | None]:
        """Yield end distances that keep the first and match the pitch, then the default, None."""
        rail = self.rulebook.get_model_data(code).rail
        if not (rail and code.end_distances_mm and code.length_mm):
            return
        first, least = code.end_distances_mm[0], rail.min_end_distance_mm
        last = round(least + (code.length_mm - first - least) % rail.pitch_mm, 2)
        if last <= rail.pitch_mm - least:
            yield first, last
        yield None

    def _vary_bellows(self, code: OrderCode) -> Iterator[OrderCode]:
        """Yield bellows with the lengths swapped, with the same stroke, or with one length kept."""
        bellows = self.rulebook.get_model_data(code).accessory
        if not (isinstance(bellows, rows.Bellows) and code.collapsed_mm and code.length_mm):
            return
        if code.length_mm < code.collapsed_mm:
            yield code._replace(collapsed_mm=code.length_mm, length_mm=code.collapsed_mm)
        if stroke := abs(code.length_mm - code.collapsed_mm):  # keep the stroke that is needed
            collapsed, extended = compute_bellows_lengths(stroke, bellows)
            yield code._replace(collapsed_mm=collapsed, length_mm=extended)
        yield code._replace(collapsed_mm=math.ceil(code.length_mm / bellows.max_ratio))
        yield code._replace(length_mm=math.floor(code.collapsed_mm * bellows.max_ratio))
