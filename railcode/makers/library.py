"""Load the makers that catalogs/makers describes. Each table is read when it is first needed."""

import csv
import re
from functools import cache, cached_property
from pathlib import Path
from typing import TypeVar

from railcode.makers import rows
from railcode.resources import CATALOGS, GRAMMARS
from railcode.support.settings import StrictModel, read_settings, validate_settings

AnyRow = TypeVar("AnyRow", bound=StrictModel)

# A letter or a digit. East Asian scripts are left out: they put no space before a part number.
WORD_CHARACTER = r"[^\W_\u2e80-\ud7ff]"


class Maker:
    """One maker's manifest, tables and grammar file."""

    def __init__(self, folder: Path, grammars: Path) -> None:
        self._folder = folder
        path = folder / "maker.toml"
        self.manifest = validate_settings(rows.MakerManifest, read_settings(path), path)
        self.name = self.manifest.name
        self.grammar = grammars / self.manifest.grammar if self.manifest.grammar else None

    def _read_table(self, name: str, row_type: type[AnyRow]) -> list[AnyRow]:
        return _read_rows(self._folder / f"{name}.csv", row_type) if self.grammar else []

    @cached_property
    def blocks(self) -> dict[str, rows.MakerBlock]:
        """The blocks, by model.

        If several editions list a model, the highest rated one is used, so that no replacement
        looks better than it is.
        """
        editions: dict[str, list[rows.MakerBlock]] = {}
        for block in self._read_table("blocks", rows.MakerBlock):
            editions.setdefault(block.model, []).append(block)
        return {model: max(each, key=_compute_relative_life) for model, each in editions.items()}

    @cached_property
    def rails(self) -> dict[tuple[str, str], rows.MakerRail]:
        """The rails, by name and variant."""
        return {
            (rail.rail, rail.variant): rail for rail in self._read_table("rails", rows.MakerRail)
        }

    @cached_property
    def symbols(self) -> list[rows.MakerSymbol]:
        """The symbols that can appear in this maker's part numbers."""
        return self._read_table("symbols", rows.MakerSymbol)

    @cached_property
    def tolerances(self) -> list[rows.Tolerances]:
        """The limits of this maker's accuracy classes."""
        return self._read_table("tolerances", rows.Tolerances)

    @cached_property
    def _by_size(self) -> dict[tuple[str, int], list[rows.MakerBlock]]:
        groups: dict[tuple[str, int], list[rows.MakerBlock]] = {}
        for block in self.blocks.values():
            groups.setdefault((block.series, block.size), []).append(block)
        return groups

    def list_blocks(self, series: str, size: int) -> list[rows.MakerBlock]:
        """Return the blocks of one series and size, or an empty list."""
        return self._by_size.get((series, size), [])

    def list_sizes(self, series: str) -> list[int]:
        """Return the sizes in which a series is made, smallest first."""
        return sorted(size for name, size in self._by_size if name == series)

    def find_rail_name(self, name: str, series: str, size: int) -> str | None:
        """Return `name` if blocks of this series and size run on a rail of that name.

        Otherwise return the shortest name among their rails, or None if there are no such blocks.
        """
        rails = {block.rail for block in self.list_blocks(series, size)}
        return name if name in rails else min(sorted(rails), key=len, default=None)

    @cached_property
    def prefixes(self) -> set[str]:
        """The letters that can come before the size in a part number, such as HGH and HGR."""
        names = (name for b in self.blocks.values() for name in (b.model, b.series, b.rail))
        return {re.split("[0-9]", name)[0] for name in names}


class Library:
    """All the makers in one folder, with their brands."""

    def __init__(self, folder: Path, grammars: Path) -> None:
        self.makers = [Maker(p.parent, grammars) for p in sorted(folder.glob("*/maker.toml"))]
        self.brands = {brand: maker for maker in self.makers for brand in maker.manifest.brands}


@cache
def load_packaged_library() -> Library:
    """Return the library of the makers that ship with railcode. It is loaded only once."""
    return Library(CATALOGS / "makers", GRAMMARS)


def _compute_relative_life(block: rows.MakerBlock) -> float:
    """Return a number that is proportional to the block's life under any fixed load."""
    return block.dynamic_load_n**3 * block.rating_distance_km


def _read_rows(path: Path, row_type: type[AnyRow]) -> list[AnyRow]:
    """Read and validate the rows of a CSV file. An empty cell takes the field's default."""
    with path.open(encoding="utf-8", newline="") as file:
        reader = csv.DictReader(file)
        filled = ({column: cell for column, cell in cells.items() if cell} for cells in reader)
        return [validate_settings(row_type, cells, f"{path}:{reader.line_num}") for cells in filled]
