"""List the values of each field for a partial selection, and say why some are not available."""

from collections.abc import Mapping
from typing import Any

from railcode.catalog import Catalog, CatalogLike, resolve_catalog
from railcode.configurator.picks import (
    LISTED_FIELDS,
    finish_code,
    format_value,
    list_values,
    parse_picks,
)
from railcode.configurator.solver import Picks, Solver, list_fields
from railcode.diagnostics import BLOCKS_DO_NOT_FIT, RAIL_TOO_LONG, Finding, Frozen, RenderedText
from railcode.fields import FIELDS, MODEL_PARTS
from railcode.languages import localized
from railcode.messages import Text, all_of, catalog_text, joined, msg, plural
from railcode.messages.quantities import Length
from railcode.rules import get_rulebook

_COUNTS_LISTED = 8
KIND_LABELS = {
    "block": msg("a block alone"),
    "assembly": msg("blocks on a rail"),
    "rail": msg("a rail alone"),
}


class Choice(Frozen):
    """One value of a field, and whether it can be chosen.

    An available value leads to at least one valid code. Otherwise `reason` says why it does not.
    """

    value: str
    available: bool
    reason: RenderedText | None
    description: RenderedText | None


class Options(Frozen):
    """The choices for every field, given a partial selection.

    Each field is judged against what is selected in the other fields. `code` is set once nothing is
    `missing`. `conflict` says why no code has everything that is selected.
    """

    fields: dict[str, tuple[Choice, ...]]
    code: str | None
    selection: dict[str, str]
    missing: tuple[str, ...]
    conflict: RenderedText | None


def options(
    selection: Mapping[str, object] | None = None,
    catalog: CatalogLike = "sbc",
    *,
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
    **fields: object,
) -> Options:
    """List the choices that remain for a partial selection, and its code once it is complete.

    Args:
        selection: Fields of a code with their values, in any order. `none` leaves an option out.
        catalog: A packaged catalog's name, a path, or a `Catalog`.
        allow_joints: Offer rails that must be butt-jointed from pieces.
        language: The language of the texts, such as `"de"`. Keys, ids and numbers never change.
        units: `"mm"` or `"inch"`, for the figures inside those texts.
        **fields: More of the selection, as keywords.

    Returns:
        Each field's values. An available one always leads to a valid code.

    Raises:
        InputError: A field or a value does not exist.

    Example:
        >>> found = options(series="SBG", size=15)
        >>> [choice.value for choice in found.fields["preload"] if choice.available]
        ['K1', 'K2']
        >>> options(series="SBG", size=15, block_type="FL", preload="K2").code
        'SBG15FL-K2'
    """
    with localized(language, units, catalog):
        loaded = resolve_catalog(catalog)
        solver = Solver(get_rulebook(loaded), allow_joints)
        return build_options(parse_picks({**(selection or {}), **fields}, loaded), solver)


def build_options(picks: Picks, solver: Solver) -> Options:
    """Build the result of `options` for a selection that is already parsed."""
    conflict = explain_conflict(picks, solver)
    is_block_only = not conflict and not solver.complete({"kind": "assembly", **picks})
    relevant = list_fields(picks.get("kind", "block" if is_block_only else "assembly"))
    code, missing = (None, []) if conflict else finish_code(picks, solver)
    return Options(
        fields={
            name: _list_choices(name, picks, solver) for name in LISTED_FIELDS if name in relevant
        },
        code=code.canonical if code else None,
        selection={name: format_value(name, value) for name, value in picks.items()},
        missing=tuple(missing),
        conflict=conflict,
    )


def explain_conflict(picks: Picks, solver: Solver) -> Text | None:
    """Return why no valid code has all the chosen values, or None if one does."""
    return None if solver.complete(picks) else _explain_failure(picks, None, solver)


