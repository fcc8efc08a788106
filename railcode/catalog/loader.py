"""Find a catalog's files, read them, and merge them with the catalog that they extend."""

import os
from collections.abc import Mapping
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, TypeVar

from railcode.catalog.conditions import MODEL_FIELDS, Conditions
from railcode.catalog.lint import find_broken_references
from railcode.catalog.manifest import (
    Facts,
    Interval,
    Manifest,
    Method,
    Misprint,
    Notation,
    RulesFile,
)
from railcode.catalog.model import ROW_TYPES, Catalog, FrozenMapping, Key, Table
from railcode.catalog.rows import SizedRow, Symbol
from railcode.catalog.tables import read_table
from railcode.diagnostics import CatalogError, InputError, wrong_key
from railcode.messages import any_of, msg, with_suggestion
from railcode.resources import CATALOGS
from railcode.support.settings import StrictModel, read_settings, validate_settings

CatalogLike = Catalog | str | os.PathLike[str]
Value = TypeVar("Value")

MANIFEST = "catalog.toml"
_ROOT_CATALOG = "sbc"  # the packaged catalog that extends no other
_ROOT_MANIFEST = CATALOGS / _ROOT_CATALOG / MANIFEST
_MAX_EXTENSION_DEPTH = 16

# Format 1 has gained these facts, constants and columns since its first release. A catalog that
# neither states nor inherits one gets the root catalog's value, so an older file keeps its meaning.
_ADDED_FACTS = ("maker", "product", "unlisted_coating")
_ADDED_CONSTANTS = (
    "ball_rows_share",
    "overtravel_mm",
    "noticeable_share",
    "usual_top_speed_m_s",
    "usual_top_acceleration_m_s2",
    "least_load_share",
    "hours_per_day",
    "days_per_year",
    "no_lever_share",
    "no_lever_mm",
    "trial_lever_mm",
    "trial_offset_mm",
    "trial_drive_offset_mm",
    "trial_speed_m_s",
    "trial_acceleration_m_s2",
    "trial_emergency_stop_m_s2",
)
_ADDED_COLUMNS = {
    "block_types": ("plural",),
    "series": ("material", "block_reference_face", "rail_reference_face", "oil"),
    "symbols": (
        "short_description",
        "position",
        "min_temperature_c",
        "max_temperature_c",
        "advice",
    ),
    "other_products": ("maker",),
    "preloads": ("uses",),
}
_LEGACY_END_PLATE = ("end_plate", "HT")  # the one that `end_plate_temperature_c` describes


class _LegacyFacts(StrictModel):
    """The keys that older manifests have under `[facts]`, and that have since moved to a table."""

    end_plate_temperature_c: Interval | None = None


@cache
def builtin_names() -> tuple[str, ...]:
    """Return the names of the catalogs that ship with the package."""
    return tuple(sorted(path.parent.name for path in CATALOGS.glob(f"*/{MANIFEST}")))


def load_catalog(source: str | os.PathLike[str] = "sbc") -> Catalog:
    """Load a catalog.

    Args:
        source: A packaged catalog's name (`sbc`, `rollco`), a TOML file, or a folder that holds a
            `catalog.toml`.

    Returns:
        The catalog, which any function takes as `catalog=`.

    Raises:
        CatalogError: It cannot be found or is broken. The message names the file, the line or
            key, and the cause.

    Example:
        >>> rollco = load_catalog("rollco")
        >>> rollco.title, len(rollco.blocks)
        ('Rollco SBG/SBS catalog', 49)
    """
    try:
        return _load(source, Path(), ())
    except InputError as error:
        raise CatalogError(str(error)) from error


