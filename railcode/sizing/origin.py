"""Remember the catalog, options and locale that a Life was calculated with.

A Life's texts are plain strings, so the only way to translate it is to calculate it again. The
origin is not part of a Life's fields, its equality or its JSON.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from railcode.catalog import Catalog, CatalogLike, builtin_names, resolve_catalog
from railcode.diagnostics import JOINTED_RAIL, CatalogError
from railcode.messages import Locale
from railcode.sizing.models import Life

_ATTRIBUTE = "_origin"  # kept in __dict__, since pydantic would compare a private attribute
_TEXT_KEYS = {"catalog_title", "verdict", "message", "text", "name", "description", "phase"}


class Origin(NamedTuple):
    """What is needed, besides its axis, to calculate a Life again."""

    catalog: CatalogLike
    allow_joints: bool
    locale: Locale | None  # the locale of the Life's texts, if known

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the catalog's name or path, so that a Life does not carry a whole catalog."""
        source = (
            _locate_catalog(self.catalog) if isinstance(self.catalog, Catalog) else self.catalog
        )
        return Origin, (source, self.allow_joints, self.locale)


def _locate_catalog(catalog: Catalog) -> str | Path:
    """Return the path or the built-in name that loads this catalog again."""
    own_files = catalog.files[len(catalog.base.files) if catalog.base else 0 :]
    return own_files[0].absolute() if own_files else catalog.name


def attach_origin(life: Life, origin: Origin) -> Life:
    """Store an origin on a Life, and return that same Life."""
    vars(life)[_ATTRIBUTE] = origin
    return life


def find_origin(life: Life) -> Origin | None:
    """Return what a Life was calculated with, or None if that is not known.

    A Life that was read from JSON has only its catalog's name, which is enough only for a built-in
    catalog.
    """
    origin: Origin | None = vars(life).get(_ATTRIBUTE)
    if origin is None and life.catalog in builtin_names():
        return Origin(life.catalog, any(d.rule == JOINTED_RAIL for d in life.diagnostics), None)
    return origin


def load_origin_catalog(life: Life) -> Catalog | None:
    """Load the catalog that a Life was calculated with. None if unknown or no longer loadable."""
    origin = find_origin(life)
    try:
        return resolve_catalog(origin.catalog) if origin else None
    except CatalogError:
        return None


def differ_only_in_text(one: Life, other: Life) -> bool:
    """Tell whether two Lives are equal apart from their translatable texts."""
    return bool(_drop_texts(one.model_dump()) == _drop_texts(other.model_dump()))


def _drop_texts(value: Any) -> Any:
    """Copy a dumped model, leaving out the translatable texts at every depth."""
    if isinstance(value, Mapping):
        return {
            key: _drop_texts(each)
            for key, each in value.items()
            if not (key in _TEXT_KEYS and isinstance(each, str))
        }
    return list(map(_drop_texts, value)) if isinstance(value, tuple | list) else value
