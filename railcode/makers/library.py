"""The makers that catalogs/makers describes. Each table is read when it is first needed."""

import csv
import re
from collections.abc import Iterable
from functools import cache, cached_property
from pathlib import Path
from typing import TypeVar

from railcode.makers import rows
from railcode.resources import CATALOGS, GRAMMARS
from railcode.support.settings import Strict, read_settings, validated
from railcode.syntax.spelling import plain

AnyRow = TypeVar("AnyRow", bound=Strict)

# Letters and digits, without the scripts that put no space between a word and a number.
WORD_CHARACTER = r"[^\W_\u2e80-\ud7ff]"


class Maker:
    def __init__(self, folder: Path, grammars: Path) -> None:
        self._folder = folder
        path = folder / "maker.toml"
        self.manifest = validated(rows.Manifest, read_settings(path), path)
        self.name = self.manifest.name
        self.grammar = grammars / self.manifest.grammar if self.manifest.grammar else None

    def _table(self, name: str, row_type: type[AnyRow]) -> list[AnyRow]:
        return _rows(self._folder / f"{name}.csv", row_type) if self.grammar else []

    @cached_property
    def blocks(self) -> dict[str, rows.Block]:
        """Of several editions the highest rated counts, so that no replacement looks too good."""
        editions: dict[str, list[rows.Block]] = {}
        for block in self._table("blocks", rows.Block):
            editions.setdefault(block.model, []).append(block)
        return {model: max(each, key=_ball_life) for model, each in editions.items()}

    @cached_property
    def rails(self) -> dict[tuple[str, str], rows.Rail]:
        return {(rail.rail, rail.variant): rail for rail in self._table("rails", rows.Rail)}

    @cached_property
    def symbols(self) -> list[rows.Symbol]:
        return self._table("symbols", rows.Symbol)

    @cached_property
    def tolerances(self) -> list[rows.Tolerances]:
        return self._table("tolerances", rows.Tolerances)

    @cached_property
    def _by_size(self) -> dict[tuple[str, int], list[rows.Block]]:
        groups: dict[tuple[str, int], list[rows.Block]] = {}
        for block in self.blocks.values():
            groups.setdefault((block.series, block.size), []).append(block)
        return groups

    def blocks_of(self, series: str, size: int) -> list[rows.Block]:
        return self._by_size.get((series, size), [])

    def sizes_of(self, series: str) -> list[int]:
        return sorted(size for name, size in self._by_size if name == series)

    def rail_named(self, name: str, series: str, size: int) -> str | None:
        """The rail of that name, or else the plainest that this series and size run on."""
        rails = {block.rail for block in self.blocks_of(series, size)}
        return name if name in rails else min(sorted(rails), key=len, default=None)

    @cached_property
    def prefixes(self) -> set[str]:
        """The letters that stand before the size in a number."""
        names = (name for b in self.blocks.values() for name in (b.model, b.series, b.rail))
        return {re.split("[0-9]", name)[0] for name in names}


class Library:
    def __init__(self, folder: Path, grammars: Path) -> None:
        self.makers = [Maker(p.parent, grammars) for p in sorted(folder.glob("*/maker.toml"))]
        self.brands = {brand: maker for maker in self.makers for brand in maker.manifest.brands}
        wordings = _rows(folder / "words.csv", rows.Wording)
        # Plain text keeps the case of a letter such as ü, so a word has two spellings in it.
        self.roles = {
            spelling: row.role
            for row in wordings
            for word in row.words
            for spelling in (plain(word), word.upper())
        }

    def words(self, *roles: rows.WordRole) -> str:
        """A pattern for the words with these roles."""
        return one_of(word for word, role in self.roles.items() if role in roles)


@cache
def packaged() -> Library:
    return Library(CATALOGS / "makers", GRAMMARS)


def one_of(patterns: Iterable[str]) -> str:
    return f"(?:{'|'.join(sorted(patterns, key=lambda each: (-len(each), each))) or '(?!)'})"


def _ball_life(block: rows.Block) -> float:
    return block.dynamic_load_n**3 * block.rating_distance_km


def _rows(path: Path, row_type: type[AnyRow]) -> list[AnyRow]:
    with path.open(encoding="utf-8", newline="") as file:
        reader = csv.DictReader(file)
        filled = ({column: cell for column, cell in cells.items() if cell} for cells in reader)
        return [validated(row_type, cells, f"{path}:{reader.line_num}") for cells in filled]