def resolve_catalog(catalog: CatalogLike) -> Catalog:
    """Return the catalog for a name, a path or a `Catalog`.

    Recently used paths are cached, and are read again only when their files have changed.
    """
    if isinstance(catalog, Catalog):
        return catalog
    if isinstance(catalog, str) and catalog in builtin_names():
        return _load_builtin(catalog)
    loaded, stamps = _load_with_stamps(os.fspath(catalog), Path.cwd())
    if stamps != _read_file_stamps(loaded):
        _load_with_stamps.cache_clear()
        return resolve_catalog(catalog)
    return loaded


@lru_cache(maxsize=16)
def _load_with_stamps(source: str, _working_folder: Path) -> tuple[Catalog, object]:
    """Load a catalog, and note the state of its files. The folder is only part of the cache key."""
    catalog = load_catalog(source)
    return catalog, _read_file_stamps(catalog)


def _read_file_stamps(catalog: Catalog) -> object:
    """Return the time and size of each of a catalog's files, or None if one cannot be read."""
    try:
        return [(stat.st_mtime_ns, stat.st_size) for stat in map(os.stat, catalog.files)]
    except OSError:
        return None


@cache
def _load_builtin(name: str) -> Catalog:
    """Load a catalog that ships with the package, once for each process."""
    # With no `files`, it is never checked for changes.
    return replace(_read_catalog(CATALOGS / name / MANIFEST, ()), files=())


def _load(source: str | os.PathLike[str], folder: Path, extended_by: tuple[Path, ...]) -> Catalog:
    """Load a catalog by name, or by a path relative to `folder`.

    `extended_by` lists the manifests that led here through `extends`, to detect a cycle.
    """
    if isinstance(source, str) and source.lower() in builtin_names():
        return _load_builtin(source.lower())
    path = folder / source
    if os.path.isdir(path):  # noqa: PTH112 - unlike pathlib's, it never raises for an odd name
        path /= MANIFEST
    if not os.path.isfile(path):  # noqa: PTH113
        cause = msg(
            "no catalog '{name}'; give {packaged}, a TOML file, or a folder with a {manifest}",
            name=source,
            packaged=any_of(builtin_names()),
            manifest=MANIFEST,
        )
        raise wrong_key("extends", cause, extended_by[-1]) if extended_by else InputError(cause)
    if any(map(path.samefile, extended_by)) or len(extended_by) > _MAX_EXTENSION_DEPTH:
        raise wrong_key(
            "extends", msg("the catalogs extend each other in a circle"), extended_by[-1]
        )
    return _read_catalog(path, extended_by)


def _read_catalog(path: Path, extended_by: tuple[Path, ...]) -> Catalog:
    """Read a manifest with its files, merge it with its base, and check its references."""
    manifest = validate_settings(Manifest, read_settings(path), path)
    base = _load(manifest.extends, path.parent, (*extended_by, path)) if manifest.extends else None
    included = [path.parent / name for name in manifest.include]
    parts = [
        manifest,
        *(validate_settings(RulesFile, read_settings(each), each) for each in included),
    ]
    documents = {**(base.documents if base else {}), **manifest.documents}
    own_facts, legacy_facts = _split_legacy_facts(manifest.facts, f"{path}: facts")
    tables, table_files = _read_tables(path, manifest, documents, base, legacy_facts)

    rules = _drop_records(base.rules if base else {}, manifest.drop.rules, f"{path}: drop.rules")
    explanations = dict(base.explanations if base else {})
    misprints = _inherit_misprints(path, manifest, base)
    for part in parts:
        rules |= part.rules
        explanations |= part.explain
        misprints |= part.misprints

    name = manifest.name or (path.resolve().parent.name if path.name == MANIFEST else path.stem)
    if name in builtin_names() and path.parent != CATALOGS / name:
        name = f"{name} (own)"  # so that results cannot be mistaken for the packaged catalog's
    notation = {**(dict(base.notation) if base else {}), **manifest.notation}
    facts = {**(dict(base.facts) if base else _get_default_facts(path)), **own_facts}
    method = {**(dict(base.method) if base else _get_default_constants(path)), **manifest.method}
    catalog = Catalog(
        name=name,
        title=manifest.title or (f"{name}, on the {base.title}" if base else name),
        has_own_title=bool(manifest.title),
        base=base,
        files=(*(base.files if base else ()), path, *included, *table_files),
        locale_folders=(*(base.locale_folders if base else ()), *_find_locale_folders(path)),
        documents=FrozenMapping(documents),
        notation=validate_settings(Notation, notation, f"{path}: notation"),
        facts=validate_settings(Facts, facts, f"{path}: facts"),
        method=validate_settings(Method, method, f"{path}: method"),
        rules=FrozenMapping(rules),
        explanations=FrozenMapping(explanations),
        misprints=FrozenMapping(misprints),
        **tables,
    )
    own = dict(zip([path, *included], parts, strict=True))
    if problems := find_broken_references(catalog, own, manifest.keep):
        raise InputError("\n".join(problems))
    return _apply_keep(catalog, manifest.keep, path)


