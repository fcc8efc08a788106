"""A catalog as an immutable value: its tables, rules and misprints. Knows nothing of syntax."""

from railcode.catalog.loader import CatalogLike, builtin_names, load_catalog, resolve_catalog
from railcode.catalog.model import Catalog

__all__ = ["Catalog", "CatalogLike", "builtin_names", "load_catalog", "resolve_catalog"]
