"""Cache the sections of specs. Each depends on only a few fields, so many codes can share it."""

from collections.abc import Callable
from functools import lru_cache, wraps
from operator import attrgetter
from typing import Any, TypeVar

from railcode.catalog import Catalog, per_catalog
from railcode.fields import OrderCode
from railcode.messages import Locale, current_locale
from railcode.rules import Rulebook, get_rulebook

Section = TypeVar("Section")
Builder = Callable[[OrderCode, Rulebook], Section]

_CACHE_SIZE = 4096  # for each kind of section; a larger one keeps a server growing for longer


def cached_by_fields(*fields: str) -> Callable[[Builder[Section]], Builder[Section]]:
    """Cache a function that builds a section, by the code's kind, series and these fields.

    The function receives a code with only those fields set, so it cannot depend on any other by
    mistake. Each catalog has its own cache, and each locale its own entries.
    """
    get_key = attrgetter("kind", "series", *fields)

    def decorate(build: Builder[Section]) -> Builder[Section]:
        @per_catalog
        def get_cache(catalog: Catalog) -> Callable[[tuple[Any, ...], Locale], Section]:
            @lru_cache(maxsize=_CACHE_SIZE)
            def build_for_key(key: tuple[Any, ...], _locale: Locale) -> Section:
                kind, series, *values = key
                code = OrderCode(kind, series, **dict(zip(fields, values, strict=True)))
                return build(code, get_rulebook(catalog))

            return build_for_key

        @wraps(build)
        def cached(code: OrderCode, rulebook: Rulebook) -> Section:
            return get_cache(rulebook.catalog)(get_key(code), current_locale())

        return cached

    return decorate