def _find_locale_folders(manifest: Path) -> list[Path]:
    folder = manifest.resolve().parent / "locales"
    return [folder] if folder.is_dir() else []


def _read_tables(
    path: Path,
    manifest: Manifest,
    documents: Mapping[str, str],
    base: Catalog | None,
    legacy: _LegacyFacts,
) -> tuple[dict[str, Any], list[Path]]:
    """Return every table, with the manifest's own rows merged in, and the files that were read."""
    tables: dict[str, Any] = {name: base.table(name) if base else Table() for name in ROW_TYPES}
    tables["symbols"] = _apply_legacy_facts(tables["symbols"], legacy)
    files = []
    for name, source in manifest.tables.items():
        if name not in ROW_TYPES:
            cause = with_suggestion(msg("unknown table"), name, ROW_TYPES)
            raise wrong_key(f"tables.{name}", cause, path)
        if source.document not in documents:
            cause = msg("'{name}' is not under [documents]", name=source.document)
            raise wrong_key(f"tables.{name}.document", cause, path)
        files.append(path.parent / (source.file or f"{name}.csv"))
        document = documents[source.document]
        tables[name] = read_table(
            files[-1],
            ROW_TYPES[name],
            source,
            document,
            tables[name],
            _get_default_rows(name, path, legacy),
        )
    if not tables["blocks"]:
        raise wrong_key("", msg('has no blocks; add extends = "sbc", or tables of its own'), path)
    return tables, files


def _get_default_facts(path: Path) -> dict[str, Any]:
    """Return the root catalog's values for the facts that an older file may lack."""
    if path == _ROOT_MANIFEST:
        return {}
    return {name: getattr(_load_builtin(_ROOT_CATALOG).facts, name) for name in _ADDED_FACTS}


def _get_default_constants(path: Path) -> dict[str, Any]:
    """Return the root catalog's values for the `[method]` constants that an older file may lack."""
    if path == _ROOT_MANIFEST:
        return {}
    return {name: getattr(_load_builtin(_ROOT_CATALOG).method, name) for name in _ADDED_CONSTANTS}


def _get_default_rows(table: str, path: Path, legacy: _LegacyFacts) -> dict[Key, dict[str, Any]]:
    """Return the root catalog's cells, by row key, for the columns that an older table may lack."""
    if path == _ROOT_MANIFEST or table not in _ADDED_COLUMNS:
        return {}
    columns = {"description", *_ADDED_COLUMNS[table]}
    packaged = _load_builtin(_ROOT_CATALOG).table(table)
    entries = (_apply_legacy_facts(packaged, legacy) if table == "symbols" else packaged).entries()
    return {key: entry.row.model_dump(include=columns) for key, entry in entries.items()}


