"""Finding a catalog and laying it over the one that it extends."""

import os
from collections.abc import Mapping
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, TypeVar

from railcode.catalog import migration
from railcode.catalog.conditions import MODEL_FIELDS, Conditions
from railcode.catalog.manifest import Facts, Manifest, Method, Misprint, Notation
from railcode.catalog.model import ROW_TYPES, Catalog, Key, Records, Table
from railcode.catalog.on_demand import read_on_demand, read_part
from railcode.catalog.references import broken_references
from railcode.catalog.rows import SizedRow
from railcode.catalog.tables import read_table
from railcode.diagnostics import CatalogError, InputError, wrong_key
from railcode.messages import any_of, msg, with_suggestion
from railcode.resources import CATALOGS
from railcode.support.settings import read_settings, validated

CatalogLike = Catalog | str | os.PathLike[str]
Value = TypeVar("Value")

MANIFEST = "catalog.toml"
_FIRST = "sbc"  # the packaged catalog that extends no other
_FIRST_MANIFEST = CATALOGS / _FIRST / MANIFEST
_DEEPEST_EXTENSION = 16


@cache
def builtin_names() -> tuple[str, ...]:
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
    """A catalog from any way of naming one. Files are read again only when they have changed."""
    if isinstance(catalog, Catalog):
        return catalog
    if isinstance(catalog, str) and catalog in builtin_names():
        return _builtin(catalog)
    loaded, stamps = _remembered(os.fspath(catalog), Path.cwd())
    if stamps != _stamps(loaded):
        _remembered.cache_clear()
        return resolve_catalog(catalog)
    return loaded


@lru_cache(maxsize=16)
def _remembered(source: str, _working_folder: Path) -> tuple[Catalog, object]:
    catalog = load_catalog(source)
    return catalog, _stamps(catalog)


def _stamps(catalog: Catalog) -> object:
    try:
        return [(stat.st_mtime_ns, stat.st_size) for stat in map(os.stat, catalog.files)]
    except OSError:
        return None


@cache
def _builtin(name: str) -> Catalog:
    return read_on_demand(_FIRST_MANIFEST) if name == _FIRST else read_in_full(name)


def read_in_full(name: str = _FIRST) -> Catalog:
    """A packaged catalog, with every check that a user's gets."""
    return replace(_read(CATALOGS / name / MANIFEST, ()), files=())


def _load(source: str | os.PathLike[str], folder: Path, children: tuple[Path, ...]) -> Catalog:
    if isinstance(source, str) and source.lower() in builtin_names():
        return _builtin(source.lower())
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
        raise wrong_key("extends", cause, children[-1]) if children else InputError(cause)
    if any(map(path.samefile, children)) or len(children) > _DEEPEST_EXTENSION:
        raise wrong_key("extends", msg("the catalogs extend each other in a circle"), children[-1])
    return _read(path, children)


def _read(path: Path, children: tuple[Path, ...]) -> Catalog:
    manifest = validated(Manifest, read_settings(path), path)
    base = _load(manifest.extends, path.parent, (*children, path)) if manifest.extends else None
    included = [path.parent / name for name in manifest.include]
    parts = [manifest, *map(read_part, included)]
    documents = {**(base.documents if base else {}), **manifest.documents}
    own_facts, former_facts = migration.split_facts(manifest.facts, f"{path}: facts")
    tables, table_files = _tables(path, manifest, documents, base, former_facts)

    rules = _without(base.rules if base else {}, manifest.drop.rules, f"{path}: drop.rules")
    explanations = dict(base.explanations if base else {})
    misprints = _inherited_misprints(path, manifest, base)
    for part in parts:
        rules |= part.rules
        explanations |= part.explain
        misprints |= part.misprints

    name = manifest.name or (path.resolve().parent.name if path.name == MANIFEST else path.stem)
    if name in builtin_names() and path.parent != CATALOGS / name:
        name = f"{name} (own)"  # so that no result passes for one of the packaged catalog's
    notation = {**(dict(base.notation) if base else {}), **manifest.notation}
    facts = {**(dict(base.facts) if base else _default_facts(path)), **own_facts}
    method = {**(dict(base.method) if base else _default_constants(path)), **manifest.method}
    catalog = Catalog(
        name=name,
        title=manifest.title or (f"{name}, on the {base.title}" if base else name),
        has_own_title=bool(manifest.title),
        base=base,
        files=(*(base.files if base else ()), path, *included, *table_files),
        locale_folders=(*(base.locale_folders if base else ()), *_own_locales(path)),
        documents=Records(documents),
        notation=validated(Notation, notation, f"{path}: notation"),
        facts=validated(Facts, facts, f"{path}: facts"),
        method=validated(Method, method, f"{path}: method"),
        rules=Records(rules),
        explanations=Records(explanations),
        misprints=Records(misprints),
        **tables,
    )
    own = dict(zip([path, *included], parts, strict=True))
    if problems := broken_references(catalog, own, manifest.keep):
        raise InputError("\n".join(problems))
    return _narrowed(catalog, manifest.keep, path)


