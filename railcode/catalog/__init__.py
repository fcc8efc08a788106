"""Load a catalog: one maker's or seller's tables, rules and known misprints.

On disk, a catalog is a TOML manifest with CSV tables, and it may extend another catalog. In
memory it is an immutable `Catalog`. Start with `model.py`. `rows.py` and `manifest.py` define the
file formats, `loader.py` merges the files, and `lint.py` checks the result.
"""

from railcode.catalog.loader import CatalogLike, builtin_names, load_catalog, resolve_catalog
from railcode.catalog.model import Catalog, per_catalog

__all__ = [
    "Catalog",
    "CatalogLike",
    "builtin_names",
    "load_catalog",
    "per_catalog",
    "resolve_catalog",
]