def _drop_records(
    records: Mapping[str, Value], names: tuple[str, ...], where: str
) -> dict[str, Value]:
    """Return the inherited records without the named ones. An unknown name is an error."""
    for name in names:
        if name not in records:
            cause = msg("'{name}' is not inherited", name=name)
            raise wrong_key("", with_suggestion(cause, name, records), where)
    return {name: record for name, record in records.items() if name not in names}


def _inherit_misprints(path: Path, manifest: Manifest, base: Catalog | None) -> dict[str, Misprint]:
    """Return the base's misprints, except those that are dropped or whose table is replaced."""
    inherited = base.misprints if base else FrozenMapping[Misprint]({})
    kept = _drop_records(inherited, manifest.drop.misprints, f"{path}: drop.misprints")
    replaced = {name for name, source in manifest.tables.items() if source.replace}
    return {name: record for name, record in kept.items() if record.table not in replaced}


def _apply_keep(catalog: Catalog, keep: Conditions | None, path: Path) -> Catalog:
    """Keep the blocks that `keep` selects, and only the rails and accessories that go with them."""
    tests = keep.tests if keep else ()
    for field, _ in tests:
        if field not in MODEL_FIELDS - {"kind"}:
            cause = msg("`keep` chooses models; write a rule for this")
            raise wrong_key(f"keep.{field}", cause, path)
    blocks = catalog.blocks.where(
        lambda block: all(catalog.about_block(block)[field] in values for field, values in tests)
    )
    if not blocks:
        raise wrong_key("keep", msg("no model is left"), path)
    sizes = {(catalog.rail_series(block.series), block.size) for block in blocks}
    by_size: dict[str, Any] = {
        name: catalog.table(name).where(lambda row: (row.series, row.size) in sizes)
        for name, row_type in ROW_TYPES.items()
        if issubclass(row_type, SizedRow)
    }
    caps = {rail.cap for rail in by_size["rails"]}
    offered = [catalog.about_block(block) for block in blocks]
    offered += [{"model": row.model} for row in by_size["bellows"]]
    return replace(
        catalog,
        misprints=FrozenMapping(
            {k: m for k, m in catalog.misprints.items() if _concerns_any(m, offered)}
        ),
        blocks=blocks,
        caps=catalog.caps.where(lambda cap: cap.model in caps),
        fittings=catalog.fittings.where(lambda f: any((f.series, s) in sizes for s in f.sizes)),
        bellows_mounting=catalog.bellows_mounting.where(
            lambda row: by_size["bellows"].get(row.model) is not None
        ),
        **by_size,
    )


def _concerns_any(misprint: Misprint, models: list[dict[str, Any]]) -> bool:
    """Tell whether a misprint can apply to any of these models."""
    tests = misprint.when.tests if misprint.when else ()
    of_model = [(field, values) for field, values in tests if field in MODEL_FIELDS - {"kind"}]
    return any(all(model.get(field) in values for field, values in of_model) for model in models)


def _split_legacy_facts(
    facts: Mapping[str, Any], where: str
) -> tuple[dict[str, Any], _LegacyFacts]:
    """Split a manifest's facts into the current ones and those that have moved to a table."""
    legacy = {key: facts[key] for key in _LegacyFacts.model_fields if key in facts}
    current = {key: value for key, value in facts.items() if key not in legacy}
    return current, validate_settings(_LegacyFacts, legacy, where)


def _apply_legacy_facts(symbols: Table[Symbol], legacy: _LegacyFacts) -> Table[Symbol]:
    """Copy the legacy temperature range, if there is one, into the row of the HT end plate."""
    entries = symbols.entries()
    if legacy.end_plate_temperature_c is None or _LEGACY_END_PLATE not in entries:
        return symbols
    coldest, hottest = legacy.end_plate_temperature_c
    limits = {"min_temperature_c": coldest, "max_temperature_c": hottest}
    entry = entries[_LEGACY_END_PLATE]
    entries[_LEGACY_END_PLATE] = entry._replace(row=entry.row.model_copy(update=limits))
    return Table(entries, symbols.derived)
