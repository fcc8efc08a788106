"""Reading a packaged catalog that extends none, each part when it is first used.

Nearly every command waits for SBC's, and few need all of it. Rows and rules are validated as they
are read. What they name is checked by the lint, which reads the same files as a user's are read.
"""

from collections.abc import Callable, Mapping
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from railcode.catalog.manifest import Explanation, Facts, Manifest, Method, Notation, Part
from railcode.catalog.model import ROW_TYPES, Catalog, Entry, Key, Records, Table
from railcode.catalog.tables import read_table
from railcode.support.settings import read_settings, validated

_EXPLANATION_FILES = "explanations*"  # these hold nothing else, and no others hold any


class _UnreadTable(Table[Any]):
    def __init__(self, read: Callable[[], Table[Any]], derived: Mapping[str, str]) -> None:
        self._read = read
        self.derived = Records(derived)

    @cached_property
    def _entries(self) -> dict[Key, Entry[Any]]:  # type: ignore[override]
        return self._read().entries()


class _UnreadExplanations(Records[Explanation]):
    def __init__(self, files: list[Path]) -> None:
        self._files = files

    @cached_property
    def _items(self) -> dict[str, Explanation]:  # type: ignore[override]
        parts = map(read_part, self._files)
        return {rule: each for part in parts for rule, each in part.explain.items()}


def read_part(path: Path) -> Part:
    return validated(Part, read_settings(path), path)


def read_on_demand(path: Path) -> Catalog:
    manifest = validated(Manifest, read_settings(path), path)
    assert manifest.name and manifest.title
    included = [path.parent / name for name in manifest.include]
    explaining = [file for file in included if file.match(_EXPLANATION_FILES)]
    parts = [manifest, *(read_part(file) for file in included if file not in explaining)]
    return Catalog(
        name=manifest.name,
        title=manifest.title,
        has_own_title=bool(manifest.title),
        base=None,
        files=(),
        locale_folders=(),
        documents=Records(manifest.documents),
        notation=validated(Notation, manifest.notation, f"{path}: notation"),
        facts=validated(Facts, manifest.facts, f"{path}: facts"),
        method=validated(Method, manifest.method, f"{path}: method"),
        rules=Records({name: each for part in parts for name, each in part.rules.items()}),
        explanations=_UnreadExplanations(explaining),
        misprints=Records({name: each for part in parts for name, each in part.misprints.items()}),
        **{name: _table(name, manifest, path.parent) for name in ROW_TYPES},
    )


def _table(name: str, manifest: Manifest, folder: Path) -> Table[Any]:
    source = manifest.tables.get(name)
    if source is None:
        return Table()
    file, document = folder / (source.file or f"{name}.csv"), manifest.documents[source.document]
    read = partial(read_table, file, ROW_TYPES[name], source, document, Table(), {})
    return _UnreadTable(read, source.derived)