def _own_locales(manifest: Path) -> list[Path]:
    folder = manifest.resolve().parent / "locales"
    return [folder] if folder.is_dir() else []


def _tables(
    path: Path,
    manifest: Manifest,
    documents: Mapping[str, str],
    base: Catalog | None,
    former: migration.FormerFacts,
) -> tuple[dict[str, Any], list[Path]]:
    tables: dict[str, Any] = {name: base.table(name) if base else Table() for name in ROW_TYPES}
    tables["symbols"] = migration.with_former_facts(tables["symbols"], former)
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
            _default_rows(name, path, former),
        )
    if not tables["blocks"]:
        raise wrong_key("", msg('has no blocks; add extends = "sbc", or tables of its own'), path)
    return tables, files


def _default_facts(path: Path) -> dict[str, Any]:
    if path == _FIRST_MANIFEST:
        return {}
    return {name: getattr(_builtin(_FIRST).facts, name) for name in migration.LATER_FACTS}


def _default_constants(path: Path) -> dict[str, Any]:
    if path == _FIRST_MANIFEST:
        return {}
    return {name: getattr(_builtin(_FIRST).method, name) for name in migration.LATER_CONSTANTS}


def _default_rows(
    table: str, path: Path, former: migration.FormerFacts
) -> dict[Key, dict[str, Any]]:
    if path == _FIRST_MANIFEST or table not in migration.LATER_COLUMNS:
        return {}
    columns = {"description", *migration.LATER_COLUMNS[table]}
    packaged = _builtin(_FIRST).table(table)
    entries = (
        migration.with_former_facts(packaged, former) if table == "symbols" else packaged
    ).entries()
    return {key: entry.row.model_dump(include=columns) for key, entry in entries.items()}


def _without(records: Mapping[str, Value], names: tuple[str, ...], where: str) -> dict[str, Value]:
    for name in names:
        if name not in records:
            cause = msg("'{name}' is not inherited", name=name)
            raise wrong_key("", with_suggestion(cause, name, records), where)
    return {name: record for name, record in records.items() if name not in names}


def _inherited_misprints(
    path: Path, manifest: Manifest, base: Catalog | None
) -> dict[str, Misprint]:
    inherited = base.misprints if base else Records[Misprint]({})
    kept = _without(inherited, manifest.drop.misprints, f"{path}: drop.misprints")
    replaced = {name for name, source in manifest.tables.items() if source.replace}
    return {name: record for name, record in kept.items() if record.table not in replaced}


def _narrowed(catalog: Catalog, keep: Conditions | None, path: Path) -> Catalog:
    """Keep the chosen blocks, and only the rails and accessories that serve them."""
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
        misprints=Records({k: m for k, m in catalog.misprints.items() if _touches(m, offered)}),
        blocks=blocks,
        caps=catalog.caps.where(lambda cap: cap.model in caps),
        fittings=catalog.fittings.where(lambda f: any((f.series, s) in sizes for s in f.sizes)),
        bellows_mounting=catalog.bellows_mounting.where(
            lambda row: by_size["bellows"].get(row.model) is not None
        ),
        **by_size,
    )


def _touches(misprint: Misprint, models: list[dict[str, Any]]) -> bool:
    tests = misprint.when.tests if misprint.when else ()
    of_model = [(field, values) for field, values in tests if field in MODEL_FIELDS - {"kind"}]
    return any(all(model.get(field) in values for field, values in of_model) for model in models)