def _list_choices(name: str, picks: Picks, solver: Solver) -> tuple[Choice, ...]:
    """Try each value of one field together with the rest of the selection."""
    choices = []
    for value in _list_shown_values(name, picks, solver):
        trial = {**picks, name: value}
        is_available = solver.complete(trial) is not None
        choices.append(
            Choice(
                value=format_value(name, value),
                available=is_available,
                reason=None if is_available else _explain_failure(trial, name, solver),
                description=_describe_value(name, value, solver.rulebook.catalog),
            )
        )
    return tuple(choices)


def _list_shown_values(name: str, picks: Picks, solver: Solver) -> list[Any]:
    """Return the values to show for a field.

    Any whole number can be a count or a length, so only the usual and the chosen ones are shown.
    """
    chosen = [picks[name]] if name in picks else []
    if name in ("count", "length_mm"):
        # House rules may forbid all the usual values, so add one that is known to work.
        others = {"kind": "assembly", **{k: v for k, v in picks.items() if k != name}}
        chosen += [getattr(code, name) for code in [solver.complete(others)] if code]
    if name == "count":
        return sorted({*range(1, _COUNTS_LISTED + 1), *chosen})
    if name == "length_mm":
        models = solver.list_starting_codes(
            {key: picks[key] for key in ("kind", *MODEL_PARTS) if key in picks}
        )
        standard = (solver.rulebook.get_model_data(model).standard_lengths_mm for model in models)
        return sorted(set(chosen).union(*standard))
    return list_values(name, solver.rulebook.catalog)


def _describe_value(name: str, value: Any, catalog: Catalog) -> Text | None:
    if name == "kind":
        return KIND_LABELS[value]
    tables = {"series": catalog.series.get(value), "block_type": catalog.block_types.get(value)}
    row = tables.get(name) or catalog.symbols.get(name, value)
    return catalog_text(row.description) if row else None


def _explain_failure(picks: Picks, name: str | None, solver: Solver) -> Text:
    """Explain why the solver's last search, which must have been for `picks`, found no code.

    `name` is the field whose value was being tried, if any.
    """
    if solver.errors:
        return _reword_for_selection(_find_most_relevant_error(picks, name, solver), picks)
    kind = picks.get("kind", "assembly")
    for key, value in picks.items():
        if value is not None and key not in list_fields(kind):
            return msg(
                "the code of {kind} has no segment for {field}",
                kind=KIND_LABELS[kind],
                field=FIELDS[key].label,
            )
    parts = all_of(_describe_model_part(key, picks[key]) for key in MODEL_PARTS if key in picks)
    if kind == "rail":
        return msg("no rail has {parts}", parts=parts)
    return msg("no model has {parts}", parts=parts)


def _describe_model_part(name: str, value: Any) -> Text:
    if value is None:
        return msg("no block type")
    return joined([FIELDS[name].label, format_value(name, value)], " ")


def _find_most_relevant_error(picks: Picks, name: str | None, solver: Solver) -> Finding:
    """Return the error from the last search that best explains its failure.

    Prefer one about a chosen field, then one about `name`, then the one deepest in the search.
    """
    chosen = picks.keys() - {"kind", *MODEL_PARTS}

    def rank(entry: tuple[int, Finding]) -> tuple[bool, bool, int]:
        open_fields, error = entry
        fields = (error.field, *error.related)
        return bool(chosen) and chosen.isdisjoint(fields), name not in fields, open_fields

    return min(solver.errors, key=rank)[1]


def _reword_for_selection(error: Finding, picks: Picks) -> Text:
    """Return the error's message, without any model or length that only the search had tried."""
    length = picks.get("length_mm")
    count = picks.get("count", 1)
    if error.rule == BLOCKS_DO_NOT_FIT and length:
        return plural(
            "there is no room for {count} block on a rail of {length}",
            "there is no room for {count} blocks on a rail of {length}",
            count=count,
            length=Length(length),
        )
    if error.rule == BLOCKS_DO_NOT_FIT:
        return plural(
            "there is no room for {count} block on the longest rail",
            "there is no room for {count} blocks on the longest rail",
            count=count,
        )
    if error.rule == RAIL_TOO_LONG and length and "size" not in picks:
        return msg(
            "no such rail is made {length} long, unless joints are allowed and possible",
            length=Length(length),
        )
    return error.message
