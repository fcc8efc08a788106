"""For a partial selection: each field's values, and why one is not available."""

from collections.abc import Mapping
from typing import Any

from railcode.catalog import Catalog, CatalogLike, resolve_catalog
from railcode.configurator.completion import outcome
from railcode.configurator.picks import LISTED_FIELDS, parsed, values_of, written
from railcode.configurator.solver import Picks, Solver, fields_of
from railcode.diagnostics import BLOCKS_DO_NOT_FIT, RAIL_TOO_LONG, Finding, Frozen, Worded
from railcode.fields import FIELDS, MODEL_PARTS
from railcode.languages import localized
from railcode.messages import Text, all_of, catalog_text, joined, msg, plural
from railcode.messages.quantities import Length
from railcode.rules import rulebook_of

_COUNTS_LISTED = 8
KINDS_IN_WORDS = {
    "block": msg("a block alone"),
    "assembly": msg("blocks on a rail"),
    "rail": msg("a rail alone"),
}


class Choice(Frozen):
    """An available value leads to at least one valid code. Otherwise `reason` says why not."""

    value: str
    available: bool
    reason: Worded | None
    description: Worded | None


class Options(Frozen):
    """`conflict` says why no code has all that is selected. `code` is set once nothing is missing.

    Each field is judged against the choices in the other fields.
    """

    fields: dict[str, tuple[Choice, ...]]
    code: str | None
    selection: dict[str, str]
    missing: tuple[str, ...]
    conflict: Worded | None


def options(
    selection: Mapping[str, object] | None = None,
    catalog: CatalogLike = "sbc",
    *,
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
    **fields: object,
) -> Options:
    """The choices left for a partial selection, and its code once it is complete.

    Args:
        selection: Fields of a code with their values, in any order. `none` goes without an option.
        catalog: A packaged catalog's name, a path, or a `Catalog`.
        allow_joints: Offer rails that must be butt-jointed from pieces.
        language: That of the texts, such as `"de"`. Keys, ids and numbers never change.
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
        solver = Solver(rulebook_of(loaded), allow_joints)
        return options_for(parsed({**(selection or {}), **fields}, loaded), solver)


def options_for(picks: Picks, solver: Solver) -> Options:
    conflict = conflict_in(picks, solver)
    is_block_only = not conflict and not solver.completion({"kind": "assembly", **picks})
    applies = fields_of(picks.get("kind", "block" if is_block_only else "assembly"))
    code, missing = (None, []) if conflict else outcome(picks, solver)
    return Options(
        fields={name: _choices(name, picks, solver) for name in LISTED_FIELDS if name in applies},
        code=code.canonical if code else None,
        selection={name: written(name, value) for name, value in picks.items()},
        missing=tuple(missing),
        conflict=conflict,
    )


def conflict_in(picks: Picks, solver: Solver) -> Text | None:
    return None if solver.completion(picks) else _reason(picks, None, solver)


def _choices(name: str, picks: Picks, solver: Solver) -> tuple[Choice, ...]:
    choices = []
    for value in _listed_values(name, picks, solver):
        trial = {**picks, name: value}
        is_available = solver.completion(trial) is not None
        choices.append(
            Choice(
                value=written(name, value),
                available=is_available,
                reason=None if is_available else _reason(trial, name, solver),
                description=_description(name, value, solver.rulebook.catalog),
            )
        )
    return tuple(choices)


def _listed_values(name: str, picks: Picks, solver: Solver) -> list[Any]:
    """Any whole number can be chosen as a count or a length; the usual ones are listed."""
    chosen = [picks[name]] if name in picks else []
    if name in ("count", "length_mm"):
        # House rules may leave none of the usual ones, so one that is sure to work is added.
        others = {"kind": "assembly", **{k: v for k, v in picks.items() if k != name}}
        chosen += [getattr(code, name) for code in [solver.completion(others)] if code]
    if name == "count":
        return sorted({*range(1, _COUNTS_LISTED + 1), *chosen})
    if name == "length_mm":
        models = solver.starts({key: picks[key] for key in ("kind", *MODEL_PARTS) if key in picks})
        standard = (solver.rulebook.subject_of(model).standard_lengths_mm for model in models)
        return sorted(set(chosen).union(*standard))
    return values_of(name, solver.rulebook.catalog)


def _description(name: str, value: Any, catalog: Catalog) -> Text | None:
    if name == "kind":
        return KINDS_IN_WORDS[value]
    tables = {"series": catalog.series.get(value), "block_type": catalog.block_types.get(value)}
    row = tables.get(name) or catalog.symbols.get(name, value)
    return catalog_text(row.description) if row else None


def _reason(picks: Picks, name: str | None, solver: Solver) -> Text:
    """Why the solver's last search, which was for these picks, found nothing."""
    if solver.errors:
        return _in_the_users_terms(_most_telling(picks, name, solver), picks)
    kind = picks.get("kind", "assembly")
    for key, value in picks.items():
        if value is not None and key not in fields_of(kind):
            return msg(
                "the code of {kind} has no segment for {field}",
                kind=KINDS_IN_WORDS[kind],
                field=FIELDS[key].label,
            )
    parts = all_of(_model_part(key, picks[key]) for key in MODEL_PARTS if key in picks)
    if kind == "rail":
        return msg("no rail has {parts}", parts=parts)
    return msg("no model has {parts}", parts=parts)


def _model_part(name: str, value: Any) -> Text:
    if value is None:
        return msg("no block type")
    return joined([FIELDS[name].label, written(name, value)], " ")


def _most_telling(picks: Picks, name: str | None, solver: Solver) -> Finding:
    """An error that rests on what was chosen, and that stopped the search nearest to its end."""
    chosen = picks.keys() - {"kind", *MODEL_PARTS}

    def rank(met: tuple[int, Finding]) -> tuple[bool, bool, int]:
        fields = (met[1].field, *met[1].related)
        return bool(chosen) and chosen.isdisjoint(fields), name not in fields, met[0]

    return min(solver.errors, key=rank)[1]


def _in_the_users_terms(error: Finding, picks: Picks) -> Text:
    """Some messages would quote a model or a length that only the search had tried."""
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
