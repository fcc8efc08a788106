"""For a partial selection: each field's values, and why one is not available."""

from collections.abc import Mapping
from typing import Any

from railcode.catalog import Catalog, CatalogLike, resolve_catalog
from railcode.configure.selection import ENDS, FIELDS, parsed, values_of, written
from railcode.configure.solver import MODEL, OPTIONAL, Selection, Solver, fields_of
from railcode.diagnostics import Frozen
from railcode.rules import rulebook_of
from railcode.rules.evaluate import settled
from railcode.syntax import FIELD_LABELS, OrderCode
from railcode.wording import listed

_COUNTS_LISTED = 8
_KINDS = {"block": "a block alone", "assembly": "blocks on a rail", "rail": "a rail alone"}


class Choice(Frozen):
    """An available value leads to at least one valid code. Otherwise `reason` says why not."""

    value: str
    available: bool
    reason: str | None
    description: str | None


class Options(Frozen):
    """`conflict` says why no code has all that is selected. `code` is set once nothing is missing.

    Each field is judged against the choices in the other fields.
    """

    fields: dict[str, tuple[Choice, ...]]
    code: str | None
    selection: dict[str, str]
    missing: tuple[str, ...]
    conflict: str | None


def options(
    selection: Mapping[str, object] | None = None,
    catalog: CatalogLike = "sbc",
    *,
    allow_joints: bool = False,
    **fields: object,
) -> Options:
    """The choices left for a partial selection, given as a mapping or as keywords.

    Raises InputError for a field or a value that does not exist.
    """
    loaded = resolve_catalog(catalog)
    solver = Solver(rulebook_of(loaded), allow_joints)
    return options_for(parsed({**(selection or {}), **fields}, loaded), solver)


def options_for(selection: Selection, solver: Solver) -> Options:
    is_possible = solver.completion(selection) is not None
    conflict = None if is_possible else _reason(selection, None, solver)
    is_block_only = is_possible and not solver.completion({"kind": "assembly", **selection})
    applies = fields_of(selection.get("kind", "block" if is_block_only else "assembly"))
    fields = {name: _choices(name, selection, solver) for name in FIELDS if name in applies}
    code, missing = _outcome(selection, solver) if is_possible else (None, [])
    return Options(
        fields=fields,
        code=code.canonical if code else None,
        selection={name: written(name, value) for name, value in selection.items()},
        missing=tuple(missing),
        conflict=conflict,
    )


def consistent(selection: Selection, solver: Solver) -> Selection:
    """As much of a selection as can stand together. Earlier entries win."""
    if solver.completion(selection):
        return selection
    kept: dict[str, Any] = {}
    for name, value in selection.items():
        if solver.completion({**kept, name: value}):
            kept[name] = value
    return kept


def _choices(name: str, selection: Selection, solver: Solver) -> tuple[Choice, ...]:
    choices = []
    for value in _listed_values(name, selection, solver):
        trial = {**selection, name: value}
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


def _listed_values(name: str, selection: Selection, solver: Solver) -> list[Any]:
    """Any whole number can be chosen as a count or a length; the usual ones are listed."""
    chosen = [selection[name]] if name in selection else []
    if name in ("count", "length_mm"):
        # House rules may leave none of the usual ones, so one that is sure to work is added.
        others = {"kind": "assembly", **{k: v for k, v in selection.items() if k != name}}
        chosen += [getattr(code, name) for code in [solver.completion(others)] if code]
    if name == "count":
        return sorted({*range(1, _COUNTS_LISTED + 1), *chosen})
    if name == "length_mm":
        models = solver.starts(
            {key: selection[key] for key in ("kind", *MODEL) if key in selection}
        )
        standard = (solver.rulebook.subject_of(model).standard_lengths_mm for model in models)
        return sorted(set(chosen).union(*standard))
    return values_of(name, solver.rulebook.catalog)


def _description(name: str, value: Any, catalog: Catalog) -> str | None:
    if name == "kind":
        return _KINDS[value]
    tables = {"series": catalog.series.get(value), "block_type": catalog.block_types.get(value)}
    row = tables.get(name) or catalog.symbols.get(name, value)
    return row.description if row else None


def _reason(selection: Selection, name: str | None, solver: Solver) -> str:
    """Why the solver's last search, which was for this selection, found nothing."""
    if solver.errors:
        # The error that stopped the search nearest to its end, among those about this field.
        ranked = [(name not in (e.field, *e.related), free) for free, e in solver.errors]
        return solver.errors[ranked.index(min(ranked))][1].message
    kind = selection.get("kind", "assembly")
    for key, value in selection.items():
        if value is not None and key not in fields_of(kind):
            return f"the code of {_KINDS[kind]} has no segment for {FIELD_LABELS[key]}"
    named = [
        f"{FIELD_LABELS[key]} {written(key, selection[key])}" for key in MODEL if key in selection
    ]
    text = f"no {'rail' if kind == 'rail' else 'model'} has {listed(named, 'and')}"
    return text.replace("block type none", "no block type")


def _outcome(selection: Selection, solver: Solver) -> tuple[OrderCode | None, list[str]]:
    """The code if it is complete, and else the fields still to choose. Defaults fill only gaps."""
    of_a_rail = fields_of("assembly") - fields_of("block")
    is_assembly = any(selection.get(name) is not None for name in of_a_rail)
    kind = selection.get("kind", "assembly" if is_assembly else "block")
    if solver.completion({**selection, "kind": kind}) is None:
        kind = "assembly"  # house rules may sell no block alone
    defaults: dict[str, Any] = {**dict.fromkeys(OPTIONAL), "count": 1, "rails": 1}
    if kind == "rail":
        defaults["accuracy"] = solver.rulebook.plain_grade
    if "series" in selection and all(
        start.block_type is None for start in solver.starts(selection)
    ):
        defaults["block_type"] = None
    open_fields = [f for f in FIELDS[1:] if f in fields_of(kind) and f not in selection]
    if missing := [name for name in open_fields if name not in defaults]:
        return None, missing
    filled = {**selection, "kind": kind}
    code = solver.completion({**{name: defaults[name] for name in open_fields}, **filled})
    if code is None:
        kept = consistent({**filled, **{name: defaults[name] for name in open_fields}}, solver)
        return None, [name for name in open_fields if name not in kept]
    return settled(code, solver.rulebook), []


def selection_of(code: OrderCode, *, is_whole: bool) -> Selection:
    """What a typed code has chosen. Only a whole code has chosen to go without an option."""
    if code.kind == "accessory":
        return {}
    selection = {name: getattr(code, name) for name in (*FIELDS, ENDS)}
    if code.kind == "model" or (code.kind == "block" and not is_whole):
        del selection["kind"]
    absent = (*OPTIONAL, "block_type") if is_whole else ()
    has = fields_of(selection.get("kind", "assembly"))
    return {k: v for k, v in selection.items() if k in has and (v is not None or k in absent)}
